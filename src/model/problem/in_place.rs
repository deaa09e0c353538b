//! Replaces the profits, or a row's limits, without allocating. Nothing else may hold the block meanwhile.

use std::sync::Arc;

use super::rounding::RowLimits;
use super::{Problem, ScaledProfits};
use crate::base::error::Result;
use crate::base::memory::OutOfMemory;
use crate::model::DenseProblem;

impl Problem {
    /// The profits, and the rows that are stored in full.
    pub(crate) fn block(&self) -> &Arc<DenseProblem> {
        &self.block
    }

    pub(crate) fn block_holders(&self) -> usize {
        Arc::strong_count(&self.block)
    }

    /// A copy that shares nothing.
    pub(crate) fn deep_copy(&self) -> std::result::Result<Self, OutOfMemory> {
        Ok(Self { block: Arc::new(self.block.try_clone()?), ..self.try_clone()? })
    }

    fn own_block(&mut self) -> &mut DenseProblem {
        Arc::get_mut(&mut self.block).expect("the block has one holder")
    }

    /// Takes the new profits, and leaves the storage of the old for the next change.
    pub(in crate::model) fn swap_profits(&mut self, new: &mut ScaledProfits) {
        if let Some(scale) = new.scale.take() {
            std::mem::swap(&mut self.own_block().profits, &mut new.whole);
            self.profit_scale = scale;
            self.update_totals();
        }
    }

    /// Refuses new limits that the row's scaling does not suit.
    pub(crate) fn check_limits(&self, row: usize, limits: RowLimits) -> Result<()> {
        self.heads[row].rounding.check(row, limits)
    }

    pub(in crate::model) fn set_limits(&mut self, row: usize, [lower, upper]: RowLimits) {
        (self.heads[row].lower, self.heads[row].upper) = (lower, upper);
        if row < self.block.rows() {
            // Only a model of a packing problem reads this.
            let capacity = self.whole_limits(row).1.unwrap_or(0).clamp(0, i64::MAX.into());
            self.own_block().capacities[row] = capacity as i64;
        }
    }
}
