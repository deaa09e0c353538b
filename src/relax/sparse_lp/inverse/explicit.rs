//! The basis inverse as a dense table, which is the fastest form while it is small.
//!
//! Only the columns of tight rows are stored. That of a slack row is minus a unit vector.

use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::relax::sparse_lp::basis::SparseBasis;
use crate::relax::sparse_lp::blocks::assign;
use crate::relax::sparse_lp::matrix::ScaledMatrix;
use crate::relax::sparse_lp::vector::{NEGLIGIBLE, SparseVector};

/// Rows of the table are padded with zeros to a multiple of this.
const LANES: usize = 8;

#[derive(Default)]
pub(in crate::relax::sparse_lp) struct ExplicitInverse {
    /// For each position, how its variable moves with the load in each slot.
    table: Vec<f64>,
    stride: usize,
    saved: (Vec<f64>, usize),
    /// Scratch: a vector over the slots, in full and by its non-zeros.
    full: Vec<f64>,
    non_zeros: Vec<(usize, f64)>,
}

impl ExplicitInverse {
    pub fn save(&mut self, budget: &mut Budget) -> Step<()> {
        self.saved.1 = self.stride;
        assign(&mut self.saved.0, &self.table, budget)
    }

    pub fn restore(&mut self, budget: &mut Budget) -> Step<()> {
        self.stride = self.saved.1;
        assign(&mut self.table, &self.saved.0, budget)
    }

    #[inline(always)]
    fn stored_row(&self, basis: &SparseBasis, position: usize) -> &[f64] {
        &self.table[position * self.stride..][..basis.tight.len()]
    }

    /// Appends the non-zeros of one row of the inverse to `row`, which has room for them.
    pub fn row(&self, basis: &SparseBasis, position: usize, row: &mut Vec<(u32, f64)>) {
        let entries = basis.tight.iter().copied().zip(self.stored_row(basis, position).iter().copied());
        row.extend(entries.filter(|entry| entry.1.abs() > NEGLIGIBLE));
        row.extend(basis.basic[position].checked_sub(basis.items as u32).map(|own| (own, -1.0)));
    }

    /// Appends the tight rows' entries in a combination of the inverse's rows to `sum`.
    pub fn combine_rows(
        &mut self,
        basis: &SparseBasis,
        multiples: impl Iterator<Item = (u32, f64)>,
        sum: &mut Vec<(u32, f64)>,
        budget: &mut Budget,
    ) -> Step<()> {
        memory::refill(&mut self.full, 0.0, self.stride)?;
        for (position, multiple) in multiples {
            add_multiple(&mut self.full, multiple, &self.table[position as usize * self.stride..]);
            budget.spend(5 + self.stride as u64 / 2)?;
        }
        sum.extend(basis.tight.iter().copied().zip(self.full.iter().copied()));
        Ok(())
    }

    /// Sets `result` to the inverse times a vector over the rows, in which no row comes twice.
    #[inline(always)]
    pub fn solve(
        &mut self,
        basis: &SparseBasis,
        vector: impl Iterator<Item = (u32, f64)>,
        result: &mut SparseVector,
        budget: &mut Budget,
    ) -> Step<()> {
        result.values.fill(0.0);
        result.dense = true;
        self.non_zeros.clear();
        memory::reserve(&mut self.non_zeros, basis.tight.len())?;
        vector.for_each(|(row, number)| {
            let load = basis.items + row as usize;
            match basis.position(load) {
                Some(position) => result.values[position] = -number,
                None => self.non_zeros.push((basis.slot(load), number)),
            }
        });
        self.multiply(basis.tight.len(), &mut result.values, budget)
    }

