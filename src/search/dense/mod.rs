//! The dense engine, for a few long rows: heuristics first, and then a proof count by count.

mod cores;
mod count;

mod equal_profits;
mod equations;
mod frontier;
mod lazy_rows;
#[cfg(test)]
mod margins;
mod mitm;
mod pieces;
mod population;
mod raised;
mod root;
mod schedule;
mod stages;
mod state;
mod sweep;
#[cfg(test)]
mod tests;
mod tree;
mod trials;
mod turns;

use cores::Heuristics;
use count::CountLp;
use equal_profits::EqualProfits;
use frontier::Frontier;
pub(super) use state::DenseState;
use sweep::Sweep;
use turns::Turns;

use super::heuristics::RootLp;
use super::task::{Effort, Exit, HeuristicProgress, Subsearch, Task};
use super::{one_row, select};
use crate::base::budget::{Budget, Halt, MILLISECOND, Step};
use crate::base::memory;
use crate::model::{Cutoff, DenseProblem, Goal, SolutionSink, Subproblem, saturated};
use crate::presolve::{self, Keeps};

/// The work that the knapsack solver gets for its bound, and more for each item.
const KNAPSACK_WORK: (u64, u64) = (5 * MILLISECOND, 300);
/// A root LP that takes this much work is handed to the caller as a warm start.
const COSTLY_LP: u64 = 5 * MILLISECOND;
/// Up to this many items the proof is quicker than any heuristic.
const FEW_ITEMS: usize = 20;
const FEW_ROWS: usize = 10;
/// Ties are heavy if this many items beyond the basic ones have no reduced cost, and one in this many of all.
const HEAVY_TIES: (usize, usize) = (12, 8);

/// A search that can be halted and run again. It then goes on where it was.
pub(super) struct DenseSearch<'a> {
    effort: Effort,
    is_outermost: bool,
    progress: &'a mut HeuristicProgress,
    state: &'a mut DenseState,
    sink: &'a dyn SolutionSink,
    search: Subsearch,
    counts: CountLp<'a>,
    /// `None` if the LP shows that the cutoff admits nothing.
    lp: Option<RootLp>,
    long_rows: usize,
    /// The long rows that the LP does not leave loose.
    tight_rows: usize,
    has_heavy_ties: bool,
    equal_profits: Option<EqualProfits<'a>>,
}

impl<'a> DenseSearch<'a> {
    /// Solves the root LP.
    pub fn new(
        problem: &'a DenseProblem,
        (task, state): (&'a mut Task, &'a mut DenseState),
        sink: &'a dyn SolutionSink,
        search: Subsearch,
        budget: &mut Budget,
    ) -> Step<Self> {
        let (mut counts, mut lp) = (CountLp::new(problem, budget)?, None);
        let work_before = budget.counters.work;
        // With hundreds of rows the LP may not finish, and its duals so far still guide the heuristics.
        while lp.is_none() && sink.cutoff() != Cutoff::CLOSED {
            budget.within((budget.work_left() / 4 * 3).max(MILLISECOND), |budget| {
                let mut bound = counts.relax(problem.window(), budget)?;
                sink.tighten_upper_bound(saturated(bound.upper_bound()));
                if sink.cutoff() != Cutoff::CLOSED && matches!(bound.finished, Ok(()) | Err(Halt::Allowance))
                {
                    lp = Some(budget.uninterrupted(|budget| RootLp::new(&mut bound, problem, budget))?);
                }
                bound.finished
            })?;
        }
        let is_costly = budget.counters.work - work_before >= COSTLY_LP || budget.overrides().no_shortcuts;
        if is_costly && task.is_outermost && task.root_lp.is_none() {
            task.root_lp = Some(counts.warm_start()?);
        }
        let sample = || (0..problem.items()).step_by((problem.items() / 4096) | 1);
        let is_long = |&row: &usize| {
            select::is_long(sample().filter(|&item| problem.row(row)[item] != 0).count(), sample().len())
        };
        let ties = lp.as_ref().map_or(0, |lp| sample().filter(|&item| lp.is_tied(problem, item)).count());
        let mut tight_rows = 0;
        for row in (0..problem.rows()).filter(is_long) {
            budget.spend(if problem.rows() <= FEW_ROWS { 0 } else { problem.items() as u64 })?;
            // Few rows all count as tight: their number changes nothing, and a pass over all items may be long.
            let is_loose = |lp: &RootLp| lp.duals[row] == 0.0 && root::looseness(problem, &lp.x, row) >= 1.0;
            tight_rows += usize::from(problem.rows() <= FEW_ROWS || !lp.as_ref().is_some_and(is_loose));
        }
        let basic = lp.as_ref().map_or(0, |lp| lp.duals.iter().filter(|&&dual| dual > 0.0).count());
        Ok(Self {
            effort: task.effort,
            is_outermost: task.is_outermost,
            progress: &mut task.progress,
            state,
            sink,
            search,
            counts,
            lp,
            long_rows: (0..problem.rows()).filter(is_long).count(),
            tight_rows,
            has_heavy_ties: ties >= basic + HEAVY_TIES.0.max(sample().len() / HEAVY_TIES.1),
            equal_profits: EqualProfits::of(problem).filter(|_| sink.goal() != Goal::Every),
        })
    }

