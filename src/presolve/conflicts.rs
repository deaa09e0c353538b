//! Cliques of 0-1 items of which no two fit together. The conflicts are read off the rows, never stored.

use crate::base::budget::{Budget, Step};
use crate::base::memory::{self, OutOfMemory};
use crate::model::{SparseProblem, Term};

/// A clique as it grows.
pub(crate) struct Clique<'a> {
    problem: &'a SparseProblem,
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
    pub fn new(problem: &'a SparseProblem) -> Result<Self, OutOfMemory> {
        let slack = |(terms, capacity): (&[Term], i64)| capacity - problem.activity_range(terms).0;
        Ok(Self {
            problem,
            terms: Vec::new(),
            candidates: memory::with_capacity(problem.items())?,
            slacks: memory::collected(problem.rows.iter().map(slack))?,
            marks: memory::filled(0, problem.items())?,
            calls: 0,
        })
    }

    pub fn clear(&mut self) {
        self.terms.clear();
        self.candidates.clear();
    }

    /// Adds a first member, or one that conflicts with all the others.
    pub fn add(&mut self, item: u32, budget: &mut Budget) -> Step<()> {
        let (problem, first) = (self.problem, self.terms.is_empty());
        memory::push(&mut self.terms, (item, 1))?;
        if !first && self.candidates.is_empty() {
            return Ok(());
        }
        self.calls += 1;
        for &(row, weight) in problem.column(item) {
            let room = self.slacks[row as usize].saturating_sub(weight).max(0);
            if weight <= 0 || problem.heaviest[row as usize] <= room {
                continue;
            }
            let terms = problem.rows.get(row as usize);
            budget.spend(5 + 2 * terms.len() as u64)?;
            for &(other, _) in
                terms.iter().filter(|term| term.1 > room && term.0 != item && problem.most(term.0) == 1)
            {
                if std::mem::replace(&mut self.marks[other as usize], self.calls) != self.calls && first {
                    self.candidates.push(other);
                }
            }
        }
        self.candidates.retain(|&other| self.marks[other as usize] == self.calls);
        budget.spend((20 + problem.column(item).len() + 6 * self.candidates.len()) as u64)
    }
}
