//! The problem as the user states it: profits, rows with two limits, and quantities.

mod arrays;
mod edit;
mod fingerprint;
mod in_place;
mod limits;
mod profits;
mod rounding;
mod scaling;

use std::sync::Arc;

pub(crate) use profits::ScaledProfits;
use rounding::Rounding;
use scaling::Scale;

use super::{Decimal, DenseProblem, Lists, Weights};
use crate::base::memory::{self, OutOfMemory};

/// Maximise `profits · x` subject to linear rows, where each `x[j]` is a whole number from 0 to its quantity.
///
/// [`Problem::new`] makes a 0-1 multidimensional knapsack, `weights · x ≤ capacities`. [`Problem::add_row`]
/// and [`Problem::set_quantities`] take it beyond that.
///
/// There are at most 10⁷ items, 10⁶ rows and 10⁸ weights that are not zero. The absolute profits, and the
/// absolute weights of each row, times the quantities, sum to less than 2⁶³.
#[derive(Debug)]
pub struct Problem {
    /// The profits, and the first rows, which are stored in full. A solver shares it if it is all there is.
    block: Arc<DenseProblem>,
    /// The other rows, by their weights that are not zero.
    listed: Lists<i64>,
    heads: Vec<RowHead>,
    /// The row, the item and the given weight of each term that [`rounding`] gave a smaller stand-in, in order.
    set_aside: Vec<(u32, u32, Decimal)>,
    /// Empty if each is 1.
    quantities: Vec<u32>,
    profit_scale: Scale,
    /// The absolute profits times the quantities, in whole units.
    profit_total: u64,
    rounded_rows: usize,
}

/// What a row has beside its weights.
#[derive(Debug, Clone, Copy)]
struct RowHead {
    scale: Scale,
    rounding: Rounding,
    /// As given, whatever the scale.
    lower: Option<Decimal>,
    upper: Option<Decimal>,
}

impl Problem {
    /// The number of items, n.
    pub fn items(&self) -> usize {
        self.block.items()
    }

    /// The number of rows, m.
    pub fn constraints(&self) -> usize {
        self.heads.len()
    }

    /// The profit of `item`. Panics if it is out of range.
    pub fn profit(&self, item: usize) -> Decimal {
        self.profit_scale.decimal(self.block.profits[item])
    }

    /// How many times `item` may be taken. Panics if it is out of range.
    pub fn quantity(&self, item: usize) -> u32 {
        assert!(item < self.items(), "there is no item {item}");
        self.quantities.get(item).copied().unwrap_or(1)
    }

    /// The weight of `item` in `row`. Panics if either is out of range.
    pub fn weight(&self, row: usize, item: usize) -> Decimal {
        assert!(item < self.items(), "there is no item {item}");
        self.given_weight(row, item as u32, self.whole_weights(row).of(item))
    }

    /// The items whose weight in `row` is not zero, in order, with that weight. Panics if it is out of range.
    pub fn entries(&self, row: usize) -> impl Iterator<Item = (usize, Decimal)> {
        let terms = self.whole_weights(row).terms();
        terms.map(move |(item, weight)| (item as usize, self.given_weight(row, item, weight)))
    }

    fn given_weight(&self, row: usize, item: u32, whole: i64) -> Decimal {
        match self.set_aside.binary_search_by_key(&(row as u32, item), |term| (term.0, term.1)) {
            Ok(index) => self.set_aside[index].2,
            Err(_) => self.heads[row].scale.decimal(whole),
        }
    }

    /// The lower and the upper limit of `row`. Panics if it is out of range.
    pub fn limits(&self, row: usize) -> (Option<Decimal>, Option<Decimal>) {
        (self.heads[row].lower, self.heads[row].upper)
    }

    /// The upper limit of `row`. Panics if it is out of range, or has none: see [`Problem::limits`].
    pub fn capacity(&self, row: usize) -> Decimal {
        self.limits(row).1.expect("the row has an upper limit")
    }

    /// How much of `row` the chosen items use, one of each. Panics if the row is out of range.
    pub fn usage(&self, row: usize, chosen: &[bool]) -> Decimal {
        self.activity(row, |item| chosen.get(item).is_some_and(|&taken| taken).into())
    }

    /// The sum of the weights of `row`, each times its item's `quantity`. Panics if the row is out of range.
    pub fn activity(&self, row: usize, quantity: impl Fn(usize) -> u32) -> Decimal {
        let first = self.set_aside.partition_point(|term| (term.0 as usize) < row);
        let scale = self.heads[row].scale;
        let excess = self.set_aside[first..].iter().take_while(|term| term.0 as usize == row).map(
            |&(_, item, weight)| {
                let stand_in = scale.decimal(self.whole_weights(row).of(item as usize));
                weight.plus(-stand_in).times(i64::from(quantity(item as usize)).into())
            },
        );
        excess.fold(Decimal::new(self.whole_activity(row, &quantity), -(scale.places as i32)), Decimal::plus)
    }

