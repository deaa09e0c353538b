//! The hook without a handle.

use std::ptr::null;

use crate::support::*;

/// The answer, on which all three types of data must agree.
fn range_once(data: &Numbers, fixings: *const i32, cutoff: Option<i64>) -> (mkb_status, i32, i32) {
    let ((n, m), arrays) = (data.size(), data.arrays());
    let narrow = arrays.each_ref().map(|array| array.iter().map(|&entry| entry as i32).collect::<Vec<_>>());
    let tenths =
        arrays.each_ref().map(|array| array.iter().map(|&entry| entry as f64 / 10.0).collect::<Vec<_>>());
    let (whole, tenth) = cutoff.map_or((i64::MIN, f64::NEG_INFINITY), |value| (value, value as f64 / 10.0));
    macro_rules! call {
        ($function:ident, $arrays:expr, $cutoff:expr) => {{
            let ([c, a, b], mut lower, mut upper) = ($arrays.each_ref().map(|array| array.as_ptr()), -9, -9);
            (
                unsafe { $function(n, m, c, a, n.into(), 1, b, fixings, $cutoff, &mut lower, &mut upper) },
                lower,
                upper,
            )
        }};
    }
    let answer = call!(mkb_range_once, arrays, whole);
    assert_eq!(call!(mkb_range_once_i32, narrow, whole), answer);
    assert_eq!(call!(mkb_range_once_f64, tenths, tenth), answer);
    answer
}

#[test]
fn a_cutoff_keeps_all_that_reach_it_and_none_keeps_the_optima() {
    let data = Numbers::tiny();
    assert_eq!(range_once(&data, null(), None), (MKB_OK, 2, 2));
    assert_eq!(range_once(&data, null(), Some(5)), (MKB_OK, 1, 2));
    assert_eq!(range_once(&data, null(), Some(7)), (MKB_NO_SOLUTION, 1, 0));
    assert_eq!(range_once(&data, [-1, 0, -1].as_ptr(), None), (MKB_OK, 1, 1));
    assert_eq!(range_once(&data, [1, -1, -1].as_ptr(), Some(6)), (MKB_NO_SOLUTION, 1, 0));
}

#[test]
fn an_error_gives_a_range_that_prunes_nothing() {
    let mut data = Numbers::tiny();
    assert_eq!(range_once(&data, [0, 0, 5].as_ptr(), None), (MKB_ERR_ARGUMENT, 0, i32::MAX));
    data.weights[1][1] = -1;
    assert_eq!(range_once(&data, null(), Some(1)), (MKB_ERR_DATA, 0, i32::MAX));
    assert!(last_error().contains("item 1 in row 1"));
}
