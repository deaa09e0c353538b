//! Items that every wanted solution takes, or leaves, by their reduced costs at each count.

use super::lp_phase::lp_phase;
use super::query::Query;
use crate::base::budget::{Budget, Step};
use crate::model::{Cutoff, ProblemRef};

/// A wider range is cut into this many windows, with one LP for each.
const MOST_WINDOWS: usize = 16;

/// Adds to `fixings`, which come in as the restriction's, and drops the counts that fall short.
/// Halted, it leaves only valid fixings.
pub(crate) fn implied_fixings(
    query: &mut Query,
    fixings: &mut [Option<bool>],
    budget: &mut Budget,
) -> Step<()> {
    lp_phase(query, budget)?;
    let (result, restriction) = (by_reduced_costs(query, fixings, budget), query.restriction);
    let (Ok(()), Some((lower, upper))) = (result, query.proven.counts()) else {
        fixings.copy_from_slice(restriction.fixings());
        return result;
    };
    if upper == restriction.taken() || lower == restriction.taken() + restriction.free_units() {
        let counted = restriction.free().iter().filter(|&&item| query.model.units()[item as usize] > 0);
        counted.for_each(|&item| fixings[item as usize] = Some(upper > restriction.taken()));
    }
    for (row, &slack) in restriction.slacks().iter().enumerate() {
        // An item that would take more than the row's slack keeps the state that burdens the row least.
        let mut force = |item: u32, weight: i64| {
            if weight.abs() > slack && fixings[item as usize].replace(weight < 0) == Some(weight > 0) {
                query.proven.set_infeasible();
            }
        };
        match query.model {
            ProblemRef::Dense(model) => {
                budget.spend(restriction.free().len() as u64)?;
                let weights = model.row(row);
                restriction.free().iter().for_each(|&item| force(item, weights[item as usize]));
            }
            ProblemRef::Sparse(model) => {
                budget.spend(5 + 2 * model.rows.get(row).len() as u64)?;
                let free = model
                    .rows
                    .get(row)
                    .iter()
                    .filter(|term| restriction.fixings()[term.0 as usize].is_none());
                free.for_each(|&(item, weight)| force(item, weight));
            }
        }
    }
    Ok(())
}

fn by_reduced_costs(query: &mut Query, fixings: &mut [Option<bool>], budget: &mut Budget) -> Step<()> {
    let cutoff = query.wanted_cutoff();
    let Some((lower, upper)) = query.proven.counts().filter(|_| cutoff != Cutoff::NONE) else {
        return Ok(());
    };
    let step = (upper - lower + 1).div_ceil(MOST_WINDOWS);
    let (mut open, mut upper_bound) = (None::<(usize, usize)>, i128::MIN);
    for first in (lower..=upper).step_by(step) {
        let last = (first + step - 1).min(upper);
        let bound = query.relax((first, last), budget)?;
        bound.finished()?;
        if !cutoff.admits(bound.upper_bound()) {
            continue;
        }
        upper_bound = upper_bound.max(bound.upper_bound());
        bound.visit_fixings(cutoff, budget, |item, here| {
            fixings[item] = if open.is_none() || fixings[item] == here { here } else { None };
        })?;
        open = Some((open.map_or(first, |open| open.0), last));
    }
    query.proven.tighten_upper_bound(upper_bound);
    if let Some((lower, upper)) = open {
        query.proven.narrow(lower, upper);
    }
    Ok(())
}
