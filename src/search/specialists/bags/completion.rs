//! The multiple knapsack, by Fukunaga and Korf's bin completion: each level of the search fills one bag, the smallest first.
//!
//! Where bags hold many items, the bound of the summed bags usually ends the search at once. Where they hold few, the
//! Lagrangian bound is far tighter. The search runs under trial cutoffs that fall from the bound, since its work grows
//! steeply with the gap.

use super::fillings::Fillings;
use super::model::MultipleKnapsack;
use super::prices::Pricing;
use super::summed::{Places, Summed};
use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::model::{Cutoff, SolutionSink};

/// The most places in a table of the items by the largest capacity: for the summed bags, and for the whole search.
const MOST_SUMS: f64 = 1e9;
const MOST_GAINS: f64 = 4e6;
/// The steps that improve the prices, at the root and at any other node.
const ROOT_STEPS: usize = 200;
const NODE_STEPS: usize = 12;
/// A level remembers so many of the fillings that it has finished.
const MOST_REMEMBERED: usize = 200;

/// The search of one bag's fillings.
#[derive(Default)]
struct Level {
    /// What the earlier bags hold is worth this, and the scaled bound on the rest is so much without this bag's gain.
    value: i64,
    others: i64,
    prices: Vec<i32>,
    fillings: Fillings,
    /// Whether the items of its last filling are in the bag.
    is_filled: bool,
    /// Fillings whose search is finished, each with its weight.
    finished: Vec<(Vec<usize>, i64)>,
}

pub(in crate::search) struct Completion {
    model: MultipleKnapsack,
    summed: Summed,
    pricing: Pricing,
    root_prices: Vec<i32>,
    places: Places,
    /// One for each bag, of which the first `depth` are open.
    levels: Vec<Level>,
    depth: usize,
    /// Whether the node below the open levels is still to be examined.
    is_due: bool,
    upper_bound: i64,
    /// The trial cutoff, and how far the next lies below the bound.
    floor: Cutoff,
    reach: i64,
}

impl Completion {
    /// `None` if its tables would be too large.
    pub(super) fn new(model: MultipleKnapsack) -> Step<Option<Self>> {
        if places(&model) > MOST_SUMS {
            return Ok(None);
        }
        let pricing = Pricing::new(&model)?;
        Ok(Some(Self {
            summed: Summed::default(),
            root_prices: pricing.first_prices(&model)?,
            pricing,
            places: memory::filled(None, model.items.len())?,
            levels: memory::collected(model.capacities.iter().map(|_| Level::default()))?,
            depth: 0,
            is_due: true,
            upper_bound: i64::MAX,
            floor: Cutoff::NONE,
            reach: 0,
            model,
        }))
    }

    /// Returns false if the tables are too large for more than the root.
    pub fn run(&mut self, sink: &dyn SolutionSink, budget: &mut Budget) -> Step<bool> {
        while sink.cutoff().admits(self.upper_bound) {
            budget.pause_if_due()?;
            if self.is_due {
                self.examine(sink, budget)?;
                self.is_due = false;
                if places(&self.model) > MOST_GAINS {
                    return Ok(!sink.cutoff().admits(self.upper_bound));
                }
            } else if self.depth > 0 {
                self.fill_next(self.floor.max(sink.cutoff()), budget)?;
            } else {
                self.tighten(self.floor.value(), sink);
                (self.is_due, self.reach) = (true, self.reach.saturating_add(self.reach / 2 + 1));
            }
        }
        Ok(true)
    }

    fn tighten(&mut self, bound: i64, sink: &dyn SolutionSink) {
        self.upper_bound = self.upper_bound.min(bound);
        sink.tighten_upper_bound(self.upper_bound);
    }

