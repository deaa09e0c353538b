//! Whole numbers for the sparse simplex: the bundles of 1, 2, 4, ... units become one item again.
//!
//! Neighbouring columns are one item if each is a multiple of the first, by at most one more than the factors before it
//! add up to. Then they can make up every quantity to their sum, so the best value stays, though not every solution.

use std::ops::Range;

use super::{Lists, Rows, SparseProblem, Term, spelled};
use crate::base::budget::{Budget, Step};
use crate::base::memory::{self, OutOfMemory};

/// Only 0-1 problems are restarted and split, so bundles are merged only if that saves one column in so many, or one
/// item has so many bundles.
const SAVES_ONE_IN: usize = 8;
const MANY_BUNDLES: usize = 5;

/// The way from a problem in whole numbers back to its bundles.
pub(crate) struct Wholes {
    pub bundled: SparseProblem,
    /// Each item's columns, with their sizes. Any later item is a coordinate in a reduced basis, and has none.
    bundles: Lists<i64>,
}

impl Wholes {
    /// Whether `problem` has bundles that are worth merging.
    pub fn suit(problem: &SparseProblem) -> bool {
        *problem.suits_wholes.get_or_init(|| Self::are_worth_it(problem))
    }

    fn are_worth_it(problem: &SparseProblem) -> bool {
        let (items, longest) =
            runs(problem).fold((0, 0), |(items, longest), run| (items + 1, run.len().max(longest)));
        let has_doubles =
            || (1..problem.items() as u32).any(|next| factor(problem, next - 1, next) == Some(2));
        (longest >= MANY_BUNDLES || (problem.items() - items) * SAVES_ONE_IN > problem.items())
            && has_doubles()
    }

    /// The problem in whole numbers, and the way back.
    pub fn of(bundled: SparseProblem, budget: &mut Budget) -> Step<(SparseProblem, Self)> {
        let mut bundles = Lists::default();
        for run in runs(&bundled) {
            budget.spend(run.len() as u64 * (20 + 8 * bundled.column(run.start).len() as u64))?;
            bundles
                .push(run.clone().map(|column| (column, factor(&bundled, run.start, column).unwrap_or(1))))?;
        }
        let mut item_at = memory::filled(None, bundled.items())?;
        (0..bundles.len()).for_each(|item| item_at[bundles.get(item)[0].0 as usize] = Some(item as u32));
        let (mut rows, mut terms) = (Rows::default(), Vec::new());
        for (columns, capacity) in bundled.rows.iter() {
            terms.clear();
            let own =
                columns.iter().filter_map(|&(column, weight)| Some((item_at[column as usize]?, weight)));
            memory::extend(&mut terms, own, budget)?;
            rows.push(&terms, capacity)?;
        }
        let all = (0..bundles.len()).map(|item| bundles.get(item));
        let profits = memory::collected(all.clone().map(|own| bundled.profits[own[0].0 as usize]))?;
        let quantities = memory::collected(all.map(|own| own.iter().map(|bundle| bundle.1).sum()))?;
        Ok((SparseProblem::with_quantities(profits, quantities, rows, budget)?, Self { bundled, bundles }))
    }

    /// How many items stand for bundles. The coordinates follow them.
    pub fn items(&self) -> usize {
        self.bundles.len()
    }

    /// The columns of an item, each with its number of units.
    pub fn bundles(&self, item: u32) -> &[Term] {
        if (item as usize) < self.items() { self.bundles.get(item as usize) } else { &[] }
    }

    pub fn item_of(&self, column: u32) -> u32 {
        let (mut low, mut high) = (0, self.items() as u32);
        while high - low > 1 {
            let middle = low.midpoint(high);
            (low, high) = if self.bundles(middle)[0].0 <= column { (middle, high) } else { (low, middle) };
        }
        low
    }

    /// The states of an item's columns that make up `units`.
    pub fn spell(&self, item: u32, units: i64) -> impl Iterator<Item = (u32, bool)> {
        spelled(self.bundles(item).iter().copied(), units)
    }

    pub fn quantity(&self, item: u32, chosen: &[bool]) -> i64 {
        self.bundles(item).iter().map(|&(column, size)| size * i64::from(chosen[column as usize])).sum()
    }

    /// A sum over the items as one over their columns.
    pub fn spread(&self, terms: &[Term]) -> Result<Vec<Term>, OutOfMemory> {
        let columns =
            |&(item, weight): &Term| self.bundles(item).iter().map(move |own| (own.0, weight * own.1));
        memory::collected(terms.iter().flat_map(columns))
    }

    /// The reverse of [`Self::spread`], if the sum is one over the items.
    pub fn gather(&self, columns: &[Term]) -> Result<Option<Vec<Term>>, OutOfMemory> {
        let mut terms = memory::collected(columns.iter().map(|term| (self.item_of(term.0), term.1)))?;
        terms.dedup_by_key(|term| term.0);
        let fits = |term: &Term| self.bundles(term.0).iter().all(|own| own.1.checked_mul(term.1).is_some());
        Ok((terms.iter().all(fits) && self.spread(&terms)? == columns).then_some(terms))
    }
}

/// The runs of columns that make up one item each.
fn runs(problem: &SparseProblem) -> impl Iterator<Item = Range<u32>> {
    let (mut end, columns) = (0, problem.items() as u32);
    std::iter::from_fn(move || {
        let (first, mut units) = ((end < columns).then_some(end)?, 1_i64);
        end += 1;
        while let Some(size) = (end < columns).then(|| factor(problem, first, end)).flatten()
            && size <= units.saturating_add(1)
        {
            (end, units) = (end + 1, units + size);
        }
        Some(first..end)
    })
}

/// How many times the column `other` is the column `base`, with its profit, if that is a positive whole number.
fn factor(problem: &SparseProblem, base: u32, other: u32) -> Option<i64> {
    let (one, multiple) = (problem.column(base), problem.column(other));
    let (&(row, weight), &(other_row, other_weight)) = one.first().zip(multiple.first())?;
    if one.len() != multiple.len() || row != other_row || other_weight.abs() < weight.abs() {
        return None;
    }
    let factor = other_weight / weight;
    let is_multiple = |number: i64, product: i64| number.checked_mul(factor) == Some(product);
    (factor > 0
        && is_multiple(problem.profits[base as usize], problem.profits[other as usize])
        && one.iter().zip(multiple).all(|(own, its)| own.0 == its.0 && is_multiple(own.1, its.1)))
    .then_some(factor)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bundles_that_would_skip_a_quantity_stay_apart() {
        for (third, quantities) in [(4, &[7][..]), (5, &[3, 1])] {
            let (mut rows, budget) = (Rows::default(), &mut Budget::unlimited());
            rows.push(&[(0, 1), (1, 2), (2, third)], 4).unwrap();
            let bundled = SparseProblem::new(vec![1, 2, third], rows, budget).unwrap();
            assert_eq!(Wholes::of(bundled, budget).unwrap().0.quantities, quantities);
        }
    }
}
