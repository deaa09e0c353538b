//! The host programs of `c_examples/`, built against the library that `cargo test` has just built.
#![cfg(target_os = "linux")]

#[path = "../common/mod.rs"]
mod common;
#[path = "../common/numbers.rs"]
mod numbers;
#[path = "../common/tables.rs"]
mod tables;

mod bin_packing;
mod checkpoint;
mod cluster;
mod enumeration;
mod glpk;
mod own_constraint;
mod problems;
mod programs;
mod scip;
