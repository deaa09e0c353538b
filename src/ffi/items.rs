//! The bounds and the kind of each item, and which of them are counted.

use super::boundary::Failure;
use super::constants::*;
use super::handle::{Handle, mkb_handle};
use super::pointers::{InArray, Length, OutArray};
use crate::base::index::Index;
use crate::base::memory;
use crate::{Decimal, Item, Status, presolve};

/// Lets item j be taken from 0 to most[j] times, and not only 0 or 1. Counts are then numbers of units.
/// MKB_ERR_DATA if the restriction fixes an item at more than its new quantity.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_set_quantities(handle: *mut mkb_handle, most: *const i32, n: i32) -> mkb_status {
    // SAFETY: the rule on pointers.
    let (handle, most) = unsafe { (Handle::new(handle), InArray::new("most", most, n)) };
    handle.edit(|state| {
        let most = most.entries(Length::Items(state.solver.problem().items()))?;
        if let Some((item, quantity)) = most.clone().enumerate().find(|entry| entry.1 < 0) {
            let message = format!("the quantity of item {} is negative: {quantity}", Index(item));
            return Err(Failure::new(MKB_ERR_DATA, message));
        }
        state.solver.set_quantities(&memory::collected(most.map(i32::unsigned_abs))?)?;
        Ok(Status::Ok)
    })
}

/// Gives each item its bounds and its kind: lower[j] <= x[j] <= upper[j], where -INFINITY and INFINITY are no bounds.
/// x[j] is a whole number unless continuous[j] is not 0; NULL makes all of them whole. Bounds that leave no value are
/// no error: later calls return MKB_NO_SOLUTION. MKB_ERR_DATA if a fixing of the restriction does not suit them.
///
/// A call that needs a missing bound derives it. It gives MKB_ERR_UNBOUNDED if the model has solutions of any value,
/// and MKB_ERR_DATA if no bound follows, or if two continuous items share a row and no equation defines either.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_set_items(
    handle: *mut mkb_handle,
    lower: *const f64,
    upper: *const f64,
    continuous: *const i32,
    n: i32,
) -> mkb_status {
    // SAFETY: the rule on pointers.
    let (handle, lower, upper, continuous) = unsafe {
        let continuous = (!continuous.is_null()).then(|| InArray::new("continuous", continuous, n));
        (Handle::new(handle), InArray::new("lower", lower, n), InArray::new("upper", upper, n), continuous)
    };
    handle.edit(|state| {
        let count = state.solver.problem().items();
        let (lower, upper) = (lower.reader(Length::Items(count))?, upper.reader(Length::Items(count))?);
        let continuous = continuous.map(|flags| flags.reader(Length::Items(count))).transpose()?;
        let mut items = memory::with_capacity(count)?;
        for item in 0..count {
            let bound = |side: &str, bound: f64, none: f64| {
                let refusal = |error| {
                    Failure::new(MKB_ERR_DATA, format!("the {side} bound of item {}: {error}", Index(item)))
                };
                (bound != none).then(|| Decimal::try_from(bound).map_err(refusal)).transpose()
            };
            items.push(Item {
                lower: bound("lower", lower(item), f64::NEG_INFINITY)?,
                upper: bound("upper", upper(item), f64::INFINITY)?,
                is_continuous: continuous.as_ref().is_some_and(|flag| flag(item) != 0),
            });
        }
        state.solver.set_items(&items)?;
        Ok(Status::Ok)
    })
}

/// Makes the count the sum of the x[j] whose counted[j] is not 0, such as the projects without their helper
/// variables. NULL and 0 bring back the default, all whole-number items. A continuous item cannot be counted.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_set_counted(handle: *mut mkb_handle, counted: *const i32, n: i32) -> mkb_status {
    // SAFETY: the rule on pointers.
    let (handle, counted) = unsafe { (Handle::new(handle), InArray::new("counted", counted, n)) };
    handle.edit(|state| {
        let items = if counted.is_empty() { 0 } else { state.solver.problem().items() };
        state
            .solver
            .set_counted(&memory::collected(counted.entries(Length::Items(items))?.map(|flag| flag != 0))?)?;
        Ok(Status::Ok)
    })
}

/// Copies out each item's bounds as they were stated, with -INFINITY and INFINITY for none, and whether it is
/// continuous and whether it is counted, as 0 or 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_items(
    handle: *const mkb_handle,
    lower: *mut f64,
    upper: *mut f64,
    continuous: *mut i32,
    counted: *mut i32,
    n: i32,
) -> mkb_status {
    // SAFETY: the rule on pointers.
    let (handle, bounds, flags) = unsafe {
        let bounds = [OutArray::new("lower", lower, n), OutArray::new("upper", upper, n)];
        (
            Handle::new(handle),
            bounds,
            [OutArray::new("continuous", continuous, n), OutArray::new("counted", counted, n)],
        )
    };
    handle.problem(|problem| {
        let (length, items) =
            (Length::Items(problem.items()), || (0..problem.items()).map(|item| problem.item(item)));
        bounds.iter().try_for_each(|out| out.check(length))?;
        flags.iter().try_for_each(|out| out.check(length))?;
        bounds[0].fill(items().map(|item| item.lower.map_or(f64::NEG_INFINITY, Decimal::to_f64)));
        bounds[1].fill(items().map(|item| item.upper.map_or(f64::INFINITY, Decimal::to_f64)));
        flags[0].fill(items().map(|item| item.is_continuous.into()));
        flags[1].fill((0..problem.items()).map(|item| problem.is_counted(item).into()));
        Ok(Status::Ok)
    })
}

/// Copies out how many times each item may be taken: its upper bound or, if it has none, what single rows allow.
/// INT32_MAX stands for no limit. MKB_ERR_DATA if an item may be negative or a fraction: mkb_items describes any item.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_quantities(handle: *const mkb_handle, most: *mut i32, n: i32) -> mkb_status {
    // SAFETY: the rule on pointers.
    let (handle, most) = unsafe { (Handle::new(handle), OutArray::new("most", most, n)) };
    handle.problem(|problem| {
        most.check(Length::Items(problem.items()))?;
        most.fill(presolve::quantities(problem)?.into_iter().map(|most| most as i32));
        Ok(Status::Ok)
    })
}
