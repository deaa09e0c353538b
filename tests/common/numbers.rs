//! A problem as plain lists, which a test can read and change.
#![allow(dead_code)] // Each binary uses a part.

use mkb::Problem;
use mkb::unstable::Random;

/// A problem's data.
#[derive(Debug, Clone)]
pub struct Numbers {
    pub profits: Vec<i64>,
    pub weights: Vec<Vec<i64>>,
    pub capacities: Vec<i64>,
}

impl Numbers {
    /// Profits that follow the weights, which makes a large problem hard.
    pub fn correlated(items: usize, rows: usize, seed: u64) -> Self {
        Self::correlated_with(items, rows, seed, 500, 3)
    }

    /// A profit is its item's mean weight and up to `noise` more. A capacity is its row's sum over `divisor`.
    pub fn correlated_with(items: usize, rows: usize, seed: u64, noise: i64, divisor: i64) -> Self {
        let mut random = Random::new(seed);
        let weights: Vec<Vec<i64>> =
            (0..rows).map(|_| (0..items).map(|_| random.between(1, 1000)).collect()).collect();
        let mean = |item: usize| weights.iter().map(|row| row[item]).sum::<i64>() / rows as i64;
        let profits = (0..items).map(|item| mean(item) + random.between(0, noise)).collect();
        let capacities = weights.iter().map(|row| row.iter().sum::<i64>() / divisor).collect();
        Self { profits, weights, capacities }
    }

    pub fn problem(&self) -> Problem {
        Problem::new(&self.profits, &self.weights, &self.capacities)
            .expect("the numbers are within the limits")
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
}
