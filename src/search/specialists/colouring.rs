//! A depth-first search on sets of bits, for packing problems in which most pairs of items conflict.
//!
//! The bound covers the candidates with colours, each a set of items that all conflict. A colour takes the same amount from
//! the profit of each of its items, and a solution holds at most one of those. So the amounts add up to a bound on the
//! items whose profit is used up, as in Tavares's method. Other rows only rule out the items that no longer fit.

use super::is_choice;
use crate::base::budget::{Budget, Step};
use crate::base::memory::{self, OutOfMemory};
use crate::model::{ProblemRef, SolutionSink};

const MOST_ITEMS: usize = 4096;
const MOST_OTHER_ROWS: usize = 16;

/// The items that may still join those of the levels above.
#[derive(Default)]
struct Level {
    candidates: Vec<u64>,
    /// The candidates not yet tried, each with a bound on what it and those before it can add.
    order: Vec<(u32, i64)>,
    value: i64,
    room: [i64; MOST_OTHER_ROWS],
    /// The item that is being tried.
    taken: u32,
}

pub(in crate::search) struct Colouring {
    /// The share of the pairs that conflict.
    pub density: f64,
    /// The problem's number of items, and which of them each of this search's is.
    all_items: usize,
    originals: Vec<u32>,
    profits: Vec<i64>,
    /// For each item, its weights in the other rows, and the set of those that it conflicts with.
    weights: Vec<i64>,
    conflicts: Vec<u64>,
    rows: usize,
    words: usize,
    levels: Vec<Level>,
    depth: usize,
    unpaid: Vec<i64>,
    uncoloured: Vec<u64>,
    open: Vec<u64>,
    colour: Vec<usize>,
}

fn members(set: &[u64]) -> impl Iterator<Item = usize> {
    let bits = |word: u64| {
        std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)))
            .take_while(|&rest| rest != 0)
    };
    set.iter().enumerate().flat_map(move |(place, &word)| {
        bits(word).map(move |rest| 64 * place + rest.trailing_zeros() as usize)
    })
}

fn flip(set: &mut [u64], item: usize) {
    set[item / 64] ^= 1 << (item % 64);
}

impl Colouring {
    /// `None` unless it is a packing problem in which at least this share of the pairs conflict.
    pub fn of(problem: ProblemRef, least_density: f64, budget: &mut Budget) -> Step<Option<Self>> {
        let (items, capacities) = (problem.items(), problem.capacities());
        if items > MOST_ITEMS || items * items / 2 > budget.memory_limit() {
            return Ok(None);
        }
        let (mut other_rows, mut pairs) = (Vec::new(), 0);
        for (row, &capacity) in capacities.iter().enumerate() {
            let (weights, length) = (problem.weights(row), problem.weights(row).terms().count());
            budget.spend(5 + 2 * length as u64)?;
            if is_choice(weights, capacity) {
                pairs += length * length.saturating_sub(1);
            } else if capacity < 0
                || other_rows.len() == MOST_OTHER_ROWS
                || weights.terms().any(|term| term.1 < 0)
            {
                return Ok(None);
            } else {
                memory::push(&mut other_rows, row)?;
            }
        }
        let is_dense = |pairs: usize| pairs as f64 > least_density * (items * items) as f64;
        if !is_dense(pairs) {
            return Ok(None);
        }
        let mut originals =
            memory::collected((0..items as u32).filter(|&item| problem.profits()[item as usize] > 0))?;
        let all = conflict_sets(problem, &originals, budget)?;
        let words = originals.len().div_ceil(64);
        let degree = |place: usize| {
            all[place * words..][..words].iter().map(|word| word.count_ones() as usize).sum::<usize>()
        };
        let mut degrees =
            memory::collected((0..originals.len()).map(|place| (degree(place), originals[place])))?;
        let pairs = degrees.iter().map(|entry| entry.0).sum();
        if !is_dense(pairs) {
            return Ok(None);
        }
        // The last items are tried first, so those should leave the fewest candidates.
        degrees.sort_unstable();
        originals.iter_mut().zip(degrees).for_each(|(item, entry)| *item = entry.1);
        let weights = |&item: &u32| other_rows.iter().map(move |&row| problem.weights(row).of(item as usize));
        let mut search = Self {
            density: pairs as f64 / (items * items) as f64,
            all_items: items,
            profits: memory::collected(originals.iter().map(|&item| problem.profits()[item as usize]))?,
            weights: memory::collected(originals.iter().flat_map(weights))?,
            conflicts: conflict_sets(problem, &originals, budget)?,
            rows: other_rows.len(),
            words,
            levels: Vec::new(),
            depth: 1,
            unpaid: memory::filled(0, originals.len())?,
            uncoloured: memory::filled(0, words)?,
            open: memory::filled(0, words)?,
            colour: memory::with_capacity(originals.len())?,
            originals,
        };
        let mut root = search.new_level()?;
        (0..search.originals.len()).for_each(|item| flip(&mut root.candidates, item));
        root.room.iter_mut().zip(&other_rows).for_each(|(room, &row)| *room = capacities[row]);
        let work = search.colour_in(&mut root);
        memory::push(&mut search.levels, root)?;
        budget.spend(work).map(|()| Some(search))
    }

