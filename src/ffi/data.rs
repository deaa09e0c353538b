//! Reading the problem back.

use super::boundary::{Call, Failure, row_index};
use super::constants::*;
use super::handle::{Handle, mkb_handle};
use super::pointers::{Length, Out, OutArray};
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

/// Copies the capacities out. MKB_ERR_DATA if one is not a 64-bit integer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_capacities(
    handle: *const mkb_handle,
    capacities: *mut i64,
    m: i32,
) -> mkb_status {
    // SAFETY: the rule on pointers.
    unsafe { copy_capacities(Handle::new(handle), OutArray::new("capacities", capacities, m)) }
}

/// Copies the capacities out, each as the nearest double.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_capacities_f64(
    handle: *const mkb_handle,
    capacities: *mut f64,
    m: i32,
) -> mkb_status {
    // SAFETY: the rule on pointers.
    unsafe { copy_capacities(Handle::new(handle), OutArray::new("capacities", capacities, m)) }
}

fn copy_profits(handle: Handle, out: OutArray<impl Entry>) -> mkb_status {
    handle.problem(|problem| {
        let place = |item| format!("the profit of item {item}");
        copy(out, Length::Items(problem.items()), |item| problem.profit(item), place)
    })
}

fn copy_weights(handle: Handle, row: i32, out: OutArray<impl Entry>) -> mkb_status {
    handle.problem(|problem| {
        let row = row_index("row", row, problem.constraints())?;
        let place = |item| format!("the weight of item {item} in row {row}");
        copy(out, Length::Items(problem.items()), |item| problem.weight(row, item), place)
    })
}

fn copy_capacities(handle: Handle, out: OutArray<impl Entry>) -> mkb_status {
    handle.problem(|problem| {
        let place = |row| format!("the capacity of row {row}");
        copy(out, Length::Rows(problem.constraints()), |row| problem.capacity(row), place)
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
    if let Some(index) = (0..count).find(|&index| T::of(number(index)).is_none()) {
        let message = format!("{} is {}, not a 64-bit integer; ask for doubles", place(index), number(index));
        return Err(Failure::new(MKB_ERR_DATA, message));
    }
    out.fill((0..count).filter_map(|index| T::of(number(index))));
    Ok(Status::Ok)
}

/// A type that the data can be copied into.
trait Entry: Sized {
    fn of(number: Decimal) -> Option<Self>;
}

impl Entry for i64 {
    fn of(number: Decimal) -> Option<Self> {
        number.to_i64()
    }
}

impl Entry for f64 {
    fn of(number: Decimal) -> Option<Self> {
        Some(number.to_f64())
    }
}
