//! The iterations of the dual simplex.

use super::blocks::in_blocks;
use super::ratio::RatioTest;
use super::{Ending, Simplex, pricing};
use crate::base::budget::{Budget, Step};
use crate::base::memory;

/// A solve gives up if the inverse fails again within this many pivots of being rebuilt.
const PIVOTS_AFTER_REBUILD: usize = 20;
/// A pivot row is long if it sums this many weights, and this many for each row that it combines.
const LONG_ROW: usize = 2_000;
const LONG_ROW_MEAN: usize = 30;
/// The work of a pivot for each weight in a long row.
const WORK_PER_WEIGHT: u64 = 10;

impl Simplex {
    pub(super) fn iterate(
        &mut self,
        (cutoff, most_pivots): (f64, usize),
        lazy_rows_too: bool,
        budget: &mut Budget,
    ) -> Step<Ending> {
        if let Some(row) = self.contradicted_row {
            self.ray = memory::copied(&[(row, 1.0), (row + 1, 1.0)])?;
            return Ok(Ending::Infeasible);
        }
        let mut trusted_from = 0;
        self.next_long_pivot = 0;
        for pivots in 0..most_pivots {
            self.refresh_if_due(budget)?;
            if self.basis.objective < cutoff {
                return Ok(Ending::CutOff);
            }
            let start = budget.counters.work;
            let Some(position) = self.choose_leaving(budget)? else {
                if lazy_rows_too && self.load_broken_rows(budget)? {
                    continue;
                }
                return Ok(Ending::Optimal);
            };
            let leaving = self.basis.basic[position] as usize;
            let value = self.basis.values[leaving];
            let bound = if value < self.basis.lower[leaving] { &self.basis.lower } else { &self.basis.upper }
                [leaving];
            self.matrix.combine(&self.inverse_row, &mut self.tableau_row, budget)?;
            let Some(entering) = self.choose_entering(bound - value, budget)? else {
                self.record_ray((bound - value).signum())?;
                return Ok(Ending::Infeasible);
            };
            self.inverse.solve(&self.basis, self.matrix.column(entering), &mut self.column, budget)?;
            if !self.pivot_is_accurate(position, entering) {
                self.moves.clear();
                if pivots < std::mem::replace(&mut trusted_from, pivots + PIVOTS_AFTER_REBUILD) {
                    break;
                }
                self.rebuild(budget)?;
                continue;
            }
            self.make_moves(budget)?;
            self.pivot((position, entering), bound, budget)?;
            let work = budget.counters.work - start;
            self.basis.age = (self.basis.age.0.saturating_add(1), self.basis.age.1 + work);
        }
        Ok(Ending::OutOfPivots)
    }

    /// Keeps the leaving row of the inverse, times `sign`, as the proof that no solution exists.
    fn record_ray(&mut self, sign: f64) -> Step<()> {
        let entries = self.inverse_row.iter().map(|&(row, entry)| (row, sign * entry));
        self.ray = memory::collected(entries.map(|(row, entry)| self.unscaled(row, entry, entry < 0.0)))?;
        Ok(())
    }

    /// The position that leaves, with its row of the inverse in `inverse_row`.
    ///
    /// Beside many short rows, a budget over all items is broken anew by nearly every pivot, and a pivot that
    /// mends it costs a pass over the items. So it waits until the cheap pivots have done as much work.
    fn choose_leaving(&mut self, budget: &mut Budget) -> Step<Option<usize>> {
        if !self.inverse.is_factored() {
            budget.spend(50 + 3 * self.basis.basic.len() as u64)?;
            let Some(position) = pricing::scan(&self.basis) else { return Ok(None) };
            return self
                .inverse
                .row(&self.basis, position, &mut self.inverse_row, budget)
                .map(|()| Some(position));
        }
        loop {
            if budget.counters.work >= self.next_long_pivot {
                self.infeasible.resume(&self.basis);
            }
            let Some(position) = self.infeasible.best(&self.basis, budget)? else {
                self.next_long_pivot = 0;
                if self.infeasible.resume(&self.basis) {
                    continue;
                }
                return Ok(None);
            };
            self.inverse.row(&self.basis, position, &mut self.inverse_row, budget)?;
            let weights = self.matrix.weights_in(&self.inverse_row);
            if weights >= LONG_ROW.max(LONG_ROW_MEAN * self.inverse_row.len()) {
                if budget.counters.work < self.next_long_pivot {
                    self.infeasible.postpone(position);
                    continue;
                }
                self.next_long_pivot = budget.counters.work + 2 * WORK_PER_WEIGHT * weights as u64;
            }
            return Ok(Some(position));
        }
    }

