//! The range of the item count, and the fixings that go with it.

use super::boundary::Call;
use super::constants::*;
use super::handle::{Handle, State, View, mkb_handle};
use super::pointers::{Length, Out, OutArray};
use crate::base::memory;
use crate::{CountRange, Outcome, Phase, Solver, Status};

/// The main call: every wanted solution has from *lower to *upper items, fixed ones included.
///
/// It runs the heuristic and then all five phases below. With no time or work limit it spends a default
/// amount of work, about 50 ms on a few hundred items, and does not return MKB_STOPPED for that.
///
/// This call and the phases give 1..0 with MKB_NO_SOLUTION, and 0..INT32_MAX with an error. So a host
/// may ignore the status, and prune whenever *lower > *upper.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_bounds(handle: *mut mkb_handle, lower: *mut i32, upper: *mut i32) -> mkb_status {
    // SAFETY: the rule on pointers.
    unsafe { narrow(handle, lower, upper, Solver::bounds) }
}

/// Glover's bounds, from each row on its own, in linear time.
///
/// Like every phase, it narrows the handle's range and returns it. Phases may run in any order. With neither
/// a cutoff nor a solution, all but mkb_lp_phase run the heuristic first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_glover(handle: *mut mkb_handle, lower: *mut i32, upper: *mut i32) -> mkb_status {
    // SAFETY: the rule on pointers.
    unsafe { narrow(handle, lower, upper, |solver| solver.narrow(Phase::Glover)) }
}

/// Narrows the range by continuous knapsacks over the rows folded into one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_continuous_phase(
    handle: *mut mkb_handle,
    lower: *mut i32,
    upper: *mut i32,
) -> mkb_status {
    // SAFETY: the rule on pointers.
    unsafe { narrow(handle, lower, upper, |solver| solver.narrow(Phase::Continuous)) }
}

/// Narrows the range by 0-1 knapsacks over the rows folded into one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_integer_phase(
    handle: *mut mkb_handle,
    lower: *mut i32,
    upper: *mut i32,
) -> mkb_status {
    // SAFETY: the rule on pointers.
    unsafe { narrow(handle, lower, upper, |solver| solver.narrow(Phase::Integer)) }
}

/// Narrows the range to the least and the greatest count of the LP with all rows.
///
/// This is the phase for the nodes of a host's tree. It starts from the bases of the last call. After the
/// first node, mkb_restrict, mkb_set_cutoff, mkb_lp_phase and mkb_implied_fixings allocate nothing, unless
/// the model is large and sparse.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_lp_phase(
    handle: *mut mkb_handle,
    lower: *mut i32,
    upper: *mut i32,
) -> mkb_status {
    // SAFETY: the rule on pointers.
    unsafe { narrow(handle, lower, upper, |solver| solver.narrow(Phase::Lp)) }
}

/// Narrows the range by exact search, until both ends are attained or a limit stops it. This can take
/// as long as solving the problem. A repeated call keeps the counts that are settled.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_search_phase(
    handle: *mut mkb_handle,
    lower: *mut i32,
    upper: *mut i32,
) -> mkb_status {
    // SAFETY: the rule on pointers.
    unsafe { narrow(handle, lower, upper, |solver| solver.narrow(Phase::Search)) }
}

/// The range proven so far, without further work. MKB_NO_SOLUTION if it is empty.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_range(
    handle: *const mkb_handle,
    lower: *mut i32,
    upper: *mut i32,
) -> mkb_status {
    // SAFETY: the rule on pointers.
    let (handle, out) = unsafe { (Handle::new(handle), RangeOut::new(lower, upper)) };
    out.deliver(|range| {
        handle.view(|_, view| {
            let value = match view {
                View::Idle(solver) => solver.range(),
                View::Polling(progress) => progress.range(),
            };
            let status = if value.is_empty() { Status::NoSolution } else { Status::Ok };
            Ok(range(Outcome { status, value }))
        })
    })
}

