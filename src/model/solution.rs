//! A solution in the user's terms.

use super::{Decimal, Encoding, Problem, Scale, chosen_sum, count_of, saturated};
use crate::base::memory::{self, OutOfMemory};

/// A value for each item that keeps every constraint.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solution {
    /// The total profit.
    pub value: Decimal,
    /// Whether each item is other than 0. [`Solution::quantity`] and [`Solution::amount`] say what it is.
    pub chosen: Vec<bool>,
    /// The value and the count in the model's units, which start from the items' least values.
    pub(crate) whole_value: i64,
    pub(crate) units: usize,
    count: i64,
    /// Both are empty for a 0-1 problem, where `chosen` says it all.
    quantities: Vec<i64>,
    columns: Vec<bool>,
    /// Those of the continuous items, by rising item.
    amounts: Vec<(usize, Decimal)>,
}

impl Solution {
    /// How many times `item` is taken. A continuous item is rounded down. Panics if it is out of range.
    #[inline]
    pub fn quantity(&self, item: usize) -> i64 {
        self.quantities.get(item).copied().unwrap_or(self.chosen[item].into())
    }

    /// The value of `item`, with its fraction if it is continuous. Panics if it is out of range.
    pub fn amount(&self, item: usize) -> Decimal {
        match self.amounts.binary_search_by_key(&item, |entry| entry.0) {
            Ok(place) => self.amounts[place].1,
            Err(_) => self.quantity(item).into(),
        }
    }

    /// The sum of the counted items.
    pub fn count(&self) -> i64 {
        self.count
    }

    /// Storage for [`Self::set_columns`] to fill.
    pub(crate) fn blank() -> Self {
        let (value, chosen, quantities, columns, amounts) = Default::default();
        Self { value, chosen, whole_value: 0, units: 0, count: 0, quantities, columns, amounts }
    }

    /// Becomes the solution that takes these columns, which are worth `whole_value`, in the storage that it has.
    pub(crate) fn set_columns(
        &mut self,
        encoding: &Encoding,
        scale: &Scale,
        columns: &[bool],
        whole_value: i64,
    ) -> Result<(), OutOfMemory> {
        (self.value, self.whole_value) = (scale.value(whole_value), whole_value);
        memory::refill(&mut self.chosen, false, encoding.items())?;
        self.quantities.clear();
        self.columns.clear();
        self.amounts.clear();
        if encoding.is_identity() {
            self.chosen.copy_from_slice(columns);
            self.units = count_of(columns);
        } else {
            self.set_quantities(encoding, columns)?;
        }
        self.count = encoding.count_offset() + self.units as i64;
        Ok(())
    }

    fn set_quantities(&mut self, encoding: &Encoding, columns: &[bool]) -> Result<(), OutOfMemory> {
        memory::reserve(&mut self.quantities, encoding.items())?;
        memory::refill(&mut self.columns, false, columns.len())?;
        self.quantities.extend((0..encoding.items()).map(|item| encoding.span(item).least));
        let mut next = 0;
        self.units = 0;
        while let Some(skipped) = columns[next..].iter().position(|&taken| taken) {
            let item = encoding.item_of(next + skipped);
            let units = encoding.taken(item, columns);
            encoding.spell(item, units).for_each(|(column, taken)| self.columns[column] = taken);
            self.quantities[item] += units;
            self.units += if encoding.is_counted(item) { units as usize } else { 0 };
            next = encoding.columns(item).end;
        }
        self.chosen.iter_mut().zip(&self.quantities).for_each(|(chosen, &quantity)| *chosen = quantity != 0);
        for definition in &encoding.definitions {
            memory::push(
                &mut self.amounts,
                (definition.item, definition.amount(|item| self.quantities[item])),
            )?;
        }
        for &(item, amount) in &self.amounts {
            (self.chosen[item], self.quantities[item]) = (amount != 0.into(), saturated(amount.floor_at(0)));
        }
        Ok(())
    }

    /// Takes the value that a model's new profits give it, and returns that in whole units.
    pub(crate) fn revalue(&mut self, profits: &[i64], scale: &Scale) -> i64 {
        self.whole_value = chosen_sum(profits, self.columns());
        self.value = scale.value(self.whole_value);
        self.whole_value
    }

    /// A solution of a problem without continuous items that has no model yet, so that only the user's terms are set.
    pub(crate) fn stated(problem: &Problem, quantity: impl Fn(usize) -> i64) -> Result<Self, OutOfMemory> {
        let quantities = memory::collected((0..problem.items()).map(quantity))?;
        let chosen = memory::collected(quantities.iter().map(|&quantity| quantity != 0))?;
        let mut solution = Self { chosen, quantities, ..Self::blank() };
        solution.restate(problem);
        Ok(solution)
    }

    /// Follows a change of the problem while there is no model, which leaves only the user's terms valid.
    pub(crate) fn restate(&mut self, problem: &Problem) {
        self.value = problem.value(|item| self.amount(item));
        self.count = (0..problem.items())
            .filter(|&item| problem.is_counted(item))
            .map(|item| self.quantity(item))
            .sum();
    }

    /// Whether each 0-1 column is taken, with every quantity spelled as a restriction spells it.
    pub(crate) fn columns(&self) -> &[bool] {
        if self.quantities.is_empty() { &self.chosen } else { &self.columns }
    }

    pub(crate) fn try_clone(&self) -> Result<Self, OutOfMemory> {
        Ok(Self {
            chosen: memory::copied(&self.chosen)?,
            quantities: memory::copied(&self.quantities)?,
            columns: memory::copied(&self.columns)?,
            amounts: memory::copied(&self.amounts)?,
            ..*self
        })
    }
}
