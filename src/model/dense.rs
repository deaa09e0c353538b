//! A 0-1 problem whose rows are stored in full.

use crate::base::budget::{Budget, Step};
use crate::base::memory::{self, OutOfMemory};

/// The least and the greatest count that a solution may have.
pub(crate) type Window = (usize, usize);

/// `max profits·x` under `weights·x ≤ capacities` and a window on the count `units·x`.
///
/// Numbers have any sign. The absolute profits, and each row's absolute weights, sum to less than 2⁶³, and
/// a capacity less any sum of its weights fits 64 bits. `min_count ≤ max_count ≤ Σ units`.
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct DenseProblem {
    pub profits: Vec<i64>,
    /// What each item adds to the count: 1, unless it stands for several copies or is not counted.
    pub units: Vec<i64>,
    /// One row after another.
    pub weights: Vec<i64>,
    pub capacities: Vec<i64>,
    pub min_count: usize,
    pub max_count: usize,
}

impl DenseProblem {
    /// Each item counts once, and any count is allowed.
    #[cfg(test)]
    pub fn new(profits: Vec<i64>, weights: Vec<i64>, capacities: Vec<i64>) -> Result<Self, OutOfMemory> {
        let items = profits.len();
        Ok(Self {
            profits,
            units: memory::filled(1, items)?,
            weights,
            capacities,
            min_count: 0,
            max_count: items,
        })
    }

    pub fn items(&self) -> usize {
        self.profits.len()
    }

    pub fn rows(&self) -> usize {
        self.capacities.len()
    }

    pub fn row(&self, row: usize) -> &[i64] {
        &self.weights[row * self.items()..][..self.items()]
    }

    pub fn window(&self) -> Window {
        (self.min_count, self.max_count)
    }

    pub fn try_clone(&self) -> Result<Self, OutOfMemory> {
        self.with_rows(0..self.rows())
    }

    /// Keeps only `rows`, which rise.
    pub fn retain_rows(&mut self, rows: &[usize], budget: &mut Budget) -> Step<()> {
        let items = self.items();
        for (place, &row) in rows.iter().enumerate().filter(|(place, row)| place != *row) {
            budget.spend(items as u64 / 2)?;
            self.weights.copy_within(row * items..(row + 1) * items, place * items);
            self.capacities[place] = self.capacities[row];
        }
        self.weights.truncate(rows.len() * items);
        self.capacities.truncate(rows.len());
        Ok(())
    }

    /// The same items under some of the rows.
    pub fn with_rows(&self, rows: impl Iterator<Item = usize> + Clone) -> Result<Self, OutOfMemory> {
        let mut weights = memory::with_capacity(rows.clone().count() * self.items())?;
        rows.clone().for_each(|row| weights.extend_from_slice(self.row(row)));
        Ok(Self {
            profits: memory::copied(&self.profits)?,
            units: memory::copied(&self.units)?,
            weights,
            capacities: memory::collected(rows.map(|row| self.capacities[row]))?,
            ..*self
        })
    }
}

/// A problem with no negative weight or capacity, so that every subset of a solution keeps the rows.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Packing<'a>(&'a DenseProblem);

impl<'a> Packing<'a> {
    pub fn of(problem: &'a DenseProblem) -> Option<Self> {
        problem.capacities.iter().chain(&problem.weights).all(|&number| number >= 0).then_some(Self(problem))
    }

    pub fn problem(self) -> &'a DenseProblem {
        self.0
    }
}
