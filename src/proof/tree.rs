//! A depth-first tree that derives a contradiction from a system, and writes each step as it goes.
//!
//! The first side of a branching is a case of the proof. Once that is refuted its opposite is a derived fact, so
//! the second side goes on in the parent's place. A side that one constraint refutes needs no case: that
//! constraint propagates the opposite by itself.

use super::combination::Combination;
use super::derivation::{ConstraintId, Derivation};
use super::failure::{ProofFailure, Written};
use super::lp::NodeLp;
use super::system::{NO_CONSTRAINT, System};
use super::trail::{Decision, Trail, TrailMark};
use crate::base::budget::Budget;
use crate::base::memory;

/// A sum of rows is worth its line if it fixes this many items.
const FEWEST_FIXINGS: usize = 3;
/// Every leaf lists the reasons, so past this many they are gathered into one.
const MOST_REASONS: usize = 40;
/// Below the root, rows with more items are left to the LP.
const LONGEST_PROPAGATED: usize = 24;
/// Dense rows are restated once no more than this share of their items is free.
const RESTATED_SHARE: f64 = 0.7;

enum NodeEnd {
    /// Propagating the reasons breaks this constraint.
    Conflict(ConstraintId),
    Branch(Decision),
}

/// A first side, with the state before it.
struct FirstSide {
    decision: Decision,
    mark: TrailMark,
    /// The budget's count of nodes.
    nodes: u64,
    row_length: usize,
}

struct ProofTree<'a, 'b> {
    system: &'a System,
    derivation: &'a mut Derivation<'b>,
    trail: Trail<'a>,
    lp: NodeLp,
    combination: Combination,
    /// The first sides that lead to this node.
    path: Vec<FirstSide>,
    /// The fixing of the last first side, until the proof opens its case.
    unopened: Option<(u32, bool)>,
    /// How many of the fixed items have had their rows propagated.
    propagated: usize,
    has_short_rows: bool,
    /// The items that were free when the rows were last stated.
    row_length: usize,
}

/// Refutes `system`. The last step that it writes is the contradiction.
pub(super) fn refute(system: &System, derivation: &mut Derivation, budget: &mut Budget) -> Written<()> {
    let trail = Trail::new(system, budget)?;
    let mut tree = ProofTree {
        system,
        derivation,
        combination: Combination::new(&trail)?,
        row_length: trail.free().len(),
        trail,
        lp: NodeLp::default(),
        path: Vec::new(),
        unopened: None,
        propagated: 0,
        has_short_rows: system.problem.rows.iter().any(|row| (2..=LONGEST_PROPAGATED).contains(&row.0.len())),
    };
    let mut end = match tree.propagate_every_row(budget)? {
        Some(conflict) => NodeEnd::Conflict(conflict),
        None => tree.examine(budget)?,
    };
    loop {
        match end {
            NodeEnd::Branch(decision) => tree.enter_first_side(decision, budget)?,
            NodeEnd::Conflict(conflict) if tree.path.is_empty() => return tree.contradict(conflict),
            NodeEnd::Conflict(conflict) => tree.enter_second_side(conflict, budget)?,
        }
        tree.derivation.settle(budget)?;
        end = tree.examine(budget)?;
    }
}

impl ProofTree<'_, '_> {
    fn enter_first_side(&mut self, decision: Decision, budget: &mut Budget) -> Written<()> {
        self.open_case()?;
        if self.trail.reasons().len() > MOST_REASONS + self.trail.states().len() / 8 {
            self.gather_reasons(budget)?;
        }
        let side = FirstSide {
            decision,
            mark: self.trail.mark(),
            nodes: budget.counters.nodes,
            row_length: self.row_length,
        };
        memory::push(&mut self.path, side)?;
        self.lp.descend(&self.trail, budget)?;
        match decision {
            Decision::Fix(item, taken) => {
                self.trail.fix(item, taken);
                self.unopened = Some((item, taken));
                Ok(())
            }
            Decision::Limit(row, capacity) => {
                let id = self.derivation.assume_row(self.system.problem.rows.get(row), capacity, budget)?;
                self.apply(decision, id)
            }
        }
    }

