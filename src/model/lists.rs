//! A sparse matrix in compressed form, by rows or by columns.

use crate::base::budget::{Budget, Step};
use crate::base::memory::{self, OutOfMemory};

/// Lists of indexed numbers, one after another.
#[derive(Debug, Default)]
pub(crate) struct Lists<T> {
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
        memory::reserve(&mut self.ends, 1)?;
        self.entries.extend(list);
        self.ends.push(self.entries.len());
        Ok(())
    }

    pub fn try_clone(&self) -> Result<Self, OutOfMemory> {
        Ok(Self { ends: memory::copied(&self.ends)?, entries: memory::copied(&self.entries)? })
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

/// Keeps the elements whose index passes.
pub(crate) fn retain_at<T>(vector: &mut Vec<T>, keep: impl Fn(usize) -> bool) {
    let mut indices = 0..;
    vector.retain(|_| indices.next().is_some_and(&keep));
}
