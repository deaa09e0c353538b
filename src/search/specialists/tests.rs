//! Each specialist by itself, against a plain enumeration.

use super::*;
use crate::base::budget::Turn;
use crate::base::random::Random;
use crate::model::{Collector, Cutoff, DenseProblem, Goal};
use crate::testing::{BagKind, bags, optimum};

/// Runs it in short turns, with a true bound after each. Returns its best value.
fn best(
    problem: &DenseProblem,
    cutoff: Cutoff,
    expected: Option<i64>,
    random: &mut Random,
) -> Option<Option<i64>> {
    let (found, budget) = (Collector::new(cutoff, Goal::Best), &mut Budget::unlimited());
    let mut specialist = Specialist::find(problem.into(), budget).unwrap()?;
    for work in std::iter::successors(Some(200), |work| Some(work + work / 4)) {
        let turn = if random.below(2) == 0 { Turn::until_pause(work) } else { Turn::at_most(work) };
        let end = budget.turn(turn, |budget| specialist.run(&found, budget)).unwrap();
        assert!(expected <= Some(found.upper_bound()), "{problem:?}");
        match end {
            Some(true) => break,
            Some(false) => return None,
            None => {}
        }
    }
    let best = found.best().take();
    assert!(
        best.iter().all(|(value, chosen)| problem.admits(chosen) && problem.value(chosen) == *value),
        "{problem:?}"
    );
    Some(best.map(|best| best.0))
}

fn agrees(problem: &DenseProblem, expected: Option<i64>, random: &mut Random) -> bool {
    let just_below = expected.map_or(Cutoff::NONE, Cutoff::at_least);
    let found = [Cutoff::NONE, just_below].map(|cutoff| best(problem, cutoff, expected, random));
    assert!(
        found.iter().flatten().all(|&found| found == expected),
        "{found:?} for {expected:?}: {problem:?}"
    );
    found[0].is_some()
}

#[test]
fn bags_of_each_kind_reach_the_optimum() {
    let random = &mut Random::new(1);
    for kind in [BagKind::Knapsacks, BagKind::Bins, BagKind::Machines] {
        let check = |_: &u32| {
            let (items, count) = (3 + random.below(6), 2 + random.below(3));
            let (problem, expected) = bags(random, kind, items, count);
            agrees(&problem, expected, random)
        };
        assert!((0..900).filter(check).count() > 700, "{kind:?}");
    }
}

/// Bags of about one size have many fillings that could nearly be exchanged.
#[test]
fn crowded_bags_reach_the_optimum() {
    let random = &mut Random::new(4);
    for _ in 0..1200 {
        let (problem, expected) = bags(random, BagKind::Knapsacks, 8, 3);
        agrees(&problem, expected, random);
    }
}

/// One changed number often spoils the structure, and then the specialist must not take the problem.
#[test]
fn bags_with_a_changed_number_are_solved_as_changed_or_left_alone() {
    let random = &mut Random::new(2);
    let check = |&round: &usize| {
        let (mut problem, _) =
            bags(random, [BagKind::Knapsacks, BagKind::Bins, BagKind::Machines][round % 3], 3, 2);
        let numbers = match random.below(4) {
            0 => &mut problem.profits,
            1 => &mut problem.capacities,
            _ => &mut problem.weights,
        };
        let place = random.below(numbers.len());
        numbers[place] = [0, 1, -1, numbers[place] / 2, -numbers[place]][random.below(5)];
        problem.items() <= 13 && agrees(&problem, optimum(&problem), random)
    };
    assert!((0..4000).filter(check).count() > 400);
}

#[test]
fn the_colouring_reaches_the_optimum_under_conflicts_and_budgets() {
    let random = &mut Random::new(3);
    let check = |_: &u32| {
        let (items, largest) = (6 + random.below(7), [2, 30, 1 << 58][random.below(3)]);
        let profits = (0..items).map(|_| random.between(-largest / 8, largest)).collect();
        let mut problem = DenseProblem::new(profits, Vec::new(), Vec::new()).unwrap();
        for _ in 0..2 * items {
            let members = Vec::from_iter((0..2 + random.below(2)).map(|_| random.below(items)));
            problem.weights.extend((0..items).map(|item| i64::from(members.contains(&item))));
            problem.capacities.push(1);
        }
        for _ in 0..random.below(3) {
            problem.weights.extend((0..items).map(|_| random.between(0, 9)));
            problem.capacities.push(random.between(0, 20));
        }
        agrees(&problem, optimum(&problem), random)
    };
    assert!((0..1000).filter(check).count() > 500);
}
