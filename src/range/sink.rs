//! Takes in what a search for wanted solutions finds and proves.

use std::sync::atomic::{AtomicI64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::count_bounds::CountBounds;
use super::shared::Shared;
use crate::base::budget::{Budget, Step};
use crate::model::{Cutoff, Goal, SharedCutoff, SolutionSink, Tolerance, Window};

const NO_COUNT: usize = usize::MAX;

/// What a search is to find.
#[derive(Debug, Clone, Copy)]
pub(super) struct Sought {
    pub cutoff: Cutoff,
    pub goal: Goal,
    pub tolerance: Tolerance,
    /// `None` is the whole restriction.
    pub counts: Option<Window>,
}

/// Passes solutions to the incumbent. A search's bounds cover only what its cutoff admits, so none is taken to be
/// below that cutoff. Once a first solution has closed the cutoff, they say nothing.
pub(super) struct IncumbentSink<'a, 'b> {
    shared: &'a Shared<'b>,
    sought: Sought,
    /// On all wanted solutions, from before this turn.
    proven_bound: i64,
    cutoff: SharedCutoff,
    upper_bound: AtomicI64,
    count: AtomicUsize,
    count_bounds: Mutex<CountBounds>,
}

impl<'a, 'b> IncumbentSink<'a, 'b> {
    pub fn new(shared: &'a Shared<'b>, sought: Sought, proven_bound: i64, count_bounds: CountBounds) -> Self {
        Self {
            shared,
            sought,
            proven_bound,
            cutoff: SharedCutoff::new(sought.cutoff),
            upper_bound: AtomicI64::new(i64::MAX),
            count: AtomicUsize::new(NO_COUNT),
            count_bounds: Mutex::new(count_bounds),
        }
    }

    /// The count of the last solution found.
    pub fn last_count(&self) -> Option<usize> {
        Some(self.count.load(Relaxed)).filter(|&count| count != NO_COUNT)
    }

    /// No wanted solution among those sought is worth more.
    pub fn upper_bound(&self) -> i64 {
        self.upper_bound.load(Relaxed).max(self.cutoff.get().value())
    }

    pub fn into_count_bounds(self) -> CountBounds {
        self.count_bounds.into_inner().unwrap_or_else(PoisonError::into_inner)
    }

    fn count_bounds(&self) -> MutexGuard<'_, CountBounds> {
        self.count_bounds.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl SolutionSink for IncumbentSink<'_, '_> {
    fn cutoff(&self) -> Cutoff {
        let cutoff = self.cutoff.get();
        if cutoff.admits(self.proven_bound) { cutoff } else { Cutoff::CLOSED }
    }

    fn goal(&self) -> Goal {
        self.sought.goal
    }

    fn accept(&self, value: i64, chosen: &[bool], budget: &mut Budget) -> Step<()> {
        let count = self.shared.offer(chosen, budget)?;
        debug_assert!(count.is_some(), "a postsolved solution breaks a row");
        if let Some(count) = count {
            self.count.store(count, Relaxed);
            let Sought { goal, tolerance, .. } = self.sought;
            self.cutoff.raise(goal.cutoff_after(value).max(tolerance.cutoff_after(value)));
        }
        Ok(())
    }

    fn tighten_upper_bound(&self, bound: i64) {
        self.upper_bound.fetch_min(bound, Relaxed);
        if self.sought.counts.is_none() {
            self.shared.published().tighten_upper_bound(self.upper_bound().into());
        }
    }

    fn expect_proof_at(&self, work: u64) {
        if self.sought.counts.is_none() {
            self.shared.expect_proof_at(work);
        }
    }

    fn close_count(&self, count: usize) -> Step<()> {
        // Presolve can turn the window into an ordinary row. An engine then closes counts for that row's sake.
        if self.sought.counts.is_none_or(|(lower, upper)| (lower..=upper).contains(&count)) {
            self.count_bounds().tighten(count, self.cutoff.get().value())?;
        }
        Ok(())
    }

    fn is_count_closed(&self, count: usize) -> bool {
        self.count_bounds().get(count).is_some_and(|bound| !self.cutoff().admits(bound))
    }

    fn guide(&self, _: &mut Budget) -> Step<Option<Vec<bool>>> {
        Ok(self.shared.best_columns()?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Encoding, Incumbent, Model, Problem, Restriction};
    use crate::range::Proven;

    #[test]
    fn the_search_of_a_window_closes_no_count_outside_it() {
        let (problem, budget) = (Problem::new(&[1; 4], &[[1; 4]], &[4]).unwrap(), &mut Budget::unlimited());
        let (encoding, mut incumbent) = (Encoding::of(&problem).unwrap(), Incumbent::default());
        let model = Model::of(&problem, &encoding, budget).unwrap();
        let restriction = Restriction::none(model.problem(), budget).unwrap();
        let proven = Proven::of(&restriction);
        let shared = Shared::new(&encoding, &model, &restriction, &mut incumbent, proven);
        let sought = Sought {
            cutoff: Cutoff::NONE,
            goal: Goal::Any,
            tolerance: Tolerance::NONE,
            counts: Some((1, 2)),
        };
        let sink = IncumbentSink::new(&shared, sought, proven.upper_bound(), CountBounds::default());
        (0..4).for_each(|count| sink.close_count(count).unwrap());
        assert_eq!([0, 1, 2, 3].map(|count| sink.is_count_closed(count)), [false, true, true, false]);
    }
}
