//! Turns a row of decimals into whole numbers by a power of ten.

use crate::base::error::{Error, Result};
use crate::model::Decimal;

/// How a row's whole numbers relate to the caller's.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Scale {
    /// The row was multiplied by ten to this power.
    pub places: u32,
    /// Digits past `places` were rounded off.
    pub rounded: bool,
}

impl Scale {
    pub const MOST_PLACES_IN_DOUBLES: u32 = 300;

    pub fn fit_profits(
        profits: &mut [i64],
        quantity: impl Fn(usize) -> u32,
        profit: impl Fn(usize) -> Result<Decimal>,
    ) -> Result<Scale> {
        let named =
            |item| profit(item).map_err(|error| Error::Data(format!("the profit of item {item}: {error}")));
        Self::fit(profits, quantity, named, Decimal::round_at)?
            .ok_or_else(|| too_large("the absolute profits"))
    }

    /// Fills `row` at the finest scale at which its magnitudes, times the quantities, sum to less than 2⁶³.
    pub(super) fn fit(
        row: &mut [i64],
        quantity: impl Fn(usize) -> u32,
        entry: impl Fn(usize) -> Result<Decimal>,
        round: fn(Decimal, u32) -> i128,
    ) -> Result<Option<Scale>> {
        // An item that may not be taken still has to fit 63 bits, since its quantity can change.
        let quantity = |item: usize| quantity(item).max(1);
        let (mut exact_places, mut magnitude) = (0, 0.0);
        let mut total = 0u128;
        for (item, slot) in row.iter_mut().enumerate() {
            let number = entry(item)?;
            if let Some(whole) = number.to_i64() {
                *slot = whole;
                total += u128::from(whole.unsigned_abs()) * u128::from(quantity(item));
            } else {
                exact_places = exact_places.max(number.places());
                magnitude += number.magnitude() * f64::from(quantity(item));
            }
        }
        if exact_places == 0 && magnitude == 0.0 && total <= i64::MAX as u128 {
            return Ok(Some(Scale { places: 0, rounded: false }));
        }
        // The estimate only skips scales that cannot fit.
        let room = (19.0 - (magnitude + total as f64).log10()).floor().max(0.0) as u32;
        for places in (0..=exact_places.min(room)).rev() {
            if fill(row, quantity, |item| Ok(round(entry(item)?, places)))? {
                return Ok(Some(Scale { places, rounded: places < exact_places }));
            }
        }
        Ok(None)
    }

    /// This scale for numbers that went through an `earlier` one, whose rounding is not undone.
    pub fn after(self, earlier: Scale) -> Scale {
        Scale { rounded: self.rounded || earlier.rounded, ..self }
    }

    /// A whole number of this row in the caller's units.
    pub fn decimal(self, units: i64) -> Decimal {
        Decimal::of_units(units, self.places)
    }

    /// `10^places` as a double, but at most 10³⁰⁰.
    pub fn factor(self) -> f64 {
        10f64.powi(self.places.min(Self::MOST_PLACES_IN_DOUBLES) as i32)
    }

    /// An upper bound in whole units, as one in the caller's units.
    pub fn bound_above(self, units: f64) -> f64 {
        if self.places == 0 || units == 0.0 || !units.is_finite() {
            return units;
        }
        let estimate =
            units * Decimal::new(1, -(self.places.min(Self::MOST_PLACES_IN_DOUBLES) as i32)).to_f64();
        let above = estimate + estimate.abs() * (4.0 * f64::EPSILON);
        if self.places > Self::MOST_PLACES_IN_DOUBLES { above.max(0.0) } else { above }
    }
}

pub(super) fn too_large(numbers: &str) -> Error {
    Error::TooLarge(format!("{numbers} sum to 2^63 or more; divide them by a common factor"))
}

fn fill(
    row: &mut [i64],
    quantity: impl Fn(usize) -> u32,
    entry: impl Fn(usize) -> Result<i128>,
) -> Result<bool> {
    let mut total = 0u128;
    for (item, slot) in row.iter_mut().enumerate() {
        let units = entry(item)?;
        total = total.saturating_add(units.unsigned_abs().saturating_mul(quantity(item).into()));
        if total > i64::MAX as u128 {
            return Ok(false);
        }
        *slot = units as i64;
    }
    Ok(true)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bound_in_the_callers_units_is_rounded_up() {
        for (places, units) in (1..20).flat_map(|places| (-500..500).map(move |units| (places, units))) {
            let above = Scale { places, rounded: false }.bound_above(units.into());
            // One rounding keeps the sign of the exact difference.
            assert!(above.mul_add(10u64.pow(places) as f64, (-units).into()) >= 0.0, "{units}, {places}");
        }
    }
}
