//! Finds the pairs of a query and an entry that pass every filter.
//!
//! In each filter an entry suits an arc of residues, which is longest beside the query that leaves the most. The
//! entries go in blocks of 512, with a bitmap for each filter, so that a query tests a block by one lookup in each.
//! Both sides are sorted by their first two residues, and a block meets only the queries that its arcs reach.

use std::ops::Range;

use super::apart;
use super::bitmaps::{BUCKET_BITS, BUCKETS, Bitmap, MEMBERS, Set, WORDS, ones};
use super::filters::{COST, Filters, Record, TICK_BITS, TICKS_PER_TURN};
use super::lists::{Band, DearFlips, Pair, Query};
use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::base::vector::Words;

/// The filters are looked up in stages. A block gets a further stage once it passes enough pairs to repay that.
const STAGE: usize = 8;
const STAGES: usize = 3;
/// So many queries are probed before those that have passed go on.
const BATCH: usize = 256;
const BUCKET_SHIFT: u32 = u16::BITS - BUCKET_BITS;
/// Entries are sorted first by the length of their arcs, in so many classes.
const CLASSES: usize = 4;
/// Cells over two filters pay from so many blocks and queries.
const FINE_BLOCKS: usize = 16;
const FINE_QUERIES: usize = 4096;
const PAIRS_WORTH_A_STAGE: usize = 500;
const WORK_PER_STAGE: u64 = 1800;

/// The top bytes of a query's residues, and its flips.
#[derive(Debug, Clone, Copy, Default)]
#[repr(align(32))]
struct Probe {
    /// The first four filters of a stage have the even bytes, and the others the odd ones.
    buckets: [u64; STAGES],
    flips: DearFlips,
}

/// A probe of a batch, and a bit for each word of its set that is not empty.
#[derive(Debug, Clone, Copy, Default)]
struct Slot {
    probe: u32,
    words: u32,
}

#[derive(Debug, Default)]
pub(super) struct Join {
    /// By cell, and where each cell starts.
    probes: Vec<Probe>,
    starts: Vec<u32>,
    /// Whether a cell is a bucket of the first two filters, and not just of the first.
    is_fine: bool,
    /// The places of the entries, block by block.
    order: Vec<u32>,
    keys: Vec<u16>,
    counts: Vec<u32>,
    bitmaps: Vec<Bitmap>,
    /// For each probe of a batch, the members that have passed so far. It is live while there are any.
    sets: Vec<Set>,
    slots: Vec<Slot>,
    live: Vec<u8>,
    /// The same, word by word: a live probe times `WORDS` plus the word's number, and its bits.
    words: Vec<[u32; 2]>,
    /// The records and flips of the live probes, and the pairs that have passed.
    records: Vec<Record>,
    flips: Vec<DearFlips>,
    pairs: Vec<Pair>,
    /// The places of the present block's entries, and the runs of probes that it reaches.
    members: Vec<u32>,
    runs: Vec<Range<usize>>,
}

/// What is joined.
#[derive(Clone, Copy)]
pub(super) struct Sides<'a> {
    pub band: &'a Band,
    pub entries: &'a [Record],
    pub filters: &'a Filters,
}

impl Join {
    /// Sorts both sides, and returns the number of blocks.
    #[inline(always)]
    pub fn sort<W: Words>(&mut self, sides: Sides, budget: &mut Budget) -> Step<usize> {
        let (queries, blocks) = (&sides.band.queries, sides.entries.len().div_ceil(MEMBERS));
        memory::lengthen(&mut self.bitmaps, STAGES * STAGE, budget)?;
        memory::lengthen(&mut self.live, BATCH, budget)?;
        memory::lengthen(&mut self.slots, BATCH, budget)?;
        memory::lengthen(&mut self.sets, BATCH, budget)?;
        memory::lengthen(&mut self.words, BATCH * WORDS, budget)?;
        memory::lengthen(&mut self.records, BATCH, budget)?;
        memory::lengthen(&mut self.flips, BATCH, budget)?;
        memory::lengthen(&mut self.members, MEMBERS, budget)?;
        self.is_fine = blocks >= FINE_BLOCKS && queries.len() >= FINE_QUERIES;
        self.sort_queries::<W>(queries, sides.filters, budget)?;
        self.sort_entries(sides, budget)?;
        Ok(blocks)
    }

