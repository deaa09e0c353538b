use super::*;
use crate::random::Random;
use crate::testing::{awkward_core, solutions};

fn count(chosen: &[bool]) -> usize {
    chosen.iter().filter(|&&taken| taken).count()
}

#[test]
fn bounds_and_reduced_costs_hold_along_warm_paths() {
    for seed in 0..1500 {
        let random = &mut Random::new(seed);
        let core = awkward_core(random, 9, 4);
        let all = solutions(&core);
        let mut restriction = Restriction::none(&core).unwrap();
        let mut relaxation = Relaxation::new(&core).unwrap();
        for _ in 0..6 {
            let fixings: Vec<_> =
                core.profits.iter().map(|_| [true, false].get(random.below(8)).copied()).collect();
            restriction.replace(&core, &fixings, (core.min_count, core.max_count));
            relaxation.unload();
            let Some(counts) = restriction.counts() else { continue };
            let inside: Vec<_> = all.iter().filter(|(_, chosen)| restriction.contains(chosen)).collect();
            let budget = &mut Budget::unlimited();
            let bound = relaxation.value_bound(&core, &restriction, counts, budget).unwrap();
            for (value, chosen) in &inside {
                assert!(bound.ceiling() >= i128::from(*value), "seed {seed}");
                for (item, cost) in bound.reduced_costs().filter(|&(item, cost)| chosen[item] != (cost > 0.0))
                {
                    assert!(cost.abs() <= bound.gap(*value), "seed {seed}, item {item}");
                }
            }
            let Some(&&(threshold, _)) = inside.get(random.below(inside.len())) else { continue };
            let [least, most] = [false, true].map(|greatest| {
                relaxation
                    .count_limit(&core, &restriction, Some(threshold), greatest, budget)
                    .unwrap()
                    .0
                    .unwrap()
            });
            for (_, chosen) in inside.iter().filter(|(value, _)| *value >= threshold) {
                assert!((least..=most).contains(&count(chosen)), "seed {seed}");
            }
        }
    }
}

#[test]
fn the_bound_is_attained_by_a_feasible_fractional_point() {
    for seed in 0..300 {
        let random = &mut Random::new(seed);
        let (items, rows, largest) = (1 + random.below(150), random.below(25), [1, 3, 1000][random.below(3)]);
        let profits = (0..items).map(|_| random.between(0, largest)).collect();
        let weights: Vec<i64> = (0..items * rows).map(|_| random.between(0, largest)).collect();
        let capacities = weights.chunks(items).map(|row| row.iter().sum::<i64>() / 3).collect();
        let core = Core { profits, weights, capacities, min_count: 0, max_count: items };
        let (restriction, budget) = (Restriction::none(&core).unwrap(), &mut Budget::unlimited());
        let mut relaxation = Relaxation::new(&core).unwrap();
        let mut bound = relaxation.value_bound(&core, &restriction, (0, items), budget).unwrap();
        let x = bound.primal(&core, budget).unwrap();
        let total = |row: &[i64]| row.iter().zip(&x).map(|(&entry, x)| entry as f64 * x).sum::<f64>();
        assert!((total(&core.profits) - bound.value()).abs() < 1e-6 * (1.0 + bound.value()), "seed {seed}");
        assert!(
            (0..rows).all(|row| total(core.row(row)) < core.capacities[row] as f64 + 1e-4),
            "seed {seed}"
        );
    }
}
