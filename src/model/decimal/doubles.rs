//! Converts between decimals and doubles.

use std::io::Write;

use super::Decimal;
use super::digits::{fifteen_digits, nearest_double};
use crate::base::error::{Error, Result};

impl Decimal {
    /// The nearest double.
    pub fn to_f64(self) -> f64 {
        match self.exponent {
            0 => self.digits as f64,
            // Both operands are exact, so the quotient is rounded once.
            -22..0 if self.digits.abs() < 1 << 53 => {
                self.digits as f64 / 10i128.pow(self.exponent.unsigned_abs()) as f64
            }
            _ => nearest_double(self.digits, self.places())
                .filter(|_| self.exponent < 0)
                .unwrap_or_else(|| format!("{}e{}", self.digits, self.exponent).parse().unwrap_or(f64::NAN)),
        }
    }

    /// A finite double to 25 significant digits, where [`Decimal::try_from`] reads 15. Allocates nothing.
    pub(crate) fn from_f64_in_full(value: f64) -> Self {
        if value.fract() == 0.0 && value.abs() < 1e36 {
            return Self { digits: value as i128, exponent: 0 };
        }
        Self::from_digits_of(value, 25)
    }

    fn from_digits_of(value: f64, significant: usize) -> Self {
        let mut buffer = [0u8; 40];
        let mut text = std::io::Cursor::new(&mut buffer[..]);
        let written = write!(text, "{value:.*e}", significant - 1).map_or(0, |()| text.position() as usize);
        // The text always fits and always parses.
        std::str::from_utf8(&buffer[..written]).ok().and_then(|text| text.parse().ok()).unwrap_or_default()
    }

    /// If this number looks like a double that was printed in full, that double's first 15 digits.
    ///
    /// Any fraction of 16 or 17 digits looks like one. A longer fraction does if it spells out the double of a
    /// short number, as `2.999999999999999889e-01` does for 0.3.
    pub(crate) fn behind_printed_double(self) -> Option<Self> {
        if self.exponent >= 0 || self.digits.abs() < 10i128.pow(15) {
            return None;
        }
        let (significant, double) = (self.digits.abs().ilog10() as usize + 1, self.to_f64());
        let short = Self::try_from(double).ok().filter(|_| double.is_normal())?;
        let spells_it_out =
            || short.to_f64() == double && format!("{double:.*e}", significant - 1).parse() == Ok(self);
        (significant <= 17 || spells_it_out()).then_some(short)
    }
}

/// A whole double means itself; any other means its first 15 significant digits.
impl TryFrom<f64> for Decimal {
    type Error = Error;

    fn try_from(value: f64) -> Result<Self> {
        if !value.is_finite() {
            return Err(Error::Data(format!("{value} is not a finite number")));
        }
        if value.fract() == 0.0 {
            return Ok(Self::from_f64_in_full(value));
        }
        let quick = fifteen_digits(value).map(|(digits, places)| Self::of_units(digits, places));
        Ok(quick.unwrap_or_else(|| Self::from_digits_of(value, 15)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_double_means_fifteen_digits_unless_whole() {
        assert_eq!(Decimal::try_from(0.1 + 0.2), "0.3".parse());
        assert_eq!(Decimal::try_from(2f64.powi(62)).unwrap().to_i64(), Some(1 << 62));
        assert!(Decimal::try_from(f64::NAN).is_err());
    }

    #[test]
    fn a_printed_double_stands_for_its_first_fifteen_digits() {
        for (text, short) in [
            ("0.29999999999999999", Some("0.3")),
            ("-1234567.8899999999", Some("-1234567.89")),
            ("0.3333333333333333", Some("0.333333333333333")),
            ("2.999999999999999889e-01", Some("0.3")),
            ("0.333333333333333", None),
            ("9007199254740993", None),
            ("0.30000000000000000001", None),
        ] {
            let found = text.parse::<Decimal>().unwrap().behind_printed_double();
            assert_eq!(found.map(|short| short.to_string()).as_deref(), short, "{text}");
        }
    }
}
