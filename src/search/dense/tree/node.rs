//! A node of the tree: a dense dictionary over the free variables.

use super::columns::{Columns, lane};
use crate::base::memory::{self, OutOfMemory};
use crate::base::vector::{Block, Floats, LANES, Lines};

/// The upper bound of a weight row's slack.
pub(super) const UNBOUNDED: f32 = 1e30;

/// Eight non-basic variables.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Nonbasic {
    pub reduced_costs: Block,
    /// 1 at the lower bound, -1 at the upper, 0 for the count's slack and for padding.
    pub signs: Block,
    pub ids: [u32; LANES],
}

/// Eight basic variables, and eight lanes of the sums over original columns.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Basic {
    pub values: Block,
    pub uppers: Block,
    pub ids: [u32; LANES],
    /// The exact sum of the items fixed at 1.
    pub taken: Block,
    /// The exact sum of the free items' magnitudes, for the error margin.
    pub free: Block,
}

/// `basic = values − table · (moves of the non-basic variables)`. It drifts, so it only suggests.
///
/// A column has `K` blocks in each of its groups. Only a `TALL` one has more than one group.
#[derive(Debug)]
pub(super) struct Dictionary<const K: usize, const TALL: bool> {
    pub table: Lines<K>,
    pub nonbasic: Vec<Nonbasic>,
    pub basic: Vec<[Basic; K]>,
    pub width: usize,
    /// How far the dictionary's value lies above the profit needed.
    pub gap: f32,
    /// The profit needed, as `gap` has it.
    pub needed: f32,
    /// The node is offered to the modular search if its gap is at most this.
    pub leaf_gap: f32,
}

impl<const K: usize, const TALL: bool> Dictionary<K, TALL> {
    pub fn new(columns: &Columns) -> Result<Self, OutOfMemory> {
        let (octets, groups) = (columns.items.div_ceil(LANES) + 1, columns.height / K);
        Ok(Self {
            table: Lines::zeros(octets * LANES * groups).ok_or(OutOfMemory)?,
            nonbasic: memory::filled(Nonbasic::default(), octets)?,
            basic: memory::filled([Basic::default(); K], groups)?,
            width: 0,
            gap: 0.0,
            needed: 0.0,
            leaf_gap: 0.0,
        })
    }

    #[inline(always)]
    pub fn groups(&self) -> usize {
        if TALL { self.basic.len() } else { 1 }
    }

    #[inline(always)]
    pub fn octets(&self) -> usize {
        self.width.div_ceil(LANES)
    }

    #[inline(always)]
    pub fn basics(&self) -> &[Basic] {
        self.basic[..self.groups()].as_flattened()
    }

    #[inline(always)]
    pub fn basics_mut(&mut self) -> &mut [Basic] {
        let groups = self.groups();
        self.basic[..groups].as_flattened_mut()
    }

    #[inline(always)]
    pub fn basic_id(&self, row: usize) -> u32 {
        self.basics()[row / LANES].ids[row % LANES]
    }

    pub fn free_items(&self, columns: &Columns) -> impl Iterator<Item = u32> {
        free_items(&self.nonbasic[..self.octets()], self.basics(), columns)
    }

    /// Starts again from the slack basis, with `free` the free items and `taken` those fixed at 1.
    pub fn lay_out(&mut self, columns: &Columns, free: &[u32], taken: &[u32]) {
        let original = |item: u32| &columns.blocks[item as usize * columns.height..][..columns.height];
        let add = |sum: &mut Block, term: &Block, map: fn(f32) -> f32| {
            sum.0.iter_mut().zip(term.0).for_each(|(sum, term)| *sum += map(term));
        };
        self.basics_mut().fill(Basic::default());
        for &item in taken {
            self.basics_mut()
                .iter_mut()
                .zip(original(item))
                .for_each(|(basic, block)| add(&mut basic.taken, block, |x| x));
        }
        for (basic, limits) in self.basics_mut().iter_mut().zip(&columns.limits) {
            basic.values = *limits;
            add(&mut basic.values, &basic.taken, |x| -x);
        }
        let padding = Nonbasic { ids: [columns.nothing(); LANES], ..Nonbasic::default() };
        self.nonbasic[..free.len().div_ceil(LANES)].fill(padding);
        let table = self.table.as_flattened_mut().chunks_exact_mut(columns.height);
        for (index, (&item, column)) in free.iter().zip(table).enumerate() {
            column.copy_from_slice(original(item));
            let profit = *lane(column, columns.profit_lane());
            for (basic, block) in self.basic.as_flattened_mut().iter_mut().zip(&*column) {
                add(&mut basic.free, block, f32::abs);
                if profit > 0.0 {
                    add(&mut basic.values, block, |x| -x);
                }
            }
            *lane(column, columns.profit_lane()) = 0.0;
            let (octet, slot) = (&mut self.nonbasic[index / LANES], index % LANES);
            (octet.reduced_costs.0[slot], octet.ids[slot]) = (profit, item);
            octet.signs.0[slot] = if profit > 0.0 { -1.0 } else { 1.0 };
        }
        (self.width, self.needed, self.leaf_gap) = (free.len(), 0.0, f32::INFINITY);
        for row in 0..columns.height * LANES {
            let (basic, slot) = (&mut self.basic.as_flattened_mut()[row / LANES], row % LANES);
            basic.ids[slot] = columns.nothing().min((columns.items + row) as u32);
            basic.uppers.0[slot] = if row < columns.weight_rows { UNBOUNDED } else { 0.0 };
            if row == columns.profit_lane() {
                self.gap = -std::mem::take(&mut basic.values.0[slot]);
            }
        }
    }

    /// Accounts for an item that is no longer free.
    #[inline(always)]
    pub fn fix<V: Floats>(&mut self, columns: &Columns, item: u32, value: bool) {
        let height = self.groups() * K;
        let share = V::splat(f32::from(u8::from(value)));
        for (basic, block) in
            self.basics_mut().iter_mut().zip(&columns.blocks[item as usize * height..][..height])
        {
            basic.taken = V::load(block).mul_add(share, V::load(&basic.taken)).block();
            basic.free = (V::load(&basic.free) - V::load(block).abs()).block();
        }
    }

    /// Drops a column by moving the last one into its place.
    #[inline(always)]
    pub fn remove_column(&mut self, column: usize, nothing: u32) {
        self.width -= 1;
        let (last, groups) = (self.width, self.groups());
        for group in 0..groups {
            self.table[column * groups + group] = self.table[last * groups + group];
        }
        let (from, slot) = (&self.nonbasic[last / LANES], last % LANES);
        let moved = (from.reduced_costs.0[slot], from.signs.0[slot], from.ids[slot]);
        for (index, entry) in [(column, moved), (last, (0.0, 0.0, nothing))] {
            let (to, slot) = (&mut self.nonbasic[index / LANES], index % LANES);
            (to.reduced_costs.0[slot], to.signs.0[slot], to.ids[slot]) = entry;
        }
    }
}

/// The items among the variables of a dictionary, the basic ones last.
pub(super) fn free_items(
    nonbasic: &[Nonbasic],
    basic: &[Basic],
    columns: &Columns,
) -> impl Iterator<Item = u32> {
    let ids = nonbasic.iter().flat_map(|octet| octet.ids).chain(basic.iter().flat_map(|octet| octet.ids));
    ids.filter(|&id| (id as usize) < columns.items)
}
