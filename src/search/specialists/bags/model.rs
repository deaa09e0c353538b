//! Recognises items that each go into at most one of several bags, with the same profit and weight in all.

use super::super::is_choice;
use crate::base::budget::{Budget, Step};
use crate::base::memory::{self, OutOfMemory};
use crate::model::{ProblemRef, Weights};

/// The table of every item's column in every bag may have this many places for each column.
const MOST_FILL: usize = 8;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Item {
    pub weight: i64,
    pub profit: i64,
    /// Its line in the table of columns.
    line: usize,
}

/// A column that makes room in a bag.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Opener {
    pub column: u32,
    pub bag: usize,
    pub room: i64,
}

pub(super) struct Layout {
    /// Lightest first.
    pub items: Vec<Item>,
    /// How many of them have to be packed.
    pub required: usize,
    pub capacities: Vec<i64>,
    pub openers: Vec<Opener>,
    /// For each line and each bag, the problem's column.
    columns: Vec<Option<u32>>,
    all_columns: usize,
}

pub(super) struct MultipleKnapsack {
    /// Those that are worth something, lightest first.
    pub items: Vec<Item>,
    /// Smallest first.
    pub capacities: Vec<i64>,
    /// For each item and each bag, the problem's column.
    columns: Vec<Option<u32>>,
    pub all_columns: usize,
}

/// Whether a row asks for at least one of its items, and says no more.
fn is_cover(weights: Weights, capacity: i64) -> bool {
    capacity == -1 && weights.terms().all(|term| term.1 == -1)
}

impl Layout {
    pub fn of(problem: ProblemRef, budget: &mut Budget) -> Step<Option<Self>> {
        let (mut bags, mut covers, mut sizes) = (Vec::new(), Vec::new(), Vec::new());
        let mut line_of = memory::filled(None, problem.items())?;
        for (row, &capacity) in problem.capacities().iter().enumerate() {
            let weights = problem.weights(row);
            budget.spend(5 + 3 * weights.terms().count() as u64)?;
            if is_choice(weights, capacity) {
                if weights.terms().any(|term| line_of[term.0 as usize].replace(sizes.len()).is_some()) {
                    return Ok(None);
                }
                memory::push(&mut sizes, weights.terms().count())?;
            } else {
                memory::push(if is_cover(weights, capacity) { &mut covers } else { &mut bags }, row)?;
            }
        }
        for &row in &covers {
            // It has to be the other half of a choice, and the only one.
            let lines = problem.weights(row).terms().map(|term| line_of[term.0 as usize]);
            let Some(Some(line)) = lines.clone().next() else { return Ok(None) };
            if lines.clone().any(|other| other != Some(line))
                || lines.count() != std::mem::take(&mut sizes[line])
            {
                return Ok(None);
            }
        }
        let choices = sizes.len();
        let lines = choices + line_of.iter().filter(|line| line.is_none()).count();
        if bags.len() < 2 || lines * bags.len() > MOST_FILL * problem.items() {
            return Ok(None);
        }
        let (mut columns, mut items) =
            (memory::filled(None, lines * bags.len())?, memory::filled(None, lines)?);
        let (mut openers, mut uses, mut next_line) =
            (Vec::new(), memory::filled(0_i64, problem.items())?, choices);
        for (bag, &row) in bags.iter().enumerate() {
            for (column, weight) in problem.weights(row).terms() {
                budget.spend(5)?;
                let (line, uses) = (line_of[column as usize], &mut uses[column as usize]);
                if weight < 0 && line.is_none() && *uses <= 0 {
                    *uses -= 1;
                    memory::push(&mut openers, Opener { column, bag, room: -weight })?;
                    continue;
                }
                if weight < 0 || std::mem::replace(uses, 1) != 0 {
                    return Ok(None);
                }
                next_line += usize::from(line.is_none());
                let line = line.unwrap_or(next_line - 1);
                let item = Item { weight, profit: problem.profits()[column as usize], line };
                if *items[line].get_or_insert(item) != item
                    || columns[line * bags.len() + bag].replace(column).is_some()
                {
                    return Ok(None);
                }
            }
        }
        let mut items = memory::collected(items.into_iter().flatten())?;
        items.sort_unstable();
        openers.sort_unstable();
        let capacities = memory::collected(bags.iter().map(|&row| problem.capacities()[row]))?;
        let layout = Self {
            items,
            required: covers.len(),
            capacities,
            openers,
            columns,
            all_columns: problem.items(),
        };
        Ok((!uses.contains(&0) && layout.capacities.iter().all(|&capacity| capacity >= 0)).then_some(layout))
    }

    /// The problem with these `capacities` and profits. `None` if an item is kept out of a bag that it would fit.
    pub fn with(
        &self,
        capacities: &[i64],
        profit: impl Fn(&Item) -> i64,
    ) -> Result<Option<MultipleKnapsack>, OutOfMemory> {
        let items = self.items.iter().map(|item| Item { profit: profit(item), ..*item });
        let mut items = memory::collected(items.filter(|item| item.profit > 0))?;
        items.sort_unstable();
        let total = items.iter().fold(0, |total, item| item.weight.saturating_add(total));
        let mut bags = memory::collected(capacities.iter().map(|&capacity| capacity.min(total)).zip(0..))?;
        bags.sort_unstable();
        let places =
            items.iter().flat_map(|item| bags.iter().map(move |&(capacity, bag)| (item, capacity, bag)));
        let column = |item: &Item, bag: usize| self.columns[item.line * bags.len() + bag];
        if total == i64::MAX
            || places
                .clone()
                .any(|(item, capacity, bag)| item.weight <= capacity && column(item, bag).is_none())
        {
            return Ok(None);
        }
        let columns = memory::collected(places.map(|(item, _, bag)| column(item, bag)))?;
        let capacities = memory::collected(bags.iter().map(|bag| bag.0))?;
        Ok(Some(MultipleKnapsack { items, capacities, columns, all_columns: self.all_columns }))
    }
}

impl MultipleKnapsack {
    pub fn column(&self, item: usize, bag: usize) -> Option<u32> {
        self.columns[item * self.capacities.len() + bag]
    }
}
