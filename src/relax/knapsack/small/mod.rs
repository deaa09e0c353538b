//! The exact 0-1 knapsack of a few hundred items at most, for a host that calls in a loop.
//!
//! At this size the time goes into mispredicted branches. So the items are ranked by counting, and those that reduced
//! costs leave open go into a table if their weights are small, and otherwise into lists of states. The ranks follow
//! the rates only roughly. The bounds need no more than that no item before the first that does not fit earns less for
//! its weight than that one, and no later item more.

mod states;
mod table;
#[cfg(test)]
mod tests;

use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::model::Cutoff;
use states::States;
use table::Table;

/// A key is the leading bits of a rate in single precision, and then this many that name its item.
const KEY_BITS: u32 = 8;
const MOST_ITEMS: usize = 1 << KEY_BITS;
const KEY_MASK: u32 = (1 << KEY_BITS) - 1;
const LANES: usize = 16;
/// Among weights up to this the states soon cover most capacities, and a table of few cells is cheaper than any.
const LIGHT: i64 = 150;
const FEW_CELLS: u64 = 10_000;
/// A larger table is dearer than the states of the general solver.
const MOST_CELLS: u64 = 400_000;
/// The states get one for so many cells of the table that would follow them.
const CELLS_PER_STATE: u64 = 25;
const CELLS_PER_LIGHT_STATE: u64 = 300;
/// Where no table can follow it, the search gives up after so many states.
const MOST_MERGED: u64 = 8000;

/// An item with the key that ranks it.
#[derive(Debug, Clone, Copy, Default)]
struct Ranked {
    profit: i64,
    weight: i64,
    index: u32,
    key: u32,
}

impl Ranked {
    /// Positive if `self` earns more for its weight than `other`.
    #[inline(always)]
    fn lead_over(&self, other: &Self) -> i128 {
        i128::from(self.profit) * i128::from(other.weight)
            - i128::from(other.profit) * i128::from(self.weight)
    }

    /// Lies above the rate of this item and of all later ones, by more than a few roundings in double precision.
    ///
    /// The two conversions and the division behind a key err by under one unit of its last place each, and so by
    /// under eight in all, even across a power of two.
    #[inline(always)]
    fn rate_above(&self) -> f64 {
        f32::from_bits((self.key | KEY_MASK) + 8).into()
    }

    /// The same below the rate of this item and of all earlier ones.
    #[inline(always)]
    fn rate_below(&self) -> f64 {
        f32::from_bits((self.key & !KEY_MASK) - 8).into()
    }
}

/// `max profits·x` over the items that are not fixed, whose weights may come to `room`. Neither that nor any of those
/// weights is negative.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Row<'a> {
    pub profits: &'a [i64],
    pub weights: &'a [i64],
    pub fixings: &'a [Option<bool>],
    pub room: i64,
}

/// It keeps its storage, so that a solve allocates only for a larger table or longer lists than any before.
#[derive(Debug, Default)]
pub(crate) struct SmallKnapsack {
    /// The items that fit and have a profit.
    useful: Vec<Ranked>,
    keys: Vec<[i32; LANES]>,
    ranks: Vec<[i32; LANES]>,
    ranked: Vec<Ranked>,
    flips: Vec<u32>,
    states: States,
    table: Table,
}

/// The items that are still open, by falling rate, around the solution that takes those before `split`.
struct Core<'a> {
    items: &'a mut [Ranked],
    split: usize,
    /// The value of that solution, and the room that it leaves.
    value: i64,
    room: i64,
    /// Only solutions worth more than this matter.
    lower: i64,
    /// Where the best solution differs from that one.
    flips: &'a mut Vec<u32>,
}

