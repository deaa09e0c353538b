//! Saves a search to a file, and takes it up in another process.
//!
//! The file is a line that names it and its version, the [`Record`] of a [`Checkpoint`], and 16 bytes of a digest of
//! all that, lowest first.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use super::Solver;
use crate::base::digest::Digest;
use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::base::record::{Record, Recorded, Unreadable, record};
use crate::model::Solution;
use crate::range::{Memo, Proven, Wanted};

const NAME: &str = "mkb search checkpoint, version ";
const VERSION: u32 = 1;
const DIGEST_BYTES: usize = 16;

struct Checkpoint {
    /// Digests of the model, and of what was asked about it.
    model: [u64; 2],
    request: [u64; 2],
    /// The quantities of the best solution, and the counts and values of others.
    solution: Option<Vec<u32>>,
    witnesses: Vec<(usize, i64)>,
    proven: Proven,
    memo: Recorded,
}
record!(Checkpoint { model, request, solution, witnesses, proven, memo });

fn digest_of(words: impl IntoIterator<Item = u128>) -> [u64; 2] {
    let mut digest = Digest::default();
    words.into_iter().for_each(|word| digest.word(word));
    [digest.value() as u64, (digest.value() >> 64) as u64]
}

fn digest_of_bytes(bytes: &[u8]) -> [[u8; 8]; 2] {
    let word = |chunk: &[u8]| chunk.iter().fold(1, |word, &byte| word << 8 | u128::from(byte));
    digest_of(bytes.chunks(8).map(word)).map(u64::to_le_bytes)
}

impl Solver {
    /// Writes the best solution, all that is proven, and the searches that were stopped to a file, from which
    /// [`Solver::resume_search`] goes on. The file is replaced in one step, so a crash leaves the old one or the new.
    pub fn save_search(&self, path: impl AsRef<Path>) -> Result<()> {
        let quantities =
            |best: &Solution| memory::collected((0..self.problem.items()).map(|item| best.quantity(item)));
        let checkpoint = Checkpoint {
            model: self.model_digest(),
            request: self.request_digest(),
            solution: self.incumbent.best().map(quantities).transpose()?,
            witnesses: memory::copied(self.incumbent.witnesses())?,
            proven: self.proven,
            memo: Recorded::of(&self.memo)?,
        };
        let mut bytes = format!("{NAME}{VERSION}\n").into_bytes();
        checkpoint.write(&mut bytes)?;
        memory::reserve(&mut bytes, DIGEST_BYTES)?;
        bytes.extend(digest_of_bytes(&bytes).as_flattened());
        let path = path.as_ref();
        replace(path, &bytes).map_err(|error| Error::Io(format!("cannot write {}: {error}", path.display())))
    }

    /// Takes in a file of [`Solver::save_search`], so that the next call goes on where that search was.
    ///
    /// The model, the restriction, the cutoff and the wanted solutions must be those that it was saved with. Any
    /// other file, or a damaged one, gives [`Error::Data`] and changes nothing. What a sound file says is believed.
    pub fn resume_search(&mut self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let refusal = |cause: &str| Error::Data(format!("cannot resume from {}: {cause}", path.display()));
        let unreadable =
            |cause| if cause == Unreadable::Damaged { refusal("it is damaged") } else { Error::Memory };
        let bytes = load(path)?;
        let first_line = bytes.split_inclusive(|&byte| byte == b'\n').next().unwrap_or_default();
        match str::from_utf8(first_line)
            .ok()
            .and_then(|line| line.strip_prefix(NAME))
            .map(|version| version.trim().parse::<u32>())
        {
            None => return Err(refusal("it is not a checkpoint of a search")),
            Some(Ok(later)) if later > VERSION => {
                return Err(refusal(&format!("it has version {later}, and this mkb reads up to {VERSION}")));
            }
            Some(_) => {}
        }
        let (content, digest) =
            bytes.split_at(bytes.len().saturating_sub(DIGEST_BYTES).max(first_line.len()));
        if digest != digest_of_bytes(content).as_flattened() {
            return Err(unreadable(Unreadable::Damaged));
        }
        let checkpoint = Checkpoint::read(&mut &content[first_line.len()..]).map_err(unreadable)?;
        self.update_model()?;
        if checkpoint.model != self.model_digest() {
            return Err(refusal("it belongs to another model"));
        }
        if checkpoint.request != self.request_digest() {
            return Err(refusal(
                "it was saved with other fixings, another window, another cutoff or other wanted solutions",
            ));
        }
        let memo: Memo = checkpoint.memo.open().map_err(unreadable)?;
        checkpoint.solution.map_or(Ok(()), |solution| self.set_incumbent_quantities(&solution))?;
        checkpoint
            .witnesses
            .into_iter()
            .try_for_each(|(count, value)| self.incumbent.witness(count, value))?;
        self.proven.join(checkpoint.proven);
        self.memo = memo;
        Ok(())
    }

    /// A search counts in whole units of profit, so their size belongs to the model here.
    fn model_digest(&self) -> [u64; 2] {
        let unit = self.problem.profit_scale().decimal(1);
        let unit = [unit.places().into(), unit.floor_at(unit.places()) as u128];
        digest_of(self.problem.fingerprint().bytes().map(u128::from).chain(unit))
    }

    fn request_digest(&self) -> [u64; 2] {
        let (least, most) = self.restriction.window();
        let numbers = [
            (self.request.wanted == Wanted::Optimal).into(),
            self.request.cutoff.value() as u128,
            least as u128,
            most.min(self.restriction.total_units()) as u128,
        ];
        let fixed = (0..)
            .zip(self.restriction.fixings())
            .filter_map(|(column, fixing)| fixing.map(|taken| 2 * column + u128::from(taken)));
        digest_of(numbers.into_iter().chain(fixed))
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
