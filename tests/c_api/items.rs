//! Items with any bounds, continuous ones, the counted ones, and options.

use std::ptr::{null, null_mut};

use crate::support::*;

const NONE: f64 = f64::INFINITY;

/// Maximise −a + 4b − 5c with a + 2b − 2c ≤ 3.5, where −2 ≤ a ≤ 3 and c is continuous. The optimum is 12.75,
/// at (−2, 3, 0.25).
fn overtime() -> Handle {
    let handle = Handle::new(mkb_new, &[-1, 4, -5], &[], &[]).unwrap();
    let (h, lower, upper) = (handle.pointer, [-2.0, 0.0, 0.0], [3.0, NONE, NONE]);
    unsafe {
        assert_eq!(mkb_set_items(h, lower.as_ptr(), upper.as_ptr(), [0, 0, 1].as_ptr(), 3), MKB_OK);
        assert_eq!(mkb_add_row_f64(h, 3, null(), [1.0, 2.0, -2.0].as_ptr(), -NONE, 3.5), MKB_OK);
    }
    handle
}

fn optimum(handle: &Handle) -> (f64, [f64; 3]) {
    let (mut value, mut x) = (0.0, [0.0; 3]);
    unsafe {
        assert_eq!(mkb_solve(handle.pointer), MKB_OK);
        assert_eq!(mkb_solution_f64(handle.pointer, &mut value, null_mut(), 0), MKB_OK);
        assert_eq!(mkb_amounts(handle.pointer, MKB_BEST, x.as_mut_ptr(), 3), MKB_OK);
    }
    (value, x)
}

#[test]
fn solutions_fixings_and_counts_are_in_the_stated_numbers() {
    let handle = overtime();
    assert_eq!(optimum(&handle), (12.75, [-2.0, 3.0, 0.25]));
    assert_eq!(handle.narrow(mkb_bounds), (MKB_OK, (1, 1)));
    assert_eq!(unsafe { mkb_set_counted(handle.pointer, [1, 0, 0].as_ptr(), 3) }, MKB_OK);
    assert_eq!(handle.narrow(mkb_bounds), (MKB_OK, (-2, -2)));
    assert_eq!(handle.restrict(&[MKB_MINUS_ONE, MKB_UNFIXED, MKB_UNFIXED], (0, i32::MAX)), MKB_OK);
    assert_eq!(optimum(&handle), (9.25, [-1.0, 3.0, 0.75]));
    assert_eq!(handle.implied_fixings().1[0], MKB_MINUS_ONE);
}

#[test]
fn the_items_come_back_as_stated_after_a_search() {
    let handle = overtime();
    optimum(&handle);
    let (mut lower, mut upper, mut continuous, mut counted) = ([0.0; 3], [0.0; 3], [7; 3], [7; 3]);
    let (h, flags) = (handle.pointer, [continuous.as_mut_ptr(), counted.as_mut_ptr()]);
    assert_eq!(
        unsafe { mkb_items(h, lower.as_mut_ptr(), upper.as_mut_ptr(), flags[0], flags[1], 3) },
        MKB_OK
    );
    assert_eq!(
        (lower, upper, continuous, counted),
        ([-2.0, 0.0, 0.0], [3.0, NONE, NONE], [0, 0, 1], [1, 1, 0])
    );
}

#[test]
fn a_tolerance_widens_every_row() {
    let handle = overtime();
    assert_eq!(unsafe { mkb_set_option(handle.pointer, c"feasibility_tolerance".as_ptr(), 0.5) }, MKB_OK);
    assert_eq!(optimum(&handle), (14.0, [-2.0, 3.0, 0.0]));
}

#[test]
fn what_has_no_answer_is_refused_by_name() {
    let handle = overtime();
    optimum(&handle);
    let (h, mut x) = (handle.pointer, [0; 3]);
    unsafe {
        assert_refused(mkb_solution_f64(h, null_mut(), x.as_mut_ptr(), 3), MKB_ERR_DATA, "mkb_amounts");
        assert_refused(mkb_quantities(h, x.as_mut_ptr(), 3), MKB_ERR_DATA, "item 0");
        assert_refused(mkb_set_counted(h, [0, 0, 1].as_ptr(), 3), MKB_ERR_ARGUMENT, "item 2 is continuous");
        assert_refused(handle.restrict(&[0, 0, 0], (0, 9)), MKB_ERR_ARGUMENT, "item 2 is continuous");
        assert_refused(mkb_set_option(h, c"speed".as_ptr(), 1.0), MKB_ERR_ARGUMENT, "speed");
        let status = mkb_set_items(h, [f64::NAN; 3].as_ptr(), [1.0; 3].as_ptr(), null(), 3);
        assert_refused(status, MKB_ERR_DATA, "the lower bound of item 0");

        assert_eq!(mkb_set_profits(h, [-1, 4, -3].as_ptr(), 3), MKB_OK);
        assert_refused(mkb_solve(h), MKB_ERR_UNBOUNDED, "unbounded");
        assert_eq!(mkb_set_items(h, [0.0; 3].as_ptr(), [9.0; 3].as_ptr(), [0, 1, 1].as_ptr(), 3), MKB_OK);
        assert_refused(mkb_solve(h), MKB_ERR_DATA, "shares a row with item 2");
    }
}
