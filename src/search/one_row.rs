//! The knapsack solver as an engine, and as a bound where one row of several is all that binds.

use super::select;
use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::model::{Cutoff, Goal, ProblemRef, SolutionSink, Weights};
use crate::relax::knapsack::{Aim, Knapsack};

/// A run that is cut off starts over, so each is this much longer than the last.
const TURN_GROWTH: u64 = 8;

/// Solves `problem` under one of its rows, or under none, and offers the result, which other rows may reject.
/// Halted, it still reports its best solution and its bound.
pub(super) fn solve(
    problem: ProblemRef,
    row: Option<usize>,
    sink: &dyn SolutionSink,
    budget: &mut Budget,
) -> Step<()> {
    if sink.goal() != Goal::NearBest {
        return solve_once(problem, row, sink, budget);
    }
    // The knapsack solver reports only when it ends, and a gap or a target raises the cutoff only then.
    let mut turn = select::knapsack_work_with_gap(problem.items());
    while budget.within(turn, |budget| solve_once(problem, row, sink, budget))?.is_none()
        && sink.cutoff() != Cutoff::CLOSED
    {
        turn = turn.saturating_mul(TURN_GROWTH);
    }
    Ok(())
}

fn solve_once(
    problem: ProblemRef,
    row: Option<usize>,
    sink: &dyn SolutionSink,
    budget: &mut Budget,
) -> Step<()> {
    let (mut knapsack, profits) = (Knapsack::default(), problem.profits().iter().copied());
    let capacity = row.map_or(0, |row| problem.capacities()[row]).into();
    match row.map_or(Weights::Sparse(&[]), |row| problem.weights(row)) {
        Weights::Dense(weights) => knapsack.load(profits.zip(weights.iter().copied()), capacity, budget)?,
        Weights::Sparse(terms) => {
            let mut weights = memory::filled(0, problem.items())?;
            terms.iter().for_each(|&(item, weight)| weights[item as usize] = weight);
            knapsack.load(profits.zip(weights), capacity, budget)?
        }
    }
    let solved = knapsack.solve(Aim::new(sink.goal(), sink.cutoff()), budget);
    if solved.value.is_some() {
        sink.offer(problem, knapsack.chosen(), budget)?;
    }
    sink.tighten_upper_bound(solved.upper);
    solved.end
}
