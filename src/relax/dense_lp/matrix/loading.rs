//! Makes the matrix's columns those of a restriction's free items.

use super::{FIXED, LANES, Matrix};
use crate::base::budget::{Budget, STRETCH, Step};
use crate::model::{DenseProblem, Restriction};

/// A row keeps its scale, and the bases stay warm, until its free entries shrink below this.
const SMALLEST_SCALED_ROW: f64 = 1.0 / (1 << 14) as f64;

/// The power of two that brings `largest` into `[1, 2)`.
fn scale_for(largest: u64) -> f64 {
    1.0 / (1u64 << largest.max(1).ilog2()) as f64
}

impl Matrix {
    /// Sets `rescaled` if a scale changed, which spoils the bases.
    pub fn load(
        &mut self,
        problem: &DenseProblem,
        restriction: &Restriction,
        rescaled: &mut bool,
        budget: &mut Budget,
    ) -> Step<()> {
        if !self.amend(problem, restriction, budget)? {
            self.pack_all(problem, restriction, rescaled, budget)?;
        }
        self.free.clear();
        budget.uninterrupted(|budget| {
            restriction.free().chunks(STRETCH).try_for_each(|free| {
                self.free.extend_from_slice(free);
                budget.spend(free.len() as u64 / 8)
            })
        })?;
        for (row, &sum) in self.sums.iter().enumerate() {
            self.totals[row] = sum as f64 * self.scales[row];
        }
        for (row, &left) in restriction.capacities_left().iter().enumerate() {
            self.capacities[row] = left as f64 * self.scales[row];
        }
        Ok(())
    }

    /// Makes the next load read every number anew.
    pub fn forget_entries(&mut self) {
        self.sums.clear();
    }

    /// Moves only the columns that differ, if they are few. Returns whether the matrix is then ready.
    fn amend(
        &mut self,
        problem: &DenseProblem,
        restriction: &Restriction,
        budget: &mut Budget,
    ) -> Step<bool> {
        let (free, rows) = (restriction.free(), self.scales.len());
        if self.sums.len() < rows {
            return Ok(false);
        }
        budget.spend(2 * free.len() as u64)?;
        let freed = free.iter().filter(|&&item| self.places[item as usize] == FIXED).count();
        let changes = 2 * freed + self.columns() - free.len();
        if 3 * changes > free.len() || changes * rows > 1 << 15 {
            return Ok(false);
        }
        budget.spend((4 * changes * rows) as u64)?;
        let (mut column, mut fits) = (0, true);
        while self.columns() + freed > free.len() {
            match restriction.fixings()[self.items[column] as usize] {
                Some(_) => self.remove(problem, column),
                None => column += 1,
            }
        }
        for &item in free {
            if self.columns() == free.len() {
                break;
            } else if self.places[item as usize] == FIXED {
                fits &= self.insert(problem, item);
            }
        }
        // The mean stands in for a row's largest entry, which only packing finds.
        let smallest = SMALLEST_SCALED_ROW * self.columns() as f64;
        Ok(fits
            && self
                .sums
                .iter()
                .zip(&self.scales)
                .all(|(&sum, scale)| sum == 0 || sum as f64 * scale >= smallest))
    }

    fn number(&self, problem: &DenseProblem, row: usize, item: u32) -> i64 {
        self.source(problem, row)[item as usize]
    }

    /// The columns before `column` stay where they are.
    fn remove(&mut self, problem: &DenseProblem, mut column: usize) {
        let (item, last, rows) = (self.items[column], self.columns() - 1, self.scales.len());
        if column < self.working {
            self.working -= 1;
            self.swap_columns(column, self.working);
            column = self.working;
        }
        self.swap_columns(column, last);
        for row in 0..rows {
            self.sums[row] -= self.number(problem, row, item).unsigned_abs();
            self.tiles[last / LANES * rows + row][last % LANES] = 0.0;
        }
        self.items.pop();
        self.places[item as usize] = FIXED;
        self.tiles.resize(last.div_ceil(LANES) * rows);
    }

