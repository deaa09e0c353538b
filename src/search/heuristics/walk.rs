//! A tabu search that walks through infeasible choices, for problems in which even one solution is hard to find.
//!
//! Each step makes the best of all adds, drops and swaps, by the rows' overflow less the profit at some rate. Only the
//! choices that it has visited are tabu. The rate follows the walk, so that most of them would beat its best solution.

use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::base::random::Random;
use crate::model::{Cutoff, DenseProblem, chosen_sum, magnitude};

const LANES: usize = 32;
/// After so many lines a block of moves is dropped if none of them can be the best.
const GROUP: usize = 12;
/// A row's mean weight is scaled to this, or to less while the rows overflow by more than `MOST_OVERFLOW` in all.
const MEAN_ENTRY: f32 = 512.0;
const MOST_OVERFLOW: f32 = 20_000.0;
/// Scaled entries are cut off at this, and rooms at twice as much. So any sum of the two is positive above `BIAS`.
const LARGEST_ENTRY: i16 = 4000;
const BIAS: i16 = 1 << 14;

/// What a mean profit counts against a mean weight of overflow: at first, at least and at most.
const FIRST_RATE: f32 = 0.1;
const LEAST_RATE: f32 = 0.002;
const MOST_RATE: f32 = 1.5;
/// After so many steps the rate is raised or lowered by this factor, towards this share of steps above the best value.
const PERIOD: u64 = 200;
const RATE_FACTOR: f32 = 1.1;
const SHARE_ABOVE: f64 = 0.85;

const VISITED_BITS: u32 = 21;
/// The visited choices are forgotten before they fill too many of their bits.
const REMEMBERED_STEPS: u64 = 1 << (VISITED_BITS - 6);

#[derive(Debug, Clone, Copy)]
#[repr(align(64))]
struct Lanes([u16; LANES]);

/// What a walk looks for.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Quest {
    Profit,
    /// Any solution with as many items as the start. A row counts as overfull from `margin` mean weights under its
    /// capacity, which keeps the choice light.
    SameCount {
        margin: f32,
    },
}

/// Its lines are the problem's rows, the ends of the window if that limits anything, and last the negated profits.
pub(super) struct Walk {
    quest: Quest,
    /// For each line, one over its mean entry, and the sum of its rooms in this period.
    norms: Vec<f32>,
    recent_rooms: Vec<f32>,
    /// The lines as the scaled entries and rooms hold them, the profits first.
    order: Vec<usize>,
    /// What a mean weight is scaled to.
    unit: f32,
    rate: f32,
    /// The scaled entries, item after item, and then zeros that stand for no item.
    columns: Vec<i16>,
    /// The biased entries of `left_out`, in blocks of `LANES` items, and within a block line after line.
    candidates: Vec<Lanes>,
    /// Each starts with the number that stands for no item, which makes an add or a drop a swap.
    taken: Vec<u32>,
    left_out: Vec<u32>,
    chosen: Vec<bool>,
    /// The last is the value.
    slacks: Vec<i64>,
    /// A random key for each item and a zero for none. A choice's hash is their exclusive or.
    keys: Vec<u32>,
    hash: u32,
    visited: Vec<u64>,
    steps: u64,
    steps_above: u64,
    /// Admits what beats the best solution that it knows of.
    best: Cutoff,
    step_of_best: u64,
    is_stuck: bool,
    rooms: Vec<i16>,
    rooms_after_drop: Vec<i16>,
}

/// A line's numbers, which count with this sign, and its capacity.
fn line(problem: &DenseProblem, line: usize, lines: usize) -> (&[i64], i64, i64) {
    match line.checked_sub(problem.rows()) {
        None => (problem.row(line), 1, problem.capacities[line]),
        _ if line + 1 == lines => (&problem.profits, -1, 0),
        Some(0) => (&problem.units, 1, problem.max_count as i64),
        Some(_) => (&problem.units, -1, -(problem.min_count as i64)),
    }
}

