//! The state behind a handle, and its calls.

mod answers;
mod bounding;
mod call;
mod checkpoint;
mod cutoff;
mod duals;
mod edit;
mod form;
mod host;
mod limits;
mod linear;
mod log;
mod methods;
mod more_answers;
mod options;
mod progress;
mod proof;
mod searches;
#[cfg(test)]
mod tests;
mod tolerance;

use std::sync::Arc;
use std::time::Duration;

pub use answers::{LpRelaxation, Outcome, Status};
use bounding::Derivation;
pub use checkpoint::checkpoint_digest;
use cutoff::GivenCutoff;
pub use cutoff::HostCutoff;
pub use duals::SurrogateDual;
use edit::SpareProfits;
use host::GivenRestriction;
use limits::Callback;
pub use limits::{Interrupter, force_kernel, override_search};
use log::LogCallback;
pub use log::RoughTime;
use methods::MethodStatistics;
pub use methods::method_names;
pub use progress::Progress;
use progress::{Frame, Standing};
pub use proof::write_chosen_proofs;
use tolerance::GivenTolerance;

use crate::base::budget::{Counters, Limits};
use crate::base::error::Result;
use crate::base::memory;
use crate::model::{Decimal, Encoding, Incumbent, Model, Problem, Restriction, Solution};
use crate::range::{CountRange, PhaseRecord, Proven, Request, Root};
use crate::relax::Relaxation;

/// A problem, a restriction, a cutoff and a choice of wanted solutions, with all that is proven about them.
///
/// Every range and implied fixing holds for every wanted solution, ties included, whatever limit
/// stopped the call. Counts and values are those of the whole problem, fixed items included.
pub struct Solver {
    problem: Arc<Problem>,
    encoding: Arc<Encoding>,
    /// The problem as the algorithms take it.
    model: Arc<Model>,
    derivation: Derivation,
    /// Whether the model, and all that is in its terms, stands for the problem. Otherwise the next call derives it anew.
    is_current: bool,
    given: GivenRestriction,
    restriction: Restriction,
    request: Request,
    given_cutoff: GivenCutoff,
    tolerance: GivenTolerance,
    incumbent: Incumbent,
    /// Solutions in the user's terms alone, which wait for a model or lie outside its ranges.
    kept: Vec<Solution>,
    /// What the last `best_solutions` found.
    ranked: Vec<Solution>,
    proven: Proven,
    root: Root,
    relaxation: Relaxation,
    /// The caller's, and the same for the model's rows in whole units. Both are empty for the LP duals.
    given_multipliers: Vec<f64>,
    multipliers: Vec<f64>,
    scratch: Vec<Option<bool>>,
    spare_profits: SpareProfits,
    limits: Limits,
    /// The work and the time that deriving the model has taken from the running call.
    head_start: (u64, Duration),
    interrupter: Interrupter,
    callback: Option<Callback>,
    log: Option<LogCallback>,
    counters: Counters,
    methods: MethodStatistics,
    /// What the last search expected when it was stopped.
    work_to_proof: Option<u64>,
    phases: Vec<PhaseRecord>,
}

impl Solver {
    /// A solver with no restriction, no cutoff and no limit, for which the optimal solutions are wanted.
    pub fn new(problem: impl Into<Arc<Problem>>) -> Result<Self> {
        let restriction = Restriction::default();
        let mut solver = Self {
            problem: problem.into(),
            encoding: Arc::default(),
            model: Arc::default(),
            derivation: Derivation::default(),
            is_current: false,
            proven: Proven::of(&restriction),
            given: GivenRestriction::default(),
            restriction,
            request: Request::default(),
            given_cutoff: GivenCutoff::NONE,
            tolerance: GivenTolerance::default(),
            incumbent: Incumbent::default(),
            kept: Vec::new(),
            ranked: Vec::new(),
            root: Root::default(),
            relaxation: Relaxation::default(),
            given_multipliers: Vec::new(),
            multipliers: Vec::new(),
            scratch: Vec::new(),
            spare_profits: SpareProfits::default(),
            limits: Limits::default(),
            head_start: Default::default(),
            interrupter: Interrupter::new(),
            callback: None,
            log: None,
            counters: Counters::default(),
            methods: MethodStatistics::default(),
            work_to_proof: None,
            phases: Vec::new(),
        };
        solver.prepare_if_plain().map(|()| solver)
    }