    pub fn has_heavy_ties(&self) -> bool {
        self.has_heavy_ties
    }

    /// Whether the problem is of a kind that has a method of its own, which a rival would only disturb.
    pub fn has_own_method(&self) -> bool {
        self.equal_profits.is_some()
    }

    pub fn run(&mut self, budget: &mut Budget) -> Step<Exit> {
        let (problem, sink, search) = (self.counts.problem, self.sink, self.search);
        let Some(lp) = &self.lp else { return Ok(Exit::Finished) };
        let heuristics = Heuristics { problem, lp, long_rows: self.tight_rows, sink, search };
        let use_heuristics = self.uses_heuristics(budget);
        if use_heuristics {
            heuristics.start(self.progress, budget)?;
        }
        if self.effort == Effort::Start {
            return Ok(Exit::GaveUp);
        }
        if let Some(equal_profits) = self.equal_profits {
            return equal_profits.search(&lp.duals, sink, search, budget).map(|()| Exit::Finished);
        }
        if self.state.proof.is_none() {
            if let Some(exit) = self.restart(lp, budget)? {
                return Ok(exit);
            }
            self.bound_by_binding_row(lp, budget)?;
            let start = Frontier::new(&mut self.counts, lp.count(problem), budget)?;
            sink.tighten_upper_bound(start.upper_bound());
            self.state.proof = Some((start, Sweep::of_all(start)));
        }
        // Among heavy ties the work does not fall with the gap.
        let has_trials = self.is_outermost
            && !self.has_heavy_ties
            && matches!(self.effort, Effort::Proof | Effort::Heuristic)
            && matches!(sink.goal(), Goal::Best | Goal::NearBest);
        loop {
            if let Some(exit) = self.restart(lp, budget)? {
                return Ok(exit);
            }
            let turns = Turns {
                heuristics: &heuristics,
                use_heuristics,
                has_trials,
                has_heavy_ties: self.has_heavy_ties,
                may_prove: self.effort != Effort::Heuristic,
            };
            if let Some(exit) = turns.take_next(self.state, self.progress, &mut self.counts, budget)? {
                return Ok(exit);
            }
        }
    }

    fn uses_heuristics(&self, budget: &Budget) -> bool {
        let is_large = self.counts.problem.items() > FEW_ITEMS && !budget.overrides().no_shortcuts;
        match self.effort {
            Effort::Start | Effort::Heuristic => true,
            Effort::Proof | Effort::Neighbourhood => is_large,
            Effort::Refutation => is_large && (self.has_heavy_ties || self.sink.cutoff() == Cutoff::NONE),
        }
    }

    /// Ends this run if the cutoff has met the bound, or now fixes enough items for a new start.
    fn restart(&self, lp: &RootLp, budget: &mut Budget) -> Step<Option<Exit>> {
        let (problem, cutoff) = (self.counts.problem, self.sink.cutoff());
        if cutoff == Cutoff::CLOSED {
            return Ok(Some(Exit::Finished));
        }
        // A new start would throw away what the proof has done.
        if self.state.has_begun_proof() {
            return Ok(None);
        }
        let gap = lp.gap(cutoff);
        let fixings = memory::gathered(
            lp.reduced_costs.iter().map(|cost| (cost.abs() > gap).then_some(*cost > 0.0)),
            budget,
        )?;
        let is_textbook = self.long_rows == problem.rows() && !self.has_heavy_ties && self.long_rows <= 30;
        if !select::worth_restarting(fixings.iter().flatten().count(), problem, is_textbook) {
            return Ok(None);
        }
        let rest =
            presolve::dense_without_fixed(problem, &fixings, problem.window(), Keeps::EverySolution, budget)?;
        let Some(rest) = rest else { return Ok(Some(Exit::Finished)) };
        presolve::log_removals(
            "reduced-cost fixing",
            (problem.items(), problem.rows()),
            (&rest.problem).into(),
            budget,
        );
        Ok(Some(Exit::Restart(rest.map(Subproblem::Dense))))
    }

    /// If the LP prices one row alone, the knapsack of that row bounds the problem, and often solves it.
    fn bound_by_binding_row(&self, lp: &RootLp, budget: &mut Budget) -> Step<()> {
        let (problem, largest) = (self.counts.problem, lp.duals.iter().copied().fold(0.0, f64::max));
        let mut priced = (0..problem.rows()).filter(|&row| lp.duals[row] > 1e-9 * largest);
        if let (Some(row), None, None) = (priced.next(), priced.next(), budget.overrides().engine) {
            budget.log(format_args!("search: one row binds, and gets the knapsack solver's bound"));
            let work = KNAPSACK_WORK.0 + KNAPSACK_WORK.1 * problem.items() as u64;
            budget.optional(work, |budget| one_row::solve(problem.into(), Some(row), self.sink, budget))?;
        }
        Ok(())
    }
}
