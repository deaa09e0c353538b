//! Branch and cut, for short rows and for problems whose LP needs cuts.

mod conflict_graph;
mod cuts;
mod greedy;
mod tabu;
#[cfg(test)]
mod tests;
mod tree;

pub(crate) use cuts::{Families, separate};
pub(super) use tree::SparseSearch;
pub(crate) use tree::{NodeLister, with_groups};