    fn enter_second_side(&mut self, conflict: ConstraintId, budget: &mut Budget) -> Written<()> {
        let id = match self.unopened.take() {
            Some(_) => conflict,
            None => self.contradict(conflict).map(|()| self.derivation.close_case())?,
        };
        let FirstSide { decision, mark, nodes, row_length } =
            self.path.pop().expect("the caller has seen a first side");
        self.trail.undo(mark);
        (self.propagated, self.row_length) = (self.trail.states().len(), row_length);
        self.lp.ascend();
        self.apply(decision.opposite(self.system), id)?;
        if self.is_worth_restating(budget.counters.nodes - nodes, budget) {
            self.restate_rows(budget)
        } else {
            Ok(())
        }
    }

    /// Returns one constraint that gives every state, and is the only reason from here on.
    fn gather_reasons(&mut self, budget: &mut Budget) -> Written<ConstraintId> {
        let id = self.derivation.gather(self.trail.states(), self.trail.reasons(), budget)?;
        self.trail.replace_reasons(id)?;
        Ok(id)
    }

    /// A second side is mostly larger than the first. If that had a node for each weight of the restated rows, they
    /// add about a sixth to the text.
    fn is_worth_restating(&self, first_side_nodes: u64, budget: &Budget) -> bool {
        let free = self.trail.free().len();
        if budget.overrides().no_shortcuts {
            return free < self.row_length;
        }
        first_side_nodes >= (free * self.trail.ids.len()) as u64
            && (free as f64) < RESTATED_SHARE * self.row_length as f64
            && System::is_dense(&self.system.problem)
    }

    /// States each row anew without the fixed items, since the checker's time for a leaf follows the rows' length.
    fn restate_rows(&mut self, budget: &mut Budget) -> Written<()> {
        let (states, problem) = (self.gather_reasons(budget)?, &self.system.problem);
        for row in 0..self.trail.ids.len() {
            let (id, fixed) = (self.trail.ids[row], &self.trail.fixed);
            if id == NO_CONSTRAINT {
                continue;
            }
            let free = problem.rows.get(row).iter().copied().filter(|term| fixed[term.0 as usize].is_none());
            let terms = memory::gathered(free.map(|(item, weight)| (item, -weight)), budget)?;
            if !terms.is_empty() {
                // In this sum each fixed item's literal is the true one, so weakening it away loses nothing.
                let sum = self.derivation.sum([(id, 1), (states, problem.heaviest[row].into())].into_iter());
                let id = self.derivation.weaken(sum, (&terms, -i128::from(self.trail.left[row])), budget)?;
                self.trail.limit(row, self.trail.capacities[row], id)?;
            }
        }
        self.row_length = self.trail.free().len();
        Ok(())
    }

    /// Takes in a decision that the constraint `id` states, or propagates.
    fn apply(&mut self, decision: Decision, id: ConstraintId) -> Written<()> {
        match decision {
            Decision::Fix(item, taken) => {
                self.trail.fix(item, taken);
                Ok(self.trail.add_reason(id)?)
            }
            Decision::Limit(row, capacity) => {
                self.lp.lower_capacity(&self.trail, row, self.trail.capacities[row] - capacity);
                Ok(self.trail.limit(row, capacity, id)?)
            }
        }
    }

    fn open_case(&mut self) -> Written<()> {
        if let Some((item, taken)) = self.unopened.take() {
            self.trail.add_reason(self.derivation.assume_state(item, taken))?;
        }
        Ok(())
    }

    fn contradict(&mut self, conflict: ConstraintId) -> Written<()> {
        self.trail.add_reason(conflict)?;
        self.derivation.contradiction(self.trail.reasons());
        Ok(())
    }

