//! Gives a search of the restriction, or of a window of it, its turn.

use super::count_bounds::CountBounds;
use super::plan::Plan;
use super::query::Query;
use super::sink::{IncumbentSink, Sought};
use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::model::{Cutoff, Goal, Rows, Subproblem, Tolerance, Window};
use crate::presolve::{self, Keeps, Reduced};
use crate::search::{self, Effort, Job, Task};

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
    let Some(window) = counts.or(restriction.counts()) else { return Ok(None) };
    let mut fixings = memory::copied(restriction.fixings())?;
    // A warm LP shrinks the problem for far less than a presolve and a new LP cost. Peeling has solved that of its count.
    let is_peeled = query.root.count_bounds.get(window.0).is_some() && window.0 == window.1;
    if (query.root.has_lp || is_peeled) && cutoff != Cutoff::NONE {
        let bound = query.relax(window, budget)?;
        bound.finished()?;
        if !cutoff.admits(bound.upper_bound()) {
            return Ok(None);
        }
        bound.visit_fixings(cutoff, budget, |item, fixing| fixings[item] = fixing)?;
        // The engine can start from the root LP's basis only if it gets the same items, so a few fixings are a loss.
        if counts.is_none()
            && 2 * fixings.iter().filter(|fixing| fixing.is_none()).count() > restriction.free().len()
        {
            fixings.copy_from_slice(restriction.fixings());
        }
    }
    presolve::without_fixed(model, &fixings, window, Keeps::EverySolution, budget)
}

pub(super) fn search_optimum(
    query: &mut Query,
    Plan { tolerance, .. }: Plan,
    budget: &mut Budget,
) -> Step<()> {
    let (cutoff, before) = (query.cutoff_within(tolerance), budget.counters.work);
    let goal = if tolerance == Tolerance::NONE { Goal::Best } else { Goal::NearBest };
    let findings = search(query, Sought { cutoff, goal, tolerance, counts: None }, Effort::Proof, budget)?;
    query.root.search_work += (budget.counters.work - before).max(1);
    query.proven.tighten_upper_bound(findings.upper_bound.into());
    findings.end
}

pub(super) fn search(
    query: &mut Query,
    sought: Sought,
    effort: Effort,
    budget: &mut Budget,
) -> Step<Findings> {
    query.publish();
    let count_bounds = CountBounds(memory::copied(&query.root.count_bounds.0)?);
    let mut slot = query.root.take_search(sought.counts);
    let (sink, held) = (
        IncumbentSink::new(query.shared, sought, query.proven.upper_bound(), count_bounds),
        query.root.bytes(),
    );
    let job = |budget: &mut Budget| {
        let Some(problem) = open_subproblem(query, sought.counts, sought.cutoff, budget)? else {
            return Ok(None);
        };
        let has_same_lp = query.root.has_lp && problem.problem.as_ref().items() == query.model.items();
        let warm_start = if has_same_lp { query.relaxation.warm_start(query.model)? } else { None };
        Ok(Some(Job {
            problem,
            task: Task::new(effort).starting_from(warm_start).pausing_before_proof(sought.counts.is_none()),
        }))
    };
    let end = budget.holding(held, |budget| slot.run(job, search::begin, &sink, budget));
    // A bound that was reported before a gap or a target raised the cutoff past it still holds.
    let (count, upper_bound) =
        (sink.last_count(), sink.upper_bound().min(query.shared.published().upper_bound()));
    query.root.count_bounds = sink.into_count_bounds();
    query.root.put_back(sought.counts, slot)?;
    Ok(Findings { count, upper_bound, end })
}

/// The search of the solutions within the restriction's window that keep `fixings` and further `rows`, unless there is
/// none. It uses nothing that is proven about the wanted solutions, and proves nothing about them.
pub(super) fn job_within(
    query: &Query,
    fixings: &[Option<bool>],
    rows: &Rows,
    effort: Effort,
    budget: &mut Budget,
) -> Step<Option<Job>> {
    let window = query.restriction.window();
    let rest = presolve::without_fixed(query.model, fixings, window, Keeps::EverySolution, budget)?;
    let problem = rest.map(|rest| presolve::with_more_rows(rest, fixings, rows, budget)).transpose()?;
    Ok(problem.map(|problem| Job { problem, task: Task::new(effort) }))
}
