//! Aggregates rows into one, in integers. Every product is rounded down, whatever its sign. The
//! left side is then a whole number that is at most the exact right side, so it is also at most that side
//! rounded down: the aggregated row admits every solution that the rows admit.

use super::Side;
use crate::base::budget::{Budget, STRETCH, Step};
use crate::base::memory;
use crate::model::{ProblemRef, Weights, activity, chosen_sum, saturated};

/// The absolute aggregated weights sum to about this.
const AGGREGATE_SIZE: f64 = (1u64 << 62) as f64;
/// Up to this size a row takes a whole factor, whose rounding is then below 2⁻³⁰ of the aggregated row.
const NARROW_SIZE: i64 = 1 << 32;

/// `sign · weights·x ≤ capacity`.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Inequality<'a> {
    weights: Weights<'a>,
    sign: i64,
    /// Within the row's range of activity, or one below it.
    capacity: i64,
    /// At least 1, the sum of the absolute weights, and the absolute capacity less 1.
    size: i64,
    /// A count takes a whole factor whatever its size, so that its price is exact.
    is_count: bool,
}

impl<'a> Inequality<'a> {
    pub fn new(weights: Weights<'a>, capacity: i64, budget: &mut Budget) -> Step<Self> {
        let (least, most) = weights.activity_range(budget)?;
        Ok(Self {
            weights,
            sign: 1,
            capacity: capacity.clamp(least - 1, most),
            size: (most - least).max(1),
            is_count: false,
        })
    }

    /// A limit of `count` on the `units`, which sum to `total`. That is at least `count`.
    pub fn count(side: Side, count: usize, units: &'a [i64], total: usize) -> Self {
        let sign = side.sign();
        Self {
            weights: Weights::Dense(units),
            sign,
            capacity: sign * count as i64,
            size: total.max(1) as i64,
            is_count: true,
        }
    }

    /// The rows of `problem`, with room for two more.
    pub fn all_of(problem: ProblemRef<'a>, budget: &mut Budget) -> Step<Vec<Self>> {
        let mut rows = memory::with_capacity(problem.rows() + 2)?;
        for (row, &capacity) in problem.capacities().iter().enumerate() {
            rows.push(Self::new(problem.weights(row), capacity, budget)?);
        }
        Ok(rows)
    }

    pub fn size(&self) -> f64 {
        self.size as f64
    }

    /// By how much `chosen` overfills the row.
    pub fn excess(&self, chosen: &[bool], budget: &mut Budget) -> Step<i64> {
        let Weights::Dense(weights) = self.weights else {
            return Ok((self.sign * activity(self.weights, chosen, budget)?).saturating_sub(self.capacity));
        };
        let mut load = 0;
        for (weights, chosen) in weights.chunks(STRETCH).zip(chosen.chunks(STRETCH)) {
            budget.spend(10 + chosen.len() as u64 / 4)?;
            load += budget.kernel().vectorise(
                #[inline(always)]
                || chosen_sum(weights, chosen),
            );
        }
        Ok((self.sign * load).saturating_sub(self.capacity))
    }

    /// The excess of `chosen` with a `part` of one more entry, roughly, as a share of the row's size.
    pub fn violation(&self, chosen: &[bool], part: Option<(usize, f64)>, budget: &mut Budget) -> Step<f64> {
        let fractional = part.map_or(0.0, |(item, share)| (self.sign * self.weights.of(item)) as f64 * share);
        Ok((self.excess(chosen, budget)? as f64 + fractional) / self.size())
    }

    /// Turns multipliers of the rows as they stand into shares.
    pub fn shares(rows: &[Inequality], multipliers: &[f64]) -> Step<Vec<f64>> {
        let usable = |multiplier: f64| if multiplier > 0.0 { multiplier.min(f64::MAX) } else { 0.0 };
        let largest = multipliers.iter().copied().map(usable).fold(f64::MIN_POSITIVE, f64::max);
        let share = |(row, &multiplier): (&Inequality, &f64)| usable(multiplier) / largest * row.size();
        Ok(memory::collected(rows.iter().zip(multipliers).map(share))?)
    }
}

