//! Splits the free items into sets that share no binding row, and solves all but the largest.
//!
//! Each of those holds at most half of the items, so searches nest at most log₂ n deep.

use std::collections::HashMap;
use std::ops::Range;

use super::enumeration::enumerate;
use super::postsolve::Keeps;
use super::remainder::subproblem_of;
use crate::base::budget::{Budget, Halt, Step};
use crate::base::memory::{self, OutOfMemory};
use crate::model::{Collector, Cutoff, Domain, Goal, SolutionSink, SparseProblem};

/// Searches a component to its optimum.
pub(crate) type Solve<'a> = &'a dyn Fn(SparseProblem, &dyn SolutionSink, &mut Budget) -> Step<()>;

/// Up to this size a component is enumerated.
const MOST_ENUMERATED: usize = 12;
/// The cache of solved components is emptied once its keys hold this many numbers.
const MOST_REMEMBERED: usize = 1 << 19;

pub(crate) struct Components {
    /// Items and rows, one component after another, and where each ends.
    items: Vec<u32>,
    rows: Vec<u32>,
    ends: Vec<(usize, usize)>,
    item_seen: Vec<bool>,
    row_seen: Vec<bool>,
    places: Vec<u32>,
    /// The best solution, if any, of each component that was searched, keyed by its items, rows and slacks.
    solved: HashMap<Vec<i64>, Option<Vec<bool>>>,
    remembered: usize,
}

impl Components {
    /// A component is fixed at one of its optima, whatever its count.
    pub const KEEPS: Keeps = Keeps::OneBest;

    pub fn new(problem: &SparseProblem) -> Result<Self, OutOfMemory> {
        Ok(Self {
            items: memory::with_capacity(problem.items())?,
            rows: memory::with_capacity(problem.rows.len())?,
            ends: Vec::new(),
            item_seen: Vec::new(),
            row_seen: Vec::new(),
            places: memory::filled(0, problem.items())?,
            solved: HashMap::new(),
            remembered: 0,
        })
    }

