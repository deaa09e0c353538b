//! A node of the tree in whole numbers: its basis, its prices, and the flips that fit its gap.
//!
//! For any prices that are not negative on the inequalities, a choice of items has
//!
//! `Σ price · slack + Σ |price · column| = gap`, with the second sum over the items that go against their sign,
//!
//! exactly. Floats only suggest the prices. A lane's numbers sum to less than 2²⁵, the limit included, and a price
//! is at most 2³³, so that no sum over sixteen lanes overflows.

use std::array::from_fn;

use crate::base::memory::{self, OutOfMemory};

pub(in crate::search::dense) const ROWS: usize = 16;
/// The negated profit is a row `≤` like the others. The count is an equation.
pub(in crate::search::dense) const PROFIT: usize = 0;
pub(in crate::search::dense) const COUNT: usize = 1;
/// The tight rows come next, and then as many others as there is room for.
pub(in crate::search::dense) const FIRST_TIGHT: usize = 2;
const LARGEST_PRICE: f64 = (1_u64 << 33) as f64;
/// Costs are counted in steps, of which the gap has at most so many.
pub(super) const MOST_STEPS: u16 = i16::MAX as u16;

#[derive(Debug, Clone, Copy, Default)]
#[repr(align(64))]
pub(in crate::search::dense) struct Column(pub [i32; ROWS]);

impl Column {
    #[inline(always)]
    pub fn less(&self, other: &Self) -> Self {
        Self(from_fn(|lane| self.0[lane] - other.0[lane]))
    }

    #[inline(always)]
    pub fn plus(&self, other: &Self) -> Self {
        Self(from_fn(|lane| self.0[lane] + other.0[lane]))
    }
}

/// The free items of a node, and what the fixed ones leave of the limits.
#[derive(Debug, Default)]
pub(in crate::search::dense) struct Corner {
    /// The basic items come first. There is one for the count, and one for each tight row.
    pub columns: Vec<Column>,
    pub limits: Column,
    pub tight_rows: usize,
    /// The lanes in use.
    pub rows: usize,
}

/// A multiplier for each lane.
pub(super) type Multipliers = [f64; ROWS];

/// The inverse of the basis, in floats.
pub(super) struct Inverse {
    /// For each basic item, the multipliers that make 1 of its column and 0 of the other basic ones.
    pub rows: [Multipliers; ROWS],
    /// The multipliers that make 0 of all basic columns, with 1 on the profit.
    pub duals: Multipliers,
    pub determinant: f64,
}

impl Corner {
    pub fn basics(&self) -> &[Column] {
        &self.columns[..=self.tight_rows]
    }

    /// The lanes that have a priced slack.
    #[inline(always)]
    pub(super) fn slack_lanes(&self) -> impl Iterator<Item = usize> + Clone + use<> {
        std::iter::once(PROFIT).chain(FIRST_TIGHT..FIRST_TIGHT + self.tight_rows)
    }

    /// By Gauss and Jordan's elimination. `None` if the basis is singular.
    #[inline(always)]
    pub(super) fn inverse(&self) -> Option<Inverse> {
        let size = self.basics().len();
        // Multipliers, and what they make of each basic column. The profit's come last.
        let mut pairs = [[[0.0_f64; ROWS]; 2]; ROWS];
        for ([multipliers, image], lane) in pairs.iter_mut().zip((COUNT..COUNT + size).chain([PROFIT])) {
            multipliers[lane] = 1.0;
            image.iter_mut().zip(self.basics()).for_each(|(entry, column)| *entry = column.0[lane].into());
        }
        let mut determinant = 1.0;
        for basic in 0..size {
            let largest = (basic..size).max_by_key(|&row| pairs[row][1][basic].abs().to_bits())?;
            pairs.swap(basic, largest);
            let pivot = pairs[basic][1][basic];
            if pivot.abs() < 1e-9 {
                return None;
            }
            determinant *= pivot.abs();
            let mut unit = pairs[basic];
            unit.as_flattened_mut().iter_mut().for_each(|entry| *entry *= 1.0 / pivot);
            for pair in &mut pairs[..=size] {
                let factor = pair[1][basic];
                for (entry, unit) in pair.as_flattened_mut().iter_mut().zip(unit.as_flattened()) {
                    *entry -= factor * unit;
                }
            }
            pairs[basic] = unit;
        }
        Some(Inverse { rows: from_fn(|basic| pairs[basic][0]), duals: pairs[size][0], determinant })
    }
}

