//! The phases, and the record of what each has given.

use std::time::Instant;

use super::proven::{CountRange, Proven};
use super::query::Query;

pub(crate) const PHASES: usize = 5;

/// A way to narrow the range. Phases run in any order.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Phase {
    /// Glover's bounds, from one row at a time.
    Glover,
    /// Fréville and Plateau's continuous surrogate duals.
    Continuous,
    /// Fréville and Plateau's binary surrogate duals.
    Integer,
    /// Two LPs over all rows. It is cheap enough for every node, and never runs the heuristic.
    Lp,
    /// Exact search, until the range is exact or a limit ends it.
    Search,
}

impl Phase {
    /// The name in lower case, as the command spells it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Glover => "glover",
            Self::Continuous => "continuous",
            Self::Integer => "integer",
            Self::Lp => "lp",
            Self::Search => "search",
        }
    }
}

/// The range after one phase of [`Solver::bounds`](crate::Solver::bounds).
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct PhaseRecord {
    /// Which phase ran.
    pub phase: Phase,
    /// The range that it left.
    pub range: CountRange,
    /// The time that it took.
    pub seconds: f64,
}

/// The phases take turns, and a later one may run first. So that the records still show what each adds to those before
/// it, a phase works on a range of its own, which only it and those narrow.
pub(super) struct Records {
    proven: [Proven; PHASES],
    seconds: [f64; PHASES],
}

impl Records {
    pub fn new(proven: Proven) -> Self {
        Self { proven: [proven; PHASES], seconds: [0.0; PHASES] }
    }

    /// Runs `work`, as a part of a phase if it has one and records are kept.
    pub fn around<T>(
        records: Option<&mut Self>,
        phase: Option<Phase>,
        query: &mut Query,
        work: impl FnOnce(&mut Query) -> T,
    ) -> T {
        let Some((records, phase)) = records.zip(phase) else { return work(query) };
        let (start, whole) = (Instant::now(), *query.proven);
        if phase != Phase::Search {
            *query.proven = records.proven[phase as usize];
            query.proven.tighten_upper_bound(whole.upper_bound().into());
        }
        let result = work(query);
        records.proven[phase as usize..].iter_mut().for_each(|later| later.join(*query.proven));
        records.seconds[phase as usize] += start.elapsed().as_secs_f64();
        query.proven.join(whole);
        result
    }

    /// `proven` is all that is known in the end.
    pub fn finish(mut self, proven: Proven) -> [PhaseRecord; PHASES] {
        self.proven[Phase::Search as usize] = proven;
        [Phase::Glover, Phase::Continuous, Phase::Integer, Phase::Lp, Phase::Search].map(|phase| {
            PhaseRecord {
                phase,
                range: self.proven[phase as usize].range(),
                seconds: self.seconds[phase as usize],
            }
        })
    }
}
