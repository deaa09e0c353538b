//! A dual simplex for sparse rows that come and go. Nothing that it says is trusted: see [`DualBound`].
//!
//! Variables are the items, then each row's scaled activity, called its load. All are boxed, so a basis stays
//! dual feasible under any fixings, and one basis serves a whole tree. The inverse is a dense table while that
//! is small, and otherwise sparse LU factors, with which a pivot costs about as much as it changes.
//!
//! An item with a wide range is measured in larger units, so that one tolerance serves all.
//!
//! The budget may halt any call. The next one then recomputes what was left half done.

mod basis;
mod blocks;
mod bounds;
mod buckets;
mod dual_bound;
mod inverse;
mod matrix;
mod pivot;
mod pricing;
mod ratio;
mod rows;
mod upkeep;
mod vector;

#[cfg(test)]
mod tests;

pub(crate) use dual_bound::DualBound;

use self::basis::SparseBasis;
use self::inverse::BasisInverse;
use self::matrix::ScaledMatrix;
use self::pricing::InfeasibleRows;
use self::ratio::RatioTest;
use self::rows::{MANY_ROWS, MANY_ROWS_PER_ITEM, RowSource};
use self::vector::SparseVector;
use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::base::random::Random;
use crate::model::{Domain, Rows, SparseProblem, Term};

/// How a solve ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ending {
    Optimal,
    /// The objective fell below the cutoff.
    CutOff,
    /// A basic variable cannot reach its bounds.
    Infeasible,
    OutOfPivots,
}

pub(crate) struct Simplex {
    /// The profits, raised a little to break ties.
    costs: Vec<f64>,
    dual_tolerance: f64,
    /// The items' values in their own units, as of the last call. It is empty for a 0-1 problem.
    quantities: Vec<f64>,
    /// The problem's rows, then the cuts.
    pub exact: Rows,
    /// Each exact row's absolute weights and capacity, in sum.
    magnitudes: Vec<f64>,
    /// The capacities of the problem's rows at the last `follow`.
    capacities: Vec<i64>,
    /// A two-sided row whose lower limit then lay above its upper one.
    contradicted_row: Option<usize>,
    /// The rows in the LP, and the lazy ones that are not.
    sources: Vec<RowSource>,
    waiting: Vec<u32>,
    matrix: ScaledMatrix,
    basis: SparseBasis,
    inverse: BasisInverse,
    saved: SparseBasis,
    has_saved: bool,
    was_halted: bool,
    /// The items that were free at the last `follow`.
    free: Vec<u32>,
    infeasible: InfeasibleRows,
    /// The work total from which a pivot with a long row may be made.
    next_long_pivot: u64,
    ratio_test: RatioTest,
    /// The leaving position's row of the inverse.
    inverse_row: Vec<(u32, f64)>,
    /// After `Ending::Infeasible`, the multipliers of the exact rows that show it.
    ray: Vec<(usize, f64)>,
    /// How the leaving variable moves with each item.
    tableau_row: SparseVector,
    /// The inverse times the entering column.
    column: SparseVector,
    /// Non-basic variables, and where they are to go.
    moves: Vec<(u32, f64)>,
    /// How far each row's equation is from holding, and the inverse times that.
    residuals: SparseVector,
    steps: SparseVector,
}

impl Simplex {
    pub fn new(problem: &SparseProblem, cuts: &Rows, budget: &mut Budget) -> Step<Self> {
        let lazy = problem.rows.len() > MANY_ROWS.max(MANY_ROWS_PER_ITEM * problem.items());
        Self::with_options(problem, cuts, (BasisInverse::explicit(), lazy), budget)
    }

    fn with_options(
        problem: &SparseProblem,
        cuts: &Rows,
        (inverse, lazy): (BasisInverse, bool),
        budget: &mut Budget,
    ) -> Step<Self> {
        let items = problem.items();
        let (mut random, nudge) = (Random::new(1), (0.02 / items as f64).min(1e-4));
        let (mut costs, mut largest) = (memory::with_capacity(items)?, 0.0_f64);
        let matrix = ScaledMatrix::new(problem)?;
        for (item, &profit) in (0..).zip(&problem.profits) {
            budget.spend(20)?;
            let profit = profit as f64 * matrix.unit(item);
            let nudge = (nudge / matrix.range(item)).max(1e-13 * profit.abs());
            costs.push(profit + (0.2 + 0.8 * random.fraction()) * nudge);
            largest = largest.max(profit.abs());
        }
        let mut simplex = Self {
            basis: SparseBasis::of_items(
                &costs,
                memory::collected((0..items as u32).map(|item| matrix.range(item)))?,
            )?,
            quantities: memory::filled(0.0, problem.quantities.len())?,
            costs,
            dual_tolerance: 1e-9 + 1e-15 * largest,
            exact: Rows::default(),
            magnitudes: Vec::new(),
            capacities: memory::copied(&problem.rows.capacities)?,
            contradicted_row: None,
            sources: Vec::new(),
            waiting: Vec::new(),
            matrix,
            inverse,
            saved: SparseBasis::default(),
            has_saved: false,
            was_halted: false,
            free: memory::with_capacity(items)?,
            infeasible: InfeasibleRows::default(),
            next_long_pivot: 0,
            ratio_test: RatioTest::default(),
            inverse_row: Vec::new(),
            ray: Vec::new(),
            tableau_row: SparseVector::default(),
            column: SparseVector::default(),
            moves: Vec::new(),
            residuals: SparseVector::default(),
            steps: SparseVector::default(),
        };
        simplex.tableau_row.reset(items)?;
        problem.rows.iter().try_for_each(|row| simplex.store_row(row, budget))?;
        simplex.load_problem_rows(lazy, budget)?;
        simplex.add_rows(cuts.iter(), budget)?;
        Ok(simplex)
    }

