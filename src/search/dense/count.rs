//! One count of a dense problem: its LP, and the core that the LP leaves.

use super::root::CountRoot;
use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::model::{Cutoff, DenseProblem, Restriction, Window};
use crate::presolve::{self, Keeps, Reduced};
use crate::relax::dense_lp::{DenseLp, ValueBound, WarmStart};

/// A core whose side rows have forced items or fallen away gets a new LP, at most this often.
const MOST_NEW_LPS: usize = 2;
/// A smaller core is searched sooner than its LP is set up.
const FEWEST_ITEMS_FOR_NEW_LP: usize = 16;

/// A cutoff shifts by the value of the fixed items, but [`Cutoff::NONE`] does not. So a gap that is measured from
/// there is widened by this, which is more than any such shift.
const BEYOND_ANY_VALUE: f64 = 1e20;

/// The LP of one problem, which its owner keeps warm between turns.
pub(super) struct WarmLp {
    restriction: Restriction,
    lp: DenseLp,
}

impl WarmLp {
    pub fn new(problem: &DenseProblem, start: Option<WarmStart>, budget: &mut Budget) -> Step<Self> {
        let (restriction, mut lp) = (Restriction::none(problem.into(), budget)?, DenseLp::new(problem)?);
        start.into_iter().for_each(|start| lp.start_from(problem, start));
        Ok(Self { restriction, lp })
    }
}

/// The LP from which the counts of one problem are searched.
pub(super) struct CountLp<'a> {
    pub problem: &'a DenseProblem,
    warm: &'a mut WarmLp,
    new_lps_left: usize,
}

impl<'a> CountLp<'a> {
    pub fn new(problem: &'a DenseProblem, warm: &'a mut WarmLp) -> Self {
        Self { problem, warm, new_lps_left: MOST_NEW_LPS }
    }

    pub fn relax(&mut self, window: Window, budget: &mut Budget) -> Step<ValueBound<'_>> {
        self.warm.lp.value_bound(self.problem, &self.warm.restriction, window, budget)
    }

    /// Fixes what the LP at `count` can. `None` if `cutoff` admits nothing there. With a `gap_fraction` below 1 it
    /// also fixes the items whose reduced cost is above that share of the gap, and proves nothing.
    pub fn root(
        &mut self,
        count: usize,
        gap_fraction: f64,
        cutoff: Cutoff,
        budget: &mut Budget,
    ) -> Step<Option<Reduced<CountRoot>>> {
        let (problem, new_lps_left) = (self.problem, self.new_lps_left);
        if cutoff == Cutoff::CLOSED {
            return Ok(None);
        }
        let mut bound = self.relax((count, count), budget)?;
        bound.finished?;
        if !cutoff.admits(bound.upper_bound()) {
            return Ok(None);
        }
        let (gap, duals) = (bound.gap(cutoff), bound.multipliers()?.0);
        let costs = memory::gathered(bound.reduced_costs().map(|(_, cost)| cost), budget)?;
        let fixings = costs.iter().map(|cost| (cost.abs() > gap_fraction * gap).then_some(*cost > 0.0));
        // Whatever is proven here is about one count, so it must not pass for a bound on the others.
        let core = presolve::dense_without_fixed(
            problem,
            &memory::gathered(fixings, budget)?,
            (count, count),
            Keeps::Nothing,
            budget,
        )?;
        let Some(mut core) = core else { return Ok(None) };
        let Some(scan) = presolve::scan_rows(&core.problem, budget)? else { return Ok(None) };

        let priced = |row: &usize| duals[*row] > 0.0;
        let lost_a_price =
            scan.binding.iter().copied().filter(priced).count() < (0..duals.len()).filter(priced).count();
        if (lost_a_price || !scan.fixings.is_empty())
            && new_lps_left > 0
            && core.problem.items() >= FEWEST_ITEMS_FOR_NEW_LP
        {
            let core = budget.quietly(|budget| presolve::propagate_dense(core, budget))?;
            let Some(Reduced { problem, mut postsolve }) = core else { return Ok(None) };
            let warm = &mut WarmLp::new(&problem, None, budget)?;
            let mut inner = CountLp { problem: &problem, warm, new_lps_left: new_lps_left - 1 };
            let root =
                inner.root(problem.min_count, gap_fraction, postsolve.reduced_cutoff(cutoff), budget)?;
            let Some(root) = root else { return Ok(None) };
            postsolve.push(root.postsolve, budget)?;
            return Ok(Some(Reduced { problem: root.problem, postsolve }));
        }
        core.problem.retain_rows(&scan.binding, budget)?;
        let Reduced { problem: core, postsolve } = core;
        let x = postsolve.project(&bound.primal(problem, budget)?, budget)?;
        let root = CountRoot {
            problem: core,
            reduced_costs: postsolve.project(&costs, budget)?,
            duals: memory::collected(scan.binding.iter().map(|&row| duals[row]))?,
            x,
            first_cutoff: postsolve.reduced_cutoff(cutoff),
            first_gap: if cutoff == Cutoff::NONE { 2.0 * gap + BEYOND_ANY_VALUE } else { gap },
        };
        Ok(Some(Reduced { problem: root, postsolve }))
    }
}
