//! Finds the settings of the basic items that fit what the flips leave.
//!
//! A bitmap for each row holds the settings whose weight lies in a bucket or below. A bucket never falls as the
//! weight rises, so a setting that fits is in every set that is looked up. It is then checked exactly. The count's
//! bitmap holds only the settings in the bucket itself.

use std::array::from_fn;

use super::bitmaps::{BUCKET_BITS, BUCKETS, Bitmap, MEMBERS, Set, WORDS};
use super::corner::{COUNT, Column, Corner, ROWS};
use crate::base::memory::{self, OutOfMemory};
use crate::base::vector::Words;

/// The bitmaps cover so many items. The settings of the others are tried in turn.
const MAPPED: usize = MEMBERS.ilog2() as usize;
/// So many rows are looked up at a time.
const STRIDE: usize = 4;
/// A weight's place in the span of its row has 31 bits, of which the top ones are its bucket.
const BUCKET_SHIFT: u32 = 31 - BUCKET_BITS;

#[derive(Debug, Default)]
pub(super) struct Basics {
    /// At a given count, each row may lose this for each unit. That leaves far less for the buckets to cover.
    means: Column,
    units: i32,
    /// The sums of the settings of the first four items, of the next five, and of the rest.
    sums: [Vec<Column>; 3],
    scale: Scale,
    bitmaps: Vec<Bitmap>,
    settings: Set,
}

/// The weights that the buckets of each row cover. Those beyond fall in the first or the last.
#[derive(Debug, Default)]
struct Scale {
    least: Column,
    span: Column,
    factor: Column,
}

#[inline(always)]
fn buckets<W: Words>(weights: W, [least, span, factor]: [W; 3]) -> W {
    weights.sub(least).max(W::splat(0)).min(span).mul(factor).shr_all(BUCKET_SHIFT)
}

impl Basics {
    #[inline(always)]
    pub fn list<W: Words>(&mut self, corner: &Corner) -> Result<(), OutOfMemory> {
        let total = corner.basics().iter().fold(Column::default(), |total, column| total.plus(column));
        self.units = total.0[COUNT];
        self.means = Column(total.0.map(|total| total / self.units.max(1)));
        self.means.0[COUNT] = 0;
        let (mut middle, mut squares) = (Column::default(), [0.0; ROWS]);
        for sums in &mut self.sums {
            memory::refill(sums, Column::default(), 1)?;
        }
        for (item, column) in corner.basics().iter().enumerate() {
            let column = Column(self.centred(W::load(&column.0), column.0[COUNT]).line());
            let sums = &mut self.sums[usize::from(1 << item >= WORDS) + usize::from(item >= MAPPED)];
            memory::reserve(sums, sums.len())?;
            (0..sums.len()).for_each(|setting| sums.push(sums[setting].plus(&column)));
            if item < MAPPED {
                middle = middle.plus(&column);
                squares = from_fn(|row| squares[row] + (column.0[row] as f32).powi(2));
            }
        }
        for (row, square) in squares.into_iter().enumerate() {
            // Two standard deviations to either side.
            let span = (2.0 * square.sqrt()) as i32 + 4;
            self.scale.least.0[row] = (middle.0[row] - span) / 2;
            (self.scale.span.0[row], self.scale.factor.0[row]) = (span, i32::MAX / span);
        }
        let [first, second, _] = &self.sums;
        self.settings = Set::of_first(first.len() * second.len());
        let rows = corner.rows.next_multiple_of(STRIDE);
        let more = rows.saturating_sub(self.bitmaps.len());
        memory::reserve(&mut self.bitmaps, more)?;
        self.bitmaps.resize(rows, Bitmap::default());
        let Scale { least, span, factor } = &self.scale;
        for (row, bitmap) in self.bitmaps.iter_mut().enumerate() {
            let first: [i32; WORDS] = from_fn(|setting| first.get(setting).map_or(0, |sum| sum.0[row]));
            let scale =
                [W::splat(least.0[row] as u32), W::splat(span.0[row] as u32), W::splat(factor.0[row] as u32)];
            let suited = W::splat(if row == COUNT { 1 } else { u32::MAX });
            bitmap.fill(
                #[inline(always)]
                |setting| {
                    let second = W::splat(second.get(setting).map_or(0, |sum| sum.0[row]) as u32);
                    suited.shl(buckets(W::load(&first).add(second), scale))
                },
            );
        }
        Ok(())
    }

    /// The `count` of the weights must lie between 0 and that of all basic items, or the products could overflow.
    #[inline(always)]
    fn centred<W: Words>(&self, weights: W, count: i32) -> W {
        weights.sub(W::load(&self.means.0).mul(W::splat(count as u32)))
    }

    /// The work of one call of [`Self::fitting`].
    pub fn work(&self) -> u64 {
        8 + 3 * self.sums[2].len() as u64
    }

    /// Calls `found` with each setting that fits `room` and has its count, as a bit for each item.
    #[inline(always)]
    pub fn fitting<W: Words>(&self, room: &Column, mut found: impl FnMut(u32)) {
        if !(0..=self.units).contains(&room.0[COUNT]) {
            return;
        }
        let (room, Scale { least, span, factor }) =
            (self.centred(W::load(&room.0), room.0[COUNT]), &self.scale);
        let scale = [W::load(&least.0), W::load(&span.0), W::load(&factor.0)];
        for (unmapped, sum) in self.sums[2].iter().enumerate() {
            let room = room.sub(W::load(&sum.0));
            let buckets: [u32; ROWS] = buckets(room, scale).line();
            let mut settings = W::load(&self.settings.0);
            for (bitmaps, buckets) in
                self.bitmaps.as_chunks::<STRIDE>().0.iter().zip(buckets.as_chunks::<STRIDE>().0)
            {
                for row in 0..STRIDE {
                    settings = settings.and(W::load(&bitmaps[row].0[buckets[row] as usize % BUCKETS].0));
                }
            }
            if !settings.is_zero() {
                let (room, settings) = (Column(room.line()), Set(settings.line()));
                self.check(&room, &settings, &mut |setting| found((unmapped << MAPPED | setting) as u32));
            }
        }
    }

    #[cold]
    fn check(&self, room: &Column, settings: &Set, found: &mut dyn FnMut(usize)) {
        for setting in settings.members() {
            let slack = room.less(&self.sums[0][setting % WORDS]).less(&self.sums[1][setting / WORDS]);
            if slack.0[COUNT] == 0 && slack.0.iter().fold(0, |signs, slack| signs | slack) >= 0 {
                found(setting);
            }
        }
    }
}
