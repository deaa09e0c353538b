//! Answers small problems before the search proper, on the model as it stands and in storage that the handle keeps.

use super::plan::{Length, Plan};
use super::query::Query;
use super::root::Storage;
use crate::base::budget::{Budget, MILLISECOND, Step};
use crate::base::memory;
use crate::base::methods::Method;
use crate::model::{DenseProblem, ProblemRef, SolutionSink, Tolerance};
use crate::relax::knapsack::{Aim, Row};
use crate::search::few_items::{Candidate, MOST_DEPTH};
use crate::search::{FewItemsWork, ProfitGrid, few_items_work, has_short_path, knapsack_work_with_gap};

/// After this much work the depth-first search leaves its race.
const MOST_RACED_WORK: u64 = 500 * MILLISECOND;
/// The knapsack solver starts over when it is halted, so a call that only wants the optimum gives it so many times the
/// default work before anything else is tried.
const KNAPSACK_PATIENCE: u64 = 6;
/// Of more items than this, too many are likely to have a profit for the solver of small knapsacks.
const MOST_SMALL_ITEMS: usize = 600;

/// Looks for the solutions that beat the incumbent by more than the tolerance, and takes in what that proves.
pub(super) fn try_first(query: &mut Query, plan: Plan, budget: &mut Budget) -> Step<()> {
    let is_due = !query.root.short_path.is_tried && plan.wants_better(query);
    let Some(model) = suited_model(query, budget).filter(|_| is_due) else { return Ok(()) };
    let (tolerance, is_open_ended) = (plan.tolerance, plan.length == Length::Unlimited);
    if suits_small_knapsack(query, model)
        && budget.attempt(Method::Knapsack, |budget| by_small_knapsack(query, model, tolerance, budget))?
            == Some(true)
    {
        query.root.short_path.is_tried = true;
        return Ok(());
    }
    if let Some(FewItemsWork { work, is_raced }) = load(query, model, false, budget)? {
        let work = if is_open_ended { work } else { work.min(query.heuristic_work()) };
        budget
            .attempt_within(Method::FewItems, work, |budget| by_few_items(query, model, tolerance, budget))?;
        query.root.short_path.raced = is_raced.then_some(work);
    }
    if model.rows() == 1 && plan.wants_better(query) {
        let is_patient = is_open_ended && !plan.is_for_range() && tolerance == Tolerance::NONE;
        let work = if is_patient {
            KNAPSACK_PATIENCE * query.default_work()
        } else {
            knapsack_work_with_gap(model.items())
        };
        budget
            .attempt_within(Method::Knapsack, work, |budget| by_knapsack(query, model, tolerance, budget))?;
    }
    query.root.short_path.is_tried = true;
    Ok(())
}

/// A further turn of the depth-first search, which starts over.
pub(super) fn race(query: &mut Query, plan: Plan, budget: &mut Budget) -> Step<()> {
    let (raced, before) = (query.root.short_path.raced.take(), budget.counters.work);
    let Some(model) = suited_model(query, budget) else { return Ok(()) };
    // It ends without a halt only if it has finished or given up.
    let end =
        load(query, model, false, budget).and_then(|_| by_few_items(query, model, plan.tolerance, budget));
    let work = raced.unwrap_or(0) + budget.counters.work - before;
    query.root.short_path.raced = Some(work).filter(|_| end.is_err() && work < MOST_RACED_WORK);
    end
}

fn suited_model<'a>(query: &Query<'a>, budget: &Budget) -> Option<&'a DenseProblem> {
    let (ProblemRef::Dense(model), restriction) = (query.model, query.restriction) else { return None };
    let every_count = (restriction.taken(), restriction.taken() + restriction.free_units());
    (has_short_path(model, budget) && restriction.counts() == Some(every_count)).then_some(model)
}

/// Bundles of one item have the same rate, which the depth-first search for few items deals with better.
fn suits_small_knapsack(query: &Query, model: &DenseProblem) -> bool {
    model.rows() == 1
        && model.items() <= MOST_SMALL_ITEMS
        && query.shared.encoding.is_identity()
        && query.restriction.slacks()[0] == query.restriction.capacities_left()[0]
}

