//! When each primal heuristic runs. Each has a share of the tree's work, and waits once it has used that.

use super::Tree;
use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::model::Cutoff;
use crate::search::sparse::cuts::is_fractional;
use crate::search::sparse::tabu::ConflictTabu;
use crate::search::task::Effort;

const ROUNDING_SHARE: f64 = 0.1;
/// The share of dives with a solution in hand, and without one.
const DIVING_SHARES: (f64, f64) = (0.04, 0.3);
const NEIGHBOURHOOD_SHARE: f64 = 0.1;
/// The tabu search's share is twice the relative gap, within these limits: a wide gap shows that the LP guides poorly.
const TABU_SHARES: (f64, f64) = (0.04, 0.4);
/// It starts once it has earned this much work for each weight, which repays building its graph.
const TABU_START: u64 = 30;
/// Its work for each weight when the root has no solution.
const FIRST_SOLUTION_WORK: u64 = 2_000;
/// A smaller problem gets no tabu search and no neighbourhoods, which would be as dear as its tree.
const FEWEST_ITEMS: usize = 40;

/// The work that each optional part of the search has been charged.
#[derive(Default)]
pub(super) struct Charges {
    pub strong_branching: u64,
    pub cuts: u64,
    pub components: u64,
    rounding: u64,
    diving: u64,
    neighbourhoods: u64,
    tabu: u64,
}

impl Tree<'_> {
    /// A share of the tree's work so far.
    pub(super) fn earned(&self, share: f64, budget: &Budget) -> u64 {
        (share * (budget.counters.work - self.first_work) as f64) as u64
    }

    /// Runs a heuristic, and returns its charge. That is less if it has found a solution.
    fn charged(
        &mut self,
        budget: &mut Budget,
        heuristic: impl FnOnce(&mut Self, &mut Budget) -> Step<()>,
    ) -> Step<u64> {
        let (start, cutoff) = (budget.counters.work, self.sink.cutoff());
        heuristic(self, budget)?;
        Ok((budget.counters.work - start) / if self.sink.cutoff() > cutoff { 4 } else { 1 })
    }

    /// The heuristics that follow every LP.
    pub(super) fn quick_heuristics(&mut self, budget: &mut Budget) -> Step<()> {
        budget.spend(self.problem.items() as u64 / 2)?;
        if !self.simplex.x().iter().any(|&share| is_fractional(share)) && self.offer_lp_solution(budget)? {
            return Ok(());
        }
        if self.nodes == 0 || self.charges.rounding <= self.earned(ROUNDING_SHARE, budget) {
            self.charges.rounding += self.charged(budget, Self::round)?;
        }
        let objective = self.simplex.objective();
        let gap = (objective - self.sink.cutoff().value() as f64) / (1.0 + objective.abs());
        let earned = self.earned((2.0 * gap).clamp(TABU_SHARES.0, TABU_SHARES.1), budget);
        let work = earned.saturating_sub(self.charges.tabu);
        if self.may_search() && work >= TABU_START * self.problem.size() && self.has_gap() {
            self.tabu_search(work, budget)?;
        }
        Ok(())
    }

    /// The heuristics that solve LPs of their own. They leave the domain and the LP's solution as they were.
    pub(super) fn lp_heuristics(&mut self, budget: &mut Budget) -> Step<()> {
        let has_none = self.sink.cutoff() == Cutoff::NONE;
        let share = if has_none { DIVING_SHARES.1 } else { DIVING_SHARES.0 };
        // Rounding always succeeds on packing rows.
        if !self.is_packing && self.charges.diving <= self.earned(share, budget) && self.has_gap() {
            self.charges.diving += self.charged(budget, Self::dive)?;
        }
        // A dive fails where rows are tight, and there the tabu search does well.
        if self.nodes == 0 && self.sink.cutoff() == Cutoff::NONE && self.problem.items() >= FEWEST_ITEMS {
            self.tabu_search(FIRST_SOLUTION_WORK * self.problem.size(), budget)?;
        }
        let earned = self.earned(NEIGHBOURHOOD_SHARE, budget);
        if self.may_search() && self.charges.neighbourhoods <= earned && self.has_gap() {
            self.charges.neighbourhoods +=
                self.charged(budget, |tree, budget| tree.rens_or_rins(earned, budget))?;
        }
        Ok(())
    }

    fn has_gap(&self) -> bool {
        self.simplex.objective() >= self.objective_limit()
    }

    fn may_search(&self) -> bool {
        !matches!(self.effort, Effort::Start | Effort::Neighbourhood) && self.problem.items() >= FEWEST_ITEMS
    }

    /// Offers the LP's solution, rounded to the nearest. Returns whether that was accepted.
    pub(super) fn offer_lp_solution(&self, budget: &mut Budget) -> Step<bool> {
        self.sink.offer(self.problem, &self.rounded_lp_solution(budget)?, budget)
    }

    fn rounded_lp_solution(&self, budget: &mut Budget) -> Step<Vec<bool>> {
        memory::gathered(self.simplex.x().iter().map(|&share| share > 0.5), budget)
    }

    fn tabu_search(&mut self, work: u64, budget: &mut Budget) -> Step<()> {
        let cutoff = self.sink.cutoff();
        self.charges.tabu += self.charged(budget, |tree, budget| {
            if tree.charges.tabu == 0 {
                tree.tabu = ConflictTabu::new(tree.problem, tree.first_group_row, budget)?;
            }
            let Some(mut tabu) = tree.tabu.take() else { return Ok(()) };
            // It goes on from where it was, unless something else has found a better solution since.
            if tree.tabu_cutoff.is_none_or(|last| last < cutoff) {
                let start = tree.sink.guide(budget)?.map_or_else(|| tree.rounded_lp_solution(budget), Ok)?;
                tabu.start_from(tree.problem, &start, budget)?;
            }
            tabu.run(tree.problem, work, tree.sink, budget)?;
            (tree.tabu, tree.tabu_cutoff) = (Some(tabu), Some(tree.sink.cutoff()));
            Ok(())
        })?;
        Ok(())
    }
}
