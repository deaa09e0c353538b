//! The command, run as a user runs it.
#![cfg(feature = "cli")]

#[path = "../common/mod.rs"]
mod common;

mod answers;
mod checkpoint;
mod compatibility;
mod conduct;
mod general;
mod more_answers;
mod outputs;
mod peers;
mod reference;
mod stated;
mod steering;
mod support;
mod walk_through;
mod wild;
