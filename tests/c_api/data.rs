//! Data going in, in each type and layout, and coming back out.

use std::ptr::{null, null_mut};

use crate::support::*;

fn copied_out(handle: &Handle) -> [Vec<i64>; 3] {
    let (mut n, mut m) = (0, 0);
    assert_eq!(unsafe { mkb_size(handle.pointer, &mut n, &mut m) }, MKB_OK);
    let [mut profits, mut weights, mut capacities] = [n, n * m, m].map(|length| vec![-9; length as usize]);
    assert_eq!(unsafe { mkb_profits(handle.pointer, profits.as_mut_ptr(), n) }, MKB_OK);
    assert_eq!(unsafe { mkb_capacities(handle.pointer, capacities.as_mut_ptr(), m) }, MKB_OK);
    for (row, entries) in (0..).zip(weights.chunks_mut(n as usize)) {
        assert_eq!(unsafe { mkb_weights(handle.pointer, row, entries.as_mut_ptr(), n) }, MKB_OK);
    }
    [profits, weights, capacities]
}

#[test]
fn strides_are_accepted_exactly_when_no_two_weights_share_a_place() {
    let storage: Vec<i32> = (0..100).collect();
    for (n, m) in [(1, 1), (1, 3), (4, 1), (2, 2), (4, 3), (3, 5)] {
        for (row_stride, item_stride) in (1..9).flat_map(|row| (1..9).map(move |item| (row, item))) {
            let places: Vec<i64> = (0..m)
                .flat_map(|row| (0..n).map(move |item| row * row_stride + item * item_stride))
                .collect();
            let overlap = (0..places.len()).any(|index| places[..index].contains(&places[index]));
            let array = storage.as_ptr();
            let made = Handle::make(|out| unsafe {
                mkb_new_i32(n as i32, m as i32, array, array, row_stride, item_stride, array, out)
            });
            if overlap {
                assert_refused(made.unwrap_err(), MKB_ERR_ARGUMENT, "overlap");
            } else {
                assert_eq!(copied_out(&made.unwrap()), [(0..n).collect(), places, (0..m).collect()]);
            }
        }
    }
}

#[test]
fn a_problem_without_rows_needs_no_arrays_for_them() {
    let make = |out| unsafe { mkb_new(3, 0, [4, -1, 2].as_ptr(), null(), 0, 0, null(), out) };
    assert_eq!(Handle::make(make).unwrap().narrow(mkb_bounds), (MKB_OK, (2, 2)));
}

#[test]
fn arrays_need_not_be_aligned() {
    let bytes: Vec<u8> = [0].into_iter().chain([7i64, 2].into_iter().flat_map(i64::to_ne_bytes)).collect();
    let array = bytes[1..].as_ptr().cast::<i64>();
    let handle = Handle::make(|out| unsafe { mkb_new(2, 1, array, array, 2, 1, array, out) }).unwrap();
    assert_eq!(copied_out(&handle), [vec![7, 2], vec![7, 2], vec![7]]);
}

#[test]
fn fractions_are_exact_and_come_back_only_as_doubles() {
    let (profits, weights, capacity) = ([0.1, 0.2, 0.25], [0.1, 0.2, 0.3], [0.3]);
    let handle = Handle::new(mkb_new_f64, &profits, &weights, &capacity).unwrap();
    let (mut doubles, mut integers, mut value) = ([0.0; 3], [-9; 3], 0.0);
    unsafe {
        assert_eq!((mkb_profits_f64(handle.pointer, doubles.as_mut_ptr(), 3), doubles), (MKB_OK, profits));
        assert_eq!((mkb_weights_f64(handle.pointer, 0, doubles.as_mut_ptr(), 3), doubles), (MKB_OK, weights));
        assert_eq!((mkb_capacities_f64(handle.pointer, &mut value, 1), value), (MKB_OK, 0.3));
        assert_refused(
            mkb_weights(handle.pointer, 0, integers.as_mut_ptr(), 3),
            MKB_ERR_DATA,
            "item 0 in row 0 is 0.1",
        );
        assert_eq!(integers, [-9; 3]);

        assert_eq!(mkb_set_cutoff_f64(handle.pointer, 0.1 + 0.2, 0), MKB_OK);
        assert_eq!(handle.narrow(mkb_bounds), (MKB_OK, (2, 2)));
        assert_eq!(mkb_solve(handle.pointer), MKB_OK);
        assert_eq!((mkb_solution_f64(handle.pointer, &mut value, null_mut(), 0), value), (MKB_OK, 0.3));
        assert_eq!((mkb_upper_bound_f64(handle.pointer, &mut value), value), (MKB_OK, 0.3));
        assert_refused(mkb_solution(handle.pointer, &mut integers[0], null_mut(), 0), MKB_ERR_DATA, "_f64");
        assert_refused(mkb_upper_bound(handle.pointer, &mut integers[0]), MKB_ERR_DATA, "_f64");
    }
}

#[test]
fn an_upper_bound_that_no_double_holds_is_rounded_up() {
    let profit = (1 << 53) + 1;
    let handle = Numbers { profits: vec![profit], weights: vec![vec![1]], capacities: vec![1] }.open();
    let mut bound = 0.0;
    assert_eq!(
        unsafe { (mkb_solve(handle.pointer), mkb_upper_bound_f64(handle.pointer, &mut bound)) },
        (MKB_OK, MKB_OK)
    );
    assert_eq!(bound as i64, profit + 1);
}
