//! Good solutions of a dense problem, fast. Nothing here proves anything: it only offers solutions to a sink.

pub(super) mod local;
mod root_lp;
pub(super) mod rounding;
pub(super) mod swaps;
mod tabu;
mod walk;

pub(super) use root_lp::RootLp;
