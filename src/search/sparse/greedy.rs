//! Packs items in a given order.

use crate::base::budget::{Budget, Step};
use crate::base::{memory, sorting};
use crate::model::{SolutionSink, SparseProblem};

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

/// Offers a first solution, by profit for each share of the capacities.
pub(in crate::search) fn offer_greedy(
    problem: &SparseProblem,
    sink: &dyn SolutionSink,
    budget: &mut Budget,
) -> Step<()> {
    let mut ranked = memory::with_capacity(problem.items())?;
    for item in (0..problem.items() as u32).filter(|&item| problem.profits[item as usize] > 0) {
        budget.spend(10 + 4 * problem.column(item).len() as u64)?;
        let share = |&(row, weight): &(u32, i64)| {
            weight.max(0) as f64 / problem.rows.capacities[row as usize].max(1) as f64
        };
        let size: f64 = problem.column(item).iter().map(share).sum();
        ranked.push((sorting::key(size / problem.profits[item as usize] as f64), item));
    }
    sorting::sort(&mut ranked, budget)?;
    let order = memory::collected(ranked.iter().map(|entry| entry.1))?;
    sink.offer(problem, Greedy::default().pack(problem, &order, budget)?, budget).map(drop)
}
