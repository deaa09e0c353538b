//! Rounds the LP: repairs its choice, then fills the rows in the order of profit per priced weight.

use crate::budget::{Budget, Step};
use crate::memory;
use crate::problem::Core;

/// A choice that keeps the rows and the greatest count. It may miss the least count.
/// `order` lists the items from the most to the least attractive.
pub(super) fn fill(core: &Core, order: &[u32], budget: &mut Budget) -> Step<Vec<bool>> {
    let mut chosen = memory::filled(false, core.items())?;
    let mut left = memory::copied(&core.capacities)?;
    let mut count = 0;
    for &item in order {
        let item = item as usize;
        budget.spend(3 + 2 * core.rows() as u64)?;
        let welcome = count < core.min_count || (count < core.max_count && core.profits[item] > 0);
        if welcome && left.iter().enumerate().all(|(row, &left)| core.row(row)[item] <= left) {
            left.iter_mut().enumerate().for_each(|(row, left)| *left -= core.row(row)[item]);
            (chosen[item], count) = (true, count + 1);
        }
    }
    Ok(chosen)
}
