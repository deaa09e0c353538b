//! All that the dense engine needs to go on after a halt, beside its problem.

use super::cores::Round;
use super::frontier::Frontier;
use super::population::Population;
use super::schedule::Schedule;
use super::sweep::Sweep;
use super::trials::Trials;
use crate::base::record::record;
use crate::model::Cutoff;

/// How far the solutions of a problem's equations are listed.
#[derive(Debug, Clone, Copy, Default)]
pub(super) enum Listing {
    #[default]
    NotBegun,
    /// For the equations of this cutoff so many slices are done, with so much work.
    Begun {
        cutoff: Cutoff,
        fingerprint: u64,
        slices: usize,
        work: u64,
    },
    Over,
}
record!(Listing: 0 => NotBegun, 1 => Begun { cutoff, fingerprint, slices, work }, 2 => Over);

#[derive(Default)]
pub(in crate::search) struct DenseState {
    pub(super) schedule: Schedule,
    pub(super) round: Option<Round>,
    pub(super) population: Option<Population>,
    pub(super) trials: Trials,
    pub(super) equations: Listing,
    /// A cutoff, and the work that the meeting in the middle has planned for it.
    pub(super) planned: Option<(Cutoff, Option<f64>)>,
    /// The counts as they stood at first, and the proof.
    pub(super) proof: Option<(Frontier, Sweep)>,
}
record!(DenseState { schedule, round, population, trials, equations, planned, proof });

impl DenseState {
    pub(super) fn has_begun_proof(&self) -> bool {
        self.schedule.has_begun_proof() || matches!(self.equations, Listing::Begun { .. })
    }
}
