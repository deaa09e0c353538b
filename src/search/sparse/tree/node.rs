//! The work at one node: its LP, the bound that this proves, what that fixes, and its branching.

use super::Tree;
use super::branching::{Branching, Child, Origin};
use crate::base::budget::{Budget, Step};
use crate::base::methods::Method;
use crate::model::{Change, Cutoff, Goal, SolutionSink, Subproblem};
use crate::presolve::Symmetry;
use crate::relax::sparse_lp::Ending;
use crate::search::sparse::cuts::Families;
use crate::search::task::Task;

const SYMMETRIC_ONE_IN: usize = 4;

impl Tree<'_> {
    /// Takes one side of a branching, with what symmetry or dominance adds to it. Returns false if it is infeasible.
    pub(super) fn decide(&mut self, decision: Change, budget: &mut Budget) -> Step<bool> {
        let (problem, is_symmetric) = (self.problem, self.is_symmetric(budget)?);
        // A limit on a group may hold for only one of two blocks.
        let are_groups_open = || {
            self.domain.capacities[self.first_group_row..] == problem.rows.capacities[self.first_group_row..]
        };
        let applied = match &mut self.symmetry {
            Some(symmetry) if is_symmetric && are_groups_open() => {
                symmetry.decide(problem, &mut self.domain, decision, budget)?
            }
            _ if is_symmetric || !problem.is_binary() || self.sink.goal() == Goal::Every => {
                self.domain.apply(problem, decision)?
            }
            _ => return self.dominance.decide(problem, &mut self.domain, decision, budget),
        };
        Ok(applied && self.domain.propagate(problem, budget)?)
    }

    /// Whether the branchings use symmetry. It takes the place of dominance and of groups, so it has to cover many items.
    pub(super) fn is_symmetric(&mut self, budget: &mut Budget) -> Step<bool> {
        if self.symmetry.is_none() {
            let find = |budget: &mut Budget| Symmetry::of(self.problem, self.first_group_row, budget);
            let may_drop_ties = self.sink.goal() != Goal::Every;
            let found = if may_drop_ties { budget.attempt(Method::Symmetry, find)? } else { None };
            self.symmetry = Some(found.unwrap_or_default());
        }
        Ok(self
            .symmetry
            .as_ref()
            .is_some_and(|symmetry| SYMMETRIC_ONE_IN * symmetry.items() > self.problem.items()))
    }

    /// Bounds and reduces the present node. Returns `None` if that closes it, and otherwise its bound and its
    /// children. A root that is worth a restart gets no children.
    pub(super) fn examine(
        &mut self,
        mut origin: Origin,
        budget: &mut Budget,
    ) -> Step<Option<(i64, Option<[Child; 2]>)>> {
        let mut may_cut = true;
        loop {
            let bound = self.relax_after(std::mem::take(&mut origin), budget)?;
            let Some(bound) = bound else { return Ok(None) };
            self.quick_heuristics(budget)?;
            if self.nodes > 0 {
                self.lp_heuristics(budget)?;
            }
            if may_cut && self.nodes > 0 && self.is_due(Method::NodeCuts, budget) {
                may_cut = false;
                if self.charged(Method::NodeCuts, budget, |tree, budget| {
                    tree.add_cuts(Families::Sparse, budget)
                })? {
                    continue;
                }
            }
            let length = self.domain.trail.len();
            if !self.sink.cutoff().admits(bound) || !self.reduce(budget)? {
                return Ok(None);
            }
            if self.nodes == 0 {
                self.remember_root(budget)?;
                if self.worth_restarting() {
                    return Ok(Some((bound, None)));
                }
            }
            let x = self.simplex.x();
            let moves = |change: &Change| match *change {
                Change::Bound { item, up, to } => {
                    (to as f64 - x[item as usize]) * if up { 1.0 } else { -1.0 } > 1e-6
                }
                Change::Shrink { .. } => false,
            };
            if self.domain.trail[length..].iter().any(moves) {
                continue;
            }
            match self.choose_branching(budget)? {
                Some(Branching::Branch(sides)) => return Ok(Some((bound, Some(sides)))),
                Some(Branching::Forced(decision)) if self.decide(decision, budget)? => {}
                Some(Branching::Forced(_)) => return Ok(None),
                None => return self.offer_fixings(budget).map(|()| None),
            }
        }
    }

    /// Fixes what the last dual bound allows, and the components that this sets apart.
    fn reduce(&mut self, budget: &mut Budget) -> Step<bool> {
        let cutoff = self.sink.cutoff();
        for item in 0..self.problem.items() as u32 {
            let width = self.domain.width(item);
            if width == 0 || cutoff.admits(self.dual_bound.against(item, width).1) {
                continue;
            }
            let limit = self.reduced_cost_limits(item).find(|limit| !cutoff.admits(limit.0));
            if let Some((_, change)) = limit {
                self.domain.apply(self.problem, change)?;
            }
        }
        budget.spend(4 * self.problem.items() as u64)?;
        if self.sink.goal() == Goal::Every || !self.problem.is_binary() {
            return self.domain.propagate(self.problem, budget);
        }
        Ok(self.domain.propagate(self.problem, budget)? && self.settle_components(budget)?)
    }

    /// Ever wider limits on an item, each after a bound on the solutions that break it. Each leaves at most about half its range.
    #[inline]
    pub(super) fn reduced_cost_limits(&self, item: u32) -> impl Iterator<Item = (i64, Change)> {
        let most = (self.domain.width(item) + 1) / 2 + i64::from(self.domain.width(item) == 2);
        let steps = std::iter::successors(Some(1_i64), |steps| Some(steps + (steps + 1) / 2));
        steps.take_while(move |&steps| steps <= most).map(move |steps| {
            let (up, bound) = self.dual_bound.against(item, steps);
            (bound, self.domain.within(item, up, steps))
        })
    }

    /// The look for components is a pass over the problem, so it is rationed unless it finds some.
    fn settle_components(&mut self, budget: &mut Budget) -> Step<bool> {
        if !self.is_due(Method::NodeComponents, budget) {
            return Ok(true);
        }
        let (start, length) = (budget.counters.work, self.domain.trail.len());
        let (search, effort) = (self.search, self.effort);
        let solve = |part, sink: &dyn SolutionSink, budget: &mut Budget| {
            Task::nested(effort).on(Subproblem::Sparse(part)).finish(search, sink, budget)
        };
        let (held, components, domain) = (self.bytes(), &mut self.components, &mut self.domain);
        let feasible = budget.attempt(Method::NodeComponents, |budget| {
            let feasible =
                budget.holding(held, |budget| components.settle(self.problem, domain, &solve, budget))?;
            if domain.trail.len() > length {
                budget.note_success();
            }
            Ok(feasible)
        })?;
        if feasible.is_none() || self.domain.trail.len() == length {
            self.charges.charge(Method::NodeComponents, budget.counters.work - start);
        }
        Ok(feasible.unwrap_or(true))
    }

    pub(super) fn relax(&mut self, budget: &mut Budget) -> Step<Option<i64>> {
        self.relax_after(Origin::default(), budget)
    }

    /// Solves the LP. Returns a proven bound, if that passes the cutoff.
    fn relax_after(&mut self, origin: Origin, budget: &mut Budget) -> Step<Option<i64>> {
        self.simplex.follow(&self.domain, budget)?;
        let most_pivots = 1_000 + 20 * self.simplex.exact.len();
        let mut ending = self.simplex.solve(self.objective_limit(), most_pivots, budget)?;
        self.pseudo_costs.learn(origin, self.objective_after(ending));
        let mut bound =
            self.dual_bound.establish((self.problem, &self.domain), &self.simplex, ending, budget)?;
        let expected = self.simplex.objective();
        let agrees = (bound as f64 - expected).abs() <= 1.1 + 1e-11 * expected.abs();
        if self.sink.cutoff().admits(bound) && (ending != Ending::Optimal || !agrees) {
            self.simplex.refresh(budget)?;
            ending = self.simplex.solve(f64::NEG_INFINITY, most_pivots, budget)?;
            bound = self.dual_bound.establish((self.problem, &self.domain), &self.simplex, ending, budget)?;
        }
        if self.nodes == 0 {
            self.sink.tighten_upper_bound(bound);
        }
        Ok((self.sink.cutoff().admits(bound)).then_some(bound))
    }

    /// The objective below which the LP may stop.
    pub(super) fn objective_limit(&self) -> f64 {
        let least = self.sink.cutoff().value() as f64 + 1.0;
        least - 1e-4 - 1e-14 * least.abs()
    }

    pub(super) fn objective_after(&self, ending: Ending) -> f64 {
        match ending {
            Ending::Infeasible if self.sink.cutoff() != Cutoff::NONE => {
                self.objective_limit().min(self.simplex.objective())
            }
            _ => self.simplex.objective(),
        }
    }
}
