//! The LP relaxation of the whole model under a restriction. It stays warm from one call to the next.

use super::dense_lp::{DenseLp, ValueBound, WarmStart};
use super::sparse_root::{SparseBound, SparseRoot};
use crate::base::budget::{Budget, STRETCH, Step};
use crate::base::memory;
use crate::model::{Cutoff, DenseProblem, ProblemRef, Restriction, SparseProblem, Window};

/// The LP that suits the model's storage. It is laid out when it is first needed.
#[derive(Default)]
pub(crate) struct Relaxation {
    dense: Option<DenseLp>,
    sparse: Option<SparseRoot>,
}

/// A confirmed bound on the value within a window of counts, and the multipliers behind it.
pub(crate) enum LpBound<'a> {
    Dense(ValueBound<'a>, &'a DenseProblem),
    Sparse(SparseBound<'a>, &'a Restriction),
}

impl Relaxation {
    /// Lays out a dense LP now, so that no later call allocates.
    pub fn prepare(&mut self, problem: ProblemRef) -> Step<()> {
        if let ProblemRef::Dense(problem) = problem {
            dense(&mut self.dense, problem)?;
        }
        Ok(())
    }

    /// Where a dense LP of the value stands, for a search's LP to go on from.
    pub fn warm_start(&self, problem: ProblemRef) -> Step<Option<WarmStart>> {
        Ok(match (&self.dense, problem) {
            (Some(lp), ProblemRef::Dense(problem)) => Some(lp.warm_start(problem)?),
            _ => None,
        })
    }

    /// To be called when the restriction changes. The bases stay as warm starts.
    pub fn unload(&mut self) {
        self.dense.iter_mut().for_each(DenseLp::unload);
    }

    /// To be called when the profits or the capacities change. A dense LP keeps its bases as warm starts.
    pub fn forget_numbers(&mut self, profits_changed: bool) {
        self.sparse = None;
        self.dense.iter_mut().for_each(if profits_changed {
            DenseLp::forget_profits
        } else {
            DenseLp::unload
        });
    }

    /// Bounds the value of solutions whose count, fixed items included, lies in `counts`.
    pub fn value_bound<'a>(
        &'a mut self,
        problem: ProblemRef<'a>,
        restriction: &'a Restriction,
        counts: Window,
        budget: &mut Budget,
    ) -> Step<LpBound<'a>> {
        Ok(match problem {
            ProblemRef::Dense(problem) => LpBound::Dense(
                dense(&mut self.dense, problem)?.value_bound(problem, restriction, counts, budget)?,
                problem,
            ),
            ProblemRef::Sparse(problem) => LpBound::Sparse(
                sparse(&mut self.sparse, problem, budget)?.value_bound(restriction, counts, budget)?,
                restriction,
            ),
        })
    }

    /// Bounds from one side the count of the solutions within `counts` that `cutoff` admits. `None` if there
    /// are none. The second part says whether the solve was halted, which leaves the bound valid.
    pub fn count_limit(
        &mut self,
        problem: ProblemRef,
        restriction: &Restriction,
        cutoff: Cutoff,
        greatest: bool,
        counts: Window,
        budget: &mut Budget,
    ) -> Step<(Option<usize>, Step<()>)> {
        match problem {
            ProblemRef::Dense(problem) => dense(&mut self.dense, problem)?.count_limit(
                problem,
                restriction,
                cutoff,
                greatest,
                counts,
                budget,
            ),
            ProblemRef::Sparse(problem) => sparse(&mut self.sparse, problem, budget)?.count_limit(
                restriction,
                cutoff,
                greatest,
                counts,
                budget,
            ),
        }
    }
}

fn dense<'a>(slot: &'a mut Option<DenseLp>, problem: &DenseProblem) -> Step<&'a mut DenseLp> {
    Ok(match slot {
        Some(lp) => lp,
        none => none.insert(DenseLp::new(problem)?),
    })
}

fn sparse<'a>(
    slot: &'a mut Option<SparseRoot>,
    problem: &SparseProblem,
    budget: &mut Budget,
) -> Step<&'a mut SparseRoot> {
    Ok(match slot {
        Some(lp) => lp,
        none => none.insert(SparseRoot::new(problem, budget)?),
    })
}

impl LpBound<'_> {
    /// A halted solve still gives a valid bound, only a weaker one.
    pub fn finished(&self) -> Step<()> {
        match self {
            Self::Dense(bound, _) => bound.finished,
            Self::Sparse(bound, _) => bound.finished,
        }
    }

    /// No solution in the window is worth more. Below every value if there is none.
    pub fn upper_bound(&self) -> i128 {
        match self {
            Self::Dense(bound, _) => bound.upper_bound(),
            Self::Sparse(bound, _) => bound.upper_bound.into(),
        }
    }

    /// The bound with its fraction, rounded up. It is `-inf` if the LP is infeasible.
    pub fn value(&self) -> f64 {
        match self {
            Self::Dense(bound, _) => bound.value(),
            Self::Sparse(bound, _) => bound.value(),
        }
    }

    /// Visits each free item with the state that it has in every solution that `cutoff` admits, if that
    /// follows from its reduced cost. The cutoff must admit the bound.
    pub fn visit_fixings(
        &self,
        cutoff: Cutoff,
        budget: &mut Budget,
        mut visit: impl FnMut(usize, Option<bool>),
    ) -> Step<()> {
        let mut visit = |(place, (item, fixing)): (usize, (usize, Option<bool>))| {
            visit(item, fixing);
            if place % STRETCH == STRETCH - 1 { budget.spend(3 * STRETCH as u64) } else { Ok(()) }
        };
        match self {
            Self::Dense(bound, _) => bound.fixings(cutoff).enumerate().try_for_each(&mut visit),
            Self::Sparse(bound, restriction) => {
                let free = restriction.free().iter();
                free.map(|&item| (item as usize, bound.fixing(item, cutoff)))
                    .enumerate()
                    .try_for_each(&mut visit)
            }
        }
    }

    /// The multiplier of each row, not negative, then that of the count: profit units for each unit.
    pub fn multipliers(&self) -> Step<(Vec<f64>, f64)> {
        match self {
            Self::Dense(bound, _) => Ok(bound.multipliers()?),
            Self::Sparse(bound, _) => bound.multipliers(),
        }
    }

    /// The LP's solution, for each free item in turn. A suggestion: nothing confirms it.
    pub fn primal(&mut self, budget: &mut Budget) -> Step<Vec<f64>> {
        self.finished()?;
        match self {
            Self::Dense(bound, problem) => bound.primal(problem, budget),
            Self::Sparse(bound, restriction) => {
                memory::gathered(restriction.free().iter().map(|&item| bound.share(item)), budget)
            }
        }
    }
}
