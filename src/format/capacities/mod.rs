//! Limits that stand apart from their rows: in a flag, in a second file, or elsewhere in a table.

mod given;
mod listed;

pub(super) use given::Given;
pub(super) use listed::{Listed, assign, is_limit, read_limit};
