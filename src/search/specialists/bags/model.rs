//! Recognises a multiple knapsack: each item goes into at most one bag, with the same profit and weight in all.

use super::super::is_choice;
use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::model::ProblemRef;

/// The table of every item's column in every bag may have this many places for each column.
const MOST_FILL: usize = 8;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Item {
    pub weight: i64,
    pub profit: i64,
    /// Its line in the table of columns.
    line: usize,
}

pub(super) struct MultipleKnapsack {
    /// Those that are worth something, lightest first.
    pub items: Vec<Item>,
    /// Smallest first.
    pub capacities: Vec<i64>,
    /// For each line and each bag, the problem's column.
    columns: Vec<Option<u32>>,
    pub all_columns: usize,
}

impl MultipleKnapsack {
    pub fn of(problem: ProblemRef, budget: &mut Budget) -> Step<Option<Self>> {
        let (mut bags, mut line_of, mut lines) = (Vec::new(), memory::filled(None, problem.items())?, 0);
        for (row, &capacity) in problem.capacities().iter().enumerate() {
            let weights = problem.weights(row);
            budget.spend(5 + 3 * weights.terms().count() as u64)?;
            if is_choice(weights, capacity) {
                if weights.terms().any(|term| line_of[term.0 as usize].replace(lines).is_some()) {
                    return Ok(None);
                }
                lines += 1;
            } else if capacity < 0 || weights.terms().any(|term| term.1 < 0) {
                return Ok(None);
            } else {
                memory::push(&mut bags, (capacity.min(weights.activity_range(budget)?.1), row))?;
            }
        }
        for line in line_of.iter_mut().filter(|line| line.is_none()) {
            (*line, lines) = (Some(lines), lines + 1);
        }
        if bags.len() < 2 || lines * bags.len() > MOST_FILL * problem.items() {
            return Ok(None);
        }
        bags.sort_unstable();
        let (mut columns, mut items) =
            (memory::filled(None, lines * bags.len())?, memory::filled(None, lines)?);
        for (bag, &(_, row)) in bags.iter().enumerate() {
            for (column, weight) in problem.weights(row).terms() {
                budget.spend(5)?;
                let Some(line) = line_of[column as usize].take() else { return Ok(None) };
                let item = Item { weight, profit: problem.profits()[column as usize], line };
                if *items[line].get_or_insert(item) != item
                    || columns[line * bags.len() + bag].replace(column).is_some()
                {
                    return Ok(None);
                }
            }
        }
        let mut items = memory::collected(items.into_iter().flatten().filter(|item| item.profit > 0))?;
        items.sort_unstable();
        let capacities = memory::collected(bags.iter().map(|bag| bag.0))?;
        let model = Self { items, capacities, columns, all_columns: problem.items() };
        let goes_where_it_fits = |item: usize| {
            (0..bags.len()).all(|bag| {
                model.column(item, bag).is_some() || model.items[item].weight > model.capacities[bag]
            })
        };
        let is_whole = line_of.iter().all(Option::is_none) && (0..model.items.len()).all(goes_where_it_fits);
        Ok(is_whole.then_some(model))
    }

    pub fn column(&self, item: usize, bag: usize) -> Option<u32> {
        self.columns[self.items[item].line * self.capacities.len() + bag]
    }
}
