//! A 0-1 problem stored by its non-zero weights, by row and by column.

use super::{Lists, Rows, Term};
use crate::base::budget::{Budget, Step};
use crate::base::memory;

/// What a search holds for each non-zero weight: by row and by column, exact and rounded, old and new.
const BYTES_PER_WEIGHT: usize = 112;

/// `max profits · x` under the rows, of any sign. A window on the count is two more rows.
#[derive(Debug)]
pub(crate) struct SparseProblem {
    pub profits: Vec<i64>,
    /// What each item adds to the count: 1, unless it stands for several copies or is not counted.
    pub units: Vec<i64>,
    pub rows: Rows,
    pub columns: Lists<i64>,
    /// Each row's largest absolute weight.
    pub heaviest: Vec<i64>,
    /// Inequalities that follow from the rows, which an earlier search has found.
    pub cuts: Rows,
}

impl SparseProblem {
    pub fn with_units(profits: Vec<i64>, units: Vec<i64>, rows: Rows, budget: &mut Budget) -> Step<Self> {
        let columns = rows.terms.transposed(profits.len(), budget)?;
        let heaviest = |(terms, _): (&[Term], _)| terms.iter().map(|term| term.1.abs()).max().unwrap_or(0);
        let heaviest = memory::gathered(rows.iter().map(heaviest), budget)?;
        Ok(Self { profits, units, rows, columns, heaviest, cuts: Rows::default() })
    }

    /// The same problem after a change to `rows`.
    pub fn reindexed(self, budget: &mut Budget) -> Step<Self> {
        Ok(Self { cuts: self.cuts, ..Self::with_units(self.profits, self.units, self.rows, budget)? })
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
