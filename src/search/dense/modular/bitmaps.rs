//! Sets of up to 512 members, one bit for each, so that one operation tests them all.

use std::array::from_fn;

use crate::base::vector::Words;

pub(super) const MEMBERS: usize = 512;
pub(super) const BUCKET_BITS: u32 = 5;
pub(super) const BUCKETS: usize = 1 << BUCKET_BITS;
pub(super) const WORDS: usize = MEMBERS / BUCKETS;

/// Bit `b` of word `w` stands for the member `b · WORDS + w`.
#[derive(Debug, Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Set(pub [u32; WORDS]);

impl Set {
    pub fn of_first(members: usize) -> Self {
        Self(from_fn(|word| ((1_u64 << ((members + WORDS - 1 - word) / WORDS)) - 1) as u32))
    }

    pub fn members(&self) -> impl Iterator<Item = usize> {
        (0..WORDS).flat_map(|word| ones(self.0[word]).map(move |bit| bit * WORDS + word))
    }
}

/// The places of the set bits.
#[inline(always)]
pub(super) fn ones(bits: impl Into<u64>) -> impl Iterator<Item = usize> {
    let mut bits = bits.into();
    std::iter::from_fn(move || {
        let place = (bits != 0).then_some(bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        place
    })
}

/// For each bucket of some number, the members that suit it.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Bitmap(pub [Set; BUCKETS]);

impl Bitmap {
    /// `buckets` gives the buckets of sixteen members at a time, as bits.
    #[inline(always)]
    pub fn fill<W: Words>(&mut self, buckets: impl Fn(usize) -> W) {
        // Each word's 32 by 32 bits are transposed, by exchanging ever smaller squares.
        for row in 0..8 {
            let mut sets = [buckets(row), buckets(row + 8), buckets(row + 16), buckets(row + 24)];
            exchange(&mut sets, 2, 16, 0x0000_ffff);
            exchange(&mut sets, 1, 8, 0x00ff_00ff);
            for (index, set) in sets.into_iter().enumerate() {
                self.0[row + 8 * index].0 = set.line();
            }
        }
        for rows in self.0.as_chunks_mut::<8>().0 {
            let mut sets = [W::splat(0); 8];
            for index in 0..8 {
                sets[index] = W::load(&rows[index].0);
            }
            exchange(&mut sets, 4, 4, 0x0f0f_0f0f);
            exchange(&mut sets, 2, 2, 0x3333_3333);
            exchange(&mut sets, 1, 1, 0x5555_5555);
            for index in 0..8 {
                rows[index].0 = sets[index].line();
            }
        }
    }
}

/// In each two sets that are so far `apart`, the first's bits outside `low` change places with the second's inside.
#[inline(always)]
fn exchange<W: Words, const N: usize>(sets: &mut [W; N], apart: usize, shift: u32, low: u32) {
    for pair in 0..N / 2 {
        let first = pair / apart * 2 * apart + pair % apart;
        let differing = sets[first].shr_all(shift).xor(sets[first + apart]).and(W::splat(low));
        sets[first] = sets[first].xor(differing.shl_all(shift));
        sets[first + apart] = sets[first + apart].xor(differing);
    }
}
