//! One block or two at a time, for loops down a column. AVX-512 holds two in one register.

use super::floats::{Block, Floats, Span};

/// `N` blocks, each in a register of its own.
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
