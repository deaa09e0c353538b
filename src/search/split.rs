//! Searches the components of a problem apart, since their trees then add up instead of multiplying.

use super::task::{Effort, Exit, HeuristicProgress, Subsearch, Suspended, Task};
use crate::base::budget::{Budget, MILLISECOND, Step};
use crate::base::memory;
use crate::base::record::record;
use crate::model::{
    Collector, Cutoff, Domain, Goal, ProblemRef, SolutionSink, SparseProblem, Subproblem, saturated,
};
use crate::presolve::{self, Components};

/// The work of a component's first turn, and more for each of its weights.
const FIRST_TURN: (u64, u64) = (MILLISECOND, 200);
/// A search that is cut short repeats its root, so turns grow fast.
const TURN_GROWTH: u64 = 16;

#[expect(clippy::large_enum_variant, reason = "it is returned once for each presolve")]
pub(super) enum Outcome {
    Settled(Exit),
    /// Several large components are to be searched as a [`Split`].
    TakesTurns,
}

/// Fixes components at their optima: the tiny ones in an outermost search, and all but one in a nested search.
/// `None` if the problem is one component that is not tiny.
pub(super) fn split(
    problem: &SparseProblem,
    task: &Task,
    sink: &dyn SolutionSink,
    search: Subsearch,
    budget: &mut Budget,
) -> Step<Option<Outcome>> {
    let (mut domain, mut components) = (Domain::new(problem, budget)?, Components::new(problem)?);
    let solve = |part: SparseProblem, sink: &dyn SolutionSink, budget: &mut Budget| {
        search(Subproblem::Sparse(part), &mut Task::nested(task.effort), sink, budget)
    };
    let large_left =
        budget.holding(held_bytes(problem), |budget| match domain.propagate(problem, budget)? {
            false => Ok(None),
            true if task.is_outermost => components
                .settle_tiny(problem, &mut domain, budget)
                .map(|large| large.map(|large| large.len())),
            true => components
                .settle(problem, &mut domain, &solve, budget)
                .map(|is_feasible| is_feasible.then_some(1)),
        })?;
    Ok(match large_left {
        None => Some(Outcome::Settled(Exit::Finished)),
        // Whatever was fixed is removed by a restart first, so a `Split` holds only large components.
        Some(2..) if domain.trail.is_empty() => Some(Outcome::TakesTurns),
        Some(_) if domain.trail.is_empty() && problem.items() > 0 => None,
        Some(_) => Some(Outcome::Settled(finish_or_restart(problem, &domain, sink, budget)?)),
    })
}

fn held_bytes(problem: &SparseProblem) -> usize {
    SparseProblem::search_bytes(problem.columns.entries()) / 2
}

/// Offers what `domain` has fixed if that is all, and otherwise starts anew on what it leaves.
fn finish_or_restart(
    problem: &SparseProblem,
    domain: &Domain,
    sink: &dyn SolutionSink,
    budget: &mut Budget,
) -> Step<Exit> {
    if domain.free_items().next().is_none() {
        let chosen = domain.taken(budget)?;
        return sink.offer(problem, &chosen, budget).map(|_| Exit::Finished);
    }
    let rest = presolve::remainder(problem, domain, problem.cuts.iter(), Components::KEEPS, budget)?;
    presolve::log_removals(
        "solving components",
        (problem.items(), problem.rows.len()),
        (&rest.problem).into(),
        budget,
    );
    Ok(Exit::Restart(rest.map(Subproblem::Sparse)))
}

/// A component that is searched in turns.
struct Part {
    index: usize,
    /// Its best solution and its bound. It is solved once they meet.
    best: Option<(i64, Vec<bool>)>,
    upper_bound: i64,
    progress: HeuristicProgress,
    suspended: Option<Suspended>,
    turns: u32,
}
record!(Part { index, best, upper_bound, progress, suspended, turns });

impl Part {
    fn cutoff(&self) -> Cutoff {
        self.best.as_ref().map_or(Cutoff::NONE, |best| Cutoff::above(best.0))
    }

    fn is_solved(&self) -> bool {
        !self.cutoff().admits(self.upper_bound)
    }

