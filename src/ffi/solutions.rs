//! Finding solutions, and reading results.

use std::ffi::c_char;

use super::boundary::{Call, Failure};
use super::constants::*;
use super::data::Entry;
use super::handle::{Handle, View, mkb_handle};
use super::pointers::{InText, Length, Out, OutArray};
use crate::base::index::Index;
use crate::model::saturated;
use crate::{Decimal, Problem, Solution, Status};

/// Looks for a good solution within the restriction, quickly and without proof. mkb_solution returns it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_heuristic(handle: *mut mkb_handle) -> mkb_status {
    // SAFETY: the rule on pointers.
    unsafe { Handle::new(handle) }.change(|state| Ok(state.solver.heuristic()?))
}

/// Finds the best solution within the restriction. MKB_OK means that mkb_solution is proven optimal, or
/// is within the gap or the target if one is set. MKB_NO_SOLUTION means that none is feasible or reaches the
/// cutoff. After MKB_STOPPED, mkb_solution, if there is one, and mkb_upper_bound enclose the optimum.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_solve(handle: *mut mkb_handle) -> mkb_status {
    // SAFETY: the rule on pointers.
    unsafe { Handle::new(handle) }.change(|state| Ok(state.solver.solve()?))
}

/// Lets mkb_solve end with MKB_OK once no solution can beat its own by more than absolute, or by more than
/// relative times the absolute value of its objective, constant included. Both are 0 at first. No range, fixing or ranking rests on the gap, and
/// the statistic "optimal" still means that there is none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_set_gap(handle: *mut mkb_handle, absolute: f64, relative: f64) -> mkb_status {
    // SAFETY: the rule on pointers.
    unsafe { Handle::new(handle) }.change(|state| {
        state.solver.set_gap(absolute, relative)?;
        Ok(Status::Ok)
    })
}

/// Lets mkb_solve end, as a gap does, at any solution that reaches the cutoff and is worth at least value. If
/// there is none, it goes on to the optimum. INT64_MAX is no target, the default.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_set_target(handle: *mut mkb_handle, value: i64) -> mkb_status {
    // SAFETY: the rule on pointers.
    unsafe { Handle::new(handle) }.change(|state| {
        state.solver.set_target((value != i64::MAX).then(|| value.into()));
        Ok(Status::Ok)
    })
}

/// As mkb_set_target, with the allowance for rounding of mkb_set_cutoff_f64. INFINITY is no target.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_set_target_f64(handle: *mut mkb_handle, value: f64) -> mkb_status {
    // SAFETY: the rule on pointers.
    unsafe { Handle::new(handle) }.change(|state| {
        state.solver.set_target_f64(value)?;
        Ok(Status::Ok)
    })
}

/// The best solution known within the restriction, which may be short of the cutoff: its value, and how
/// often it takes each item. MKB_ERR_STATE if there is none. MKB_ERR_DATA if any profit is a fraction, or if x
/// cannot hold an item's value: see mkb_amounts.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_solution(
    handle: *const mkb_handle,
    value: *mut i64,
    x: *mut i32,
    n: i32,
) -> mkb_status {
    // SAFETY: the rule on pointers.
    unsafe { solution(Handle::new(handle), Out::new(value), OutArray::new("x", x, n)) }
}

/// As mkb_solution, for any profits. *value is the nearest double.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_solution_f64(
    handle: *const mkb_handle,
    value: *mut f64,
    x: *mut i32,
    n: i32,
) -> mkb_status {
    // SAFETY: the rule on pointers.
    unsafe { solution(Handle::new(handle), Out::new(value), OutArray::new("x", x, n)) }
}

/// No wanted solution is worth more than *value, by what is proven so far. With MKB_NO_SOLUTION it is
/// INT64_MIN, and INT64_MAX while no bound is known. MKB_ERR_DATA if any profit is a fraction.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_upper_bound(handle: *const mkb_handle, value: *mut i64) -> mkb_status {
    // SAFETY: the rule on pointers.
    unsafe { upper_bound(Handle::new(handle), Out::new(value)) }
}

/// As mkb_upper_bound, for any profits. *value is rounded up, unless its shortest decimal spells the bound exactly.
/// With MKB_NO_SOLUTION it is -INFINITY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_upper_bound_f64(handle: *const mkb_handle, value: *mut f64) -> mkb_status {
    // SAFETY: the rule on pointers.
    unsafe { upper_bound(Handle::new(handle), Out::new(value)) }
}

