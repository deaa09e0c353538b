//! Converts between decimals and doubles.

use std::fmt::Arguments;
use std::io::Write;

use super::Decimal;
use super::digits::{fifteen_digits, nearest_double, short_digits};
use crate::base::error::{Error, Result};

/// Below this size a double keeps more than two decimals.
const FINE_DOUBLES: f64 = 1e13;

impl Decimal {
    /// The nearest double.
    pub fn to_f64(self) -> f64 {
        match (self.exponent, i64::try_from(self.digits)) {
            (0, Ok(whole)) => whole as f64,
            (0, _) => self.digits as f64,
            // Both operands are exact, so the quotient is rounded once.
            (-22..0, Ok(digits)) if digits.unsigned_abs() < 1 << 53 => {
                digits as f64 / super::digits::POWERS[self.places() as usize]
            }
            _ => nearest_double(self.digits, self.places())
                .filter(|_| self.exponent < 0)
                .unwrap_or_else(|| format!("{}e{}", self.digits, self.exponent).parse().unwrap_or(f64::NAN)),
        }
    }

    /// A finite double that is whole and fits 64 bits, or else the shortest decimal that gives it.
    #[inline]
    pub(crate) fn shortest(value: f64) -> Self {
        short_digits(value).flatten().unwrap_or_else(|| Self::printed(format_args!("{value:e}")))
    }

    /// The shortest decimal that gives a finite number of single precision.
    pub(crate) fn of_single(value: f32) -> Self {
        Self::printed(format_args!("{value:e}"))
    }

    /// A finite double to 25 significant digits.
    pub(crate) fn from_f64_in_full(value: f64) -> Self {
        if value.fract() == 0.0 && value.abs() < 1e36 {
            return Self { digits: value as i128, exponent: 0 };
        }
        Self::printed(format_args!("{value:.24e}"))
    }

    /// A finite double to 15 significant digits, which hides the rounding of the few operations behind it.
    pub(crate) fn rounded(value: f64) -> Self {
        let quick = fifteen_digits(value).map(|(digits, places)| Self::of_units(digits, places));
        quick.unwrap_or_else(|| Self::printed(format_args!("{value:.14e}")))
    }

    /// It allocates nothing. The text of a finite number always fits and always parses.
    #[cold]
    fn printed(number: Arguments) -> Self {
        let mut buffer = [0u8; 40];
        let mut text = std::io::Cursor::new(&mut buffer[..]);
        let written = text.write_fmt(number).map_or(0, |()| text.position() as usize);
        std::str::from_utf8(&buffer[..written]).ok().and_then(|text| text.parse().ok()).unwrap_or_default()
    }

    /// Whether it has more digits than people type: ten with over six decimals, or fifteen with over two.
    #[inline]
    pub(crate) fn looks_computed(self) -> bool {
        let (digits, places) = (self.digits.unsigned_abs(), self.places());
        (places > 6 && digits >= 10u128.pow(9)) || (places > 2 && digits >= 10u128.pow(14))
    }

    /// What the number means in a model: a double that was printed in full means what the double does.
    #[inline]
    pub(crate) fn as_read(self) -> Self {
        self.looks_computed().then(|| self.to_double()).flatten().map_or(self, Self::shortest)
    }

    /// The double that stands for this number, if there is one. A computed number is a double that was printed,
    /// so it goes back to that double whatever its last digits are.
    #[inline]
    pub(crate) fn to_double(self) -> Option<f64> {
        let double = self.to_f64();
        if self.exponent == 0 && double.abs() < (1u64 << 53) as f64 {
            return Some(double);
        }
        let is_short = self.exponent < 0 && self.digits.unsigned_abs() < 10u128.pow(15);
        let is_printed = self.looks_computed() && double.abs() < FINE_DOUBLES;
        (double.is_normal() && (is_short || is_printed || Self::shortest(double) == self)).then_some(double)
    }
}

/// A whole double of up to 64 bits means itself, and any other the shortest decimal that gives it.
impl TryFrom<f64> for Decimal {
    type Error = Error;

    fn try_from(value: f64) -> Result<Self> {
        match value.is_finite() {
            true => Ok(Self::shortest(value)),
            false => Err(Error::Data(format!("{value} is not a finite number"))),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::random::Random;
    use crate::testing::any_double;

    #[test]
    fn a_double_means_its_shortest_decimal_unless_whole() {
        let random = &mut Random::new(1);
        for value in (0..50_000).map(|_| any_double(random)) {
            let text = if value.fract() == 0.0 && value.abs() < 2f64.powi(63) {
                format!("{value:.0}")
            } else {
                format!("{value:e}")
            };
            assert_eq!(Decimal::try_from(value), text.parse());
            assert_eq!(Decimal::shortest(value).to_double(), Some(value));
        }
        assert!(Decimal::try_from(f64::NAN).is_err());
    }

    #[test]
    fn only_a_computed_number_loses_digits_to_its_double() {
        for (text, double) in [
            ("0.29999999999999999", Some(0.3)),
            ("2.999999999999999889e-01", Some(0.3)),
            ("50000000000000.01", Some(50000000000000.01)),
            ("9007199254740993", None),
            ("12345678901234567.125", None),
            ("1e-400", None),
        ] {
            assert_eq!(text.parse::<Decimal>().unwrap().to_double(), double, "{text}");
        }
    }
}