    fn new_level(&self) -> Result<Level, OutOfMemory> {
        let (candidates, order) =
            (memory::filled(0, self.words)?, memory::with_capacity(self.originals.len())?);
        Ok(Level { candidates, order, ..Level::default() })
    }

    pub fn run(&mut self, sink: &dyn SolutionSink, budget: &mut Budget) -> Step<()> {
        self.report(0, 0, sink, budget)?;
        while self.depth > 0 {
            budget.pause_if_due()?;
            if self.levels.len() == self.depth {
                budget.claim_memory(16 * self.originals.len() * self.depth)?;
                let level = self.new_level()?;
                memory::push(&mut self.levels, level)?;
            }
            let (cutoff, level) = (sink.cutoff(), &mut self.levels[self.depth - 1]);
            let Some((item, bound)) = level.order.pop().filter(|next| cutoff.admits(level.value + next.1))
            else {
                self.depth -= 1;
                continue;
            };
            if self.depth == 1 {
                sink.tighten_upper_bound(bound);
            }
            let work = self.descend(item as usize);
            self.report(self.depth - 1, self.levels[self.depth - 1].value, sink, budget)?;
            budget.counters.nodes += 1;
            budget.spend(work)?;
        }
        Ok(())
    }

    /// Passes on the solution of the items that the first `levels` are trying, if the cutoff admits its `value`.
    fn report(&self, levels: usize, value: i64, sink: &dyn SolutionSink, budget: &mut Budget) -> Step<()> {
        if !sink.cutoff().admits(value) {
            return Ok(());
        }
        let mut chosen = memory::filled(false, self.all_items)?;
        self.levels[..levels]
            .iter()
            .for_each(|level| chosen[self.originals[level.taken as usize] as usize] = true);
        budget.uninterrupted(|budget| sink.accept(value, &chosen, budget))
    }

    /// Takes a candidate of the deepest level, and opens the level below. Returns the work.
    fn descend(&mut self, item: usize) -> u64 {
        let mut next = std::mem::take(&mut self.levels[self.depth]);
        let level = &mut self.levels[self.depth - 1];
        flip(&mut level.candidates, item);
        (level.taken, next.value, next.room) = (item as u32, level.value + self.profits[item], level.room);
        next.room
            .iter_mut()
            .zip(&self.weights[item * self.rows..][..self.rows])
            .for_each(|(room, weight)| *room -= weight);
        for ((own, earlier), conflicts) in
            next.candidates.iter_mut().zip(&level.candidates).zip(&self.conflicts[item * self.words..])
        {
            *own = earlier & !conflicts;
        }
        let work = self.colour_in(&mut next);
        self.levels[self.depth] = next;
        self.depth += 1;
        work
    }

    /// Drops the candidates that do not fit, and orders the others. Returns the work.
    fn colour_in(&mut self, level: &mut Level) -> u64 {
        let Self { profits, weights, conflicts, unpaid, uncoloured, open, colour, .. } = self;
        uncoloured.copy_from_slice(&level.candidates);
        for item in members(uncoloured) {
            unpaid[item] = profits[item];
            if weights[item * self.rows..][..self.rows]
                .iter()
                .zip(&level.room)
                .any(|(weight, room)| weight > room)
            {
                flip(&mut level.candidates, item);
            }
        }
        uncoloured.copy_from_slice(&level.candidates);
        level.order.clear();
        let (mut bound, mut work) = (0, 30);
        while let Some(first) = uncoloured.iter().position(|&word| word != 0) {
            open.copy_from_slice(uncoloured);
            let mut amount = i64::MAX;
            for word in first..self.words {
                while open[word] != 0 {
                    let item = 64 * word + open[word].trailing_zeros() as usize;
                    open.iter_mut()
                        .zip(&conflicts[item * self.words..])
                        .for_each(|(own, conflicts)| *own &= conflicts);
                    amount = amount.min(unpaid[item]);
                    colour.push(item);
                }
            }
            (bound, work) = (bound + amount, work + 10 + colour.len() * (6 + self.words / 2));
            for item in colour.drain(..) {
                unpaid[item] -= amount;
                if unpaid[item] == 0 {
                    flip(uncoloured, item);
                    level.order.push((item as u32, bound));
                }
            }
        }
        work as u64
    }
}

/// For each of the `items` in turn, the set of the places among them of the others that it conflicts with.
fn conflict_sets(problem: ProblemRef, items: &[u32], budget: &mut Budget) -> Step<Vec<u64>> {
    let (mut places, words) = (memory::filled(None, problem.items())?, items.len().div_ceil(64));
    items.iter().enumerate().for_each(|(place, &item)| places[item as usize] = Some(place));
    let (mut sets, mut own) = (memory::filled(0, items.len() * words)?, memory::filled(0, words)?);
    for row in (0..problem.rows()).filter(|&row| is_choice(problem.weights(row), problem.capacities()[row])) {
        let places = problem.weights(row).terms().filter_map(|term| places[term.0 as usize]);
        own.fill(0);
        places.clone().for_each(|place| flip(&mut own, place));
        for place in places {
            budget.spend(10 + words as u64)?;
            let set = &mut sets[place * words..][..words];
            set.iter_mut().zip(&own).for_each(|(word, own)| *word |= own);
            flip(set, place);
        }
    }
    Ok(sets)
}
