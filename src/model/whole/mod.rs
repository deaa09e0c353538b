//! Turns the stated numbers of a row, or the profits, into whole numbers whose sums fit 63 bits.
//!
//! Typed numbers are multiplied by a power of ten, and stay exact or are refused. Computed ones are first tried on a
//! grid, which gives back the small whole numbers behind a row of thirds. Otherwise they are rounded: a weight outwards
//! from the lenient end of its interval, and a profit to the nearest, with a margin within which values tie.

mod computed;
mod grid;
mod profits;
mod row;
mod scale;
mod survey;
#[cfg(test)]
mod tests;

pub(crate) use grid::Grid;
pub(crate) use row::{RowScale, Side};
pub(crate) use scale::Scale;

use crate::base::error::Error;
use crate::base::memory::OutOfMemory;

/// The values of a whole-number item: `least` and the next `width`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Span {
    pub least: i64,
    pub width: i64,
}

impl Span {
    pub const BINARY: Self = Self { least: 0, width: 1 };

    /// Both ends are whole and finite.
    #[inline]
    pub fn between([least, most]: [f64; 2]) -> Self {
        Self { least: least as i64, width: (most as i64 - least as i64).max(0) }
    }

    #[inline]
    pub fn most(self) -> i64 {
        self.least + self.width
    }

    /// The greatest absolute value.
    #[inline]
    fn reach(self) -> f64 {
        self.least.abs().max(self.most().abs()) as f64
    }
}

/// Why numbers cannot be made whole.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Unfit {
    TooLarge,
    TooManyDigits,
    /// An item that may have either sign makes the interval of its weight count too much.
    TooWide,
    OutOfMemory,
}

impl From<OutOfMemory> for Unfit {
    fn from(_: OutOfMemory) -> Self {
        Self::OutOfMemory
    }
}

impl Unfit {
    pub fn of_profits(self) -> Error {
        self.of("the absolute profits")
    }

    pub fn of_row(self, label: &str) -> Error {
        self.of(&format!("the weights of {label}"))
    }

    fn of(self, numbers: &str) -> Error {
        let cause = match self {
            Self::TooLarge => {
                "sum to 2^63 or more; divide them by a common factor, or tighten the items' bounds"
            }
            Self::TooManyDigits => {
                "have too many digits for 63 bits; round them, or leave out the largest or the smallest"
            }
            Self::TooWide => {
                "have computed digits for an item whose bounds lie far on both sides of 0; tighten those"
            }
            Self::OutOfMemory => return Error::Memory,
        };
        Error::TooLarge(format!("{numbers} {cause}"))
    }
}

/// Keeps its storage, so that a change in place allocates nothing.
#[derive(Debug, Default)]
pub(crate) struct Scaler {
    /// That of each number, or 0 if it is exact.
    radii: Vec<f64>,
}
