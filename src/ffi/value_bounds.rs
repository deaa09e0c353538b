//! Upper bounds on the value.

use super::boundary::count_for;
use super::constants::*;
use super::handle::{Handle, mkb_handle};
use super::pointers::{Length, Out, OutArray};

/// The LP relaxation within the restriction: its value, a dual for each row, and its solution.
///
/// *value is a proven upper bound, rounded up, here and in the calls below. It ignores the cutoff, and is
/// -INFINITY if the relaxation is infeasible. duals and x are approximate. A dual is negative where the
/// lower limit of its row binds.
///
/// MKB_NO_SOLUTION speaks of the whole restriction: where mkb_count_bound or mkb_psi rule out only the counts
/// that they were asked about, they give -INFINITY with MKB_OK.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_lp_relaxation(
    handle: *mut mkb_handle,
    value: *mut f64,
    duals: *mut f64,
    m: i32,
    x: *mut f64,
    n: i32,
) -> mkb_status {
    // SAFETY: the rule on pointers.
    let (handle, value, duals, x) = unsafe {
        (Handle::new(handle), Out::new(value), OutArray::new("duals", duals, m), OutArray::new("x", x, n))
    };
    handle.change(|state| {
        duals.check(Length::Rows(state.solver.problem().constraints()))?;
        x.check(Length::Items(state.solver.problem().items()))?;
        let outcome = state.solver.lp_relaxation()?;
        value.set(outcome.value.bound);
        duals.fill(outcome.value.duals);
        x.fill(outcome.value.x);
        Ok(outcome.status)
    })
}

/// An upper bound on the solutions of exactly count items: the LP with that count.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_count_bound(handle: *mut mkb_handle, count: i32, value: *mut f64) -> mkb_status {
    // SAFETY: the rule on pointers.
    let (handle, value) = unsafe { (Handle::new(handle), Out::new(value)) };
    handle.change(|state| {
        let outcome = state.solver.count_bound(count_for(state.solver.problem(), "count", count)?)?;
        value.set(outcome.value);
        Ok(outcome.status)
    })
}
