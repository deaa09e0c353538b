//! Removes fixed items from a problem. The rows keep their places and their weights.

use super::postsolve::{Keeps, Postsolve, Reduced};
use crate::base::budget::{Budget, STRETCH, Step};
use crate::base::memory;
use crate::model::{
    DenseProblem, ProblemRef, Rows, SparseProblem, Subproblem, Term, Weights, Window, push_window, to_sparse,
};

/// What `fixings` leave of a problem, under a window on its count in place of its own.
/// `None` if the fixings leave a row or the window no way to be met.
pub(crate) fn without_fixed(
    problem: ProblemRef,
    fixings: &[Option<bool>],
    window: Window,
    keeps: Keeps,
    budget: &mut Budget,
) -> Step<Option<Reduced<Subproblem>>> {
    Ok(match problem {
        ProblemRef::Dense(problem) => dense_without_fixed(problem, fixings, window, keeps, budget)?
            .map(|rest| rest.map(Subproblem::Dense)),
        ProblemRef::Sparse(problem) => sparse_without_fixed(problem, fixings, window, keeps, budget)?
            .map(|rest| rest.map(Subproblem::Sparse)),
    })
}

/// As [`without_fixed`].
pub(crate) fn dense_without_fixed(
    problem: &DenseProblem,
    fixings: &[Option<bool>],
    window: Window,
    keeps: Keeps,
    budget: &mut Budget,
) -> Step<Option<Reduced<DenseProblem>>> {
    let postsolve = Postsolve::fixing(problem.into(), fixings, keeps, budget)?;
    let (free, taken) =
        (items_in_state(fixings, None, budget)?, items_in_state(fixings, Some(true), budget)?);
    let of_free = |numbers: &[i64], to: &mut Vec<i64>, budget: &mut Budget| {
        memory::extend(to, free.iter().map(|&item| numbers[item as usize]), budget)
    };
    let (mut profits, mut units) = (Vec::new(), Vec::new());
    of_free(&problem.profits, &mut profits, budget)?;
    of_free(&problem.units, &mut units, budget)?;
    let Some((min_count, max_count)) = window_left(window, &postsolve, &units, budget)? else {
        return Ok(None);
    };
    let mut capacities = memory::copied(&problem.capacities)?;
    let mut weights = memory::with_capacity(free.len() * problem.rows())?;
    for (row, capacity) in capacities.iter_mut().enumerate() {
        let (row, start) = (problem.row(row), weights.len());
        for taken in taken.chunks(STRETCH) {
            budget.spend(taken.len() as u64 / 2)?;
            *capacity -= taken.iter().map(|&item| row[item as usize]).sum::<i64>();
        }
        of_free(row, &mut weights, budget)?;
        if *capacity < 0 && *capacity < Weights::Dense(&weights[start..]).activity_range(budget)?.0 {
            return Ok(None);
        }
    }
    Ok(Some(Reduced {
        problem: DenseProblem { profits, units, weights, capacities, min_count, max_count },
        postsolve,
    }))
}

fn sparse_without_fixed(
    problem: &SparseProblem,
    fixings: &[Option<bool>],
    window: Window,
    keeps: Keeps,
    budget: &mut Budget,
) -> Step<Option<Reduced<SparseProblem>>> {
    let postsolve = Postsolve::fixing(problem.into(), fixings, keeps, budget)?;
    let (profits, units) =
        (postsolve.project(&problem.profits, budget)?, postsolve.project(&problem.units, budget)?);
    let Some(window) = window_left(window, &postsolve, &units, budget)? else { return Ok(None) };
    let (mut rows, mut rest) = (Rows::default(), Vec::new());
    for (terms, capacity) in problem.rows.iter() {
        budget.spend(20 + 4 * terms.len() as u64)?;
        let capacity = free_part(
            (terms, capacity),
            |item| fixings[item as usize],
            |item| postsolve.place(item as usize),
            &mut rest,
        )?;
        if capacity < Weights::Sparse(&rest).activity_range(budget)?.0 {
            return Ok(None);
        }
        rows.push(&rest, capacity)?;
    }
    push_window(&mut rows, &units, window, budget)?;
    Ok(Some(Reduced { problem: SparseProblem::with_units(profits, units, rows, budget)?, postsolve }))
}

/// Adds `rows` over the original's items to what `fixings` have left of it.
pub(crate) fn with_more_rows(
    rest: Reduced<Subproblem>,
    fixings: &[Option<bool>],
    rows: &Rows,
    budget: &mut Budget,
) -> Step<Reduced<Subproblem>> {
    let Reduced { problem, postsolve } = rest;
    let mut problem = match problem {
        _ if rows.len() == 0 => return Ok(Reduced { problem, postsolve }),
        Subproblem::Dense(problem) => to_sparse(problem, budget)?,
        Subproblem::Sparse(problem) => problem,
    };
    let mut terms = Vec::new();
    for row in rows.iter() {
        budget.spend(20 + 4 * row.0.len() as u64)?;
        let capacity =
            free_part(row, |item| fixings[item as usize], |item| postsolve.place(item as usize), &mut terms)?;
        problem.rows.push(&terms, capacity)?;
    }
    Ok(Reduced { problem: Subproblem::Sparse(problem.reindexed(budget)?), postsolve })
}

/// Writes the terms of a row's free items, under their new places, to `rest`. Returns the capacity left.
pub(super) fn free_part(
    (terms, mut capacity): (&[Term], i64),
    state: impl Fn(u32) -> Option<bool>,
    place: impl Fn(u32) -> Option<u32>,
    rest: &mut Vec<Term>,
) -> Step<i64> {
    rest.clear();
    memory::reserve(rest, terms.len())?;
    for &(item, weight) in terms {
        match state(item) {
            None => rest.extend(place(item).map(|place| (place, weight))),
            Some(taken) => capacity -= weight * i64::from(taken),
        }
    }
    Ok(capacity)
}

fn items_in_state(fixings: &[Option<bool>], state: Option<bool>, budget: &mut Budget) -> Step<Vec<u32>> {
    let mut items = Vec::new();
    for (first, fixings) in (0..).step_by(STRETCH).zip(fixings.chunks(STRETCH)) {
        memory::extend(
            &mut items,
            (first..).zip(fixings).filter(|item| *item.1 == state).map(|item| item.0),
            budget,
        )?;
    }
    Ok(items)
}

/// The window on the count of the free items, which have these units.
fn window_left(
    (least, most): Window,
    postsolve: &Postsolve,
    units: &[i64],
    budget: &mut Budget,
) -> Step<Option<Window>> {
    let (taken, total) = (postsolve.count_offset(), Weights::Dense(units).activity_range(budget)?.1 as usize);
    let window = most.checked_sub(taken).map(|most| (least.saturating_sub(taken), most.min(total)));
    Ok(window.filter(|(least, most)| least <= most))
}