    /// Fixes every component of a propagated domain at a best solution, but for one that is the largest
    /// and not tiny. Returns false if one has no solution.
    pub fn settle(
        &mut self,
        problem: &SparseProblem,
        domain: &mut Domain,
        solve: Solve,
        budget: &mut Budget,
    ) -> Step<bool> {
        let Some(large) = self.settle_tiny(problem, domain, budget)? else { return Ok(false) };
        let largest = large.iter().copied().max_by_key(|&index| self.items(index).len());
        for index in large.into_iter().filter(|&index| Some(index) != largest) {
            if !self.solve(problem, domain, index, solve, budget)? || !domain.propagate(problem, budget)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Finds the components of a propagated domain, and fixes the tiny ones at a best solution.
    /// Returns the others, or `None` if one has no solution.
    pub fn settle_tiny(
        &mut self,
        problem: &SparseProblem,
        domain: &mut Domain,
        budget: &mut Budget,
    ) -> Step<Option<Vec<usize>>> {
        self.find(problem, domain, budget)?;
        let (mut large, tiny) =
            (Vec::new(), if budget.overrides().no_shortcuts { 2 } else { MOST_ENUMERATED });
        for index in 0..self.ends.len() {
            let (items, _) = self.spans(index);
            if items.len() > tiny {
                memory::push(&mut large, index)?;
            } else if !enumerate(problem, domain, &mut self.items[items], budget)?
                || !domain.propagate(problem, budget)?
            {
                return Ok(None);
            }
        }
        Ok(Some(large))
    }

    /// The items of a component. Once it has been extracted or put in order, they are in the order of that problem.
    pub fn items(&self, index: usize) -> &[u32] {
        &self.items[self.spans(index).0]
    }

    pub fn put_in_order(&mut self, index: usize) {
        self.sorted_spans(index);
    }

    /// A component as a problem of its own.
    pub fn extract(
        &mut self,
        problem: &SparseProblem,
        domain: &Domain,
        index: usize,
        budget: &mut Budget,
    ) -> Step<SparseProblem> {
        let (items, rows) = self.sorted_spans(index);
        let (items, rows) = (&self.items[items], &self.rows[rows]);
        (0..).zip(items).for_each(|(place, &item)| self.places[item as usize] = place);
        subproblem_of(problem, domain, (items, rows), |item| Some(self.places[item as usize]), budget)
    }

    /// Fixes an extracted component at one of its solutions.
    pub fn fix(
        &self,
        problem: &SparseProblem,
        domain: &mut Domain,
        index: usize,
        chosen: &[bool],
    ) -> Result<(), OutOfMemory> {
        self.items(index).iter().zip(chosen).try_for_each(|(&item, &taken)| domain.fix(problem, item, taken))
    }

    /// Where a component's items and rows are.
    fn spans(&self, index: usize) -> (Range<usize>, Range<usize>) {
        let (start, end) = (if index == 0 { (0, 0) } else { self.ends[index - 1] }, self.ends[index]);
        (start.0..end.0, start.1..end.1)
    }

    fn sorted_spans(&mut self, index: usize) -> (Range<usize>, Range<usize>) {
        let (items, rows) = self.spans(index);
        self.items[items.clone()].sort_unstable();
        self.rows[rows.clone()].sort_unstable();
        (items, rows)
    }

    fn find(&mut self, problem: &SparseProblem, domain: &Domain, budget: &mut Budget) -> Step<()> {
        memory::refill(&mut self.item_seen, false, problem.items())?;
        memory::refill(&mut self.row_seen, false, problem.rows.len())?;
        self.items.clear();
        self.rows.clear();
        self.ends.clear();
        for first in domain.free_items() {
            if std::mem::replace(&mut self.item_seen[first as usize], true) {
                continue;
            }
            let mut next = self.items.len();
            self.items.push(first);
            while let Some(&item) = self.items.get(next) {
                next += 1;
                budget.spend(10 + 2 * problem.column(item).len() as u64)?;
                for &(row, _) in problem.column(item) {
                    if std::mem::replace(&mut self.row_seen[row as usize], true) || !domain.binds(row) {
                        continue;
                    }
                    self.rows.push(row);
                    for &(other, _) in problem.rows.get(row as usize) {
                        if !self.item_seen[other as usize] && domain.is_free(other) {
                            self.item_seen[other as usize] = true;
                            self.items.push(other);
                        }
                    }
                }
            }
            memory::push(&mut self.ends, (self.items.len(), self.rows.len()))?;
        }
        Ok(())
    }

    /// Fixes a component at a best solution, which is remembered. Returns false if it has none.
    fn solve(
        &mut self,
        problem: &SparseProblem,
        domain: &mut Domain,
        index: usize,
        solve: Solve,
        budget: &mut Budget,
    ) -> Step<bool> {
        let (items, rows) = self.sorted_spans(index);
        let slacks =
            self.rows[rows].iter().flat_map(|&row| [-1 - i64::from(row), domain.slack[row as usize]]);
        let key = memory::collected(self.items[items].iter().map(|&item| item.into()).chain(slacks))?;
        if let Some(known) = self.solved.get(&key) {
            let Some(chosen) = known else { return Ok(false) };
            self.fix(problem, domain, index, chosen)?;
            return Ok(true);
        }
        let (own, found) =
            (self.extract(problem, domain, index, budget)?, Collector::new(Cutoff::NONE, Goal::Best));
        budget.quietly(|budget| solve(own, &found, budget))?;
        let best = found.best().take().map(|(_, chosen)| chosen);
        let feasible = best.is_some();
        if let Some(chosen) = &best {
            self.fix(problem, domain, index, chosen)?;
        }
        if self.remembered > MOST_REMEMBERED {
            self.solved.clear();
            self.remembered = 0;
        }
        self.solved.try_reserve(1).map_err(|_| Halt::OutOfMemory)?;
        self.remembered += key.len();
        self.solved.insert(key, best);
        Ok(feasible)
    }
}
