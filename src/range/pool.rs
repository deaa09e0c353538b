//! The best distinct solutions seen so far, up to some number.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};
use std::hash::{BuildHasherDefault, DefaultHasher};

use super::shared::Shared;
use crate::base::budget::{Budget, Halt, Step};
use crate::base::memory::{self, OutOfMemory};
use crate::model::{Cutoff, Solution};

/// The columns that a solution takes, 64 to a word, with each quantity in its one spelling.
type Key = Vec<u64>;

pub(super) struct SolutionPool {
    size: usize,
    /// The worst is on top.
    heap: BinaryHeap<Reverse<(i64, Key)>>,
    members: HashSet<Key, BuildHasherDefault<DefaultHasher>>,
}

impl SolutionPool {
    /// Nothing is reserved, since a caller who wants all solutions names a huge size.
    pub fn new(size: usize) -> Self {
        Self { size, heap: BinaryHeap::new(), members: HashSet::default() }
    }

    /// What a solution has to pass to get in.
    pub fn cutoff(&self) -> Cutoff {
        let worst = self.heap.peek().filter(|_| self.heap.len() == self.size);
        worst.map_or(Cutoff::NONE, |worst| Cutoff::above(worst.0.0))
    }

    /// Takes a solution in, unless it is there already or too poor.
    pub fn insert(&mut self, value: i64, columns: &[bool], shared: &Shared, budget: &mut Budget) -> Step<()> {
        let key = key_of(columns, shared)?;
        if !self.cutoff().admits(value) || self.members.contains(&key) {
            return Ok(());
        }
        let bytes_of_each = size_of::<Solution>() + 100 + 2 * columns.len() + 8 * shared.encoding.items();
        budget.claim_memory(self.heap.len().saturating_mul(bytes_of_each))?;
        self.heap.try_reserve(1).and(self.members.try_reserve(1)).map_err(|_| Halt::OutOfMemory)?;
        self.members.insert(memory::copied(&key)?);
        self.heap.push(Reverse((value, key)));
        if self.heap.len() > self.size
            && let Some(Reverse((_, worst))) = self.heap.pop()
        {
            self.members.remove(&worst);
        }
        Ok(())
    }

    /// The best comes first.
    pub fn into_ranking(self, shared: &Shared) -> Result<Vec<Solution>, OutOfMemory> {
        let mut ranking = memory::with_capacity(self.heap.len())?;
        let mut columns = memory::filled(false, shared.model.items())?;
        for Reverse((value, key)) in self.heap.into_sorted_vec() {
            for (column, taken) in columns.iter_mut().enumerate() {
                *taken = key[column / 64] >> (column % 64) & 1 == 1;
            }
            let mut solution = Solution::blank();
            solution.set_columns(shared.encoding, &shared.scale, &columns, value)?;
            ranking.push(solution);
        }
        Ok(ranking)
    }
}

fn key_of(columns: &[bool], shared: &Shared) -> Result<Key, OutOfMemory> {
    let (mut key, encoding) = (memory::filled(0, columns.len().div_ceil(64))?, shared.encoding);
    let set = |(column, taken): (usize, bool)| key[column / 64] |= u64::from(taken) << (column % 64);
    if encoding.is_identity() {
        columns.iter().copied().enumerate().for_each(set);
    } else {
        let items = 0..shared.encoding.items();
        items.flat_map(|item| encoding.spell(item, encoding.taken(item, columns))).for_each(set);
    }
    Ok(key)
}
