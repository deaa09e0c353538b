//! Shares the dense engine's work between solutions, the bound and the proof. Only speed depends on it.
//!
//! A better incumbent makes the proof cheaper, so the heuristics go first, for a part of what the proof is expected to
//! take. While it is far off, the bound gets a good share too, so that a call that is stopped has got somewhere.

use super::cores::{Cores, Heuristics};
use super::count::CountLp;
use super::frontier::Frontier;
use super::listing::Listing;
use super::pieces::Pieces;
use super::population::Population;
use super::sweep::Sweep;
use super::trials::Trials;
use crate::base::budget::{Budget, MILLISECOND, Step, Turn};
use crate::base::memory::OutOfMemory;
use crate::base::methods::{AT_ONCE, Method, Situation};
use crate::base::schedule::{Claim, Schedule};
use crate::model::{Cutoff, SolutionSink};
use crate::search::heuristics::swaps::{self, Walks};
use crate::search::open_work::Hints;
use crate::search::piece_list::PieceList;
use crate::search::task::Exit;

const FIRST_ROUND: u64 = MILLISECOND;
/// The proof starts once the heuristics and the trials have had this share of its expected work.
const PRELUDE: f64 = 0.12;
/// A proof is far off if it needs so many times the work so far.
const FAR: f64 = 40.0;
/// So it is above this tabu share, if after so much work too few trials have ended for a forecast.
const MANY_ROWS_SHARE: f64 = 0.5;
const LATE_FORECAST: u64 = 60 * MILLISECOND;
/// Far from a proof, the tabu share counts as at least this.
const LEAST_TABU_SHARE: f64 = 0.05;
/// While there is no solution, it counts as at least this for the walks through infeasible choices.
const LEAST_WALKING_SHARE: f64 = 0.1;
/// Walks never end on a model without solutions, so they get no more than this once the proof is out of memory.
const LONGEST_LONE_WALK: u64 = 100 * MILLISECOND;
/// Under demand rows those walks take this share of the population's work.
const WALKS_UNDER_DEMANDS: f64 = 0.9;
/// Where rows are many the population gets this much before it is known how far off a proof is.
const FIRST_POPULATION: f64 = 18e6;
/// Most small problems are through with their cores within one such turn, and then need no population.
const SHORTEST_TURN: u64 = 2 * MILLISECOND;
/// A search that has done less than this makes no forecast.
const LEAST_WORK_FOR_PLANS: u64 = 2 * MILLISECOND;
/// A shorter search has no trials.
const SHORT_SEARCH: u64 = 20 * MILLISECOND;
/// All counts together take about so many times the work of the best one.
const ALL_COUNTS: f64 = 1.8;
/// A proof that has overrun its forecast is expected to take so many times its work so far.
const OVERRUN: f64 = 1.5;

/// What the search works on beside its proof.
#[derive(Debug, Clone, Copy)]
pub(super) struct Aims {
    pub solutions: bool,
    pub bound: bool,
    pub has_heavy_ties: bool,
    pub pauses_before_proof: bool,
}

/// The work that meeting in the middle has planned for the proof under some cutoff, if that is its method.
#[derive(Debug, Clone, Copy)]
struct Planned {
    cutoff: Cutoff,
    work: Option<f64>,
}

/// The counts as they stood at first, and the proof that goes through them.
struct Counts {
    start: Frontier,
    proof: Sweep,
}

/// Each method of the dense engine, as far as it has come.
pub(super) struct Activities {
    schedule: Schedule,
    /// The work that heuristics and trials had before a restart, or in an earlier process.
    earlier_prelude: u64,
    pub cores: Cores,
    population: Population,
    walks: Walks,
    has_demand_rows: Option<bool>,
    trials: Trials,
    listing: Listing,
    planned: Option<Planned>,
    counts: Option<Counts>,
    pub was_proof_due: bool,
}

impl Activities {
    pub fn new(hints: Hints) -> Self {
        Self {
            schedule: Schedule::new(FIRST_ROUND),
            earlier_prelude: hints.prelude,
            cores: Cores::new(hints.gap_fraction, hints.most_items),
            population: Population::Unbegun,
            walks: Walks::Unbegun,
            has_demand_rows: None,
            trials: Trials::new(hints.trial_depth, hints.growth),
            listing: Listing::new(hints.listed),
            planned: None,
            counts: None,
            was_proof_due: false,
        }
    }

