//! Bounds from the number of items, for strongly correlated data.

use super::Aim;
use super::expansion::Expansion;
use crate::budget::{Budget, Step};
use crate::knapsack::{Bound, Item, Knapsack, fewest_that_reach, most_that_fit};
use crate::memory;

/// Weights are scaled by up to this, so that a whole surcharge is fine enough.
const FINEST_SCALE: i64 = 256;
/// The search for a surcharge costs about this much for each item. It waits for a share that large.
const SURCHARGE_WORK: u64 = 100;

/// How far the bound from the number of items has come.
#[derive(Debug, Clone, Copy)]
pub(super) enum CountBound {
    /// So far the continuous optimum has a possible count.
    Unknown,
    /// The continuous bound is in; the 0-1 bound is still to be had.
    Relaxed(Surcharge),
    Spent,
}

/// A limit on the count folded into the row: `Σ (scale·weight + amount)·x ≤ scale·capacity + amount·count`.
/// The amount is positive for "at most `count`" and negative for "at least".
#[derive(Debug, Clone, Copy)]
pub(super) struct Surcharge {
    scale: i64,
    amount: i64,
    count: usize,
}

impl Surcharge {
    fn weight_of(self, item: &Item) -> i64 {
        self.scale * item.weight + self.amount
    }
}

/// The reduced costs of a surcharged continuous knapsack.
#[derive(Debug, Clone, Copy)]
pub(super) struct Prices {
    surcharge: Surcharge,
    /// Its break item, with the surcharge.
    pivot: Item,
    /// Its value, rounded down.
    floor: i64,
}

impl Prices {
    /// Whether a solution worth `need` may flip an item whose `side` is 1 if the break solution takes it,
    /// and -1 if not.
    pub fn allow_flip(self, item: &Item, side: i128, need: i64) -> bool {
        let loss = side * Item { weight: self.surcharge.weight_of(item), ..*item }.lead_over(&self.pivot);
        loss <= (i128::from(self.floor) + 1 - i128::from(need)) * i128::from(self.pivot.weight)
    }
}

impl Expansion<'_> {
    /// Helps where the continuous optimum has more items than fit, or too few to pass the bar.
    pub fn bound_by_count(&mut self, share: u64, budget: &mut Budget) -> Step<()> {
        let mut knapsack = Knapsack::default();
        match self.count_bound {
            CountBound::Unknown if share >= SURCHARGE_WORK * self.items.len() as u64 => {
                if let Some((sign, count)) = self.binding_count(budget)? {
                    self.choose_surcharge(sign, count, &mut knapsack, budget)?;
                }
            }
            CountBound::Relaxed(surcharge) if self.table.bytes() <= budget.memory_limit() / 4 => {
                self.load_surcharged(surcharge, &mut knapsack, budget)?;
                budget.within(share, |budget| self.solve_surcharged(&mut knapsack, budget))?;
            }
            _ => {}
        }
        Ok(())
    }

    /// A limit on the count that the continuous optimum breaks, with 1 for "at most" and -1 for "at least".
    fn binding_count(&self, budget: &mut Budget) -> Step<Option<(i64, usize)>> {
        let mut numbers = memory::collected(self.items.iter().map(|item| item.weight))?;
        if most_that_fit(&mut numbers, self.capacity.into(), budget)? == Some(self.split) {
            return Ok(Some((1, self.split)));
        }
        numbers.iter_mut().zip(self.items).for_each(|(number, item)| *number = item.profit);
        let fewest = fewest_that_reach(&mut numbers, self.bar + 1, budget)?;
        Ok(fewest.filter(|&fewest| fewest > self.split).map(|fewest| (-1, fewest)))
    }

    /// Bisects for the surcharge at which the continuous optimum has `count` items.
    fn choose_surcharge(
        &mut self,
        sign: i64,
        count: usize,
        knapsack: &mut Knapsack,
        budget: &mut Budget,
    ) -> Step<()> {
        self.count_bound = CountBound::Spent;
        let total: i64 = self.items.iter().map(|item| item.weight).sum();
        let scale = (i64::MAX / 2 / total).clamp(1, FINEST_SCALE);
        let largest = (i64::MAX - scale * total) / self.items.len() as i64;
        let (mut low, mut high, mut least) = (0, largest + 1, Bound::whole(i64::MAX));
        let mut size = (scale * self.items[self.split].weight).min(largest);
        while low < size && !self.is_over() {
            let surcharge = Surcharge { scale, amount: sign * size, count };
            self.load_surcharged(surcharge, knapsack, budget)?;
            let relaxed = knapsack.relax(budget)?;
            if relaxed.value < least {
                (least, self.count_bound) = (relaxed.value, CountBound::Relaxed(surcharge));
                self.lower_upper(least.floor);
                if let Some(item) = relaxed.part.map(|(position, _)| self.items[position]) {
                    let pivot = Item { weight: surcharge.weight_of(&item), ..item };
                    self.count_prices = Some(Prices { surcharge, pivot, floor: least.floor });
                }
            }
            let whole = knapsack.chosen().iter().filter(|&&taken| taken).count();
            let surplus = whole as f64 - count as f64 + relaxed.part.map_or(0.0, |(_, share)| share);
            if surplus * sign as f64 > 0.0 {
                low = size
            } else {
                high = size
            }
            size = (low + (high - low) / 2).min(size.saturating_mul(4));
        }
        Ok(())
    }

    fn load_surcharged(
        &self,
        surcharge: Surcharge,
        knapsack: &mut Knapsack,
        budget: &mut Budget,
    ) -> Step<()> {
        let Surcharge { scale, amount, count } = surcharge;
        let capacity = i128::from(scale) * i128::from(self.capacity) + i128::from(amount) * count as i128;
        knapsack.load(
            self.items.iter().map(|item| (item.profit, surcharge.weight_of(item))),
            capacity,
            budget,
        )
    }

    /// The surcharged knapsack is a relaxation that is often far easier, and its optimum often fits.
    fn solve_surcharged(&mut self, knapsack: &mut Knapsack, budget: &mut Budget) -> Step<()> {
        let aim = Aim { above: self.bar, enough: self.upper };
        let solved = knapsack.solve_beside(aim, Some(self.table.bytes()), budget);
        let chosen = knapsack.chosen();
        let weight: i64 =
            self.items.iter().zip(chosen).map(|(item, &taken)| item.weight * i64::from(taken)).sum();
        if let Some(value) = solved.value.filter(|_| weight <= self.capacity) {
            let flipped = (0..chosen.len()).filter(|&position| chosen[position] != (position < self.split));
            self.improve(value, None, memory::collected(flipped.map(|position| position as u32))?);
        }
        self.lower_upper(solved.upper);
        solved.end?;
        self.count_bound = CountBound::Spent;
        Ok(())
    }
}
