//! The ways to fill one bag that the Lagrangian bound allows, the most promising first.

use super::model::MultipleKnapsack;
use super::prices::Table;
use crate::base::budget::{Budget, Step};
use crate::base::memory;

/// A filling whose heavier items are decided.
#[derive(Clone, Copy)]
struct Partial {
    /// How many of the table's items are still open.
    open: usize,
    room: i64,
    gain: i32,
    /// How many items it holds, of which the last is the one at `open` if `has_taken`.
    length: usize,
    has_taken: bool,
}

#[derive(Default)]
pub(super) struct Fillings {
    pub table: Table,
    waiting: Vec<Partial>,
    /// The last filling, heaviest item first, and the room that it leaves.
    pub items: Vec<usize>,
    pub room: i64,
}

impl Fillings {
    /// To be called once the table is filled.
    pub fn start(&mut self, capacity: i64) -> Step<()> {
        let open = self.table.items.len();
        (self.waiting, self.items) = (memory::with_capacity(open + 2)?, memory::with_capacity(open)?);
        self.waiting.push(Partial { open, room: capacity, gain: 0, length: 0, has_taken: false });
        Ok(())
    }

    /// Moves to the next filling that gains `needed` and is not dominated. Returns false if there is none.
    pub fn advance(&mut self, model: &MultipleKnapsack, needed: i64, budget: &mut Budget) -> Step<bool> {
        loop {
            budget.spend(10)?;
            let Some(partial) = self.waiting.pop() else { return Ok(false) };
            let Partial { open, room, gain, length, has_taken } = partial;
            let reach =
                |partial: &Partial| i64::from(partial.gain + self.table.gain(partial.open, partial.room));
            if reach(&partial) < needed {
                continue;
            }
            self.items.truncate(length - usize::from(has_taken));
            self.items.extend(has_taken.then(|| self.table.items[open].0));
            let fits = |item: &(usize, i32)| model.items[item.0].weight <= room;
            let Some(open) = self.table.items[..open].partition_point(fits).checked_sub(1) else {
                self.room = room;
                budget.counters.work += (self.table.items.len() * (1 + length)) as u64;
                if self.is_dominated(model) {
                    continue;
                }
                return Ok(true);
            };
            let ((item, its_gain), left) =
                (self.table.items[open], Partial { open, has_taken: false, ..partial });
            let room = room - model.items[item].weight;
            let taken = Partial { open, room, gain: gain + its_gain, length: length + 1, has_taken: true };
            let order = if reach(&taken) >= reach(&left) { [left, taken] } else { [taken, left] };
            self.waiting.extend(order);
        }
    }

    /// Whether a free item could join the filling, or replace one or two items that weigh no more and are worth no more.
    /// Those could then take its place in a later bag. Of two equal items the later one is preferred.
    fn is_dominated(&self, model: &MultipleKnapsack) -> bool {
        let others = |weight: i64| {
            let first = self.table.items.partition_point(|other| model.items[other.0].weight < weight);
            let others = self.table.items[first..].iter().map(|other| other.0);
            others
                .take_while(move |&other| model.items[other].weight - weight <= self.room)
                .filter(|other| !self.items.contains(other))
        };
        let profit = |item: usize| model.items[item].profit;
        others(0).next().is_some()
            || self.items.iter().enumerate().any(|(place, &item)| {
                let weight = model.items[item].weight;
                others(weight).any(|other| other > item && profit(other) >= profit(item))
                    || self.items[..place].iter().any(|&second| {
                        others(weight + model.items[second].weight)
                            .any(|other| profit(other) >= profit(item) + profit(second))
                    })
            })
    }
}
