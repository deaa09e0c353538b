//! Long loops in blocks, so that the budget is checked between two blocks and not in the inner loop.

use std::ops::Range;

use crate::base::budget::{Budget, Step};
use crate::base::memory;

/// The elements that a simple loop handles between two looks at the budget.
const BLOCK: usize = 1 << 13;

/// Does `work` on `0..length` a block at a time, and pays `price` units for each index.
#[inline(always)]
pub(super) fn in_blocks(
    length: usize,
    price: u64,
    budget: &mut Budget,
    mut work: impl FnMut(Range<usize>),
) -> Step<()> {
    let mut start = 0;
    while start < length {
        let end = length.min(start + BLOCK);
        work(start..end);
        budget.spend(price * (end - start) as u64)?;
        start = end;
    }
    Ok(())
}

/// Overwrites `to` with `from`, reusing its storage.
pub(super) fn assign<T: Copy>(to: &mut Vec<T>, from: &[T], budget: &mut Budget) -> Step<()> {
    to.clear();
    memory::reserve(to, from.len())?;
    for block in from.chunks(BLOCK) {
        to.extend_from_slice(block);
        budget.spend(size_of_val(block) as u64 / 32)?;
    }
    Ok(())
}
