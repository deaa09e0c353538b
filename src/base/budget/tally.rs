//! The switch and the statistics of each method.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::{Budget, Halt, Step};
use crate::base::methods::{METHODS, Method};

/// The names of what is counted for each method.
pub(crate) const FIGURES: [&str; 3] = ["calls", "successes", "work"];

/// The figures of each method, over all calls and threads.
#[derive(Debug)]
pub(crate) struct Tally([[AtomicU64; FIGURES.len()]; METHODS]);

impl Tally {
    pub fn of(&self, method: Method) -> [u64; FIGURES.len()] {
        self.0[method as usize].each_ref().map(|figure| figure.load(Relaxed))
    }
}

impl Default for Tally {
    fn default() -> Self {
        Self(std::array::from_fn(|_| Default::default()))
    }
}

impl Clone for Tally {
    fn clone(&self) -> Self {
        Self(self.0.each_ref().map(|figures| figures.each_ref().map(|figure| figure.load(Relaxed).into())))
    }
}

impl Budget<'_> {
    #[inline]
    pub fn is_on(&self, method: Method) -> bool {
        !self.limits.switched_off.contains(method)
    }

    /// Takes note of a better solution, a tighter bound or a narrower range, for the methods that are running.
    pub fn note_success(&mut self) {
        self.counters.successes += 1;
    }

    /// Counts `work` as a call of `method`. Where a method runs within itself, only the outer call counts.
    pub fn measured<T>(&mut self, method: Method, work: impl FnOnce(&mut Self) -> T) -> T {
        let Some(tally) = self.tally.filter(|_| !self.running.contains(method)) else { return work(self) };
        let before = self.counters;
        self.running.set(method, true);
        let result = work(self);
        self.running.set(method, false);
        let gains =
            [1, (self.counters.successes > before.successes).into(), self.counters.work - before.work];
        for (figure, gain) in tally.0[method as usize].iter().zip(gains) {
            figure.fetch_add(gain, Relaxed);
        }
        result
    }

    /// Runs a method that the call can do without. `None` if it is switched off, or runs out of memory.
    pub fn attempt<T>(&mut self, method: Method, work: impl FnOnce(&mut Self) -> Step<T>) -> Step<Option<T>> {
        if !self.is_on(method) {
            return Ok(None);
        }
        match self.measured(method, work) {
            Err(Halt::MemoryLimit) => {
                self.log_stepping_aside(method);
                Ok(None)
            }
            end => end.map(Some),
        }
    }

    /// As [`Self::attempt`], and also `None` if the method needs more than `units` of work.
    pub fn attempt_within<T>(
        &mut self,
        method: Method,
        units: u64,
        work: impl FnOnce(&mut Self) -> Step<T>,
    ) -> Step<Option<T>> {
        Ok(self.attempt(method, |budget| budget.within(units, work))?.flatten())
    }

    pub fn log_stepping_aside(&self, method: Method) {
        self.log(format_args!("memory: {} needs more than the limit, and steps aside", method.name()));
    }
}
