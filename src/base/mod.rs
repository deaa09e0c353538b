//! What every other layer stands on: errors, limits, turns, memory, threads, vector instructions and random numbers.

pub(crate) mod budget;
pub(crate) mod digest;
pub(crate) mod error;
pub(crate) mod index;
pub(crate) mod lattice;
pub(crate) mod memory;
pub(crate) mod methods;
pub(crate) mod overrides;
pub(crate) mod parallel;
pub(crate) mod quiet;
pub(crate) mod random;
pub(crate) mod record;
pub(crate) mod replacement;
pub(crate) mod schedule;
pub(crate) mod sorting;
mod threads;
pub(crate) mod vector;
pub(crate) mod work_queue;
