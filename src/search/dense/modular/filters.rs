//! Tests modulo 1 that every solution passes, and that need no basic item.
//!
//! A filter has a whole multiplier for each lane, in units of 2⁻³² of a turn. In wrapping integers, and exactly,
//!
//! `multipliers · (room − flips) = multipliers · slack + multipliers · (chosen basic columns)`.
//!
//! The count has no slack, and the other multipliers are not negative. So the first term on the right lies between
//! 0 and the priced slack times the greatest ratio of a multiplier to its price. The second lies between the sums of
//! the basic items' negative and positive residues. That holds for any multipliers: poor ones only pass more.

use std::array::from_fn;

use super::corner::{COUNT, Column, Corner, Flips, MOST_STEPS, Multipliers, ROWS};
use crate::base::memory::{self, OutOfMemory};
use crate::base::vector::Words;

/// A query has a byte for each of its flips.
pub(super) const MOST_FLIPS: usize = u8::MAX as usize;
pub(super) const FILTERS: usize = 27;
/// The lane after the filters holds a cost, or the gap that is left. In an entry the last four have a bit for each flip.
pub(super) const COST: usize = FILTERS;
pub(super) const RECORD_LANES: usize = 32;
/// A window is measured in ticks, which are residues without so many low bits.
pub(super) const TICK_BITS: u32 = 5;
pub(super) const TICKS_PER_TURN: u16 = 1 << (u16::BITS - TICK_BITS);
const TURN: f64 = (1_u64 << u32::BITS) as f64;

/// Some flips, by the top 16 bits of their residues and by their cost.
#[derive(Debug, Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Record(pub [u16; RECORD_LANES]);

impl Record {
    /// Four lanes as one number.
    #[inline(always)]
    pub fn quarter(&self, index: usize) -> u64 {
        let [a, b, c, d] = self.0.as_chunks::<4>().0[index];
        u64::from(a) | u64::from(b) << 16 | u64::from(c) << 32 | u64::from(d) << 48
    }

    #[inline(always)]
    pub fn tag(&self) -> u64 {
        self.quarter(RECORD_LANES / 4 - 1)
    }

    #[inline(always)]
    pub fn set_tag(&mut self, tag: u64) {
        self.0[COST + 1..].copy_from_slice(&[
            tag as u16,
            (tag >> 16) as u16,
            (tag >> 32) as u16,
            (tag >> 48) as u16,
        ]);
    }
}

/// With `left` steps of the gap to spare, a lane may hold up to `base + slope · left / 2¹⁶` ticks.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Windows {
    pub bases: Record,
    pub slopes: Record,
}

impl Windows {
    #[inline(always)]
    pub fn ticks(&self, lane: usize, left: u16) -> u16 {
        let sloped = (u32::from(self.slopes.0[lane]) * u32::from(left)) >> u16::BITS;
        self.bases.0[lane].wrapping_add(sloped as u16)
    }

    /// Whether the flips of `entry` may complete those of `query` to a solution.
    #[inline(always)]
    pub fn admit<W: Words>(&self, query: &Record, entry: &Record) -> bool {
        let rest = W::load(&query.0).sub_halves(W::load(&entry.0));
        let left = W::splat_halves(query.0[COST].wrapping_sub(entry.0[COST]));
        let most = W::load(&self.slopes.0).mul_high_halves(left).add_halves(W::load(&self.bases.0));
        rest.mul_high_halves(W::splat_halves(TICKS_PER_TURN)).excess_halves(most).is_zero()
    }
}

#[derive(Debug, Default)]
pub(super) struct Filters {
    pub windows: Windows,
    /// The record of no flips, from which those of a solution's flips are taken away.
    pub start: Record,
    /// A record of zeros, and then one for each of the sorted flips.
    pub records: Vec<Record>,
    flip_count: usize,
}

impl Filters {
    pub fn flips(&self) -> &[Record] {
        &self.records[1..=self.flip_count]
    }

