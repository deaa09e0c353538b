//! Lenstra, Lenstra and Lovász's reduction of a lattice's basis, in floats.
//!
//! It only adds whole multiples of one vector to another, and swaps two. So whatever its rounding errors, its steps
//! lead to another basis of the same lattice, and a caller who repeats them in integers has an exact one.

use super::budget::{Budget, Step};
use super::memory;

/// Two neighbours are swapped if that shrinks the square of the first one's own part to less than this share.
const GAIN: f64 = 0.9;
/// Rounding errors could make it go round in circles, so it ends after this many steps for each pair of vectors.
const MOST_STEPS: usize = 400;

/// Follows the steps of a reduction in exact numbers.
pub(crate) trait Basis {
    /// Takes `times` the vector `other` from `vector`. Returning false, as on an overflow, ends the reduction.
    fn subtract(&mut self, vector: usize, other: usize, times: i64) -> bool;

    /// Swaps `vector` and the one before it.
    fn swap_down(&mut self, vector: usize);
}

/// Makes `vectors`, of `length` numbers each, short and nearly orthogonal. Returns false if `basis` has ended that.
pub(crate) fn reduce(
    vectors: &mut [f64],
    length: usize,
    basis: &mut impl Basis,
    budget: &mut Budget,
) -> Step<bool> {
    let count = vectors.len() / length.max(1);
    // Each vector's coefficients on the orthogonal parts of those before it, and then the square of its own part.
    let (mut parts, mut products) = (memory::filled(0.0, count * count)?, memory::filled(0.0, count)?);
    let (mut next, mut steps) = (0, MOST_STEPS * count * count);
    while next < count && steps > 0 {
        steps -= 1;
        budget.spend(20 + ((next + 1) * (length + next) / 2) as u64)?;
        let (earlier, own) = vectors.split_at_mut(next * length);
        let (own, (earlier_parts, own_parts)) = (&mut own[..length], parts.split_at_mut(next * count));
        let mut square = dot(own, own);
        for other in 0..next {
            let its = &earlier_parts[other * count..][..=other];
            products[other] = dot(own, &earlier[other * length..][..length]) - dot(&its[..other], &products);
            own_parts[other] = products[other] / its[other];
            square -= own_parts[other] * products[other];
        }
        let mut largest = 0;
        for other in (0..next).rev() {
            let coefficient = own_parts[other];
            if coefficient.abs() > 0.51 {
                let times = (coefficient + 0.5_f64.copysign(coefficient)) as i64;
                if !basis.subtract(next, other, times) {
                    return Ok(false);
                }
                subtract(own, times as f64, &earlier[other * length..][..length]);
                subtract(&mut own_parts[..other], times as f64, &earlier_parts[other * count..]);
                own_parts[other] -= times as f64;
                largest = times.unsigned_abs().max(largest);
            }
        }
        own_parts[next] = square.max(f64::MIN_POSITIVE);
        if largest > 1 << 8 {
            // The parts of a vector that was so much longer are too rough to go on with.
            continue;
        }
        if next > 0 && square < (GAIN - own_parts[next - 1].powi(2)) * earlier_parts[(next - 1) * (count + 1)]
        {
            own.swap_with_slice(&mut earlier[(next - 1) * length..]);
            basis.swap_down(next);
            next -= 1;
        } else {
            next += 1;
        }
    }
    Ok(true)
}

fn dot(one: &[f64], other: &[f64]) -> f64 {
    one.iter().zip(other).map(|(one, other)| one * other).sum()
}

fn subtract(vector: &mut [f64], times: f64, other: &[f64]) {
    vector.iter_mut().zip(other).for_each(|(own, other)| *own -= times * other);
}
