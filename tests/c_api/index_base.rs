//! The last error, for hosts that count from 0 and from 1.

use std::ffi::{CStr, CString};
use std::ptr::{null, null_mut};

use crate::common::scratch;
use crate::support::*;

fn from_one() -> String {
    unsafe { CStr::from_ptr(mkb_last_error_from_one()) }.to_str().unwrap().to_owned()
}

/// `words` has `#N` for an index, which is N counted from 0.
#[track_caller]
fn assert_numbered(status: mkb_status, words: &str) {
    let counted = |first: i64| -> String {
        let word = |word: &str| match word.strip_prefix('#') {
            Some(index) => (index.parse::<i64>().unwrap() + first).to_string(),
            None => word.to_owned(),
        };
        words.split(' ').map(word).collect::<Vec<_>>().join(" ")
    };
    // In this order, each reading shows that the one before has left it alone.
    let messages = [last_error(), from_one(), last_error()];
    assert!(status < 0, "{status}");
    for (message, first) in messages.iter().zip([0, 1, 0]) {
        assert!(message.contains(&counted(first)), "from {first}: {message}");
    }
}

#[test]
fn errors_without_a_handle_come_in_both_bases() {
    let mut numbers = Numbers::tiny();
    numbers.weights[1][2] = -9;
    assert_numbered(numbers.try_open().unwrap_err(), "the weight of item #2 in row #1 is negative: -9");
    let [c, a, b] = [&[1.0; 10][..], &[1.0; 10], &[f64::NAN]].map(<[f64]>::as_ptr);
    let status = unsafe { mkb_range_once_f64(10, 1, c, a, 10, 1, b, null(), 0.0, null_mut(), null_mut()) };
    assert_numbered(status, "the capacity of row #0");
}

#[test]
fn indices_move_and_other_numbers_stay() {
    let handle = Numbers::tiny().open();
    let h = handle.pointer;
    assert_numbered(handle.set_incumbent(&[1, 1, 0]), "uses 3 of row #0");
    assert_numbered(handle.restrict(&[0, 2, 0], (0, 3)), "has 2 for item #1");
    unsafe {
        for item in [-1, 9, i32::MAX] {
            assert_numbered(mkb_add_row(h, 1, &item, &1, 0, 1), &format!("row #2 names item #{item}"));
            assert!(from_one().ends_with("has 3 items"));
        }
        assert_numbered(mkb_add_row(h, 2, [1, 1].as_ptr(), [1, 1].as_ptr(), 0, 1), "item #1 twice");
        assert_numbered(mkb_set_row_limits(h, 2, 0, 1), "no row #2");
        assert_numbered(mkb_set_multipliers(h, [1.0, -1.0].as_ptr(), 2), "row #1 is -1");
        assert_numbered(mkb_set_quantities(h, [1, 1, -4].as_ptr(), 3), "item #2");
        assert_numbered(mkb_ranked_solution(h, 0, null_mut(), null_mut(), 0), "rank #0");
        assert_eq!(mkb_set_items(h, [0.0; 3].as_ptr(), [1.0; 3].as_ptr(), [0, 1, 1].as_ptr(), 3), MKB_OK);
        assert_numbered(handle.restrict(&[-1, -1, 0], (0, 3)), "item #2 is continuous");
        assert_numbered(mkb_solve(h), "item #2");
    }
}

#[test]
fn a_path_stays_whatever_it_says() {
    let path = scratch("item 7 in row 7.json");
    let name = CString::new(path.to_str().unwrap()).unwrap();
    let read =
        |index| Handle::make(|out| unsafe { mkb_read(name.as_ptr(), null(), index, out) }).unwrap_err();
    std::fs::write(&path, "{").unwrap();
    assert_numbered(read(0), "item 7 in row 7.json");
    std::fs::write(&path, r#"{"profits": [1, 2], "weights": [[1, 1]], "capacities": [1]}"#).unwrap();
    assert_numbered(read(4), "no instance #4");
}

#[test]
fn a_long_message_is_cut_between_characters() {
    let handle = Numbers::tiny().open();
    let name = CString::new("é".repeat(600)).unwrap();
    assert!(unsafe { mkb_statistic(handle.pointer, name.as_ptr(), null_mut()) } < 0);
    assert!((1022..1024).contains(&last_error().len()) && from_one() == last_error());
}

#[test]
fn a_rust_caller_gets_bare_numbers() {
    let error = mkb::Problem::new(&[1, 1], &[[1, -1]], &[1]).unwrap_err();
    assert_eq!(error, mkb::Error::Data("the weight of item 1 in row 0 is negative: -1".into()));
}
