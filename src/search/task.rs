//! What a search is asked to do, where its owner keeps it between turns, and how an engine starts one of its own.

use super::open_work::{Hints, OpenWork};
use crate::base::budget::{Budget, Halt, Step};
use crate::base::memory::OutOfMemory;
use crate::base::methods::Situation;
use crate::model::{Cutoff, SolutionSink, Subproblem};
use crate::presolve::Reduced;
use crate::relax::dense_lp::WarmStart;

/// How far a search goes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Effort {
    /// The LP's bound and a first solution.
    Start,
    /// Heuristics, and then a proof.
    Proof,
    /// A proof where a solution is not expected, so that heuristics would be wasted.
    Refutation,
    /// A heuristic's own search, which starts no further neighbourhoods and may give up.
    Neighbourhood,
}

#[derive(Debug)]
pub(crate) struct Task {
    pub(super) effort: Effort,
    /// The caller's root LP, for the dense engine to go on from.
    pub(super) warm_start: Option<WarmStart>,
    pub(super) hints: Hints,
    /// Whether the caller's own call started this search, rather than another search.
    pub(super) is_outermost: bool,
    /// Whether it pauses before the dense engine's proof, since its owner may have better use for the work.
    pub(super) pauses_before_proof: bool,
    /// The dense engine has handed this problem over, so it must not get it back.
    pub(super) sparse_only: bool,
    /// The knapsack solver has run out of memory on it.
    pub(super) without_knapsack: bool,
    /// Leaving out its linking rows has failed.
    pub(super) without_links: bool,
}

impl Task {
    pub fn new(effort: Effort) -> Self {
        Self {
            effort,
            warm_start: None,
            hints: Hints::default(),
            is_outermost: true,
            pauses_before_proof: false,
            sparse_only: false,
            without_knapsack: false,
            without_links: false,
        }
    }

    /// The task of a component or a subtree of a search with this effort.
    pub(super) fn nested(outer: Effort) -> Self {
        let effort = if outer == Effort::Neighbourhood { outer } else { Effort::Proof };
        Self { is_outermost: false, ..Self::new(effort) }
    }

    pub fn starting_from(self, warm_start: Option<WarmStart>) -> Self {
        Self { warm_start, ..self }
    }

    pub fn pausing_before_proof(self, pauses_before_proof: bool) -> Self {
        Self { pauses_before_proof, ..self }
    }

    pub(super) fn without_dense_engine(self) -> Self {
        Self { sparse_only: true, ..self }
    }

    /// Whether the caller's own call asks for a proof. Only then is a problem examined for hidden structure.
    pub(super) fn is_outermost_proof(&self) -> bool {
        self.is_outermost && matches!(self.effort, Effort::Proof | Effort::Refutation)
    }

    pub(crate) fn on(self, problem: Subproblem) -> Job {
        Job { problem: Reduced::unchanged(problem), task: self }
    }
}

/// A task, and what its owner has left of the sink's problem.
pub(crate) struct Job {
    pub problem: Reduced<Subproblem>,
    pub task: Task,
}

impl Job {
    /// Runs a search that nobody will resume.
    pub fn finish(self, search: Subsearch, sink: &dyn SolutionSink, budget: &mut Budget) -> Step<()> {
        budget.without_pauses(|budget| search(self, None, sink, budget)?.run(sink, budget))
    }
}

/// The entry to the search, as the engines get it. So they need not know it, or each other.
pub(crate) type Subsearch =
    fn(Job, Option<&OpenWork>, &dyn SolutionSink, &mut Budget) -> Step<Box<dyn Begun>>;

/// A search that has presolved its problem. It can be halted, and run again under a cutoff that has not fallen.
pub(crate) trait Begun: Send {
    /// Gives `sink` solutions that its cutoff admits, and upper bounds that hold however the search ends.
    /// A search that has found or ruled out every such solution closes the sink.
    fn run(&mut self, sink: &dyn SolutionSink, budget: &mut Budget) -> Step<()>;

