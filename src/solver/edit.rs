//! Changes to the problem of a solver. Each discards what was proven, and keeps the solutions that still fit. One
//! that is refused leaves all as it was. Clones keep the old problem.
//!
//! New profits and limits go into a model of plain items in place, for a host that calls in a loop. Any other change
//! leaves the model to be derived anew.

use std::sync::Arc;

use super::Solver;
use super::host::{breaks, check_fixings, is_within_bounds};
use crate::base::budget::Budget;
use crate::base::error::{Error, Result};
use crate::base::index::Index;
use crate::base::memory;
use crate::model::{Decimal, Given, Item, Model, Problem, RowLimits, Scaler, Solution, Span, Values};

/// Where new profits are checked before they replace the old.
#[derive(Debug, Default)]
pub(super) struct SpareProfits {
    stated: Values,
    whole: Vec<i64>,
    scaler: Scaler,
}

impl Solver {
    /// Adds a row as [`Problem::add_row`] does, in time that follows its entries.
    pub fn add_row(
        &mut self,
        entries: &[(usize, i64)],
        lower: Option<i64>,
        upper: Option<i64>,
    ) -> Result<()> {
        self.push_row(entries.iter().copied(), [lower, upper].map(|limit| limit.map(Decimal::from)))
    }

    /// The same in doubles.
    pub fn add_row_f64(
        &mut self,
        entries: &[(usize, f64)],
        lower: Option<f64>,
        upper: Option<f64>,
    ) -> Result<()> {
        self.push_row(
            entries.iter().copied(),
            Problem::limits_from_f64(self.problem.constraints(), lower, upper)?,
        )
    }

    pub(crate) fn push_row<T: Given>(
        &mut self,
        entries: impl ExactSizeIterator<Item = (usize, T)>,
        limits: RowLimits,
    ) -> Result<()> {
        self.own_problem()?.push_row(entries, limits)?;
        self.given_multipliers.clear();
        self.outdate();
        self.drop_solutions_that_break(self.problem.constraints() - 1);
        Ok(())
    }

    /// Replaces the profits. It keeps the restriction, the cutoff, the solutions and the LP's basis.
    ///
    /// ```
    /// let mut solver = mkb::Solver::new(mkb::Problem::new(&[0; 3], &[[2, 2, 1]], &[3])?)?;
    /// for (profits, best) in [([5, 4, 3], 8), ([1, 4, -1], 4)] {
    ///     solver.set_profits(&profits)?;
    ///     solver.solve()?;
    ///     assert_eq!(solver.solution().map(|solution| solution.value), Some(best.into()));
    /// }
    /// # Ok::<(), mkb::Error>(())
    /// ```
    pub fn set_profits(&mut self, profits: &[i64]) -> Result<()> {
        self.replace_profits(profits.len(), move |item| profits[item])
    }

    /// The same in doubles.
    pub fn set_profits_f64(&mut self, profits: &[f64]) -> Result<()> {
        self.replace_profits(profits.len(), move |item| profits[item])
    }

    #[inline]
    pub(crate) fn replace_profits<T: Given>(
        &mut self,
        length: usize,
        profit: impl Fn(usize) -> T,
    ) -> Result<()> {
        self.own_model()?;
        let kernel = self.limits.kernel;
        let SpareProfits { stated, whole, scaler } = &mut self.spare_profits;
        let problem = Arc::get_mut(&mut self.problem).expect("it was unshared");
        let (terms, domains) = (problem.stage_profits(stated, length, profit)?, problem.domains());
        memory::refill(whole, 0, length)?;
        let scale = domains.are_plain().then(|| match domains.are_binary() {
            true => scaler.new_profits(terms, |_| Span::BINARY, kernel, whole),
            false => scaler.new_profits(terms, |item| domains.span(item), kernel, whole),
        });
        let scale = scale.transpose().map_err(|unfit| unfit.of_profits())?;
        problem.swap_profits(stated);
        if let Some(scale) = scale.filter(|_| self.is_current) {
            let model = Arc::get_mut(&mut self.model).expect("it was unshared");
            model.set_profits(&self.encoding, whole, scale);
            kernel.vectorise(
                #[inline(always)]
                || self.restriction.revalue(model.problem().profits()),
            );
            self.incumbent.revalue(model.problem().profits(), &model.scale);
            self.relaxation.forget_numbers(true);
            self.rescale_request();
        } else {
            self.outdate();
        }
        self.kept.iter_mut().for_each(|solution| solution.restate(&self.problem));
        self.ranked.clear();
        // The change is made, so a lack of memory is left to the next call.
        self.prepare_if_plain().or(Ok(()))
    }

