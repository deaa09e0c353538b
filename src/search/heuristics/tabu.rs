//! Tabu search by adds, drops and swaps on a small core. It walks through infeasible choices, and
//! minimises the priced overflow of the rows plus the profit missing to pass the cutoff.

use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::base::random::Random;
use crate::model::{Cutoff, DenseProblem, SolutionSink, chosen_sum};

/// Lanes for the items that are left out. The last stands for adding nothing.
pub(super) const WIDTH: usize = 32;
const NOTHING: usize = WIDTH - 1;
/// Scaled entries lie within this of zero, and are stored above `BIAS`.
const LARGEST_ENTRY: f64 = 8000.0;
const BIAS: i32 = 1 << 14;

const LONGEST_TENURE: usize = 5;
const VISITED_BITS: u32 = 19;

type Scores = [u16; WIDTH];

pub(super) struct Tabu<'a> {
    problem: &'a DenseProblem,
    /// For the weight rows and then the negated profits, scaled so that their overflows can be added.
    factors: Vec<f64>,
    /// The scaled entries, item after item, and then zeros that stand for no item.
    columns: Vec<i32>,
    /// The biased entries of the items left out, row after row.
    candidates: Vec<Scores>,
    left_out: Vec<u32>,
    taken: Vec<u32>,
    chosen: Vec<bool>,
    slacks: Vec<i64>,
    value: i64,
    count: usize,
    /// The move from which each item may change again.
    frozen_until: Vec<u64>,
    moves: u64,
    /// A random key for each item and a zero for nothing; a choice's hash is their exclusive or.
    keys: Vec<u32>,
    hash: u32,
    /// A bit for each hash met, which stops cycles that the tenures are too short for.
    visited: Vec<u64>,
    random: Random,
    room: Vec<i32>,
    room_after_drop: Vec<u16>,
}

impl<'a> Tabu<'a> {
    /// `start` leaves out fewer than `WIDTH` items.
    pub fn new(problem: &'a DenseProblem, prices: &[f64], start: &[bool], seed: u64) -> Step<Self> {
        let (items, rows) = (problem.items(), problem.rows() + 1);
        let entry = |row: usize, item: usize| match row < problem.rows() {
            true => problem.row(row)[item] as f64,
            false => -problem.profits[item] as f64,
        };
        let mut factors = memory::collected(prices.iter().copied().chain([1.0]))?;
        let largest = (0..rows * items)
            .map(|at| entry(at / items, at % items).abs() * factors[at / items])
            .fold(1e-9, f64::max);
        factors.iter_mut().for_each(|factor| *factor *= LARGEST_ENTRY / largest);
        let scaled =
            (0..rows * items).map(|at| (entry(at % rows, at / rows) * factors[at % rows]).round() as i32);
        let with = |state| {
            let mut side = memory::with_capacity(items)?;
            side.extend((0..items as u32).filter(|&item| start[item as usize] == state));
            Step::Ok(side)
        };
        let mut random = Random::new(seed);
        let keys =
            memory::collected((0..items).map(|_| random.bits() as u32 >> (32 - VISITED_BITS)).chain([0]))?;
        let mut tabu = Self {
            problem,
            columns: memory::collected(scaled.chain(std::iter::repeat_n(0, rows)))?,
            factors,
            candidates: memory::filled([BIAS as u16; WIDTH], rows)?,
            left_out: with(false)?,
            taken: with(true)?,
            chosen: memory::copied(start)?,
            slacks: memory::collected(
                (0..problem.rows()).map(|row| problem.capacities[row] - chosen_sum(problem.row(row), start)),
            )?,
            value: chosen_sum(&problem.profits, start),
            count: chosen_sum(&problem.units, start) as usize,
            frozen_until: memory::filled(0, items + 1)?,
            moves: 0,
            keys,
            hash: 0,
            visited: memory::filled(0, 1 << VISITED_BITS >> 6)?,
            random,
            room: memory::filled(0, rows)?,
            room_after_drop: memory::filled(0, rows)?,
        };
        (0..tabu.left_out.len()).for_each(|lane| tabu.load_lane(lane));
        Ok(tabu)
    }

    /// Makes `moves`, or as many as the budget allows. It offers only its best solution, at the end,
    /// because an offer is checked against the whole problem.
    #[inline(always)]
    pub fn run(&mut self, moves: u64, aim: Cutoff, sink: &dyn SolutionSink, budget: &mut Budget) -> Step<()> {
        let (mut cutoff, mut best) = (sink.cutoff(), memory::copied(&self.chosen)?);
        let mut result = Ok(());
        for _ in 0..moves {
            result = budget.spend(
                (100 + self.room.len() * (8 + self.taken.len() * 2 / 3) + 8 * self.taken.len()) as u64,
            );
            if result.is_err() || cutoff == Cutoff::CLOSED {
                break;
            }
            let (drop, add) = self.best_move(cutoff.max(aim));
            self.make_move(drop, add);
            if cutoff.admits(self.value)
                && (self.problem.min_count..=self.problem.max_count).contains(&self.count)
                && self.slacks.iter().all(|&slack| slack >= 0)
            {
                cutoff = sink.goal().cutoff_after(self.value);
                best.copy_from_slice(&self.chosen);
            }
        }
        sink.offer(self.problem, &best, budget)?;
        result
    }

