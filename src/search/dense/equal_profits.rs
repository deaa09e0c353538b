//! Dense rows and equal profits: the optimum is the greatest count that fits.
//!
//! At one count every reduced cost is zero, and the dense search has nothing to prune by. So it gets
//! another objective: the least sum of the rows, weighted by the LP's duals. Whatever fits keeps that
//! sum within the same sum of the capacities, for any weights that are not negative.

use super::count::{CountLp, WarmLp};
use super::pieces::Pieces;
use crate::base::budget::{Budget, MILLISECOND, Step, Turn};
use crate::base::memory;
use crate::base::methods::{Method, Situation};
use crate::base::schedule::Schedule;
use crate::model::{Collector, Cutoff, DenseProblem, Goal, Packing, SolutionSink};
use crate::search::heuristics::swaps;
use crate::search::task::Subsearch;

const FIRST_ROUND: u64 = MILLISECOND;
/// Swaps that have not filled a count with this much work are unlikely to, and leave it to the search.
const MOST_SWAPPING: u64 = 750 * MILLISECOND;

/// The weighted sum of all rows stays below this.
const RANGE: f64 = (1_u64 << 56) as f64;
/// Larger rows would leave too few digits for their multipliers.
const LARGEST_ROW_SUM: i64 = 1 << 40;

/// The search of a packing problem whose items are all worth the same, and count once.
pub(super) struct EqualProfits {
    profit: i64,
    /// The problem with the other objective, and the cutoff there that admits all that fits.
    lightest: DenseProblem,
    any_that_fits: Cutoff,
    lp: WarmLp,
    attempt: Option<Attempt>,
}

/// The search of one count, which is good at refuting it, takes turns with swaps, which are good at filling it.
struct Attempt {
    count: usize,
    pieces: Pieces,
    found: Collector,
    schedule: Schedule,
}

impl EqualProfits {
    /// `None` for any other problem, and if the numbers are too large for this method.
    pub fn of(problem: &DenseProblem, duals: &[f64], budget: &mut Budget) -> Step<Option<Self>> {
        let Some(&profit) = problem.profits.first().filter(|&&profit| profit > 0) else { return Ok(None) };
        let is_small = |row: usize| problem.row(row).iter().sum::<i64>() <= LARGEST_ROW_SUM;
        let are_equal = problem.profits.iter().zip(&problem.units).all(|item| item == (&profit, &1));
        let packing = are_equal.then(|| Packing::of(problem)).flatten();
        let Some(packing) = packing.filter(|_| (0..problem.rows()).all(is_small)) else { return Ok(None) };
        let (lightest, any_that_fits) = with_surrogate_objective(packing, duals, budget)?;
        let lp = WarmLp::new(&lightest, None, budget)?;
        Ok(Some(Self { profit, lightest, any_that_fits, lp, attempt: None }))
    }

    /// Raises the count until no set of that size fits. Then no larger set does.
    pub fn search(
        &mut self,
        problem: &DenseProblem,
        sink: &dyn SolutionSink,
        search: Subsearch,
        budget: &mut Budget,
    ) -> Step<()> {
        let packing = Packing::of(problem).expect("it was made for this problem");
        loop {
            let beaten = sink.cutoff().value().div_euclid(self.profit);
            if beaten >= problem.max_count as i64 {
                return Ok(());
            }
            let count = ((beaten + 1).max(0) as usize).max(problem.min_count);
            let Attempt { pieces, found, schedule, .. } = match &mut self.attempt {
                Some(attempt) if attempt.count == count => attempt,
                outdated => {
                    let lp = &mut CountLp::new(&self.lightest, &mut self.lp);
                    let pieces = Pieces::new(lp, count, 1.0, self.any_that_fits, budget)?;
                    let found = Collector::new(self.any_that_fits, Goal::Any);
                    outdated.insert(Attempt { count, pieces, found, schedule: Schedule::new(FIRST_ROUND) })
                }
            };
            let swapped = schedule.spent(Method::Swaps);
            let claims =
                [Method::EqualProfits, Method::Swaps].map(|method| (method, method.weight(Situation::Dense)));
            let claims = &claims[..if swapped < MOST_SWAPPING { 2 } else { 1 }];
            let Some((method, work)) = schedule.next(claims, budget) else { return schedule.give_up() };
            let filled = match method {
                Method::Swaps => schedule.take(method, Turn::at_most(work), budget, |budget| {
                    let start =
                        sink.guide(budget)?.map_or_else(|| memory::filled(false, problem.items()), Ok)?;
                    sink.offer(problem, &swaps::fit_count(packing, count, &start, swapped, budget)?, budget)
                }),
                _ => schedule.take(method, Turn::until_pause(work), budget, |budget| {
                    pieces.run(found, search, budget)?;
                    let best = found.best().take();
                    best.map_or(Ok(false), |best| sink.offer(problem, &best.1, budget).map(|_| true))
                }),
            };
            if filled? == Some(false) && method == Method::EqualProfits {
                return Ok(());
            }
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
