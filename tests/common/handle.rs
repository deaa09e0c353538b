//! A handle of the C API, with safe calls that return their status and outputs.
#![allow(unsafe_code, dead_code)] // Each binary uses a part.

use std::ffi::CStr;
use std::ptr::{dangling_mut, null};

pub use mkb::unstable::ffi::*;

pub type Phase = unsafe extern "C" fn(*mut mkb_handle, *mut i32, *mut i32) -> mkb_status;
pub type Range = (i32, i32);
type New<T> = unsafe extern "C" fn(
    i32,
    i32,
    *const T,
    *const T,
    i64,
    i64,
    *const T,
    *mut *mut mkb_handle,
) -> mkb_status;

/// Calls a C function on a handle.
macro_rules! on {
    ($handle:expr, $function:expr $(, $argument:expr)*) => {{
        // SAFETY: the handle is alive, and each array is passed with its own length or a refused one.
        unsafe { $function($handle.pointer $(, $argument)*) }
    }};
}

#[derive(Debug)]
pub struct Handle {
    pub pointer: *mut mkb_handle,
    pub items: usize,
    pub rows: usize,
}

/// All that the getters tell.
#[derive(Debug, Clone, PartialEq)]
pub struct Standing {
    pub range: (mkb_status, Range),
    pub upper_bound: (mkb_status, f64),
    pub whole_upper_bound: Option<i64>,
    pub solution: Option<(f64, Vec<i32>)>,
    pub whole_value: Option<i64>,
    pub optimal: bool,
    pub range_exact: bool,
}

impl Handle {
    /// The handle that `call` puts into its argument.
    pub fn make(call: impl FnOnce(*mut *mut mkb_handle) -> mkb_status) -> Result<Self, mkb_status> {
        let (mut pointer, mut n, mut m) = (dangling_mut(), 0, 0);
        let status = call(&mut pointer);
        assert_eq!(pointer.is_null(), status != MKB_OK);
        if status != MKB_OK {
            return Err(status);
        }
        // SAFETY: the handle has just been made.
        assert_eq!(unsafe { mkb_size(pointer, &mut n, &mut m) }, MKB_OK);
        Ok(Self { pointer, items: n as usize, rows: m as usize })
    }

    /// `weights` has one row after another.
    pub fn new<T>(new: New<T>, profits: &[T], weights: &[T], capacities: &[T]) -> Result<Self, mkb_status> {
        let (items, rows) = (profits.len(), capacities.len());
        assert_eq!(weights.len(), items * rows);
        let [profits, weights, capacities] = [profits, weights, capacities]
            .map(|array| if array.is_empty() { null() } else { array.as_ptr() });
        let (n, m, stride) = (items as i32, rows as i32, items.max(1) as i64);
        // SAFETY: the lengths are those of the arrays.
        Self::make(|out| unsafe { new(n, m, profits, weights, stride, 1, capacities, out) })
    }

    pub fn try_clone(&self) -> Result<Self, mkb_status> {
        Self::make(|out| on!(self, mkb_clone, out))
    }

    pub fn restrict(&self, fixings: &[i32], (lower, upper): Range) -> mkb_status {
        on!(self, mkb_restrict, fixings.as_ptr(), fixings.len() as i32, lower, upper)
    }

    pub fn set_incumbent(&self, x: &[i32]) -> mkb_status {
        on!(self, mkb_set_incumbent, x.as_ptr(), x.len() as i32)
    }

    pub fn narrow(&self, phase: Phase) -> (mkb_status, Range) {
        let (mut lower, mut upper) = (-7, -7);
        (on!(self, phase, &mut lower, &mut upper), (lower, upper))
    }

    pub fn implied_fixings(&self) -> (mkb_status, Vec<i32>, i32) {
        let (mut fixings, mut fixed) = (vec![-7; self.items], -7);
        (on!(self, mkb_implied_fixings, fixings.as_mut_ptr(), self.items as i32, &mut fixed), fixings, fixed)
    }

    pub fn statistic(&self, name: &CStr) -> i64 {
        let mut value = -7;
        assert_eq!(on!(self, mkb_statistic, name.as_ptr(), &mut value), MKB_OK);
        value
    }

    /// The value and the entries of a solution that must be there, and be whole.
    pub fn solution(&self) -> (i64, Vec<i32>) {
        let (mut value, mut x) = (0, vec![-7; self.items]);
        assert_eq!(on!(self, mkb_solution, &mut value, x.as_mut_ptr(), self.items as i32), MKB_OK);
        (value, x)
    }

    pub fn standing(&self) -> Standing {
        let (mut lower, mut upper, mut bound, mut whole_bound) = (-7, -7, f64::NAN, 0);
        let (mut value, mut whole_value, mut x) = (f64::NAN, 0, vec![-7; self.items]);
        let n = self.items as i32;
        Standing {
            range: (on!(self, mkb_range, &mut lower, &mut upper), (lower, upper)),
            upper_bound: (on!(self, mkb_upper_bound_f64, &mut bound), bound),
            whole_upper_bound: (on!(self, mkb_upper_bound, &mut whole_bound) >= 0).then_some(whole_bound),
            whole_value: (on!(self, mkb_solution, &mut whole_value, x.as_mut_ptr(), n) == MKB_OK)
                .then_some(whole_value),
            solution: (on!(self, mkb_solution_f64, &mut value, x.as_mut_ptr(), n) == MKB_OK)
                .then_some((value, x)),
            optimal: self.statistic(c"optimal") == 1,
            range_exact: self.statistic(c"range_exact") == 1,
        }
    }
}

impl Drop for Handle {
    fn drop(&mut self) {
        on!(self, mkb_free);
    }
}

pub fn last_error() -> String {
    // SAFETY: the message is a string, and is copied before the next call.
    unsafe { CStr::from_ptr(mkb_last_error()) }.to_str().unwrap().to_owned()
}
