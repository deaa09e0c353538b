//! The reductions that come before any 0-1 column exists. They leave whole-number items with finite ranges.

mod coefficient;
mod continuous;
mod dictionary;
mod expression;
mod grid;
mod in_quantities;
mod lp_ranges;
mod ranges;

pub(crate) use continuous::Elimination;
pub(crate) use in_quantities::InQuantities;
pub(crate) use lp_ranges::Verdict;
pub(crate) use ranges::{Cuts, Ranges, quantities};
