//! A basis and its explicit inverse, which stay valid when the free columns change.

use crate::memory::{self, OutOfMemory};

/// Vectors over the rows are padded to a multiple of this.
const PADDING: usize = 4;

pub(super) fn padded(rows: usize) -> usize {
    rows.next_multiple_of(PADDING)
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Variable {
    /// An item of the core.
    Item(u32),
    /// The slack of a row.
    Slack(u32),
}

/// The inverse's column for a row whose slack is basic is a unit vector, so only the tight rows cost work.
#[derive(Debug)]
pub(super) struct Basis {
    /// The variable at each position.
    pub basic: Vec<Variable>,
    /// The rows whose slack is not basic.
    pub tight: Vec<usize>,
    /// Column after column; only those of tight rows are kept up.
    inverse: Vec<f64>,
    pub pivots_since_rebuild: usize,
}

/// `target += factor · source`.
#[inline(always)]
pub(super) fn add_multiple(target: &mut [f64], factor: f64, source: &[f64]) {
    for (target, source) in
        target.as_chunks_mut::<PADDING>().0.iter_mut().zip(source.as_chunks::<PADDING>().0)
    {
        *target = std::array::from_fn(|lane| target[lane] + factor * source[lane]);
    }
}

impl Basis {
    pub fn new(rows: usize) -> Result<Self, OutOfMemory> {
        Ok(Self {
            basic: memory::collected((0..rows as u32).map(Variable::Slack))?,
            tight: memory::with_capacity(rows + 1)?,
            inverse: memory::with_capacity(rows * padded(rows))?,
            pivots_since_rebuild: 0,
        })
    }

    /// Back to all slacks.
    pub fn reset(&mut self) {
        for (row, variable) in self.basic.iter_mut().enumerate() {
            *variable = Variable::Slack(row as u32);
        }
        self.tight.clear();
        self.pivots_since_rebuild = 0;
    }

    #[inline(always)]
    pub fn column(&self, row: usize) -> &[f64] {
        let stride = padded(self.basic.len());
        &self.inverse[row * stride..][..stride]
    }

    /// `result = inverse · vector`.
    #[inline(always)]
    pub fn solve(&self, vector: &[f64], result: &mut [f64]) {
        for (entry, variable) in result.iter_mut().zip(&self.basic) {
            *entry = if let Variable::Slack(row) = *variable { vector[row as usize] } else { 0.0 };
        }
        for &row in &self.tight {
            if vector[row] != 0.0 {
                add_multiple(result, vector[row], self.column(row));
            }
        }
    }

    /// The entries of one row of the inverse that are not zero, times `sign`.
    #[inline(always)]
    pub fn row(&self, position: usize, sign: f64, terms: &mut Vec<(usize, f64)>) {
        terms.clear();
        let entries = self.tight.iter().map(|&row| (row, sign * self.column(row)[position]));
        terms.extend(entries.filter(|term| term.1 != 0.0));
        if let Variable::Slack(row) = self.basic[position] {
            terms.push((row as usize, sign));
        }
    }

    /// The squared length of each row of the inverse: the exact steepest-edge weights.
    #[inline(always)]
    pub fn row_norms(&self, norms: &mut [f64]) {
        for (norm, variable) in norms.iter_mut().zip(&self.basic) {
            *norm = if matches!(variable, Variable::Slack(_)) { 1.0 } else { 0.0 };
        }
        for &row in &self.tight {
            let column = self.column(row).as_chunks::<PADDING>().0;
            for (norms, entries) in norms.as_chunks_mut::<PADDING>().0.iter_mut().zip(column) {
                *norms = std::array::from_fn(|lane| norms[lane] + entries[lane] * entries[lane]);
            }
        }
    }

    /// Puts `entering`, whose solved column is `direction`, at `position`.
    #[inline(always)]
    pub fn exchange(&mut self, position: usize, entering: Variable, direction: &[f64]) {
        let stride = padded(self.basic.len());
        if let Variable::Slack(row) = entering {
            self.tight.retain(|&tight| tight != row as usize);
        }
        if let Variable::Slack(row) = self.basic[position] {
            let start = row as usize * stride;
            if self.inverse.len() < start + stride {
                self.inverse.resize(start + stride, 0.0);
            }
            self.inverse[start..start + stride].fill(0.0);
            self.inverse[start + position] = 1.0;
            self.tight.push(row as usize);
        }
        let reciprocal = 1.0 / direction[position];
        for &row in &self.tight {
            let column = &mut self.inverse[row * stride..][..stride];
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
