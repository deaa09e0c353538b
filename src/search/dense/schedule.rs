//! Shares the dense engine's work between solutions, the bound and the proof. Only speed depends on it.
//!
//! A better incumbent makes the proof cheaper, so the heuristics go first, for a part of what the proof is expected to
//! take. While it is far off, the bound gets a good share too, so that a call that is stopped has got somewhere.

use crate::base::budget::MILLISECOND;
use crate::base::record::record;

/// The proof starts once the rest has had this share of its expected work.
const PRELUDE: f64 = 0.12;
/// A proof is far off if it needs so many times the work so far.
const FAR: f64 = 40.0;
/// A proof is not tried if it needs so many times what the caller's limits leave.
const OUT_OF_REACH: f64 = 3.0;
/// The trials' work for each unit that the heuristics get: near a proof, and far from one.
const TRIAL_SHARES: (f64, f64) = (0.05, 0.25);
/// The population's work for each unit that the cores get, near a proof and far from one, at a tabu share of 1.
const POPULATION_SHARES: (f64, f64) = (0.5, 12.0);
/// Far from a proof, the tabu share counts as at least this.
const LEAST_POPULATION: f64 = 0.05;
/// The population waits for this much work, since the first cores are cheaper than one generation.
const BEFORE_POPULATION: u64 = MILLISECOND;
/// Where rows are many the population gets this much before it is known how far off a proof is.
const FIRST_POPULATION: f64 = 18e6;
/// A shorter search has no trials.
const SHORT_SEARCH: u64 = 20 * MILLISECOND;
/// A turn that is cut short loses a little, so none is shorter than this.
const SHORTEST_TURN: u64 = 8 * MILLISECOND;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Activity {
    Cores,
    Population,
    Trials,
    Proof,
}

/// What the search could do now.
#[derive(Debug, Clone, Copy)]
pub(super) struct Prospects {
    pub has_cores: bool,
    /// From 0 to 1: how much of the heuristics' work tabu search deserves. `None` if no heuristics are to run.
    pub tabu_share: Option<f64>,
    pub has_trials: bool,
    /// The expected work of the whole proof.
    pub forecast: Option<f64>,
    /// What the caller's limits leave. It is infinite in a search that was resumed, as another call may follow.
    pub work_left: f64,
}

/// The work that each activity has had, over all calls.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Schedule {
    cores: u64,
    population: u64,
    trials: u64,
    proof: u64,
}
record!(Schedule { cores, population, trials, proof });

impl Schedule {
    pub fn total(&self) -> u64 {
        self.cores + self.population + self.trials + self.proof
    }

    pub fn has_begun_proof(&self) -> bool {
        self.proof > 0
    }

    pub fn charge(&mut self, activity: Activity, work: u64) {
        *match activity {
            Activity::Cores => &mut self.cores,
            Activity::Population => &mut self.population,
            Activity::Trials => &mut self.trials,
            Activity::Proof => &mut self.proof,
        } += work;
    }

    /// The work of the whole proof. One that has overrun its forecast is taken to have a third still to come.
    fn proof_work(&self, forecast: f64) -> f64 {
        forecast.max(1.5 * self.proof as f64)
    }

    /// The work that is expected until the proof is done.
    pub fn work_to_proof(&self, forecast: f64) -> f64 {
        let (proof, prelude) = (self.proof_work(forecast), (self.total() - self.proof) as f64);
        proof - self.proof as f64
            + if self.has_begun_proof() { 0.0 } else { (PRELUDE * proof - prelude).max(0.0) }
    }

    /// What to do next, and for how much work.
    pub fn next(&self, prospects: Prospects) -> (Activity, u64) {
        let Prospects { has_cores, has_trials, forecast, work_left, .. } = prospects;
        let (total, prelude) = (self.total(), (self.total() - self.proof) as f64);
        let proof = forecast.map(|forecast| self.proof_work(forecast));
        let is_out_of_reach = proof.is_some_and(|proof| proof - self.proof as f64 > OUT_OF_REACH * work_left);
        let is_far = is_out_of_reach || proof.is_some_and(|proof| proof > FAR * total as f64);
        let is_proof_due = proof.is_some_and(|proof| prelude >= PRELUDE * proof) && !is_out_of_reach;
        let has_other_work = has_cores || (is_far && self.may_run_trials(has_trials));
        if is_proof_due || !has_other_work {
            self.next_during_proof(has_trials, proof.unwrap_or(0.0))
        } else {
            self.next_before_proof(prospects, is_far)
        }
    }

    fn may_run_trials(&self, has_trials: bool) -> bool {
        has_trials && self.total() >= SHORT_SEARCH
    }

    /// A proof that is expected to take `proof_work` is interrupted only by trials, which let the bound fall meanwhile.
    fn next_during_proof(&self, has_trials: bool, proof_work: f64) -> (Activity, u64) {
        let total = self.total();
        if self.may_run_trials(has_trials) && (self.trials as f64) < TRIAL_SHARES.0 / 4.0 * total as f64 {
            (Activity::Trials, SHORTEST_TURN.max(total / 16))
        } else if has_trials {
            (Activity::Proof, (8 * total).max(4 * SHORT_SEARCH).max((2.0 * proof_work) as u64))
        } else {
            (Activity::Proof, u64::MAX)
        }
    }

    /// The turn goes to the activity that is furthest behind its share.
    fn next_before_proof(&self, prospects: Prospects, is_far: bool) -> (Activity, u64) {
        let Prospects { has_cores, tabu_share, has_trials, .. } = prospects;
        let population = tabu_share.map_or(0.0, |tabu_share| self.population_share(tabu_share, is_far));
        let trial_share = if is_far { TRIAL_SHARES.1 } else { TRIAL_SHARES.0 };
        let trials = if self.may_run_trials(has_trials) { trial_share * (1.0 + population) } else { 0.0 };
        let claims = [
            (Activity::Cores, self.cores, f64::from(has_cores)),
            (Activity::Trials, self.trials, trials),
            (Activity::Population, self.population, population),
        ];
        let served = claims
            .into_iter()
            .filter(|claim| claim.2 > 0.0)
            .map(|(activity, work, share)| (activity, work as f64 / share));
        let activity = served.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(Activity::Proof, |claim| claim.0);
        // A dear core must not hold up the population, so its turn is long only where there is none.
        let is_alone =
            activity == Activity::Cores && population == 0.0 && tabu_share.is_none_or(|tabu| tabu == 0.0);
        let (total, is_brief) = (self.total(), activity == Activity::Population || (is_far && !is_alone));
        let least = if is_alone || total >= SHORT_SEARCH { SHORTEST_TURN } else { SHORTEST_TURN / 4 };
        (activity, least.max(if is_brief { total / 8 } else { total }))
    }

    /// The population's work for each unit that the cores get.
    fn population_share(&self, tabu_share: f64, is_far: bool) -> f64 {
        if self.total() < BEFORE_POPULATION {
            0.0
        } else if is_far && self.total() >= SHORT_SEARCH {
            POPULATION_SHARES.1 * tabu_share.max(LEAST_POPULATION)
        } else if is_far || (self.population as f64) < tabu_share * FIRST_POPULATION {
            POPULATION_SHARES.1 * tabu_share
        } else {
            POPULATION_SHARES.0 * tabu_share
        }
    }
}
