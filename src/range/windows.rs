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
/// A turn of halving at one end has room for so many windows that do not finish.
const WINDOWS_PER_TURN: u64 = 4;

/// Searches the outermost count of the end with the smaller gap, until both ends hold a wanted solution.
pub(super) fn peel(query: &mut Query, budget: &mut Budget) -> Step<()> {
    while let Some(counts) = query.open_counts() {
        budget.pause_if_due()?;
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
        let Some((bound, end)) = ends.into_iter().find(|end| query.is_unsettled(end.1)) else { break };
        let count = end.of(counts);
        if query.wanted_cutoff().admits(bound) {
            // A better solution raises the cutoff, so among the optima a count is searched to the end.
            let goal = if query.request.wanted == Wanted::Optimal { Goal::Best } else { Goal::Any };
            let findings = search_window(query, (count, count), goal, Effort::Refutation, budget)?;
            query.root.count_bounds.tighten(count, findings.upper_bound)?;
            findings.end?;
        } else {
            query.proven.move_end(end, count as i128 - end.outwards());
        }
    }
    Ok(())
}

fn count_bound(query: &mut Query, count: usize, budget: &mut Budget) -> Step<i64> {
    if query.root.count_bounds.get(count).is_none() {
        let bound = query.relax((count, count), budget)?;
        let bound = bound.finished().map(|()| saturated(bound.upper_bound()))?;
        query.root.count_bounds.tighten(count, bound)?;
    }
    Ok(query.root.count_bounds.get(count).unwrap_or(i64::MAX).min(query.proven.upper_bound()))
}

/// Gives each end half of what is left of the turn.
pub(super) fn halve_both_ends(query: &mut Query, budget: &mut Budget) -> Step<()> {
    narrow_by_profits(query, budget)?;
    let ends = End::BOTH.map(|end| query.is_unsettled(end).then_some(end));
    let work = budget.allowance_left() / ends.iter().flatten().count().max(1) as u64;
    for end in ends.into_iter().flatten() {
        budget.within(work, |budget| halve(query, end, work / WINDOWS_PER_TURN, budget))?;
    }
    Ok(())
}

/// Removes the counts that would be worth more than the bound. With equal profits one count is left.
pub(super) fn narrow_by_profits(query: &mut Query, budget: &mut Budget) -> Step<()> {
    let (model, restriction, mut least) = (query.model, query.restriction, i64::MAX);
    for &item in restriction.free() {
        budget.spend(5)?;
        let (profit, units) = (model.profits()[item as usize], model.units()[item as usize]);
        // An item that is not counted changes nothing here, unless it loses what the others gain.
        least = least.min(profit.checked_div_euclid(units).unwrap_or(if profit < 0 { 0 } else { i64::MAX }));
    }
    if least > 0 {
        let most = (i128::from(query.proven.upper_bound()) - i128::from(restriction.taken_value()))
            / i128::from(least);
        query.proven.move_end(End::Upper, restriction.taken() as i128 + most);
    }
    Ok(())
}

/// Searches first all counts beyond the incumbent's, and then ever smaller windows at the end, each within
/// `allowance`. Presolve and cuts make the outer ones cheap.
fn halve(query: &mut Query, end: End, allowance: u64, budget: &mut Budget) -> Step<()> {
    let (Some(counts), outwards, cutoff) = (query.open_counts(), end.outwards(), query.wanted_cutoff())
    else {
        return Ok(());
    };
    let known =
        query.shared.incumbent().best().filter(|best| cutoff.admits(best.whole_value)).map(|best| best.units);
    // The count nearest to the middle that is still to be tried.
    let mut inner = known.map_or(end.opposite().of(counts) as i128, |count| count as i128 + outwards);
    let mut halving = false;
    while let Some(counts) = query.open_counts().filter(|_| query.is_unsettled(end)) {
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
