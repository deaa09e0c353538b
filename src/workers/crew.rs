//! The threads of one call. They start when it first shares work, and end before it returns.
//!
//! A new thread can wait milliseconds for a core of its own, which is longer than most pieces of work take.
//! So the threads stay between pieces, and nobody waits for one that has not joined in.
#![allow(unsafe_code)]

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};

use super::{EAGER_WAITS, signals};

const STACK_BYTES: usize = 1 << 20;

/// What each thread that joins in runs once. It must not unwind.
type Job<'a> = &'a (dyn Fn() + Sync);

#[derive(Default)]
struct State {
    job: Option<Job<'static>>,
    /// Threads inside the job.
    busy: usize,
    dismissed: bool,
}

#[derive(Default)]
struct Board {
    state: Mutex<State>,
    /// Counts the jobs and the dismissal. It changes under the lock, and can be watched without it.
    notices: AtomicU64,
    noticed: Condvar,
    idle: Condvar,
}

pub(crate) struct Crew {
    board: Arc<Board>,
    threads: Vec<JoinHandle<()>>,
}

/// A job that threads may still be running.
pub(super) struct Posting<'a>(&'a Board);

impl Crew {
    /// A refused thread means one fewer.
    pub(super) fn hire(threads: usize) -> Self {
        let board = Arc::<Board>::default();
        let spawn = |_| {
            let board = Arc::clone(&board);
            thread::Builder::new().stack_size(STACK_BYTES).spawn(move || board.serve()).ok()
        };
        let threads = signals::blocked(|| (0..threads).map_while(spawn).collect());
        Self { board, threads }
    }

    /// Offers `job` to the threads while `lead` runs on this one, and returns once none is running it.
    pub(super) fn share<R>(&mut self, job: Job<'_>, lead: impl FnOnce(&Posting) -> R) -> R {
        let posting = Posting(&self.board);
        // SAFETY: a thread uses the job only while it counts as busy. Dropping `posting`, also in a panic,
        // takes the job down and waits until none is, so no use outlives this borrow.
        let job = unsafe { std::mem::transmute::<Job<'_>, Job<'static>>(job) };
        self.board.announce(|state| state.job = Some(job));
        lead(&posting)
    }
}

impl Drop for Crew {
    fn drop(&mut self) {
        self.board.announce(|state| state.dismissed = true);
        self.threads.drain(..).for_each(|thread| drop(thread.join()));
    }
}

impl Posting<'_> {
    /// Lets no further thread join in. Returns whether all have left.
    pub fn close(&self) -> bool {
        let mut state = self.0.lock();
        state.job = None;
        state.busy == 0
    }
}

impl Drop for Posting<'_> {
    fn drop(&mut self) {
        if !self.close() {
            drop(self.0.idle.wait_while(self.0.lock(), |state| state.busy > 0));
        }
    }
}

impl Board {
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
            if state.dismissed {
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
