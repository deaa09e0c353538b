//! Items that short side rows tie together, and the ways in which such a block can be set.

use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::model::{Term, Weights};
use crate::search::dense::root::CountRoot;

/// A row of at most this many items joins them into a block. So does a row that allows only one of them.
const SHORT_ROW: usize = 4;
/// A row that would make a block larger than this is left out, unless the block is that row alone.
const LARGEST_BLOCK: usize = 12;
/// A setting is a bit for each item.
const LARGEST_CLIQUE: usize = 63;
const MOST_SETTINGS: usize = 64;
const MOST_STEPS: usize = 4_000;

/// Items that are set together, and the rows that hold no others.
#[derive(Debug, Default)]
pub(super) struct ItemBlock {
    pub items: Vec<u32>,
    pub rows: Vec<usize>,
    /// The items are multiples of one another, so two settings with one count are the same to every row.
    pub are_copies: bool,
}

/// One state for each item of a block, as bits.
#[derive(Debug, Clone, Copy)]
pub(super) struct Setting {
    pub taken: u64,
    /// At most the reduced costs that it goes against, plus the priced slack of the block's rows.
    pub cost: f64,
}

/// The blocks of more than one item.
pub(super) fn blocks(root: &CountRoot, budget: &mut Budget) -> Step<Vec<ItemBlock>> {
    let problem = &root.problem;
    let (mut blocks, mut block_of) =
        (Vec::<ItemBlock>::new(), memory::filled(None::<usize>, problem.items())?);
    let mut rows = memory::collected(0..problem.rows())?;
    rows.sort_unstable_by(|&a, &b| root.duals[b].total_cmp(&root.duals[a]).then(a.cmp(&b)));
    let mut terms = memory::with_capacity(LARGEST_CLIQUE + 1)?;
    for &row in &rows {
        budget.spend(problem.items() as u64)?;
        terms.clear();
        terms.extend(Weights::Dense(problem.row(row)).terms().take(LARGEST_CLIQUE + 1));
        if terms.len() <= SHORT_ROW
            || (terms.len() <= LARGEST_CLIQUE && allows_one(&terms, problem.capacities[row]))
        {
            join(&terms, &mut blocks, &mut block_of)?;
        }
    }
    if !blocks.is_empty() {
        for row in rows {
            let mut owners = Weights::Dense(problem.row(row)).terms().map(|term| block_of[term.0 as usize]);
            if let Some(Some(block)) = owners.next().filter(|&first| owners.all(|owner| owner == first)) {
                memory::push(&mut blocks[block].rows, row)?;
            }
        }
    }
    blocks.retain(|block| !block.items.is_empty());
    find_copies(root, &block_of, &mut blocks, budget)?;
    Ok(blocks)
}

fn allows_one(terms: &[Term], capacity: i64) -> bool {
    let slack = capacity - terms.iter().map(|term| term.1.min(0)).sum::<i64>();
    terms.iter().all(|term| term.1.abs() > slack / 2)
}

/// Puts the items of a row, and all that share a block with them, into one block, if that stays small.
fn join(terms: &[Term], blocks: &mut Vec<ItemBlock>, block_of: &mut [Option<usize>]) -> Step<()> {
    let mut items = Vec::new();
    for &(item, _) in terms {
        let own = block_of[item as usize].map_or(std::slice::from_ref(&item), |block| &blocks[block].items);
        if !items.contains(&item) {
            own.iter().try_for_each(|&item| memory::push(&mut items, item))?;
        }
    }
    if items.len() <= LARGEST_BLOCK.max(terms.len()) {
        for &item in &items {
            if let Some(old) = block_of[item as usize].replace(blocks.len()) {
                blocks[old].items.clear();
            }
        }
        memory::push(blocks, ItemBlock { items, ..ItemBlock::default() })?;
    }
    Ok(())
}

