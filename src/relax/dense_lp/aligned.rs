//! Arrays of doubles that start on a cache line, so that no vector load straddles two.

use std::ops::{Deref, DerefMut};

use crate::base::memory::{self, OutOfMemory};

/// Columns in a tile.
pub(super) const LANES: usize = 16;
pub(super) type Lanes = [f64; LANES];

const LINE: usize = 64;

/// As `std::array::from_fn`, which is not always inlined, and then loses the kernel's instructions.
#[inline(always)]
pub(super) fn lanes<const N: usize>(entry: impl Fn(usize) -> f64) -> [f64; N] {
    let mut lanes = [0.0; N];
    for (index, lane) in lanes.iter_mut().enumerate() {
        *lane = entry(index);
    }
    lanes
}

/// Doubles that start on a cache line. They must stay within their first capacity, since a move would misalign them.
#[derive(Debug)]
pub(super) struct Doubles {
    storage: Vec<f64>,
    start: usize,
}

impl Doubles {
    pub fn with_capacity(capacity: usize) -> Result<Self, OutOfMemory> {
        let mut storage: Vec<f64> = memory::with_capacity(capacity + LINE / size_of::<f64>())?;
        let start = storage.as_ptr().addr().wrapping_neg() % LINE / size_of::<f64>();
        storage.resize(start, 0.0);
        Ok(Self { storage, start })
    }

    pub fn zeros(length: usize) -> Result<Self, OutOfMemory> {
        let mut doubles = Self::with_capacity(length)?;
        doubles.resize(length);
        Ok(doubles)
    }

    /// New entries are zero.
    #[inline(always)]
    pub fn resize(&mut self, length: usize) {
        self.storage.resize(self.start + length, 0.0);
    }
}

impl Deref for Doubles {
    type Target = [f64];

    #[inline(always)]
    fn deref(&self) -> &[f64] {
        &self.storage[self.start..]
    }
}

impl DerefMut for Doubles {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [f64] {
        &mut self.storage[self.start..]
    }
}

/// The same, in whole tiles.
#[derive(Debug)]
pub(super) struct Tiles(Doubles);

impl Tiles {
    pub fn with_capacity(capacity: usize) -> Result<Self, OutOfMemory> {
        Doubles::with_capacity(capacity * LANES).map(Self)
    }

    #[inline(always)]
    pub fn resize(&mut self, length: usize) {
        self.0.resize(length * LANES);
    }
}

impl Deref for Tiles {
    type Target = [Lanes];

    #[inline(always)]
    fn deref(&self) -> &[Lanes] {
        self.0.as_chunks().0
    }
}

impl DerefMut for Tiles {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [Lanes] {
        self.0.as_chunks_mut().0
    }
}
