//! Keeps rounding errors from piling up over the pivots of a whole tree, and recovers from a halt.

use super::Simplex;
use super::blocks::in_blocks;
use super::matrix::{load_of, subtract_row};
use crate::base::budget::{Budget, Step};
use crate::base::memory::{self, OutOfMemory};

/// Values that have drifted by more than this call for a new inverse.
const DRIFT: f64 = 1e-7;
/// The values are corrected after this many pivots, once those have cost this much for each weight.
const PIVOTS_BETWEEN_REFRESHES: u32 = 100;
const WORK_BETWEEN_REFRESHES: u64 = 100;

impl Simplex {
    /// Runs `work`, which may be halted anywhere. Only the rows and the choice of basic variables are sure to
    /// be whole after that, so the next call computes the rest from them.
    pub(super) fn with_recovery<T>(
        &mut self,
        budget: &mut Budget,
        work: impl FnOnce(&mut Self, &mut Budget) -> Step<T>,
    ) -> Step<T> {
        if std::mem::replace(&mut self.was_halted, true) {
            self.matrix.index_columns(budget)?;
            self.tableau_row.reset(self.basis.items)?;
            self.fit_scratch()?;
            self.rebuild(budget)?;
        }
        let result = work(self, budget)?;
        self.was_halted = false;
        for (item, quantity) in self.quantities.iter_mut().enumerate() {
            let within = self.basis.values[item].max(self.basis.lower[item]).min(self.basis.upper[item]);
            *quantity = within * self.matrix.unit(item as u32);
        }
        Ok(result)
    }

    /// Lets `read` see the present basis with the duals of the true `profits`, and not of the raised ones.
    pub fn with_true_duals<T>(
        &mut self,
        profits: &[i64],
        budget: &mut Budget,
        read: impl FnOnce(&Self, &mut Budget) -> Step<T>,
    ) -> Step<T> {
        self.with_recovery(budget, |simplex, budget| {
            simplex.renew_inverse(budget)?;
            let costs =
                (0..profits.len()).map(|item| profits[item] as f64 * simplex.matrix.unit(item as u32));
            let costs = memory::gathered(costs, budget)?;
            let raised = std::mem::replace(&mut simplex.costs, costs);
            let result = simplex.correct_duals(budget).and_then(|_| read(simplex, budget));
            simplex.costs = raised;
            simplex.correct_duals(budget).and(result)
        })
    }

    /// Gives the scratch the size of the rows, and forgets what referred to the old ones.
    pub(super) fn fit_scratch(&mut self) -> Result<(), OutOfMemory> {
        self.moves.clear();
        self.ray.clear();
        (self.infeasible.is_current, self.has_saved) = (false, false);
        let rows = self.basis.basic.len();
        [&mut self.column, &mut self.steps, &mut self.residuals]
            .into_iter()
            .try_for_each(|vector| vector.reset(rows))
    }

    /// Renews the inverse and the values, if either is due.
    pub(super) fn refresh_if_due(&mut self, budget: &mut Budget) -> Step<()> {
        self.renew_inverse(budget)?;
        let size = (self.basis.values.len() + self.matrix.rows.entries()) as u64;
        let (pivots, work) = self.basis.age;
        let due = pivots >= PIVOTS_BETWEEN_REFRESHES && work >= WORK_BETWEEN_REFRESHES * size;
        if due && !self.correct(budget)? { self.rebuild(budget) } else { Ok(()) }
    }

    pub(super) fn renew_inverse(&mut self, budget: &mut Budget) -> Step<()> {
        if self.inverse.is_due() && !self.invert(budget)? { self.recompute(budget) } else { Ok(()) }
    }

    /// Inverts the basis anew, and computes the values from that.
    pub(super) fn rebuild(&mut self, budget: &mut Budget) -> Step<()> {
        self.invert(budget)?;
        self.recompute(budget)
    }

    fn invert(&mut self, budget: &mut Budget) -> Step<bool> {
        self.inverse.rebuild(&mut self.basis, &self.matrix, &mut self.column, budget)
    }

    /// If even a new inverse is too inaccurate, starts again with every row slack.
    fn recompute(&mut self, budget: &mut Budget) -> Step<()> {
        if !(self.correct(budget)? || self.correct(budget)?) {
            self.basis.clear();
            self.basis.values.fill(0.0);
            self.invert(budget)?;
            self.correct(budget)?;
        }
        Ok(())
    }