    #[inline(always)]
    fn sort_queries<W: Words>(
        &mut self,
        queries: &[Query],
        filters: &Filters,
        budget: &mut Budget,
    ) -> Step<()> {
        let fine_bits = if self.is_fine { BUCKET_BITS } else { 0 };
        let cell = |query: &Query| {
            (bucket(query.residues[0]) << BUCKET_BITS | bucket(query.residues[1]))
                >> (BUCKET_BITS - fine_bits)
        };
        memory::lengthen(&mut self.probes, queries.len(), budget)?;
        // Each cell counts two places on. Its start is then one place on, and has moved to its end once it is filled.
        memory::refill(&mut self.starts, 0, (BUCKETS << fine_bits) + 2)?;
        let (starts, probes) = (&mut self.starts[..], &mut self.probes[..]);
        for query in queries {
            starts[cell(query) + 2] += 1;
        }
        accumulate(starts);
        for query in queries {
            let record = Record(query.flips.record::<W>(filters).line());
            const TOPS: u64 = 0xff00_ff00_ff00_ff00;
            let stage =
                |stage: usize| (record.quarter(2 * stage) & TOPS) >> 8 | record.quarter(2 * stage + 1) & TOPS;
            let (next, buckets) = (&mut starts[cell(query) + 1], [stage(0), stage(1), stage(2)]);
            probes[*next as usize] = Probe { buckets, flips: query.flips };
            *next += 1;
        }
        budget.spend(100 + 5 * queries.len() as u64)
    }

    #[inline(always)]
    fn sort_entries(&mut self, Sides { band, entries, filters }: Sides, budget: &mut Budget) -> Step<()> {
        let blocks = entries.len().div_ceil(MEMBERS);
        // Within a class the entries go along the first filter, or in strips of it along the second.
        let (strips, along) = if self.is_fine { ((blocks / 2).isqrt().min(BUCKETS), 1) } else { (1, 0) };
        memory::lengthen(&mut self.order, entries.len(), budget)?;
        memory::lengthen(&mut self.keys, entries.len(), budget)?;
        memory::refill(&mut self.counts, 0, CLASSES * strips * BUCKETS + 1)?;
        let (counts, order) = (&mut self.counts[..], &mut self.order[..]);
        for (key, entry) in self.keys.iter_mut().zip(entries) {
            let ticks = filters.windows.ticks(0, band.most_left - entry.0[COST]);
            let class = usize::from(ticks / (TICKS_PER_TURN / CLASSES as u16)).min(CLASSES - 1);
            let strip = (usize::from(entry.0[0]) * strips) >> u16::BITS;
            *key = ((class * strips + strip) * BUCKETS + bucket(entry.0[along])) as u16;
            counts[usize::from(*key) + 1] += 1;
        }
        accumulate(counts);
        for (place, &key) in self.keys[..entries.len()].iter().enumerate() {
            let next = &mut counts[usize::from(key)];
            order[*next as usize] = place as u32;
            *next += 1;
        }
        budget.spend(100 + 3 * entries.len() as u64)
    }

    /// Gives `meet` the pairs that pass, for one block. Returns false once `meet` does.
    #[inline(always)]
    pub fn block<W: Words>(
        &mut self,
        block: usize,
        sides: Sides,
        mut meet: impl FnMut(&[Pair], &mut Budget) -> Step<bool>,
        budget: &mut Budget,
    ) -> Step<bool> {
        let places = &self.order[block * MEMBERS..sides.entries.len().min((block + 1) * MEMBERS)];
        let all = Set::of_first(places.len());
        self.members[..places.len()].copy_from_slice(places);
        self.members[places.len()..].fill(places[0]);
        self.map::<W>(0, sides, budget)?;
        let (mut waiting, mut stages) = (self.reach::<W>()?, 1);
        // The first batch is short, since it shows whether the block needs another stage.
        let mut most = BATCH / 8;
        while waiting > 0 {
            let batch = std::mem::replace(&mut most, BATCH).min(waiting);
            let (mut live, mut work) = (apart!(W, self.first_stage::<W>(batch, &all)), 2 * batch);
            for stage in 1..STAGES {
                if stage == stages {
                    if self.pairs_in(live) * waiting <= PAIRS_WORTH_A_STAGE * batch {
                        break;
                    }
                    self.map::<W>(stage, sides, budget)?;
                    stages += 1;
                }
                work += 3 * live;
                live = apart!(W, self.later_stage::<W>(stage, live));
            }
            waiting -= batch;
            if live > 0 {
                let tested = apart!(W, self.test_exactly::<W>(live, sides))?;
                work += 6 * tested;
                if !meet(&self.pairs, budget)? {
                    return Ok(false);
                }
            }
            budget.spend(work as u64)?;
        }
        Ok(true)
    }

    /// About how many pairs the live probes have, by a sample.
    #[inline(always)]
    fn pairs_in(&self, live: usize) -> usize {
        let (sample, mut pairs) = (live.min(4), 0);
        for &place in &self.live[..sample] {
            for word in self.sets[usize::from(place)].0 {
                pairs += word.count_ones() as usize;
            }
        }
        pairs * live / sample.max(1)
    }

