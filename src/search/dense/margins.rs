//! The gap that the engines share, against exact arithmetic.

use super::root::CountRoot;
use crate::base::random::Random;
use crate::model::Cutoff;
use crate::testing::{any_size, awkward_problem};

#[test]
fn the_gap_at_a_higher_cutoff_is_rounded_up() {
    let random = &mut Random::new(1);
    for _ in 0..10_000 {
        let (first, gap, rise) =
            (any_size(random) / 2, any_size(random).abs() as f64, any_size(random).abs() / 2);
        let (problem, [reduced_costs, duals, x]) = (awkward_problem(random, 0, 0), Default::default());
        let root = CountRoot {
            problem,
            reduced_costs,
            duals,
            x,
            first_cutoff: Cutoff::above(first),
            first_gap: gap,
        };
        assert!(root.gap(Cutoff::above(first + rise)).floor() as i128 >= gap as i128 - i128::from(rise));
    }
}
