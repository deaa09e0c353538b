//! The dense engine's first heuristics: a rounding, a short tabu search, and the exact search on growing cores.
//!
//! A core keeps the items whose reduced cost is within some fraction of the gap. Good solutions spend most of
//! their gap on slack and little on any one flip, so a small fraction usually finds the optimum at a small
//! part of the cost of a proof.

use super::count::CountLp;
use super::frontier::Frontier;
use super::sweep::Sweep;
use crate::base::budget::{Budget, MILLISECOND, Step};
use crate::base::random::Random;
use crate::base::record::record;
use crate::base::{memory, sorting};
use crate::model::{DenseProblem, SolutionSink};
use crate::presolve::{self, Keeps, Reduced};
use crate::search::heuristics::{RootLp, local, rounding};
use crate::search::task::{HeuristicProgress, Subsearch};

/// Past this fraction of the gap, a proof is the better use of time.
pub(super) const LAST_FRACTION: f64 = 0.45;
const MOST_COUNTS: usize = 6;

/// A core whose search has begun.
pub(super) struct Round {
    core: Reduced<DenseProblem>,
    sweep: Sweep,
    /// Whether the limit on the items left any out.
    is_crowded: bool,
    work: u64,
}
record!(Round { core, sweep, is_crowded, work });

pub(super) struct Heuristics<'a> {
    pub problem: &'a DenseProblem,
    pub lp: &'a RootLp,
    /// The rows that make a core hard to search.
    pub long_rows: usize,
    pub sink: &'a dyn SolutionSink,
    pub search: Subsearch,
}

impl Heuristics<'_> {
    /// Rounds the LP and runs a short tabu search, unless that was done before.
    pub fn start(&self, progress: &mut HeuristicProgress, budget: &mut Budget) -> Step<()> {
        if progress.gap_fraction == 0.0 {
            let items = self.problem.items();
            rounding::offer(self.problem, self.lp, self.sink, budget)?;
            local::search(self.problem, self.lp, self.sink, items.min(2000) as u64, budget)?;
            progress.gap_fraction = (10.0 / items as f64).clamp(0.05, 0.1);
            progress.most_items = 24 + 2 * self.long_rows.min(40);
        }
        Ok(())
    }

    /// Exact cores stay small when rows are many, and local search has to carry that case.
    pub fn tabu_share(&self) -> f64 {
        ((self.long_rows as f64 - 11.0) / 15.0).clamp(0.0, 1.0)
    }

    /// Searches the next core, or goes on with it.
    pub fn step(
        &self,
        progress: &mut HeuristicProgress,
        round: &mut Option<Round>,
        budget: &mut Budget,
    ) -> Step<()> {
        let start = budget.counters.work;
        let (core, sweep, is_crowded, earlier) = match round.take() {
            Some(Round { core, sweep, is_crowded, work }) => (Some(core), Some(sweep), is_crowded, work),
            None => {
                self.choose_core(*progress, budget).map(|(core, is_crowded)| (core, None, is_crowded, 0))?
            }
        };
        if let Some(core) = core {
            let (mut sweep, limits) = (sweep, (progress.gap_fraction, MOST_COUNTS));
            if let Err(halt) =
                budget.optional(u64::MAX, |budget| self.sweep(&core, &mut sweep, limits, self.sink, budget))
            {
                *round = sweep.map(|sweep| Round {
                    core,
                    sweep,
                    is_crowded,
                    work: earlier + budget.counters.work - start,
                });
                return Err(halt);
            }
        }
        grow(progress, is_crowded, earlier + budget.counters.work - start < MILLISECOND);
        Ok(())
    }

    /// The core, unless it has no solution, and whether the limit on the items left any out.
    fn choose_core(
        &self,
        progress: HeuristicProgress,
        budget: &mut Budget,
    ) -> Step<(Option<Reduced<DenseProblem>>, bool)> {
        let (HeuristicProgress { gap_fraction, most_items }, lp) = (progress, self.lp);
        let gap = lp.gap(self.sink.cutoff()) + 1.0;
        // The other counts have other reduced costs, so this first cut is generous.
        let generous = gap * (2.0 * gap_fraction + 0.3).min(1.0);
        // The LP's fractional items come first. Ties come in another order each time.
        let mut random = Random::new(budget.counters.work);
        let (mut candidates, mut within_fraction) = (Vec::new(), 0);
        for (item, (cost, &share)) in lp.reduced_costs.iter().zip(&lp.x).enumerate() {
            budget.spend(6)?;
            if cost.abs() <= generous {
                within_fraction += usize::from(cost.abs() <= gap_fraction * gap);
                let rank = match lp.is_tied(self.problem, item) {
                    true if share > 1e-6 && share < 1.0 - 1e-6 => -2.0,
                    true => -random.fraction(),
                    false => cost.abs(),
                };
                memory::push(&mut candidates, (sorting::key(rank), item as u32))?;
            }
        }
        let crowded = within_fraction > most_items;
        if crowded {
            sorting::split_at_rank(&mut candidates, most_items, budget)?;
            candidates.truncate(most_items);
        }
        let mut fixings = memory::gathered(lp.x.iter().map(|&share| Some(share > 0.5)), budget)?;
        candidates.iter().for_each(|&(_, item)| fixings[item as usize] = None);
        Ok((self.core(&fixings, budget)?, crowded))
    }

    /// What `fixings` leave, unless that has no solution.
    pub fn core(&self, fixings: &[Option<bool>], budget: &mut Budget) -> Step<Option<Reduced<DenseProblem>>> {
        let core = presolve::dense_without_fixed(
            self.problem,
            fixings,
            self.problem.window(),
            Keeps::Nothing,
            budget,
        )?;
        core.map_or(Ok(None), |core| budget.quietly(|budget| presolve::propagate_dense(core, budget)))
    }

    /// Searches a core within a share of the gap and a number of counts, or goes on with the `sweep` that does.
    pub fn sweep(
        &self,
        Reduced { problem, postsolve }: &Reduced<DenseProblem>,
        sweep: &mut Option<Sweep>,
        (gap_fraction, counts): (f64, usize),
        sink: &dyn SolutionSink,
        budget: &mut Budget,
    ) -> Step<()> {
        let (mut lp, lp_count) =
            (CountLp::new(problem, budget)?, self.lp.count(self.problem) - postsolve.count_offset() as f64);
        let sweep = match sweep {
            Some(sweep) => sweep,
            None => {
                sweep.insert(Sweep::of_some(Frontier::new(&mut lp, lp_count, budget)?, gap_fraction, counts))
            }
        };
        sweep.run(&mut lp, &postsolve.sink(sink), self.search, budget)
    }
}

/// Each round should cost a few times the last. Among very many items even the first fraction takes in too
/// many, and their number has to grow first.
fn grow(progress: &mut HeuristicProgress, crowded: bool, cheap: bool) {
    if crowded {
        progress.most_items += progress.most_items / if cheap { 5 } else { 12 };
    } else {
        progress.most_items = usize::MAX;
        progress.gap_fraction *= if cheap { 2.0 } else { 1.42 };
    }
}