    /// Fills the bitmaps of a stage.
    #[inline(always)]
    fn map<W: Words>(&mut self, stage: usize, sides: Sides, budget: &mut Budget) -> Step<()> {
        let (bitmaps, members) = (&mut self.bitmaps[stage * STAGE..][..STAGE], &self.members[..MEMBERS]);
        apart!(W, map_stage::<W>(bitmaps, stage, members, sides));
        budget.spend(WORK_PER_STAGE)
    }

    /// Lists the runs of probes whose cells the block's arcs reach, and returns the number of those probes.
    #[inline(always)]
    fn reach<W: Words>(&mut self) -> Step<usize> {
        let mut reached = [0_u32; 2];
        for (reached, bitmap) in reached.iter_mut().zip(&self.bitmaps) {
            for (bucket, set) in bitmap.0.iter().enumerate() {
                *reached |= u32::from(!W::load(&set.0).is_zero()) << bucket;
            }
        }
        let (rows, along) = if self.is_fine { (reached[0], reached[1]) } else { (1, reached[0]) };
        let (firsts, lasts, mut probes) = (along & !(along << 1), along & !(along >> 1), 0);
        self.runs.clear();
        for row in ones(rows) {
            for (first, last) in ones(firsts).zip(ones(lasts)) {
                let starts = &self.starts[row * BUCKETS..];
                let run = starts[first] as usize..starts[last + 1] as usize;
                probes += run.len();
                memory::push(&mut self.runs, run)?;
            }
        }
        Ok(probes)
    }

    /// Takes a `batch` of probes from the runs, and returns how many of them are live.
    #[inline(always)]
    fn first_stage<W: Words>(&mut self, batch: usize, all: &Set) -> usize {
        let (all, bitmaps, mut filled) = (W::load(&all.0), &self.bitmaps[..STAGE], 0);
        while let Some(run) = self.runs.pop() {
            let end = run.end.min(run.start + batch - filled);
            let slots = self.sets[filled..].iter_mut().zip(&mut self.slots[filled..]);
            for ((set, slot), (place, probe)) in
                slots.zip((run.start as u32..).zip(&self.probes[run.start..end]))
            {
                let passed = looked_up(all, bitmaps, probe.buckets[0]);
                (set.0, *slot) = (passed.line(), Slot { probe: place, words: passed.nonzero() });
            }
            if end < run.end {
                self.runs.push(end..run.end);
                break;
            }
            filled += run.len();
        }
        let (places, mut live) = (&mut self.live[..BATCH], 0);
        for (place, slot) in self.slots[..batch].iter().enumerate() {
            places[live % BATCH] = place as u8;
            live += usize::from(slot.words != 0);
        }
        live
    }

    #[inline(always)]
    fn later_stage<W: Words>(&mut self, stage: usize, live: usize) -> usize {
        let (sets, slots, places) =
            (&mut self.sets[..BATCH], &mut self.slots[..BATCH], &mut self.live[..BATCH]);
        let (bitmaps, probes, mut kept) = (&self.bitmaps[stage * STAGE..][..STAGE], &self.probes[..], 0);
        for &place in &places[..live] {
            let (set, slot) = (&mut sets[usize::from(place)], &mut slots[usize::from(place)]);
            let passed = looked_up(W::load(&set.0), bitmaps, probes[slot.probe as usize].buckets[stage]);
            (set.0, slot.words) = (passed.line(), passed.nonzero());
        }
        for index in 0..live {
            let place = places[index];
            places[kept % BATCH] = place;
            kept += usize::from(slots[usize::from(place)].words != 0);
        }
        kept
    }

