//! Fixed items and a window on the count, updated in place.

use super::{ProblemRef, Window};
use crate::base::budget::{Budget, STRETCH, Step};
use crate::base::memory::{self, OutOfMemory};

/// A part of a problem's solutions, and what is left to decide in it.
#[derive(Debug, Default)]
pub(crate) struct Restriction {
    fixings: Vec<Option<bool>>,
    window: Window,
    free: Vec<u32>,
    /// Each capacity less the weights of the items fixed at 1.
    capacities_left: Vec<i64>,
    /// Each capacity less the least activity that the fixings allow.
    slacks: Vec<i64>,
    overfull_rows: usize,
    total_units: usize,
    /// The units and the profit of the items fixed at 1.
    taken: i64,
    taken_value: i64,
    /// The units of the free items, and those of their profits that are positive.
    free_units: i64,
    free_gain: i64,
}

impl Restriction {
    /// No fixings and no window.
    pub fn none(problem: ProblemRef, budget: &mut Budget) -> Step<Self> {
        let mut slacks = memory::copied(problem.capacities())?;
        for (row, slack) in slacks.iter_mut().enumerate() {
            *slack -= problem.weights(row).activity_range(budget)?.0;
        }
        let (mut free_units, mut free_gain) = (0, 0);
        for (units, profits) in problem.units().chunks(STRETCH).zip(problem.profits().chunks(STRETCH)) {
            budget.spend(units.len() as u64)?;
            free_units += units.iter().sum::<i64>();
            free_gain += profits.iter().map(|&profit| profit.max(0)).sum::<i64>();
        }
        Ok(Self {
            fixings: memory::filled(None, problem.items())?,
            window: (0, usize::MAX),
            total_units: free_units as usize,
            free: memory::gathered(0..problem.items() as u32, budget)?,
            capacities_left: memory::copied(problem.capacities())?,
            overfull_rows: slacks.iter().filter(|&&slack| slack < 0).count(),
            slacks,
            taken: 0,
            taken_value: 0,
            free_units,
            free_gain,
        })
    }

    pub fn try_clone(&self) -> Result<Self, OutOfMemory> {
        let mut free = memory::with_capacity(self.fixings.len())?;
        free.extend_from_slice(&self.free);
        let (capacities_left, slacks) =
            (memory::copied(&self.capacities_left)?, memory::copied(&self.slacks)?);
        Ok(Self { fixings: memory::copied(&self.fixings)?, free, capacities_left, slacks, ..*self })
    }

    /// Replaces the whole restriction without allocating. Empty `fixings` fix nothing.
    /// Returns whether a fixing changed.
    pub fn replace(&mut self, problem: ProblemRef, fixings: &[Option<bool>], window: Window) -> bool {
        let mut changed = false;
        self.window = window;
        self.free.clear();
        for item in 0..self.fixings.len() {
            let new = fixings.get(item).copied().flatten();
            if new.is_none() {
                self.free.push(item as u32);
            }
            if new != self.fixings[item] {
                self.change(problem, item, new);
                changed = true;
            }
        }
        changed
    }

    fn change(&mut self, problem: ProblemRef, item: usize, new: Option<bool>) {
        let old = std::mem::replace(&mut self.fixings[item], new);
        let step = |state: Option<bool>| i64::from(new == state) - i64::from(old == state);
        let (taken, freed, left_out) = (step(Some(true)), step(None), step(Some(false)));
        let (profit, units) = (problem.profits()[item], problem.units()[item]);
        self.taken += taken * units;
        self.taken_value += taken * profit;
        self.free_units += freed * units;
        self.free_gain += freed * profit.max(0);
        let mut update = |row: usize, weight: i64| {
            self.capacities_left[row] -= taken * weight;
            self.overfull_rows -= usize::from(self.slacks[row] < 0);
            self.slacks[row] -= if weight > 0 { taken * weight } else { -left_out * weight };
            self.overfull_rows += usize::from(self.slacks[row] < 0);
        };
        match problem {
            ProblemRef::Dense(problem) => {
                (0..problem.rows()).for_each(|row| update(row, problem.row(row)[item]))
            }
            ProblemRef::Sparse(problem) => {
                problem.column(item as u32).iter().for_each(|&(row, weight)| update(row as usize, weight))
            }
        }
    }

    /// Follows a change of the profits.
    #[inline(always)]
    pub fn revalue(&mut self, profits: &[i64]) {
        let (mut taken_value, mut free_gain) = (0, 0);
        for (&fixing, &profit) in self.fixings.iter().zip(profits) {
            taken_value += profit & -i64::from(fixing.unwrap_or(false));
            free_gain += profit.max(0) & -i64::from(fixing.is_none());
        }
        (self.taken_value, self.free_gain) = (taken_value, free_gain);
    }

    /// Follows a rise of a row's capacity, which is given modulo 2⁶⁴.
    pub fn raise_capacity(&mut self, row: usize, rise: i64) {
        self.overfull_rows -= usize::from(self.slacks[row] < 0);
        self.capacities_left[row] = self.capacities_left[row].wrapping_add(rise);
        self.slacks[row] = self.slacks[row].wrapping_add(rise);
        self.overfull_rows += usize::from(self.slacks[row] < 0);
    }

    pub fn fixings(&self) -> &[Option<bool>] {
        &self.fixings
    }

    pub fn window(&self) -> Window {
        self.window
    }

    pub fn free(&self) -> &[u32] {
        &self.free
    }

    pub fn capacities_left(&self) -> &[i64] {
        &self.capacities_left
    }

    pub fn slacks(&self) -> &[i64] {
        &self.slacks
    }

    /// The count of the items fixed at 1.
    pub fn taken(&self) -> usize {
        self.taken as usize
    }

    pub fn taken_value(&self) -> i64 {
        self.taken_value
    }

    /// The count of all items.
    pub fn total_units(&self) -> usize {
        self.total_units
    }

    /// The count of the free items.
    pub fn free_units(&self) -> usize {
        self.free_units as usize
    }

    /// The counts that the window and the fixings allow. `None` if there are none, or a row is overfull.
    pub fn counts(&self) -> Option<Window> {
        let lower = self.window.0.max(self.taken());
        let upper = self.window.1.min(self.taken() + self.free_units());
        (lower <= upper && self.overfull_rows == 0).then_some((lower, upper))
    }

    /// The value with every free item of positive profit taken.
    pub fn upper_bound(&self) -> i64 {
        self.taken_value + self.free_gain
    }

    pub fn contains(&self, chosen: &[bool], count: usize) -> bool {
        let agree = |kept, (&fixing, &taken): (&Option<bool>, &bool)| kept & (fixing != Some(!taken));
        (self.window.0..=self.window.1).contains(&count) && self.fixings.iter().zip(chosen).fold(true, agree)
    }
}
