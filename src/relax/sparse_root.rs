//! The root LPs of a model that is stored by its non-zeros: the greatest value, and the two extreme counts.

use super::sparse_lp::{DualBound, Ending, Simplex};
use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::model::{
    Cutoff, Domain, Restriction, Rows, SparseProblem, Term, Weights, Wholes, Window, saturated,
};

/// The three LPs share one matrix, with rows for the two ends of the window and for the cutoff after its own.
pub(crate) struct SparseRoot {
    problem: SparseProblem,
    /// For each column of the model, its item here and its number of units. Empty if the items are the columns.
    bundles: Vec<Term>,
    /// The items' own, since `problem` holds the objective of the last LP.
    profits: Vec<i64>,
    units: Vec<i64>,
    /// The least and the greatest sum of the profits.
    values: (i64, i64),
    domain: Domain,
    simplices: [Option<Simplex>; 3],
    dual_bound: DualBound,
}

#[derive(Debug, Clone, Copy)]
enum Objective {
    Value,
    LeastCount,
    GreatestCount,
}

/// What the value LP has shown.
pub(crate) struct SparseBound<'a> {
    root: &'a SparseRoot,
    /// `i64::MIN` if there is no solution.
    pub upper_bound: i64,
    pub finished: Step<()>,
}

impl SparseRoot {
    pub fn new(model: &SparseProblem, budget: &mut Budget) -> Step<Self> {
        let (mut rows, profits) = (model.rows.try_clone()?, memory::copied(&model.profits)?);
        for (sign, numbers) in [(1, &model.units), (-1, &model.units), (-1, &profits)] {
            let terms = memory::gathered(
                Weights::Dense(numbers).terms().map(|(item, number)| (item, sign * number)),
                budget,
            )?;
            rows.push(&terms, Weights::Sparse(&terms).activity_range(budget)?.1)?;
        }
        let (values, mut bundles) = (Weights::Dense(&profits).activity_range(budget)?, Vec::new());
        let mut problem = SparseProblem::with_units(profits, memory::copied(&model.units)?, rows, budget)?;
        // An item's bundles give the same LP as the item, only far more slowly.
        if Wholes::suit(&problem) {
            let wholes;
            (problem, wholes) = Wholes::of(problem, budget)?;
            let own = |item: u32| wholes.bundles(item).iter().map(move |bundle| (item, bundle.1));
            bundles = memory::gathered((0..problem.items() as u32).flat_map(own), budget)?;
        }
        let (profits, mut units) = (memory::copied(&problem.profits)?, memory::filled(0, problem.items())?);
        problem.rows.get(model.rows.len()).iter().for_each(|&(item, own)| units[item as usize] = own);
        let domain = Domain::new(&problem, budget)?;
        Ok(Self {
            problem,
            bundles,
            profits,
            units,
            values,
            domain,
            simplices: [None, None, None],
            dual_bound: DualBound::default(),
        })
    }

