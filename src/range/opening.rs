//! The cheap things that come before any search: a greedy solution, and the root LP.

use super::plan::{Length, Plan};
use super::query::Query;
use crate::base::budget::{Budget, Step, is_usable};
use crate::base::{memory, sorting};
use crate::model::{Cutoff, ProblemRef};
use crate::search;

/// More items are put in order only roughly, which takes one pass.
const MOST_SORTED: usize = 1 << 13;

pub(super) fn is_greedy_due(query: &Query) -> bool {
    let root = &query.root;
    root.fresh_prices.is_some() || (!root.has_packed && query.shared.best_value().is_none())
}

/// Takes what fits, in the order of profit for each unit of priced weight. Without the root LP's duals, a row is priced
/// by the share of its capacity.
pub(super) fn pack_greedily(query: &mut Query, budget: &mut Budget) -> Step<()> {
    let (model, restriction) = (query.model, query.restriction);
    let (mut room, mut sizes) =
        (memory::copied(restriction.capacities_left())?, memory::filled(0.0, model.items())?);
    for (row, &capacity) in room.iter().enumerate() {
        let price =
            query.root.fresh_prices.as_ref().map_or(1.0 / capacity.max(1) as f64, |prices| prices[row]);
        if price > 0.0 {
            for (item, weight) in model.weights(row).terms() {
                budget.spend(1)?;
                sizes[item as usize] += price * weight.max(0) as f64;
            }
        }
    }
    let profitable = restriction.free().iter().filter(|&&item| model.profits()[item as usize] > 0);
    let rank =
        |&item: &u32| (sorting::key(sizes[item as usize] / model.profits()[item as usize] as f64), item);
    let mut order = memory::gathered(profitable.map(rank), budget)?;
    if order.len() <= MOST_SORTED {
        sorting::sort(&mut order, budget)?
    } else {
        order = roughly_sorted(&order, budget)?
    }
    let mut chosen =
        memory::gathered(restriction.fixings().iter().map(|&fixing| fixing == Some(true)), budget)?;
    let mut units_left = restriction.window().1.saturating_sub(restriction.taken());
    let mut column = memory::with_capacity(model.rows())?;
    for (_, item) in order {
        column.clear();
        match model {
            ProblemRef::Dense(model) => {
                column.extend((0..model.rows()).map(|row| (row as u32, model.row(row)[item as usize])))
            }
            ProblemRef::Sparse(model) => column.extend_from_slice(model.column(item)),
        }
        budget.spend(8 + 2 * column.len() as u64)?;
        let units = model.units()[item as usize] as usize;
        if units <= units_left && column.iter().all(|&(row, weight)| weight <= room[row as usize].max(0)) {
            column.iter().for_each(|&(row, weight)| room[row as usize] -= weight);
            (chosen[item as usize], units_left) = (true, units_left - units);
        }
    }
    (query.root.has_packed, query.root.fresh_prices) = (true, None);
    if restriction.contains(&chosen, model.count(&chosen, budget)?) {
        query.shared.offer(&chosen, budget)?;
    }
    Ok(())
}

/// Deals the items into buckets by their keys.
fn roughly_sorted(keyed: &[(i32, u32)], budget: &mut Budget) -> Step<Vec<(i32, u32)>> {
    let keys = keyed.iter().step_by(keyed.len() / MOST_SORTED).map(|entry| i64::from(entry.0));
    let (least, most) = (keys.clone().min().unwrap_or(0), keys.max().unwrap_or(0));
    let shift = (most - least).max(1).ilog2().saturating_sub(MOST_SORTED.ilog2());
    let bucket = |key: i32| ((i64::from(key).clamp(least, most) - least) >> shift) as usize;
    let (mut starts, mut sorted) =
        (memory::filled(0, 2 * MOST_SORTED + 1)?, memory::gathered(keyed.iter().copied(), budget)?);
    for entry in keyed {
        budget.spend(1)?;
        starts[bucket(entry.0) + 1] += 1;
    }
    (1..starts.len()).for_each(|bucket| starts[bucket] += starts[bucket - 1]);
    for &entry in keyed {
        budget.spend(3)?;
        sorted[starts[bucket(entry.0)]] = entry;
        starts[bucket(entry.0)] += 1;
    }
    Ok(sorted)
}

/// Any other problem changes so much in presolve and through cuts that its search needs an LP of its own.
pub(super) fn is_root_lp_due(query: &Query) -> bool {
    !query.root.has_lp && matches!(query.model, ProblemRef::Dense(model) if search::keeps_its_shape(model))
}

/// With hundreds of rows it takes many turns, and the duals of each already price the greedy solution.
pub(super) fn solve_root_lp(query: &mut Query, plan: Plan, budget: &mut Budget) -> Step<()> {
    let bound = query.relax_all(query.restriction.counts().unwrap_or_default(), budget)?;
    let end = bound.finished();
    if is_usable(end) {
        let prices = bound.multipliers()?.0;
        // The search finds better solutions at once, but under a host's cutoff it may find none, and the LP phase of a
        // call for the range comes before it.
        let has_search_next = end.is_ok()
            && plan.length == Length::Unlimited
            && !plan.is_for_range()
            && query.request.cutoff == Cutoff::NONE;
        let is_of_use = !has_search_next && query.root.search_work == 0 && query.can_improve();
        (query.root.has_lp, query.root.fresh_prices) = (end.is_ok(), is_of_use.then_some(prices));
    }
    end
}
