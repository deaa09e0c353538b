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
/// It is not tried if it needs so many times what the caller's limits leave.
const OUT_OF_REACH: f64 = 3.0;
/// The trials' work for each unit that the heuristics get: near a proof, and far from one.
const TRIAL_SHARES: (f64, f64) = (0.05, 0.25);
/// The same for the population beside the cores, where rows are many. Where they are few it gets a part of that.
const POPULATION_SHARES: (f64, f64) = (0.5, 12.0);
const LEAST_POPULATION: f64 = 0.05;
/// The first cores are cheaper than a generation.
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
    /// The work that the caller's limits leave, unless earlier calls show that another may follow.
    pub reach: f64,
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
        let Prospects { has_cores, tabu_share, has_trials, forecast, reach } = prospects;
        let (total, prelude) = (self.total(), (self.total() - self.proof) as f64);
        let proof = forecast.map(|forecast| self.proof_work(forecast));
        let is_out_of_reach = proof.is_some_and(|proof| proof - self.proof as f64 > OUT_OF_REACH * reach);
        let is_far = is_out_of_reach || proof.is_some_and(|proof| proof > FAR * total as f64);
        let share = |shares: (f64, f64)| if is_far { shares.1 } else { shares.0 };
        let is_ripe = proof.is_some_and(|proof| prelude >= PRELUDE * proof) && !is_out_of_reach;
        let trials_are_due = has_trials && total >= SHORT_SEARCH;
        if is_ripe || !(has_cores || (trials_are_due && is_far)) {
            // Even a proof that is under way lets the bound fall now and then.
            return match trials_are_due && (self.trials as f64) < TRIAL_SHARES.0 / 4.0 * total as f64 {
                true => (Activity::Trials, SHORTEST_TURN.max(total / 16)),
                false if has_trials => (
                    Activity::Proof,
                    (8 * total).max(4 * SHORT_SEARCH).max((2.0 * proof.unwrap_or(0.0)) as u64),
                ),
                false => (Activity::Proof, u64::MAX),
            };
        }
        let population = match tabu_share {
            Some(tabu) if is_far && total >= SHORT_SEARCH => POPULATION_SHARES.1 * tabu.max(LEAST_POPULATION),
            Some(tabu)
                if total >= BEFORE_POPULATION && (self.population as f64) < tabu * FIRST_POPULATION =>
            {
                POPULATION_SHARES.1 * tabu
            }
            Some(tabu) if total >= BEFORE_POPULATION => share(POPULATION_SHARES) * tabu,
            _ => 0.0,
        };
        let trials = if trials_are_due { share(TRIAL_SHARES) * (1.0 + population) } else { 0.0 };
        let claims = [
            (Activity::Cores, self.cores, f64::from(has_cores)),
            (Activity::Trials, self.trials, trials),
            (Activity::Population, self.population, population),
        ];
        let behind = claims
            .into_iter()
            .filter(|claim| claim.2 > 0.0)
            .map(|(activity, work, share)| (activity, work as f64 / share));
        let activity = behind.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(Activity::Proof, |claim| claim.0);
        // While the cores are one claim among several, a dear one must not hold up the others.
        let is_alone =
            activity == Activity::Cores && population == 0.0 && tabu_share.is_none_or(|tabu| tabu == 0.0);
        let least = if is_alone || total >= SHORT_SEARCH { SHORTEST_TURN } else { SHORTEST_TURN / 4 };
        (
            activity,
            least.max(if is_far && !is_alone || activity == Activity::Population {
                total / 8
            } else {
                total
            }),
        )
    }
}
