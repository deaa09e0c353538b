//! The one entry to the exact search: presolve, split, select, run, postsolve.
//!
//! The optimum, each end of the range, a component and a neighbourhood all come in here.

mod bounded;
mod dense;
pub(crate) mod few_items;
mod growth;
mod heuristics;
mod links;
mod near_ties;
mod one_row;
mod open_work;
mod piece_list;
mod raised;
mod row_check;
mod run;
mod select;
mod sparse;
mod specialists;
mod split;
mod stages;
mod task;
#[cfg(test)]
mod tests;

pub(crate) use growth::Growth;
pub(crate) use near_ties::ProfitGrid;
pub(crate) use open_work::{Hints, OpenWork};
pub(crate) use piece_list::{Chain, Limit, NO_LIMITS, PieceList};
pub(crate) use select::{
    FewItemsWork, few_items_work, has_short_path, keeps_its_shape, knapsack_work_with_gap,
};
pub(crate) use sparse::{Families, NodeLister, separate, with_groups};
pub(crate) use stages::begin;
pub(crate) use task::{Effort, Job, Slot, Task};
