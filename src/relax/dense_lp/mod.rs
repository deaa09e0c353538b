//! The LP relaxation under a restriction: its value, its least and greatest count, and reduced costs.

mod aligned;
mod basis;
mod confirm;
#[cfg(test)]
mod margins;
mod matrix;
mod program;
mod sifter;
mod simplex;
#[cfg(test)]
mod tests;
mod value_bound;

use basis::DenseBasis;
use program::LpTarget;
use sifter::Sifter;
pub(crate) use value_bound::{ValueBound, gap_above};

use crate::base::budget::{Budget, Step};
use crate::base::memory::OutOfMemory;
use crate::model::{Cutoff, DenseProblem, Restriction, Window};

/// Three warm bases and their scratch. After `new`, nothing allocates.
#[derive(Debug)]
pub(crate) struct DenseLp {
    sifter: Sifter,
    value_basis: DenseBasis,
    /// For the least count and the greatest.
    count_bases: [DenseBasis; 2],
    /// A count basis as it was before its solve, to go back to if the solve refutes the node.
    basis_before: DenseBasis,
    /// Waits for the next load, which would spoil it if the scales changed.
    warm_start: Option<WarmStart>,
    loaded: bool,
}

/// A basis of the value's LP, for another LP to start from. It only saves pivots, so its problem may differ.
#[derive(Debug)]
pub(crate) struct WarmStart {
    items: usize,
    basis: DenseBasis,
}

/// Rounds down. What is not a number counts as huge, which is safe for an upper bound.
fn floor(bound: f64) -> i128 {
    if bound.abs() < 9e18 {
        let truncated = bound as i64;
        i128::from(truncated - i64::from(truncated as f64 > bound))
    } else if bound < 0.0 {
        (bound as i128).max(i128::MIN / 4)
    } else {
        i128::MAX / 4
    }
}

impl DenseLp {
    pub fn new(problem: &DenseProblem) -> Result<Self, OutOfMemory> {
        let basis = || DenseBasis::new(problem.rows() + 1);
        Ok(Self {
            sifter: Sifter::new(problem)?,
            value_basis: basis()?,
            count_bases: [basis()?, basis()?],
            basis_before: basis()?,
            warm_start: None,
            loaded: false,
        })
    }

    /// Where the value's LP stands now, solved or halted.
    pub fn warm_start(&self, problem: &DenseProblem) -> Result<WarmStart, OutOfMemory> {
        let mut basis = DenseBasis::new(problem.rows() + 1)?;
        basis.copy_from(&self.value_basis);
        basis.distrust_inverse();
        Ok(WarmStart { items: problem.items(), basis })
    }

    /// Starts the value's LP from `start`, if that has the shape of `problem` and this LP is still cold.
    pub fn start_from(&mut self, problem: &DenseProblem, start: WarmStart) {
        let fits = start.items == problem.items() && start.basis.basic.len() == problem.rows() + 1;
        if fits && self.value_basis.tight.is_empty() {
            self.warm_start = Some(start);
        }
    }

    /// To be called when the restriction changes. The bases stay as warm starts.
    pub fn unload(&mut self) {
        self.loaded = false;
    }

    /// To be called when the profits change. They are a row of the count LPs, which start anew from the
    /// value's basis.
    pub fn forget_profits(&mut self) {
        self.loaded = false;
        self.sifter.matrix.forget_entries();
        self.count_bases.iter_mut().for_each(DenseBasis::reset);
    }

    fn load(&mut self, problem: &DenseProblem, restriction: &Restriction, budget: &mut Budget) -> Step<()> {
        if !self.loaded {
            self.sifter.narrow_working_set(1, budget)?;
            let mut rescaled = false;
            let result = self.sifter.matrix.load(problem, restriction, &mut rescaled, budget);
            if rescaled {
                self.count_bases.iter_mut().chain([&mut self.value_basis]).for_each(DenseBasis::reset);
            }
            result?;
            self.loaded = true;
        }
        if let Some(start) = self.warm_start.take() {
            self.value_basis.copy_from(&start.basis);
        }
        Ok(())
    }

