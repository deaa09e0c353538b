//! Problems for the hosts, and their optima.

use std::path::PathBuf;

use mkb::unstable::Random;
use mkb::{Problem, Solution, Solver};

pub const FRACTIONAL: &str = r#"{"profits": [1.5, 2], "weights": [[1, 1]], "capacities": [1]}"#;
pub const NEGATIVE_WEIGHT: &str = r#"{"profits": [1, 2], "weights": [[1, -1]], "capacities": [1]}"#;

pub struct Sample {
    pub profits: Vec<i64>,
    pub weights: Vec<Vec<i64>>,
    pub capacities: Vec<i64>,
}

impl Sample {
    /// Few enough items for brute force, with ties, zeros, negative profits and numbers near 32 bits.
    pub fn awkward(seed: u64) -> Self {
        let random = &mut Random::new(seed);
        let (items, rows, largest) = (random.below(14), random.below(5), [2, 30, 1 << 27][random.below(3)]);
        let mut row = |least| (0..items).map(|_| random.between(least, largest)).collect::<Vec<_>>();
        let (profits, weights) = (row(-largest / 2), (0..rows).map(|_| row(0)).collect::<Vec<_>>());
        let capacities = weights.iter().map(|row| random.between(0, row.iter().sum())).collect();
        Self { profits, weights, capacities }
    }

    /// Profits that follow the weights, which makes a real tree.
    pub fn correlated(items: usize, rows: usize, seed: u64) -> Self {
        let random = &mut Random::new(seed);
        let weights =
            vec![(); rows].into_iter().map(|()| (0..items).map(|_| random.between(1, 1000)).collect());
        let weights: Vec<Vec<i64>> = weights.collect();
        let mean = |item: usize| weights.iter().map(|row| row[item]).sum::<i64>() / rows as i64;
        let profits = (0..items).map(|item| mean(item) + random.between(0, 500)).collect();
        Self { profits, capacities: weights.iter().map(|row| row.iter().sum::<i64>() / 3).collect(), weights }
    }

    pub fn json(&self) -> String {
        let Self { profits, weights, capacities } = self;
        format!(r#"{{"profits": {profits:?}, "weights": {weights:?}, "capacities": {capacities:?}}}"#)
    }

    /// `None` if the choice breaks a row.
    pub fn value(&self, is_chosen: impl Fn(usize) -> bool) -> Option<i64> {
        let sum =
            |row: &[i64]| (0..row.len()).filter(|&item| is_chosen(item)).map(|item| row[item]).sum::<i64>();
        let fits = self.weights.iter().zip(&self.capacities).all(|(row, &capacity)| sum(row) <= capacity);
        fits.then(|| sum(&self.profits))
    }

    pub fn brute_force(&self) -> i64 {
        (0..1u32 << self.profits.len())
            .filter_map(|set| self.value(|item| set >> item & 1 == 1))
            .max()
            .unwrap()
    }

    /// The optimum by the library alone, and a choice that attains it.
    pub fn solve(&self) -> (i64, Vec<bool>) {
        let problem = Problem::new(&self.profits, &self.weights, &self.capacities).unwrap();
        let mut solver = Solver::new(problem).unwrap();
        solver.solve().unwrap();
        let Solution { chosen, .. } = solver.solution().unwrap();
        (self.value(|item| chosen[item]).unwrap(), chosen.clone())
    }
}

/// The file and number of each classic instance with whole profits, as arguments, and its optimum.
pub fn classics() -> Vec<(PathBuf, &'static str, i64)> {
    let Some(data) = crate::common::data_dir() else { return Vec::new() };
    let classic = |line: &'static str| {
        let fields: Vec<_> = line.split('\t').collect();
        Some((data.join("orlib").join(fields[1]), fields[2], fields[5].parse().ok()?))
    };
    let classics: Vec<_> = include_str!("../reference/classic.tsv").lines().filter_map(classic).collect();
    assert_eq!(classics.len(), 54);
    classics
}
