//! Tabu search over the independent sets of a conflict graph.
//!
//! A move drops an item, or takes one and drops its neighbours. So cliques always hold. The other rows may
//! be broken at a price, which rises while they are and falls while they are not.

use super::conflict_graph::ConflictGraph;
use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::base::random::Random;
use crate::model::{Cutoff, SolutionSink, SparseProblem};

/// A step looks at as many items as make up this many numbers.
const WINDOW: usize = 1 << 13;
/// The factor by which a step changes a price, and by which a price may differ from its first value.
const PRICE_STEP: f64 = 1.02;
const PRICE_RANGE: f64 = 1e4;
/// Room in a row is worth this share of its price. Without that, any step that fits takes the heaviest item.
const ROOM_WORTH: f64 = 0.7;
/// A dropped item stays out for the first number of steps, and up to the second more.
const TENURE: (u64, usize) = (4, 10);
/// After this many steps for each item without a better solution, a few random items are forced in.
const PATIENCE: u64 = 4;
const KICK: usize = 6;

/// A row that may be broken.
struct PricedRow {
    weights: Vec<f64>,
    /// How each item's move would change the load.
    changes: Vec<f64>,
    /// The load less the capacity.
    excess: f64,
    price: f64,
    first_price: f64,
}

pub(in crate::search::sparse) struct ConflictTabu {
    graph: ConflictGraph,
    rows: Vec<PricedRow>,
    /// The profits, with a bonus for each equation that an item fills, and what each item's move would gain.
    worths: Vec<f64>,
    gains: Vec<f64>,
    chosen: Vec<bool>,
    value: i64,
    filled_equations: u32,
    /// The step from which each item may move again.
    free_from: Vec<u64>,
    step: u64,
    /// The best value since the last kick, and its step.
    best_since_kick: (i64, u64),
    scores: Vec<f64>,
    random: Random,
}

impl ConflictTabu {
    /// A search of the problem's first `rows`. `None` if they are not mostly cliques.
    pub fn new(problem: &SparseProblem, rows: usize, budget: &mut Budget) -> Step<Option<Self>> {
        let Some(graph) = ConflictGraph::of(problem, rows, budget)? else { return Ok(None) };
        let (items, mut rows) = (problem.items(), memory::with_capacity(graph.priced_rows.len())?);
        let sizes = problem.profits.iter().map(|profit| profit.abs() as f64);
        let (mean_profit, bonus) =
            ((1.0 + sizes.clone().sum::<f64>()) / items as f64, 4.0 * sizes.fold(1.0, f64::max));
        for &row in &graph.priced_rows {
            budget.spend(10 * items as u64)?;
            let (terms, mut weights) = (problem.rows.get(row), memory::filled(0.0, items)?);
            terms.iter().for_each(|&(item, weight)| weights[item as usize] = weight as f64);
            let price = mean_profit * items as f64
                / (1.0 + weights.iter().map(|weight| weight.abs()).sum::<f64>())
                / graph.priced_rows.len() as f64;
            let (changes, excess) = (memory::copied(&weights)?, -problem.rows.capacities[row] as f64);
            rows.push(PricedRow { weights, changes, excess, price, first_price: price });
        }
        let worth = |(&profit, &equations): (&i64, &u32)| profit as f64 + bonus * f64::from(equations);
        let worths = memory::collected(problem.profits.iter().zip(&graph.equations_of).map(worth))?;
        Ok(Some(Self {
            scores: memory::filled(0.0, items.min(WINDOW / (1 + rows.len())))?,
            graph,
            rows,
            gains: memory::copied(&worths)?,
            worths,
            chosen: memory::filled(false, items)?,
            value: 0,
            filled_equations: 0,
            free_from: memory::filled(0, items)?,
            step: 0,
            best_since_kick: (i64::MIN, 0),
            random: Random::new(1),
        }))
    }

    /// Goes to a set of items, as far as their conflicts allow.
    pub fn start_from(&mut self, problem: &SparseProblem, start: &[bool], budget: &mut Budget) -> Step<()> {
        for (item, &taken) in start.iter().enumerate() {
            budget.spend(2)?;
            if self.chosen[item] != taken {
                self.make_move(problem, item, budget)?;
            }
        }
        self.best_since_kick = (i64::MIN, self.step);
        Ok(())
    }