    /// The place in `taken` to drop and the lane to add. Past their ends they stand for nothing.
    #[inline(always)]
    fn best_move(&mut self, cutoff: Cutoff) -> (usize, usize) {
        let (rows, nothing) = (self.room.len(), self.problem.items());
        let to_spare = self.value as f64 - cutoff.value() as f64 - 1.0;
        let slacks = self.slacks.iter().map(|&slack| slack as f64).chain([to_spare]);
        for ((room, slack), factor) in self.room.iter_mut().zip(slacks).zip(&self.factors) {
            *room = ((slack * factor) as i32).clamp(-BIAS / 2, 2 * BIAS) + BIAS;
        }
        let mut barred = [u16::MAX; WIDTH];
        for (penalty, &item) in barred.iter_mut().zip(&self.left_out) {
            *penalty = if self.frozen_until[item as usize] > self.moves { u16::MAX } else { 0 };
        }
        let may_drop = self.count > self.problem.min_count && self.left_out.len() < NOTHING;
        barred[NOTHING] = if may_drop { 0 } else { u16::MAX };
        let (mut best, mut best_places) = ([u16::MAX; WIDTH], [0u16; WIDTH]);
        for place in 0..self.taken.len() + usize::from(self.count < self.problem.max_count) {
            let item = self.taken.get(place).map_or(nothing, |&item| item as usize);
            if self.frozen_until[item] > self.moves {
                continue;
            }
            if item == nothing {
                barred[NOTHING] = u16::MAX;
            }
            let column = &self.columns[item * rows..][..rows];
            for ((after, room), entry) in self.room_after_drop.iter_mut().zip(&self.room).zip(column) {
                *after = room.wrapping_add(*entry) as u16;
            }
            let mut scores = barred;
            for (entries, &room) in self.candidates.iter().zip(&self.room_after_drop) {
                for lane in 0..WIDTH {
                    scores[lane] = scores[lane].saturating_add(entries[lane].saturating_sub(room));
                }
            }
            for lane in 0..WIDTH {
                best_places[lane] = if scores[lane] < best[lane] { place as u16 } else { best_places[lane] };
                best[lane] = best[lane].min(scores[lane]);
            }
        }
        loop {
            let key =
                (0..WIDTH).map(|lane| u32::from(best[lane]) << 8 | lane as u32).fold(u32::MAX, u32::min);
            let lane = key as usize % WIDTH;
            if std::mem::replace(&mut best[lane], u16::MAX) == u16::MAX {
                self.visited.fill(0);
                return (usize::MAX, NOTHING);
            }
            let place = best_places[lane].into();
            let key = |item: Option<&u32>| self.keys[item.map_or(nothing, |&item| item as usize)];
            let hash = self.hash ^ key(self.taken.get(place)) ^ key(self.left_out.get(lane));
            let (word, bit) = (&mut self.visited[hash as usize / 64], 1 << (hash % 64));
            if *word & bit == 0 {
                (*word, self.hash) = (*word | bit, hash);
                return (place, lane);
            }
        }
    }

    #[inline(always)]
    fn make_move(&mut self, place: usize, lane: usize) {
        self.moves += 1;
        if self.moves.is_multiple_of(1 << VISITED_BITS >> 4) {
            self.visited.fill(0);
        }
        let dropped = (place < self.taken.len()).then(|| self.taken.swap_remove(place));
        if lane < self.left_out.len() {
            let added = self.left_out.swap_remove(lane);
            self.taken.push(added);
            self.flip(added as usize);
            if lane < self.left_out.len() {
                self.load_lane(lane);
            }
        }
        if let Some(item) = dropped {
            self.left_out.push(item);
            self.flip(item as usize);
            self.load_lane(self.left_out.len() - 1);
        }
    }

    #[inline(always)]
    fn flip(&mut self, item: usize) {
        self.chosen[item] ^= true;
        let sign = if self.chosen[item] { 1 } else { -1 };
        self.value += sign * self.problem.profits[item];
        self.count = self.count.wrapping_add_signed((sign * self.problem.units[item]) as isize);
        for (row, slack) in self.slacks.iter_mut().enumerate() {
            *slack -= sign * self.problem.row(row)[item];
        }
        self.frozen_until[item] = self.moves + 1 + self.random.below(LONGEST_TENURE) as u64;
    }

    /// Copies an item that is left out into its lane.
    #[inline(always)]
    fn load_lane(&mut self, lane: usize) {
        let rows = self.candidates.len();
        let column = &self.columns[self.left_out[lane] as usize * rows..][..rows];
        self.candidates
            .iter_mut()
            .zip(column)
            .for_each(|(entries, entry)| entries[lane] = (entry + BIAS) as u16);
    }
}