    /// Returns whether the item suits the rows' scales.
    fn insert(&mut self, problem: &DenseProblem, item: u32) -> bool {
        let (last, rows, mut fits) = (self.columns(), self.scales.len(), true);
        self.tiles.resize((last / LANES + 1) * rows);
        for row in 0..rows {
            let number = self.number(problem, row, item);
            let entry = number as f64 * self.scales[row];
            self.sums[row] += number.unsigned_abs();
            self.tiles[last / LANES * rows + row][last % LANES] = entry;
            fits &= entry.abs() < 2.0;
        }
        self.items.push(item);
        self.places[item as usize] = last as u32;
        if !self.sifted_out[item as usize] {
            self.swap_columns(last, self.working);
            self.working += 1;
        }
        fits
    }

    /// Gives each free item a column, those of the working set first.
    fn order_columns(&mut self, items: usize, free: &[u32], budget: &mut Budget) -> Step<()> {
        while self.places.len() < items {
            budget.spend((items - self.places.len()).min(STRETCH) as u64 / 2)?;
            self.places.resize(items.min(self.places.len() + STRETCH), FIXED);
        }
        for items in self.items.chunks(STRETCH) {
            budget.spend(items.len() as u64 / 2)?;
            items.iter().for_each(|&item| self.places[item as usize] = FIXED);
        }
        self.items.clear();
        for is_sifted_out in [false, true] {
            self.working = self.columns();
            if self.columns() == free.len() {
                break;
            }
            for free in free.chunks(STRETCH) {
                budget.spend(2 * free.len() as u64)?;
                for &item in free.iter().filter(|&&item| self.sifted_out[item as usize] == is_sifted_out) {
                    self.places[item as usize] = self.items.len() as u32;
                    self.items.push(item);
                }
            }
        }
        Ok(())
    }

    fn pack_all(
        &mut self,
        problem: &DenseProblem,
        restriction: &Restriction,
        rescaled: &mut bool,
        budget: &mut Budget,
    ) -> Step<()> {
        let rows = self.scales.len();
        self.sums.clear();
        budget.uninterrupted(|budget| self.order_columns(problem.items(), restriction.free(), budget))?;
        let length = self.columns().div_ceil(LANES) * rows;
        while self.tiles.len() < length {
            // Fresh pages are slow to touch.
            let step = (length - self.tiles.len()).min(1 << 12);
            budget.spend(16 * step as u64)?;
            self.tiles.resize(self.tiles.len() + step);
        }
        self.tiles.resize(length);
        for row in 0..rows {
            let (sum, largest) = self.pack(problem, row, budget)?;
            let scaled = largest as f64 * self.scales[row];
            if largest > 0 && !(SMALLEST_SCALED_ROW..2.0).contains(&scaled) {
                let factor = scale_for(largest) / self.scales[row];
                budget.uninterrupted(|budget| {
                    for lanes in self.tiles.iter_mut().skip(row).step_by(rows) {
                        lanes.iter_mut().for_each(|entry| *entry *= factor);
                        budget.spend(4)?;
                    }
                    Step::Ok(())
                })?;
                (self.scales[row], *rescaled) = (scale_for(largest), true);
            }
            self.sums.push(sum);
        }
        Ok(())
    }

    /// Returns the sum of the row's magnitudes, and the largest.
    fn pack(&mut self, problem: &DenseProblem, row: usize, budget: &mut Budget) -> Step<(u64, u64)> {
        let (source, scale) = (self.source(problem, row), self.scales[row]);
        let (mut largest, mut total) = (0, 0);
        for (tile, items) in self.tiles.chunks_exact_mut(self.scales.len()).zip(self.items.chunks(LANES)) {
            budget.spend(2 * items.len() as u64)?;
            let lanes = &mut tile[row];
            *lanes = [0.0; LANES];
            for (entry, &item) in lanes.iter_mut().zip(items) {
                let number = source[item as usize];
                largest = largest.max(number.unsigned_abs());
                total += number.unsigned_abs();
                *entry = number as f64 * scale;
            }
        }
        Ok((total, largest))
    }
}
