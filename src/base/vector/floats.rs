//! Eight `f32` lanes: the interface that the search is written against.

use std::ops::{Add, Div, Mul, Sub};

use super::words::Words;

pub(crate) const LANES: usize = 8;

/// Eight numbers in memory, aligned so that no load straddles a cache line.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[repr(C, align(32))]
pub(crate) struct Block(pub [f32; LANES]);

/// Eight numbers in a register. A mask has every bit of a lane set or clear.
pub(crate) trait Floats:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
    /// Two blocks, in as few registers as the instruction set allows.
    type Pair: Span;
    /// The whole numbers of the same instruction set.
    type Words: Words;

    fn splat(value: f32) -> Self;
    fn from_lanes(lanes: [f32; LANES]) -> Self;
    fn load(block: &Block) -> Self;
    fn block(self) -> Block;
    /// `self · factor + addend`, rounded once or twice.
    fn mul_add(self, factor: Self, addend: Self) -> Self;
    fn abs(self) -> Self;
    /// `other` where either is NaN.
    fn max(self, other: Self) -> Self;
    /// `1 / self`, to at least 11 bits.
    fn rough_reciprocal(self) -> Self;
    fn greater(self, other: Self) -> Self;
    /// The mask of the lane numbered `index`, if there is one.
    fn lane_mask(index: usize) -> Self;
    fn select(self, if_set: Self, if_clear: Self) -> Self;
    /// The sign bit of each lane, whether or not it is a mask.
    fn bits(self) -> u32;
    fn sum(self) -> f32;
    /// Lane i holds the sum of `vectors[i]`.
    fn sums(vectors: [Self; LANES]) -> Self;
    /// Replaces the bits `index_bits` of lane i by `first + i`. Of numbers that are not negative, the
    /// least or greatest key then names its own position.
    fn keyed(self, first: usize, index_bits: u32) -> Self;
    /// Compares the lanes' bits as signed integers, as do the next three.
    fn lesser_keys(self, other: Self) -> Self;
    fn greater_keys(self, other: Self) -> Self;
    fn least_key(self) -> u32;
    fn greatest_key(self) -> u32;
}

/// Neighbouring blocks in registers.
pub(crate) trait Span: Copy {
    const BLOCKS: usize;
    const REGISTERS: usize;

    fn splat(value: f32) -> Self;
    /// The span numbered `index` of some blocks.
    fn load(blocks: &[Block], index: usize) -> Self;
    fn store(self, blocks: &mut [Block], index: usize);
    fn mul_add(self, factor: Self, addend: Self) -> Self;
    fn abs(self) -> Self;
}

/// Work that is generic over the instruction set. Mark `run` and all that it calls `#[inline(always)]`.
pub(crate) trait Job {
    type Output;

    fn run<V: Floats>(self) -> Self::Output;
}
