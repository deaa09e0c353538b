//! Bounds from the number of items, for strongly correlated data.
//!
//! The continuous optimum takes a fraction of an item more than the break solution. A real solution
//! takes at most as many as that one, or at least one more. Each branch adds its limit to the row.

use super::Aim;
use super::expansion::Expansion;
use super::surcharge::{CountBranch, Surcharge};
use crate::base::budget::{Budget, Halt, Step};
use crate::base::memory;
use crate::model::{Cutoff, count_of};
use crate::relax::knapsack::{Bound, Counter, Knapsack};

/// Weights are scaled by up to this, so that a whole surcharge is fine enough.
const FINEST_SCALE: i64 = 256;
/// Branching waits for a share of this much work for each item, as it solves many continuous knapsacks.
const BRANCHING_WORK: u64 = 100;

impl Expansion<'_> {
    pub fn bound_by_count(&mut self, share: u64, budget: &mut Budget) -> Step<()> {
        let mut knapsack = Knapsack::default();
        let branches = match self.branches {
            None if self.outer_bytes.is_none() && share >= BRANCHING_WORK * self.items.len() as u64 => {
                [self.branch(1, &mut knapsack, budget)?, self.branch(-1, &mut knapsack, budget)?]
            }
            Some(mut branches) => {
                for branch in &mut branches {
                    if !branch.solved && branch.upper > self.lower {
                        self.load_surcharged(branch.surcharge, &mut knapsack, budget)?;
                        match budget.within(share, |budget| self.solve_branch(branch, &mut knapsack, budget))
                        {
                            // The core may still grow, once this bound has given its memory back.
                            Ok(_) | Err(Halt::MemoryLimit) => {}
                            Err(halt) => return Err(halt),
                        }
                    }
                }
                branches
            }
            None => return Ok(()),
        };
        self.branches = Some(branches);
        self.tighten_upper_bound(branches[0].upper.max(branches[1].upper));
        Ok(())
    }

    /// Bisects for the surcharge at which the continuous optimum keeps the limit: "at most" for a `sign`
    /// of 1, "at least" for -1.
    fn branch(&self, sign: i64, knapsack: &mut Knapsack, budget: &mut Budget) -> Step<CountBranch> {
        let count = self.split + usize::from(sign < 0);
        let total: i64 = self.items.iter().map(|item| item.weight).sum();
        let scale = (i64::MAX / 2 / total).clamp(1, FINEST_SCALE);
        let upper = if self.is_possible(sign, budget)? { self.upper } else { self.lower };
        let (surcharge, relaxed) = (Surcharge { scale, amount: 0, count }, Bound::whole(i64::MAX));
        let mut best = CountBranch { surcharge, relaxed, pivot: None, upper, solved: true };
        let largest = (i64::MAX - scale * total) / self.items.len() as i64;
        let (mut low, mut high) = (0, largest + 1);
        let mut size = (scale * self.items[self.split].weight).min(largest);
        while low < size && best.upper > self.lower {
            let surcharge = Surcharge { amount: sign * size, ..surcharge };
            self.load_surcharged(surcharge, knapsack, budget)?;
            let relaxed = knapsack.relax(budget)?;
            if relaxed.value < best.relaxed {
                let pivot = relaxed.part.map(|(position, _)| surcharge.on(&self.items[position]));
                let upper = upper.min(relaxed.value.floor);
                best = CountBranch { surcharge, relaxed: relaxed.value, pivot, upper, solved: false };
            }
            let whole = count_of(knapsack.chosen());
            let surplus = whole as f64 - count as f64 + relaxed.part.map_or(0.0, |(_, share)| share);
            *(if surplus * sign as f64 > 0.0 { &mut low } else { &mut high }) = size;
            size = (low + (high - low) / 2).min(size.saturating_mul(4));
        }
        Ok(best)
    }

    /// Whether so few items can pass the cutoff, or so many fit.
    fn is_possible(&self, sign: i64, budget: &mut Budget) -> Step<bool> {
        let mut counter = Counter::default();
        if sign > 0 {
            let fewest = counter
                .load(self.items, |item| item.profit, budget)?
                .fewest_that_reach(self.lower + 1, budget)?;
            Ok(fewest.is_some_and(|fewest| fewest <= self.split))
        } else {
            let most = counter
                .load(self.items, |item| item.weight, budget)?
                .most_that_fit(self.capacity.into(), budget)?;
            Ok(most > Some(self.split))
        }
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
            self.items.iter().map(|item| (item.profit, surcharge.on(item).weight)),
            capacity,
            budget,
        )
    }

    /// The surcharged knapsack is a relaxation that is often far easier, and its optimum often fits.
    fn solve_branch(
        &mut self,
        branch: &mut CountBranch,
        knapsack: &mut Knapsack,
        budget: &mut Budget,
    ) -> Step<()> {
        let aim = Aim { cutoff: Cutoff::above(self.lower), enough: branch.upper };
        let solved = knapsack.solve_beside(aim, Some(self.table.bytes()), budget);
        let chosen = knapsack.chosen();
        let weight: i64 =
            self.items.iter().zip(chosen).map(|(item, &taken)| item.weight * i64::from(taken)).sum();
        if let Some(value) = solved.value.filter(|_| weight <= self.capacity) {
            let flipped = (0..chosen.len()).filter(|&position| chosen[position] != (position < self.split));
            self.improve(value, None, memory::collected(flipped.map(|position| position as u32))?);
        }
        (branch.upper, branch.solved) = (branch.upper.min(solved.upper), solved.end.is_ok());
        solved.end
    }
}
