//! Changing the problem of a handle.

use super::boundary::{Call, Failure, not_negative, row_index};
use super::constants::*;
use super::handle::{Handle, mkb_handle};
use super::pointers::{InArray, Length};
use crate::base::index::Index;
use crate::model::Given;
use crate::{Decimal, Problem, Solver, Status};

/// Adds the row lower <= weights[0]*x[items[0]] + weights[1]*x[items[1]] + ... <= upper, in time that follows
/// its entries. Weights have any sign. Items come in any order, each once; NULL stands for 0, 1, 2, ...
/// A lower limit of INT64_MIN, or an upper one of INT64_MAX, is none. Equal limits make an equation.
///
/// Like every change of the problem, it discards what was proven, keeps the solutions that still fit, and
/// leaves clones as they are. A row that nothing satisfies is no error: later calls return MKB_NO_SOLUTION.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_add_row(
    handle: *mut mkb_handle,
    entries: i32,
    items: *const i32,
    weights: *const i64,
    lower: i64,
    upper: i64,
) -> mkb_status {
    // SAFETY: the rule on pointers.
    let (handle, row) = unsafe { (Handle::new(handle), Row::new(entries, items, weights)) };
    handle.edit(|state| {
        row.add_to(&mut state.solver, whole_limits(lower, upper).map(|limit| limit.map(Decimal::from)))
    })
}

/// As mkb_add_row, in doubles. -INFINITY and INFINITY are no limits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_add_row_f64(
    handle: *mut mkb_handle,
    entries: i32,
    items: *const i32,
    weights: *const f64,
    lower: f64,
    upper: f64,
) -> mkb_status {
    // SAFETY: the rule on pointers.
    let (handle, row) = unsafe { (Handle::new(handle), Row::new(entries, items, weights)) };
    handle.edit(|state| {
        let limits =
            Problem::limits_from_f64(state.solver.problem().constraints(), Some(lower), Some(upper))?;
        row.add_to(&mut state.solver, limits)
    })
}

/// Replaces the profits in place. The restriction, the cutoff and the solutions stay, and so does the LP's basis
/// unless the model is large and sparse. This is the call for pricing and for Lagrangian relaxation.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_set_profits(handle: *mut mkb_handle, profits: *const i64, n: i32) -> mkb_status {
    // SAFETY: the rule on pointers.
    let (handle, profits) = unsafe { (Handle::new(handle), InArray::new("profits", profits, n)) };
    replace_profits(handle, profits)
}

/// As mkb_set_profits, in doubles.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_set_profits_f64(
    handle: *mut mkb_handle,
    profits: *const f64,
    n: i32,
) -> mkb_status {
    // SAFETY: the rule on pointers.
    let (handle, profits) = unsafe { (Handle::new(handle), InArray::new("profits", profits, n)) };
    replace_profits(handle, profits)
}

/// Replaces both limits of a row in place. They are as for mkb_add_row, so a new capacity goes with INT64_MIN.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_set_row_limits(
    handle: *mut mkb_handle,
    row: i32,
    lower: i64,
    upper: i64,
) -> mkb_status {
    let [lower, upper] = whole_limits(lower, upper);
    // SAFETY: the rule on pointers.
    unsafe { Handle::new(handle) }.edit(|state| {
        let row = row_index("row", row, state.solver.problem().constraints())?;
        state.solver.set_row_limits(row, lower, upper)?;
        Ok(Status::Ok)
    })
}

/// As mkb_set_row_limits, in doubles. -INFINITY and INFINITY are no limits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_set_row_limits_f64(
    handle: *mut mkb_handle,
    row: i32,
    lower: f64,
    upper: f64,
) -> mkb_status {
    // SAFETY: the rule on pointers.
    unsafe { Handle::new(handle) }.edit(|state| {
        let row = row_index("row", row, state.solver.problem().constraints())?;
        state.solver.set_row_limits_f64(row, Some(lower), Some(upper))?;
        Ok(Status::Ok)
    })
}

fn replace_profits(handle: Handle, profits: InArray<impl Given>) -> mkb_status {
    handle.edit(|state| {
        let items = state.solver.problem().items();
        state.solver.replace_profits(items, profits.reader(Length::Items(items))?)?;
        Ok(Status::Ok)
    })
}

fn whole_limits(lower: i64, upper: i64) -> [Option<i64>; 2] {
    [(lower != i64::MIN).then_some(lower), (upper != i64::MAX).then_some(upper)]
}

/// The weights of a row as the caller's arrays.
struct Row<T> {
    entries: i32,
    items: Option<InArray<i32>>,
    weights: InArray<T>,
}

impl<T: Given> Row<T> {
    /// Each pointer must be NULL or readable for `entries` entries.
    unsafe fn new(entries: i32, items: *const i32, weights: *const T) -> Self {
        // SAFETY: the contract above.
        unsafe {
            let items = (!items.is_null()).then(|| InArray::new("items", items, entries));
            Self { entries, items, weights: InArray::new("weights", weights, entries) }
        }
    }

    fn add_to(self, solver: &mut Solver, limits: [Option<Decimal>; 2]) -> Call {
        let (entries, items) = (not_negative("entries", self.entries)?, solver.problem().items());
        if entries > items {
            return Err(Failure::argument(format!(
                "entries is {entries}, but the problem has {items} items"
            )));
        }
        let weight = self.weights.reader(Length::Items(entries))?;
        let named = self.items.map(|items| items.reader(Length::Items(entries))).transpose()?;
        let item = |entry: usize| named.as_ref().map_or(entry as i32, |named| named(entry));
        if let Some(item) = (0..entries).map(item).find(|&item| item < 0) {
            let row = solver.problem().constraints();
            return Err(Failure::argument(format!(
                "row {} names item {}, but the problem has {items} items",
                Index(row),
                Index(item)
            )));
        }
        solver.push_row((0..entries).map(|entry| (item(entry) as usize, weight(entry))), limits)?;
        Ok(Status::Ok)
    }
}
