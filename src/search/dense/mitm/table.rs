//! The cheap flips' subsets of one count, hashed by the grid cells that their weights reach.

use std::array::from_fn;
use std::ops::Range;

use super::grid::RUN;
use super::halves::{Halves, TABLE_LEVELS};
use super::lanes::COST;
use super::packing::{CLASS_BITS, MOST_ENTRIES, pack};
use super::prices::BYTES_PER_ENTRY;
use super::probes::{BATCH, Probes};
use crate::base::budget::{Budget, Halt, STRETCH, Step};
use crate::base::memory;
use crate::base::vector::{Floats, prefetch};

/// Entries linked between two looks at the budget.
const LINKS_PER_POLL: usize = 1 << 12;

/// A slot or an entry is asked for so many steps before it is needed.
pub(super) const AHEAD: usize = 16;

/// Entries go in dearest first. So a chain starts with its cheapest, and an index alone tells whether
/// an entry can be afforded. Index 0 ends a chain.
#[derive(Debug, Default)]
pub(super) struct CellTable {
    slots: Vec<u32>,
    /// For each entry: the one before it in its slot, and its two subsets. Until it is linked it holds its hash.
    pub entries: Vec<[i32; 2]>,
    length: usize,
    linked: usize,
    /// The first entry whose cost can be at each level or below.
    affordable: Vec<i32>,
    hash_shift: u32,
    pub least_cost: i32,
    probes: Probes,
}

impl CellTable {
    /// Holds the subsets whose count is `count` and whose cost may be at most `top_level`.
    /// Returns whether there are any.
    #[inline(always)]
    pub fn fill<V: Floats>(
        &mut self,
        halves: &Halves,
        count: i32,
        top_level: usize,
        budget: &mut Budget,
    ) -> Step<bool> {
        let [cheapest, cheap] = &halves.inner;
        let size = halves.table_size(count, top_level);
        if size == 0 {
            return Ok(false);
        }
        self.clear(size.max((size as f64 * halves.band.copies) as usize), budget)?;
        let parts = cheapest.counts_beside(cheap, count);
        budget.spend((top_level * parts.len()) as u64)?;
        for level in (0..=top_level).rev() {
            self.affordable[level] = self.length as i32;
            let level_cost = (level << cheap.levels.bits) as i32;
            for part in parts.clone() {
                let partners = cheapest.of_count(part);
                for subset in cheap.span(count - part, level..level + 1) {
                    self.least_cost = level_cost;
                    if level_cost < halves.reach {
                        self.add_in_reach::<V>(halves, subset, partners.clone(), budget)?;
                    } else {
                        self.add_in_own_cell(halves, subset, partners.clone(), budget)?;
                    }
                }
            }
            self.flush::<V>(halves, budget)?;
        }
        self.link(budget).map(|()| true)
    }

    fn clear(&mut self, expected: usize, budget: &mut Budget) -> Step<()> {
        budget.claim_memory(BYTES_PER_ENTRY * expected)?;
        let slots = (expected.min(MOST_ENTRIES) / 4 * 3).next_power_of_two().max(2);
        (self.hash_shift, self.length, self.linked) = (32 - slots.ilog2(), 1, 1);
        memory::lengthen(&mut self.entries, expected.min(MOST_ENTRIES) + 2 * RUN, budget)?;
        self.slots.clear();
        memory::lengthen(&mut self.slots, slots, budget)?;
        Ok(memory::refill(&mut self.affordable, 1, TABLE_LEVELS)?)
    }

    /// Makes room for so many more entries, and a run's overshoot.
    #[inline(always)]
    fn make_room(&mut self, more: usize, budget: &mut Budget) -> Step<()> {
        let needed = self.length + more + RUN;
        if needed > self.entries.len().min(MOST_ENTRIES) { self.grow(needed, budget) } else { Ok(()) }
    }

    #[cold]
    fn grow(&mut self, needed: usize, budget: &mut Budget) -> Step<()> {
        if needed > MOST_ENTRIES {
            return Err(Halt::MemoryLimit);
        }
        budget.claim_memory(BYTES_PER_ENTRY * needed)?;
        let more = needed - self.entries.len() + needed.min(STRETCH);
        memory::extend(&mut self.entries, std::iter::repeat_n([0; 2], more), budget)
    }