    pub fn value_bound(
        &mut self,
        restriction: &Restriction,
        counts: Window,
        budget: &mut Budget,
    ) -> Step<SparseBound<'_>> {
        let (upper_bound, finished) =
            self.solve(Objective::Value, restriction, (Some(counts), Cutoff::NONE), budget)?;
        Ok(SparseBound { root: self, upper_bound, finished })
    }

    /// See [`super::Relaxation::count_limit`].
    pub fn count_limit(
        &mut self,
        restriction: &Restriction,
        cutoff: Cutoff,
        greatest: bool,
        counts: Window,
        budget: &mut Budget,
    ) -> Step<(Option<usize>, Step<()>)> {
        let objective = if greatest { Objective::GreatestCount } else { Objective::LeastCount };
        let (bound, finished) = self.solve(objective, restriction, (None, cutoff), budget)?;
        let limit = if greatest { i128::from(bound) } else { -i128::from(bound) };
        let is_open = if greatest { limit >= counts.0 as i128 } else { limit <= counts.1 as i128 };
        Ok((is_open.then(|| limit.clamp(counts.0 as i128, counts.1 as i128) as usize), finished))
    }

    /// A bound on the objective, fixed items included, and whether the solve was halted.
    fn solve(
        &mut self,
        objective: Objective,
        restriction: &Restriction,
        (counts, cutoff): (Option<Window>, Cutoff),
        budget: &mut Budget,
    ) -> Step<(i64, Step<()>)> {
        let Self { problem, bundles, profits, units, values, domain, simplices, dual_bound } = self;
        budget.spend(3 * problem.items() as u64)?;
        for ((cost, &profit), &units) in problem.profits.iter_mut().zip(&*profits).zip(&*units) {
            *cost = [profit, -units, units][objective as usize];
        }
        // The LP reads only the states and the capacities, so nothing is propagated.
        domain.bounds.fill([0, 0]);
        for (column, state) in (0..).zip(restriction.fixings()) {
            let (item, size) = bundle(bundles, column);
            let [lower, upper] = &mut domain.bounds[item as usize];
            *lower += size * i64::from(*state == Some(true));
            *upper += size * i64::from(*state != Some(false));
        }
        let first = problem.rows.len() - 3;
        // A side that cannot bind is kept out of the LP's way, so that it gets no multiplier.
        let (fewest, most) = (restriction.taken(), restriction.taken() + restriction.free_units());
        let (lower, upper) = counts.unwrap_or((fewest, most));
        domain.capacities[first] = if upper < most { upper as i64 } else { most as i64 + 1 };
        domain.capacities[first + 1] = if lower > fewest { -(lower as i64) } else { 1 - fewest as i64 };
        domain.capacities[first + 2] = -saturated(i128::from(cutoff.value()) + 1)
            .clamp(values.0.saturating_sub(1).max(-i64::MAX), values.1);
        let simplex = match &mut simplices[objective as usize] {
            Some(simplex) => simplex,
            none => none.insert(Simplex::new(problem, &Rows::default(), budget)?),
        };
        simplex.follow(domain, budget)?;
        let ending = simplex.solve(f64::NEG_INFINITY, 10_000 + 50 * problem.rows.len(), budget);
        let reached = ending.unwrap_or(Ending::OutOfPivots);
        let mut establish = |simplex: &Simplex, budget: &mut Budget| {
            dual_bound.establish((problem, domain), simplex, reached, budget)
        };
        // The user sees this bound with its fraction, where the raised profits would show.
        let bound = budget.uninterrupted(|budget| match (objective, reached) {
            (Objective::Value, Ending::Optimal) => simplex.with_true_duals(profits, budget, establish),
            _ => establish(simplex, budget),
        })?;
        Ok((bound, ending.map(drop)))
    }
}

fn bundle(bundles: &[Term], column: u32) -> Term {
    bundles.get(column as usize).copied().unwrap_or((column, 1))
}

impl SparseBound<'_> {
    /// The bound with its fraction, rounded up.
    pub fn value(&self) -> f64 {
        if self.upper_bound == i64::MIN { f64::NEG_INFINITY } else { self.root.dual_bound.with_fraction() }
    }

    /// The state that a free item has in every solution that `cutoff` admits, if that follows.
    pub fn fixing(&self, item: u32, cutoff: Cutoff) -> Option<bool> {
        let (item, size) = bundle(&self.root.bundles, item);
        let (better, otherwise) = self.root.dual_bound.against(item, size);
        (!cutoff.admits(otherwise)).then_some(better)
    }

    /// See [`super::LpBound::multipliers`].
    pub fn multipliers(&self) -> Step<(Vec<f64>, f64)> {
        let mut duals = memory::filled(0.0, self.root.problem.rows.len())?;
        self.root.dual_bound.multipliers().iter().for_each(|&(row, dual)| duals[row] = dual);
        let first = duals.len() - 3;
        let of_count = duals[first] - duals[first + 1];
        duals.truncate(first);
        Ok((duals, of_count))
    }

    /// The LP's value for an item.
    pub fn share(&self, item: u32) -> f64 {
        let item = bundle(&self.root.bundles, item).0 as usize;
        let [lower, upper] = self.root.domain.bounds[item];
        let share = |quantity: f64| {
            if lower < upper { (quantity - lower as f64) / (upper - lower) as f64 } else { quantity }
        };
        self.simplex().map_or(0.0, |simplex| share(simplex.x()[item]).clamp(0.0, 1.0))
    }

    fn simplex(&self) -> Option<&Simplex> {
        self.root.simplices[Objective::Value as usize].as_ref()
    }
}
