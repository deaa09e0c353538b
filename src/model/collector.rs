//! The sink of a nested search, whose owner reads the result afterwards.

use std::sync::atomic::{AtomicI64, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::{Cutoff, Goal, SharedCutoff, SolutionSink};
use crate::base::budget::{Budget, Step};
use crate::base::memory;

/// A sink that keeps the best solution and the best bound for its owner.
pub(crate) struct Collector {
    cutoff: SharedCutoff,
    goal: Goal,
    best: Mutex<Option<(i64, Vec<bool>)>>,
    upper_bound: AtomicI64,
}

impl Collector {
    pub fn new(cutoff: Cutoff, goal: Goal) -> Self {
        Self {
            cutoff: SharedCutoff::new(cutoff),
            goal,
            best: Mutex::new(None),
            upper_bound: AtomicI64::new(i64::MAX),
        }
    }

    /// The best solution and its value.
    pub fn best(&self) -> MutexGuard<'_, Option<(i64, Vec<bool>)>> {
        self.best.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// No solution is worth more.
    pub fn upper_bound(&self) -> i64 {
        self.upper_bound.load(Relaxed).max(self.cutoff().value())
    }
}

impl SolutionSink for Collector {
    fn cutoff(&self) -> Cutoff {
        self.cutoff.get()
    }

    fn goal(&self) -> Goal {
        self.goal
    }

    fn accept(&self, value: i64, chosen: &[bool], _: &mut Budget) -> Step<()> {
        let mut best = self.best();
        if self.cutoff().admits(value) {
            *best = Some((value, memory::copied(chosen)?));
            self.cutoff.raise(self.goal.cutoff_after(value));
        }
        Ok(())
    }

    fn tighten_upper_bound(&self, bound: i64) {
        self.upper_bound.fetch_min(bound, Relaxed);
    }

    fn guide(&self, _: &mut Budget) -> Step<Option<Vec<bool>>> {
        Ok(self.best().as_ref().map(|best| memory::copied(&best.1)).transpose()?)
    }
}
