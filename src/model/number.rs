//! What a stated number means: itself if someone typed it, and a small interval if a program computed it.

use super::Decimal;
use super::decimal::short_digits;

/// The least radius of a computed double, as a share of its size. It covers the error of a long sum.
pub(super) const DOUBLE_RADIUS: f64 = 1e-12;
/// The same for single precision, where it is two units of the last place.
const SINGLE_RADIUS: f64 = 2.4e-7;

/// The type that a problem's fractions had before they became doubles.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub(crate) enum Precision {
    #[default]
    Double,
    /// Each double that single precision holds exactly is read as such a number.
    Single,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Number {
    Exact(Decimal),
    /// Any number within `radius` of `value`. The radius is above 0.
    Computed {
        value: f64,
        radius: f64,
    },
}

impl Number {
    /// The meaning of a finite double.
    #[inline]
    pub fn of(value: f64, precision: Precision) -> Self {
        if precision == Precision::Single && f64::from(value as f32) == value {
            return Self::of_single(value as f32);
        }
        match short_digits(value) {
            Some(Some(decimal)) => Self::by_digits(decimal, value),
            Some(None) => Self::Computed { value, radius: DOUBLE_RADIUS * value.abs() },
            None => Self::by_digits(Decimal::shortest(value), value),
        }
    }

    /// A number that no double stands for was typed.
    pub fn of_decimal(number: Decimal, precision: Precision) -> Self {
        match number.to_double() {
            Some(value) if number.places() > 0 => Self::of(value, precision),
            _ => Self::Exact(number),
        }
    }

    #[inline]
    fn by_digits(decimal: Decimal, value: f64) -> Self {
        if !decimal.looks_computed() {
            return Self::Exact(decimal);
        }
        let half_digit = 0.5 * 0.1f64.powi(decimal.places() as i32);
        Self::Computed { value, radius: half_digit.max(DOUBLE_RADIUS * value.abs()).max(f64::MIN_POSITIVE) }
    }

    /// Single precision keeps six digits of whatever is typed, so a longer fraction was computed.
    #[cold]
    fn of_single(single: f32) -> Self {
        let value = f64::from(single);
        let decimal =
            if single.fract() == 0.0 { Decimal::shortest(value) } else { Decimal::of_single(single) };
        match decimal.places() > 2 && decimal.parts().0.unsigned_abs() >= 1_000_000 {
            true => Self::Computed { value, radius: SINGLE_RADIUS * value.abs() },
            false => Self::Exact(decimal),
        }
    }

    /// The number itself, or the middle of its interval.
    pub fn decimal(self) -> Decimal {
        match self {
            Self::Exact(number) => number,
            Self::Computed { value, .. } => Decimal::shortest(value),
        }
    }

    /// The nearest double.
    #[inline]
    pub fn roughly(self) -> f64 {
        match self {
            Self::Exact(number) => number.to_f64(),
            Self::Computed { value, .. } => value,
        }
    }

    #[inline]
    pub fn radius(self) -> f64 {
        match self {
            Self::Exact(_) => 0.0,
            Self::Computed { radius, .. } => radius,
        }
    }

    /// The upper end of the interval.
    pub fn greatest(self) -> Decimal {
        match self {
            Self::Exact(number) => number,
            Self::Computed { value, radius } => Decimal::shortest((value + radius).next_up().next_up()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn radius(text: &str) -> f64 {
        Number::of_decimal(text.parse().unwrap(), Precision::Double).radius()
    }

    #[test]
    fn a_number_is_computed_if_it_has_many_digits_and_many_decimals() {
        for typed in ["0.123456789", "1234.567891", "50000000000000.01", "9007199254740993", "1e-30"] {
            assert_eq!(radius(typed), 0.0, "{typed}");
        }
        // The first two are doubles of short numbers, printed in full.
        assert_eq!(
            ["0.29999999999999999", "1234567.8899999999", "1000000000000000000.02"].map(radius),
            [0.0; 3]
        );
        for (computed, expected) in [
            ("0.1666666667", 5e-11),
            ("0.666666666667", 0.666666666667e-12),
            ("0.30000000000000004", 0.3e-12),
            ("123456789012.345", 0.123456789012345),
        ] {
            assert!((radius(computed) / expected - 1.0).abs() < 1e-9, "{computed}");
        }
    }

    #[test]
    fn single_precision_has_a_rule_of_its_own() {
        let single = |value: f32| Number::of(value.into(), Precision::Single);
        assert_eq!(single(0.1), Number::Exact("0.1".parse().unwrap()));
        assert_eq!(single(2147483648.0), Number::Exact((1 << 31).into()));
        assert!(single(-1.0 / 6.0).greatest().times(6.into()) > (-1).into());
        assert_eq!(Number::of(0.1, Precision::Single), Number::Exact("0.1".parse().unwrap()));
    }
}
