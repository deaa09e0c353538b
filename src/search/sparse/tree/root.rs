//! The root: rounds of cuts, and fixings that hold for the whole tree.

use std::cmp::Reverse;

use super::Tree;
use crate::base::budget::{Budget, Step};
use crate::base::{memory, sorting};
use crate::search::sparse::cuts::{self, Families};
use crate::search::task::Effort;

const ROUNDS: usize = 50;
const NEIGHBOURHOOD_ROUNDS: usize = 5;

/// A round has stalled if it closes less than this share of the gap.
const STALL: f64 = 0.03;
const MOST_FIXABLE_FOR_CUTS: f64 = 0.7;
/// The shares of fixed items that repay a new start, and the most nodes that one may throw away.
const RESTART_AT_ROOT: f64 = 0.25;
const RESTART_IN_TREE: f64 = 0.3;
pub(super) const LATEST_RESTART: u64 = 2000;

/// How far the root has come. A tree can pause between two rounds of cuts.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum RootStage {
    /// The simplex can be halted anywhere, and goes on where it was.
    FirstLp,
    Cutting(CutRounds),
    Done,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct CutRounds {
    left: usize,
    stalls: u32,
    families: Families,
    total_gain: f64,
}

impl Tree<'_> {
    /// Returns false if nothing passes the cutoff.
    pub(super) fn strengthen_root(&mut self, budget: &mut Budget) -> Step<bool> {
        if self.root_stage == RootStage::FirstLp {
            if !self.domain.propagate(self.problem, budget)? || self.relax(budget)?.is_none() {
                return Ok(false);
            }
            let left = match self.effort {
                Effort::Start => 0,
                Effort::Neighbourhood => NEIGHBOURHOOD_ROUNDS,
                _ => ROUNDS,
            };
            self.root_stage = RootStage::Cutting(CutRounds {
                left,
                stalls: 0,
                families: if self.problem.is_binary() { Families::Sparse } else { Families::All },
                total_gain: 0.0,
            });
            self.quick_heuristics(budget)?;
        }
        // Cuts are not worth deriving for items that are about to go.
        while let RootStage::Cutting(mut rounds) = self.root_stage
            && rounds.left > 0
            && (!self.problem.is_binary() || self.fixable_share() <= MOST_FIXABLE_FOR_CUTS)
        {
            budget.pause_if_due()?;
            let before = self.simplex.objective();
            let added = self.add_cuts(rounds.families, budget)?;
            if self.relax(budget)?.is_none() {
                return Ok(false);
            }
            self.quick_heuristics(budget)?;
            let (gap, gain) = (before - self.sink.cutoff().value() as f64, before - self.simplex.objective());
            rounds.total_gain += gain;
            let stalled = gain < STALL * gap.min(10.0 * rounds.total_gain) + 1e-6;
            (rounds.left, rounds.stalls) = (rounds.left - 1, if stalled { rounds.stalls + 1 } else { 0 });
            if stalled && rounds.families == Families::Sparse {
                (rounds.families, rounds.stalls) = (Families::All, 0);
            } else if rounds.stalls >= 2 || !added {
                rounds.left = 0;
            }
            self.root_stage = RootStage::Cutting(rounds);
        }
        self.root_stage = RootStage::Done;
        self.simplex.drop_slack_cuts(budget)?;
        Ok(true)
    }

    /// Trades the slack cuts for violated ones. Returns whether there were any.
    pub(super) fn add_cuts(&mut self, families: Families, budget: &mut Budget) -> Step<bool> {
        let cuts = cuts::separate(self.problem, &self.domain, &mut self.simplex, families, budget)?;
        if cuts.len() > 0 {
            self.simplex.drop_slack_cuts(budget)?;
            self.simplex.add_rows(cuts.iter(), budget)?;
            budget.note_success();
        }
        Ok(cuts.len() > 0)
    }

    /// Keeps what the root's dual bound says of each item, for when the cutoff rises.
    pub(super) fn remember_root(&mut self, budget: &mut Budget) -> Step<()> {
        self.root_length = self.domain.trail.len();
        let lurking = self.domain.free_items().flat_map(|item| self.reduced_cost_limits(item));
        self.lurking = memory::collected(lurking.map(|(bound, change)| (Reverse(bound), change)))?;
        sorting::sort(&mut self.lurking, budget)
    }

    /// Goes back to the root and fixes there what the cutoff now allows. Returns false if nothing passes it.
    pub(super) fn return_to_root(&mut self, budget: &mut Budget) -> Step<bool> {
        self.domain.undo(self.problem, self.root_length);
        let cutoff = self.sink.cutoff();
        while let Some((_, change)) = self.lurking.pop_if(|entry| !cutoff.admits(entry.0.0)) {
            if !self.domain.apply(self.problem, change)? {
                return Ok(false);
            }
        }
        let feasible = self.domain.propagate(self.problem, budget)?;
        self.root_length = self.domain.trail.len();
        Ok(feasible)
    }

    /// The share of the items that is fixed, or that the last dual bound would fix.
    fn fixable_share(&self) -> f64 {
        let cutoff = self.sink.cutoff();
        let open = self
            .domain
            .free_items()
            .filter(|&item| cutoff.admits(self.dual_bound.against(item, 1).1))
            .count();
        1.0 - open as f64 / self.problem.items() as f64
    }

    /// At the root: whether enough is fixed for a smaller problem to repay a new start.
    pub(super) fn worth_restarting(&self) -> bool {
        let fixed = self.problem.items() - self.domain.free_items().count();
        let share = if self.nodes == 0 { RESTART_AT_ROOT } else { RESTART_IN_TREE };
        fixed as f64 > share * self.problem.items() as f64
            && self.nodes < LATEST_RESTART
            && !self.is_shared
            && self.problem.is_binary()
    }
}
