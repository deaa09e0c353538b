//! Carries out a pivot: flips the passed variables, and exchanges one of the basis.

use super::DenseSimplex;
use super::breakpoints::Breakpoint;
use crate::base::budget::{Budget, STRETCH, Step};
use crate::base::random::Random;
use crate::relax::dense_lp::aligned::LANES;
use crate::relax::dense_lp::basis::{DenseBasis, Variable, add_multiple};
use crate::relax::dense_lp::program::Program;

impl DenseSimplex {
    /// Moves the first `count` breakpoints' variables to their other bounds.
    #[inline(always)]
    pub(super) fn flip(
        &mut self,
        program: &Program,
        basis: &DenseBasis,
        count: usize,
        budget: &mut Budget,
    ) -> Step<()> {
        if count == 0 {
            return Ok(());
        }
        self.vector.fill(0.0);
        for index in 0..count {
            budget.spend(4 + program.rows() as u64)?;
            let column = self.breakpoints[index].column;
            let sign = &mut self.signs.as_flattened_mut()[column];
            let shift = std::mem::replace(sign, -*sign) * self.range(column);
            self.add_column(program, column, shift);
        }
        basis.solve(&self.vector, &mut self.direction);
        add_multiple(&mut self.values, -1.0, &self.direction);
        Ok(())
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
            // A gather instruction, which the compiler would choose, is several times slower on many processors.
            *sum += factor * std::hint::black_box(row[lane]);
        }
        self.vector[weight_rows] += factor * tile[program.target.extra_row][lane];
    }

    /// Moves the reduced costs by `step` along the pivot row.
    #[inline(always)]
    pub(super) fn move_costs(&mut self, step: f64, budget: &mut Budget) -> Step<()> {
        for tiles in self.live_tiles() {
            // Flat slices, because over tiles the compiler vectorises across them, with slow gathers.
            let (costs, gains) =
                (self.costs[tiles.clone()].as_flattened_mut(), self.gains[tiles].as_flattened());
            for (costs, gains) in costs.chunks_mut(STRETCH).zip(gains.chunks(STRETCH)) {
                budget.spend(3 * costs.len() as u64 / 4)?;
                for (cost, gain) in costs.iter_mut().zip(gains) {
                    *cost = (*cost - step * gain).abs();
                }
            }
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn pivot(
        &mut self,
        program: &Program,
        basis: &mut DenseBasis,
        position: usize,
        entering: Breakpoint,
        above: bool,
    ) {
        let Breakpoint { ratio: step, column, .. } = entering;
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
    pub(super) fn perturb_costs(&mut self, seed: u64) {
        let mut random = Random::new(seed);
        for tiles in self.live_tiles() {
            self.costs[tiles]
                .iter_mut()
                .flatten()
                .for_each(|cost| *cost += 1e-10 * (1.0 + random.fraction()));
        }
    }
}
