//! Sets the walk through infeasible choices to work: for a set of a given size, and for profit under demand rows.

use std::sync::{Mutex, MutexGuard, PoisonError};

use super::root_lp::RootLp;
use super::walk::{Quest, Walk};
use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::base::random::Random;
use crate::model::{Cutoff, DenseProblem, Packing, SolutionSink};
use crate::presolve::{self, Keeps, Reduced};
use crate::search::select;

/// In the search for a set of a given size, a row counts as overfull from this many mean weights under its capacity.
const MARGIN: f32 = 0.6;
/// The walks for profit keep to the items of least reduced cost: so many, and one more for each long row.
const CORE_ITEMS: usize = 100;
/// A walk that has found nothing better for so many steps makes way for a new one.
const PATIENCE: u64 = 20_000;

/// A solution with `count` items, reached from `start`. It ends only with one, or with the budget.
pub(in crate::search) fn fit_count(
    packing: Packing,
    count: usize,
    start: &[bool],
    seed: u64,
    budget: &mut Budget,
) -> Step<Vec<bool>> {
    let (problem, mut random) = (packing.problem(), Random::new(seed));
    let side = |taken| (0..problem.items()).filter(move |&item| start[item] == taken);
    let mut resized = memory::filled(false, problem.items())?;
    side(true).chain(side(false)).take(count).for_each(|item| resized[item] = true);
    loop {
        let mut walk =
            Walk::new(problem, &resized, Quest::SameCount { margin: MARGIN }, random.bits(), budget)?;
        while !walk.is_feasible() && !walk.is_stale(PATIENCE) {
            walk.step(problem, budget)?;
        }
        resized.copy_from_slice(walk.chosen());
        if walk.is_feasible() {
            return Ok(resized);
        }
    }
}

/// Whether some long row asks for items, so that dropping them does not lead to a solution.
pub(in crate::search) fn has_demand_rows(problem: &DenseProblem) -> bool {
    let sample = || (0..problem.items()).step_by((problem.items() / 256) | 1);
    (0..problem.rows()).filter(|&row| problem.capacities[row] < 0).any(|row| {
        select::is_long(sample().filter(|&item| problem.row(row)[item] != 0).count(), sample().len())
    })
}

/// Walks for profit from random roundings of the LP, one on each thread.
#[expect(clippy::large_enum_variant, reason = "a search has one")]
pub(in crate::search) enum Walks {
    Unbegun,
    Walking(Core),
    /// Their core has no solution.
    Barren,
}

pub(in crate::search) struct Core {
    reduced: Reduced<DenseProblem>,
    /// The LP's solution in the core.
    shares: Vec<f64>,
    paused: Mutex<Paused>,
}

#[derive(Default)]
struct Paused {
    walks: Vec<Walk>,
    ever_begun: u64,
}

impl Walks {
    fn new(problem: &DenseProblem, lp: &RootLp, long_rows: usize, budget: &mut Budget) -> Step<Self> {
        let fixings = lp.fix_all_but(CORE_ITEMS + long_rows, budget)?;
        let core =
            presolve::dense_without_fixed(problem, &fixings, problem.window(), Keeps::Nothing, budget)?;
        let Some(mut reduced) = core else { return Ok(Self::Barren) };
        let Some(scan) = presolve::scan_rows(&reduced.problem, budget)? else { return Ok(Self::Barren) };
        reduced.problem.retain_rows(&scan.binding, budget)?;
        let free = lp.x.iter().zip(&fixings).filter(|entry| entry.1.is_none());
        let shares = memory::collected(free.map(|entry| *entry.0))?;
        Ok(Self::Walking(Core { reduced, shares, paused: Mutex::default() }))
    }

    pub fn can_go_on(&self) -> bool {
        !matches!(self, Self::Barren)
    }

    /// Walks until the turn is over.
    pub fn run(
        &mut self,
        problem: &DenseProblem,
        lp: &RootLp,
        long_rows: usize,
        sink: &dyn SolutionSink,
        budget: &mut Budget,
    ) -> Step<()> {
        if matches!(self, Self::Unbegun) {
            *self = Self::new(problem, lp, long_rows, budget)?;
        }
        let Self::Walking(core) = &*self else { return Ok(()) };
        budget.in_parallel(|budget| core.walk(&core.reduced.postsolve.sink(sink), budget))
    }
}

