//! A problem's items as columns of `f32` whose every subset sum is exact.
//!
//! The lanes of a column are the weights, the units, and the profit. A row too wide for
//! 24 bits is rounded, weights down and profits up, which loses no solution.

use crate::base::memory::{self, OutOfMemory};
use crate::base::vector::{Block, LANES};
use crate::model::{Cutoff, DenseProblem};

/// Leaves room for what rounding up adds, and for a limit just out of reach.
const EXACT_BITS: u32 = 23;

/// Whole numbers of a row, shifted right until they fit, then scaled by a power of two to about 1.
#[derive(Debug, Clone, Copy)]
struct RowScale {
    shift: u32,
    factor: f32,
    /// No subset sum reaches this, in shifted units.
    max_sum: i64,
}

impl RowScale {
    fn new(numbers: &[i64]) -> Self {
        let total: u64 = numbers.iter().map(|number| number.unsigned_abs()).sum();
        let shift = (u64::BITS - total.leading_zeros()).saturating_sub(EXACT_BITS);
        let mean = (total >> shift) / numbers.len().max(1) as u64;
        let max_sum = (total >> shift) as i64 + numbers.len() as i64 + 1;
        Self { shift, factor: 1.0 / (2u64 << mean.max(1).ilog2()) as f32, max_sum }
    }

    fn down(self, number: i64) -> f32 {
        (number >> self.shift).clamp(-self.max_sum, self.max_sum) as f32 * self.factor
    }

    fn up(self, number: i64) -> f32 {
        -self.down(number.saturating_neg())
    }
}

/// A variable's identifier counts through the items, the slack of each row, the count's slack, and last the padding.
#[derive(Debug)]
pub(super) struct Columns {
    pub items: usize,
    pub weight_rows: usize,
    /// Blocks in a column.
    pub height: usize,
    /// One column for each identifier; those past the items are zero.
    pub blocks: Vec<Block>,
    /// The capacities and the count.
    pub limits: Vec<Block>,
    /// The power of two that makes whole numbers of each lane.
    pub to_whole: Vec<f32>,
    profit_scale: RowScale,
}

/// One number of a vector that is stored in blocks.
#[inline(always)]
pub(super) fn lane(blocks: &mut [Block], index: usize) -> &mut f32 {
    &mut blocks[index / LANES].0[index % LANES]
}

impl Columns {
    /// Blocks in a column: 1, 2 or a multiple of 4, as the kernels are compiled.
    pub fn height(problem: &DenseProblem) -> usize {
        let blocks = (problem.rows() + 2).div_ceil(LANES);
        if blocks <= 2 { blocks } else { blocks.next_multiple_of(4) }
    }

    /// The problem's window is one count, and its units sum to less than 2²³.
    pub fn new(problem: &DenseProblem) -> Result<Self, OutOfMemory> {
        let (items, weight_rows, height) = (problem.items(), problem.rows(), Self::height(problem));
        let mut blocks = memory::filled(Block::default(), (items + weight_rows + 2) * height)?;
        let mut limits = memory::filled(Block::default(), height)?;
        let mut to_whole = memory::filled(1.0, weight_rows + 2)?;
        for (row, to_whole) in to_whole[..weight_rows].iter_mut().enumerate() {
            let scale = RowScale::new(problem.row(row));
            *to_whole = 1.0 / scale.factor;
            *lane(&mut limits, row) = scale.down(problem.capacities[row]);
            for (column, &weight) in blocks.chunks_exact_mut(height).zip(problem.row(row)) {
                *lane(column, row) = scale.down(weight);
            }
        }
        *lane(&mut limits, weight_rows) = problem.min_count as f32;
        let profit_scale = RowScale::new(&problem.profits);
        to_whole[weight_rows + 1] = 1.0 / profit_scale.factor;
        for (column, (&profit, &units)) in
            blocks.chunks_exact_mut(height).zip(problem.profits.iter().zip(&problem.units))
        {
            *lane(column, weight_rows) = units as f32;
            *lane(column, weight_rows + 1) = profit_scale.up(profit);
        }
        Ok(Self { items, weight_rows, height, blocks, limits, to_whole, profit_scale })
    }

    #[inline(always)]
    pub fn count_slack(&self) -> u32 {
        (self.items + self.weight_rows) as u32
    }

    /// The identifier of padding.
    #[inline(always)]
    pub fn nothing(&self) -> u32 {
        self.count_slack() + 1
    }

    #[inline(always)]
    pub fn profit_lane(&self) -> usize {
        self.weight_rows + 1
    }

    /// The rounded profit that every solution that `cutoff` admits reaches.
    pub fn needed(&self, cutoff: Cutoff) -> f32 {
        self.profit_scale.up(cutoff.value().saturating_add(1))
    }

    /// A number of `lane`, as the whole number that it stands for.
    pub fn whole(&self, lane: usize, number: f32) -> i32 {
        (number * self.to_whole[lane]) as i32
    }

    /// Profit units in the columns' units.
    pub fn profit_units(&self, units: f64) -> f32 {
        (units / (1u64 << self.profit_scale.shift) as f64) as f32 * self.profit_scale.factor
    }
}
