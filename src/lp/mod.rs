//! The LP relaxation under a restriction: its value, its least and greatest count, and reduced costs.

mod basis;
mod confirm;
mod matrix;
mod program;
mod ratio;
mod simplex;
#[cfg(test)]
mod tests;

use basis::Basis;
use matrix::{LANES, Lanes, Matrix};
use program::Program;
use simplex::{End, Simplex};

use crate::budget::{Budget, Step};
use crate::memory::{self, OutOfMemory};
use crate::problem::{Core, Restriction};

/// Three warm bases and their scratch. After `new`, nothing allocates.
#[derive(Debug)]
pub(crate) struct Relaxation {
    matrix: Matrix,
    simplex: Simplex,
    /// For the value, the least count and the greatest count.
    bases: [Basis; 3],
    reduced_costs: Vec<Lanes>,
    loaded: bool,
}

/// A confirmed bound on the value within a window of counts, and the multipliers behind it.
pub(crate) struct ValueBound<'a> {
    /// On the free items' profit; `-inf` if there is no solution.
    free_profit: f64,
    taken_value: i64,
    window: (f64, f64),
    relaxation: &'a mut Relaxation,
    /// A halted solve still gives a valid bound, only a weaker one.
    pub finished: Step<()>,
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

impl Relaxation {
    pub fn new(core: &Core) -> Result<Self, OutOfMemory> {
        let basis = || Basis::new(core.rows() + 1);
        Ok(Self {
            matrix: Matrix::new(core)?,
            simplex: Simplex::new(core)?,
            bases: [basis()?, basis()?, basis()?],
            reduced_costs: memory::with_capacity(core.items().div_ceil(LANES))?,
            loaded: false,
        })
    }

    /// To be called when the restriction changes. The bases stay as warm starts.
    pub fn unload(&mut self) {
        self.loaded = false;
    }

    fn load(&mut self, core: &Core, restriction: &Restriction, budget: &mut Budget) -> Step<()> {
        if !self.loaded {
            let mut rescaled = false;
            let result = self.matrix.load(core, restriction, &mut rescaled, budget);
            if rescaled {
                self.bases.iter_mut().for_each(Basis::reset);
            }
            result?;
            self.loaded = true;
        }
        Ok(())
    }

    /// Bounds the value of solutions whose count, fixed items included, lies in `counts`.
    pub fn value_bound(
        &mut self,
        core: &Core,
        restriction: &Restriction,
        counts: (usize, usize),
        budget: &mut Budget,
    ) -> Step<ValueBound<'_>> {
        self.load(core, restriction, budget)?;
        let free = |count: usize| count as f64 - restriction.taken() as f64;
        // A side that cannot bind must get no multiplier: callers fold the weight rows alone.
        let lower = if free(counts.0) > 0.0 { free(counts.0) } else { f64::NEG_INFINITY };
        let upper =
            if free(counts.1) < self.matrix.columns() as f64 { free(counts.1) } else { f64::INFINITY };
        let program = value_program(core, &self.matrix, (lower, upper));
        let (bound, finished) =
            bound(&program, &mut self.simplex, &mut self.bases[0], &mut self.reduced_costs, budget);
        let free_profit = bound / self.matrix.scales[self.matrix.profit_row()];
        let taken_value = restriction.taken_value();
        Ok(ValueBound { free_profit, taken_value, window: (lower, upper), relaxation: self, finished })
    }

    /// Bounds from one side the count of solutions worth at least `threshold`. `None` if there are none.
    /// The second part says whether the solve was halted, which leaves the bound valid.
    pub fn count_limit(
        &mut self,
        core: &Core,
        restriction: &Restriction,
        threshold: Option<i64>,
        greatest: bool,
        budget: &mut Budget,
    ) -> Step<(Option<usize>, Step<()>)> {
        self.load(core, restriction, budget)?;
        let matrix = &self.matrix;
        let needed =
            threshold.map(|value| (i128::from(value) - i128::from(restriction.taken_value())) as f64);
        let program = Program {
            core,
            matrix,
            objective: (matrix.count_row(), if greatest { 1.0 } else { -1.0 }),
            extra_row: matrix.profit_row(),
            extra_bounds: (
                needed.unwrap_or(f64::NEG_INFINITY) * matrix.scales[matrix.profit_row()],
                f64::INFINITY,
            ),
        };
        let basis = &mut self.bases[1 + usize::from(greatest)];
        let (bound, finished) = bound(&program, &mut self.simplex, basis, &mut self.reduced_costs, budget);
        let free = matrix.columns() as i128;
        let limit = if greatest { floor(bound).min(free) } else { (-floor(bound)).max(0) };
        Ok(((0..=free).contains(&limit).then(|| restriction.taken() + limit as usize), finished))
    }
}