impl Walk {
    pub fn new(
        problem: &DenseProblem,
        start: &[bool],
        quest: Quest,
        seed: u64,
        budget: &mut Budget,
    ) -> Step<Self> {
        let has_window = problem.window() != (0, problem.units.iter().sum::<i64>() as usize);
        let (items, lines) = (problem.items(), problem.rows() + 2 * usize::from(has_window) + 1);
        let (mut norms, mut slacks) = (memory::with_capacity(lines)?, memory::with_capacity(lines)?);
        for (numbers, sign, capacity) in (0..lines).map(|index| line(problem, index, lines)) {
            budget.spend(3 * items as u64)?;
            let entries = numbers.iter().filter(|&&number| number != 0).count();
            norms.push((entries as f64 / magnitude(numbers).max(1.0)) as f32);
            slacks.push(capacity - sign * chosen_sum(numbers, start));
        }
        let side = |state| {
            let mut side = memory::with_capacity(items + 1)?;
            side.push(items as u32);
            side.extend((0..items as u32).filter(|&item| start[item as usize] == state));
            Step::Ok(side)
        };
        let mut random = Random::new(seed);
        let keys = (0..items).map(|_| random.bits() as u32 >> (32 - VISITED_BITS));
        Ok(Self {
            quest,
            norms,
            recent_rooms: memory::filled(0.0, lines)?,
            order: memory::collected((0..lines).rev())?,
            unit: MEAN_ENTRY,
            rate: if quest == Quest::Profit { FIRST_RATE } else { 0.0 },
            columns: memory::filled(0, (items + 1) * lines)?,
            candidates: memory::filled(Lanes([0; LANES]), (items / LANES + 1) * lines)?,
            taken: side(true)?,
            left_out: side(false)?,
            chosen: memory::copied(start)?,
            slacks,
            keys: memory::gathered(keys.chain([0]), budget)?,
            hash: 0,
            visited: memory::filled(0, 1 << (VISITED_BITS - 6))?,
            steps: 0,
            steps_above: 0,
            best: Cutoff::NONE,
            step_of_best: 0,
            is_stuck: false,
            rooms: memory::filled(0, lines)?,
            rooms_after_drop: memory::filled(0, lines)?,
        })
    }

    /// Takes over the rate at which an `earlier` walk has arrived.
    pub fn following(self, earlier: &Self) -> Self {
        Self { rate: earlier.rate, ..self }
    }

    /// From here on only what `cutoff` admits counts as better.
    pub fn raise_aim(&mut self, cutoff: Cutoff) {
        self.best = self.best.max(cutoff);
    }

    pub fn chosen(&self) -> &[bool] {
        &self.chosen
    }

    /// Whether it has no move left, or has found nothing better for so many steps.
    pub fn is_stale(&self, patience: u64) -> bool {
        self.is_stuck || self.steps - self.step_of_best > patience
    }

    /// Whether the present choice keeps every row.
    pub fn is_feasible(&self) -> bool {
        self.slacks[..self.slacks.len() - 1].iter().all(|&slack| slack >= 0)
    }

    /// Makes one move, unless it is halted. Returns whether that has led to a better solution.
    pub fn step(&mut self, problem: &DenseProblem, budget: &mut Budget) -> Step<bool> {
        if self.steps.is_multiple_of(PERIOD) {
            self.rescale(problem, budget)?;
        }
        let places = budget.kernel().vectorise(
            #[inline(always)]
            || self.best_move(budget),
        )?;
        let Some((leaving, entering)) = places else {
            self.is_stuck = true;
            return Ok(false);
        };
        self.make_move(problem, leaving, entering);
        let value = self.slacks[self.slacks.len() - 1];
        self.steps_above += u64::from(self.best.admits(value));
        let is_best = self.best.admits(value) && self.is_feasible();
        if is_best {
            (self.best, self.step_of_best) = (Cutoff::above(value), self.steps);
        }
        if self.steps.is_multiple_of(PERIOD) {
            self.adapt_rate();
        }
        Ok(is_best)
    }

    fn adapt_rate(&mut self) {
        let is_low = (std::mem::take(&mut self.steps_above) as f64) < SHARE_ABOVE * PERIOD as f64;
        if self.quest == Quest::Profit {
            let rate = if is_low { self.rate * RATE_FACTOR } else { self.rate / RATE_FACTOR };
            self.rate = rate.clamp(LEAST_RATE, MOST_RATE);
        }
    }

    /// What a row has left, in mean weights.
    #[inline(always)]
    fn room(&self, row: usize) -> f32 {
        let margin = if let Quest::SameCount { margin } = self.quest { margin } else { 0.0 };
        self.slacks[row] as f32 * self.norms[row] - margin
    }

    /// Scales the lines anew, and puts first those that have been tightest of late.
    fn rescale(&mut self, problem: &DenseProblem, budget: &mut Budget) -> Step<()> {
        let lines = self.slacks.len();
        // Any move may overfill each row by about one more weight.
        let overflow: f32 = (0..lines - 1).map(|row| (0.5 - self.room(row)).max(0.0)).sum();
        self.unit = MEAN_ENTRY.min(MOST_OVERFLOW / overflow);
        self.order[1..]
            .sort_unstable_by(|&one, &other| self.recent_rooms[one].total_cmp(&self.recent_rooms[other]));
        self.recent_rooms.fill(0.0);
        for (place, &index) in self.order.iter().enumerate() {
            budget.spend(20 + 2 * problem.items() as u64)?;
            let (numbers, sign, _) = line(problem, index, lines);
            let factor = self.unit * self.norms[index] * if place == 0 { -self.rate } else { sign as f32 };
            for (column, &number) in self.columns.chunks_exact_mut(lines).zip(numbers) {
                column[place] = ((number as f32 * factor) as i16).clamp(-LARGEST_ENTRY, LARGEST_ENTRY);
            }
        }
        for place in 0..self.left_out.len() {
            budget.spend(lines as u64)?;
            self.load_lane(place);
        }
        Ok(())
    }

