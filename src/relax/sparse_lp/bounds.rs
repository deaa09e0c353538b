//! Takes over a node's bounds. Non-basic variables move to the bound that their reduced cost favours.

use super::Simplex;
use crate::base::budget::{Budget, Step};
use crate::base::memory::{self, OutOfMemory};

/// The variables that are compared between two looks at the budget.
const BLOCK: usize = 1 << 12;

impl Simplex {
    pub(super) fn follow_items(&mut self, bounds: &[[i64; 2]], budget: &mut Budget) -> Step<()> {
        self.free.clear();
        let is_scaled = !self.quantities.is_empty();
        for (first, block) in (0..).step_by(BLOCK).zip(bounds.chunks(BLOCK)) {
            budget.spend(3 * block.len() as u64)?;
            self.free.extend(
                (first as u32..).zip(block).filter(|(_, bounds)| bounds[0] < bounds[1]).map(|free| free.0),
            );
            for (item, bounds) in (first..).zip(block) {
                let (mut lower, mut upper) = (bounds[0] as f64, bounds[1] as f64);
                if is_scaled {
                    (lower, upper) =
                        (lower / self.matrix.unit(item as u32), upper / self.matrix.unit(item as u32));
                }
                if (self.basis.lower[item], self.basis.upper[item]) != (lower, upper) {
                    (self.basis.lower[item], self.basis.upper[item]) = (lower, upper);
                    self.plan_move(item, if self.basis.reduced[item] > 0.0 { upper } else { lower })?;
                }
            }
        }
        Ok(())
    }

    pub(super) fn follow_capacities(&mut self, capacities: &[i64], budget: &mut Budget) -> Step<()> {
        self.contradicted_row = None;
        for (own, given) in self.capacities.chunks_mut(BLOCK).zip(capacities.chunks(BLOCK)) {
            own.copy_from_slice(given);
            budget.spend(own.len() as u64 / 4)?;
        }
        for row in 0..self.sources.len() {
            budget.spend(3)?;
            let (load, (lower, upper)) = (self.basis.items + row, self.bounds_of(row));
            if lower > upper {
                self.contradicted_row = Some(self.sources[row].row as usize);
            }
            if (self.basis.lower[load], self.basis.upper[load]) != (lower, upper) {
                (self.basis.lower[load], self.basis.upper[load]) = (lower, upper);
                self.plan_move(load, self.favoured_load(row))?;
            }
        }
        Ok(())
    }

    /// Answers a change of a variable's bounds. It goes to `value` unless it is basic.
    fn plan_move(&mut self, variable: usize, value: f64) -> Result<(), OutOfMemory> {
        match self.basis.position(variable) {
            Some(position) => self.infeasible.review(&self.basis, position),
            None if self.basis.values[variable] == value => {}
            None => memory::push(&mut self.moves, (variable as u32, value))?,
        }
        Ok(())
    }
}
