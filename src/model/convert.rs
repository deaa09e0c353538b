//! The same 0-1 problem in the other storage. A window becomes two rows, and such rows become a window.

use super::{DenseProblem, Rows, SparseProblem, Term, Weights, Window};
use crate::base::budget::{Budget, Step};
use crate::base::memory;

/// Rows that cannot bind are left out.
pub(crate) fn to_sparse(problem: DenseProblem, budget: &mut Budget) -> Step<SparseProblem> {
    let (mut rows, mut terms) = (Rows::default(), Vec::new());
    for (row, &capacity) in problem.capacities.iter().enumerate() {
        let weights = Weights::Dense(problem.row(row));
        if weights.activity_range(budget)?.1 > capacity {
            terms.clear();
            memory::extend(&mut terms, weights.terms(), budget)?;
            budget.claim_memory(SparseProblem::search_bytes(rows.terms.entries() + terms.len()))?;
            rows.push(&terms, capacity)?;
        }
    }
    push_window(&mut rows, &problem.units, problem.window(), budget)?;
    SparseProblem::with_units(problem.profits, problem.units, rows, budget)
}

/// Appends a row for each end of the window that can bind.
pub(crate) fn push_window(
    rows: &mut Rows,
    units: &[i64],
    (least, most): Window,
    budget: &mut Budget,
) -> Step<()> {
    let total = Weights::Dense(units).activity_range(budget)?.1 as usize;
    for (binds, sign, count) in [(least > 0, -1, least), (most < total, 1, most)] {
        if binds {
            let terms = Weights::Dense(units).terms().map(|(item, units)| (item, sign * units));
            let terms = memory::gathered(terms, budget)?;
            rows.push(&terms, sign * count as i64)?;
        }
    }
    Ok(())
}

/// 1 if a row is an upper limit on the count, −1 if it is a lower one.
pub(crate) fn count_row_sign(terms: &[Term], units: &[i64]) -> Option<i64> {
    let sign = terms.first()?.1.signum();
    let is_within_count = terms.iter().all(|&(item, weight)| weight == sign * units[item as usize]);
    (is_within_count && Weights::Dense(units).terms().nth(terms.len()).is_none()).then_some(sign)
}

/// `None` if the limits on the count contradict each other.
pub(crate) fn to_dense(problem: &SparseProblem, budget: &mut Budget) -> Step<Option<DenseProblem>> {
    let units = &problem.units;
    let (mut least, mut most, mut others) = (0, units.iter().sum::<i64>(), Vec::new());
    for (row, (terms, capacity)) in problem.rows.iter().enumerate() {
        match count_row_sign(terms, units) {
            Some(1) => most = most.min(capacity),
            Some(_) => least = least.max(-capacity),
            None => memory::push(&mut others, row)?,
        }
    }
    if least > most {
        return Ok(None);
    }
    Ok(Some(DenseProblem {
        profits: memory::copied(&problem.profits)?,
        units: memory::copied(units)?,
        weights: problem.rows.in_full(others.iter().copied(), problem.items(), budget)?,
        capacities: memory::collected(others.iter().map(|&row| problem.rows.capacities[row]))?,
        min_count: least as usize,
        max_count: most as usize,
    }))
}
