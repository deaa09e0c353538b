//! The problem as the user states it: items with their bounds, rows with their limits, and the objective.
//!
//! Nothing here is ever rewritten for an algorithm's sake.

mod arrays;
mod fingerprint;
mod items;
mod labels;
mod limits;
mod rows;

use std::sync::Arc;

pub use items::Item;
pub(crate) use items::{Items, WIDE};
pub(crate) use labels::Labels;
use rows::RowHead;
pub(crate) use rows::RowLimits;

use super::{Decimal, Given, Number, Precision, Scaler, Terms, Values};
use crate::base::error::{Error, Result, check_length};
use crate::base::index::Index;
use crate::base::memory::{self, OutOfMemory};

/// Maximise `profits · x` subject to linear rows, where each `x[j]` lies between its item's bounds.
///
/// [`Problem::new`] makes a 0-1 multidimensional knapsack, `weights · x ≤ capacities`. [`Problem::add_row`]
/// and [`Problem::set_items`] take it beyond that.
///
/// A number that someone typed is exact. One with the digits of a computed number stands for a small interval, and a
/// row holds if it holds for some numbers in those intervals. So 0.1 and 0.2 fit 0.3, and six times `1.0 / 6.0` fits 1.
///
/// There are at most 10⁷ items, 10⁶ rows and 10⁸ weights that are not zero. The absolute profits, and the
/// absolute weights of each row, times the widths of the items' ranges, sum to less than 2⁶³.
#[derive(Debug, Default)]
pub struct Problem {
    profits: Values,
    /// Those of one row after another.
    weights: Values,
    /// The items of the weights, for the rows that are not stored in full.
    weighted: Vec<u32>,
    heads: Vec<RowHead>,
    items: Items,
    objective: Objective,
    /// By how much a row may pass its limits.
    tolerance: Decimal,
    precision: Precision,
    labels: Option<Arc<Labels>>,
}

/// The sense and the constant of a model's objective.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub struct Objective {
    /// Whether the model minimises a cost. Its profits are then the negated costs.
    pub minimises: bool,
    /// What the objective is when nothing is taken.
    pub constant: Decimal,
}

impl Objective {
    /// The model's own objective for a solution whose profits sum to `value`.
    pub fn at(self, value: Decimal) -> Decimal {
        self.constant.plus(value.negated_if(self.minimises))
    }
}

impl Problem {
    /// The number of items, n.
    pub fn items(&self) -> usize {
        self.profits.len()
    }

    /// The profit of `item`. Panics if it is out of range.
    pub fn profit(&self, item: usize) -> Decimal {
        self.profit_terms().number(item).decimal()
    }

    /// How the model's own objective follows from a sum of profits.
    pub fn objective(&self) -> Objective {
        self.objective
    }

    /// Says that the profits are negated costs, or that the objective has a constant. Values stay sums of profits.
    /// Only a relative gap, which is a share of the objective, depends on it.
    pub fn set_objective(&mut self, minimises: bool, constant: Decimal) {
        self.objective = Objective { minimises, constant };
    }

    /// Whether this is a 0-1 packing problem: each item is 0 or 1, and each row has only an upper limit, which
    /// like its weights is not negative.
    pub(crate) fn is_packing(&self) -> bool {
        self.items.are_binary() && (0..self.constraints()).all(|row| self.is_packing_row(row))
    }