    /// An independent copy of all but the callback, the log and a pending interrupt.
    pub fn try_clone(&self) -> Result<Self> {
        let copies = |solutions: &[Solution]| {
            let mut copies = memory::with_capacity(solutions.len())?;
            solutions
                .iter()
                .try_for_each(|solution| solution.try_clone().map(|copy| copies.push(copy)))
                .map(|()| copies)
        };
        Ok(Self {
            problem: Arc::clone(&self.problem),
            encoding: Arc::clone(&self.encoding),
            model: Arc::clone(&self.model),
            restriction: self.restriction.try_clone()?,
            derivation: self.derivation.clone(),
            given: self.given.try_clone()?,
            incumbent: self.incumbent.try_clone()?,
            proven: self.settled()?,
            root: Root::knowing(self.root.facts()?)?,
            methods: self.methods.clone(),
            relaxation: Relaxation::default(),
            given_multipliers: memory::copied(&self.given_multipliers)?,
            multipliers: memory::copied(&self.multipliers)?,
            scratch: Vec::new(),
            spare_profits: SpareProfits::default(),
            kept: copies(&self.kept)?,
            ranked: copies(&self.ranked)?,
            interrupter: Interrupter::new(),
            callback: None,
            log: None,
            phases: memory::copied(&self.phases)?,
            ..*self
        })
    }

    /// The problem as it stands. A later change through the solver leaves a copy of this `Arc` as it is.
    pub fn problem(&self) -> &Arc<Problem> {
        &self.problem
    }

    /// The best solution known within the restriction. It may fall short of the cutoff.
    pub fn solution(&self) -> Option<&Solution> {
        // Whether the amounts of continuous items still fit shows only in a model.
        let is_valid =
            |solution: &&Solution| !self.problem.domains().has_continuous() && self.given.contains(solution);
        self.kept.iter().filter(is_valid).chain(self.incumbent.best()).max_by_key(|solution| solution.value)
    }

    /// No wanted solution is worth more. `None` if nothing is wanted, and [`Decimal::UNBOUNDED`] if no bound is known yet.
    pub fn upper_bound(&self) -> Option<Decimal> {
        self.standing().upper_bound
    }

    /// The range that holds the count of every wanted solution.
    pub fn range(&self) -> CountRange {
        let range = || self.settled().unwrap_or(self.proven).range();
        if self.is_current { self.frame().range(range()) } else { self.standing().range }
    }

    /// One of these, by name:
    ///
    /// | name | meaning |
    /// |---|---|
    /// | `range_exact` | 1 if both ends of the range are known to hold a wanted solution, or it is empty |
    /// | `optimal` | 1 if [`Solver::solution`] is proven optimal within the restriction |
    /// | `nodes`, `pivots`, `knapsacks`, `work` | totals over all calls |
    /// | `work_to_proof` | a rough estimate of the work until the optimum is proven, or -1 if there is none yet |
    /// | `stopped_by_memory` | 1 if the last call stopped because no method could go on within the memory limit |
    /// | `METHOD.calls`, `METHOD.successes`, `METHOD.work` | totals for a method of [`Solver::set_method`] |
    /// | `rounded_rows` | how many rows, the profits among them, hold computed numbers |
    pub fn statistic(&self, name: &str) -> Result<i64> {
        self.any_statistic(name)
    }

    pub(crate) fn has_whole_values(&self) -> bool {
        if self.is_current { self.model.scale.is_whole() } else { self.standing().has_whole_values }
    }

    fn frame(&self) -> Frame<'_> {
        Frame { encoding: &self.encoding, model: &self.model, window: self.given.window }
    }

    fn standing(&self) -> Standing {
        self.standing_with(self.proven)
    }

    fn standing_with(&self, proven: Proven) -> Standing {
        if !self.is_current {
            return Standing::stated(&self.problem, &self.given, self.solution(), self.counters);
        }
        Standing::new(
            self.frame(),
            self.request,
            &self.incumbent,
            proven,
            (self.counters, self.work_to_proof),
        )
    }
}

impl std::fmt::Debug for Solver {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Solver").field("standing", &self.standing()).finish_non_exhaustive()
    }
}
