//! The one entry to the exact search: presolve, split, select, run, postsolve.
//!
//! The optimum, each end of the range, a component and a neighbourhood all come in here.

mod bounded;
mod dense;
pub(crate) mod few_items;
mod growth;
mod heuristics;
mod links;
mod near_ties;
mod one_row;
mod row_check;
mod run;
mod select;
mod sparse;
mod split;
mod task;
#[cfg(test)]
mod tests;

use bounded::BoundedSink;
pub(crate) use near_ties::ProfitGrid;
use run::Run;
pub(crate) use select::{few_items_work, has_short_path, knapsack_work_with_gap};
pub(crate) use sparse::{Families, separate, with_groups};
use split::{Outcome, Split};
use task::Exit;
pub(crate) use task::{Effort, HeuristicProgress, Suspended, Task};

use crate::base::budget::{Budget, Halt, Step};
use crate::base::record::{Recorded, Unreadable, record};
use crate::model::{Cutoff, Goal, SolutionSink, Subproblem, Weights, to_sparse};
use crate::presolve::{self, Keeps, Postsolve, Reduced};

/// A search is suspended only if it has done this much work for each number that recording it has to write.
const WORK_PER_RECORDED_NUMBER: u64 = 200;
/// Recording more numbers would delay the end of a stopped call.
const MOST_RECORDED_NUMBERS: u64 = 1 << 21;

/// What a presolved problem has become. Either can be halted and run again.
#[expect(clippy::large_enum_variant, reason = "a search has one")]
enum Stage {
    Split(Split),
    Run(Run),
}
record!(Stage: 0 => Split(split), 1 => Run(run));

#[expect(clippy::large_enum_variant, reason = "a search has one")]
enum Next {
    Fresh(Reduced<Subproblem>),
    Resumed(Postsolve, Stage),
}

/// Gives `sink` solutions that its cutoff admits, and upper bounds that hold however the search ends.
/// A search that has found or ruled out every such solution closes the sink.
pub(crate) fn search(
    problem: Subproblem,
    task: &mut Task,
    sink: &dyn SolutionSink,
    budget: &mut Budget,
) -> Step<()> {
    search_reduced(Reduced::unchanged(problem), task, sink, budget)
}

/// As [`search`], for what the caller has left of the sink's problem. If the task holds a suspended search of that
/// problem which the cutoff allows, it goes on with that instead.
pub(crate) fn search_reduced(
    current: Reduced<Subproblem>,
    task: &mut Task,
    outer: &dyn SolutionSink,
    budget: &mut Budget,
) -> Step<()> {
    let (sink, first_work): (&dyn SolutionSink, _) = (&BoundedSink::new(outer), budget.counters.work);
    let resumed = match task
        .suspended
        .take()
        .filter(|suspended| suspended.cutoff <= sink.cutoff())
        .map(|suspended| suspended.state.open())
    {
        Some(Err(Unreadable::OutOfMemory)) => return Err(Halt::OutOfMemory),
        opened => opened.and_then(Result::<(Postsolve, Stage), _>::ok),
    };
    if resumed.is_some() {
        budget.log(format_args!("search: going on where it was stopped"));
    }
    let mut next = resumed.map_or(Next::Fresh(current), |(postsolve, stage)| Next::Resumed(postsolve, stage));
    loop {
        let mut stage = None;
        let (mut postsolve, end, size) = match next {
            Next::Resumed(postsolve, resumed) => {
                let end = stage.insert(resumed).run(task, &postsolve.sink(sink), budget);
                (postsolve, end, 0)
            }
            Next::Fresh(current) => {
                let Some(Reduced { problem, postsolve }) = presolve(current, sink.goal(), budget)? else {
                    break;
                };
                let size = (problem.as_ref().entries() + postsolve.original_items()) as u64;
                let end = split_or_run(problem, &mut stage, task, &postsolve.sink(sink), budget);
                (postsolve, end, size)
            }
        };
        match end {
            Ok(Exit::Finished) => break,
            Ok(Exit::Restart(rest)) => {
                postsolve.push(rest.postsolve, budget)?;
                next = Next::Fresh(Reduced { problem: rest.problem, postsolve });
            }
            // A refused allocation can leave an engine in the middle of a change.
            Err(Halt::OutOfMemory) => return Err(Halt::OutOfMemory),
            Ok(Exit::GaveUp) | Err(_) => {
                let is_worth_it = budget.counters.work - first_work >= WORK_PER_RECORDED_NUMBER * size
                    && size <= MOST_RECORDED_NUMBERS
                    || budget.overrides().no_shortcuts;
                if let Some(stage) = stage.filter(|_| task.is_resumable && is_worth_it) {
                    task.suspended =
                        Some(Suspended { cutoff: outer.cutoff(), state: Recorded::of(&(postsolve, stage))? });
                }
                return end.map(drop);
            }
        }
    }
    sink.close();
    Ok(())
}

