//! The k best solutions.

use super::boundary::{Call, Failure, not_negative};
use super::constants::*;
use super::handle::{Handle, View, busy, mkb_handle};
use super::pointers::{Length, Out, OutArray};
use super::solutions::{Value, best, deliver_solution};
use crate::base::index::Index;
use crate::{Solution, Status};

/// Finds the k best distinct solutions within the restriction that reach the cutoff, in one search. *found is
/// how many there are, and is less than k only if those are all. mkb_ranked_solution returns them.
///
/// Ties at the last place are broken in no set way. With the optimum as the cutoff and a large k, it lists all
/// optima. It ignores mkb_set_wanted, the gap and the target. After MKB_STOPPED they are the best found so far.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_best_solutions(handle: *mut mkb_handle, k: i32, found: *mut i32) -> mkb_status {
    // SAFETY: the rule on pointers.
    let (handle, found) = unsafe { (Handle::new(handle), Out::new(found)) };
    found.set(0);
    handle.change(|state| {
        let outcome = state.solver.best_solutions(not_negative("k", k)?)?;
        found.set(outcome.value as i32);
        Ok(outcome.status)
    })
}

/// As mkb_solution, for one of the last mkb_best_solutions. Rank 0 is the best. MKB_ERR_STATE if there is no
/// such rank; a change of the problem discards them all.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_ranked_solution(
    handle: *const mkb_handle,
    rank: i32,
    value: *mut i64,
    x: *mut i32,
    n: i32,
) -> mkb_status {
    // SAFETY: the rule on pointers.
    unsafe { ranked(Handle::new(handle), rank, Out::new(value), OutArray::new("x", x, n)) }
}

/// As mkb_ranked_solution, for any profits. *value is the nearest double.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_ranked_solution_f64(
    handle: *const mkb_handle,
    rank: i32,
    value: *mut f64,
    x: *mut i32,
    n: i32,
) -> mkb_status {
    // SAFETY: the rule on pointers.
    unsafe { ranked(Handle::new(handle), rank, Out::new(value), OutArray::new("x", x, n)) }
}

fn ranked<T: Value>(handle: Handle, rank: i32, value: Out<T>, x: OutArray<i32>) -> mkb_status {
    handle.view(|problem, view| deliver_solution(problem, &view, of_rank(&view, rank)?, value, x))
}

/// The inner failure says that there is no such solution, which comes after any complaint about the arguments.
fn of_rank<'a>(view: &View<'a>, rank: i32) -> Call<Call<&'a Solution>> {
    let View::Idle(solver) = view else { return Err(busy()) };
    let place =
        usize::try_from(rank).map_err(|_| Failure::argument(format!("there is no rank {}", Index(rank))))?;
    let missing = || Failure::new(MKB_ERR_STATE, format!("no solution of rank {} is known", Index(rank)));
    Ok(solver.ranked_solution(place).ok_or_else(missing))
}

/// The value of each item as the nearest double, which suits continuous items and whole numbers beyond 32 bits. rank is
/// that of mkb_ranked_solution, or MKB_BEST for the solution of mkb_solution. MKB_ERR_STATE if there is none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_amounts(
    handle: *const mkb_handle,
    rank: i32,
    x: *mut f64,
    n: i32,
) -> mkb_status {
    // SAFETY: the rule on pointers.
    let (handle, x) = unsafe { (Handle::new(handle), OutArray::new("x", x, n)) };
    handle.view(|problem, view| {
        x.check(Length::Items(problem.items()))?;
        let solution = if rank == MKB_BEST { best(&view) } else { of_rank(&view, rank)? }?;
        x.fill((0..problem.items()).map(|item| solution.amount(item).to_f64()));
        Ok(Status::Ok)
    })
}
