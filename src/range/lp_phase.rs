//! The least and greatest count of the LP with all rows and `profits·x ≥ z` (Vasquez and Hao, 2001).

use super::proven::{End, Proven};
use super::query::Query;
use crate::base::budget::{Budget, Step, is_usable};
use crate::model::{Cutoff, ProblemRef, Restriction};
use crate::relax::Relaxation;

pub(super) fn lp_phase(query: &mut Query, budget: &mut Budget) -> Step<()> {
    let cutoff = query.wanted_cutoff();
    if query.root.lp_phase_done != Some(cutoff) {
        narrow_by_lp(query.proven, query.relaxation, query.model, query.restriction, cutoff, budget)?;
        query.root.lp_phase_done = Some(cutoff);
    }
    Ok(())
}

pub(super) fn narrow_by_lp(
    proven: &mut Proven,
    relaxation: &mut Relaxation,
    model: ProblemRef,
    restriction: &Restriction,
    cutoff: Cutoff,
    budget: &mut Budget,
) -> Step<()> {
    for end in End::BOTH {
        let Some(counts) = proven.counts() else { break };
        let (limit, finished) =
            relaxation.count_limit(model, restriction, cutoff, end == End::Upper, counts, budget)?;
        match limit {
            _ if !is_usable(finished) => {}
            Some(count) => proven.move_end(end, count as i128),
            None => proven.set_infeasible(),
        }
        finished?;
    }
    Ok(())
}
