//! Searches the components of a problem apart, since their trees then add up instead of multiplying.

use super::open_work::OpenWork;
use super::piece_list::{Limit, PieceList, Translation};
use super::raised::RaisedSink;
use super::task::{Effort, Exit, Slot, Subsearch, Task};
use crate::base::budget::{Budget, Halt, MILLISECOND, Step, Turn};
use crate::base::memory::{self, OutOfMemory};
use crate::base::methods::Method;
use crate::model::{
    Collector, Cutoff, Domain, Goal, ProblemRef, SolutionSink, SparseProblem, Subproblem, saturated,
};
use crate::presolve::{self, Components, Place, Reduced};

/// The work of a component's first turn, and more for each of its items.
const FIRST_TURN: u64 = MILLISECOND;
const FIRST_TURN_PER_ITEM: u64 = 1_000;
/// A component that does not pause is halted at this many times its turn, so that it holds up no other.
const GRACE: u64 = 7;

/// Components that are too large to be enumerated.
pub(super) struct Found {
    domain: Domain,
    components: Components,
    large: Vec<usize>,
}

pub(super) enum Outcome {
    /// The problem is one component.
    Whole,
    Finished,
    /// What is left once some components are fixed at their optima.
    Fixed(Reduced<Subproblem>),
    Apart(Found),
}

/// If it `may_fix` components, it fixes the tiny ones in an outermost search, and all but one in a nested search.
pub(super) fn split(
    problem: &SparseProblem,
    task: &Task,
    may_fix: bool,
    sink: &dyn SolutionSink,
    search: Subsearch,
    budget: &mut Budget,
) -> Step<Outcome> {
    if !budget.is_on(Method::Components) || !(may_fix || task.is_outermost) {
        return Ok(Outcome::Whole);
    }
    let (mut domain, mut components) = (Domain::new(problem, budget)?, Components::new(problem)?);
    let solve = |part: SparseProblem, sink: &dyn SolutionSink, budget: &mut Budget| {
        Task::nested(task.effort).on(Subproblem::Sparse(part)).finish(search, sink, budget)
    };
    let large = budget.holding(held_bytes(problem), |budget| match domain.propagate(problem, budget)? {
        false => Ok(None),
        true if task.is_outermost => components.settle_tiny(problem, &mut domain, budget),
        true => Ok(components.settle(problem, &mut domain, &solve, budget)?.then(Vec::new)),
    })?;
    let Some(large) = large else { return Ok(Outcome::Finished) };
    if domain.trail.is_empty() || !may_fix {
        return Ok(if large.len() > 1 {
            Outcome::Apart(Found { domain, components, large })
        } else {
            Outcome::Whole
        });
    }
    if domain.free_items().next().is_none() {
        return sink.offer(problem, &domain.taken(budget)?, budget).map(|_| Outcome::Finished);
    }
    let rest = presolve::remainder(problem, &domain, problem.cuts.iter(), Components::KEEPS, budget)?;
    let before = (problem.items(), problem.rows.len());
    presolve::log_removals("solving components", before, (&rest.problem).into(), budget);
    Ok(Outcome::Fixed(rest.map(Subproblem::Sparse)))
}

fn held_bytes(problem: &SparseProblem) -> usize {
    SparseProblem::search_bytes(problem.columns.entries()) / 2
}

/// A component that is searched in turns.
struct Part {
    index: usize,
    /// Its best solution and its bound. It is solved once they meet.
    found: Collector,
    slot: Slot,
    lacks_memory: bool,
}

impl Part {
    fn is_solved(&self) -> bool {
        !self.found.cutoff().admits(self.found.upper_bound())
    }

    fn can_go_on(&self) -> bool {
        !self.is_solved() && !self.lacks_memory
    }
}

/// A problem whose components take turns that double. So a call that is stopped has a solution and a bound from all
/// of them, even if the first would never finish.
pub(super) struct Split {
    problem: SparseProblem,
    domain: Domain,
    components: Components,
    parts: Vec<Part>,
    round: u32,
    /// The part whose turn is next.
    next: usize,
}

impl Split {
    /// Each component goes on with the lists that say something about its items.
    pub fn new(
        problem: SparseProblem,
        found: Found,
        mut lists: Vec<PieceList>,
        budget: &mut Budget,
    ) -> Step<Self> {
        let Found { domain, mut components, large } = found;
        budget.log(format_args!("split: {} components are searched apart", large.len()));
        let (mut parts, mut homes) =
            (memory::with_capacity(large.len())?, memory::filled(None, problem.items())?);
        for index in large {
            components.put_in_order(index);
            let (items, found) = (components.items(index), Collector::new(Cutoff::NONE, Goal::Best));
            budget.spend(100 + 20 * items.len() as u64)?;
            (0..).zip(items).for_each(|(place, &item)| homes[item as usize] = Some((parts.len(), place)));
            found.tighten_upper_bound(items.iter().map(|&item| problem.profits[item as usize].max(0)).sum());
            parts.push(Part { index, found, slot: Slot::default(), lacks_memory: false });
        }
        for list in &mut lists {
            list.spell_out_count(&problem.units)?;
            let home_of = |limit: Limit| match limit {
                Limit::Fix(item, _) => homes[item as usize],
                Limit::Sum { sum, .. } => homes[list.sums[sum? as usize].first()?.0 as usize],
            };
            let Some((part, _)) = list.links.iter().rev().find_map(|link| home_of(link.limit)) else {
                continue;
            };
            let item = &|item: u32| {
                homes[item as usize].filter(|home| home.0 == part).map(|home| Place::Item(home.1))
            };
            let mut own = list.translated(Translation { item, added_count: 0, bound: &|_| i64::MAX })?;
            let items = components.items(parts[part].index);
            own.recognise_count(&memory::collected(items.iter().map(|&item| problem.units[item as usize]))?);
            parts[part].slot = Slot::resuming(OpenWork::of_list(own)?, Cutoff::NONE);
        }
        Ok(Self { problem, domain, components, parts, round: 0, next: 0 })
    }

