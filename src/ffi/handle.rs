//! The handle, and who may touch what in it.
//!
//! An interrupt or the callback reaches a handle while a call runs on it, so only shared references to it
//! are ever formed, and a lock guards the solver.

use std::ptr::NonNull;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, RwLock, TryLockError};

use super::boundary::{Call, Failure, guard};
use super::constants::*;
use super::pointers::null;
use crate::{Interrupter, Problem, Progress, Solver};

/// A problem, what the host has said about it, and what has been proven so far.
pub struct mkb_handle {
    /// The solver's problem, for getters to read while a call runs. It is `None` during a change.
    problem: RwLock<Option<Arc<Problem>>>,
    pub(super) interrupter: Interrupter,
    state: Mutex<State>,
    /// Set while the callback runs. Readers also queue on this lock, so that they never find each other busy.
    snapshot: Mutex<Option<Lent>>,
}

pub(super) struct State {
    pub solver: Solver,
    /// Kept between calls, so that those made at every node allocate nothing.
    pub fixings: Vec<Option<i64>>,
}

impl State {
    pub fn new(solver: Solver) -> Self {
        Self { solver, fixings: Vec::new() }
    }
}

/// The progress that the running callback was given.
struct Lent(NonNull<Progress>);

// SAFETY: it stands for a `&Progress`, and is only read under the lock that `lend` takes to withdraw it.
unsafe impl Send for Lent where Progress: Sync {}

/// What a getter reads.
pub(super) enum View<'a> {
    Idle(&'a Solver),
    Polling(&'a Progress),
}

impl mkb_handle {
    pub(super) fn new(solver: Solver) -> Self {
        Self {
            problem: RwLock::new(Some(Arc::clone(solver.problem()))),
            interrupter: solver.interrupter(),
            state: Mutex::new(State::new(solver)),
            snapshot: Mutex::new(None),
        }
    }

    pub(super) fn is_busy(&self) -> bool {
        matches!(self.state.try_lock(), Err(TryLockError::WouldBlock))
    }

    /// Lets the getters read `progress` while `callback`, which must not unwind, runs.
    pub(super) fn lend<R>(&self, progress: &Progress, callback: impl FnOnce() -> R) -> R {
        *self.lock_snapshot() = Some(Lent(NonNull::from(progress)));
        let result = callback();
        *self.lock_snapshot() = None;
        result
    }

    fn lock_snapshot(&self) -> MutexGuard<'_, Option<Lent>> {
        self.snapshot.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn lock_state(&self) -> Call<MutexGuard<'_, State>> {
        self.state.try_lock().map_err(|error| match error {
            TryLockError::WouldBlock => busy(),
            TryLockError::Poisoned(_) => broken(),
        })
    }

    /// Waits for a change to end, which is soon, since none runs the host's code.
    fn read_problem(&self, body: impl FnOnce(&Problem) -> Call) -> Call {
        body(self.problem.read().unwrap_or_else(PoisonError::into_inner).as_deref().ok_or_else(broken)?)
    }
}

fn broken() -> Failure {
    Failure::new(MKB_ERR_INTERNAL, "after an internal error the handle can only be freed")
}

pub(super) fn busy() -> Failure {
    Failure::new(MKB_ERR_STATE, "the handle is busy: another call is running on it")
}

/// A handle as the caller passed it. Each method that takes it is the whole of a C call.
#[derive(Clone, Copy)]
pub(super) struct Handle<'a>(Option<&'a mkb_handle>);

impl<'a> Handle<'a> {
    /// `pointer` must be NULL or a handle that is not freed before the call returns.
    pub unsafe fn new(pointer: *const mkb_handle) -> Self {
        // SAFETY: the contract above.
        Self(unsafe { pointer.as_ref() })
    }

    fn get(&self) -> Call<&'a mkb_handle> {
        self.0.ok_or_else(|| null("handle"))
    }

    /// Whether the handle's problem lets the count be negative.
    pub fn may_count_below_zero(&self) -> bool {
        let problem = self.0.map(|handle| handle.problem.read().unwrap_or_else(PoisonError::into_inner));
        problem.is_some_and(|problem| problem.as_deref().is_some_and(Problem::may_count_below_zero))
    }

    /// A call that needs the solver to itself.
    pub fn change(self, body: impl FnOnce(&mut State) -> Call) -> mkb_status {
        guard(|| body(&mut *self.get()?.lock_state()?))
    }

    /// A call that changes the problem. The handle lets go of its own share first, or the solver would have to
    /// copy the whole problem for each change.
    pub fn edit(self, body: impl FnOnce(&mut State) -> Call) -> mkb_status {
        guard(|| {
            let handle = self.get()?;
            let mut state = handle.lock_state()?;
            let mut shared = handle.problem.write().unwrap_or_else(PoisonError::into_inner);
            *shared = None;
            let result = body(&mut state);
            *shared = Some(Arc::clone(state.solver.problem()));
            result
        })
    }

    /// A call that reads results: of an idle solver, or from within the callback.
    pub fn view(self, body: impl FnOnce(&Problem, View) -> Call) -> mkb_status {
        guard(|| {
            let handle = self.get()?;
            match &*handle.lock_snapshot() {
                Some(Lent(progress)) => {
                    // SAFETY: `lend` cannot return, and end the loan, while we hold the lock.
                    handle.read_problem(|problem| body(problem, View::Polling(unsafe { progress.as_ref() })))
                }
                None => {
                    let solver = &handle.lock_state()?.solver;
                    body(solver.problem(), View::Idle(solver))
                }
            }
        })
    }

    /// A call that reads only the problem, and so may run beside any other.
    pub fn problem(self, body: impl FnOnce(&Problem) -> Call) -> mkb_status {
        guard(|| self.get()?.read_problem(body))
    }
}

#[cfg(test)]
mod tests {
    use std::ffi::CStr;
    use std::ptr::null_mut;

    use super::super::{mkb_free, mkb_last_error, mkb_lp_phase, mkb_upper_bound};
    use super::*;

    #[test]
    fn a_panic_becomes_a_status_and_leaves_a_handle_that_can_only_be_freed() {
        let solver = Solver::new(Problem::new(&[1], &[[1]], &[1]).unwrap()).unwrap();
        let handle = Box::into_raw(Box::new(mkb_handle::new(solver)));
        let (mut lower, mut upper) = (7, 7);
        // SAFETY: the handle lives until the last line, and the message is a string.
        unsafe {
            assert_eq!(Handle::new(handle).change(|_| panic!("on purpose")), MKB_ERR_INTERNAL);
            assert_eq!(CStr::from_ptr(mkb_last_error()), c"internal error in mkb: on purpose");
            assert_eq!(mkb_lp_phase(handle, &mut lower, &mut upper), MKB_ERR_INTERNAL);
            assert_eq!(mkb_upper_bound(handle, null_mut()), MKB_ERR_INTERNAL);
            mkb_free(handle);
        }
        assert_eq!((lower, upper), (0, i32::MAX));
    }
}
