//! Loads a file's bytes, and tells from the first of them what kind of file it is.

use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::base::error::{Error, Result};
use crate::base::memory;

/// Twice what the largest problem takes as bare numbers: 10⁸ weights of 19 digits.
pub(super) const MOST_BYTES: u64 = 1 << 32;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Container {
    Text,
    Gzip,
    Workbook,
}

impl Container {
    /// Refuses what is none of these.
    pub fn of(bytes: &[u8]) -> Result<Self> {
        let advice = match bytes {
            [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => return Ok(Self::Workbook),
            [0x1f, 0x8b, ..] => return Ok(Self::Gzip),
            [b'B', b'Z', b'h', b'1'..=b'9', ..] | [0xfd, b'7', b'z', ..] | [0x28, 0xb5, 0x2f, 0xfd, ..] => {
                "this file is compressed, but not by gzip; unpack it first"
            }
            [b'%', b'P', b'D', b'F', b'-', ..] => "this is a PDF, which mkb does not read",
            [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => "this file is in UTF-32; save it as UTF-8",
            [0, 0, ..] => "this is not a text file",
            _ => return Ok(Self::Text),
        };
        Err(Error::Data(advice.into()))
    }

    /// For where only text will do.
    pub fn expect_text(bytes: &[u8]) -> Result<()> {
        let advice = match Self::of(bytes)? {
            Self::Text => return Ok(()),
            Self::Gzip => "this file is compressed; unpack it first",
            Self::Workbook => "this is a workbook or an archive; save the sheet as CSV, or unpack it",
        };
        Err(Error::Data(advice.into()))
    }
}

/// The bytes of a file.
pub fn load(path: &Path) -> Result<Vec<u8>> {
    let file = File::open(path).map_err(io_error)?;
    let size = file.metadata().map_err(io_error)?.len();
    load_stream(file, size)
}

/// What `--capacities` stands for: the list itself, or the contents of a second file.
pub fn load_capacities(argument: &OsStr) -> Result<Vec<u8>> {
    let (path, spelt) = (Path::new(argument), argument.to_string_lossy());
    let is_list = spelt.contains(['=', '≤', '≥', '%', '$']) && !path.exists()
        || spelt
            .chars()
            .all(|next| "0123456789.,;+-eE ".contains(next) || "kKM:".contains(next) && !path.exists());
    if is_list {
        return Ok(argument.as_encoded_bytes().to_vec());
    }
    load(path).map_err(|error| Error::Io(format!("--capacities {}: {error}", path.display())))
}

/// The bytes of a stream that is expected to hold `size` of them, or 0 if that is unknown.
pub fn load_stream(mut stream: impl Read, size: u64) -> Result<Vec<u8>> {
    let too_large = || Error::TooLarge("the file is larger than the limit of 4 GiB".into());
    if size > MOST_BYTES {
        return Err(too_large());
    }
    let mut bytes = Vec::new();
    stream.by_ref().take(16).read_to_end(&mut bytes).map_err(io_error)?;
    Container::of(&bytes)?;
    memory::reserve(&mut bytes, size as usize)?;
    stream.take(MOST_BYTES).read_to_end(&mut bytes).map_err(io_error)?;
    if bytes.len() as u64 > MOST_BYTES { Err(too_large()) } else { Ok(bytes) }
}

fn io_error(error: io::Error) -> Error {
    if error.kind() == io::ErrorKind::OutOfMemory { Error::Memory } else { Error::Io(error.to_string()) }
}
