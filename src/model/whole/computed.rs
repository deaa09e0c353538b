//! Profits that were all computed, as duals are, made whole on vector instructions. The numbers are those
//! of the general way, which looks at the digits of each.

use super::survey::{Survey, power};
use super::{Grid, Scale, Span};
use crate::model::number::{DOUBLE_RADIUS, Number, Precision};

const LANES: usize = 8;
/// So many numbers are looked at one by one if any of them is in doubt, as about one in a thousand is.
const BATCH: usize = 64;
/// Sizes between these, over at most so many units, always leave room for some decimals, and lose next to nothing by rounding.
const SMALLEST: f64 = 1e-100;
const LARGEST: f64 = 1e6;
const MOST_UNITS: f64 = 1e9;

/// `None` unless each of the `doubles` is 0 or computed, with the least radius, they lie on no grid, and each
/// item ranges from 0 upwards.
#[inline(always)]
pub(super) fn profits(
    doubles: &[f64],
    span: impl Fn(usize) -> Span + Copy,
    whole: &mut [i64],
) -> Option<Scale> {
    if !doubles.iter().take(1).all(has_least_radius) {
        return None;
    }
    for batch in doubles.chunks(BATCH) {
        let mut are_certain = true;
        for &value in batch {
            are_certain &= is_zero_or_long(value);
        }
        if !are_certain && !batch.iter().all(has_least_radius) {
            return None;
        }
    }
    let (least, [total, units]) = (least_size(doubles), totals(doubles, span));
    let numbers = doubles.iter().filter(|&&value| value != 0.0);
    let numbers = numbers.map(|value| [value.abs(), DOUBLE_RADIUS * value.abs(), 1.0]);
    if !(1.0..=MOST_UNITS).contains(&units) || Grid::fit(least, numbers).is_some() {
        return None;
    }
    let computed_total = total * (1.0 + DOUBLE_RADIUS);
    let survey = Survey {
        typed_places: 0,
        least_typed: f64::INFINITY,
        least_computed: least,
        typed_total: 0.0,
        computed_total,
    };
    // These places keep the sum at about 9·10¹⁸ or below.
    let places = survey.places();
    let factor = power(places);
    for (whole, value) in whole.iter_mut().zip(doubles) {
        *whole = nearest_by_bits(value * factor);
    }
    let error = 1.001 * DOUBLE_RADIUS * total * factor + 0.5 * units;
    Some(Scale::decimal(places, 0).blurred(error, error))
}

#[inline]
fn has_least_radius(&value: &f64) -> bool {
    is_zero_or_long(value)
        || ((SMALLEST..LARGEST).contains(&value.abs())
            && Number::of(value, Precision::Double).radius() == DOUBLE_RADIUS * value.abs())
}

/// Holds for 0, and otherwise only for a size below 10⁶ that no decimal of twelve digits gives. Such a number has over
/// six decimals, and half of its last digit is below its least radius.
#[inline(always)]
fn is_zero_or_long(value: f64) -> bool {
    const WHOLE_DOUBLES: f64 = (1_u64 << 52) as f64;
    let (size, mut power) = (value.abs(), 1e6);
    for (least, factor) in [(1e4, 1e8), (1e8, 1e4), (1e10, 1e2), (1e11, 1e1)] {
        power *= if size * power < least { factor } else { 1.0 };
    }
    // The power is exact. The double of such a decimal, and the product, are each off by under 2.3·10⁻⁴.
    let scaled = size * power;
    let fraction = (scaled + WHOLE_DOUBLES - WHOLE_DOUBLES - scaled).abs();
    (size == 0.0) | ((scaled > 1e11) & (scaled < 1e12) & (fraction > 5e-4) & (fraction < 1.0 - 5e-4))
}

/// The least size other than 0.
#[inline(always)]
fn least_size(doubles: &[f64]) -> f64 {
    let mut least = u64::MAX;
    for value in doubles {
        // Sizes are in the order of their bits, and this puts 0 last.
        least = least.min(value.abs().to_bits().wrapping_sub(1));
    }
    f64::from_bits(least.wrapping_add(1))
}

