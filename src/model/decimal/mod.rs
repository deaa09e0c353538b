//! Exact decimal numbers, so that 0.1 in a file is one tenth and not the nearest double.

mod arithmetic;
mod digits;
mod doubles;
mod text;

use std::cmp::Ordering;

pub(super) use digits::{POWERS, short_digits};

/// Once `digits` reaches this, further digits are dropped. Scaling keeps at most 19 of them anyway.
const DIGITS_LIMIT: i128 = 10i128.pow(36);

/// An exact decimal number, such as a profit of `8706.1`. It parses, prints and compares without loss.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct Decimal {
    /// Without trailing zeros when `exponent` is negative, so that equal numbers have equal fields.
    digits: i128,
    /// Positive only when the number is too large for `digits`.
    exponent: i32,
}

impl Decimal {
    /// What stands for an upper bound where none is known. As a double it is infinite.
    pub const UNBOUNDED: Self = Self { digits: DIGITS_LIMIT, exponent: 400 };

    /// `digits · 10^exponent`.
    pub(crate) fn new(mut digits: i128, mut exponent: i32) -> Self {
        if digits == 0 {
            return Self::default();
        }
        while exponent < 0 && digits % 10 == 0 {
            (digits, exponent) = (digits / 10, exponent + 1);
        }
        while exponent > 0 && digits.abs() < DIGITS_LIMIT {
            (digits, exponent) = (digits * 10, exponent - 1);
        }
        Self { digits, exponent }
    }

    /// `units / 10^places`. It is [`Decimal::new`] without the cost of dividing 128 bits.
    pub(crate) fn of_units(mut units: i64, mut places: u32) -> Self {
        while places >= 4 && units % 10_000 == 0 {
            (units, places) = (units / 10_000, places - 4);
        }
        while places > 0 && units % 10 == 0 {
            (units, places) = (units / 10, places - 1);
        }
        Self { digits: units.into(), exponent: -(places as i32) }
    }

    /// The number, if it is whole and fits.
    pub fn to_i64(self) -> Option<i64> {
        (self.exponent == 0).then(|| i64::try_from(self.digits).ok())?
    }

    pub(crate) fn is_negative(self) -> bool {
        self.digits < 0
    }

    pub(crate) fn negated_if(self, negated: bool) -> Self {
        if negated { -self } else { self }
    }

    /// The digits, and the power of ten that multiplies them.
    pub(crate) fn parts(self) -> (i128, i32) {
        (self.digits, self.exponent)
    }

    /// `self · 10^places`.
    pub(crate) fn shifted(self, places: i32) -> Self {
        Self::new(self.digits, self.exponent + places)
    }

    /// The absolute value, roughly.
    pub(crate) fn magnitude(self) -> f64 {
        self.digits.abs() as f64 * 10f64.powi(self.exponent)
    }

    /// Digits after the point.
    pub(crate) fn places(self) -> u32 {
        self.exponent.min(0).unsigned_abs()
    }

    /// `self · 10^places`, rounded down. Saturates.
    pub(crate) fn floor_at(self, places: u32) -> i128 {
        let shift = self.exponent + places as i32;
        match (shift, 10i128.checked_pow(shift.unsigned_abs())) {
            (0, _) => self.digits,
            (1.., power) => self.digits.saturating_mul(power.unwrap_or(i128::MAX)),
            (_, power) => self.digits.div_euclid(power.unwrap_or(i128::MAX)),
        }
    }

    /// `self · 10^places`, rounded up. Saturates.
    pub(crate) fn ceil_at(self, places: u32) -> i128 {
        (-self).floor_at(places).saturating_neg()
    }
}

impl Ord for Decimal {
    fn cmp(&self, other: &Self) -> Ordering {
        // Saturation keeps the order, as no number's own digits come near it.
        let aligned = |number: &Self| {
            let shift = number.exponent.abs_diff(self.exponent.min(other.exponent));
            number.digits.saturating_mul(10i128.saturating_pow(shift))
        };
        aligned(self).cmp(&aligned(other))
    }
}

impl PartialOrd for Decimal {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl std::ops::Neg for Decimal {
    type Output = Self;

    fn neg(self) -> Self {
        Self { digits: -self.digits, ..self }
    }
}

impl From<i64> for Decimal {
    fn from(value: i64) -> Self {
        Self { digits: value.into(), exponent: 0 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_compare_exactly() {
        let positive = [
            "1e-400",
            "0.3",
            "0.30000000000000000001",
            "1",
            "9007199254740992",
            "9007199254740993",
            "9e36",
            "1e37",
            "1e400",
        ];
        let positive = positive.map(|text| text.parse::<Decimal>().unwrap());
        let negative = positive.iter().rev().map(|&number| -number);
        let rising: Vec<_> = negative.chain([0.into()]).chain(positive).enumerate().collect();
        for (one, other) in rising.iter().flat_map(|one| rising.iter().map(move |other| (one, other))) {
            assert_eq!(one.1.cmp(&other.1), one.0.cmp(&other.0), "{} and {}", one.1, other.1);
        }
    }

    #[test]
    fn scaling_rounds_as_named() {
        let number: Decimal = "-1.26".parse().unwrap();
        assert_eq!([0, 1, 3].map(|places| number.floor_at(places)), [-2, -13, -1260]);
        assert_eq!([0, 1, 3].map(|places| number.ceil_at(places)), [-1, -12, -1260]);
    }
}
