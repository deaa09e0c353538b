//! Time, work, memory and interrupts, in one place. Every algorithm reports its work here.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use crate::vector::Kernel;

/// Work units in about a millisecond. Algorithms price a unit at about a nanosecond.
pub(crate) const MILLISECOND: u64 = 1_000_000;
const WORK_BETWEEN_POLLS: u64 = MILLISECOND / 10;
const TIME_BETWEEN_CALLBACKS: Duration = Duration::from_millis(50);
const DEFAULT_MEMORY: usize = 1 << 30;

/// Why an algorithm ended before its answer.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Halt {
    /// The caller's time, work or memory limit, interrupt or callback.
    Limit,
    /// The share given by [`Budget::within`] is spent.
    Allowance,
    OutOfMemory,
}

/// The result of work that can be halted.
pub(crate) type Step<T> = Result<T, Halt>;

/// What each call may use.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Limits {
    pub time: Option<Duration>,
    pub work: Option<u64>,
    /// Bytes for working storage that can outgrow the problem: states, tables and stacks.
    pub memory: usize,
    pub threads: usize,
    pub kernel: Kernel,
}

impl Default for Limits {
    fn default() -> Self {
        Self { time: None, work: None, memory: DEFAULT_MEMORY, threads: 1, kernel: Kernel::preferred() }
    }
}

/// Totals behind the statistics.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Counters {
    pub work: u64,
    pub nodes: u64,
    pub pivots: u64,
    pub knapsacks: u64,
}

impl std::ops::AddAssign for Counters {
    fn add_assign(&mut self, other: Self) {
        self.work += other.work;
        self.nodes += other.nodes;
        self.pivots += other.pivots;
        self.knapsacks += other.knapsacks;
    }
}

/// The caller's callback, given the counters so far. `true` stops the call.
pub(crate) type Poll<'a> = &'a dyn Fn(&Counters) -> bool;

/// What is left of one call's limits, on one thread.
pub(crate) struct Budget<'a> {
    pub counters: Counters,
    limits: Limits,
    deadline: Option<Instant>,
    interrupt: &'a AtomicBool,
    callback: Option<Poll<'a>>,
    next_callback: Option<Instant>,
    /// The work total at which the innermost allowance ends.
    allowance_end: u64,
    next_poll: u64,
    stopped: bool,
    /// With workers: the work of all threads, and how much of this thread's is in it.
    pool: Option<(&'a AtomicU64, u64)>,
}

impl<'a> Budget<'a> {
    pub fn new(limits: Limits, interrupt: &'a AtomicBool, callback: Option<Poll<'a>>) -> Self {
        Self {
            counters: Counters::default(),
            limits,
            deadline: limits.time.and_then(|time| Instant::now().checked_add(time)),
            interrupt,
            callback,
            next_callback: None,
            allowance_end: u64::MAX,
            next_poll: 0,
            stopped: false,
            pool: None,
        }
    }

    /// No limit and no interrupt.
    pub fn unlimited() -> Budget<'static> {
        static NEVER: AtomicBool = AtomicBool::new(false);
        Budget::new(Limits::default(), &NEVER, None)
    }

    /// Counts `units` of work. Cheap enough for inner loops; call it at least once a millisecond.
    #[inline]
    pub fn spend(&mut self, units: u64) -> Step<()> {
        self.counters.work += units;
        if self.counters.work < self.next_poll { Ok(()) } else { self.poll() }
    }

    /// Runs `work` on at most `units` more. `None` if that share ran out first.
    pub fn within<T>(&mut self, units: u64, work: impl FnOnce(&mut Self) -> Step<T>) -> Step<Option<T>> {
        let outer_end = self.allowance_end;
        self.allowance_end = outer_end.min(self.counters.work.saturating_add(units));
        self.next_poll = self.next_poll.min(self.allowance_end);
        let result = work(self);
        self.allowance_end = outer_end;
        match result {
            Err(Halt::Allowance) if self.counters.work < outer_end => Ok(None),
            other => other.map(Some),
        }
    }

    /// The work left before the innermost allowance or the work limit ends.
    pub fn work_left(&self) -> u64 {
        self.allowance_end.min(self.limits.work.unwrap_or(u64::MAX)).saturating_sub(self.counters.work)
    }

    pub fn memory_limit(&self) -> usize {
        self.limits.memory
    }

    /// Halts if working storage of `bytes` would pass the memory limit.
    pub fn claim_memory(&self, bytes: usize) -> Step<()> {
        if bytes <= self.limits.memory { Ok(()) } else { Err(Halt::Limit) }
    }

    pub fn kernel(&self) -> Kernel {
        self.limits.kernel
    }

    pub fn threads(&self) -> usize {
        self.limits.threads
    }

    #[cold]
    fn poll(&mut self) -> Step<()> {
        let mut work = self.counters.work;
        if let Some((total, reported)) = &mut self.pool {
            let fresh = work - std::mem::replace(reported, work);
            work = total.fetch_add(fresh, Relaxed) + fresh;
        }
        let work_limit = self.limits.work.unwrap_or(u64::MAX);
        self.stopped = self.stopped || work >= work_limit || self.caller_stops();
        if self.stopped {
            return Err(Halt::Limit);
        }
        if work >= self.allowance_end {
            return Err(Halt::Allowance);
        }
        let left = work_limit.min(self.allowance_end) - work;
        self.next_poll = self.counters.work + left.min(WORK_BETWEEN_POLLS);
        Ok(())
    }

    fn caller_stops(&mut self) -> bool {
        // The load keeps the usual case free of a locked instruction.
        if self.interrupt.load(Relaxed) && self.interrupt.swap(false, Relaxed) {
            return true;
        }
        if self.deadline.is_none() && self.callback.is_none() {
            return false;
        }
        let now = Instant::now();
        if self.deadline.is_some_and(|deadline| now >= deadline) {
            return true;
        }
        let Some(callback) = self.callback else { return false };
        if now < *self.next_callback.get_or_insert(now + TIME_BETWEEN_CALLBACKS) {
            return false;
        }
        let stop = callback(&self.counters);
        self.next_callback = Some(Instant::now() + TIME_BETWEEN_CALLBACKS);
        stop
    }
}