/// The sum of the sizes over all units, and the number of units with a profit. That is infinite if such an item does
/// not range from 0 upwards.
#[inline(always)]
fn totals(doubles: &[f64], span: impl Fn(usize) -> Span + Copy) -> [f64; 2] {
    let units_of = |item: usize, value: f64| match span(item) {
        _ if value == 0.0 => 0.0,
        Span { least: 0, width: width @ 1.. } => width as f64,
        _ => f64::INFINITY,
    };
    let ((blocks, rest), mut sizes, mut units) = (doubles.as_chunks::<LANES>(), [0.0; LANES], [0.0; LANES]);
    for (index, block) in blocks.iter().enumerate() {
        for lane in 0..LANES {
            let own = units_of(index * LANES + lane, block[lane]);
            (sizes[lane], units[lane]) = (sizes[lane] + own * block[lane].abs(), units[lane] + own);
        }
    }
    let mut totals = [sizes.iter().sum::<f64>(), units.iter().sum::<f64>()];
    for (item, &value) in (blocks.len() * LANES..).zip(rest) {
        let own = units_of(item, value);
        totals = [totals[0] + own * value.abs(), totals[1] + own];
    }
    totals
}

/// What `nearest` gives for a size below 2⁶³. The compiler does not vectorise a cast.
#[inline(always)]
fn nearest_by_bits(value: f64) -> i64 {
    let bits = (value.abs() + 0.5).to_bits();
    let size = ((bits << 11 | 1 << 63) >> 1).wrapping_shr(1085_u64.wrapping_sub(bits >> 52) as u32) as i64;
    if value < 0.0 { -size } else { size }
}

#[cfg(test)]
mod tests {
    use super::super::Scaler;
    use super::*;
    use crate::base::random::Random;
    use crate::base::vector::Kernel;
    use crate::model::Values;

    fn with_digits(digits: i64, random: &mut Random) -> f64 {
        let end = 10_i64.pow(digits as u32);
        let digits = [random.between(-end, end), end - random.between(0, 9)][random.below(2)];
        format!("{digits}e{}", random.between(-30, 3)).parse().unwrap()
    }

    #[test]
    fn a_long_number_has_the_least_radius() {
        let (random, mut long) = (&mut Random::new(1), 0);
        for digits in (1..=17).cycle().take(200_000) {
            let value = with_digits(digits, random);
            if value != 0.0 && is_zero_or_long(value) {
                assert_eq!(
                    Number::of(value, Precision::Double).radius(),
                    DOUBLE_RADIUS * value.abs(),
                    "{value:e}"
                );
                long += 1;
            }
        }
        assert!(long > 10_000, "{long}");
    }

    #[test]
    fn the_numbers_are_those_of_the_general_way() {
        let (random, mut quick) = (&mut Random::new(2), 0);
        for kernel in Vec::from_iter(Kernel::available()).into_iter().cycle().take(3000) {
            let (size, items) = (10_f64.powi(random.between(-12, 7) as i32), random.below(150));
            let doubles = Vec::from_iter((0..items).map(|_| match random.below(300) {
                0 => with_digits(random.between(1, 17), random),
                1..30 => 0.0,
                _ => size * (random.fraction() - 0.5),
            }));
            let (most, shifted) = (random.between(1, 4), random.below(2000));
            let span =
                |item: usize| Span { least: -i64::from(item == shifted), width: 1 + item as i64 % most };
            let (mut values, [mut whole, mut expected]) =
                (Values::default(), [(); 2].map(|()| vec![0; items]));
            let Some(scale) = kernel.vectorise(
                #[inline(always)]
                || profits(&doubles, span, &mut whole),
            ) else {
                continue;
            };
            values.extend(items, |item| doubles[item]).unwrap();
            let terms = values.terms(0..items, &[], Precision::Double);
            let general = Scaler::default().profits(terms, span, &mut expected).unwrap();
            assert_eq!((whole, scale.places()), (expected, general.places()), "{doubles:?}");
            assert!(scale.tie().abs_diff(general.tie()) <= 1, "{doubles:?}");
            quick += 1;
        }
        assert!(quick > 1500, "{quick}");
    }
}
