//! Packs items in a given order.

use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::model::SparseProblem;

#[derive(Default)]
pub(super) struct Greedy {
    chosen: Vec<bool>,
    room: Vec<i64>,
}

impl Greedy {
    /// Takes each item of `order` that still fits. Rows with negative weights may be left broken.
    pub fn pack(&mut self, problem: &SparseProblem, order: &[u32], budget: &mut Budget) -> Step<&[bool]> {
        memory::refill(&mut self.chosen, false, problem.items())?;
        memory::refill(&mut self.room, 0, problem.rows.len())?;
        self.room.copy_from_slice(&problem.rows.capacities);
        for &item in order {
            let column = problem.column(item);
            budget.spend(8 + 2 * column.len() as u64)?;
            if column.iter().all(|&(row, weight)| weight < 0 || weight <= self.room[row as usize]) {
                column.iter().for_each(|&(row, weight)| self.room[row as usize] -= weight);
                self.chosen[item as usize] = true;
            }
        }
        Ok(&self.chosen)
    }
}
