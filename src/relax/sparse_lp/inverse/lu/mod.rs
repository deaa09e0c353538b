//! A sparse LU factorisation, and solves whose cost follows the non-zeros of their result.

mod elimination;
mod markowitz;
mod singletons;

use self::elimination::Elimination;
use super::bit_queue::BitQueue;
use crate::base::budget::{Budget, Step};
use crate::model::Lists;
use crate::relax::sparse_lp::vector::{NEGLIGIBLE, SparseVector};

/// Once one entry in this many of a result is not zero, a plain sweep is faster than the queue.
const SWEEP_DIVISOR: usize = 8;

/// `L · U` is the matrix with its rows and columns in the order of their pivots, called steps here.
#[derive(Default)]
pub(super) struct LuFactors {
    /// The row and the column of each step, and the other way round.
    pub rows: Vec<u32>,
    pub columns: Vec<u32>,
    pub step_of_row: Vec<u32>,
    pub step_of_column: Vec<u32>,
    /// One over `U`'s diagonal. `L` has ones there.
    reciprocals: Vec<f64>,
    lower_columns: Lists<f64>,
    lower_rows: Lists<f64>,
    upper_columns: Lists<f64>,
    upper_rows: Lists<f64>,
}

/// Columns that depend on the others, each with a row that was left without a pivot.
pub(super) type Deficiency = Vec<(u32, u32)>;

impl LuFactors {
    /// Factorises a square matrix, given by its columns.
    pub fn new(columns: &Lists<f64>, budget: &mut Budget) -> Step<Result<Self, Deficiency>> {
        let size = columns.len();
        let mut elimination = Elimination::new(size)?;
        singletons::eliminate(columns, &mut elimination, budget)?;
        markowitz::eliminate(columns, &mut elimination, budget)?;
        if elimination.rows.len() < size {
            return Ok(Err(elimination.unpivoted()?));
        }
        let (lower_columns, upper_rows) = elimination.triangles(budget)?;
        let Elimination { rows, columns, step_of_row, step_of_column, reciprocals, .. } = elimination;
        Ok(Ok(Self {
            rows,
            columns,
            step_of_row,
            step_of_column,
            reciprocals,
            lower_rows: lower_columns.transposed(size, budget)?,
            lower_columns,
            upper_columns: upper_rows.transposed(size, budget)?,
            upper_rows,
        }))
    }

    /// Multiplies a column over the steps by the inverse. `queue` is empty, before and after.
    pub fn solve(&self, vector: &mut SparseVector, queue: &mut BitQueue, budget: &mut Budget) -> Step<()> {
        substitute::<true>(&self.lower_columns, |_| 1.0, vector, queue, budget)?;
        substitute::<false>(&self.upper_columns, |step| self.reciprocals[step], vector, queue, budget)
    }

    /// The same for a row.
    pub fn solve_transposed(
        &self,
        vector: &mut SparseVector,
        queue: &mut BitQueue,
        budget: &mut Budget,
    ) -> Step<()> {
        substitute::<true>(&self.upper_rows, |step| self.reciprocals[step], vector, queue, budget)?;
        substitute::<false>(&self.lower_rows, |_| 1.0, vector, queue, budget)
    }
}

/// Solves a triangular system in place. Each step's list holds the later steps that its value changes.
#[inline(always)]
fn substitute<const ASCENDING: bool>(
    triangle: &Lists<f64>,
    reciprocal: impl Fn(usize) -> f64,
    vector: &mut SparseVector,
    queue: &mut BitQueue,
    budget: &mut Budget,
) -> Step<()> {
    let (values, indices) = (&mut vector.values[..], &mut vector.indices);
    let size = values.len();
    budget.spend(20 + 2 * indices.len() as u64)?;
    indices.drain(..).for_each(|step| queue.insert(step));
    let settle = |step: usize, values: &mut [f64], indices: &mut Vec<u32>| {
        let value = std::mem::take(&mut values[step]) * reciprocal(step);
        (value.abs() > NEGLIGIBLE).then(|| {
            values[step] = value;
            indices.push(step as u32);
            value
        })
    };
    let last = loop {
        let Some(step) = queue.pop::<ASCENDING>() else { return Ok(()) };
        if SWEEP_DIVISOR * indices.len() > size {
            break step;
        }
        let Some(value) = settle(step, values, indices) else { continue };
        let entries = triangle.get(step);
        budget.spend(15 + 3 * entries.len() as u64)?;
        for &(later, entry) in entries {
            values[later as usize] -= value * entry;
            queue.insert(later);
        }
    };
    queue.clear();
    let steps = if ASCENDING { size - last } else { last + 1 };
    for step in (0..steps).map(|offset| if ASCENDING { last + offset } else { last - offset }) {
        if values[step] != 0.0
            && let Some(value) = settle(step, values, indices)
        {
            let entries = triangle.get(step);
            budget.spend(10 + entries.len() as u64)?;
            entries.iter().for_each(|&(later, entry)| values[later as usize] -= value * entry);
        }
    }
    budget.spend(steps as u64)
}
