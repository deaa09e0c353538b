//! A table's entry names two subsets in one `i32`. The limits that make them fit are all here.

const CHEAPEST_BITS: u32 = 8;
/// The most subsets in the short list of the cheapest moves.
pub(super) const CHEAPEST_SUBSETS: usize = 1 << CHEAPEST_BITS;
/// The most subsets in any other list. The last is spare, since a vector of entries may overshoot.
pub(super) const MOST_SUBSETS: usize = (1 << (i32::BITS - 1 - CHEAPEST_BITS)) - 1;

/// A slot names an entry, and has a bit for each of eight classes of hashes that its chain may hold.
pub(super) const CLASS_BITS: u32 = 8;
pub(super) const MOST_ENTRIES: usize = 1 << (u32::BITS - CLASS_BITS);

#[inline(always)]
pub(super) fn pack(cheapest: usize, cheap: usize) -> i32 {
    debug_assert!(cheapest < CHEAPEST_SUBSETS && cheap < MOST_SUBSETS);
    (cheap << CHEAPEST_BITS | cheapest) as i32
}

#[inline(always)]
pub(super) fn unpack(subsets: i32) -> [usize; 2] {
    [subsets as usize % CHEAPEST_SUBSETS, subsets as usize >> CHEAPEST_BITS]
}
