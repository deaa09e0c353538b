//! Reading the problem back.

use super::boundary::{Call, Failure, row_index};
use super::constants::*;
use super::handle::{Handle, mkb_handle};
use super::pointers::{Length, Out, OutArray};
use crate::base::index::Index;
use crate::{Decimal, Status};

/// The number of items and of rows.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_size(handle: *const mkb_handle, n: *mut i32, m: *mut i32) -> mkb_status {
    // SAFETY: the rule on pointers.
    let (handle, n, m) = unsafe { (Handle::new(handle), Out::new(n), Out::new(m)) };
    handle.problem(|problem| {
        n.set(problem.items() as i32);
        m.set(problem.constraints() as i32);
        Ok(Status::Ok)
    })
}

/// Copies the profits out. MKB_ERR_DATA if one is not a 64-bit integer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_profits(handle: *const mkb_handle, profits: *mut i64, n: i32) -> mkb_status {
    // SAFETY: the rule on pointers.
    unsafe { copy_profits(Handle::new(handle), OutArray::new("profits", profits, n)) }
}

/// Copies the profits out, each as the nearest double.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_profits_f64(handle: *const mkb_handle, profits: *mut f64, n: i32) -> mkb_status {
    // SAFETY: the rule on pointers.
    unsafe { copy_profits(Handle::new(handle), OutArray::new("profits", profits, n)) }
}

/// Copies the weights of one row out. MKB_ERR_DATA if one is not a 64-bit integer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_weights(
    handle: *const mkb_handle,
    row: i32,
    weights: *mut i64,
    n: i32,
) -> mkb_status {
    // SAFETY: the rule on pointers.
    unsafe { copy_weights(Handle::new(handle), row, OutArray::new("weights", weights, n)) }
}

/// Copies the weights of one row out, each as the nearest double.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_weights_f64(
    handle: *const mkb_handle,
    row: i32,
    weights: *mut f64,
    n: i32,
) -> mkb_status {
    // SAFETY: the rule on pointers.
    unsafe { copy_weights(Handle::new(handle), row, OutArray::new("weights", weights, n)) }
}

/// Copies the capacities out. MKB_ERR_DATA if one is not a 64-bit integer, or if a row has a lower limit or no
/// upper one: mkb_row_limits describes any row.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_capacities(
    handle: *const mkb_handle,
    capacities: *mut i64,
    m: i32,
) -> mkb_status {
    // SAFETY: the rule on pointers.
    unsafe { copy_capacities(Handle::new(handle), OutArray::new("capacities", capacities, m)) }
}

/// As mkb_capacities, each as the nearest double.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_capacities_f64(
    handle: *const mkb_handle,
    capacities: *mut f64,
    m: i32,
) -> mkb_status {
    // SAFETY: the rule on pointers.
    unsafe { copy_capacities(Handle::new(handle), OutArray::new("capacities", capacities, m)) }
}

/// How the objective of the handle's file follows from a value: it is *constant - value if *minimises is 1, and
/// *constant + value if that is 0. Both are 0 for a problem that came from arrays.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_objective(
    handle: *const mkb_handle,
    minimises: *mut i32,
    constant: *mut f64,
) -> mkb_status {
    // SAFETY: the rule on pointers.
    let (handle, minimises, constant) =
        unsafe { (Handle::new(handle), Out::new(minimises), Out::new(constant)) };
    handle.problem(|problem| {
        let objective = problem.objective();
        minimises.set(objective.minimises.into());
        constant.set(objective.constant.to_f64());
        Ok(Status::Ok)
    })
}

fn copy_profits(handle: Handle, out: OutArray<impl Entry>) -> mkb_status {
    handle.problem(|problem| {
        let place = |item| format!("the profit of item {}", Index(item));
        copy(out, Length::Items(problem.items()), |item| problem.profit(item), place)
    })
}

fn copy_weights(handle: Handle, row: i32, out: OutArray<impl Entry>) -> mkb_status {
    handle.problem(|problem| {
        let row = row_index("row", row, problem.constraints())?;
        let place = |item| format!("the weight of item {} in row {}", Index(item), Index(row));
        copy(out, Length::Items(problem.items()), |item| problem.weight(row, item), place)
    })
}

fn copy_capacities(handle: Handle, out: OutArray<impl Entry>) -> mkb_status {
    handle.problem(|problem| {
        let is_general = |&row: &usize| !matches!(problem.limits(row), (None, Some(_)));
        if let Some(row) = (0..problem.constraints()).find(is_general) {
            let message = format!("a capacity does not describe row {}; ask for its two limits", Index(row));
            return Err(Failure::new(MKB_ERR_DATA, message));
        }
        let place = |row| format!("the capacity of row {}", Index(row));
        copy(out, Length::Rows(problem.constraints()), |row| problem.limits(row).1.unwrap_or_default(), place)
    })
}

/// Writes all of the numbers or none.
fn copy<T: Entry>(
    out: OutArray<T>,
    length: Length,
    number: impl Fn(usize) -> Decimal,
    place: impl Fn(usize) -> String,
) -> Call {
    out.check(length)?;
    let (Length::Items(count) | Length::Rows(count)) = length;
    for index in 0..count {
        T::exactly(number(index), || place(index))?;
    }
    out.fill((0..count).filter_map(|index| T::of(number(index))));
    Ok(Status::Ok)
}

/// A type that the data can be copied into.
pub(super) trait Entry: Copy {
    const LEAST: Self;
    const GREATEST: Self;

    fn of(number: Decimal) -> Option<Self>;

    /// As `of`, with an error that names the number's `place`.
    fn exactly(number: Decimal, place: impl Fn() -> String) -> Call<Self> {
        let message = || format!("{} is {number}, not a 64-bit integer; ask for doubles", place());
        Self::of(number).ok_or_else(|| Failure::new(MKB_ERR_DATA, message()))
    }
}

impl Entry for i64 {
    const LEAST: Self = i64::MIN;
    const GREATEST: Self = i64::MAX;

    fn of(number: Decimal) -> Option<Self> {
        number.to_i64()
    }
}

impl Entry for f64 {
    const LEAST: Self = f64::NEG_INFINITY;
    const GREATEST: Self = f64::INFINITY;

    fn of(number: Decimal) -> Option<Self> {
        Some(number.to_f64())
    }
}