/// Adds a block for each set of items, in no block yet, whose numbers for each unit are the same.
fn find_copies(
    root: &CountRoot,
    block_of: &[Option<usize>],
    blocks: &mut Vec<ItemBlock>,
    budget: &mut Budget,
) -> Step<()> {
    let problem = &root.problem;
    let numbers = |item: u32| {
        (0..problem.rows())
            .map(|row| problem.row(row))
            .chain([&problem.profits[..]])
            .map(move |row| row[item as usize])
    };
    let units = |item: u32| problem.units[item as usize];
    let mix =
        |hash: u64, number: i64| (hash.rotate_left(23) ^ number as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let hash = |item: u32| {
        numbers(item).map(|number| if units(item) == 1 { number } else { number / units(item) }).fold(0, mix)
    };
    let loose =
        (0..problem.items() as u32).filter(|&item| block_of[item as usize].is_none() && units(item) > 0);
    let mut order = memory::collected(loose.map(|item| (hash(item), item)))?;
    order.sort_unstable();
    budget.spend((order.len() * (20 + 2 * problem.rows())) as u64)?;
    let times = |number: i64, item: u32| i128::from(number) * i128::from(units(item));
    let are_copies =
        |a: u32, b: u32| numbers(a).zip(numbers(b)).all(|(of_a, of_b)| times(of_a, b) == times(of_b, a));
    for copies in order.chunk_by(|a, b| a.0 == b.0 && are_copies(a.1, b.1)).flat_map(|kind| kind.chunks(8)) {
        if copies.len() > 1 {
            let items = memory::collected(copies.iter().map(|copy| copy.1))?;
            memory::push(blocks, ItemBlock { items, rows: Vec::new(), are_copies: true })?;
        }
    }
    Ok(())
}

impl ItemBlock {
    /// The settings that keep the block's rows and cost at most `gap`, cheapest first. `None` if they are many.
    pub fn settings(&self, root: &CountRoot, gap: f64, budget: &mut Budget) -> Step<Option<Vec<Setting>>> {
        let (problem, mut settings) = (&root.problem, Vec::<Setting>::new());
        let weight = |row: usize, place: usize| problem.row(row)[self.items[place] as usize];
        // What a row has left once the first `depth` items are set, if the others burden it least.
        let slack = |row: usize, taken: u64, depth: usize| {
            let used = |place: usize| {
                if place < depth {
                    weight(row, place) * (taken >> place & 1) as i64
                } else {
                    weight(row, place).min(0)
                }
            };
            problem.capacities[row] - (0..self.items.len()).map(used).sum::<i64>()
        };
        let mut open = memory::with_capacity(self.items.len() + 2)?;
        open.push((0, Setting { taken: 0, cost: 0.0 }));
        for _ in 0..MOST_STEPS {
            let Some((depth, Setting { taken, cost })) = open.pop() else {
                settings.sort_unstable_by(|a, b| a.cost.total_cmp(&b.cost));
                return Ok(Some(settings));
            };
            budget.spend((20 + self.rows.len() * self.items.len()) as u64)?;
            if rounded_down(cost) > gap || self.rows.iter().any(|&row| slack(row, taken, depth) < 0) {
                continue;
            }
            if let Some(&item) = self.items.get(depth) {
                let reduced_cost = root.reduced_costs[item as usize];
                open.push((depth + 1, Setting { taken, cost: cost + reduced_cost.max(0.0) }));
                open.push((
                    depth + 1,
                    Setting { taken: taken | 1 << depth, cost: cost + (-reduced_cost).max(0.0) },
                ));
                continue;
            }
            let priced_slack: f64 =
                self.rows.iter().map(|&row| root.duals[row] * slack(row, taken, depth) as f64).sum();
            let setting = Setting { taken, cost: rounded_down(cost + priced_slack) };
            let is_full = settings.len() == MOST_SETTINGS;
            match settings
                .iter_mut()
                .find(|other| self.are_copies && self.count(root, other.taken) == self.count(root, taken))
            {
                Some(same) => *same = if setting.cost < same.cost { setting } else { *same },
                None if setting.cost > gap => {}
                None if is_full => break,
                None => memory::push(&mut settings, setting)?,
            }
        }
        Ok(None)
    }

    fn count(&self, root: &CountRoot, taken: u64) -> i64 {
        self.items
            .iter()
            .enumerate()
            .map(|(place, &item)| root.problem.units[item as usize] * (taken >> place & 1) as i64)
            .sum()
    }
}

/// Below a sum of terms that are not negative, whatever the rounding of its few thousand operations.
fn rounded_down(cost: f64) -> f64 {
    cost * (1.0 - 1e-11)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_sum_that_rounding_has_raised_is_brought_below_the_true_one() {
        let (large, small) = (2f64.powi(53), 3.0);
        let sum = (0..1000).fold(large, |sum, _| sum + small);
        assert!(sum > large + 3000.0 && super::rounded_down(sum) <= large + 3000.0);
    }
}
