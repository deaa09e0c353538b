//! What the LP at one count leaves for the tree or for meeting in the middle.

use crate::base::memory::{self, OutOfMemory};
use crate::model::{Cutoff, DenseProblem};

/// A row is loose if its slack at the LP is this many times the length of its centred weights.
const LOOSE: f64 = 1.5;

/// A core at one count, with the LP's prices.
///
/// In a solution that the cutoff admits, the reduced costs that it goes against and the slack that it
/// leaves, priced by the duals, sum to at most the gap. That stays true if rows are left out.
pub(super) struct CountRoot {
    /// Its window is one count.
    pub problem: DenseProblem,
    pub reduced_costs: Vec<f64>,
    pub duals: Vec<f64>,
    /// The LP's solution.
    pub x: Vec<f64>,
    /// The cutoff that the LP was solved for, and the gap there.
    pub first_cutoff: Cutoff,
    pub first_gap: f64,
}

/// How far `x` is from filling a row, as a multiple of what makes a row loose.
pub(super) fn looseness(problem: &DenseProblem, x: &[f64], row: usize) -> f64 {
    let weights = problem.row(row).iter().map(|&weight| weight as f64);
    let slack = problem.capacities[row] as f64 - weights.clone().zip(x).map(|(a, x)| a * x).sum::<f64>();
    // At a fixed count only the differences from the mean matter.
    let mean = weights.clone().sum::<f64>() / x.len() as f64;
    let length = weights.map(|weight| (weight - mean).powi(2)).sum::<f64>().sqrt();
    1e-9 + slack.max(0.0) / (LOOSE * length + 1e-9)
}

impl CountRoot {
    /// The gap at a cutoff that is not below the first, rounded up.
    pub fn gap(&self, cutoff: Cutoff) -> f64 {
        let Self { first_cutoff, first_gap, .. } = *self;
        let rise = (i128::from(cutoff.value()) - i128::from(first_cutoff.value())) as f64;
        first_gap - rise + 4.0 * f64::EPSILON * (first_gap + rise)
    }

    /// Some rows as pairs of looseness and row, the tightest first. A row that the LP prices has a looseness of 0.
    pub fn by_looseness(&self, rows: impl Iterator<Item = usize>) -> Result<Vec<(f64, usize)>, OutOfMemory> {
        let of_row =
            |row: usize| if self.duals[row] > 0.0 { 0.0 } else { looseness(&self.problem, &self.x, row) };
        let mut ranked = memory::collected(rows.map(|row| (of_row(row), row)))?;
        ranked.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        Ok(ranked)
    }

    /// The items, those first of which the LP takes the nearest to a half.
    pub fn by_doubt(&self) -> Result<Vec<usize>, OutOfMemory> {
        let mut items = memory::collected(0..self.problem.items())?;
        items.sort_unstable_by(|&a, &b| (self.x[a] - 0.5).abs().total_cmp(&(self.x[b] - 0.5).abs()));
        Ok(items)
    }

    pub fn with_rows(&self, rows: &[usize]) -> Result<Self, OutOfMemory> {
        Ok(Self {
            problem: self.problem.with_rows(rows.iter().copied())?,
            reduced_costs: memory::copied(&self.reduced_costs)?,
            duals: memory::collected(rows.iter().map(|&row| self.duals[row]))?,
            x: memory::copied(&self.x)?,
            ..*self
        })
    }
}
