//! A cache line of whole numbers in registers, seen as 16 lanes of 32 bits or as 32 lanes of 16.

/// An array of whole numbers that fills a cache line.
pub(crate) trait Line: Copy + sealed::Plain {}

mod sealed {
    /// It has 64 bytes, and every pattern of bits is one of its values.
    pub trait Plain {}
    impl Plain for [u32; 16] {}
    impl Plain for [i32; 16] {}
    impl Plain for [u16; 32] {}
}

impl<T: Copy + sealed::Plain> Line for T {}

/// Reads the bits of `from` as another type. Both must have 64 bytes, of which any pattern is a value.
#[inline(always)]
pub(super) unsafe fn recast<A: Copy, B: Copy>(from: &A) -> B {
    const { assert!(size_of::<A>() == 64 && size_of::<B>() == 64) };
    // SAFETY: the sizes agree, the read may be unaligned, and the caller vouches for the bits.
    unsafe { std::mem::transmute_copy(from) }
}

/// All arithmetic wraps. An operation is on the lanes of 32 bits unless its name says `halves`.
pub(crate) trait Words: Copy {
    /// Runs `work` as a function of its own, for this instruction set. Mark the closure `#[inline(always)]`.
    fn apart<R>(work: impl FnOnce() -> R) -> R;
    fn load(line: &impl Line) -> Self;
    fn line<L: Line>(self) -> L;
    fn splat(value: u32) -> Self;
    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn mul(self, other: Self) -> Self;
    /// Of signed numbers, as is `max`.
    fn min(self, other: Self) -> Self;
    fn max(self, other: Self) -> Self;
    /// Each lane by its own count, which is below 32. Both shift zeros in.
    fn shl(self, counts: Self) -> Self;
    fn shr(self, counts: Self) -> Self;
    fn add_halves(self, other: Self) -> Self;
    fn sub_halves(self, other: Self) -> Self;
    /// Of unsigned numbers, and 0 where `other` is greater.
    fn excess_halves(self, other: Self) -> Self;
    /// The upper 16 bits of the unsigned products.
    fn mul_high_halves(self, other: Self) -> Self;
    /// A bit for each lane that is not zero.
    fn nonzero(self) -> u32;
    fn is_zero(self) -> bool;

    #[inline(always)]
    fn shl_all(self, count: u32) -> Self {
        self.shl(Self::splat(count))
    }

    #[inline(always)]
    fn shr_all(self, count: u32) -> Self {
        self.shr(Self::splat(count))
    }

    #[inline(always)]
    fn splat_halves(value: u16) -> Self {
        Self::splat(u32::from(value) * 0x1_0001)
    }
}

/// The lanes as a plain array, for any processor.
#[derive(Clone, Copy)]
pub(super) struct PlainWords([u32; 16]);

macro_rules! lane_by_lane {
    ($($method:ident on $lanes:ty: $join:expr;)*) => {$(
        #[inline(always)]
        fn $method(self, other: Self) -> Self {
            let (mut lanes, others): ($lanes, $lanes) = (self.line(), other.line());
            for lane in 0..lanes.len() {
                lanes[lane] = $join(lanes[lane], others[lane]);
            }
            Self::load(&lanes)
        }
    )*};
}

impl Words for PlainWords {
    #[inline(never)]
    fn apart<R>(work: impl FnOnce() -> R) -> R {
        work()
    }

    #[inline(always)]
    fn load(line: &impl Line) -> Self {
        // SAFETY: both are lines.
        Self(unsafe { recast(line) })
    }

    #[inline(always)]
    fn line<L: Line>(self) -> L {
        // SAFETY: both are lines.
        unsafe { recast(&self.0) }
    }

    #[inline(always)]
    fn splat(value: u32) -> Self {
        Self([value; 16])
    }

    lane_by_lane! {
        and on [u32; 16]: std::ops::BitAnd::bitand;
        or on [u32; 16]: std::ops::BitOr::bitor;
        xor on [u32; 16]: std::ops::BitXor::bitxor;
        add on [u32; 16]: u32::wrapping_add;
        sub on [u32; 16]: u32::wrapping_sub;
        mul on [u32; 16]: u32::wrapping_mul;
        min on [i32; 16]: i32::min;
        max on [i32; 16]: i32::max;
        shl on [u32; 16]: u32::wrapping_shl;
        shr on [u32; 16]: u32::wrapping_shr;
        add_halves on [u16; 32]: u16::wrapping_add;
        sub_halves on [u16; 32]: u16::wrapping_sub;
        excess_halves on [u16; 32]: u16::saturating_sub;
        mul_high_halves on [u16; 32]: mul_high;
    }

    #[inline(always)]
    fn nonzero(self) -> u32 {
        (0..16).fold(0, |mask, lane| mask | if self.0[lane] == 0 { 0 } else { 1 << lane })
    }

    #[inline(always)]
    fn is_zero(self) -> bool {
        self.0.iter().fold(0, |any, lane| any | lane) == 0
    }
}

#[inline(always)]
fn mul_high(one: u16, other: u16) -> u16 {
    ((u32::from(one) * u32::from(other)) >> 16) as u16
}
