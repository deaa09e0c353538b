//! What every surrogate dual shares: solving one knapsack after another, and keeping the least value.

use super::{Aggregate, Inequality, Kind};
use crate::base::budget::{Budget, Step};
use crate::base::memory::{self, OutOfMemory};
use crate::model::Cutoff;
use crate::relax::knapsack::{Aim, Bound, Knapsack};

/// Receives a whole solution that may keep all the rows of the problem.
pub(crate) type Offer<'a> = &'a dyn Fn(&[bool], &mut Budget) -> Step<()>;

/// The state of a search for the best multipliers. Its bound is valid at every moment.
pub(crate) struct Dual<'a> {
    profits: &'a [i64],
    pub(super) rows: &'a [Inequality<'a>],
    pub(super) kind: Kind,
    offer: Offer<'a>,
    /// The least value so far.
    pub bound: Bound,
    /// The shares that gave it.
    pub(super) shares: Vec<f64>,
    aggregate: Aggregate,
    knapsack: Knapsack,
    part: Option<(usize, f64)>,
}

impl<'a> Dual<'a> {
    /// Starts from the bound that aggregates no row at all.
    pub fn new(
        profits: &'a [i64],
        rows: &'a [Inequality<'a>],
        kind: Kind,
        offer: Offer<'a>,
    ) -> Result<Self, OutOfMemory> {
        let bound = Bound::whole(profits.iter().map(|&profit| profit.max(0)).sum());
        let shares = memory::filled(1.0, rows.len())?;
        let (aggregate, knapsack) = Default::default();
        Ok(Self { profits, rows, kind, offer, bound, shares, aggregate, knapsack, part: None })
    }

    /// The multipliers that give the bound, for the rows as they stand.
    pub fn multipliers(&self) -> impl Iterator<Item = f64> {
        self.shares.iter().zip(self.rows).map(|(share, row)| share / row.size())
    }

    /// Finds a solution of the knapsack at `shares` that is worth at least the bound, lowering the bound
    /// if need be. Returns `false` if there is no solution at all, which settles the dual.
    pub fn solve_at(&mut self, shares: &[f64], budget: &mut Budget) -> Step<bool> {
        self.aggregate.rebuild(self.rows, shares, self.profits.len(), budget)?;
        let entries = self.profits.iter().copied().zip(self.aggregate.weights.iter().copied());
        self.knapsack.load(entries, self.aggregate.capacity.into(), budget)?;
        let (value, end) = match self.kind {
            Kind::Continuous => {
                let relaxed = self.knapsack.relax(budget)?;
                self.part = relaxed.part;
                (relaxed.value, Ok(()))
            }
            Kind::Integer => {
                let solved =
                    self.knapsack.solve(Aim { cutoff: Cutoff::NONE, enough: self.bound.floor }, budget);
                if solved.end.is_err() && solved.value.is_some() {
                    self.offer(budget)?;
                }
                (Bound::whole(solved.upper), solved.end)
            }
        };
        if value < self.bound {
            self.bound = value;
            self.shares.copy_from_slice(shares);
        }
        end.map(|()| value != Bound::INFEASIBLE)
    }

    /// By how much the last whole solution overfills each of two rows.
    pub(super) fn excesses(&self, budget: &mut Budget) -> Step<[i64; 2]> {
        let chosen = self.knapsack.chosen();
        Ok([self.rows[0].excess(chosen, budget)?, self.rows[1].excess(chosen, budget)?])
    }

    /// Measures the last solution against each row. Returns whether it breaks any; if not, it is optimal.
    pub(super) fn measure(&self, violations: &mut [f64], budget: &mut Budget) -> Step<bool> {
        for (violation, row) in violations.iter_mut().zip(self.rows) {
            *violation = row.violation(self.knapsack.chosen(), self.part, budget)?;
        }
        let breaks = violations.iter().any(|&violation| violation > 0.0);
        if !breaks {
            self.offer(budget)?;
        }
        Ok(breaks)
    }

    pub(super) fn offer(&self, budget: &mut Budget) -> Step<()> {
        (self.offer)(self.knapsack.chosen(), budget)
    }
}
