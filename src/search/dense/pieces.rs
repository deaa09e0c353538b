//! The search of one count, as a stack of pieces that can be halted and run again.
//!
//! A piece goes to the meeting in the middle, to the tree, or to branch and cut. One whose tables would outgrow the
//! memory is split in two on an item, so that a tree stands over the meetings.

use super::count::CountLp;
use super::lazy_rows::LazyTree;
use super::mitm::{self, Meeting, Moves, Plan};
use super::root::CountRoot;
use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::base::overrides::Engine;
use crate::base::record::{Record, record};
use crate::model::{Cutoff, Goal, SolutionSink, Subproblem};
use crate::presolve::{self, Keeps, Postsolve, Reduced};
use crate::search::select::{self, ALWAYS_MITM, MEMORY_GAIN, MOST_TREE_ROWS, SPLITTING_GAIN, TREE_FIRST};
use crate::search::task::{Effort, Subsearch, Suspended, Task};

/// A meeting is left to the tree if so many runs in a row were too short for one of its slices.
const MOST_STALLS: u32 = 3;

/// A split is chosen among so many items.
const SPLITS_TRIED: usize = 8;

enum Stage {
    Fresh,
    /// The tree has so much work left to show that the LP prunes well. Then it wins by far.
    Probing(LazyTree, u64),
    Probed,
    /// The cutoff and the memory give the same plan again.
    Meeting {
        cutoff: Cutoff,
        bytes: usize,
        meeting: Meeting,
        stalls: u32,
    },
    Branching(LazyTree),
    HandedOver(Option<Suspended>),
}
record!(Stage: 0 => Fresh, 1 => Probing(tree, work), 2 => Probed, 3 => Meeting { cutoff, bytes, meeting, stalls }, 4 => Branching(tree), 5 => HandedOver(suspended));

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

/// What is to become of a piece.
enum Verdict {
    Done,
    Next(Stage),
    Split,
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

    /// The work that meeting in the middle is expected to take on a count that is not begun, if that is its method.
    pub fn planned_work(&self, goal: Goal, budget: &mut Budget) -> Step<Option<f64>> {
        let Some(Piece { root, .. }) = self.stack.last() else { return Ok(Some(0.0)) };
        let Some(moves) = Moves::new(root, (root.first.0, goal), self.gap_fraction, budget)? else {
            return Ok(None);
        };
        let plan = Plan::new(root, &moves, None, budget)?;
        Ok(plan
            .filter(|plan| select::suits_meeting(moves.priced_rows(root), plan.work, plan.subsets))
            .map(|plan| plan.work))
    }

