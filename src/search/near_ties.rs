//! Profits that are multiples of one step but for noise, as an LP's duals often are.
//!
//! The noise hides that a bound can be rounded down to a step, and separates countless solutions by less than an
//! LP in doubles can see. If all of it sums to less than a step, the steps decide first. So one search maximises
//! the steps, and a second maximises the noise among the solutions with that many. Both have small numbers.
//!
//! Continued fractions find the step, and integers check the sum of the noise. A gap wider than the noise
//! saves the second search. If even one profit is not near a multiple of the step, the problem is searched as
//! it is.

use super::task::{Effort, Exit, Slot, Subsearch, Task};
use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::base::methods::Method;
use crate::model::{Cutoff, Goal, SolutionSink, SparseProblem, Subproblem, Weights, saturated};

/// Smaller profits leave no room for both steps and noise.
const LEAST_PROFIT: i64 = 1 << 36;
/// Noise is at most this share of the largest profit.
const NOISE: f64 = 2e-11;
/// The most steps in the largest profit.
const MOST_STEPS: f64 = 200_000.0;

/// Each profit is `step · steps + noise`.
pub(crate) struct ProfitGrid {
    step: i128,
    steps: Vec<i64>,
    noise: Vec<i64>,
    /// The least and the greatest noise of any solution. They lie less than a step apart.
    noise_range: (i128, i128),
}

impl ProfitGrid {
    /// Floats suggest the step, and integers confirm that it outweighs the noise. `None` if there is no noise.
    pub fn of(profits: &[i64], budget: &mut Budget) -> Step<Option<Self>> {
        let largest = profits.iter().map(|profit| profit.abs()).max().unwrap_or(0);
        if largest < LEAST_PROFIT {
            return Ok(None);
        }
        let mut parts = 1.0;
        for &profit in profits {
            budget.spend(20)?;
            parts *= denominator(profit.abs() as f64 / largest as f64 * parts, NOISE * parts);
            if parts > MOST_STEPS {
                return Ok(None);
            }
        }
        let step = (largest as f64 / parts).round();
        let steps =
            memory::gathered(profits.iter().map(|&profit| (profit as f64 / step).round() as i64), budget)?;
        let step = step as i128;
        let noise = profits
            .iter()
            .zip(&steps)
            .map(|(&profit, &steps)| (i128::from(profit) - step * i128::from(steps)) as i64);
        let noise = memory::gathered(noise, budget)?;
        let (least, most) = Weights::Dense(&noise).activity_range(budget)?;
        let noise_range = (i128::from(least), i128::from(most));
        Ok((1..step).contains(&(noise_range.1 - noise_range.0)).then_some(Self {
            step,
            steps,
            noise,
            noise_range,
        }))
    }

    /// The number of steps at which the noise decides whether a solution passes `cutoff`. With more steps it always
    /// does, and with fewer never.
    fn doubtful_steps(&self, cutoff: Cutoff) -> i128 {
        (i128::from(cutoff.value()) - self.noise_range.0).div_euclid(self.step)
    }
}

/// The two searches of a problem whose profits lie near a grid.
pub(super) struct NearTies {
    problem: SparseProblem,
    grid: ProfitGrid,
    /// The steps of the solutions among which the second search maximises the noise, once that has begun.
    level: Option<i128>,
    slot: Slot,
}

impl NearTies {
    pub fn find(problem: &SparseProblem, budget: &mut Budget) -> Step<Option<ProfitGrid>> {
        let is_of_use = problem.rows.len() > 1 && budget.is_on(Method::NearTies);
        if is_of_use { ProfitGrid::of(&problem.profits, budget) } else { Ok(None) }
    }

    pub fn new(problem: SparseProblem, grid: ProfitGrid) -> Self {
        Self { problem, grid, level: None, slot: Slot::default() }
    }

