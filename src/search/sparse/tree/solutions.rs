//! Solutions between the tree, whose items may be whole numbers, and the sink, whose items are 0-1.

use super::Tree;
use crate::base::budget::{Budget, Step};
use crate::base::memory;

impl Tree<'_> {
    /// Offers each item's `quantity` to the sink, which checks it. Returns whether it was accepted.
    pub(super) fn offer(&self, quantity: impl Fn(usize) -> i64, budget: &mut Budget) -> Step<bool> {
        let Some(wholes) = self.wholes else {
            let chosen = memory::gathered((0..self.problem.items()).map(|item| quantity(item) > 0), budget)?;
            return self.sink.offer(self.problem, &chosen, budget);
        };
        let items =
            (0..wholes.items()).map(|item| (item, quantity(item).clamp(0, self.problem.most(item as u32))));
        budget.spend(2 * wholes.items() as u64)?;
        if !self
            .sink
            .cutoff()
            .admits(items.clone().map(|(item, units)| units * self.problem.profits[item]).sum::<i64>())
        {
            return Ok(false);
        }
        let mut chosen = memory::filled(false, wholes.bundled.items())?;
        for (column, taken) in items.flat_map(|(item, units)| wholes.spell(item as u32, units)) {
            chosen[column as usize] = taken;
        }
        self.sink.offer(&wholes.bundled, &chosen, budget)
    }

    /// Offers the LP's solution, rounded to the nearest.
    pub(super) fn offer_lp_solution(&self, budget: &mut Budget) -> Step<bool> {
        self.offer(|item| nearest(self.simplex.x()[item]), budget)
    }

    /// Offers the solution with every item at its lower bound.
    pub(super) fn offer_fixings(&self, budget: &mut Budget) -> Step<()> {
        self.offer(|item| self.domain.bounds[item][0], budget).map(drop)
    }

    /// Each item's quantity in the best solution known.
    pub(super) fn guide(&self, budget: &mut Budget) -> Step<Option<Vec<i64>>> {
        let Some(chosen) = self.sink.guide(budget)? else { return Ok(None) };
        let quantity = |item: u32| {
            self.wholes.map_or_else(|| chosen[item as usize].into(), |wholes| wholes.quantity(item, &chosen))
        };
        memory::gathered((0..self.problem.items() as u32).map(quantity), budget).map(Some)
    }
}

#[inline]
pub(super) fn nearest(quantity: f64) -> i64 {
    (quantity + 0.5) as i64
}
