//! Each argument reaches the solver with the meaning that the header gives it.

use std::ptr::{null, null_mut};

use crate::support::*;

#[test]
fn the_choice_of_wanted_solutions_and_a_strict_cutoff_change_the_range() {
    let handle = Numbers::tiny().open();
    unsafe {
        assert_eq!(mkb_set_cutoff(handle.pointer, 5, 0), MKB_OK);
        assert_eq!(handle.narrow(mkb_bounds), (MKB_OK, (2, 2)));
        assert_eq!(mkb_set_wanted(handle.pointer, MKB_WANT_ABOVE_CUTOFF), MKB_OK);
        assert_eq!(handle.narrow(mkb_bounds), (MKB_OK, (1, 2)));
        assert_eq!(mkb_set_cutoff(handle.pointer, 5, 1), MKB_OK);
        assert_eq!(handle.narrow(mkb_bounds), (MKB_OK, (2, 2)));
        assert_eq!(mkb_set_cutoff(handle.pointer, i64::MIN, 1), MKB_OK);
        assert_eq!(handle.narrow(mkb_bounds), (MKB_OK, (0, 2)));
    }
}

#[test]
fn nothing_wanted_gives_an_empty_range_and_the_least_bound() {
    let handle = Numbers::tiny().open();
    let (mut whole, mut double) = (0, 0.0);
    for (fixings, lower, upper) in
        [([1, 1, -1], 0, 3), ([-1; 3], 2, 1), ([-1; 3], -5, -1), ([-1; 3], 4, i32::MAX)]
    {
        unsafe {
            assert_eq!(mkb_restrict(handle.pointer, fixings.as_ptr(), 3, lower, upper), MKB_OK);
            assert_eq!(handle.narrow(mkb_lp_phase), (MKB_NO_SOLUTION, (1, 0)));
            assert_eq!(mkb_range(handle.pointer, null_mut(), null_mut()), MKB_NO_SOLUTION);
            assert_eq!((mkb_upper_bound(handle.pointer, &mut whole), whole), (MKB_NO_SOLUTION, i64::MIN));
            assert_eq!(mkb_upper_bound_f64(handle.pointer, &mut double), MKB_NO_SOLUTION);
            assert_eq!(double, f64::NEG_INFINITY);
        }
    }
    assert_eq!(unsafe { mkb_restrict(handle.pointer, null(), 0, i32::MIN, i32::MAX) }, MKB_OK);
    assert_eq!(handle.narrow(mkb_bounds), (MKB_OK, (2, 2)));
}

#[test]
fn implied_fixings_include_the_restriction_and_may_overwrite_its_array() {
    let handle = Numbers::tiny().open();
    let (mut fixings, mut fixed) = ([MKB_UNFIXED, 1, MKB_UNFIXED], 0);
    unsafe {
        assert_eq!(mkb_restrict(handle.pointer, fixings.as_ptr(), 3, 0, 3), MKB_OK);
        assert_eq!(mkb_set_cutoff(handle.pointer, 6, 0), MKB_OK);
        assert_eq!(handle.narrow(mkb_lp_phase), (MKB_OK, (2, 2)));
        assert_eq!(mkb_implied_fixings(handle.pointer, fixings.as_mut_ptr(), 3, &mut fixed), MKB_OK);
    }
    assert_eq!((fixings, fixed), ([0, 1, 1], 3));
}

#[test]
fn the_relaxation_comes_with_its_duals_and_its_point() {
    let handle = Numbers { profits: vec![6, 4], weights: vec![vec![2, 2]], capacities: vec![3] }.open();
    let (mut value, mut dual, mut x, mut at_one) = (0.0, 0.0, [0.0; 2], 0.0);
    assert_eq!(
        unsafe { mkb_lp_relaxation(handle.pointer, &mut value, &mut dual, 1, x.as_mut_ptr(), 2) },
        MKB_OK
    );
    assert_eq!(unsafe { mkb_count_bound(handle.pointer, 1, &mut at_one) }, MKB_OK);
    for (found, expected) in [(value, 8.0), (dual, 2.0), (x[0], 1.0), (x[1], 0.5), (at_one, 6.0)] {
        assert!((found - expected).abs() < 1e-6, "{found} for {expected}");
    }
}

