//! Problems too large for brute force.

use mkb::unstable::{Family, Random, generate};
use mkb::{Cutoff, Kind, Phase, Problem, Side, Solver, Status};

fn table2(items: usize, rows: usize, seed: u64) -> Solver {
    let (alpha, beta) = [(0.2, 0.6), (0.2, 0.2), (0.6, 0.2)][seed as usize % 3];
    Solver::new(generate(Family::Table2 { alpha, beta }, items, rows, seed).unwrap().problem).unwrap()
}

/// Sets a cutoff that lies `gap` below the LP's value, and returns it.
fn set_gap(solver: &mut Solver, gap: i64) -> i64 {
    let cutoff = solver.lp_relaxation().unwrap().value.bound as i64 - gap;
    solver.set_cutoff(Cutoff::AtLeast(cutoff.into()));
    cutoff
}

#[test]
fn each_end_of_a_range_is_where_psi_crosses_the_cutoff() {
    for seed in 0..45 {
        let mut solver = table2(150, [2, 5, 10][seed as usize / 15], seed);
        solver.set_wanted(mkb::Wanted::AboveCutoff);
        let cutoff = set_gap(&mut solver, 100 << (seed % 5)) as f64;
        for (phase, kind) in [(Phase::Continuous, Kind::Continuous), (Phase::Integer, Kind::Integer)] {
            let range = solver.narrow(phase).unwrap().value;
            let mut psi = |side, count| solver.psi(side, kind, count).unwrap().value;
            assert!(
                psi(Side::AtMost, range.lower - 1) < cutoff && cutoff <= psi(Side::AtMost, range.lower),
                "seed {seed}"
            );
            assert!(
                psi(Side::AtLeast, range.upper + 1) < cutoff && cutoff <= psi(Side::AtLeast, range.upper),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn the_extended_bisection_averages_at_most_eight_knapsacks() {
    for items in [100, 250, 500, 1000] {
        let knapsacks = (0..30).map(|seed| {
            let mut solver = table2(items, 2, seed);
            solver.surrogate_dual2([0, 1], Kind::Integer, None).unwrap();
            solver.statistic("knapsacks").unwrap()
        });
        let total: i64 = knapsacks.sum();
        assert!((30..=8 * 30).contains(&total), "{total} knapsacks at n = {items}");
    }
}

#[test]
fn the_phases_work_grows_linearly_with_the_items() {
    let [small, large] = [5_000, 50_000].map(|items| {
        let mut solver = table2(items, 5, 1);
        set_gap(&mut solver, 100);
        let before = solver.statistic("work").unwrap();
        for phase in [Phase::Glover, Phase::Continuous, Phase::Integer] {
            assert_eq!(solver.narrow(phase).unwrap().status, Status::Ok);
        }
        solver.statistic("work").unwrap() - before
    });
    assert!(large < 15 * small, "{small}, then {large}");
}

#[test]
fn hopeless_knapsacks_stop_the_integer_phase_with_a_valid_range() {
    // A subset sum of 50-bit numbers, which the first 40 items solve.
    let mut random = Random::new(1);
    let weights: Vec<i64> = (0..100).map(|_| random.between(1 << 49, 1 << 50)).collect();
    let sum = weights[..40].iter().sum();
    let mut solver = Solver::new(Problem::new(&weights, &[&weights], &[sum]).unwrap()).unwrap();
    solver.set_cutoff(Cutoff::AtLeast(sum.into()));
    let continuous = solver.narrow(Phase::Continuous).unwrap().value;
    solver.set_memory_limit(Some(1 << 20));
    let outcome = solver.narrow(Phase::Integer).unwrap();
    assert_eq!(outcome.status, Status::Stopped);
    assert!((continuous.lower..=40).contains(&outcome.value.lower));
    assert!((40..=continuous.upper).contains(&outcome.value.upper));
}
