//! Sets up the paper's three phases: the free items, and the multipliers that aggregate their rows.

use super::free_items::{FreeItems, Open};
use super::glover::glover;
use super::psi::Psi;
use super::query::Query;
use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::model::Weights;
use crate::relax::surrogate::{Aggregate, Inequality};

/// Takes in the LP's bound on the value, which narrows Glover's range.
pub(super) fn bound_value(query: &mut Query, budget: &mut Budget) -> Step<()> {
    if query.root.has_lp { Ok(()) } else { lp_multipliers(query, budget).map(drop) }
}

pub(super) fn glover_phase(query: &mut Query, budget: &mut Budget) -> Step<()> {
    let Some(free) = free_items(query, budget)? else { return Ok(()) };
    let value_bound = i128::from(query.proven.upper_bound()) - i128::from(query.restriction.taken_value());
    glover(&mut open(query, &free), value_bound, budget)?;
    query.root.glover_done = Some(query.wanted_cutoff());
    Ok(())
}

pub(super) fn is_continuous_due(query: &Query) -> bool {
    query.is_due(query.root.continuous_done.map(|done| done.0))
}

pub(super) fn is_integer_due(query: &Query) -> bool {
    query.is_due(query.root.integer_done) && !is_continuous_due(query)
}

pub(super) fn continuous_phase(query: &mut Query, budget: &mut Budget) -> Step<()> {
    if is_continuous_due(query) {
        let ratios = with_psi(query, budget, |psi, budget| psi.continuous_phase(budget))?;
        query.root.continuous_done = ratios.map(|ratios| (query.wanted_cutoff(), ratios));
    }
    Ok(())
}

/// It starts from the continuous phase's multipliers, which cost far less to find.
pub(super) fn integer_phase(query: &mut Query, budget: &mut Budget) -> Step<()> {
    continuous_phase(query, budget)?;
    if let Some((cutoff, ratios)) = query.root.continuous_done {
        with_psi(query, budget, |psi, budget| psi.integer_phase(ratios, budget))?;
        query.root.integer_done = Some(cutoff);
    }
    Ok(())
}

/// `None` if nothing is wanted.
fn with_psi<T>(
    query: &mut Query,
    budget: &mut Budget,
    phase: impl FnOnce(&mut Psi, &mut Budget) -> Step<T>,
) -> Step<Option<T>> {
    let multipliers = aggregating_multipliers(query, budget)?;
    let Some(free) = free_items(query, budget)? else { return Ok(None) };
    let aggregate = Aggregate::of(free.problem(), &multipliers, budget)?;
    let surrogate = Inequality::new(Weights::Dense(&aggregate.weights), aggregate.capacity, budget)?;
    phase(&mut Psi::new(open(query, &free), surrogate), budget).map(Some)
}

fn free_items<'a>(query: &Query<'a>, budget: &mut Budget) -> Step<Option<FreeItems<'a>>> {
    query.open_counts().map_or(Ok(None), |_| FreeItems::of(query.model, query.restriction, budget))
}

fn open<'a>(query: &'a mut Query, free: &'a FreeItems) -> Open<'a> {
    let cutoff = query.wanted_cutoff().within(query.restriction.taken_value(), 1);
    Open { problem: free.problem(), cutoff, restriction: query.restriction, proven: query.proven }
}

/// The caller's multipliers, or else the LP's.
pub(crate) fn aggregating_multipliers(query: &mut Query, budget: &mut Budget) -> Step<Vec<f64>> {
    if query.multipliers.is_empty() {
        Ok(lp_multipliers(query, budget)?.0)
    } else {
        Ok(memory::copied(query.multipliers)?)
    }
}

/// The LP's multipliers of the rows and of the count. Its bound on the value is taken in.
pub(crate) fn lp_multipliers(query: &mut Query, budget: &mut Budget) -> Step<(Vec<f64>, f64)> {
    let bound = query.relax_all(query.restriction.counts().unwrap_or_default(), budget)?;
    bound.finished()?;
    bound.multipliers()
}
