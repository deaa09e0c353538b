//! The error margins, against exact arithmetic.

use super::confirm::lagrangian_bound;
use super::program::{LpTarget, Program};
use super::*;
use crate::base::random::Random;
use crate::testing::{any_size, awkward_problem};

/// Exact numbers count in units of one over this.
const FINE: i128 = 1 << 30;

fn fine(number: f64) -> i128 {
    (number * FINE as f64).floor() as i128
}

#[test]
fn a_confirmed_bound_is_at_least_the_exact_lagrangian_of_any_multipliers() {
    for seed in 0..3000 {
        let (random, budget) = (&mut Random::new(seed), &mut Budget::unlimited());
        let problem = awkward_problem(random, 40, 4);
        let mut relaxation = DenseLp::new(&problem).unwrap();
        relaxation
            .load(&problem, &Restriction::none((&problem).into(), &mut Budget::unlimited()).unwrap(), budget)
            .unwrap();
        let Sifter { matrix, reduced_costs, .. } = &mut relaxation.sifter;
        let (unit, mut exact) = (matrix.scales[matrix.profit_row()], 0);
        let mut terms = vec![(matrix.profit_row(), 1.0)];
        let mut gains: Vec<i128> = problem.profits.iter().map(|&profit| i128::from(profit) * FINE).collect();
        for row in 0..problem.rows() {
            let multiplier = i128::from(any_size(random) >> 13);
            terms.push((row, -multiplier as f64 / FINE as f64 * unit / matrix.scales[row]));
            // A multiplier of the wrong sign has to be dropped.
            exact += multiplier.max(0) * i128::from(problem.capacities[row]);
            for (gain, &weight) in gains.iter_mut().zip(problem.row(row)) {
                *gain -= multiplier.max(0) * i128::from(weight);
            }
        }
        exact += gains.iter().map(|&gain| gain.max(0)).sum::<i128>();
        let target = LpTarget::value(matrix, (f64::NEG_INFINITY, f64::INFINITY));
        let program = &Program { problem: &problem, matrix, target };
        let bound = lagrangian_bound(program, &mut terms, reduced_costs, budget).unwrap() / unit;
        assert!(fine(bound) >= exact && bound.is_finite(), "seed {seed}");
        // A search subtracts the reduced costs of any set of items: here each alone, and ever more of them.
        let (mut bound_left, mut exact_left) = (fine(bound), exact);
        for (item, column) in matrix.free() {
            let cost = reduced_costs.as_flattened()[column] / unit;
            let loss = gains[item].max(0) - if cost > 0.0 { 0 } else { gains[item] };
            (bound_left, exact_left) = (bound_left - fine(cost.abs()), exact_left - loss);
            assert!(
                fine(bound) - fine(cost.abs()) >= exact - loss && bound_left >= exact_left,
                "seed {seed}, item {item}"
            );
        }
    }
}

#[test]
fn a_multiplier_that_would_overflow_or_underflow_is_dropped() {
    let problem = &DenseProblem::new(vec![5, 3], vec![2, 2], vec![3]).unwrap();
    let budget = &mut Budget::unlimited();
    let mut relaxation = DenseLp::new(problem).unwrap();
    relaxation.load(problem, &Restriction::none(problem.into(), budget).unwrap(), budget).unwrap();
    let Sifter { matrix, reduced_costs, .. } = &mut relaxation.sifter;
    let target = LpTarget::value(matrix, (f64::NEG_INFINITY, f64::INFINITY));
    let program = &Program { problem, matrix, target };
    for multiplier in [f64::INFINITY, f64::MAX, 5e-324] {
        let mut terms = vec![(matrix.profit_row(), 1.0), (0, -multiplier)];
        let bound = lagrangian_bound(program, &mut terms, reduced_costs, budget).unwrap();
        assert_eq!((terms.len(), (bound / matrix.scales[matrix.profit_row()]).floor()), (1, 8.0));
    }
}

#[test]
fn the_value_and_the_gap_are_rounded_up() {
    let (random, budget) = (&mut Random::new(1), &mut Budget::unlimited());
    let problem = awkward_problem(random, 0, 0);
    let mut relaxation = DenseLp::new(&problem).unwrap();
    let mut bound = relaxation
        .value_bound(
            &problem,
            &Restriction::none((&problem).into(), &mut Budget::unlimited()).unwrap(),
            (0, 0),
            budget,
        )
        .unwrap();
    for _ in 0..20_000 {
        let (taken, threshold) = (any_size(random), any_size(random));
        // Near-cancellation lays the operands' rounding bare.
        let near = [0.0, -(taken as f64), threshold as f64 - taken as f64][random.below(3)];
        (bound.free_profit, bound.taken_value) = (near + any_size(random) as f64 / 1024.0, taken);
        let exact = fine(bound.free_profit) + i128::from(taken) * FINE;
        assert!(fine(bound.value()) >= exact && bound.upper_bound() >= exact.div_euclid(FINE));
        assert!(fine(bound.gap(Cutoff::at_least(threshold))) >= exact - i128::from(threshold) * FINE);
    }
}
