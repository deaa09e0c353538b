//! A problem seen as a conflict graph under a few other rows, which is what the local search works on.

use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::model::{Lists, SparseProblem};

/// The most rows that are not cliques. The search keeps a number for each of them and each item.
const MOST_PRICED_ROWS: usize = 32;
/// The graph may have this many arcs, and so many more for each weight of the problem.
const MOST_ARCS: (usize, usize) = (1 << 20, 8);

pub(super) struct ConflictGraph {
    /// The items that each item excludes.
    pub neighbours: Lists<()>,
    /// The rows that are neither cliques nor the other half of an equation that is one.
    pub priced_rows: Vec<usize>,
    /// How many cliques must have one item chosen, and in how many of those each item is.
    pub equations: u32,
    pub equations_of: Vec<u32>,
}

impl ConflictGraph {
    /// The graph of the problem's first `rows`. `None` if those are not mostly cliques.
    pub fn of(problem: &SparseProblem, rows: usize, budget: &mut Budget) -> Step<Option<Self>> {
        let (mut is_clique, mut equations_of) =
            (memory::filled(false, problem.rows.len())?, memory::filled(0, problem.items())?);
        let (mut priced_rows, mut equations, mut arcs, mut row) = (Vec::new(), 0, 0, 0);
        while row < rows && priced_rows.len() <= MOST_PRICED_ROWS {
            // The two halves of an equation come in either order.
            let halves = if row + 1 < rows && problem.rows.is_equation(row) { 2 } else { 1 };
            let terms = problem.rows.get(row);
            budget.spend(10 + 4 * terms.len() as u64)?;
            match (row..row + halves).find(|&half| problem.rows.is_clique(half)) {
                Some(clique) => {
                    is_clique[clique] = true;
                    arcs += terms.len() * terms.len();
                    equations += halves as u32 - 1;
                    terms.iter().for_each(|term| equations_of[term.0 as usize] += halves as u32 - 1);
                }
                None => (row..row + halves).try_for_each(|half| memory::push(&mut priced_rows, half))?,
            }
            row += halves;
        }
        let most_arcs = MOST_ARCS.0 + MOST_ARCS.1 * problem.columns.entries();
        let bytes = 4 * arcs + 16 * (priced_rows.len() + 3) * problem.items();
        if priced_rows.len() > MOST_PRICED_ROWS
            || arcs < problem.items()
            || arcs > most_arcs
            || bytes > budget.memory_limit() / 4
        {
            return Ok(None);
        }
        let (mut neighbours, mut list) = (Lists::default(), memory::with_capacity(problem.items())?);
        let mut seen_by = memory::filled(u32::MAX, problem.items())?;
        for item in 0..problem.items() as u32 {
            seen_by[item as usize] = item;
            for &(row, _) in problem.column(item).iter().filter(|entry| is_clique[entry.0 as usize]) {
                let members = problem.rows.get(row as usize).iter().map(|term| term.0);
                budget.spend(5 + 3 * members.len() as u64)?;
                list.extend(
                    members.filter(|&other| std::mem::replace(&mut seen_by[other as usize], item) != item),
                );
            }
            neighbours.push(list.drain(..).map(|other| (other, ())))?;
        }
        Ok(Some(Self { neighbours, priced_rows, equations, equations_of }))
    }
}