    /// Bounds the node below the open levels, looks for a solution there, and opens its level if it may hold a better one.
    fn examine(&mut self, sink: &dyn SolutionSink, budget: &mut Budget) -> Step<()> {
        let (bag, items) = (self.depth, &self.model.items);
        let largest = self.model.capacities[self.levels.len() - 1];
        let value = self.value_of(&self.places);
        let free =
            (0..items.len()).filter(|&item| self.places[item].is_none() && items[item].weight <= largest);
        let free = memory::gathered(free, budget)?;
        budget.counters.nodes += 1;
        if bag == 0 {
            self.floor = Cutoff::NONE;
        }
        let floor = self.floor;
        let cutoff = |floor: Cutoff| floor.max(sink.cutoff()).within(value, 1);
        let Some(bound) = self.summed.bound(&self.model, &free, bag, cutoff(floor), budget)? else {
            return Ok(());
        };
        let mut packed = memory::copied(&self.places)?;
        self.summed.pack(&self.model, &free, bag, &mut packed, budget)?;
        self.report(&packed, sink, budget)?;
        if bag == 0 {
            self.tighten(bound, sink);
        }
        // One bag takes the whole choice, so the search ends at the last.
        if !cutoff(floor).admits(bound) || bag + 1 == self.levels.len() || places(&self.model) > MOST_GAINS {
            return Ok(());
        }
        budget.claim_memory((4.0 * places(&self.model)) as usize * (bag + 2))?;
        let mut prices =
            memory::copied(if bag == 0 { &self.root_prices } else { &self.levels[bag - 1].prices })?;
        let (capacities, needed) = (&self.model.capacities[bag..], self.needed(cutoff(floor)));
        let steps = if bag == 0 { ROOT_STEPS } else { NODE_STEPS };
        let scaled =
            self.pricing.improve(&self.model, (&free, capacities), &mut prices, (needed, steps), budget)?;
        if bag == 0 {
            self.root_prices.copy_from_slice(&prices);
            self.tighten(self.pricing.unscaled(scaled), sink);
            self.floor = Cutoff::at_least(self.upper_bound.saturating_sub(self.reach));
        }
        if scaled >= needed {
            let (level, capacity) = (&mut self.levels[bag], self.model.capacities[bag]);
            let table = &mut level.fillings.table;
            table.fill(
                &self.model,
                free.iter().map(|&item| (item, self.pricing.gain(item, &prices))),
                capacity,
                budget,
            )?;
            let others = scaled - i64::from(table.gain(table.items.len(), capacity));
            level.fillings.start(capacity)?;
            level.finished.clear();
            (level.value, level.others, level.prices, self.depth) = (value, others, prices, bag + 1);
        }
        Ok(())
    }

    /// The least scaled value that `cutoff` may admit.
    fn needed(&self, cutoff: Cutoff) -> i64 {
        self.pricing.scaled(cutoff.value().saturating_add(1).max(0))
    }

    fn value_of(&self, places: &Places) -> i64 {
        self.model
            .items
            .iter()
            .zip(places)
            .map(|(item, place)| item.profit * i64::from(place.is_some()))
            .sum()
    }

    fn report(&self, places: &Places, sink: &dyn SolutionSink, budget: &mut Budget) -> Step<()> {
        if !sink.cutoff().admits(self.value_of(places)) {
            return Ok(());
        }
        let mut chosen = memory::filled(false, self.model.all_columns)?;
        let columns = places.iter().enumerate().filter_map(|(item, &bag)| self.model.column(item, bag?));
        columns.for_each(|column| chosen[column as usize] = true);
        budget.uninterrupted(|budget| sink.accept(self.value_of(places), &chosen, budget))
    }

    /// Puts the next filling into the deepest open bag, or else closes its level.
    fn fill_next(&mut self, cutoff: Cutoff, budget: &mut Budget) -> Step<()> {
        let bag = self.depth - 1;
        let needed =
            self.needed(cutoff.within(self.levels[bag].value, 1)).saturating_sub(self.levels[bag].others);
        let level = &mut self.levels[bag];
        if std::mem::take(&mut level.is_filled) {
            level.fillings.items.iter().for_each(|&item| self.places[item] = None);
            if level.finished.len() < MOST_REMEMBERED {
                let weight = self.model.capacities[bag] - level.fillings.room;
                memory::push(&mut level.finished, (memory::copied(&level.fillings.items)?, weight))?;
            }
        }
        if !level.fillings.advance(&self.model, needed, budget)? {
            self.depth -= 1;
            return Ok(());
        }
        level.fillings.items.iter().for_each(|&item| self.places[item] = Some(bag));
        level.is_filled = true;
        self.is_due = !self.repeats_finished_search(bag);
        budget.spend(self.levels[..bag].iter().map(|level| 2 * level.finished.len() as u64).sum())
    }

    /// Whether `bag` holds a finished filling of an earlier bag, and has room for what that holds now in its place. Then
    /// exchanging the two leads into a search that is finished.
    fn repeats_finished_search(&self, bag: usize) -> bool {
        let room = self.levels[bag].fillings.room;
        self.levels[..bag].iter().zip(&self.model.capacities).any(|(level, capacity)| {
            let fits = |weight: i64| capacity - level.fillings.room - weight <= room;
            level.finished.iter().any(|(items, weight)| {
                items.iter().all(|&item| self.places[item] == Some(bag)) && fits(*weight)
            })
        })
    }
}

/// The size of a table of the items by the largest capacity.
fn places(model: &MultipleKnapsack) -> f64 {
    (model.items.len() + 1) as f64 * (model.capacities[model.capacities.len() - 1] + 1) as f64
}
