//! Glover's bounds: what the profits alone, and each row alone, say about the count.

use super::Open;
use crate::budget::{Budget, Step};
use crate::knapsack::{Bound, Knapsack, fewest_that_reach, most_that_fit};
use crate::memory;

/// `value_bound` is the most that the free items can be worth.
pub(crate) fn glover(open: &Open, value_bound: i128, budget: &mut Budget) -> Step<()> {
    let core = open.core;
    let mut numbers = memory::copied(&core.profits)?;
    open.at_least(fewest_that_reach(&mut numbers, open.threshold, budget)?);
    open.at_most(most_that_fit(&mut numbers, value_bound, budget)?);
    let mut knapsack = Knapsack::default();
    for (row, &capacity) in core.capacities.iter().enumerate() {
        if open.proven.is_empty() {
            break;
        }
        numbers.copy_from_slice(core.row(row));
        open.at_most(most_that_fit(&mut numbers, capacity.into(), budget)?);
        knapsack.load_cover(&core.profits, core.row(row), open.threshold, budget)?;
        let least_use = knapsack.relax(budget)?.value;
        if least_use == Bound::INFEASIBLE || -least_use.floor > capacity {
            open.proven.refute();
        } else {
            open.at_least(fewest_that_reach(&mut numbers, -least_use.floor, budget)?);
        }
    }
    Ok(())
}
