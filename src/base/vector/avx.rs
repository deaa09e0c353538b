//! The lanes in one 256-bit register, and with AVX-512 a pair of them in one of 512 bits.

use std::arch::x86_64::*;
use std::marker::PhantomData;
use std::ops::{Add, Div, Mul, Sub};

use super::avx_words::{NarrowWords, WideWords};
use super::floats::{Block, Floats, LANES, Span};
use super::spans::Apart;
use super::words::Words;

#[derive(Clone, Copy)]
pub(super) struct Avx<W>(__m256, PhantomData<W>);

/// How a processor holds two blocks.
pub(super) trait Width: Copy {
    type Pair: Span;
    type Words: Words;
}

#[derive(Clone, Copy)]
pub(super) struct Narrow;

impl Width for Narrow {
    type Pair = Apart<Avx<Self>, 2>;
    type Words = NarrowWords;
}

#[derive(Clone, Copy)]
pub(super) struct Wide(__m512);

impl Width for Wide {
    type Pair = Self;
    type Words = WideWords;
}

macro_rules! avx {
    ($($body:tt)*) => {{
        // SAFETY: only `Kernel::run` names `Avx`, on a processor with AVX2 and FMA, and `Wide`, on one with
        // AVX-512. Each pointer below comes from a reference to as many aligned blocks as it reaches.
        unsafe { $($body)* }
    }};
}

macro_rules! operators {
    ($($name:ident $method:ident $intrinsic:ident),*) => {$(
        impl<W: Width> $name for Avx<W> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self::of(avx!($intrinsic(self.0, other.0)))
            }
        }
    )*};
}
operators!(Add add _mm256_add_ps, Sub sub _mm256_sub_ps, Mul mul _mm256_mul_ps, Div div _mm256_div_ps);

macro_rules! extreme_key {
    ($keys:expr, $pick:ident) => {
        avx! {
            let four = $pick(_mm256_castsi256_si128($keys), _mm256_extracti128_si256::<1>($keys));
            let two = $pick(four, _mm_shuffle_epi32::<0b01_00_11_10>(four));
            _mm_cvtsi128_si32($pick(two, _mm_shuffle_epi32::<0b10_11_00_01>(two))) as u32
        }
    };
}

impl<W: Width> Avx<W> {
    #[inline(always)]
    fn of(lanes: __m256) -> Self {
        Self(lanes, PhantomData)
    }

    #[inline(always)]
    fn keys(self) -> __m256i {
        avx!(_mm256_castps_si256(self.0))
    }

    #[inline(always)]
    fn from_keys(keys: __m256i) -> Self {
        Self::of(avx!(_mm256_castsi256_ps(keys)))
    }

    #[inline(always)]
    fn lane_numbers() -> __m256i {
        avx!(_mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7))
    }

    /// In each half: `a0+a2, b0+b2, a1+a3, b1+b3`.
    #[inline(always)]
    fn fold_pair(a: Self, b: Self) -> Self {
        Self::of(avx!(_mm256_unpacklo_ps(a.0, b.0))) + Self::of(avx!(_mm256_unpackhi_ps(a.0, b.0)))
    }

    /// In each half: that half's sums of the four vectors.
    #[inline(always)]
    fn fold_four(a: Self, b: Self, c: Self, d: Self) -> __m256 {
        let (ab, cd) = (Self::fold_pair(a, b).0, Self::fold_pair(c, d).0);
        avx!(_mm256_add_ps(
            _mm256_blend_ps::<0b1100_1100>(ab, cd),
            _mm256_shuffle_ps::<0b01_00_11_10>(ab, cd)
        ))
    }
}

impl<W: Width> Floats for Avx<W> {
    type Pair = W::Pair;
    type Words = W::Words;

    #[inline(always)]
    fn splat(value: f32) -> Self {
        Self::of(avx!(_mm256_set1_ps(value)))
    }

    #[inline(always)]
    fn from_lanes([a, b, c, d, e, f, g, h]: [f32; LANES]) -> Self {
        Self::of(avx!(_mm256_setr_ps(a, b, c, d, e, f, g, h)))
    }

    #[inline(always)]
    fn load(block: &Block) -> Self {
        Self::of(avx!(_mm256_load_ps(block.0.as_ptr())))
    }