impl Core {
    fn paused(&self) -> MutexGuard<'_, Paused> {
        self.paused.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn walk(&self, sink: &dyn SolutionSink, budget: &mut Budget) -> Step<()> {
        let (problem, paused) = (&self.reduced.problem, self.paused().walks.pop());
        let mut walk = paused.map_or_else(|| self.begin(budget), Ok)?;
        while sink.cutoff() != Cutoff::CLOSED && !budget.is_pause_due() {
            if walk.is_stale(PATIENCE) {
                walk = self.begin(budget)?.following(&walk);
            }
            walk.raise_aim(sink.cutoff());
            if walk.step(problem, budget)? {
                sink.offer(problem, walk.chosen(), budget)?;
            }
        }
        Ok(memory::push(&mut self.paused().walks, walk)?)
    }

    fn begin(&self, budget: &mut Budget) -> Step<Walk> {
        let mut paused = self.paused();
        paused.ever_begun += 1;
        let mut random = Random::new(paused.ever_begun);
        drop(paused);
        let start = self.rounded(&mut random)?;
        Walk::new(&self.reduced.problem, &start, Quest::Profit, random.bits(), budget)
    }

    /// Takes each item with the chance that the LP gives it, or every other time all with the same chance. Either way the
    /// count is next to the LP's.
    fn rounded(&self, random: &mut Random) -> Step<Vec<bool>> {
        let mean = (random.below(2) == 0).then(|| self.shares.iter().sum::<f64>() / self.shares.len() as f64);
        let mut order = memory::collected(0..self.shares.len())?;
        (1..order.len()).for_each(|place| order.swap(place, random.below(place + 1)));
        let (mut chosen, mut carried) = (memory::filled(false, order.len())?, random.fraction());
        for item in order {
            carried += mean.unwrap_or(self.shares[item]);
            chosen[item] = carried >= 1.0;
            carried -= f64::from(chosen[item]);
        }
        Ok(chosen)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{any_problem, optimum};

    #[test]
    fn a_walk_reports_only_solutions_and_mostly_finds_the_optimum() {
        let (random, budget, mut solvable, mut solved) =
            (&mut Random::new(1), &mut Budget::unlimited(), 0, 0);
        for _ in 0..400 {
            let problem = any_problem(random, 10);
            let start = Vec::from_iter((0..problem.items()).map(|_| random.below(2) == 0));
            let mut walk = Walk::new(&problem, &start, Quest::Profit, random.bits(), budget).unwrap();
            let mut best = None;
            while !walk.is_stale(1000) {
                if walk.step(&problem, budget).unwrap() {
                    assert!(
                        problem.admits(walk.chosen()) && Some(problem.value(walk.chosen())) > best,
                        "{problem:?}"
                    );
                    best = Some(problem.value(walk.chosen()));
                }
            }
            solvable += usize::from(optimum(&problem).is_some());
            solved += usize::from(best.is_some() && best == optimum(&problem));
        }
        assert!(solvable > 100 && 10 * solved > 8 * solvable, "{solved} of {solvable}");
    }

    /// Thirty budgets and thirty demands, which a hidden choice keeps with little to spare.
    #[test]
    fn the_search_finds_a_solution_between_many_budgets_and_demands() {
        let random = &mut Random::new(2);
        let mut solver = crate::Solver::new(
            crate::Problem::new(
                &Vec::from_iter((0..100).map(|_| random.between(1, 500))),
                &[[1; 100]],
                &[100],
            )
            .unwrap(),
        )
        .unwrap();
        for row in 0..60 {
            let entries = Vec::from_iter((0..100).map(|item| (item, random.between(1, 1000))));
            let (hidden, spare) =
                (entries.iter().step_by(4).map(|entry| entry.1).sum::<i64>(), random.between(0, 1600));
            solver
                .add_row(
                    &entries,
                    (row >= 30).then_some(hidden - spare),
                    (row < 30).then_some(hidden + spare),
                )
                .unwrap();
        }
        solver.set_work_limit(Some(100_000_000));
        solver.solve().unwrap();
        assert!(solver.solution().is_some() && solver.statistic("swaps.successes").unwrap() > 0);
    }
}
