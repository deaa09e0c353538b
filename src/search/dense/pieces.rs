//! The search of one count, as a stack of pieces that can be halted and run again.
//!
//! A piece whose tables for meeting in the middle would outgrow the memory is split in two by branching on an item.

use super::count::{CountLp, WarmLp};
use super::root::CountRoot;
use super::stages::{self, PieceSearch, Stage, Verdict};
use crate::base::budget::{Budget, Step};
use crate::base::memory::{self, OutOfMemory};
use crate::model::{Cutoff, DenseProblem, Goal, SolutionSink};
use crate::presolve::{self, Keeps, Postsolve, Reduced};
use crate::search::piece_list::{Chain, PieceList};
use crate::search::task::Subsearch;

/// A split is chosen among so many items.
const SPLITS_TRIED: usize = 8;

struct Piece {
    root: CountRoot,
    postsolve: Postsolve,
    stage: Stage,
}

impl Piece {
    /// What `fixings` leave of `problem` at one count, with an LP of its own. `postsolve` leads back from `problem`.
    fn within(
        problem: &DenseProblem,
        mut postsolve: Postsolve,
        fixings: &[Option<bool>],
        part: Part,
        budget: &mut Budget,
    ) -> Step<Option<Self>> {
        let rest = presolve::dense_without_fixed(
            problem,
            fixings,
            (part.count, part.count),
            Keeps::Nothing,
            budget,
        )?;
        let Some(rest) = rest else { return Ok(None) };
        postsolve.push(rest.postsolve, budget)?;
        let (warm, cutoff) =
            (&mut WarmLp::new(&rest.problem, None, budget)?, postsolve.reduced_cutoff(part.cutoff));
        let root = CountLp::new(&rest.problem, warm).root(
            rest.problem.min_count,
            part.gap_fraction,
            cutoff,
            budget,
        )?;
        let Some(root) = root else { return Ok(None) };
        postsolve.push(root.postsolve, budget)?;
        Ok(Some(Self { root: root.problem, postsolve, stage: Stage::Fresh }))
    }
}

/// The solutions that a piece is to hold.
#[derive(Clone, Copy)]
struct Part {
    count: usize,
    gap_fraction: f64,
    cutoff: Cutoff,
}

#[derive(Default)]
pub(super) struct Pieces {
    /// Flips that cost more than this share of the gap are skipped. Below 1 the search proves nothing.
    gap_fraction: f64,
    stack: Vec<Piece>,
}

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

    /// The solutions of one count that keep `fixings`.
    pub fn within(
        problem: &DenseProblem,
        fixings: &[Option<bool>],
        count: usize,
        cutoff: Cutoff,
        budget: &mut Budget,
    ) -> Step<Self> {
        let part = Part { count, gap_fraction: 1.0, cutoff };
        let piece = Piece::within(problem, Postsolve::dividing_profits(1), fixings, part, budget)?;
        Ok(Self { gap_fraction: 1.0, stack: memory::collected(piece)? })
    }

    /// Adds what is left to `list`, under the limits of `chain`.
    pub fn add_to(&self, list: &mut PieceList, chain: Chain, upper_bound: i64) -> Result<(), OutOfMemory> {
        self.stack.iter().try_for_each(|Piece { root, postsolve, stage }| {
            stage.open_work(root)?.lifted(postsolve)?.add_to(list, chain, upper_bound)
        })
    }

    /// The work that a count that is not begun is expected to take, if its method can tell.
    pub fn planned_work(&self, goal: Goal, budget: &mut Budget) -> Step<Option<f64>> {
        let Some(Piece { root, .. }) = self.stack.last() else { return Ok(Some(0.0)) };
        stages::planned_work(root, goal, self.gap_fraction, budget)
    }

    /// Finds the solutions that the cutoff admits. It must not be below that of an earlier run.
    pub fn run(&mut self, sink: &dyn SolutionSink, search: Subsearch, budget: &mut Budget) -> Step<()> {
        while let Some(Piece { root, postsolve, stage }) =
            self.stack.last_mut().filter(|_| sink.cutoff() != Cutoff::CLOSED)
        {
            budget.pause_if_due()?;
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
        let part = Part { count: problem.min_count, gap_fraction, cutoff };
        let half = Piece::within(problem, postsolve.try_clone()?, &fixings, part, budget)?;
        Step::Ok(half.map(|half| Piece { stage: Stage::Probed, ..half }))
    };
    let (gap, mut least) = (root.gap(postsolve.reduced_cutoff(cutoff)), f64::INFINITY);
    for item in root.by_doubt()?.into_iter().take(problem.rows().clamp(1, SPLITS_TRIED)) {
        let pair = [half(item, false, budget)?, half(item, true, budget)?];
        // The work grows about as this power of the gap.
        let work = pair.iter().flatten().map(|piece| (piece.root.first_gap / gap).powi(8)).sum::<f64>();
        if work < least || least == f64::INFINITY {
            least = work;
            halves.clear();
            halves.extend(pair.into_iter().flatten());
        }
    }
    halves.sort_unstable_by(|a, b| a.root.first_gap.total_cmp(&b.root.first_gap));
    Ok(halves)
}
