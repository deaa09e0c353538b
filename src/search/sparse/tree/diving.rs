//! Dives for a solution: fixes a fractional item, propagates, solves the LP again, and so on.

use super::Tree;
use crate::base::budget::{Budget, Step};
use crate::base::{memory, sorting};
use crate::model::Change;
use crate::relax::sparse_lp::Ending;
use crate::search::sparse::cuts::{fraction, is_fractional};

/// The most pivots after one step, beyond one for each row.
const STEP_PIVOTS: usize = 500;
/// A dive ends at this many dead ends.
const MOST_BACKTRACKS: usize = 10;
/// Wide items can hand a fraction to each other for a long time.
const MOST_STEPS_PER_ITEM: usize = 2;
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
        let guide = if self.dives % 2 == 1 { self.guide(budget)? } else { None };
        let mut backtracks = 0;
        for _ in 0..MOST_STEPS_PER_ITEM * self.problem.items() {
            self.rank_fractional_items(guide.as_deref(), budget)?;
            let Some(&(_, first)) = self.ranked.first() else { return self.round(budget) };
            let (length, [preferred, other]) = (self.domain.trail.len(), self.roundings(first));
            let mut feasible = self.domain.try_change(self.problem, preferred, budget)?;
            for place in 1..self.ranked.len() / BATCH_ONE_IN {
                let item = self.ranked[place].1;
                if feasible && self.domain.is_free(item) {
                    self.domain.try_change(self.problem, self.roundings(item)[0], budget)?;
                }
            }
            feasible = feasible && self.resolve(budget)?;
            if !feasible {
                self.domain.undo(self.problem, length);
                backtracks += 1;
                if backtracks > MOST_BACKTRACKS
                    || !self.domain.try_change(self.problem, other, budget)?
                    || !self.resolve(budget)?
                {
                    break;
                }
            }
        }
        Ok(())
    }

    /// The two roundings of an item, the better first. Taking an item decides far more than leaving it, so only a small
    /// fraction is rounded down.
    fn roundings(&self, item: u32) -> [Change; 2] {
        let quantity = self.simplex.x()[item as usize];
        let up = fraction(quantity) > 0.2;
        [up, !up].map(|up| Change::side(item, quantity as i64, up))
    }

    /// Lists the fractional items that are free: the 0-1 items first, and then the largest fractions.
    fn rank_fractional_items(&mut self, guide: Option<&[i64]>, budget: &mut Budget) -> Step<()> {
        let (x, noise) = (self.simplex.x(), if self.dives == 0 { 0.0 } else { 0.3 });
        let fractional = self.domain.free_items().filter(|&item| is_fractional(x[item as usize]));
        let keyed = fractional.map(|item| {
            let guided = f64::from(guide.is_some_and(|guide| guide[item as usize] as f64 > x[item as usize]));
            let wide = 4.0 * f64::from(self.problem.most(item) > 1);
            (
                sorting::key(-(fraction(x[item as usize]) + guided - wide + noise * self.random.fraction())),
                item,
            )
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
