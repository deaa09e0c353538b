//! A basis and its explicit inverse, which stay valid when the free columns change.

use super::aligned::{Doubles, lanes};
use crate::base::memory::{self, OutOfMemory};

/// Vectors over the rows are padded to a multiple of this.
pub(super) const PADDING: usize = 8;

pub(super) fn padded(rows: usize) -> usize {
    rows.next_multiple_of(PADDING)
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Variable {
    /// An item of the problem.
    Item(u32),
    /// The slack of a row.
    Slack(u32),
}

/// The inverse's column for a row whose slack is basic is a unit vector, so only the tight rows cost work.
#[derive(Debug)]
pub(super) struct DenseBasis {
    /// The variable at each position.
    pub basic: Vec<Variable>,
    /// The rows whose slack is not basic.
    pub tight: Vec<usize>,
    /// The position and the row of each basic slack.
    pub loose: Vec<(usize, usize)>,
    /// Column after column; only those of tight rows are kept up.
    inverse: Doubles,
    pub pivots_since_rebuild: usize,
    /// The position that the next solve pivots on first, after [`Self::adopt`].
    pub first_to_leave: Option<usize>,
}

/// `target += factor · source`.
#[inline(always)]
pub(super) fn add_multiple(target: &mut [f64], factor: f64, source: &[f64]) {
    for (target, source) in
        target.as_chunks_mut::<PADDING>().0.iter_mut().zip(source.as_chunks::<PADDING>().0)
    {
        *target = lanes(|lane| target[lane] + factor * source[lane]);
    }
}

#[inline(always)]
pub(super) fn dot(first: &[f64], second: &[f64]) -> f64 {
    let mut sums = [0.0; PADDING];
    for (first, second) in first.as_chunks::<PADDING>().0.iter().zip(second.as_chunks::<PADDING>().0) {
        sums = lanes(|lane| sums[lane] + first[lane] * second[lane]);
    }
    sums.iter().sum()
}

impl DenseBasis {
    pub fn new(rows: usize) -> Result<Self, OutOfMemory> {
        Ok(Self {
            basic: memory::collected((0..rows as u32).map(Variable::Slack))?,
            loose: memory::collected((0..rows).map(|row| (row, row)))?,
            tight: memory::with_capacity(rows + 1)?,
            inverse: Doubles::with_capacity(rows * padded(rows))?,
            pivots_since_rebuild: 0,
            first_to_leave: None,
        })
    }

    /// Back to all slacks.
    pub fn reset(&mut self) {
        for (row, variable) in self.basic.iter_mut().enumerate() {
            *variable = Variable::Slack(row as u32);
        }
        self.tight.clear();
        self.loose.clear();
        self.loose.extend((0..self.basic.len()).map(|row| (row, row)));
        (self.pivots_since_rebuild, self.first_to_leave) = (0, None);
    }

    /// Makes the next solve invert the basis anew.
    pub fn distrust_inverse(&mut self) {
        self.pivots_since_rebuild = usize::MAX / 2;
    }

    /// Becomes a copy of `other`, without allocating.
    pub fn copy_from(&mut self, other: &DenseBasis) {
        self.basic.clone_from(&other.basic);
        self.tight.clone_from(&other.tight);
        self.loose.clone_from(&other.loose);
        self.inverse.resize(other.inverse.len());
        self.inverse.copy_from_slice(&other.inverse);
        (self.pivots_since_rebuild, self.first_to_leave) = (other.pivots_since_rebuild, other.first_to_leave);
    }

    /// Becomes `other` with a new last row, whose slack is to leave first. `entry` gives that row.
    /// Does nothing unless the last row's slack is basic in `other`.
    pub fn adopt(&mut self, other: &DenseBasis, entry: impl Fn(u32) -> f64) {
        let (last, stride) = (Variable::Slack(self.basic.len() as u32 - 1), padded(self.basic.len()));
        let Some(slack) = other.basic.iter().position(|&variable| variable == last) else { return };
        self.copy_from(other);
        self.first_to_leave = Some(slack);
        self.tight.iter().for_each(|&row| self.inverse[row * stride + slack] = 0.0);
        for (position, &variable) in self.basic.iter().enumerate() {
            let Variable::Item(item) = variable else { continue };
            let entry = entry(item);
            for &row in &self.tight {
                self.inverse[row * stride + slack] -= entry * self.inverse[row * stride + position];
            }
        }
    }

    #[inline(always)]
    pub fn column(&self, row: usize) -> &[f64] {
        let stride = padded(self.basic.len());
        &self.inverse[row * stride..][..stride]
    }

    /// `result = inverse · vector`.
    #[inline(always)]
    pub fn solve(&self, vector: &[f64], result: &mut [f64]) {
        let (inverse, blocks) = (self.blocks(), result.len() / PADDING);
        for (block, result) in result.as_chunks_mut::<PADDING>().0.iter_mut().enumerate() {
            let mut sum = [0.0; PADDING];
            for &row in &self.tight {
                let (factor, entries) = (vector[row], &inverse[row * blocks + block]);
                sum = lanes(|lane| sum[lane] + factor * entries[lane]);
            }
            *result = sum;
        }
        for &(position, row) in &self.loose {
            result[position] += vector[row];
        }
    }

    /// The inverse, in blocks of a column.
    #[inline(always)]
    pub fn blocks(&self) -> &[[f64; PADDING]] {
        self.inverse.as_chunks().0
    }

    /// The entries of one row of the inverse that are not zero, times `sign`.
    #[inline(always)]
    pub fn row(&self, position: usize, sign: f64, terms: &mut Vec<(usize, f64)>) {
        terms.clear();
        let (inverse, stride) = (&*self.inverse, padded(self.basic.len()));
        terms.extend(self.tight.iter().map(|&row| (row, sign * inverse[row * stride + position])));
        if terms.iter().any(|term| term.1 == 0.0) {
            terms.retain(|term| term.1 != 0.0);
        }
        if let Variable::Slack(row) = self.basic[position] {
            terms.push((row as usize, sign));
        }
    }

    /// Puts `entering`, whose solved column is `direction`, at `position`.
    #[inline(always)]
    pub fn exchange(&mut self, position: usize, entering: Variable, direction: &[f64]) {
        let stride = padded(self.basic.len());
        if let Variable::Slack(row) = self.basic[position] {
            let start = row as usize * stride;
            if self.inverse.len() < start + stride {
                self.inverse.resize(start + stride);
            }
            self.inverse[start..start + stride].fill(0.0);
            self.inverse[start + position] = 1.0;
            self.tight.push(row as usize);
            self.loose.retain(|loose| loose.0 != position);
        }
        if let Variable::Slack(row) = entering {
            self.tight.retain(|&tight| tight != row as usize);
            self.loose.push((position, row as usize));
        }
        let reciprocal = 1.0 / direction[position];
        let inverse = &mut *self.inverse;
        for &row in &self.tight {
            let column = &mut inverse[row * stride..][..stride];
            let factor = column[position] * reciprocal;
            if factor != 0.0 {
                add_multiple(column, -factor, direction);
                column[position] = factor;
            }
        }
        self.basic[position] = entering;
        self.pivots_since_rebuild += 1;
    }
}
