use std::sync::Mutex;

use super::any_core;
use crate::budget::Budget;
use crate::problem::{Core, Goal, Target};
use crate::random::Random;
use crate::structure::search;
use crate::testing::optimum;

/// The values that a search reports, and whether it finished within `work`.
fn reported(core: &Core, bar: i64, goal: Goal, work: u64) -> (Vec<i64>, bool) {
    let values = Mutex::new(Vec::new());
    let report = |value, _: &[bool]| {
        values.lock().unwrap().push(value);
        Ok(())
    };
    let target = Target::new(bar, goal, &report);
    let finished = Budget::unlimited().within(work, |budget| search(core, &target, budget)).unwrap();
    (values.into_inner().unwrap(), finished.is_some())
}

fn best(core: &Core, bar: i64, goal: Goal) -> Option<i64> {
    reported(core, bar, goal, u64::MAX).0.last().copied()
}

#[test]
fn finds_the_optimum_within_the_window_and_nothing_above_it() {
    let mut random = Random::new(1);
    for _ in 0..3000 {
        let core = any_core(&mut random, 13);
        let expected = optimum(&core);
        assert_eq!(best(&core, i64::MIN, Goal::Best), expected, "{core:?}");
        assert_eq!(reported(&core, i64::MIN, Goal::Any, u64::MAX).0.len(), expected.iter().len(), "{core:?}");
        if let Some(value) = expected {
            assert_eq!(best(&core, value - 1, Goal::Any), expected, "{core:?}");
            assert_eq!(best(&core, value, Goal::Best), None, "{core:?}");
        }
    }
}

/// Plain depth-first search, which reaches further than trying every subset.
fn best_by_backtracking(
    core: &Core,
    item: usize,
    room: &mut [i64],
    (count, value): (usize, i64),
    best: &mut Option<i64>,
) {
    let most = value + core.profits[item..].iter().map(|&profit| profit.max(0)).sum::<i64>();
    let hopeless = count > core.max_count || count + core.items() - item < core.min_count;
    if hopeless || Some(most) <= *best || room.iter().any(|&room| room < 0) {
        return;
    }
    if item == core.items() {
        *best = Some(value);
        return;
    }
    (0..core.rows()).for_each(|row| room[row] -= core.row(row)[item]);
    best_by_backtracking(core, item + 1, room, (count + 1, value + core.profits[item]), best);
    (0..core.rows()).for_each(|row| room[row] += core.row(row)[item]);
    best_by_backtracking(core, item + 1, room, (count, value), best);
}

#[test]
fn agrees_with_backtracking_on_deeper_trees() {
    let mut random = Random::new(2);
    for _ in 0..500 {
        let (core, mut expected) = (any_core(&mut random, 24), None);
        best_by_backtracking(&core, 0, &mut core.capacities.clone(), (0, 0), &mut expected);
        assert_eq!(best(&core, i64::MIN, Goal::Best), expected, "{core:?}");
    }
}

#[test]
fn a_halted_search_does_not_claim_to_have_finished() {
    let (mut random, mut halted) = (Random::new(3), 0);
    for _ in 0..1000 {
        let core = any_core(&mut random, 12);
        match reported(&core, i64::MIN, Goal::Best, random.below(40_000) as u64) {
            (values, true) => assert_eq!(values.last().copied(), optimum(&core), "{core:?}"),
            _ => halted += 1,
        }
    }
    assert!(halted > 100);
}
