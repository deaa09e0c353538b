//! What is known so far, as the getters and the callback see it.

use super::host::GivenRestriction;
use crate::base::budget::Counters;
use crate::base::error::{Error, Result};
use crate::model::{Decimal, Encoding, Incumbent, Model, Number, Problem, Solution};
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
    /// Whether every value is a whole number.
    pub has_whole_values: bool,
}

/// What turns the counts and values of a model into the user's.
#[derive(Clone, Copy)]
pub(super) struct Frame<'a> {
    pub encoding: &'a Encoding,
    pub model: &'a Model,
    /// The restriction's.
    pub window: CountRange,
}

impl Frame<'_> {
    #[inline]
    pub fn range(self, units: CountRange) -> CountRange {
        let (offset, [is_open_below, is_open_above]) =
            (self.encoding.count_offset(), self.encoding.open_counts);
        match units.is_empty() {
            true => CountRange::EMPTY,
            false => CountRange {
                lower: if is_open_below { self.window.lower } else { units.lower + offset },
                upper: if is_open_above { self.window.upper } else { units.upper + offset },
            },
        }
    }
}

impl Standing {
    #[inline]
    pub fn new(
        frame: Frame,
        request: Request,
        incumbent: &Incumbent,
        proven: Proven,
        (counters, work_to_proof): (Counters, Option<u64>),
    ) -> Self {
        let (best, scale) = (incumbent.best().map(|best| best.whole_value), &frame.model.scale);
        let cutoff = request.wanted_cutoff(best);
        let wanted = proven.under(cutoff);
        let optimal = !wanted.is_empty() && best.is_some_and(|best| best >= proven.upper_bound());
        let attained = |count| incumbent.value_at(count).is_some_and(|value| cutoff.admits(value));
        let settled =
            (optimal || request.wanted == Wanted::AboveCutoff) && frame.encoding.open_counts == [false; 2];
        Self {
            range: frame.range(wanted.range()),
            value: incumbent.best().map(|best| best.value),
            upper_bound: (!wanted.is_empty()).then(|| scale.value(proven.upper_bound())),
            optimal,
            range_exact: wanted
                .counts()
                .is_none_or(|(lower, upper)| settled && attained(lower) && attained(upper)),
            counters,
            work_to_proof: if optimal || wanted.is_empty() { Some(0) } else { work_to_proof },
            rounded_rows: frame.model.computed_rows + usize::from(!scale.is_exact()),
            has_whole_values: scale.is_whole(),
        }
    }

    /// What the items' bounds and the restriction say by themselves, while there is no model.
    pub fn stated(
        problem: &Problem,
        given: &GivenRestriction,
        best: Option<&Solution>,
        counters: Counters,
    ) -> Self {
        let (mut counts, mut bound) = ([0.0; 2], Decimal::default());
        let profits = problem.profit_terms();
        for item in 0..problem.items() {
            let ends =
                given.fixing(item).map_or(problem.domains().whole_range(item), |fixed| [fixed as f64; 2]);
            let is_gain = profits.roughly(item) > 0.0;
            if problem.is_counted(item) {
                counts = [counts[0] + ends[0], counts[1] + ends[1]];
            }
            let end = match problem.is_continuous(item) {
                true => [problem.item(item).lower, problem.item(item).upper][usize::from(is_gain)],
                false => Decimal::try_from(ends[usize::from(is_gain)]).ok(),
            };
            let gain = |profit: Decimal| end.map_or(Decimal::UNBOUNDED, |end| profit.times(end));
            bound = Some(problem.profit(item))
                .filter(|&profit| profit != 0.into())
                .map_or(bound, |profit| bound.plus(gain(profit)));
        }
        // Sums of doubles are exact up to here.
        let [lower, upper] = counts.map(|count| (count.abs() < 1e15).then_some(count as i64));
        let (lower, upper) = (lower.unwrap_or(i64::MIN), upper.unwrap_or(i64::MAX));
        let range = CountRange { lower: lower.max(given.window.lower), upper: upper.min(given.window.upper) };
        let is_whole =
            |(item, profit): (usize, Number)| profit.decimal().places() == 0 && !problem.is_continuous(item);
        Self {
            range: if range.is_empty() { CountRange::EMPTY } else { range },
            value: best.map(|best| best.value),
            upper_bound: (!range.is_empty()).then_some(bound.min(Decimal::UNBOUNDED)),
            optimal: false,
            range_exact: range.is_empty(),
            counters,
            work_to_proof: range.is_empty().then_some(0),
            rounded_rows: problem.computed_rows(),
            has_whole_values: profits.numbers().all(is_whole),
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
    pub(super) fn new(best: Option<&Solution>, standing: Standing) -> Result<Self> {
        Ok(Self { solution: best.map(Solution::try_clone).transpose()?, standing })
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

    pub(crate) fn has_whole_values(&self) -> bool {
        self.standing.has_whole_values
    }

    /// A statistic by name.
    pub fn statistic(&self, name: &str) -> Result<i64> {
        self.standing.statistic(name)
    }
}
