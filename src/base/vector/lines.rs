//! Storage for blocks that is aligned to cache lines.

use std::ops::{Deref, DerefMut};

use super::floats::Block;

#[derive(Debug, Clone, Copy, Default)]
#[repr(C, align(64))]
struct Line([Block; 2]);

/// A slice of `[Block; K]` that starts on a cache line, so that no pair of blocks straddles two.
#[derive(Debug)]
pub(crate) struct Lines<const K: usize> {
    lines: Vec<Line>,
    length: usize,
}

impl<const K: usize> Lines<K> {
    /// `None` if there is no memory for them.
    pub fn zeros(length: usize) -> Option<Self> {
        let (count, mut lines) = (length.checked_mul(K)?.div_ceil(2), Vec::new());
        lines.try_reserve_exact(count).ok()?;
        lines.resize(count, Line::default());
        Some(Self { lines, length })
    }
}

impl<const K: usize> Deref for Lines<K> {
    type Target = [[Block; K]];

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        // SAFETY: a line is two blocks with no padding, and `zeros` has made at least `length · K` of them.
        unsafe { std::slice::from_raw_parts(self.lines.as_ptr().cast(), self.length) }
    }
}

impl<const K: usize> DerefMut for Lines<K> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Self::Target {
        // SAFETY: as for `deref`.
        unsafe { std::slice::from_raw_parts_mut(self.lines.as_mut_ptr().cast(), self.length) }
    }
}
