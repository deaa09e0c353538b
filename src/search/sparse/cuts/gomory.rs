//! Gomory's mixed-integer cuts. A tableau row only suggests whole multipliers for the tight rows.

use super::rounding::{LARGEST_PRODUCT, RowSum};
use super::{CutPool, fraction};
use crate::base::budget::{Budget, Step};
use crate::relax::sparse_lp::Simplex;

/// Multiples of 720720 make multipliers with small denominators exact.
const DIVISOR: i128 = 720_720 << 32;
const MOST_ROWS: usize = 50;

pub(super) fn separate(
    simplex: &mut Simplex,
    fractional: &[u32],
    pool: &mut CutPool,
    budget: &mut Budget,
) -> Step<()> {
    let (x, mut sum) = (pool.x, RowSum::new(pool.x.len())?);
    for &item in
        fractional.iter().take(MOST_ROWS).filter(|&&item| (fraction(x[item as usize]) - 0.5).abs() < 0.48)
    {
        let multipliers =
            simplex.tableau_multipliers(item, budget)?.into_iter().filter_map(|(row, multiplier)| {
                let multiplier = multiplier * DIVISOR as f64;
                let size = multiplier.abs() * simplex.magnitude(row);
                (size > 1e-9 * DIVISOR as f64 && size < LARGEST_PRODUCT)
                    .then(|| (row, multiplier.round() as i128))
            });
        sum.load(&simplex.exact, multipliers, budget)?;
        sum.round(&simplex.exact, DIVISOR, pool, budget)?;
    }
    Ok(())
}
