//! Parses and prints decimals.

use std::fmt;
use std::str::FromStr;

use super::{DIGITS_LIMIT, Decimal};
use crate::base::error::{Error, Result};

const LARGEST_EXPONENT: i64 = 400;

/// Reads `12`, `-0.5`, `.5`, `+3.` or `1.2E+3`.
impl FromStr for Decimal {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let refuse = |why: &str| {
            let start: String = text.chars().take(40).collect();
            Error::Data(format!("{start:?} {why}"))
        };
        let malformed = || refuse("is not a number");
        let (number, mut exponent) = match text.split_once(['e', 'E']) {
            Some((number, exponent)) => {
                (number, i64::from(exponent.parse::<i32>().map_err(|_| malformed())?))
            }
            None => (text, 0),
        };
        let unsigned = number.strip_prefix(['+', '-']).unwrap_or(number);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        if whole.is_empty() && fraction.is_empty() {
            return Err(malformed());
        }
        exponent -= fraction.len() as i64;
        let (mut digits, mut dropped) = (0i128, false);
        for byte in whole.bytes().chain(fraction.bytes()) {
            if !byte.is_ascii_digit() {
                return Err(malformed());
            } else if digits < DIGITS_LIMIT {
                digits = digits * 10 + i128::from(byte - b'0');
            } else {
                exponent += 1;
                dropped |= byte != b'0';
            }
        }
        // A last digit that is not zero keeps a long fraction from passing for an exact short one.
        digits += i128::from(dropped && digits % 10 == 0);
        if digits != 0 && exponent.abs() > LARGEST_EXPONENT {
            return Err(refuse(&format!("is out of range: the limit is an exponent of ±{LARGEST_EXPONENT}")));
        }
        Ok(Self::new(if number.starts_with('-') { -digits } else { digits }, exponent as i32))
    }
}

/// Prints every digit, without an exponent.
impl fmt::Display for Decimal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.exponent == 0 {
            return self.digits.fmt(formatter);
        }
        let places = self.places() as usize;
        let mut text = format!("{:0width$}", self.digits.abs(), width = places + 1);
        if places > 0 {
            text.insert(text.len() - places, '.');
        } else {
            text.push_str(&"0".repeat(self.exponent as usize));
        }
        formatter.pad_integral(self.digits >= 0, "", &text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn reprinted(text: &str) -> String {
        text.parse::<Decimal>().unwrap().to_string()
    }

    #[test]
    fn text_means_what_it_spells() {
        let cases = [("8706.10", "8706.1"), ("+.5", "0.5"), ("-3.", "-3"), ("1.2E+3", "1200"), ("-0", "0")];
        for (text, printed) in cases {
            assert_eq!(reprinted(text), printed);
        }
        assert_eq!(reprinted("-25e-4"), "-0.0025");
        assert_eq!(reprinted("9007199254740993"), "9007199254740993");
        assert_eq!(reprinted("1e40"), format!("1{}", "0".repeat(40)));
    }

    #[test]
    fn other_text_is_refused() {
        for text in ["", ".", "-", "e5", "1e", "1.2.3", "0x10", "1 2", "NaN", "inf", "--1", "1e999"] {
            assert!(text.parse::<Decimal>().is_err(), "{text}");
        }
    }

    #[test]
    fn a_long_fraction_is_not_taken_for_a_whole_number() {
        let number: Decimal = format!("1.{}1", "0".repeat(60)).parse().unwrap();
        assert_eq!(number.to_i64(), None);
    }
}
