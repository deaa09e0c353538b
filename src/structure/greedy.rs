//! Packs items in a given order.

use super::model::Model;
use super::sink::Sink;
use super::sorting;
use crate::budget::{Budget, Step};
use crate::memory;

#[derive(Default)]
pub(super) struct Greedy {
    chosen: Vec<bool>,
    room: Vec<i64>,
}

impl Greedy {
    /// Takes each item of `order` that still fits. Rows with negative weights may be left broken.
    pub fn pack(&mut self, model: &Model, order: &[u32], budget: &mut Budget) -> Step<&[bool]> {
        memory::refill(&mut self.chosen, false, model.items())?;
        memory::refill(&mut self.room, 0, model.rows.len())?;
        self.room.copy_from_slice(&model.rows.capacities);
        for &item in order {
            let column = model.column(item);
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
pub(super) fn offer_first(model: &Model, sink: &mut dyn Sink, budget: &mut Budget) -> Step<()> {
    let mut ranked = memory::with_capacity(model.items())?;
    for item in (0..model.items() as u32).filter(|&item| model.profits[item as usize] > 0) {
        budget.spend(10 + 4 * model.column(item).len() as u64)?;
        let share = |&(row, weight): &(u32, i64)| {
            weight.max(0) as f64 / model.rows.capacities[row as usize].max(1) as f64
        };
        let size: f64 = model.column(item).iter().map(share).sum();
        ranked.push((sorting::key(size / model.profits[item as usize] as f64), item));
    }
    sorting::sort(&mut ranked, budget)?;
    let order = memory::collected(ranked.iter().map(|entry| entry.1))?;
    sink.offer(model, Greedy::default().pack(model, &order, budget)?).map(drop)
}