    /// Adds the table times `non_zeros` to `sums`.
    fn multiply(&mut self, width: usize, sums: &mut [f64], budget: &mut Budget) -> Step<()> {
        let (non_zeros, height) = (&self.non_zeros[..], sums.len());
        if non_zeros.is_empty() {
            return budget.spend(20 + height as u64 / 4);
        }
        let rows = self.table.chunks_exact(self.stride).zip(sums);
        if non_zeros.len() * 4 <= width + 8 {
            for (row, sum) in rows {
                *sum += non_zeros.iter().map(|&(slot, number)| row[slot] * number).sum::<f64>();
            }
            return budget.spend((20 + height * (1 + non_zeros.len())) as u64);
        }
        memory::refill(&mut self.full, 0.0, width)?;
        non_zeros.iter().for_each(|&(slot, number)| self.full[slot] = number);
        budget.kernel().vectorise(
            #[inline(always)]
            || {
                for (row, sum) in rows {
                    *sum += dot(&row[..width], &self.full);
                }
            },
        );
        budget.spend((20 + height * (4 + width / 4)) as u64)
    }

    /// Extends the inverse by the slack row that the basis has just gained. Returns the work done.
    pub fn add_row(&mut self, basis: &mut SparseBasis, terms: &[(u32, f64)]) -> Step<u64> {
        let (start, mut work) = (self.table.len(), 2 * terms.len());
        memory::reserve(&mut self.table, self.stride)?;
        self.table.resize(start + self.stride, 0.0);
        let (old, new) = self.table.split_at_mut(start);
        let mut norm = 0.0;
        for &(item, weight) in terms {
            if let Some(position) = basis.position(item as usize) {
                norm = add_multiple(new, weight, &old[position * self.stride..]);
                work += 5 + self.stride / 4;
            }
        }
        basis.norms[basis.basic.len() - 1] += norm;
        Ok(work as u64)
    }

    /// Keeps the rows of the table whose position passes.
    pub fn retain_positions(&mut self, basis: &SparseBasis, stays: impl Fn(usize) -> bool) {
        let stride = (basis.tight.len() + LANES).next_multiple_of(LANES).min(self.stride);
        let mut end = 0;
        for position in (0..basis.basic.len()).filter(|&position| stays(position)) {
            self.table.copy_within(position * self.stride..position * self.stride + stride, end);
            end += stride;
        }
        self.table.truncate(end);
        self.stride = stride;
    }

    /// Inverts the basis anew, by pivoting its items into the slack basis. Those that depend on the others
    /// stay out. `column` is scratch.
    pub fn rebuild(
        &mut self,
        basis: &mut SparseBasis,
        matrix: &ScaledMatrix,
        column: &mut SparseVector,
        budget: &mut Budget,
    ) -> Step<()> {
        let items = basis.basic.iter().map(|&variable| variable as usize).filter(|&item| item < basis.items);
        let mut entering = memory::collected(items.map(|item| (matrix.column(item).count(), item)))?;
        entering.sort_unstable();
        let loads = basis.items..basis.values.len();
        let mut may_leave = memory::collected(loads.map(|load| basis.position(load).is_none()))?;
        basis.clear();
        memory::refill(&mut self.table, 0.0, self.stride * basis.basic.len())?;
        for (_, item) in entering {
            self.solve(basis, matrix.column(item), column, budget)?;
            let size = |row: &usize| column.values[*row].abs();
            let rows = (0..may_leave.len()).filter(|&row| may_leave[row] && size(&row) > 1e-12);
            if let Some(row) = rows.max_by(|a, b| size(a).total_cmp(&size(b))) {
                may_leave[row] = false;
                self.exchange(basis, (row, item), &column.values, budget)?;
            }
        }
        Ok(())
    }

    /// Swaps `entering` for the variable at `position`. `column` is the inverse times its column.
    pub fn exchange(
        &mut self,
        basis: &mut SparseBasis,
        (position, entering): (usize, usize),
        column: &[f64],
        budget: &mut Budget,
    ) -> Step<()> {
        let mut width = basis.tight.len();
        if basis.basic[position] as usize >= basis.items {
            if width == self.stride {
                self.widen(basis, budget)?;
            }
            self.table[position * self.stride + width] = -1.0;
            width += 1;
        }
        if entering >= basis.items {
            let slot = basis.slot(entering);
            for (row, norm) in self.table.chunks_exact_mut(self.stride).zip(&mut basis.norms) {
                *norm = (*norm - row[slot] * row[slot]).max(1e-12);
                row[slot] = row[width - 1];
                row[width - 1] = 0.0;
            }
        }
        basis.exchange(position, entering)?;
        self.eliminate(basis, position, column, budget)
    }

