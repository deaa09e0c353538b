//! The state behind a handle, and its calls.

mod answers;
mod call;
mod checkpoint;
mod cutoff;
mod duals;
mod edit;
mod host;
mod in_place;
mod limits;
mod linear;
mod log;
mod methods;
mod more_answers;
mod progress;
mod proof;
mod searches;
#[cfg(test)]
mod tests;
mod tolerance;

use std::sync::Arc;

pub use answers::{LpRelaxation, Outcome, Status};
pub use checkpoint::checkpoint_digest;
use cutoff::GivenCutoff;
pub use cutoff::HostCutoff;
pub use duals::SurrogateDual;
use limits::Callback;
pub use limits::{Interrupter, force_kernel, override_search};
use log::LogCallback;
pub use log::RoughTime;
use methods::MethodStatistics;
pub use methods::method_names;
pub use progress::Progress;
use progress::Standing;
pub use proof::write_chosen_proofs;
use tolerance::GivenTolerance;

use crate::base::budget::{Budget, Counters, Limits};
use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::model::{Decimal, Encoding, Incumbent, Model, Problem, Restriction, ScaledProfits, Solution};
use crate::range::{CountRange, PhaseRecord, Proven, Request, Root};
use crate::relax::Relaxation;

/// A problem, a restriction, a cutoff and a choice of wanted solutions, with all that is proven about them.
///
/// Every range and implied fixing holds for every wanted solution, ties included, whatever limit
/// stopped the call. Counts and values are those of the whole problem, fixed items included.
pub struct Solver {
    problem: Arc<Problem>,
    encoding: Arc<Encoding>,
    /// The problem as the algorithms take it. While it is stale it lacks the newest rows.
    model: Arc<Model>,
    model_is_stale: bool,
    restriction: Restriction,
    /// The items that the restriction fixes at 0 while that is their quantity, so that they have no column.
    fixed_without_columns: Vec<usize>,
    request: Request,
    given_cutoff: GivenCutoff,
    tolerance: GivenTolerance,
    incumbent: Incumbent,
    /// What the last `best_solutions` found.
    ranked: Vec<Solution>,
    proven: Proven,
    root: Root,
    relaxation: Relaxation,
    /// The caller's, for the model's rows in whole units. Empty for the LP duals.
    multipliers: Vec<f64>,
    scratch: Vec<Option<bool>>,
    /// Where new profits are checked before they replace the old.
    spare_profits: ScaledProfits,
    limits: Limits,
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
        let (problem, budget) = (problem.into(), &mut Budget::unlimited());
        let encoding = Encoding::of(&problem)?;
        let model = Model::of(&problem, &encoding, budget).map_err(|_| Error::Memory)?;
        let restriction = Restriction::none(model.problem(), budget).map_err(|_| Error::Memory)?;
        Ok(Self {
            problem,
            encoding: Arc::new(encoding),
            model: Arc::new(model),
            model_is_stale: false,
            proven: Proven::of(&restriction),
            restriction,
            fixed_without_columns: Vec::new(),
            request: Request::default(),
            given_cutoff: GivenCutoff::Exact(HostCutoff::None),
            tolerance: GivenTolerance::default(),
            incumbent: Incumbent::default(),
            ranked: Vec::new(),
            root: Root::default(),
            relaxation: Relaxation::default(),
            multipliers: Vec::new(),
            scratch: Vec::new(),
            spare_profits: ScaledProfits::default(),
            limits: Limits::default(),
            interrupter: Interrupter::new(),
            callback: None,
            log: None,
            counters: Counters::default(),
            methods: MethodStatistics::default(),
            work_to_proof: None,
            phases: Vec::new(),
        })
    }

    /// An independent copy of all but the callback, the log and a pending interrupt.
    pub fn try_clone(&self) -> Result<Self> {
        let mut ranked = memory::with_capacity(self.ranked.len())?;
        for solution in &self.ranked {
            ranked.push(solution.try_clone()?);
        }
        Ok(Self {
            problem: Arc::clone(&self.problem),
            encoding: Arc::clone(&self.encoding),
            model: Arc::clone(&self.model),
            restriction: self.restriction.try_clone()?,
            fixed_without_columns: memory::copied(&self.fixed_without_columns)?,
            incumbent: self.incumbent.try_clone()?,
            proven: self.settled()?,
            root: Root::knowing(self.root.facts()?)?,
            methods: self.methods.clone(),
            relaxation: Relaxation::default(),
            multipliers: memory::copied(&self.multipliers)?,
            scratch: Vec::new(),
            spare_profits: ScaledProfits::default(),
            ranked,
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
        self.incumbent.best()
    }

    /// No wanted solution is worth more. `None` if nothing is wanted.
    pub fn upper_bound(&self) -> Option<Decimal> {
        self.standing().upper_bound
    }

    /// The range that holds the count of every wanted solution.
    pub fn range(&self) -> CountRange {
        self.settled().unwrap_or(self.proven).range()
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
    /// | `rounded_rows` | [`Problem::rounded_rows`] |
    pub fn statistic(&self, name: &str) -> Result<i64> {
        self.any_statistic(name)
    }

    fn standing(&self) -> Standing {
        self.standing_with(self.proven)
    }

    fn standing_with(&self, proven: Proven) -> Standing {
        Standing::new(
            &self.problem,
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
