//! Exact fractions that carry the interval of a computed number along.

use std::ops::{Add, Div, Mul, Neg, Sub};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Pow, Signed, ToPrimitive, Zero};

use crate::model::{Decimal, Number};

/// Any number within `radius` of `value`.
#[derive(Debug, Clone, Default, PartialEq)]
pub(super) struct Coefficient {
    pub value: BigRational,
    pub radius: f64,
}

pub(super) fn fraction(number: Decimal) -> BigRational {
    let (digits, exponent) = number.parts();
    BigRational::from_integer(digits.into()) * power_of_ten(exponent)
}

pub(super) fn power_of_ten(exponent: i32) -> BigRational {
    BigRational::from_integer(10.into()).pow(exponent)
}

pub(super) fn roughly(number: &BigRational) -> f64 {
    number.to_f64().unwrap_or(f64::NAN)
}

/// What is left of a denominator without its twos and fives, and the most of either that it had.
pub(super) fn beside_tens(denominator: &BigInt) -> (BigInt, u32) {
    let twos = denominator.trailing_zeros().unwrap_or(0) as u32;
    let (mut rest, mut fives) = (denominator >> twos, 0);
    while (&rest % 5u32).is_zero() {
        (rest, fives) = (rest / 5, fives + 1);
    }
    (rest, twos.max(fives))
}

/// The fraction as a decimal, if it is one of at most 30 digits.
pub(super) fn decimal(number: &BigRational) -> Option<Decimal> {
    let (rest, places) = beside_tens(number.denom());
    let digits = rest.is_one().then(|| (number * power_of_ten(places as i32)).to_integer())?.to_i128()?;
    (digits.unsigned_abs() < 10u128.pow(30)).then(|| Decimal::new(digits, -(places as i32)))
}

/// The greatest fraction of which both are whole multiples.
pub(super) fn common_step(one: BigRational, other: &BigRational) -> BigRational {
    use num_integer::Integer;
    BigRational::new(one.numer().gcd(other.numer()), one.denom().lcm(other.denom()))
}

impl Coefficient {
    pub fn exact(value: BigRational) -> Self {
        Self { value, radius: 0.0 }
    }

    pub fn whole(value: i64) -> Self {
        Self::exact(BigInt::from(value).into())
    }

    pub fn of(number: Number) -> Self {
        Self { value: fraction(number.decimal()), radius: number.radius() }
    }

    pub fn is_exact(&self) -> bool {
        self.radius == 0.0
    }

    pub fn size(&self) -> f64 {
        roughly(&self.value).abs()
    }

    /// Whether the interval holds 0.
    pub fn may_vanish(&self) -> bool {
        self.value.is_zero() || (!self.is_exact() && self.size() <= self.radius)
    }

    pub fn is_positive(&self) -> bool {
        self.value.is_positive()
    }

    /// The upper end of the interval.
    pub fn greatest(&self) -> BigRational {
        &self.value + BigRational::from_float(self.radius).unwrap_or_default()
    }

    /// The number itself if it is a short decimal, and otherwise a double whose interval holds all of this one.
    pub fn to_number(&self) -> Number {
        let short = decimal(&self.value).filter(|number| number.parts().0.unsigned_abs() < 10u128.pow(15));
        short.filter(|_| self.is_exact()).map_or_else(
            || {
                let value = roughly(&self.value);
                Number::Computed {
                    value,
                    radius: (self.radius + f64::EPSILON * value.abs()).max(f64::MIN_POSITIVE),
                }
            },
            Number::Exact,
        )
    }
}

/// Radii are summed in doubles, so each is made a little larger than its rounding could make it smaller.
fn padded(radius: f64) -> f64 {
    radius * (1.0 + 8.0 * f64::EPSILON)
}

impl Neg for &Coefficient {
    type Output = Coefficient;

    fn neg(self) -> Coefficient {
        Coefficient { value: -&self.value, radius: self.radius }
    }
}

impl Add for &Coefficient {
    type Output = Coefficient;

    fn add(self, other: Self) -> Coefficient {
        Coefficient { value: &self.value + &other.value, radius: padded(self.radius + other.radius) }
    }
}

impl Sub for &Coefficient {
    type Output = Coefficient;

    fn sub(self, other: Self) -> Coefficient {
        self + &-other
    }
}

impl Mul for &Coefficient {
    type Output = Coefficient;

    fn mul(self, other: Self) -> Coefficient {
        let radius = match self.is_exact() && other.is_exact() {
            true => 0.0,
            false => self.radius * (other.size() + other.radius) + other.radius * self.size(),
        };
        Coefficient { value: &self.value * &other.value, radius: padded(radius) }
    }
}

/// The divisor's interval does not hold 0.
impl Div for &Coefficient {
    type Output = Coefficient;

    fn div(self, other: Self) -> Coefficient {
        let value = &self.value / &other.value;
        let radius = match self.is_exact() && other.is_exact() {
            true => 0.0,
            false => (self.radius + roughly(&value).abs() * other.radius) / (other.size() - other.radius),
        };
        Coefficient { value, radius: padded(radius) }
    }
}
