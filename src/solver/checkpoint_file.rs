//! The file around a checkpoint: a line that names it and its version, the content, and 16 bytes of a digest of all
//! that, lowest first. The digest shows damage. It does not show forgery, since anyone can compute it.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use crate::base::digest::Digest;
use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::base::record::{Record, Unreadable};

const NAME: &str = "mkb search checkpoint, version ";
const VERSION: u32 = 1;
const DIGEST_BYTES: usize = 16;

/// The last bytes of a checkpoint that starts with `bytes`.
pub fn checkpoint_digest(bytes: &[u8]) -> [u8; DIGEST_BYTES] {
    let mut digest = Digest::default();
    for chunk in bytes.chunks(8) {
        digest.word(chunk.iter().fold(1, |word, &byte| word << 8 | u128::from(byte)));
    }
    digest.value().to_le_bytes()
}

pub(super) fn write(path: &Path, content: &impl Record) -> Result<()> {
    let mut bytes = format!("{NAME}{VERSION}\n").into_bytes();
    content.write(&mut bytes)?;
    memory::reserve(&mut bytes, DIGEST_BYTES)?;
    bytes.extend(checkpoint_digest(&bytes));
    replace(path, &bytes).map_err(|error| Error::Io(format!("cannot write {}: {error}", path.display())))
}

pub(super) fn read<T: Record>(path: &Path) -> Result<T> {
    let bytes = load(path)?;
    let first_line = bytes.split_inclusive(|&byte| byte == b'\n').next().unwrap_or_default();
    let version = str::from_utf8(first_line).ok().and_then(|line| line.strip_prefix(NAME));
    let version = version.ok_or_else(|| refusal(path, "it is not a checkpoint of a search"))?;
    if let Some(later) = version.trim().parse::<u32>().ok().filter(|&version| version > VERSION) {
        return Err(refusal(path, &format!("it has version {later}, and this mkb reads up to {VERSION}")));
    }
    let (sealed, digest) = bytes.split_at(bytes.len().saturating_sub(DIGEST_BYTES).max(first_line.len()));
    if digest != checkpoint_digest(sealed) {
        return Err(unreadable(path, Unreadable::Damaged));
    }
    T::read(&mut &sealed[first_line.len()..]).map_err(|cause| unreadable(path, cause))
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

/// Writes a draft beside `path`, and gives it that name once it is on the disk.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    static DRAFTS: AtomicU32 = AtomicU32::new(0);
    if fs::metadata(path).is_ok_and(|old| !old.is_file()) {
        return Err(io::Error::other("it is not an ordinary file"));
    }
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let mut draft = path.clone().into_os_string();
    draft.push(format!(".{}-{}.partial", std::process::id(), DRAFTS.fetch_add(1, Relaxed)));
    let written =
        File::create(&draft).and_then(|mut file| file.write_all(bytes).and_then(|()| file.sync_all()));
    written.and_then(|()| fs::rename(&draft, path)).inspect_err(|_| drop(fs::remove_file(&draft)))
}