    /// Goes on for about `work`, and offers every solution that the cutoff admits. It ends early with the search.
    pub fn run(
        &mut self,
        problem: &SparseProblem,
        work: u64,
        sink: &dyn SolutionSink,
        budget: &mut Budget,
    ) -> Step<()> {
        let (end, mut cutoff) = (budget.counters.work + work, sink.cutoff());
        while budget.counters.work < end && cutoff != Cutoff::CLOSED {
            self.step += 1;
            if let Some(item) = self.best_move(budget)? {
                self.make_move(problem, item, budget)?;
            }
            if self.update_prices() && self.filled_equations == self.graph.equations {
                if self.value > self.best_since_kick.0 {
                    self.best_since_kick = (self.value, self.step);
                }
                if cutoff.admits(self.value) {
                    sink.offer(problem, &self.chosen, budget)?;
                    cutoff = sink.cutoff();
                }
            }
            if self.step - self.best_since_kick.1 > PATIENCE * self.chosen.len() as u64 {
                for _ in 0..KICK {
                    let item = self.random.below(self.chosen.len());
                    self.make_move(problem, item, budget)?;
                }
                self.best_since_kick = (i64::MIN, self.step);
            }
        }
        Ok(())
    }

    /// The best move that is not tabu, in a random window of the items.
    fn best_move(&mut self, budget: &mut Budget) -> Step<Option<usize>> {
        let (items, width) = (self.chosen.len(), self.scores.len());
        budget.spend((60 + width * (3 + self.rows.len()) / 2) as u64)?;
        // The window may start before the first item, so that the ends are looked at as often as the middle.
        let first = self.random.below(items + width).saturating_sub(width).min(items - width);
        budget.kernel().vectorise(
            #[inline(always)]
            || {
                self.scores.copy_from_slice(&self.gains[first..first + width]);
                for row in &self.rows {
                    for (score, change) in self.scores.iter_mut().zip(&row.changes[first..]) {
                        let excess = row.excess + change;
                        *score -= row.price * if excess > 0.0 { excess } else { ROOM_WORTH * excess };
                    }
                }
            },
        );
        let (mut best, mut best_score, mut ties) = (None, f64::NEG_INFINITY, 0);
        for (item, &score) in (first..).zip(&self.scores) {
            if score >= best_score && self.free_from[item] <= self.step {
                ties = if score > best_score { 1 } else { ties + 1 };
                if ties == 1 || self.random.below(ties) == 0 {
                    (best, best_score) = (Some(item), score);
                }
            }
        }
        Ok(best)
    }

    fn make_move(&mut self, problem: &SparseProblem, item: usize, budget: &mut Budget) -> Step<()> {
        if !self.chosen[item] {
            for place in 0..self.graph.neighbours.get(item).len() {
                let other = self.graph.neighbours.get(item)[place].0 as usize;
                if self.chosen[other] {
                    self.flip(problem, other, budget)?;
                }
            }
        }
        self.flip(problem, item, budget)
    }

    /// Takes or drops an item that has no chosen neighbour.
    fn flip(&mut self, problem: &SparseProblem, item: usize, budget: &mut Budget) -> Step<()> {
        let neighbours = self.graph.neighbours.get(item);
        budget.spend((30 + (4 + neighbours.len()) * (2 + self.rows.len())) as u64)?;
        self.chosen[item] ^= true;
        let (taken, sign) = (self.chosen[item], if self.chosen[item] { 1 } else { -1 });
        self.value += i64::from(sign) * problem.profits[item];
        self.filled_equations =
            self.filled_equations.wrapping_add_signed(sign * self.graph.equations_of[item] as i32);
        self.free_from[item] = self.step
            + if taken {
                2 + self.random.below(3) as u64
            } else {
                TENURE.0 + self.random.below(TENURE.1) as u64
            };
        // The item's own move now undoes this one, and so does that of each neighbour, besides its own part.
        let spread = |changes: &mut [f64], amount: f64| {
            changes[item] = -amount;
            neighbours.iter().for_each(|&(other, ())| changes[other as usize] -= amount);
        };
        spread(&mut self.gains, f64::from(sign) * self.worths[item]);
        for row in &mut self.rows {
            let amount = f64::from(sign) * row.weights[item];
            row.excess += amount;
            spread(&mut row.changes, amount);
        }
        Ok(())
    }

    /// Returns whether every row holds.
    fn update_prices(&mut self) -> bool {
        let all_hold = self.rows.iter().all(|row| row.excess <= 0.0);
        // Rows that hold get cheaper slowly even while others do not, or all prices would climb together.
        let fall =
            if all_hold { PRICE_STEP } else { 1.0 + (PRICE_STEP - 1.0) / (4 * self.rows.len()) as f64 };
        for row in &mut self.rows {
            let price = if row.excess > 0.0 { row.price * PRICE_STEP } else { row.price / fall };
            row.price = price.clamp(row.first_price / PRICE_RANGE, row.first_price * PRICE_RANGE);
        }
        all_hold
    }
}
