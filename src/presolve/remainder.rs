//! What a propagated domain leaves of a sparse problem: its free items, under tightened rows that can bind.

use super::fixed_items::free_part;
use super::postsolve::{Keeps, Postsolve, Reduced};
use super::tightening::{divide_row, tighten_row};
use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::model::{Domain, Rows, SparseProblem, Term, Wholes};

/// All the free items, with what is left of `cuts`. `keeps` says what the domain's fixings keep.
pub(crate) fn remainder<'a>(
    problem: &SparseProblem,
    domain: &Domain,
    cuts: impl Iterator<Item = (&'a [Term], i64)>,
    keeps: Keeps,
    budget: &mut Budget,
) -> Step<Reduced<SparseProblem>> {
    let postsolve = Postsolve::fixing(problem.into(), &domain.fixings(budget)?, keeps, budget)?;
    let items = memory::gathered(domain.free_items(), budget)?;
    let rows = memory::gathered((0..problem.rows.len() as u32).filter(|&row| domain.binds(row)), budget)?;
    let place = |item: u32| postsolve.place(item as usize);
    let mut rest = subproblem_of(problem, domain, (&items, &rows), place, budget)?;
    rest.cuts = tightened(cuts, domain, place, &|_| false, budget)?;
    Ok(Reduced { problem: rest, postsolve })
}

/// The problem over some free `items`, in order, and the binding `rows`, which hold no other free item.
pub(super) fn subproblem_of(
    problem: &SparseProblem,
    domain: &Domain,
    (items, rows): (&[u32], &[u32]),
    place: impl Fn(u32) -> Option<u32> + Copy,
    budget: &mut Budget,
) -> Step<SparseProblem> {
    let rows = rows.iter().map(|&row| (problem.rows.get(row as usize), domain.capacities[row as usize]));
    // Tightening would make the bundles of one item unlike each other. Branch and cut tightens the item as a whole.
    let has_bundles = |terms: &[Term]| {
        let is_doubled = |pair: &[Term]| pair[1].0 == pair[0].0 + 1 && pair[1].1 - pair[0].1 == pair[0].1;
        terms.windows(2).any(is_doubled) && Wholes::suit(problem)
    };
    let rows = tightened(rows, domain, place, &has_bundles, budget)?;
    let mut of_items =
        |numbers: &[i64]| memory::gathered(items.iter().map(|&item| numbers[item as usize]), budget);
    SparseProblem::with_units(of_items(&problem.profits)?, of_items(&problem.units)?, rows, budget)
}

fn tightened<'a>(
    rows: impl Iterator<Item = (&'a [Term], i64)>,
    domain: &Domain,
    place: impl Fn(u32) -> Option<u32> + Copy,
    has_bundles: &dyn Fn(&[Term]) -> bool,
    budget: &mut Budget,
) -> Step<Rows> {
    let (mut kept, mut rest) = (Rows::default(), Vec::new());
    let state = |item: u32| (!domain.is_free(item)).then(|| domain.bounds[item as usize][0] > 0);
    for row in rows {
        budget.spend(60 + 10 * row.0.len() as u64)?;
        let capacity = free_part(row, state, place, &mut rest)?;
        let capacity = if has_bundles(&rest) {
            Some(divide_row(&mut rest, capacity))
        } else {
            tighten_row(&mut rest, capacity)
        };
        if let Some(capacity) = capacity.filter(|_| !rest.is_empty()) {
            kept.push(&rest, capacity)?;
        }
    }
    Ok(kept)
}
