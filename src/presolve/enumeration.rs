//! Solves a component of a few items by trying their states, with propagation.

use crate::base::budget::{Budget, Step};
use crate::model::{Domain, SparseProblem};

/// Fixes a tiny component at a best solution. Returns false if it has none.
pub(super) fn enumerate(
    problem: &SparseProblem,
    domain: &mut Domain,
    items: &mut [u32],
    budget: &mut Budget,
) -> Step<bool> {
    let profit = |item: u32| problem.profits[item as usize];
    // After propagation a lone item is in no binding row.
    if let [item] = *items {
        domain.fix(problem, item, profit(item) > 0)?;
        return Ok(true);
    }
    items.sort_unstable_by_key(|&item| (-profit(item).abs(), item));
    let mut best = None;
    descend(problem, domain, items, &mut best, budget)?;
    let Some((_, chosen)) = best else { return Ok(false) };
    for (place, &item) in items.iter().enumerate() {
        domain.fix(problem, item, chosen >> place & 1 == 1)?;
    }
    Ok(true)
}

/// Tries both values of the first free item. `best` is a value and one bit for each item.
fn descend(
    problem: &SparseProblem,
    domain: &mut Domain,
    items: &[u32],
    best: &mut Option<(i64, u32)>,
    budget: &mut Budget,
) -> Step<()> {
    budget.spend(40)?;
    let profit = |item: u32| problem.profits[item as usize];
    let (mut most, mut chosen) = (0, 0);
    for (place, &item) in items.iter().enumerate() {
        let taken = domain.bounds[item as usize][usize::from(profit(item) > 0)] > 0;
        most += profit(item) * i64::from(taken);
        chosen |= u32::from(taken) << place;
    }
    if best.is_some_and(|(value, _)| most <= value) {
        return Ok(());
    }
    let Some(&item) = items.iter().find(|&&item| domain.is_free(item)) else {
        *best = Some((most, chosen));
        return Ok(());
    };
    let length = domain.trail.len();
    for taken in [profit(item) > 0, profit(item) <= 0] {
        domain.fix(problem, item, taken)?;
        if domain.propagate(problem, budget)? {
            descend(problem, domain, items, best, budget)?;
        }
        domain.undo(problem, length);
    }
    Ok(())
}
