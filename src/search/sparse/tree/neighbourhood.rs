//! Searches the items that the LP leaves in doubt, as a problem of their own.

use super::Tree;
use crate::base::budget::{Budget, Halt, Step};
use crate::base::{memory, sorting};
use crate::model::{Domain, Subproblem};
use crate::presolve::{self, Keeps};
use crate::search::sparse::cuts::is_fractional;
use crate::search::task::{Effort, Task};

const LEAST_ALLOWANCE: u64 = 1_000_000;
const ALLOWANCE_PER_ITEM: u64 = 25_000;

impl Tree<'_> {
    /// Searches near the LP's solution (RENS), and later between it and the incumbent (RINS). Such searches
    /// have `earned` so much work in all.
    pub(super) fn rens_or_rins(&mut self, earned: u64, budget: &mut Budget) -> Step<()> {
        let (problem, x, reduced) = (self.problem, self.simplex.x(), self.simplex.reduced_costs());

        let rounded = |item: u32| x[item as usize] > 0.5;
        // The first time the incumbent is only a rounding, so the LP alone says what is in doubt.
        let guide = if self.neighbourhoods > 0 { self.sink.guide(budget)? } else { None };
        let mut order = memory::collected((0..problem.items() as u32).map(|item| {
            let share = x[item as usize];
            let certainty = match guide.as_ref().map(|guide| guide[item as usize]) {
                Some(taken) if taken != rounded(item) => -2.0,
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
            if feasible && domain.is_free(item) {
                domain.try_fix(problem, item, rounded(item), budget)?;
            }
        }
        let mut finished = true;
        if feasible {
            let rest = presolve::remainder(problem, &domain, self.simplex.cuts(), Keeps::Nothing, budget)?;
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
}
