//! Adds rows and quantities to a problem. A change that is refused leaves the problem as it was.

use std::sync::Arc;

use super::rounding::{GivenRow, Rounding, RowLimits};
use super::{Problem, RowHead, Scale, limits};
use crate::base::error::{Error, Result, check_length};
use crate::base::memory;
use crate::model::{Decimal, DenseProblem, Lists};

impl Problem {
    /// Adds the row `lower ≤ Σ weight · x[item] ≤ upper`. Weights may have any sign, and come in any order.
    ///
    /// ```
    /// let mut problem = mkb::Problem::new(&[5, 4, 3], &[[2, 2, 1]], &[4])?;
    /// problem.add_row(&[(0, 1), (2, -1)], None, Some(0))?; // The first item requires the third.
    /// # Ok::<(), mkb::Error>(())
    /// ```
    pub fn add_row(
        &mut self,
        entries: &[(usize, i64)],
        lower: Option<i64>,
        upper: Option<i64>,
    ) -> Result<()> {
        let entries = entries.iter().map(|&(item, weight)| (item, Ok(weight.into())));
        self.push_row(entries, lower.map(Decimal::from), upper.map(Decimal::from))
    }

    /// The same in doubles. One that is not whole means its first 15 significant digits.
    pub fn add_row_f64(
        &mut self,
        entries: &[(usize, f64)],
        lower: Option<f64>,
        upper: Option<f64>,
    ) -> Result<()> {
        let entries = entries.iter().map(|&(item, weight)| (item, weight.try_into()));
        let [lower, upper] = Self::limits_from_f64(self.constraints(), lower, upper)?;
        self.push_row(entries, lower, upper)
    }

    /// An infinity on its own side is no limit.
    pub(crate) fn limits_from_f64(row: usize, lower: Option<f64>, upper: Option<f64>) -> Result<RowLimits> {
        let convert = |side: &str, limit: Option<f64>, none: f64| {
            let number = limit.filter(|&limit| limit != none).map(Decimal::try_from).transpose();
            number.map_err(|error| Error::Data(format!("the {side} limit of row {row}: {error}")))
        };
        Ok([convert("lower", lower, f64::NEG_INFINITY)?, convert("upper", upper, f64::INFINITY)?])
    }

    /// Adds a row from any source, in time and memory that follow its entries.
    pub(crate) fn push_row(
        &mut self,
        entries: impl ExactSizeIterator<Item = (usize, Result<Decimal>)>,
        lower: Option<Decimal>,
        upper: Option<Decimal>,
    ) -> Result<()> {
        let (row, items) = (self.constraints(), self.items());
        let mut given = memory::with_capacity(entries.len())?;
        for (item, weight) in entries {
            if item >= items {
                return Err(Error::Argument(format!(
                    "row {row} names item {item}, but the problem has {items} items"
                )));
            }
            let named = |error| Error::Data(format!("the weight of item {item} in row {row}: {error}"));
            given.push((item as u32, weight.map_err(named)?));
        }
        given.sort_unstable_by_key(|entry| entry.0);
        if let Some(pair) = given.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(Error::Argument(format!("row {row} names item {} twice", pair[0].0)));
        }
        given.retain(|entry| entry.1 != Decimal::default());
        Self::check_sparse_size(
            items,
            row + 1,
            self.block.weights.len() + self.listed.entries() + given.len(),
        )?;
        memory::reserve(&mut self.heads, 1)?;
        let storage = (&mut self.listed, &mut self.set_aside);
        let head = push_scaled(storage, (row, [lower, upper], Rounding::NONE), &given, &self.quantities)?;
        self.heads.push(head);
        self.rounded_rows += usize::from(head.scale.rounded);
        Ok(())
    }

    /// Lets each item be taken from 0 up to `most[item]` times. The count is then the number of units, which
    /// has to stay below 2³¹ − 1.
    pub fn set_quantities(&mut self, most: &[u32]) -> Result<()> {
        check_length("the quantities", most.len(), self.items(), "items")?;
        limits::check_quantities(most)?;
        // Larger quantities can leave a row of decimals room for fewer places, so each is scaled anew.
        let mut profits = memory::filled(0, self.items())?;
        let profit_scale = Scale::fit_profits(&mut profits, |item| most[item], |item| Ok(self.profit(item)))?;
        let (mut listed, mut heads) = (Lists::default(), memory::copied(&self.heads)?);
        let (mut set_aside, largest) = (Vec::new(), most.iter().copied().max().unwrap_or(1));
        for (row, head) in heads.iter_mut().enumerate() {
            let given = memory::collected(self.entries(row).map(|(item, weight)| (item as u32, weight)))?;
            let known = (row, [head.lower, head.upper], head.rounding.carried_over(largest));
            *head = push_scaled((&mut listed, &mut set_aside), known, &given, most)?;
        }
        let quantities = memory::copied(if most.iter().all(|&quantity| quantity == 1) { &[] } else { most })?;
        let block = DenseProblem::new(profits, Vec::new(), Vec::new())?;
        let profit_scale = profit_scale.after(self.profit_scale);
        *self = Self { block: Arc::new(block), listed, heads, set_aside, quantities, profit_scale, ..*self };
        self.update_totals();
        Ok(())
    }

    /// Derives the totals from the numbers.
    pub(super) fn update_totals(&mut self) {
        let profits = self.block.profits.iter().enumerate();
        self.profit_total =
            profits.map(|(item, profit)| profit.unsigned_abs() * u64::from(self.quantity(item))).sum();
        let scales = self.heads.iter().map(|head| head.scale).chain([self.profit_scale]);
        self.rounded_rows = scales.filter(|scale| scale.rounded).count();
    }
}

/// Appends a row in whole units. Empty `quantities` are 1 each.
fn push_scaled(
    (rows, set_aside): (&mut Lists<i64>, &mut Vec<(u32, u32, Decimal)>),
    (row, limits, earlier): (usize, RowLimits, Rounding),
    given: &[(u32, Decimal)],
    quantities: &[u32],
) -> Result<RowHead> {
    let mut weights = memory::filled(0, given.len())?;
    let quantity = |place: usize| quantities.get(given[place].0 as usize).copied().unwrap_or(1);
    let weight = |place: usize| Ok(given[place].1);
    let (scale, rounding, large) = GivenRow { row, limits, quantity, weight }.scale(&mut weights, earlier)?;
    memory::reserve(set_aside, large.len())?;
    let terms = given.iter().zip(weights).map(|(entry, weight)| (entry.0, weight));
    rows.push(memory::collected(terms.filter(|term| term.1 != 0))?.into_iter())?;
    set_aside.extend(large.into_iter().map(|(place, weight)| (row as u32, given[place].0, weight)));
    Ok(RowHead { scale, rounding, lower: limits[0], upper: limits[1] })
}
