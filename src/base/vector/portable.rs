//! The lanes as plain arrays, for any processor.

use std::array::from_fn;
use std::ops::{Add, Div, Mul, Sub};

use super::floats::{Block, Floats, LANES};
use super::spans::Apart;
use super::words::PlainWords;

#[derive(Clone, Copy)]
pub(super) struct Portable([f32; LANES]);

fn mask(set: bool) -> f32 {
    f32::from_bits(u32::from(set).wrapping_neg())
}

impl Portable {
    #[inline(always)]
    fn zip(self, other: Self, join: impl Fn(f32, f32) -> f32) -> Self {
        Self(from_fn(|lane| join(self.0[lane], other.0[lane])))
    }

    #[inline(always)]
    fn zip_keys(self, other: Self, join: impl Fn(i32, i32) -> i32) -> Self {
        self.zip(other, |a, b| f32::from_bits(join(a.to_bits() as i32, b.to_bits() as i32) as u32))
    }

    #[inline(always)]
    fn keys(self) -> impl Iterator<Item = i32> {
        self.0.into_iter().map(|lane| lane.to_bits() as i32)
    }
}

macro_rules! operators {
    ($($name:ident $method:ident),*) => {$(
        impl $name for Portable {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                self.zip(other, f32::$method)
            }
        }
    )*};
}
operators!(Add add, Sub sub, Mul mul, Div div);

impl Floats for Portable {
    type Pair = Apart<Self, 2>;
    type Words = PlainWords;

    #[inline(always)]
    fn splat(value: f32) -> Self {
        Self([value; LANES])
    }

    #[inline(always)]
    fn from_lanes(lanes: [f32; LANES]) -> Self {
        Self(lanes)
    }

    #[inline(always)]
    fn load(block: &Block) -> Self {
        Self(block.0)
    }

    #[inline(always)]
    fn block(self) -> Block {
        Block(self.0)
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, addend: Self) -> Self {
        self * factor + addend
    }

    #[inline(always)]
    fn abs(self) -> Self {
        Self(from_fn(|lane| self.0[lane].abs()))
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        self.zip(other, |a, b| if a > b { a } else { b })
    }

    #[inline(always)]
    fn rough_reciprocal(self) -> Self {
        Self::splat(1.0) / self
    }

    #[inline(always)]
    fn greater(self, other: Self) -> Self {
        self.zip(other, |a, b| mask(a > b))
    }

    #[inline(always)]
    fn lane_mask(index: usize) -> Self {
        Self(from_fn(|lane| mask(lane as u32 == index as u32)))
    }

    #[inline(always)]
    fn select(self, if_set: Self, if_clear: Self) -> Self {
        self.zip_keys(if_set, |mask, set| mask & set)
            .zip_keys(self.zip_keys(if_clear, |mask, clear| !mask & clear), |a, b| a | b)
    }

    #[inline(always)]
    fn bits(self) -> u32 {
        self.keys().enumerate().map(|(lane, key)| u32::from(key < 0) << lane).sum()
    }

    #[inline(always)]
    fn sum(self) -> f32 {
        let half: [f32; 4] = from_fn(|lane| self.0[lane] + self.0[lane + 4]);
        (half[0] + half[2]) + (half[1] + half[3])
    }

    #[inline(always)]
    fn sums(vectors: [Self; LANES]) -> Self {
        Self(from_fn(|lane| vectors[lane].sum()))
    }

    #[inline(always)]
    fn keyed(self, first: usize, index_bits: u32) -> Self {
        Self(from_fn(|lane| {
            f32::from_bits(self.0[lane].to_bits() & !index_bits | (first as u32 + lane as u32))
        }))
    }

    #[inline(always)]
    fn lesser_keys(self, other: Self) -> Self {
        self.zip_keys(other, i32::min)
    }

    #[inline(always)]
    fn greater_keys(self, other: Self) -> Self {
        self.zip_keys(other, i32::max)
    }

    #[inline(always)]
    fn least_key(self) -> u32 {
        self.keys().fold(i32::MAX, i32::min) as u32
    }

    #[inline(always)]
    fn greatest_key(self) -> u32 {
        self.keys().fold(i32::MIN, i32::max) as u32
    }
}
