//! Rounds the LP: keeps its whole items, then fills the rows in a given order.

use super::root_lp::RootLp;
use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::model::{DenseProblem, ProblemRef, SolutionSink, Weights, activity};

/// Offers the rounding in the order of profit for each unit of priced weight.
pub(in crate::search) fn offer(
    problem: &DenseProblem,
    lp: &RootLp,
    sink: &dyn SolutionSink,
    budget: &mut Budget,
) -> Step<()> {
    let ratio = |item: usize| lp.reduced_costs[item] / problem.profits[item].unsigned_abs().max(1) as f64;
    let chosen = fill(problem, lp, &lp.order(ratio, budget)?, budget)?;
    sink.offer(problem, &chosen, budget).map(drop)
}

/// A choice that keeps rows of weights that are not negative. It may break others, and miss the least count.
/// `order` lists the items from the most to the least attractive.
pub(super) fn fill(
    problem: &DenseProblem,
    lp: &RootLp,
    order: &[u32],
    budget: &mut Budget,
) -> Step<Vec<bool>> {
    let mut chosen = memory::gathered(lp.x.iter().map(|&share| share > 1.0 - 1e-9), budget)?;
    let mut left = memory::copied(&problem.capacities)?;
    for (row, left) in left.iter_mut().enumerate() {
        *left -= activity(Weights::Dense(problem.row(row)), &chosen, budget)?;
    }
    let mut count = ProblemRef::from(problem).count(&chosen, budget)?;
    for item in order.iter().map(|&item| item as usize) {
        budget.spend(3 + problem.rows() as u64)?;
        let (units, weight) = (problem.units[item] as usize, |row: usize| problem.row(row)[item]);
        let relieves = || left.iter().enumerate().any(|(row, &left)| left < 0 && weight(row) < 0);
        let fits = || left.iter().enumerate().all(|(row, &left)| weight(row) <= left.max(0));
        if !chosen[item]
            && count + units <= problem.max_count
            && fits()
            && (problem.profits[item] > 0 || count < problem.min_count || relieves())
        {
            left.iter_mut().enumerate().for_each(|(row, left)| *left -= weight(row));
            (chosen[item], count) = (true, count + units);
        }
    }
    Ok(chosen)
}
