//! The sink of a search under a cutoff above the true one.

use crate::base::budget::{Budget, Step};
use crate::model::{Cutoff, Goal, SolutionSink};

/// A sink whose cutoff is at least `floor`. What a search proves under it says nothing of the solutions below,
/// so its bounds stop at `floor`, and the counts that it closes are not passed on.
pub(super) struct RaisedSink<'a> {
    pub outer: &'a dyn SolutionSink,
    pub floor: Cutoff,
}

impl SolutionSink for RaisedSink<'_> {
    fn cutoff(&self) -> Cutoff {
        self.outer.cutoff().max(self.floor)
    }

    fn goal(&self) -> Goal {
        self.outer.goal()
    }

    fn accept(&self, value: i64, chosen: &[bool], budget: &mut Budget) -> Step<()> {
        self.outer.accept(value, chosen, budget)
    }

    fn tighten_upper_bound(&self, bound: i64) {
        self.outer.tighten_upper_bound(bound.max(self.floor.value()));
    }

    fn is_count_closed(&self, count: usize) -> bool {
        self.outer.is_count_closed(count)
    }

    fn guide(&self, budget: &mut Budget) -> Step<Option<Vec<bool>>> {
        self.outer.guide(budget)
    }
}