    #[inline]
    pub(crate) fn profit_terms(&self) -> Terms<'_> {
        self.profits.terms(0..self.items(), &[], self.precision)
    }

    /// The sum of the profits, each times its item's quantity.
    pub(crate) fn value(&self, quantity: impl Fn(usize) -> Decimal) -> Decimal {
        weighted_sum(self.profit_terms(), quantity)
    }

    /// Fills `spare` with new profits, and reads them as this problem's would be read.
    pub(crate) fn stage_profits<'a, T: Given>(
        &self,
        spare: &'a mut Values,
        length: usize,
        profit: impl Fn(usize) -> T,
    ) -> Result<Terms<'a>> {
        check_length("the profits", length, self.items(), "items")?;
        spare.truncate(0);
        spare
            .extend(length, profit)
            .map_err(|fault| placed(fault, |item| format!("the profit of item {}", Index(item))))?;
        Ok(spare.terms(0..length, &[], self.precision))
    }

    /// Takes the staged profits, and leaves the storage of the old for the next change.
    pub(crate) fn swap_profits(&mut self, spare: &mut Values) {
        std::mem::swap(&mut self.profits, spare);
    }

    /// How many rows, the profits included, hold computed numbers.
    pub(crate) fn computed_rows(&self) -> usize {
        let rows = (0..self.constraints()).map(|row| self.terms(row)).chain([self.profit_terms()]);
        rows.filter(|terms| terms.numbers().any(|term| term.1.radius() > 0.0)).count()
    }

    pub(crate) fn tolerance(&self) -> Decimal {
        self.tolerance
    }

    pub(crate) fn set_tolerance(&mut self, tolerance: Decimal) {
        self.tolerance = tolerance;
    }

    pub(crate) fn precision(&self) -> Precision {
        self.precision
    }

    /// The items' whole ranges follow from their bounds by the precision, so they are made anew.
    pub(crate) fn set_precision(&mut self, precision: Precision) -> Result<()> {
        let items = memory::collected((0..self.items()).map(|item| self.item(item)))?;
        self.precision = precision;
        self.replace_items(items.into_iter())
    }

    /// Refuses numbers that cannot be held in 63 bits. Unless all items are plain that shows only once presolve has
    /// tightened their bounds, so it is left to the calls.
    pub(crate) fn check(&self) -> Result<()> {
        if !self.items.are_plain() {
            return Ok(());
        }
        let (scaler, whole) = (&mut Scaler::default(), &mut memory::filled(0, self.items())?);
        let scale = scaler.profits(self.profit_terms(), |item| self.items.span(item), whole);
        scale.map_err(|unfit| unfit.of_profits())?;
        (0..self.constraints()).try_for_each(|row| self.check_row(row, scaler, whole))
    }

    /// A problem of 0-1 items with these profits and no rows yet, which reads its numbers as this one does.
    pub(crate) fn derived(&self, profits: Values) -> Self {
        let (weights, weighted, heads, items) = Default::default();
        Self { profits, weights, weighted, heads, items, labels: self.labels.clone(), ..*self }
    }

    pub(crate) fn try_clone(&self) -> std::result::Result<Self, OutOfMemory> {
        Ok(Self {
            weights: self.weights.try_clone()?,
            weighted: memory::copied(&self.weighted)?,
            heads: memory::copied(&self.heads)?,
            items: self.items.try_clone()?,
            ..self.derived(self.profits.try_clone()?)
        })
    }
}

fn weighted_sum(terms: Terms, quantity: impl Fn(usize) -> Decimal) -> Decimal {
    let product = |(item, number): (usize, Number)| number.decimal().times(quantity(item));
    terms.numbers().map(product).fold(Decimal::default(), Decimal::plus)
}

/// Puts the place of a number before the cause for which it was refused.
fn placed((position, error): (usize, Error), place: impl Fn(usize) -> String) -> Error {
    match error {
        Error::Memory => error,
        _ => Error::Data(format!("{}: {error}", place(position))),
    }
}

/// Problems are equal if their numbers are, however they were built.
impl PartialEq for Problem {
    fn eq(&self, other: &Self) -> bool {
        let same_item = |item| self.profit(item) == other.profit(item) && self.item(item) == other.item(item);
        let same_row =
            |row| self.limits(row) == other.limits(row) && self.entries(row).eq(other.entries(row));
        (self.items(), self.constraints(), self.objective)
            == (other.items(), other.constraints(), other.objective)
            && (self.tolerance, self.precision) == (other.tolerance, other.precision)
            && (0..self.items())
                .all(|item| same_item(item) && self.is_counted(item) == other.is_counted(item))
            && (0..self.constraints()).all(same_row)
    }
}

impl Eq for Problem {}
