//! Mixed-integer rounding of a sum of rows, in integers.
//!
//! Any whole multiples of the rows, with their whole slacks, add up to an exact equation. With each item measured from
//! one of its bounds all its variables are whole and not negative, so rounding it by any divisor is valid.

use super::CutPool;
use crate::base::budget::{Budget, Step};
use crate::base::memory::{self, OutOfMemory};
use crate::model::{Rows, Term};

/// No product of a multiplier and a row's magnitude passes this, so that their sums fit 128 bits.
pub(super) const LARGEST_PRODUCT: f64 = 1e31;
/// Coarser weights lose about one part in so many of the largest term.
const RESOLUTION: i128 = 1 << 20;
/// A cut may hold this many items, and a tenth of all.
const LONGEST_CUT: usize = 30;

/// `Σ weights · x + Σ multiplier · slack = side`.
pub(super) struct RowSum {
    weights: Vec<i128>,
    /// The items whose weight may not be 0.
    items: Vec<u32>,
    is_listed: Vec<bool>,
    pub side: i128,
    /// Each row is there at most once.
    pub multipliers: Vec<(usize, i128)>,
    cut: Vec<Term>,
}

impl RowSum {
    pub fn new(items: usize) -> Result<Self, OutOfMemory> {
        Ok(Self {
            weights: memory::filled(0, items)?,
            items: memory::with_capacity(items)?,
            is_listed: memory::filled(false, items)?,
            side: 0,
            multipliers: Vec::new(),
            cut: memory::with_capacity(items)?,
        })
    }

    pub fn terms(&self) -> impl Iterator<Item = (u32, i128)> + Clone {
        self.items.iter().map(|&item| (item, self.weights[item as usize])).filter(|term| term.1 != 0)
    }

    /// Becomes the sum of `rows` with these multipliers.
    pub fn load(
        &mut self,
        rows: &Rows,
        multipliers: impl IntoIterator<Item = (usize, i128)>,
        budget: &mut Budget,
    ) -> Step<()> {
        for item in self.items.drain(..) {
            (self.weights[item as usize], self.is_listed[item as usize]) = (0, false);
        }
        self.side = 0;
        self.multipliers.clear();
        multipliers.into_iter().try_for_each(|(row, multiplier)| {
            memory::push(&mut self.multipliers, (row, multiplier))?;
            self.add(rows, row, multiplier, budget)
        })
    }

    fn add(&mut self, rows: &Rows, row: usize, multiplier: i128, budget: &mut Budget) -> Step<()> {
        self.side += multiplier * i128::from(rows.capacities[row]);
        for &(item, weight) in rows.get(row) {
            self.weights[item as usize] += multiplier * i128::from(weight);
            if !std::mem::replace(&mut self.is_listed[item as usize], true) {
                self.items.push(item);
            }
        }
        budget.spend(20 + 4 * rows.get(row).len() as u64)
    }

    /// What is left of the side with each item at its nearer bound.
    pub fn side_at_bounds(&self, pool: &CutPool) -> i128 {
        self.side
            - self.terms().map(|(item, weight)| weight * i128::from(pool.nearer_bound(item).0)).sum::<i128>()
    }

    /// Offers the rounded sum to `pool`, which spoils it.
    pub fn round(&mut self, rows: &Rows, divisor: i128, pool: &mut CutPool, budget: &mut Budget) -> Step<()> {
        budget.spend(40 * (self.items.len() + self.multipliers.len()) as u64)?;
        let remainder = self.side_at_bounds(pool).rem_euclid(divisor);
        if remainder.min(divisor - remainder) <= divisor / 1000 {
            return Ok(());
        }
        let round = |number: i128| {
            let quotient = if number == 0 { 0 } else { number.div_euclid(divisor) };
            quotient * (divisor - remainder) + (number - quotient * divisor - remainder).max(0)
        };
        self.side = round(self.side_at_bounds(pool));
        for &item in &self.items {
            let ((bound, sign), weight) = (pool.nearer_bound(item), &mut self.weights[item as usize]);
            *weight = i128::from(sign) * round(i128::from(sign) * *weight);
            self.side += *weight * i128::from(bound);
        }
        for place in 0..self.multipliers.len() {
            let (row, multiplier) = self.multipliers[place];
            if !rows.is_in_equation(row) && round(multiplier) != 0 {
                self.add(rows, row, -round(multiplier), budget)?;
            }
        }
        self.offer(pool)
    }

    /// Rounds the weights to a coarser unit, and the small ones to zero. The side pays for each change.
    fn offer(&mut self, pool: &mut CutPool) -> Step<()> {
        let bounds = |item: u32| pool.domain.bounds[item as usize].map(i128::from);
        let width = |item: u32| i128::from(pool.domain.width(item));
        let largest = self.terms().map(|(item, weight)| weight.abs() * width(item)).max().unwrap_or(0);
        let matters = |item: u32, weight: i128| weight.abs() * width(item) > largest >> 12;
        let widest = self.terms().filter(|term| matters(term.0, term.1)).map(|term| width(term.0)).max();
        let shift = (largest / RESOLUTION / widest.unwrap_or(1)).max(1).ilog2();
        let (mut cut, mut side, mut magnitude) = (std::mem::take(&mut self.cut), self.side, 0_i128);
        cut.clear();
        for (item, exact) in self.terms() {
            let weight = if matters(item, exact) { (exact + (1 << shift >> 1)) >> shift } else { 0 };
            let ([lower, upper], rise) = (bounds(item), (weight << shift) - exact);
            side += (rise * lower).max(rise * upper);
            magnitude += weight.abs() * i128::from(pool.problem.most(item));
            cut.extend((weight != 0).then_some((item, weight as i64)));
        }
        if let Ok(side) = i64::try_from(side >> shift)
            && magnitude < (i64::MAX / 2).into()
            && cut.len() <= LONGEST_CUT + pool.x.len() / 10
        {
            pool.offer(&mut cut, side)?;
        }
        self.cut = cut;
        Ok(())
    }
}
