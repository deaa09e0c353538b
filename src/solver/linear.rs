//! The calls that rest on the LP alone. They are cheap enough for every node of a host's tree.

use super::cutoff::HostCutoff;
use super::host::window_in;
use super::{LpRelaxation, Outcome, Solver, Status};
use crate::base::error::{Error, Result, check_length};
use crate::base::memory;
use crate::model::Window;
use crate::range::{self, CountRange, Wanted};

impl Solver {
    /// Writes the quantity that every wanted solution gives each whole-number item, the restriction's own fixings
    /// included, and returns how many are fixed. It runs the LP phase, and allocates nothing after its first call.
    pub fn implied_fixings(&mut self, fixings: &mut [Option<i64>]) -> Result<Outcome<usize>> {
        check_length("the fixings", fixings.len(), self.problem.items(), "items")?;
        if !self.prepare_node_path()? {
            return Ok(Status::Stopped.with(self.write_fixings(fixings, None)));
        }
        memory::refill(&mut self.scratch, None, self.restriction.fixings().len())?;
        let mut columns = std::mem::take(&mut self.scratch);
        columns.copy_from_slice(self.restriction.fixings());
        let status = self.call_on_wanted(|query, budget| range::implied_fixings(query, &mut columns, budget));
        self.scratch = columns;
        let status = status?;
        Ok(status.with(self.write_fixings(fixings, (status != Status::NoSolution).then_some(&self.scratch))))
    }

    /// Writes the restriction's fixings, and those that `columns` add. Returns how many they are.
    pub(super) fn write_fixings(
        &self,
        fixings: &mut [Option<i64>],
        columns: Option<&[Option<bool>]>,
    ) -> usize {
        match columns {
            Some(columns) if self.encoding.is_identity() => {
                fixings.iter_mut().zip(columns).for_each(|(fixing, column)| *fixing = column.map(i64::from));
            }
            _ => {
                for (item, fixing) in fixings.iter_mut().enumerate() {
                    *fixing = self.given.fixing(item).or_else(|| self.encoding.decode(item, columns?));
                }
            }
        }
        fixings.iter().flatten().count()
    }

    /// Lays out the LP even if this node needs none, so that no later one allocates. Returns false if it was stopped.
    pub(super) fn prepare_node_path(&mut self) -> Result<bool> {
        Ok(self.prepare()?
            && self.relaxation.prepare(self.model.problem()).map(|()| true).map_err(|_| Error::Memory)?)
    }

    /// Solves the LP relaxation within the restriction. It ignores the cutoff and derived ranges.
    pub fn lp_relaxation(&mut self) -> Result<Outcome<LpRelaxation>> {
        let mut duals = memory::filled(0.0, self.problem.constraints())?;
        let mut x = memory::filled(0.0, self.problem.items())?;
        let Outcome { status, value: bound } =
            self.bound_within(CountRange::ALL, |solver, counts| solver.solve_lp(counts, &mut duals, &mut x))?;
        Ok(status.with(LpRelaxation { bound, duals, x }))
    }

    fn solve_lp(&mut self, counts: Option<Window>, duals: &mut [f64], x: &mut [f64]) -> Result<Outcome<f64>> {
        let mut columns = memory::collected(
            self.restriction.fixings().iter().map(|&fixing| f64::from(fixing == Some(true))),
        )?;
        let (scale, mut bound, mut multipliers) = (self.model.scale, self.trivial_bound(counts), Vec::new());
        let status = self.call(|query, budget| {
            let (Some(counts), restriction) = (counts, query.restriction) else { return Ok(()) };
            let mut lp = query.relax_all(counts, budget)?;
            bound = bound.min(scale.bound_above(lp.value()));
            if lp.value() > f64::NEG_INFINITY {
                multipliers = lp.multipliers()?.0;
                restriction
                    .free()
                    .iter()
                    .zip(lp.primal(budget)?)
                    .for_each(|(&column, share)| columns[column as usize] = share);
            }
            Ok(())
        })?;
        let elimination = self.derivation.elimination.as_deref();
        let mut all_duals =
            memory::filled(0.0, elimination.map_or(&*self.problem, |one| &one.problem).constraints())?;
        for (origin, multiplier) in self.model.origins().iter().zip(&multipliers) {
            all_duals[origin.row] +=
                origin.sign() * multiplier.abs() * origin.scale.factor() / scale.factor();
        }
        elimination
            .filter(|_| status == Status::Ok && bound.is_finite())
            .inspect(|one| one.restore_duals(&mut all_duals));
        duals.copy_from_slice(&all_duals[..duals.len()]);
        let quantity = |item: usize| {
            let units: f64 =
                self.encoding.bundles(item).map(|(column, size)| columns[column] * size as f64).sum();
            self.encoding.span(item).least as f64 + units
        };
        let quantities = memory::collected((0..x.len()).map(quantity))?;
        x.copy_from_slice(&quantities);
        self.encoding
            .definitions
            .iter()
            .for_each(|definition| x[definition.item] = definition.roughly(&quantities));
        Ok(if bound == f64::NEG_INFINITY { Status::NoSolution } else { status }.with(bound))
    }

