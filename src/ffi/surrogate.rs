//! The surrogate duals, and the multipliers that fold the rows into one.

use super::boundary::{Call, choice, count_for, row_index};
use super::constants::*;
use super::handle::{Handle, mkb_handle};
use super::pointers::{InArray, Length, Out, OutArray};
use crate::base::memory;
use crate::{Kind, Method, Outcome, Side, Status, SurrogateDual};

/// The surrogate dual: the least bound from one knapsack whose row is a weighted sum of all rows.
/// w gets those weights. kind is MKB_CONTINUOUS or MKB_INTEGER; method is MKB_EXACT or MKB_SUBGRADIENT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_surrogate_dual(
    handle: *mut mkb_handle,
    kind: i32,
    method: i32,
    value: *mut f64,
    w: *mut f64,
    m: i32,
) -> mkb_status {
    let methods = [("MKB_EXACT", Method::Exact), ("MKB_SUBGRADIENT", Method::Subgradient)];
    // SAFETY: the rule on pointers.
    let (handle, value, w) = unsafe { (Handle::new(handle), Out::new(value), OutArray::new("w", w, m)) };
    handle.change(|state| {
        w.check(Length::Rows(state.solver.problem().constraints()))?;
        let dual = state.solver.surrogate_dual(kind_of(kind)?, choice("method", method, methods)?)?;
        Ok(deliver(dual, value, w))
    })
}

/// The surrogate dual of two rows alone, by bisection. w gets their two weights. With MKB_CONTINUOUS the
/// bisection ends at an interval of epsilon; 0 is the default. With MKB_INTEGER it is exact.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_surrogate_dual2(
    handle: *mut mkb_handle,
    row1: i32,
    row2: i32,
    kind: i32,
    epsilon: f64,
    value: *mut f64,
    w: *mut f64,
) -> mkb_status {
    // SAFETY: the rule on pointers.
    let (handle, value, w) = unsafe { (Handle::new(handle), Out::new(value), OutArray::new("w", w, 2)) };
    handle.change(|state| {
        let count = state.solver.problem().constraints();
        let rows = [row_index("row1", row1, count)?, row_index("row2", row2, count)?];
        let dual = state.solver.surrogate_dual2(rows, kind_of(kind)?, (epsilon != 0.0).then_some(epsilon))?;
        Ok(deliver(dual, value, w))
    })
}

/// Sets the weights by which mkb_psi and the continuous and integer phases fold the rows into one. None is
/// negative, except to pick the lower limit of a row that has two. NULL and 0 bring back the default, the
/// LP's duals, and so does a new row.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_set_multipliers(handle: *mut mkb_handle, w: *const f64, m: i32) -> mkb_status {
    // SAFETY: the rule on pointers.
    let (handle, w) = unsafe { (Handle::new(handle), InArray::new("w", w, m)) };
    handle.change(|state| {
        let rows = if w.is_empty() { 0 } else { state.solver.problem().constraints() };
        state.solver.set_multipliers(&memory::collected(w.entries(Length::Rows(rows))?)?)?;
        Ok(Status::Ok)
    })
}

/// Freville and Plateau's Psi: an upper bound on the solutions with at most or at least p items, as the
/// surrogate dual of the folded row and a row on the count. side is MKB_AT_MOST or MKB_AT_LEAST.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_psi(
    handle: *mut mkb_handle,
    side: i32,
    kind: i32,
    p: i32,
    value: *mut f64,
) -> mkb_status {
    let sides = [("MKB_AT_MOST", Side::AtMost), ("MKB_AT_LEAST", Side::AtLeast)];
    // SAFETY: the rule on pointers.
    let (handle, value) = unsafe { (Handle::new(handle), Out::new(value)) };
    handle.change(|state| {
        let outcome = state.solver.psi(
            choice("side", side, sides)?,
            kind_of(kind)?,
            count_for(state.solver.problem(), "p", p)?,
        )?;
        value.set(outcome.value);
        Ok(outcome.status)
    })
}

fn kind_of(kind: i32) -> Call<Kind> {
    choice("kind", kind, [("MKB_CONTINUOUS", Kind::Continuous), ("MKB_INTEGER", Kind::Integer)])
}

fn deliver(dual: Outcome<SurrogateDual>, value: Out<f64>, w: OutArray<f64>) -> Status {
    value.set(dual.value.bound);
    w.fill(dual.value.multipliers);
    dual.status
}
