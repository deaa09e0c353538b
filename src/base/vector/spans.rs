//! One block or two at a time, for loops down a column. AVX-512 holds two in one register.

use std::ops::{Deref, DerefMut};

use super::floats::{Block, Floats, Span};

/// So many blocks, each in a register of its own.
#[derive(Clone, Copy)]
pub(crate) struct Apart<V, const N: usize>([V; N]);

pub(crate) type Single<V> = Apart<V, 1>;

impl<V: Floats, const N: usize> Span for Apart<V, N> {
    const BLOCKS: usize = N;
    const REGISTERS: usize = N;

    #[inline(always)]
    fn splat(value: f32) -> Self {
        Self([V::splat(value); N])
    }

    #[inline(always)]
    fn load(blocks: &[Block], index: usize) -> Self {
        let mut span = Self::splat(0.0);
        for part in 0..N {
            span.0[part] = V::load(&blocks[N * index + part]);
        }
        span
    }

    #[inline(always)]
    fn store(self, blocks: &mut [Block], index: usize) {
        for part in 0..N {
            blocks[N * index + part] = self.0[part].block();
        }
    }

    #[inline(always)]
    fn mul_add(mut self, factor: Self, addend: Self) -> Self {
        for part in 0..N {
            self.0[part] = self.0[part].mul_add(factor.0[part], addend.0[part]);
        }
        self
    }

    #[inline(always)]
    fn abs(mut self) -> Self {
        for part in 0..N {
            self.0[part] = self.0[part].abs();
        }
        self
    }
}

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
