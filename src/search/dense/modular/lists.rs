//! Divides the subsets of the flips into queries and entries.
//!
//! Add up a solution's flips from the dearest down. The gap that they leave lies in some band. Stop once the next
//! flip is one of that band's cheap ones. The flips so far are then a query of the band, and the rest an entry.
//! That holds however the bands are chosen.

use super::bitmaps::ones;
use super::census::{Census, LEVELS};
use super::corner::Flips;
use super::filters::{COST, Filters, MOST_FLIPS, Record};
use crate::base::budget::{Budget, Step};
use crate::base::memory::{self, OutOfMemory};
use crate::base::vector::Words;

/// An entry has a bit for each cheap flip.
pub(super) const MOST_CHEAP: usize = 64;
const WORK_PER_QUERY: u64 = 5;
/// Entries get room so many at a time, since fresh memory is slow to touch.
const STRETCH: usize = 512;

/// The queries that leave about the same part of the gap.
#[derive(Debug, Default)]
pub(super) struct Band {
    /// No query leaves more.
    pub most_left: u16,
    /// The entries are subsets of so many flips.
    pub cheap: usize,
    pub queries: Vec<Query>,
    /// So many of them have added their own further queries.
    extended: usize,
}

/// Queries are many, so each keeps only those lanes of its record by which it is sorted.
#[derive(Debug, Clone, Copy)]
pub(super) struct Query {
    pub flips: DearFlips,
    pub residues: [u16; 2],
    left: u16,
}

/// A byte for each flip, one above its index, with the cheapest lowest.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct DearFlips(u64);

impl DearFlips {
    /// The flips before this one may join them.
    #[inline(always)]
    fn first(self) -> usize {
        (self.0 as u8).wrapping_sub(1).into()
    }

    /// Takes each flip's line from `from`. The line at 0 must be all zeros.
    #[inline(always)]
    pub fn taken_from<W: Words>(self, mut from: W, less: impl Fn(W, usize) -> W) -> W {
        let bytes = self.0.to_le_bytes();
        for &byte in &bytes[..4] {
            from = less(from, byte.into());
        }
        if self.0 >> 32 != 0 {
            for &byte in &bytes[4..] {
                from = less(from, byte.into());
            }
        }
        from
    }

    #[inline(always)]
    pub fn record<W: Words>(self, filters: &Filters) -> W {
        let records = &filters.records[..=MOST_FLIPS];
        self.taken_from(
            W::load(&filters.start.0),
            #[inline(always)]
            |from, byte| from.sub_halves(W::load(&records[byte].0)),
        )
    }
}

/// The flips of a query, and those of an entry as bits.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Pair {
    pub dear: DearFlips,
    pub cheap: u64,
}

impl Pair {
    /// Whether the entry's flips all come before the query's. Any other pair repeats a subset, or a flip.
    pub fn is_in_order(self) -> bool {
        (u64::BITS - self.cheap.leading_zeros()) as usize <= self.dear.first()
    }

    pub fn flips(self) -> impl Iterator<Item = usize> {
        let dear = self.dear.0.to_le_bytes().into_iter().filter_map(|byte| usize::from(byte).checked_sub(1));
        dear.chain(ones(self.cheap))
    }
}

#[derive(Debug, Default)]
pub(super) struct Lists {
    /// Those that leave the most come first. Any beyond `band_count` only keep their storage.
    bands: Vec<Band>,
    pub band_count: usize,
    /// The band for each level of the gap that is left, and the levels in 2¹⁶ steps.
    band_at: Vec<u8>,
    levels_per_step: usize,
    query_count: usize,
    /// Subsets that leave less of the gap are not wanted. It may rise from band to band.
    pub least_left: u16,
    /// Those of the present band come first.
    entries: Vec<Record>,
    entry_count: usize,
}

impl Lists {
    pub fn band(&self, band: usize) -> &Band {
        &self.bands[band]
    }

    pub fn entries(&self) -> &[Record] {
        &self.entries[..self.entry_count]
    }

