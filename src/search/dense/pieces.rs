//! The search of one count, as a stack of pieces that can be halted and run again.
//!
//! A piece whose tables for meeting in the middle would outgrow the memory is split in two by branching on an item.

use super::count::CountLp;
use super::root::CountRoot;
use super::stages::{self, PieceSearch, Stage, Verdict};
use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::base::record::{Record, record};
use crate::model::{Cutoff, Goal, SolutionSink};
use crate::presolve::{self, Keeps, Postsolve, Reduced};
use crate::search::task::Subsearch;

/// A split is chosen among so many items.
const SPLITS_TRIED: usize = 8;

struct Piece {
    root: CountRoot,
    postsolve: Postsolve,
    stage: Stage,
}
record!(Piece { root, postsolve, stage });

pub(super) struct Pieces {
    /// Flips that cost more than this share of the gap are skipped. Below 1 the search proves nothing.
    gap_fraction: f64,
    stack: Vec<Piece>,
}
record!(Pieces { gap_fraction, stack });

impl Pieces {
    pub fn new(
        lp: &mut CountLp,
        count: usize,
        gap_fraction: f64,
        cutoff: Cutoff,
        budget: &mut Budget,
    ) -> Step<Self> {
        let root = lp.root(count, gap_fraction, cutoff, budget)?;
        let piece = root.map(|Reduced { problem, postsolve }| Piece {
            root: problem,
            postsolve,
            stage: Stage::Fresh,
        });
        Ok(Self { gap_fraction, stack: memory::collected(piece)? })
    }

    /// The work that meeting in the middle is expected to take on a count that is not begun, if that is its method.
    pub fn planned_work(&self, goal: Goal, budget: &mut Budget) -> Step<Option<f64>> {
        let Some(Piece { root, .. }) = self.stack.last() else { return Ok(Some(0.0)) };
        stages::planned_work(root, goal, self.gap_fraction, budget)
    }

    /// Finds the solutions that the cutoff admits. It must not be below that of an earlier run.
    pub fn run(&mut self, sink: &dyn SolutionSink, search: Subsearch, budget: &mut Budget) -> Step<()> {
        while let Some(Piece { root, postsolve, stage }) =
            self.stack.last_mut().filter(|_| sink.cutoff() != Cutoff::CLOSED)
        {
            let verdict = PieceSearch { root, gap_fraction: self.gap_fraction, sink: &postsolve.sink(sink) }
                .advance(stage, search, budget)?;
            match verdict {
                Verdict::Next(next) => *stage = next,
                Verdict::Done => drop(self.stack.pop()),
                Verdict::Split => {
                    let halves = split(root, postsolve, self.gap_fraction, sink.cutoff(), budget)?;
                    memory::reserve(&mut self.stack, 1)?;
                    self.stack.pop();
                    self.stack.extend(halves);
                }
            }
        }
        Ok(())
    }
}

/// Tries the LP's most fractional items, and branches on the one that leaves the least work. The half with the wider gap
/// comes last, and is searched first.
fn split(
    root: &CountRoot,
    postsolve: &Postsolve,
    gap_fraction: f64,
    cutoff: Cutoff,
    budget: &mut Budget,
) -> Step<Vec<Piece>> {
    let (problem, mut halves) = (&root.problem, memory::with_capacity::<Piece>(2)?);
    let mut fixings = memory::filled(None, problem.items())?;
    let mut half = |item: usize, taken: bool, budget: &mut Budget| {
        fixings.fill(None);
        fixings[item] = Some(taken);
        let rest =
            presolve::dense_without_fixed(problem, &fixings, problem.window(), Keeps::Nothing, budget)?;
        let Some(rest) = rest else { return Ok(None) };
        let mut postsolve = postsolve.try_copy()?;
        postsolve.push(rest.postsolve, budget)?;
        let (mut lp, cutoff) = (CountLp::new(&rest.problem, budget)?, postsolve.reduced_cutoff(cutoff));
        let Some(root) = lp.root(rest.problem.min_count, gap_fraction, cutoff, budget)? else {
            return Ok(None);
        };
        postsolve.push(root.postsolve, budget)?;
        Step::Ok(Some(Piece { root: root.problem, postsolve, stage: Stage::Probed }))
    };
    let mut items = memory::collected(0..problem.items())?;
    items.sort_unstable_by(|&a, &b| (root.x[a] - 0.5).abs().total_cmp(&(root.x[b] - 0.5).abs()));
    let (gap, mut least) = (root.gap(postsolve.reduced_cutoff(cutoff)), f64::INFINITY);
    for &item in items.iter().take(problem.rows().clamp(1, SPLITS_TRIED)) {
        let pair = [half(item, false, budget)?, half(item, true, budget)?];
        // The work grows about as this power of the gap.
        let work = pair.iter().flatten().map(|piece| (piece.root.first.1 / gap).powi(8)).sum::<f64>();
        if work < least || least == f64::INFINITY {
            least = work;
            halves.clear();
            halves.extend(pair.into_iter().flatten());
        }
    }
    halves.sort_unstable_by(|a, b| a.root.first.1.total_cmp(&b.root.first.1));
    Ok(halves)
}
