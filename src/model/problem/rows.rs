//! The rows of a problem. A change that is refused leaves the problem as it was.

use super::{Problem, placed, weighted_sum};
use crate::base::error::{Error, Result};
use crate::base::index::Index;
use crate::base::memory::{self, OutOfMemory};
use crate::model::{Decimal, Given, Number, Scaler, Side, Terms};

/// The lower and the upper limit.
pub(crate) type RowLimits = [Option<Decimal>; 2];

/// What a row has beside its weights.
#[derive(Debug, Clone, Copy)]
pub(super) struct RowHead {
    /// Where its weights end, and its items if it is not stored in full.
    pub weights_end: usize,
    pub weighted_end: usize,
    pub limits: RowLimits,
    /// Whether presolve has derived the limits, which then include every interval and tolerance already.
    pub is_derived: bool,
}

impl Problem {
    /// The number of rows, m.
    pub fn constraints(&self) -> usize {
        self.heads.len()
    }

    /// The weight of `item` in `row`. Panics if either is out of range.
    pub fn weight(&self, row: usize, item: usize) -> Decimal {
        assert!(item < self.items(), "there is no item {item}");
        let terms = self.terms(row);
        terms.find(item).map_or(Decimal::default(), |term| terms.number(term).decimal())
    }

    /// The items whose weight in `row` is not zero, in order, with that weight. Panics if it is out of range.
    pub fn entries(&self, row: usize) -> impl Iterator<Item = (usize, Decimal)> {
        self.terms(row).numbers().map(|(item, weight)| (item, weight.decimal()))
    }

    /// The lower and the upper limit of `row`. Panics if it is out of range.
    pub fn limits(&self, row: usize) -> (Option<Decimal>, Option<Decimal>) {
        self.heads[row].limits.into()
    }

