//! Limits, threads, the callback, the log and the interrupt. They persist, and each call gets the full amount.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::Solver;
use super::log::LogCallback;
use super::progress::Progress;
use crate::base::overrides::Overrides;
use crate::base::vector::Kernel;

const MOST_THREADS: usize = 1024;

pub(super) type Callback = Box<dyn FnMut(&Progress) -> bool + Send>;

/// Stops a solver's call from another thread or a signal handler.
#[derive(Debug, Clone)]
pub struct Interrupter(pub(super) Arc<AtomicBool>);

impl Interrupter {
    pub(super) fn new() -> Self {
        Self(Arc::default())
    }

    /// One atomic store. The request pends until a call takes it.
    pub fn interrupt(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

impl Solver {
    /// Limits the wall-clock time of each call.
    pub fn set_time_limit(&mut self, time: Option<Duration>) {
        self.limits.time = time;
    }

    /// Limits the work of each call. A unit is about a nanosecond, and deterministic on one thread.
    pub fn set_work_limit(&mut self, units: Option<u64>) {
        self.limits.work = units;
    }

    /// Limits the bytes of states, tables and stacks, which can outgrow the problem. At first 1 GiB.
    pub fn set_memory_limit(&mut self, bytes: Option<usize>) {
        self.limits.memory = bytes.unwrap_or(usize::MAX);
    }

    /// Sets the threads of the searches: at first 1, at most 1,024. With 0, one for each core.
    pub fn set_threads(&mut self, threads: usize) {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        self.limits.threads = if threads == 0 { cores() } else { threads }.min(MOST_THREADS);
    }

    /// Sets a callback that runs on the calling thread about every 50 ms. Returning `true` stops the call.
    pub fn set_callback(&mut self, callback: Option<Callback>) {
        self.callback = callback;
    }

    /// Sets a log that runs on the calling thread. Its lines, which are for people and may change, tell what
    /// presolve removed, which engine ran, and how the value, the bound and the range move.
    pub fn set_log(&mut self, log: Option<LogCallback>) {
        self.log = log;
    }

    /// A handle that stops this solver's calls.
    pub fn interrupter(&self) -> Interrupter {
        self.interrupter.clone()
    }
}

/// Takes choices out of the hands of `solver`'s search. It discards what was proven.
pub fn override_search(solver: &mut Solver, overrides: Overrides) {
    solver.limits.overrides = overrides;
    solver.outdate();
    // Without memory for the model, the next call reports that.
    let _ = solver.prepare_if_plain();
}

/// Makes `solver` run on one instruction set.
pub fn force_kernel(solver: &mut Solver, kernel: Kernel) {
    solver.limits.kernel = kernel;
}
