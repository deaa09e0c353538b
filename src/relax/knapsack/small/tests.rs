//! The solver for small knapsacks against brute force and against the general solver.

use super::super::{Aim, Knapsack};
use super::{Row, SmallKnapsack};
use crate::base::budget::{Budget, Limits};
use crate::base::random::Random;
use crate::base::vector::Kernel;
use crate::model::{Cutoff, chosen_sum};

/// Profits, weights and a capacity. Rates scatter widely, or by less than the keys can tell, or not at all.
fn drawn(random: &mut Random, items: usize) -> (Vec<i64>, Vec<i64>, i64) {
    let heaviest = [3, 100, 3000, 1 << 30][random.below(4)];
    let (rate, least) = ([1, 1000, 1 << 23][random.below(3)], [0, 1, heaviest / 2][random.below(3)]);
    let noise = [0, 1, 30, rate * heaviest / 100_000, rate * heaviest / 10, rate * heaviest][random.below(6)];
    let weights = Vec::from_iter((0..items).map(|_| random.between(least, heaviest)));
    let profits = weights.iter().map(|weight| weight * rate + random.between(-noise, noise)).collect();
    // Some choice fills it exactly, so that bounds are met.
    let capacity = weights.iter().map(|weight| weight * random.between(0, 1)).sum();
    (profits, weights, capacity)
}

/// Checks the answers under cutoffs around the optimum, with some fixed items added. Returns how many there were.
fn check(
    small: &mut SmallKnapsack,
    (profits, weights, room): &(Vec<i64>, Vec<i64>, i64),
    optimum: i64,
) -> usize {
    let (never, mut answered, mut chosen, free) = (Default::default(), 0, Vec::new(), profits.len());
    let (profits, weights) = ([profits, &[7, -7, 7][..]].concat(), [weights, &[0, 5, -1][..]].concat());
    let fixings = [vec![None; free], vec![Some(false), Some(true), Some(true)]].concat();
    let row = Row { profits: &profits, weights: &weights, fixings: &fixings, room: *room };
    let cutoffs = [Cutoff::NONE, Cutoff::at_least(optimum), Cutoff::above(optimum), Cutoff::CLOSED];
    let kernels = Vec::from_iter(Kernel::available()).into_iter().cycle().skip(free);
    for (cutoff, kernel) in cutoffs.into_iter().zip(kernels) {
        let budget = &mut Budget::new(Limits { kernel, ..Limits::default() }, &never, None);
        let Some(upper) = small.solve(row, cutoff, &mut chosen, budget).unwrap() else { continue };
        assert_eq!(
            (upper, &chosen[free..]),
            (optimum.max(cutoff.value()), &[false, true, true][..]),
            "{row:?}"
        );
        assert!(chosen_sum(&weights, &chosen[..free]) <= *room, "{row:?}");
        assert!(!cutoff.admits(optimum) || chosen_sum(&profits, &chosen[..free]) == optimum, "{row:?}");
        answered += 1;
    }
    answered
}

#[test]
fn it_agrees_with_brute_force() {
    let (random, small, mut answered) = (&mut Random::new(1), &mut SmallKnapsack::default(), 0);
    for items in (0..12).cycle().take(12_000) {
        let problem @ (profits, weights, capacity) = &drawn(random, items);
        let mut sums = vec![(0, 0)];
        for (profit, weight) in profits.iter().zip(weights) {
            sums.extend(sums.clone().into_iter().map(|sum| (sum.0 + profit, sum.1 + weight)));
        }
        let optimum = sums.iter().filter(|sum| sum.1 <= *capacity).map(|sum| sum.0).max().unwrap();
        answered += check(small, problem, optimum);
    }
    assert!(answered > 47_000, "{answered}");
}

#[test]
fn it_agrees_with_the_general_solver_or_leaves_the_knapsack_to_it() {
    let (random, knapsack, mut answered, mut asked) = (&mut Random::new(2), &mut Knapsack::default(), 0, 0);
    let small = &mut SmallKnapsack::default();
    for items in [20, 33, 100, 255, 300].repeat(60) {
        let problem @ (profits, weights, capacity) = &drawn(random, items);
        let (budget, aim) = (&mut Budget::unlimited(), Aim { cutoff: Cutoff::NONE, enough: i64::MAX });
        knapsack
            .load(profits.iter().copied().zip(weights.iter().copied()), (*capacity).into(), budget)
            .unwrap();
        let solve = |budget: &mut Budget| {
            let solved = knapsack.solve(aim, budget);
            solved.end.map(|()| solved.upper)
        };
        if let Some(optimum) = budget.within(1_000_000, solve).unwrap() {
            (answered, asked) = (answered + check(small, problem, optimum), asked + 4);
        }
    }
    assert!(answered > 600 && answered + 50 < asked, "{answered} of {asked}");
}
