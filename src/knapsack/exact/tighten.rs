//! Better upper bounds, from common divisors and from the number of items.

use super::Aim;
use super::expansion::Expansion;
use crate::budget::{Budget, Step};
use crate::knapsack::{Bound, Knapsack, fewest_that_reach, most_that_fit};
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

fn common_divisor(mut a: i64, mut b: i64) -> i64 {
    while a != 0 {
        (a, b) = (b % a, a);
    }
    b
}

impl Expansion<'_> {
    /// Weight and value move from the break solution only in multiples of the free items' divisors.
    pub fn use_divisors(&mut self, _share: u64, budget: &mut Budget) -> Step<()> {
        let (free, mut weight_step, mut profit_step) = (self.freedom(), 0, 0);
        for item in self.items {
            budget.spend(10)?;
            if free(item) {
                weight_step = common_divisor(weight_step, item.weight);
                profit_step = common_divisor(profit_step, item.profit);
                if weight_step == 1 && profit_step == 1 {
                    return Ok(());
                }
            }
        }
        let room = self.capacity - self.origin.weight;
        let usable = room - room % weight_step.max(1);
        self.capacity = self.origin.weight + usable;
        self.profit_step = profit_step.max(self.profit_step);
        self.lower_upper(self.origin.profit + self.items[self.split].gain_in(usable).0);
        Ok(())
    }

    /// Strongly correlated data: the continuous optimum has more items than fit, or too few to pass the bar.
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
            self.items.iter().map(|item| (item.profit, scale * item.weight + amount)),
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