    /// How many rows, the profits included, lost their last digits because they did not fit 63 bits.
    /// Weights are rounded so that a solution never breaks the row as it was given.
    pub fn rounded_rows(&self) -> usize {
        self.rounded_rows
    }

    /// Whether this is a 0-1 packing problem: each quantity is 1, and each row has only an upper limit, which
    /// like its weights is not negative.
    pub(crate) fn is_packing(&self) -> bool {
        self.quantities.is_empty() && (0..self.constraints()).all(|row| self.is_packing_row(row))
    }

    pub(crate) fn is_packing_row(&self, row: usize) -> bool {
        let RowHead { lower, upper, .. } = self.heads[row];
        lower.is_none()
            && upper.is_some_and(|limit| !limit.is_negative())
            && (row < self.block.rows() || self.whole_weights(row).terms().all(|term| term.1 > 0))
    }

    /// The first row that these quantities break.
    pub(crate) fn broken_row(&self, quantity: impl Fn(usize) -> u32 + Copy) -> Option<usize> {
        (0..self.constraints()).find(|&row| !self.keeps_row(row, quantity))
    }

    pub(crate) fn keeps_row(&self, row: usize, quantity: impl Fn(usize) -> u32) -> bool {
        let ((lower, upper), activity) = (self.whole_limits(row), self.whole_activity(row, quantity));
        lower.is_none_or(|lower| lower <= activity) && upper.is_none_or(|upper| activity <= upper)
    }

    fn whole_activity(&self, row: usize, quantity: impl Fn(usize) -> u32) -> i128 {
        let terms = self.whole_weights(row).terms();
        terms.map(|(item, weight)| i128::from(weight) * i128::from(quantity(item as usize))).sum()
    }

    /// The weights of a row in its own whole units.
    pub(crate) fn whole_weights(&self, row: usize) -> Weights<'_> {
        match row.checked_sub(self.block.rows()) {
            None => Weights::Dense(self.block.row(row)),
            Some(listed) => Weights::Sparse(self.listed.get(listed)),
        }
    }

    /// The limits of a row in its own whole units.
    pub(crate) fn whole_limits(&self, row: usize) -> (Option<i128>, Option<i128>) {
        let RowHead { scale, rounding, lower, upper } = self.heads[row];
        rounding.whole_limits(scale, [lower, upper])
    }

    /// How far, in whole profit units, a host's sum of profits in doubles can lie from the true value.
    pub(crate) fn summation_error(&self) -> f64 {
        let terms = if self.quantities.is_empty() { self.items() } else { self.total_quantity() };
        // Reading a double as 15 digits moves it by up to 23 of its last places.
        let steps = if self.profit_scale.places > 0 { terms + 24 } else { terms };
        let exact = self.profit_scale.places == 0 && self.profit_total <= 1 << 53;
        let rounding = if self.profit_scale.rounded { terms as f64 / 2.0 } else { 0.0 };
        rounding + if exact { 0.0 } else { steps as f64 * f64::EPSILON * self.profit_total as f64 }
    }

    /// The greatest count that the quantities allow.
    pub(crate) fn total_quantity(&self) -> usize {
        if self.quantities.is_empty() {
            return self.items();
        }
        self.quantities.iter().map(|&quantity| quantity as usize).sum()
    }

    pub(crate) fn has_quantities(&self) -> bool {
        !self.quantities.is_empty()
    }

    pub(crate) fn whole_profit(&self, item: usize) -> i64 {
        self.block.profits[item]
    }

    /// The whole problem, if it is a 0-1 packing problem that is stored in full.
    pub(crate) fn as_one_block(&self) -> Option<&Arc<DenseProblem>> {
        (self.listed.len() == 0 && self.is_packing()).then_some(&self.block)
    }

    pub(crate) fn profit_scale(&self) -> Scale {
        self.profit_scale
    }

    pub(crate) fn row_scale(&self, row: usize) -> Scale {
        self.heads[row].scale
    }

    pub(crate) fn try_clone(&self) -> Result<Self, OutOfMemory> {
        Ok(Self {
            block: Arc::clone(&self.block),
            listed: self.listed.try_clone()?,
            heads: memory::copied(&self.heads)?,
            set_aside: memory::copied(&self.set_aside)?,
            quantities: memory::copied(&self.quantities)?,
            ..*self
        })
    }
}

/// Problems are equal if their numbers are, however they were built.
impl PartialEq for Problem {
    fn eq(&self, other: &Self) -> bool {
        let same_row =
            |row| self.limits(row) == other.limits(row) && self.entries(row).eq(other.entries(row));
        (self.items(), self.constraints()) == (other.items(), other.constraints())
            && self.quantities == other.quantities
            && (0..self.items()).all(|item| self.profit(item) == other.profit(item))
            && (0..self.constraints()).all(same_row)
    }
}

impl Eq for Problem {}
