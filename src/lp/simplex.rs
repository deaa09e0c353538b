//! The dense bounded dual simplex, in revised form, with bound flips and steepest-edge pricing.
//!
//! Every variable has two finite bounds, slacks too, so any basis is dual feasible once each non-basic
//! variable sits at the bound that its reduced cost asks for. The results only suggest multipliers:
//! `confirm` decides.

use super::basis::{Basis, Variable, add_multiple, padded};
use super::matrix::{LANES, Lanes, Matrix, combine};
use super::program::Program;
use super::ratio::{self, Breakpoint};
use crate::budget::{Budget, Step};
use crate::memory::{self, OutOfMemory};
use crate::problem::Core;
use crate::random::Random;

const SMALLEST_PIVOT: f64 = 1e-10;
/// A pivot this much smaller than a passed breakpoint's would spoil the inverse.
const STABLE_PIVOT_SHARE: f64 = 1e-5;
/// Tiles priced between two looks at the budget.
const TILES_PER_POLL: usize = 1 << 10;

/// How a solve ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum End {
    Optimal,
    /// Out of pivots, or lost in rounding.
    Stuck,
    /// [`Simplex::terms`] holds a ray.
    Infeasible,
}

/// Scratch for one solve. Columns are the matrix's, then one for each slack.
#[derive(Debug)]
pub(super) struct Simplex {
    /// Magnitudes of the reduced costs.
    costs: Vec<Lanes>,
    /// 1 at the lower bound, -1 at the upper, 0 for basic variables and padding.
    signs: Vec<Lanes>,
    /// The pivot row, positive where a move off the bound helps.
    gains: Vec<Lanes>,
    ratios: Vec<Lanes>,
    breakpoints: Vec<Breakpoint>,
    /// Multipliers on matrix rows.
    pub terms: Vec<(usize, f64)>,
    /// For each basis position: its column unless the item is fixed, its value and its upper bound.
    columns: Vec<Option<usize>>,
    values: Vec<f64>,
    uppers: Vec<f64>,
    slack_ranges: Vec<f64>,
    norms: Vec<f64>,
    vector: Vec<f64>,
    direction: Vec<f64>,
    former: Vec<Variable>,
    first_slack: usize,
}

impl Simplex {
    pub fn new(core: &Core) -> Result<Self, OutOfMemory> {
        let rows = core.rows() + 1;
        let tiles = core.items().div_ceil(LANES) + rows.div_ceil(LANES);
        let by_row = || memory::filled(0.0, padded(rows));
        Ok(Self {
            costs: memory::with_capacity(tiles)?,
            signs: memory::with_capacity(tiles)?,
            gains: memory::with_capacity(tiles)?,
            ratios: memory::with_capacity(tiles)?,
            breakpoints: memory::with_capacity(tiles * LANES)?,
            terms: memory::with_capacity(rows + 1)?,
            columns: memory::filled(None, rows)?,
            values: by_row()?,
            uppers: by_row()?,
            slack_ranges: by_row()?,
            norms: by_row()?,
            vector: by_row()?,
            direction: by_row()?,
            former: memory::with_capacity(rows)?,
            first_slack: 0,
        })
    }

    /// Pivots from `basis` to the optimum of `program`. Halted, it leaves a valid basis.
    #[inline(always)]
    pub fn solve(&mut self, program: &Program, basis: &mut Basis, budget: &mut Budget) -> Step<End> {
        let (rows, columns) = (program.rows(), program.matrix.columns());
        let tolerance = 1e-12 * (columns + 10) as f64;
        let mut fresh = false;
        let (mut last_step, mut stalls) = (f64::INFINITY, 0);
        for _ in 0..200 + 60 * rows {
            if basis.pivots_since_rebuild > 200 + 4 * rows {
                self.rebuild(program, basis, budget)?;
                fresh = false;
            }
            if !std::mem::replace(&mut fresh, true) {
                self.start(program, basis, budget)?;
                last_step = if basis.tight.is_empty() { f64::INFINITY } else { 0.0 };
            }
            let Some((position, infeasibility)) = self.leaving(basis, tolerance) else {
                return Ok(if self.values.iter().all(|value| value.is_finite()) {
                    End::Optimal
                } else {
                    End::Stuck
                });
            };
            basis.row(position, infeasibility.signum(), &mut self.terms);
            let least = self.price(program, basis, budget)?;
            let Some(stop) = self.ratio_test(least, last_step, infeasibility.abs()) else {
                return Ok(End::Infeasible);
            };
            last_step = self.breakpoints[stop].ratio;
            self.flip(program, basis, stop);
            self.pivot(program, basis, position, self.breakpoints[stop], infeasibility > 0.0);
            budget.counters.pivots += 1;
            budget.spend((250 + 8 * self.breakpoints.len() + (stop + basis.tight.len()) * rows) as u64)?;
            stalls = if last_step < 1e-13 { stalls + 1 } else { 0 };
            if stalls > 3 + rows / 4 {
                self.perturb_costs(basis.pivots_since_rebuild as u64);
                stalls = 0;
            }
        }
        Ok(End::Stuck)
    }