    /// Tests what is left of the live probes' pairs on all filters at their own costs, and returns their number.
    /// Each round takes one bit from every mask that has any, which needs no branch that could be mispredicted.
    #[inline(always)]
    fn test_exactly<W: Words>(&mut self, live: usize, sides: Sides) -> Step<usize> {
        let (words, windows) = (&mut self.words[..], sides.filters.windows);
        let (records, flips) = (&mut self.records[..BATCH], &mut self.flips[..BATCH]);
        let (sets, members) = (&self.sets[..BATCH], &self.members[..MEMBERS]);
        let (mut masks, mut count, mut open) = ([0_u32; BATCH], 0, live.min(BATCH));
        for (mask, &place) in masks.iter_mut().zip(&self.live[..live]) {
            let (place, Slot { probe, words }) = (usize::from(place), self.slots[usize::from(place)]);
            (*mask, flips[place]) = (words << WORDS | place as u32, self.probes[probe as usize].flips);
            records[place].0 = flips[place].record::<W>(sides.filters).line();
        }
        while open > 0 {
            for index in 0..std::mem::take(&mut open) {
                let mask = masks[index % BATCH];
                let (probe, word) =
                    (mask as usize % BATCH, (mask >> WORDS).trailing_zeros() as usize % WORDS);
                (words[count], count) = ([(probe * WORDS + word) as u32, sets[probe].0[word]], count + 1);
                let rest = mask ^ 1 << (WORDS + word);
                masks[open % BATCH] = rest;
                open += usize::from(rest >> WORDS != 0);
            }
        }
        let (mut tested, mut passed) = (0, 0);
        while count > 0 {
            self.pairs.truncate(passed);
            memory::reserve(&mut self.pairs, count)?;
            self.pairs.resize(passed + count, Pair::default());
            tested += count;
            let pairs = &mut self.pairs[..];
            for index in 0..std::mem::take(&mut count) {
                let [place, bits] = words[index];
                let (probe, word) = (place as usize / WORDS % BATCH, place as usize % WORDS);
                let entry = &sides.entries
                    [members[(bits.trailing_zeros() as usize * WORDS + word) % MEMBERS] as usize];
                (words[count], pairs[passed]) =
                    ([place, bits & (bits - 1)], Pair { dear: flips[probe], cheap: entry.tag() });
                count += usize::from(bits & (bits - 1) != 0);
                passed += usize::from(windows.admit::<W>(&records[probe], entry));
            }
        }
        self.pairs.truncate(passed);
        Ok(tested)
    }
}

#[inline(always)]
fn bucket(residue: u16) -> usize {
    usize::from(residue >> BUCKET_SHIFT)
}

#[inline(always)]
fn map_stage<W: Words>(
    bitmaps: &mut [Bitmap],
    stage: usize,
    members: &[u32],
    Sides { band, entries, filters }: Sides,
) {
    // A word holds the residues of two filters.
    let (mut costs, mut residues) = ([Set::default(); BUCKETS], [[Set::default(); BUCKETS]; STAGE / 2]);
    for (member, &place) in members.iter().enumerate() {
        let (entry, row, word) = (&entries[place as usize], member / WORDS, member % WORDS);
        let (low, high) = (entry.quarter(2 * stage), entry.quarter(2 * stage + 1));
        costs[row].0[word] = entry.0[COST].into();
        (residues[0][row].0[word], residues[1][row].0[word]) = (low as u32, (low >> 32) as u32);
        (residues[2][row].0[word], residues[3][row].0[word]) = (high as u32, (high >> 32) as u32);
    }
    let (most_left, windows) = (W::splat(band.most_left.into()), &filters.windows);
    for (index, bitmap) in bitmaps.iter_mut().enumerate() {
        let (lane, shift) = (stage * STAGE + index, W::splat(index as u32 % 2 * u16::BITS));
        let (base, slope) = (W::splat(windows.bases.0[lane].into()), W::splat(windows.slopes.0[lane].into()));
        let residues = &residues[index / 2];
        bitmap.fill(
            #[inline(always)]
            |row| {
                let ticks = slope.mul_high_halves(most_left.sub(W::load(&costs[row].0))).add(base);
                arcs(W::load(&residues[row].0).shr(shift).and(W::splat(0xffff)), ticks)
            },
        );
    }
}

/// The buckets of the residues that lie at most so many whole `ticks`, and a part of one, after `residues`.
#[inline(always)]
pub(super) fn arcs<W: Words>(residues: W, ticks: W) -> W {
    let farthest = residues.add(ticks.shl_all(TICK_BITS)).add(W::splat((1 << TICK_BITS) - 1));
    let (first, top) = (residues.shr_all(BUCKET_SHIFT), W::splat(BUCKETS as u32 - 1));
    let further = farthest.shr_all(BUCKET_SHIFT).sub(first).min(top);
    let arcs = W::splat(u32::MAX).shr(top.sub(further));
    arcs.shl(first).or(arcs.shr(W::splat(0).sub(first).and(top)))
}

#[inline(always)]
fn looked_up<W: Words>(mut set: W, bitmaps: &[Bitmap], buckets: u64) -> W {
    for (filter, bitmap) in bitmaps[..STAGE].iter().enumerate() {
        let bucket =
            (buckets >> (filter % 4 * 16 + filter / 4 * 8 + 8 - BUCKET_BITS as usize)) as usize % BUCKETS;
        set = set.and(W::load(&bitmap.0[bucket].0));
    }
    set
}

fn accumulate(counts: &mut [u32]) {
    let mut total = 0;
    for count in counts {
        total += *count;
        *count = total;
    }
}