impl Stage {
    fn run(&mut self, task: &mut Task, sink: &dyn SolutionSink, budget: &mut Budget) -> Step<Exit> {
        match self {
            Self::Split(split) => split.run(task.effort, sink, search, budget),
            Self::Run(run) => run.run(task, sink, search, budget),
        }
    }
}

/// `None` if there is no solution.
fn presolve(
    current: Reduced<Subproblem>,
    goal: Goal,
    budget: &mut Budget,
) -> Step<Option<Reduced<Subproblem>>> {
    let Reduced { problem, postsolve } = current;
    let current = match problem {
        Subproblem::Sparse(problem) => Reduced { problem, postsolve },
        Subproblem::Dense(problem) => {
            match presolve::propagate_dense(Reduced { problem, postsolve }, budget)? {
                None => return Ok(None),
                Some(dense) if select::stays_in_full(&dense.problem, budget) => {
                    return Ok(Some(dense.map(Subproblem::Dense)));
                }
                Some(Reduced { problem, postsolve }) => {
                    Reduced { problem: to_sparse(problem, budget)?, postsolve }
                }
            }
        }
    };
    let needed = if goal == Goal::Every { Keeps::EverySolution } else { Keeps::OneBest };
    Ok(presolve::presolve(current, needed, budget)?.map(|sparse| sparse.map(Subproblem::Sparse)))
}

/// Takes a presolved problem apart, or runs an engine on it. If that can be resumed, it is left in `stage`.
fn split_or_run(
    problem: Subproblem,
    stage: &mut Option<Stage>,
    task: &mut Task,
    sink: &dyn SolutionSink,
    budget: &mut Budget,
) -> Step<Exit> {
    sink.tighten_upper_bound(Weights::Dense(problem.as_ref().profits()).activity_range(budget)?.1);
    if sink.cutoff() == Cutoff::CLOSED {
        return Ok(Exit::Finished);
    }
    if sink.goal() == Goal::Every && problem.as_ref().items() == 0 {
        return sink.offer(problem.as_ref(), &[], budget).map(|_| Exit::Finished);
    }
    let problem = match problem {
        // Each way of taking a problem apart keeps only one best solution.
        Subproblem::Sparse(sparse) if sink.goal() != Goal::Every => {
            if task.is_outermost && sink.cutoff() == Cutoff::NONE {
                sparse::offer_greedy(&sparse, sink, budget)?;
            }
            match split::split(&sparse, task, sink, search, budget)? {
                Some(Outcome::Settled(exit)) => return Ok(exit),
                Some(Outcome::TakesTurns) => {
                    return stage.insert(Stage::Split(Split::new(sparse))).run(task, sink, budget);
                }
                None => {}
            }
            if let Some(exit) = links::split_at_links(&sparse, task, sink, search, budget)? {
                return Ok(exit);
            }
            if task.is_outermost_proof()
                && sparse.rows.len() > 1
                && let Some(grid) = ProfitGrid::of(&sparse.profits, budget)?
            {
                return grid.search(&sparse, task, sink, search, budget).map(|()| Exit::Finished);
            }
            Subproblem::Sparse(sparse)
        }
        other => other,
    };
    let select = if sink.goal() == Goal::Every { select::for_every_solution } else { select::select_engine };
    let Some(run) = Run::start(select(problem.as_ref(), task, budget)?, problem, sink, budget)? else {
        return Ok(Exit::Finished);
    };
    stage.insert(Stage::Run(run)).run(task, sink, budget)
}
