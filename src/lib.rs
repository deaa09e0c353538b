//! Proven bounds on the item count of the 0-1 multidimensional knapsack, and an exact solver.

mod budget;
mod error;
mod knapsack;
mod memory;
mod problem;
mod quiet;
mod random;
mod vector;

#[cfg(test)]
mod testing;

pub use error::{Error, Result};
pub use problem::{Decimal, Problem};

/// What the command, the tests and the benchmarks need beyond the API. It may change in any release.
#[doc(hidden)]
pub mod unstable {
    pub use crate::random::Random;
    pub use crate::vector::Kernel;
}
