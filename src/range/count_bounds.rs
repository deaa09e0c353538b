//! For each count that was looked at, a value that no wanted solution with that count exceeds.

use crate::base::memory::{self, OutOfMemory};

/// The counts rise.
#[derive(Debug, Default)]
pub(super) struct CountBounds(pub Vec<(usize, i64)>);

impl CountBounds {
    pub fn get(&self, count: usize) -> Option<i64> {
        self.0.binary_search_by_key(&count, |entry| entry.0).ok().map(|index| self.0[index].1)
    }

    pub fn tighten(&mut self, count: usize, bound: i64) -> Result<(), OutOfMemory> {
        match self.0.binary_search_by_key(&count, |entry| entry.0) {
            Ok(index) => self.0[index].1 = self.0[index].1.min(bound),
            Err(index) => {
                memory::reserve(&mut self.0, 1)?;
                self.0.insert(index, (count, bound));
            }
        }
        Ok(())
    }
}