    pub fn run(
        &mut self,
        effort: Effort,
        sink: &dyn SolutionSink,
        search: Subsearch,
        budget: &mut Budget,
    ) -> Step<Exit> {
        loop {
            let (problem, grid, level) = (&self.problem, &self.grid, self.level);
            let job = |budget: &mut Budget| {
                let mut rows = problem.rows.try_clone()?;
                if let Some(level) = level {
                    let terms = Weights::Dense(&grid.steps).terms().map(|(item, steps)| (item, -steps));
                    rows.push(&memory::gathered(terms, budget)?, saturated(-level))?;
                } else {
                    budget.log(format_args!(
                        "search: the profits lie near a grid, so first without their noise"
                    ));
                }
                let profits = memory::copied(if level.is_some() { &grid.noise } else { &grid.steps })?;
                let part = SparseProblem::with_units(profits, memory::copied(&problem.units)?, rows, budget)?;
                Ok(Some(Task::nested(effort).on(Subproblem::Sparse(part))))
            };
            self.slot.run(job, search, &GridSink { grid, problem, outer: sink, level }, budget)?;
            if level.is_some() || sink.cutoff() == Cutoff::NONE || sink.cutoff() == Cutoff::CLOSED {
                return Ok(Exit::Finished);
            }
            self.level = Some(grid.doubtful_steps(sink.cutoff()));
        }
    }
}

/// The least whole factor that brings `number` within that many times `error` of a whole number, by continued
/// fractions. It ends early beyond the most steps.
fn denominator(number: f64, error: f64) -> f64 {
    let (mut earlier, mut factor, mut rest) = (0.0, 1.0, number);
    while (factor * number - (factor * number).round()).abs() > factor * error && factor <= MOST_STEPS {
        rest = 1.0 / rest.fract();
        (earlier, factor) = (factor, rest.floor() * factor + earlier);
    }
    factor
}

/// The problem's sink in the terms of the steps, or of the noise among the solutions of one level of steps.
struct GridSink<'a> {
    grid: &'a ProfitGrid,
    problem: &'a SparseProblem,
    outer: &'a dyn SolutionSink,
    level: Option<i128>,
}

impl SolutionSink for GridSink<'_> {
    fn cutoff(&self) -> Cutoff {
        match (self.outer.cutoff(), self.level) {
            (end @ (Cutoff::NONE | Cutoff::CLOSED), _) => end,
            (cutoff, None) => Cutoff::above(self.grid.doubtful_steps(cutoff)),
            (cutoff, Some(level)) => Cutoff::above(i128::from(cutoff.value()) - self.grid.step * level),
        }
    }

    fn goal(&self) -> Goal {
        self.outer.goal()
    }

    fn accept(&self, _: i64, chosen: &[bool], budget: &mut Budget) -> Step<()> {
        self.outer.offer(self.problem, chosen, budget).map(drop)
    }

    fn tighten_upper_bound(&self, bound: i64) {
        // The first search says nothing of the doubtful level, which its cutoff leaves out.
        let ProfitGrid { step, noise_range, .. } = *self.grid;
        self.outer.tighten_upper_bound(saturated(match self.level {
            None => step * i128::from(bound.max(self.cutoff().value())) + noise_range.1,
            Some(level) => step * level + i128::from(bound),
        }));
    }

    fn guide(&self, budget: &mut Budget) -> Step<Option<Vec<bool>>> {
        self.outer.guide(budget)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn noise_that_can_add_up_to_a_step_makes_no_grid() {
        // The step is rounded to 687,195, which leaves each of these profits about 23,000 off the grid.
        let grid = |copies: usize| {
            let mut profits = vec![(LEAST_PROFIT as f64 * 0.99999).round() as i64; copies];
            profits.push(LEAST_PROFIT);
            ProfitGrid::of(&profits, &mut Budget::unlimited()).unwrap().map(|grid| grid.step)
        };
        assert_eq!([grid(20), grid(40)], [Some(687_195), None]);
    }
}
