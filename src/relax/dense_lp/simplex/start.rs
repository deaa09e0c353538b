//! What follows from a basis alone: its duals, the variables' values, and a fresh inverse.

use super::{DenseSimplex, SMALLEST_PIVOT};
use crate::base::budget::{Budget, Step};
use crate::relax::dense_lp::aligned::{LANES, Lanes, lanes};
use crate::relax::dense_lp::basis::{DenseBasis, Variable, dot};
use crate::relax::dense_lp::matrix::combine;
use crate::relax::dense_lp::program::Program;

impl DenseSimplex {
    /// Sets `terms` to the objective less the basis's duals times the rows: it gives the reduced costs.
    #[inline(always)]
    pub fn duals(&mut self, program: &Program, basis: &DenseBasis) {
        for (cost, variable) in self.basic_costs.iter_mut().zip(&basis.basic) {
            *cost = if let Variable::Item(item) = *variable { program.cost(item as usize) } else { 0.0 };
        }
        self.terms.clear();
        for &row in &basis.tight {
            let dual = dot(basis.column(row), &self.basic_costs);
            self.terms.push((program.matrix_row(row), -dual));
        }
        self.terms.push((program.target.objective, program.target.sign));
    }

    /// Derives reduced costs, bounds and basic values from the basis alone.
    #[inline(always)]
    pub(super) fn start(&mut self, program: &Program, basis: &DenseBasis, budget: &mut Budget) -> Step<()> {
        let (matrix, rows) = (program.matrix, program.rows());
        let item_tiles = matrix.tiles().len();
        self.first_slack = item_tiles * LANES;
        for array in [&mut self.costs, &mut self.signs, &mut self.gains, &mut self.ratios] {
            budget.spend(item_tiles.saturating_sub(array.len()) as u64 * 32)?;
            array.resize(item_tiles + rows.div_ceil(LANES));
            array[item_tiles..].fill([0.0; LANES]);
        }
        self.duals(program, basis);
        budget.spend((200 + rows * basis.tight.len() / 2) as u64)?;
        for ((tile, costs), signs) in matrix.tiles().zip(&mut *self.costs).zip(&mut *self.signs) {
            budget.spend(10 + 2 * self.terms.len() as u64)?;
            let (reduced, present) = (combine(tile, &self.terms), &tile[matrix.count_row()]);
            for lane in 0..LANES {
                costs[lane] = reduced[lane].abs();
                let at_lower = if present[lane] > 0.0 { 1.0 } else { 0.0 };
                signs[lane] = if reduced[lane] > 0.0 { -1.0 } else { at_lower };
            }
        }
        for (&row, &(_, reduced)) in basis.tight.iter().zip(&self.terms) {
            self.costs.as_flattened_mut()[self.first_slack + row] = reduced.abs();
            self.signs.as_flattened_mut()[self.first_slack + row] = if reduced > 0.0 { -1.0 } else { 1.0 };
        }
        for (column, variable) in self.columns.iter_mut().zip(&basis.basic) {
            *column = match *variable {
                Variable::Item(item) => matrix.column_of(item),
                Variable::Slack(row) => Some(self.first_slack + row as usize),
            };
            if let Some(column) = *column {
                self.signs.as_flattened_mut()[column] = 0.0;
            }
        }
        // An adopted basis's duals mean nothing until its first pivot, so that one has to move every column.
        self.priced_tiles =
            if basis.first_to_leave.is_some() { item_tiles } else { matrix.working().div_ceil(LANES) };
        self.place_basics(program, basis, true, budget)
    }

    /// Derives the basic values and the objective from the bounds that the other variables sit at.
    #[inline(always)]
    fn place_basics(
        &mut self,
        program: &Program,
        basis: &DenseBasis,
        widen: bool,
        budget: &mut Budget,
    ) -> Step<()> {
        self.used.fill([0.0; 4]);
        for (tile, signs) in program.matrix.tiles().zip(&*self.signs) {
            budget.spend(4 + tile.len() as u64)?;
            let x: Lanes = lanes(|lane| if signs[lane] < 0.0 { 1.0 } else { 0.0 });
            for (used, entries) in self.used.iter_mut().zip(tile) {
                let term = |lane: usize| x[lane] * entries[lane];
                *used = lanes(|lane| {
                    used[lane] + ((term(lane) + term(lane + 4)) + (term(lane + 8) + term(lane + 12)))
                });
            }
        }
        let used = |row: usize| self.used[row].iter().sum::<f64>();
        for row in 0..program.rows() {
            let (lower, upper) = program.activity_bounds(row, widen);
            self.slack_ranges[row] = upper - lower;
            let at_lower = self.signs.as_flattened()[self.first_slack + row] < 0.0;
            self.vector[row] = if at_lower { lower } else { upper } - used(program.matrix_row(row));
        }
        basis.solve(&self.vector, &mut self.values);
        self.objective = program.target.sign * used(program.target.objective);
        for position in 0..program.rows() {
            self.uppers[position] = self.columns[position].map_or(0.0, |column| self.range(column));
            self.objective += self.basic_costs[position] * self.values[position];
        }
        Ok(())
    }

    /// Writes the value of each free item, in turn, at the end of the last solve.
    pub fn primal(
        &mut self,
        program: &Program,
        basis: &DenseBasis,
        x: &mut [f64],
        budget: &mut Budget,
    ) -> Step<()> {
        self.place_basics(program, basis, false, budget)?;
        for (value, (_, column)) in x.iter_mut().zip(program.matrix.free()) {
            budget.spend(3)?;
            *value = match self.signs.as_flattened()[column] {
                0.0 => {
                    let position = self.columns.iter().position(|&basic| basic == Some(column));
                    position.map_or(0.0, |position| self.values[position].clamp(0.0, 1.0))
                }
                sign => f64::from(sign < 0.0),
            };
        }
        Ok(())
    }

    /// Inverts the basis anew, to shed rounding drift. An item that makes it singular is left out.
    #[inline(always)]
    pub(super) fn rebuild(
        &mut self,
        program: &Program,
        basis: &mut DenseBasis,
        budget: &mut Budget,
    ) -> Step<()> {
        self.old_basic.clone_from(&basis.basic);
        // `norms` marks the rows whose slack is still to leave.
        self.norms.fill(0.0);
        basis.tight.iter().for_each(|&row| self.norms[row] = 1.0);
        basis.reset();
        for &variable in &self.old_basic {
            let Variable::Item(item) = variable else { continue };
            budget.spend((program.rows() * (4 + basis.tight.len() / 2)) as u64)?;
            for (row, entry) in self.vector[..program.rows()].iter_mut().enumerate() {
                *entry = program.matrix.entry(program.problem, program.matrix_row(row), item as usize);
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
