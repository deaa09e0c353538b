//! Makes a packing problem from profits, a full matrix and capacities.

use super::{Problem, placed};
use crate::base::error::{Error, Result, check_length};
use crate::base::index::Index;
use crate::base::memory;
use crate::base::random::Random;
use crate::model::Given;
use crate::model::storage::suits_dense_storage;

impl Problem {
    /// A 0-1 packing problem in whole numbers, with one row of `weights` for each constraint.
    ///
    /// Weights and capacities are not negative. There are at most 1,000 rows, and 10⁸ weights with the zeros.
    pub fn new(profits: &[i64], weights: &[impl AsRef<[i64]>], capacities: &[i64]) -> Result<Self> {
        Self::from_rows(profits, weights, capacities)
    }

    /// The same in doubles.
    pub fn from_f64(profits: &[f64], weights: &[impl AsRef<[f64]>], capacities: &[f64]) -> Result<Self> {
        Self::from_rows(profits, weights, capacities)
    }

    fn from_rows<T: Given>(profits: &[T], weights: &[impl AsRef<[T]>], capacities: &[T]) -> Result<Self> {
        check_length("capacities", capacities.len(), weights.len(), "rows of weights")?;
        if let Some(row) = weights.iter().position(|entries| entries.as_ref().len() != profits.len()) {
            let name = format!("row {} of the weights", Index(row));
            check_length(&name, weights[row].as_ref().len(), profits.len(), "items")?;
        }
        let weight = |row: usize, item: usize| weights[row].as_ref()[item];
        let problem =
            Self::build(profits.len(), weights.len(), |item| profits[item], weight, |row| capacities[row])?;
        problem.check().map(|()| problem)
    }

    /// Takes numbers from any source, and leaves their sums to [`Self::check`] or to a solver. Messages count rows
    /// and items from 0.
    pub(crate) fn build<T: Given>(
        items: usize,
        constraints: usize,
        profit: impl Fn(usize) -> T,
        weight: impl Fn(usize, usize) -> T,
        capacity: impl Fn(usize) -> T,
    ) -> Result<Self> {
        Self::check_size(items, constraints)?;
        let mut problem = Self { heads: memory::with_capacity(constraints)?, ..Self::default() };
        let place = |item| format!("the profit of item {}", Index(item));
        problem.profits.extend(items, profit).map_err(|fault| placed(fault, place))?;
        let in_full = looks_dense(items, constraints, &weight);
        problem.weights.reserve(if in_full { items * constraints } else { 0 })?;
        for row in 0..constraints {
            let place = |_| format!("the capacity of row {}", Index(row));
            let limit = capacity(row).decimal().map_err(|error| placed((0, error), place))?;
            if limit.is_negative() {
                return Err(Error::Data(format!("{} is negative: {limit}", place(0))));
            }
            problem.append_weights(row, in_full, |item| weight(row, item))?;
            problem.end_row([None, Some(limit)], false)?;
            let terms = problem.terms(row);
            // Without an early exit, the usual pass runs on vector instructions.
            if !terms.doubles().iter().fold(true, |all, &weight| all & (weight >= 0.0))
                && let Some((item, weight)) = problem.entries(row).find(|entry| entry.1.is_negative())
            {
                return Err(Error::Data(format!(
                    "the weight of item {} in row {} is negative: {weight}",
                    Index(item),
                    Index(row)
                )));
            }
        }
        Ok(problem)
    }

    fn append_weights<T: Given>(
        &mut self,
        row: usize,
        in_full: bool,
        weight: impl Fn(usize) -> T,
    ) -> Result<()> {
        let (items, place) =
            (self.items(), |item: usize| format!("the weight of item {} in row {}", Index(item), Index(row)));
        if in_full {
            return self.weights.extend(items, weight).map_err(|fault| placed(fault, place));
        }
        let first = self.weighted.len();
        for item in (0..items).filter(|&item| weight(item).double() != Some(0.0)) {
            memory::push(&mut self.weighted, item as u32)?;
        }
        let item = |entry: usize| self.weighted[first + entry] as usize;
        let appended = self.weights.extend(self.weighted.len() - first, |entry| weight(item(entry)));
        appended.map_err(|fault| placed(fault, |entry| place(item(entry))))
    }
}

/// Judges from a sample whether the matrix is to be stored in full.
fn looks_dense<T: Given>(items: usize, rows: usize, weight: impl Fn(usize, usize) -> T) -> bool {
    const SAMPLE: usize = 1024;
    suits_dense_storage(items, rows, 0) || {
        let mut random = Random::new(1);
        let hits =
            (0..SAMPLE).filter(|_| weight(random.below(rows), random.below(items)).double() != Some(0.0));
        suits_dense_storage(items, rows, items * rows / SAMPLE * hits.count())
    }
}
