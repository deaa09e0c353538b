//! Which variables are basic, and every variable's bounds, value and reduced cost.

use super::blocks::assign;
use crate::base::budget::{Budget, Step};
use crate::base::memory::{self, OutOfMemory};
use crate::model::retain_at;

pub(super) const PRIMAL_TOLERANCE: f64 = 1e-9;
/// Marks a place as a slot among the tight rows, or as an item at a bound.
const NON_BASIC: u32 = 1 << 31;

#[derive(Default)]
pub(super) struct SparseBasis {
    pub items: usize,
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    pub values: Vec<f64>,
    pub reduced: Vec<f64>,
    places: Vec<u32>,
    /// The variable at each position.
    pub basic: Vec<u32>,
    /// The row in each slot. A row is tight if its load is not basic.
    pub tight: Vec<u32>,
    /// The squared norms of the inverse's rows, for steepest-edge pricing.
    pub norms: Vec<f64>,
    pub objective: f64,
    /// The pivots since the values were last recomputed, and their work.
    pub age: (u32, u64),
}

impl SparseBasis {
    pub fn of_items(costs: &[f64], upper: Vec<f64>) -> Result<Self, OutOfMemory> {
        let items = costs.len();
        Ok(Self {
            items,
            lower: memory::filled(0.0, items)?,
            values: memory::collected(
                costs.iter().zip(&upper).map(|(&cost, upper)| f64::from(cost > 0.0) * upper),
            )?,
            reduced: memory::copied(costs)?,
            places: memory::filled(NON_BASIC, items)?,
            objective: costs.iter().zip(&upper).map(|(cost, upper)| cost.max(0.0) * upper).sum(),
            upper,
            ..Self::default()
        })
    }

    pub fn copy_from(&mut self, other: &Self, budget: &mut Budget) -> Step<()> {
        assign(&mut self.lower, &other.lower, budget)?;
        assign(&mut self.upper, &other.upper, budget)?;
        assign(&mut self.values, &other.values, budget)?;
        assign(&mut self.reduced, &other.reduced, budget)?;
        assign(&mut self.places, &other.places, budget)?;
        assign(&mut self.basic, &other.basic, budget)?;
        assign(&mut self.tight, &other.tight, budget)?;
        assign(&mut self.norms, &other.norms, budget)?;
        (self.items, self.objective, self.age) = (other.items, other.objective, other.age);
        Ok(())
    }

    #[inline(always)]
    pub fn position(&self, variable: usize) -> Option<usize> {
        let place = self.places[variable];
        (place < NON_BASIC).then_some(place as usize)
    }

    /// The slot of a tight row's variable.
    #[inline(always)]
    pub fn slot(&self, variable: usize) -> usize {
        (self.places[variable] - NON_BASIC) as usize
    }

    /// How far the variable at `position` is out of its bounds. Not positive if it is within them.
    #[inline(always)]
    pub fn excess(&self, position: usize) -> f64 {
        let variable = self.basic[position] as usize;
        let value = self.values[variable];
        (self.lower[variable] - value).max(value - self.upper[variable])
    }

    /// Appends a slack row.
    pub fn add_row(&mut self, load: f64, (lower, upper): (f64, f64)) -> Result<(), OutOfMemory> {
        memory::push(&mut self.norms, 1.0)?;
        memory::push(&mut self.places, self.basic.len() as u32)?;
        memory::push(&mut self.basic, self.values.len() as u32)?;
        memory::push(&mut self.lower, lower)?;
        memory::push(&mut self.upper, upper)?;
        memory::push(&mut self.values, load)?;
        memory::push(&mut self.reduced, 0.0)
    }

    /// Swaps `entering` for the variable at `position`. A row that turns tight takes the last slot, and
    /// then the last slot's row fills that of a row that turns slack.
    pub fn exchange(&mut self, position: usize, entering: usize) -> Result<(), OutOfMemory> {
        let (items, leaving) = (self.items, self.basic[position] as usize);
        let mut place = NON_BASIC;
        if leaving >= items {
            place += self.tight.len() as u32;
            memory::push(&mut self.tight, (leaving - items) as u32)?;
        }
        self.places[leaving] = place;
        if entering >= items {
            let (slot, last) = (self.slot(entering), self.tight.len() - 1);
            self.places[items + self.tight[last] as usize] = NON_BASIC + slot as u32;
            self.tight.swap_remove(slot);
        }
        (self.basic[position], self.places[entering]) = (entering as u32, position as u32);
        Ok(())
    }

    /// Removes slack rows. The positions that stay keep their order.
    pub fn retain_rows(&mut self, keep: &[bool]) -> Result<(), OutOfMemory> {
        let items = self.items;
        let stays = |variable: usize| variable < items || keep[variable - items];
        let mut kept = 0;
        let renamed = memory::collected(keep.iter().map(|&stays| {
            kept += u32::from(stays);
            kept - u32::from(stays)
        }))?;
        for numbers in [&mut self.lower, &mut self.upper, &mut self.values, &mut self.reduced] {
            retain_at(numbers, stays);
        }
        retain_at(&mut self.places, stays);
        retain_at(&mut self.norms, |position| stays(self.basic[position] as usize));
        self.basic.retain(|&variable| stays(variable as usize));
        self.tight.iter_mut().for_each(|row| *row = renamed[*row as usize]);
        for (position, variable) in (0..).zip(&mut self.basic) {
            if let Some(row) = (*variable as usize).checked_sub(items) {
                *variable = items as u32 + renamed[row];
            }
            self.places[*variable as usize] = position;
        }
        Ok(())
    }

    /// Makes every row slack. Values are left to the caller.
    pub fn clear(&mut self) {
        self.places[..self.items].fill(NON_BASIC);
        for row in 0..self.basic.len() {
            (self.basic[row], self.places[self.items + row]) = ((self.items + row) as u32, row as u32);
        }
        self.tight.clear();
        self.norms.fill(1.0);
    }
}
