//! The model as a reader finds it. Every reader fills a [`Draft`], and one path makes the instance from it.

mod build;
mod row;
mod stated;

pub(super) use build::finish;
pub(super) use row::Row;
pub(super) use stated::Draft;
