//! Sums and products of decimals.

use super::{DIGITS_LIMIT, Decimal};

impl Decimal {
    /// The sum, which is exact up to the 36 digits that parsing keeps.
    pub(crate) fn plus(self, other: Self) -> Self {
        if self.digits == 0 || other.digits == 0 {
            return if self.digits == 0 { other } else { self };
        }
        let (mut coarse, mut fine) =
            if self.exponent >= other.exponent { (self, other) } else { (other, self) };
        while coarse.exponent > fine.exponent {
            if coarse.digits.abs() < DIGITS_LIMIT {
                (coarse.digits, coarse.exponent) = (coarse.digits * 10, coarse.exponent - 1);
            } else {
                fine = fine.without_last_digit();
            }
        }
        Self::within_digits(coarse.digits + fine.digits, fine.exponent)
    }

    /// The product, which is exact while the two have 36 digits between them.
    pub(crate) fn times(mut self, mut other: Self) -> Self {
        loop {
            match self.digits.checked_mul(other.digits) {
                Some(digits) => return Self::within_digits(digits, self.exponent + other.exponent),
                None if self.digits.abs() > other.digits.abs() => self = self.without_last_digit(),
                None => other = other.without_last_digit(),
            }
        }
    }

    fn within_digits(digits: i128, exponent: i32) -> Self {
        let mut number = Self { digits, exponent };
        while number.digits.unsigned_abs() >= 10 * DIGITS_LIMIT.unsigned_abs() {
            number = number.without_last_digit();
        }
        Self::new(number.digits, number.exponent)
    }

    /// If anything is lost, the result does not end in zero, so that it cannot pass for a shorter exact number.
    fn without_last_digit(self) -> Self {
        let digits = self.digits / 10;
        let trace = if digits % 10 == 0 { (self.digits % 10).signum() } else { 0 };
        Self { digits: digits + trace, exponent: self.exponent + 1 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_and_products_are_exact_while_they_fit() {
        let number = |text: &str| text.parse::<Decimal>().unwrap();
        for (one, other, sum, product) in [
            ("0.1", "0.2", "0.3", "0.02"),
            ("-1.5", "1.5", "0", "-2.25"),
            ("1e40", "3e40", "4e40", "3e80"),
            ("9007199254740993", "-1e-9", "9007199254740992.999999999", "-9007199.254740993"),
        ] {
            assert_eq!(
                [number(one).plus(number(other)), number(one).times(number(other))],
                [sum, product].map(number)
            );
        }
        assert!(number("1e100").plus(number("1e-100")) > number("1e100"));
    }
}
