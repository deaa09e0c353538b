//! The sink of a search that leaves rows out.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::base::budget::{Budget, Step};
use crate::model::{Cutoff, Goal, ProblemRef, SolutionSink};

const NO_ROW: usize = usize::MAX;

/// Checks solutions against all rows. The first that breaks one closes the cutoff, which ends the search.
pub(super) struct RowCheck<'a> {
    whole: ProblemRef<'a>,
    outer: &'a dyn SolutionSink,
    broken: AtomicUsize,
}

impl<'a> RowCheck<'a> {
    pub fn new(whole: ProblemRef<'a>, outer: &'a dyn SolutionSink) -> Self {
        Self { whole, outer, broken: AtomicUsize::new(NO_ROW) }
    }

    /// The row that a candidate has broken. From then on the search's bounds and its end prove nothing.
    pub fn broken_row(&self) -> Option<usize> {
        Some(self.broken.load(Relaxed)).filter(|&row| row != NO_ROW)
    }
}

impl SolutionSink for RowCheck<'_> {
    fn cutoff(&self) -> Cutoff {
        if self.broken_row().is_none() { self.outer.cutoff() } else { Cutoff::CLOSED }
    }

    fn goal(&self) -> Goal {
        self.outer.goal()
    }

    fn accept(&self, value: i64, chosen: &[bool], budget: &mut Budget) -> Step<()> {
        match self.whole.broken_row(chosen, budget)? {
            None => return self.outer.accept(value, chosen, budget),
            Some(row) => self.broken.store(row, Relaxed),
        }
        Ok(())
    }

    fn tighten_upper_bound(&self, bound: i64) {
        if self.broken_row().is_none() {
            self.outer.tighten_upper_bound(bound);
        }
    }

    fn guide(&self, budget: &mut Budget) -> Step<Option<Vec<bool>>> {
        self.outer.guide(budget)
    }
}
