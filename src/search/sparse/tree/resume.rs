//! What is left of a tree without its LP: enough for a later call or another thread to go on.

use super::Tree;
use super::branching::PseudoCosts;
use super::queue::NodeQueue;
use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::base::record::{Record, record};
use crate::model::{Change, Rows, SolutionSink};
use crate::search::growth::Growth;

/// What all nodes have in common.
pub(super) struct Trunk {
    /// The root's cuts, and the changes that hold at every node.
    pub cuts: Rows,
    changes: Vec<Change>,
    pseudo_costs: PseudoCosts,
    nodes: u64,
}
record!(Trunk { cuts, changes, pseudo_costs, nodes });

/// How the bound has fallen, over all calls.
#[derive(Debug, Clone, Copy)]
pub(super) struct Descent {
    pub root_bound: i64,
    pub work: u64,
    pub growth: Growth,
}
record!(Descent { root_bound, work, growth });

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
record!(OpenTree { trunk, queue, descent });

impl Tree<'_> {
    /// The cuts as they stand. A halt may come in the middle of a change to them, so they are copied beforehand.
    pub(super) fn copy_cuts(&self) -> Step<Rows> {
        let mut cuts = Rows::default();
        self.simplex.cuts().try_for_each(|(terms, capacity)| cuts.push(terms, capacity))?;
        Ok(cuts)
    }

    pub(super) fn into_open(self, cuts: Rows, descent: Descent) -> Step<OpenTree> {
        let changes = memory::copied(&self.domain.trail[..self.root_length])?;
        let trunk = Trunk { cuts, changes, pseudo_costs: self.pseudo_costs, nodes: self.nodes.max(1) };
        Ok(OpenTree { trunk, queue: self.queue, descent })
    }

    /// Brings a new tree to the root of an earlier one. Returns false if nothing passes the cutoff there.
    ///
    /// It makes no reduction of its own that loses solutions: the open nodes may hold only those that it would lose.
    pub(super) fn take_up(&mut self, trunk: &Trunk, budget: &mut Budget) -> Step<bool> {
        (self.pseudo_costs, self.nodes) = (trunk.pseudo_costs.try_copy()?, trunk.nodes);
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
