//! The free columns of a problem as doubles, in tiles that vector loops stream through.

mod loading;
mod sifting;

use super::aligned::{LANES, Lanes, Tiles};
use crate::base::memory::{self, OutOfMemory};
use crate::model::DenseProblem;

/// The place of an item that has no column.
const FIXED: u32 = u32::MAX;

/// The weight rows, then the profits, then the units, each scaled by a power of two.
#[derive(Debug)]
pub(super) struct Matrix {
    /// Tile after tile, and within a tile row after row. The last tile is padded with zeros.
    tiles: Tiles,
    /// The problem's item in each column, in no order.
    pub items: Vec<u32>,
    /// Each item's column, or `FIXED`. The first load fills it.
    places: Vec<u32>,
    /// The items that have a column, rising.
    free: Vec<u32>,
    /// The simplex pivots only on this many columns, the first.
    working: usize,
    /// Which items are left out of the working set. A fixed item remembers it.
    sifted_out: Vec<bool>,
    /// Each row's sum of magnitudes, before scaling. Empty until a load is complete.
    sums: Vec<u64>,
    pub scales: Vec<f64>,
    /// Each scaled row's sum of magnitudes.
    pub totals: Vec<f64>,
    /// The scaled capacities left.
    pub capacities: Vec<f64>,
}

impl Matrix {
    pub fn new(problem: &DenseProblem) -> Result<Self, OutOfMemory> {
        let rows = problem.rows() + 2;
        Ok(Self {
            tiles: Tiles::with_capacity(problem.items().div_ceil(LANES) * rows)?,
            items: memory::with_capacity(problem.items())?,
            places: memory::with_capacity(problem.items())?,
            free: memory::with_capacity(problem.items())?,
            working: 0,
            sifted_out: memory::filled(false, problem.items())?,
            sums: memory::with_capacity(rows)?,
            scales: memory::filled(1.0, rows)?,
            totals: memory::filled(0.0, rows)?,
            capacities: memory::filled(0.0, problem.rows())?,
        })
    }

    pub fn weight_rows(&self) -> usize {
        self.capacities.len()
    }

    pub fn profit_row(&self) -> usize {
        self.weight_rows()
    }

    pub fn count_row(&self) -> usize {
        self.weight_rows() + 1
    }

    #[inline(always)]
    pub fn columns(&self) -> usize {
        self.items.len()
    }

    #[inline(always)]
    pub fn tiles(&self) -> std::slice::ChunksExact<'_, Lanes> {
        self.tiles.chunks_exact(self.scales.len())
    }

    #[inline(always)]
    pub fn tile(&self, tile: usize) -> &[Lanes] {
        &self.tiles[tile * self.scales.len()..][..self.scales.len()]
    }

    /// The scaled entry of any item of the problem, free or not.
    #[inline(always)]
    pub fn entry(&self, problem: &DenseProblem, row: usize, item: usize) -> f64 {
        self.source(problem, row)[item] as f64 * self.scales[row]
    }

    #[inline(always)]
    fn source<'a>(&self, problem: &'a DenseProblem, row: usize) -> &'a [i64] {
        match row.checked_sub(self.weight_rows()) {
            None => problem.row(row),
            Some(0) => &problem.profits,
            Some(_) => &problem.units,
        }
    }

    /// The column of an item, if it is free.
    #[inline(always)]
    pub fn column_of(&self, item: u32) -> Option<usize> {
        Some(self.places[item as usize]).filter(|&place| place != FIXED).map(|place| place as usize)
    }

    /// Each free item and its column, by rising item.
    pub fn free(&self) -> impl Iterator<Item = (usize, usize)> {
        self.free.iter().map(|&item| (item as usize, self.places[item as usize] as usize))
    }

    fn swap_columns(&mut self, first: usize, second: usize) {
        if first == second {
            return;
        }
        let rows = self.scales.len();
        let [a, b] = [first, second].map(|column| column / LANES * rows * LANES + column % LANES);
        let entries = self.tiles.as_flattened_mut();
        (0..rows).for_each(|row| entries.swap(a + row * LANES, b + row * LANES));
        self.items.swap(first, second);
        for column in [first, second] {
            self.places[self.items[column] as usize] = column as u32;
        }
    }
}

/// The sum of `factor · row` over `terms`, for the columns of one tile.
#[inline(always)]
pub(super) fn combine(tile: &[Lanes], terms: &[(usize, f64)]) -> Lanes {
    let mut sum = [0.0; LANES];
    for &(row, factor) in terms {
        let row = &tile[row];
        for lane in 0..LANES {
            sum[lane] += factor * row[lane];
        }
    }
    sum
}

/// As [`combine`] for two tiles, so that one sum need not wait for the last addition to the other.
#[inline(always)]
pub(super) fn combine_two([one, other]: [&[Lanes]; 2], terms: &[(usize, f64)]) -> [Lanes; 2] {
    let (mut first, mut second) = ([0.0; LANES], [0.0; LANES]);
    for &(row, factor) in terms {
        let (one, other) = (&one[row], &other[row]);
        for lane in 0..LANES {
            first[lane] += factor * one[lane];
            second[lane] += factor * other[lane];
        }
    }
    [first, second]
}

#[inline(always)]
pub(super) fn fold(mut lanes: Lanes, join: impl Fn(f64, f64) -> f64) -> f64 {
    for half in [8, 4, 2, 1] {
        for lane in 0..half {
            lanes[lane] = join(lanes[lane], lanes[lane + half]);
        }
    }
    lanes[0]
}
