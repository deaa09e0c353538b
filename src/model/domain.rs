//! The local domain of a node: its bounds, activity-based propagation, and a trail to undo them. All in integers.

use super::SparseProblem;
use crate::base::budget::{Budget, Step};
use crate::base::memory::{self, OutOfMemory};

/// Two rows can narrow each other's items a unit at a time, so one propagation makes only so many changes that leave
/// more than half of a range.
const MOST_SMALL_STEPS: u32 = 64;

/// A bound change, made by a branching or by propagation.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Change {
    /// The item is at least `to` if `up`, and otherwise at most that.
    Bound { item: u32, up: bool, to: i64 },
    /// Lowers a row's capacity.
    Shrink { row: u32, by: u32 },
}

impl Change {
    /// The change that gives a 0-1 item this state.
    pub fn fix(item: u32, taken: bool) -> Self {
        Self::Bound { item, up: taken, to: taken.into() }
    }

    /// One side of the branching between `below` and the next quantity.
    pub fn side(item: u32, below: i64, up: bool) -> Self {
        Self::Bound { item, up, to: below + i64::from(up) }
    }
}

pub(crate) struct Domain {
    /// Each item's least and greatest quantity.
    pub bounds: Vec<[i64; 2]>,
    pub capacities: Vec<i64>,
    /// Each row's capacity, less its least activity within the bounds.
    pub slack: Vec<i64>,
    /// Each row's greatest activity less its least.
    pub spread: Vec<i64>,
    pub trail: Vec<Change>,
    /// How far each change of the trail has moved its bound.
    distances: Vec<i64>,
    /// Rows that may force an item.
    pending: Vec<u32>,
    is_pending: Vec<bool>,
    /// Work done since the last propagation.
    work: u64,
}

impl Domain {
    pub fn new(problem: &SparseProblem, budget: &mut Budget) -> Step<Self> {
        let rows = problem.rows.len();
        let (mut slack, mut spread) = (memory::with_capacity(rows)?, memory::with_capacity(rows)?);
        for (terms, capacity) in problem.rows.iter() {
            budget.spend(terms.len() as u64)?;
            let (least, most) = problem.activity_range(terms);
            slack.push(capacity - least);
            spread.push(most - least);
        }
        Ok(Self {
            bounds: memory::collected((0..problem.items() as u32).map(|item| [0, problem.most(item)]))?,
            capacities: memory::copied(&problem.rows.capacities)?,
            slack,
            spread,
            trail: Vec::new(),
            distances: Vec::new(),
            pending: memory::collected(0..rows as u32)?,
            is_pending: memory::filled(true, rows)?,
            work: 0,
        })
    }

    /// The choice that takes the 0-1 items which are fixed at 1, and no other.
    pub fn taken(&self, budget: &mut Budget) -> Step<Vec<bool>> {
        memory::gathered(self.bounds.iter().map(|bounds| bounds[0] > 0), budget)
    }

    /// The state of each 0-1 item.
    pub fn fixings(&self, budget: &mut Budget) -> Step<Vec<Option<bool>>> {
        memory::gathered(
            self.bounds.iter().map(|&[lower, upper]| (lower == upper).then_some(lower > 0)),
            budget,
        )
    }

    #[inline]
    pub fn width(&self, item: u32) -> i64 {
        let [lower, upper] = self.bounds[item as usize];
        upper - lower
    }

    #[inline]
    pub fn is_free(&self, item: u32) -> bool {
        self.width(item) > 0
    }

    pub fn free_items(&self) -> impl Iterator<Item = u32> {
        (0..).zip(&self.bounds).filter(|(_, bounds)| bounds[0] < bounds[1]).map(|(item, _)| item)
    }

    /// Whether the free items can overfill `row`.
    #[inline]
    pub fn binds(&self, row: u32) -> bool {
        self.spread[row as usize] > self.slack[row as usize]
    }

    /// The change that keeps an item fewer than `steps` from its upper bound if `up`, and otherwise from its lower.
    #[inline]
    pub fn within(&self, item: u32, up: bool, steps: i64) -> Change {
        let [lower, upper] = self.bounds[item as usize];
        Change::Bound { item, up, to: if up { upper - (steps - 1) } else { lower + (steps - 1) } }
    }

