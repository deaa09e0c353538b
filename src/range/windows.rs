//! Narrows an end of the range by searching windows of counts there.

use super::proven::End;
use super::query::Query;
use super::request::Wanted;
use super::searches::{self, Findings};
use super::sink::Sought;
use crate::base::budget::{Budget, Step};
use crate::model::{Goal, Tolerance, Window, saturated};
use crate::search::Effort;

/// Up to this many counts, the value is bounded by the best of their LPs.
const FEW_COUNTS: usize = 16;

/// Whether the range has this end, and no wanted solution is known there.
pub(super) fn is_unsettled(query: &Query, end: End) -> bool {
    query.open_counts().is_some_and(|counts| {
        let best = query.shared.incumbent().value_at(end.of(counts));
        !best.is_some_and(|value| query.wanted_cutoff().admits(value))
    })
}

/// Searches the outermost count of the end with the smaller gap, until both ends hold a wanted solution.
pub(super) fn peel(query: &mut Query, budget: &mut Budget) -> Step<()> {
    while let Some(counts) = query.open_counts() {
        if counts.1 - counts.0 < FEW_COUNTS {
            let best = (counts.0..=counts.1)
                .try_fold(i64::MIN, |best, count| Step::Ok(best.max(count_bound(query, count, budget)?)))?;
            query.proven.tighten_upper_bound(best.into());
        }
        let mut ends = [
            (count_bound(query, counts.0, budget)?, End::Lower),
            (count_bound(query, counts.1, budget)?, End::Upper),
        ];
        ends.sort_unstable();
        let Some((bound, end)) = ends.into_iter().find(|end| is_unsettled(query, end.1)) else { break };
        let count = end.of(counts);
        if query.wanted_cutoff().admits(bound) {
            // A better solution raises the cutoff, so among the optima a count is searched to the end.
            let goal = if query.request.wanted == Wanted::Optimal { Goal::Best } else { Goal::Any };
            let findings = search_window(query, (count, count), goal, Effort::Refutation, budget)?;
            query.memo.count_bounds.tighten(count, findings.upper_bound)?;
            findings.end?;
        } else {
            query.proven.move_end(end, count as i128 - end.outwards());
        }
    }
    Ok(())
}

fn count_bound(query: &mut Query, count: usize, budget: &mut Budget) -> Step<i64> {
    if query.memo.count_bounds.get(count).is_none() {
        let bound = query.relax((count, count), budget)?;
        let bound = bound.finished().map(|()| saturated(bound.upper_bound()))?;
        query.memo.count_bounds.tighten(count, bound)?;
    }
    Ok(query.memo.count_bounds.get(count).unwrap_or(i64::MAX).min(query.proven.upper_bound()))
}

/// Searches first all counts beyond the incumbent's, and then ever smaller windows at the end, each within
/// `allowance`. Presolve and cuts make the outer ones cheap.
pub(super) fn halve(query: &mut Query, end: End, allowance: u64, budget: &mut Budget) -> Step<()> {
    let (Some(counts), outwards, cutoff) = (query.open_counts(), end.outwards(), query.wanted_cutoff())
    else {
        return Ok(());
    };
    let known =
        query.shared.incumbent().best().filter(|best| cutoff.admits(best.whole_value)).map(|best| best.units);
    // The count nearest to the middle that is still to be tried.
    let mut inner = known.map_or(end.opposite().of(counts) as i128, |count| count as i128 + outwards);
    let mut halving = false;
    while let Some(counts) = query.open_counts().filter(|_| is_unsettled(query, end)) {
        let outer = end.of(counts) as i128;
        if (outer - inner) * outwards < 0 {
            break;
        }
        let edge = if halving { inner + (outer - inner + outwards) / 2 } else { inner };
        // One limit on the count is enough, and a second would be another row over all items.
        let far = query.restriction.counts().map_or(outer as usize, |allowed| end.of(allowed));
        let window = (far.min(edge as usize), far.max(edge as usize));
        let search = |budget: &mut Budget| {
            let findings = search_window(query, window, Goal::Any, Effort::Proof, budget)?;
            if findings.count.is_some() { Ok(findings.count) } else { findings.end.map(|()| None) }
        };
        match budget.within(allowance, search)? {
            Some(Some(count)) => inner = count as i128 + outwards,
            Some(None) => query.proven.move_end(end, edge - outwards),
            None => inner = edge + outwards,
        }
        halving = true;
    }
    Ok(())
}

fn search_window(
    query: &mut Query,
    counts: Window,
    goal: Goal,
    effort: Effort,
    budget: &mut Budget,
) -> Step<Findings> {
    budget.log(format_args!("range: searching the counts from {} to {}", counts.0, counts.1));
    let sought =
        Sought { cutoff: query.wanted_cutoff(), goal, tolerance: Tolerance::NONE, counts: Some(counts) };
    budget.quietly(|budget| searches::search(query, sought, effort, budget))
}
