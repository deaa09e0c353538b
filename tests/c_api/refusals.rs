//! Each test spoils one thing in a valid call, and expects a status and a message that names it.

use std::ptr::{null, null_mut};

use crate::support::*;

#[test]
fn bad_sizes_pointers_and_strides_are_named() {
    let arrays = Numbers::tiny().arrays();
    let [c, a, b] = arrays.each_ref().map(|array| array.as_ptr());
    let cases = [
        (-1, 2, [c, a, b], [3, 1], "n is negative"),
        (3, -2, [c, a, b], [3, 1], "m is negative"),
        (3, 2, [null(), a, b], [3, 1], "profits is NULL"),
        (3, 2, [c, null(), b], [3, 1], "weights is NULL"),
        (3, 2, [c, a, null()], [3, 1], "capacities is NULL"),
        (3, 2, [c, a, b], [2, 1], "row_stride 2 and item_stride 1"),
        (3, 2, [c, a, b], [0, 1], "row_stride must be positive"),
        (3, 2, [c, a, b], [3, -1], "item_stride must be positive"),
        (3, 2, [c, a, b], [i64::MAX, 1], "row_stride is too large"),
    ];
    for (n, m, [c, a, b], [row, item], words) in cases {
        let made = Handle::make(|out| unsafe { mkb_new(n, m, c, a, row, item, b, out) });
        assert_refused(made.unwrap_err(), MKB_ERR_ARGUMENT, words);
    }
}

#[test]
fn bad_numbers_are_named_by_row_and_item() {
    let cases = [
        (1, f64::NAN, MKB_ERR_DATA, "the profit of item 1"),
        (2, -1e300, MKB_ERR_TOO_LARGE, "profits"),
        (8, -1.0, MKB_ERR_DATA, "the weight of item 2 in row 1 is negative"),
        (4, f64::INFINITY, MKB_ERR_DATA, "the weight of item 1 in row 0"),
        (6, 1e19, MKB_ERR_TOO_LARGE, "row 1"),
        (10, -0.5, MKB_ERR_DATA, "the capacity of row 1 is negative"),
        (9, f64::NAN, MKB_ERR_DATA, "the capacity of row 0"),
    ];
    for (place, number, status, words) in cases {
        let mut numbers = [1.0; 11];
        numbers[place] = number;
        let [c, a, b] = [0, 3, 9].map(|start| numbers[start..].as_ptr());
        let made = Handle::make(|out| unsafe { mkb_new_f64(3, 2, c, a, 3, 1, b, out) });
        assert_refused(made.unwrap_err(), status, words);
    }
}