/// Returns false if it has given up.
fn by_small_knapsack(
    query: &mut Query,
    model: &DenseProblem,
    tolerance: Tolerance,
    budget: &mut Budget,
) -> Step<bool> {
    let (restriction, offset) = (query.restriction, query.restriction.taken_value());
    let cutoff = query.cutoff_within(tolerance).within(offset, 1);
    let Storage { small_knapsack, columns, .. } = &mut query.root.short_path.storage;
    budget.log(format_args!("search: the knapsack solver, on {} items and 1 row", restriction.free().len()));
    let (fixings, room) = (restriction.fixings(), restriction.capacities_left()[0]);
    let row = Row { profits: &model.profits, weights: &model.weights, fixings, room };
    let Some(upper) = small_knapsack.solve(row, cutoff, columns, budget)? else { return Ok(false) };
    // A solution under the host's cutoff is still worth reporting.
    if cutoff.admits(upper) || query.shared.best_value().is_none() {
        query.shared.offer(columns, budget)?;
    }
    query.proven.tighten_upper_bound(i128::from(upper) + i128::from(offset));
    Ok(true)
}

fn by_knapsack(
    query: &mut Query,
    model: &DenseProblem,
    tolerance: Tolerance,
    budget: &mut Budget,
) -> Step<()> {
    let (restriction, cutoff) = (query.restriction, query.cutoff_within(tolerance));
    let Storage { knapsack, columns, .. } = &mut query.root.short_path.storage;
    let (free, weights, capacity) = (restriction.free(), model.row(0), restriction.capacities_left()[0]);
    budget.log(format_args!("search: the knapsack solver, on {} items and 1 row", free.len()));
    let entries = free.iter().map(|&column| (model.profits[column as usize], weights[column as usize]));
    knapsack.load(entries, capacity.into(), budget)?;
    let enough = tolerance.target.within(restriction.taken_value(), 1).least_admitted().unwrap_or(i64::MAX);
    let solved = knapsack.solve(Aim { cutoff: cutoff.within(restriction.taken_value(), 1), enough }, budget);
    // Short of the cutoff it leaves the greedy solution, which is still worth reporting.
    if solved.value.is_some() || query.shared.best_value().is_none() {
        let is_whole = free.len() == model.items();
        if !is_whole {
            fixed_part(query.restriction.fixings(), columns)?;
            free.iter().zip(knapsack.chosen()).for_each(|(&column, &taken)| columns[column as usize] = taken);
        }
        query.shared.offer(if is_whole { knapsack.chosen() } else { columns }, budget)?;
    }
    knapsack.shrink();
    query.proven.tighten_upper_bound(i128::from(solved.upper) + i128::from(restriction.taken_value()));
    solved.end
}

/// Searches depth first, unless a solution turns out to hold too many items.
fn by_few_items(
    query: &mut Query,
    model: &DenseProblem,
    tolerance: Tolerance,
    budget: &mut Budget,
) -> Step<()> {
    budget.log(format_args!("search: depth first, as a solution holds few items"));
    let (first_cutoff, offset) = (query.cutoff_within(tolerance), query.restriction.taken_value());
    let (mut path, mut best) = ([0; MOST_DEPTH], None);
    let mut found = |value: i64, items: &[u32], _: &mut Budget| {
        path[..items.len()].copy_from_slice(items);
        best = Some(items.len());
        Ok(tolerance.cutoff_after(offset + value).within(offset, 1))
    };
    let few_items = &mut query.root.short_path.storage.few_items;
    let end = few_items.search(model, first_cutoff.within(offset, 1), &mut found, budget);
    if let Some(length) = best {
        write_columns(query, &path[..length])?;
        query.shared.offer(&query.root.short_path.storage.columns, budget)?;
    } else if end.is_ok() && query.shared.best_value().is_none() {
        // A solution under the host's cutoff is still worth reporting.
        let length = query.root.short_path.storage.few_items.pack_greedily(&mut path);
        write_columns(query, &path[..length])?;
        query.shared.offer(&query.root.short_path.storage.columns, budget)?;
    }
    if end? {
        query.proven.tighten_upper_bound(query.cutoff_within(tolerance).value().into());
    }
    Ok(())
}

