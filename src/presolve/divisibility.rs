//! Equations that have no solution in whole numbers, whatever the bounds.
//!
//! Euclid's algorithm brings the equations' columns into triangular form, without changing the set of their whole
//! combinations. The right side is in that set only if each step of the substitution divides evenly.

use super::postsolve::{Keeps, Reduced};
use super::reduction::{Applied, Reduction};
use crate::base::budget::Budget;
use crate::base::memory;
use crate::model::{SparseProblem, Weights};

/// Only the first equations with a weight above 1 are looked at, since the numbers grow with each one more.
const MOST_EQUATIONS: usize = 4;

type Column = [i128; MOST_EQUATIONS];

pub(super) struct Divisibility;

impl Reduction for Divisibility {
    const NAME: &'static str = "divisibility";
    const KEEPS: Keeps = Keeps::EverySolution;

    fn apply(problem: SparseProblem, budget: &mut Budget) -> Applied {
        let rows = &problem.rows;
        let equations = (0..rows.len()).filter(|&row| problem.heaviest[row] > 1 && rows.is_equation(row));
        let equations = memory::gathered(equations.take(MOST_EQUATIONS), budget)?;
        let of_equations = |number: &dyn Fn(usize) -> i64| -> Column {
            std::array::from_fn(|place| equations.get(place).map_or(0, |&row| number(row).into()))
        };
        // One equation alone has been divided by its common divisor already.
        if equations.len() < 2 {
            return Ok(Some(Reduced::unchanged(problem)));
        }
        let mut triangle = [Column::default(); MOST_EQUATIONS];
        for &(item, _) in equations.iter().flat_map(|&row| rows.get(row)) {
            budget.spend(200)?;
            let column = of_equations(&|row| Weights::Sparse(problem.column(item)).of(row));
            if insert(&mut triangle, column).is_none() {
                return Ok(Some(Reduced::unchanged(problem)));
            }
        }
        let mut rest = Some(of_equations(&|row| rows.capacities[row]));
        for (place, pivot) in triangle.iter().enumerate() {
            rest = rest.and_then(|rest| reduced(rest, pivot, place));
        }
        Ok(rest.is_none_or(|rest| rest == Column::default()).then(|| Reduced::unchanged(problem)))
    }
}

/// Adds a column to those whose first entries that are not 0 stand on the diagonal. `None` on an overflow.
fn insert(triangle: &mut [Column; MOST_EQUATIONS], mut column: Column) -> Option<()> {
    for place in 0..MOST_EQUATIONS {
        while column[place] != 0 {
            column = reduced(column, &triangle[place], place)?;
            if column[place] != 0 {
                std::mem::swap(&mut column, &mut triangle[place]);
            }
        }
        for later in place + 1..MOST_EQUATIONS {
            triangle[place] = reduced(triangle[place], &triangle[later], later)?;
        }
    }
    Some(())
}

/// `column` less the multiple of `pivot` that leaves the remainder at `place`. `None` on an overflow.
fn reduced(mut column: Column, pivot: &Column, place: usize) -> Option<Column> {
    let times = column[place].checked_div(pivot[place]).unwrap_or(0);
    for (own, &its) in column.iter_mut().zip(pivot) {
        *own = own.checked_sub(times.checked_mul(its)?)?;
    }
    Some(column)
}
