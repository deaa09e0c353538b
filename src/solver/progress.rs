//! What is known so far, as the getters and the callback see it.

use crate::base::budget::Counters;
use crate::base::error::{Error, Result};
use crate::model::{Decimal, Incumbent, Problem, Solution};
use crate::range::{CountRange, Proven, Request, Wanted};

/// The figures of a [`Progress`], which cost no allocation.
#[derive(Debug, Clone, Copy)]
pub(super) struct Standing {
    pub range: CountRange,
    pub value: Option<Decimal>,
    pub upper_bound: Option<Decimal>,
    pub optimal: bool,
    pub range_exact: bool,
    pub counters: Counters,
    /// An estimate of the work until the optimum is proven.
    pub work_to_proof: Option<u64>,
    rounded_rows: usize,
}

impl Standing {
    pub fn new(
        problem: &Problem,
        request: Request,
        incumbent: &Incumbent,
        proven: Proven,
        (counters, work_to_proof): (Counters, Option<u64>),
    ) -> Self {
        let best = incumbent.best().map(|best| best.whole_value);
        let cutoff = request.wanted_cutoff(best);
        let range = proven.under(cutoff).range();
        let optimal = !range.is_empty() && best.is_some_and(|best| best >= proven.upper_bound());
        let attained = |count| incumbent.value_at(count).is_some_and(|value| cutoff.admits(value));
        let settled = optimal || request.wanted == Wanted::AboveCutoff;
        Self {
            range,
            value: incumbent.best().map(|best| best.value),
            upper_bound: (!range.is_empty()).then(|| problem.profit_scale().decimal(proven.upper_bound())),
            optimal,
            range_exact: range.is_empty() || (settled && attained(range.lower) && attained(range.upper)),
            counters,
            work_to_proof: if optimal || range.is_empty() { Some(0) } else { work_to_proof },
            rounded_rows: problem.rounded_rows(),
        }
    }

    pub fn statistic(&self, name: &str) -> Result<i64> {
        let Counters { work, nodes, pivots, knapsacks, .. } = self.counters;
        let statistics = [
            ("range_exact", self.range_exact.into()),
            ("optimal", self.optimal.into()),
            ("nodes", nodes),
            ("pivots", pivots),
            ("knapsacks", knapsacks),
            ("work", work),
            ("rounded_rows", self.rounded_rows as u64),
            ("work_to_proof", self.work_to_proof.unwrap_or(0)),
        ];
        match statistics.iter().find(|statistic| statistic.0 == name) {
            Some(("work_to_proof", _)) if self.work_to_proof.is_none() => Ok(-1),
            Some(&(_, value)) => Ok(value.try_into().unwrap_or(i64::MAX)),
            None => {
                let known = statistics.map(|statistic| statistic.0).join(", ");
                Err(Error::Argument(format!("there is no statistic {name:?}; the names are {known}")))
            }
        }
    }
}

/// A snapshot of a [`Solver`](crate::Solver), whose getters of the same names describe these.
#[derive(Debug, Clone)]
pub struct Progress {
    solution: Option<Solution>,
    standing: Standing,
}

impl Progress {
    pub(super) fn new(incumbent: &Incumbent, standing: Standing) -> Result<Self> {
        Ok(Self { solution: incumbent.best().map(Solution::try_clone).transpose()?, standing })
    }

    /// The best solution known within the restriction.
    pub fn solution(&self) -> Option<&Solution> {
        self.solution.as_ref()
    }

    /// No wanted solution is worth more. `None` if nothing is wanted.
    pub fn upper_bound(&self) -> Option<Decimal> {
        self.standing.upper_bound
    }

    /// The current range.
    pub fn range(&self) -> CountRange {
        self.standing.range
    }

    /// A statistic by name.
    pub fn statistic(&self, name: &str) -> Result<i64> {
        self.standing.statistic(name)
    }
}
