//! Cliques of items of which no two fit together. The conflicts are read off the rows, never stored.

use super::model::{Model, Term};
use crate::budget::{Budget, Step};
use crate::memory::{self, OutOfMemory};

/// A clique as it grows.
pub(super) struct Clique<'a> {
    model: &'a Model,
    /// The members, each with weight 1.
    pub terms: Vec<Term>,
    /// The items that conflict with every member.
    pub candidates: Vec<u32>,
    slacks: Vec<i64>,
    /// The call in which each item was last seen to conflict.
    marks: Vec<u64>,
    calls: u64,
}

impl<'a> Clique<'a> {
    pub fn new(model: &'a Model) -> Result<Self, OutOfMemory> {
        let least = |terms: &[Term]| terms.iter().map(|term| term.1.min(0)).sum::<i64>();
        Ok(Self {
            model,
            terms: Vec::new(),
            candidates: memory::with_capacity(model.items())?,
            slacks: memory::collected(model.rows.iter().map(|(terms, capacity)| capacity - least(terms)))?,
            marks: memory::filled(0, model.items())?,
            calls: 0,
        })
    }

    pub fn clear(&mut self) {
        self.terms.clear();
        self.candidates.clear();
    }

    /// Adds a first member, or one that conflicts with all the others.
    pub fn add(&mut self, item: u32, budget: &mut Budget) -> Step<()> {
        let (model, first) = (self.model, self.terms.is_empty());
        memory::push(&mut self.terms, (item, 1))?;
        if !first && self.candidates.is_empty() {
            return Ok(());
        }
        self.calls += 1;
        for &(row, weight) in model.column(item) {
            let room = self.slacks[row as usize].saturating_sub(weight).max(0);
            if weight <= 0 || model.heaviest[row as usize] <= room {
                continue;
            }
            let terms = model.rows.get(row as usize);
            budget.spend(5 + 2 * terms.len() as u64)?;
            for &(other, _) in terms.iter().filter(|term| term.1 > room && term.0 != item) {
                if std::mem::replace(&mut self.marks[other as usize], self.calls) != self.calls && first {
                    self.candidates.push(other);
                }
            }
        }
        self.candidates.retain(|&other| self.marks[other as usize] == self.calls);
        budget.spend((20 + model.column(item).len() + 6 * self.candidates.len()) as u64)
    }
}
