//! The file around a checkpoint: a line that names it and its version, the content, and 16 bytes of a digest of all
//! that, lowest first. The digest shows damage. It does not show forgery, since anyone can compute it.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::base::digest::Digest;
use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::base::record::{Record, Unreadable};
use crate::base::replacement::replace_file;

const NAME: &str = "mkb search checkpoint, version ";
const VERSION: u32 = 2;
const DIGEST_BYTES: usize = 16;

/// The last bytes of a checkpoint that starts with `bytes`.
pub fn checkpoint_digest(bytes: &[u8]) -> [u8; DIGEST_BYTES] {
    let mut digest = Digest::default();
    for chunk in bytes.chunks(8) {
        digest.word(chunk.iter().fold(1, |word, &byte| word << 8 | u128::from(byte)));
    }
    digest.value().to_le_bytes()
}

/// Whether `path` is a file with other contents than a checkpoint's, whole or cut short.
fn is_foreign(path: &Path) -> bool {
    let mut start = [0; NAME.len()];
    let length = path.is_file().then(|| File::open(path).and_then(|mut file| file.read(&mut start)).ok());
    !NAME.as_bytes().starts_with(&start[..length.flatten().unwrap_or(0)])
}

pub(super) fn write(path: &Path, content: &impl Record) -> Result<()> {
    if is_foreign(path) {
        return Err(Error::Io(format!("cannot write {}: it exists, and is no checkpoint", path.display())));
    }
    let mut bytes = format!("{NAME}{VERSION}\n").into_bytes();
    content.write(&mut bytes)?;
    memory::reserve(&mut bytes, DIGEST_BYTES)?;
    bytes.extend(checkpoint_digest(&bytes));
    replace_file(path, &bytes).map_err(|error| Error::Io(format!("cannot write {}: {error}", path.display())))
}

/// The version of a sound file, and its content.
pub(super) fn read(path: &Path) -> Result<(u32, Vec<u8>)> {
    let mut bytes = load(path)?;
    let first_line = bytes.split_inclusive(|&byte| byte == b'\n').next().unwrap_or_default();
    let version = str::from_utf8(first_line).ok().and_then(|line| line.strip_prefix(NAME));
    let version = version.ok_or_else(|| refusal(path, "it is not a checkpoint of a search"))?;
    let version = version.trim().parse::<u32>().unwrap_or(0);
    if version > VERSION {
        return Err(refusal(path, &format!("it has version {version}, and this mkb reads up to {VERSION}")));
    }
    let (sealed, digest) = bytes.split_at(bytes.len().saturating_sub(DIGEST_BYTES).max(first_line.len()));
    if version == 0 || digest != checkpoint_digest(sealed) {
        return Err(unreadable(path, Unreadable::Damaged));
    }
    let content = first_line.len()..sealed.len();
    bytes.truncate(content.end);
    bytes.drain(..content.start);
    Ok((version, bytes))
}

pub(super) fn refusal(path: &Path, cause: &str) -> Error {
    Error::Data(format!("cannot resume from {}: {cause}", path.display()))
}

pub(super) fn unreadable(path: &Path, cause: Unreadable) -> Error {
    match cause {
        Unreadable::Damaged => refusal(path, "it is damaged"),
        Unreadable::OutOfMemory => Error::Memory,
    }
}

/// The whole file, unless its first bytes show that it is something else.
fn load(path: &Path) -> Result<Vec<u8>> {
    let failure = |error: io::Error| match error.kind() {
        io::ErrorKind::OutOfMemory => Error::Memory,
        _ => Error::Io(format!("cannot read {}: {error}", path.display())),
    };
    let (mut file, mut bytes) = (File::open(path).map_err(failure)?, Vec::new());
    (&mut file).take(NAME.len() as u64).read_to_end(&mut bytes).map_err(failure)?;
    if bytes == NAME.as_bytes() {
        file.read_to_end(&mut bytes).map_err(failure)?;
    }
    Ok(bytes)
}
