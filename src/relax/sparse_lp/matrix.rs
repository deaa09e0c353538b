//! The rows in floats, each scaled to a largest weight of 1, stored by rows and by columns.

use super::blocks::in_blocks;
use super::vector::SparseVector;
use crate::base::budget::{Budget, Step};
use crate::base::memory::{self, OutOfMemory};
use crate::model::{Lists, SparseProblem, Term, retain_at};

/// How far a row's floor lies under its least load. No feasible solution has a load there.
const FLOOR_MARGIN: f64 = 1e-3;

/// An item's range is at most this many of its units.
const WIDEST_RANGE: u64 = 1 << 12;

#[derive(Default)]
pub(super) struct ScaledMatrix {
    pub items: usize,
    /// Each item's unit, which is a power of two, and its range in that. Empty for a 0-1 problem.
    measures: Vec<(f64, f64)>,
    /// The first rows, which never go.
    pub permanent_rows: usize,
    pub rows: Lists<f64>,
    pub scales: Vec<f64>,
    least_loads: Vec<f64>,
    /// The permanent rows are indexed once, and the others apart whenever they change.
    permanent_columns: Lists<f64>,
    other_columns: Lists<f64>,
}

impl ScaledMatrix {
    pub fn new(problem: &SparseProblem) -> Result<Self, OutOfMemory> {
        let measures = memory::collected(problem.quantities.iter().map(|&most| {
            let unit = (most as u64).div_ceil(WIDEST_RANGE).next_power_of_two() as f64;
            (unit, most as f64 / unit)
        }))?;
        Ok(Self { items: problem.items(), measures, ..Self::default() })
    }

    #[inline]
    pub fn unit(&self, item: u32) -> f64 {
        self.measures.get(item as usize).map_or(1.0, |measure| measure.0)
    }

    #[inline]
    pub fn range(&self, item: u32) -> f64 {
        self.measures.get(item as usize).map_or(1.0, |measure| measure.1)
    }

    /// Appends a row, and returns its scale. The columns lack it until `index_columns`.
    pub fn push(&mut self, terms: &[Term]) -> Result<f64, OutOfMemory> {
        let (mut largest, mut least) = (1.0_f64, 0.0);
        for &(item, weight) in terms {
            let weight = weight as f64 * self.unit(item);
            (largest, least) = (largest.max(weight.abs()), least + weight.min(0.0) * self.range(item));
        }
        let scale = 1.0 / largest;
        memory::push(&mut self.scales, scale)?;
        memory::push(&mut self.least_loads, least * scale)?;
        let unit = |item: u32| self.measures.get(item as usize).map_or(1.0, |measure| measure.0);
        self.rows.push(terms.iter().map(|&(item, weight)| (item, weight as f64 * unit(item) * scale)))?;
        Ok(scale)
    }

    /// Makes all the present rows permanent.
    pub fn make_permanent(&mut self, budget: &mut Budget) -> Step<()> {
        self.permanent_columns = self.rows.transposed(self.items, budget)?;
        self.permanent_rows = self.rows.len();
        Ok(())
    }

    /// Removes rows that are not permanent. The columns keep them until `index_columns`.
    pub fn retain(&mut self, keep: &[bool]) {
        self.rows.retain(|row| keep[row]);
        for numbers in [&mut self.scales, &mut self.least_loads] {
            retain_at(numbers, |row| keep[row]);
        }
    }

    pub fn index_columns(&mut self, budget: &mut Budget) -> Step<()> {
        let mut others = Lists::default();
        for row in self.permanent_rows..self.rows.len() {
            budget.spend(10 + self.rows.get(row).len() as u64)?;
            others.push(self.rows.get(row).iter().copied())?;
        }
        self.other_columns =
            if others.len() == 0 { others } else { others.transposed(self.items, budget)? };
        Ok(())
    }

    /// A variable's column in the equations `weights · x − load = 0`.
    #[inline(always)]
    pub fn column(&self, variable: usize) -> impl Iterator<Item = (u32, f64)> {
        let load = variable.checked_sub(self.items).map(|row| (row as u32, -1.0));
        let [own, others] = [&self.permanent_columns, &self.other_columns]
            .map(|columns| if variable < columns.len() { columns.get(variable) } else { &[] });
        let first_other = self.permanent_rows as u32;
        own.iter()
            .copied()
            .chain(others.iter().map(move |&(row, weight)| (first_other + row, weight)))
            .chain(load)
    }

    /// The lower bound of a row's load. A row without one gets a bound that cuts nothing off, so that its
    /// load is boxed and can flip.
    #[inline]
    pub fn floor(&self, row: usize, lower: f64, upper: f64) -> f64 {
        if lower.is_finite() { lower } else { self.least_loads[row].min(upper) - FLOOR_MARGIN }
    }

    /// The number of weights in these rows.
    pub fn weights_in(&self, multipliers: &[(u32, f64)]) -> usize {
        multipliers.iter().map(|&(row, _)| self.rows.get(row as usize).len()).sum()
    }

    /// Sets `sum` to minus the rows times their multipliers.
    pub fn combine(
        &self,
        multipliers: &[(u32, f64)],
        sum: &mut SparseVector,
        budget: &mut Budget,
    ) -> Step<()> {
        sum.clear();
        sum.dense = 4 * self.weights_in(multipliers) > self.items;
        for &(row, multiplier) in multipliers {
            let terms = self.rows.get(row as usize);
            if sum.dense {
                subtract_row(&mut sum.values, multiplier, terms, budget)?;
            } else {
                in_blocks(terms.len(), 4, budget, |block| {
                    terms[block].iter().for_each(|&(item, weight)| sum.add(item, -multiplier * weight));
                })?;
            }
        }
        budget.spend(6 * multipliers.len() as u64)
    }
}

#[inline(always)]
pub(super) fn subtract_row(
    sums: &mut [f64],
    multiplier: f64,
    terms: &[(u32, f64)],
    budget: &mut Budget,
) -> Step<()> {
    in_blocks(terms.len(), 1, budget, |block| {
        terms[block].iter().for_each(|&(item, weight)| sums[item as usize] -= multiplier * weight);
    })
}

pub(super) fn load_of(terms: &[(u32, f64)], values: &[f64], budget: &mut Budget) -> Step<f64> {
    let mut load = 0.0;
    in_blocks(terms.len(), 2, budget, |block| {
        load += terms[block].iter().map(|&(item, weight)| weight * values[item as usize]).sum::<f64>();
    })?;
    Ok(load)
}
