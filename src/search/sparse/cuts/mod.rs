//! Inequalities that every solution keeps and the LP's does not. Floats choose them, integers derive them.

mod clique;
mod gomory;
mod hull;
mod lifting;
mod selection;

use crate::base::budget::{Budget, Step};
use crate::base::{memory, sorting};
use crate::model::{Rows, SparseProblem, Term};
use crate::presolve::tighten_row;
use crate::relax::sparse_lp::Simplex;

/// Shares closer than this to 0 or 1 count as whole.
const WHOLE: f64 = 1e-6;
/// A cut must lie this far from the LP's solution.
const LEAST_EFFICACY: f64 = 1e-3;

pub(super) fn is_fractional(share: f64) -> bool {
    share > WHOLE && share < 1.0 - WHOLE
}

/// The violated cuts of one round.
struct CutPool<'a> {
    x: &'a [f64],
    cuts: Rows,
    /// Each cut's negated efficacy as a key, and its index.
    ranks: Vec<(i32, u32)>,
}

impl CutPool<'_> {
    /// Keeps a valid inequality, in any order of items, if it is violated enough.
    fn offer(&mut self, terms: &mut Vec<Term>, capacity: i64) -> Step<()> {
        terms.retain(|term| term.1 != 0);
        let Some(capacity) = tighten_row(terms, capacity) else { return Ok(()) };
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
    /// Gomory's as well.
    All,
}

/// Cuts off the simplex's solution. The cuts hold for every solution of the problem, whatever is fixed.
pub(crate) fn separate(
    problem: &SparseProblem,
    simplex: &mut Simplex,
    families: Families,
    budget: &mut Budget,
) -> Step<Rows> {
    let x = memory::copied(simplex.x())?;
    let mut pool = CutPool { x: &x, cuts: Rows::default(), ranks: Vec::new() };
    let fractional = (0..problem.items() as u32).filter(|&item| is_fractional(simplex.x()[item as usize]));
    let mut fractional = memory::collected(fractional)?;
    let doubt = |item: &u32| (simplex.x()[*item as usize] - 0.5).abs();
    fractional.sort_unstable_by(|a, b| doubt(a).total_cmp(&doubt(b)));
    hull::separate(problem, simplex.reduced_costs(), &mut pool, budget)?;
    clique::separate(problem, simplex.reduced_costs(), &fractional, &mut pool, budget)?;
    if families == Families::All {
        gomory::separate(simplex, &fractional, &mut pool, budget)?;
    }
    selection::select(&pool.cuts, pool.ranks, (x.len(), 20 + fractional.len()), budget)
}
