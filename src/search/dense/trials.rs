//! Lowers the bound by refuting trial cutoffs above the true one.
//!
//! The work of a proof grows so steeply with the gap that a good part of the gap falls at once. The same growth
//! foretells what the whole proof will take.

use super::count::CountLp;
use super::frontier::Frontier;
use super::sweep::Sweep;
use crate::base::budget::{Budget, MILLISECOND, Step};
use crate::model::{Cutoff, SolutionSink};
use crate::search::growth::Growth;
use crate::search::raised::RaisedSink;
use crate::search::task::Subsearch;

/// The first trial goes this share of the way down from the LP's bound.
const FIRST_DEPTH: f64 = 0.12;
/// Each trial is meant to cost so many times the last.
const WORK_GROWTH: f64 = 2.5;
/// The least and the greatest factor by which a trial goes deeper than the last.
const LEAST_DEEPENING: f64 = 1.02;
const MOST_DEEPENING: f64 = 1.5;
/// A cheaper trial is mostly set-up, and says little about the growth.
const LEAST_TELLING_WORK: u64 = MILLISECOND / 2;

struct Trial {
    floor: Cutoff,
    sweep: Sweep,
    work: u64,
}

pub(super) struct Trials {
    /// How far below the LP's bound the last refuted cutoff lies.
    pub depth: f64,
    pub growth: Growth,
    begun: Option<Trial>,
}

/// How far `cutoff` lies below the bound of `start`.
fn depth_of(cutoff: Cutoff, start: &Frontier) -> f64 {
    start.upper_bound() as f64 - cutoff.value() as f64
}

impl Trials {
    pub fn new(depth: f64, growth: Growth) -> Self {
        Self { depth: depth.max(0.0), growth, begun: None }
    }

    /// The work of a proof at `cutoff`, once there are trials to judge by.
    pub fn forecast(&self, cutoff: Cutoff, start: &Frontier) -> Option<f64> {
        self.growth.work_at(depth_of(cutoff, start))
    }

    /// Whether a trial is left that lies above `cutoff`.
    pub fn remain(&self, cutoff: Cutoff, start: &Frontier) -> bool {
        cutoff != Cutoff::NONE && self.next_cutoff(cutoff, start) > cutoff
    }

    fn next_cutoff(&self, cutoff: Cutoff, start: &Frontier) -> Cutoff {
        if let Some(trial) = &self.begun {
            return trial.floor;
        }
        let unknown =
            if self.growth.is_empty() { MOST_DEEPENING } else { MOST_DEEPENING.sqrt() } * self.depth;
        let wanted = self
            .growth
            .depth_for(WORK_GROWTH)
            .unwrap_or(unknown)
            .clamp(LEAST_DEEPENING * self.depth, MOST_DEEPENING * self.depth);
        let depth = if self.depth == 0.0 { FIRST_DEPTH * depth_of(cutoff, start) } else { wanted };
        Cutoff::above(i128::from(start.upper_bound()) - depth.max(self.depth + 1.0) as i128)
    }

    /// Refutes the next trial cutoff, or finds the optimum above it. `start` has all counts still to come.
    pub fn run(
        &mut self,
        start: &Frontier,
        lp: &mut CountLp,
        sink: &dyn SolutionSink,
        search: Subsearch,
        budget: &mut Budget,
    ) -> Step<()> {
        let (floor, before) = (self.next_cutoff(sink.cutoff(), start), budget.counters.work);
        let Trial { sweep, work, .. } =
            self.begun.get_or_insert_with(|| Trial { floor, sweep: Sweep::of_all(*start), work: 0 });
        let end = sweep.run(lp, &RaisedSink { outer: sink, floor }, search, budget);
        *work += budget.counters.work - before;
        end?;
        sink.tighten_upper_bound(floor.value());
        budget.note_success();
        self.depth = depth_of(floor, start).max(self.depth + 1.0);
        // Counts that the proof has closed make a later trial cheaper than the growth says.
        if *work >= LEAST_TELLING_WORK && self.growth.is_below(*work as f64) {
            self.growth.note(self.depth, *work as f64);
        }
        self.begun = None;
        Ok(())
    }
}
