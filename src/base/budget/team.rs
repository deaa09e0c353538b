//! Divides a budget among the threads of one piece of parallel work, and adds up what they have spent.

use std::sync::OnceLock;
use std::sync::atomic::AtomicU64;

use super::{Budget, Counters, Halt, Limits, Step};

/// What the threads of one piece of parallel work share.
pub(crate) struct Team {
    /// The work of the whole call, as far as the members have reported it.
    pub(super) work: AtomicU64,
    halt: OnceLock<Halt>,
}

impl Team {
    /// Makes every member halt at its next poll. The first reason stands.
    pub fn halt(&self, reason: Halt) {
        let _ = self.halt.set(reason);
    }

    pub fn outcome(&self) -> Step<()> {
        self.halt.get().map_or(Ok(()), |&reason| Err(reason))
    }
}

impl<'a> Budget<'a> {
    pub fn team(&self) -> Team {
        Team { work: AtomicU64::new(self.counters.work), halt: OnceLock::new() }
    }

    /// Returns a function that makes the budget of each worker thread. The workers share the limits, and
    /// split the memory.
    pub fn worker_budgets<'t>(&self, team: &'t Team) -> impl Fn() -> Budget<'t> + Sync + use<'t, 'a>
    where
        'a: 't,
    {
        let limits = Limits { threads: 1, memory: self.limits.memory / self.limits.threads, ..self.limits };
        let (deadline, allowance_end, interrupt) = (self.deadline, self.allowance_end, self.interrupt);
        move || Budget {
            deadline,
            allowance_end,
            team: Some((team, 0)),
            ..Budget::new(limits, interrupt, None)
        }
    }

    /// This thread's budget as a member of a team: it alone keeps the callback.
    pub fn leader<'t>(&self, team: &'t Team) -> Budget<'t>
    where
        'a: 't,
    {
        Budget {
            counters: self.counters,
            callback: self.callback,
            next_callback: self.next_callback,
            log: self.log,
            stopped: self.stopped,
            team: Some((team, self.counters.work)),
            ..self.worker_budgets(team)()
        }
    }

    /// Takes back what a team's leader and its workers have spent.
    pub fn merge_team(&mut self, leader: Budget, workers: Counters, workers_stopped: bool) {
        (self.counters, self.next_callback) = (leader.counters, leader.next_callback);
        self.counters += workers;
        self.stopped = leader.stopped || workers_stopped;
        self.next_poll = 0;
    }
}
