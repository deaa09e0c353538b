//! Cuts the queries into bands by their cost, and gives each band the table that suits it.
//!
//! A query that has used up most of the gap can afford few entries, so it may face a table of many more groups.
//! The choice is a shortest path over the borders of the bands. Only speed depends on it.

use std::array::from_fn;

use super::census::{STEPS, Splits};
use super::moves::Moves;
use super::prices::{Room, WORK_PER_BAND, WORK_PER_ENTRY, WORK_PER_PROBE, list_work};
use crate::base::memory::{self, OutOfMemory};

/// The costs at which a band may start or end, in steps. Most queries are dear.
const BORDERS: [usize; 14] = [0, 28, 35, 40, 44, 47, 50, 52, 54, 56, 58, 60, 62, STEPS + 1];
/// The choices of [`Outline::reach`].
const REACHES: [usize; 14] = [0, 2, 4, 6, 8, 10, 12, 14, 17, 20, 24, 29, 36, 48];
/// The splits that are tried, as distances from the best one for a single band.
const DETOURS: [isize; 16] = [-12, -8, -6, -4, -3, -2, -1, 0, 1, 2, 3, 4, 6, 8, 11, 15];

/// A band in the steps of the census.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Outline {
    /// The least cost of its queries.
    pub start: usize,
    /// How many groups its table has.
    pub split: usize,
    /// An entry that costs less than this is also put in the cells that the difference pays for.
    pub reach: usize,
    /// The subsets in the table, and the entries that they make.
    pub subsets: f64,
    pub entries: f64,
}

/// The best way that is known to cover the queries up to a border, ending in some split.
#[derive(Clone, Copy)]
struct Path {
    work: f64,
    last: Outline,
    /// The border and the split that it came from.
    before: (usize, usize),
}

pub(super) struct BandChooser<'a> {
    pub moves: &'a Moves,
    pub splits: &'a Splits,
    pub room: Room,
    /// The gap in steps.
    pub gap: f64,
    /// A cell's width in steps.
    pub cell: f64,
    pub dimensions: usize,
}

impl BandChooser<'_> {
    /// The bands and their work. `None` if no table has room.
    pub fn bands(&self, near: usize) -> Result<Option<(Vec<Outline>, f64)>, OutOfMemory> {
        let tried = DETOURS.iter().filter_map(|&detour| near.checked_add_signed(detour));
        let tried = memory::collected(tried.filter(|&split| split < self.splits.len()))?;
        let entry_cells: [f64; STEPS + 1] = from_fn(|steps| self.cells(steps as f64));
        let query_cells: [f64; 2 * STEPS + 1] = from_fn(|steps| self.cells(self.gap - steps as f64));
        let mut subsets = memory::with_capacity(tried.len())?;
        let (mut entries, mut probes) =
            (memory::with_capacity(tried.len())?, memory::with_capacity(tried.len())?);
        for &split in &tried {
            subsets.push(self.table_sizes(split, |_| 1.0));
            entries.push(
                REACHES.map(|reach| self.table_sizes(split, |cost| entry_cells[reach.saturating_sub(cost)])),
            );
            probes.push(REACHES.map(|reach| self.probes(split, |cost| query_cells[cost + reach])));
        }
        let unknown = Path { work: f64::INFINITY, last: Outline::default(), before: (0, 0) };
        let mut paths = memory::filled([unknown; BORDERS.len()], tried.len())?;
        for (from, dear) in
            (0..BORDERS.len() - 1).flat_map(|from| (0..tried.len()).map(move |dear| (from, dear)))
        {
            let so_far = if from == 0 { 0.0 } else { paths[dear][from].work };
            if !so_far.is_finite() || !self.room.holds_list(self.splits.dealt[tried[dear]]) {
                continue;
            }
            let mut dearest = 0.0;
            for cheap in dear..if from == 0 { dear + 1 } else { tried.len() } {
                if cheap > dear {
                    dearest = (tried[cheap - 1]..tried[cheap])
                        .map(|group| self.moves.dearest(group))
                        .fold(dearest, f64::max);
                }
                let fixed =
                    so_far + WORK_PER_BAND + list_work(self.splits.dealt[tried[dear]], subsets[cheap][from]);
                for (choice, &reach) in REACHES.iter().enumerate() {
                    let (size, probes) = (entries[cheap][choice][from], &probes[dear][choice]);
                    if !self.room.holds_table(size)
                        || (choice > 0 && (BORDERS[from] + reach) as f64 > self.gap + 2.0)
                    {
                        break;
                    }
                    // A move that could jump across the band would bring its group back among the next band's queries.
                    let is_wide = |to: usize| {
                        to + 1 == BORDERS.len()
                            || (BORDERS[to] - BORDERS[from]) as f64 * self.splits.step > 1.001 * dearest
                    };
                    let mut work = fixed + WORK_PER_ENTRY * size;
                    for to in from + 1..BORDERS.len() {
                        work += WORK_PER_PROBE * probes[to - 1];
                        if work < paths[cheap][to].work && is_wide(to) {
                            let (start, split, subsets) = (BORDERS[from], tried[cheap], subsets[cheap][from]);
                            let last = Outline { start, split, reach, subsets, entries: size };
                            paths[cheap][to] = Path { work, last, before: (from, dear) };
                        }
                    }
                }
            }
        }
        let ends = paths.iter().map(|paths| paths[BORDERS.len() - 1]).filter(|path| path.work.is_finite());
        let Some(best) = ends.min_by(|a, b| a.work.total_cmp(&b.work)) else { return Ok(None) };
        let earlier = |path: &Path| (path.before.0 > 0).then(|| paths[path.before.1][path.before.0]);
        let mut outlines =
            memory::collected(std::iter::successors(Some(best), earlier).map(|path| path.last))?;
        outlines.reverse();
        Ok(Some((outlines, best.work)))
    }

    /// The table of a band that starts at each border, where a subset of some cost makes `copies` entries.
    fn table_sizes(&self, split: usize, copies: impl Fn(usize) -> f64) -> [f64; BORDERS.len()] {
        let mut total = 0.0;
        let totals: [f64; STEPS + 1] = from_fn(|cost| {
            total += self.splits.cheap[split].0[cost] * copies(cost);
            total
        });
        BORDERS.map(|start| totals[((self.gap + 0.5) as usize).saturating_sub(start).min(STEPS)])
    }

    /// The probes between each border and the next, where a query of some cost looks in so many `cells`.
    fn probes(&self, split: usize, cells: impl Fn(usize) -> f64) -> [f64; BORDERS.len() - 1] {
        let of_cost = |cost: usize| self.splits.dear[split].0[cost] * cells(cost);
        from_fn(|border| (BORDERS[border]..BORDERS[border + 1]).map(of_cost).sum())
    }

    /// The cells that a simplex with this side meets on average: the sum of its shadows on all sets of axes.
    fn cells(&self, side: f64) -> f64 {
        let (ratio, mut term) = (side.max(0.0) / self.cell, 1.0);
        let next = |axes: usize| {
            term *= ratio * (self.dimensions + 1 - axes) as f64 / (axes * axes) as f64;
            term
        };
        1.0 + (1..=self.dimensions).map(next).sum::<f64>()
    }
}
