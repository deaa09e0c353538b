//! How a value in whole profit units relates to the user's.

use super::survey::power;
use crate::model::{Decimal, saturated};

/// The user's value is `(offset + units / 10^places) · step`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Scale {
    places: u32,
    offset: Decimal,
    /// It is 1 unless the profits lie on a grid that is not decimal.
    step: f64,
    /// How far a solution's stated value can lie from that of its units, in units.
    error: f64,
    /// The same for the difference of two solutions.
    tie: f64,
}

impl Default for Scale {
    fn default() -> Self {
        Self::decimal(0, 0)
    }
}

impl Scale {
    /// `at_least` is the units of all items at their least, from which a model's values count.
    #[inline]
    pub(super) fn decimal(places: u32, at_least: i128) -> Self {
        Self { places, offset: Decimal::new(at_least, -(places as i32)), step: 1.0, error: 0.0, tie: 0.0 }
    }

    /// The scale of an objective that is this one's plus `constant`.
    pub fn plus(self, constant: Decimal) -> Self {
        let in_steps =
            if self.step == 1.0 { constant } else { Decimal::shortest(constant.to_f64() / self.step) };
        Self { offset: self.offset.plus(in_steps), ..self }
    }

    /// The scale of an objective that is this one's times `factor`.
    pub fn times(self, factor: f64) -> Self {
        Self { step: self.step * factor, ..self }
    }

    /// Adds to the error of a value and to the margin of a tie, both in units.
    #[inline]
    pub fn blurred(self, error: f64, tie: f64) -> Self {
        Self { error: self.error + error, tie: self.tie + tie, ..self }
    }

    /// Solutions whose units differ by no more than this may be worth the same.
    pub fn tie(&self) -> i64 {
        self.tie as i64
    }

    #[inline]
    pub fn is_exact(&self) -> bool {
        self.step == 1.0 && self.error == 0.0
    }

    /// Whether every value is a whole number.
    pub fn is_whole(&self) -> bool {
        self.is_exact() && self.places == 0 && self.offset.places() == 0
    }

    /// The power of ten by which the profits were multiplied, unless they were put on a grid.
    pub fn places(&self) -> Option<u32> {
        (self.step == 1.0).then_some(self.places)
    }

    /// About how many units a value of 1 has.
    pub fn factor(&self) -> f64 {
        power(self.places.min(300)) / self.step
    }

    /// The user's value of so many units. One that is not exact has 15 digits.
    #[inline]
    pub fn value(&self, units: i64) -> Decimal {
        let in_steps = Decimal::of_units(units, self.places).plus(self.offset);
        if self.is_exact() { in_steps } else { Decimal::rounded(in_steps.to_f64() * self.step) }
    }

    /// The units of a value, with their fraction. They are exact if the scale is.
    pub fn units(&self, value: Decimal) -> Decimal {
        let in_steps = match (self.step, value.to_f64() / self.step) {
            (1.0, _) => value,
            (_, steps) => Decimal::from_f64_in_full(steps.clamp(-1e300, 1e300)),
        };
        in_steps.plus(-self.offset).shifted(self.places as i32)
    }

    /// How far [`Self::units`] can lie from those of a solution that is worth `value`, whether that is its stated
    /// value or what [`Self::value`] gave for it.
    pub fn error_at(&self, value: Decimal) -> f64 {
        if self.is_exact() { 0.0 } else { self.error + 1e-14 * value.magnitude().min(1e300) * self.factor() }
    }

    /// A difference of values in units, rounded down.
    pub fn difference(&self, value: Decimal) -> i64 {
        saturated(Self { offset: Decimal::default(), ..*self }.units(value).floor_at(0))
    }

    /// An upper bound in units, as one in the user's values.
    pub fn bound_above(&self, units: f64) -> f64 {
        if !units.is_finite() || *self == Self::default() {
            return units;
        }
        let terms = [(units + self.error) / power(self.places.min(300)), self.offset.to_f64()];
        let terms = if self.places > 300 { [terms[0].max(0.0), terms[1]] } else { terms };
        (terms[0] + terms[1] + 4.0 * f64::EPSILON * (terms[0].abs() + terms[1].abs())) * self.step
    }
}