    /// Chooses bands with about `most_entries` each, whose limits fall by `ratio`.
    #[inline(always)]
    pub fn begin(
        &mut self,
        flips: &Flips,
        start: Record,
        most_entries: f32,
        ratio: f32,
        least_left: u16,
    ) -> Result<(), OutOfMemory> {
        (self.band_count, self.query_count, self.least_left) = (0, 1, least_left);
        self.levels_per_step = (LEVELS << 16) / (usize::from(flips.gap) + 1);
        memory::refill(&mut self.band_at, 0, LEVELS)?;
        let (mut census, mut cheap, mut end) = (Census::OF_NOTHING, 0, LEVELS);
        let most_cheap = flips.sorted.len().min(MOST_CHEAP);
        let floor = (usize::from(least_left) * self.levels_per_step) >> 16;
        while end > 0 {
            while cheap < most_cheap {
                let mut next = census;
                next.add(f32::from(flips.sorted[cheap].cost) / f32::from(flips.gap));
                if next.up_to(end - 1 - floor) > most_entries {
                    break;
                }
                (census, cheap) = (next, cheap + 1);
            }
            let is_last = cheap == most_cheap && census.up_to(end - 1 - floor) < most_entries / 4.0;
            let height = (((end - floor) as f32 / ratio) as usize).min(end - 1 - floor);
            let first = if is_last || height == 0 { 0 } else { floor + height };
            self.band_at[first..end].fill(self.band_count as u8);
            if self.bands.len() == self.band_count {
                memory::push(&mut self.bands, Band::default())?;
            }
            let band = &mut self.bands[self.band_count];
            band.queries.clear();
            band.extended = 0;
            (band.cheap, band.most_left, self.band_count, end) = (cheap, 0, self.band_count + 1, first);
        }
        self.add(Query { flips: DearFlips::default(), residues: [start.0[0], start.0[1]], left: flips.gap })
    }

    #[inline(always)]
    fn add(&mut self, query: Query) -> Result<(), OutOfMemory> {
        let band = self.band_at[(usize::from(query.left) * self.levels_per_step) >> 16];
        memory::push(&mut self.bands[usize::from(band)].queries, query)
    }

    /// Completes the queries of `band`, which needs those before it, and lists its entries. Returns false if a query
    /// would have more flips than it has bytes for.
    #[inline(always)]
    pub fn fill<W: Words>(&mut self, band: usize, filters: &Filters, budget: &mut Budget) -> Step<bool> {
        let (cheap, mut place, mut most_left) = (self.bands[band].cheap, 0, 0);
        let flips = filters.flips();
        let cheapest_dear = flips.get(cheap).map_or(u16::MAX, |flip| flip.0[COST]);
        while let Some(&query) = self.bands[band].queries.get(place) {
            let end = query.flips.first().min(flips.len());
            let spare = query.left.saturating_sub(self.least_left);
            if (spare >= cheapest_dear) & (end > cheap) && place >= self.bands[band].extended {
                if query.flips.0.leading_zeros() < u8::BITS {
                    return Ok(false);
                }
                let mut added = 0;
                for (byte, flip) in (cheap as u64 + 1..).zip(&flips[cheap..end]) {
                    if flip.0[COST] > spare {
                        break;
                    }
                    let left = query.left - flip.0[COST];
                    let residues = [0, 1].map(|lane| query.residues[lane].wrapping_sub(flip.0[lane]));
                    self.add(Query { flips: DearFlips(query.flips.0 << u8::BITS | byte), residues, left })?;
                    added += 1;
                }
                self.query_count += added;
                self.bands[band].extended = place + 1;
                self.claim(budget)?;
                budget.spend(WORK_PER_QUERY * added as u64)?;
            }
            (place, most_left) = (place + 1, most_left.max(query.left));
        }
        (self.bands[band].most_left, self.entry_count) = (most_left, 0);
        if let Some(most_cost) = most_left.checked_sub(self.least_left).filter(|_| place > 0) {
            self.list_entries::<W>(&flips[..cheap], most_cost, budget)?;
        }
        Ok(true)
    }

    /// With the slack of their lists and their probes, a query takes at most a record and an entry two.
    fn claim(&self, budget: &Budget) -> Step<()> {
        budget.claim_memory(
            (self.query_count + 2 * self.entries.len()) * size_of::<Record>() * budget.threads(),
        )
    }

    #[inline(always)]
    fn list_entries<W: Words>(&mut self, flips: &[Record], most_cost: u16, budget: &mut Budget) -> Step<()> {
        let mut count = 1;
        self.make_room(1, budget)?;
        self.entries[0] = Record::default();
        // The dearest first, so that most passes are over a short list.
        for (index, flip) in flips.iter().enumerate().rev() {
            let Some(room) = most_cost.checked_sub(flip.0[COST]) else { continue };
            let mut flip = *flip;
            flip.set_tag(1 << index);
            let flip = W::load(&flip.0);
            let mut total = count;
            for start in (0..count).step_by(STRETCH) {
                let length = STRETCH.min(count - start);
                self.make_room(total + length, budget)?;
                let ((without, with), mut added) = (self.entries.split_at_mut(total), 0);
                for entry in &without[start..][..length] {
                    with[added].0 = W::load(&entry.0).add_halves(flip).line();
                    added += usize::from(entry.0[COST] <= room);
                }
                total += added;
                budget.spend(5 + length as u64)?;
            }
            count = total;
        }
        self.entry_count = count;
        Ok(())
    }

    fn make_room(&mut self, entries: usize, budget: &mut Budget) -> Step<()> {
        let more = entries.saturating_sub(self.entries.len());
        if more == 0 {
            return Ok(());
        }
        memory::reserve(&mut self.entries, more)?;
        self.entries.resize(entries, Record::default());
        budget.spend(12 * more as u64)?;
        self.claim(budget)
    }
}
