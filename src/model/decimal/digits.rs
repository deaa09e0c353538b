//! Fast paths between doubles and decimal digits. They give what printing and parsing would, in integers.

use super::Decimal;

/// The most places that a power of five below 2⁶³ covers.
const MOST_PLACES: usize = 27;
const FIVES: [u64; MOST_PLACES + 1] = powers(5);
/// The powers of ten that a double holds exactly.
pub(in crate::model) const POWERS: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18,
    1e19, 1e20, 1e21, 1e22,
];
/// The powers of ten between which 15 significant digits need at most `MOST_PLACES` places.
const DECADES: [f64; MOST_PLACES + 2] = [
    1e-13, 1e-12, 1e-11, 1e-10, 1e-9, 1e-8, 1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 1e-1, 1e0, 1e1, 1e2, 1e3,
    1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
];

const fn powers<const N: usize>(base: u64) -> [u64; N] {
    let (mut powers, mut exponent) = ([1; N], 1);
    while exponent < N {
        powers[exponent] = powers[exponent - 1] * base;
        exponent += 1;
    }
    powers
}

/// The first 15 significant digits, and how many places lie behind the point. `None` for a number that is not
/// zero and lies outside about 10⁻¹³ to 10¹⁵, or halfway between two roundings.
#[inline]
pub(super) fn fifteen_digits(value: f64) -> Option<(i64, u32)> {
    let size = value.abs();
    if !(2.0 * DECADES[0]..DECADES[MOST_PLACES + 1]).contains(&size) {
        return (value == 0.0).then_some((0, 0));
    }
    let (exponent, mantissa) =
        ((size.to_bits() >> 52) as i32 - 1023, size.to_bits() & ((1 << 52) - 1) | 1 << 52);
    // 1233 / 4096 is log₁₀ 2. An entry of `DECADES` may be off by an ulp, which gives the same digits.
    let below = (((exponent * 1233) >> 12) + 13) as usize;
    let places = MOST_PLACES - below - usize::from(size >= DECADES[below + 1]);
    // The high half of the product is `size · 10^places`, with `shift` bits behind the point.
    let product = u128::from(mantissa << 11) * u128::from(FIVES[places] << FIVES[places].leading_zeros());
    let shift = (FIVES[places].leading_zeros() as i32 - 1 - exponent - places as i32) as u32;
    let (high, low) = ((product >> 64) as u64, product as u64);
    let is_halfway = high << (64 - shift) == 1 << 63 && low == 0;
    let digits = (((high >> (shift - 1)) + 1) >> 1) as i64;
    (!is_halfway).then_some((if value < 0.0 { -digits } else { digits }, places as u32))
}

/// The double as a whole number, or as a decimal of at most 15 digits that gives it. The inner `None` says that it
/// needs more digits, of which over two are decimals. The outer says that only printing can tell.
#[inline]
pub(in crate::model) fn short_digits(value: f64) -> Option<Option<Decimal>> {
    let whole = value as i64;
    if whole as f64 == value && whole != i64::MAX {
        return Some(Some(whole.into()));
    }
    let (digits, places) = fifteen_digits(value).filter(|found| found.1 >= 2)?;
    let gives_it = digits as f64 / POWERS.get(places as usize)? == value;
    Some(gives_it.then(|| Decimal::of_units(digits, places)))
}

/// The double nearest to `digits / 10^places`. `None` if that has too many digits or places for this method.
pub(super) fn nearest_double(digits: i128, places: u32) -> Option<f64> {
    let size = u128::from(u64::try_from(digits.unsigned_abs()).ok().filter(|&size| size > 0)?);
    let five = *FIVES.get(places as usize)?;
    // The quotient gets 62 or 63 bits. Its last says whether there is a remainder, so that it is rounded once.
    let shift = size.leading_zeros().checked_sub(five.leading_zeros() + 2)?;
    let (dividend, divisor) = (size << shift, u128::from(five));
    let quotient = dividend / divisor;
    let rounded = (quotient as i64 | i64::from(quotient * divisor != dividend)) as f64;
    let size = rounded * f64::from_bits(u64::from(1023 - shift - places) << 52);
    Some(if digits < 0 { -size } else { size })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::random::Random;
    use crate::testing::{any_double, any_size};

    #[test]
    fn fifteen_digits_are_those_that_printing_gives() {
        let (random, mut found) = (&mut Random::new(1), 0);
        let edges = DECADES.into_iter().flat_map(|start| [start.next_down(), start, start.next_up()]);
        let twos = (-50..55).flat_map(|exponent| [2f64.powi(exponent), 2f64.powi(exponent).next_down()]);
        for value in edges.chain(twos).chain((0..50_000).map(|_| any_double(random))) {
            let Some((digits, places)) = fifteen_digits(value) else { continue };
            assert_eq!(Ok(Decimal::new(digits.into(), -(places as i32))), format!("{value:.14e}").parse());
            found += 1;
        }
        assert!(found > 35_000, "{found}");
    }

    #[test]
    fn the_nearest_double_is_the_one_that_parsing_gives() {
        let random = &mut Random::new(2);
        for _ in 0..50_000 {
            let (digits, places) =
                (i128::from(any_size(random)) * 2 + 1, 1 + random.below(MOST_PLACES) as u32);
            assert_eq!(nearest_double(digits, places), format!("{digits}e-{places}").parse().ok());
        }
        // Just above halfway between two doubles.
        assert_eq!(nearest_double(9_007_199_254_740_993_001, 3), Some(9_007_199_254_740_994.0));
    }
}