    /// Returns false if the item's bounds would cross. What follows is left to `propagate`.
    pub fn apply(&mut self, problem: &SparseProblem, change: Change) -> Result<bool, OutOfMemory> {
        let distance = match change {
            Change::Bound { item, up, to } => {
                let [lower, upper] = self.bounds[item as usize];
                let distance = if up { to.saturating_sub(lower) } else { upper.saturating_sub(to) };
                if distance <= 0 || distance > upper - lower {
                    return Ok(distance <= 0);
                }
                self.bounds[item as usize][usize::from(!up)] = to;
                self.work += 10 + 4 * problem.column(item).len() as u64;
                for &(row, weight) in problem.column(item) {
                    self.spread[row as usize] -= weight.abs() * distance;
                    if (weight > 0) == up {
                        self.consume(problem, row as usize, weight.abs() * distance);
                    }
                }
                distance
            }
            Change::Shrink { row, by } => {
                self.capacities[row as usize] -= i64::from(by);
                self.consume(problem, row as usize, by.into());
                by.into()
            }
        };
        memory::push(&mut self.distances, distance)?;
        memory::push(&mut self.trail, change)?;
        Ok(true)
    }

    /// Fixes a 0-1 item that is free.
    pub fn fix(&mut self, problem: &SparseProblem, item: u32, taken: bool) -> Result<(), OutOfMemory> {
        debug_assert!(self.bounds[item as usize] == [0, 1]);
        self.apply(problem, Change::fix(item, taken)).map(drop)
    }

    /// Makes a change to a propagated domain, and propagates it. If that fails, the domain is as it was.
    pub fn try_change(&mut self, problem: &SparseProblem, change: Change, budget: &mut Budget) -> Step<bool> {
        let length = self.trail.len();
        let feasible = self.apply(problem, change)? && self.propagate(problem, budget)?;
        if !feasible {
            self.undo(problem, length);
        }
        Ok(feasible)
    }

    #[inline]
    fn consume(&mut self, problem: &SparseProblem, row: usize, amount: i64) {
        self.slack[row] -= amount;
        if self.slack[row] < problem.heaviest[row] && !self.is_pending[row] {
            self.is_pending[row] = true;
            self.pending.push(row as u32);
        }
    }

    /// Narrows the items that no longer fit in full. Returns false if a row is overfull.
    pub fn propagate(&mut self, problem: &SparseProblem, budget: &mut Budget) -> Step<bool> {
        let mut small_steps = 0;
        while let Some(row) = self.pending.pop() {
            self.is_pending[row as usize] = false;
            let slack = self.slack[row as usize];
            if slack < 0 {
                return Ok(false);
            }
            if self.binds(row) {
                let terms = problem.rows.get(row as usize);
                for &(item, weight) in terms {
                    let width = self.width(item);
                    if weight.abs() * width > slack {
                        let left = if width == 1 { 0 } else { slack / weight.abs() };
                        small_steps += u32::from(left > width / 2);
                        if left <= width / 2 || small_steps <= MOST_SMALL_STEPS {
                            self.apply(problem, self.within(item, weight < 0, left + 1))?;
                        }
                    }
                }
                budget.spend(std::mem::take(&mut self.work) + 2 * terms.len() as u64)?;
            }
        }
        budget.spend(std::mem::take(&mut self.work))?;
        Ok(true)
    }

    /// Goes back to when the trail was `length` long, which must have been a propagated state.
    pub fn undo(&mut self, problem: &SparseProblem, length: usize) {
        for row in self.pending.drain(..) {
            self.is_pending[row as usize] = false;
        }
        for (change, distance) in self.trail.drain(length..).zip(self.distances.drain(length..)) {
            match change {
                Change::Bound { item, up, .. } => {
                    self.bounds[item as usize][usize::from(!up)] += if up { -distance } else { distance };
                    for &(row, weight) in problem.column(item) {
                        self.spread[row as usize] += weight.abs() * distance;
                        self.slack[row as usize] += weight.abs() * distance * i64::from((weight > 0) == up);
                    }
                }
                Change::Shrink { row, .. } => {
                    self.capacities[row as usize] += distance;
                    self.slack[row as usize] += distance;
                }
            }
        }
    }
}
