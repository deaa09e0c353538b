//! The value that a solution has to pass to be of interest.

use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

/// Only solutions worth more than this are of interest. A higher cutoff admits fewer.
///
/// Every value lies strictly between −2⁶³ and 2⁶³, so the two ends of `i64` admit all and none.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Cutoff(i64);

impl Cutoff {
    /// Admits every solution.
    pub const NONE: Self = Self(i64::MIN);
    /// Admits nothing, and so ends a search.
    pub const CLOSED: Self = Self(i64::MAX);

    pub fn above(value: impl Into<i128>) -> Self {
        Self(saturated(value.into()))
    }

    pub fn at_least(value: impl Into<i128>) -> Self {
        Self::above(value.into().saturating_sub(1))
    }

    /// Whether a solution of this value, or a subproblem with this upper bound, is of interest.
    #[inline]
    pub fn admits(self, value: impl Into<i128>) -> bool {
        value.into() > self.0.into() && self != Self::CLOSED
    }

    /// The greatest value that is of no interest.
    #[inline]
    pub fn value(self) -> i64 {
        self.0
    }

    /// The least value that is of interest, unless the cutoff is closed.
    pub fn least_admitted(self) -> Option<i64> {
        self.0.checked_add(1)
    }

    /// The same cutoff for a subproblem whose value `v` stands for `offset + unit · v`.
    #[inline]
    pub fn within(self, offset: i64, unit: i64) -> Self {
        if self == Self::NONE || self == Self::CLOSED {
            return self;
        }
        let rest = i128::from(self.0) - i128::from(offset);
        Self::above(if unit == 1 { rest } else { rest.div_euclid(unit.into()) })
    }
}

/// A cutoff that threads raise together.
#[derive(Debug)]
pub(crate) struct SharedCutoff(AtomicI64);

impl SharedCutoff {
    pub fn new(cutoff: Cutoff) -> Self {
        Self(AtomicI64::new(cutoff.value()))
    }

    #[inline]
    pub fn get(&self) -> Cutoff {
        Cutoff::above(self.0.load(Relaxed))
    }

    pub fn raise(&self, cutoff: Cutoff) {
        self.0.fetch_max(cutoff.value(), Relaxed);
    }
}

/// The nearest number of 64 bits. It keeps a bound valid, since no value lies beyond them.
pub(crate) fn saturated(bound: i128) -> i64 {
    bound.clamp(i64::MIN.into(), i64::MAX.into()) as i64
}

#[cfg(test)]
mod tests {
    use super::Cutoff;

    #[test]
    fn no_cutoff_and_a_closed_one_stay_what_they_are_in_a_subproblem() {
        for (offset, unit) in [(-5, 1), (5, 1), (0, 3)] {
            assert_eq!(
                [Cutoff::NONE, Cutoff::CLOSED].map(|end| end.within(offset, unit)),
                [Cutoff::NONE, Cutoff::CLOSED]
            );
        }
    }
}
