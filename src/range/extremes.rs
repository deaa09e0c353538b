//! Finds an end of the range in one search, whose objective is the count, or has the count as a tie-break.

use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

use super::proven::End;
use super::query::Query;
use super::request::Wanted;
use super::searches::open_subproblem;
use super::shared::Shared;
use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::model::{Cutoff, Goal, SharedCutoff, SolutionSink, Weights, common_divisor};
use crate::presolve::{Postsolve, Reduced};
use crate::search::{self, Effort, Task};

/// The wanted solutions, in the two cases where one objective can find an end of their range.
#[derive(Debug, Clone, Copy)]
pub(super) enum Among {
    All,
    /// Those of this value, which is the optimum. One of them has this count.
    Optima {
        value: i64,
        count: usize,
    },
}

impl Among {
    pub fn wanted(query: &Query) -> Option<Self> {
        let best = query.shared.incumbent().best().map(|best| (best.whole_value, best.units));
        let least_value = || query.model.profits().iter().map(|&profit| profit.min(0)).sum::<i64>();
        match best {
            Some((value, count))
                if value >= query.proven.upper_bound()
                    && query.wanted_cutoff() == Cutoff::at_least(value) =>
            {
                Some(Self::Optima { value, count })
            }
            _ => (query.request.wanted == Wanted::AboveCutoff && query.request.cutoff.admits(least_value()))
                .then_some(Self::All),
        }
    }
}

/// Moves `end` in to what the search shows, halted or not. It does nothing if the objective would pass 63 bits.
pub(super) fn search(query: &mut Query, among: Among, end: End, budget: &mut Budget) -> Step<()> {
    query.publish();
    let Some(Reduced { mut problem, postsolve }) =
        open_subproblem(query, None, query.wanted_cutoff(), budget)?
    else {
        query.proven.set_infeasible();
        return Ok(());
    };
    let (profits, units, sign) =
        (problem.as_ref().profits(), problem.as_ref().units(), end.outwards() as i64);
    // A wanted solution is worth `base + sign · count` under the new objective.
    let (mut unit, mut factor, mut base, mut cutoff) = (1, 0, 0, Cutoff::NONE);
    if let Among::Optima { value, count } = among {
        // One unit of profit outweighs any count.
        (unit, factor) =
            (common_divisor(profits.iter().copied()), Weights::Dense(units).activity_range(budget)?.1 + 1);
        let (least, most) = Weights::Dense(profits).activity_range(budget)?;
        if (most - least) / unit >= i64::MAX / factor - 1 {
            return Ok(());
        }
        base = (value - postsolve.value_offset()) / unit * factor;
        cutoff = Cutoff::above(base + sign * (count - postsolve.count_offset()) as i64);
    }
    let objective = memory::gathered(
        profits.iter().zip(units).map(|(profit, units)| profit / unit * factor + sign * units),
        budget,
    )?;
    problem.set_profits(objective);
    budget
        .log(format_args!("range: searching for the {} count", if sign < 0 { "least" } else { "greatest" }));
    let sink = CountSink {
        shared: query.shared,
        postsolve: &postsolve,
        cutoff: SharedCutoff::new(cutoff),
        upper_bound: AtomicI64::new(i64::MAX),
    };
    let result =
        budget.quietly(|budget| search::search(problem, &mut Task::new(Effort::Proof), &sink, budget));
    let signed_count =
        i128::from(sink.upper_bound.load(Relaxed).max(sink.cutoff().value())) - i128::from(base);
    query.proven.move_end(end, postsolve.count_offset() as i128 + end.outwards() * signed_count);
    result
}

/// Passes solutions on to the incumbent, but keeps the cutoff and the bound of the new objective to itself.
struct CountSink<'a, 'b> {
    shared: &'a Shared<'b>,
    postsolve: &'a Postsolve,
    cutoff: SharedCutoff,
    upper_bound: AtomicI64,
}

impl SolutionSink for CountSink<'_, '_> {
    fn cutoff(&self) -> Cutoff {
        self.cutoff.get()
    }

    fn goal(&self) -> Goal {
        Goal::Best
    }

    fn accept(&self, value: i64, chosen: &[bool], budget: &mut Budget) -> Step<()> {
        if self.shared.offer(&self.postsolve.lift(chosen, budget)?, budget)?.is_some() {
            self.cutoff.raise(Cutoff::above(value));
        }
        Ok(())
    }

    fn tighten_upper_bound(&self, bound: i64) {
        self.upper_bound.fetch_min(bound, Relaxed);
    }

    fn guide(&self, budget: &mut Budget) -> Step<Option<Vec<bool>>> {
        self.shared.best_columns()?.map(|columns| self.postsolve.project(&columns, budget)).transpose()
    }
}
