//! What one call asks of the schedule.

use super::proven::End;
use super::query::Query;
use super::request::Wanted;

use crate::model::Tolerance;

/// In a solve, the weights of the tasks for the range are divided by this.
const RANGE_ONE_IN: u64 = 32;
/// The first round is this part of the default work. So a round ends just as the heuristics have had theirs.
const FIRST_ROUND_ONE_IN: u64 = 80;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Aim {
    /// The optimum, and nothing else.
    Optimum,
    /// The optimum, and on the way a range, so that a long call leaves a good one too.
    Solve,
    /// The exact range.
    Range,
    /// The exact range, and what each of the paper's phases gives.
    Phases,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Length {
    /// Until it is answered, or the caller stops it.
    Unlimited,
    Default,
    /// The part of the default work that goes into solutions.
    Heuristic,
}

/// What a task is good for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Solutions,
    Range,
    Paper,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Plan {
    pub aim: Aim,
    pub length: Length,
    pub tolerance: Tolerance,
}

impl Plan {
    pub fn new(aim: Aim, length: Length) -> Self {
        Self { aim, length, tolerance: Tolerance::NONE }
    }

    pub fn is_for_range(self) -> bool {
        matches!(self.aim, Aim::Range | Aim::Phases)
    }

    /// Multiplies the weights of the tasks with this role. Many a solve ends in its first turn, and has no use for any
    /// work on the range before that.
    pub fn share(self, role: Role, query: &Query) -> f64 {
        match (role, self.aim) {
            (Role::Solutions, _) | (Role::Range, Aim::Range) | (_, Aim::Phases) => 1.0,
            (Role::Range, Aim::Solve) if query.root.search_work > 0 => 1.0 / RANGE_ONE_IN as f64,
            _ => 0.0,
        }
    }

    pub fn first_round(self, query: &Query) -> u64 {
        let is_long = self.length == Length::Unlimited && !self.is_for_range();
        query.default_work() / FIRST_ROUND_ONE_IN * if is_long { RANGE_ONE_IN } else { 1 }
    }

    /// Whether a solution may exist that is better than the incumbent by more than the tolerance, and is of use.
    pub fn wants_better(self, query: &Query) -> bool {
        (!self.is_for_range() || query.request.wanted == Wanted::Optimal)
            && !query.proven.under(query.cutoff_within(self.tolerance)).is_empty()
    }

    pub fn is_answered(self, query: &Query) -> bool {
        let has_open_end = || End::BOTH.into_iter().any(|end| query.is_unsettled(end));
        !(self.wants_better(query) || (self.is_for_range() && has_open_end()))
    }
}
