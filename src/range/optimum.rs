//! Searches the whole restriction: for good solutions, which raise the cutoff, and for a proven optimum.

use super::query::Query;
use super::request::Wanted;
use super::searches;
use super::short_path;
use super::sink::Sought;
use crate::base::budget::{Budget, MILLISECOND, Step};
use crate::model::{Cutoff, Goal, Tolerance};
use crate::search::Effort;

/// However slow the machine is, the rest of a time limit is left for the range.
pub(super) const HEURISTICS_SHARE_OF_TIME: f64 = 0.5;

/// Searches until the bound is within `tolerance` of the incumbent, or shows that nothing is wanted.
pub(super) fn optimise(query: &mut Query, tolerance: Tolerance, budget: &mut Budget) -> Step<()> {
    let is_open = |query: &Query| !query.proven.under(query.cutoff_within(tolerance)).is_empty();
    while is_open(query) {
        let turn = short_path::solve(query, tolerance, budget)?;
        if is_open(query) {
            start_under_cutoff(query, budget)?;
        }
        let sought = (query.cutoff_within(tolerance), tolerance);
        match turn {
            _ if !is_open(query) => {}
            None => return search_above(query, sought, Effort::Proof, budget),
            Some(work) => {
                budget.optional(work, |budget| search_above(query, sought, Effort::Proof, budget))?;
            }
        }
    }
    Ok(())
}

/// The search as a heuristic of its own, for two fifths of the default work.
pub(crate) fn default_heuristic(query: &mut Query, budget: &mut Budget) -> Step<()> {
    budget.optional(query.default_work() / 5 * 2, |budget| optimise(query, Tolerance::NONE, budget)).map(drop)
}

/// Gives the heuristics the share of the budget that narrows the range most.
pub(super) fn raise_cutoff(query: &mut Query, budget: &mut Budget) -> Step<()> {
    budget.within_share_of_time(HEURISTICS_SHARE_OF_TIME, |budget| run_heuristics(query, budget)).map(drop)
}

fn run_heuristics(query: &mut Query, budget: &mut Budget) -> Step<()> {
    let work = budget.work_left();
    if query.request.wanted == Wanted::AboveCutoff || query.wanted_cutoff() != Cutoff::NONE {
        budget.optional(work / 2, |budget| start(query, budget))?;
    }
    if query.request.wanted == Wanted::Optimal {
        // If the first solutions miss the host's cutoff, heuristics are unlikely to pass it.
        let is_hosts = query.shared.best_value().is_some_and(|best| !query.request.cutoff.admits(best));
        let share = if is_hosts && query.memo.by_counts == Some(true) { work / 20 } else { work / 2 };
        budget.optional(share.min(budget.work_left() / 2), |budget| {
            improve(query, Effort::Heuristic, budget)
        })?;
    }
    Ok(())
}

/// A solution under the host's cutoff is still worth reporting, though not worth a search.
fn start_under_cutoff(query: &mut Query, budget: &mut Budget) -> Step<()> {
    if query.request.cutoff != Cutoff::NONE && query.shared.best_value().is_none() {
        budget.optional(budget.work_left() / 2, |budget| start(query, budget))?;
    }
    Ok(())
}

/// Looks for a first solution whatever the host's cutoff, and learns which engine the problem gets.
fn start(query: &mut Query, budget: &mut Budget) -> Step<()> {
    if query.memo.by_counts.is_none() && query.open_counts().is_some() {
        let cutoff = query.shared.best_value().map_or(Cutoff::NONE, Cutoff::above);
        let work = 2 * MILLISECOND + query.default_work() / 5;
        budget
            .within(work, |budget| search_above(query, (cutoff, Tolerance::NONE), Effort::Start, budget))?;
    }
    Ok(())
}

pub(super) fn improve(query: &mut Query, effort: Effort, budget: &mut Budget) -> Step<()> {
    if query.can_improve() {
        search_above(query, (query.improving_cutoff(), Tolerance::NONE), effort, budget)
    } else {
        Ok(())
    }
}

fn search_above(
    query: &mut Query,
    (cutoff, tolerance): (Cutoff, Tolerance),
    effort: Effort,
    budget: &mut Budget,
) -> Step<()> {
    let goal = if tolerance == Tolerance::NONE { Goal::Best } else { Goal::NearBest };
    let findings = searches::search(query, Sought { cutoff, goal, tolerance, counts: None }, effort, budget)?;

    query.proven.tighten_upper_bound(findings.upper_bound.into());
    findings.end
}