/// `mantissa / 2^shift`.
#[derive(Debug, Clone, Copy)]
struct Factor {
    mantissa: i64,
    shift: u32,
}

impl Factor {
    /// Scales `row` to `part` of the aggregated size.
    fn new(row: &Inequality, part: f64) -> Self {
        let shift = if row.is_count || row.size <= NARROW_SIZE { 0 } else { row.size.ilog2() };
        Self { mantissa: (part * AGGREGATE_SIZE * ((1u64 << shift) as f64 / row.size())) as i64, shift }
    }

    #[inline(always)]
    fn times(self, number: i64) -> i64 {
        ((i128::from(number) * i128::from(self.mantissa)) >> (self.shift & 63)) as i64
    }
}

/// One row that stands for several.
#[derive(Debug, Default)]
pub(crate) struct Aggregate {
    pub weights: Vec<i64>,
    pub capacity: i64,
    factors: Vec<Factor>,
}

impl Aggregate {
    /// The weight rows of `problem`, aggregated by `multipliers`.
    pub fn of(problem: ProblemRef, multipliers: &[f64], budget: &mut Budget) -> Step<Self> {
        let (rows, mut aggregate) = (Inequality::all_of(problem, budget)?, Self::default());
        aggregate.rebuild(&rows, &Inequality::shares(&rows, multipliers)?, problem.items(), budget)?;
        Ok(aggregate)
    }

    /// Aggregates `rows` in proportion to `shares`, which are finite and not negative.
    pub fn rebuild(
        &mut self,
        rows: &[Inequality],
        shares: &[f64],
        items: usize,
        budget: &mut Budget,
    ) -> Step<()> {
        let total: f64 = shares.iter().sum();
        let alone = shares.iter().filter(|&&share| share > 0.0).count() <= 1;
        self.factors.clear();
        memory::reserve(&mut self.factors, rows.len())?;
        self.factors.extend(rows.iter().zip(shares).map(|(row, &share)| match alone {
            // A single row stays as it is, and so loses nothing.
            true => Factor { mantissa: (share > 0.0).into(), shift: 0 },
            false => Factor::new(row, share / total),
        }));
        let terms = || rows.iter().zip(&self.factors).filter(|(_, factor)| factor.mantissa > 0);
        // A capacity is at most twice its row's size, so each product fits 64 bits.
        let capacity = terms().map(|(row, factor)| i128::from(factor.times(row.capacity))).sum();
        self.capacity = saturated(capacity);
        self.weights.clear();
        memory::extend(&mut self.weights, std::iter::repeat_n(0, items), budget)?;
        for (row, &factor) in terms() {
            let factor = Factor { mantissa: row.sign * factor.mantissa, ..factor };
            match row.weights {
                Weights::Dense(weights) => {
                    for (sums, weights) in self.weights.chunks_mut(STRETCH).zip(weights.chunks(STRETCH)) {
                        add_scaled(sums, weights, factor, budget)?;
                    }
                }
                Weights::Sparse(terms) => {
                    budget.spend(5 + 3 * terms.len() as u64)?;
                    terms
                        .iter()
                        .for_each(|&(item, weight)| self.weights[item as usize] += factor.times(weight));
                }
            }
        }
        Ok(())
    }

    /// What one more unit of capacity in a count row would add to the aggregated capacity, exactly.
    pub fn price_of_count(&self, row: usize) -> i64 {
        // The continuous phase refutes counts by this price, so it must not have been rounded.
        assert_eq!(self.factors[row].shift, 0, "a count takes a whole factor");
        self.factors[row].mantissa
    }
}

fn add_scaled(sums: &mut [i64], weights: &[i64], factor: Factor, budget: &mut Budget) -> Step<()> {
    budget.spend(10 + sums.len() as u64 / if factor.shift == 0 { 2 } else { 1 })?;
    budget.kernel().vectorise(
        #[inline(always)]
        || {
            let pairs = sums.iter_mut().zip(weights);
            if factor.shift == 0 {
                pairs.for_each(|(sum, weight)| *sum += weight * factor.mantissa);
            } else {
                pairs.for_each(|(sum, &weight)| *sum += factor.times(weight));
            }
        },
    );
    Ok(())
}