    /// Sets `terms` to the objective less the basis's duals times the rows: it gives the reduced costs.
    #[inline(always)]
    pub fn duals(&mut self, program: &Program, basis: &Basis) {
        for (cost, variable) in self.vector.iter_mut().zip(&basis.basic) {
            *cost = if let Variable::Item(item) = *variable { program.cost(item as usize) } else { 0.0 };
        }
        self.terms.clear();
        for &row in &basis.tight {
            let dual: f64 =
                basis.column(row).iter().zip(&self.vector[..program.rows()]).map(|(a, b)| a * b).sum();
            self.terms.push((program.matrix_row(row), -dual));
        }
        self.terms.push(program.objective);
    }

    /// Derives reduced costs, bounds and basic values from the basis alone.
    #[inline(always)]
    fn start(&mut self, program: &Program, basis: &Basis, budget: &mut Budget) -> Step<()> {
        let (matrix, rows) = (program.matrix, program.rows());
        let item_tiles = matrix.tiles().len();
        self.first_slack = item_tiles * LANES;
        for array in [&mut self.costs, &mut self.signs, &mut self.gains, &mut self.ratios] {
            budget.spend(item_tiles.saturating_sub(array.len()) as u64 * 32)?;
            array.resize(item_tiles + rows.div_ceil(LANES), [0.0; LANES]);
            array[item_tiles..].fill([0.0; LANES]);
        }
        self.duals(program, basis);
        budget.spend((200 + item_tiles * (10 + 2 * self.terms.len()) + rows * basis.tight.len()) as u64)?;
        for ((tile, costs), signs) in matrix.tiles().zip(&mut self.costs).zip(&mut self.signs) {
            let (reduced, present) = (combine(tile, &self.terms), &tile[matrix.count_row()]);
            for lane in 0..LANES {
                costs[lane] = reduced[lane].abs();
                signs[lane] = if reduced[lane] > 0.0 { -1.0 } else { present[lane] };
            }
        }
        for (&row, &(_, reduced)) in basis.tight.iter().zip(&self.terms) {
            self.costs.as_flattened_mut()[self.first_slack + row] = reduced.abs();
            self.signs.as_flattened_mut()[self.first_slack + row] = if reduced > 0.0 { -1.0 } else { 1.0 };
        }
        for (column, variable) in self.columns.iter_mut().zip(&basis.basic) {
            *column = match *variable {
                Variable::Item(item) => matrix.items.binary_search(&item).ok(),
                Variable::Slack(row) => Some(self.first_slack + row as usize),
            };
            if let Some(column) = *column {
                self.signs.as_flattened_mut()[column] = 0.0;
            }
        }
        self.place_basics(program, basis, true, budget)
    }

    #[inline(always)]
    fn place_basics(
        &mut self,
        program: &Program,
        basis: &Basis,
        widen: bool,
        budget: &mut Budget,
    ) -> Step<()> {
        for row in 0..program.rows() {
            budget.spend(10 + 3 * program.matrix.tiles().len() as u64)?;
            let (mut used, matrix_row) = ([0.0; LANES], program.matrix_row(row));
            for (tile, signs) in program.matrix.tiles().zip(&self.signs) {
                let entries = &tile[matrix_row];
                for lane in 0..LANES {
                    used[lane] += if signs[lane] < 0.0 { entries[lane] } else { 0.0 };
                }
            }
            let (lower, upper) = program.activity_bounds(row, widen);
            self.slack_ranges[row] = upper - lower;
            let at_lower = self.signs.as_flattened()[self.first_slack + row] < 0.0;
            self.vector[row] = if at_lower { lower } else { upper } - super::confirm::total(used);
        }
        basis.solve(&self.vector, &mut self.values);
        for position in 0..program.rows() {
            self.uppers[position] = self.columns[position].map_or(0.0, |column| self.range(column));
        }
        Ok(())
    }

