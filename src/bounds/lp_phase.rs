//! The least and greatest count of the LP with all rows and `profits·x ≥ z` (Vasquez and Hao, 2001).

use super::Proven;
use crate::budget::{Budget, Step};
use crate::lp::Relaxation;
use crate::problem::{Core, Restriction};

pub(crate) fn lp_phase(
    (core, restriction): (&Core, &Restriction),
    threshold: Option<i64>,
    relaxation: &mut Relaxation,
    proven: &Proven,
    budget: &mut Budget,
) -> Step<()> {
    for greatest in [false, true] {
        let Some(counts) = proven.counts() else { break };
        let (limit, finished) =
            relaxation.count_limit(core, restriction, threshold, greatest, counts, budget)?;
        match limit {
            Some(most) if greatest => proven.narrow(0, most),
            Some(least) => proven.narrow(least, usize::MAX),
            None => proven.refute(),
        }
        finished?;
    }
    Ok(())
}
