//! Takes one piece of a count to its method: the meeting in the middle, the tree, or branch and cut.

use super::lazy_rows::LazyTree;
use super::mitm::{self, Meeting, Moves, Plan, Planner};
use super::modular;
use super::root::CountRoot;
use crate::base::budget::{Budget, Halt, Step};
use crate::base::memory::OutOfMemory;
use crate::base::methods::Method;
use crate::base::overrides::Engine;
use crate::model::{Cutoff, Goal, SolutionSink, Subproblem};
use crate::search::open_work::OpenWork;
use crate::search::piece_list::{NO_LIMITS, PieceList};
use crate::search::select::{
    self, ALWAYS_MITM, LeafSize, MEMORY_GAIN, MOST_TREE_ROWS, ROWS_THAT_ALWAYS_MEET, SPLITTING_GAIN,
    TREE_FIRST,
};
use crate::search::task::{Effort, Slot, Subsearch, Task};

/// A meeting is left to the tree if so many calls in a row were too short for one of its slices.
const MOST_STALLS: u32 = 3;
/// A checkpoint branches on at most so many items of a meeting.
const MOST_HALVINGS: usize = 3;

pub(super) enum Stage {
    Fresh,
    /// The tree gets a try before a meeting. Where the LP prunes well, or the leaves suit, it wins by far.
    Probing {
        tree: LazyTree,
        work_left: u64,
    },
    Probed,
    Meeting(BegunMeeting),
    Branching(LazyTree),
    /// The core does not suit the tree, so branch and cut has it.
    HandedOver(Slot),
}

pub(super) struct BegunMeeting {
    moves: Moves,
    plan: Plan,
    meeting: Meeting,
    stalls: u32,
    spent: u64,
    /// The work of the call that the caller has last stopped in this meeting.
    stopped_call: Option<u64>,
}

impl Stage {
    /// What is left of a piece.
    pub fn open_work(&self, root: &CountRoot) -> Result<OpenWork, OutOfMemory> {
        let mut list = PieceList::default();
        match self {
            Self::HandedOver(slot) => return Ok(slot.open_work()?.map(|open| open.0).unwrap_or_default()),
            Self::Probing { tree, .. } | Self::Branching(tree) => {
                tree.add_to(&mut list, root.problem.items())?
            }
            // The slices that are done are no limits on items, so a meeting starts over. It is left as parts that take
            // about half of the stopped call each. Then runs that are shorter than the meeting still get somewhere.
            // One that has outrun its plan is judged by what it has spent, or every run would stop in it.
            Self::Meeting(BegunMeeting { plan, spent, stopped_call: Some(work), .. }) => {
                let halvings = (2.0 * plan.work.max(*spent as f64) / *work as f64).log2().ceil() as usize;
                let mut items = root.by_doubt()?;
                items.truncate(halvings.min(MOST_HALVINGS));
                for states in 0..1_u32 << items.len() {
                    let part = (0..).zip(&items).map(|(bit, &item)| (item as u32, states >> bit & 1 == 1));
                    let chain = list.fix(NO_LIMITS, part)?;
                    list.open(chain, i64::MAX)?;
                }
            }
            _ => return Ok(OpenWork::default()),
        }
        OpenWork::of_list(list)
    }
}

/// What is to become of a piece.
#[expect(clippy::large_enum_variant, reason = "it is returned once for each stage")]
pub(super) enum Verdict {
    Done,
    Next(Stage),
    Split,
}

/// The size of a piece that suits the tree with its leaves.
fn size_for_leaves(root: &CountRoot, cutoff: Cutoff, budget: &mut Budget) -> Step<Option<LeafSize>> {
    budget.spend(root.problem.weights.len() as u64)?;
    if budget.overrides().engine.is_some()
        || !select::suits_leaves(&root.problem, &root.duals, root.gap(cutoff), budget)
    {
        return Ok(None);
    }
    budget.spend(2 * root.problem.weights.len() as u64 + 20 * root.problem.items() as u64)?;
    Ok(Some(modular::size_of_count(root, cutoff)).filter(|size| size.is_ahead(root.problem.items())))
}

