//! The Lagrangian bound on a multiple knapsack: for a price, an item may go into any number of bags.
//!
//! Then each bag is a knapsack of its own, and one table solves them all. Any prices that are not negative give a true
//! bound. The profits are scaled and rounded up, and all else is exact.

use super::model::MultipleKnapsack;
use crate::base::budget::{Budget, Step};
use crate::base::memory::{self, OutOfMemory};

/// The scaled profits sum to less than 2 to this power.
const BITS: i32 = 30;
/// The share of the last direction in the next.
const MOMENTUM: f32 = 0.7;
/// The steps shrink after so many that did not lower the bound.
const PATIENCE: usize = 8;

/// For each number of the first items and each capacity, the most that they gain.
#[derive(Default)]
pub(super) struct Table {
    /// Each item and its gain.
    pub items: Vec<(usize, i32)>,
    width: usize,
    gains: Vec<i32>,
}

impl Table {
    pub fn fill(
        &mut self,
        model: &MultipleKnapsack,
        items: impl Iterator<Item = (usize, i32)>,
        capacity: i64,
        budget: &mut Budget,
    ) -> Step<()> {
        self.items.clear();
        memory::extend(&mut self.items, items.filter(|item| model.items[item.0].weight <= capacity), budget)?;
        self.width = capacity as usize + 1;
        memory::lengthen(&mut self.gains, self.width * (self.items.len() + 1), budget)?;
        self.gains[..self.width].fill(0);
        for (count, &(item, gain)) in self.items.iter().enumerate() {
            budget.spend(10 + self.width as u64 / 8)?;
            let (before, after) = self.gains[count * self.width..][..2 * self.width].split_at_mut(self.width);
            let (light, heavy) = after.split_at_mut(model.items[item].weight as usize);
            light.copy_from_slice(&before[..light.len()]);
            budget.kernel().vectorise(
                #[inline(always)]
                || {
                    for ((best, &without), &rest) in
                        heavy.iter_mut().zip(&before[light.len()..]).zip(&*before)
                    {
                        *best = without.max(rest + gain);
                    }
                },
            );
        }
        Ok(())
    }

    #[inline]
    pub fn gain(&self, items: usize, capacity: i64) -> i32 {
        self.gains[items * self.width + capacity as usize]
    }
}

pub(super) struct Pricing {
    /// A scaled profit is at least 2 to this power times the true one.
    scale: i32,
    profits: Vec<i32>,
    table: Table,
    trial: Vec<i32>,
    direction: Vec<f32>,
}

impl Pricing {
    pub fn new(model: &MultipleKnapsack) -> Result<Self, OutOfMemory> {
        let total = model.items.iter().map(|item| item.profit).sum::<i64>().max(1);
        let scale = BITS - 2 - total.ilog2() as i32;
        let mut pricing = Self {
            scale,
            profits: Vec::new(),
            table: Table::default(),
            trial: Vec::new(),
            direction: Vec::new(),
        };
        pricing.profits =
            memory::collected(model.items.iter().map(|item| pricing.scaled(item.profit) as i32))?;
        Ok(pricing)
    }

    /// The least scaled sum of profits that are worth `value` or more.
    pub fn scaled(&self, value: i64) -> i64 {
        let value = i128::from(value) << self.scale.max(0);
        crate::model::saturated(-(-value >> (-self.scale).max(0)))
    }

    /// No profits with this scaled sum are worth more.
    pub fn unscaled(&self, sum: i64) -> i64 {
        crate::model::saturated(i128::from(sum) << (-self.scale).max(0) >> self.scale.max(0))
    }

    /// The prices of the LP, whose bags take the items in the order of their profit for their weight.
    pub fn first_prices(&self, model: &MultipleKnapsack) -> Result<Vec<i32>, OutOfMemory> {
        let rate = |item: usize| f64::from(self.profits[item]) / model.items[item].weight as f64;
        let mut order = memory::collected(0..model.items.len())?;
        order.sort_unstable_by(|&one, &other| rate(other).total_cmp(&rate(one)));
        let mut room = model.capacities.iter().sum::<i64>();
        let critical = order.into_iter().find(|&item| {
            room -= model.items[item].weight;
            room < 0
        });
        let price = |item: usize| {
            (rate(item) - critical.map_or(0.0, rate)).max(0.0) * model.items[item].weight as f64
        };
        memory::collected((0..model.items.len()).map(|item| price(item) as i32))
    }

    pub fn gain(&self, item: usize, prices: &[i32]) -> i32 {
        self.profits[item] - prices[item]
    }

    /// Improves `prices` in up to so many `steps`, towards a bound below `needed`. Returns the scaled bound on what the
    /// `free` items can add in bags of these `capacities`.
    pub fn improve(
        &mut self,
        model: &MultipleKnapsack,
        (free, capacities): (&[usize], &[i64]),
        prices: &mut [i32],
        (needed, steps): (i64, usize),
        budget: &mut Budget,
    ) -> Step<i64> {
        self.trial = memory::copied(prices)?;
        memory::refill(&mut self.direction, 0.0, prices.len())?;
        let (mut best, mut length, mut stale) = (i64::MAX, 1.0, 0);
        for _ in 0..steps {
            let bound = self.evaluate(model, free, capacities, budget)?;
            stale += 1;
            if bound < best {
                (best, stale) = (bound, 0);
                prices.copy_from_slice(&self.trial);
            } else if stale % PATIENCE == 0 {
                length *= 0.7;
            }
            let is_stuck = |item: usize| self.trial[item] == 0 && self.direction[item] < 0.0;
            let norm = free
                .iter()
                .filter(|&&item| !is_stuck(item))
                .map(|&item| self.direction[item].powi(2))
                .sum::<f32>();
            if best < needed || norm == 0.0 {
                break;
            }
            let step = length * (bound - needed + self.scaled(1)) as f32 / norm;
            for &item in free {
                let price = self.trial[item] as f32 + step * self.direction[item];
                self.trial[item] = (price as i32).clamp(0, self.profits[item]);
            }
        }
        Ok(best)
    }

    /// The bound of the trial prices. The direction moves towards dearer prices for the items that several bags take.
    fn evaluate(
        &mut self,
        model: &MultipleKnapsack,
        free: &[usize],
        capacities: &[i64],
        budget: &mut Budget,
    ) -> Step<i64> {
        let Self { profits, table, trial, direction, .. } = self;
        let gains = free.iter().map(|&item| (item, profits[item] - trial[item])).filter(|item| item.1 > 0);
        table.fill(model, gains, capacities[capacities.len() - 1], budget)?;
        budget.spend((free.len() * (4 + 2 * capacities.len())) as u64)?;
        free.iter().for_each(|&item| direction[item] = MOMENTUM * direction[item] - 1.0);
        let mut bound = free.iter().map(|&item| i64::from(trial[item])).sum::<i64>();
        for mut room in capacities.iter().copied() {
            bound += i64::from(table.gain(table.items.len(), room));
            for (earlier, &(item, _)) in table.items.iter().enumerate().rev() {
                if table.gain(earlier + 1, room) > table.gain(earlier, room) {
                    (direction[item], room) = (direction[item] + 1.0, room - model.items[item].weight);
                }
            }
        }
        Ok(bound)
    }
}
