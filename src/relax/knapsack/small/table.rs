//! Bellman's table of the best value within each capacity, on vector instructions.

use super::{Core, grow};
use crate::base::budget::{Budget, Step};

/// Rows are made of whole blocks of so many cells, so that the compiler's vector loop leaves no rest.
const LANES: usize = 32;
const CACHE_LINE: usize = 64;

#[derive(Debug, Default)]
pub(super) struct Table {
    /// Two rows. Each has its cells in its second half, after as many that stand for a capacity below zero.
    rows: Vec<i64>,
    /// For each item, whether it is taken at each capacity.
    is_taken: Vec<bool>,
}

impl Table {
    /// Finds the core's best solution, and notes it if it is worth more than `lower`.
    #[inline(always)]
    pub fn solve(&mut self, core: &mut Core, budget: &mut Budget) -> Step<()> {
        if core.split == core.items.len() {
            return Ok(());
        }
        let capacity = core.capacity() as usize;
        let width = (capacity + 1).next_multiple_of(LANES);
        let cells = width * core.items.len();
        budget.spend((20 + 10 * core.items.len() + cells / 16) as u64)?;
        grow(&mut self.rows, 4 * width + LANES)?;
        grow(&mut self.is_taken, cells)?;
        let aligned = self.rows.as_ptr().align_offset(CACHE_LINE).min(LANES);
        let (mut old, mut new) = self.rows[aligned..][..4 * width].split_at_mut(2 * width);
        let heaviest = core.items.iter().fold(0, |most, item| item.weight.max(most)) as usize;
        old[width - heaviest..width].fill(i64::MIN);
        new[width - heaviest..width].fill(i64::MIN);
        old[width..].fill(0);
        let mut still_to_come = core.items.iter().map(|item| item.weight).sum::<i64>();
        for (item, is_taken) in core.items.iter().zip(self.is_taken.chunks_exact_mut(width)) {
            // No way back from the full capacity leads to a smaller one. The cells of those in the first block may
            // be stale, and may even overflow, but none that matters is made of them.
            still_to_come -= item.weight;
            let first = (capacity as i64 - still_to_come).max(0) as usize / LANES * LANES;
            let (start, is_taken) = (width + first, &mut is_taken[first..]);
            choose(
                &old[start..],
                &old[start - item.weight as usize..],
                item.profit,
                &mut new[start..],
                is_taken,
            );
            (old, new) = (new, old);
        }
        let before_split = core.items[..core.split].iter().map(|item| item.profit).sum::<i64>();
        let value = core.value - before_split + old[width + capacity];
        if value > core.lower {
            core.lower = value;
            self.trace(core, capacity, width);
        }
        Ok(())
    }

    #[inline(always)]
    fn trace(&self, core: &mut Core, mut left: usize, width: usize) {
        core.flips.clear();
        core.flips.resize(core.items.len(), 0);
        let mut count = 0;
        for (place, item) in core.items.iter().enumerate().rev() {
            let is_taken = self.is_taken[place * width + left];
            left -= item.weight as usize * usize::from(is_taken);
            core.flips[count] = item.index;
            count += usize::from(is_taken != (place < core.split));
        }
        core.flips.truncate(count);
    }
}

/// Writes the better of leaving an item out and taking it, and notes which that is.
#[inline(always)]
fn choose(without: &[i64], with: &[i64], profit: i64, best: &mut [i64], is_taken: &mut [bool]) {
    for ((best, is_taken), (&without, with)) in best.iter_mut().zip(is_taken).zip(without.iter().zip(with)) {
        let taken = with.wrapping_add(profit);
        (*best, *is_taken) = (without.max(taken), taken > without);
    }
}