/// A non-basic item that leaves the side which its price favours.
#[derive(Debug, Clone, Copy)]
pub(super) struct Flip {
    /// In steps, rounded down.
    pub cost: u16,
    /// Its place in the corner.
    pub item: u32,
    pub is_drop: bool,
}

#[derive(Debug, Default)]
pub(super) struct Flips {
    /// Positive on the lanes with a priced slack, of any sign on the count, and otherwise 0.
    pub prices: [i64; ROWS],
    /// What a step is worth at these prices.
    pub step: i64,
    /// In steps, rounded up. So a solution's priced slack is at most this less the costs of its flips.
    pub gap: u16,
    /// Those that fit the gap, the cheapest first.
    pub sorted: Vec<Flip>,
    /// The non-basic items that are chosen unless they flip, and what they leave of the limits.
    pub favoured: Vec<u32>,
    pub room: Column,
    costs: Vec<i64>,
}

impl Flips {
    /// Returns false if the prices show that the corner holds no solution.
    #[inline(always)]
    pub fn price(&mut self, corner: &Corner, duals: &Multipliers) -> Result<bool, OutOfMemory> {
        let scale = LARGEST_PRICE / duals.iter().fold(1.0, |largest, dual| dual.abs().max(largest));
        let whole = |lane: usize| (duals[lane] * scale).clamp(-LARGEST_PRICE, LARGEST_PRICE) as i64;
        let mut prices = [0; ROWS];
        prices[COUNT] = whole(COUNT);
        corner.slack_lanes().for_each(|lane| prices[lane] = whole(lane).max(1));
        memory::refill(&mut self.costs, 0, corner.columns.len())?;
        let mut gap = priced(&prices, &corner.limits);
        for (cost, column) in self.costs.iter_mut().zip(&corner.columns) {
            *cost = priced(&prices, column);
            gap -= (*cost).min(0);
        }
        if gap < 0 {
            return Ok(false);
        }
        let step = gap / i64::from(MOST_STEPS) + 1;
        (self.prices, self.step, self.gap, self.room) =
            (prices, step, (gap / step + 1) as u16, corner.limits);
        self.sorted.clear();
        self.favoured.clear();
        memory::reserve(&mut self.sorted, self.costs.len())?;
        memory::reserve(&mut self.favoured, self.costs.len())?;
        for (item, &cost) in self.costs.iter().enumerate().skip(corner.basics().len()) {
            if cost < 0 {
                self.favoured.push(item as u32);
                self.room = self.room.less(&corner.columns[item]);
            }
            if cost.abs() <= gap {
                self.sorted.push(Flip {
                    cost: (cost.abs() / step) as u16,
                    item: item as u32,
                    is_drop: cost < 0,
                });
            }
        }
        self.sorted.sort_unstable_by_key(|flip| u64::from(flip.cost) << 32 | u64::from(flip.item));
        Ok(true)
    }

    /// A solution with so much slack in the profit's lane leaves at least these steps of the gap.
    pub fn steps_of_profit(&self, slack: i32) -> u16 {
        (i64::from(slack) * self.prices[PROFIT] / self.step).clamp(0, u16::MAX.into()) as u16
    }

    /// No solution has more flips.
    pub fn most_at_once(&self) -> usize {
        let mut left = Some(self.gap);
        let fits = |flip: &&Flip| {
            left = left.and_then(|left| left.checked_sub(flip.cost));
            left.is_some()
        };
        self.sorted.iter().take_while(fits).count()
    }
}

#[inline(always)]
fn priced(prices: &[i64; ROWS], column: &Column) -> i64 {
    prices.iter().zip(&column.0).map(|(price, &entry)| price * i64::from(entry)).sum()
}
