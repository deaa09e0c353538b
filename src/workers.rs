//! Worker threads that live for one piece of work. The caller is the first of them.

use std::panic::{self, AssertUnwindSafe};
use std::thread;
use std::time::Duration;

use crate::budget::{Budget, Halt, MILLISECOND, Step, Team};
use crate::quiet;

const WORKER_STACK: usize = 1 << 20;
/// Less work than this is done before a thread could join in.
pub(crate) const WORTH_THREADS: u64 = MILLISECOND / 8;

/// Waits for other threads: eagerly at first, as they usually answer within microseconds, then asleep.
#[derive(Default)]
pub(crate) struct Patience(u32);

impl Patience {
    pub fn wait(&mut self, budget: &mut Budget) -> Step<()> {
        budget.poll()?;
        self.0 = self.0.saturating_add(1);
        if self.0 < 500 {
            thread::yield_now()
        } else {
            thread::sleep(Duration::from_micros(50))
        }
        Ok(())
    }
}

impl Budget<'_> {
    /// Runs `work` once on each of up to [`Budget::threads`] threads: a refused thread means one fewer.
    /// The first halt or panic ends them all.
    pub fn in_parallel(&mut self, work: impl Fn(&mut Budget) -> Step<()> + Sync) -> Step<()> {
        if self.threads() == 1 {
            return work(self);
        }
        let team = self.team();
        let (recruit, mut leader) = (self.recruiter(&team), self.leader(&team));
        let silent = quiet::is_inside();
        let member = || {
            let mut spent = Default::default();
            let mut share = || {
                take_part(&team, || {
                    let mut budget = recruit();
                    let result = work(&mut budget);
                    spent = (budget.counters, budget.is_stopped());
                    result
                })
            };
            let result = if silent { quiet::inside(share).and_then(|result| result) } else { share() };
            result.map(|()| spent)
        };
        let (own, others) = thread::scope(|scope| {
            let spawn = |_| thread::Builder::new().stack_size(WORKER_STACK).spawn_scoped(scope, member).ok();
            let threads: Vec<_> = crate::signals::blocked(|| (1..self.threads()).map_while(spawn).collect());
            let own = take_part(&team, || {
                work(&mut leader)?;
                // The callback runs on this thread only, so it keeps polling while the others finish.
                let mut patience = Patience::default();
                while !threads.iter().all(|thread| thread.is_finished()) {
                    patience.wait(&mut leader)?;
                }
                Ok(())
            });
            let joined = threads.into_iter().map(|thread| thread.join().and_then(|result| result));
            (own, joined.collect::<Vec<_>>())
        });
        match own.and(others.into_iter().collect::<Result<Vec<_>, _>>()) {
            Ok(members) => self.disband(leader, members),
            Err(payload) => panic::resume_unwind(payload),
        }
        team.outcome()
    }
}

/// Runs one thread's share, and halts the team if it does not finish.
fn take_part(team: &Team, share: impl FnOnce() -> Step<()>) -> thread::Result<()> {
    let result = panic::catch_unwind(AssertUnwindSafe(share));
    match result {
        Ok(Ok(())) => {}
        Ok(Err(reason)) => team.halt(reason),
        Err(_) => team.halt(Halt::Limit),
    }
    result.map(drop)
}

#[cfg(test)]
mod tests {
    use std::env;
    use std::process::Command;
    use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

    use super::*;
    use crate::budget::Limits;

    /// One of three threads panics while the others would work for ever.
    fn panic_in_a_team(culprit: usize) {
        let (interrupt, started, ended) = (AtomicBool::new(false), AtomicUsize::new(0), AtomicUsize::new(0));
        let mut budget = Budget::new(Limits { threads: 3, ..Limits::default() }, &interrupt, None);
        let caller = thread::current().id();
        let work = |budget: &mut Budget| {
            let member = if thread::current().id() == caller { 0 } else { 1 + started.fetch_add(1, Relaxed) };
            assert!(member != culprit, "on purpose");
            while budget.spend(1000).is_ok() {
                thread::yield_now();
            }
            ended.fetch_add(1, Relaxed);
            Ok(())
        };
        let payload = quiet::inside(|| budget.in_parallel(work)).unwrap_err();
        assert_eq!((payload.downcast_ref::<&str>(), ended.into_inner()), (Some(&"on purpose"), 2));
    }

    /// The C API turns the caller's panic into `MKB_ERR_INTERNAL`. A child process shows what is printed.
    #[test]
    fn a_panic_on_any_thread_ends_the_team_and_reaches_the_caller_in_silence() {
        if env::var_os("MKB_TEST_CHILD").is_some() {
            return (0..3).for_each(panic_in_a_team);
        }
        let mut child = Command::new(env::current_exe().unwrap());
        let output = child.args(["a_panic_on_any_thread", "--nocapture"]).env("MKB_TEST_CHILD", "1").output();
        let output = output.unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stderr), "");
        assert!(String::from_utf8_lossy(&output.stdout).contains("ok. 1 passed"));
    }
}