    /// `None` if it was halted while it presolved anew, and so cannot go on.
    fn outlook(&self) -> Option<Outlook>;

    fn open_work(&self) -> Result<OpenWork, OutOfMemory>;
}

/// What the owner of a search needs to know to share out its work and its memory.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Outlook {
    pub situation: Situation,
    /// Whether its heuristics have had their share, and its proof is due.
    pub is_proving: bool,
    /// About what it holds between its turns.
    pub bytes: usize,
}

impl Outlook {
    pub(super) const SPARSE: Self = Self { situation: Situation::Sparse, is_proving: false, bytes: 0 };
}

/// Where the search of one problem stays between its turns, and between calls.
pub(crate) struct Slot {
    begun: Option<Box<dyn Begun>>,
    /// What a checkpoint has left, until a search has taken it up.
    saved: Option<OpenWork>,
    /// The search has dropped what this does not admit, so it cannot go on under a lower cutoff.
    cutoff: Cutoff,
    /// As of the last turn. It outlasts the search.
    pub outlook: Option<Outlook>,
}

impl Default for Slot {
    fn default() -> Self {
        Self { begun: None, saved: None, cutoff: Cutoff::NONE, outlook: None }
    }
}

impl Slot {
    pub fn resuming(saved: OpenWork, cutoff: Cutoff) -> Self {
        let is_proving = matches!(&saved.lists[..], [list] if list.goes_by_counts());
        let outlook = is_proving.then_some(Outlook { situation: Situation::Dense, is_proving, bytes: 0 });
        Self { begun: None, saved: Some(saved), cutoff, outlook }
    }

    pub fn is_begun(&self) -> bool {
        self.begun.is_some()
    }

    pub fn is_empty(&self) -> bool {
        self.begun.is_none() && self.saved.is_none()
    }

    pub fn bytes(&self) -> usize {
        self.outlook.filter(|_| self.is_begun()).map_or(0, |outlook| outlook.bytes)
    }

    /// What is left of its search, if there is one, and the cutoff under which that holds.
    pub fn open_work(&self) -> Result<Option<(OpenWork, Cutoff)>, OutOfMemory> {
        let saved = || self.saved.as_ref().map(OpenWork::try_clone);
        let open = self.begun.as_ref().map(|begun| begun.open_work()).or_else(saved);
        Ok(open.transpose()?.map(|open| (open, self.cutoff)))
    }

    /// Goes on with the search, or begins that of `job`. A job of `None` has no solution.
    pub fn run(
        &mut self,
        job: impl FnOnce(&mut Budget) -> Step<Option<Job>>,
        search: Subsearch,
        sink: &dyn SolutionSink,
        budget: &mut Budget,
    ) -> Step<()> {
        if sink.cutoff() < self.cutoff {
            budget.log(format_args!("search: starting anew, since it was stopped under a higher cutoff"));
            *self = Self::default();
        }
        let mut begun = match self.begun.take() {
            Some(begun) => begun,
            None => match job(budget)? {
                Some(job) => search(job, self.saved.as_ref(), sink, budget)?,
                None => {
                    *self = Self::default();
                    sink.close();
                    return Ok(());
                }
            },
        };
        let end = begun.run(sink, budget);
        let outlook = begun.outlook();
        *self = Self { outlook: outlook.or(self.outlook), ..Self::default() };
        // A refused allocation can leave an engine in the middle of a change.
        if outlook.is_some() && end.is_err_and(|halt| halt != Halt::OutOfMemory) {
            (self.begun, self.cutoff) = (Some(begun), sink.cutoff());
        }
        end
    }
}

/// How a stage of the search ended.
#[expect(clippy::large_enum_variant, reason = "it is returned once for each run of an engine")]
pub(super) enum Exit {
    /// The cutoff admits no solution that has not been reported.
    Finished,
    /// The effort asked for is spent, and nothing is proven by that.
    GaveUp,
    /// The dense engine's proof is due, and the task asks for a pause before that.
    ProofIsDue,
    /// What is left of the problem is to be presolved anew.
    Restart(Reduced<Subproblem>),
}