    /// Replaces both limits of a row, where `None` is no limit. It keeps the restriction and the cutoff. The LP's
    /// bases stay unless the row gains or loses a limit.
    pub fn set_row_limits(&mut self, row: usize, lower: Option<i64>, upper: Option<i64>) -> Result<()> {
        self.replace_row_limits(row, [lower, upper].map(|limit| limit.map(Decimal::from)))
    }

    /// The same in doubles, where an infinity on its own side is no limit either.
    pub fn set_row_limits_f64(&mut self, row: usize, lower: Option<f64>, upper: Option<f64>) -> Result<()> {
        self.replace_row_limits(row, Problem::limits_from_f64(row, lower, upper)?)
    }

    pub(crate) fn replace_row_limits(&mut self, row: usize, limits: RowLimits) -> Result<()> {
        let rows = self.problem.constraints();
        if row >= rows {
            return Err(Error::Argument(format!(
                "there is no row {}: the problem has {rows} rows",
                Index(row)
            )));
        }
        self.own_model()?;
        let problem = Arc::get_mut(&mut self.problem).expect("it was unshared");
        let old = problem.replace_limits(row, limits);
        let model =
            Arc::get_mut(&mut self.model).filter(|_| self.is_current && problem.domains().are_plain());
        let moved = |row, rise| self.restriction.raise_capacity(row, rise);
        if model.is_some_and(|model| model.set_limits(problem, row, moved)) {
            self.relaxation.forget_numbers(false);
            self.restart();
        } else {
            let fits = problem.check_row(row, &mut Scaler::default(), &mut Vec::new());
            fits.inspect_err(|_| _ = problem.replace_limits(row, old))?;
            self.given_multipliers.clear();
            self.outdate();
        }
        self.drop_solutions_that_break(row);
        Ok(())
    }

    fn drop_solutions_that_break(&mut self, row: usize) {
        let fits = |solution: &Solution| !breaks(&self.problem, row, |item| solution.quantity(item));
        self.incumbent.retain(fits);
        self.kept.retain(fits);
        self.ranked.clear();
    }

    /// Sets the quantities as [`Problem::set_quantities`] does. The restriction stays, so no item may be fixed
    /// at more than its new quantity.
    pub fn set_quantities(&mut self, most: &[u32]) -> Result<()> {
        self.change_problem(|problem| problem.set_quantities(most))
    }

    /// Sets the items as [`Problem::set_items`] does. The restriction stays, so its fixings have to suit them.
    pub fn set_items(&mut self, items: &[Item]) -> Result<()> {
        self.change_problem(|problem| problem.set_items(items))
    }

    /// Chooses the counted items as [`Problem::set_counted`] does. The restriction's window applies to the new count.
    pub fn set_counted(&mut self, counted: &[bool]) -> Result<()> {
        self.change_problem(|problem| problem.set_counted(counted))
    }

    /// Makes a change that may touch any row.
    pub(crate) fn change_problem(&mut self, change: impl FnOnce(&mut Problem) -> Result<()>) -> Result<()> {
        let mut problem = self.problem.try_clone()?;
        change(&mut problem)?;
        let fixings = (0..problem.items()).map(|item| self.given.fixing(item));
        check_fixings(&problem, fixings).map_err(|error| Error::Data(error.to_string()))?;
        if (0..problem.items()).any(|item| problem.is_continuous(item) != self.problem.is_continuous(item)) {
            (self.kept, self.incumbent) = Default::default();
        }
        self.problem = Arc::new(problem);
        self.given_multipliers.clear();
        self.ranked.clear();
        self.outdate();
        let problem = &*self.problem;
        self.kept.retain(|solution| {
            let quantity = |item: usize| solution.quantity(item);
            (0..problem.items())
                .all(|item| problem.is_continuous(item) || is_within_bounds(problem, item, quantity(item)))
                && !(0..problem.constraints()).any(|row| breaks(problem, row, quantity))
        });
        self.kept.iter_mut().for_each(|solution| solution.restate(problem));
        // The change is made, so a lack of memory is left to the next call.
        self.prepare_if_plain().or(Ok(()))
    }

    /// The problem, copied first if a clone or the caller shares it.
    fn own_problem(&mut self) -> Result<&mut Problem> {
        if Arc::get_mut(&mut self.problem).is_none() {
            self.problem = Arc::new(self.problem.try_clone()?);
        }
        Ok(Arc::get_mut(&mut self.problem).expect("the problem has one owner"))
    }

    /// Copies the problem, and a model that will be changed in place, if a clone or the caller shares them.
    #[inline]
    fn own_model(&mut self) -> Result<()> {
        let is_plain = self.own_problem()?.domains().are_plain();
        if self.is_current && is_plain && Arc::get_mut(&mut self.model).is_none() {
            let model =
                Model::of(&self.problem, &self.encoding, &mut Budget::overridden(self.limits.overrides));
            self.model = Arc::new(model.map_err(|_| Error::Memory)?);
        }
        Ok(())
    }
}