#[test]
fn an_impossible_count_does_not_say_that_nothing_is_wanted() {
    let (handle, mut value) = (Numbers::tiny().open(), 0.0);
    assert_eq!(
        (unsafe { mkb_count_bound(handle.pointer, 3, &mut value) }, value),
        (MKB_OK, f64::NEG_INFINITY)
    );
}

#[test]
fn kind_side_and_multipliers_choose_the_surrogate_bound() {
    let handle =
        Numbers { profits: vec![6, 4], weights: vec![vec![2, 2], vec![1, 1]], capacities: vec![3, 5] }.open();
    let h = handle.pointer;
    let bound = |call: &dyn Fn(*mut f64) -> mkb_status| {
        let mut value = f64::NAN;
        assert!(call(&mut value) >= 0);
        value.floor()
    };
    for (kind, expected) in [(MKB_CONTINUOUS, 8.0), (MKB_INTEGER, 6.0)] {
        assert_eq!(
            bound(&|out| unsafe { mkb_surrogate_dual(h, kind, MKB_EXACT, out, null_mut(), 0) }),
            expected
        );
        assert_eq!(
            bound(&|out| unsafe { mkb_surrogate_dual2(h, 1, 0, kind, 0.0, out, null_mut()) }),
            expected
        );
    }
    let psi = |side, p| bound(&|out| unsafe { mkb_psi(h, side, MKB_INTEGER, p, out) });
    assert_eq!((psi(MKB_AT_MOST, 2), psi(MKB_AT_LEAST, 2)), (6.0, f64::NEG_INFINITY));
    assert_eq!(unsafe { mkb_set_multipliers(h, [0.0, 1.0].as_ptr(), 2) }, MKB_OK);
    assert_eq!(psi(MKB_AT_MOST, 2), 10.0);
    assert_eq!(unsafe { mkb_set_multipliers(h, null(), 0) }, MKB_OK);
    assert_eq!(psi(MKB_AT_MOST, 2), 6.0);
}

#[test]
fn a_clone_keeps_the_state_and_goes_its_own_way() {
    let handle = Numbers::tiny().open();
    assert_eq!(unsafe { mkb_set_incumbent(handle.pointer, [1, 0, 0].as_ptr(), 3) }, MKB_OK);
    unsafe { mkb_interrupt(handle.pointer) };
    let clone = handle.try_clone().unwrap();
    assert_eq!(clone.solution(), (5, vec![1, 0, 0]));
    assert_eq!(unsafe { mkb_solve(clone.pointer) }, MKB_OK);
    assert_eq!((handle.solution().0, clone.solution().0, clone.statistic(c"optimal")), (5, 6, 1));
}

#[test]
fn every_output_may_be_null() {
    let handle = Numbers::tiny().open();
    let h = handle.pointer;
    unsafe {
        let statuses = [
            mkb_new(1, 1, &1, &1, 1, 1, &1, null_mut()),
            mkb_clone(h, null_mut()),
            mkb_size(h, null_mut(), null_mut()),
            mkb_profits(h, null_mut(), 0),
            mkb_bounds(h, null_mut(), null_mut()),
            mkb_implied_fixings(h, null_mut(), 0, null_mut()),
            mkb_lp_relaxation(h, null_mut(), null_mut(), 0, null_mut(), 3),
            mkb_count_bound(h, 2, null_mut()),
            mkb_solution(h, null_mut(), null_mut(), 0),
            mkb_upper_bound(h, null_mut()),
            mkb_statistic(h, c"nodes".as_ptr(), null_mut()),
        ];
        assert_eq!(statuses, [MKB_OK; 11]);
        mkb_interrupt(null());
        mkb_free(null_mut());
    }
}

#[test]
fn statuses_have_the_names_of_their_constants() {
    let name = |status| unsafe { std::ffi::CStr::from_ptr(mkb_status_name(status)) }.to_str().unwrap();
    for status in MKB_ERR_INTERNAL..=MKB_NO_SOLUTION {
        assert!(crate::header::declarations().contains(&format!("#define {} {status}", name(status))));
    }
    assert_eq!(name(99), "unknown status");
}
