//! The dense bounded dual simplex, in revised form, with bound flips and steepest-edge pricing.
//!
//! Every variable has two finite bounds, slacks too, so any basis is dual feasible once each non-basic
//! variable sits at the bound that its reduced cost asks for. The results only suggest multipliers:
//! `confirm` decides.

mod breakpoints;
mod choice;
mod start;
mod update;

use std::ops::Range;

use super::aligned::{Doubles, LANES, Tiles};
use super::basis::{DenseBasis, Variable, padded};
use super::program::Program;
use crate::base::budget::{Budget, Step};
use crate::base::memory::{self, OutOfMemory};
use crate::model::DenseProblem;
use breakpoints::{Breakpoint, NEAREST};

const SMALLEST_PIVOT: f64 = 1e-10;

/// How a solve ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum End {
    Optimal,
    /// The objective has fallen below the target's floor.
    BelowFloor,
    /// Out of pivots, or lost in rounding.
    Stuck,
    /// [`DenseSimplex::terms`] holds a ray.
    Infeasible,
}

/// Scratch for one solve. Columns are the matrix's, then one for each slack.
#[derive(Debug)]
pub(super) struct DenseSimplex {
    /// Magnitudes of the reduced costs.
    costs: Tiles,
    /// 1 at the lower bound, -1 at the upper, 0 for basic variables and padding.
    pub signs: Tiles,
    /// The pivot row, positive where a move off the bound helps.
    gains: Tiles,
    ratios: Tiles,
    breakpoints: Vec<Breakpoint>,
    /// Multipliers on matrix rows.
    pub terms: Vec<(usize, f64)>,
    /// For each basis position: its column unless the item is fixed, its value and its upper bound.
    columns: Vec<Option<usize>>,
    values: Doubles,
    uppers: Doubles,
    basic_costs: Doubles,
    slack_ranges: Doubles,
    /// What the items at their upper bound use of each matrix row, in four parts.
    used: Vec<[f64; 4]>,
    objective: f64,
    norms: Doubles,
    vector: Doubles,
    direction: Doubles,
    old_basic: Vec<Variable>,
    first_slack: usize,
    /// The items of later tiles stay at the bounds where the solve began.
    priced_tiles: usize,
}

impl DenseSimplex {
    pub fn new(problem: &DenseProblem) -> Result<Self, OutOfMemory> {
        let rows = problem.rows() + 1;
        let tiles = problem.items().div_ceil(LANES) + rows.div_ceil(LANES);
        let by_row = || Doubles::zeros(padded(rows));
        Ok(Self {
            costs: Tiles::with_capacity(tiles)?,
            signs: Tiles::with_capacity(tiles)?,
            gains: Tiles::with_capacity(tiles)?,
            ratios: Tiles::with_capacity(tiles)?,
            breakpoints: memory::with_capacity(tiles * LANES)?,
            terms: memory::with_capacity(rows + 1)?,
            columns: memory::filled(None, rows)?,
            values: by_row()?,
            uppers: by_row()?,
            basic_costs: by_row()?,
            slack_ranges: by_row()?,
            used: memory::filled([0.0; 4], rows + 1)?,
            objective: 0.0,
            norms: by_row()?,
            vector: by_row()?,
            direction: by_row()?,
            old_basic: memory::with_capacity(rows)?,
            first_slack: 0,
            priced_tiles: 0,
        })
    }

    /// Pivots from `basis` to the optimum of `program` over the working columns, at most `most_pivots` times.
    /// Halted, it leaves a valid basis.
    #[inline(always)]
    pub fn solve(
        &mut self,
        program: &Program,
        basis: &mut DenseBasis,
        most_pivots: usize,
        budget: &mut Budget,
    ) -> Step<End> {
        let (rows, columns) = (program.rows(), program.matrix.columns());
        let tolerance = 1e-12 * (columns + 10) as f64;
        let mut started = false;
        let (mut last_step, mut stalls) = (f64::INFINITY, 0);
        let mut far = basis.tight.is_empty() || basis.first_to_leave.is_some();
        for _ in 0..most_pivots {
            if basis.pivots_since_rebuild > 200 + 4 * rows {
                self.rebuild(program, basis, budget)?;
                started = false;
            }
            if !std::mem::replace(&mut started, true) {
                self.start(program, basis, budget)?;
                last_step = if basis.tight.is_empty() { f64::INFINITY } else { 0.0 };
            }
            if self.objective < program.target.floor {
                return Ok(End::BelowFloor);
            }
            let leaving = match basis.first_to_leave.take() {
                Some(first) if self.excess(first).abs() > tolerance => Some(first),
                _ => self.leaving(program, basis, tolerance),
            };
            let Some(position) = leaving else {
                let finite = self.values.iter().all(|value| value.is_finite());
                return Ok(if finite { End::Optimal } else { End::Stuck });
            };
            let excess = self.excess(position);
            basis.row(position, excess.signum(), &mut self.terms);
            let least = self.price(program, budget)?;
            let Some(stop) = self.ratio_test(least, far, last_step, excess.abs(), budget)? else {
                return Ok(End::Infeasible);
            };
            last_step = self.breakpoints[stop].ratio;
            far = stop > NEAREST / 2;
            let spared = |point: &Breakpoint| point.relief * (last_step - point.ratio);
            self.objective -=
                last_step * excess.abs() - self.breakpoints[..stop].iter().map(spared).sum::<f64>();
            self.flip(program, basis, stop, budget)?;
            self.move_costs(self.breakpoints[stop].ratio, budget)?;
            self.pivot(program, basis, position, self.breakpoints[stop], excess > 0.0);
            self.priced_tiles = program.matrix.working().div_ceil(LANES);
            budget.counters.pivots += 1;
            budget.spend((300 + basis.tight.len() * rows) as u64)?;
            stalls = if last_step < 1e-13 { stalls + 1 } else { 0 };
            if stalls > 3 + rows / 4 {
                self.perturb_costs(basis.pivots_since_rebuild as u64);
                stalls = 0;
            }
        }
        Ok(End::Stuck)
    }

    /// How far a basic value lies above (positive) or below its bounds.
    #[inline(always)]
    fn excess(&self, position: usize) -> f64 {
        let value = self.values[position];
        if value < 0.0 { value } else { (value - self.uppers[position]).max(0.0) }
    }

    /// The tiles that take part in a pivot: the working items', and the slacks'.
    #[inline(always)]
    fn live_tiles(&self) -> [Range<usize>; 2] {
        [0..self.priced_tiles, self.first_slack / LANES..self.gains.len()]
    }

    #[inline(always)]
    fn range(&self, column: usize) -> f64 {
        column.checked_sub(self.first_slack).map_or(1.0, |row| self.slack_ranges[row])
    }
}
