//! Proofs, as VeriPB judges them.

mod checker;
#[path = "../common/mod.rs"]
mod common;
mod everyday;
mod files;
mod published;
#[path = "../common/shapes.rs"]
mod shapes;
#[path = "../common/tables.rs"]
mod tables;
mod tiny;
