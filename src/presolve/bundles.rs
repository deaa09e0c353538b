//! Identical items, packed into bundles of 1, 2, 4, ... that can make up any number of them.

use super::postsolve::{Keeps, Postsolve, Reduced};
use super::reduction::{Applied, Reduction};
use crate::base::budget::Budget;
use crate::base::{memory, sorting};
use crate::model::{Lists, Rows, SparseProblem, bundle_sizes};

/// Bundles are made if they save at least one item in this many.
const SAVES_ONE_IN: usize = 8;

pub(super) struct Bundles;

impl Reduction for Bundles {
    const NAME: &'static str = "identical items";
    const KEEPS: Keeps = Keeps::BestAtEachCount;

    fn apply(problem: SparseProblem, budget: &mut Budget) -> Applied {
        let mut order = memory::with_capacity(problem.items())?;
        for item in 0..problem.items() as u32 {
            budget.spend(5 + 3 * problem.column(item).len() as u64)?;
            order.push((problem.fingerprint(item, 1), item));
        }
        sorting::sort(&mut order, budget)?;
        let data =
            |item: u32| (problem.profits[item as usize], problem.units[item as usize], problem.column(item));
        let kinds = order.chunk_by(|a, b| a.0 == b.0 && data(a.1) == data(b.1));
        let saved = problem.items()
            - kinds.clone().map(|copies| bundle_sizes(copies.len() as u64).count()).sum::<usize>();
        if saved * SAVES_ONE_IN <= problem.items() {
            return Ok(Some(Reduced::unchanged(problem)));
        }
        let (mut profits, mut units, mut columns) = (Vec::new(), Vec::new(), Lists::default());
        let mut places = memory::filled(0, problem.items())?;
        for copies in kinds {
            let ((profit, own_units, column), mut members) = (data(copies[0].1), copies.iter());
            for size in bundle_sizes(copies.len() as u64).map(|size| size as usize) {
                budget.spend((size * (5 + column.len())) as u64)?;
                members
                    .by_ref()
                    .take(size)
                    .for_each(|member| places[member.1 as usize] = profits.len() as u32);
                memory::push(&mut profits, profit * size as i64)?;
                memory::push(&mut units, own_units * size as i64)?;
                columns.push(column.iter().map(|&(row, weight)| (row, weight * size as i64)))?;
            }
        }
        let rows = Rows {
            terms: columns.transposed(problem.rows.len(), budget)?,
            capacities: problem.rows.capacities,
        };
        let postsolve = Postsolve::merging(places, profits.len(), Self::KEEPS);
        Ok(Some(Reduced { problem: SparseProblem::with_units(profits, units, rows, budget)?, postsolve }))
    }
}
