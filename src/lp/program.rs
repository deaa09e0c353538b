//! One LP over a matrix: the weight rows, one extra row with two bounds, and an objective.

use super::matrix::Matrix;
use crate::problem::Core;

/// Rows are widened by about this share while pivoting. It makes the optimal duals unique, so that a
/// warm start ends on the same multipliers as a cold one. Bounds are confirmed on the true rows.
const WIDENING: f64 = 2e-9;

pub(super) struct Program<'a> {
    pub core: &'a Core,
    pub matrix: &'a Matrix,
    /// The matrix row to maximise, and its sign.
    pub objective: (usize, f64),
    /// The profits or the ones, whichever is not the objective.
    pub extra_row: usize,
    /// In scaled units. Either may be infinite.
    pub extra_bounds: (f64, f64),
}

impl Program<'_> {
    #[inline(always)]
    pub fn rows(&self) -> usize {
        self.matrix.weight_rows() + 1
    }

    #[inline(always)]
    pub fn matrix_row(&self, row: usize) -> usize {
        if row < self.matrix.weight_rows() { row } else { self.extra_row }
    }

    #[inline(always)]
    pub fn cost(&self, item: usize) -> f64 {
        self.objective.1 * self.matrix.entry(self.core, self.objective.0, item)
    }

    /// What every solution keeps: the least and greatest activity of a matrix row.
    #[inline(always)]
    pub fn true_bounds(&self, matrix_row: usize) -> (f64, f64) {
        let capacity = self.matrix.capacities.get(matrix_row);
        capacity.map_or(self.extra_bounds, |&capacity| (f64::NEG_INFINITY, capacity))
    }

    /// Finite bounds for the simplex: a missing one is put just out of reach.
    #[inline(always)]
    pub fn activity_bounds(&self, row: usize, widen: bool) -> (f64, f64) {
        let (lower, upper) = self.true_bounds(self.matrix_row(row));
        let total = self.matrix.totals[self.matrix_row(row)];
        let irregular = 1.0 + f64::from((row as u32 + 1).wrapping_mul(0x9e37_79b9)) / f64::from(u32::MAX);
        let margin = if widen { WIDENING * irregular * total } else { 0.0 };
        let upper = upper.min(total + 1.0) + margin;
        (lower.max(-total - 1.0).min(upper) - margin, upper)
    }
}
