//! Problems for the hosts, and their optima.

use std::path::PathBuf;

use mkb::unstable::Random;
use mkb::{Solution, Solver};

use crate::numbers::Numbers;
use crate::tables::{CLASSIC, Line, lines};

pub const FRACTIONAL: &str = r#"{"profits": [1.5, 2], "weights": [[1, 1]], "capacities": [1]}"#;
pub const NEGATIVE_WEIGHT: &str = r#"{"profits": [1, 2], "weights": [[1, -1]], "capacities": [1]}"#;

impl Numbers {
    /// Few enough items for brute force, with ties, zeros, negative profits and numbers near 32 bits.
    pub fn awkward(seed: u64) -> Self {
        let random = &mut Random::new(seed);
        let (items, rows, largest) = (random.below(14), random.below(5), [2, 30, 1 << 27][random.below(3)]);
        let mut row = |least| (0..items).map(|_| random.between(least, largest)).collect::<Vec<_>>();
        let (profits, weights) = (row(-largest / 2), (0..rows).map(|_| row(0)).collect::<Vec<_>>());
        let capacities = weights.iter().map(|row| random.between(0, row.iter().sum())).collect();
        Self { profits, weights, capacities }
    }

    pub fn brute_force(&self) -> i64 {
        (0..1u32 << self.profits.len())
            .filter_map(|set| self.value(|item| set >> item & 1 == 1))
            .max()
            .unwrap()
    }

    /// The optimum by the library alone, and a choice that attains it.
    pub fn solve(&self) -> (i64, Vec<bool>) {
        let mut solver = Solver::new(self.problem()).unwrap();
        solver.solve().unwrap();
        let Solution { chosen, .. } = solver.solution().unwrap();
        (self.value(|item| chosen[item]).unwrap(), chosen.clone())
    }
}

/// The file and number of each classic instance with whole profits, as arguments, and its optimum.
pub fn classics() -> Vec<(PathBuf, &'static str, i64)> {
    let Some(data) = crate::common::data_dir() else { return Vec::new() };
    let classic = |line: Line<'static>| {
        Some((data.join("orlib").join(line["file"]), line["instance"], line["optimum"].parse().ok()?))
    };
    let classics: Vec<_> = lines(CLASSIC).into_iter().filter_map(classic).collect();
    assert_eq!(classics.len(), 54);
    classics
}
