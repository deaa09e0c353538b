//! The files that the command writes. None replaces an input, another output or a file of the user's without `--force`.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use mkb::Solution;
use mkb::unstable::{is_table_of_solutions, proof_file_names, replace_file};

use crate::arguments::{Shared, Steering};
use crate::display::tell;
use crate::failure::{Failure, Result};
use crate::run::Run;

/// How every release has begun a picture.
pub const SVG_OPENING: &str = "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 760 440' width='760' height='440' \
    font-family='Helvetica, Arial, sans-serif' font-size='13' role='img'>";

/// What a run is to write.
#[derive(Default)]
pub struct Outputs<'a> {
    pub solutions: Option<&'a Path>,
    pub svg: Option<&'a Path>,
    pub proof: Option<&'a Path>,
    pub steering: Option<&'a Steering>,
    pub force: bool,
}

impl Outputs<'_> {
    /// Refuses, before any work is done, a path that would lose something or cannot be written.
    pub fn check(&self, shared: &Shared, run: &Run) -> Result<()> {
        let (start, checkpoint) = self
            .steering
            .map_or((None, None), |steering| (steering.start.as_deref(), steering.checkpoint.as_deref()));
        let inputs = [Some(shared.file.as_path()), shared.capacities.as_deref().map(Path::new), start];
        let mut taken = Vec::from_iter(
            inputs
                .into_iter()
                .flatten()
                .filter(|path| path.is_file())
                .map(|path| (resolved(path), "the input".to_owned())),
        );
        let mut claim = |flag: &str, path: &Path| match taken.iter().find(|other| other.0 == resolved(path)) {
            Some((_, what)) if !self.force => Err(refusal(flag, path, what)),
            _ => {
                taken.push((resolved(path), format!("the output of {flag}")));
                Ok(())
            }
        };
        // The library refuses a checkpoint or a proof that is not its own.
        let files = [
            ("--output", self.solutions, is_table_of_solutions as fn(&str) -> bool),
            ("--svg", self.svg, |text| text.starts_with(SVG_OPENING)),
            ("--checkpoint", checkpoint, |_| true),
        ];
        for (flag, path, is_own) in files {
            let Some(path) = path else { continue };
            run.expect_one_instance(flag)?;
            claim(flag, path)?;
            if path.is_dir() {
                return Err(cannot_write(path, "it is a folder"));
            } else if !resolved(path).parent().is_some_and(Path::is_dir) {
                return Err(cannot_write(path, "there is no such folder"));
            } else if path.is_file()
                && !self.force
                && !opening(path).is_some_and(|text| text.is_empty() || is_own(&text))
            {
                return Err(refusal(flag, path, "a file that mkb did not write"));
            }
        }
        let Some(folder) = self.proof else { return Ok(()) };
        run.expect_one_instance("--proof")?;
        if folder.exists() && !folder.is_dir() {
            return Err(cannot_write(folder, "it is not a folder"));
        }
        proof_file_names()
            .map(|name| folder.join(name))
            .chain([folder.into()])
            .try_for_each(|path| claim("--proof", &path))
    }
}

fn refusal(flag: &str, path: &Path, what: &str) -> Failure {
    Failure::Usage(format!(
        "{flag} would overwrite {what}, {}; choose another name, or pass --force",
        path.display()
    ))
}

/// The path without links or `..`, as far as it exists.
fn resolved(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.into());
    let in_folder = || Some(resolved(path.parent()?).join(path.file_name()?));
    path.canonicalize().ok().or_else(in_folder).unwrap_or(path)
}

fn opening(path: &Path) -> Option<String> {
    let mut bytes = Vec::new();
    File::open(path).ok()?.take(1 << 20).read_to_end(&mut bytes).ok()?;
    Some(String::from_utf8_lossy(&bytes).into())
}

/// A device or a pipe, such as `/dev/stdout`, is written to and not replaced.
pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    let written =
        if path.exists() && !path.is_file() { fs::write(path, bytes) } else { replace_file(path, bytes) };
    written.map_err(|error| cannot_write(path, error))
}

/// Without a solution the file stays as it is.
pub fn write_solutions(path: &Path, solutions: &[&Solution], run: &Run) -> Result<()> {
    if solutions.is_empty() {
        tell(&format!("There is no solution to write, so {} is left as it was.", path.display()));
        return Ok(());
    }
    let (mut table, solutions) =
        (Vec::new(), Vec::from_iter(solutions.iter().map(|solution| run.quantities(solution))));
    run.items().write_solutions(&mut table, &solutions)?;
    write(path, &table)
}

pub fn cannot_write(path: &Path, cause: impl std::fmt::Display) -> Failure {
    Failure::Input(format!("cannot write {}: {cause}", path.display()))
}
