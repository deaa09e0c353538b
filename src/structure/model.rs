//! A 0-1 problem stored by its non-zero weights. These may be negative, so a window is two more rows.

use crate::budget::{Budget, Step};
use crate::memory::{self, OutOfMemory};
use crate::problem::{Core, chosen_sum};

/// What a search holds for each non-zero weight: by row and by column, exact and rounded, old and new.
const BYTES_PER_WEIGHT: usize = 112;

/// An item or a row, and its weight.
pub(super) type Term = (u32, i64);

/// Lists of indexed numbers, one after another.
#[derive(Debug, Default)]
pub(super) struct Lists<T> {
    ends: Vec<usize>,
    entries: Vec<(u32, T)>,
}

impl<T: Copy + Default> Lists<T> {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn entries(&self) -> usize {
        self.entries.len()
    }

    #[inline(always)]
    pub fn get(&self, list: usize) -> &[(u32, T)] {
        &self.entries[if list == 0 { 0 } else { self.ends[list - 1] }..self.ends[list]]
    }

    pub fn push(&mut self, list: impl ExactSizeIterator<Item = (u32, T)>) -> Result<(), OutOfMemory> {
        memory::reserve(&mut self.entries, list.len())?;
        self.entries.extend(list);
        memory::push(&mut self.ends, self.entries.len())
    }

    pub fn retain(&mut self, keep: impl Fn(usize) -> bool) {
        let (mut start, mut lists, mut entries) = (0, 0, 0);
        for list in 0..self.len() {
            let end = self.ends[list];
            if keep(list) {
                self.entries.copy_within(start..end, entries);
                entries += end - start;
                self.ends[lists] = entries;
                lists += 1;
            }
            start = end;
        }
        self.ends.truncate(lists);
        self.entries.truncate(entries);
    }

    /// One list for each index below `width`.
    pub fn transposed(&self, width: usize, budget: &mut Budget) -> Step<Self> {
        let mut ends = memory::filled(0, width)?;
        for list in 0..self.len() {
            budget.spend(self.get(list).len() as u64)?;
            self.get(list).iter().for_each(|&(index, _)| ends[index as usize] += 1);
        }
        let mut start = 0;
        for end in &mut ends {
            start += std::mem::replace(end, start);
        }
        let mut entries = memory::filled((0, T::default()), start)?;
        for list in 0..self.len() {
            budget.spend(4 * self.get(list).len() as u64)?;
            for &(index, number) in self.get(list) {
                entries[ends[index as usize]] = (list as u32, number);
                ends[index as usize] += 1;
            }
        }
        Ok(Self { ends, entries })
    }
}

/// Inequalities `terms · x ≤ capacity`. Each lists its items in order, and its absolute weights sum
/// to less than 2⁶³.
#[derive(Debug, Default)]
pub(super) struct Rows {
    pub terms: Lists<i64>,
    pub capacities: Vec<i64>,
}

impl Rows {
    pub fn len(&self) -> usize {
        self.capacities.len()
    }

    #[inline]
    pub fn get(&self, row: usize) -> &[Term] {
        self.terms.get(row)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&[Term], i64)> {
        self.capacities.iter().enumerate().map(|(row, &capacity)| (self.get(row), capacity))
    }

    pub fn push(&mut self, terms: &[Term], capacity: i64) -> Result<(), OutOfMemory> {
        self.terms.push(terms.iter().copied())?;
        memory::push(&mut self.capacities, capacity)
    }

    pub fn retain(&mut self, keep: impl Fn(usize) -> bool) {
        self.terms.retain(&keep);
        retain_at(&mut self.capacities, keep);
    }
}

/// Keeps the elements whose index passes.
pub(super) fn retain_at<T>(vector: &mut Vec<T>, keep: impl Fn(usize) -> bool) {
    let mut indices = 0..;
    vector.retain(|_| indices.next().is_some_and(&keep));
}

/// `max profits · x` under the rows. No capacity is above its row's positive weights in sum.
#[derive(Debug)]
pub(super) struct Model {
    pub profits: Vec<i64>,
    pub rows: Rows,
    pub columns: Lists<i64>,
    /// Each row's largest absolute weight.
    pub heaviest: Vec<i64>,
}

impl Model {
    pub fn new(profits: Vec<i64>, rows: Rows, budget: &mut Budget) -> Step<Self> {
        let columns = rows.terms.transposed(profits.len(), budget)?;
        let heaviest = |(terms, _): (&[Term], _)| terms.iter().map(|term| term.1.abs()).max().unwrap_or(0);
        let heaviest = memory::collected(rows.iter().map(heaviest))?;
        Ok(Self { profits, rows, columns, heaviest })
    }

    /// The rows of `core` that can bind, and a window on the count in place of its own.
    pub fn of(core: &Core, (min_count, max_count): (usize, usize), budget: &mut Budget) -> Step<Self> {
        let (mut rows, mut terms) = (Rows::default(), memory::with_capacity(core.items())?);
        for (row, &capacity) in core.capacities.iter().enumerate() {
            budget.spend(2 * core.items() as u64)?;
            terms.clear();
            terms.extend((0..).zip(core.row(row).iter().copied()).filter(|term| term.1 != 0));
            if terms.iter().map(|term| term.1).sum::<i64>() > capacity {
                budget.claim_memory((rows.terms.entries() + terms.len()) * BYTES_PER_WEIGHT)?;
                rows.push(&terms, capacity)?;
            }
        }
        for (binds, sign, count) in [(min_count > 0, -1, min_count), (max_count < core.items(), 1, max_count)]
        {
            if binds {
                terms.clear();
                terms.extend((0..core.items() as u32).map(|item| (item, sign)));
                rows.push(&terms, sign * count as i64)?;
            }
        }
        Self::new(memory::copied(&core.profits)?, rows, budget)
    }

    pub fn items(&self) -> usize {
        self.profits.len()
    }

    /// The work of one pass over the model.
    pub fn size(&self) -> u64 {
        (self.items() + self.rows.len() + self.columns.entries()) as u64
    }

    #[inline]
    pub fn column(&self, item: u32) -> &[Term] {
        self.columns.get(item as usize)
    }

    /// A hash of an item's profit and weights, each divided by `divisor`.
    pub fn fingerprint(&self, item: u32, divisor: i64) -> u64 {
        let part = |number: i64| (if divisor == 1 { number } else { number / divisor }) as u64;
        let mix =
            |hash: u64, number: u64| (hash.rotate_left(23) ^ number).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let start = mix(1, part(self.profits[item as usize]));
        self.column(item).iter().fold(start, |hash, &(row, weight)| mix(mix(hash, row.into()), part(weight)))
    }

    pub fn value(&self, chosen: &[bool]) -> i64 {
        chosen_sum(&self.profits, chosen)
    }

    pub fn admits(&self, chosen: &[bool]) -> bool {
        self.rows.iter().all(|(terms, capacity)| load(terms, chosen) <= capacity)
    }
}

pub(super) fn load(terms: &[Term], chosen: &[bool]) -> i64 {
    terms.iter().map(|&(item, weight)| weight * i64::from(chosen[item as usize])).sum()
}
