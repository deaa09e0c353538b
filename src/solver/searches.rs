//! The calls that narrow the range, and those that look for solutions.

use super::{Outcome, Solver, Status};
use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::range::{self, CountRange, PHASES, Phase, PhaseRecord, Proven};

impl Solver {
    /// The main job: the heuristics and all five phases, in turns.
    ///
    /// Without a time or work limit it spends a default amount of work: 5·10⁷ units, or 500 for each item and
    /// each stored weight if that is more. Then it finishes the LP phase, and reports [`Status::Ok`]. With a
    /// limit it goes on until the range is exact or the limit ends it.
    pub fn bounds(&mut self) -> Result<Outcome<CountRange>> {
        let mut records = memory::with_capacity(PHASES)?;
        let limited = self.limits.time.is_some() || self.limits.work.is_some();
        let status = self.call_on_wanted(|query, budget| range::bounds(query, limited, &mut records, budget));
        records.iter_mut().for_each(|record| record.range = self.frame().range(record.range));
        self.phases = records;
        Ok(status?.with(self.range()))
    }

    /// The phases that the last [`Solver::bounds`] ran.
    pub fn phases(&self) -> &[PhaseRecord] {
        &self.phases
    }

    /// Narrows the range by one phase, and returns it. With neither a cutoff nor a solution, every phase
    /// but [`Phase::Lp`] runs the heuristic first.
    pub fn narrow(&mut self, phase: Phase) -> Result<Outcome<CountRange>> {
        if phase == Phase::Lp && !self.prepare_node_path()? {
            return Ok(Status::Stopped.with(self.range()));
        }
        let status = self.call_on_wanted(|query, budget| range::narrow(query, phase, budget))?;
        Ok(status.with(self.range()))
    }

    /// Looks for a good solution within the restriction, for two fifths of the default work of
    /// [`Solver::bounds`]. Another call goes on from there. It leaves the range as it is.
    pub fn heuristic(&mut self) -> Result<Status> {
        self.call_on_wanted(range::heuristic)
    }

    /// Searches until [`Solver::solution`] is proven optimal within the restriction, with gap zero unless
    /// [`Solver::set_gap`] or [`Solver::set_target`] allows an earlier end. It leaves at least the LP phase's range.
    pub fn solve(&mut self) -> Result<Status> {
        if !self.prepare()? {
            return Ok(Status::Stopped);
        }
        let tolerance = self.tolerance.in_whole_units(self.problem.objective(), &self.encoding, &self.model);
        self.call_on_wanted(|query, budget| range::solve(query, tolerance, budget))
    }

    /// What is proven, with the LP phase that a solve of a small model has left to whoever reads the range.
    pub(super) fn settled(&self) -> Result<Proven> {
        let Some(cutoff) = self.root.owed_lp_phase else { return Ok(self.proven) };
        range::with_owed_lp_phase(self.proven, self.model.problem(), &self.restriction, cutoff)
            .map_err(|_| Error::Memory)
    }
}
