//! A cache line of whole numbers in two registers of AVX2, or in one of AVX-512.

use std::arch::x86_64::*;

use super::words::{Line, Words, recast};

#[derive(Clone, Copy)]
pub(super) struct NarrowWords([__m256i; 2]);

#[derive(Clone, Copy)]
pub(super) struct WideWords([__m512i; 1]);

macro_rules! avx {
    ($($body:tt)*) => {{
        // SAFETY: only `Kernel::run` leads to these types, on a processor that has their instructions. Their
        // registers have 64 bytes, of which any pattern is a value.
        unsafe { $($body)* }
    }};
}

/// What the two have in common. Each operation names its intrinsic of 256 bits and that of 512.
macro_rules! words {
    ($($method:ident $narrow:ident $wide:ident;)*) => {
        impl Words for NarrowWords {
            words!(@moves with_avx2);

            #[inline(always)]
            fn splat(value: u32) -> Self {
                Self([avx!(_mm256_set1_epi32(value as i32)); 2])
            }

            $(#[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(avx!([$narrow(self.0[0], other.0[0]), $narrow(self.0[1], other.0[1])]))
            })*

            #[inline(always)]
            fn nonzero(self) -> u32 {
                avx! {
                    let low = _mm256_castsi256_ps(_mm256_cmpeq_epi32(self.0[0], _mm256_setzero_si256()));
                    let high = _mm256_castsi256_ps(_mm256_cmpeq_epi32(self.0[1], _mm256_setzero_si256()));
                    (_mm256_movemask_ps(low) | _mm256_movemask_ps(high) << 8) as u32 ^ 0xffff
                }
            }

            #[inline(always)]
            fn is_zero(self) -> bool {
                avx! {
                    let any = _mm256_or_si256(self.0[0], self.0[1]);
                    _mm256_testz_si256(any, any) != 0
                }
            }
        }

        impl Words for WideWords {
            words!(@moves with_avx512);

            #[inline(always)]
            fn splat(value: u32) -> Self {
                Self([avx!(_mm512_set1_epi32(value as i32))])
            }

            $(#[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self([avx!($wide(self.0[0], other.0[0]))])
            })*

            #[inline(always)]
            fn nonzero(self) -> u32 {
                avx!(_mm512_test_epi32_mask(self.0[0], self.0[0])).into()
            }

            #[inline(always)]
            fn is_zero(self) -> bool {
                self.nonzero() == 0
            }
        }
    };
    (@moves $with_features:ident) => {
        #[inline(never)]
        fn apart<R>(work: impl FnOnce() -> R) -> R {
            avx!(super::$with_features(work))
        }

        #[inline(always)]
        fn load(line: &impl Line) -> Self {
            Self(avx!(recast(line)))
        }

        #[inline(always)]
        fn line<L: Line>(self) -> L {
            avx!(recast(&self.0))
        }
    };
}

words! {
    and _mm256_and_si256 _mm512_and_si512;
    or _mm256_or_si256 _mm512_or_si512;
    xor _mm256_xor_si256 _mm512_xor_si512;
    add _mm256_add_epi32 _mm512_add_epi32;
    sub _mm256_sub_epi32 _mm512_sub_epi32;
    mul _mm256_mullo_epi32 _mm512_mullo_epi32;
    min _mm256_min_epi32 _mm512_min_epi32;
    max _mm256_max_epi32 _mm512_max_epi32;
    shl _mm256_sllv_epi32 _mm512_sllv_epi32;
    shr _mm256_srlv_epi32 _mm512_srlv_epi32;
    add_halves _mm256_add_epi16 _mm512_add_epi16;
    sub_halves _mm256_sub_epi16 _mm512_sub_epi16;
    excess_halves _mm256_subs_epu16 _mm512_subs_epu16;
    mul_high_halves _mm256_mulhi_epu16 _mm512_mulhi_epu16;
}