/// The work that the leaves or a meeting in the middle are expected to take on `root`, if one of them is its method.
pub(super) fn planned_work(
    root: &CountRoot,
    goal: Goal,
    gap_fraction: f64,
    budget: &mut Budget,
) -> Step<Option<f64>> {
    if let Some(size) = size_for_leaves(root, root.first_cutoff, budget)? {
        return Ok(Some(size.work()));
    }
    let Some(moves) = Moves::new(root, root.first_cutoff, goal, gap_fraction, budget)? else {
        return Ok(None);
    };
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
            Stage::Probing { tree, work_left } => Ok(if self.probe(tree, work_left, budget)? {
                Verdict::Done
            } else {
                Verdict::Next(Stage::Probed)
            }),
            Stage::Meeting(begun) => self.meet(begun, budget),
            Stage::Branching(tree) => {
                let is_done = budget.attempt(Method::Tree, |budget| self.branch(tree, budget))? == Some(true);
                // Branch and cut knows no share of the gap, and would do the whole proof for a heuristic.
                let is_given_up = self.gap_fraction < 1.0;
                Ok(if is_done || is_given_up {
                    Verdict::Done
                } else {
                    Verdict::Next(Stage::HandedOver(Slot::default()))
                })
            }
            Stage::HandedOver(slot) => {
                let job = |_: &mut Budget| {
                    let core = Subproblem::Dense(self.root.problem.try_clone()?);
                    Ok(Some(Task::nested(Effort::Proof).without_dense_engine().on(core)))
                };
                budget.quietly(|budget| slot.run(job, search, self.sink, budget)).map(|()| Verdict::Done)
            }
        }
    }

    fn choose(&self, stage: &mut Stage, budget: &mut Budget) -> Step<Verdict> {
        let (cutoff, forced) = (self.sink.cutoff(), budget.overrides().engine);
        if matches!(forced, Some(Engine::DenseTree | Engine::DenseModular)) || !budget.is_on(Method::Meeting)
        {
            return self.leave_to_tree();
        }
        if matches!(stage, Stage::Fresh)
            && let Some(size) = size_for_leaves(self.root, cutoff, budget)?
        {
            // With few rows a tree whose nodes do not suit the leaves is far behind a meeting, so it gets a limit.
            return match size.tight_rows <= ROWS_THAT_ALWAYS_MEET {
                true => {
                    Ok(Verdict::Next(Stage::Probing { tree: self.new_tree()?, work_left: size.most_work() }))
                }
                false => self.leave_to_tree(),
            };
        }
        let moves = Moves::new(self.root, cutoff, self.sink.goal(), self.gap_fraction, budget)?;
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
            *stage = if end.is_ok() { Stage::Probed } else { Stage::Probing { tree, work_left } };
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
            Some(plan) => Ok(Verdict::Next(Stage::Meeting(BegunMeeting {
                moves,
                plan,
                meeting: Meeting::default(),
                stalls: 0,
                spent: 0,
                stopped_call: None,
            }))),
            None if select::is_worth_splitting(bytes, self.root.problem.items(), budget) => {
                Ok(Verdict::Split)
            }
            None => self.leave_to_tree(),
        }
    }

    fn meet(&self, begun: &mut BegunMeeting, budget: &mut Budget) -> Step<Verdict> {
        let BegunMeeting { moves, plan, meeting, stalls, spent, stopped_call } = begun;
        if *stalls >= MOST_STALLS {
            return self.leave_to_tree();
        }
        let (before, start) = (meeting.position(), budget.counters.work);
        let end = budget.attempt_within(Method::Meeting, (plan.work / TREE_FIRST) as u64, |budget| {
            mitm::search(self.root, moves, plan, meeting, self.sink, budget)
        });
        *stalls = if meeting.position() == before { *stalls + u32::from(end == Err(Halt::Limit)) } else { 0 };
        *spent += budget.counters.work - start;
        *stopped_call = (end == Err(Halt::Limit)).then(|| budget.work_of_call());
        if end? == Some(true) { Ok(Verdict::Done) } else { self.leave_to_tree() }
    }

    /// Returns whether the tree has finished within its share.
    fn probe(&self, tree: &mut LazyTree, work_left: &mut u64, budget: &mut Budget) -> Step<bool> {
        let start = budget.counters.work;
        let end = budget.attempt_within(Method::TreeFirst, *work_left, |budget| {
            self.branch(tree, budget).inspect(|_| budget.note_success())
        });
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
