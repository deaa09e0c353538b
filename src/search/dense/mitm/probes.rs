//! The cells that a batch of queries or entries reaches, and the entries that the queries can afford there.
//!
//! Each stage tests a whole list into bit masks and then visits the set bits. So few branches are
//! mispredicted, cache misses overlap, and no store waits for a load to learn its address.

use std::array::from_fn;
use std::ops::Range;

use super::grid::{Grid, OFFSET_BITS, OFFSET_MASK, OFFSET_WORDS, OFFSETS_PER_WORD, Points, RUN, Run};
use super::lanes::{COST, Vectors};
use crate::base::budget::{Budget, Step};
use crate::base::memory::{self, OutOfMemory};
use crate::base::vector::{Floats, LANES};

/// Probes in one mask.
const GROUP: usize = 64;
/// The points that are spread together.
pub(super) const BATCH: usize = 512;

/// One list of probes, stored field by field.
#[derive(Debug, Default)]
pub(super) struct Probes {
    pub length: usize,
    /// The cell's hash; later the entry to look at.
    pub places: Vec<i32>,
    /// What is left of the gap; later the first affordable entry.
    pub allowances: Vec<i32>,
    /// Which point of the batch it comes from.
    pub sources: Vec<i32>,
    /// Its distances to the next cells; later the subsets of its entry.
    pub offsets: Vec<i32>,
    /// For each point of the batch: its offsets in the dimensions that are spread later, and its two subsets.
    later_offsets: [Vec<i32>; OFFSET_WORDS - 1],
    pub subsets: [Vec<i32>; 2],
    masks: Vec<u64>,
}

type Octet = [i32; LANES];

#[inline(always)]
fn octet(numbers: &[i32], first: usize) -> Octet {
    let numbers = &numbers[first..first + LANES];
    from_fn(|lane| numbers[lane])
}

/// A bit for each of `length` probes, at most a group, where `margin` is not negative.
#[inline(always)]
fn mask<V: Floats>(length: usize, margin: impl Fn(usize) -> Octet) -> u64 {
    let mut negative = 0;
    for first in (0..GROUP).step_by(LANES) {
        let margins = margin(first);
        negative |=
            u64::from(V::from_lanes(from_fn(|lane| f32::from_bits(margins[lane] as u32))).bits()) << first;
    }
    !negative & u64::MAX >> (GROUP - length.min(GROUP))
}

#[inline(always)]
fn set_bits(mut mask: u64) -> impl Iterator<Item = usize> {
    (0..mask.count_ones()).map(move |_| {
        let bit = mask.trailing_zeros() as usize;
        mask &= mask - 1;
        bit
    })
}

impl Probes {
    /// Makes room for a batch, unless there is some.
    pub fn prepare(&mut self) -> Result<(), OutOfMemory> {
        if self.places.is_empty() {
            for field in self.later_offsets.iter_mut().chain(&mut self.subsets) {
                *field = memory::filled(0, BATCH + RUN)?;
            }
            self.grow(2 * BATCH + GROUP)?;
        }
        Ok(())
    }

    /// Adds a probe of its own cell for each of `partners` that the batch has room for, and takes those from the range.
    /// `origin` belongs to `subset` of list `side`. Its cost lane is what is left to pay with.
    #[inline(always)]
    pub fn append<const ENTRIES: bool>(
        &mut self,
        grid: &Grid,
        (side, subset, origin): (usize, usize, &Vectors),
        (points, partners): (&Points, &mut Range<usize>),
    ) {
        let end = partners.end.min(partners.start + BATCH - self.length);
        for first in (partners.start..end).step_by(RUN) {
            let at = self.length + first - partners.start;
            let store = |field: &mut Vec<i32>, values: Run| field[at..at + RUN].copy_from_slice(&values);
            let hashes = grid.locate::<ENTRIES>(
                origin,
                (points, first),
                #[inline(always)]
                |word, offsets| {
                    store(
                        if word == 0 { &mut self.offsets } else { &mut self.later_offsets[word - 1] },
                        offsets,
                    )
                },
            );
            let costs = points.costs(first);
            store(&mut self.places, hashes);
            store(&mut self.allowances, from_fn(|lane| origin[0][COST].wrapping_sub(costs[lane]).max(0)));
            store(&mut self.sources, from_fn(|lane| (at + lane) as i32));
            store(&mut self.subsets[side], [subset as i32; RUN]);
            store(&mut self.subsets[1 - side], from_fn(|lane| (first + lane) as i32));
        }
        self.length += end - std::mem::replace(&mut partners.start, end);
    }

