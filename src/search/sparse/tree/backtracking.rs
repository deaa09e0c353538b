//! A complete search by propagation alone, for problems in which few items have a profit, such as colourings.
//!
//! There the LP says little and costs much. The cutoff becomes a row. Each branching takes a row that the lower bounds
//! break, the one with the fewest ways out for the dead ends that it has led to, and raises one of its items.

use super::Tree;
use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::base::methods::Method;
use crate::model::{Change, Cutoff, Domain, Goal, SparseProblem, Weights};
use crate::search::task::Effort;

/// It runs if at most one item in so many has a profit, and the problem is no larger than this.
const PAYING_ONE_IN: usize = 5;
const LARGEST_SIZE: u64 = 200_000;

pub(super) struct Backtracking {
    /// The tree's problem without its groups, and with the cutoff as the last row.
    problem: SparseProblem,
    cutoff: Cutoff,
    domain: Domain,
    /// The rows with a negative weight, which alone can be broken at the lower bounds of a propagated domain.
    demands: Vec<u32>,
    dead_ends: Vec<f32>,
    /// For each branching whose lower side is still to come: the length of the trail, that side, and the row.
    waiting: Vec<(usize, Change, u32)>,
    is_open: bool,
}

impl Tree<'_> {
    pub(super) fn suits_backtracking(&self, budget: &Budget) -> bool {
        PAYING_ONE_IN * self.paying_items <= self.problem.items()
            && self.problem.size() <= LARGEST_SIZE
            && matches!(self.effort, Effort::Proof | Effort::Refutation)
            && self.sink.goal() != Goal::Every
            && budget.is_on(Method::Backtracking)
    }

    /// Goes on for about so much `work`, and closes the sink if it has ruled out every better solution.
    pub(super) fn backtrack(&mut self, work: u64, budget: &mut Budget) -> Step<()> {
        let (end, is_symmetric) = (budget.counters.work + work, self.is_symmetric(budget)?);
        let mut search = self.backtracking.take().map_or_else(|| self.new_backtracking(budget), Ok)?;
        while budget.counters.work < end && self.sink.cutoff() != Cutoff::CLOSED {
            if search.cutoff != self.sink.cutoff() {
                search.start_under(self.sink.cutoff(), budget)?;
            }
            let (decision, row) = if search.is_open {
                let Some((row, item, below)) = search.branching(budget)? else {
                    // The cutoff rises with this solution, and then the search starts over.
                    self.offer(|item| search.domain.bounds[item][0], budget)?;
                    budget.spend(self.problem.size())?;
                    continue;
                };
                memory::push(
                    &mut search.waiting,
                    (search.domain.trail.len(), Change::side(item, below, false), row),
                )?;
                (Change::side(item, below, true), row)
            } else {
                let Some((length, decision, row)) = search.waiting.pop() else {
                    self.sink.tighten_upper_bound(search.cutoff.value());
                    break;
                };
                search.domain.undo(&search.problem, length);
                (decision, row)
            };
            let (problem, domain) = (&search.problem, &mut search.domain);
            let applied = match self.symmetry.as_mut().filter(|_| is_symmetric) {
                Some(symmetry) => symmetry.decide(problem, domain, decision, budget)?,
                None => domain.apply(problem, decision)?,
            };
            search.is_open = applied && domain.propagate(problem, budget)?;
            search.dead_ends[row as usize] += f32::from(!search.is_open);
        }
        self.backtracking = Some(search);
        Ok(())
    }

    fn new_backtracking(&self, budget: &mut Budget) -> Step<Backtracking> {
        let (mut rows, profits) = (self.problem.rows.try_clone()?, memory::copied(&self.problem.profits)?);
        rows.retain(|row| row < self.first_group_row);
        rows.push(&memory::collected(Weights::Dense(&profits).terms().map(|term| (term.0, -term.1)))?, 0)?;
        let demands = (0..rows.len()).filter(|&row| rows.get(row).iter().any(|term| term.1 < 0));
        let demands = memory::gathered(demands.map(|row| row as u32), budget)?;
        let problem =
            SparseProblem::with_quantities(profits, memory::copied(&self.problem.quantities)?, rows, budget)?;
        let (domain, dead_ends) = (Domain::new(&problem, budget)?, memory::filled(1.0, problem.rows.len())?);
        Ok(Backtracking {
            problem,
            cutoff: Cutoff::CLOSED,
            domain,
            demands,
            dead_ends,
            waiting: Vec::new(),
            is_open: false,
        })
    }
}

impl Backtracking {
    fn start_under(&mut self, cutoff: Cutoff, budget: &mut Budget) -> Step<()> {
        let last = self.problem.rows.len() - 1;
        let (least, most) = self.problem.activity_range(self.problem.rows.get(last));
        self.problem.rows.capacities[last] = (-1 - cutoff.value()).clamp(least - 1, most);
        (self.cutoff, self.domain) = (cutoff, Domain::new(&self.problem, budget)?);
        self.waiting.clear();
        self.is_open = self.domain.propagate(&self.problem, budget)?;
        Ok(())
    }

    /// A row, the item that is to mend it, and the quantity above which that is tried first. `None` if no row is broken.
    fn branching(&self, budget: &mut Budget) -> Step<Option<(u32, u32, i64)>> {
        let (mut best, mut least_score, mut work) = (None, f32::INFINITY, 0);
        for &row in self.demands.iter().filter(|&&row| self.domain.binds(row)) {
            let terms = self.problem.rows.get(row as usize);
            let ways = terms.iter().filter(|term| term.1 < 0 && self.domain.is_free(term.0));
            let relief = ways.clone().map(|&(item, weight)| -weight * self.domain.width(item)).sum::<i64>();
            let excess = relief - self.domain.slack[row as usize];
            work += 3 + 2 * terms.len() as u64;
            let merit =
                |&&(item, _): &&(u32, i64)| (self.domain.width(item), -self.problem.profits[item as usize]);
            if excess > 0
                && let Some(&(item, weight)) = ways.clone().min_by_key(merit)
            {
                let rows = self.problem.column(item).len() as f32;
                let score = (ways.count() as f32 + 1.0 / rows) / self.dead_ends[row as usize].sqrt();
                let steps = ((excess - 1) / -weight + 1).min(self.domain.width(item));
                if score < least_score {
                    (best, least_score) =
                        (Some((row, item, self.domain.bounds[item as usize][0] + steps - 1)), score);
                }
            }
        }
        budget.spend(work + self.demands.len() as u64).map(|()| best)
    }
}
