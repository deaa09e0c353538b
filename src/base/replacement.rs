//! Replaces a file in one step, so that a failure or a kill leaves the old one whole.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

use tempfile::{NamedTempFile, TempPath};

/// A draft beside the file that it is to replace. Dropped before [`Replacement::commit`], it is removed.
pub(crate) struct Replacement {
    draft: NamedTempFile,
    path: PathBuf,
}

impl Replacement {
    /// The new file gets the permissions of the old one, and a link goes on pointing to it.
    pub fn new(path: &Path) -> io::Result<Self> {
        let (path, old) =
            (fs::canonicalize(path).or_else(|_| std::path::absolute(path))?, fs::metadata(path).ok());
        match &old {
            Some(old) if !old.is_file() => return Err(io::Error::other("it is not an ordinary file")),
            Some(old) if old.permissions().readonly() => {
                return Err(io::Error::new(ErrorKind::PermissionDenied, "it is read-only"));
            }
            _ => {}
        }
        let draft = new_draft(path.parent().unwrap_or(&path))?;
        old.iter().try_for_each(|old| draft.as_file().set_permissions(old.permissions()))?;
        Ok(Self { draft, path })
    }

    pub fn file(&self) -> &File {
        self.draft.as_file()
    }

    /// Gives the draft the file's name.
    pub fn commit(self) -> io::Result<()> {
        self.draft.persist(self.path).map(drop).map_err(|failure| failure.error)
    }
}

/// The names are ours, because `tempfile`'s random ones would leave Rust's state in the host's thread.
fn new_draft(folder: &Path) -> io::Result<NamedTempFile> {
    static DRAFTS: AtomicU64 = AtomicU64::new(0);
    loop {
        let number = DRAFTS.fetch_add(1, Ordering::Relaxed);
        let path = folder.join(format!(".mkb-{}-{number}.partial", std::process::id()));
        match File::create_new(&path) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
            file => return Ok(NamedTempFile::from_parts(file?, TempPath::try_from_path(path)?)),
        }
    }
}

/// Makes `bytes` the contents of `path`, once they are on the disk.
pub fn replace_file(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let replacement = Replacement::new(path)?;
    replacement.file().write_all(bytes)?;
    replacement.file().sync_all()?;
    replacement.commit()
}