    /// Bounds the value of solutions whose count, fixed items included, lies in `counts`.
    pub fn value_bound(
        &mut self,
        problem: &DenseProblem,
        restriction: &Restriction,
        counts: Window,
        budget: &mut Budget,
    ) -> Step<ValueBound<'_>> {
        self.load(problem, restriction, budget)?;
        let (sifter, basis) = (&mut self.sifter, &mut self.value_basis);
        let free = |count: usize| count as f64 - restriction.taken() as f64;
        // A side that cannot bind must get no multiplier: callers aggregate the weight rows alone.
        let lower = if free(counts.0) > 0.0 { free(counts.0) } else { f64::NEG_INFINITY };
        let upper =
            if free(counts.1) < restriction.free_units() as f64 { free(counts.1) } else { f64::INFINITY };
        let target = LpTarget::value(&sifter.matrix, (lower, upper));
        let (bound, finished) = sifter.bound(problem, target, basis, budget);
        let free_profit = bound / sifter.matrix.scales[sifter.matrix.profit_row()];
        Ok(ValueBound {
            free_profit,
            taken_value: restriction.taken_value(),
            target,
            sifter,
            basis,
            finished,
        })
    }

    /// Bounds from one side the count of solutions that the cutoff admits and whose count lies
    /// in `counts`. `None` if there are none. The second part says whether the solve was halted, which
    /// leaves the bound valid.
    pub fn count_limit(
        &mut self,
        problem: &DenseProblem,
        restriction: &Restriction,
        cutoff: Cutoff,
        greatest: bool,
        counts: Window,
        budget: &mut Budget,
    ) -> Step<(Option<usize>, Step<()>)> {
        self.load(problem, restriction, budget)?;
        let (matrix, taken) = (&self.sifter.matrix, restriction.taken() as i128);
        let needed = (cutoff != Cutoff::NONE)
            .then(|| (i128::from(cutoff.value()) + 1 - i128::from(restriction.taken_value())) as f64);
        let count_scale = matrix.scales[matrix.count_row()];
        let (sign, far_end) = if greatest { (1, counts.0) } else { (-1, counts.1) };
        let far_end = sign * (far_end as i128 - taken);
        let target = LpTarget {
            objective: matrix.count_row(),
            sign: sign as f64,
            extra_row: matrix.profit_row(),
            extra_bounds: (
                needed.unwrap_or(f64::NEG_INFINITY) * matrix.scales[matrix.profit_row()],
                f64::INFINITY,
            ),
            floor: far_end as f64 * count_scale,
        };
        let side = usize::from(greatest);
        if needed.is_some() && self.count_bases[side].tight.is_empty() {
            self.start_from_value(problem, budget)?;
        }
        let basis = &mut self.count_bases[side];
        budget.spend((basis.blocks().len() * 2) as u64)?;
        self.basis_before.copy_from(basis);
        let (bound, finished) = self.sifter.bound(problem, target, basis, budget);
        let bound = bound / count_scale;
        if floor(bound) < far_end {
            // The basis of a refutation is a poor warm start for the nodes nearby, so the earlier one comes back.
            std::mem::swap(basis, &mut self.basis_before);
            return Ok((None, finished));
        }
        let limit = (sign * floor(bound)).clamp(0, restriction.free_units() as i128);
        Ok((Some((taken + limit) as usize), finished))
    }

    /// A cutoff is close to the LP's value, so the count LPs' optima lie close to that LP's.
    fn start_from_value(&mut self, problem: &DenseProblem, budget: &mut Budget) -> Step<()> {
        let target = LpTarget::value(&self.sifter.matrix, (f64::NEG_INFINITY, f64::INFINITY));
        self.sifter.bound(problem, target, &mut self.value_basis, budget).1?;
        let matrix = &self.sifter.matrix;
        for basis in self.count_bases.iter_mut().filter(|basis| basis.tight.is_empty()) {
            budget.spend((self.value_basis.blocks().len() * 4) as u64)?;
            basis.adopt(&self.value_basis, |item| matrix.entry(problem, matrix.profit_row(), item as usize));
        }
        Ok(())
    }
}
