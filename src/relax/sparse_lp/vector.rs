//! A vector that knows where its non-zeros are, so that reading and clearing it cost no more than they do.

use super::blocks::in_blocks;
use crate::base::budget::{Budget, Step};
use crate::base::memory::{self, OutOfMemory};

/// Results of a solve below this size are rounding errors.
pub(super) const NEGLIGIBLE: f64 = 1e-14;
/// Stands for a sum that came to zero, so that its index is not listed twice.
const CANCELLED: f64 = 1e-50;

#[derive(Default)]
pub(super) struct SparseVector {
    pub values: Vec<f64>,
    /// Where the non-zeros are, unless the vector is dense. It has room for every index.
    pub indices: Vec<u32>,
    /// Whether any value may be non-zero, and `indices` is not kept.
    pub dense: bool,
}

impl SparseVector {
    /// Makes it `length` zeros, whatever state it was left in.
    pub fn reset(&mut self, length: usize) -> Result<(), OutOfMemory> {
        self.indices.clear();
        self.dense = false;
        memory::refill(&mut self.values, 0.0, length)?;
        memory::reserve(&mut self.indices, length)
    }

    pub fn clear(&mut self) {
        if std::mem::take(&mut self.dense) || 8 * self.indices.len() > self.values.len() {
            self.values.fill(0.0);
        } else {
            self.indices.iter().for_each(|&index| self.values[index as usize] = 0.0);
        }
        self.indices.clear();
    }

    #[inline(always)]
    pub fn add(&mut self, index: u32, amount: f64) {
        let old = self.values[index as usize];
        if old == 0.0 {
            self.indices.push(index);
        }
        let sum = old + amount;
        self.values[index as usize] = if sum == 0.0 { CANCELLED } else { sum };
    }

    /// The listed entries of a vector that is not dense.
    pub fn entries(&self) -> impl Iterator<Item = (u32, f64)> {
        self.indices.iter().map(|&index| (index, self.values[index as usize]))
    }

    /// Visits every entry that may be non-zero, at `price` units each.
    #[inline(always)]
    pub fn visit(&self, price: u64, budget: &mut Budget, mut visit: impl FnMut(usize, f64)) -> Step<()> {
        if self.dense {
            return in_blocks(self.values.len(), price, budget, |block| {
                block.clone().zip(&self.values[block]).for_each(|(index, &value)| visit(index, value));
            });
        }
        in_blocks(self.indices.len(), 2 * price, budget, |block| {
            self.indices[block].iter().for_each(|&index| visit(index as usize, self.values[index as usize]));
        })
    }

    /// Adds a multiple of this vector to `target`.
    pub fn add_to(&self, target: &mut [f64], multiple: f64, budget: &mut Budget) -> Step<()> {
        if !self.dense {
            return self.visit(1, budget, |index, value| target[index] += multiple * value);
        }
        in_blocks(self.values.len(), 1, budget, |block| {
            let pairs = target[block.clone()].iter_mut().zip(&self.values[block]);
            pairs.for_each(|(sum, value)| *sum += multiple * value);
        })
    }
}
