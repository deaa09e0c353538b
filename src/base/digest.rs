//! A hash that tells apart data that differ by accident. Files and output hold it, so it must never change.

#[derive(Debug, Default)]
pub(crate) struct Digest(u128);

impl Digest {
    pub fn word(&mut self, word: u128) {
        let product = (self.0 ^ word).wrapping_mul(0x2360_ed05_1fc6_5da4_4385_df64_9fcc_f645);
        self.0 = (product ^ (product >> 67)).wrapping_add(1);
    }

    pub fn value(&self) -> u128 {
        self.0
    }
}

/// The digest of these words, in two halves, the low one first.
pub(crate) fn digest_of(words: impl IntoIterator<Item = u128>) -> [u64; 2] {
    let mut digest = Digest::default();
    words.into_iter().for_each(|word| digest.word(word));
    [digest.value() as u64, (digest.value() >> 64) as u64]
}
