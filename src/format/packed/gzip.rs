//! Unpacks gzip, a piece at a time so that the limits hold throughout.

use std::io::Read;

use flate2::bufread::GzDecoder;

use super::allowance;
use crate::base::error::{Error, Result};
use crate::base::memory;

const PIECE: usize = 1 << 16;

pub(in crate::format) fn unpack(packed: &[u8]) -> Result<Vec<u8>> {
    let (mut decoder, mut bytes) = (GzDecoder::new(packed), Vec::new());
    loop {
        memory::reserve(&mut bytes, PIECE)?;
        let piece = decoder.by_ref().take(PIECE as u64).read_to_end(&mut bytes);
        if piece.map_err(|error| Error::Data(format!("this gzip file is damaged or cut short: {error}")))?
            == 0
        {
            // Another member may follow, or the zeros that pad a block of tape.
            match decoder.into_inner() {
                rest if rest.iter().all(|&byte| byte == 0) => return Ok(bytes),
                rest => decoder = GzDecoder::new(rest),
            }
        }
        allowance::check(packed.len() - decoder.get_ref().len(), bytes.len() as u64)?;
    }
}
