//! The hook without a handle.

use super::arrays::Arrays;
use super::boundary::guard;
use super::constants::*;
use super::count_range::RangeOut;
use super::handle::State;
use super::pointers::InArray;
use crate::model::Given;
use crate::{Cutoff, Phase, Wanted};

/// The range in one call that keeps no state: it holds for every optimum within the fixings that is
/// worth at least the cutoff. The data is as for mkb_new. fixings is NULL, or n entries as for mkb_restrict.
///
/// With a cutoff, this is mkb_lp_phase under MKB_WANT_ABOVE_CUTOFF: quick, and valid for every solution
/// that reaches the cutoff, so also for a host with constraints of its own.
/// With INT64_MIN for none, it is mkb_bounds under MKB_WANT_OPTIMAL, and needs the host's whole model.
///
/// Each call reads the data and starts afresh. A host that calls at every node is faster with a handle.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_range_once(
    n: i32,
    m: i32,
    profits: *const i64,
    weights: *const i64,
    row_stride: i64,
    item_stride: i64,
    capacities: *const i64,
    fixings: *const i32,
    cutoff: i64,
    lower: *mut i32,
    upper: *mut i32,
) -> mkb_status {
    // SAFETY: the rule on pointers.
    unsafe {
        let arrays = Arrays::new(n, m, profits, weights, [row_stride, item_stride], capacities);
        one_call(arrays, optional(fixings, n), Bar::Whole(cutoff), RangeOut::new(lower, upper))
    }
}

/// As mkb_range_once, from arrays of 32-bit integers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_range_once_i32(
    n: i32,
    m: i32,
    profits: *const i32,
    weights: *const i32,
    row_stride: i64,
    item_stride: i64,
    capacities: *const i32,
    fixings: *const i32,
    cutoff: i64,
    lower: *mut i32,
    upper: *mut i32,
) -> mkb_status {
    // SAFETY: the rule on pointers.
    unsafe {
        let arrays = Arrays::new(n, m, profits, weights, [row_stride, item_stride], capacities);
        one_call(arrays, optional(fixings, n), Bar::Whole(cutoff), RangeOut::new(lower, upper))
    }
}

/// As mkb_range_once, from doubles. A cutoff of -INFINITY is none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_range_once_f64(
    n: i32,
    m: i32,
    profits: *const f64,
    weights: *const f64,
    row_stride: i64,
    item_stride: i64,
    capacities: *const f64,
    fixings: *const i32,
    cutoff: f64,
    lower: *mut i32,
    upper: *mut i32,
) -> mkb_status {
    // SAFETY: the rule on pointers.
    unsafe {
        let arrays = Arrays::new(n, m, profits, weights, [row_stride, item_stride], capacities);
        one_call(arrays, optional(fixings, n), Bar::Double(cutoff), RangeOut::new(lower, upper))
    }
}

enum Bar {
    Whole(i64),
    Double(f64),
}

/// As [`InArray::new`], but NULL stands for no fixings.
unsafe fn optional(fixings: *const i32, n: i32) -> InArray<i32> {
    // SAFETY: the same contract.
    unsafe { InArray::new("fixings", fixings, if fixings.is_null() { 0 } else { n }) }
}

fn one_call(arrays: Arrays<impl Given>, fixings: InArray<i32>, cutoff: Bar, out: RangeOut) -> mkb_status {
    out.deliver(
        || false,
        |range| {
            guard(|| {
                let mut state = State::new(arrays.solver()?);
                state.restrict(fixings, 0, i32::MAX)?;
                let mut solver = state.solver;
                match cutoff {
                    Bar::Whole(i64::MIN) | Bar::Double(f64::NEG_INFINITY) => {
                        return Ok(range(solver.bounds()?));
                    }
                    Bar::Whole(value) => solver.set_cutoff(Cutoff::AtLeast(value.into())),
                    Bar::Double(value) => solver.set_cutoff_f64(value, false)?,
                }
                solver.set_wanted(Wanted::AboveCutoff);
                Ok(range(solver.narrow(Phase::Lp)?))
            })
        },
    )
}
