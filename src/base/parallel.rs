//! Shares one piece of work among a call's threads. The caller is the first of them.

use std::any::Any;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Mutex, PoisonError};
use std::thread;
use std::time::Duration;

use super::threads::{EAGER_WAITS, ThreadPool};
use crate::base::budget::{Budget, Counters, Halt, MILLISECOND, Step, Team};
use crate::base::quiet;

/// Work below this would be over before another thread could join in.
pub(crate) const WORTH_THREADS: u64 = MILLISECOND / 8;

/// Waits for other threads: eagerly at first, as they usually answer within microseconds, then asleep.
#[derive(Default)]
pub(crate) struct Backoff(u32);

impl Backoff {
    pub fn wait(&mut self, budget: &mut Budget) -> Step<()> {
        budget.poll()?;
        self.0 = self.0.saturating_add(1);
        if self.0 < EAGER_WAITS {
            thread::yield_now()
        } else {
            thread::sleep(Duration::from_micros(50))
        }
        Ok(())
    }
}

/// What the other threads hand back, together.
#[derive(Default)]
struct WorkerResults {
    counters: Counters,
    stopped: bool,
    /// This outranks any other halt, since the thread may have lost work that it was handing back.
    out_of_memory: bool,
    panic: Option<Box<dyn Any + Send>>,
}

impl Budget<'_> {
    /// Runs `work` on this thread, and once on each of the others that is free before it ends here.
    /// The first halt or panic ends them all.
    pub fn in_parallel(&mut self, work: impl Fn(&mut Budget) -> Step<()> + Sync) -> Step<()> {
        if self.threads() == 1 {
            return work(self);
        }
        let team = self.team();
        let (worker_budget, mut leader) = (self.worker_budgets(&team), self.leader(&team));
        let (silent, results) = (quiet::is_inside(), Mutex::<WorkerResults>::default());
        let lock_results = || results.lock().unwrap_or_else(PoisonError::into_inner);
        let share = || {
            take_part(&team, || {
                let mut budget = worker_budget();
                let result = work(&mut budget);
                let mut results = lock_results();
                results.counters += budget.counters;
                results.stopped |= budget.is_stopped();
                results.out_of_memory |= result == Err(Halt::OutOfMemory);
                result
            })
        };
        let member = || {
            if let Err(payload) =
                if silent { quiet::inside(share).and_then(|result| result) } else { share() }
            {
                lock_results().panic.get_or_insert(payload);
            }
        };
        let others = self.threads() - 1;
        let own = self.pool.get_or_insert_with(|| ThreadPool::spawn(others)).share(&member, |guard| {
            take_part(&team, || {
                work(&mut leader)
                    .inspect_err(|&halt| lock_results().out_of_memory |= halt == Halt::OutOfMemory)?;
                // The callback runs on this thread only, so it keeps polling while the others finish.
                let mut backoff = Backoff::default();
                while !guard.close() {
                    backoff.wait(&mut leader)?;
                }
                Ok(())
            })
        });
        let WorkerResults { counters, stopped, out_of_memory, panic } = std::mem::take(&mut *lock_results());
        if let Some(payload) = own.err().or(panic) {
            panic::resume_unwind(payload);
        }
        self.merge_team(leader, counters, stopped);
        if out_of_memory { Err(Halt::OutOfMemory) } else { team.outcome() }
    }

    /// As [`Self::in_parallel`], but on this thread alone if the `expected` work is too little to share.
    pub fn in_parallel_if_long(
        &mut self,
        expected: f64,
        work: impl Fn(&mut Budget) -> Step<()> + Sync,
    ) -> Step<()> {
        if expected > 2.0 * WORTH_THREADS as f64 { self.in_parallel(work) } else { work(self) }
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
    use std::sync::Barrier;
    use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

    use super::*;
    use crate::base::budget::Limits;

    /// One of three threads panics while the others would work for ever.
    fn panic_in_a_team(culprit: usize) {
        let (interrupt, started, ended) = (AtomicBool::new(false), AtomicUsize::new(0), AtomicUsize::new(0));
        let mut budget = Budget::new(Limits { threads: 3, ..Limits::default() }, &interrupt, None);
        let (caller, all_started) = (thread::current().id(), Barrier::new(3));
        let work = |budget: &mut Budget| {
            let member = if thread::current().id() == caller { 0 } else { 1 + started.fetch_add(1, Relaxed) };
            all_started.wait();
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

    /// The pieces are so short that threads often come too late, and each borrows locals that die right after it.
    #[test]
    fn every_task_is_done_and_counted_once_before_a_piece_returns() {
        let interrupt = AtomicBool::new(false);
        let mut budget = Budget::new(Limits { threads: 4, ..Limits::default() }, &interrupt, None);
        let (caller, helped) = (thread::current().id(), AtomicUsize::new(0));
        for tasks in (0..20).cycle().take(3000) {
            let (next, done, before) = (AtomicUsize::new(0), AtomicUsize::new(0), budget.counters.work);
            let work = |budget: &mut Budget| {
                while next.fetch_add(1, Relaxed) < tasks {
                    thread::yield_now();
                    budget.spend(1)?;
                    done.fetch_add(1, Relaxed);
                    helped.fetch_add(usize::from(thread::current().id() != caller), Relaxed);
                }
                Ok(())
            };
            budget.in_parallel(work).unwrap();
            assert_eq!((done.into_inner(), budget.counters.work - before), (tasks, tasks as u64));
        }
        assert!(helped.into_inner() > 0);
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
