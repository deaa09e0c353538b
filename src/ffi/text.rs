//! Strings for the host, which take no allocation.

use std::ffi::c_char;
use std::fmt::{self, Write};

/// A C string of less than `BYTES` bytes. It is cut between characters if it is too long.
pub(super) struct CText<const BYTES: usize> {
    bytes: [u8; BYTES],
    length: usize,
}

impl<const BYTES: usize> CText<BYTES> {
    pub const EMPTY: Self = Self { bytes: [0; BYTES], length: 0 };

    pub fn replace(&mut self, write: impl FnOnce(&mut Self) -> fmt::Result) {
        self.length = 0;
        // An error only says that the text was cut.
        let _ = write(self);
        self.bytes[self.length] = 0;
    }

    pub fn as_ptr(&self) -> *const c_char {
        self.bytes.as_ptr().cast()
    }
}

impl<const BYTES: usize> Write for CText<BYTES> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for character in text.chars().filter(|&character| character != '\0') {
            if self.length + character.len_utf8() >= BYTES {
                return Err(fmt::Error);
            }
            self.length += character.encode_utf8(&mut self.bytes[self.length..]).len();
        }
        Ok(())
    }
}
