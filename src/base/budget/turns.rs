//! Turns, which end at a point where the method that has the turn loses nothing.

use std::sync::atomic::Ordering::Relaxed;

use super::{Budget, Halt, Step};

#[derive(Debug, Clone, Copy)]
pub(crate) struct Turn {
    /// After this much work the method is asked to pause.
    pub work: u64,
    /// After so much more it is halted wherever it is.
    pub grace: u64,
}

impl Turn {
    pub fn until_pause(work: u64) -> Self {
        Self { work, grace: u64::MAX }
    }

    pub fn at_most(work: u64) -> Self {
        Self { work, grace: 0 }
    }
}

impl Budget<'_> {
    /// Runs `work` for one turn. `None` if the turn ended first.
    pub fn turn<T>(&mut self, turn: Turn, work: impl FnOnce(&mut Self) -> Step<T>) -> Step<Option<T>> {
        let outer = self.pause_at;
        self.pause_at = outer.min(self.counters.work.saturating_add(turn.work));
        let end = self.within(turn.work.saturating_add(turn.grace), work);
        self.pause_at = outer;
        match end {
            Err(Halt::Pause) if !self.is_pause_due() => Ok(None),
            end => end,
        }
    }

    #[inline]
    pub fn is_pause_due(&self) -> bool {
        self.counters.work >= self.pause_at
            || self.team.is_some_and(|(team, _)| team.work.load(Relaxed) >= self.team_pause_at)
    }

    /// To be called wherever a method could go on later without loss.
    #[inline]
    pub fn pause_if_due(&self) -> Step<()> {
        if self.is_pause_due() { Err(Halt::Pause) } else { Ok(()) }
    }

    /// Runs `work` that nobody would resume, so that the turns around it do not pause it.
    pub fn without_pauses<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = (self.pause_at, self.team_pause_at);
        (self.pause_at, self.team_pause_at) = (u64::MAX, u64::MAX);
        let result = work(self);
        (self.pause_at, self.team_pause_at) = outer;
        result
    }
}
