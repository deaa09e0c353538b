//! Pisinger's bound on a multiple knapsack: all bags as one. If its choice can be packed into the bags, that is optimal.

use super::model::MultipleKnapsack;
use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::model::{Cutoff, Goal};
use crate::relax::knapsack::{Aim, Knapsack};

/// Each item's bag.
pub(super) type Places = Vec<Option<usize>>;

#[derive(Default)]
pub(super) struct Summed {
    knapsack: Knapsack,
    /// For each number of the first items, the set of the weights that their subsets have.
    sums: Vec<u64>,
    words: usize,
    chosen: Vec<usize>,
}

impl Summed {
    /// The most that the `free` items can add in the bags from `first_bag` on, if `cutoff` admits that.
    pub fn bound(
        &mut self,
        model: &MultipleKnapsack,
        free: &[usize],
        first_bag: usize,
        cutoff: Cutoff,
        budget: &mut Budget,
    ) -> Step<Option<i64>> {
        let capacities = &model.capacities[first_bag..];
        self.list_sums(model, free, capacities[capacities.len() - 1], budget)?;
        let room = capacities.iter().map(|&capacity| self.fullest(free.len(), capacity) as i128).sum();
        let entries = free.iter().map(|&item| (model.items[item].profit, model.items[item].weight));
        self.knapsack.load(entries, room, budget)?;
        let solved = self.knapsack.solve(Aim::new(Goal::Best, cutoff), budget);
        solved.end.map(|()| solved.value)
    }

    /// Fills each bag as far as the choice of the last bound allows, and then with any other items that fit.
    pub fn pack(
        &mut self,
        model: &MultipleKnapsack,
        free: &[usize],
        first_bag: usize,
        places: &mut Places,
        budget: &mut Budget,
    ) -> Step<()> {
        let mut chosen = std::mem::take(&mut self.chosen);
        chosen.clear();
        // Heavy items come first, since the way back through the sums then keeps the light ones for later bags.
        let taken = free.iter().zip(self.knapsack.chosen()).rev().filter(|entry| *entry.1);
        memory::extend(&mut chosen, taken.map(|entry| *entry.0), budget)?;
        let mut rooms = memory::copied(&model.capacities[first_bag..])?;
        for (bag, room) in (first_bag..).zip(&mut rooms) {
            self.list_sums(model, &chosen, *room, budget)?;
            let mut load = self.fullest(chosen.len(), *room);
            *room -= load as i64;
            for (earlier, &item) in chosen.iter().enumerate().rev() {
                if !self.has_sum(earlier, load) {
                    (places[item], load) = (Some(bag), load - model.items[item].weight as usize);
                }
            }
            chosen.retain(|&item| places[item].is_none());
        }
        for (bag, room) in (first_bag..).zip(&mut rooms) {
            budget.spend(2 * free.len() as u64)?;
            while let Some(&item) = free
                .iter()
                .filter(|&&item| places[item].is_none() && model.items[item].weight <= *room)
                .max_by_key(|&&item| model.items[item].profit)
            {
                (places[item], *room) = (Some(bag), *room - model.items[item].weight);
            }
        }
        self.chosen = chosen;
        Ok(())
    }

    fn list_sums(
        &mut self,
        model: &MultipleKnapsack,
        items: &[usize],
        most: i64,
        budget: &mut Budget,
    ) -> Step<()> {
        self.words = most as usize / 64 + 1;
        budget.claim_memory(8 * self.words * (items.len() + 1))?;
        memory::lengthen(&mut self.sums, self.words * (items.len() + 1), budget)?;
        self.sums[..self.words].fill(0);
        self.sums[0] = 1;
        for (count, &item) in items.iter().enumerate() {
            budget.spend(10 + self.words as u64)?;
            let (before, after) = self.sums[count * self.words..][..2 * self.words].split_at_mut(self.words);
            let (skipped, shift) =
                (model.items[item].weight as usize / 64, model.items[item].weight as u32 % 64);
            after.copy_from_slice(before);
            let mut carried = 0;
            for (word, &earlier) in after.iter_mut().skip(skipped).zip(&*before) {
                *word |= earlier << shift | carried;
                carried = earlier >> 1 >> (63 - shift);
            }
        }
        Ok(())
    }

    fn has_sum(&self, items: usize, sum: usize) -> bool {
        self.sums[items * self.words + sum / 64] >> (sum % 64) & 1 == 1
    }

    /// The greatest weight within `capacity` that a subset of the first `items` has.
    fn fullest(&self, items: usize, capacity: i64) -> usize {
        let (sums, last) = (&self.sums[items * self.words..], capacity as usize / 64);
        let word = |place: usize| {
            if place == last { sums[last] & u64::MAX >> (63 - capacity % 64) } else { sums[place] }
        };
        (0..=last)
            .rev()
            .find_map(|place| Some(64 * place + word(place).checked_ilog2()? as usize))
            .unwrap_or(0)
    }
}
