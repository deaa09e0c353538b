//! The rounded columns and the confirmation's margin, against wider arithmetic.

use super::columns::{Columns, lane};
use super::confirm::Confirmer;
use super::node::Dictionary;
use crate::base::random::Random;
use crate::base::vector::{Block, Floats, Job, Kernel};
use crate::model::Cutoff;
use crate::testing::{awkward_problem, solutions};

/// With at most six rows a column is one block.
fn entry(columns: &Columns, item: usize, lane: usize) -> f32 {
    columns.blocks[item].0[lane]
}

#[test]
fn rounded_columns_keep_every_solution_and_add_exactly() {
    for seed in 0..1000 {
        let problem = awkward_problem(&mut Random::new(seed), 8, 6);
        let columns = Columns::new(&problem).unwrap();
        for (value, chosen) in solutions(&problem) {
            let sum = |lane| {
                let entries = (0..problem.items()).filter(|&j| chosen[j]).map(|j| entry(&columns, j, lane));
                let sum = entries.clone().sum::<f32>();
                assert_eq!(f64::from(sum), entries.map(f64::from).sum::<f64>(), "seed {seed}");
                sum
            };
            assert!((0..problem.rows()).all(|row| sum(row) <= columns.limits[0].0[row]), "seed {seed}");
            assert!(sum(columns.profit_lane()) >= columns.needed(Cutoff::at_least(value)), "seed {seed}");
        }
    }
}

/// The root's confirmed gap when one row has a multiplier.
struct GapAt<'a>(&'a Columns, usize, f32, f32);

impl Job for GapAt<'_> {
    type Output = f32;

    fn run<V: Floats>(self) -> f32 {
        let Self(columns, row, multiplier, needed) = self;
        let mut node = Dictionary::<1, false>::new(columns).unwrap();
        node.lay_out(columns, &(0..columns.items as u32).collect::<Vec<_>>(), &[]);
        let mut confirmer = Confirmer::new(columns, &node).unwrap();
        *lane(&mut confirmer.limits, columns.profit_lane()) = needed;
        let pivot_row = vec![Block::default(); node.octets()];
        confirmer
            .gap::<V, false>(&node, columns, Some(((columns.items + row) as u32, multiplier, &pivot_row)))
            .safe
    }
}

#[test]
fn a_confirmed_gap_is_at_least_the_lagrangian_in_doubles() {
    for (seed, kernel) in (0..2000).flat_map(|seed| Kernel::available().map(move |kernel| (seed, kernel))) {
        let random = &mut Random::new(seed);
        let (mut problem, mut size) = (awkward_problem(random, 40, 6), 1.0);
        if seed % 10 == 0 {
            // With no profit to outweigh them, the products underflow.
            problem.profits.fill(0);
            size = 1e-43;
        }
        let columns = Columns::new(&problem).unwrap();
        let (row, given) =
            (random.below(problem.rows() + 1), (size * (3.0 * random.fraction() - 2.0)) as f32);
        let needed =
            columns.needed(Cutoff::at_least(problem.profits.iter().map(|profit| profit / 2).sum::<i64>()));
        // Only the count's multiplier may be positive.
        let multiplier = f64::from(if row < problem.rows() { given.min(0.0) } else { given });
        let gain = |item| {
            let entry = |lane| f64::from(entry(&columns, item, lane));
            (entry(columns.profit_lane()) + multiplier * entry(row)).max(0.0)
        };
        let limits = multiplier * f64::from(columns.limits[0].0[row]) + f64::from(needed);
        let exact = (0..problem.items()).map(gain).sum::<f64>() - limits;
        let safe = f64::from(kernel.run(GapAt(&columns, row, given, needed)));
        assert!(exact <= safe && safe < exact + 0.01, "seed {seed}: {safe} for {exact}");
    }
}
