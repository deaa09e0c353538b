//! The lanes in two 128-bit registers of 64-bit Arm.

use std::arch::aarch64::*;
use std::ops::{Add, Div, Mul, Sub};

use super::floats::{Block, Floats, LANES};
use super::spans::Apart;
use super::words::PlainWords;

/// Lanes 0 to 3, and 4 to 7.
#[derive(Clone, Copy)]
pub(super) struct Neon([float32x4_t; 2]);

macro_rules! neon {
    ($($body:tt)*) => {{
        // SAFETY: only `Kernel::run` names `Neon`, on a processor that has it. Each pointer used below
        // comes from a slice of at least four lanes.
        unsafe { $($body)* }
    }};
}

/// Both halves, from one expression in the half's number.
macro_rules! halves {
    (|$half:ident| $lanes:expr) => {
        Neon(neon!([
            {
                let $half = 0;
                $lanes
            },
            {
                let $half = 1;
                $lanes
            }
        ]))
    };
}

macro_rules! lane_by_lane {
    ($($name:ident::$method:ident by $intrinsic:ident),*) => {$(
        impl $name for Neon {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                halves!(|half| $intrinsic(self.0[half], other.0[half]))
            }
        }
    )*};
}
lane_by_lane!(Add::add by vaddq_f32, Sub::sub by vsubq_f32, Mul::mul by vmulq_f32, Div::div by vdivq_f32);

const LANE_NUMBERS: [[u32; 4]; 2] = [[0, 1, 2, 3], [4, 5, 6, 7]];
const LANE_BITS: [[u32; 4]; 2] = [[1, 2, 4, 8], [16, 32, 64, 128]];

#[inline(always)]
fn constant(lanes: &[u32; 4]) -> uint32x4_t {
    neon!(vld1q_u32(lanes.as_ptr()))
}

impl Neon {
    #[inline(always)]
    fn keys(self, half: usize) -> int32x4_t {
        neon!(vreinterpretq_s32_f32(self.0[half]))
    }

    #[inline(always)]
    fn words(self, half: usize) -> uint32x4_t {
        neon!(vreinterpretq_u32_f32(self.0[half]))
    }

    #[inline(always)]
    fn folded(self) -> float32x4_t {
        neon!(vaddq_f32(self.0[0], self.0[1]))
    }
}

impl Floats for Neon {
    type Pair = Apart<Self, 2>;
    type Words = PlainWords;

    #[inline(always)]
    fn splat(value: f32) -> Self {
        Self([neon!(vdupq_n_f32(value)); 2])
    }

    #[inline(always)]
    fn from_lanes(lanes: [f32; LANES]) -> Self {
        Self::load(&Block(lanes))
    }

    #[inline(always)]
    fn load(block: &Block) -> Self {
        halves!(|half| vld1q_f32(block.0[4 * half..].as_ptr()))
    }

    #[inline(always)]
    fn block(self) -> Block {
        let mut block = Block::default();
        neon!(vst1q_f32(block.0.as_mut_ptr(), self.0[0]));
        neon!(vst1q_f32(block.0[4..].as_mut_ptr(), self.0[1]));
        block
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, addend: Self) -> Self {
        halves!(|half| vfmaq_f32(addend.0[half], self.0[half], factor.0[half]))
    }

    #[inline(always)]
    fn abs(self) -> Self {
        halves!(|half| vabsq_f32(self.0[half]))
    }

    /// Neither of Arm's own maxima gives `other` for a NaN on both sides.
    #[inline(always)]
    fn max(self, other: Self) -> Self {
        self.greater(other).select(self, other)
    }

    /// The estimate has 8 bits, and one of Newton's steps doubles them. Where the estimate overflows, the
    /// step's factor is negative.
    #[inline(always)]
    fn rough_reciprocal(self) -> Self {
        let estimate = halves!(|half| vrecpeq_f32(self.0[half]));
        estimate * halves!(|half| vrecpsq_f32(self.0[half], estimate.0[half])).abs()
    }

    #[inline(always)]
    fn greater(self, other: Self) -> Self {
        halves!(|half| vreinterpretq_f32_u32(vcgtq_f32(self.0[half], other.0[half])))
    }

    #[inline(always)]
    fn lane_mask(index: usize) -> Self {
        let index = neon!(vdupq_n_u32(index as u32));
        halves!(|half| vreinterpretq_f32_u32(vceqq_u32(constant(&LANE_NUMBERS[half]), index)))
    }

    #[inline(always)]
    fn select(self, if_set: Self, if_clear: Self) -> Self {
        halves!(|half| vbslq_f32(self.words(half), if_set.0[half], if_clear.0[half]))
    }

    #[inline(always)]
    fn bits(self) -> u32 {
        neon! {
            let low = vandq_u32(vcltzq_s32(self.keys(0)), constant(&LANE_BITS[0]));
            vaddvq_u32(vbslq_u32(constant(&LANE_BITS[1]), vcltzq_s32(self.keys(1)), low))
        }
    }

    #[inline(always)]
    fn sum(self) -> f32 {
        neon!(vaddvq_f32(self.folded()))
    }

    #[inline(always)]
    fn sums(vectors: [Self; LANES]) -> Self {
        halves!(|half| vpaddq_f32(
            vpaddq_f32(vectors[4 * half].folded(), vectors[4 * half + 1].folded()),
            vpaddq_f32(vectors[4 * half + 2].folded(), vectors[4 * half + 3].folded())
        ))
    }

    #[inline(always)]
    fn keyed(self, first: usize, index_bits: u32) -> Self {
        halves!(|half| vreinterpretq_f32_u32(vorrq_u32(
            vbicq_u32(self.words(half), vdupq_n_u32(index_bits)),
            vaddq_u32(constant(&LANE_NUMBERS[half]), vdupq_n_u32(first as u32))
        )))
    }

    #[inline(always)]
    fn lesser_keys(self, other: Self) -> Self {
        halves!(|half| vreinterpretq_f32_s32(vminq_s32(self.keys(half), other.keys(half))))
    }

    #[inline(always)]
    fn greater_keys(self, other: Self) -> Self {
        halves!(|half| vreinterpretq_f32_s32(vmaxq_s32(self.keys(half), other.keys(half))))
    }

    #[inline(always)]
    fn least_key(self) -> u32 {
        neon!(vminvq_s32(vminq_s32(self.keys(0), self.keys(1)))) as u32
    }

    #[inline(always)]
    fn greatest_key(self) -> u32 {
        neon!(vmaxvq_s32(vmaxq_s32(self.keys(0), self.keys(1)))) as u32
    }
}