    /// One round of iterative refinement. Returns whether the errors were small.
    pub(super) fn correct(&mut self, budget: &mut Budget) -> Step<bool> {
        (self.basis.age, self.infeasible.is_current) = ((0, 0), false);
        let duals_hold = self.correct_duals(budget)?;
        let (basis, tolerance) = (&mut self.basis, self.dual_tolerance);
        in_blocks(basis.items, 3, budget, |block| {
            for item in block {
                if basis.position(item).is_none() {
                    let (reduced, value) = (basis.reduced[item], basis.values[item]);
                    let high = if reduced.abs() > 100.0 * tolerance {
                        reduced > 0.0
                    } else {
                        2.0 * value > basis.lower[item] + basis.upper[item]
                    };
                    basis.values[item] = if high { basis.upper[item] } else { basis.lower[item] };
                }
            }
        })?;
        for slot in 0..self.basis.tight.len() {
            budget.spend(5)?;
            let row = self.basis.tight[slot] as usize;
            self.basis.values[self.basis.items + row] = self.favoured_load(row);
        }
        self.measure_residuals(budget)?;
        self.absorb_residuals(budget)?;
        let drifted = self.measure_residuals(budget)? > DRIFT;
        self.absorb_residuals(budget)?;
        let (mut objective, x) = (0.0, &self.basis.values[..self.basis.items]);
        in_blocks(x.len(), 1, budget, |block| {
            objective += block.map(|item| self.costs[item] * x[item]).sum::<f64>()
        })?;
        self.basis.objective = objective;
        Ok(duals_hold && !drifted && objective.is_finite())
    }

    /// Where a tight row's load belongs. It stays at a real bound unless its dual clearly asks for the other.
    pub(super) fn favoured_load(&self, row: usize) -> f64 {
        let (basis, load) = (&self.basis, self.basis.items + row);
        let (lower, upper) = (basis.lower[load], basis.upper[load]);
        let turning_point = match lower.is_finite() {
            true if basis.values[load] <= lower => 100.0,
            true => -100.0,
            false => -1e5,
        };
        let low = basis.reduced[load] < turning_point * self.dual_tolerance;
        if low { self.matrix.floor(row, lower, upper) } else { upper }
    }

    /// Recomputes the slack rows' loads, and notes by how much each tight row misses its own. Returns the
    /// largest miss.
    fn measure_residuals(&mut self, budget: &mut Budget) -> Step<f64> {
        let (basis, mut largest) = (&mut self.basis, 0.0_f64);
        for row in 0..self.matrix.rows.len() {
            budget.spend(5)?;
            let (load, variable) =
                (load_of(self.matrix.rows.get(row), &basis.values, budget)?, basis.items + row);
            if basis.position(variable).is_some() {
                basis.values[variable] = load;
            } else if load != basis.values[variable] {
                self.residuals.add(row as u32, load - basis.values[variable]);
                largest = largest.max((load - basis.values[variable]).abs());
            }
        }
        Ok(largest)
    }

    /// Returns whether the duals are finite.
    fn correct_duals(&mut self, budget: &mut Budget) -> Step<bool> {
        self.price_items(budget)?;
        let basis = &mut self.basis;
        let items = (0..).zip(&basis.basic).filter(|(_, variable)| (**variable as usize) < basis.items);
        let errors = items.map(|(position, &item)| (position, basis.reduced[item as usize]));
        self.inverse.combine_rows(basis, errors, &mut self.inverse_row, budget)?;
        for (row, correction) in self.inverse_row.drain(..) {
            basis.reduced[basis.items + row as usize] += correction;
        }
        let finite = self.price_items(budget)?;
        let basis = &mut self.basis;
        in_blocks(basis.basic.len(), 3, budget, |block| {
            basis.basic[block].iter().for_each(|&variable| basis.reduced[variable as usize] = 0.0);
        })?;
        Ok(finite)
    }

    /// Computes the items' reduced costs from the duals. Returns whether those are finite.
    fn price_items(&mut self, budget: &mut Budget) -> Step<bool> {
        let (reduced, duals) = self.basis.reduced.split_at_mut(self.basis.items);
        reduced.copy_from_slice(&self.costs);
        let mut finite = true;
        for &row in &self.basis.tight {
            budget.spend(5)?;
            finite &= duals[row as usize].is_finite();
            subtract_row(reduced, duals[row as usize], self.matrix.rows.get(row as usize), budget)?;
        }
        Ok(finite)
    }
}
