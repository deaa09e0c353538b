//! The model as a reader finds it. Every reader fills a [`Draft`], and one path makes the instance from it.

mod build;
mod packing;
mod row;
mod stated;

pub(super) use build::{Accepted, finish};
pub(super) use row::Row;
pub(super) use stated::Draft;
