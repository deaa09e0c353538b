//! The solver with each engine forced, and cases that random small problems do not reach.

mod changes;
mod small_calls;

use crate::base::random::Random;
use crate::testing::{any_problem, solutions};
use crate::unstable::{Engine, Overrides, override_search};
use crate::{Cutoff, Phase, Problem, Solver, Status, Wanted};

fn solver_above_cutoff(problem: crate::Result<Problem>) -> Solver {
    let mut solver = Solver::new(problem.unwrap()).unwrap();
    solver.set_wanted(Wanted::AboveCutoff);
    solver
}

/// A planted subset sum, whose knapsacks outlast their first share of work.
#[test]
fn the_integer_phase_refutes_no_count_whose_knapsack_it_put_off() {
    for seed in 0..3 {
        let mut random = Random::new(seed);
        let numbers: Vec<i64> = (0..34).map(|_| random.between(1 << 40, 1 << 41)).collect();
        let planted: i64 = numbers[..17].iter().sum();
        let mut solver = solver_above_cutoff(Problem::new(&numbers, &[&numbers], &[planted]));
        solver.set_cutoff(Cutoff::AtLeast(planted.into()));
        solver.set_work_limit(Some(20_000_000));
        let range = solver.narrow(Phase::Integer).unwrap().value;
        assert!((range.lower..=range.upper).contains(&17), "seed {seed}: {range:?}");
    }
}

#[test]
fn a_hosts_own_sum_keeps_its_solution_wanted() {
    let tenths = [0.1, 0.2];
    // In doubles the first sum is a little too high, and the second by two whole units.
    for profits in [&tenths[..], &[2f64.powi(54), 6.0]] {
        let mut solver = solver_above_cutoff(Problem::from_f64(profits, &[[1.0; 2]], &[2.0]));
        solver.set_cutoff_f64(profits.iter().sum(), false).unwrap();
        let outcome = solver.narrow(Phase::Search).unwrap();
        assert_eq!((outcome.status, outcome.value.upper), (Status::Ok, 2), "{profits:?}");
    }
}

#[test]
fn a_call_stopped_at_once_still_rounds_its_bound_up() {
    let profit = (1 << 54) + 1;
    let mut solver = solver_above_cutoff(Problem::new(&[profit], &[[1]], &[1]));
    solver.set_work_limit(Some(0));
    assert!(solver.count_bound(1).unwrap().value as i64 >= profit);
}

#[test]
fn ties_at_both_ends_make_no_range_exact_before_the_optimum_is_proven() {
    let mut solver = Solver::new(Problem::new(&[5, 2, 3], &[[1; 3]], &[2]).unwrap()).unwrap();
    solver.restrict(&[], 1..=2).unwrap();
    solver.set_incumbent(&[true, false, false]).unwrap();
    solver.set_incumbent(&[false, true, true]).unwrap();
    assert_eq!(solver.statistic("range_exact").unwrap(), 0);
}

/// The exact range through every way of searching an end, on models in either storage.
#[test]
fn the_search_phase_is_exact_with_each_engine_forced() {
    let mut random = Random::new(5);
    for round in 0..4000 {
        let drawn = any_problem(&mut random, 11);
        let drawn = crate::model::DenseProblem::new(drawn.profits, drawn.weights, drawn.capacities).unwrap();
        let mut problem = Problem::new(&drawn.profits, &[[]; 0], &[]).unwrap();
        for row in 0..drawn.rows() {
            let entries: Vec<_> = drawn.row(row).iter().copied().enumerate().collect();
            problem.add_row(&entries, None, Some(drawn.capacities[row])).unwrap();
        }
        let (mut solver, mut wanted) = (Solver::new(problem).unwrap(), solutions(&drawn));
        let engine =
            [None, Some(Engine::Sparse), Some(Engine::DenseTree), Some(Engine::DenseMitm)][round % 4];
        override_search(
            &mut solver,
            Overrides { engine, no_shortcuts: true, sparse_storage: round % 3 == 0 },
        );
        let mut least = wanted.iter().map(|one| one.0).max().unwrap_or(0);
        if random.below(2) == 0 {
            solver.set_wanted(Wanted::AboveCutoff);
            least = wanted.get(random.below(2 * wanted.len())).map_or(-i64::MAX, |one| one.0);
        }
        if solver.request.wanted == Wanted::AboveCutoff || random.below(2) == 0 {
            solver.set_cutoff(Cutoff::AtLeast(least.into()));
        }
        wanted.retain(|one| one.0 >= least);
        let counts = wanted.iter().map(|one| drawn.count(&one.1) as i64);
        let range =
            if round % 5 == 0 { solver.bounds() } else { solver.narrow(Phase::Search) }.unwrap().value;
        assert_eq!(
            (range.lower, range.upper),
            counts.clone().min().zip(counts.max()).unwrap_or((1, 0)),
            "{round}: {drawn:?}"
        );
        assert_eq!(solver.statistic("range_exact"), Ok(1), "{round}: {drawn:?}");
    }
}

#[test]
fn a_reduced_cost_that_equals_the_gap_fixes_nothing() {
    let mut solver = solver_above_cutoff(Problem::new(&[0; 3], &[[1; 3]], &[2]));
    solver.set_cutoff(Cutoff::AtLeast(0.into()));
    assert_eq!(solver.implied_fixings(&mut [None; 3]).unwrap().value, 0);
}