    #[inline(always)]
    fn add_in_own_cell(
        &mut self,
        halves: &Halves,
        subset: usize,
        partners: Range<usize>,
        budget: &mut Budget,
    ) -> Step<()> {
        self.make_room(partners.len(), budget)?;
        let origin = halves.inner[1].vectors(subset);
        for first in partners.clone().step_by(RUN) {
            let (hashes, subsets) =
                (halves.grid.hash_sums(&origin, &halves.cheapest_points, first), pack(first, subset));
            // What overshoots is overwritten, or never linked.
            let entries: [[i32; 2]; RUN] = from_fn(|lane| [hashes[lane], subsets + lane as i32]);
            self.entries[self.length + first - partners.start..][..RUN].copy_from_slice(&entries);
        }
        self.length += partners.len();
        if self.length - self.linked > LINKS_PER_POLL { self.link(budget) } else { Ok(()) }
    }

    #[inline(always)]
    fn add_in_reach<V: Floats>(
        &mut self,
        halves: &Halves,
        subset: usize,
        mut partners: Range<usize>,
        budget: &mut Budget,
    ) -> Step<()> {
        self.probes.prepare()?;
        let mut origin = halves.inner[1].vectors(subset);
        origin[0][COST] = halves.reach - origin[0][COST];
        while !partners.is_empty() {
            self.probes.append::<true>(
                &halves.grid,
                (1, subset, &origin),
                (&halves.cheapest_points, &mut partners),
            );
            if self.probes.length == BATCH {
                self.flush::<V>(halves, budget)?;
            }
        }
        Ok(())
    }

    /// Enters the batch in every cell that it reaches.
    #[inline(always)]
    fn flush<V: Floats>(&mut self, halves: &Halves, budget: &mut Budget) -> Step<()> {
        if self.probes.length == 0 {
            return Ok(());
        }
        budget.spend(100 + 2 * self.probes.length as u64)?;
        self.probes.spread::<V, true>(&halves.grid, 0, budget)?;
        let length = std::mem::take(&mut self.probes.length);
        self.make_room(length, budget)?;
        let Probes { places, sources, subsets: [cheapest, cheap], .. } = &self.probes;
        let (cheapest, cheap) = (&cheapest[..BATCH], &cheap[..BATCH]);
        for (entry, (&hash, &source)) in
            self.entries[self.length..][..length].iter_mut().zip(places.iter().zip(sources))
        {
            let source = source as usize % BATCH;
            *entry = [hash, pack(cheapest[source] as usize, cheap[source] as usize)];
        }
        self.length += length;
        self.link(budget)
    }

    /// A hash's slot, and the bit of its class there.
    #[inline(always)]
    fn slot(hash: i32, shift: u32) -> (u32, u32) {
        (hash as u32 >> shift, 1 << ((hash as u32 >> (shift - CLASS_BITS.ilog2())) % CLASS_BITS))
    }

    /// Replaces each new entry's hash by the last entry of its slot.
    #[inline(always)]
    fn link(&mut self, budget: &mut Budget) -> Step<()> {
        let (start, shift) = (std::mem::replace(&mut self.linked, self.length), self.hash_shift);
        let (slots, entries) = (&mut self.slots[..], &mut self.entries[start..self.length]);
        for first in (0..entries.len()).step_by(RUN) {
            let (run, later) = entries[first..].split_at_mut(RUN.min(self.length - start - first));
            later.iter().take(RUN).for_each(|entry| prefetch(slots, Self::slot(entry[0], shift).0 as usize));
            for (entry, index) in run.iter_mut().zip((start + first) as u32..) {
                let (slot, class) = Self::slot(entry[0], shift);
                let old = slots[slot as usize];
                (entry[0], slots[slot as usize]) =
                    ((old >> CLASS_BITS) as i32, (index << CLASS_BITS) | (old % (1 << CLASS_BITS)) | class);
            }
        }
        budget.spend(4 * (self.length - start) as u64)
    }

    /// Turns each probe's cell into its first entry, and its allowance into the first entry that it can afford.
    #[inline(always)]
    pub fn look_up(&self, probes: &mut Probes, level_bits: u32) {
        let Probes { length, places, allowances, offsets: words, .. } = probes;
        let (places, allowances, words) =
            (&mut places[..*length + AHEAD], &mut allowances[..*length], &mut words[..*length]);
        let (slots, shift) = (&self.slots[..], self.hash_shift);
        for ((word, &hash), &later) in words.iter_mut().zip(&*places).zip(&places[AHEAD..]) {
            prefetch(slots, Self::slot(later, shift).0 as usize);
            *word = slots[Self::slot(hash, shift).0 as usize] as i32;
        }
        for (place, &word) in places.iter_mut().zip(&*words) {
            *place = if word as u32 & Self::slot(*place, shift).1 == 0 {
                0
            } else {
                (word as u32 >> CLASS_BITS) as i32
            };
        }
        let affordable = &self.affordable[..TABLE_LEVELS];
        for allowance in allowances {
            *allowance = affordable[((*allowance >> level_bits) as usize).min(TABLE_LEVELS - 1)];
        }
    }
}
