//! Answers small problems before the search proper, on the model as it stands and in storage that the handle keeps.

use super::query::Query;
use super::scratch::ShortPathStorage;
use crate::base::budget::{Budget, MILLISECOND, Step};
use crate::base::memory;
use crate::model::{DenseProblem, ProblemRef, SolutionSink, Tolerance};
use crate::relax::knapsack::Aim;
use crate::search::few_items::{Candidate, MOST_DEPTH};
use crate::search::{ProfitGrid, few_items_work, has_short_path, knapsack_work_with_gap};

/// Takes a turn at the solutions that beat the incumbent by more than `tolerance`, and takes in what that proves.
/// Returns the work that the search proper may do before the next turn, or `None` if there is none.
pub(super) fn solve(query: &mut Query, tolerance: Tolerance, budget: &mut Budget) -> Step<Option<u64>> {
    let Some(model) = suited_model(query, budget) else { return Ok(None) };
    let turn = query.memo.short_turns;
    let [work, next_work] = load(query, model, false, [turn, turn.saturating_add(1)], budget)?;
    if let Some(work) = work
        && by_few_items(query, model, tolerance, work, budget)?
    {
        return Ok(None);
    }
    if model.rows() == 1 && turn == 0 {
        let work =
            if tolerance == Tolerance::NONE { u64::MAX } else { knapsack_work_with_gap(model.items()) };
        budget.within(work, |budget| by_knapsack(query, model, tolerance, budget))?;
    }
    query.memo.short_turns = turn.saturating_add(1);
    Ok(next_work.and(work))
}

fn suited_model<'a>(query: &Query<'a>, budget: &Budget) -> Option<&'a DenseProblem> {
    let (ProblemRef::Dense(model), restriction) = (query.model, query.restriction) else { return None };
    let every_count = (restriction.taken(), restriction.taken() + restriction.free_units());
    (has_short_path(model, budget) && restriction.counts() == Some(every_count)).then_some(model)
}

fn by_knapsack(
    query: &mut Query,
    model: &DenseProblem,
    tolerance: Tolerance,
    budget: &mut Budget,
) -> Step<()> {
    let (restriction, cutoff) = (query.restriction, query.cutoff_within(tolerance));
    let ShortPathStorage { knapsack, columns, .. } = &mut *query.short_path;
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

/// Searches depth first for at most `work`. Returns whether it has finished.
fn by_few_items(
    query: &mut Query,
    model: &DenseProblem,
    tolerance: Tolerance,
    work: u64,
    budget: &mut Budget,
) -> Step<bool> {
    budget.log(format_args!("search: depth first, as a solution holds few items"));
    let (first_cutoff, offset) = (query.cutoff_within(tolerance), query.restriction.taken_value());
    let (mut path, mut best) = ([0; MOST_DEPTH], None);
    let mut found = |value: i64, items: &[u32], _: &mut Budget| {
        path[..items.len()].copy_from_slice(items);
        best = Some(items.len());
        Ok(tolerance.cutoff_after(offset + value).within(offset, 1))
    };
    let few_items = &mut query.short_path.few_items;
    let end = budget
        .within(work, |budget| few_items.search(model, first_cutoff.within(offset, 1), &mut found, budget));
    if let Some(length) = best {
        write_columns(query, &path[..length])?;
        query.shared.offer(&query.short_path.columns, budget)?;
    } else if query.shared.best_value().is_none() {
        // A solution under the host's cutoff is still worth reporting.
        let length = query.short_path.few_items.pack_greedily(&mut path);
        write_columns(query, &path[..length])?;
        query.shared.offer(&query.short_path.columns, budget)?;
    }
    let is_done = end? == Some(true);
    if is_done {
        query.proven.tighten_upper_bound(query.cutoff_within(tolerance).value().into());
    }
    Ok(is_done)
}

/// Gives `sink` every solution that its cutoff admits. Returns false if it has given up.
pub(super) fn list(query: &mut Query, sink: &dyn SolutionSink, budget: &mut Budget) -> Step<bool> {
    let Some(model) = suited_model(query, budget) else { return Ok(false) };
    let [Some(work)] = load(query, model, true, [0], budget)? else { return Ok(false) };
    // The search proper is dearer here than for one solution.
    let work = work.max(MILLISECOND);
    let (offset, mut few_items) =
        (query.restriction.taken_value(), std::mem::take(&mut query.short_path.few_items));
    let mut found = |_: i64, items: &[u32], budget: &mut Budget| {
        write_columns(query, items)?;
        sink.offer(model, &query.short_path.columns, budget)?;
        Ok(sink.cutoff().within(offset, 1))
    };
    let cutoff = sink.cutoff().within(offset, 1);
    let end = budget.within(work, |budget| few_items.search(model, cutoff, &mut found, budget));
    query.short_path.few_items = few_items;
    Ok(end? == Some(true))
}

/// Loads the free items for the depth-first search. Returns the work that it gets in each of `turns`, if any.
fn load<const N: usize>(
    query: &mut Query,
    model: &DenseProblem,
    with_unprofitable: bool,
    turns: [u32; N],
    budget: &mut Budget,
) -> Step<[Option<u64>; N]> {
    let (encoding, restriction) = (query.shared.encoding, query.restriction);
    let candidates = (0..encoding.items()).filter_map(|item| {
        let column =
            encoding.columns(item).next().filter(|&column| restriction.fixings()[column].is_none())?;
        Some(Candidate {
            item: item as u32,
            column: column as u32,
            most: encoding.span(item).width.try_into().unwrap_or(u32::MAX),
        })
    });
    let is_of_use = |candidate: &Candidate| with_unprofitable || model.profits[candidate.column as usize] > 0;
    // The two are equal where no free item has a negative weight. Then one that earns nothing improves nothing.
    if restriction.slacks() != restriction.capacities_left() {
        return Ok([None; N]);
    }
    let few_items = &mut query.short_path.few_items;
    let Some(held) =
        few_items.load(model, candidates.filter(is_of_use), restriction.capacities_left(), budget)?
    else {
        return Ok([None; N]);
    };
    let work = |is_near_grid| {
        turns.map(|turn| few_items_work(held, (encoding.items(), model.rows()), is_near_grid, turn))
    };
    // Looking for a grid costs time and memory, so it is done only where the answer matters.
    Ok(work(work(true) != work(false) && ProfitGrid::of(&model.profits, budget)?.is_some()))
}

/// Writes the columns of the solution that adds `items` to the fixed ones.
fn write_columns(query: &mut Query, items: &[u32]) -> Step<()> {
    let columns = &mut query.short_path.columns;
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
