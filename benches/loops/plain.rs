//! The peers: the depth-first search and the table that a host would write for itself, in doubles.
//!
//! The search sorts the items by their profit for each unit of the rows' sum, takes as many of each as fit before it
//! tries fewer, and prunes by Dantzig's bound on that sum, over the items that still fit. Both reuse their storage.

use std::time::Instant;

#[derive(Clone, Copy)]
struct Item<const ROWS: usize> {
    rate: f64,
    profit: f64,
    /// The sum of its weights, each as a share of its capacity.
    size: f64,
    weights: [i32; ROWS],
    most: u32,
    index: u32,
}

pub struct PlainSearch<const ROWS: usize> {
    given: Vec<Item<ROWS>>,
    capacities: [i32; ROWS],
    items: Vec<Item<ROWS>>,
    taken: Vec<(u32, u32)>,
    solution: Vec<(u32, u32)>,
    best: f64,
    nodes: u64,
    deadline: Option<Instant>,
}

impl<const ROWS: usize> PlainSearch<ROWS> {
    pub fn new(weights: &[Vec<i64>], capacities: &[i64], most: &[u32]) -> Self {
        let item = |(index, &most): (usize, &u32)| Item {
            rate: 0.0,
            profit: 0.0,
            size: (0..ROWS).map(|row| weights[row][index] as f64 / capacities[row] as f64).sum(),
            weights: std::array::from_fn(|row| weights[row][index] as i32),
            most,
            index: index as u32,
        };
        Self {
            given: most.iter().enumerate().map(item).collect(),
            capacities: std::array::from_fn(|row| capacities[row] as i32),
            items: Vec::new(),
            taken: Vec::new(),
            solution: Vec::new(),
            best: 0.0,
            nodes: 0,
            deadline: None,
        }
    }

    /// The optimum, or `None` if the deadline came first.
    pub fn solve(&mut self, profits: &[f64], deadline: Option<Instant>) -> Option<f64> {
        self.solve_within(profits, self.capacities, deadline)
    }

    /// The same with only this much `left` of the capacities.
    pub fn solve_within(
        &mut self,
        profits: &[f64],
        left: [i32; ROWS],
        deadline: Option<Instant>,
    ) -> Option<f64> {
        let priced = self.given.iter().zip(profits).filter(|one| *one.1 > 0.0);
        self.items.clear();
        self.items.extend(priced.map(|(item, &profit)| Item { profit, rate: profit / item.size, ..*item }));
        self.items.sort_unstable_by(|one, other| other.rate.total_cmp(&one.rate));
        (self.best, self.deadline) = (0.0, deadline);
        let room = (0..ROWS).map(|row| f64::from(left[row]) / f64::from(self.capacities[row])).sum();
        self.descend(0, left, room, 0.0);
        self.best.is_finite().then_some(self.best)
    }

    fn descend(&mut self, first: usize, left: [i32; ROWS], room: f64, value: f64) {
        if value > self.best {
            self.best = value;
            self.solution.clone_from(&self.taken);
        }
        self.nodes += 1;
        if self.nodes.is_multiple_of(1 << 12) && self.deadline.is_some_and(|end| Instant::now() > end) {
            self.best = f64::INFINITY;
        }
        for place in first..self.items.len() {
            let item = self.items[place];
            if value + room * item.rate <= self.best {
                return;
            }
            if !fits(&item, &left, 1) {
                continue;
            }
            if value + self.dantzig(place, &left, room) <= self.best {
                return;
            }
            let most = (2..=item.most).take_while(|&copies| fits(&item, &left, copies)).last().unwrap_or(1);
            for copies in (1..=most).rev() {
                let left = std::array::from_fn(|row| left[row] - item.weights[row] * copies as i32);
                let times = f64::from(copies);
                self.taken.push((item.index, copies));
                self.descend(place + 1, left, room - times * item.size, value + times * item.profit);
                self.taken.pop();
            }
        }
    }

    fn dantzig(&self, first: usize, left: &[i32; ROWS], mut room: f64) -> f64 {
        let mut gain = 0.0;
        for item in self.items[first..].iter().filter(|item| ROWS == 1 || fits(item, left, 1)) {
            let times = f64::from(item.most);
            if times * item.size > room {
                return gain + room * item.rate;
            }
            (gain, room) = (gain + times * item.profit, room - times * item.size);
        }
        gain
    }
}

fn fits<const ROWS: usize>(item: &Item<ROWS>, left: &[i32; ROWS], copies: u32) -> bool {
    (0..ROWS).fold(true, |fits, row| fits & (item.weights[row] * copies as i32 <= left[row]))
}

/// Bellman's table for one row, over the items of positive profit.
#[derive(Default)]
pub struct PlainTable {
    items: Vec<usize>,
    /// For each number of items, the best value within each capacity.
    best: Vec<f64>,
    pub solution: Vec<usize>,
}

impl PlainTable {
    pub fn solve(&mut self, profits: &[f64], weights: &[i64], capacity: i64) -> f64 {
        self.items.clear();
        self.items
            .extend((0..profits.len()).filter(|&item| profits[item] > 0.0 && weights[item] <= capacity));
        let width = capacity as usize + 1;
        self.best.resize(self.best.len().max(width * (self.items.len() + 1)), 0.0);
        self.best[..width].fill(0.0);
        for (place, &item) in self.items.iter().enumerate() {
            let (old, new) = self.best[place * width..][..2 * width].split_at_mut(width);
            let (profit, weight) = (profits[item], weights[item] as usize);
            new[..weight].copy_from_slice(&old[..weight]);
            for ((best, &without), with) in new[weight..].iter_mut().zip(&old[weight..]).zip(&*old) {
                *best = if with + profit > without { with + profit } else { without };
            }
        }
        let mut left = width - 1;
        self.solution.clear();
        for (place, &item) in self.items.iter().enumerate().rev() {
            if self.best[(place + 1) * width + left] > self.best[place * width + left] {
                self.solution.push(item);
                left -= weights[item] as usize;
            }
        }
        self.best[width * (self.items.len() + 1) - 1]
    }
}
