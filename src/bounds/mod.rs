//! The phases that narrow the range of the item count.

mod fixings;
mod lp_phase;
mod proven;

pub(crate) use fixings::implied_fixings;
pub(crate) use lp_phase::lp_phase;
pub use proven::CountRange;
pub(crate) use proven::Proven;
