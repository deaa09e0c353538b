//! The stated limits on the size of a problem.

use super::Problem;
use crate::base::error::{Error, Result};

const MOST_ITEMS: usize = 10_000_000;
const MOST_ROWS: usize = 1_000_000;
/// Of a problem that is given as a full matrix.
const MOST_FULL_ROWS: usize = 1_000;
const MOST_WEIGHTS: usize = 100_000_000;

fn at_most(count: usize, what: &str, most: usize) -> Result<()> {
    if count > most { Err(Error::TooLarge(format!("{count} {what}: the limit is {most}"))) } else { Ok(()) }
}

impl Problem {
    /// Refuses a full matrix past the limits, before anything is allocated.
    pub(crate) fn check_size(items: usize, constraints: usize) -> Result<()> {
        at_most(items, "items", MOST_ITEMS)?;
        at_most(constraints, "constraints", MOST_FULL_ROWS)?;
        at_most(items.saturating_mul(constraints), "weights (items times constraints)", MOST_WEIGHTS)
    }

    /// The same for rows that are given by their weights that are not zero.
    pub(crate) fn check_sparse_size(items: usize, constraints: usize, weights: usize) -> Result<()> {
        at_most(items, "items", MOST_ITEMS)?;
        at_most(constraints, "constraints", MOST_ROWS)?;
        at_most(weights, "weights that are not zero", MOST_WEIGHTS)
    }
}