/// Gives `sink` every solution that its cutoff admits. Returns false if it has given up.
pub(super) fn list(query: &mut Query, sink: &dyn SolutionSink, budget: &mut Budget) -> Step<bool> {
    let Some(model) = suited_model(query, budget) else { return Ok(false) };
    let Some(FewItemsWork { work, .. }) = load(query, model, true, budget)? else { return Ok(false) };
    // The search proper is dearer here than for one solution.
    let work = work.max(MILLISECOND);
    let (offset, mut few_items) =
        (query.restriction.taken_value(), std::mem::take(&mut query.root.short_path.storage.few_items));
    let mut found = |_: i64, items: &[u32], budget: &mut Budget| {
        write_columns(query, items)?;
        sink.offer(model, &query.root.short_path.storage.columns, budget)?;
        Ok(sink.cutoff().within(offset, 1))
    };
    let cutoff = sink.cutoff().within(offset, 1);
    let end = budget
        .attempt_within(Method::FewItems, work, |budget| few_items.search(model, cutoff, &mut found, budget));
    query.root.short_path.storage.few_items = few_items;
    Ok(end? == Some(true))
}

/// Loads the free items for the depth-first search. `None` if that is not worth a try.
fn load(
    query: &mut Query,
    model: &DenseProblem,
    with_unprofitable: bool,
    budget: &mut Budget,
) -> Step<Option<FewItemsWork>> {
    let (encoding, restriction) = (query.shared.encoding, query.restriction);
    let candidates = (0..encoding.items()).filter_map(|item| {
        let column =
            encoding.columns(item).next().filter(|&column| restriction.fixings()[column].is_none())?;
        Some(Candidate { item: item as u32, column: column as u32, most: encoding.span(item).width })
    });
    let is_of_use = |candidate: &Candidate| with_unprofitable || model.profits[candidate.column as usize] > 0;
    // They differ if a free item has a negative weight. Without such items, no best solution needs an unprofitable one.
    if restriction.slacks() != restriction.capacities_left() {
        return Ok(None);
    }
    let few_items = &mut query.root.short_path.storage.few_items;
    let Some(held) =
        few_items.load(model, candidates.filter(is_of_use), restriction.capacities_left(), budget)?
    else {
        return Ok(None);
    };
    let [near_grid, otherwise] =
        [true, false].map(|is_near_grid| few_items_work(held, encoding.items(), model.rows(), is_near_grid));
    // Looking for a grid costs time and memory, so it is done only where the answer matters. Computed profits may have
    // been put on theirs already.
    let is_near_grid = near_grid != otherwise
        && (query.shared.scale.places().is_none() || ProfitGrid::of(&model.profits, budget)?.is_some());
    Ok(if is_near_grid { near_grid } else { otherwise })
}

/// Writes the columns of the solution that adds `items` to the fixed ones.
fn write_columns(query: &mut Query, items: &[u32]) -> Step<()> {
    let columns = &mut query.root.short_path.storage.columns;
    fixed_part(query.restriction.fixings(), columns)?;
    for units in items.chunk_by(|one, other| one == other) {
        let spelled = query.shared.encoding.spell(units[0] as usize, units.len() as i64);
        spelled.for_each(|(column, taken)| columns[column] = taken);
    }
    Ok(())
}

fn fixed_part(fixings: &[Option<bool>], columns: &mut Vec<bool>) -> Step<()> {
    memory::refill(columns, false, fixings.len())?;
    columns.iter_mut().zip(fixings).for_each(|(taken, &fixing)| *taken = fixing == Some(true));
    Ok(())
}
