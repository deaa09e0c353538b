//! Dense rows and equal profits: the optimum is the greatest count that fits.
//!
//! At one count every reduced cost is zero, and the dense search has nothing to prune by. So it gets
//! another objective: the least sum of the rows, weighted by the LP's duals. Whatever fits keeps that
//! sum within the same sum of the capacities, for any weights that are not negative.

use super::count::CountLp;
use super::pieces::Pieces;
use crate::base::budget::{Budget, MILLISECOND, Step};
use crate::base::memory;
use crate::model::{Collector, Cutoff, DenseProblem, Goal, Packing, SolutionSink};
use crate::search::heuristics::swaps;
use crate::search::task::Subsearch;

/// The work of the search, which is good at refuting a count, and of swaps, which are good at filling one.
const TURNS: [(u64, u64); 4] = [
    (MILLISECOND, 10 * MILLISECOND),
    (40 * MILLISECOND, 150 * MILLISECOND),
    (600 * MILLISECOND, 600 * MILLISECOND),
    (u64::MAX, 0),
];

/// The weighted sum of all rows stays below this.
const RANGE: f64 = (1_u64 << 56) as f64;
/// Larger rows would leave too few digits for their multipliers.
const LARGEST_ROW_SUM: i64 = 1 << 40;

/// A packing problem whose items are all worth the same, and count once.
#[derive(Debug, Clone, Copy)]
pub(super) struct EqualProfits<'a> {
    packing: Packing<'a>,
    profit: i64,
}

impl<'a> EqualProfits<'a> {
    /// `None` also if the numbers are too large for this method.
    pub fn of(problem: &'a DenseProblem) -> Option<Self> {
        let profit = *problem.profits.first().filter(|&&profit| profit > 0)?;
        if problem.profits.iter().zip(&problem.units).any(|item| item != (&profit, &1)) {
            return None;
        }
        let packing = Packing::of(problem)?;
        (0..problem.rows())
            .all(|row| problem.row(row).iter().sum::<i64>() <= LARGEST_ROW_SUM)
            .then_some(Self { packing, profit })
    }

    /// Raises the count until no set of that size fits. Then no larger set does.
    pub fn search(
        self,
        duals: &[f64],
        sink: &dyn SolutionSink,
        search: Subsearch,
        budget: &mut Budget,
    ) -> Step<()> {
        let problem = self.packing.problem();
        let (lightest, any_that_fits) = with_surrogate_objective(self.packing, duals, budget)?;
        let mut counts = CountLp::new(&lightest, budget)?;
        loop {
            let beaten = sink.cutoff().value().div_euclid(self.profit);
            if beaten >= problem.max_count as i64 {
                return Ok(());
            }
            let count = ((beaten + 1).max(0) as usize).max(problem.min_count);
            let (found, mut filled) = (Collector::new(any_that_fits, Goal::Any), None);
            let mut pieces = Pieces::new(&mut counts, count, 1.0, any_that_fits, budget)?;
            for (proof, swaps) in TURNS {
                if budget.within(proof, |budget| pieces.run(&found, search, budget))?.is_some() {
                    break;
                }
                let start = sink.guide(budget)?.map_or_else(|| memory::filled(false, problem.items()), Ok)?;
                filled =
                    budget.within(swaps, |budget| swaps::fit_count(self.packing, count, &start, budget))?;
                if filled.is_some() {
                    break;
                }
            }
            let Some(chosen) = filled.or(found.best().take().map(|best| best.1)) else { return Ok(()) };
            sink.offer(problem, &chosen, budget)?;
        }
    }
}

/// The problem with minus the weighted sum of its rows as the profits, and a cutoff that admits all that fits.
fn with_surrogate_objective(
    packing: Packing,
    duals: &[f64],
    budget: &mut Budget,
) -> Step<(DenseProblem, Cutoff)> {
    let problem = packing.problem();
    let sums = memory::collected((0..problem.rows()).map(|row| problem.row(row).iter().sum::<i64>()))?;
    let dual = |row: usize| if sums[row] > 0 && duals[row].is_finite() { duals[row].max(0.0) } else { 0.0 };
    let scale = RANGE / (0..problem.rows()).map(|row| dual(row) * sums[row] as f64).sum::<f64>().max(1e-100);
    let (mut lightest, mut least_value) = (problem.try_clone()?, 0);
    lightest.profits.fill(0);
    for (row, &sum) in sums.iter().enumerate() {
        budget.spend(3 * problem.items() as u64)?;
        let multiplier = (dual(row) * scale) as i64;
        lightest
            .profits
            .iter_mut()
            .zip(problem.row(row))
            .for_each(|(profit, weight)| *profit -= multiplier * weight);
        least_value -= multiplier * problem.capacities[row].min(sum);
    }
    Ok((lightest, Cutoff::at_least(least_value)))
}
