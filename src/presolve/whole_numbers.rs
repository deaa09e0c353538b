//! Prepares a problem with bundles for branch and cut, which takes whole numbers.

use super::reduced_basis;
use super::tightening::tighten_row_within;
use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::model::{Domain, Rows, SparseProblem, Wholes};

/// The problem in whole numbers, and the way back. It keeps every solution, though not every way to spell it.
pub(crate) fn in_whole_numbers(bundled: SparseProblem, budget: &mut Budget) -> Step<(SparseProblem, Wholes)> {
    let (problem, wholes) = Wholes::of(bundled, budget)?;
    let problem = tightened(problem, budget)?;
    Ok((reduced_basis::reformulated(&problem, budget)?.unwrap_or(problem), wholes))
}

/// The same problem with the quantities that its rows allow, and with weights no larger than those need.
fn tightened(problem: SparseProblem, budget: &mut Budget) -> Step<SparseProblem> {
    let mut domain = Domain::new(&problem, budget)?;
    if !domain.propagate(&problem, budget)? {
        return Ok(problem);
    }
    // An item that must be 0 keeps one unit, which its row goes on ruling out.
    let quantities = memory::collected(domain.bounds.iter().map(|bounds| bounds[1].max(1)))?;
    let (mut rows, mut terms) = (Rows::default(), Vec::new());
    for (row, (given, capacity)) in problem.rows.iter().enumerate() {
        terms.clear();
        memory::extend(&mut terms, given.iter().copied(), budget)?;
        budget.spend(60 + 10 * terms.len() as u64)?;
        // The LP holds the two halves of a range as one row only while they stay each other's negation.
        if problem.rows.is_two_sided(row) || (row > 0 && problem.rows.is_two_sided(row - 1)) {
            rows.push(given, capacity)?;
        } else if let Some(capacity) =
            tighten_row_within(&mut terms, capacity, |item| quantities[item as usize])
        {
            rows.push(&terms, capacity)?;
        }
    }
    SparseProblem::with_quantities(problem.profits, quantities, rows, budget)
}