    pub fn hints(&self) -> Hints {
        let (gap_fraction, most_items) = self.cores.next_unbegun();
        Hints {
            prelude: self.prelude(),
            gap_fraction,
            most_items,
            trial_depth: self.trials.depth,
            growth: self.trials.growth,
            listed: self.listing.listed,
        }
    }

    pub fn has_counts(&self) -> bool {
        self.counts.is_some()
    }

    pub fn set_counts(&mut self, start: Frontier, earlier: Option<PieceList>) {
        self.counts = Some(Counts { start, proof: Sweep::of_all(start).keeping_to(earlier) });
    }

    fn is_resumed(&self) -> bool {
        self.counts.as_ref().is_some_and(|counts| counts.proof.is_resumed())
    }

    pub fn has_begun_proof(&self) -> bool {
        self.schedule.spent(Method::Proof) > 0 || self.is_resumed() || self.listing.is_begun()
    }

    pub fn open_pieces(&self) -> Result<Option<PieceList>, OutOfMemory> {
        let has_pieces = self.schedule.spent(Method::Proof) > 0 || self.is_resumed();
        self.counts.as_ref().filter(|_| has_pieces).map(|counts| counts.proof.open_pieces()).transpose()
    }

    fn total(&self) -> u64 {
        self.earlier_prelude.saturating_add(self.schedule.total())
    }

    fn prelude(&self) -> u64 {
        self.total() - self.schedule.spent(Method::Proof)
    }

    /// Gives the method that is due its turn. Returns how the run ends, if it does.
    pub fn take_turn(
        &mut self,
        aims: Aims,
        heuristics: &Heuristics,
        lp: &mut CountLp,
        budget: &mut Budget,
    ) -> Step<Option<Exit>> {
        let Heuristics { problem, long_rows, sink, search, .. } = *heuristics;
        self.has_demand_rows.get_or_insert_with(|| swaps::has_demand_rows(problem));
        let Some(until_listing) =
            self.listing.take_turn(heuristics, aims.has_heavy_ties, self.total(), budget)?
        else {
            return Ok(None);
        };
        let forecast = self.forecast(sink, lp, budget)?;
        let (claims, total) = (self.claims(aims, heuristics, forecast, budget), self.total());
        let (Some((method, owed)), Some(Counts { start, proof })) =
            (self.schedule.next(&claims, budget), &mut self.counts)
        else {
            return self.schedule.give_up();
        };
        if method == Method::Proof
            && !std::mem::replace(&mut self.was_proof_due, true)
            && aims.pauses_before_proof
        {
            return Ok(Some(Exit::ProofIsDue));
        }
        // These never end by themselves, so they get short turns, between which the forecast is looked at again.
        let most = if matches!(method, Method::Population | Method::Swaps) { total / 8 } else { u64::MAX };
        let work = owed.min(most).max(SHORTEST_TURN).min(until_listing);
        let turn = Turn { work, grace: until_listing - work };
        let end = self.schedule.take(method, turn, budget, |budget| match method {
            Method::Cores => heuristics.search_core(&mut self.cores, budget),
            Method::Population => self.population.breed(heuristics, budget),
            Method::Swaps => self.walks.run(problem, heuristics.lp, long_rows, sink, budget),
            Method::Trials | Method::LateTrials => self.trials.run(start, lp, sink, search, budget),
            _ => proof.run(lp, sink, search, budget),
        })?;
        Ok((end.is_some() && method == Method::Proof).then_some(Exit::Finished))
    }

