//! What the host tells the solver: an incumbent, a cutoff, the wanted solutions and a restriction.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::Solver;
use super::cutoff::{GivenCutoff, HostCutoff};
use crate::base::error::{Error, Result, check_length};
use crate::base::memory;
use crate::model::Solution;
use crate::range::{Proven, Wanted};

impl Solver {
    /// Offers a solution that takes each chosen item once. It is checked against the rows only, and counts
    /// while it lies in the restriction.
    pub fn set_incumbent(&mut self, chosen: &[bool]) -> Result<()> {
        self.offer(chosen.len(), |item| chosen[item].into())
    }

    /// As [`Solver::set_incumbent`], with a quantity for each item.
    pub fn set_incumbent_quantities(&mut self, quantities: &[u32]) -> Result<()> {
        self.offer(quantities.len(), |item| quantities[item])
    }

    fn offer(&mut self, length: usize, quantity: impl Fn(usize) -> u32 + Copy) -> Result<()> {
        check_length("the incumbent", length, self.problem.items(), "items")?;
        self.check_quantities("the incumbent", |item| Some(quantity(item)))?;
        if let Some(row) = self.problem.broken_row(quantity) {
            let used = self.problem.activity(row, quantity);
            return Err(Error::Data(match self.problem.limits(row) {
                (_, Some(upper)) if used > upper => {
                    format!("the incumbent uses {used} of row {row}, whose capacity is {upper}")
                }
                (lower, _) => format!(
                    "the incumbent reaches {used} in row {row}, whose lower limit is {}",
                    lower.unwrap_or_default()
                ),
            }));
        }
        Ok(self
            .incumbent
            .record(Solution::of_quantities(&self.problem, &self.encoding, quantity)?, &self.restriction)?)
    }

    fn check_quantities(&self, name: &str, quantity: impl Fn(usize) -> Option<u32>) -> Result<()> {
        match (0..self.problem.items()).find(|&item| quantity(item) > Some(self.problem.quantity(item))) {
            None => Ok(()),
            Some(item) => {
                let (given, most) = (quantity(item).unwrap_or(0), self.problem.quantity(item));
                Err(Error::Argument(format!("{name} has {given} for item {item}, whose quantity is {most}")))
            }
        }
    }

    /// Sets the value that wanted solutions must reach. Lowering it forgets what was derived.
    pub fn set_cutoff(&mut self, cutoff: HostCutoff) {
        self.give_cutoff(GivenCutoff::Exact(cutoff));
    }

    /// Like [`Solver::set_cutoff`], for a value that the host summed in doubles: one that lies within
    /// summation error of a whole number of profit units means that number. `-inf` is no cutoff.
    pub fn set_cutoff_f64(&mut self, value: f64, strict: bool) -> Result<()> {
        if value.is_nan() {
            return Err(Error::Data("the cutoff is NaN".into()));
        }
        self.give_cutoff(GivenCutoff::Summed { value, strict });
        Ok(())
    }

    fn give_cutoff(&mut self, given: GivenCutoff) {
        let cutoff = given.in_whole_units(&self.problem);
        self.given_cutoff = given;
        if cutoff < std::mem::replace(&mut self.request.cutoff, cutoff) {
            self.forget();
        }
        self.proven = self.proven.under(cutoff);
    }

    /// Chooses the wanted solutions. A change forgets what was derived.
    pub fn set_wanted(&mut self, wanted: Wanted) {
        if std::mem::replace(&mut self.request.wanted, wanted) != wanted {
            self.forget();
        }
    }

    /// Replaces the restriction: a fixing for each item (or none at all), and the counts allowed.
    /// Overfull fixings and an empty window are legal. A change forgets what was derived.
    pub fn restrict(&mut self, fixings: &[Option<bool>], counts: RangeInclusive<usize>) -> Result<()> {
        if fixings.is_empty() {
            return self.restrict_columns(&[], counts);
        }
        check_length("the fixings", fixings.len(), self.problem.items(), "items")?;
        if !self.problem.has_quantities() {
            return self.restrict_columns(fixings, counts);
        }
        self.restrict_quantities(
            &memory::collected(fixings.iter().map(|fixing| fixing.map(u32::from)))?,
            counts,
        )
    }

    /// As [`Solver::restrict`], with items fixed at quantities.
    pub fn restrict_quantities(
        &mut self,
        fixings: &[Option<u32>],
        counts: RangeInclusive<usize>,
    ) -> Result<()> {
        if !fixings.is_empty() {
            check_length("the fixings", fixings.len(), self.problem.items(), "items")?;
            self.check_quantities("the restriction", |item| fixings[item])?;
        }
        let encoding = Arc::clone(&self.encoding);
        let without_columns = (0..fixings.len()).filter(|&item| encoding.columns(item).is_empty());
        let more = without_columns.clone().count().saturating_sub(self.fixed_without_columns.len());
        memory::reserve(&mut self.fixed_without_columns, more)?;
        self.with_scratch(|solver, columns| {
            solver.encoding.encode(fixings, columns);
            solver.restrict_columns(columns, counts)
        })?;
        self.fixed_without_columns.extend(without_columns.filter(|&item| fixings[item].is_some()));
        Ok(())
    }

    fn restrict_columns(&mut self, fixings: &[Option<bool>], counts: RangeInclusive<usize>) -> Result<()> {
        self.update_model()?;
        self.fixed_without_columns.clear();
        let window = if counts.is_empty() { (1, 0) } else { (*counts.start(), *counts.end()) };
        let earlier = self.restriction.window();
        // Windows that differ only beyond the greatest count are the same restriction, until quantities grow.
        let total = self.restriction.total_units();
        let is_same = earlier.0 == window.0 && earlier.1.min(total) == window.1.min(total);
        if self.restriction.replace(self.model.problem(), fixings, window) || !is_same {
            self.relaxation.unload();
            self.incumbent.restrict(&self.restriction);
            self.forget();
        }
        Ok(())
    }

    /// Lends `work` a state for each column, all free. The storage is kept for the next call.
    pub(super) fn with_scratch<T>(
        &mut self,
        work: impl FnOnce(&mut Self, &mut [Option<bool>]) -> Result<T>,
    ) -> Result<T> {
        memory::refill(&mut self.scratch, None, self.restriction.fixings().len())?;
        let mut scratch = std::mem::take(&mut self.scratch);
        let result = work(self, &mut scratch);
        self.scratch = scratch;
        result
    }

    pub(super) fn forget(&mut self) {
        self.proven = Proven::of(&self.restriction).under(self.request.cutoff);
        self.root.forget();
        self.work_to_proof = None;
    }
}
