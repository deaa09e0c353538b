//! Runs a search on the restriction or on a window of it, and keeps what a later one can go on from.

use super::query::Query;
use super::sink::{IncumbentSink, Sought};
use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::model::{Cutoff, Rows, SolutionSink, Subproblem, Window};
use crate::presolve::{self, Keeps, Reduced};
use crate::search::{self, Effort, Task};

/// What a search has left behind, halted or not.
#[derive(Debug, Clone, Copy)]
pub(super) struct Findings {
    /// The count of the last solution found.
    pub count: Option<usize>,
    /// No wanted solution among those sought is worth more.
    pub upper_bound: i64,
    pub end: Step<()>,
}

/// The items that are still open for the solutions within `counts` that `cutoff` admits. `None` if there are none.
///
/// Only a window that is asked for becomes a row, never the proven range: a row over all items would join
/// the components.
pub(super) fn open_subproblem(
    query: &mut Query,
    counts: Option<Window>,
    cutoff: Cutoff,
    budget: &mut Budget,
) -> Step<Option<Reduced<Subproblem>>> {
    let (model, restriction) = (query.model, query.restriction);
    let (Some(window), Some(open)) = (counts.or(restriction.counts()), counts.or(query.open_counts())) else {
        return Ok(None);
    };
    // The warm LP shrinks a dense problem for far less than a presolve and a new LP cost.
    if query.memo.by_counts != Some(true) || cutoff == Cutoff::NONE {
        return presolve::without_fixed(model, restriction.fixings(), window, Keeps::EverySolution, budget);
    }
    let (mut fixings, bound) = (memory::copied(restriction.fixings())?, query.relax(open, budget)?);
    bound.finished()?;
    if !cutoff.admits(bound.upper_bound()) {
        return Ok(None);
    }
    bound.visit_fixings(cutoff, budget, |item, fixing| fixings[item] = fixing)?;
    presolve::without_fixed(model, &fixings, window, Keeps::EverySolution, budget)
}

pub(super) fn search(
    query: &mut Query,
    sought: Sought,
    effort: Effort,
    budget: &mut Budget,
) -> Step<Findings> {
    query.publish();
    let Some(open) = open_subproblem(query, sought.counts, sought.cutoff, budget)? else {
        return Ok(Findings { count: None, upper_bound: sought.cutoff.value(), end: Ok(()) });
    };
    let (is_whole, mut task) = (sought.counts.is_none(), Task::new(effort));
    if effort != Effort::Start {
        task = task.resuming(query.memo.take_suspended(sought.counts));
    }
    if is_whole {
        task.progress = query.memo.heuristics;
    }
    let sink = IncumbentSink::new(query.shared, sought, *query.proven, &mut query.memo.count_bounds);
    let end = search::search_reduced(open, &mut task, &sink, budget);
    let count = sink.last_count();
    // A bound that was reported before a gap or a target raised the cutoff past it still holds.
    let upper_bound = sink.upper_bound().min(query.shared.published().upper_bound());
    if is_whole {
        (query.memo.heuristics, query.memo.by_counts) =
            (task.progress, query.memo.by_counts.or(task.went_by_counts));
    }
    task.suspended.map_or(Ok(()), |suspended| query.memo.keep_suspended(sought.counts, suspended))?;
    task.root_lp.map_or(Ok(()), |start| query.relaxation.start_from(query.model, start))?;
    Ok(Findings { count, upper_bound, end })
}

/// Searches the solutions within the restriction's window that keep `fixings` and further `rows`. It uses nothing
/// that is proven about the wanted solutions, and proves nothing about them.
pub(super) fn search_within(
    query: &Query,
    (fixings, rows): (&[Option<bool>], &Rows),
    effort: Effort,
    sink: &dyn SolutionSink,
    budget: &mut Budget,
) -> Step<()> {
    let window = query.restriction.window();
    let Some(rest) = presolve::without_fixed(query.model, fixings, window, Keeps::EverySolution, budget)?
    else {
        sink.close();
        return Ok(());
    };
    let Reduced { problem, postsolve } = presolve::with_more_rows(rest, fixings, rows, budget)?;
    search::search(problem, &mut Task::new(effort), &postsolve.sink(sink), budget)
}
