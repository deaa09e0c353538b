//! Ends a search as soon as its cutoff meets its own upper bound.

use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

use crate::base::budget::{Budget, Step};
use crate::model::{Cutoff, Goal, SolutionSink};

/// A sink whose cutoff closes once it no longer admits the best bound reported. Every engine and heuristic
/// watches the cutoff, so none of them needs to know the bounds that the others have found.
pub(super) struct BoundedSink<'a> {
    outer: &'a dyn SolutionSink,
    upper_bound: AtomicI64,
}

impl<'a> BoundedSink<'a> {
    /// `upper_bound` is what the search has reported in earlier turns.
    pub fn new(outer: &'a dyn SolutionSink, upper_bound: i64) -> Self {
        outer.tighten_upper_bound(upper_bound);
        Self { outer, upper_bound: AtomicI64::new(upper_bound) }
    }

    pub fn upper_bound(&self) -> i64 {
        self.upper_bound.load(Relaxed)
    }
}

impl SolutionSink for BoundedSink<'_> {
    fn cutoff(&self) -> Cutoff {
        let cutoff = self.outer.cutoff();
        if cutoff.admits(self.upper_bound.load(Relaxed)) { cutoff } else { Cutoff::CLOSED }
    }

    fn goal(&self) -> Goal {
        self.outer.goal()
    }

    fn accept(&self, value: i64, chosen: &[bool], budget: &mut Budget) -> Step<()> {
        self.outer.accept(value, chosen, budget)
    }

    fn tighten_upper_bound(&self, bound: i64) {
        if bound < self.upper_bound.fetch_min(bound, Relaxed) {
            self.outer.tighten_upper_bound(bound);
        }
    }

    fn expect_proof_at(&self, work: u64) {
        self.outer.expect_proof_at(work);
    }

    fn close_count(&self, count: usize) -> Step<()> {
        self.outer.close_count(count)
    }

    fn is_count_closed(&self, count: usize) -> bool {
        self.outer.is_count_closed(count)
    }

    fn guide(&self, budget: &mut Budget) -> Step<Option<Vec<bool>>> {
        self.outer.guide(budget)
    }
}
