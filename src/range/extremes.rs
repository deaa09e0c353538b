//! Finds an end of the range in one search, whose objective is the count, or has the count as a tie-break.

use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

use super::proven::End;
use super::query::Query;
use super::request::Wanted;
use super::root::{CountObjective, TieBreak};
use super::searches::open_subproblem;
use super::shared::Shared;
use super::windows::narrow_by_profits;
use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::model::{Cutoff, Goal, SharedCutoff, SolutionSink, Subproblem, Weights, common_divisor};
use crate::presolve::Reduced;
use crate::search::{self, Effort, Task};

/// The wanted solutions, in the two cases where one objective can find an end of their range.
#[derive(Debug, Clone, Copy)]
enum Among {
    All,
    /// Those of this value, which is the optimum. One of them has this count.
    Optima {
        value: i64,
        count: usize,
    },
}

impl Among {
    fn wanted(query: &Query) -> Option<Self> {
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

pub(super) fn applies(query: &Query, end: End) -> bool {
    !query.root.tie_breaks[end as usize].is_over && Among::wanted(query).is_some()
}

/// Moves `end` in to what the search shows, halted or not.
pub(super) fn search(query: &mut Query, end: End, budget: &mut Budget) -> Step<()> {
    let mut tie_break = std::mem::take(&mut query.root.tie_breaks[end as usize]);
    let result = budget.holding(query.root.bytes(), |budget| take_turn(query, end, &mut tie_break, budget));
    query.root.tie_breaks[end as usize] =
        if result.is_ok() { TieBreak { is_over: true, ..TieBreak::default() } } else { tie_break };
    result
}

fn take_turn(query: &mut Query, end: End, tie_break: &mut TieBreak, budget: &mut Budget) -> Step<()> {
    let mut problem = None;
    if !tie_break.slot.is_begun() {
        narrow_by_profits(query, budget)?;
        let among = Among::wanted(query).filter(|_| query.is_unsettled(end));
        (problem, tie_break.objective) =
            among.map_or(Ok(None), |among| with_objective(query, among, end, budget))?.unzip();
    }
    let Some(objective) = &tie_break.objective else { return Ok(()) };
    let sink = CountSink { shared: query.shared, objective, upper_bound: AtomicI64::new(i64::MAX) };
    let job = |_: &mut Budget| Ok(problem.map(|problem| Task::new(Effort::Proof).on(problem)));
    let result = budget.quietly(|budget| tie_break.slot.run(job, search::begin, &sink, budget));
    let signed_count =
        i128::from(sink.upper_bound.load(Relaxed).max(sink.cutoff().value())) - i128::from(objective.base);
    query.proven.move_end(end, objective.postsolve.count_offset() as i128 + end.outwards() * signed_count);
    result
}

/// The open items under the objective of an end. `None` if nothing is wanted, or the objective would pass 63 bits.
fn with_objective(
    query: &mut Query,
    among: Among,
    end: End,
    budget: &mut Budget,
) -> Step<Option<(Subproblem, CountObjective)>> {
    let Some(Reduced { mut problem, postsolve }) =
        open_subproblem(query, None, query.wanted_cutoff(), budget)?
    else {
        query.proven.set_infeasible();
        return Ok(None);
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
            return Ok(None);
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
    Ok(Some((problem, CountObjective { postsolve, base, cutoff: SharedCutoff::new(cutoff) })))
}

/// Passes solutions on to the incumbent, but keeps the cutoff and the bound of the new objective to itself.
struct CountSink<'a, 'b> {
    shared: &'a Shared<'b>,
    objective: &'a CountObjective,
    upper_bound: AtomicI64,
}

impl SolutionSink for CountSink<'_, '_> {
    fn cutoff(&self) -> Cutoff {
        self.objective.cutoff.get()
    }

    fn goal(&self) -> Goal {
        Goal::Best
    }

    fn accept(&self, value: i64, chosen: &[bool], budget: &mut Budget) -> Step<()> {
        if self.shared.offer(&self.objective.postsolve.lift(chosen, budget)?, budget)?.is_some() {
            self.objective.cutoff.raise(Cutoff::above(value));
        }
        Ok(())
    }

    fn tighten_upper_bound(&self, bound: i64) {
        self.upper_bound.fetch_min(bound, Relaxed);
    }

    fn guide(&self, budget: &mut Budget) -> Step<Option<Vec<bool>>> {
        self.shared
            .best_columns()?
            .map(|columns| self.objective.postsolve.project(&columns, budget))
            .transpose()
    }
}
