//! The LP's view of the items, which the heuristics start from and the search fixes items by.

use crate::base::budget::{Budget, STRETCH, Step};
use crate::base::{memory, sorting};
use crate::model::{Cutoff, DenseProblem};
use crate::relax::dense_lp::{ValueBound, gap_above};

/// Only this many items on each side of the LP's break are put in order.
const ORDERED_ITEMS: usize = 1000;

/// The LP of a whole problem. Its bound and reduced costs are confirmed.
pub(in crate::search) struct RootLp {
    pub duals: Vec<f64>,
    pub reduced_costs: Vec<f64>,
    pub x: Vec<f64>,
    bound: f64,
}

impl RootLp {
    /// `bound` is on all of `problem`, with no item fixed.
    pub fn new(bound: &mut ValueBound, problem: &DenseProblem, budget: &mut Budget) -> Step<Self> {
        let reduced_costs = memory::gathered(bound.reduced_costs().map(|(_, cost)| cost), budget)?;
        let x = bound.primal(problem, budget)?;
        Ok(Self { duals: bound.multipliers()?.0, reduced_costs, x, bound: bound.value() })
    }

    /// At least how far the bound lies above the least value that `cutoff` admits.
    pub fn gap(&self, cutoff: Cutoff) -> f64 {
        gap_above(self.bound, i128::from(cutoff.value()) + 1)
    }

    /// No solution is worth more.
    pub fn upper_bound(&self) -> i128 {
        self.bound.floor() as i128
    }

    /// The count of the LP's solution.
    pub fn count(&self, problem: &DenseProblem) -> f64 {
        self.x.iter().zip(&problem.units).map(|(share, &units)| share * units as f64).sum()
    }

    /// Whether the reduced cost of an item is zero, but for rounding.
    pub fn is_tied(&self, problem: &DenseProblem, item: usize) -> bool {
        self.reduced_costs[item].abs() <= 1e-7 * (1.0 + problem.profits[item].abs() as f64)
    }

    /// Fixes each item at the LP's nearest value, but for so many `items` of least reduced cost.
    pub fn fix_all_but(&self, items: usize, budget: &mut Budget) -> Step<Vec<Option<bool>>> {
        let ranked =
            self.reduced_costs.iter().zip(0_u32..).map(|(cost, item)| (sorting::key(cost.abs()), item));
        let (mut ranked, items) = (memory::gathered(ranked, budget)?, items.min(self.x.len()));
        sorting::split_at_rank(&mut ranked, items, budget)?;
        let mut fixings = memory::gathered(self.x.iter().map(|&share| Some(share > 0.5)), budget)?;
        ranked[..items].iter().for_each(|&(_, item)| fixings[item as usize] = None);
        Ok(fixings)
    }

    /// The items by falling `merit`, sorted only near the place where it changes sign.
    pub fn order(&self, merit: impl Fn(usize) -> f64, budget: &mut Budget) -> Step<Vec<u32>> {
        let items = self.reduced_costs.len();
        let mut keyed =
            memory::gathered((0..items).map(|item| (sorting::key(-merit(item)), item as u32)), budget)?;
        let mut good = 0;
        for keyed in keyed.chunks(STRETCH) {
            budget.spend(3 * keyed.len() as u64)?;
            good += keyed.iter().filter(|entry| entry.0 < -1).count();
        }
        let (start, end) = (good.saturating_sub(ORDERED_ITEMS), items.min(good + ORDERED_ITEMS));
        sorting::split_at_rank(&mut keyed, end, budget)?;
        sorting::split_at_rank(&mut keyed[..end], start, budget)?;
        keyed[start..end].sort_unstable();
        budget.spend(20 * (end - start) as u64)?;
        memory::gathered(keyed.iter().map(|entry| entry.1), budget)
    }
}
