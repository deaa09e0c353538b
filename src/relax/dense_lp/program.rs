//! One LP over a matrix: the weight rows, one extra row with two bounds, and an objective.

use super::matrix::Matrix;
use crate::model::DenseProblem;

/// Rows are widened by about this share while pivoting. It makes the optimal duals unique, so that a
/// warm start ends on the same multipliers as a cold one. Bounds are confirmed on the true rows.
const WIDENING: f64 = 2e-9;

/// What sets one LP apart from the others over the same matrix.
#[derive(Debug, Clone, Copy)]
pub(super) struct LpTarget {
    /// The matrix row to maximise, times `sign`.
    pub objective: usize,
    pub sign: f64,
    /// The profits or the units, whichever is not the objective.
    pub extra_row: usize,
    /// In scaled units. Either may be infinite.
    pub extra_bounds: (f64, f64),
    /// The objective limit: a solve may stop once its bound is below this.
    pub floor: f64,
}

impl LpTarget {
    /// The greatest profit within a window on the count of the free items.
    pub fn value(matrix: &Matrix, window: (f64, f64)) -> Self {
        let (objective, extra_row) = (matrix.profit_row(), matrix.count_row());
        let extra_bounds = (window.0 * matrix.scales[extra_row], window.1 * matrix.scales[extra_row]);
        Self { objective, sign: 1.0, extra_row, extra_bounds, floor: f64::NEG_INFINITY }
    }
}

pub(super) struct Program<'a> {
    pub problem: &'a DenseProblem,
    pub matrix: &'a Matrix,
    pub target: LpTarget,
}

impl Program<'_> {
    #[inline(always)]
    pub fn rows(&self) -> usize {
        self.matrix.weight_rows() + 1
    }

    #[inline(always)]
    pub fn matrix_row(&self, row: usize) -> usize {
        if row < self.matrix.weight_rows() { row } else { self.target.extra_row }
    }

    #[inline(always)]
    pub fn cost(&self, item: usize) -> f64 {
        self.target.sign * self.matrix.entry(self.problem, self.target.objective, item)
    }

    /// What every solution keeps: the least and greatest activity of a matrix row.
    #[inline(always)]
    pub fn true_bounds(&self, matrix_row: usize) -> (f64, f64) {
        let capacity = self.matrix.capacities.get(matrix_row);
        capacity.map_or(self.target.extra_bounds, |&capacity| (f64::NEG_INFINITY, capacity))
    }

    /// Finite bounds for the simplex: a missing one is put just out of reach.
    #[inline(always)]
    pub fn activity_bounds(&self, row: usize, widen: bool) -> (f64, f64) {
        let (lower, upper) = self.true_bounds(self.matrix_row(row));
        let total = self.matrix.totals[self.matrix_row(row)];
        let jitter = 1.0 + f64::from((row as u32 + 1).wrapping_mul(0x9e37_79b9)) / f64::from(u32::MAX);
        let margin = if widen { WIDENING * jitter * total } else { 0.0 };
        let upper = upper.min(total + 1.0) + margin;
        (lower.max(-total - 1.0).min(upper) - margin, upper)
    }
}
