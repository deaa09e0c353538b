//! When the solutions of a problem's equations are listed, and how far that has come.

use super::cores::Heuristics;
use super::equations::Equations;
use crate::base::budget::{Budget, MILLISECOND, Step};
use crate::base::methods::Method;
use crate::model::{Cutoff, saturated};
use crate::search::select::{EQUATIONS_OVERRUN, EQUATIONS_WAIT};

/// A search that has done less than this looks for no equations.
const LEAST_WORK: u64 = 2 * MILLISECOND;
/// Nobody waits for a listing that is due only after this much work, about twenty minutes.
const LONGEST_WAIT: u64 = 1 << 40;
/// Under a test's overrides, the equations on so few items are listed at once.
const MOST_FORCED_ITEMS: usize = 24;

#[derive(Debug, Clone, Copy)]
enum Stage {
    Waiting,
    /// The equations are those of the solutions that `floor` admits.
    Begun {
        floor: Cutoff,
        work: u64,
    },
    Over,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Listing {
    stage: Stage,
    /// The fingerprint of some equations, and the slices of their solutions that the sink has been offered.
    pub listed: Option<(u64, usize)>,
}

impl Listing {
    pub fn new(listed: Option<(u64, usize)>) -> Self {
        Self { stage: Stage::Waiting, listed }
    }

    pub fn is_begun(&self) -> bool {
        matches!(self.stage, Stage::Begun { .. })
    }

    /// Lists the solutions if the other methods have had their share, which is `work_so_far`. Returns `None` if it has
    /// just done so, and otherwise the work that those may do before it is asked again.
    ///
    /// Among heavy ties the LP's own bound is often met, so the rows that are equations at that value are tried too.
    pub fn take_turn(
        &mut self,
        whole: &Heuristics,
        has_heavy_ties: bool,
        work_so_far: u64,
        budget: &mut Budget,
    ) -> Step<Option<u64>> {
        let Heuristics { problem, lp, sink, .. } = *whole;
        let is_forced = budget.overrides().no_shortcuts && budget.overrides().engine.is_none();
        let top = Cutoff::at_least(saturated(lp.upper_bound())).max(sink.cutoff());
        let floors = match self.stage {
            _ if !budget.is_on(Method::Equations) => [None; 2],
            Stage::Waiting if work_so_far < LEAST_WORK && !is_forced => {
                return Ok(Some(if has_heavy_ties { LEAST_WORK } else { u64::MAX }));
            }
            Stage::Waiting => [Some(sink.cutoff()), (has_heavy_ties || is_forced).then_some(top)],
            Stage::Begun { floor, .. } => [Some(floor), None],
            Stage::Over => [None; 2],
        };
        for floor in floors.into_iter().flatten() {
            let Some(equations) = Equations::under(floor, problem, lp, budget)? else { continue };
            let wait = ((EQUATIONS_WAIT * equations.work) as u64).saturating_sub(work_so_far);
            if wait == 0 || self.is_begun() || (is_forced && problem.items() <= MOST_FORCED_ITEMS) {
                return self.list(&equations, floor, whole, budget).map(|()| None);
            }
            if floor == top || wait < LONGEST_WAIT {
                return Ok(Some(wait));
            }
        }
        Ok(Some(u64::MAX))
    }

    fn list(
        &mut self,
        equations: &Equations,
        floor: Cutoff,
        whole: &Heuristics,
        budget: &mut Budget,
    ) -> Step<()> {
        let (fingerprint, before) = (equations.fingerprint(), budget.counters.work);
        let mut slices = self.listed.filter(|listed| listed.0 == fingerprint).map_or(0, |listed| listed.1);
        let work = if let Stage::Begun { work, .. } = self.stage { work } else { 0 };
        let allowance =
            ((EQUATIONS_OVERRUN * equations.work) as u64).saturating_add(MILLISECOND).saturating_sub(work);
        let end = budget.attempt_within(Method::Equations, allowance, |budget| {
            equations.search(&mut slices, whole.sink, budget).map(|()| budget.note_success())
        });
        self.stage = Stage::Begun { floor, work: work + budget.counters.work - before };
        self.listed = Some((fingerprint, slices));
        if end?.is_some() {
            whole.sink.tighten_upper_bound(floor.value());
        }
        self.stage = Stage::Over;
        Ok(())
    }
}
