//! Solves one LP: pivots on the working set, confirms on all columns, and widens the working set until they agree.

use super::aligned::{LANES, Tiles};
use super::basis::DenseBasis;
use super::confirm::lagrangian_bound;
use super::matrix::Matrix;
use super::program::{LpTarget, Program};
use super::simplex::{DenseSimplex, End};
use crate::base::budget::{Budget, Step};
use crate::base::memory::{self, OutOfMemory};
use crate::model::DenseProblem;

/// After this many rounds, every column joins the working set.
const MOST_ROUNDS: usize = 8;
/// Another LP's optimum lies further off than the next node's, and needs a working set this many times as wide.
const WIDER_FOR_ANOTHER_LP: usize = 2;
/// A very wide working set is narrowed by this factor, after a few pivots have shown where the optimum lies.
const SCOUTING_FACTOR: usize = 8;
const MOST_SAMPLES: usize = 1 << 14;
/// A reduced cost that has the wrong sign by less is rounding noise.
const NOISE: f64 = 1e-14;

/// The matrix, and the scratch that its LPs share.
#[derive(Debug)]
pub(super) struct Sifter {
    pub matrix: Matrix,
    pub simplex: DenseSimplex,
    /// The reduced costs of the last confirmed bound, by column.
    pub reduced_costs: Tiles,
    /// Whether those are an optimum's, and still in the order of the columns.
    at_optimum: bool,
    sample: Vec<f64>,
}

impl Sifter {
    pub fn new(problem: &DenseProblem) -> Result<Self, OutOfMemory> {
        Ok(Self {
            matrix: Matrix::new(problem)?,
            simplex: DenseSimplex::new(problem)?,
            reduced_costs: Tiles::with_capacity(problem.items().div_ceil(LANES))?,
            at_optimum: false,
            sample: memory::with_capacity(problem.items().min(MOST_SAMPLES))?,
        })
    }

    /// A confirmed upper bound in scaled units, `-inf` if the LP is infeasible. It holds even if halted.
    pub fn bound(
        &mut self,
        problem: &DenseProblem,
        target: LpTarget,
        basis: &mut DenseBasis,
        budget: &mut Budget,
    ) -> (f64, Step<()>) {
        budget
            .kernel()
            .vectorise(
                #[inline(always)]
                || self.sift(problem, target, basis, budget),
            )
            .unwrap_or_else(|halt| (f64::INFINITY, Err(halt)))
    }

    #[inline(always)]
    fn sift(
        &mut self,
        problem: &DenseProblem,
        mut target: LpTarget,
        basis: &mut DenseBasis,
        budget: &mut Budget,
    ) -> Step<(f64, Step<()>)> {
        let size = self.matrix.working_set_size();
        let mut warm = !basis.tight.is_empty();
        let (mut round, mut halt) = (0, self.narrow_working_set(WIDER_FOR_ANOTHER_LP, budget));
        loop {
            // Over a great many columns, a few pivots show where to narrow the working set to.
            let scouting = round == 0 && self.matrix.working() > 2 * SCOUTING_FACTOR * size;
            let most_pivots = if scouting { 4 + 3 * (problem.rows() + 1) } else { 260 + 60 * problem.rows() };
            let program = &Program { problem, matrix: &self.matrix, target };
            let end = match halt {
                Ok(()) => self.simplex.solve(program, basis, most_pivots, budget),
                Err(reason) => Err(reason),
            };
            if end == Ok(End::Infeasible)
                && lagrangian_bound(program, &mut self.simplex.terms, &mut self.reduced_costs, budget)? < 0.0
            {
                return Ok((f64::NEG_INFINITY, Ok(())));
            }
            self.simplex.duals(program, basis);
            let bound = lagrangian_bound(program, &mut self.simplex.terms, &mut self.reduced_costs, budget)?;
            let (Ok(end), false) = (end, bound < target.floor) else { return Ok((bound, end.map(drop))) };

            let (misplaced, whole) = (self.misplaced(), self.matrix.working() == self.matrix.columns());
            if end == End::Optimal && misplaced == 0 {
                self.at_optimum = true;
                return Ok((bound, Ok(())));
            }
            round += 1;
            if scouting && end == End::Stuck {
                halt = self.centre_working_set(self.matrix.working() / SCOUTING_FACTOR, budget);
            } else if end == End::BelowFloor && misplaced == 0 {
                target.floor = f64::NEG_INFINITY;
            } else if !whole && (round >= MOST_ROUNDS || end == End::Stuck) {
                self.matrix.work_on_all();
            } else if !whole {
                let costs = self.reduced_costs.iter_mut().flatten();
                costs.zip(self.simplex.signs.as_flattened()).for_each(|(cost, sign)| *cost *= -sign);
                halt = self.widen((misplaced + size / 4).min(self.matrix.working() + size).max(1), budget);
            } else if std::mem::take(&mut warm) {
                // A warm basis that leads nowhere has drifted, or is close to singular.
                basis.reset();
            } else {
                return Ok((bound, Ok(())));
            }
        }
    }

    /// Centres the working set on the last optimum, if it is far wider than `factor` times its usual size.
    /// Call it before the matrix changes.
    pub fn narrow_working_set(&mut self, factor: usize, budget: &mut Budget) -> Step<()> {
        let size = factor * self.matrix.working_set_size();
        if std::mem::take(&mut self.at_optimum) && self.matrix.working() > 2 * size + LANES {
            self.centre_working_set(size, budget)?;
        }
        Ok(())
    }

    fn centre_working_set(&mut self, size: usize, budget: &mut Budget) -> Step<()> {
        self.matrix.clear_working_set();
        self.reduced_costs.iter_mut().flatten().for_each(|cost| *cost = cost.abs());
        self.widen(size, budget)
    }

    /// How many columns beyond the working set are dual infeasible: their reduced cost asks for the other bound.
    #[inline(always)]
    fn misplaced(&self) -> usize {
        let first = self.matrix.working().div_ceil(LANES);
        let costs = self.reduced_costs[first..].as_flattened().iter();
        costs
            .zip(self.simplex.signs[first..].as_flattened())
            .filter(|&(cost, sign)| cost * sign > NOISE)
            .count()
    }

    /// `reduced_costs` must hold each column's margin: how far it is from changing sides.
    fn widen(&mut self, count: usize, budget: &mut Budget) -> Step<()> {
        self.matrix.widen_working_set(count, self.reduced_costs.as_flattened(), &mut self.sample, budget)
    }
}
