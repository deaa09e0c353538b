//! The phases, one at a time and as the main job.

use std::time::Instant;

use super::call::Call;
use super::{Outcome, Phase, PhaseRecord, Solver, Status, Wanted};
use crate::bounds::CountRange;
use crate::budget::{Budget, Step};
use crate::error::Result;

impl Solver {
    /// Narrows the range by one phase, and returns it. With neither a cutoff nor a solution, every phase
    /// but [`Phase::Lp`] runs the heuristic first.
    pub fn narrow(&mut self, phase: Phase) -> Result<Outcome<CountRange>> {
        let status = self.call_on_wanted(|call, budget| {
            if phase != Phase::Lp && call.request.wanted == Wanted::Optimal && call.threshold().is_none() {
                call.heuristic(budget)?;
            }
            call.phase(phase, budget)
        })?;
        Ok(status.with(self.range()))
    }

    /// The main job: the heuristic, then all five phases.
    pub fn bounds(&mut self) -> Result<Outcome<CountRange>> {
        let mut records = Vec::new();
        let status = self.call_on_wanted(|call, budget| {
            call.heuristic(budget)?;
            for phase in [Phase::Glover, Phase::Continuous, Phase::Integer, Phase::Lp] {
                let start = Instant::now();
                let result = call.phase(phase, budget);
                records.push(PhaseRecord {
                    phase,
                    range: call.proven.range(),
                    seconds: start.elapsed().as_secs_f64(),
                });
                result?;
            }
            Ok(())
        });
        self.phases = records;
        Ok(status?.with(self.range()))
    }

    /// The phases that the last [`Solver::bounds`] ran.
    pub fn phases(&self) -> &[PhaseRecord] {
        &self.phases
    }

    /// Looks for a good solution within the restriction.
    pub fn heuristic(&mut self) -> Result<Status> {
        self.call_on_wanted(|call, budget| call.heuristic(budget))
    }
}

impl Call<'_, '_> {
    fn phase(&mut self, phase: Phase, budget: &mut Budget) -> Step<()> {
        if !self.is_open() {
            return Ok(());
        }
        match phase {
            Phase::Lp => self.lp_phase(budget),
            Phase::Glover | Phase::Continuous | Phase::Integer => self.paper_phase(phase, budget),
            Phase::Search => Ok(()),
        }
    }

    fn heuristic(&mut self, budget: &mut Budget) -> Step<()> {
        let Some(open) = self.open_core(budget)? else { return Ok(()) };
        let none = crate::memory::filled(false, open.core.items())?;
        if open.core.admits(&none) {
            self.incumbent.offer(&open.lift(&none)?)?;
        }
        Ok(())
    }
}
