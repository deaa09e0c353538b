//! A problem stored by its non-zero weights, by row and by column.

use std::sync::OnceLock;

use super::{Lists, Rows, Term};
use crate::base::budget::{Budget, Step};
use crate::base::memory;

/// What a search holds for each non-zero weight: by row and by column, exact and rounded, old and new.
const BYTES_PER_WEIGHT: usize = 112;

/// `max profits · x` under the rows, of any sign. A window on the count is two more rows.
#[derive(Debug, Default)]
pub(crate) struct SparseProblem {
    pub profits: Vec<i64>,
    /// What each item adds to the count: 1, unless it stands for several copies or is not counted.
    pub units: Vec<i64>,
    /// Each item's greatest quantity. It is empty for a 0-1 problem, as all are outside branch and cut.
    pub quantities: Vec<i64>,
    pub rows: Rows,
    pub columns: Lists<i64>,
    /// The most that one item can change each row's sum by.
    pub heaviest: Vec<i64>,
    /// Inequalities that follow from the rows, which an earlier search has found.
    pub cuts: Rows,
    /// What [`Wholes::suit`](super::Wholes::suit) has found, since each of many components asks again.
    pub suits_wholes: OnceLock<bool>,
}

impl SparseProblem {
    pub fn with_units(profits: Vec<i64>, units: Vec<i64>, rows: Rows, budget: &mut Budget) -> Step<Self> {
        Self { profits, units, rows, ..Self::default() }.reindexed(budget)
    }

    /// The absolute profits, and each row's absolute weights, sum to less than 2⁶³ over all units. Nothing is counted.
    pub fn with_quantities(
        profits: Vec<i64>,
        quantities: Vec<i64>,
        rows: Rows,
        budget: &mut Budget,
    ) -> Step<Self> {
        Self { units: memory::filled(0, profits.len())?, profits, quantities, rows, ..Self::default() }
            .reindexed(budget)
    }

    /// The same problem after a change to `rows`.
    pub fn reindexed(self, budget: &mut Budget) -> Step<Self> {
        let columns = self.rows.terms.transposed(self.items(), budget)?;
        let heaviest =
            |(terms, _): (&[Term], _)| terms.iter().map(|term| term.1.abs() * self.most(term.0)).max();
        let heaviest = memory::gathered(self.rows.iter().map(|row| heaviest(row).unwrap_or(0)), budget)?;
        Ok(Self { columns, heaviest, suits_wholes: OnceLock::new(), ..self })
    }

    pub fn is_binary(&self) -> bool {
        self.quantities.is_empty()
    }

    #[inline]
    pub fn most(&self, item: u32) -> i64 {
        self.quantities.get(item as usize).copied().unwrap_or(1)
    }

    /// The least and the greatest sum that these terms can have.
    #[inline]
    pub fn activity_range(&self, terms: &[Term]) -> (i64, i64) {
        let ends = terms.iter().map(|&(item, weight)| weight * self.most(item));
        ends.fold((0, 0), |(least, most), end| (least + end.min(0), most + end.max(0)))
    }

    /// About what a search holds for a problem with so many weights.
    pub fn search_bytes(entries: usize) -> usize {
        entries.saturating_mul(BYTES_PER_WEIGHT)
    }

    pub fn items(&self) -> usize {
        self.profits.len()
    }

    /// The work of one pass over the problem.
    pub fn size(&self) -> u64 {
        (self.items() + self.rows.len() + self.columns.entries()) as u64
    }

    #[inline]
    pub fn column(&self, item: u32) -> &[Term] {
        self.columns.get(item as usize)
    }

    /// A hash of an item's profit and weights, each divided by `divisor`.
    pub fn fingerprint(&self, item: u32, divisor: i64) -> u64 {
        let part = |number: i64| (if divisor == 1 { number } else { number / divisor }) as u64;
        let mix =
            |hash: u64, number: u64| (hash.rotate_left(23) ^ number).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let start = mix(1, part(self.profits[item as usize]));
        self.column(item).iter().fold(start, |hash, &(row, weight)| mix(mix(hash, row.into()), part(weight)))
    }
}
