//! The user's problem as the algorithms take it: 0-1 columns, whole numbers, and rows with one limit each.

use std::sync::Arc;

use super::storage::suits_dense_storage;
use super::{
    Decimal, DenseProblem, Encoding, Problem, ProblemRef, Rows, ScaledProfits, SparseProblem, Term, Weights,
    least_activity,
};
use crate::base::budget::{Budget, Step};
use crate::base::memory;

#[derive(Debug)]
enum Storage {
    /// The problem's own numbers.
    Shared(Arc<DenseProblem>),
    Dense(DenseProblem),
    Sparse(SparseProblem),
}

/// Which limit of which of the user's rows a row of the model stands for.
#[derive(Debug, Clone, Copy)]
pub(crate) struct RowOrigin {
    pub row: u32,
    /// 1 for the upper limit. −1 for the lower, whose row is negated.
    pub sign: i8,
}

/// The 0-1 form of a [`Problem`], and the way from its rows back to the user's.
#[derive(Debug)]
pub(crate) struct Model {
    storage: Storage,
    /// Empty if the rows are the user's, one for one.
    origins: Vec<RowOrigin>,
}

impl Model {
    pub fn of(problem: &Problem, encoding: &Encoding, budget: &mut Budget) -> Step<Self> {
        let may_be_dense = !budget.overrides().sparse_storage;
        if let Some(block) = problem.as_one_block().filter(|_| may_be_dense) {
            return Ok(Self { storage: Storage::Shared(Arc::clone(block)), origins: Vec::new() });
        }
        let columns = || {
            (0..problem.items()).flat_map(|item| encoding.bundles(item).map(move |bundle| (item, bundle.1)))
        };
        let units = memory::collected(columns().map(|(_, size)| i64::from(size)))?;
        let profits =
            memory::collected(columns().map(|(item, size)| problem.whole_profit(item) * i64::from(size)))?;
        let (rows, origins) = one_sided_rows(problem, encoding)?;
        let storage = if may_be_dense && suits_dense_storage(units.len(), rows.len(), rows.terms.entries()) {
            let weights = rows.in_full(0..rows.len(), units.len(), budget)?;
            let (capacities, max_count) = (rows.capacities, problem.total_quantity());
            Storage::Dense(DenseProblem { profits, units, weights, capacities, min_count: 0, max_count })
        } else {
            Storage::Sparse(SparseProblem::with_units(profits, units, rows, budget)?)
        };
        Ok(Self { storage, origins })
    }

    pub fn problem(&self) -> ProblemRef<'_> {
        match &self.storage {
            Storage::Shared(problem) => ProblemRef::Dense(problem),
            Storage::Dense(problem) => problem.into(),
            Storage::Sparse(problem) => problem.into(),
        }
    }

    /// Whether nothing but `problem` and this model of it holds their numbers, which a change in place needs.
    pub fn is_alone_with(&self, problem: &Problem) -> bool {
        problem.block_holders() == 1 + usize::from(matches!(self.storage, Storage::Shared(_)))
    }

    /// Lets go of the shared numbers while `change` runs, since a change in place needs their only holder.
    fn lend(&mut self, problem: &mut Problem, change: impl FnOnce(&mut Problem)) {
        if !matches!(self.storage, Storage::Shared(_)) {
            return change(problem);
        }
        self.storage = Storage::Dense(DenseProblem::default());
        change(problem);
        self.storage = Storage::Shared(Arc::clone(problem.block()));
    }

    /// Gives `problem` and this model of it new profits, without allocating.
    pub fn set_profits(&mut self, problem: &mut Problem, encoding: &Encoding, new: &mut ScaledProfits) {
        self.lend(problem, |problem| problem.swap_profits(new));
        let profits = match &mut self.storage {
            Storage::Shared(_) => return,
            Storage::Dense(own) => &mut own.profits,
            Storage::Sparse(own) => &mut own.profits,
        };
        for item in 0..problem.items() {
            for (column, size) in encoding.bundles(item) {
                profits[column] = problem.whole_profit(item) * i64::from(size);
            }
        }
    }

    /// Gives a row of `problem` new limits, and tells `moved` each row of this model whose capacity rose, and
    /// by how much, modulo 2⁶⁴. Returns false if the model needs other rows now, and has to be built anew.
    pub fn set_limits(
        &mut self,
        problem: &mut Problem,
        (row, limits): (usize, [Option<Decimal>; 2]),
        mut moved: impl FnMut(usize, i64),
    ) -> bool {
        let sides = |problem: &Problem| {
            let (lower, upper) = problem.whole_limits(row);
            (lower.is_some(), upper.is_some())
        };
        let (earlier_sides, first) = (sides(problem), self.row_for(row));
        let earlier_capacity = first.map_or(0, |first| self.problem().capacities()[first]);
        self.lend(problem, |problem| problem.set_limits(row, limits));
        let Some(first) = first.filter(|_| sides(problem) == earlier_sides) else { return false };
        if let Storage::Shared(block) = &self.storage {
            moved(row, block.capacities[row].wrapping_sub(earlier_capacity));
            return problem.is_packing_row(row);
        }
        for (place, (_, limit)) in (first..).zip(signed_limits(problem, row)) {
            let capacity = capacity_for(limit, self.problem().weights(place));
            let capacities = match &mut self.storage {
                Storage::Shared(_) => return false,
                Storage::Dense(own) => &mut own.capacities,
                Storage::Sparse(own) => &mut own.rows.capacities,
            };
            moved(place, capacity.wrapping_sub(std::mem::replace(&mut capacities[place], capacity)));
        }
        true
    }

    pub fn origin(&self, row: usize) -> RowOrigin {
        self.origins.get(row).copied().unwrap_or(RowOrigin { row: row as u32, sign: 1 })
    }

    /// The row that stands for the user's `row`: for its upper limit, if it has one.
    pub fn row_for(&self, row: usize) -> Option<usize> {
        let place = if self.origins.is_empty() {
            row
        } else {
            self.origins.partition_point(|origin| (origin.row as usize) < row)
        };
        (place < self.problem().rows() && self.origin(place).row as usize == row).then_some(place)
    }
}

/// The limits that a row has, each as an upper limit on the row times a sign.
fn signed_limits(problem: &Problem, row: usize) -> impl Iterator<Item = (i64, i128)> + use<> {
    let (lower, upper) = problem.whole_limits(row);
    upper.map(|limit| (1, limit)).into_iter().chain(lower.map(|limit| (-1, limit.saturating_neg())))
}

fn capacity_for(limit: i128, weights: Weights) -> i64 {
    // Clamping changes no solution, and lets any activity be subtracted from the capacity without overflow.
    let least = i128::from(least_activity(weights.terms()));
    limit.clamp(least - 1, least + i128::from(i64::MAX)) as i64
}

fn one_sided_rows(problem: &Problem, encoding: &Encoding) -> Step<(Rows, Vec<RowOrigin>)> {
    let (mut rows, mut origins, mut terms) = (Rows::default(), Vec::new(), Vec::<Term>::new());
    for row in 0..problem.constraints() {
        for (sign, limit) in signed_limits(problem, row) {
            terms.clear();
            for (item, weight) in problem.whole_weights(row).terms() {
                for (column, size) in encoding.bundles(item as usize) {
                    memory::push(&mut terms, (column as u32, sign * weight * i64::from(size)))?;
                }
            }
            rows.push(&terms, capacity_for(limit, Weights::Sparse(&terms)))?;
            memory::push(&mut origins, RowOrigin { row: row as u32, sign: sign as i8 })?;
        }
    }
    Ok((rows, origins))
}
