//! A search for the optimum that narrows the range on its way, so that a long call is never behind `bounds`.

use super::lp_phase::lp_phase;
use super::optimum::optimise;
use super::paper::glover_phase;
use super::proven::End;
use super::query::Query;
use super::windows::{halve, peel};
use crate::base::budget::{Budget, MILLISECOND, Step};
use crate::model::Tolerance;

/// The range gets one part in this many. `bounds` gives it half, so that is more than `bounds` would in a tenth.
const RANGE_ONE_IN: u64 = 18;
/// The first pause of a call without limits comes after this many default budgets.
const FIRST_PAUSE: u64 = 6;
const PAUSE_GROWTH: u64 = 4;
/// A limited call pauses at the latest after this share of its work.
const LAST_PAUSE: f64 = 0.8;
/// A shorter call is over before `bounds` could do anything in a tenth of its time.
const SHORTEST_CALL: u64 = 5 * MILLISECOND;

pub(crate) fn solve(query: &mut Query, tolerance: Tolerance, budget: &mut Budget) -> Step<()> {
    let (mut pause, mut range_work, mut is_last) = (FIRST_PAUSE * query.default_work(), 0, false);
    // A limited call that goes on from an earlier one can give the range its share at once, and need not pause.
    if query.memo.is_suspended(None) && budget.work_in_reach() < u64::MAX {
        narrow(query, budget.work_in_reach() / RANGE_ONE_IN, budget)?;
        return optimise(query, tolerance, budget);
    }
    loop {
        let (done, reach) = (budget.counters.work, budget.work_in_reach());
        let last_pause = if is_last || done + reach.min(SHORTEST_CALL) < SHORTEST_CALL {
            u64::MAX
        } else {
            (LAST_PAUSE * reach as f64) as u64
        };
        let turn = pause.saturating_sub(done).min(last_pause);
        if budget.within(turn, |budget| optimise(query, tolerance, budget))?.is_some() {
            let is_long = budget.counters.work >= FIRST_PAUSE * query.default_work();
            let work =
                if is_long { (budget.counters.work / RANGE_ONE_IN).saturating_sub(range_work) } else { 0 };
            // The answer stands, whatever ends this.
            return narrow(query, work, budget)
                .or_else(|halt| if budget.is_stopped() { Ok(()) } else { Err(halt) });
        }
        let (done, reach) = (budget.counters.work, budget.work_in_reach());
        // A search that cannot go on where it was is not interrupted again.
        is_last = turn == last_pause || !query.memo.is_suspended(None);
        pause = if is_last { u64::MAX } else { done.saturating_mul(PAUSE_GROWTH) };
        let horizon = done.saturating_add(reach).min(done.saturating_mul(if reach < u64::MAX {
            PAUSE_GROWTH
        } else {
            1
        }));
        narrow(query, (horizon / RANGE_ONE_IN).saturating_sub(range_work), budget)?;
        range_work += budget.counters.work - done;
    }
}

fn narrow(query: &mut Query, work: u64, budget: &mut Budget) -> Step<()> {
    if work == 0 || query.open_counts().is_none() {
        return Ok(());
    }
    let narrow = |budget: &mut Budget| {
        budget.within(work / 4, |budget| glover_phase(query, budget))?;
        lp_phase(query, budget)?;
        match query.memo.by_counts {
            Some(true) => peel(query, budget),
            _ => End::BOTH.into_iter().try_for_each(|end| halve(query, end, work / 8, budget)),
        }
    };
    budget.optional(work, narrow).map(drop)
}
