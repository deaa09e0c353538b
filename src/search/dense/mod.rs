//! The dense engine, for a few long rows: heuristics first, and then a proof count by count.

mod cores;
mod count;
mod equal_profits;
mod equations;
mod frontier;
mod lazy_rows;
mod listing;
#[cfg(test)]
mod margins;
mod mitm;
mod modular;
mod pieces;
mod population;
mod root;
mod stages;
mod sweep;
#[cfg(test)]
mod tests;
mod tree;
mod trials;
mod turns;

use cores::Heuristics;
use count::{CountLp, WarmLp};
use equal_profits::EqualProfits;
use frontier::Frontier;
use turns::{Activities, Aims};

use super::heuristics::RootLp;
use super::open_work::Hints;
use super::piece_list::{PieceList, Translation};
use super::task::{Effort, Exit, Subsearch, Task};
use super::{one_row, select};
use crate::base::budget::{Budget, MILLISECOND, Step, is_usable};
use crate::base::memory::{self, OutOfMemory};
use crate::base::methods::Method;
use crate::model::{Cutoff, DenseProblem, Goal, SolutionSink, Subproblem, saturated};
use crate::presolve::{self, Keeps};
use crate::relax::dense_lp::WarmStart;

/// The work that the knapsack solver gets for its bound, and more for each item.
const KNAPSACK_WORK: u64 = 5 * MILLISECOND;
const KNAPSACK_WORK_PER_ITEM: u64 = 300;
/// Up to this many items the proof is quicker than any heuristic.
const FEW_ITEMS: usize = 20;
const FEW_ROWS: usize = 10;
/// Ties are heavy if this many items beyond the basic ones have no reduced cost, and one in this many of all.
const FEWEST_HEAVY_TIES: usize = 12;
const HEAVY_TIES_ONE_IN: usize = 8;

/// A search that can be halted and run again. It then goes on where it was.
pub(super) struct DenseSearch {
    problem: DenseProblem,
    effort: Effort,
    is_outermost: bool,
    pauses_before_proof: bool,
    warm_start: Option<WarmStart>,
    lp: Option<WarmLp>,
    root: Option<Root>,
    /// The pieces of an earlier search, until the proof has taken them.
    earlier: Option<PieceList>,
    equal_profits: Option<EqualProfits>,
    activities: Activities,
}

/// The root LP, and what it shows of the problem's shape.
struct Root {
    lp: RootLp,
    long_rows: usize,
    /// The long rows that the LP does not leave loose.
    tight_rows: usize,
    has_heavy_ties: bool,
}

impl Root {
    fn new(lp: RootLp, problem: &DenseProblem, budget: &mut Budget) -> Step<Self> {
        let sample = || (0..problem.items()).step_by((problem.items() / 4096) | 1);
        let is_long = |&row: &usize| {
            select::is_long(sample().filter(|&item| problem.row(row)[item] != 0).count(), sample().len())
        };
        let (mut long_rows, mut tight_rows) = (0, 0);
        for row in (0..problem.rows()).filter(is_long) {
            // Few rows all count as tight: their number changes nothing, and a pass over all items may be long.
            let may_be_loose = problem.rows() > FEW_ROWS && lp.duals[row] == 0.0;
            budget.spend(if may_be_loose { problem.items() as u64 } else { 0 })?;
            long_rows += 1;
            tight_rows += usize::from(!may_be_loose || root::looseness(problem, &lp.x, row) < 1.0);
        }
        let ties = sample().filter(|&item| lp.is_tied(problem, item)).count();
        let basic = lp.duals.iter().filter(|&&dual| dual > 0.0).count();
        let has_heavy_ties = ties >= basic + FEWEST_HEAVY_TIES.max(sample().len() / HEAVY_TIES_ONE_IN);
        Ok(Self { lp, long_rows, tight_rows, has_heavy_ties })
    }

    /// Ends this run if the cutoff now fixes enough items for a new start.
    fn restart(&self, problem: &DenseProblem, cutoff: Cutoff, budget: &mut Budget) -> Step<Option<Exit>> {
        let gap = self.lp.gap(cutoff);
        let fixings = self.lp.reduced_costs.iter().map(|cost| (cost.abs() > gap).then_some(*cost > 0.0));
        let fixings = memory::gathered(fixings, budget)?;
        let is_textbook = self.long_rows == problem.rows() && !self.has_heavy_ties && self.long_rows <= 30;
        if !select::worth_restarting(fixings.iter().flatten().count(), problem, is_textbook) {
            return Ok(None);
        }
        let rest =
            presolve::dense_without_fixed(problem, &fixings, problem.window(), Keeps::EverySolution, budget)?;
        let Some(rest) = rest else { return Ok(Some(Exit::Finished)) };
        let before = (problem.items(), problem.rows());
        presolve::log_removals("reduced-cost fixing", before, (&rest.problem).into(), budget);
        Ok(Some(Exit::Restart(rest.map(Subproblem::Dense))))
    }

    /// If the LP prices one row alone, the knapsack of that row bounds the problem, and often solves it.
    fn bound_by_binding_row(
        &self,
        problem: &DenseProblem,
        sink: &dyn SolutionSink,
        budget: &mut Budget,
    ) -> Step<()> {
        let largest = self.lp.duals.iter().copied().fold(0.0, f64::max);
        let mut priced = (0..problem.rows()).filter(|&row| self.lp.duals[row] > 1e-9 * largest);
        if let (Some(row), None, None) = (priced.next(), priced.next(), budget.overrides().engine) {
            let work = KNAPSACK_WORK + KNAPSACK_WORK_PER_ITEM * problem.items() as u64;
            budget.attempt_within(Method::BindingRow, work, |budget| {
                budget.log(format_args!("search: one row binds, and gets the knapsack solver's bound"));
                one_row::solve(problem.into(), Some(row), sink, budget)
            })?;
        }
        Ok(())
    }
}