    #[cold]
    fn grow(&mut self, length: usize) -> Result<(), OutOfMemory> {
        for field in [&mut self.allowances, &mut self.offsets, &mut self.sources, &mut self.places] {
            memory::reserve(field, length.saturating_sub(field.len()))?;
            field.resize(length, 0);
        }
        memory::refill(&mut self.masks, 0, length / GROUP)
    }

    /// Adds the cells whose distance a probe's allowance can pay for, beside `least_cost`. They lie above an entry,
    /// and below a query.
    #[inline(always)]
    pub fn spread<V: Floats, const ENTRIES: bool>(
        &mut self,
        grid: &Grid,
        least_cost: i32,
        budget: &mut Budget,
    ) -> Step<()> {
        let unit_bits = grid.cell_bits - OFFSET_BITS;
        for (dimension, &step) in grid.steps.iter().enumerate() {
            let word_end = (dimension + 1).next_multiple_of(OFFSETS_PER_WORD).min(grid.steps.len());
            let shift = (word_end - 1 - dimension) as u32 * OFFSET_BITS;
            if dimension > 0 && dimension % OFFSETS_PER_WORD == 0 {
                let later = &self.later_offsets[dimension / OFFSETS_PER_WORD - 1][..BATCH];
                for (offsets, &source) in self.offsets[..self.length].iter_mut().zip(&self.sources) {
                    *offsets = later[source as usize % BATCH];
                }
            }
            let step = if ENTRIES { step } else { step.wrapping_neg() };
            let distance = |offsets: i32| (offsets >> shift & OFFSET_MASK) << unit_bits;
            // New probes are looked at in turn, for the cells further on.
            let mut start = 0;
            while start < self.length {
                let end = self.length;
                let mut fresh = 0;
                for (first, passed) in (start..end).step_by(GROUP).zip(&mut self.masks) {
                    let (allowances, offsets) =
                        (&self.allowances[first..][..GROUP], &self.offsets[first..][..GROUP]);
                    *passed = mask::<V>(
                        end - first,
                        #[inline(always)]
                        |at| {
                            let (allowances, offsets) = (octet(allowances, at), octet(offsets, at));
                            from_fn(|lane| {
                                allowances[lane]
                                    .wrapping_sub(distance(offsets[lane]))
                                    .wrapping_sub(least_cost)
                            })
                        },
                    );
                    fresh += passed.count_ones() as usize;
                }
                budget.spend((30 + (end - start) / 4 + 2 * fresh) as u64)?;
                if end + fresh + GROUP > self.places.len() {
                    budget.claim_memory(32 * (end + fresh))?;
                    self.grow(2 * (end + fresh) + GROUP)?;
                    continue;
                }
                let room = self.places.len();
                let (places, allowances, sources) =
                    (&mut self.places[..room], &mut self.allowances[..room], &mut self.sources[..room]);
                let offsets = &mut self.offsets[..room];
                let mut next = end;
                for (first, &passed) in (start..end).step_by(GROUP).zip(&self.masks) {
                    for bit in set_bits(passed) {
                        let from = first + bit;
                        (places[next], allowances[next], sources[next]) = (
                            places[from].wrapping_add(step),
                            allowances[from] - distance(offsets[from]),
                            sources[from],
                        );
                        offsets[next] = offsets[from] | OFFSET_MASK << shift;
                        next += 1;
                    }
                }
                (start, self.length) = (end, next);
            }
        }
        Ok(())
    }

    /// Keeps the probes whose entry is affordable.
    #[inline(always)]
    pub fn keep_affordable<V: Floats>(&mut self) {
        let (room, mut next) = (self.places.len(), 0);
        let (places, allowances, sources) =
            (&mut self.places[..room], &mut self.allowances[..room], &mut self.sources[..room]);
        for (first, passed) in (0..self.length).step_by(GROUP).zip(&mut self.masks) {
            let (places, allowances) = (&places[first..][..GROUP], &allowances[first..][..GROUP]);
            *passed = mask::<V>(
                self.length - first,
                #[inline(always)]
                |at| {
                    let (places, allowances) = (octet(places, at), octet(allowances, at));
                    from_fn(|lane| places[lane].wrapping_sub(allowances[lane]))
                },
            );
        }
        for (first, &passed) in (0..self.length).step_by(GROUP).zip(&self.masks) {
            for from in set_bits(passed).map(|bit| first + bit) {
                (places[next], allowances[next], sources[next]) =
                    (places[from], allowances[from], sources[from]);
                next += 1;
            }
        }
        self.length = next;
    }
}
