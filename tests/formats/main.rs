//! The readers and writers.

#[path = "../common/mod.rs"]
mod common;

mod collections;
