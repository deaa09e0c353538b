//! Reading general rows back.

use super::boundary::{Failure, row_index};
use super::constants::*;
use super::data::Entry;
use super::handle::{Handle, mkb_handle};
use super::pointers::{Out, OutArray};
use crate::Status;
use crate::base::index::Index;

/// Copies out the weights of one row that are not zero, and their items, in rising order. *entries is how
/// many there are: ask with both arrays NULL first, or give room for n. MKB_ERR_ARGUMENT, with *entries set, if
/// the room is too small. MKB_ERR_DATA if a weight is not a 64-bit integer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_row_entries(
    handle: *const mkb_handle,
    row: i32,
    items: *mut i32,
    weights: *mut i64,
    room: i32,
    entries: *mut i32,
) -> mkb_status {
    // SAFETY: the rule on pointers.
    unsafe { copy_entries(handle, row, (items, weights), room, entries) }
}

/// As mkb_row_entries, each weight as the nearest double.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_row_entries_f64(
    handle: *const mkb_handle,
    row: i32,
    items: *mut i32,
    weights: *mut f64,
    room: i32,
    entries: *mut i32,
) -> mkb_status {
    // SAFETY: the rule on pointers.
    unsafe { copy_entries(handle, row, (items, weights), room, entries) }
}

/// The limits of one row, with INT64_MIN and INT64_MAX for none. MKB_ERR_DATA if one is not a 64-bit integer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_row_limits(
    handle: *const mkb_handle,
    row: i32,
    lower: *mut i64,
    upper: *mut i64,
) -> mkb_status {
    // SAFETY: the rule on pointers.
    unsafe { copy_limits(Handle::new(handle), row, Out::new(lower), Out::new(upper)) }
}

/// The limits of one row as the nearest doubles, with -INFINITY and INFINITY for none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_row_limits_f64(
    handle: *const mkb_handle,
    row: i32,
    lower: *mut f64,
    upper: *mut f64,
) -> mkb_status {
    // SAFETY: the rule on pointers.
    unsafe { copy_limits(Handle::new(handle), row, Out::new(lower), Out::new(upper)) }
}

/// The pointers must keep the header's rule.
unsafe fn copy_entries<T: Entry>(
    handle: *const mkb_handle,
    row: i32,
    (items, weights): (*mut i32, *mut T),
    room: i32,
    entries: *mut i32,
) -> mkb_status {
    // SAFETY: the contract above.
    let (handle, items, weights, entries) = unsafe {
        let (items, weights) = (OutArray::new("items", items, room), OutArray::new("weights", weights, room));
        (Handle::new(handle), items, weights, Out::new(entries))
    };
    handle.problem(|problem| {
        let row = row_index("row", row, problem.constraints())?;
        let count = problem.entries(row).count() as i32;
        entries.set(count);
        if room < count && (items.is_wanted() || weights.is_wanted()) {
            return Err(Failure::argument(format!(
                "room is {room}, but row {} has {count} entries",
                Index(row)
            )));
        }
        if weights.is_wanted() {
            for (item, weight) in problem.entries(row) {
                T::exactly(weight, || format!("the weight of item {} in row {}", Index(item), Index(row)))?;
            }
        }
        items.fill(problem.entries(row).map(|entry| entry.0 as i32));
        weights.fill(problem.entries(row).filter_map(|entry| T::of(entry.1)));
        Ok(Status::Ok)
    })
}

fn copy_limits<T: Entry>(handle: Handle, row: i32, lower: Out<T>, upper: Out<T>) -> mkb_status {
    handle.problem(|problem| {
        let row = row_index("row", row, problem.constraints())?;
        let convert = |side: &str, limit: Option<_>, none: T| {
            limit.map_or(Ok(none), |limit| {
                T::exactly(limit, || format!("the {side} limit of row {}", Index(row)))
            })
        };
        let limits = problem.limits(row);
        let limits = (convert("lower", limits.0, T::LEAST)?, convert("upper", limits.1, T::GREATEST)?);
        lower.set(limits.0);
        upper.set(limits.1);
        Ok(Status::Ok)
    })
}
