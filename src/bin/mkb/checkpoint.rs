//! `--checkpoint`: goes on from a file, and keeps it up to date.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use mkb::Solver;

use crate::failure::Result;

/// The search pauses for a save after a quarter of its time so far, within these limits.
const BETWEEN_SAVES: (Duration, Duration) = (Duration::from_secs(1), Duration::from_secs(60));

pub struct Checkpoint {
    path: PathBuf,
    /// Multiplies the interval. It grows when a save shows no progress, since some steps start over after a pause.
    patience: u32,
}

impl Checkpoint {
    /// Resumes if there is a file. It saves at once, so that a path that cannot be written costs no work.
    pub fn open(path: &Path, solver: &mut Solver) -> Result<Self> {
        if path.try_exists().unwrap_or(true) {
            solver.resume_search(path)?;
        }
        solver.save_search(path)?;
        Ok(Self { path: path.into(), patience: 1 })
    }

    /// How long the search runs until the next save.
    pub fn interval(&self, elapsed: Duration) -> Duration {
        (elapsed / 4).clamp(BETWEEN_SAVES.0, BETWEEN_SAVES.1).saturating_mul(self.patience)
    }

    pub fn save(&mut self, solver: &Solver) -> Result<()> {
        let before = fs::read(&self.path).ok();
        solver.save_search(&self.path)?;
        if before == fs::read(&self.path).ok() {
            self.patience = self.patience.saturating_mul(4);
        }
        Ok(())
    }
}