    /// The variable that enters as the leaving one moves by `distance`. The flips are planned as moves.
    fn choose_entering(&mut self, distance: f64, budget: &mut Budget) -> Step<Option<usize>> {
        let Self { basis, matrix, ratio_test, tableau_row, free, .. } = self;
        let (items, direction) = (basis.items, distance.signum());
        let listed = if tableau_row.dense { &free[..] } else { &tableau_row.indices };
        ratio_test.start(listed.len() + self.inverse_row.len())?;
        in_blocks(listed.len(), if tableau_row.dense { 4 } else { 8 }, budget, |block| {
            for item in listed[block].iter().map(|&item| item as usize) {
                let side = 2.0 * f64::from(basis.values[item] > basis.lower[item]) - 1.0;
                let size = -side * direction * tableau_row.values[item];
                if RatioTest::admits(size)
                    && basis.position(item).is_none()
                    && (tableau_row.dense || basis.lower[item] < basis.upper[item])
                {
                    ratio_test.add(
                        item,
                        size,
                        side * basis.reduced[item],
                        basis.upper[item] - basis.lower[item],
                    );
                }
            }
        })?;
        // A load at its floor needs a pivot to come back, which pays only where pivots differ much in cost.
        let use_floors = self.inverse.is_factored();
        in_blocks(self.inverse_row.len(), 6, budget, |block| {
            for &(row, entry) in &self.inverse_row[block] {
                let load = items + row as usize;
                let (lower, upper) = (basis.lower[load], basis.upper[load]);
                let side = if basis.values[load] < upper { -1.0 } else { 1.0 };
                let size = -side * direction * entry;
                if RatioTest::admits(size) && lower < upper && basis.position(load).is_none() {
                    let lower = if use_floors { matrix.floor(row as usize, lower, upper) } else { lower };
                    ratio_test.add(load, size, side * basis.reduced[load], upper - lower);
                }
            }
        })?;
        let Some((entering, flips)) = ratio_test.choose(distance.abs(), self.dual_tolerance, budget)? else {
            return Ok(None);
        };
        for variable in flips {
            budget.spend(5)?;
            let upper = basis.upper[variable];
            let lower = variable
                .checked_sub(items)
                .map_or(basis.lower[variable], |row| matrix.floor(row, basis.lower[variable], upper));
            memory::push(
                &mut self.moves,
                (variable as u32, if basis.values[variable] < upper { upper } else { lower }),
            )?;
        }
        Ok(Some(entering))
    }

    /// Whether the pivot is the same from its row and from its column.
    fn pivot_is_accurate(&self, position: usize, entering: usize) -> bool {
        let by_row = match entering.checked_sub(self.basis.items) {
            None => self.tableau_row.values[entering],
            Some(row) => {
                self.inverse_row.iter().find(|entry| entry.0 as usize == row).map_or(0.0, |entry| entry.1)
            }
        };
        (self.column.values[position] + by_row).abs() <= 1e-6 * by_row.abs()
    }

    fn pivot(&mut self, (position, entering): (usize, usize), bound: f64, budget: &mut Budget) -> Step<()> {
        let Self { basis, column, inverse_row, .. } = self;
        let (leaving, rate) = (basis.basic[position] as usize, -column.values[position]);
        let step = (bound - basis.values[leaving]) / rate;
        column.visit(1, budget, |other, entry| basis.values[basis.basic[other] as usize] -= step * entry)?;
        basis.values[entering] += step;
        basis.values[leaving] = bound;
        basis.objective += step * basis.reduced[entering];

        // A reduced cost of the wrong sign, within the tolerance, counts as zero.
        let dual_step =
            if step * basis.reduced[entering] > 0.0 { 0.0 } else { basis.reduced[entering] / rate };
        self.tableau_row.add_to(&mut basis.reduced, -dual_step, budget)?;
        for &(row, entry) in inverse_row.iter() {
            basis.reduced[basis.items + row as usize] -= dual_step * entry;
        }
        (basis.reduced[entering], basis.reduced[leaving]) = (0.0, dual_step);
        budget.counters.pivots += 1;
        self.inverse.exchange(basis, (position, entering), (column, inverse_row), budget)?;
        self.infeasible.update(basis, column, budget)
    }

    /// Makes the planned moves of non-basic variables, and lets the basic ones follow.
    pub(super) fn make_moves(&mut self, budget: &mut Budget) -> Step<()> {
        if self.moves.is_empty() {
            return Ok(());
        }
        for (variable, value) in self.moves.drain(..) {
            let (variable, mut work) = (variable as usize, 10);
            let step = value - std::mem::replace(&mut self.basis.values[variable], value);
            self.basis.objective += step * self.basis.reduced[variable];
            self.matrix.column(variable).for_each(|(row, weight)| {
                self.residuals.add(row, step * weight);
                work += 3;
            });
            budget.spend(work)?;
        }
        self.absorb_residuals(budget)
    }

    /// Moves the basic variables so that every row's equation holds again.
    pub(super) fn absorb_residuals(&mut self, budget: &mut Budget) -> Step<()> {
        let Self { basis, steps, residuals, .. } = self;
        self.inverse.solve(basis, residuals.entries(), steps, budget)?;
        residuals.clear();
        steps.visit(1, budget, |position, step| basis.values[basis.basic[position] as usize] -= step)?;
        self.infeasible.update(basis, steps, budget)
    }
}
