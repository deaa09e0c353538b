//! Inequalities stored by their non-zero weights: the rows of a sparse problem, or its cuts.

use super::{Lists, Term, retain_at};
use crate::base::budget::{Budget, Step};
use crate::base::memory::{self, OutOfMemory};

/// Inequalities `terms · x ≤ capacity`. Each lists its items in order, and its absolute weights sum
/// to less than 2⁶³.
#[derive(Debug, Default)]
pub(crate) struct Rows {
    pub terms: Lists<i64>,
    pub capacities: Vec<i64>,
}

impl Rows {
    pub fn len(&self) -> usize {
        self.capacities.len()
    }

    #[inline]
    pub fn get(&self, row: usize) -> &[Term] {
        self.terms.get(row)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&[Term], i64)> {
        self.capacities.iter().enumerate().map(|(row, &capacity)| (self.get(row), capacity))
    }

    /// Whether a row allows at most one of its items, and says no more.
    pub fn is_clique(&self, row: usize) -> bool {
        self.capacities[row] == 1 && self.get(row).iter().all(|term| term.1 == 1)
    }

    /// Whether the next row has this row's weights negated, and so bounds the same sum from below.
    pub fn is_two_sided(&self, row: usize) -> bool {
        let negated = self.get(row).iter().map(|&(item, weight)| (item, -weight));
        row + 1 < self.len() && negated.eq(self.get(row + 1).iter().copied())
    }

    /// Whether this row and the next are the two halves of an equation.
    pub fn is_equation(&self, row: usize) -> bool {
        self.capacities.get(row + 1).is_some_and(|&next| next.checked_neg() == Some(self.capacities[row]))
            && self.is_two_sided(row)
    }

    pub fn is_in_equation(&self, row: usize) -> bool {
        self.is_equation(row) || (row > 0 && self.is_equation(row - 1))
    }

    pub fn push(&mut self, terms: &[Term], capacity: i64) -> Result<(), OutOfMemory> {
        self.terms.push(terms.iter().copied())?;
        memory::push(&mut self.capacities, capacity)
    }

    pub fn retain(&mut self, keep: impl Fn(usize) -> bool) {
        self.terms.retain(&keep);
        retain_at(&mut self.capacities, keep);
    }

    pub fn try_clone(&self) -> Result<Self, OutOfMemory> {
        Ok(Self { terms: self.terms.try_clone()?, capacities: memory::copied(&self.capacities)? })
    }

    /// The weights of some rows with their zeros, one row after another.
    pub fn in_full(
        &self,
        rows: impl Iterator<Item = usize> + Clone,
        items: usize,
        budget: &mut Budget,
    ) -> Step<Vec<i64>> {
        let mut weights = memory::with_capacity(rows.clone().count() * items)?;
        for row in rows {
            let start = weights.len();
            memory::extend(&mut weights, std::iter::repeat_n(0, items), budget)?;
            self.get(row).iter().for_each(|&(item, weight)| weights[start + item as usize] = weight);
        }
        Ok(weights)
    }
}
