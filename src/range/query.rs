//! One call's question about the wanted solutions, with all that the phases borrow to answer it.

use super::proven::{End, Proven};
use super::request::Request;
use super::root::Root;
use super::shared::Shared;
use crate::base::budget::{Budget, MILLISECOND, Step, is_usable};
use crate::model::{Cutoff, ProblemRef, Restriction, Tolerance, Window};
use crate::relax::{LpBound, Relaxation};

const LEAST_DEFAULT_WORK: u64 = 50 * MILLISECOND;
const DEFAULT_WORK_PER_WEIGHT: u64 = 500;

pub(crate) struct Query<'a> {
    pub shared: &'a Shared<'a>,
    pub model: ProblemRef<'a>,
    pub restriction: &'a Restriction,
    pub request: Request,
    /// The caller's, one for each row of the model. Empty for the LP's duals.
    pub multipliers: &'a [f64],
    pub relaxation: &'a mut Relaxation,
    pub proven: &'a mut Proven,
    pub root: &'a mut Root,
}

impl Query<'_> {
    /// The cutoff that admits every wanted solution.
    pub fn wanted_cutoff(&self) -> Cutoff {
        self.request.wanted_cutoff(self.shared.best_value())
    }

    /// The cutoff that admits the wanted solutions that are better than the incumbent.
    pub fn improving_cutoff(&self) -> Cutoff {
        self.cutoff_within(Tolerance::NONE)
    }

    /// The same for those that are better by more than `tolerance`. An incumbent that is not wanted ends nothing.
    pub fn cutoff_within(&self, tolerance: Tolerance) -> Cutoff {
        let wanted = self.shared.best_value().filter(|&best| self.request.cutoff.admits(best));
        wanted.map_or(self.request.cutoff, |best| tolerance.cutoff_after(best))
    }

    /// The counts that may still hold a wanted solution, if any.
    pub fn open_counts(&self) -> Option<Window> {
        self.proven.under(self.wanted_cutoff()).counts()
    }

    /// Whether a wanted solution that is better than the incumbent may exist.
    pub fn can_improve(&self) -> bool {
        !self.proven.under(self.improving_cutoff()).is_empty()
    }

    /// Whether the range has this end, and no wanted solution is known there.
    pub(super) fn is_unsettled(&self, end: End) -> bool {
        self.open_counts().is_some_and(|counts| {
            let best = self.shared.incumbent().value_at(end.of(counts));
            !best.is_some_and(|value| self.wanted_cutoff().admits(value))
        })
    }

    /// Whether a phase may narrow the range that last finished with the cutoff `done`.
    pub(super) fn is_due(&self, done: Option<Cutoff>) -> bool {
        done != Some(self.wanted_cutoff()) && self.open_counts().is_some()
    }

    /// What the search for solutions gets before any search at an end of the range.
    pub(super) fn heuristic_work(&self) -> u64 {
        self.default_work() / 5 * 2
    }

    /// What a call spends that has no limit and need not finish.
    pub fn default_work(&self) -> u64 {
        LEAST_DEFAULT_WORK.max(DEFAULT_WORK_PER_WEIGHT * (self.model.entries() + self.model.items()) as u64)
    }

    /// The LP within the restriction's fixings and `counts`, which may leave out wanted solutions.
    pub fn relax(&mut self, counts: Window, budget: &mut Budget) -> Step<LpBound<'_>> {
        self.relaxation.value_bound(self.model, self.restriction, counts, budget)
    }

    /// The same over counts that hold every wanted solution, so that its bound is taken in.
    pub fn relax_all(&mut self, counts: Window, budget: &mut Budget) -> Step<LpBound<'_>> {
        let bound = self.relaxation.value_bound(self.model, self.restriction, counts, budget)?;
        if is_usable(bound.finished()) {
            self.proven.tighten_upper_bound(bound.upper_bound());
        }
        Ok(bound)
    }

    /// Takes in a bound on every solution within the restriction.
    pub fn take_upper_bound(&mut self, bound: i128) {
        self.proven.tighten_upper_bound(bound);
    }

    /// Empties the range if the cutoff has passed the bound, and shows the callback what is proven.
    pub fn publish(&mut self) {
        *self.proven = self.proven.under(self.wanted_cutoff());
        *self.shared.published() = *self.proven;
    }
}
