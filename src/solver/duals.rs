//! The paper's upper bounds on the value: Ψ and the surrogate duals.

use super::{Outcome, Solver, Status};
use crate::base::budget::{Budget, Step};
use crate::base::error::{Error, Result, check_length};
use crate::base::index::Index;
use crate::base::memory;
use crate::model::{Weights, Window};
use crate::range::{self, CountRange, FreeItems, Query};
use crate::relax::knapsack::Bound;
use crate::relax::surrogate::{Aggregate, DEFAULT_EPSILON, Dual, Inequality, Kind, Method, Side};

/// A surrogate relaxation of the problem within the restriction.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct SurrogateDual {
    /// A proven upper bound on the value; `-inf` if the relaxation has no solution.
    pub bound: f64,
    /// The multipliers that give it, one for each row asked about, as [`Solver::set_multipliers`] takes them.
    /// Their sizes sum to 1, unless all are 0.
    pub multipliers: Vec<f64>,
}

/// A dual's answer so far, in the free items' value and the whole units of the model's rows.
#[derive(Default)]
struct Found {
    bound: Option<Bound>,
    multipliers: Vec<f64>,
}

impl Solver {
    /// Sets the multipliers that aggregate the rows for [`Solver::psi`] and the continuous and integer phases,
    /// one for each constraint. Only their ratios matter. An empty slice brings back the LP duals, and so does a
    /// change of the rows. None is negative, except to pick the lower limit of a row that has two.
    pub fn set_multipliers(&mut self, multipliers: &[f64]) -> Result<()> {
        if !multipliers.is_empty() {
            check_length("the multipliers", multipliers.len(), self.problem.constraints(), "constraints")?;
        }
        let is_legal = |row: usize| {
            multipliers[row].is_finite() && (multipliers[row] >= 0.0 || self.has_two_limits(row))
        };
        if let Some(row) = (0..multipliers.len()).find(|&row| !is_legal(row)) {
            let multiplier = multipliers[row];
            return Err(Error::Data(format!(
                "the multiplier of row {} is {multiplier}; it must be finite and not negative",
                Index(row)
            )));
        }
        self.given_multipliers = memory::copied(multipliers)?;
        self.root.forget_continuous_phase();
        if self.is_current { self.scale_multipliers() } else { Ok(()) }
    }

    pub(super) fn scale_multipliers(&mut self) -> Result<()> {
        let given = &self.given_multipliers;
        let largest =
            given.iter().fold(f64::MIN_POSITIVE, |largest, multiplier| multiplier.abs().max(largest));
        let per_unit = |model_row: usize| {
            self.callers_row(model_row).map_or(0.0, |(row, factor)| (given[row] / largest / factor).max(0.0))
        };
        let rows = if given.is_empty() { 0 } else { self.model.problem().rows() };
        self.multipliers = memory::collected((0..rows).map(per_unit))?;
        Ok(())
    }

    /// The paper's Ψ: an upper bound on the solutions within the restriction that have at most, or at least,
    /// `count` items. It aggregates the rows by [`Solver::set_multipliers`], and ignores the cutoff and derived
    /// ranges.
    pub fn psi(&mut self, side: Side, kind: Kind, count: i64) -> Result<Outcome<f64>> {
        let window = match side {
            Side::AtMost => CountRange { lower: i64::MIN, upper: count },
            Side::AtLeast => CountRange { lower: count, upper: i64::MAX },
        };
        self.bound_within(window, |solver, counts| solver.psi_within(side, kind, counts))
    }

    fn psi_within(&mut self, side: Side, kind: Kind, counts: Option<Window>) -> Result<Outcome<f64>> {
        let mut found = Found::default();
        let status = self.call(|query, budget| {
            let free = FreeItems::of(query.model, query.restriction, budget)?;
            let (Some((lower, upper)), Some(free)) = (counts, free) else { return Ok(()) };
            let aggregate =
                Aggregate::of(free.problem(), &range::aggregating_multipliers(query, budget)?, budget)?;
            let rows = [
                Inequality::new(Weights::Dense(&aggregate.weights), aggregate.capacity, budget)?,
                count_row(query, &free, side, if side == Side::AtMost { upper } else { lower }),
            ];
            run_dual((query, &free), &rows, kind, &mut found, |dual| {
                dual.solve_two_rows(DEFAULT_EPSILON, budget)
            })
        })?;
        Ok(status.with(self.in_callers_units(&found, counts)))
    }

