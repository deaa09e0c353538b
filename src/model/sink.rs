//! Where a search sends its solutions and its bounds, and where it reads its cutoff.

use super::{Cutoff, ProblemRef};
use crate::base::budget::{Budget, Step};

/// When a search may end.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    /// Each solution raises the cutoff to its own value.
    Best,
    /// The first solution closes the cutoff.
    Any,
    /// A solution may raise the cutoff beyond its own value, so an engine should not keep one back for long.
    NearBest,
    /// Every solution that the cutoff admits is to be reported, at least once. No tie may be dropped.
    Every,
}

impl Goal {
    /// The cutoff of a search for improvements, once a solution of this value is known.
    pub fn cutoff_after(self, value: i64) -> Cutoff {
        if self == Self::Any { Cutoff::CLOSED } else { Cutoff::above(value) }
    }
}

/// The one way out of a search. Items, values and counts are those of the problem being searched.
pub(crate) trait SolutionSink: Sync {
    /// What a solution has to pass to be wanted. It never falls.
    fn cutoff(&self) -> Cutoff;

    fn goal(&self) -> Goal;

    /// Takes a solution that keeps every row and is worth `value`, which the cutoff admitted.
    fn accept(&self, value: i64, chosen: &[bool], budget: &mut Budget) -> Step<()>;

    /// Reports that no solution that the cutoff admits is worth more than `bound`.
    fn tighten_upper_bound(&self, _bound: i64) {}

    /// Reports an estimate of the call's total work at which the search will be finished.
    fn expect_proof_at(&self, _work: u64) {}

    /// Reports that the cutoff admits no solution with this count.
    fn close_count(&self, _count: usize) -> Step<()> {
        Ok(())
    }

    /// Whether that is known already, perhaps from an earlier search.
    fn is_count_closed(&self, _count: usize) -> bool {
        false
    }

    /// What the best solution known says of each item, to guide heuristics. It may break rows.
    fn guide(&self, _budget: &mut Budget) -> Step<Option<Vec<bool>>> {
        Ok(None)
    }
}

impl dyn SolutionSink + '_ {
    /// Checks a candidate in integers, and passes it on if it is a solution that the cutoff admits.
    /// A limit that ends meanwhile does not lose the solution. Returns whether it was passed on.
    pub fn offer<'a>(
        &self,
        problem: impl Into<ProblemRef<'a>>,
        chosen: &[bool],
        budget: &mut Budget,
    ) -> Step<bool> {
        let problem = problem.into();
        budget.uninterrupted(|budget| {
            let value = problem.value(chosen, budget)?;
            let passes = self.cutoff().admits(value) && problem.is_feasible(chosen, budget)?;
            if passes {
                self.accept(value, chosen, budget)?;
            }
            Ok(passes)
        })
    }

    /// Reports that the cutoff admits no solution at all.
    pub fn close(&self) {
        self.tighten_upper_bound(i64::MIN);
    }
}
