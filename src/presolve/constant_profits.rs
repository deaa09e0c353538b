//! Profits that are a multiple of an equation's weights add up to the same in every solution, and so become a constant.
//!
//! The count as a tie-break gives such a profit to every item of an assignment, which would hide how few items matter.

use super::postsolve::{Keeps, Postsolve, Reduced};
use super::reduction::{Applied, Reduction};
use crate::base::budget::Budget;
use crate::model::SparseProblem;

pub(super) struct ConstantProfits;

impl Reduction for ConstantProfits {
    const NAME: &'static str = "constant profits";
    const KEEPS: Keeps = Keeps::EverySolution;

    fn apply(mut problem: SparseProblem, budget: &mut Budget) -> Applied {
        let mut constant = 0;
        for row in (0..problem.rows.len()).filter(|&row| problem.rows.is_equation(row)) {
            let (terms, side) = (problem.rows.get(row), problem.rows.capacities[row]);
            budget.spend(10 + 4 * terms.len() as u64)?;
            let times = terms.first().map_or(0, |&(item, weight)| problem.profits[item as usize] / weight);
            let is_multiple = |&(item, weight): &(u32, i64)| {
                weight.checked_mul(times) == Some(problem.profits[item as usize])
            };
            let (least, most) = problem.activity_range(terms);
            if times != 0 && (least..=most).contains(&side) && terms.iter().all(is_multiple) {
                terms.iter().for_each(|term| problem.profits[term.0 as usize] = 0);
                constant += times * side;
            }
        }
        Ok(Some(Reduced { problem, postsolve: Postsolve::adding(constant) }))
    }
}
