//! Each move away from the base, as a vector of whole numbers.
//!
//! The lanes are the profit lost, the reduced cost paid, and then the rows. Entries are rounded
//! down and limits up, so a wanted solution's moves sum to at most the limits in every lane. A row of
//! the grid is measured in the unit of the reduced costs, so that its slack is paid from the same gap.

use std::array::from_fn;
use std::ops::Range;

use super::moves::Moves;
use super::plan::Band;
use crate::base::memory::{self, OutOfMemory};
use crate::base::vector::LANES;
use crate::model::{Cutoff, chosen_sum, magnitude};
use crate::search::dense::root::CountRoot;

pub(super) type Vector = [i32; LANES];

/// All lanes. Few candidates pass the first vector, and with up to six rows the second is not stored.
pub(super) type Vectors = [Vector; 2];

const PROFIT: usize = 0;
pub(super) const COST: usize = 1;
pub(super) const FIRST_ROW: usize = 2;

/// No lane's magnitudes sum to more than about this.
const RANGE: f64 = (1 << 28) as f64;
const OUT_OF_REACH: f64 = (1 << 30) as f64;
/// With fewer bits in a cell, rounding would blur the grid.
const FEWEST_CELL_BITS: u32 = 12;

#[inline(always)]
pub(super) fn add(a: &Vector, b: &Vector) -> Vector {
    from_fn(|lane| a[lane].wrapping_add(b[lane]))
}

#[inline(always)]
pub(super) fn subtract(a: &Vector, b: &Vector) -> Vector {
    from_fn(|lane| a[lane].wrapping_sub(b[lane]))
}

/// A move in a list of groups.
#[derive(Debug, Clone, Copy)]
pub(super) struct Flip {
    /// Its place among all the moves.
    pub index: u16,
    /// Where the next group starts in the list, and whether this is its own group's cheapest.
    pub next_group: u16,
    pub is_cheapest: bool,
    pub count: i16,
    pub vectors: Vectors,
}

pub(super) struct Layout<'a> {
    root: &'a CountRoot,
    pub moves: &'a Moves,
    /// A cell is two to this power wide.
    pub cell_bits: u32,
    /// What the moves' counts have to sum to.
    pub count: i32,
    grid_lanes: usize,
    base_value: i64,
    factors: [f64; 2 * LANES],
    row_limits: Vectors,
}

fn limit(amount: f64) -> i32 {
    (amount.floor() + 1.0).clamp(-OUT_OF_REACH, OUT_OF_REACH) as i32
}

impl<'a> Layout<'a> {
    /// `None` if 32 bits cannot resolve the band's cells.
    pub fn new(root: &'a CountRoot, moves: &'a Moves, band: &Band, gap: f64) -> Option<Self> {
        let (problem, rows) = (&root.problem, &moves.lane_rows);
        let priced =
            band.grid_lanes.iter().map(|&lane| magnitude(problem.row(rows[lane])) * root.duals[rows[lane]]);
        let cell_bits =
            ((RANGE * band.cell / priced.fold(gap.max(band.cell), f64::max)) as u32).max(1).ilog2();
        if cell_bits < FEWEST_CELL_BITS {
            return None;
        }
        let per_profit = f64::from(1u32 << cell_bits) / band.cell;
        let (mut factors, mut row_limits) = ([0.0; 2 * LANES], Vectors::default());
        for (lane, &row) in (FIRST_ROW..).zip(rows) {
            let weights = problem.row(row);
            factors[lane] = if band.grid_lanes.contains(&(lane - FIRST_ROW)) {
                per_profit * root.duals[row]
            } else {
                RANGE / magnitude(weights)
            };
            row_limits.as_flattened_mut()[lane] =
                limit((problem.capacities[row] - chosen_sum(weights, &moves.base)) as f64 * factors[lane]);
        }
        (factors[PROFIT], factors[COST]) = (RANGE / magnitude(&problem.profits), per_profit);
        let count = (problem.min_count as i64 - chosen_sum(&problem.units, &moves.base)) as i32;
        let (grid_lanes, base_value) = (band.grid_lanes.len(), chosen_sum(&problem.profits, &moves.base));
        Some(Self { root, moves, cell_bits, count, grid_lanes, base_value, factors, row_limits })
    }

    pub fn has_second_vector(&self) -> bool {
        FIRST_ROW + self.moves.lane_rows.len() > LANES
    }

    /// The least and the most that the cost lane holds for a subset whose cost lies in `costs`.
    pub fn cost_lane(&self, costs: &Range<f64>) -> (i32, i32) {
        let rounding = self.moves.groups.len() as i32 + 2;
        ((limit(costs.start * self.factors[COST]) - rounding).max(0), limit(costs.end * self.factors[COST]))
    }

    /// The moves of some groups, in their order.
    pub fn list(&self, groups: impl Iterator<Item = &'a Range<usize>>) -> Result<Vec<Flip>, OutOfMemory> {
        let mut flips = Vec::new();
        for group in groups {
            let next_group = (flips.len() + group.len()) as u16;
            for index in group.clone() {
                let (one, mut amounts) = (&self.moves.moves[index], [0.0; 2 * LANES]);
                amounts[FIRST_ROW..]
                    .iter_mut()
                    .zip(one.weights)
                    .for_each(|(amount, weight)| *amount = weight as f64);
                (amounts[PROFIT], amounts[COST]) = (-one.profit as f64, one.cost);
                let mut vectors = Vectors::default();
                for (lane, entry) in vectors.as_flattened_mut()[..FIRST_ROW + self.moves.lane_rows.len()]
                    .iter_mut()
                    .enumerate()
                {
                    *entry = limit(amounts[lane] * self.factors[lane]) - 1;
                }
                let (is_cheapest, count) = (index == group.start, one.count as i16);
                memory::push(
                    &mut flips,
                    Flip { index: index as u16, next_group, is_cheapest, count, vectors },
                )?;
            }
        }
        Ok(flips)
    }

    /// What the moves of a solution that `cutoff` admits stay within.
    pub fn limits(&self, cutoff: Cutoff) -> Vectors {
        let mut limits = self.row_limits;
        let to_spare = i128::from(self.base_value) - i128::from(cutoff.value()) - 1;
        limits[0][PROFIT] = limit(to_spare as f64 * self.factors[PROFIT]);
        // Rounding can overstate each grid row's slack by one for each move, and by two for its limit.
        let rounding = self.grid_lanes * (self.moves.groups.len() + 2) + 1;
        limits[0][COST] = limit(self.moves.gap(self.root, cutoff) * self.factors[COST] + rounding as f64);
        limits
    }
}
