//! Time, work, memory and interrupts, in one place. Every algorithm reports its work here.

mod limits;
mod tally;
mod team;
mod turns;

use std::fmt::Arguments;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

pub(crate) use limits::{Counters, Halt, Limits, Step, is_usable};
pub(crate) use tally::{FIGURES, Tally};
pub(crate) use team::Team;
pub(crate) use turns::Turn;

use crate::base::methods::MethodSet;
use crate::base::overrides::Overrides;
use crate::base::threads::ThreadPool;
use crate::base::vector::Kernel;

/// Work units in about a millisecond. Algorithms price a unit at about a nanosecond.
pub(crate) const MILLISECOND: u64 = 1_000_000;
/// The most elements that a loop passes between two looks at the budget.
pub(crate) const STRETCH: usize = 1 << 14;
const WORK_BETWEEN_POLLS: u64 = MILLISECOND / 10;
const TIME_BETWEEN_CALLBACKS: Duration = Duration::from_millis(50);

/// The caller's callback, given the counters so far. `true` stops the call.
pub(crate) type Poll<'a> = &'a dyn Fn(&Counters) -> bool;

/// The caller's log, which takes a line at a time.
pub(crate) type Log<'a> = &'a dyn Fn(Arguments);

/// What is left of one call's limits, on one thread.
pub(crate) struct Budget<'a> {
    pub counters: Counters,
    limits: Limits,
    deadline: Option<Instant>,
    interrupt: &'a AtomicBool,
    callback: Option<Poll<'a>>,
    next_callback: Option<Instant>,
    log: Option<Log<'a>>,
    tally: Option<&'a Tally>,
    /// The methods that this thread is in.
    running: MethodSet,
    /// This thread's work total at which its innermost allowance ends. One around a team is the team's.
    allowance_end: u64,
    /// The same for the innermost turn, and the work of the whole call at which a turn around a team ends.
    pause_at: u64,
    team_pause_at: u64,
    next_poll: u64,
    stopped: bool,
    /// Whether a halt is put off: see [`Budget::uninterrupted`].
    deferring: bool,
    /// With workers: what they share, and how much of this thread's work is in its total.
    team: Option<(&'a Team, u64)>,
    /// The call's other threads, once it has shared work.
    pub pool: Option<ThreadPool>,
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
            log: None,
            tally: None,
            running: MethodSet::default(),
            allowance_end: u64::MAX,
            pause_at: u64::MAX,
            team_pause_at: u64::MAX,
            next_poll: 0,
            stopped: false,
            deferring: false,
            team: None,
            pool: None,
        }
    }

    pub fn reporting_to(self, log: Option<Log<'a>>, tally: &'a Tally) -> Self {
        Self { log, tally: Some(tally), ..self }
    }

    /// No limit and no interrupt, for work in time linear in the input that a caller cannot stop.
    pub fn unlimited() -> Budget<'static> {
        Self::overridden(Overrides::default())
    }

    /// As [`Self::unlimited`], with a test's overrides.
    pub fn overridden(overrides: Overrides) -> Budget<'static> {
        static NEVER: AtomicBool = AtomicBool::new(false);
        Budget::new(Limits { overrides, ..Limits::default() }, &NEVER, None)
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
            Err(Halt::Allowance) if !self.outer_allowance_is_over() => Ok(None),
            other => other.map(Some),
        }
    }

    fn outer_allowance_is_over(&self) -> bool {
        self.counters.work >= self.allowance_end || self.team_is_over()
    }

    /// Runs short `work` to its end. The callback is still called, and a halt waits for the next poll after it.
    pub fn uninterrupted<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let (outer, next_poll) = (std::mem::replace(&mut self.deferring, true), self.next_poll);
        let result = work(self);
        (self.deferring, self.next_poll) = (outer, next_poll.min(self.next_poll));
        result
    }

    /// The work left before the innermost allowance ends. The caller's limits are no part of it: a method that knew
    /// them would take another path under a larger limit, and might end up with a worse answer.
    pub fn allowance_left(&self) -> u64 {
        let team_left = self.team_allowance_end().saturating_sub(self.work_of_call());
        team_left.min(self.allowance_end.saturating_sub(self.counters.work))
    }

    /// The work of all the call's threads, as far as they have reported it.
    pub fn work_of_call(&self) -> u64 {
        self.team.map_or(self.counters.work, |(team, _)| team.work.load(Relaxed))
    }

    /// What the searches around this one have left of the memory limit.
    pub fn memory_limit(&self) -> usize {
        self.limits.memory
    }

    /// Halts if working storage of `bytes` would pass the memory limit.
    pub fn claim_memory(&self, bytes: usize) -> Step<()> {
        if bytes <= self.limits.memory { Ok(()) } else { Err(Halt::MemoryLimit) }
    }

    /// Runs nested `work` on what is left of the memory limit while this search holds `bytes`.
    pub fn holding<T>(&mut self, bytes: usize, work: impl FnOnce(&mut Self) -> T) -> T {
        let limit = self.limits.memory;
        self.limits.memory = limit.saturating_sub(bytes);
        let result = work(self);
        self.limits.memory = limit;
        result
    }

    /// Writes a line to the caller's log, if there is one and this is the caller's thread.
    pub fn log(&self, line: Arguments) {
        if let Some(log) = self.log {
            log(line);
        }
    }

    /// Runs `work` without the log, which the many small searches within a search would flood.
    pub fn quietly<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let log = self.log.take();
        let result = work(self);
        self.log = log;
        result
    }

    pub fn overrides(&self) -> Overrides {
        self.limits.overrides
    }

    pub fn kernel(&self) -> Kernel {
        self.limits.kernel
    }

    pub fn threads(&self) -> usize {
        self.limits.threads
    }

    /// Whether the caller's time, work, interrupt or callback has ended the call.
    pub fn is_stopped(&self) -> bool {
        self.stopped
    }

    /// Looks at the limits now, for a thread that waits instead of working.
    #[cold]
    pub fn poll(&mut self) -> Step<()> {
        let result = self.check_limits();
        if self.deferring && result.is_err() {
            self.next_poll = self.counters.work + WORK_BETWEEN_POLLS;
            return Ok(());
        }
        result
    }

    fn check_limits(&mut self) -> Step<()> {
        let mut work = self.counters.work;
        self.next_poll = 0;
        if let Some((team, reported)) = &mut self.team {
            team.outcome()?;
            let fresh = work - std::mem::replace(reported, work);
            work = team.work.fetch_add(fresh, Relaxed) + fresh;
        }
        let work_limit = self.limits.work.unwrap_or(u64::MAX);
        self.stopped = self.stopped || work >= work_limit || self.caller_stops();
        if self.stopped {
            return Err(Halt::Limit);
        }
        let team_end = self.team_allowance_end();
        if work >= team_end || self.counters.work >= self.allowance_end {
            return Err(Halt::Allowance);
        }
        let left = (work_limit.min(team_end) - work).min(self.allowance_end - self.counters.work);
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
        let stop = callback(&Counters { work: self.work_of_call(), ..self.counters });
        self.next_callback = Some(Instant::now() + TIME_BETWEEN_CALLBACKS);
        stop
    }
}
