//! The readers and writers.

#[path = "../common/mod.rs"]
mod common;
#[path = "../common/tables.rs"]
mod reference;

mod capacities;
mod collections;
mod early_exports;
mod fields;
mod general_fields;
mod general_models;
mod layouts;
mod limits;
mod long_files;
mod models;
mod mutations;
mod options;
mod packed;
mod round_trip;
mod rules;
mod support;
mod tables;
mod unused;
