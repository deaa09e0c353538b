//! What the host tells a handle.

use super::boundary::{Call, choice};
use super::constants::*;
use super::handle::{Handle, State, mkb_handle};
use super::pointers::{InArray, Length};
use crate::base::memory;
use crate::{CountRange, Cutoff, Status, Wanted};

/// Offers a solution, which takes item j x[j] times. MKB_ERR_DATA if it breaks a row. The handle remembers
/// the best that it has seen, and uses it whenever it lies within the restriction. The entries of continuous
/// items are ignored: those get the best values that the others allow.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_set_incumbent(handle: *mut mkb_handle, x: *const i32, n: i32) -> mkb_status {
    // SAFETY: the rule on pointers.
    let (handle, x) = unsafe { (Handle::new(handle), InArray::new("x", x, n)) };
    handle.change(|state| {
        let x = x.entries(Length::Items(state.solver.problem().items()))?;
        state.solver.set_incumbent(&memory::collected(x)?)?;
        Ok(Status::Ok)
    })
}

/// Wants only solutions worth at least value or, if strict is not 0, more than value. INT64_MIN is no cutoff.
/// A lower cutoff than before discards what was proven.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_set_cutoff(handle: *mut mkb_handle, value: i64, strict: i32) -> mkb_status {
    // SAFETY: the rule on pointers.
    unsafe { Handle::new(handle) }.change(|state| {
        state.solver.set_cutoff(match (value, strict) {
            (i64::MIN, _) => Cutoff::None,
            (_, 0) => Cutoff::AtLeast(value.into()),
            _ => Cutoff::Above(value.into()),
        });
        Ok(Status::Ok)
    })
}

/// As mkb_set_cutoff. -INFINITY is no cutoff. The host may pass its own sum of profits: a value that
/// misses a possible total only by the rounding of such a sum is taken as that total.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_set_cutoff_f64(handle: *mut mkb_handle, value: f64, strict: i32) -> mkb_status {
    // SAFETY: the rule on pointers.
    unsafe { Handle::new(handle) }.change(|state| {
        state.solver.set_cutoff_f64(value, strict != 0)?;
        Ok(Status::Ok)
    })
}

/// Chooses MKB_WANT_OPTIMAL or MKB_WANT_ABOVE_CUTOFF. A change discards what was proven.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_set_wanted(handle: *mut mkb_handle, wanted: i32) -> mkb_status {
    let options = [("MKB_WANT_OPTIMAL", Wanted::Optimal), ("MKB_WANT_ABOVE_CUTOFF", Wanted::AboveCutoff)];
    // SAFETY: the rule on pointers.
    unsafe { Handle::new(handle) }.change(|state| {
        state.solver.set_wanted(choice("wanted", wanted, options)?);
        Ok(Status::Ok)
    })
}

/// Replaces the restriction, and discards what was proven under the last one. Each fixings[j] is the
/// value of x[j], or MKB_UNFIXED, or MKB_MINUS_ONE; NULL and 0 fix nothing. Solutions must have from lower to upper
/// items, fixed ones included. The pair 0 and INT32_MAX allows any count, even a negative one.
///
/// Fixings that break a row, and lower > upper, are no errors: later calls return MKB_NO_SOLUTION.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_restrict(
    handle: *mut mkb_handle,
    fixings: *const i32,
    n: i32,
    lower: i32,
    upper: i32,
) -> mkb_status {
    // SAFETY: the rule on pointers.
    let (handle, fixings) = unsafe { (Handle::new(handle), InArray::new("fixings", fixings, n)) };
    handle.change(|state| state.restrict(fixings, lower, upper))
}

impl State {
    #[inline]
    pub fn restrict(&mut self, fixings: InArray<i32>, lower: i32, upper: i32) -> Call {
        let items = if fixings.is_empty() { 0 } else { self.solver.problem().items() };
        let fixing = |entry: i32| {
            (entry != MKB_UNFIXED).then_some(if entry == MKB_MINUS_ONE { -1 } else { entry.into() })
        };
        let window = CountRange {
            lower: if lower <= -i32::MAX || (lower, upper) == (0, i32::MAX) {
                i64::MIN
            } else {
                lower.into()
            },
            upper: if upper == i32::MAX { i64::MAX } else { upper.into() },
        };
        self.solver.restrict_to(fixings.entries(Length::Items(items))?.map(fixing), window)?;
        Ok(Status::Ok)
    }
}
