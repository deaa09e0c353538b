//! Derives the model from the problem when a call needs it, and drops it when a change outdates it.

use std::sync::Arc;
use std::time::Instant;

use super::Solver;
use super::bounding::{self, Aim, Form, Reach};
use super::progress::Progress;
use crate::base::budget::{Budget, Counters, Halt, Limits, Poll};
use crate::base::error::{Error, Result};
use crate::model::{Built, Restriction, Solution, Unbuilt};
use crate::range::Proven;
use crate::relax::Relaxation;

impl Solver {
    /// Makes the model current. Returns false if the caller's limits have stopped that.
    #[inline]
    pub(super) fn prepare(&mut self) -> Result<bool> {
        if self.is_current { Ok(true) } else { self.derive(Reach::OPTIMA) }
    }

    /// A model of plain items takes linear time, so it is made as soon as the handle's answers could gain from it.
    pub(super) fn prepare_if_plain(&mut self) -> Result<()> {
        if self.problem.domains().are_plain() { self.prepare().map(drop) } else { Ok(()) }
    }

    pub(super) fn derive(&mut self, reach: Reach) -> Result<bool> {
        let form = match self.problem.domains().are_plain() {
            true => Form::plain(&self.problem, &mut Budget::overridden(self.limits.overrides)),
            false => self.derive_under_limits(reach),
        };
        match form {
            Ok(form) => self.install(form).map(|()| true),
            Err(Unbuilt::Refused(error)) => Err(error),
            Err(Unbuilt::Halted(Halt::OutOfMemory)) => Err(Error::Memory),
            Err(Unbuilt::Halted(_)) => Ok(false),
        }
    }

    /// One thread makes the ranges the same in every run, which a checkpoint needs.
    fn derive_under_limits(&mut self, reach: Reach) -> Built<Form> {
        let (progress, start) = (Progress::new(self.solution(), self.standing())?, Instant::now());
        let limits = Limits { threads: 1, ..self.limits_after_preparing() };
        let callback = self.callback.as_mut().map(std::cell::RefCell::new);
        let poll =
            |_: &Counters| callback.as_ref().is_some_and(|callback| (callback.borrow_mut())(&progress));
        let mut budget =
            Budget::new(limits, &self.interrupter.0, callback.is_some().then_some(&poll as Poll));
        let aim = Aim {
            given: &self.given,
            cutoff: self.given_cutoff.roughly(),
            wanted: self.request.wanted,
            reach,
        };
        let form = bounding::derive(&self.problem, &aim, &mut budget);
        self.counters += budget.counters;
        self.methods.stopped_by_memory = matches!(form, Err(Unbuilt::Halted(Halt::MemoryLimit)));
        if form.is_ok() {
            self.head_start = (budget.counters.work, start.elapsed());
        }
        form
    }

    /// The limits of a call, less what deriving its model has taken.
    pub(super) fn limits_after_preparing(&mut self) -> Limits {
        let (work, time) = std::mem::take(&mut self.head_start);
        let Limits { work: most_work, time: most_time, .. } = self.limits;
        let (work, time) = (
            most_work.map(|most| most.saturating_sub(work)),
            most_time.map(|most| most.saturating_sub(time)),
        );
        Limits { work, time, ..self.limits }
    }

    fn install(&mut self, Form { encoding, model, derivation, start }: Form) -> Result<()> {
        self.outdate();
        let budget = &mut Budget::overridden(self.limits.overrides);
        self.restriction = Restriction::none(model.problem(), budget).map_err(|_| Error::Memory)?;
        replace(&mut self.encoding, encoding);
        replace(&mut self.model, model);
        (self.derivation, self.relaxation) = (derivation, Relaxation::default());
        self.restrict_model()?;
        self.scale_multipliers()?;
        self.is_current = true;
        self.rescale_request();
        let mut kept = std::mem::take(&mut self.kept);
        let (mut result, has_continuous) = (Ok(()), self.problem.domains().has_continuous());
        kept.retain(|solution| match self.record(|item| solution.quantity(item)) {
            Ok(is_recorded) => !is_recorded && !has_continuous,
            Err(error) => {
                result = Err(error);
                !has_continuous
            }
        });
        self.kept = kept;
        result.and_then(|()| start.map_or(Ok(()), |start| self.record(|item| start[item]).map(drop)))
    }

    /// Follows a new scale of the values, and forgets what was proven.
    pub(super) fn rescale_request(&mut self) {
        self.request.cutoff = self.given_cutoff.in_whole_units(&self.encoding, &self.model);
        self.request.tie = self.model.scale.tie();
        self.restart();
    }

    /// Leaves the model to the next call, so that adding many rows stays linear. The solutions wait for it.
    pub(super) fn outdate(&mut self) {
        self.is_current = false;
        for solution in std::mem::take(&mut self.incumbent).into_solutions().into_iter().flatten() {
            self.keep(solution);
        }
        self.restart();
    }

    /// Keeps a few solutions. Without memory for one more, that one is dropped, which loses no proof.
    pub(super) fn keep(&mut self, solution: Solution) {
        const MOST_KEPT: usize = 4;
        if self.kept.len() == MOST_KEPT {
            self.kept.sort_unstable_by_key(|solution| std::cmp::Reverse(solution.value));
            self.kept.pop();
        }
        let _ = crate::base::memory::push(&mut self.kept, solution);
    }

    /// Follows a change of the request that may bring more solutions in.
    pub(super) fn forget(&mut self) {
        if self.derivation.serves.is_some() { self.outdate() } else { self.restart() }
    }

    pub(super) fn restart(&mut self) {
        self.proven = Proven::of(&self.restriction).under(self.request.cutoff);
        self.root.forget();
        self.work_to_proof = None;
    }
}

/// Reuses the allocation, unless a clone shares it.
fn replace<T>(shared: &mut Arc<T>, new: T) {
    match Arc::get_mut(shared) {
        Some(own) => *own = new,
        None => *shared = Arc::new(new),
    }
}
