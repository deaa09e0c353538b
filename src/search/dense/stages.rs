//! Takes one piece of a count to its method: the meeting in the middle, the tree, or branch and cut.

use super::lazy_rows::LazyTree;
use super::mitm::{self, Meeting, Moves, Plan, Planner};
use super::root::CountRoot;
use crate::base::budget::{Budget, Step};
use crate::base::overrides::Engine;
use crate::base::record::record;
use crate::model::{Cutoff, Goal, SolutionSink, Subproblem};
use crate::search::select::{self, ALWAYS_MITM, MEMORY_GAIN, MOST_TREE_ROWS, SPLITTING_GAIN, TREE_FIRST};
use crate::search::task::{Effort, Subsearch, Suspended, Task};

/// A meeting is left to the tree if so many runs in a row were too short for one of its slices.
const MOST_STALLS: u32 = 3;

pub(super) enum Stage {
    Fresh,
    /// The tree gets a short try, of which so much work is left. Where the LP prunes well it wins by far.
    Probing(LazyTree, u64),
    Probed,
    Meeting(BegunMeeting),
    Branching(LazyTree),
    /// The core does not suit the tree, so branch and cut has it.
    HandedOver(Option<Suspended>),
}
record!(Stage: 0 => Fresh, 1 => Probing(tree, work), 2 => Probed, 3 => Meeting(begun), 4 => Branching(tree), 5 => HandedOver(suspended));

/// A meeting that was halted. Its cutoff and its memory are kept, since they give the same plan again.
pub(super) struct BegunMeeting {
    cutoff: Cutoff,
    bytes: usize,
    meeting: Meeting,
    stalls: u32,
}
record!(BegunMeeting { cutoff, bytes, meeting, stalls });

/// What is to become of a piece.
pub(super) enum Verdict {
    Done,
    Next(Stage),
    Split,
}

/// The work that meeting in the middle is expected to take on `root`, if that is its method.
pub(super) fn planned_work(
    root: &CountRoot,
    goal: Goal,
    gap_fraction: f64,
    budget: &mut Budget,
) -> Step<Option<f64>> {
    let Some(moves) = Moves::new(root, (root.first.0, goal), gap_fraction, budget)? else { return Ok(None) };
    let Some(planner) = Planner::new(root, &moves, budget)? else { return Ok(None) };
    Ok(planner.plan(None, budget)?.map(|plan| plan.work).filter(|&work| planner.beats_tree(work)))
}

pub(super) struct PieceSearch<'a> {
    pub root: &'a CountRoot,
    pub gap_fraction: f64,
    pub sink: &'a dyn SolutionSink,
}

impl PieceSearch<'_> {
    /// Runs the present stage to its end. Halted, it leaves in `stage` what it has done.
    pub fn advance(&self, stage: &mut Stage, search: Subsearch, budget: &mut Budget) -> Step<Verdict> {
        match stage {
            Stage::Fresh | Stage::Probed => self.choose(stage, budget),
            Stage::Probing(tree, work_left) => Ok(if self.probe(tree, work_left, budget)? {
                Verdict::Done
            } else {
                Verdict::Next(Stage::Probed)
            }),
            Stage::Meeting(begun) => self.meet_again(begun, budget),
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
        let Some(planner) = Planner::new(self.root, &moves, budget)? else { return self.leave_to_tree() };
        let mut bytes = select::meeting_bytes(0.0, budget);
        let mut plan = planner.plan(Some(bytes), budget)?;
        let is_cramped = plan.as_ref().is_none_or(|plan| plan.is_cramped);
        let unlimited = if is_cramped { planner.plan(None, budget)? } else { None };
        let work = unlimited.as_ref().or(plan.as_ref()).map(|plan| plan.work);
        let Some(work) = work.filter(|&work| forced.is_some() || planner.beats_tree(work)) else {
            return self.leave_to_tree();
        };
        if matches!(stage, Stage::Fresh) && work > ALWAYS_MITM && forced.is_none() {
            let (mut tree, mut work_left) = (self.new_tree()?, (work * TREE_FIRST) as u64);
            let end = self.probe(&mut tree, &mut work_left, budget);
            *stage = if end.is_ok() { Stage::Probed } else { Stage::Probing(tree, work_left) };
            if end? {
                return Ok(Verdict::Done);
            }
        }
        if plan.as_ref().is_none_or(|plan| plan.work > MEMORY_GAIN * work)
            && select::meeting_bytes(work, budget) > bytes
        {
            bytes = select::meeting_bytes(work, budget);
            plan = planner.plan(Some(bytes), budget)?;
        }
        match plan.filter(|plan| plan.work <= SPLITTING_GAIN * work) {
            Some(plan) => {
                let mut begun = BegunMeeting { cutoff, bytes, meeting: Meeting::default(), stalls: 0 };
                let end = self.meet((&moves, &plan), &mut begun, budget);
                *stage = Stage::Meeting(begun);
                end
            }
            None if select::is_worth_splitting(bytes, self.root.problem.items(), budget) => {
                Ok(Verdict::Split)
            }
            None => self.leave_to_tree(),
        }
    }

    fn meet_again(&self, begun: &mut BegunMeeting, budget: &mut Budget) -> Step<Verdict> {
        if begun.stalls < MOST_STALLS
            && let Some(moves) = self.moves(begun.cutoff, budget)?
            && let Some(planner) = Planner::new(self.root, &moves, budget)?
            && let Some(plan) = planner.plan(Some(begun.bytes), budget)?
        {
            return self.meet((&moves, &plan), begun, budget);
        }
        self.leave_to_tree()
    }

    fn meet(
        &self,
        (moves, plan): (&Moves, &Plan),
        begun: &mut BegunMeeting,
        budget: &mut Budget,
    ) -> Step<Verdict> {
        let BegunMeeting { meeting, stalls, .. } = begun;
        let before = meeting.position();
        let search = |budget: &mut Budget| mitm::search(self.root, (moves, plan), meeting, self.sink, budget);
        let end = budget.optional((plan.work / TREE_FIRST) as u64, search);
        *stalls = if meeting.position() == before { *stalls + 1 } else { 0 };
        if end? == Some(true) { Ok(Verdict::Done) } else { self.leave_to_tree() }
    }

    /// Returns whether the tree has finished within its share.
    fn probe(&self, tree: &mut LazyTree, work_left: &mut u64, budget: &mut Budget) -> Step<bool> {
        let start = budget.counters.work;
        let end = budget.optional(*work_left, |budget| self.branch(tree, budget));
        *work_left = work_left.saturating_sub(budget.counters.work - start);
        Ok(end? == Some(true))
    }

    fn new_tree(&self) -> Step<LazyTree> {
        LazyTree::new(self.root, MOST_TREE_ROWS / 2)
    }

    fn leave_to_tree(&self) -> Step<Verdict> {
        Ok(Verdict::Next(Stage::Branching(self.new_tree()?)))
    }

    /// Returns false if the core does not suit the tree.
    fn branch(&self, tree: &mut LazyTree, budget: &mut Budget) -> Step<bool> {
        let suits = |root: &CountRoot| select::suits_tree(&root.problem, root.gap(self.sink.cutoff()));
        tree.run(self.root, self.gap_fraction as f32, suits, self.sink, budget)
    }
}
