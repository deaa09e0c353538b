//! The Lagrangian bound of the simplex's multipliers, in integers.
//!
//! Any multipliers that are not negative give a true bound. They are cut down to multiples of a power
//! of two, chosen so that every sum fits 128 bits, and nothing is rounded after that.

use super::blocks::in_blocks;
use super::{Ending, Simplex};
use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::model::{Domain, SparseProblem, saturated};

/// Sums stay below this power of two, but for the error of the floats that estimate them.
const BITS: i32 = 122;

#[derive(Default)]
pub(crate) struct DualBound {
    /// Each item's reduced profit, and the bound, in units of 2^-`shift`.
    gains: Vec<i128>,
    total: i128,
    shift: u32,
    multipliers: Vec<(usize, f64)>,
}

impl DualBound {
    /// No solution within `domain` is worth more than the result, which is `i64::MIN` if there is none.
    pub fn establish(
        &mut self,
        (problem, domain): (&SparseProblem, &Domain),
        simplex: &Simplex,
        ending: Ending,
        budget: &mut Budget,
    ) -> Step<i64> {
        self.multipliers.clear();
        if let Ending::Infeasible = ending {
            memory::reserve(&mut self.multipliers, simplex.ray.len())?;
            self.multipliers.extend(&simplex.ray);
            self.sum_up(|_| 0, 1.0, (simplex, domain), budget)?;
            if self.total < 0 {
                return Ok(i64::MIN);
            }
            self.multipliers.clear();
        }
        memory::reserve(&mut self.multipliers, simplex.basis.tight.len())?;
        self.multipliers.extend(simplex.duals());
        let magnitude = match problem.is_binary() {
            true => problem.profits.iter().map(|profit| profit.abs()).sum::<i64>(),
            false => problem
                .profits
                .iter()
                .zip(&problem.quantities)
                .map(|(profit, most)| profit.abs() * most)
                .sum(),
        };
        self.sum_up(|item| problem.profits[item], 1.0 + magnitude as f64, (simplex, domain), budget)?;
        Ok(self.whole(self.total))
    }

    /// The last bound with its fraction, rounded up.
    pub fn with_fraction(&self) -> f64 {
        (self.total as f64).next_up() / (1_u128 << self.shift) as f64
    }

    /// The multiplier of each row that the last bound used.
    pub fn multipliers(&self) -> &[(usize, f64)] {
        &self.multipliers
    }

    /// Whether a free item is better at its upper bound, and a bound on the solutions that keep it at least `steps` from
    /// the better one. Its range is at least as wide as that.
    #[inline]
    pub fn against(&self, item: u32, steps: i64) -> (bool, i64) {
        let gain = self.gains[item as usize];
        (gain > 0, self.whole(self.total - gain.abs() * i128::from(steps)))
    }

    fn whole(&self, units: i128) -> i64 {
        saturated(units >> self.shift)
    }

    /// Computes the gains and the total for profits whose absolute sum is below `magnitude`.
    fn sum_up(
        &mut self,
        profit: impl Fn(usize) -> i64,
        magnitude: f64,
        (simplex, domain): (&Simplex, &Domain),
        budget: &mut Budget,
    ) -> Step<()> {
        // Dropping a multiplier only weakens the bound. NaN goes too.
        let capacity = |row: usize| *domain.capacities.get(row).unwrap_or(&simplex.exact.capacities[row]);
        let size = |&(row, multiplier): &(usize, f64)| {
            multiplier * (simplex.magnitude(row) + (capacity(row) as f64).abs())
        };
        self.multipliers.retain(|entry| size(entry) > 0.0 && size(entry) < 1e28 && entry.1 < 1e28);
        let magnitude = magnitude + self.multipliers.iter().map(size).sum::<f64>();
        self.shift = (BITS - magnitude.log2().ceil() as i32).clamp(0, BITS) as u32;
        let unit = (1_u128 << self.shift) as f64;
        self.gains.clear();
        memory::reserve(&mut self.gains, domain.bounds.len())?;
        in_blocks(domain.bounds.len(), 2, budget, |block| {
            self.gains.extend(block.map(|item| i128::from(profit(item)) << self.shift));
        })?;
        self.total = 0;
        for &(row, multiplier) in &self.multipliers {
            let (terms, multiplier) = (simplex.exact.get(row), (multiplier * unit) as i128);
            budget.spend(20)?;
            self.total += multiplier * i128::from(capacity(row));
            in_blocks(terms.len(), 2, budget, |block| {
                for &(item, weight) in &terms[block] {
                    self.gains[item as usize] -= multiplier * i128::from(weight);
                }
            })?;
        }
        in_blocks(self.gains.len(), 3, budget, |block| {
            let pairs = self.gains[block.clone()].iter().zip(&domain.bounds[block]);
            self.total += pairs
                .map(|(&gain, bounds)| gain * i128::from(bounds[usize::from(gain > 0)] as u64))
                .sum::<i128>();
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::random::Random;
    use crate::model::Rows;
    use crate::testing::{awkward_problem, optimum};

    #[test]
    fn multipliers_of_the_wrong_sign_or_size_still_give_a_true_bound() {
        for seed in 0..300 {
            let (dense, budget) = (awkward_problem(&mut Random::new(seed), 8, 4), &mut Budget::unlimited());
            let problem = dense.sparse();
            let domain = Domain::new(&problem, budget).unwrap();
            let mut simplex = Simplex::new(&problem, &Rows::default(), budget).unwrap();
            simplex.follow(&domain, budget).unwrap();
            simplex.solve(f64::NEG_INFINITY, 100, budget).unwrap();
            simplex.basis.reduced.iter_mut().for_each(|dual| *dual *= -100.0);
            let bound =
                DualBound::default().establish((&problem, &domain), &simplex, Ending::Optimal, budget);
            assert!(Some(bound.unwrap()) >= optimum(&dense), "seed {seed}");
            for multiplier in [-1.0, 1e40, f64::NAN] {
                let multipliers = (0..simplex.exact.len()).map(|row| (row, multiplier)).collect();
                let mut bound = DualBound { multipliers, ..DualBound::default() };
                let magnitude = crate::model::magnitude(&problem.profits);
                bound.sum_up(|item| problem.profits[item], magnitude, (&simplex, &domain), budget).unwrap();
                assert!(Some(bound.total >> bound.shift) >= optimum(&dense).map(i128::from), "seed {seed}");
            }
        }
    }
}
