//! The promise by brute force, in 128-bit integers. It shares no code with the solver.

use std::rc::Rc;

use crate::data::Data;
use crate::handle::{MKB_UNFIXED, Range};

/// A feasible choice of items.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Choice {
    pub value: i128,
    pub items: u32,
}

impl Choice {
    pub fn count(self) -> i32 {
        self.items.count_ones() as i32
    }

    pub fn takes(self, item: usize) -> i32 {
        (self.items >> item & 1) as i32
    }
}

#[derive(Clone)]
pub struct Model {
    /// Best first.
    feasible: Rc<[Choice]>,
    /// Those within the restriction, best first.
    pub inside: Vec<Choice>,
    pub fixings: Vec<i32>,
    pub window: Range,
    /// The least value that is wanted.
    pub cutoff: Option<i128>,
    pub only_optimal: bool,
}

impl Model {
    pub fn new(data: &Data) -> Self {
        let sum = |numbers: &[i64], items: u32| -> i128 {
            (0..numbers.len()).filter(|j| items >> j & 1 == 1).map(|j| i128::from(numbers[j])).sum()
        };
        let fits = |items| {
            data.weights.iter().zip(&data.capacities).all(|(row, &limit)| sum(row, items) <= limit.into())
        };
        // No weight is negative, so every solution extends one with an item less.
        let mut feasible = vec![Choice { value: 0, items: 0 }];
        for (item, &profit) in data.profits.iter().enumerate() {
            for index in 0..feasible.len() {
                let Choice { value, items } = feasible[index];
                if fits(items | 1 << item) {
                    feasible.push(Choice { value: value + i128::from(profit), items: items | 1 << item });
                }
            }
        }
        feasible.sort_by_key(|choice| -choice.value);
        let (fixings, window) = (vec![MKB_UNFIXED; data.items()], (0, i32::MAX));
        let inside = feasible.clone();
        Self { feasible: feasible.into(), inside, fixings, window, cutoff: None, only_optimal: true }
    }

    pub fn restrict(&mut self, fixings: Vec<i32>, window: Range) {
        let with = |state| (0..fixings.len()).filter(|&j| fixings[j] == state).map(|j| 1 << j).sum::<u32>();
        let (zeros, ones) = (with(0), with(1));
        let keeps = |choice: &&Choice| {
            choice.items & (zeros | ones) == ones && (window.0..=window.1).contains(&choice.count())
        };
        self.inside = self.feasible.iter().filter(keeps).copied().collect();
        (self.fixings, self.window) = (fixings, window);
    }

    pub fn feasible(&self, items: u32) -> Option<Choice> {
        self.feasible.iter().find(|choice| choice.items == items).copied()
    }

    /// The solution with this rank in the restriction, or the worst there, or the best of all.
    pub fn ranked(&self, rank: usize) -> Choice {
        *self.inside.get(rank).or(self.inside.last()).unwrap_or(&self.feasible[0])
    }

    pub fn optimum(&self) -> Option<i128> {
        self.best_with(|_| true)
    }

    pub fn best_with(&self, count: impl Fn(i32) -> bool) -> Option<i128> {
        self.inside.iter().find(|choice| count(choice.count())).map(|choice| choice.value)
    }

    pub fn wanted(&self) -> &[Choice] {
        let least = self.cutoff.max(self.optimum().filter(|_| self.only_optimal));
        &self.inside[..self.inside.partition_point(|choice| Some(choice.value) >= least)]
    }

    pub fn exact_range(&self) -> Range {
        let counts = self.wanted().iter().map(|choice| choice.count());
        counts.clone().min().zip(counts.max()).unwrap_or((1, 0))
    }
}
