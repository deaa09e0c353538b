//! The readers and writers.

#[path = "../common/mod.rs"]
mod common;
#[path = "../common/tables.rs"]
mod reference;

mod collections;
mod fields;
mod layouts;
mod limits;
mod models;
mod mutations;
mod round_trip;
mod support;
mod tables;