    /// The surrogate dual of two rows, within the restriction's fixings. Of a row with two limits it takes the
    /// upper. The continuous kind bisects until its interval, at first 1, is shorter than `epsilon` (by default
    /// 10⁻¹⁰). The integer kind is exact, unless the best multipliers lie closer together than 62-bit weights
    /// can tell.
    pub fn surrogate_dual2(
        &mut self,
        rows: [usize; 2],
        kind: Kind,
        epsilon: Option<f64>,
    ) -> Result<Outcome<SurrogateDual>> {
        let (constraints, epsilon) = (self.problem.constraints(), epsilon.unwrap_or(DEFAULT_EPSILON));
        if let Some(row) = rows.into_iter().find(|&row| row >= constraints) {
            return Err(Error::Argument(format!(
                "there is no row {}: the problem has {constraints} constraints",
                Index(row)
            )));
        }
        if !(epsilon > 0.0 && epsilon.is_finite()) {
            return Err(Error::Argument(format!("epsilon is {epsilon}; it must be positive and finite")));
        }
        self.bound_by_dual(Some(rows), |query, free, pair, found, budget| {
            let problem = free.problem();
            let [first, second] =
                pair.map(|row| Inequality::new(problem.weights(row), problem.capacities()[row], budget));
            run_dual((query, free), &[first?, second?], kind, found, |dual| {
                dual.solve_two_rows(epsilon, budget)
            })
        })
    }

    /// The surrogate dual of all rows, and of the restriction's window. A solution that it meets and that
    /// keeps every row becomes the incumbent, and is then proven optimal.
    ///
    /// The search starts from the LP duals. The continuous subgradient walk, which is for problems whose LP is
    /// too dear, starts from equal multipliers. The exact integer dual can take long with many rows: set a limit.
    pub fn surrogate_dual(&mut self, kind: Kind, method: Method) -> Result<Outcome<SurrogateDual>> {
        self.bound_by_dual(None, |query, free, _, found, budget| {
            let (restriction, (lower, upper)) =
                (query.restriction, query.restriction.counts().unwrap_or_default());
            let window = [(Side::AtLeast, lower, 0), (Side::AtMost, upper, restriction.free_units())];
            let window =
                window.into_iter().filter(|&(_, count, no_limit)| count != restriction.taken() + no_limit);
            let mut rows = Inequality::all_of(free.problem(), budget)?;
            rows.extend(window.clone().map(|(side, count, _)| count_row(query, free, side, count)));
            let mut start = memory::filled(1.0, rows.len())?;
            if (kind, method) != (Kind::Continuous, Method::Subgradient) {
                let (mut multipliers, of_count) = range::lp_multipliers(query, budget)?;
                memory::reserve(&mut multipliers, 2)?;
                multipliers.extend(window.map(|(side, ..)| of_count * side.sign() as f64));
                start = Inequality::shares(&rows, &multipliers)?;
            }
            run_dual((query, free), &rows, kind, found, |dual| match (kind, method) {
                (_, Method::Subgradient) => dual.walk(&start, budget),
                // By LP duality no multipliers do better than the LP's.
                (Kind::Continuous, _) => dual.solve_at(&start, budget).map(drop),
                _ => dual.cut_until_exact(&start, budget),
            })
        })
    }

    /// Runs a dual of a pair of the caller's rows, or of all. `work` gets the pair as rows of the model.
    fn bound_by_dual(
        &mut self,
        pair: Option<[usize; 2]>,
        work: impl FnOnce(&mut Query, &FreeItems, [usize; 2], &mut Found, &mut Budget) -> Step<()>,
    ) -> Result<Outcome<SurrogateDual>> {
        let mut multipliers = memory::filled(0.0, pair.map_or(self.problem.constraints(), |_| 2))?;
        let Outcome { status, value: bound } = self
            .bound_within(CountRange::ALL, |solver, _| solver.take_in_dual(pair, &mut multipliers, work))?;
        Ok(status.with(SurrogateDual { bound, multipliers }))
    }

