//! The search phase: narrows the range until a wanted solution is known at each end.
//!
//! There are three ways to work on an end. Peeling searches its outermost count, which is cheap where the LP
//! tells counts apart. Halving searches windows of counts. Among the optima, one search with the count as a
//! tie-break finds the end outright, and still splits over components.

use super::extremes::{self, Among};
use super::lp_phase::lp_phase;
use super::optimum::improve;
use super::proven::End;
use super::query::Query;
use super::request::Wanted;
use super::windows::{halve, is_unsettled, peel};
use crate::base::budget::{Budget, MILLISECOND, Step};
use crate::search::Effort;

/// A search starts over when it is cut short, so each is tried within an allowance that grows round by round.
const FIRST_ALLOWANCE: u64 = 8 * MILLISECOND;
const GROWTH: u64 = 6;
/// A wider range is not peeled if a tie-break can settle its ends.
const MOST_PEELED_COUNTS: usize = 8;

pub(super) fn exact_range(query: &mut Query, budget: &mut Budget) -> Step<()> {
    let mut allowance = FIRST_ALLOWANCE.max(100 * query.model.entries() as u64);
    while is_unproven(query) || End::BOTH.into_iter().any(|end| is_unsettled(query, end)) {
        let by_counts = query.memo.by_counts == Some(true);
        if by_counts {
            lp_phase(query, budget)?;
        }
        if by_counts && (query.proven.range().width() <= MOST_PEELED_COUNTS || Among::wanted(query).is_none())
        {
            peel(query, budget)?;
            if is_unproven(query) {
                improve(query, Effort::Proof, budget)?;
            }
        } else {
            allowance = take_turns(query, allowance, budget)?;
        }
    }
    Ok(())
}

/// Whether the cutoff of the wanted solutions may still rise.
fn is_unproven(query: &Query) -> bool {
    query.request.wanted == Wanted::Optimal && query.can_improve()
}

/// Gives each kind of search its allowance. Returns the allowance of the next round.
fn take_turns(query: &mut Query, mut allowance: u64, budget: &mut Budget) -> Step<u64> {
    let unproven = is_unproven(query);
    if !unproven {
        // An end costs about as much as the optimum did.
        allowance = allowance.max(budget.counters.work.saturating_mul(2).min(allowance.saturating_mul(64)));
    }
    narrow_by_profits(query, budget)?;
    for end in End::BOTH {
        if let Some(among) = Among::wanted(query).filter(|_| is_unsettled(query, end)) {
            budget.within(allowance, |budget| extremes::search(query, among, end, budget))?;
        }
        halve(query, end, allowance / if unproven { 8 } else { 4 }, budget)?;
    }
    // The optimum makes the ends far cheaper, so it gets the most.
    let optimise = |budget: &mut Budget| improve(query, Effort::Proof, budget);
    let has_proven = unproven && budget.within(allowance.saturating_mul(32), optimise)?.is_some();
    Ok(if has_proven { allowance } else { allowance.saturating_mul(GROWTH) })
}

/// Removes the counts that would be worth more than the bound. With equal profits one count is left.
fn narrow_by_profits(query: &mut Query, budget: &mut Budget) -> Step<()> {
    let (model, restriction, mut least) = (query.model, query.restriction, i64::MAX);
    let mut room = i128::from(query.proven.upper_bound()) - i128::from(restriction.taken_value());
    for &item in restriction.free() {
        budget.spend(5)?;
        match (model.profits()[item as usize], model.units()[item as usize]) {
            (profit, 0) => room -= i128::from(profit.min(0)),
            (profit, units) => least = least.min(profit.div_euclid(units)),
        }
    }
    if least > 0 {
        let most = room / i128::from(least);
        query.proven.move_end(End::Upper, restriction.taken() as i128 + most);
    }
    Ok(())
}