    /// Refutes the node, or fixes what it can and chooses a branching.
    fn examine(&mut self, budget: &mut Budget) -> Written<NodeEnd> {
        budget.counters.nodes += 1;
        let mut thorough = false;
        loop {
            if let Some(conflict) = self.propagate_short_rows(budget)? {
                return Ok(NodeEnd::Conflict(conflict));
            }
            self.lp.solve(&self.trail, thorough, budget)?;
            if self.lp.prices.gap < 0.0 {
                if self.combination.refute(&self.lp.prices, &self.trail, budget)? {
                    return Ok(NodeEnd::Conflict(self.write_combination()));
                }
                if !std::mem::replace(&mut thorough, true) {
                    continue;
                }
            } else if self.lp.prices.forced >= FEWEST_FIXINGS {
                self.combination.price(&self.lp.prices, &self.trail, budget)?;
                if self.combination.is_broken() {
                    return Ok(NodeEnd::Conflict(self.write_combination()));
                }
                self.fix_forced_items()?;
            }
            let free = self.trail.free().len();
            if let Some(conflict) = self.propagate_short_rows(budget)? {
                return Ok(NodeEnd::Conflict(conflict));
            }
            if self.trail.free().len() == free {
                return match self.lp.branching(&self.trail, budget)? {
                    Some(decision) => Ok(NodeEnd::Branch(decision)),
                    None => self.branch_blindly(budget),
                };
            }
        }
    }

    fn write_combination(&mut self) -> ConstraintId {
        self.derivation.sum(self.combination.parts(&self.trail))
    }

    fn fix_forced_items(&mut self) -> Written<()> {
        if self.combination.forced().next().is_some() {
            self.open_case()?;
            let id = self.write_combination();
            self.trail.add_reason(id)?;
            self.combination.forced().for_each(|(item, taken)| self.trail.fix(item, taken));
        }
        Ok(())
    }

    /// For an LP whose solution looks whole, yet proves nothing: takes the item whose rounding errors weigh most.
    fn branch_blindly(&mut self, budget: &mut Budget) -> Written<NodeEnd> {
        if let Some(conflict) = self.propagate_every_row(budget)? {
            return Ok(NodeEnd::Conflict(conflict));
        }
        let profit = |item: u32| self.system.problem.profits[item as usize];
        let item = self.trail.free().iter().copied().max_by_key(|&item| profit(item).abs());
        item.map(|item| NodeEnd::Branch(Decision::Fix(item, profit(item) < 0))).ok_or(ProofFailure::Untrue)
    }

    /// Returns a constraint that is broken, if it meets one. If a pass fixes the last free item, another checks the
    /// rows that came before.
    fn propagate_every_row(&mut self, budget: &mut Budget) -> Written<Option<ConstraintId>> {
        loop {
            let free = self.trail.free().len();
            for row in 0..self.trail.ids.len() {
                if !self.propagate(row, budget)? {
                    return Ok(Some(self.trail.ids[row]));
                }
            }
            if self.trail.free().len() == free || !self.trail.free().is_empty() {
                return Ok(None);
            }
        }
    }

    /// Propagates the short rows that the newly fixed items burden.
    fn propagate_short_rows(&mut self, budget: &mut Budget) -> Written<Option<ConstraintId>> {
        let problem = &self.system.problem;
        while self.has_short_rows && self.propagated < self.trail.states().len() {
            let (item, taken) = self.trail.state(self.propagated);
            self.propagated += 1;
            budget.spend(5 + 2 * problem.column(item).len() as u64)?;
            for &(row, weight) in problem.column(item) {
                let row = row as usize;
                if (weight > 0) == taken
                    && problem.rows.get(row).len() <= LONGEST_PROPAGATED
                    && !self.propagate(row, budget)?
                {
                    return Ok(Some(self.trail.ids[row]));
                }
            }
        }
        Ok(None)
    }

    /// Fixes the items that no longer fit a row. Returns false if it is overfull.
    fn propagate(&mut self, row: usize, budget: &mut Budget) -> Written<bool> {
        let (terms, slack) = (self.system.problem.rows.get(row), self.trail.slack(row));
        budget.spend(10 + 4 * terms.len() as u64)?;
        if (0..self.system.problem.heaviest[row]).contains(&slack) {
            let free = self.trail.free().len();
            for &(item, weight) in terms {
                if weight.abs() > slack && self.trail.fixed[item as usize].is_none() {
                    self.trail.fix(item, weight < 0);
                }
            }
            if self.trail.free().len() < free {
                self.open_case()?;
                self.trail.add_reason(self.trail.ids[row])?;
            }
        }
        Ok(slack >= 0)
    }
}
