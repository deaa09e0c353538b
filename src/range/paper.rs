//! Sets up the paper's three phases: the free items, and the multipliers that aggregate their rows.

use super::free_items::{FreeItems, Open};
use super::glover::glover;
use super::psi::Psi;
use super::query::Query;
use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::model::Weights;
use crate::relax::surrogate::{Aggregate, Inequality};

pub(super) fn glover_phase(query: &mut Query, budget: &mut Budget) -> Step<()> {
    // Only the LP's bound on the value is needed, and a search by counts has left one.
    if query.memo.by_counts != Some(true) {
        lp_multipliers(query, budget)?;
    }
    let Some(free) = free_items(query, budget)? else { return Ok(()) };
    let value_bound = i128::from(query.proven.upper_bound()) - i128::from(query.restriction.taken_value());
    glover(&mut open(query, &free), value_bound, budget)
}

/// The continuous phase, and after it the integer phase if that is asked for. The second starts from the
/// first one's multipliers, which cost far less to find.
pub(super) fn surrogate_phases(query: &mut Query, integer: bool, budget: &mut Budget) -> Step<()> {
    let cutoff = query.wanted_cutoff();
    let done = query.memo.continuous_phase_done.filter(|done| done.0 == cutoff);
    if done.is_some() && !integer {
        return Ok(());
    }
    let multipliers = aggregating_multipliers(query, budget)?;
    let Some(free) = free_items(query, budget)? else { return Ok(()) };
    let aggregate = Aggregate::of(free.problem(), &multipliers, budget)?;
    let surrogate = Inequality::new(Weights::Dense(&aggregate.weights), aggregate.capacity, budget)?;
    let ratios = done.map_or_else(
        || Psi::new(open(query, &free), surrogate).continuous_phase(budget),
        |done| Ok(done.1),
    )?;
    query.memo.continuous_phase_done = Some((cutoff, ratios));
    if integer { Psi::new(open(query, &free), surrogate).integer_phase(ratios, budget) } else { Ok(()) }
}

fn free_items<'a>(query: &Query<'a>, budget: &mut Budget) -> Step<Option<FreeItems<'a>>> {
    if query.open_counts().is_some() {
        FreeItems::of(query.model, query.restriction, budget)
    } else {
        Ok(None)
    }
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