impl DenseSearch {
    pub fn new(problem: DenseProblem, task: &mut Task) -> Self {
        Self {
            problem,
            effort: task.effort,
            is_outermost: task.is_outermost,
            pauses_before_proof: task.pauses_before_proof,
            warm_start: task.warm_start.take(),
            lp: None,
            root: None,
            earlier: None,
            equal_profits: None,
            activities: Activities::new(task.hints),
        }
    }

    pub fn problem(&self) -> &DenseProblem {
        &self.problem
    }

    /// Keeps the proof to the pieces of an earlier search, if there are any.
    pub fn go_on_with(&mut self, list: Option<PieceList>) {
        self.earlier = list;
    }

    pub fn has_root_lp(&self) -> bool {
        self.root.is_some()
    }

    /// Returns false if the LP shows that the cutoff admits nothing.
    pub fn solve_root_lp(&mut self, sink: &dyn SolutionSink, budget: &mut Budget) -> Step<bool> {
        let problem = &self.problem;
        let warm = match &mut self.lp {
            Some(warm) => warm,
            cold => cold.insert(WarmLp::new(problem, self.warm_start.take(), budget)?),
        };
        let mut counts = CountLp::new(problem, warm);
        let mut bound = counts.relax(problem.window(), budget)?;
        if is_usable(bound.finished) {
            sink.tighten_upper_bound(saturated(bound.upper_bound()));
        }
        bound.finished?;
        if !sink.cutoff().admits(bound.upper_bound()) {
            return Ok(false);
        }
        let root = Root::new(RootLp::new(&mut bound, problem, budget)?, problem, budget)?;
        if sink.goal() != Goal::Every && budget.is_on(Method::EqualProfits) {
            self.equal_profits = EqualProfits::of(problem, &root.lp.duals, budget)?;
        }
        self.root = Some(root);
        Ok(true)
    }

    pub fn has_heavy_ties(&self) -> bool {
        self.root.as_ref().is_some_and(|root| root.has_heavy_ties)
    }

    /// Whether the problem is of a kind that has a method of its own, which a rival would only disturb.
    pub fn has_own_method(&self) -> bool {
        self.equal_profits.is_some()
    }

    pub fn is_proving(&self) -> bool {
        self.activities.was_proof_due || self.activities.has_begun_proof()
    }

    pub fn hints(&self) -> Hints {
        self.activities.hints()
    }

    pub fn open_pieces(&self) -> Result<Option<PieceList>, OutOfMemory> {
        match &self.earlier {
            Some(list) => list.translated(Translation::SAME).map(Some),
            None => self.activities.open_pieces(),
        }
    }

    pub fn run(&mut self, sink: &dyn SolutionSink, search: Subsearch, budget: &mut Budget) -> Step<Exit> {
        if !self.has_root_lp() && !self.solve_root_lp(sink, budget)? {
            return Ok(Exit::Finished);
        }
        let aims = self.aims(sink, budget);
        let Self { problem, lp: Some(warm), root: Some(root), earlier, equal_profits, activities, .. } = self
        else {
            unreachable!("the root LP is solved")
        };
        let heuristics = Heuristics { problem, lp: &root.lp, long_rows: root.tight_rows, sink, search };
        let counts = &mut CountLp::new(problem, warm);
        if aims.solutions {
            heuristics.start(&mut activities.cores, budget)?;
        }
        if self.effort == Effort::Start {
            return Ok(Exit::GaveUp);
        }
        if let Some(equal_profits) = equal_profits {
            return equal_profits.search(problem, sink, search, budget).map(|()| Exit::Finished);
        }
        while sink.cutoff() != Cutoff::CLOSED {
            // A new start would throw away what the proof has done.
            if !activities.has_begun_proof()
                && earlier.is_none()
                && let Some(exit) = root.restart(problem, sink.cutoff(), budget)?
            {
                return Ok(exit);
            }
            if !activities.has_counts() {
                root.bound_by_binding_row(problem, sink, budget)?;
                let start = Frontier::new(counts, root.lp.count(problem), budget)?;
                sink.tighten_upper_bound(start.upper_bound());
                activities.set_counts(start, earlier.take());
            } else if let Some(exit) = activities.take_turn(aims, &heuristics, counts, budget)? {
                return Ok(exit);
            }
        }
        Ok(Exit::Finished)
    }

    fn aims(&self, sink: &dyn SolutionSink, budget: &Budget) -> Aims {
        let has_heavy_ties = self.has_heavy_ties();
        let is_large = self.problem.items() > FEW_ITEMS && !budget.overrides().no_shortcuts;
        let solutions = match self.effort {
            Effort::Start => true,
            Effort::Proof | Effort::Neighbourhood => is_large,
            Effort::Refutation => is_large && (has_heavy_ties || sink.cutoff() == Cutoff::NONE),
        };
        // Among heavy ties the work does not fall with the gap, so trials would gain nothing.
        let bound = self.is_outermost
            && !has_heavy_ties
            && self.effort == Effort::Proof
            && matches!(sink.goal(), Goal::Best | Goal::NearBest);
        Aims { solutions, bound, has_heavy_ties, pauses_before_proof: self.pauses_before_proof }
    }
}
