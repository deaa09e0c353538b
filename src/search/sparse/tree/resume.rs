//! What is left of a tree without its LP: enough for a later call or another thread to go on.

use super::Tree;
use super::branching::PseudoCosts;
use super::queue::NodeQueue;
use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::model::{Change, Rows, SolutionSink};
use crate::search::growth::Growth;

/// What all nodes have in common.
pub(super) struct Trunk {
    /// The root's cuts, and the changes that hold at every node.
    pub cuts: Rows,
    pub changes: Vec<Change>,
    pseudo_costs: PseudoCosts,
    nodes: u64,
}

/// How the bound has fallen, over all calls.
#[derive(Debug, Clone, Copy)]
pub(super) struct Descent {
    pub root_bound: i64,
    pub work: u64,
    pub growth: Growth,
}

impl Descent {
    /// Tells `sink` the bound that the tree has reached with `work` in all, and when a proof may be expected.
    pub fn report(&mut self, bound: i64, work: u64, sink: &dyn SolutionSink, budget: &Budget) {
        sink.tighten_upper_bound(bound);
        let depth = |value: i64| self.root_bound as f64 - value as f64;
        let (reached, needed) = (depth(bound), depth(sink.cutoff().value()));
        self.work = work;
        self.growth.note(reached, work as f64);
        if let Some(total) = self.growth.work_at(needed) {
            sink.expect_proof_at(budget.work_of_call().saturating_add((total as u64).saturating_sub(work)));
        }
    }
}

pub(super) struct OpenTree {
    pub trunk: Trunk,
    pub queue: NodeQueue,
    pub descent: Descent,
}

impl Tree<'_> {
    /// What the tree is at its root. A halt may come in the middle of a change to the cuts, so they are copied now.
    pub(super) fn open_tree(&mut self) -> Step<OpenTree> {
        let mut cuts = Rows::default();
        self.simplex.cuts().try_for_each(|(terms, capacity)| cuts.push(terms, capacity))?;
        let trunk = Trunk { cuts, changes: Vec::new(), pseudo_costs: PseudoCosts::new(0)?, nodes: 0 };
        let descent = Descent { root_bound: self.queue.upper_bound(), work: 0, growth: Growth::default() };
        Ok(OpenTree { trunk, queue: std::mem::take(&mut self.queue), descent })
    }

    /// Hands the open nodes back at the end of a turn, so that they outlast this tree's LP.
    pub(super) fn hand_back(&mut self, open: &mut OpenTree) -> Step<()> {
        open.queue = std::mem::take(&mut self.queue);
        open.trunk.changes = memory::copied(&self.domain.trail[..self.root_length])?;
        (open.trunk.pseudo_costs, open.trunk.nodes) = (self.pseudo_costs.try_clone()?, self.nodes.max(1));
        Ok(())
    }

    /// Brings a new tree to the root of an earlier one. Returns false if nothing passes the cutoff there.
    ///
    /// It makes no reduction of its own that loses solutions: the open nodes may hold only those that it would lose.
    pub(super) fn take_up(&mut self, trunk: &Trunk, budget: &mut Budget) -> Step<bool> {
        (self.pseudo_costs, self.nodes) = (trunk.pseudo_costs.try_clone()?, trunk.nodes);
        for &change in &trunk.changes {
            if !self.domain.apply(self.problem, change)? {
                return Ok(false);
            }
        }
        if !self.domain.propagate(self.problem, budget)? || self.relax(budget)?.is_none() {
            return Ok(false);
        }
        self.remember_root(budget).map(|()| true)
    }
}
