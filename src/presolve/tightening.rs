//! Coefficient tightening, which leaves the whole solutions of a row as they are.

use crate::model::{Term, common_divisor};

/// Lowers weights that exceed what a row of 0-1 items can be overfilled by, and divides by the common divisor.
/// Returns the new capacity, or `None` if the row cannot bind.
pub(crate) fn tighten_row(terms: &mut [Term], capacity: i64) -> Option<i64> {
    tighten_row_within(terms, capacity, |_| 1)
}

/// The same for items from 0 to `quantity`.
#[inline]
pub(crate) fn tighten_row_within(
    terms: &mut [Term],
    capacity: i64,
    quantity: impl Fn(u32) -> i64,
) -> Option<i64> {
    let sum_of = |terms: &[Term], part: fn(i64, i64) -> i64| {
        terms.iter().map(|term| part(term.1, 0) * quantity(term.0)).sum::<i64>()
    };
    let most = sum_of(terms, i64::max);
    if most <= capacity {
        return None;
    }
    // An overfull row stays overfull by one, which keeps the sums in range.
    let excess = most.checked_sub(capacity.max(sum_of(terms, i64::min) - 1))?;
    terms.iter_mut().for_each(|term| term.1 = term.1.clamp(-excess, excess));
    let capacity = sum_of(terms, i64::max) - excess;
    Some(divide_row(terms, capacity))
}

/// Divides a row by the common divisor of its weights, and returns the new capacity.
pub(super) fn divide_row(terms: &mut [Term], capacity: i64) -> i64 {
    let divisor = common_divisor(terms.iter().map(|term| term.1));
    if divisor > 1 {
        terms.iter_mut().for_each(|term| term.1 /= divisor);
    }
    capacity.div_euclid(divisor)
}
