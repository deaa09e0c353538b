//! A grid over the tight rows, and a hash of its cells.

use std::array::from_fn;

use super::lanes::{COST, FIRST_ROW, Vectors};
use super::subsets::{SUBSETS_PER_POLL, Subsets};
use crate::base::budget::{Budget, Step};
use crate::base::memory::{self, OutOfMemory};
use crate::base::random::Random;
use crate::base::vector::LANES;

/// Points are located so many at a time, which fills a register of 512 bits.
pub(super) const RUN: usize = 16;
/// One number of each point of a run.
pub(super) type Run = [i32; RUN];

/// A point's offset in its cell is kept to this many bits in each dimension, and a word holds six, the last lowest.
pub(super) const OFFSET_BITS: u32 = 5;
pub(super) const OFFSET_MASK: i32 = (1 << OFFSET_BITS) - 1;
pub(super) const OFFSETS_PER_WORD: usize = 6;
pub(super) const OFFSET_WORDS: usize = 3;

/// The hash is linear in the cell's coordinates, so a neighbour's is one subtraction away.
#[derive(Debug)]
pub(super) struct Grid {
    /// The lane of each dimension.
    pub lanes: Vec<usize>,
    /// What a step along each dimension adds to the hash.
    pub steps: Vec<i32>,
    /// A cell is two to this power wide.
    pub cell_bits: u32,
}

/// Points stored one lane after another, so that a run is one load. The cost comes last.
pub(super) struct Points {
    numbers: Vec<i32>,
    stride: usize,
}

impl Points {
    #[inline(always)]
    pub fn costs(&self, first: usize) -> &Run {
        run(&self.numbers[self.numbers.len() - self.stride..], first)
    }

    /// The run from `first` on, in each dimension.
    #[inline(always)]
    fn runs(&self, first: usize) -> impl Iterator<Item = &Run> {
        let mut rest = &self.numbers[first..];
        std::iter::from_fn(
            #[inline(always)]
            move || {
                let (run, all) = (rest.first_chunk()?, rest);
                rest = &all[self.stride.min(all.len())..];
                Some(run)
            },
        )
    }
}

#[inline(always)]
fn run(numbers: &[i32], first: usize) -> &Run {
    numbers[first..].first_chunk().expect("a lane ends in a run of padding")
}

impl Grid {
    pub fn new(rows: &[usize], cell_bits: u32) -> Result<Self, OutOfMemory> {
        let mut random = Random::new(1);
        let steps = memory::collected(rows.iter().map(|_| random.bits() as i32 | 1))?;
        Ok(Self { lanes: memory::collected(rows.iter().map(|row| FIRST_ROW + row))?, steps, cell_bits })
    }

    pub fn points(&self, subsets: &Subsets, budget: &mut Budget) -> Step<Points> {
        let stride = subsets.sums[0].len() + RUN;
        let mut numbers = memory::with_capacity(stride * (self.lanes.len() + 1))?;
        for &lane in self.lanes.iter().chain(&[COST]) {
            for vectors in subsets.sums[lane / LANES].chunks(SUBSETS_PER_POLL) {
                budget.spend(vectors.len() as u64 / 2)?;
                numbers.extend(vectors.iter().map(|vector| vector[lane % LANES]));
            }
            numbers.extend([0; RUN]);
        }
        Ok(Points { numbers, stride })
    }

    /// The hashes of `origin + points`, for the run from `first`.
    #[inline(always)]
    pub fn hash_sums(&self, origin: &Vectors, points: &Points, first: usize) -> Run {
        let mut hashes = [0i32; RUN];
        for ((&own, &step), moves) in self.lanes.iter().zip(&self.steps).zip(points.runs(first)) {
            let start = origin.as_flattened()[own % (2 * LANES)];
            hashes = from_fn(|lane| {
                let cell = start.wrapping_add(moves[lane]) >> self.cell_bits;
                hashes[lane].wrapping_add(cell.wrapping_mul(step))
            });
        }
        hashes
    }

    /// The hashes of `origin + points` for entries, or of `origin − points` for queries. `offsets` gets each word of
    /// their distances to the next cells, rounded down: upwards for entries, and downwards for queries.
    #[inline(always)]
    pub fn locate<const ENTRIES: bool>(
        &self,
        origin: &Vectors,
        (points, first): (&Points, usize),
        mut offsets: impl FnMut(usize, Run),
    ) -> Run {
        let (mut hashes, mut runs) = ([0i32; RUN], points.runs(first));
        for (index, (lanes, steps)) in
            self.lanes.chunks(OFFSETS_PER_WORD).zip(self.steps.chunks(OFFSETS_PER_WORD)).enumerate()
        {
            let mut word = [0; RUN];
            for ((&own, &step), moves) in lanes.iter().zip(steps).zip(&mut runs) {
                let start = origin.as_flattened()[own % (2 * LANES)];
                let fine: Run = from_fn(|lane| {
                    let exact = if ENTRIES {
                        start.wrapping_add(moves[lane])
                    } else {
                        start.wrapping_sub(moves[lane])
                    };
                    exact >> (self.cell_bits - OFFSET_BITS)
                });
                hashes =
                    from_fn(|lane| hashes[lane].wrapping_add((fine[lane] >> OFFSET_BITS).wrapping_mul(step)));
                word = from_fn(|lane| word[lane] << OFFSET_BITS | fine[lane] & OFFSET_MASK);
            }
            offsets(index, if ENTRIES { word.map(|word| !word) } else { word });
        }
        hashes
    }
}
