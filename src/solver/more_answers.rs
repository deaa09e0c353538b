//! The calls that look beyond one optimum: the best few solutions, and what all wanted ones share.

use std::time::Instant;

use super::bounding::Reach;
use super::{Outcome, Solver, Status};
use crate::base::error::{Error, Result, check_length};
use crate::model::Solution;
use crate::range;

/// A model that holds fewer than the k best reaches this many times deeper in the next round.
const DEEPENING: f64 = 16.0;
/// So many times the largest profit lie beyond any range of an item, and the next model has no floor.
const DEEPEST: f64 = 1e16;

impl Solver {
    /// Finds the `k` best distinct solutions within the restriction that reach the cutoff, and returns how many
    /// there are, which is less than `k` only if those are all. [`Solver::ranked_solution`] reads them.
    ///
    /// Ties at the last place are broken in no set way. With the optimum as the cutoff and a large `k` it lists
    /// all optima. It ignores the choice of wanted solutions, the gap and the target. Stopped, it keeps the best
    /// found so far.
    pub fn best_solutions(&mut self, k: usize) -> Result<Outcome<usize>> {
        if k == 0 {
            return Err(Error::Argument("the number of best solutions has to be at least 1".into()));
        }
        // A model that serves only the optima is widened until it reaches down to the last of the k.
        let (mut reach, mut depth) = (Reach { solutions: k, ..Reach::OPTIMA }, 0f64);
        let (work_before, start) = (self.counters.work, Instant::now());
        // All rounds share the limits of one call.
        let spent = |solver: &Self| (solver.counters.work - work_before, start.elapsed());
        let mut earlier_round = Vec::new();
        loop {
            let serves = |known: Reach| known.solutions >= k && known.floor <= reach.floor;
            let is_wide_enough = self.is_current && self.derivation.serves.is_none_or(serves);
            self.head_start = spent(self);
            if !is_wide_enough && !self.derive(reach)? {
                self.ranked = earlier_round;
                return Ok(Status::Stopped.with(self.ranked.len()));
            }
            self.head_start = spent(self);
            let mut ranked = Vec::new();
            let status =
                self.call_on_wanted(|query, budget| range::best_solutions(query, k, &mut ranked, budget))?;
            let is_behind = status == Status::Stopped && ranked.len() < earlier_round.len();
            self.ranked = if is_behind { earlier_round } else { ranked };
            let floor = self.derivation.serves.map_or(f64::NEG_INFINITY, |known| known.floor);
            let last = self.ranked.get(k - 1).map(|last| last.value.to_f64());
            if status != Status::Ok || floor <= last.unwrap_or(self.given_cutoff.roughly()) {
                return Ok(status.with(self.ranked.len()));
            }
            depth = (DEEPENING * depth).max(self.largest_profit());
            depth = if depth > DEEPEST * self.largest_profit() { f64::INFINITY } else { depth };
            reach.floor = last.unwrap_or(floor - depth).min(floor - 1e-6 * depth);
            earlier_round = std::mem::take(&mut self.ranked);
        }
    }

    fn largest_profit(&self) -> f64 {
        self.problem
            .profit_terms()
            .numbers()
            .map(|term| term.1.roughly().abs())
            .fold(f64::MIN_POSITIVE, f64::max)
    }

    /// A solution of the last [`Solver::best_solutions`], where rank 0 is the best. A change of the problem
    /// discards them.
    pub fn ranked_solution(&self, rank: usize) -> Option<&Solution> {
        self.ranked.get(rank)
    }

    /// Writes the quantity of each whole-number item on which all wanted solutions agree, and `None` for every other.
    /// Returns how many are fixed, the restriction's own included.
    ///
    /// Unlike [`Solver::implied_fixings`] it searches, and misses none. Stopped, it writes those proven so far.
    pub fn exact_fixings(&mut self, fixings: &mut [Option<i64>]) -> Result<Outcome<usize>> {
        check_length("the fixings", fixings.len(), self.problem.items(), "items")?;
        self.write_fixings(fixings, None);
        let status = self.call_on_wanted(|query, budget| range::exact_fixings(query, fixings, budget))?;
        if status == Status::NoSolution {
            self.write_fixings(fixings, None);
        }
        Ok(status.with(fixings.iter().flatten().count()))
    }
}
