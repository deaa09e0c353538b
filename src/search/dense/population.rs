//! A heuristic that keeps improving: a population of good solutions, and searches where they disagree.
//!
//! Each generation frees the items on which some parents differ, and others that the LP at their count is least sure
//! of. Then the tabu search or the exact search looks there for a solution that earns a place in the population.

use std::sync::{Mutex, MutexGuard, PoisonError};

use super::cores::Heuristics;
use super::count::{CountLp, WarmLp};
use crate::base::budget::{Budget, Halt, MILLISECOND, Step};
use crate::base::random::Random;
use crate::base::{memory, sorting};
use crate::model::{Collector, Cutoff, DenseProblem, Goal, ProblemRef, SolutionSink, chosen_sum};
use crate::presolve::Reduced;
use crate::search::heuristics::{RootLp, local};

/// The population lives on the items of least reduced cost: so many, and more for each row.
const CORE_ITEMS: usize = 150;
const CORE_ITEMS_PER_ROW: usize = 3;
const SIZE: usize = 12;
/// Members that differ in at most so many items compete for one place.
const LIKENESS: usize = 6;
/// The share of the generations that start from the LP, with no parents.
const NEWCOMERS: f64 = 0.1;
/// The share that the exact search gets where rows are few, and where they are many.
const EXACT_SHARE_WITH_FEW_ROWS: f64 = 0.8;
const EXACT_SHARE_WITH_MANY_ROWS: f64 = 0.05;
/// The exact search's share of the gap. Below 1 it counts as a heuristic, and hands no core over to branch and cut.
const NEARLY_ALL_THE_GAP: f64 = 0.99;
/// The work of one generation.
const GENERATION: u64 = 3 * MILLISECOND / 2;

#[derive(Default)]
pub(super) struct Elite {
    /// Values and choices in the core, the best first.
    members: Vec<(i64, Vec<bool>)>,
    generations: u64,
    /// The items that the exact search can take on within a generation.
    exact_items: f64,
}

#[expect(clippy::large_enum_variant, reason = "a search has one")]
pub(super) enum Population {
    Unbegun,
    Breeding {
        core: Reduced<DenseProblem>,
        elite: Elite,
    },
    /// Its core has no solution.
    Barren,
}

impl Population {
    fn new(whole: &Heuristics, budget: &mut Budget) -> Step<Self> {
        let fixings = whole.lp.fix_all_but(CORE_ITEMS + CORE_ITEMS_PER_ROW * whole.long_rows, budget)?;
        let elite = Elite { exact_items: 30.0 + whole.long_rows.min(30) as f64 / 2.0, ..Elite::default() };
        Ok(whole.core(&fixings, budget)?.map_or(Self::Barren, |core| Self::Breeding { core, elite }))
    }

    pub fn can_breed(&self) -> bool {
        !matches!(self, Self::Barren)
    }

    /// Breeds on all threads until the turn is over.
    pub fn breed(&mut self, whole: &Heuristics, budget: &mut Budget) -> Step<()> {
        if matches!(self, Self::Unbegun) {
            *self = Self::new(whole, budget)?;
        }
        let Self::Breeding { core: Reduced { problem, postsolve }, elite } = self else { return Ok(()) };
        let problem = &*problem;
        let sink = &postsolve.sink(whole.sink) as &dyn SolutionSink;
        let lp_count = whole.lp.count(whole.problem) - postsolve.count_offset() as f64;
        if let Some(best) = sink.guide(budget)?.filter(|best| best.len() == problem.items())
            && ProblemRef::from(problem).is_feasible(&best, budget)?
        {
            elite.admit(chosen_sum(&problem.profits, &best), best)?;
        }
        let elite = Mutex::new(elite);
        budget.in_parallel(|budget| {
            let warm = &mut WarmLp::new(problem, None, budget)?;
            let mut breeder =
                Breeder { whole, problem, lp_count, elite: &elite, lp: CountLp::new(problem, warm) };
            while sink.cutoff() != Cutoff::CLOSED {
                let (child, end) = budget.without_pauses(|budget| breeder.breed(budget))?;
                if let Some((value, chosen)) = child {
                    sink.offer(problem, &chosen, budget)?;
                    breeder.elite().admit(value, chosen)?;
                }
                end?;
                if budget.is_pause_due() {
                    break;
                }
            }
            Ok(())
        })
    }
}

fn distance(one: &[bool], other: &[bool]) -> usize {
    one.iter().zip(other).filter(|(a, b)| a != b).count()
}

impl Elite {
    /// A newcomer competes with a member that is much like it, so that the population stays varied.
    fn admit(&mut self, value: i64, chosen: Vec<bool>) -> Step<()> {
        let is_like = |member: &(i64, Vec<bool>)| distance(&member.1, &chosen) <= LIKENESS;
        if !self.members.iter().any(|member| is_like(member) && member.0 >= value) {
            self.members.retain(|member| !is_like(member));
            memory::reserve(&mut self.members, 1)?;
            self.members.insert(self.members.partition_point(|member| member.0 >= value), (value, chosen));
            self.members.truncate(SIZE);
        }
        Ok(())
    }
}

