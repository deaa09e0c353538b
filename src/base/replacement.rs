//! Replaces a file in one step, so that a failure or a kill leaves the old one whole.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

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
        // Opened so, a new file gets the usual permissions, and not those of a secret.
        let draft = tempfile::Builder::new()
            .prefix(".mkb-")
            .suffix(".partial")
            .make_in(path.parent().unwrap_or(&path), |draft| File::create_new(draft))?;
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

/// Makes `bytes` the contents of `path`, once they are on the disk.
pub fn replace_file(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let replacement = Replacement::new(path)?;
    replacement.file().write_all(bytes)?;
    replacement.file().sync_all()?;
    replacement.commit()
}
