//! What a search is asked to do, how an engine ends, and how an engine starts a search of its own.

use crate::base::budget::{Budget, Step};
use crate::base::record::{Recorded, record};
use crate::model::{Cutoff, SolutionSink, Subproblem};
use crate::presolve::Reduced;
use crate::relax::dense_lp::WarmStart;

/// How far a search goes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Effort {
    /// The LP's bound and a first solution.
    Start,
    /// Good solutions. The dense engine stops where a proof would be the better use of time.
    Heuristic,
    /// Heuristics, and then a proof.
    Proof,
    /// A proof where a solution is not expected, so that heuristics would be wasted.
    Refutation,
    /// A heuristic's own search, which starts no further neighbourhoods and may give up.
    Neighbourhood,
}

/// How far the dense engine's heuristics have come, so that a restart or a later call goes on from there.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct HeuristicProgress {
    /// The share of the gap that the next core covers. It is 0 until a first solution has been looked for.
    pub(super) gap_fraction: f64,
    /// The most items in that core.
    pub(super) most_items: usize,
}
record!(HeuristicProgress { gap_fraction, most_items });

/// A search that was halted: what presolve had left of its problem, and what the engines had left of that.
#[derive(Debug)]
pub(crate) struct Suspended {
    /// It can go on under this cutoff or a higher one, since it has dropped what this does not admit.
    pub(super) cutoff: Cutoff,
    pub(super) state: Recorded,
}
record!(Suspended { cutoff, state });

#[derive(Debug)]
pub(crate) struct Task {
    pub effort: Effort,
    pub progress: HeuristicProgress,
    /// Whether the first engine that was selected went count by count, with no rival.
    pub went_by_counts: Option<bool>,
    /// The dense engine's first LP, if it was too costly for the caller to solve again.
    pub root_lp: Option<WarmStart>,
    /// What an earlier search of the same problem has left, and then what this one leaves.
    pub suspended: Option<Suspended>,
    /// Whether a halted search is recorded in `suspended`.
    pub(super) is_resumable: bool,
    /// Whether the caller's own call started this search, rather than another search.
    pub(super) is_outermost: bool,
    /// The dense engine has handed this problem over, so it must not get it back.
    pub(super) sparse_only: bool,
}

impl Task {
    pub fn new(effort: Effort) -> Self {
        Self {
            effort,
            progress: HeuristicProgress::default(),
            went_by_counts: None,
            root_lp: None,
            suspended: None,
            is_resumable: false,
            is_outermost: true,
            sparse_only: false,
        }
    }

    /// The task of a component or a subtree of a search with this effort.
    pub(super) fn nested(outer: Effort) -> Self {
        let effort = if outer == Effort::Neighbourhood { outer } else { Effort::Proof };
        Self { is_outermost: false, ..Self::new(effort) }
    }

    /// The same task, for a search that resumes `suspended` and is recorded again if it is halted.
    pub fn resuming(self, suspended: Option<Suspended>) -> Self {
        Self { suspended, is_resumable: true, ..self }
    }

    /// Whether the caller's own call asks for a proof. Only then is a problem examined for hidden structure.
    pub(super) fn is_outermost_proof(&self) -> bool {
        self.is_outermost && matches!(self.effort, Effort::Proof | Effort::Refutation)
    }

    pub(super) fn without_dense_engine(self) -> Self {
        Self { sparse_only: true, ..self }
    }
}

/// How a step of the search ended.
#[expect(clippy::large_enum_variant, reason = "it is returned once for each run of an engine")]
pub(super) enum Exit {
    /// The cutoff admits no solution that has not been reported.
    Finished,
    /// The effort asked for is spent, and nothing is proven by that.
    GaveUp,
    /// So many items are fixed that the rest is worth presolving anew.
    Restart(Reduced<Subproblem>),
}

/// The entry to the search, as the engines get it. So they need not know it, or each other.
pub(super) type Subsearch = fn(Subproblem, &mut Task, &dyn SolutionSink, &mut Budget) -> Step<()>;
