//! Lends the solver's state to one call, under the caller's limits, callback and log.

use std::cell::RefCell;
use std::fmt::Arguments;

use super::log::Logger;
use super::progress::{Frame, Progress, Standing};
use super::{Solver, Status};
use crate::base::budget::{Budget, Counters, Halt, Log, Poll, Step};
use crate::base::error::{Error, Result};
use crate::range::{Query, Shared};

impl Solver {
    /// Runs `work` under the caller's limits. It reports `Ok` or `Stopped`.
    pub(super) fn call(&mut self, work: impl FnOnce(&mut Query, &mut Budget) -> Step<()>) -> Result<Status> {
        if !self.prepare()? {
            return Ok(Status::Stopped);
        }
        (self.proven, self.root.owed_lp_phase) = (self.settled()?, None);
        let limits = self.limits_after_preparing();
        let (model, request, earlier) = (self.model.problem(), self.request, self.counters);
        let frame = Frame { encoding: &self.encoding, model: &self.model, window: self.given.window };
        let shared =
            &Shared::new(&self.encoding, &self.model, &self.restriction, &mut self.incumbent, self.proven);
        let standing = |spent: &Counters| {
            let (mut counters, proven) = (earlier, *shared.published());
            counters += *spent;
            Standing::new(
                frame,
                request,
                &shared.incumbent(),
                proven,
                (counters, shared.work_to_proof(spent.work)),
            )
        };
        let (callback, logger) = (
            self.callback.as_mut().map(RefCell::new),
            self.log.as_mut().map(|log| Logger::new(log, earlier.work)),
        );
        let poll = |spent: &Counters| {
            let standing = standing(spent);
            logger.iter().for_each(|logger| logger.progress(&standing));
            callback.as_ref().is_some_and(|callback| {
                let snapshot = Progress::new(shared.incumbent().best(), standing);
                // Without memory for a snapshot the callback could never stop the call, so it stops now.
                snapshot.map_or(true, |progress| (callback.borrow_mut())(&progress))
            })
        };
        let log = |line: Arguments| logger.iter().for_each(|logger| logger.write(line));
        let is_watched = callback.is_some() || logger.is_some();
        let mut budget = Budget::new(limits, &self.interrupter.0, is_watched.then_some(&poll as Poll))
            .reporting_to(logger.is_some().then_some(&log as Log), &self.methods.tally);
        let tally_before = logger.is_some().then(|| self.methods.tally.clone());
        let mut query = Query {
            shared,
            model,
            restriction: &self.restriction,
            request,
            multipliers: &self.multipliers,
            relaxation: &mut self.relaxation,
            proven: &mut self.proven,
            root: &mut self.root,
        };
        let result = work(&mut query, &mut budget);
        query.publish();
        logger.iter().for_each(|logger| logger.standing(&standing(&budget.counters)));
        logger
            .iter()
            .zip(&tally_before)
            .for_each(|(logger, before)| logger.methods(before, &self.methods.tally));
        self.work_to_proof = shared.work_to_proof(budget.counters.work).or(self.work_to_proof);
        self.counters += budget.counters;
        self.methods.stopped_by_memory = result == Err(Halt::MemoryLimit);
        match result {
            Ok(()) => Ok(Status::Ok),
            Err(Halt::Limit | Halt::MemoryLimit | Halt::Allowance | Halt::Pause) => Ok(Status::Stopped),
            Err(Halt::OutOfMemory) => Err(Error::Memory),
        }
    }

    /// Runs `work` unless nothing is wanted, and reports `NoSolution` once that is proven.
    pub(super) fn call_on_wanted(
        &mut self,
        work: impl FnOnce(&mut Query, &mut Budget) -> Step<()>,
    ) -> Result<Status> {
        let status = self.call(|query, budget| {
            if query.open_counts().is_none() {
                return Ok(());
            }
            budget.spend(0)?;
            work(query, budget)
        })?;
        Ok(if self.is_current && self.proven.is_empty() { Status::NoSolution } else { status })
    }
}
