//! Making, copying and freeing handles.

use std::ptr::null_mut;

use super::arrays::Arrays;
use super::boundary::{Call, guard};
use super::constants::*;
use super::handle::{Handle, View, busy, mkb_handle};
use super::pointers::Out;
use crate::base::memory;
use crate::model::Given;
use crate::{Solver, Status};

/// Makes a handle for a packing problem of n items, each 0 or 1, and m rows with capacities. Weights and
/// capacities are not negative: mkb_add_row takes any other row. The arrays are copied. *out is NULL after an
/// error.
///
/// The weight of item j in row i is weights[i*row_stride + j*item_stride]:
///
/// | the host's array   | row_stride | item_stride |
/// |--------------------|------------|-------------|
/// | C's a[MAXM][MAXN]  | MAXN       | 1           |
/// | C's a[MAXN][MAXM]  | 1          | MAXM        |
/// | Fortran's A(LDA,N) | 1          | LDA         |
///
/// Strides are positive, and must not give two weights the same place.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_new(
    n: i32,
    m: i32,
    profits: *const i64,
    weights: *const i64,
    row_stride: i64,
    item_stride: i64,
    capacities: *const i64,
    out: *mut *mut mkb_handle,
) -> mkb_status {
    // SAFETY: the rule on pointers.
    unsafe {
        Arrays::new(n, m, profits, weights, [row_stride, item_stride], capacities).create(Out::new(out))
    }
}

/// As mkb_new, from arrays of 32-bit integers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_new_i32(
    n: i32,
    m: i32,
    profits: *const i32,
    weights: *const i32,
    row_stride: i64,
    item_stride: i64,
    capacities: *const i32,
    out: *mut *mut mkb_handle,
) -> mkb_status {
    // SAFETY: the rule on pointers.
    unsafe {
        Arrays::new(n, m, profits, weights, [row_stride, item_stride], capacities).create(Out::new(out))
    }
}

/// As mkb_new, from arrays of doubles. See "Fractions" above.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_new_f64(
    n: i32,
    m: i32,
    profits: *const f64,
    weights: *const f64,
    row_stride: i64,
    item_stride: i64,
    capacities: *const f64,
    out: *mut *mut mkb_handle,
) -> mkb_status {
    // SAFETY: the rule on pointers.
    unsafe {
        Arrays::new(n, m, profits, weights, [row_stride, item_stride], capacities).create(Out::new(out))
    }
}

/// Makes an independent handle with the same restriction, cutoff, solutions, limits and proofs.
/// The callback, the log and a pending interrupt are left out.
/// Several threads may clone one idle handle at once.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_clone(handle: *const mkb_handle, out: *mut *mut mkb_handle) -> mkb_status {
    // SAFETY: the rule on pointers.
    let (handle, out) = unsafe { (Handle::new(handle), Out::new(out)) };
    out.set(null_mut());
    handle.view(|_, view| match view {
        View::Idle(solver) => hand_over(solver.try_clone()?, &out),
        View::Polling(_) => Err(busy()),
    })
}

/// Frees a handle. It does nothing for NULL, or from within the handle's own callback or log.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_free(handle: *mut mkb_handle) {
    // SAFETY: the rule on pointers.
    if unsafe { handle.as_ref() }.is_some_and(|handle| !handle.is_busy()) {
        // SAFETY: `hand_over` made it from a box, and no call is running on it.
        drop(unsafe { Box::from_raw(handle) });
    }
}

impl<T: Given> Arrays<T> {
    fn create(self, out: Out<*mut mkb_handle>) -> mkb_status {
        out.set(null_mut());
        guard(|| hand_over(self.solver()?, &out))
    }
}

pub(super) fn hand_over(solver: Solver, out: &Out<*mut mkb_handle>) -> Call {
    if out.is_wanted() {
        // `Box::new` would abort without memory. A box of one handle has the layout that `mkb_free` expects.
        let mut room = memory::with_capacity(1)?;
        room.push(mkb_handle::new(solver));
        out.set(Box::into_raw(room.into_boxed_slice()).cast());
    }
    Ok(Status::Ok)
}
