//! One row: weighted selection, the continuous knapsack and the exact 0-1 knapsack.

mod continuous;
mod counter;
mod exact;
mod select;
mod small;
#[cfg(test)]
mod tests;

pub(crate) use continuous::Bound;
pub(crate) use counter::Counter;
pub(crate) use exact::Aim;
pub(crate) use small::{Row, SmallKnapsack};

use crate::base::budget::{Budget, STRETCH, Step};
use crate::base::memory;

/// An entry that no sign decides, complemented if need be so that its profit and weight are both positive.
#[derive(Debug, Clone, Copy, Default)]
struct Item {
    profit: i64,
    weight: i64,
    index: u32,
}

impl Item {
    /// Positive if `self` earns more for its weight than `other`.
    #[inline(always)]
    fn lead_over(&self, other: &Item) -> i128 {
        i128::from(self.profit) * i128::from(other.weight)
            - i128::from(other.profit) * i128::from(self.weight)
    }
}

/// `max profits·x` under `weights·x ≤ capacity`, for numbers of any sign.
///
/// Load it, then [`relax`](Self::relax) or [`solve`](Self::solve) it once. The next load reuses its storage.
#[derive(Debug, Default)]
pub(crate) struct Knapsack {
    /// What flipping an entry of `chosen` gains and costs, where that is not plainly good or bad.
    items: Vec<Item>,
    /// The capacity that the lightest solution leaves. Negative if even that one does not fit.
    room: i64,
    /// The value of the lightest solution.
    base: i64,
    /// No item weighs more.
    heaviest: i64,
    chosen: Vec<bool>,
    storage: exact::Storage,
}

impl Knapsack {
    /// Takes `(profit, weight)` pairs. The absolute profits, and the absolute weights, sum to less than 2⁶³.
    pub fn load(
        &mut self,
        mut entries: impl ExactSizeIterator<Item = (i64, i64)>,
        capacity: i128,
        budget: &mut Budget,
    ) -> Step<()> {
        let count = entries.len();
        self.items.truncate(count);
        self.chosen.clear();
        let missing = count - self.items.len();
        memory::reserve(&mut self.items, missing)?;
        memory::reserve(&mut self.chosen, count)?;
        let (mut choices, mut base, mut lightest, mut heaviest) = (0, 0, 0, 0);
        for start in (0..count).step_by(STRETCH) {
            let end = count.min(start + STRETCH);
            budget.spend(4 * (end - start) as u64)?;
            self.items.resize(self.items.len().max(end), Item::default());
            self.chosen.resize(end, false);
            for ((index, taken), (profit, weight)) in
                (start as u32..).zip(&mut self.chosen[start..]).zip(&mut entries)
            {
                *taken = (weight < 0) | ((weight == 0) & (profit > 0));
                base += profit & -i64::from(*taken);
                lightest += weight.min(0);
                heaviest = weight.abs().max(heaviest);
                self.items[choices] = Item { profit: profit.abs(), weight: weight.abs(), index };
                choices += usize::from(((profit > 0) & (weight > 0)) | ((profit < 0) & (weight < 0)));
            }
        }
        self.items.truncate(choices);
        self.room = (capacity - i128::from(lightest)).clamp(-1, i64::MAX.into()) as i64;
        (self.base, self.heaviest) = (base, heaviest);
        Ok(())
    }

    /// Loads the mirror image: the least `weights·x` with `profits·x ≥ threshold`, as a negated value.
    pub fn load_cover(
        &mut self,
        profits: &[i64],
        weights: &[i64],
        threshold: i64,
        budget: &mut Budget,
    ) -> Step<()> {
        let entries = weights.iter().zip(profits).map(|(&weight, &profit)| (-weight, -profit));
        self.load(entries, -i128::from(threshold), budget)
    }

    /// The solution of the last `solve` that found one, or the whole items of the last `relax`.
    pub fn chosen(&self) -> &[bool] {
        &self.chosen
    }

    /// Flips the first `count` items in `chosen`, and returns their profit.
    fn take_first(&mut self, count: usize, budget: &mut Budget) -> Step<i64> {
        let mut profit = 0;
        for items in self.items[..count].chunks(STRETCH) {
            budget.spend(2 * items.len() as u64)?;
            for item in items {
                self.chosen[item.index as usize] ^= true;
                profit += item.profit;
            }
        }
        Ok(profit)
    }
}