    /// Writes the value of each matrix column at the end of the last solve.
    pub fn primal(
        &mut self,
        program: &Program,
        basis: &Basis,
        x: &mut [f64],
        budget: &mut Budget,
    ) -> Step<()> {
        self.place_basics(program, basis, false, budget)?;
        for (value, &sign) in x.iter_mut().zip(self.signs.as_flattened()) {
            *value = if sign < 0.0 { 1.0 } else { 0.0 };
        }
        for (column, &value) in self.columns.iter().zip(&self.values) {
            if let Some(entry) = column.and_then(|column| x.get_mut(column)) {
                *entry = value.clamp(0.0, 1.0);
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn range(&self, column: usize) -> f64 {
        column.checked_sub(self.first_slack).map_or(1.0, |row| self.slack_ranges[row])
    }

    /// The position to leave, and how far its value lies above (positive) or below its bounds.
    #[inline(always)]
    fn leaving(&mut self, basis: &Basis, tolerance: f64) -> Option<(usize, f64)> {
        basis.row_norms(&mut self.norms);
        let (mut best, mut best_score) = (usize::MAX, 0.0);
        for position in 0..self.columns.len() {
            let (below, above) = (-self.values[position], self.values[position] - self.uppers[position]);
            let excess = if below > above { below } else { above };
            let score = if excess > tolerance { excess * excess } else { 0.0 } / self.norms[position];
            best = std::hint::select_unpredictable(score > best_score, position, best);
            best_score = if score > best_score { score } else { best_score };
        }
        let value = *self.values.get(best)?;
        Some((best, if value < 0.0 { value } else { value - self.uppers[best] }))
    }

    /// Computes the pivot row from `terms`, and the ratios. Returns the least ratio.
    #[inline(always)]
    fn price(&mut self, program: &Program, basis: &Basis, budget: &mut Budget) -> Step<f64> {
        let item_tiles = self.first_slack / LANES;
        self.gains[item_tiles..].fill([0.0; LANES]);
        for term in &mut self.terms {
            self.gains.as_flattened_mut()[self.first_slack + term.0] = term.1;
            term.0 = program.matrix_row(term.0);
        }
        let mut least = [f64::INFINITY; LANES];
        for tile in 0..self.gains.len() {
            if tile % TILES_PER_POLL == 0 {
                let tiles = (self.gains.len() - tile).min(TILES_PER_POLL);
                budget.spend((tiles * (20 + 2 * basis.tight.len())) as u64)?;
            }
            let row = if tile < item_tiles {
                combine(program.matrix.tile(tile), &self.terms)
            } else {
                self.gains[tile]
            };
            let (signs, costs) = (self.signs[tile], self.costs[tile]);
            let (mut gains, mut ratios) = ([0.0; LANES], [0.0; LANES]);
            for lane in 0..LANES {
                gains[lane] = row[lane] * signs[lane];
                let ratio = costs[lane] / gains[lane];
                ratios[lane] = if gains[lane] > SMALLEST_PIVOT { ratio } else { f64::INFINITY };
                least[lane] = if ratios[lane] < least[lane] { ratios[lane] } else { least[lane] };
            }
            (self.gains[tile], self.ratios[tile]) = (gains, ratios);
        }
        Ok(super::confirm::fold(least, |a, b| if a < b { a } else { b }))
    }

    /// Fills `breakpoints`: those to flip, then the entering one, whose index it returns.
    #[inline(always)]
    fn ratio_test(&mut self, least: f64, last_step: f64, infeasibility: f64) -> Option<usize> {
        let mut found = std::mem::take(&mut self.breakpoints);
        found.clear();
        let gains = self.gains.as_flattened();
        // Steps shrink slowly, so the last one says how far to look.
        let mut span = (-1.0, (2.0 * least).max(last_step).min(f64::MAX));
        let (mut passed, mut left) = (0, infeasibility);
        let mut stop = None;
        for round in 0.. {
            let relief =
                ratio::gather(&self.ratios, span, |column| gains[column] * self.range(column), &mut found);
            if relief >= left && found.len() > passed {
                stop = Some(passed + ratio::select(&mut found[passed..], left));
            }
            if stop.is_some() || span.1 >= f64::MAX {
                break;
            }
            (passed, left) = (found.len(), left - relief);
            span = (span.1, if round < 3 && span.1 > 0.0 { (4.0 * span.1).min(f64::MAX) } else { f64::MAX });
        }
        if let Some(mut last) = stop {
            let gain = |point: &Breakpoint| gains[point.column];
            let steepest = found[..last].iter().map(gain).fold(0.0, f64::max);
            if gain(&found[last]) < STABLE_PIVOT_SHARE * steepest {
                found[..last].sort_unstable_by(|a, b| a.ratio.total_cmp(&b.ratio));
                let stable = |point| gain(point) >= STABLE_PIVOT_SHARE * steepest;
                last = found[..last].iter().rposition(stable).unwrap_or(last);
            }
            stop = Some(last);
        }
        self.breakpoints = found;
        stop
    }

    /// Moves the first `count` breakpoints' variables to their other bounds.
    #[inline(always)]
    fn flip(&mut self, program: &Program, basis: &Basis, count: usize) {
        if count == 0 {
            return;
        }
        self.vector.fill(0.0);
        for index in 0..count {
            let column = self.breakpoints[index].column;
            let shift = self.signs.as_flattened()[column] * self.range(column);
            self.add_column(program, column, shift);
            self.signs.as_flattened_mut()[column] *= -1.0;
        }
        basis.solve(&self.vector, &mut self.direction);
        add_multiple(&mut self.values, -1.0, &self.direction);
    }

    #[inline(always)]
    fn add_column(&mut self, program: &Program, column: usize, factor: f64) {
        if let Some(row) = column.checked_sub(self.first_slack) {
            self.vector[row] += factor;
            return;
        }
        let (tile, lane, weight_rows) =
            (program.matrix.tile(column / LANES), column % LANES, program.rows() - 1);
        for (sum, row) in self.vector[..weight_rows].iter_mut().zip(tile) {
            *sum += factor * row[lane];
        }
        self.vector[weight_rows] += factor * tile[program.extra_row][lane];
    }

    #[inline(always)]
    fn pivot(
        &mut self,
        program: &Program,
        basis: &mut Basis,
        position: usize,
        entering: Breakpoint,
        above: bool,
    ) {
        let Breakpoint { ratio: step, column, .. } = entering;
        for (costs, gains) in self.costs.iter_mut().zip(&self.gains) {
            *costs = std::array::from_fn(|lane| (costs[lane] - step * gains[lane]).abs());
        }
        self.vector.fill(0.0);
        self.add_column(program, column, 1.0);
        basis.solve(&self.vector, &mut self.direction);
        let bound = if above { self.uppers[position] } else { 0.0 };
        let shift = (self.values[position] - bound) / self.direction[position];
        add_multiple(&mut self.values, -shift, &self.direction);
        self.uppers[position] = self.range(column);
        let signs = self.signs.as_flattened_mut();
        self.values[position] = shift + if signs[column] < 0.0 { self.uppers[position] } else { 0.0 };
        signs[column] = 0.0;
        if let Some(leaving) = self.columns[position].replace(column) {
            signs[leaving] = if above { -1.0 } else { 1.0 };
            self.costs.as_flattened_mut()[leaving] = step;
        }
        let variable = match column.checked_sub(self.first_slack) {
            Some(row) => Variable::Slack(row as u32),
            None => Variable::Item(program.matrix.items[column]),
        };
        basis.exchange(position, variable, &self.direction);
    }

    /// Breaks ties among the reduced costs, which can make the dual simplex cycle.
    fn perturb_costs(&mut self, seed: u64) {
        let mut random = Random::new(seed);
        self.costs.as_flattened_mut().iter_mut().for_each(|cost| *cost += 1e-10 * (1.0 + random.fraction()));
    }

    /// Inverts the basis anew, to shed rounding drift. An item that makes it singular is left out.
    #[inline(always)]
    fn rebuild(&mut self, program: &Program, basis: &mut Basis, budget: &mut Budget) -> Step<()> {
        self.former.clone_from(&basis.basic);
        // `norms` marks the rows whose slack is still to leave.
        self.norms.fill(0.0);
        basis.tight.iter().for_each(|&row| self.norms[row] = 1.0);
        basis.reset();
        for &variable in &self.former {
            let Variable::Item(item) = variable else { continue };
            budget.spend((program.rows() * (4 + basis.tight.len() / 2)) as u64)?;
            for (row, entry) in self.vector[..program.rows()].iter_mut().enumerate() {
                *entry = program.matrix.entry(program.core, program.matrix_row(row), item as usize);
            }
            basis.solve(&self.vector, &mut self.direction);
            let size = |row: usize| self.norms[row] * self.direction[row].abs();
            let largest = (0..program.rows()).max_by(|&a, &b| size(a).total_cmp(&size(b)));
            if let Some(row) = largest.filter(|&row| size(row) > SMALLEST_PIVOT) {
                basis.exchange(row, variable, &self.direction);
                self.norms[row] = 0.0;
            }
        }
        basis.pivots_since_rebuild = 0;
        Ok(())
    }
}
