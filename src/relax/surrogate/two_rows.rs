//! The dual of two rows: a search for μ in `row 1 + μ·row 2`, over which the value is quasi-convex.

use super::{Bracket, Dual, Kind};
use crate::base::budget::{Budget, Step};

/// The length at which the continuous bisection ends, unless the caller gives one.
pub(crate) const DEFAULT_EPSILON: f64 = 1e-10;

impl Dual<'_> {
    /// Solves the dual of exactly two rows. Only the continuous kind needs `epsilon`.
    pub fn solve_two_rows(&mut self, epsilon: f64, budget: &mut Budget) -> Step<()> {
        match self.kind {
            Kind::Continuous => self.bisect(epsilon.max(f64::EPSILON), budget),
            Kind::Integer => self.bisect_exactly(budget),
        }
    }

    fn bisect(&mut self, epsilon: f64, budget: &mut Budget) -> Step<()> {
        let Some(heavier) = self.broken_row([1.0, 1.0], budget)? else { return Ok(()) };
        // The row that was broken keeps a share of 1, and the other's lies between 0 and 1.
        let (mut low, mut high, mut share) = (0.0, 1.0, 0.0);
        loop {
            let mut shares = [share; 2];
            shares[heavier] = 1.0;
            let Some(broken) = self.broken_row(shares, budget)? else { return Ok(()) };
            *(if broken == heavier { &mut high } else { &mut low }) = share;
            if high - low < epsilon {
                return Ok(());
            }
            share = (low + high) / 2.0;
        }
    }

    /// The row that the solution at `shares` breaks, unless it settles the dual.
    fn broken_row(&mut self, shares: [f64; 2], budget: &mut Budget) -> Step<Option<usize>> {
        let mut violations = [0.0; 2];
        let open = self.solve_at(&shares, budget)? && self.measure(&mut violations, budget)?;
        Ok(open.then_some(usize::from(violations[1] > violations[0])))
    }

    /// The paper's extended bisection. A whole solution stays feasible well past the μ that found it,
    /// and all that stretch is ruled out.
    fn bisect_exactly(&mut self, budget: &mut Budget) -> Step<()> {
        let mut bracket = Bracket::new([self.rows[0].size(), self.rows[1].size()]);
        let mut shares = [1.0, 1.0];
        while self.solve_at(&shares, budget)? {
            let excess = self.excesses(budget)?;
            if excess.iter().all(|&excess| excess <= 0) {
                return self.offer(budget);
            }
            // Between the ends, a solution that rules out nothing new can only come from rounding.
            let stalled = !bracket.exclude(excess) && !shares.contains(&0.0);
            if stalled || bracket.is_empty() {
                break;
            }
            shares = match (shares, excess[0] > 0) {
                ([1.0, 1.0], true) => [1.0, 0.0],
                ([1.0, 1.0], false) => [0.0, 1.0],
                _ => [1.0, bracket.middle()],
            };
        }
        Ok(())
    }
}