impl SmallKnapsack {
    /// Returns the free items' optimum if `cutoff` admits it, and otherwise a value that is no less and that it does not
    /// admit. Either way `chosen` gets a solution, fixed items included. `None` if the knapsack is too large or too hard.
    pub fn solve(
        &mut self,
        row: Row,
        cutoff: Cutoff,
        chosen: &mut Vec<bool>,
        budget: &mut Budget,
    ) -> Step<Option<i64>> {
        let most = row.profits.len().min(MOST_ITEMS);
        if self.ranked.len() < most {
            memory::refill(&mut self.useful, Ranked::default(), most)?;
            memory::refill(&mut self.keys, [0; LANES], most.div_ceil(LANES))?;
            memory::refill(&mut self.ranks, [0; LANES], most.div_ceil(LANES))?;
            memory::reserve(&mut self.flips, most)?;
            memory::refill(&mut self.ranked, Ranked::default(), most)?;
        }
        memory::refill(chosen, false, row.profits.len())?;
        budget.kernel().vectorise(
            #[inline(always)]
            || {
                budget.spend(30 + row.profits.len() as u64)?;
                let Some((count, weightless)) = self.gather(row, chosen) else { return Ok(None) };
                budget.spend(6 * count as u64)?;
                self.rank(count);
                let mut core = Core::greedy(&mut self.ranked[..count], row.room, &mut self.flips);
                core.items[..core.split].iter().for_each(|item| chosen[item.index as usize] = true);
                core.lower = core.lower.max(cutoff.within(weightless, 1).value());
                if !core.close(&mut self.states, &mut self.table, budget)? {
                    return Ok(None);
                }
                budget.counters.knapsacks += 1;
                core.flips.iter().for_each(|&index| chosen[index as usize] ^= true);
                Ok(Some(core.lower.saturating_add(weightless)))
            },
        )
    }

    /// Takes the items that are fixed at 1, and those that earn without weight. Returns the number of `useful` items,
    /// and the profit of the weightless. `None` if too many are useful.
    #[inline(always)]
    fn gather(&mut self, row: Row, chosen: &mut [bool]) -> Option<(usize, i64)> {
        chosen.iter_mut().zip(row.fixings).for_each(|(taken, &fixing)| *taken = fixing == Some(true));
        let (mut count, mut weightless) = (0, 0);
        for start in (0..row.profits.len()).step_by(64) {
            let profits = &row.profits[start..row.profits.len().min(start + 64)];
            let mut earning = (0..)
                .zip(profits)
                .fold(0, |set, (bit, &profit): (u64, _)| set | u64::from(profit > 0) << bit);
            while earning != 0 {
                let index = start + earning.trailing_zeros() as usize;
                earning &= earning - 1;
                let (profit, weight, is_free) =
                    (row.profits[index], row.weights[index], row.fixings[index].is_none());
                if weight == 0 && is_free {
                    (chosen[index], weightless) = (true, weightless + profit);
                    continue;
                }
                // Both lie between 1 and 2⁶³ if the item is kept, so its rate is a normal number with room on both sides.
                let key = (profit as f32 / weight as f32).to_bits() & !KEY_MASK | count as u32;
                *self.useful.get_mut(count)? = Ranked { profit, weight, index: index as u32, key };
                self.keys.as_flattened_mut()[count] = key as i32;
                count += usize::from(is_free & (weight <= row.room));
            }
        }
        Some((count, weightless))
    }

    /// Puts the useful items in the order of falling keys. The rank of each is the number of greater keys.
    #[inline(always)]
    fn rank(&mut self, count: usize) {
        let all = &self.keys.as_flattened()[..count];
        for (block, ranks) in self.keys.iter().zip(&mut self.ranks).take(count.div_ceil(LANES)) {
            *ranks = greater_keys(*block, all);
        }
        for (item, &rank) in self.useful[..count].iter().zip(self.ranks.as_flattened()) {
            self.ranked[rank as usize] = *item;
        }
    }
}

#[inline(always)]
fn greater_keys(block: [i32; LANES], all: &[i32]) -> [i32; LANES] {
    let (pairs, last) = all.as_chunks::<2>();
    let mut counts = block.map(|own| i32::from(last.first().is_some_and(|&key| key > own)));
    for &[one, other] in pairs {
        for lane in 0..LANES {
            // Keys are positive, so the sign of a difference is right. The lanes past the last key hold anything.
            counts[lane] -= (block[lane].wrapping_sub(one) >> 31) + (block[lane].wrapping_sub(other) >> 31);
        }
    }
    counts
}

/// How many of the first items fit, their value, and the room that they leave.
#[inline(always)]
fn fitting_prefix(items: &[Ranked], mut room: i64) -> (usize, i64, i64) {
    let (mut count, mut value) = (0, 0);
    while let Some(item) = items.get(count).filter(|item| item.weight <= room) {
        (count, value, room) = (count + 1, value + item.profit, room - item.weight);
    }
    (count, value, room)
}

