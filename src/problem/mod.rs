//! Checked data, and what is left of it under a restriction.

mod core;
mod decimal;
mod incumbent;
mod numbers;
mod restriction;
mod scaling;
mod target;

pub(crate) use self::core::{Core, Reduced};
pub use decimal::Decimal;
pub(crate) use incumbent::Incumbent;
pub use incumbent::Solution;
pub(crate) use numbers::{chosen_sum, common_divisor, count_of, gcd, magnitude};
pub(crate) use restriction::Restriction;
pub(crate) use scaling::Scale;
pub(crate) use target::{Goal, Target};

use crate::error::{Error, Result, check_length};
use crate::memory;

const MOST_ITEMS: usize = 10_000_000;
const MOST_CONSTRAINTS: usize = 1_000;
const MOST_WEIGHTS: usize = 100_000_000;

/// A 0-1 multidimensional knapsack: maximise `profits · x` subject to `weights · x ≤ capacities`.
///
/// Weights and capacities are not negative. The absolute profits, and each row, sum to less than 2⁶³.
/// There are at most 10⁷ items, 1,000 constraints and 10⁸ weights.
#[derive(Debug, PartialEq, Eq)]
pub struct Problem {
    whole: Core,
    profit_scale: Scale,
    row_scales: Vec<Scale>,
    /// As given. The whole-number capacities are rounded down to their row's scale, and clamped.
    capacities: Vec<Decimal>,
    /// The sum of the absolute profits, in whole units.
    profit_total: u64,
}

impl Problem {
    /// A problem in whole numbers, with one row of `weights` for each constraint.
    pub fn new(profits: &[i64], weights: &[impl AsRef<[i64]>], capacities: &[i64]) -> Result<Self> {
        Self::from_rows(profits, weights, capacities, |number| Ok(number.into()))
    }

    /// A problem in doubles. One that is not whole means its first 15 significant digits.
    pub fn from_f64(profits: &[f64], weights: &[impl AsRef<[f64]>], capacities: &[f64]) -> Result<Self> {
        Self::from_rows(profits, weights, capacities, Decimal::try_from)
    }

    fn from_rows<T: Copy>(
        profits: &[T],
        weights: &[impl AsRef<[T]>],
        capacities: &[T],
        convert: impl Fn(T) -> Result<Decimal>,
    ) -> Result<Self> {
        check_length("capacities", capacities.len(), weights.len(), "rows of weights")?;
        for (row, entries) in weights.iter().enumerate() {
            check_length(
                &format!("row {row} of the weights"),
                entries.as_ref().len(),
                profits.len(),
                "items",
            )?;
        }
        Self::build(
            profits.len(),
            weights.len(),
            |item| convert(profits[item]),
            |row, item| convert(weights[row].as_ref()[item]),
            |row| convert(capacities[row]),
        )
    }

    /// Refuses sizes past the limits, before anything is allocated.
    pub(crate) fn check_size(items: usize, constraints: usize) -> Result<()> {
        let refuse = |count, what, most| Err(Error::TooLarge(format!("{count} {what}: the limit is {most}")));
        if items > MOST_ITEMS {
            refuse(items, "items", MOST_ITEMS)
        } else if constraints > MOST_CONSTRAINTS {
            refuse(constraints, "constraints", MOST_CONSTRAINTS)
        } else if items.saturating_mul(constraints) > MOST_WEIGHTS {
            refuse(items.saturating_mul(constraints), "weights (items times constraints)", MOST_WEIGHTS)
        } else {
            Ok(())
        }
    }

