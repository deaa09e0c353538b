//! Chooses the leaving variable by dual steepest edge: the furthest out of bounds for its norm.

use super::basis::{PRIMAL_TOLERANCE, SparseBasis};
use super::buckets::BucketLists;
use super::vector::SparseVector;
use crate::base::budget::{Budget, Step};

/// A score's bucket is its exponent and first bit in single precision. The last holds the postponed.
const POSTPONED: usize = 512;
/// The members of the best bucket that are compared.
const COMPARED: usize = 6;

/// The best position, by a look at all of them.
pub(super) fn scan(basis: &SparseBasis) -> Option<usize> {
    let (mut best, mut best_score) = (None, 0.0);
    for (position, &norm) in basis.norms.iter().enumerate() {
        let excess = basis.excess(position);
        if excess > PRIMAL_TOLERANCE && excess * excess > best_score * norm {
            (best, best_score) = (Some(position), excess * excess / norm);
        }
    }
    best
}

/// The infeasible positions by their rough score, so that a choice costs no more than the last pivot changed.
#[derive(Default)]
pub(super) struct InfeasibleRows {
    buckets: BucketLists,
    /// No bucket above this one has a member.
    top: usize,
    /// Whether the buckets agree with the basis.
    pub is_current: bool,
}

impl InfeasibleRows {
    /// A position that is nearly the best of those that are not postponed.
    pub fn best(&mut self, basis: &SparseBasis, budget: &mut Budget) -> Step<Option<usize>> {
        if !self.is_current {
            self.buckets.reset(POSTPONED + 1, basis.basic.len())?;
            for position in (0..basis.basic.len()).rev() {
                budget.spend(5)?;
                self.place_by_score(basis, position);
            }
            self.is_current = true;
        }
        while self.top > 0 && self.buckets.is_empty(self.top) {
            self.top -= 1;
        }
        budget.spend(60)?;
        let score = |position: usize| basis.excess(position).powi(2) / basis.norms[position];
        let scored =
            self.buckets.members(self.top).take(COMPARED).map(|position| (position, score(position)));
        Ok(scored.reduce(|best, other| if other.1 > best.1 { other } else { best }).map(|best| best.0))
    }

    /// Takes note of new values and norms at the positions where `changes` is not zero.
    pub fn update(&mut self, basis: &SparseBasis, changes: &SparseVector, budget: &mut Budget) -> Step<()> {
        if !self.is_current {
            return Ok(());
        }
        changes.visit(5, budget, |position, _| self.review(basis, position))
    }

    /// Takes note of a change at one position.
    #[inline]
    pub fn review(&mut self, basis: &SparseBasis, position: usize) {
        if self.is_current && self.buckets.bucket_of(position) != Some(POSTPONED) {
            self.place_by_score(basis, position);
        }
    }

    /// Keeps a position from being chosen until `resume`.
    pub fn postpone(&mut self, position: usize) {
        self.buckets.place(position, POSTPONED);
    }

    /// Returns whether any position was postponed.
    pub fn resume(&mut self, basis: &SparseBasis) -> bool {
        let any = self.is_current && !self.buckets.is_empty(POSTPONED);
        while any && let Some(position) = { self.buckets.members(POSTPONED).next() } {
            self.place_by_score(basis, position);
        }
        any
    }

    #[inline]
    fn place_by_score(&mut self, basis: &SparseBasis, position: usize) {
        let excess = basis.excess(position);
        if excess > PRIMAL_TOLERANCE {
            let score = (excess * excess / basis.norms[position]) as f32;
            let bucket = (score.to_bits() >> 22) as usize % POSTPONED;
            self.buckets.place(position, bucket);
            self.top = self.top.max(bucket);
        } else {
            self.buckets.remove(position);
        }
    }
}
