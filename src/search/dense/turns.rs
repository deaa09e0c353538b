//! Takes the dense engine's next turn: finds out what it could do, asks the schedule, and does that.

use super::cores::{Heuristics, LAST_FRACTION};
use super::count::CountLp;
use super::equations::Equations;
use super::frontier::Frontier;
use super::pieces::Pieces;
use super::population::Population;
use super::raised::RaisedSink;
use super::schedule::{Activity, Prospects};
use super::state::{DenseState, Listing};
use crate::base::budget::{Budget, MILLISECOND, Step};
use crate::model::{Cutoff, saturated};
use crate::search::select::{EQUATIONS_OVERRUN, EQUATIONS_WAIT};
use crate::search::task::{Exit, HeuristicProgress};

/// A search that has done less than this makes no forecast, and looks for no equations.
const LEAST_WORK_FOR_PLANS: u64 = 2 * MILLISECOND;
/// All counts together take about so many times the work of the best one.
const ALL_COUNTS: f64 = 1.8;

pub(super) struct Turns<'a> {
    pub heuristics: &'a Heuristics<'a>,
    pub use_heuristics: bool,
    pub has_trials: bool,
    pub has_heavy_ties: bool,
    pub may_prove: bool,
}

impl Turns<'_> {
    /// Returns how the search ends, if it does.
    pub fn take_next(
        &self,
        state: &mut DenseState,
        progress: &mut HeuristicProgress,
        lp: &mut CountLp,
        budget: &mut Budget,
    ) -> Step<Option<Exit>> {
        let Heuristics { sink, search, .. } = *self.heuristics;
        let Some((start, _)) = state.proof else { return Ok(Some(Exit::GaveUp)) };
        let (cutoff, total) = (sink.cutoff(), state.schedule.total());
        let Some(until_equations) = self.list_equations(state, budget)? else { return Ok(None) };
        let has_cores = self.use_heuristics && progress.gap_fraction <= LAST_FRACTION;
        let planned =
            if total >= LEAST_WORK_FOR_PLANS { self.planned_work(state, &start, lp, budget)? } else { None };
        let forecast = planned.or_else(|| state.trials.forecast(cutoff, &start));
        if let Some(forecast) = forecast {
            sink.expect_proof_at(
                budget.counters.work.saturating_add(state.schedule.work_to_proof(forecast) as u64),
            );
        }
        let (activity, work) = state.schedule.next(Prospects {
            has_cores,
            tabu_share: self.use_heuristics.then(|| self.heuristics.tabu_share()),
            has_trials: self.has_trials && state.trials.remain(cutoff, &start),
            forecast,
            work_left: if total > budget.counters.work {
                f64::INFINITY
            } else {
                budget.work_in_reach() as f64
            },
        });
        if activity == Activity::Proof && !self.may_prove {
            return Ok(Some(Exit::GaveUp));
        }
        let (work, before) = (work.min(until_equations), budget.counters.work);
        let end = match (activity, &mut state.proof) {
            (Activity::Proof, Some((_, sweep))) => {
                budget.within(work, |budget| sweep.run(lp, sink, search, budget))
            }
            (Activity::Trials, _) => {
                budget.within(work, |budget| state.trials.run(&start, lp, sink, search, budget))
            }
            (Activity::Population, _) => self.breed(&mut state.population, work, budget).map(Some),
            _ => budget.within(work, |budget| self.heuristics.step(progress, &mut state.round, budget)),
        };
        // A population without solutions does nothing, and must not come up again at once.
        let least = if activity == Activity::Population && end.is_ok() { work } else { 1 };
        state.schedule.charge(activity, least.max(budget.counters.work - before));
        Ok((end?.is_some() && activity == Activity::Proof).then_some(Exit::Finished))
    }

    fn breed(&self, population: &mut Option<Population>, work: u64, budget: &mut Budget) -> Step<()> {
        if population.is_none() {
            *population = Population::new(self.heuristics, budget)?;
        }
        population.as_mut().map_or(Ok(()), |population| population.run(self.heuristics, work, budget))
    }

    /// The work of the proof, if the best count would meet in the middle.
    fn planned_work(
        &self,
        state: &mut DenseState,
        start: &Frontier,
        lp: &mut CountLp,
        budget: &mut Budget,
    ) -> Step<Option<f64>> {
        let sink = self.heuristics.sink;
        let cutoff = sink.cutoff();
        if let Some(count) =
            start.next(cutoff).filter(|_| state.planned.is_none_or(|planned| planned.0 != cutoff))
        {
            let work = Pieces::new(lp, count, 1.0, cutoff, budget)?.planned_work(sink.goal(), budget)?;
            state.planned = Some((cutoff, work.map(|work| ALL_COUNTS * work)));
        }
        Ok(state.planned.and_then(|planned| planned.1))
    }

    /// Lists the solutions of the problem's equations once the other methods have had their share of the work.
    /// Returns `None` if it has just done so, and otherwise the work that those may do before it is asked again.
    ///
    /// Among heavy ties the LP's own bound is often met, so the rows that are equations at that value are tried too.
    fn list_equations(&self, state: &mut DenseState, budget: &mut Budget) -> Step<Option<u64>> {
        let Heuristics { problem, lp, sink, .. } = *self.heuristics;
        let (total, is_forced) =
            (state.schedule.total(), budget.overrides().no_shortcuts && budget.overrides().engine.is_none());
        let top = Cutoff::at_least(saturated(lp.upper_bound())).max(sink.cutoff());
        let cutoffs = match state.equations {
            _ if !self.may_prove => [None; 2],
            Listing::NotBegun if total < LEAST_WORK_FOR_PLANS && !is_forced => {
                return Ok(Some(if self.has_heavy_ties { LEAST_WORK_FOR_PLANS } else { u64::MAX }));
            }
            Listing::NotBegun => [Some(sink.cutoff()), (self.has_heavy_ties || is_forced).then_some(top)],
            Listing::Begun { cutoff, .. } => [Some(cutoff), None],
            Listing::Over => [None; 2],
        };
        for floor in cutoffs.into_iter().flatten() {
            let Some(equations) = Equations::under(floor, problem, lp, budget)? else { continue };
            let (mut slices, work) = match state.equations {
                // Another LP may have fixed other items, and then the slices are not the same.
                Listing::Begun { fingerprint, slices, work, .. } => {
                    (if fingerprint == equations.fingerprint() { slices } else { 0 }, work)
                }
                _ if is_forced && problem.items() <= 24 => (0, 0),
                _ => match ((EQUATIONS_WAIT * equations.work) as u64).checked_sub(total + 1) {
                    Some(wait) if floor == top || wait < u64::MAX >> 24 => return Ok(Some(wait + 1)),
                    Some(_) => continue,
                    None => (0, 0),
                },
            };
            let (before, allowance) = (
                budget.counters.work,
                ((EQUATIONS_OVERRUN * equations.work) as u64 + MILLISECOND).saturating_sub(work),
            );
            let end = budget.optional(allowance, |budget| {
                equations.search(&mut slices, &RaisedSink { outer: sink, floor }, budget)
            });
            state.equations = Listing::Begun {
                cutoff: floor,
                fingerprint: equations.fingerprint(),
                slices,
                work: work + budget.counters.work - before,
            };
            if end?.is_some() {
                sink.tighten_upper_bound(floor.value());
            }
            state.equations = Listing::Over;
            return Ok(None);
        }
        Ok(Some(u64::MAX))
    }
}
