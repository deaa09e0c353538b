//! The C API: from Rust through its `extern "C"` functions, and from C programs against the libraries.
#![allow(unsafe_code, clippy::undocumented_unsafe_blocks)] // The tests stand in for a C caller.

#[path = "../common/mod.rs"]
mod common;
#[path = "../common/handle.rs"]
mod handle;
#[path = "../common/numbers.rs"]
mod numbers;

mod bindings;
mod callback;
mod compatibility;
mod data;
mod declarations;
mod edge_cases;
mod files;
mod general;
mod guest;
mod header;
mod index_base;
mod items;
mod log;
mod loops;
mod node_path;
mod one_call;
mod refusals;
mod results;
mod support;
mod toolchain;
