//! When each primal heuristic runs. Each has a share of the tree's work, and waits once it has used that.

use super::Tree;
use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::base::methods::{Method, Situation};
use crate::model::Cutoff;
use crate::search::sparse::cuts::is_fractional;
use crate::search::sparse::tabu::ConflictTabu;
use crate::search::task::Effort;

/// The tabu search starts once it has earned this much work for each weight, which repays building its graph.
const TABU_START: u64 = 30;
/// Its work for each weight when the root has no solution.
const FIRST_SOLUTION_WORK: u64 = 2_000;
/// The least turn of the search without an LP, for each weight.
const BACKTRACKING_TURN: u64 = 600;
/// A heuristic that finds a solution is charged only one part in so many of its work.
const REWARD: u64 = 4;
/// A smaller problem gets no tabu search and no neighbourhoods, which would be as dear as its tree.
const FEWEST_ITEMS: usize = 40;

impl Tree<'_> {
    /// A method's share of the tree's work so far.
    fn earned(&self, method: Method, budget: &Budget) -> u64 {
        let situation = if self.sink.cutoff() == Cutoff::NONE { Situation::Far } else { Situation::Sparse };
        (method.weight(situation) * self.work(budget) as f64) as u64
    }

    pub(super) fn is_due(&self, method: Method, budget: &Budget) -> bool {
        budget.is_on(method) && self.charges.spent(method) <= self.earned(method, budget)
    }

    pub(super) fn charged<T>(
        &mut self,
        method: Method,
        budget: &mut Budget,
        work: impl FnOnce(&mut Self, &mut Budget) -> Step<T>,
    ) -> Step<T> {
        let (start, cutoff) = (budget.counters.work, self.sink.cutoff());
        let result = budget.measured(method, |budget| work(self, budget))?;
        let reward = if self.sink.cutoff() > cutoff { REWARD } else { 1 };
        self.charges.charge(method, (budget.counters.work - start) / reward);
        Ok(result)
    }

    /// The heuristics that follow every LP.
    pub(super) fn quick_heuristics(&mut self, budget: &mut Budget) -> Step<()> {
        budget.spend(self.problem.items() as u64 / 2)?;
        if !self.simplex.x().iter().any(|&share| is_fractional(share)) && self.offer_lp_solution(budget)? {
            return Ok(());
        }
        let (rounding, tabu) = (Method::NodeRounding, Method::ConflictTabu);
        if self.is_due(rounding, budget) || (self.nodes == 0 && budget.is_on(rounding)) {
            self.charged(rounding, budget, Self::round)?;
        }
        if self.suits_backtracking(budget) && self.is_due(Method::Backtracking, budget) && self.has_gap() {
            let work =
                (BACKTRACKING_TURN * self.problem.size()).max(self.earned(Method::Backtracking, budget) / 4);
            self.charged(Method::Backtracking, budget, |tree, budget| tree.backtrack(work, budget))?;
        }
        // A wide gap shows that the LP guides poorly, so the tabu search's share is twice the relative gap.
        let objective = self.simplex.objective();
        let gap = (objective - self.sink.cutoff().value() as f64) / (1.0 + objective.abs());
        let share = (2.0 * gap).clamp(tabu.weight(Situation::Sparse), tabu.weight(Situation::Far));
        let work = ((share * self.work(budget) as f64) as u64).saturating_sub(self.charges.spent(tabu));
        if self.may_search() && work >= TABU_START * self.problem.size() && self.has_gap() {
            self.tabu_search(work, budget)?;
        }
        Ok(())
    }

    /// The heuristics that solve LPs of their own. They leave the domain and the LP's solution as they were.
    pub(super) fn lp_heuristics(&mut self, budget: &mut Budget) -> Step<()> {
        // Rounding always succeeds on packing rows.
        if !self.is_packing && self.is_due(Method::Diving, budget) && self.has_gap() {
            self.charged(Method::Diving, budget, Self::dive)?;
        }
        // A dive fails where rows are tight, and there the tabu search does well.
        if self.nodes == 0 && self.sink.cutoff() == Cutoff::NONE && self.problem.items() >= FEWEST_ITEMS {
            self.tabu_search(FIRST_SOLUTION_WORK * self.problem.size(), budget)?;
        }
        if self.may_search() && self.is_due(Method::Neighbourhoods, budget) && self.has_gap() {
            let earned = self.earned(Method::Neighbourhoods, budget);
            self.charged(Method::Neighbourhoods, budget, |tree, budget| tree.rens_or_rins(earned, budget))?;
        }
        Ok(())
    }

    fn has_gap(&self) -> bool {
        self.simplex.objective() >= self.objective_limit()
    }

    fn may_search(&self) -> bool {
        !matches!(self.effort, Effort::Start | Effort::Neighbourhood) && self.problem.items() >= FEWEST_ITEMS
    }

    fn rounded_lp_solution(&self, budget: &mut Budget) -> Step<Vec<bool>> {
        memory::gathered(self.simplex.x().iter().map(|&share| share > 0.5), budget)
    }

    fn tabu_search(&mut self, work: u64, budget: &mut Budget) -> Step<()> {
        let cutoff = self.sink.cutoff();
        let is_first = self.charges.spent(Method::ConflictTabu) == 0;
        if !budget.is_on(Method::ConflictTabu)
            || !self.problem.is_binary()
            || !(is_first || self.tabu.is_some())
        {
            return Ok(());
        }
        self.charged(Method::ConflictTabu, budget, |tree, budget| {
            if is_first {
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
        })
    }
}
