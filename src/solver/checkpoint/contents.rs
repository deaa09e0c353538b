//! What a checkpoint of version 2 holds: facts about the items and their quantities, and nothing of how any engine
//! works. A change to these types needs a new version, and a frozen reader of this one.

use crate::base::record::{Recorded, record};

/// Quantities, counts and values are in the terms of its frame, unless they say otherwise. A pair of counts is the least and the greatest.
pub(super) struct Checkpoint {
    /// Digests of the model, and of what was asked about it.
    pub model: [u64; 2],
    pub request: [u64; 2],
    /// The user's quantities in the best solution.
    pub solution: Option<Vec<i64>>,
    /// `None` if presolve had not finished, so that nothing was proven.
    pub proven: Option<(Frame, Facts)>,
}
record!(Checkpoint { model, request, solution, proven });

/// What presolve had made of the items and the values.
#[derive(PartialEq)]
pub(super) struct Frame {
    /// Each item's least value, from which its quantity counts, and the width of its range.
    pub spans: Vec<(i64, i64)>,
    /// The user's value of 0 units of profit and the size of a unit, if those are exact.
    pub units: Option<[Number; 2]>,
    /// A digest of the continuous items' grids, and of the values' scale if that is not exact.
    pub grids: [u64; 2],
}
record!(Frame { spans, units, grids });

/// `(high · 2⁶⁴ + low) · 10^exponent`.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Number {
    pub high: i64,
    pub low: u64,
    pub exponent: i64,
}
record!(Number { high, low, exponent });

pub(super) struct Facts {
    /// The counts and the values of some solutions.
    pub witnesses: Vec<(usize, i64)>,
    /// What holds for every wanted solution: in all, and for those of some counts, which rise.
    pub range: (usize, usize),
    pub upper_bound: i64,
    pub count_bounds: Vec<(usize, i64)>,
    pub searches: Vec<Search>,
}
record!(Facts { witnesses, range, upper_bound, count_bounds, searches });

/// If any solution within `counts` is worth more than `cutoff`, then a best one of them keeps `bounds` and `ties`.
/// Among those that do, each of the `lists` by itself has a piece that holds a best one.
pub(super) struct Search {
    pub counts: Option<(usize, usize)>,
    pub cutoff: i64,
    pub bounds: Vec<Bounds>,
    /// Two items with the same quantity.
    pub ties: Vec<(u32, u32)>,
    pub lists: Vec<List>,
    /// They only save time, and a build that does not know their layout ignores them.
    pub hints_layout: u32,
    pub hints: Recorded,
}
record!(Search { counts, cutoff, bounds, ties, lists, hints_layout, hints });

#[derive(Default)]
pub(super) struct List {
    /// Items with positive weights.
    pub sums: Vec<Vec<(u32, i64)>>,
    /// A limit, and the number of the link before it. Links are counted from 1, and 0 is none.
    pub links: Vec<(Limit, u32)>,
    /// The last link of a piece's limits, and a bound on its value.
    pub pieces: Vec<(u32, i64)>,
}
record!(List { sums, links, pieces });

pub(super) enum Limit {
    Item(Bounds),
    /// On one of the list's sums, or with `None` on the count.
    Sum {
        sum: Option<u32>,
        least: i64,
        most: i64,
    },
}
record!(Limit: 0 => Item(bounds), 1 => Sum { sum, least, most });

#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub item: u32,
    pub least: i64,
    pub most: i64,
    pub steps: Option<Steps>,
}
record!(Bounds { item, least, most, steps });

/// A hint that says more than the bounds, to a search that makes up the item's quantity from the steps 1, 2, 4, … and a
/// rest. It holds only if that search divides the same number `of` units.
#[derive(Clone, Copy)]
pub(super) struct Steps {
    pub of: i64,
    /// A bit for each step, the lowest for the first.
    pub decided: i64,
    pub taken: i64,
}
record!(Steps { of, decided, taken });
