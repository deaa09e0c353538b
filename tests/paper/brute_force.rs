//! Small awkward problems under random restrictions, cutoffs, multipliers and limits.

use mkb::unstable::Random;
use mkb::{Cutoff, Kind, Method, Phase, Problem, Side, Solver, Status, Wanted};

const KINDS: [Kind; 2] = [Kind::Continuous, Kind::Integer];

struct Case {
    solver: Solver,
    /// The value and count of every solution within the restriction.
    solutions: Vec<(i64, i64)>,
    cutoff: i64,
}

/// Numbers go up to `largest`, or to the limit if that is lower.
fn case(random: &mut Random, largest: i64) -> Case {
    let (items, rows) = (random.below(11), random.below(4));
    let numbers = |random: &mut Random, signed: bool| -> Vec<i64> {
        let most = [2, 30, largest.min(i64::MAX / items.max(1) as i64)][random.below(3)];
        let least = [0, 0, most / 2, if signed { -most } else { most }][random.below(4)];
        (0..items).map(|_| random.between(least, most)).collect()
    };
    let sum = |numbers: &[i64], bits: u64| {
        (0..items).map(|item| numbers[item] * (bits >> item & 1) as i64).sum::<i64>()
    };
    let profits = numbers(random, true);
    let weights: Vec<_> = (0..rows).map(|_| numbers(random, false)).collect();
    let capacities: Vec<_> =
        weights.iter().map(|row| (sum(row, random.bits()) - random.between(0, 1)).max(0)).collect();
    let mut solver = Solver::new(Problem::new(&profits, &weights, &capacities).unwrap()).unwrap();

    let restricted = random.below(2) == 0;
    let fixing = |_| (restricted && random.below(5) == 0).then(|| random.between(0, 1));
    let fixings: Vec<_> = (0..items).map(fixing).collect();
    let counts =
        if random.below(4) == 0 { random.between(0, 3)..=random.between(2, 9) } else { 0..=items as i64 };
    solver.restrict(&fixings, counts.clone()).unwrap();
    if random.below(3) == 0 {
        solver.set_multipliers(&(0..rows).map(|_| random.fraction()).collect::<Vec<_>>()).unwrap();
    }
    let solutions: Vec<_> = (0..1u64 << items)
        .filter(|bits| (0..items).all(|item| fixings[item] != Some((!bits >> item & 1) as i64)))
        .filter(|&bits| weights.iter().zip(&capacities).all(|(row, &capacity)| sum(row, bits) <= capacity))
        .map(|bits| (sum(&profits, bits), i64::from(bits.count_ones())))
        .filter(|(_, count)| counts.contains(count))
        .collect();
    let cutoff = match random.below(3) {
        0 => sum(&profits, random.bits()),
        _ => solutions.iter().map(|solution| solution.0).max().unwrap_or(0),
    };
    solver.set_cutoff(Cutoff::AtLeast(cutoff.into()));
    Case { solver, solutions, cutoff }
}

fn limit_at_times(solver: &mut Solver, random: &mut Random) {
    solver.set_work_limit((random.below(4) == 0).then(|| 1 << random.below(14)));
}

fn bounds(bound: f64, value: i64) -> bool {
    bound.floor() as i128 >= value.into()
}

#[test]
fn every_wanted_count_survives_any_order_of_calls() {
    let mut random = Random::new(1);
    for round in 0..6000 {
        let Case { mut solver, solutions, mut cutoff } = case(&mut random, i64::MAX);
        if random.below(2) == 0 {
            solver.set_wanted(Wanted::AboveCutoff);
        } else {
            cutoff = solutions.iter().map(|solution| solution.0).fold(cutoff, i64::max);
        }
        for _ in 0..4 {
            limit_at_times(&mut solver, &mut random);
            match [Phase::Glover, Phase::Continuous, Phase::Integer].get(random.below(4)) {
                Some(&phase) => drop(solver.narrow(phase).unwrap()),
                None => drop(solver.surrogate_dual(KINDS[random.below(2)], Method::Exact).unwrap()),
            }
            let range = solver.range();
            for &(value, count) in solutions.iter().filter(|solution| solution.0 >= cutoff) {
                assert!((range.lower..=range.upper).contains(&count), "round {round}");
                assert!(solver.upper_bound().unwrap().to_i64() >= Some(value), "round {round}");
            }
        }
    }
}

#[test]
fn psi_and_the_duals_bound_every_solution() {
    let mut random = Random::new(2);
    for round in 0..4000 {
        let Case { mut solver, solutions, .. } = case(&mut random, i64::MAX);
        limit_at_times(&mut solver, &mut random);
        let (kind, limit, rows) =
            (KINDS[random.below(2)], random.between(0, 7), solver.problem().constraints());
        let [at_most, at_least] =
            [Side::AtMost, Side::AtLeast].map(|side| solver.psi(side, kind, limit).unwrap().value);
        let mut duals =
            Vec::from([Method::Exact, Method::Subgradient].map(|method| solver.surrogate_dual(kind, method)));
        if rows > 0 {
            duals.push(solver.surrogate_dual2([random.below(rows), random.below(rows)], kind, None));
        }
        for (value, count) in solutions {
            assert!(count > limit || bounds(at_most, value), "round {round}");
            assert!(count < limit || bounds(at_least, value), "round {round}");
            assert!(
                duals.iter().all(|dual| bounds(dual.as_ref().unwrap().value.bound, value)),
                "round {round}"
            );
        }
    }
}

#[test]
fn the_exact_duals_are_at_most_the_lp_relaxation() {
    let mut random = Random::new(3);
    for round in 0..3000 {
        let mut solver = case(&mut random, 1000).solver;
        let lp = solver.lp_relaxation().unwrap().value.bound;
        for kind in KINDS {
            let dual = solver.surrogate_dual(kind, Method::Exact).unwrap();
            assert!(
                dual.status != Status::Stopped && dual.value.bound <= lp + 1e-5,
                "round {round}: {dual:?} {lp}"
            );
        }
    }
}

#[test]
fn the_phases_equal_the_papers_steps_over_psi() {
    let mut random = Random::new(4);
    for round in 0..3000 {
        let Case { mut solver, cutoff, .. } = case(&mut random, 1000);
        solver.set_wanted(Wanted::AboveCutoff);
        // Multipliers in no simple ratio keep Ψ clear of ties that only rounding would break.
        let multipliers: Vec<_> = (0..solver.problem().constraints()).map(|_| random.fraction()).collect();
        solver.set_multipliers(&multipliers).unwrap();
        let kind = KINDS[round % 2];
        let (range, mut stepper) = (solver.range(), solver.try_clone().unwrap());
        let mut stands = |side, count| stepper.psi(side, kind, count).unwrap().value >= cutoff as f64;
        let lower = (range.lower..=range.upper).find(|&count| stands(Side::AtMost, count));
        let upper = (range.lower..=range.upper).rfind(|&count| stands(Side::AtLeast, count));
        let expected = lower.zip(upper).filter(|(lower, upper)| lower <= upper).unwrap_or((1, 0));
        let range = solver.narrow([Phase::Continuous, Phase::Integer][round % 2]).unwrap().value;
        assert_eq!((range.lower, range.upper), expected, "round {round}");
    }
}