fn value_program<'a>(core: &'a Core, matrix: &'a Matrix, window: (f64, f64)) -> Program<'a> {
    Program {
        core,
        matrix,
        objective: (matrix.profit_row(), 1.0),
        extra_row: matrix.count_row(),
        extra_bounds: window,
    }
}

/// Solves `program` and confirms the result: an upper bound in scaled units, `-inf` if it is infeasible.
fn bound(
    program: &Program,
    simplex: &mut Simplex,
    basis: &mut Basis,
    reduced_costs: &mut Vec<Lanes>,
    budget: &mut Budget,
) -> (f64, Step<()>) {
    budget.kernel().vectorise(
        #[inline(always)]
        || {
            let mut warm = !basis.tight.is_empty();
            loop {
                let end = simplex.solve(program, basis, budget);
                if end == Ok(End::Infeasible)
                    && confirm::lagrangian_bound(program, &mut simplex.terms, reduced_costs) < 0.0
                {
                    return (f64::NEG_INFINITY, Ok(()));
                }
                // A warm basis that leads nowhere has drifted, or is close to singular.
                if std::mem::take(&mut warm) && matches!(end, Ok(End::Infeasible | End::Stuck)) {
                    basis.reset();
                    continue;
                }
                simplex.duals(program, basis);
                return (
                    confirm::lagrangian_bound(program, &mut simplex.terms, reduced_costs),
                    end.map(drop),
                );
            }
        },
    )
}

impl ValueBound<'_> {
    /// No solution in the window is worth more. Far below any value if there is none.
    pub fn ceiling(&self) -> i128 {
        floor(self.free_profit) + i128::from(self.taken_value)
    }

    pub fn is_infeasible(&self) -> bool {
        self.free_profit == f64::NEG_INFINITY
    }

    /// The bound with its fraction, rounded up.
    pub fn value(&self) -> f64 {
        if self.taken_value == 0 || self.is_infeasible() {
            return self.free_profit;
        }
        ((self.taken_value as f64).next_up() + self.free_profit).next_up()
    }

    /// At least how far the bound lies above `threshold`. Negative only if no solution reaches it.
    pub fn gap(&self, threshold: i64) -> f64 {
        let needed = i128::from(threshold) - i128::from(self.taken_value);
        let below = if needed.abs() < 1 << 53 { needed as i64 as f64 } else { (needed as f64).next_down() };
        let gap = self.free_profit - below;
        gap + gap.abs() * (2.0 * f64::EPSILON)
    }

    /// Each free item with its reduced cost, in profit units. A solution that goes against the sign of a
    /// reduced cost falls short of the bound by at least its size.
    pub fn reduced_costs(&self) -> impl Iterator<Item = (usize, f64)> {
        let Relaxation { matrix, reduced_costs, .. } = &*self.relaxation;
        let unit = 1.0 / matrix.scales[matrix.profit_row()];
        matrix
            .items
            .iter()
            .zip(reduced_costs.as_flattened())
            .map(move |(&item, &cost)| (item as usize, cost * unit))
    }

    /// The multiplier of each weight row, not negative, then that of the count: profit units for each unit.
    pub fn multipliers(&self) -> Result<(Vec<f64>, f64), OutOfMemory> {
        let matrix = &self.relaxation.matrix;
        let mut duals = memory::filled(0.0, matrix.scales.len())?;
        for &(row, factor) in &self.relaxation.simplex.terms {
            duals[row] = -factor * matrix.scales[row] / matrix.scales[matrix.profit_row()];
        }
        let count = duals[matrix.count_row()];
        duals.truncate(matrix.weight_rows());
        Ok((duals, count))
    }

    /// The LP's solution, for each free item in turn. A suggestion: nothing confirms it.
    pub fn primal(&mut self, core: &Core, budget: &mut Budget) -> Step<Vec<f64>> {
        self.finished?;
        let Relaxation { matrix, simplex, bases, .. } = &mut *self.relaxation;
        let mut x = memory::filled(0.0, matrix.columns())?;
        simplex.primal(&value_program(core, matrix, self.window), &bases[0], &mut x, budget)?;
        Ok(x)
    }
}
