//! Fréville and Plateau's method, against reference values and brute force.

mod arguments;
mod brute_force;
#[path = "../common/mod.rs"]
mod common;
mod generated;
mod knapsack_files;
mod reference;
#[path = "../common/tables.rs"]
mod tables;