/// A figure by name:
///
/// | name           | value                                                              |
/// |----------------|--------------------------------------------------------------------|
/// | "range_exact"  | 1 if wanted solutions attain both ends of the range, or none exist |
/// | "optimal"      | 1 if mkb_solution is proven optimal                                |
/// | "nodes"        | nodes searched, over the life of the handle                        |
/// | "pivots"       | simplex pivots, likewise                                           |
/// | "knapsacks"    | one-row knapsacks solved, likewise                                 |
/// | "work"         | units of work, likewise                                            |
/// | "work_to_proof"| a rough estimate of the work until the optimum is proven, or -1    |
/// | "rounded_rows" | rows, the profits among them, that hold computed numbers           |
///
/// "stopped_by_memory" is 1 if the memory limit stopped the last call. For each method that the log names, there
/// are "METHOD.calls", "METHOD.successes" and "METHOD.work".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_statistic(
    handle: *const mkb_handle,
    name: *const c_char,
    value: *mut i64,
) -> mkb_status {
    // SAFETY: the rule on pointers.
    let (handle, name, value) = unsafe { (Handle::new(handle), InText::new("name", name), Out::new(value)) };
    handle.view(|_, view| {
        value.set(match view {
            View::Idle(solver) => solver.statistic(name.required()?)?,
            View::Polling(progress) => progress.statistic(name.required()?)?,
        });
        Ok(Status::Ok)
    })
}

fn solution<T: Value>(handle: Handle, value: Out<T>, x: OutArray<i32>) -> mkb_status {
    handle.view(|problem, view| deliver_solution(problem, &view, best(&view), value, x))
}

pub(super) fn best<'a>(view: &View<'a>) -> Call<&'a Solution> {
    let best = match view {
        View::Idle(solver) => solver.solution(),
        View::Polling(progress) => progress.solution(),
    };
    best.ok_or(Failure::new(MKB_ERR_STATE, "no solution is known within the restriction"))
}

/// Wrong arguments are refused even if there is no `solution`.
pub(super) fn deliver_solution<T: Value>(
    problem: &Problem,
    view: &View,
    solution: Call<&Solution>,
    value: Out<T>,
    x: OutArray<i32>,
) -> Call {
    x.check(Length::Items(problem.items()))?;
    T::check(view)?;
    let solution = solution?;
    let is_unfit =
        |&item: &usize| solution.amount(item).to_i64().is_none_or(|whole| i32::try_from(whole).is_err());
    if let Some(item) =
        (0..problem.items()).filter(|_| x.is_wanted() && !problem.domains().are_plain()).find(is_unfit)
    {
        let message = format!(
            "item {} is {}, not a 32-bit integer; use mkb_amounts",
            Index(item),
            solution.amount(item)
        );
        return Err(Failure::new(MKB_ERR_DATA, message));
    }
    value.set(T::nearest(solution.value)?);
    x.fill((0..problem.items()).map(|item| solution.quantity(item) as i32));
    Ok(Status::Ok)
}

fn upper_bound<T: Value>(handle: Handle, value: Out<T>) -> mkb_status {
    handle.view(|_, view| {
        T::check(&view)?;
        let bound = match view {
            View::Idle(solver) => solver.upper_bound(),
            View::Polling(progress) => progress.upper_bound(),
        };
        value.set(bound.map_or(T::NOTHING, T::above));
        Ok(if bound.is_some() { Status::Ok } else { Status::NoSolution })
    })
}

/// A type that a total of profits is returned in.
pub(super) trait Value: Copy {
    const NOTHING: Self;
    /// Refuses by the profits and not by the total at hand, so that a host meets the error at once.
    fn check(view: &View) -> Call<()>;
    fn nearest(total: Decimal) -> Call<Self>;
    fn above(total: Decimal) -> Self;
}

impl Value for i64 {
    const NOTHING: Self = i64::MIN;

    fn check(view: &View) -> Call<()> {
        let is_whole = match view {
            View::Idle(solver) => solver.has_whole_values(),
            View::Polling(progress) => progress.has_whole_values(),
        };
        let fractions =
            || Failure::new(MKB_ERR_DATA, "the profits have fractions; use the call ending in _f64");
        if is_whole { Ok(()) } else { Err(fractions()) }
    }

    fn nearest(total: Decimal) -> Call<Self> {
        Self::exactly(total, || "the value".into())
    }

    fn above(total: Decimal) -> Self {
        saturated(total.ceil_at(0)).max(i64::MIN + 1)
    }
}

impl Value for f64 {
    const NOTHING: Self = f64::NEG_INFINITY;

    fn check(_: &View) -> Call<()> {
        Ok(())
    }

    fn nearest(total: Decimal) -> Call<Self> {
        Ok(total.to_f64())
    }

    fn above(total: Decimal) -> Self {
        let nearest = total.to_f64();
        if Decimal::try_from(nearest).is_ok_and(|spelled| spelled >= total) {
            nearest
        } else {
            nearest.next_up()
        }
    }
}
