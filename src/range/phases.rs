//! The phases, one at a time and as the main job.

use std::time::Instant;

use super::exact::exact_range;
use super::lp_phase::lp_phase;
use super::optimum::{HEURISTICS_SHARE_OF_TIME, default_heuristic, raise_cutoff};
use super::paper::{glover_phase, lp_multipliers, surrogate_phases};
use super::proven::CountRange;
use super::query::Query;
use super::request::Wanted;
use crate::base::budget::{Budget, Step};
use crate::model::Cutoff;

pub(crate) const PHASES: usize = 5;
/// Each of the paper's phases gets at most this much of what is left of a time limit.
const PAPER_SHARE_OF_TIME: f64 = 0.25;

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

/// Runs one phase, after the heuristics that it needs.
pub(crate) fn narrow(query: &mut Query, phase: Phase, budget: &mut Budget) -> Step<()> {
    if phase == Phase::Search {
        raise_cutoff(query, budget)?;
    } else if phase != Phase::Lp
        && query.request.wanted == Wanted::Optimal
        && query.wanted_cutoff() == Cutoff::NONE
    {
        budget.within_share_of_time(HEURISTICS_SHARE_OF_TIME, |budget| default_heuristic(query, budget))?;
    }
    run(query, phase, budget)
}

/// Runs the heuristics and then every phase. `records` has room for them all.
pub(crate) fn all_phases(query: &mut Query, records: &mut Vec<PhaseRecord>, budget: &mut Budget) -> Step<()> {
    raise_cutoff(query, budget)?;
    // The LP phase and the search outdo the paper's phases, which must not starve them.
    let planned = budget.work_left().min(query.default_work());
    let by_counts = query.memo.by_counts == Some(true);
    let shares: [_; PHASES] = [
        (Phase::Glover, planned / 4),
        (Phase::Continuous, planned / 4),
        (Phase::Integer, planned / 16),
        (Phase::Lp, if by_counts { u64::MAX } else { planned / 2 }),
        (Phase::Search, u64::MAX),
    ];
    for (phase, share) in shares {
        let start = Instant::now();
        let result = match phase {
            Phase::Search => run(query, phase, budget),
            Phase::Lp => budget.optional(share, |budget| run(query, phase, budget)).map(drop),
            Phase::Continuous if by_counts => {
                solve_lp(query, budget).and_then(|()| run_paper_phase(query, phase, share, budget))
            }
            _ => run_paper_phase(query, phase, share, budget),
        };
        query.publish();
        let range = query.proven.range();
        records.push(PhaseRecord { phase, range, seconds: start.elapsed().as_secs_f64() });
        budget.log(format_args!("range: the {} phase leaves {} counts", phase.name(), range.width()));
        result?;
    }
    Ok(())
}

/// The LP phase has to solve this LP in any case. Solved earlier and outside a share, it also serves the surrogate
/// phases, which narrow the range for far less work.
fn solve_lp(query: &mut Query, budget: &mut Budget) -> Step<()> {
    if query.open_counts().is_some() {
        lp_multipliers(query, budget)?;
    }
    Ok(())
}

fn run_paper_phase(query: &mut Query, phase: Phase, share: u64, budget: &mut Budget) -> Step<()> {
    budget
        .within_share_of_time(PAPER_SHARE_OF_TIME, |budget| {
            budget.optional(share, |budget| run(query, phase, budget))
        })
        .map(drop)
}

fn run(query: &mut Query, phase: Phase, budget: &mut Budget) -> Step<()> {
    match phase {
        _ if query.open_counts().is_none() => Ok(()),
        Phase::Glover => glover_phase(query, budget),
        Phase::Continuous | Phase::Integer => surrogate_phases(query, phase == Phase::Integer, budget),
        Phase::Lp => lp_phase(query, budget),
        Phase::Search => exact_range(query, budget),
    }
}
