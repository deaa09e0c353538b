//! The dense engine's first heuristics: a rounding, a short tabu search, and the exact search on growing cores.
//!
//! A core keeps the items whose reduced cost is within some fraction of the gap. Good solutions spend most of
//! their gap on slack and little on any one flip, so a small fraction usually finds the optimum at a small
//! part of the cost of a proof.

use super::count::{CountLp, WarmLp};
use super::frontier::Frontier;
use super::sweep::Sweep;
use crate::base::budget::{Budget, MILLISECOND, Step};
use crate::base::methods::Method;
use crate::base::random::Random;
use crate::base::{memory, sorting};
use crate::model::{DenseProblem, SolutionSink};
use crate::presolve::{self, Keeps, Reduced};
use crate::search::heuristics::{RootLp, local, rounding};
use crate::search::task::Subsearch;

/// Past this fraction of the gap, a proof is the better use of time.
const LAST_FRACTION: f64 = 0.45;
const MOST_COUNTS: usize = 6;

/// The search of a core within a share of the gap and a number of counts.
pub(super) struct CoreSearch {
    core: Reduced<DenseProblem>,
    lp: WarmLp,
    sweep: Sweep,
}

impl CoreSearch {
    pub fn run(&mut self, sink: &dyn SolutionSink, search: Subsearch, budget: &mut Budget) -> Step<()> {
        let lp = &mut CountLp::new(&self.core.problem, &mut self.lp);
        self.sweep.run(lp, &self.core.postsolve.sink(sink), search, budget)
    }
}

/// A core whose search has begun.
struct Round {
    /// `None` if the core has no solution.
    search: Option<CoreSearch>,
    /// Whether the limit on the items left any out.
    is_crowded: bool,
    work: u64,
}

/// How far the cores have grown.
pub(super) struct Cores {
    /// The share of the gap that the next core covers. It is 0 until a first solution has been looked for.
    pub gap_fraction: f64,
    pub most_items: usize,
    round: Option<Round>,
}

impl Cores {
    pub fn new(gap_fraction: f64, most_items: usize) -> Self {
        Self { gap_fraction, most_items, round: None }
    }

    pub fn remain(&self) -> bool {
        self.gap_fraction <= LAST_FRACTION
    }

    /// The share of the gap and the most items of the first core that is not begun. Runs that are too short for a core
    /// would otherwise begin it again and again.
    pub fn next_unbegun(&self) -> (f64, usize) {
        let mut later = Self::new(self.gap_fraction, self.most_items);
        self.round.iter().for_each(|round| later.grow(round.is_crowded, false));
        (later.gap_fraction, later.most_items)
    }

    /// Each round should cost a few times the last. Among very many items even the first fraction takes in too
    /// many, and their number has to grow first.
    fn grow(&mut self, is_crowded: bool, was_cheap: bool) {
        if is_crowded {
            self.most_items += self.most_items / if was_cheap { 5 } else { 12 };
        } else {
            self.most_items = usize::MAX;
            self.gap_fraction *= if was_cheap { 2.0 } else { 1.42 };
        }
    }
}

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
    pub fn start(&self, progress: &mut Cores, budget: &mut Budget) -> Step<()> {
        if progress.gap_fraction == 0.0 {
            let items = self.problem.items();
            budget.attempt(Method::Rounding, |budget| {
                rounding::offer(self.problem, self.lp, self.sink, budget)
            })?;
            let moves = items.min(2000) as u64;
            budget.attempt(Method::FirstTabu, |budget| {
                local::search(self.problem, self.lp, self.sink, moves, budget)
            })?;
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
    pub fn search_core(&self, cores: &mut Cores, budget: &mut Budget) -> Step<()> {
        let start = budget.counters.work;
        let round = match &mut cores.round {
            Some(round) => round,
            unbegun => unbegun.insert(self.choose_core(cores.gap_fraction, cores.most_items, budget)?),
        };
        let end = round.search.as_mut().map_or(Ok(()), |search| search.run(self.sink, self.search, budget));
        round.work += budget.counters.work - start;
        end?;
        let (is_crowded, was_cheap) = (round.is_crowded, round.work < MILLISECOND);
        cores.round = None;
        cores.grow(is_crowded, was_cheap);
        Ok(())
    }

    fn choose_core(&self, gap_fraction: f64, most_items: usize, budget: &mut Budget) -> Step<Round> {
        let lp = self.lp;
        let gap = lp.gap(self.sink.cutoff()) + 1.0;
        // The other counts have other reduced costs, so this first cut is generous.
        let generous = gap * (2.0 * gap_fraction + 0.3).min(1.0);
        // The LP's fractional items come first. Ties come in another order each time.
        let mut random = Random::new(gap_fraction.to_bits() ^ most_items as u64);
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
        let is_crowded = within_fraction > most_items;
        if is_crowded {
            sorting::split_at_rank(&mut candidates, most_items, budget)?;
            candidates.truncate(most_items);
        }
        let mut fixings = memory::gathered(lp.x.iter().map(|&share| Some(share > 0.5)), budget)?;
        candidates.iter().for_each(|&(_, item)| fixings[item as usize] = None);
        Ok(Round {
            search: self.core_search(&fixings, gap_fraction, MOST_COUNTS, budget)?,
            is_crowded,
            work: 0,
        })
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

    /// The search of what `fixings` leave, within a share of the gap and so many `counts`, unless that has no solution.
    pub fn core_search(
        &self,
        fixings: &[Option<bool>],
        gap_fraction: f64,
        counts: usize,
        budget: &mut Budget,
    ) -> Step<Option<CoreSearch>> {
        let Some(core) = self.core(fixings, budget)? else { return Ok(None) };
        let mut lp = WarmLp::new(&core.problem, None, budget)?;
        let lp_count = self.lp.count(self.problem) - core.postsolve.count_offset() as f64;
        let frontier = Frontier::new(&mut CountLp::new(&core.problem, &mut lp), lp_count, budget)?;
        Ok(Some(CoreSearch { core, lp, sweep: Sweep::of_some(frontier, gap_fraction, counts) }))
    }
}