    /// The sum of the weights of `row`, each times its item's `quantity`. Panics if the row is out of range.
    pub fn activity<T: Into<Decimal>>(&self, row: usize, quantity: impl Fn(usize) -> T) -> Decimal {
        weighted_sum(self.terms(row), |item| quantity(item).into())
    }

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
        self.push_row(entries.iter().copied(), [lower, upper].map(|limit| limit.map(Decimal::from)))
    }

    /// The same in doubles.
    pub fn add_row_f64(
        &mut self,
        entries: &[(usize, f64)],
        lower: Option<f64>,
        upper: Option<f64>,
    ) -> Result<()> {
        self.push_row(entries.iter().copied(), Self::limits_from_f64(self.constraints(), lower, upper)?)
    }

    /// An infinity on its own side is no limit.
    pub(crate) fn limits_from_f64(row: usize, lower: Option<f64>, upper: Option<f64>) -> Result<RowLimits> {
        let convert = |side: &str, limit: Option<f64>, none: f64| {
            let number = limit.filter(|&limit| limit != none).map(Decimal::try_from).transpose();
            number.map_err(|error| Error::Data(format!("the {side} limit of row {}: {error}", Index(row))))
        };
        Ok([convert("lower", lower, f64::NEG_INFINITY)?, convert("upper", upper, f64::INFINITY)?])
    }

    /// Adds a row from any source, in time and memory that follow its entries.
    pub(crate) fn push_row<T: Given>(
        &mut self,
        entries: impl ExactSizeIterator<Item = (usize, T)>,
        limits: RowLimits,
    ) -> Result<()> {
        let (row, items, mut given) = (self.constraints(), self.items(), memory::collected(entries)?);
        if let Some((item, _)) = given.iter().find(|entry| entry.0 >= items) {
            return Err(Error::Argument(format!(
                "row {} names item {}, but the problem has {items} items",
                Index(row),
                Index(item)
            )));
        }
        given.sort_unstable_by_key(|entry| entry.0);
        if let Some(pair) = given.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(Error::Argument(format!("row {} names item {} twice", Index(row), Index(pair[0].0))));
        }
        given.retain(|entry| entry.1.double() != Some(0.0));
        Self::check_sparse_size(items, row + 1, self.weights.len() + given.len())?;
        let mut add = || {
            let place =
                |entry: usize| format!("the weight of item {} in row {}", Index(given[entry].0), Index(row));
            self.weights.extend(given.len(), |entry| given[entry].1).map_err(|fault| placed(fault, place))?;
            memory::reserve(&mut self.weighted, given.len())?;
            self.weighted.extend(given.iter().map(|entry| entry.0 as u32));
            self.end_row(limits, false)?;
            self.check_row(row, &mut Scaler::default(), &mut Vec::new())
        };
        add().inspect_err(|_| self.truncate_rows(row))
    }

    /// Adds a row that presolve has derived. Its items rise.
    pub(crate) fn push_derived_row(
        &mut self,
        terms: impl Iterator<Item = (usize, Number)>,
        limits: RowLimits,
    ) -> std::result::Result<(), OutOfMemory> {
        for (item, weight) in terms {
            self.weights.push(weight)?;
            memory::push(&mut self.weighted, item as u32)?;
        }
        self.end_row(limits, true)
    }

    /// Adds a row of another problem, with the terms of the items that pass.
    pub(crate) fn copy_row(&mut self, other: &Self, row: usize, keep: impl Fn(usize) -> bool) -> Result<()> {
        let entries = memory::collected(other.entries(row).filter(|entry| keep(entry.0)))?;
        self.weights.extend(entries.len(), |entry| entries[entry].1).map_err(|fault| fault.1)?;
        entries.iter().try_for_each(|entry| memory::push(&mut self.weighted, entry.0 as u32))?;
        Ok(self.end_row(other.heads[row].limits, false)?)
    }

    /// Makes a row of the weights that were appended since the last one.
    pub(super) fn end_row(
        &mut self,
        limits: RowLimits,
        is_derived: bool,
    ) -> std::result::Result<(), OutOfMemory> {
        let (weights_end, weighted_end) = (self.weights.len(), self.weighted.len());
        let limits = if is_derived { limits } else { limits.map(|limit| limit.map(Decimal::as_read)) };
        memory::push(&mut self.heads, RowHead { weights_end, weighted_end, limits, is_derived })
    }

    fn truncate_rows(&mut self, rows: usize) {
        let (weights, weighted) = self.starts(rows);
        self.heads.truncate(rows);
        self.weights.truncate(weights);
        self.weighted.truncate(weighted);
    }

    #[inline]
    fn starts(&self, row: usize) -> (usize, usize) {
        row.checked_sub(1)
            .map_or((0, 0), |last| (self.heads[last].weights_end, self.heads[last].weighted_end))
    }

    /// Replaces a row's limits without a check, and returns the old ones.
    pub(crate) fn replace_limits(&mut self, row: usize, limits: RowLimits) -> RowLimits {
        std::mem::replace(&mut self.heads[row].limits, limits.map(|limit| limit.map(Decimal::as_read)))
    }

    #[inline]
    pub(crate) fn terms(&self, row: usize) -> Terms<'_> {
        let ((weights, weighted), head) = (self.starts(row), &self.heads[row]);
        self.weights.terms(
            weights..head.weights_end,
            &self.weighted[weighted..head.weighted_end],
            self.precision,
        )
    }

    /// The upper limit of a row and then its lower, as far as it has them, each with all its leeway.
    #[inline]
    pub(crate) fn sides(&self, row: usize) -> impl Iterator<Item = Side> + use<> {
        let RowHead { limits: [lower, upper], is_derived, .. } = self.heads[row];
        let side = |limit: Option<Decimal>, is_lower: bool| {
            let limit = limit?.negated_if(is_lower);
            let widened = || Number::of_decimal(limit, self.precision).greatest().plus(self.tolerance);
            Some(Side { is_lower, limit: if is_derived { limit } else { widened() } })
        };
        [side(upper, false), side(lower, true)].into_iter().flatten()
    }

    /// Whether these quantities keep a row, for some numbers in the intervals of its computed ones.
    pub(crate) fn keeps_row(&self, row: usize, quantity: impl Fn(usize) -> i64) -> bool {
        let (terms, mut sum, mut leeway) = (self.terms(row), Decimal::default(), 0.0);
        for term in 0..terms.len() {
            let units = quantity(terms.item(term));
            if units != 0 {
                let weight = terms.number(term);
                sum = sum.plus(weight.decimal().times(units.into()));
                leeway += weight.radius() * units.unsigned_abs() as f64;
            }
        }
        self.sides(row)
            .all(|side| sum.negated_if(side.is_lower) <= side.limit.plus(Decimal::shortest(leeway)))
    }

    /// Whether a row has only an upper limit, which like its weights is not negative.
    pub(crate) fn is_packing_row(&self, row: usize) -> bool {
        let terms = self.terms(row);
        matches!(self.heads[row].limits, [None, Some(limit)] if !limit.is_negative())
            && (0..terms.len())
                .all(|term| terms.roughly(term).is_sign_positive() || terms.doubles()[term] == 0.0)
    }

    /// As [`Self::check`], for one row. `whole` is scratch.
    pub(crate) fn check_row(&self, row: usize, scaler: &mut Scaler, whole: &mut Vec<i64>) -> Result<()> {
        let terms = self.terms(row);
        // A row that is switched off has to fit too, so that it can be switched on.
        let stand_in =
            (self.heads[row].limits == [None; 2]).then_some(Side { is_lower: false, limit: 0.into() });
        for side in self.sides(row).chain(stand_in).filter(|_| self.items.are_plain()) {
            memory::refill(whole, 0, terms.len())?;
            let scale = scaler.row(terms, side, |item| self.items.span(item), whole);
            scale.map_err(|unfit| unfit.of_row(&self.row_label(row)))?;
        }
        Ok(())
    }
}
