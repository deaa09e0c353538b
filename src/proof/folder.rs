//! The folder of a proof. Files get their names only once all of them are whole, and only the files that an earlier
//! proof listed make way for them.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, ErrorKind, Read};
use std::path::Path;

use super::claims::NAMES;
use super::failure::Written;
use super::text::TextFile;
use crate::base::replacement::Replacement;

/// The file that says what the others prove. It is the last to come.
pub(super) const GUIDE: &str = "CLAIMS.txt";
/// How every release has begun it.
pub(super) const GUIDE_OPENING: &str = "Proofs by mkb ";

/// A reader's buffer cannot fail as an error, so it is kept small.
const SMALL_BUFFER: usize = 256;

/// The formula and the proof of a statement.
pub(super) fn file_names(statement: &str) -> [String; 2] {
    ["opb", "pbp"].map(|extension| format!("{statement}.{extension}"))
}

/// Every name that a file of a proof can have.
pub fn proof_file_names() -> impl Iterator<Item = String> {
    NAMES.into_iter().flat_map(file_names).chain([GUIDE.into()])
}

/// Dropped before [`ProofFolder::publish`], it removes what it has written.
pub(super) struct ProofFolder<'a> {
    path: &'a Path,
    /// The files of the earlier proof.
    earlier: Vec<String>,
    drafts: Vec<(String, Replacement)>,
}

impl<'a> ProofFolder<'a> {
    pub fn open(path: &'a Path) -> io::Result<Self> {
        if path.as_os_str().is_empty() {
            return Err(io::Error::new(ErrorKind::InvalidInput, "the folder has no name"));
        }
        fs::create_dir_all(path)?;
        let folder = Self { path, earlier: listed_files(path)?, drafts: Vec::new() };
        folder.check_free(GUIDE).map(|()| folder)
    }

    fn check_free(&self, name: &str) -> io::Result<()> {
        match self.path.join(name).symlink_metadata().is_ok() && !self.earlier.iter().any(|own| own == name) {
            true => Err(io::Error::new(
                ErrorKind::AlreadyExists,
                format!("its file {name} is no part of an earlier proof"),
            )),
            false => Ok(()),
        }
    }

    pub fn create(&mut self, name: String) -> Written<TextFile> {
        self.check_free(&name)?;
        Ok(TextFile::new(Some(self.draft(name)?))?)
    }

    fn draft(&mut self, name: String) -> io::Result<File> {
        let replacement = Replacement::new(&self.path.join(&name))?;
        let file = replacement.file().try_clone()?;
        self.drafts.push((name, replacement));
        Ok(file)
    }

    pub fn publish(self) -> io::Result<()> {
        for name in self.earlier.iter().filter(|&name| !self.drafts.iter().any(|draft| draft.0 == *name)) {
            fs::remove_file(self.path.join(name))
                .or_else(|error| if error.kind() == ErrorKind::NotFound { Ok(()) } else { Err(error) })?;
        }
        self.drafts.into_iter().try_for_each(|(_, draft)| draft.commit())
    }
}

/// Copies the proof in the folder `from` into `to`, over whatever has the names of its files.
pub fn force_proof(from: &Path, to: &Path) -> io::Result<()> {
    let mut folder = ProofFolder { path: to, earlier: listed_files(to)?, drafts: Vec::new() };
    for name in listed_files(from)? {
        io::copy(&mut File::open(from.join(&name))?, &mut folder.draft(name)?)?;
    }
    folder.publish()
}

/// The files of the statements that the guide in `folder` describes, and the guide. None if mkb did not write it.
fn listed_files(folder: &Path) -> io::Result<Vec<String>> {
    let (mut opening, mut names) = ([0; GUIDE_OPENING.len()], Vec::new());
    let guide = Some(folder.join(GUIDE)).filter(|guide| guide.is_file()).map(File::open).transpose()?;
    let Some(mut guide) = guide.map(|file| BufReader::with_capacity(SMALL_BUFFER, file)) else {
        return Ok(names);
    };
    if guide.read_exact(&mut opening).is_err() || opening != GUIDE_OPENING.as_bytes() {
        return Ok(names);
    }
    for line in guide.split(b'\n') {
        let line = line?;
        let is_described = |name: &&str| {
            line.strip_prefix(name.as_bytes()).is_some_and(|rest| rest.starts_with(b" [VERIFIED"))
        };
        names.extend(NAMES.into_iter().filter(is_described).flat_map(file_names));
    }
    names.push(GUIDE.into());
    Ok(names)
}
