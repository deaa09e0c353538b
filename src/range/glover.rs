//! Glover's bounds: what the profits alone, and each row alone, say about the count.

use super::free_items::Open;
use super::proven::End;
use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::model::Weights;
use crate::relax::knapsack::{Bound, Counter, Knapsack};

/// Each row costs a pass over all items. Past this many rows, those with few items are passed over.
const MOST_SHORT_ROWS: usize = 1_000;

/// `value_bound` is the most that the free items can be worth.
pub(super) fn glover(open: &mut Open, value_bound: i128, budget: &mut Budget) -> Step<()> {
    let (problem, least_value) = (open.problem, open.least_value());
    let has_bundles = problem.units().iter().any(|&units| units != 1);
    let mut counts = CountLimits {
        bundles: has_bundles.then_some(problem.units()),
        counter: Counter::default(),
        knapsack: Knapsack::default(),
    };
    let [least, most] = counts.between(problem.profits(), least_value, value_bound, budget)?;
    open.move_end(End::Lower, least);
    open.move_end(End::Upper, most);
    let (mut cover, mut in_full) = (Knapsack::default(), Vec::new());
    for (row, &capacity) in problem.capacities().iter().enumerate() {
        let weights = match problem.weights(row) {
            _ if open.proven.is_empty() => break,
            Weights::Dense(weights) => weights,
            Weights::Sparse(terms)
                if problem.rows() > MOST_SHORT_ROWS && 8 * terms.len() < problem.items() =>
            {
                continue;
            }
            Weights::Sparse(terms) => {
                memory::refill(&mut in_full, 0, problem.items())?;
                terms.iter().for_each(|&(item, weight)| in_full[item as usize] = weight);
                &in_full
            }
        };
        cover.load_cover(problem.profits(), weights, least_value, budget)?;
        let least_use = cover.relax(budget)?.value;
        if least_use == Bound::INFEASIBLE || -least_use.floor > capacity {
            open.proven.set_infeasible();
        } else {
            let [least, most] = counts.between(weights, -least_use.floor, capacity.into(), budget)?;
            open.move_end(End::Lower, least);
            open.move_end(End::Upper, most);
        }
    }
    Ok(())
}

/// The counts at which one sum can be met. If each item counts once that is a selection, and otherwise a
/// continuous knapsack.
struct CountLimits<'a> {
    bundles: Option<&'a [i64]>,
    counter: Counter,
    knapsack: Knapsack,
}

impl CountLimits<'_> {
    /// The least count whose `numbers` reach `least`, and the greatest that stays within `most`, if there are any.
    fn between(
        &mut self,
        numbers: &[i64],
        least: i64,
        most: i128,
        budget: &mut Budget,
    ) -> Step<[Option<i64>; 2]> {
        let Some(units) = self.bundles else {
            self.counter.load(numbers, |&number| number, budget)?;
            let counts =
                [self.counter.fewest_that_reach(least, budget)?, self.counter.most_that_fit(most, budget)?];
            return Ok(counts.map(|count| count.map(|count| count as i64)));
        };
        let floor = |bound: Bound| (bound != Bound::INFEASIBLE).then_some(bound.floor);
        self.knapsack.load_cover(numbers, units, least, budget)?;
        let fewest = floor(self.knapsack.relax(budget)?.value).map(|negated| -negated);
        self.knapsack.load(units.iter().copied().zip(numbers.iter().copied()), most, budget)?;
        Ok([fewest, floor(self.knapsack.relax(budget)?.value)])
    }
}
