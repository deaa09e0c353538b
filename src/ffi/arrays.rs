//! A problem as the caller's arrays.

use super::boundary::{Call, not_negative};
use super::pointers::{InArray, InMatrix, Length};
use crate::model::Given;
use crate::{Problem, Solver};

pub(super) struct Arrays<T> {
    n: i32,
    m: i32,
    profits: InArray<T>,
    weights: InMatrix<T>,
    capacities: InArray<T>,
}

impl<T: Given> Arrays<T> {
    /// Each pointer must be NULL or readable for the sizes and strides given.
    pub unsafe fn new(
        n: i32,
        m: i32,
        profits: *const T,
        weights: *const T,
        [row_stride, item_stride]: [i64; 2],
        capacities: *const T,
    ) -> Self {
        // SAFETY: the contract above.
        unsafe {
            let weights = InMatrix::new(weights, row_stride, item_stride);
            let profits = InArray::new("profits", profits, n);
            Self { n, m, profits, weights, capacities: InArray::new("capacities", capacities, m) }
        }
    }

    pub fn solver(self) -> Call<Solver> {
        let (items, rows) = (not_negative("n", self.n)?, not_negative("m", self.m)?);
        Problem::check_size(items, rows)?;
        let profit = self.profits.reader(Length::Items(items))?;
        let weight = self.weights.reader(rows, items)?;
        let capacity = self.capacities.reader(Length::Rows(rows))?;
        Ok(Solver::new(Problem::build(items, rows, profit, weight, capacity)?)?)
    }
}
