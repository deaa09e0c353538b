//! Makes a packing problem from profits, a full matrix and capacities.

use std::sync::Arc;

use super::rounding::{GivenRow, Rounding};
use super::{Problem, RowHead, Scale};
use crate::base::error::{Error, Result, check_length};
use crate::base::memory;
use crate::base::random::Random;
use crate::model::storage::suits_dense_storage;
use crate::model::{Decimal, DenseProblem, Lists, Weights};

impl Problem {
    /// A 0-1 packing problem in whole numbers, with one row of `weights` for each constraint.
    ///
    /// Weights and capacities are not negative. There are at most 1,000 rows, and 10⁸ weights with the zeros.
    pub fn new(profits: &[i64], weights: &[impl AsRef<[i64]>], capacities: &[i64]) -> Result<Self> {
        Self::from_rows(profits, weights, capacities, |number| Ok(number.into()))
    }

    /// The same in doubles. One that is not whole means its first 15 significant digits.
    pub fn from_f64(profits: &[f64], weights: &[impl AsRef<[f64]>], capacities: &[f64]) -> Result<Self> {
        Self::from_rows(profits, weights, capacities, Decimal::try_from)
    }

    fn from_rows<T: Copy>(
        profits: &[T],
        weights: &[impl AsRef<[T]>],
        capacities: &[T],
        convert: impl Fn(T) -> Result<Decimal>,
    ) -> Result<Self> {
        check_length("capacities", capacities.len(), weights.len(), "rows of weights")?;
        if let Some(row) = weights.iter().position(|entries| entries.as_ref().len() != profits.len()) {
            let name = format!("row {row} of the weights");
            check_length(&name, weights[row].as_ref().len(), profits.len(), "items")?;
        }
        Self::build(
            profits.len(),
            weights.len(),
            |item| convert(profits[item]),
            |row, item| convert(weights[row].as_ref()[item]),
            |row| convert(capacities[row]),
        )
    }

    /// Checks and scales numbers from any source. Messages count rows and items from 0.
    pub(crate) fn build(
        items: usize,
        constraints: usize,
        profit: impl Fn(usize) -> Result<Decimal>,
        weight: impl Fn(usize, usize) -> Result<Decimal>,
        capacity: impl Fn(usize) -> Result<Decimal>,
    ) -> Result<Self> {
        Self::check_size(items, constraints)?;
        let mut profits = memory::filled(0, items)?;
        let profit_scale = Scale::fit_profits(&mut profits, |_| 1, profit)?;
        let in_full = looks_dense(items, constraints, &weight);
        let (mut weights, mut listed) =
            (memory::filled(0, if in_full { items * constraints } else { items })?, Lists::default());
        let (mut heads, mut capacities) =
            (memory::with_capacity(constraints)?, memory::with_capacity(constraints)?);
        let mut set_aside = Vec::new();
        for row in 0..constraints {
            let whole = &mut weights[if in_full { row * items } else { 0 }..][..items];
            let checked =
                |item| not_negative(weight(row, item), || format!("the weight of item {item} in row {row}"));
            let limit = not_negative(capacity(row), || format!("the capacity of row {row}"))?;
            let given = GivenRow { row, limits: [None, Some(limit)], quantity: |_| 1, weight: checked };
            let (scale, rounding, large) = given.scale(whole, Rounding::NONE)?;
            memory::reserve(&mut set_aside, large.len())?;
            set_aside.extend(large.into_iter().map(|(item, weight)| (row as u32, item as u32, weight)));
            heads.push(RowHead { scale, rounding, lower: None, upper: Some(limit) });
            if in_full {
                capacities.push(i64::try_from(limit.floor_at(scale.places)).unwrap_or(i64::MAX));
            } else {
                listed.push(memory::collected(Weights::Dense(whole).terms())?.into_iter())?;
            }
        }
        let block =
            Arc::new(DenseProblem::new(profits, if in_full { weights } else { Vec::new() }, capacities)?);
        let mut problem = Self {
            block,
            listed,
            heads,
            set_aside,
            quantities: Vec::new(),
            profit_scale,
            profit_total: 0,
            rounded_rows: 0,
        };
        problem.update_totals();
        Ok(problem)
    }
}

/// Judges from a sample whether the matrix is to be stored in full.
fn looks_dense(items: usize, rows: usize, weight: impl Fn(usize, usize) -> Result<Decimal>) -> bool {
    const SAMPLE: usize = 1024;
    suits_dense_storage(items, rows, 0) || {
        let mut random = Random::new(1);
        let hits =
            (0..SAMPLE).filter(|_| weight(random.below(rows), random.below(items)) != Ok(Decimal::default()));
        suits_dense_storage(items, rows, items * rows / SAMPLE * hits.count())
    }
}

#[inline]
fn not_negative(number: Result<Decimal>, place: impl Fn() -> String) -> Result<Decimal> {
    match number {
        Ok(number) if number.is_negative() => Err(Error::Data(format!("{} is negative: {number}", place()))),
        Ok(number) => Ok(number),
        Err(error) => Err(Error::Data(format!("{}: {error}", place()))),
    }
}
