//! A search for the optimum that pauses to narrow the range, so that a long call leaves a good range too.

use super::lp_phase::lp_phase;
use super::optimum::optimise;
use super::paper::glover_phase;
use super::proven::End;
use super::query::Query;
use super::windows::{halve, peel};
use crate::base::budget::{Budget, MILLISECOND, Step};
use crate::model::Tolerance;

/// The range gets one part in this many of the work. That is more than it gets from a call to `bounds` that is a
/// tenth as long, and gives it half.
const RANGE_ONE_IN: u64 = 18;
/// The first pause comes after this many times the default work, and each later one at so many times the work so far.
const FIRST_PAUSE: u64 = 6;
const PAUSE_GROWTH: u64 = 4;
/// A limited call pauses at the latest after this share of the work or the time that it has left.
const LAST_PAUSE: f64 = 0.8;
/// A call that is limited to less work never pauses, since the range's share would achieve nothing.
const SHORTEST_CALL: u64 = 5 * MILLISECOND;

pub(crate) fn solve(query: &mut Query, tolerance: Tolerance, budget: &mut Budget) -> Step<()> {
    // A limited call that goes on from an earlier one can give the range its share at once, and need not pause.
    if query.memo.is_suspended(None) && budget.work_in_reach() < u64::MAX {
        narrow(query, budget.work_in_reach() / RANGE_ONE_IN, budget)?;
        return optimise(query, tolerance, budget);
    }
    let range_work = optimise_with_pauses(query, tolerance, budget)?;
    if budget.counters.work < FIRST_PAUSE * query.default_work() {
        return Ok(());
    }
    let owed = (budget.counters.work / RANGE_ONE_IN).saturating_sub(range_work);
    // The search has finished, so a limit that ends the range's last turn does not fail the call.
    narrow(query, owed, budget).or_else(|halt| if budget.is_stopped() { Ok(()) } else { Err(halt) })
}

/// Returns the work that the range has had in the pauses.
fn optimise_with_pauses(query: &mut Query, tolerance: Tolerance, budget: &mut Budget) -> Step<u64> {
    let (mut next_pause, mut range_work) = (FIRST_PAUSE * query.default_work(), 0);
    loop {
        let (done, left) = (budget.counters.work, budget.work_in_reach());
        let is_short = done.saturating_add(left) < SHORTEST_CALL;
        let until_last_pause = if is_short { u64::MAX } else { (LAST_PAUSE * left as f64) as u64 };
        let turn = next_pause.saturating_sub(done).min(until_last_pause);
        let mut search =
            |budget: &mut Budget| budget.within(turn, |budget| optimise(query, tolerance, budget));
        let in_time =
            if is_short { Some(search(budget)?) } else { budget.within_share_of_time(LAST_PAUSE, search)? };
        if in_time.flatten().is_some() {
            return Ok(range_work);
        }
        // A search that cannot go on where it was is not interrupted again.
        let is_last = in_time.is_none() || turn == until_last_pause || !query.memo.is_suspended(None);
        let (done, left) = (budget.counters.work, budget.work_in_reach());
        next_pause = done.saturating_mul(PAUSE_GROWTH);
        // A limited call may end before its next pause, so the range gets its share up to there in advance.
        let paid_until = if left == u64::MAX { done } else { next_pause.min(done.saturating_add(left)) };
        narrow(query, (paid_until / RANGE_ONE_IN).saturating_sub(range_work), budget)?;
        range_work += budget.counters.work - done;
        if is_last {
            return optimise(query, tolerance, budget).map(|()| range_work);
        }
    }
}

/// Spends at most `work` on the range.
fn narrow(query: &mut Query, work: u64, budget: &mut Budget) -> Step<()> {
    if work == 0 || query.open_counts().is_none() {
        return Ok(());
    }
    let phases = |budget: &mut Budget| {
        budget.within(work / 4, |budget| glover_phase(query, budget))?;
        lp_phase(query, budget)?;
        match query.memo.by_counts {
            Some(true) => peel(query, budget),
            _ => End::BOTH.into_iter().try_for_each(|end| halve(query, end, work / 8, budget)),
        }
    };
    budget.optional(work, phases).map(drop)
}
