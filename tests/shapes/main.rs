//! Sparse, repetitive and badly scaled problems, through the public API.

mod brute_force;
mod full_size;
#[path = "../common/shapes.rs"]
mod shapes;
