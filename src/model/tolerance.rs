//! When a solution is good enough to end a search for the optimum.

use super::Cutoff;

/// A gap and a target, in whole profit units.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Tolerance {
    pub absolute: i64,
    /// A share of the absolute value of the solution's objective.
    pub relative: f64,
    /// The value at which that objective is 0.
    pub zero: f64,
    /// Any solution that this admits is good enough.
    pub target: Cutoff,
}

impl Tolerance {
    pub const NONE: Self = Self { absolute: 0, relative: 0.0, zero: 0.0, target: Cutoff::CLOSED };
    /// The first solution is good enough.
    pub const ANY: Self = Self { target: Cutoff::NONE, ..Self::NONE };

    /// What another solution has to pass to be of interest, once one of this value is known.
    #[inline]
    pub fn cutoff_after(self, value: i64) -> Cutoff {
        if self.target.admits(value) {
            return Cutoff::CLOSED;
        }
        // Rounded down, so that the gap is never wider than was asked for.
        let objective = (value as f64 - self.zero).abs() - 4.0 * f64::EPSILON * self.zero.abs();
        let share = objective * self.relative * (1.0 - 4.0 * f64::EPSILON);
        Cutoff::above(i128::from(value) + i128::from(self.absolute.max(share as i64)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::random::Random;
    use crate::testing::any_size;

    #[test]
    fn a_relative_gap_is_rounded_down() {
        let random = &mut Random::new(1);
        for _ in 0..10_000 {
            let value = any_size(random) / 2;
            let cutoff = Tolerance { relative: 0.5, ..Tolerance::NONE }.cutoff_after(value);
            assert!((0..=value.abs() / 2).contains(&(cutoff.value() - value)), "{value}");
        }
    }
}