    /// The places in `taken` and in `left_out` of the best swap that leads to a new choice.
    #[inline(always)]
    fn best_move(&mut self, budget: &mut Budget) -> Step<Option<(usize, usize)>> {
        let lines = self.slacks.len();
        for place in 1..lines {
            let (row, room) = (self.order[place], self.room(self.order[place]));
            self.recent_rooms[row] += room;
            self.rooms[place] =
                ((room * self.unit) as i16).clamp(-2 * LARGEST_ENTRY, 2 * LARGEST_ENTRY) + BIAS;
        }
        // The profits always overflow, so that each counts in full.
        self.rooms[0] = BIAS - 2 * LARGEST_ENTRY;
        let (first, blocks) = (usize::from(self.quest != Quest::Profit), self.left_out.len().div_ceil(LANES));
        let (mut least, mut places) = (u16::MAX, None);
        budget.spend(100 + 8 * lines as u64)?;
        for (leaving, &item) in self.taken.iter().enumerate().skip(first) {
            budget.spend((5 + blocks * (4 + lines / 2)) as u64)?;
            let column = &self.columns[item as usize * lines..][..lines];
            for ((after, room), entry) in self.rooms_after_drop.iter_mut().zip(&self.rooms).zip(column) {
                *after = room.wrapping_add(*entry);
            }
            let hash = self.hash ^ self.keys[item as usize];
            for (block, entries) in self.candidates.chunks_exact(lines).take(blocks).enumerate() {
                let Some(scores) = overflows(entries, &self.rooms_after_drop, least) else { continue };
                let mut better =
                    (0..LANES).fold(0, |set, lane| set | u32::from(scores[lane] < least) << lane);
                while better != 0 {
                    let lane = better.trailing_zeros() as usize;
                    better &= better - 1;
                    let entering = block * LANES + lane;
                    let Some(&other) = self.left_out.get(entering) else { break };
                    if scores[lane] < least && entering >= first && other != item {
                        let hash = hash ^ self.keys[other as usize];
                        if self.visited[hash as usize / 64] >> (hash % 64) & 1 == 0 {
                            (least, places) = (scores[lane], Some((leaving, entering)));
                        }
                    }
                }
            }
        }
        Ok(places)
    }

    fn make_move(&mut self, problem: &DenseProblem, leaving: usize, entering: usize) {
        self.steps += 1;
        if self.steps.is_multiple_of(REMEMBERED_STEPS) {
            self.visited.fill(0);
        }
        let dropped = (leaving > 0).then(|| self.taken.swap_remove(leaving));
        if entering > 0 {
            let added = self.left_out.swap_remove(entering);
            self.taken.push(added);
            self.flip(problem, added as usize);
            if entering < self.left_out.len() {
                self.load_lane(entering);
            }
        }
        if let Some(item) = dropped {
            self.left_out.push(item);
            self.flip(problem, item as usize);
            self.load_lane(self.left_out.len() - 1);
        }
        self.visited[self.hash as usize / 64] |= 1 << (self.hash % 64);
    }

    fn flip(&mut self, problem: &DenseProblem, item: usize) {
        self.chosen[item] ^= true;
        self.hash ^= self.keys[item];
        let (direction, lines) = (if self.chosen[item] { 1 } else { -1 }, self.slacks.len());
        for (index, slack) in self.slacks.iter_mut().enumerate() {
            let (numbers, sign, _) = line(problem, index, lines);
            *slack -= direction * sign * numbers[item];
        }
    }

    fn load_lane(&mut self, place: usize) {
        let lines = self.slacks.len();
        let column = &self.columns[self.left_out[place] as usize * lines..][..lines];
        for (entries, entry) in self.candidates[place / LANES * lines..].iter_mut().zip(column) {
            entries.0[place % LANES] = (entry + BIAS) as u16;
        }
    }
}

/// For each item of a block, by how much it overfills the rooms in all. `None` if none stays below `least`, which
/// mostly shows after the first few lines.
#[inline(always)]
fn overflows(block: &[Lanes], rooms: &[i16], least: u16) -> Option<[u16; LANES]> {
    let ((groups, rest), (rooms, other_rooms)) = (block.as_chunks::<GROUP>(), rooms.as_chunks::<GROUP>());
    let mut sums = [0; LANES];
    for (entries, rooms) in groups.iter().zip(rooms) {
        sums = with_overflows(sums, entries, rooms);
        if !has_less(&sums, least) {
            return None;
        }
    }
    Some(with_overflows(sums, rest, other_rooms)).filter(|sums| has_less(sums, least))
}

#[inline(always)]
fn with_overflows(mut sums: [u16; LANES], block: &[Lanes], rooms: &[i16]) -> [u16; LANES] {
    for (entries, &room) in block.iter().zip(rooms) {
        let entries = entries.0;
        for lane in 0..LANES {
            sums[lane] = sums[lane].saturating_add(entries[lane].saturating_sub(room as u16));
        }
    }
    sums
}

#[inline(always)]
fn has_less(sums: &[u16; LANES], least: u16) -> bool {
    sums.iter().fold(false, |found, &sum| found | (sum < least))
}