    fn claims(
        &self,
        aims: Aims,
        heuristics: &Heuristics,
        forecast: Option<f64>,
        budget: &Budget,
    ) -> [Claim; 4] {
        let (total, cutoff) = (self.total(), heuristics.sink.cutoff());
        let is_ready = |method| self.schedule.is_ready(method, budget);
        let has_cores = aims.solutions && self.cores.remain() && is_ready(Method::Cores);
        let has_trials = aims.bound
            && self.counts.as_ref().is_some_and(|counts| self.trials.remain(cutoff, &counts.start));
        let may_try = has_trials && total >= SHORT_SEARCH;
        let seems_far = may_try && heuristics.tabu_share() > MANY_ROWS_SHARE && total >= LATE_FORECAST;
        let is_far =
            !is_ready(Method::Proof) || forecast.map_or(seems_far, |proof| proof > FAR * total as f64);
        let is_proof_due =
            self.is_resumed() || forecast.is_some_and(|proof| self.prelude() as f64 >= PRELUDE * proof);
        let has_other_work = has_cores || (is_far && may_try && is_ready(Method::Trials));
        let may_walk_on = is_ready(Method::Proof) || self.schedule.spent(Method::Swaps) < LONGEST_LONE_WALK;
        let can_walk = aims.solutions && self.walks.can_go_on() && is_ready(Method::Swaps) && may_walk_on;
        let first_walks = f64::from(can_walk && cutoff == Cutoff::NONE)
            * Method::Swaps.weight(Situation::Dense)
            * heuristics.tabu_share().max(LEAST_WALKING_SHARE);
        if !has_other_work || (is_proof_due && is_ready(Method::Proof)) {
            // Trials interrupt the proof, so that the bound falls meanwhile.
            let proof = if has_trials || first_walks > 0.0 {
                Method::Proof.weight(Situation::Dense)
            } else {
                AT_ONCE
            };
            let trials =
                f64::from(may_try && is_ready(Method::Proof)) * Method::LateTrials.weight(Situation::Dense);
            return [
                (Method::Proof, proof),
                (Method::LateTrials, trials),
                (Method::Swaps, first_walks),
                (Method::Cores, 0.0),
            ];
        }
        let situation = if is_far { Situation::Far } else { Situation::Dense };
        let local = f64::from(aims.solutions) * self.population_weight(heuristics.tabu_share(), is_far);
        let walks = f64::from(can_walk && self.has_demand_rows == Some(true)) * WALKS_UNDER_DEMANDS * local;
        let population =
            f64::from(self.population.can_breed() && is_ready(Method::Population)) * (local - walks);
        [
            (Method::Swaps, walks.max(first_walks)),
            (Method::Trials, f64::from(may_try) * Method::Trials.weight(situation) * (1.0 + population)),
            (Method::Cores, f64::from(has_cores) * Method::Cores.weight(situation)),
            (Method::Population, population),
        ]
    }

    fn population_weight(&self, tabu_share: f64, is_far: bool) -> f64 {
        let bred = self.schedule.spent(Method::Population) + self.schedule.spent(Method::Swaps);
        let bred = bred.saturating_add(self.earlier_prelude);
        let is_young = (bred as f64) < tabu_share * FIRST_POPULATION;
        let situation = if is_far || is_young { Situation::Far } else { Situation::Dense };
        let least = if is_far && self.total() >= SHORT_SEARCH { LEAST_TABU_SHARE } else { 0.0 };
        Method::Population.weight(situation) * tabu_share.max(least)
    }

    /// The expected work of the whole proof, if there is anything to judge by. The sink is told when that would end.
    fn forecast(
        &mut self,
        sink: &dyn SolutionSink,
        lp: &mut CountLp,
        budget: &mut Budget,
    ) -> Step<Option<f64>> {
        let Some(Counts { start, .. }) = &self.counts else { return Ok(None) };
        let cutoff = sink.cutoff();
        let is_stale = self.total() >= LEAST_WORK_FOR_PLANS
            && self.planned.is_none_or(|planned| planned.cutoff != cutoff);
        if let Some(count) = start.next(cutoff).filter(|_| is_stale) {
            let work = Pieces::new(lp, count, 1.0, cutoff, budget)?.planned_work(sink.goal(), budget)?;
            self.planned = Some(Planned { cutoff, work: work.map(|work| ALL_COUNTS * work) });
        }
        let forecast =
            self.planned.and_then(|planned| planned.work).or_else(|| self.trials.forecast(cutoff, start));
        let done = self.schedule.spent(Method::Proof) as f64;
        let forecast = forecast.map(|forecast| forecast.max(OVERRUN * done));
        if let Some(proof) = forecast {
            let prelude_left =
                if self.has_begun_proof() { 0.0 } else { PRELUDE * proof - self.prelude() as f64 };
            sink.expect_proof_at(
                budget.counters.work.saturating_add((proof - done + prelude_left.max(0.0)) as u64),
            );
        }
        Ok(forecast)
    }
}
