//! Dominance as a precedence among the free items of a node.
//!
//! An item dominates another if it is worth no less and weighs no more in every row that still binds.
//! Swapping a chosen item for one that dominates it loses nothing, so some best solution of the node obeys
//! every precedence at once. The swap may change the count, since items differ in their units, but a window
//! is among the rows. Equal profits are ordered by total weight, then by index. That order ignores the
//! fixings, since the two sides of a branching may see different ones.

use crate::base::budget::{Budget, Step};
use crate::base::memory::{self, OutOfMemory};
use crate::model::{Change, Domain, SparseProblem, Term};

pub(crate) struct Dominance {
    related: Vec<u32>,
    /// The call in which each item was last compared.
    seen: Vec<u64>,
    calls: u64,
}

impl Dominance {
    pub fn new(items: usize) -> Result<Self, OutOfMemory> {
        Ok(Self { related: Vec::new(), seen: memory::filled(0, items)?, calls: 0 })
    }

    /// Takes one side of a branching, and propagates it. Returns false if it is infeasible.
    pub fn decide(
        &mut self,
        problem: &SparseProblem,
        domain: &mut Domain,
        decision: Change,
        budget: &mut Budget,
    ) -> Step<bool> {
        match decision {
            Change::Bound { item, up: taken, .. } if domain.is_free(item) => {
                self.fix(problem, domain, (item, taken), budget)?
            }
            _ if !domain.apply(problem, decision)? => return Ok(false),
            _ => {}
        }
        domain.propagate(problem, budget)
    }

    /// Takes a free `item` with all that dominate it, or leaves it with all that it dominates.
    pub fn fix(
        &mut self,
        problem: &SparseProblem,
        domain: &mut Domain,
        (item, taken): (u32, bool),
        budget: &mut Budget,
    ) -> Step<()> {
        self.calls += 1;
        self.seen[item as usize] = self.calls;
        self.related.clear();
        let rows = problem.column(item).iter().filter(|entry| entry.1 > 0 && domain.binds(entry.0));
        for &(row, weight) in rows {
            let terms = problem.rows.get(row as usize);
            budget.spend(8 * terms.len() as u64)?;
            for &(other, its_weight) in terms {
                if !domain.is_free(other) || self.seen[other as usize] == self.calls {
                    continue;
                }
                self.seen[other as usize] = self.calls;
                let (better, worse) = if taken { (other, item) } else { (item, other) };
                let lighter = if taken { its_weight <= weight } else { weight <= its_weight };
                if lighter && dominates(problem, domain, better, worse) {
                    memory::push(&mut self.related, other)?;
                }
            }
            // Whatever the item dominates lies in each of its rows, and a full row holds every item.
            if !taken || terms.len() == problem.items() {
                break;
            }
        }
        domain.fix(problem, item, taken)?;
        Ok(self.related.iter().try_for_each(|&other| domain.fix(problem, other, taken))?)
    }
}

fn dominates(problem: &SparseProblem, domain: &Domain, better: u32, worse: u32) -> bool {
    let (high, low) = (problem.profits[better as usize], problem.profits[worse as usize]);
    if high < low {
        return false;
    }
    let mut lighter_by = 0;
    let (mut light, mut heavy) = (problem.column(better), problem.column(worse));
    let next_row = |column: &[Term]| column.first().map_or(u32::MAX, |entry| entry.0);
    while !(light.is_empty() && heavy.is_empty()) {
        let row = next_row(light).min(next_row(heavy));
        let [light, heavy] = [&mut light, &mut heavy].map(|column| {
            if next_row(column) == row { column.split_off_first().map_or(0, |entry| entry.1) } else { 0 }
        });
        if light > heavy && domain.binds(row) {
            return false;
        }
        lighter_by += i128::from(heavy) - i128::from(light);
    }
    (high, lighter_by, worse) > (low, 0, better)
}
