//! Parts of a search that wait for a thread. A busy thread adds one when another has none.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::base::parallel::Backoff;

struct QueueState<T> {
    waiting: Vec<T>,
    busy: usize,
    idle: usize,
}

pub(crate) struct WorkQueue<T> {
    state: Mutex<QueueState<T>>,
    /// Idle threads for which no part waits.
    hungry: AtomicUsize,
}

impl<T> WorkQueue<T> {
    /// The last part is served first.
    pub fn new(waiting: Vec<T>) -> Self {
        Self { state: Mutex::new(QueueState { waiting, busy: 0, idle: 0 }), hungry: AtomicUsize::new(0) }
    }

    pub fn into_waiting(self) -> Vec<T> {
        self.state.into_inner().unwrap_or_else(PoisonError::into_inner).waiting
    }

    fn update<R>(&self, change: impl FnOnce(&mut QueueState<T>) -> R) -> R {
        let mut state: MutexGuard<QueueState<T>> = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        let result = change(&mut state);
        self.hungry.store(state.idle.saturating_sub(state.waiting.len()), Relaxed);
        result
    }

    /// Whether a thread is idle with nothing to take, so that a busy one should push a part.
    #[inline(always)]
    pub fn is_hungry(&self) -> bool {
        self.hungry.load(Relaxed) > 0
    }

    pub fn push(&self, part: T) -> Step<()> {
        Ok(self.update(|state| memory::push(&mut state.waiting, part))?)
    }

    /// Searches parts until no thread has any left. A search that is halted pushes back what it has not done.
    pub fn serve(&self, budget: &mut Budget, mut search: impl FnMut(T, &mut Budget) -> Step<()>) -> Step<()> {
        self.update(|state| state.idle += 1);
        let mut backoff = Backoff::default();
        loop {
            let (next, busy) = self.update(|state| {
                let next = state.waiting.pop();
                state.idle -= usize::from(next.is_some());
                state.busy += usize::from(next.is_some());
                (next, state.busy)
            });
            if let Some(part) = next {
                search(part, budget)?;
                self.update(|state| (state.idle, state.busy) = (state.idle + 1, state.busy - 1));
                backoff = Backoff::default();
            } else if busy == 0 {
                return Ok(());
            } else {
                backoff.wait(budget)?;
            }
        }
    }
}
