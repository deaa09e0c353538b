//! What the parts of a meeting in the middle cost, in work and in memory.

use super::packing::{CHEAPEST_SUBSETS, MOST_ENTRIES, MOST_SUBSETS};

pub(super) const WORK_PER_ENTRY: f64 = 5.0;
pub(super) const WORK_PER_PROBE: f64 = 6.0;
pub(super) const WORK_PER_BAND: f64 = 15_000.0;
const WORK_PER_SUBSET: f64 = 30.0;

/// With its share of the slots.
pub(super) const BYTES_PER_ENTRY: usize = 14;
/// A table holds one count at a time, and the largest count has about this share of the entries.
const LARGEST_SLICE: f64 = 0.28;

/// The work of a band's four lists: two of `dealt` subsets, and two whose product has `table` subsets.
pub(super) fn list_work(dealt: f64, table: f64) -> f64 {
    WORK_PER_SUBSET * (2.0 * dealt + table / CHEAPEST_SUBSETS as f64)
}

/// What fits in some memory: half of it for a thread's table, and as much for the lists.
#[derive(Debug, Clone, Copy)]
pub(super) struct Room {
    entries: f64,
    pub subsets: usize,
}

impl Room {
    pub fn new(bytes: Option<usize>, lane_rows: usize) -> Self {
        let Some(bytes) = bytes else { return Self { entries: f64::MAX, subsets: usize::MAX } };
        let bytes_per_subset = 56 + 10 * lane_rows;
        Self {
            entries: (bytes / 2 / BYTES_PER_ENTRY).min(MOST_ENTRIES / 2) as f64 / LARGEST_SLICE,
            subsets: (bytes / 4 / bytes_per_subset).min(MOST_SUBSETS),
        }
    }

    pub fn holds_table(self, entries: f64) -> bool {
        entries <= self.entries
    }

    /// The census is rounded, and one of the two lists is the longer.
    pub fn holds_list(self, subsets: f64) -> bool {
        1.3 * subsets <= self.subsets as f64
    }
}