    /// The dual's bound holds for the whole restriction, so it is kept.
    fn take_in_dual(
        &mut self,
        pair: Option<[usize; 2]>,
        multipliers: &mut [f64],
        work: impl FnOnce(&mut Query, &FreeItems, [usize; 2], &mut Found, &mut Budget) -> Step<()>,
    ) -> Result<Outcome<f64>> {
        let in_model = |row: usize| {
            let missing = || {
                Error::Argument(format!("row {} has no limit, or only defines a continuous item", Index(row)))
            };
            self.model.row_for(row).ok_or_else(missing)
        };
        let pair = pair.map(|[one, other]| Result::Ok([in_model(one)?, in_model(other)?])).transpose()?;
        let mut found = Found::default();
        let status = self.call(|query, budget| {
            let Some(free) = FreeItems::of(query.model, query.restriction, budget)? else { return Ok(()) };
            let end = work(query, &free, pair.unwrap_or_default(), &mut found, budget);
            match found.bound {
                Some(Bound::INFEASIBLE) => query.take_upper_bound(i128::MIN),
                Some(bound) => query
                    .take_upper_bound(i128::from(bound.floor) + i128::from(query.restriction.taken_value())),
                None => {}
            }
            end
        })?;
        for (place, multiplier) in
            found.multipliers.iter().enumerate().take(pair.map_or(self.model.problem().rows(), |_| 2))
        {
            if let Some((row, factor)) = self.callers_row(pair.map_or(place, |pair| pair[place])) {
                multipliers[if pair.is_some() { place } else { row }] += multiplier * factor;
            }
        }
        let total = multipliers.iter().map(|multiplier| multiplier.abs()).sum::<f64>().max(f64::MIN_POSITIVE);
        multipliers.iter_mut().for_each(|multiplier| *multiplier /= total);
        let bound = self.in_callers_units(&found, self.restriction.counts());
        Ok(if bound == f64::NEG_INFINITY { Status::NoSolution } else { status }.with(bound))
    }

    fn has_two_limits(&self, row: usize) -> bool {
        matches!(self.problem.limits(row), (Some(_), Some(_)))
    }

    /// The caller's row behind one of the model's, and the caller's multiplier that stands for 1 in the model.
    fn callers_row(&self, model_row: usize) -> Option<(usize, f64)> {
        let origin = Some(&self.model.origins()[model_row])
            .filter(|origin| origin.row < self.problem.constraints())?;
        let derived =
            self.derivation.elimination.as_ref().map_or(1.0, |elimination| elimination.factor(origin.row));
        let sign = if self.has_two_limits(origin.row) { origin.sign() } else { 1.0 };
        Some((origin.row, sign * origin.scale.factor() * derived))
    }

    fn in_callers_units(&self, found: &Found, counts: Option<Window>) -> f64 {
        match found.bound {
            Some(bound) => self.model.scale.bound_above(bound.above(self.restriction.taken_value())),
            None => self.trivial_bound(counts),
        }
    }
}

/// A limit on the whole count, as a row over the free items.
fn count_row<'a>(query: &Query, free: &'a FreeItems, side: Side, count: usize) -> Inequality<'a> {
    Inequality::count(
        side,
        count - query.restriction.taken(),
        free.problem().units(),
        query.restriction.free_units(),
    )
}

/// Runs `solve` on a dual of `rows`, and leaves its answer in `found` even if it is halted.
fn run_dual(
    (query, free): (&Query, &FreeItems),
    rows: &[Inequality],
    kind: Kind,
    found: &mut Found,
    solve: impl FnOnce(&mut Dual) -> Step<()>,
) -> Step<()> {
    let offer = |chosen: &[bool], budget: &mut Budget| {
        budget.uninterrupted(|budget| {
            query.shared.offer(free.lift(chosen, budget)?.as_deref().unwrap_or(chosen), budget).map(drop)
        })
    };
    let mut dual = Dual::new(free.problem().profits(), rows, kind, &offer)?;
    let end = solve(&mut dual);
    (found.multipliers, found.bound) = (memory::collected(dual.multipliers())?, Some(dual.bound));
    end
}
