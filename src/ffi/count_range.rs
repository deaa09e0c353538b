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
/// amount of work, and does not return MKB_STOPPED for that: 5*10^7 of the units of mkb_set_work_limit, and
/// more on a model of over 10^5 weights.
///
/// This call and the phases give 1..0 with MKB_NO_SOLUTION, and 0..INT32_MAX with an error. So a host
/// may ignore the status, and prune whenever *lower > *upper. INT32_MIN and INT32_MAX stand for no limit, and
/// an error gives both if the count may be negative.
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
    out.deliver(
        || handle.may_count_below_zero(),
        |range| {
            handle.view(|_, view| {
                let value = match view {
                    View::Idle(solver) => solver.range(),
                    View::Polling(progress) => progress.range(),
                };
                let status = if value.is_empty() { Status::NoSolution } else { Status::Ok };
                Ok(range(Outcome { status, value }))
            })
        },
    )
}

/// Sets fixings[j] to the value of x[j] where all wanted solutions are proven to agree on it, and to
/// MKB_UNFIXED elsewhere, and for every continuous item. A value of -1 is MKB_MINUS_ONE. The restriction's own fixings are included. *fixed is how many items are fixed.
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
    handle.change(|state| state.fix(&fixings, &fixed, Solver::implied_fixings))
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
    handle.change(|state| state.fix(&fixings, &fixed, Solver::exact_fixings))
}

impl State {
    /// Runs a call that writes a quantity or `None` for each item, and copies out those that fit 32 bits.
    fn fix(
        &mut self,
        out: &OutArray<i32>,
        fixed: &Out<i32>,
        call: impl FnOnce(&mut Solver, &mut [Option<i64>]) -> crate::Result<Outcome<usize>>,
    ) -> Call {
        let items = self.solver.problem().items();
        out.check(Length::Items(items))?;
        memory::refill(&mut self.fixings, None, items)?;
        let status = call(&mut self.solver, &mut self.fixings)?.status;
        let entry = |fixing: &Option<i64>| match fixing.and_then(|quantity| i32::try_from(quantity).ok()) {
            Some(-1) => MKB_MINUS_ONE,
            quantity => quantity.filter(|&quantity| quantity > MKB_MINUS_ONE).unwrap_or(MKB_UNFIXED),
        };
        out.fill(self.fixings.iter().map(entry));
        fixed.set(self.fixings.iter().filter(|fixing| entry(fixing) != MKB_UNFIXED).count() as i32);
        Ok(status)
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
    out.deliver(
        || handle.may_count_below_zero(),
        |range| handle.change(|state| Ok(range(phase(&mut state.solver)?))),
    )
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
        may_be_negative: impl FnOnce() -> bool,
        call: impl FnOnce(&mut dyn FnMut(Outcome<CountRange>) -> Status) -> mkb_status,
    ) -> mkb_status {
        let mut range = None;
        let status = call(&mut |outcome| {
            range = Some(outcome.value);
            outcome.status
        });
        let widest = || CountRange { lower: if may_be_negative() { i64::MIN } else { 0 }, upper: i64::MAX };
        let CountRange { lower, upper } = range.unwrap_or_else(widest);
        // An end beyond 32 bits moves outwards, and the two extremes stand for no limit.
        self.0.set(lower.clamp(i32::MIN.into(), i64::from(i32::MAX) - 1) as i32);
        self.1.set(upper.clamp(i64::from(i32::MIN) + 1, i32::MAX.into()) as i32);
        status
    }
}