    pub fn x(&self) -> &[f64] {
        if self.quantities.is_empty() { &self.basis.values[..self.basis.items] } else { &self.quantities }
    }

    pub fn reduced_costs(&self) -> &[f64] {
        &self.basis.reduced[..self.basis.items]
    }

    /// The tight rows whose multiplier is positive, with it in profit for each unit of the unscaled row.
    pub fn duals(&self) -> impl Iterator<Item = (usize, f64)> {
        let duals =
            self.basis.tight.iter().map(|&row| (row, self.basis.reduced[self.basis.items + row as usize]));
        duals.map(|(row, dual)| self.unscaled(row, dual, dual < 0.0)).filter(|dual| dual.1 > 0.0)
    }

    pub fn objective(&self) -> f64 {
        self.basis.objective
    }

    pub fn load(&self, row: usize) -> f64 {
        self.exact
            .get(row)
            .iter()
            .map(|&(item, weight)| weight as f64 * self.matrix.unit(item) * self.basis.values[item as usize])
            .sum()
    }

    /// A row's absolute weights over all units and its capacity, in sum.
    pub fn magnitude(&self, row: usize) -> f64 {
        self.magnitudes[row]
    }

    pub fn cuts(&self) -> impl Iterator<Item = (&[Term], i64)> {
        self.exact.iter().skip(self.capacities.len())
    }

    /// The multipliers of the rows whose sum is the tableau row of an item. Empty unless the item is basic.
    pub fn tableau_multipliers(&mut self, item: u32, budget: &mut Budget) -> Step<Vec<(usize, f64)>> {
        self.with_recovery(budget, |simplex, budget| {
            simplex.renew_inverse(budget)?;
            let Some(position) = simplex.basis.position(item as usize) else { return Ok(Vec::new()) };
            simplex.inverse.row(&simplex.basis, position, &mut simplex.inverse_row, budget)?;
            let unscaled = |&(row, entry): &(u32, f64)| {
                let (basis, load) = (&simplex.basis, simplex.basis.items + row as usize);
                simplex.unscaled(
                    row,
                    entry * simplex.matrix.unit(item),
                    basis.values[load] < basis.upper[load],
                )
            };
            Ok(memory::collected(simplex.inverse_row.iter().map(unscaled))?)
        })
    }

    pub fn add_rows<'a>(
        &mut self,
        rows: impl Iterator<Item = (&'a [Term], i64)>,
        budget: &mut Budget,
    ) -> Step<()> {
        self.with_recovery(budget, |simplex, budget| {
            for row in rows {
                simplex.store_row(row, budget)?;
                simplex
                    .load_row(RowSource { row: simplex.exact.len() as u32 - 1, two_sided: false }, budget)?;
            }
            simplex.finish_loading(budget)
        })
    }

    /// Removes the cuts that are not tight.
    pub fn drop_slack_cuts(&mut self, budget: &mut Budget) -> Step<()> {
        self.with_recovery(budget, |simplex, budget| simplex.unload_slack_rows(true, budget))
    }

    /// Takes over the bounds of `domain`, and keeps the basis.
    pub fn follow(&mut self, domain: &Domain, budget: &mut Budget) -> Step<()> {
        self.with_recovery(budget, |simplex, budget| {
            simplex.renew_inverse(budget)?;
            simplex.follow_items(&domain.bounds, budget)?;
            simplex.follow_capacities(&domain.capacities, budget)?;
            simplex.make_moves(budget)
        })
    }

    /// Pivots until the solution is feasible, or the objective is below `cutoff`.
    pub fn solve(&mut self, cutoff: f64, most_pivots: usize, budget: &mut Budget) -> Step<Ending> {
        self.with_recovery(budget, |simplex, budget| simplex.iterate((cutoff, most_pivots), true, budget))
    }

    /// As `solve`, but it brings in no lazy row, so `restore` can undo it. Its solution may break such rows.
    pub fn probe(&mut self, cutoff: f64, most_pivots: usize, budget: &mut Budget) -> Step<Ending> {
        self.with_recovery(budget, |simplex, budget| simplex.iterate((cutoff, most_pivots), false, budget))
    }

    /// Corrects the values and the reduced costs from the data, and the inverse too if it has drifted.
    pub fn refresh(&mut self, budget: &mut Budget) -> Step<()> {
        self.with_recovery(budget, |simplex, budget| {
            simplex.renew_inverse(budget)?;
            if simplex.correct(budget)? { Ok(()) } else { simplex.rebuild(budget) }
        })
    }

    /// Remembers the basis and its bounds, until the rows change or a call is halted.
    pub fn save(&mut self, budget: &mut Budget) -> Step<()> {
        self.with_recovery(budget, |simplex, budget| {
            simplex.renew_inverse(budget)?;
            simplex.saved.copy_from(&simplex.basis, budget)?;
            simplex.has_saved = true;
            simplex.inverse.save(budget)
        })
    }

    /// Goes back to what `save` remembers, if anything. A `follow` must come before the next solve.
    pub fn restore(&mut self, budget: &mut Budget) -> Step<()> {
        self.with_recovery(budget, |simplex, budget| {
            if !simplex.has_saved {
                return Ok(());
            }
            // Swapping first means that a halt during the copy spoils only `saved`.
            std::mem::swap(&mut simplex.basis, &mut simplex.saved);
            simplex.saved.copy_from(&simplex.basis, budget)?;
            simplex.infeasible.is_current = false;
            simplex.inverse.restore(budget)?;
            if simplex.inverse.is_due() {
                simplex.renew_inverse(budget)?;
                simplex.saved.copy_from(&simplex.basis, budget)?;
                simplex.inverse.save(budget)?;
            }
            Ok(())
        })
    }
}