    pub fn run(
        &mut self,
        effort: Effort,
        sink: &dyn SolutionSink,
        search: Subsearch,
        budget: &mut Budget,
    ) -> Step<Exit> {
        self.take_in_guide(sink, budget)?;
        while sink.cutoff() != Cutoff::CLOSED && self.parts.iter().any(Part::can_go_on) {
            let end = self.finish_round(effort, sink, search, budget);
            budget.uninterrupted(|budget| self.report(sink, budget))?;
            end?;
        }
        if sink.cutoff() == Cutoff::CLOSED || self.parts.iter().all(Part::is_solved) {
            return Ok(Exit::Finished);
        }
        self.parts.iter_mut().for_each(|part| part.lacks_memory = false);
        Err(Halt::MemoryLimit)
    }

    fn finish_round(
        &mut self,
        effort: Effort,
        sink: &dyn SolutionSink,
        search: Subsearch,
        budget: &mut Budget,
    ) -> Step<()> {
        let (bound, mut held) = (self.upper_bound(budget)?, self.bytes());
        let is_alone = self.parts.iter().filter(|part| part.can_go_on()).count() == 1;
        let Self { problem, domain, components, parts, round, next } = self;
        while let Some(part) = parts.get_mut(*next) {
            budget.pause_if_due()?;
            *next += 1;
            if !part.can_go_on() {
                continue;
            }
            // It has to make up what the others cannot reach of the cutoff, even at their bounds.
            let floor = Cutoff::above(
                i128::from(sink.cutoff().value()) - bound + i128::from(part.found.upper_bound()),
            );
            let floor = if sink.cutoff() == Cutoff::NONE { Cutoff::NONE } else { floor };
            let first = FIRST_TURN + FIRST_TURN_PER_ITEM * components.items(part.index).len() as u64;
            let work = first.saturating_mul(2_u64.saturating_pow(*round));
            let turn = if is_alone {
                Turn::until_pause(work)
            } else {
                Turn { work, grace: work.saturating_mul(GRACE) }
            };
            let job = |budget: &mut Budget| {
                let own = components.extract(problem, domain, part.index, budget)?;
                Ok(Some(Task::nested(effort).on(Subproblem::Sparse(own))))
            };
            held -= part.slot.bytes();
            let raised = RaisedSink { outer: &part.found, floor };
            let end = budget.holding(held, |budget| {
                budget.turn(turn, |budget| part.slot.run(job, search, &raised, budget))
            });
            held += part.slot.bytes();
            match end {
                Err(Halt::MemoryLimit) => part.lacks_memory = true,
                end => drop(end?),
            }
        }
        (*round, *next) = (*round + 1, 0);
        Ok(())
    }

    /// Gives each component its part of the best solution, so that none falls behind that.
    fn take_in_guide(&self, sink: &dyn SolutionSink, budget: &mut Budget) -> Step<()> {
        let Some(guide) = sink.guide(budget)? else { return Ok(()) };
        if ProblemRef::from(&self.problem).is_feasible(&guide, budget)? {
            for part in &self.parts {
                let items = self.components.items(part.index).iter().map(|&item| item as usize);
                let value =
                    items.clone().map(|item| self.problem.profits[item] * i64::from(guide[item])).sum();
                part.found.accept(
                    value,
                    &memory::gathered(items.map(|item| guide[item]), budget)?,
                    budget,
                )?;
            }
        }
        Ok(())
    }

    fn upper_bound(&self, budget: &mut Budget) -> Step<i128> {
        let fixed = ProblemRef::from(&self.problem).value(&self.domain.taken(budget)?, budget)?;
        Ok(self.parts.iter().map(|part| i128::from(part.found.upper_bound())).sum::<i128>()
            + i128::from(fixed))
    }

    /// Adds up what the components have so far.
    fn report(&self, sink: &dyn SolutionSink, budget: &mut Budget) -> Step<()> {
        if self.parts.iter().any(|part| part.found.upper_bound() == i64::MIN) {
            sink.close();
        }
        let mut chosen = self.domain.taken(budget)?;
        for part in &self.parts {
            if let Some((_, own)) = &*part.found.best() {
                self.components
                    .items(part.index)
                    .iter()
                    .zip(own)
                    .for_each(|(&item, &taken)| chosen[item as usize] = taken);
            }
        }
        if self.parts.iter().all(|part| part.found.best().is_some()) {
            sink.offer(&self.problem, &chosen, budget)?;
        }
        sink.tighten_upper_bound(saturated(self.upper_bound(budget)?));
        Ok(())
    }

    pub fn bytes(&self) -> usize {
        held_bytes(&self.problem) + self.parts.iter().map(|part| part.slot.bytes()).sum::<usize>()
    }

    pub fn open_work(&self) -> Result<OpenWork, OutOfMemory> {
        let mut open = OpenWork::default();
        for part in &self.parts {
            let (items, is_solved) = (self.components.items(part.index), part.is_solved());
            let best = part.found.best();
            let best = best.as_ref().map(|best| &best.1[..]);
            if let Some(best) = best.filter(|_| is_solved) {
                items
                    .iter()
                    .zip(best)
                    .try_for_each(|(&item, &taken)| memory::push(&mut open.fixings, (item, taken)))?;
            } else if let Some((own, _)) = part.slot.open_work()? {
                open.add_component(items, &self.problem.units, &own, best)?;
            }
        }
        Ok(open)
    }
}