    fn take_turn(
        &mut self,
        own: SparseProblem,
        effort: Effort,
        search: Subsearch,
        budget: &mut Budget,
    ) -> Step<()> {
        let work =
            (FIRST_TURN.0 + FIRST_TURN.1 * own.size()).saturating_mul(TURN_GROWTH.saturating_pow(self.turns));
        let (found, mut task) =
            (Collector::new(self.cutoff(), Goal::Best), Task::nested(effort).resuming(self.suspended.take()));
        *found.best() = self.best.take();
        task.progress = self.progress;
        let end = budget.within(work, |budget| search(Subproblem::Sparse(own), &mut task, &found, budget));
        (self.best, self.upper_bound) = (found.best().take(), self.upper_bound.min(found.upper_bound()));
        (self.progress, self.suspended) = (task.progress, task.suspended);
        end.map(|_| self.turns += 1)
    }
}

/// A problem whose components get growing turns, until at most one is unsolved. So a call that is stopped has a
/// solution and a bound from all of them, even if the first would never finish.
pub(super) struct Split {
    problem: SparseProblem,
    parts: Vec<Part>,
}
record!(Split { problem, parts });

impl Split {
    pub fn new(problem: SparseProblem) -> Self {
        Self { problem, parts: Vec::new() }
    }

    pub fn run(
        &mut self,
        effort: Effort,
        sink: &dyn SolutionSink,
        search: Subsearch,
        budget: &mut Budget,
    ) -> Step<Exit> {
        let Self { problem, parts } = self;
        let (mut domain, mut components) = (Domain::new(problem, budget)?, Components::new(problem)?);
        let is_feasible = domain.propagate(problem, budget)?;
        let Some(large) = components.settle_tiny(problem, &mut domain, budget)?.filter(|_| is_feasible)
        else {
            return Ok(Exit::Finished);
        };
        budget.log(format_args!("split: {} components are searched apart", large.len()));
        // The solutions from an earlier run are in the order of the extracted problems.
        large.iter().for_each(|&index| components.put_in_order(index));
        if !parts.iter().map(|part| part.index).eq(large.iter().copied()) {
            let part = |index| Part {
                index,
                best: None,
                upper_bound: i64::MAX,
                progress: HeuristicProgress::default(),
                suspended: None,
                turns: 0,
            };
            *parts = memory::collected(large.into_iter().map(part))?;
        }
        while parts.iter().filter(|part| !part.is_solved()).count() > 1 {
            let turns = parts.iter().filter(|part| !part.is_solved()).map(|part| part.turns).min();
            let round = parts
                .iter_mut()
                .filter(|part| !part.is_solved() && Some(part.turns) == turns)
                .try_for_each(|part| {
                    let own = components.extract(problem, &domain, part.index, budget)?;
                    budget.holding(held_bytes(problem), |budget| part.take_turn(own, effort, search, budget))
                });
            budget.uninterrupted(|budget| report(problem, &domain, &components, parts, sink, budget))?;
            round?;
            if sink.cutoff() == Cutoff::CLOSED {
                return Ok(Exit::Finished);
            }
        }
        for part in parts.iter().filter(|part| part.is_solved()) {
            let Some((_, chosen)) = &part.best else { return Ok(Exit::Finished) };
            components.fix(problem, &mut domain, part.index, chosen)?;
        }
        if domain.propagate(problem, budget)? {
            finish_or_restart(problem, &domain, sink, budget)
        } else {
            Ok(Exit::Finished)
        }
    }
}

/// Adds up what the components have so far. One without a solution of its own keeps the incumbent's.
fn report(
    problem: &SparseProblem,
    domain: &Domain,
    components: &Components,
    parts: &[Part],
    sink: &dyn SolutionSink,
    budget: &mut Budget,
) -> Step<()> {
    let mut chosen = domain.taken(budget)?;
    let (mut bound, guide) =
        (i128::from(ProblemRef::from(problem).value(&chosen, budget)?), sink.guide(budget)?);
    for part in parts {
        let (items, best) = (components.items(part.index), &part.best);
        let all_gains = items.iter().map(|&item| problem.profits[item as usize].max(0)).sum::<i64>();
        bound += i128::from(part.upper_bound.min(all_gains));
        for (place, &item) in items.iter().enumerate() {
            let guided = || guide.as_ref().is_some_and(|guide| guide[item as usize]);
            chosen[item as usize] = best.as_ref().map_or_else(guided, |best| best.1[place]);
        }
    }
    sink.offer(problem, &chosen, budget)?;
    sink.tighten_upper_bound(saturated(bound));
    Ok(())
}
