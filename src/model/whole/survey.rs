//! What a pass over some numbers shows, and the steps that rows and profits share.

use super::{Scaler, Span, Unfit};
use crate::base::memory;
use crate::model::decimal::POWERS;
use crate::model::{Number, Terms};

/// Doubles end soon after this power of ten.
const MOST_PLACES: i32 = 290;

#[derive(Debug, Clone, Copy)]
pub(super) struct Survey {
    /// The most decimals of a typed number.
    pub typed_places: u32,
    /// The least sizes other than 0, which are infinite if there is no such number.
    pub least_typed: f64,
    pub least_computed: f64,
    /// The sizes times the greatest absolute values of their items.
    pub typed_total: f64,
    pub computed_total: f64,
}

impl Survey {
    pub fn has_computed(&self) -> bool {
        self.least_computed < f64::INFINITY
    }

    /// The places that keep every typed digit, and fifteen digits of each computed number as far as they fit.
    pub fn places(&self) -> u32 {
        let wanted = 14.0 - self.least_computed.log10().floor();
        let room = (9e18 / (self.typed_total + self.computed_total)).log10().floor();
        (wanted.min(room).min(MOST_PLACES.into()) as u32).max(self.typed_places)
    }

    /// Why the numbers do not fit at [`Self::places`].
    pub fn unfit(&self) -> Unfit {
        if self.places() == 0 { Unfit::TooLarge } else { Unfit::TooManyDigits }
    }

    /// What a loss of digits is measured against.
    pub fn size(&self, limit: f64) -> f64 {
        let least_typed = if self.least_typed < f64::INFINITY { self.least_typed } else { 0.0 };
        self.computed_total.min(limit.abs()).max(least_typed).max(self.least_computed)
    }
}

impl Scaler {
    /// Notes the radius of each number. The survey leaves out the terms for which `is_left_out` holds.
    #[inline]
    pub(super) fn survey(
        &mut self,
        terms: Terms,
        span: impl Fn(usize) -> Span,
        is_left_out: impl Fn(usize) -> bool,
    ) -> Result<Survey, Unfit> {
        memory::refill(&mut self.radii, 0.0, terms.len())?;
        let (least_typed, least_computed) = (f64::INFINITY, f64::INFINITY);
        let mut survey =
            Survey { typed_places: 0, least_typed, least_computed, typed_total: 0.0, computed_total: 0.0 };
        for term in (0..terms.len()).filter(|&term| terms.doubles()[term] != 0.0 && !is_left_out(term)) {
            let (size, reach) = (terms.roughly(term).abs(), span(terms.item(term)).reach().max(1.0));
            match terms.number(term) {
                Number::Exact(number) => {
                    survey.typed_places = survey.typed_places.max(number.places());
                    survey.least_typed = survey.least_typed.min(size);
                    survey.typed_total += size * reach;
                }
                Number::Computed { radius, .. } => {
                    self.radii[term] = radius;
                    survey.least_computed = survey.least_computed.min(size.max(radius));
                    survey.computed_total += (size + radius) * reach;
                }
            }
        }
        Ok(survey)
    }
}

/// `10^places`, to within a few units of the last place.
#[inline]
pub(super) fn power(places: u32) -> f64 {
    POWERS.get(places as usize).copied().unwrap_or_else(|| 10f64.powf(places.into()))
}

/// The nearest whole number, without a call to the C library.
#[inline]
pub(super) fn nearest(value: f64) -> i64 {
    (value + 0.5f64.copysign(value)) as i64
}

/// A typed number times `10^places`, which makes it whole. It saturates.
#[inline]
pub(super) fn typed_at(terms: Terms, term: usize, places: u32) -> i128 {
    // The two roundings of such a product come to far less than a half.
    let product = POWERS.get(places as usize).map_or(f64::NAN, |power| terms.roughly(term) * power);
    if product.abs() < 1e15 { nearest(product).into() } else { terms.number(term).decimal().floor_at(places) }
}

/// Writes the whole numbers, and returns their sum with each item at its least. `None` if they do not fit.
#[inline]
pub(super) fn fill(
    terms: Terms,
    span: impl Fn(usize) -> Span,
    whole: &mut [i64],
    mut number: impl FnMut(usize) -> Option<i64>,
) -> Option<i128> {
    let (mut total, mut at_least) = (0u64, 0i128);
    for (term, slot) in whole.iter_mut().enumerate() {
        let Span { least, width } = span(terms.item(term));
        *slot = number(term)?;
        total = total.saturating_add(slot.unsigned_abs().saturating_mul(width.max(1) as u64));
        at_least += i128::from(*slot) * i128::from(least);
        if total > i64::MAX as u64 {
            return None;
        }
    }
    Some(at_least)
}

/// A number that is whole already, which is by far the commonest case.
#[inline]
pub(super) fn as_it_is(terms: Terms, term: usize) -> Option<i64> {
    let double = terms.doubles()[term];
    Some(double as i64).filter(|&whole| whole as f64 == double && whole.unsigned_abs() < 1 << 62)
}