    /// Checks and scales numbers from any source. Messages count rows and items from 0.
    pub(crate) fn build(
        items: usize,
        constraints: usize,
        profit: impl Fn(usize) -> Result<Decimal>,
        weight: impl Fn(usize, usize) -> Result<Decimal>,
        capacity: impl Fn(usize) -> Result<Decimal>,
    ) -> Result<Self> {
        Self::check_size(items, constraints)?;
        let mut profits = memory::filled(0, items)?;
        let profit_scale = Scale::fit(&mut profits, "the absolute profits", |item| {
            profit(item).map_err(|error| Error::Data(format!("the profit of item {item}: {error}")))
        })?;
        let mut weights = memory::filled(0, items * constraints)?;
        let (mut row_scales, mut given, mut capacities) = (Vec::new(), Vec::new(), Vec::new());
        for row in 0..constraints {
            let name = format!("the weights of row {row}");
            let scale = Scale::fit(&mut weights[row * items..][..items], &name, |item| {
                not_negative(weight(row, item), || format!("the weight of item {item} in row {row}"))
            })?;
            let limit = not_negative(capacity(row), || format!("the capacity of row {row}"))?;
            let units =
                if scale.rounded { limit.round_at(scale.places) } else { limit.floor_at(scale.places) };
            memory::push(&mut capacities, i64::try_from(units).unwrap_or(i64::MAX))?;
            memory::push(&mut given, limit)?;
            memory::push(&mut row_scales, scale)?;
        }
        let profit_total = profits.iter().map(|profit| profit.unsigned_abs()).sum();
        let whole = Core { profits, weights, capacities, min_count: 0, max_count: items };
        Ok(Self { whole, profit_scale, row_scales, capacities: given, profit_total })
    }

    /// The number of items, n.
    pub fn items(&self) -> usize {
        self.whole.items()
    }

    /// The number of constraints, m.
    pub fn constraints(&self) -> usize {
        self.whole.rows()
    }

    /// The profit of `item`. Panics if it is out of range.
    pub fn profit(&self, item: usize) -> Decimal {
        self.profit_scale.decimal(self.whole.profits[item])
    }

    /// The weight of `item` in `row`. Panics if either is out of range.
    pub fn weight(&self, row: usize, item: usize) -> Decimal {
        self.row_scales[row].decimal(self.whole.row(row)[item])
    }

    /// The capacity of `row`. Panics if it is out of range.
    pub fn capacity(&self, row: usize) -> Decimal {
        let scale = self.row_scales[row];
        let units = self.whole.capacities[row];
        if scale.rounded && units < i64::MAX { scale.decimal(units) } else { self.capacities[row] }
    }

    /// How much of `row` the chosen items use. Panics if the row is out of range.
    pub fn usage(&self, row: usize, chosen: &[bool]) -> Decimal {
        self.row_scales[row].decimal(chosen_sum(self.whole.row(row), chosen))
    }

    /// How many rows, the profits included, lost their last digits because they did not fit 63 bits.
    pub fn rounded_rows(&self) -> usize {
        self.row_scales.iter().chain([&self.profit_scale]).filter(|scale| scale.rounded).count()
    }

    /// How far, in whole profit units, a host's sum of profits in doubles can lie from the true value.
    pub(crate) fn summation_error(&self) -> f64 {
        // Reading a double as 15 digits moves it by up to 23 of its last places.
        let steps = if self.profit_scale.places > 0 { self.items() + 24 } else { self.items() };
        let exact = self.profit_scale.places == 0 && self.profit_total <= 1 << 53;
        let rounding = if self.profit_scale.rounded { self.items() as f64 / 2.0 } else { 0.0 };
        rounding + if exact { 0.0 } else { steps as f64 * f64::EPSILON * self.profit_total as f64 }
    }

    /// The problem in whole numbers.
    pub(crate) fn whole(&self) -> &Core {
        &self.whole
    }

    pub(crate) fn profit_scale(&self) -> Scale {
        self.profit_scale
    }

    pub(crate) fn row_scale(&self, row: usize) -> Scale {
        self.row_scales[row]
    }
}

#[inline]
fn not_negative(number: Result<Decimal>, place: impl Fn() -> String) -> Result<Decimal> {
    match number {
        Ok(number) if number.is_negative() => Err(Error::Data(format!("{} is negative: {number}", place()))),
        Ok(number) => Ok(number),
        Err(error) => Err(Error::Data(format!("{}: {error}", place()))),
    }
}
