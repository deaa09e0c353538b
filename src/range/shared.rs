//! What the threads of a search and the caller's callback reach while a call runs.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::proven::Proven;
use crate::base::budget::{Budget, Step};
use crate::base::memory::{self, OutOfMemory};
use crate::model::{Encoding, Incumbent, Model, ProblemRef, Restriction, Scale};

pub(crate) struct Shared<'a> {
    pub scale: Scale,
    pub encoding: &'a Encoding,
    /// The problem in 0-1 columns and whole numbers.
    pub model: ProblemRef<'a>,
    pub restriction: &'a Restriction,
    incumbent: Mutex<&'a mut Incumbent>,
    /// A copy of what is proven, which may lag behind but never claims more.
    published: Mutex<Proven>,
    /// The work of this call at which its search expects to be finished. It is 0 without an estimate.
    proof_expected_at: AtomicU64,
}

impl<'a> Shared<'a> {
    pub fn new(
        encoding: &'a Encoding,
        model: &'a Model,
        restriction: &'a Restriction,
        incumbent: &'a mut Incumbent,
        proven: Proven,
    ) -> Self {
        Self {
            scale: model.scale,
            encoding,
            model: model.problem(),
            restriction,
            incumbent: Mutex::new(incumbent),
            published: Mutex::new(proven),
            proof_expected_at: AtomicU64::new(0),
        }
    }

    pub fn incumbent(&self) -> MutexGuard<'_, &'a mut Incumbent> {
        self.incumbent.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The best value inside the restriction.
    pub fn best_value(&self) -> Option<i64> {
        self.incumbent().best().map(|best| best.whole_value)
    }

    /// The columns of the best solution inside the restriction.
    pub fn best_columns(&self) -> Result<Option<Vec<bool>>, OutOfMemory> {
        self.incumbent().best().map(|best| memory::copied(best.columns())).transpose()
    }

    pub fn published(&self) -> MutexGuard<'_, Proven> {
        self.published.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn expect_proof_at(&self, work: u64) {
        self.proof_expected_at.store(work, Relaxed);
    }

    /// The work that the proof of the optimum is expected to need beyond `done`. An estimate that is overdue grows.
    pub fn work_to_proof(&self, done: u64) -> Option<u64> {
        let at = self.proof_expected_at.load(Relaxed);
        (at > 0).then(|| at.saturating_sub(done).max(done / 10))
    }

    /// Checks a choice of the model's columns against its own rows, whatever a presolve has made of them, and
    /// keeps it if it passes. Returns its count then.
    pub fn offer(&self, columns: &[bool], budget: &mut Budget) -> Step<Option<usize>> {
        budget.uninterrupted(|budget| {
            if self.model.broken_row(columns, budget)?.is_some() {
                return Ok(None);
            }
            let mut solution = self.incumbent().spare();
            solution.set_columns(self.encoding, &self.scale, columns, self.model.value(columns, budget)?)?;
            let (count, best) = (solution.units, self.best_value());
            self.incumbent().record(solution, self.restriction)?;
            if self.best_value() > best {
                budget.note_success();
            }
            budget.spend(columns.len() as u64).map(|()| Some(count))
        })
    }
}