/// Sets fixings[j] to the value of x[j] where all wanted solutions are proven to agree on it, and to
/// MKB_UNFIXED elsewhere. The restriction's own fixings are included. *fixed is how many items are fixed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_implied_fixings(
    handle: *mut mkb_handle,
    fixings: *mut i32,
    n: i32,
    fixed: *mut i32,
) -> mkb_status {
    // SAFETY: the rule on pointers.
    let (handle, fixings, fixed) =
        unsafe { (Handle::new(handle), OutArray::new("fixings", fixings, n), Out::new(fixed)) };
    handle.change(|state| {
        let outcome;
        if state.solver.problem().has_quantities() {
            outcome = state.fix_quantities(&fixings, Solver::implied_quantities)?;
        } else {
            let items = state.solver.problem().items();
            fixings.check(Length::Items(items))?;
            memory::refill(&mut state.fixings, None, items)?;
            outcome = state.solver.implied_fixings(&mut state.fixings)?;
            fixings.fill(state.fixings.iter().map(|fixing| fixing.map_or(MKB_UNFIXED, i32::from)));
        }
        fixed.set(outcome.value as i32);
        Ok(outcome.status)
    })
}

/// As mkb_implied_fixings, but it searches, and misses no item on which all wanted solutions agree. This can
/// take several times as long as mkb_solve. After MKB_STOPPED it gives those that are proven so far.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_exact_fixings(
    handle: *mut mkb_handle,
    fixings: *mut i32,
    n: i32,
    fixed: *mut i32,
) -> mkb_status {
    // SAFETY: the rule on pointers.
    let (handle, fixings, fixed) =
        unsafe { (Handle::new(handle), OutArray::new("fixings", fixings, n), Out::new(fixed)) };
    handle.change(|state| {
        let outcome = state.fix_quantities(&fixings, Solver::exact_fixings)?;
        fixed.set(outcome.value as i32);
        Ok(outcome.status)
    })
}

impl State {
    /// Runs a call that writes a quantity or `None` for each item, and copies those out.
    fn fix_quantities(
        &mut self,
        out: &OutArray<i32>,
        call: impl FnOnce(&mut Solver, &mut [Option<u32>]) -> crate::Result<Outcome<usize>>,
    ) -> Call<Outcome<usize>> {
        let items = self.solver.problem().items();
        out.check(Length::Items(items))?;
        memory::refill(&mut self.quantities, None, items)?;
        let outcome = call(&mut self.solver, &mut self.quantities)?;
        out.fill(self.quantities.iter().map(|fixing| fixing.map_or(MKB_UNFIXED, u32::cast_signed)));
        Ok(outcome)
    }
}

/// The body of a phase. The pointers must keep the header's rule.
unsafe fn narrow(
    handle: *mut mkb_handle,
    lower: *mut i32,
    upper: *mut i32,
    phase: impl FnOnce(&mut Solver) -> crate::Result<Outcome<CountRange>>,
) -> mkb_status {
    // SAFETY: the contract above.
    let (handle, out) = unsafe { (Handle::new(handle), RangeOut::new(lower, upper)) };
    out.deliver(|range| handle.change(|state| Ok(range(phase(&mut state.solver)?))))
}

/// The two outputs of a range.
pub(super) struct RangeOut(Out<i32>, Out<i32>);

impl RangeOut {
    /// The contract is that of [`Out::new`].
    pub unsafe fn new(lower: *mut i32, upper: *mut i32) -> Self {
        // SAFETY: the same contract.
        unsafe { Self(Out::new(lower), Out::new(upper)) }
    }

    /// Writes the range that `call` hands to its argument, or one that prunes nothing if it fails first.
    pub fn deliver(
        self,
        call: impl FnOnce(&mut dyn FnMut(Outcome<CountRange>) -> Status) -> mkb_status,
    ) -> mkb_status {
        let mut range = (0, i32::MAX);
        let status = call(&mut |outcome| {
            range = (outcome.value.lower as i32, outcome.value.upper as i32);
            outcome.status
        });
        self.0.set(range.0);
        self.1.set(range.1);
        status
    }
}