/// A value and a choice, if one was found, and whether the search for it was halted.
type Child = (Option<(i64, Vec<bool>)>, Step<()>);

/// One thread's part in a population.
struct Breeder<'a, 'b> {
    whole: &'a Heuristics<'a>,
    problem: &'a DenseProblem,
    lp_count: f64,
    elite: &'a Mutex<&'b mut Elite>,
    lp: CountLp<'a>,
}

impl<'b> Breeder<'_, 'b> {
    fn elite(&self) -> MutexGuard<'_, &'b mut Elite> {
        self.elite.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn breed(&mut self, budget: &mut Budget) -> Step<Child> {
        let (problem, mut elite) = (self.problem, self.elite());
        elite.generations += 1;
        let (mut random, size, mut parents) =
            (Random::new(elite.generations), elite.members.len(), Vec::new());
        let is_full = size >= SIZE;
        let has_parents =
            size >= 2 && (is_full || elite.generations > 2 * SIZE as u64) && random.fraction() >= NEWCOMERS;
        let exact_share = if self.whole.tabu_share() < 0.3 {
            EXACT_SHARE_WITH_FEW_ROWS
        } else {
            EXACT_SHARE_WITH_MANY_ROWS
        };
        let is_exact = has_parents && random.fraction() < exact_share;
        for _ in 0..if has_parents { 2 } else { 0 } {
            let parent = &elite.members[random.below(size).min(random.below(size))];
            memory::push(&mut parents, (parent.0, memory::copied(&parent.1)?))?;
        }
        let worst =
            elite.members.last().filter(|_| is_full).map_or(Cutoff::NONE, |worst| Cutoff::above(worst.0));
        let (best, exact_items) = (elite.members.first().map(|best| best.0), elite.exact_items);
        drop(elite);

        let count = match parents.first() {
            Some(parent) => chosen_sum(&problem.units, &parent.1) as usize,
            None => (self.lp_count + 2.0 * random.fraction() - 1.0).max(0.0) as usize,
        };
        let count = count.clamp(problem.min_count, problem.max_count);
        let mut bound = self.lp.relax((count, count), budget)?;
        bound.finished?;
        budget.spend(1000)?;
        if bound.is_infeasible() {
            return Ok((None, Ok(())));
        }
        let lp = RootLp::new(&mut bound, problem, budget)?;
        let start = match parents.first() {
            Some(parent) => memory::copied(&parent.1)?,
            None => memory::collected(lp.x.iter().map(|&share| share > random.fraction()))?,
        };
        // How sure it is that an item keeps its state in the start. Items on which the parents differ come first.
        let certainty = |item: usize| {
            let cost = if start[item] { lp.reduced_costs[item] } else { -lp.reduced_costs[item] };
            let is_disputed = parents.iter().any(|parent| parent.1[item] != start[item]);
            (sorting::key(if is_disputed { f64::MIN } else { cost * random.fraction().exp() }), item as u32)
        };
        let mut order = memory::collected((0..problem.items()).map(certainty))?;
        order.sort_unstable();
        let order = memory::collected(order.iter().map(|entry| entry.1))?;
        let cutoff = parents.iter().map(|parent| Cutoff::above(parent.0)).max().unwrap_or(worst);

        let found = Collector::new(if is_exact { cutoff } else { worst }, Goal::Best);
        let end = if is_exact {
            let free = &order[..order.len().min(exact_items as usize)];
            let end = budget.within(3 * GENERATION, |budget| {
                self.search_exactly(&start, free, &lp, &found, budget).map(|work| work < GENERATION)
            });
            let growth = if end == Ok(Some(true)) { 1.02 } else { 0.97 };
            self.elite().exact_items = (exact_items * growth).clamp(10.0, 10.0 + problem.items() as f64);
            end.map(drop)
        } else {
            let aim = best.map_or(Cutoff::NONE, Cutoff::above);
            let mut start = start;
            if let Some(other) = parents.get(1) {
                start
                    .iter_mut()
                    .zip(&other.1)
                    .for_each(|(own, &other)| *own = if random.below(2) == 0 { *own } else { other });
            }
            let walk =
                local::Walk { duals: &lp.duals, start: &start, aim, moves: u64::MAX, seed: random.bits() };
            budget.within(GENERATION, |budget| walk.among(problem, &order, &order, &found, budget)).map(drop)
        };
        if end == Err(Halt::OutOfMemory) {
            return Err(Halt::OutOfMemory);
        }
        Ok((found.best().take(), end))
    }

    /// Returns the work that it took.
    fn search_exactly(
        &self,
        start: &[bool],
        free: &[u32],
        lp: &RootLp,
        found: &Collector,
        budget: &mut Budget,
    ) -> Step<u64> {
        let (within, before) =
            (Heuristics { problem: self.problem, lp, ..*self.whole }, budget.counters.work);
        let mut fixings = memory::collected(start.iter().map(|&taken| Some(taken)))?;
        free.iter().for_each(|&item| fixings[item as usize] = None);
        if let Some(mut core) = within.core_search(&fixings, NEARLY_ALL_THE_GAP, 3, budget)? {
            core.run(found, within.search, budget)?;
        }
        Ok(budget.counters.work - before)
    }
}
