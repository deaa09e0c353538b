//! Sequences that once gave a wrong answer.

use crate::calls::Call::{self, *};
use crate::case::Case;
use crate::data::Data;

fn replay(profits: &[i64], weights: &[&[i64]], capacities: &[i64], places: i32, calls: &[Call]) {
    let weights = weights.iter().map(|row| row.to_vec()).collect();
    let data =
        Data { profits: profits.into(), weights, capacities: capacities.into(), places, ordinary: false };
    assert_eq!(Case { data, calls: calls.into() }.shrunk_failure(), None);
}

#[test]
fn a_cutoff_a_millionth_from_a_value_is_not_taken_for_it() {
    for (places, offset, strict) in [(0, -1e-6, true), (0, 1e-6, false), (2, -1e-6, true), (2, 1e-6, false)] {
        let calls = [DoubleCutoff { rank: 0, offset, strict }, LpPhase, SearchPhase, Solve];
        replay(&[5, 3, 3], &[&[2, 1, 1]], &[2], places, &calls);
    }
}

#[test]
fn an_upper_bound_is_the_least_double_that_reaches_it() {
    let whole = 1 << 54;
    for (profit, bound) in [(whole, whole), (whole + 1, whole + 4), (whole + 3, whole + 4)] {
        let data =
            Data { profits: vec![profit], weights: vec![], capacities: vec![], places: 0, ordinary: false };
        assert_eq!(data.handle().standing().upper_bound.1 as i64, bound);
    }
}
