//! The local domain of a node: its fixings, activity-based propagation, and a trail to undo them. All in integers.

use super::{SparseProblem, least_activity};
use crate::base::budget::{Budget, Step};
use crate::base::memory::{self, OutOfMemory};

/// A bound change, made by a branching or by propagation.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Change {
    Fix(u32, bool),
    /// Lowers a row's capacity.
    Shrink {
        row: u32,
        by: u32,
    },
}

pub(crate) struct Domain {
    pub fixed: Vec<Option<bool>>,
    pub capacities: Vec<i64>,
    /// Each row's capacity, less its least activity under the fixings.
    pub slack: Vec<i64>,
    /// Each row's greatest activity less its least: the sum of its free items' absolute weights.
    pub spread: Vec<i64>,
    pub trail: Vec<Change>,
    /// Rows that may force an item.
    pending: Vec<u32>,
    is_pending: Vec<bool>,
    /// Work done since the last propagation.
    work: u64,
}

impl Domain {
    pub fn new(problem: &SparseProblem, budget: &mut Budget) -> Step<Self> {
        let rows = problem.rows.len();
        let (mut slack, mut spread) = (memory::with_capacity(rows)?, memory::with_capacity(rows)?);
        for (terms, capacity) in problem.rows.iter() {
            budget.spend(terms.len() as u64)?;
            slack.push(capacity - least_activity(terms.iter().copied()));
            spread.push(terms.iter().map(|term| term.1.abs()).sum());
        }
        Ok(Self {
            fixed: memory::filled(None, problem.items())?,
            capacities: memory::copied(&problem.rows.capacities)?,
            slack,
            spread,
            trail: Vec::new(),
            pending: memory::collected(0..rows as u32)?,
            is_pending: memory::filled(true, rows)?,
            work: 0,
        })
    }

    /// The choice that takes the items which are fixed at 1, and no other.
    pub fn taken(&self, budget: &mut Budget) -> Step<Vec<bool>> {
        memory::gathered(self.fixed.iter().map(|&state| state == Some(true)), budget)
    }

    #[inline]
    pub fn is_free(&self, item: u32) -> bool {
        self.fixed[item as usize].is_none()
    }

    pub fn free_items(&self) -> impl Iterator<Item = u32> {
        (0..self.fixed.len() as u32).filter(|&item| self.is_free(item))
    }

    /// Whether the free items can overfill `row`.
    #[inline]
    pub fn binds(&self, row: u32) -> bool {
        self.spread[row as usize] > self.slack[row as usize]
    }

    /// Returns false if the item is fixed the other way. What follows is left to `propagate`.
    pub fn apply(&mut self, problem: &SparseProblem, change: Change) -> Result<bool, OutOfMemory> {
        match change {
            Change::Fix(item, taken) => {
                if let Some(state) = self.fixed[item as usize] {
                    return Ok(state == taken);
                }
                self.fixed[item as usize] = Some(taken);
                self.work += 10 + 4 * problem.column(item).len() as u64;
                for &(row, weight) in problem.column(item) {
                    self.spread[row as usize] -= weight.abs();
                    if (weight > 0) == taken {
                        self.consume(problem, row as usize, weight.abs());
                    }
                }
            }
            Change::Shrink { row, by } => {
                self.capacities[row as usize] -= i64::from(by);
                self.consume(problem, row as usize, by.into());
            }
        }
        memory::push(&mut self.trail, change)?;
        Ok(true)
    }

    /// Fixes an item that is free.
    pub fn fix(&mut self, problem: &SparseProblem, item: u32, taken: bool) -> Result<(), OutOfMemory> {
        debug_assert!(self.is_free(item));
        self.apply(problem, Change::Fix(item, taken)).map(drop)
    }

    /// Fixes a free item of a propagated domain, and propagates that. If it fails, the domain is as it was.
    pub fn try_fix(
        &mut self,
        problem: &SparseProblem,
        item: u32,
        taken: bool,
        budget: &mut Budget,
    ) -> Step<bool> {
        let length = self.trail.len();
        self.fix(problem, item, taken)?;
        let feasible = self.propagate(problem, budget)?;
        if !feasible {
            self.undo(problem, length);
        }
        Ok(feasible)
    }

    #[inline]
    fn consume(&mut self, problem: &SparseProblem, row: usize, amount: i64) {
        self.slack[row] -= amount;
        if self.slack[row] < problem.heaviest[row] && !self.is_pending[row] {
            self.is_pending[row] = true;
            self.pending.push(row as u32);
        }
    }

    /// Fixes every item that no longer fits. Returns false if a row is overfull.
    pub fn propagate(&mut self, problem: &SparseProblem, budget: &mut Budget) -> Step<bool> {
        while let Some(row) = self.pending.pop() {
            self.is_pending[row as usize] = false;
            let slack = self.slack[row as usize];
            if slack < 0 {
                return Ok(false);
            }
            if self.binds(row) {
                let terms = problem.rows.get(row as usize);
                for &(item, weight) in terms {
                    if weight.abs() > slack && self.is_free(item) {
                        self.fix(problem, item, weight < 0)?;
                    }
                }
                budget.spend(std::mem::take(&mut self.work) + 2 * terms.len() as u64)?;
            }
        }
        budget.spend(std::mem::take(&mut self.work))?;
        Ok(true)
    }

    /// Goes back to when the trail was `length` long, which must have been a propagated state.
    pub fn undo(&mut self, problem: &SparseProblem, length: usize) {
        for row in self.pending.drain(..) {
            self.is_pending[row as usize] = false;
        }
        for change in self.trail.drain(length..) {
            match change {
                Change::Fix(item, taken) => {
                    self.fixed[item as usize] = None;
                    for &(row, weight) in problem.column(item) {
                        self.spread[row as usize] += weight.abs();
                        self.slack[row as usize] += weight.abs() * i64::from((weight > 0) == taken);
                    }
                }
                Change::Shrink { row, by } => {
                    self.capacities[row as usize] += i64::from(by);
                    self.slack[row as usize] += i64::from(by);
                }
            }
        }
    }
}