    #[inline(always)]
    pub fn lay<W: Words>(
        &mut self,
        corner: &Corner,
        flips: &Flips,
        suggested: &[Multipliers; FILTERS],
    ) -> Result<(), OutOfMemory> {
        let (mut multipliers, mut slopes) = ([[0; RECORD_LANES]; ROWS], [0.0; FILTERS]);
        let per_price = flips.prices.map(|price| 1.0 / price as f64);
        for (filter, suggested) in suggested.iter().enumerate() {
            // The prices make nearly 0 of the basic columns, so a multiple of them can lift the negative multipliers.
            let lift =
                corner.slack_lanes().map(|lane| -suggested[lane] * per_price[lane]).fold(0.0, f64::max);
            let lifted = |lane: usize| ((suggested[lane] + lift * flips.prices[lane] as f64) * TURN) as i64;
            multipliers[COUNT][filter] = lifted(COUNT) as u32;
            for lane in corner.slack_lanes() {
                multipliers[lane][filter] = lifted(lane).max(0) as u32;
                let per_step = f64::from(multipliers[lane][filter]) * per_price[lane] * flips.step as f64;
                slopes[filter] = f64::max(slopes[filter], per_step / f64::from(1 << TICK_BITS));
            }
        }
        let multipliers = &multipliers[..=COUNT + corner.tight_rows];
        let (mut below, mut spread) = ([0_u32; RECORD_LANES], [0_u64; RECORD_LANES]);
        for column in corner.basics() {
            for (lane, residue) in residues::<W>(multipliers, column).into_iter().enumerate() {
                below[lane] = below[lane].wrapping_add((residue as i32).min(0) as u32);
                spread[lane] += u64::from((residue as i32).unsigned_abs());
            }
        }
        // The start and the flips are rounded down to 16 bits. What is left is then a whole number above the true one
        // less 1, so it is not negative, and it errs upwards by less than 1 for each flip.
        let (room, rounding) = (residues::<W>(multipliers, &flips.room), flips.most_at_once() as u64);
        self.start = Record(from_fn(|lane| (room[lane].wrapping_sub(below[lane]) >> 16) as u16));
        self.start.0[COST] = flips.gap;
        self.windows = Windows { bases: Record([TICKS_PER_TURN; RECORD_LANES]), slopes: Record::default() };
        // A cost above the gap wraps round to more than this.
        self.windows.bases.0[COST] = MOST_STEPS >> TICK_BITS;
        for (filter, slope) in slopes.into_iter().enumerate() {
            let base = (spread[filter].div_ceil(1 << 16) + rounding).div_ceil(1 << TICK_BITS);
            // One more rounds the slope up, and another is far more than the error of its five operations.
            if let Ok(slope) = u16::try_from((slope + 2.0) as u64) {
                self.windows.slopes.0[filter] = slope;
                self.windows.bases.0[filter] = base.min(TICKS_PER_TURN.into()) as u16;
            }
        }
        if self.records.is_empty() {
            self.records = memory::filled(Record::default(), MOST_FLIPS + 1)?;
        }
        self.flip_count = flips.sorted.len();
        for (record, flip) in self.records[1..].iter_mut().zip(&flips.sorted) {
            let residues = residues::<W>(multipliers, &corner.columns[flip.item as usize]);
            let sign = if flip.is_drop { u32::MAX } else { 1 };
            for (lane, residue) in record.0.iter_mut().zip(residues) {
                *lane = (residue.wrapping_mul(sign) >> 16) as u16;
            }
            record.0[COST] = flip.cost;
        }
        Ok(())
    }
}

#[inline(always)]
fn residues<W: Words>(multipliers: &[[u32; RECORD_LANES]], column: &Column) -> [u32; RECORD_LANES] {
    let (mut low, mut high) = (W::splat(0), W::splat(0));
    for (multipliers, &entry) in multipliers.iter().zip(&column.0) {
        let (halves, entry) = (multipliers.as_chunks::<16>().0, W::splat(entry as u32));
        (low, high) = (low.add(W::load(&halves[0]).mul(entry)), high.add(W::load(&halves[1]).mul(entry)));
    }
    let mut sums = [0; RECORD_LANES];
    sums.as_chunks_mut::<16>().0.copy_from_slice(&[low.line(), high.line()]);
    sums
}