    fn widen(&mut self, basis: &SparseBasis, budget: &mut Budget) -> Step<()> {
        let stride = (self.stride + self.stride / 8 + 1).next_multiple_of(LANES);
        // The old table, the new one and the saved one.
        budget.claim_memory(3 * size_of::<f64>() * stride * basis.basic.len())?;
        let mut table = memory::filled(0.0, stride * basis.basic.len())?;
        for (position, row) in table.chunks_exact_mut(stride).enumerate() {
            row[..basis.tight.len()].copy_from_slice(self.stored_row(basis, position));
        }
        (self.table, self.stride) = (table, stride);
        budget.spend(self.table.len() as u64 / 2)
    }

    /// Scales the row at `position`, subtracts its multiples from the others, and renews their norms.
    fn eliminate(
        &mut self,
        basis: &mut SparseBasis,
        position: usize,
        column: &[f64],
        budget: &mut Budget,
    ) -> Step<()> {
        let Self { table, stride, full, non_zeros, .. } = self;
        let (stride, width) = (*stride, basis.tight.len().next_multiple_of(LANES));
        memory::refill(full, 0.0, width)?;
        non_zeros.clear();
        memory::reserve(non_zeros, width)?;
        let factor = 1.0 / column[position];
        for (slot, old) in table[position * stride..][..width].iter_mut().enumerate() {
            let entry = std::mem::take(old) * factor;
            if entry.abs() > NEGLIGIBLE {
                full[slot] = entry;
                non_zeros.push((slot, entry));
            }
        }
        let (sparse, mut work) = (LANES * non_zeros.len() < width, 3 * column.len());
        budget.kernel().vectorise(
            #[inline(always)]
            || {
                for (other, &entry) in column.iter().enumerate() {
                    let multiple = if other == position { 1.0 } else { -entry };
                    if multiple.abs() <= NEGLIGIBLE {
                        continue;
                    }
                    let row = &mut table[other * stride..][..width];
                    let own = if basis.basic[other] as usize >= basis.items { 1.0 } else { 1e-12 };
                    if sparse && other != position {
                        let mut growth = 0.0;
                        for &(slot, entry) in non_zeros.iter() {
                            let old = row[slot];
                            row[slot] = old + multiple * entry;
                            growth += row[slot] * row[slot] - old * old;
                        }
                        basis.norms[other] = (basis.norms[other] + growth).max(own);
                        work += 6 + 2 * non_zeros.len();
                    } else {
                        basis.norms[other] = add_multiple(row, multiple, full) + own;
                        work += 6 + width / 4;
                    }
                }
            },
        );
        budget.spend(work as u64)
    }
}

/// Adds `multiple · source` to `row`, and returns its squared norm.
#[inline(always)]
fn add_multiple(row: &mut [f64], multiple: f64, source: &[f64]) -> f64 {
    let mut squares = [0.0; LANES];
    for (row, source) in row.as_chunks_mut::<LANES>().0.iter_mut().zip(source.as_chunks::<LANES>().0) {
        let sums: [f64; LANES] = std::array::from_fn(|lane| row[lane] + multiple * source[lane]);
        *row = sums;
        squares = std::array::from_fn(|lane| squares[lane] + sums[lane] * sums[lane]);
    }
    let halves: [f64; 4] = std::array::from_fn(|lane| squares[lane] + squares[lane + 4]);
    (halves[0] + halves[2]) + (halves[1] + halves[3])
}

#[inline(always)]
fn dot(left: &[f64], right: &[f64]) -> f64 {
    let (left, right, mut sums) = (left.as_chunks::<4>(), right.as_chunks::<4>(), [0.0; 4]);
    for (left, right) in left.0.iter().zip(right.0) {
        sums = std::array::from_fn(|lane| sums[lane] + left[lane] * right[lane]);
    }
    let rest: f64 = left.1.iter().zip(right.1).map(|(left, right)| left * right).sum();
    (sums[0] + sums[2]) + (sums[1] + sums[3]) + rest
}
