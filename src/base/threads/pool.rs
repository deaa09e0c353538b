//! The threads of one call. They start when it first shares work, and end before it returns.
//!
//! A new thread can wait milliseconds for a core of its own, which is longer than most pieces of work take.
//! So the threads stay between pieces, and nobody waits for one that has not joined in.
#![allow(unsafe_code)]

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};

use super::signals;

/// How often a waiting thread yields before it sleeps.
pub(crate) const EAGER_WAITS: u32 = 500;
const STACK_BYTES: usize = 1 << 20;

/// What each thread that joins in runs once. It must not unwind.
type Job<'a> = &'a (dyn Fn() + Sync);

#[derive(Default)]
struct State {
    job: Option<Job<'static>>,
    /// Threads inside the job.
    busy: usize,
    shut_down: bool,
}

#[derive(Default)]
struct JobSlot {
    state: Mutex<State>,
    /// Counts the jobs and the shutdown. It changes under the lock, and can be watched without it.
    notices: AtomicU64,
    noticed: Condvar,
    idle: Condvar,
}

pub(crate) struct ThreadPool {
    slot: Arc<JobSlot>,
    threads: Vec<JoinHandle<()>>,
}

/// A job that threads may still be running.
pub(crate) struct JobGuard<'a>(&'a JobSlot);

impl ThreadPool {
    /// If the system refuses a thread, the pool makes do with those that it has.
    pub(crate) fn spawn(threads: usize) -> Self {
        let slot = Arc::<JobSlot>::default();
        let spawn = |_| {
            let slot = Arc::clone(&slot);
            thread::Builder::new().stack_size(STACK_BYTES).spawn(move || slot.serve()).ok()
        };
        let threads = signals::blocked(|| (0..threads).map_while(spawn).collect());
        Self { slot, threads }
    }

    /// Offers `job` to the threads while `lead` runs on this one, and returns once none is running it.
    pub(crate) fn share<R>(&mut self, job: Job<'_>, lead: impl FnOnce(&JobGuard) -> R) -> R {
        let guard = JobGuard(&self.slot);
        // SAFETY: a thread uses the job only while it counts as busy. Dropping `guard`, also in a panic,
        // takes the job down and waits until none is, so no use outlives this borrow.
        let job = unsafe { std::mem::transmute::<Job<'_>, Job<'static>>(job) };
        self.slot.announce(|state| state.job = Some(job));
        lead(&guard)
    }
}

impl Drop for ThreadPool {
    fn drop(&mut self) {
        self.slot.announce(|state| state.shut_down = true);
        self.threads.drain(..).for_each(|thread| drop(thread.join()));
    }
}

impl JobGuard<'_> {
    /// Lets no further thread join in. Returns whether all have left.
    pub fn close(&self) -> bool {
        let mut state = self.0.lock();
        state.job = None;
        state.busy == 0
    }
}

impl Drop for JobGuard<'_> {
    fn drop(&mut self) {
        if !self.close() {
            drop(self.0.idle.wait_while(self.0.lock(), |state| state.busy > 0));
        }
    }
}

impl JobSlot {
    /// Nothing can panic under this lock.
    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn announce(&self, change: impl FnOnce(&mut State)) {
        let mut state = self.lock();
        change(&mut state);
        self.notices.fetch_add(1, Relaxed);
        drop(state);
        self.noticed.notify_all();
    }

    fn serve(&self) {
        let mut seen = 0;
        loop {
            let no_news = || self.notices.load(Relaxed) == seen;
            (0..EAGER_WAITS).take_while(|_| no_news()).for_each(|_| thread::yield_now());
            let waited = self.noticed.wait_while(self.lock(), |_| no_news());
            let mut state = waited.unwrap_or_else(PoisonError::into_inner);
            seen = self.notices.load(Relaxed);
            if state.shut_down {
                return;
            }
            if let Some(job) = state.job {
                state.busy += 1;
                drop(state);
                job();
                self.lock().busy -= 1;
                self.idle.notify_one();
            }
        }
    }
}