/// Only items whose keys are close have to change places.
#[inline(never)]
fn sort_exactly(items: &mut [Ranked]) {
    for close in items.chunk_by_mut(|one, next| one.rate_below() <= next.rate_above()) {
        close.sort_unstable_by(|one, other| other.lead_over(one).cmp(&0));
    }
}

impl<'a> Core<'a> {
    /// Takes the items up to the first that does not fit. The best solution adds whatever else does.
    #[inline(always)]
    fn greedy(items: &'a mut [Ranked], capacity: i64, flips: &'a mut Vec<u32>) -> Self {
        let (mut split, mut value, mut room) = fitting_prefix(items, capacity);
        let around = &items[split.saturating_sub(1)..items.len().min(split + 2)];
        if around.windows(2).any(|pair| pair[0].rate_below() <= pair[1].rate_above()) {
            sort_exactly(items);
            (split, value, room) = fitting_prefix(items, capacity);
        }
        let (mut lower, mut left) = (value, room);
        flips.clear();
        for item in &items[split..] {
            if item.weight <= left {
                flips.push(item.index);
                (lower, left) = (lower + item.profit, left - item.weight);
            }
        }
        Self { items, split, value, room, lower, flips }
    }

    /// Finds the best solution above `lower`, if there is one. Returns false if it has given up.
    #[inline(always)]
    fn close(&mut self, states: &mut States, table: &mut Table, budget: &mut Budget) -> Step<bool> {
        let Some(&pivot) = self.items.get(self.split) else { return Ok(true) };
        self.reduce(pivot);
        let (cells, is_light) = (self.cells(), self.items.iter().all(|item| item.weight <= LIGHT));
        if cells > FEW_CELLS || !is_light {
            let price = if is_light { CELLS_PER_LIGHT_STATE } else { CELLS_PER_STATE };
            let most = if cells > MOST_CELLS { MOST_MERGED } else { (cells + FEW_CELLS) / price };
            if states.search(self, pivot, most, budget)? {
                return Ok(true);
            }
            self.reduce(pivot);
        }
        if self.cells() > MOST_CELLS {
            return Ok(false);
        }
        table.solve(self, budget).map(|()| true)
    }

    /// What the open items may weigh in all.
    #[inline(always)]
    fn capacity(&self) -> i64 {
        self.room + self.items[..self.split].iter().map(|item| item.weight).sum::<i64>()
    }

    #[inline(always)]
    fn cells(&self) -> u64 {
        (self.capacity() as u64).saturating_mul(self.items.len() as u64)
    }

    /// At the `pivot`'s rate as the price of weight, a solution gains at most the price of the room, less what each flip
    /// loses against that price. This is the most that one above `lower` may lose, times the pivot's weight.
    #[inline(always)]
    fn gap(&self, pivot: Ranked) -> i128 {
        let need = i128::from(self.lower) + 1 - i128::from(self.value);
        i128::from(self.room) * i128::from(pivot.profit) - need * i128::from(pivot.weight)
    }

    /// Drops the items that no solution above `lower` flips.
    #[inline(always)]
    fn reduce(&mut self, pivot: Ranked) {
        let (lead, gap) = (|item: &Ranked| item.lead_over(&pivot), self.gap(pivot));
        let mut kept = 0;
        for place in 0..self.split {
            self.items[kept] = self.items[place];
            kept += usize::from(lead(&self.items[place]) <= gap);
        }
        let first_left_out = std::mem::replace(&mut self.split, kept);
        let capacity = self.capacity();
        for place in first_left_out..self.items.len() {
            let item = self.items[place];
            self.items[kept] = item;
            kept += usize::from((-lead(&item) <= gap) & (item.weight <= capacity));
        }
        self.items = &mut std::mem::take(&mut self.items)[..kept];
    }
}

/// Makes room to spare, so that few calls have to. That loses the contents.
#[inline(always)]
fn grow<T: Clone + Default>(cells: &mut Vec<T>, length: usize) -> Step<()> {
    if cells.len() < length {
        memory::refill(cells, T::default(), length.max(64).next_power_of_two())?;
    }
    Ok(())
}
