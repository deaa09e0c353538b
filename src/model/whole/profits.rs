//! The profits in whole numbers.

use super::survey::{as_it_is, fill, nearest, power, typed_at};
use super::{Grid, Scale, Scaler, Span, Unfit, computed};
use crate::base::vector::Kernel;
use crate::model::{Decimal, Terms};

/// Rounding may move a value by this share of the computed profits' sum, and no more.
const MOST_LOSS: f64 = 1e-6;

impl Scaler {
    /// As [`Self::profits`], for a host that calls in a loop.
    #[inline]
    pub fn new_profits(
        &mut self,
        terms: Terms,
        span: impl Fn(usize) -> Span + Copy,
        kernel: Kernel,
        whole: &mut [i64],
    ) -> Result<Scale, Unfit> {
        let quickly = |doubles| {
            kernel.vectorise(
                #[inline(always)]
                || computed::profits(doubles, span, whole),
            )
        };
        match terms.full_doubles().and_then(quickly) {
            Some(scale) => Ok(scale),
            None => self.profits(terms, span, whole),
        }
    }

    /// Writes a whole profit for each item.
    #[inline]
    pub fn profits(
        &mut self,
        terms: Terms,
        span: impl Fn(usize) -> Span + Copy,
        whole: &mut [i64],
    ) -> Result<Scale, Unfit> {
        if let Some(at_least) = fill(terms, span, whole, |item| as_it_is(terms, item)) {
            return Ok(Scale::decimal(0, at_least));
        }
        let survey = self.survey(terms, span, |_| false)?;
        // Far bounds do not rule a grid out. They only make values that are a few steps apart count as tied.
        if let Some(grid) = self.grid(terms, |_| Span::BINARY, &survey)
            && let Some(at_least) = fill(terms, span, whole, |item| Some(grid.multiple(terms.roughly(item))))
        {
            let noise = Grid::noise(self.sizes(terms, span)) / grid.step;
            return Ok(Scale::decimal(0, at_least).times(grid.step).blurred(noise, (2.0 * noise).floor()));
        }
        let (places, mut loss, mut error, mut tie) = (survey.places(), 0.0, 0.0, 0.0);
        let factor = power(places);
        let profit = |item: usize| {
            if self.radii[item] == 0.0 {
                return typed_at(terms, item, places).try_into().ok();
            }
            // The product's own error is far below a thousandth of the radius.
            let (scaled, span) = (terms.roughly(item) * factor, span(item));
            let radius = 1.001 * self.radii[item] * factor + 0.5;
            (loss, error, tie) =
                (loss + span.reach(), error + radius * span.reach(), tie + radius * span.width as f64);
            (scaled.abs() < 9e18).then(|| nearest(scaled))
        };
        let at_least = fill(terms, span, whole, profit).ok_or(survey.unfit())?;
        // Each item has its stated profit up to its value nearest to 0, so that a far bound multiplies no rounding.
        let rounded_off = |item: usize| {
            let nearest_to_zero = 0.clamp(span(item).least, span(item).most());
            (terms.roughly(item) - whole[item] as f64 / factor) * nearest_to_zero as f64
        };
        let rest: f64 = (0..whole.len()).filter(|&item| self.radii[item] > 0.0).map(rounded_off).sum();
        match loss > MOST_LOSS * survey.size(f64::INFINITY) * factor {
            true => Err(Unfit::TooManyDigits),
            false => Ok(Scale::decimal(places, at_least).plus(Decimal::rounded(rest)).blurred(error, tie)),
        }
    }
}