type Refusal = (fn(*mut mkb_handle) -> mkb_status, mkb_status, &'static str);

fn refusals() -> Vec<Refusal> {
    const ARGUMENT: mkb_status = MKB_ERR_ARGUMENT;
    unsafe {
        vec![
            (|h| mkb_set_incumbent(h, [0, 1].as_ptr(), 2), ARGUMENT, "x has 2 entries"),
            (|h| mkb_set_incumbent(h, [0, 1, 1].as_ptr(), -3), ARGUMENT, "x has -3 entries"),
            (|h| mkb_set_incumbent(h, null(), 3), ARGUMENT, "x is NULL"),
            (|h| mkb_set_incumbent(h, [0, 1, -1].as_ptr(), 3), ARGUMENT, "x has -1 for item 2"),
            (|h| mkb_set_incumbent(h, [1, 1, 0].as_ptr(), 3), MKB_ERR_DATA, "row 0"),
            (|h| mkb_set_cutoff_f64(h, f64::NAN, 0), MKB_ERR_DATA, "cutoff"),
            (|h| mkb_add_row(h, -1, null(), null(), 0, 0), ARGUMENT, "entries is negative"),
            (|h| mkb_add_row(h, 4, null(), [1; 4].as_ptr(), 0, 0), ARGUMENT, "entries is 4"),
            (|h| mkb_add_row(h, 1, &0, null(), 0, 0), ARGUMENT, "weights is NULL"),
            (|h| mkb_add_row(h, 1, &-1, &1, 0, 0), ARGUMENT, "row 2 names item -1"),
            (|h| mkb_add_row(h, 1, &3, &1, 0, 0), ARGUMENT, "row 2 names item 3"),
            (|h| mkb_add_row(h, 2, [1; 2].as_ptr(), [1; 2].as_ptr(), 0, 0), ARGUMENT, "item 1 twice"),
            (|h| mkb_add_row(h, 2, null(), [i64::MAX; 2].as_ptr(), 0, 0), MKB_ERR_TOO_LARGE, "row 2"),
            (|h| mkb_add_row_f64(h, 1, &2, &f64::NAN, 0.0, 0.0), MKB_ERR_DATA, "item 2 in row 2"),
            (|h| mkb_add_row_f64(h, 1, &2, &1.0, f64::NAN, 0.0), MKB_ERR_DATA, "lower limit of row 2"),
            (|h| mkb_set_quantities(h, &1, 1), ARGUMENT, "most has 1 entries"),
            (|h| mkb_set_quantities(h, [1, -1, 1].as_ptr(), 3), MKB_ERR_DATA, "item 1 is negative"),
            (
                |h| mkb_set_items(h, [0.0; 3].as_ptr(), [f64::NAN; 3].as_ptr(), null(), 3),
                MKB_ERR_DATA,
                "item 0",
            ),
            (|h| mkb_set_counted(h, &1, 1), ARGUMENT, "counted has 1 entries"),
            (|h| mkb_set_option(h, c"feasibility_tolerance".as_ptr(), -1.0), ARGUMENT, "0 or more"),
            (|h| mkb_quantities(h, &mut 0, 1), ARGUMENT, "most has 1 entries"),
            (|h| mkb_row_entries(h, 0, &mut 0, null_mut(), 1, null_mut()), ARGUMENT, "room is 1"),
            (|h| mkb_row_entries_f64(h, 2, null_mut(), null_mut(), 0, null_mut()), ARGUMENT, "no row 2"),
            (|h| mkb_row_limits(h, -1, null_mut(), null_mut()), ARGUMENT, "no row -1"),
            (|h| mkb_set_profits(h, &1, 1), ARGUMENT, "profits has 1 entries"),
            (|h| mkb_set_profits(h, [i64::MAX; 3].as_ptr(), 3), MKB_ERR_TOO_LARGE, "profits"),
            (|h| mkb_set_profits_f64(h, [9.0, f64::NAN, 1.0].as_ptr(), 3), MKB_ERR_DATA, "item 1"),
            (|h| mkb_set_row_limits(h, 2, 0, 0), ARGUMENT, "no row 2"),
            (|h| mkb_set_row_limits_f64(h, 0, 0.0, f64::NAN), MKB_ERR_DATA, "upper limit of row 0"),
            (|h| mkb_set_gap(h, 9.0, -1.0), ARGUMENT, "relative gap"),
            (|h| mkb_set_target_f64(h, f64::NAN), MKB_ERR_DATA, "target"),
            (|h| mkb_best_solutions(h, -1, null_mut()), ARGUMENT, "k is negative"),
            (|h| mkb_ranked_solution(h, -1, null_mut(), null_mut(), 0), ARGUMENT, "no rank -1"),
            (|h| mkb_exact_fixings(h, &mut 0, 1, null_mut()), ARGUMENT, "fixings has 1 entries"),
            (|h| mkb_set_wanted(h, 2), ARGUMENT, "wanted is 2"),
            (|h| mkb_set_wanted(h, -1), ARGUMENT, "wanted is -1"),
            (|h| mkb_restrict(h, [0, 2, 0].as_ptr(), 3, 0, 0), ARGUMENT, "fixings has 2 for item 1"),
            (|h| mkb_restrict(h, [0, 0, -2].as_ptr(), 3, 0, 0), ARGUMENT, "fixings has -2 for item 2"),
            (|h| mkb_restrict(h, [0; 4].as_ptr(), 4, 0, 0), ARGUMENT, "fixings has 4 entries"),
            (|h| mkb_restrict(h, null(), 3, 0, 0), ARGUMENT, "fixings is NULL"),
            (|h| mkb_implied_fixings(h, &mut 0, 1, null_mut()), ARGUMENT, "fixings has 1 entries"),
            (|h| mkb_lp_relaxation(h, null_mut(), &mut 0.0, 1, null_mut(), 0), ARGUMENT, "duals has 1"),
            (|h| mkb_lp_relaxation(h, null_mut(), null_mut(), 0, &mut 0.0, 1), ARGUMENT, "x has 1"),
            (|h| mkb_count_bound(h, -1, null_mut()), ARGUMENT, "count is negative"),
            (|h| mkb_set_multipliers(h, [1.0].as_ptr(), 1), ARGUMENT, "w has 1 entries"),
            (|h| mkb_set_multipliers(h, [1.0, -1.0].as_ptr(), 2), MKB_ERR_DATA, "row 1"),
            (|h| mkb_set_multipliers(h, [f64::NAN, 1.0].as_ptr(), 2), MKB_ERR_DATA, "row 0"),
            (|h| mkb_psi(h, 2, MKB_INTEGER, 1, null_mut()), ARGUMENT, "side is 2"),
            (|h| mkb_psi(h, MKB_AT_MOST, 7, 1, null_mut()), ARGUMENT, "kind is 7"),
            (|h| mkb_psi(h, MKB_AT_MOST, MKB_INTEGER, -1, null_mut()), ARGUMENT, "p is negative"),
            (|h| mkb_surrogate_dual(h, MKB_INTEGER, 3, null_mut(), null_mut(), 0), ARGUMENT, "method is 3"),
            (|h| mkb_surrogate_dual(h, MKB_INTEGER, MKB_EXACT, null_mut(), &mut 0.0, 1), ARGUMENT, "w has 1"),
            (|h| mkb_surrogate_dual2(h, 0, 2, MKB_INTEGER, 0.0, null_mut(), null_mut()), ARGUMENT, "row2"),
            (
                |h| mkb_surrogate_dual2(h, 0, 1, MKB_CONTINUOUS, -1.0, null_mut(), null_mut()),
                ARGUMENT,
                "epsilon",
            ),
            (|h| mkb_solution(h, null_mut(), &mut 0, 1), ARGUMENT, "x has 1 entries"),
            (|h| mkb_profits(h, &mut 0, 1), ARGUMENT, "profits has 1 entries"),
            (|h| mkb_weights(h, 2, null_mut(), 0), ARGUMENT, "no row 2"),
            (|h| mkb_weights_f64(h, -1, null_mut(), 0), ARGUMENT, "no row -1"),
            (|h| mkb_capacities_f64(h, &mut 0.0, 1), ARGUMENT, "capacities has 1 entries"),
            (|h| mkb_statistic(h, null(), null_mut()), ARGUMENT, "name is NULL"),
            (|h| mkb_statistic(h, c"\xff".as_ptr(), null_mut()), ARGUMENT, "name is not UTF-8"),
            (|h| mkb_statistic(h, c"colour".as_ptr(), null_mut()), ARGUMENT, "colour"),
            (|h| mkb_set_time_limit(h, f64::NAN), ARGUMENT, "seconds"),
            (|h| mkb_set_threads(h, -1), ARGUMENT, "threads"),
        ]
    }
}

#[test]
fn a_refused_call_names_its_fault_and_changes_nothing() {
    let prepared = || {
        let handle = Numbers::tiny().open();
        unsafe {
            assert_eq!(mkb_restrict(handle.pointer, [MKB_UNFIXED, 0, MKB_UNFIXED].as_ptr(), 3, 0, 3), MKB_OK);
            assert_eq!(mkb_set_wanted(handle.pointer, MKB_WANT_ABOVE_CUTOFF), MKB_OK);
            assert_eq!(mkb_set_cutoff(handle.pointer, 3, 0), MKB_OK);
            assert_eq!(mkb_set_incumbent(handle.pointer, [0, 0, 1].as_ptr(), 3), MKB_OK);
        }
        handle
    };
    let observed = |handle: Handle| {
        (
            handle.statistic(c"work"),
            handle.solution(),
            PHASES.map(|phase| handle.narrow(phase)),
            handle.solution(),
        )
    };
    let untouched = observed(prepared());
    for (call, status, words) in refusals() {
        let handle = prepared();
        assert_refused(call(handle.pointer), status, words);
        assert_eq!(observed(handle), untouched, "{words}");
    }
}

#[test]
fn a_null_handle_is_refused_with_a_range_that_prunes_nothing() {
    for (call, ..) in refusals() {
        assert_refused(call(null_mut()), MKB_ERR_ARGUMENT, "handle is NULL");
    }
    for phase in PHASES {
        assert_eq!(
            Handle { pointer: null_mut(), items: 0, rows: 0 }.narrow(phase),
            (MKB_ERR_ARGUMENT, (0, i32::MAX))
        );
    }
    assert_eq!(Handle::make(|out| unsafe { mkb_clone(null(), out) }).unwrap_err(), MKB_ERR_ARGUMENT);
}

#[test]
fn there_is_no_solution_to_return_outside_the_restriction() {
    let handle = Numbers::tiny().open();
    assert_eq!(unsafe { mkb_restrict(handle.pointer, [1, 1, 1].as_ptr(), 3, 0, 3) }, MKB_OK);
    assert_refused(
        unsafe { mkb_solution(handle.pointer, null_mut(), null_mut(), 0) },
        MKB_ERR_STATE,
        "no solution",
    );
}

#[test]
fn each_thread_has_its_own_message() {
    assert_refused(unsafe { mkb_solve(null_mut()) }, MKB_ERR_ARGUMENT, "handle");
    assert_eq!(std::thread::spawn(last_error).join().unwrap(), "");
}
