//! Inequalities that every solution keeps and the LP's does not. Floats choose them, integers derive them.

mod aggregation;
mod clique;
mod gomory;
mod hull;
mod lifting;
mod rounding;
mod selection;

use crate::base::budget::{Budget, Step};
use crate::base::methods::Method;
use crate::base::{memory, sorting};
use crate::model::{Domain, Rows, SparseProblem, Term};
use crate::presolve::tighten_row_within;
use crate::relax::sparse_lp::Simplex;

/// Quantities closer than this to a whole number count as whole.
const WHOLE: f64 = 1e-6;
/// A cut must lie this far from the LP's solution.
const LEAST_EFFICACY: f64 = 1e-3;

#[inline]
pub(super) fn fraction(quantity: f64) -> f64 {
    quantity - (quantity as i64) as f64
}

#[inline]
pub(super) fn is_fractional(quantity: f64) -> bool {
    fraction(quantity) > WHOLE && fraction(quantity) < 1.0 - WHOLE
}

/// The violated cuts of one round.
struct CutPool<'a> {
    problem: &'a SparseProblem,
    domain: &'a Domain,
    x: &'a [f64],
    cuts: Rows,
    /// Each cut's negated efficacy as a key, and its index.
    ranks: Vec<(i32, u32)>,
}

impl CutPool<'_> {
    /// The bound that an item's quantity in the LP is nearer to, and the sign of the way from there into its range.
    fn nearer_bound(&self, item: u32) -> (i64, i64) {
        let [lower, upper] = self.domain.bounds[item as usize];
        if 2.0 * self.x[item as usize] > lower as f64 + upper as f64 { (upper, -1) } else { (lower, 1) }
    }

    fn distance(&self, item: u32) -> f64 {
        (self.x[item as usize] - self.nearer_bound(item).0 as f64).abs()
    }

    /// Keeps a valid inequality, in any order of items, if it is violated enough.
    fn offer(&mut self, terms: &mut Vec<Term>, capacity: i64) -> Step<()> {
        terms.retain(|term| term.1 != 0);
        let Some(capacity) = tighten_row_within(terms, capacity, |item| self.problem.most(item)) else {
            return Ok(());
        };
        let load: f64 = terms.iter().map(|&(item, weight)| weight as f64 * self.x[item as usize]).sum();
        let norm = terms.iter().map(|term| (term.1 as f64).powi(2)).sum::<f64>().sqrt();
        let efficacy = (load - capacity as f64) / norm;
        if efficacy > LEAST_EFFICACY && !terms.is_empty() {
            terms.sort_unstable_by_key(|term| term.0);
            memory::push(&mut self.ranks, (sorting::key(-efficacy), self.cuts.len() as u32))?;
            self.cuts.push(terms, capacity)?;
        }
        Ok(())
    }
}

/// Which cuts a round looks for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Families {
    /// Cliques, and facets of single rows.
    Sparse,
    /// Roundings of sums of rows as well. Those hold only within the domain's bounds.
    All,
}

/// Cuts off the simplex's solution.
pub(crate) fn separate(
    problem: &SparseProblem,
    domain: &Domain,
    simplex: &mut Simplex,
    families: Families,
    budget: &mut Budget,
) -> Step<Rows> {
    let x = memory::copied(simplex.x())?;
    let mut pool = CutPool { problem, domain, x: &x, cuts: Rows::default(), ranks: Vec::new() };
    let fractional = (0..problem.items() as u32).filter(|&item| is_fractional(simplex.x()[item as usize]));
    let mut fractional = memory::collected(fractional)?;
    let doubt = |item: &u32| (fraction(x[*item as usize]) - 0.5).abs();
    fractional.sort_unstable_by(|a, b| doubt(a).total_cmp(&doubt(b)));
    if fractional.is_empty() {
        return Ok(Rows::default());
    }
    hull::separate(problem, simplex.reduced_costs(), &mut pool, budget)?;
    clique::separate(problem, simplex.reduced_costs(), &fractional, &mut pool, budget)?;
    if families == Families::All {
        gomory::separate(simplex, &fractional, &mut pool, budget)?;
        if !problem.is_binary() {
            budget
                .attempt(Method::Aggregation, |budget| aggregation::separate(simplex, &mut pool, budget))?;
        }
    }
    selection::select(&pool.cuts, pool.ranks, (x.len(), 20 + fractional.len()), budget)
}
