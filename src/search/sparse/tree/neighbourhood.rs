//! Searches the items that the LP leaves in doubt, as a problem of their own.

use super::Tree;
use super::solutions::nearest;
use crate::base::budget::{Budget, Halt, Step};
use crate::base::{memory, sorting};
use crate::model::{Change, Domain, SparseProblem, Subproblem};
use crate::presolve::{self, Keeps, Reduced};
use crate::search::sparse::cuts::is_fractional;
use crate::search::task::{Effort, Task};

const LEAST_ALLOWANCE: u64 = 1_000_000;
const ALLOWANCE_PER_ITEM: u64 = 25_000;

impl Tree<'_> {
    /// Searches near the LP's solution (RENS), and later between it and the incumbent (RINS). Such searches
    /// have `earned` so much work in all.
    pub(super) fn rens_or_rins(&mut self, earned: u64, budget: &mut Budget) -> Step<()> {
        let (problem, x, reduced) = (self.problem, self.simplex.x(), self.simplex.reduced_costs());

        let rounded = |item: u32| nearest(x[item as usize]);
        // The first time the incumbent is only a rounding, so the LP alone says what is in doubt.
        let guide = if self.neighbourhoods > 0 { self.guide(budget)? } else { None };
        let mut order = memory::collected((0..problem.items() as u32).map(|item| {
            let share = x[item as usize];
            let certainty = match guide.as_ref().map(|guide| guide[item as usize]) {
                // A flow that is fixed at the LP's value leaves its neighbours no choice.
                _ if problem.most(item) > 1 && share > 0.0 => -2.0,
                Some(quantity) if quantity != rounded(item) => -2.0,
                _ if is_fractional(share) => -share.min(1.0 - share),
                _ => reduced[item as usize].abs() * (0.5 + self.random.fraction()),
            };
            (sorting::key(-certainty), item)
        }))?;
        sorting::sort(&mut order, budget)?;
        let free = (self.neighbourhood_size as usize).min(order.len() * 2 / 3);
        let mut domain = Domain::new(problem, budget)?;
        let feasible = domain.propagate(problem, budget)?;
        for &(_, item) in &order[..order.len() - free] {
            // An item that cannot take its rounded value is in doubt after all.
            if feasible && domain.is_free(item) && rounded(item) <= 1 {
                domain.try_change(problem, Change::fix(item, rounded(item) > 0), budget)?;
            }
        }
        let mut finished = true;
        if feasible && let Some(rest) = self.left_by(&domain, budget)? {
            let allowance =
                (LEAST_ALLOWANCE + ALLOWANCE_PER_ITEM * self.problem.items() as u64).max(earned / 2);
            let job = Task::nested(Effort::Neighbourhood).on(Subproblem::Sparse(rest.problem));
            let search = |budget: &mut Budget| {
                budget.quietly(|budget| job.finish(self.search, &rest.postsolve.sink(self.sink), budget))
            };
            finished = match budget.holding(self.bytes(), |budget| budget.within(allowance, search)) {
                // A smaller neighbourhood may fit.
                Err(Halt::MemoryLimit) => false,
                end => end?.is_some(),
            };
        }
        self.neighbourhoods += 1;
        self.neighbourhood_size = free as f64 * if finished { 1.25 } else { 0.7 };
        Ok(())
    }

    /// The 0-1 problem of the items that `domain` leaves free, unless it has no solution.
    fn left_by(&self, domain: &Domain, budget: &mut Budget) -> Step<Option<Reduced<SparseProblem>>> {
        let Some(wholes) = self.wholes else {
            return presolve::remainder(self.problem, domain, self.simplex.cuts(), Keeps::Nothing, budget)
                .map(Some);
        };
        let (problem, mut columns) = (&wholes.bundled, Domain::new(&wholes.bundled, budget)?);
        for item in (0..wholes.items() as u32).filter(|&item| !domain.is_free(item)) {
            let mut states = wholes.spell(item, domain.bounds[item as usize][0]);
            states.try_for_each(|(column, taken)| columns.fix(problem, column, taken))?;
        }
        let feasible = columns.propagate(problem, budget)?;
        feasible
            .then(|| presolve::remainder(problem, &columns, std::iter::empty(), Keeps::Nothing, budget))
            .transpose()
    }
}