    #[inline(always)]
    fn block(self) -> Block {
        avx!(std::mem::transmute::<__m256, Block>(self.0))
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, addend: Self) -> Self {
        Self::of(avx!(_mm256_fmadd_ps(self.0, factor.0, addend.0)))
    }

    #[inline(always)]
    fn abs(self) -> Self {
        Self::of(avx!(_mm256_andnot_ps(_mm256_set1_ps(-0.0), self.0)))
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        Self::of(avx!(_mm256_max_ps(self.0, other.0)))
    }

    #[inline(always)]
    fn rough_reciprocal(self) -> Self {
        Self::of(avx!(_mm256_rcp_ps(self.0)))
    }

    #[inline(always)]
    fn greater(self, other: Self) -> Self {
        Self::of(avx!(_mm256_cmp_ps::<_CMP_GT_OQ>(self.0, other.0)))
    }

    #[inline(always)]
    fn lane_mask(index: usize) -> Self {
        Self::from_keys(avx!(_mm256_cmpeq_epi32(Self::lane_numbers(), _mm256_set1_epi32(index as i32))))
    }

    #[inline(always)]
    fn select(self, if_set: Self, if_clear: Self) -> Self {
        Self::of(avx!(_mm256_blendv_ps(if_clear.0, if_set.0, self.0)))
    }

    #[inline(always)]
    fn bits(self) -> u32 {
        avx!(_mm256_movemask_ps(self.0)) as u32
    }

    #[inline(always)]
    fn sum(self) -> f32 {
        avx! {
            let four = _mm_add_ps(_mm256_castps256_ps128(self.0), _mm256_extractf128_ps::<1>(self.0));
            let two = _mm_add_ps(four, _mm_movehl_ps(four, four));
            _mm_cvtss_f32(_mm_add_ss(two, _mm_movehdup_ps(two)))
        }
    }

    #[inline(always)]
    fn sums([a, b, c, d, e, f, g, h]: [Self; LANES]) -> Self {
        let (first, last) = (Self::fold_four(a, b, c, d), Self::fold_four(e, f, g, h));
        Self::of(avx!(_mm256_add_ps(
            _mm256_blend_ps::<0xf0>(first, last),
            _mm256_permute2f128_ps::<0x21>(first, last)
        )))
    }

    #[inline(always)]
    fn keyed(self, first: usize, index_bits: u32) -> Self {
        Self::from_keys(avx! {
            let indices = _mm256_add_epi32(Self::lane_numbers(), _mm256_set1_epi32(first as i32));
            _mm256_or_si256(_mm256_andnot_si256(_mm256_set1_epi32(index_bits as i32), self.keys()), indices)
        })
    }

    #[inline(always)]
    fn lesser_keys(self, other: Self) -> Self {
        Self::from_keys(avx!(_mm256_min_epi32(self.keys(), other.keys())))
    }

    #[inline(always)]
    fn greater_keys(self, other: Self) -> Self {
        Self::from_keys(avx!(_mm256_max_epi32(self.keys(), other.keys())))
    }

    #[inline(always)]
    fn least_key(self) -> u32 {
        extreme_key!(self.keys(), _mm_min_epi32)
    }

    #[inline(always)]
    fn greatest_key(self) -> u32 {
        extreme_key!(self.keys(), _mm_max_epi32)
    }
}

impl Span for Wide {
    const BLOCKS: usize = 2;
    const REGISTERS: usize = 1;

    #[inline(always)]
    fn splat(value: f32) -> Self {
        Self(avx!(_mm512_set1_ps(value)))
    }

    #[inline(always)]
    fn load(blocks: &[Block], index: usize) -> Self {
        Self(avx!(_mm512_loadu_ps(blocks[2 * index..][..2].as_ptr().cast())))
    }

    #[inline(always)]
    fn store(self, blocks: &mut [Block], index: usize) {
        avx!(_mm512_storeu_ps(blocks[2 * index..][..2].as_mut_ptr().cast(), self.0))
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, addend: Self) -> Self {
        Self(avx!(_mm512_fmadd_ps(self.0, factor.0, addend.0)))
    }

    #[inline(always)]
    fn abs(self) -> Self {
        Self(avx!(_mm512_abs_ps(self.0)))
    }
}
