//! Dives for a solution: fixes a fractional item, propagates, solves the LP again, and so on.

use super::Tree;
use crate::base::budget::{Budget, Step};
use crate::base::{memory, sorting};
use crate::relax::sparse_lp::Ending;
use crate::search::sparse::cuts::is_fractional;

/// The most pivots after one step, beyond one for each row.
const STEP_PIVOTS: usize = 500;
/// A dive ends at this many dead ends.
const MOST_BACKTRACKS: usize = 10;
/// A step fixes one in this many of the fractional items, so that a large problem needs few LPs.
const BATCH_ONE_IN: usize = 40;

impl Tree<'_> {
    /// Leaves the domain and the LP as they were.
    pub(super) fn dive(&mut self, budget: &mut Budget) -> Step<()> {
        let length = self.domain.trail.len();
        self.simplex.save(budget)?;
        self.descend(budget)?;
        self.dives += 1;
        self.domain.undo(self.problem, length);
        self.simplex.restore(budget)?;
        self.simplex.follow(&self.domain, budget)
    }

    fn descend(&mut self, budget: &mut Budget) -> Step<()> {
        // Every other dive heads for the incumbent.
        let guide = if self.dives % 2 == 1 { self.sink.guide(budget)? } else { None };
        let mut backtracks = 0;
        loop {
            self.rank_fractional_items(guide.as_deref(), budget)?;
            let Some(&(_, first)) = self.ranked.first() else { return self.round(budget) };
            let (length, taken) = (self.domain.trail.len(), self.rounds_up(first));
            let mut feasible = self.try_fixing(first, taken, budget)?;
            for place in 1..self.ranked.len() / BATCH_ONE_IN {
                let item = self.ranked[place].1;
                if feasible && self.domain.is_free(item) {
                    self.try_fixing(item, self.rounds_up(item), budget)?;
                }
            }
            feasible = feasible && self.resolve(budget)?;
            if !feasible {
                self.domain.undo(self.problem, length);
                backtracks += 1;
                if backtracks > MOST_BACKTRACKS
                    || !self.try_fixing(first, !taken, budget)?
                    || !self.resolve(budget)?
                {
                    return Ok(());
                }
            }
        }
    }

    fn try_fixing(&mut self, item: u32, taken: bool, budget: &mut Budget) -> Step<bool> {
        self.domain.try_fix(self.problem, item, taken, budget)
    }

    /// Taking an item decides far more than leaving it, so only a small share is rounded down.
    fn rounds_up(&self, item: u32) -> bool {
        self.simplex.x()[item as usize] > 0.2
    }

    /// Lists the fractional items that are free, the largest shares first.
    fn rank_fractional_items(&mut self, guide: Option<&[bool]>, budget: &mut Budget) -> Step<()> {
        let (x, noise) = (self.simplex.x(), if self.dives == 0 { 0.0 } else { 0.3 });
        let fractional = self.domain.free_items().filter(|&item| is_fractional(x[item as usize]));
        let keyed = fractional.map(|item| {
            let guided = f64::from(guide.is_some_and(|guide| guide[item as usize]));
            (sorting::key(-(x[item as usize] + guided + noise * self.random.fraction())), item)
        });
        self.ranked.clear();
        budget.spend(2 * x.len() as u64)?;
        memory::extend(&mut self.ranked, keyed, budget)?;
        sorting::sort(&mut self.ranked, budget)
    }

    /// Whether the LP still promises a solution that the cutoff admits.
    fn resolve(&mut self, budget: &mut Budget) -> Step<bool> {
        self.simplex.follow(&self.domain, budget)?;
        let most_pivots = STEP_PIVOTS + self.problem.rows.len();
        Ok(self.simplex.probe(self.objective_limit(), most_pivots, budget)? == Ending::Optimal)
    }
}