    /// The LP's bound on solutions within the restriction that have exactly `count` items; `-inf` if it
    /// has none. It ignores the cutoff and derived ranges.
    pub fn count_bound(&mut self, count: i64) -> Result<Outcome<f64>> {
        self.bound_within(CountRange { lower: count, upper: count }, |solver, counts| {
            let (scale, mut value) = (solver.model.scale, solver.trivial_bound(counts));
            let status = solver.call(|query, budget| {
                let Some(counts) = counts else { return Ok(()) };
                let bound = query.relax(counts, budget)?;
                value = value.min(scale.bound_above(bound.value()));
                bound.finished()
            })?;
            Ok(status.with(value))
        })
    }

    /// Bounds the value of all solutions within the restriction whose count lies in `window`. `bound` gets a solver
    /// whose model holds the best of them, and those counts in its terms, if there are any.
    ///
    /// A model that serves only the wanted solutions may lack them, so a copy of the solver then asks for those.
    pub(super) fn bound_within(
        &mut self,
        window: CountRange,
        bound: impl FnOnce(&mut Self, Option<Window>) -> Result<Outcome<f64>>,
    ) -> Result<Outcome<f64>> {
        let (stopped, mut copy) = (Ok(Status::Stopped.with(f64::INFINITY)), None);
        if !self.prepare()? {
            return stopped;
        }
        let is_asked = window == CountRange::ALL && self.given_cutoff.roughly() == f64::NEG_INFINITY;
        if self.derivation.serves.is_some() && !is_asked {
            let copy = copy.insert(self.try_clone()?);
            (copy.interrupter, copy.counters) = (self.interrupter.clone(), Default::default());
            copy.given.window.lower = copy.given.window.lower.max(window.lower);
            copy.given.window.upper = copy.given.window.upper.min(window.upper);
            copy.set_cutoff(HostCutoff::None);
            copy.set_wanted(Wanted::Optimal);
            copy.outdate();
            if !copy.prepare()? {
                return stopped;
            }
        }
        let speaks_of_all = copy.is_none() || window == CountRange::ALL;
        let solver = copy.as_mut().unwrap_or(self);
        let (allowed, asked) = (solver.restriction.counts(), window_in(window, &solver.encoding));
        let counts =
            allowed.zip(asked).map(|(allowed, asked)| (allowed.0.max(asked.0), allowed.1.min(asked.1)));
        let outcome = bound(solver, counts.filter(|counts| counts.0 <= counts.1))?;
        self.counters += copy.map(|copy| copy.counters).unwrap_or_default();
        Ok(if allowed.is_none() && speaks_of_all { Status::NoSolution.with(outcome.value) } else { outcome })
    }

    /// What a call answers if it is stopped at once: all positive profits, in the caller's units.
    pub(super) fn trivial_bound(&self, counts: Option<Window>) -> f64 {
        let bound = self.restriction.upper_bound();
        let above = if bound.abs() < 1 << 53 { bound as f64 } else { (bound as f64).next_up() };
        counts.map_or(f64::NEG_INFINITY, |_| self.model.scale.bound_above(above))
    }
}
