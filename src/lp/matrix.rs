//! The free columns of a core as doubles, in tiles that vector loops stream through.

use crate::budget::{Budget, Step};
use crate::memory::{self, OutOfMemory};
use crate::problem::{Core, Restriction};

/// Columns in a tile.
pub(super) const LANES: usize = 16;
pub(super) type Lanes = [f64; LANES];

/// A row keeps its scale, and the bases stay warm, until its free entries shrink below this.
const SMALLEST_SCALED_ROW: f64 = 1.0 / (1 << 14) as f64;

/// The weight rows, then the profits, then a row of ones, each scaled by a power of two.
#[derive(Debug)]
pub(super) struct Matrix {
    /// Tile after tile, and within a tile row after row. The last tile is padded with zeros.
    tiles: Vec<Lanes>,
    /// The core's item in each column.
    pub items: Vec<u32>,
    pub scales: Vec<f64>,
    /// Each scaled row's sum of magnitudes.
    pub totals: Vec<f64>,
    /// The scaled capacities left.
    pub capacities: Vec<f64>,
}

/// The power of two that brings `largest` into `[1, 2)`.
fn scale_for(largest: u64) -> f64 {
    1.0 / (1u64 << largest.max(1).ilog2()) as f64
}

impl Matrix {
    pub fn new(core: &Core) -> Result<Self, OutOfMemory> {
        let rows = core.rows() + 2;
        Ok(Self {
            tiles: memory::with_capacity(core.items().div_ceil(LANES) * rows)?,
            items: memory::with_capacity(core.items())?,
            scales: memory::filled(1.0, rows)?,
            totals: memory::filled(0.0, rows)?,
            capacities: memory::filled(0.0, core.rows())?,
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

    /// The scaled entry of any item of the core, free or not.
    pub fn entry(&self, core: &Core, row: usize, item: usize) -> f64 {
        if row == self.count_row() { 1.0 } else { self.source(core, row)[item] as f64 * self.scales[row] }
    }

    fn source<'a>(&self, core: &'a Core, row: usize) -> &'a [i64] {
        if row == self.profit_row() { &core.profits } else { core.row(row) }
    }

    /// Packs the free columns. Sets `rescaled` if a scale changed, which spoils the bases.
    pub fn load(
        &mut self,
        core: &Core,
        restriction: &Restriction,
        rescaled: &mut bool,
        budget: &mut Budget,
    ) -> Step<()> {
        let rows = self.scales.len();
        self.items.clear();
        self.items.extend_from_slice(restriction.free());
        let length = self.columns().div_ceil(LANES) * rows;
        while self.tiles.len() < length {
            // Fresh pages are slow to touch.
            let step = (length - self.tiles.len()).min(1 << 12);
            budget.spend(16 * step as u64)?;
            self.tiles.resize(self.tiles.len() + step, [0.0; LANES]);
        }
        self.tiles.truncate(length);
        for row in 0..self.count_row() {
            budget.spend(2 * self.columns() as u64)?;
            let largest = self.pack(core, row);
            let scaled = largest as f64 * self.scales[row];
            if largest > 0 && !(SMALLEST_SCALED_ROW..2.0).contains(&scaled) {
                let (old, new) = (self.scales[row], scale_for(largest));
                self.tiles.iter_mut().skip(row).step_by(rows).flatten().for_each(|entry| *entry *= new / old);
                (self.scales[row], *rescaled) = (new, true);
                self.totals[row] *= new / old;
            }
        }
        for (tile, items) in self.tiles.chunks_exact_mut(rows).zip(self.items.chunks(LANES)) {
            tile[rows - 1] = std::array::from_fn(|lane| if lane < items.len() { 1.0 } else { 0.0 });
        }
        self.totals[rows - 1] = self.columns() as f64;
        for (row, &left) in restriction.capacities_left().iter().enumerate() {
            self.capacities[row] = left as f64 * self.scales[row];
        }
        Ok(())
    }

    /// Returns the row's largest magnitude.
    fn pack(&mut self, core: &Core, row: usize) -> u64 {
        let (source, scale) = (self.source(core, row), self.scales[row]);
        let (mut largest, mut total) = (0, 0);
        for (tile, items) in self.tiles.chunks_exact_mut(self.scales.len()).zip(self.items.chunks(LANES)) {
            let lanes = &mut tile[row];
            *lanes = [0.0; LANES];
            for (entry, &item) in lanes.iter_mut().zip(items) {
                let number = source[item as usize];
                largest = largest.max(number.unsigned_abs());
                total += number.unsigned_abs();
                *entry = number as f64 * scale;
            }
        }
        self.totals[row] = total as f64 * scale;
        largest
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
