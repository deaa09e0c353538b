//! Reductions that need no LP, one to a file, and the way back from them.

mod bundles;
mod cliques;
mod components;
mod conflicts;
mod constant_profits;
mod dense_rows;
mod divisibility;
mod dominance;
mod dual_fixing;
mod enumeration;
mod fixed_items;
mod implied_rows;
mod postsolve;
mod profit_divisor;
mod propagation;
mod reduced_basis;
mod reduction;
mod remainder;
mod stated;
mod symmetry;
#[cfg(test)]
mod tests;
mod tightening;
mod whole_numbers;

use bundles::Bundles;
pub(crate) use bundles::with_ties;
use cliques::WiderCliques;
pub(crate) use components::Components;
pub(crate) use conflicts::Clique;
use constant_profits::ConstantProfits;
pub(crate) use dense_rows::{propagate_dense, scan_rows};
use divisibility::Divisibility;
pub(crate) use dominance::Dominance;
use dual_fixing::DualFixing;
pub(crate) use fixed_items::{dense_without_fixed, with_more_rows, without_fixed};
use implied_rows::ImpliedRows;
pub(crate) use postsolve::{Keeps, Place, Postsolve, Reduced};
use profit_divisor::ProfitDivisor;
use propagation::Propagation;
use reduction::{Applied, Reduction};
pub(crate) use remainder::remainder;
pub(crate) use stated::{Cuts, Elimination, InQuantities, Ranges, Verdict, quantities};
pub(crate) use symmetry::Symmetry;
pub(crate) use tightening::{tighten_row, tighten_row_within};
pub(crate) use whole_numbers::in_whole_numbers;

use crate::base::budget::Budget;
use crate::model::{ProblemRef, SparseProblem};

/// One reduction can open the way for another. They are repeated at most this often.
const MOST_ROUNDS: usize = 8;

/// Runs the reductions that keep what is `needed`, until they remove no more items. `None` if there is no solution.
pub(crate) fn presolve(mut current: Reduced<SparseProblem>, needed: Keeps, budget: &mut Budget) -> Applied {
    type Stage = fn(Reduced<SparseProblem>, Keeps, &mut Budget) -> Applied;
    let repeated: [Stage; 3] = [run::<Propagation>, run::<DualFixing>, run::<Bundles>];
    let last: [Stage; 5] = [
        run::<Divisibility>,
        run::<WiderCliques>,
        run::<ImpliedRows>,
        run::<ConstantProfits>,
        run::<ProfitDivisor>,
    ];
    for _ in 0..MOST_ROUNDS {
        let items = current.problem.items();
        for stage in repeated {
            let Some(next) = stage(current, needed, budget)? else { return Ok(None) };
            current = next;
        }
        if current.problem.items() == items {
            break;
        }
    }
    for stage in last {
        let Some(next) = stage(current, needed, budget)? else { return Ok(None) };
        current = next;
    }
    Ok(Some(current))
}

fn run<R: Reduction>(current: Reduced<SparseProblem>, needed: Keeps, budget: &mut Budget) -> Applied {
    if R::KEEPS < needed {
        return Ok(Some(current));
    }
    let Reduced { problem, mut postsolve } = current;
    let before = (problem.items(), problem.rows.len());
    let Some(step) = R::apply(problem, budget)? else {
        budget.log(format_args!("presolve: {} shows that there is no solution", R::NAME));
        return Ok(None);
    };
    debug_assert!(step.postsolve.keeps() >= R::KEEPS);
    log_removals(R::NAME, before, (&step.problem).into(), budget);
    postsolve.push(step.postsolve, budget)?;
    Ok(Some(Reduced { problem: step.problem, postsolve }))
}

/// Tells the log what a reduction has removed of so many items and rows, if anything.
pub(crate) fn log_removals(name: &str, (items, rows): (usize, usize), after: ProblemRef, budget: &Budget) {
    let (items_left, rows_left) = (after.items(), after.rows());
    if items_left < items || rows_left < rows {
        let (items, rows) = (items - items_left, rows.saturating_sub(rows_left));
        budget.log(format_args!(
            "presolve: {name} removed {items} items and {rows} rows, leaving {items_left} and {rows_left}"
        ));
    }
}
