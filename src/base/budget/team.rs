//! Divides a budget among the threads of one piece of parallel work, and adds up what they have spent.

use std::sync::OnceLock;
use std::sync::atomic::AtomicU64;

use super::{Budget, Counters, Halt, Limits, Step};

/// What the threads of one piece of parallel work share.
pub(crate) struct Team {
    /// The work of the whole call, as far as the members have reported it.
    pub(super) work: AtomicU64,
    /// The total at which the allowance around the parallel work ends.
    allowance_end: u64,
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
    /// The work of the whole call at which the team's allowance ends, if there is a team.
    pub(super) fn team_allowance_end(&self) -> u64 {
        self.team.map_or(u64::MAX, |(team, _)| team.allowance_end)
    }

    /// Whether the team has been halted, or has spent its allowance.
    pub(super) fn team_is_over(&self) -> bool {
        self.team
            .is_some_and(|(team, _)| team.outcome().is_err() || self.work_of_call() >= team.allowance_end)
    }

    pub fn team(&self) -> Team {
        Team {
            work: AtomicU64::new(self.counters.work),
            allowance_end: self.allowance_end,
            halt: OnceLock::new(),
        }
    }

    /// Returns a function that makes the budget of each worker thread. The workers share the limits, and
    /// split the memory.
    pub fn worker_budgets<'t>(&self, team: &'t Team) -> impl Fn() -> Budget<'t> + Sync + use<'t, 'a>
    where
        'a: 't,
    {
        let limits = Limits { threads: 1, memory: self.limits.memory / self.limits.threads, ..self.limits };
        let Self { deadline, interrupt, tally, running, pause_at, .. } = *self;
        move || Budget {
            deadline,
            tally,
            running,
            team_pause_at: pause_at,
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::budget::MILLISECOND;

    #[test]
    fn an_allowance_within_a_team_counts_only_the_work_of_its_own_thread() {
        let mut budget = Budget::unlimited();
        budget.spend(50 * MILLISECOND).unwrap();
        let team = budget.team();
        for mut member in [budget.worker_budgets(&team)(), budget.leader(&team)] {
            assert_eq!(member.within(MILLISECOND, |budget| budget.spend(MILLISECOND / 2)), Ok(Some(())));
            assert_eq!(
                member.within(MILLISECOND, |budget| Ok(budget.allowance_left())),
                Ok(Some(MILLISECOND))
            );
            assert_eq!(member.within(MILLISECOND, |budget| budget.spend(MILLISECOND)), Ok(None));
            assert_eq!(member.spend(MILLISECOND), Ok(()));
        }
    }

    #[test]
    fn an_allowance_around_a_team_counts_the_work_of_all_its_threads() {
        let end = Budget::unlimited().within(3 * MILLISECOND, |budget| {
            let team = budget.team();
            let (mut worker, mut leader) = (budget.worker_budgets(&team)(), budget.leader(&team));
            assert_eq!(leader.spend(2 * MILLISECOND), Ok(()));
            assert_eq!(worker.allowance_left(), MILLISECOND);
            assert_eq!(
                worker.within(9 * MILLISECOND, |budget| budget.spend(MILLISECOND)),
                Err(Halt::Allowance)
            );
            Ok(())
        });
        assert_eq!(end, Ok(Some(())));
    }
}