    /// Finds the solutions that the cutoff admits. It must not be below that of an earlier run.
    pub fn run(&mut self, sink: &dyn SolutionSink, search: Subsearch, budget: &mut Budget) -> Step<()> {
        while let Some(Piece { root, postsolve, stage }) =
            self.stack.last_mut().filter(|_| sink.cutoff() != Cutoff::CLOSED)
        {
            let verdict = Turn { root, gap_fraction: self.gap_fraction, sink: &postsolve.sink(sink) }
                .take(stage, search, budget)?;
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

/// Branches on the LP's most fractional item. The half with the wider gap comes last, and is searched first.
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

/// One stage of one piece.
struct Turn<'a> {
    root: &'a CountRoot,
    gap_fraction: f64,
    sink: &'a dyn SolutionSink,
}

impl Turn<'_> {
    fn take(&self, stage: &mut Stage, search: Subsearch, budget: &mut Budget) -> Step<Verdict> {
        match stage {
            Stage::Fresh | Stage::Probed => self.choose(stage, budget),
            Stage::Probing(..) => {
                Ok(if self.probe(stage, budget)? { Verdict::Done } else { Verdict::Next(Stage::Probed) })
            }
            Stage::Meeting { cutoff, bytes, stalls, .. } => {
                let (cutoff, bytes) = (*cutoff, *bytes);
                let Some(moves) = self.moves(cutoff, budget)?.filter(|_| *stalls < MOST_STALLS) else {
                    return self.leave_to_tree();
                };
                let Some(plan) = Plan::new(self.root, &moves, Some(bytes), budget)? else {
                    return self.leave_to_tree();
                };
                self.meet((&moves, &plan), stage, budget)
            }
            // Branch and cut knows no share of the gap, and would do the whole proof for a heuristic.
            Stage::Branching(tree) => Ok(match self.branch(tree, budget)? || self.gap_fraction < 1.0 {
                true => Verdict::Done,
                false => Verdict::Next(Stage::HandedOver(None)),
            }),
            Stage::HandedOver(suspended) => {
                let core = Subproblem::Dense(self.root.problem.try_clone()?);
                let mut task = Task::nested(Effort::Proof).without_dense_engine().resuming(suspended.take());
                let end = budget.quietly(|budget| search(core, &mut task, self.sink, budget));
                *suspended = task.suspended;
                end.map(|()| Verdict::Done)
            }
        }
    }

    fn moves(&self, cutoff: Cutoff, budget: &mut Budget) -> Step<Option<Moves>> {
        Moves::new(self.root, (cutoff, self.sink.goal()), self.gap_fraction, budget)
    }

    fn choose(&self, stage: &mut Stage, budget: &mut Budget) -> Step<Verdict> {
        let (cutoff, forced) = (self.sink.cutoff(), budget.overrides().engine);
        let moves = if forced == Some(Engine::DenseTree) { None } else { self.moves(cutoff, budget)? };
        let Some(moves) = moves else { return self.leave_to_tree() };
        let mut bytes = select::meeting_bytes(0.0, budget);
        let mut plan = Plan::new(self.root, &moves, Some(bytes), budget)?;
        let is_cramped = plan.as_ref().is_none_or(|plan| plan.is_cramped);
        let roomy = if is_cramped { Plan::new(self.root, &moves, None, budget)? } else { None };
        let Some(&Plan { work, subsets, .. }) = roomy.as_ref().or(plan.as_ref()) else {
            return self.leave_to_tree();
        };
        if forced.is_none() && !select::suits_meeting(moves.priced_rows(self.root), work, subsets) {
            return self.leave_to_tree();
        }
        if matches!(stage, Stage::Fresh) && work > ALWAYS_MITM && forced.is_none() {
            *stage =
                Stage::Probing(LazyTree::new(self.root, MOST_TREE_ROWS / 2)?, (work * TREE_FIRST) as u64);
            if self.probe(stage, budget)? {
                return Ok(Verdict::Done);
            }
            *stage = Stage::Probed;
        }
        if plan.as_ref().is_none_or(|plan| plan.work > MEMORY_GAIN * work)
            && select::meeting_bytes(work, budget) > bytes
        {
            bytes = select::meeting_bytes(work, budget);
            plan = Plan::new(self.root, &moves, Some(bytes), budget)?;
        }
        match plan.filter(|plan| plan.work <= SPLITTING_GAIN * work) {
            Some(plan) => {
                *stage = Stage::Meeting { cutoff, bytes, meeting: Meeting::default(), stalls: 0 };
                self.meet((&moves, &plan), stage, budget)
            }
            None if select::is_worth_splitting(bytes, self.root.problem.items(), budget) => {
                Ok(Verdict::Split)
            }
            None => self.leave_to_tree(),
        }
    }

    fn meet(&self, (moves, plan): (&Moves, &Plan), stage: &mut Stage, budget: &mut Budget) -> Step<Verdict> {
        let Stage::Meeting { meeting, stalls, .. } = stage else { return self.leave_to_tree() };
        let before = meeting.position();
        let search = |budget: &mut Budget| mitm::search(self.root, (moves, plan), meeting, self.sink, budget);
        let end = budget.optional((plan.work / TREE_FIRST) as u64, search);
        *stalls = if meeting.position() == before { *stalls + 1 } else { 0 };
        if end? == Some(true) { Ok(Verdict::Done) } else { self.leave_to_tree() }
    }

    /// Returns whether the tree has finished within its share.
    fn probe(&self, stage: &mut Stage, budget: &mut Budget) -> Step<bool> {
        let (Stage::Probing(tree, work_left), start) = (stage, budget.counters.work) else {
            return Ok(false);
        };
        let end = budget.optional(*work_left, |budget| self.branch(tree, budget));
        *work_left = work_left.saturating_sub(budget.counters.work - start);
        Ok(end? == Some(true))
    }

    fn leave_to_tree(&self) -> Step<Verdict> {
        Ok(Verdict::Next(Stage::Branching(LazyTree::new(self.root, MOST_TREE_ROWS / 2)?)))
    }

    /// Returns false if the core does not suit the tree.
    fn branch(&self, tree: &mut LazyTree, budget: &mut Budget) -> Step<bool> {
        let suits = |root: &CountRoot| select::suits_tree(&root.problem, root.gap(self.sink.cutoff()));
        tree.run(self.root, self.gap_fraction as f32, suits, self.sink, budget)
    }
}
