//! `--proof`: certificates for the claims of an answer.

use std::io::Write;
use std::path::Path;

use mkb::unstable::force_proof;

use crate::display::tell;
use crate::failure::Result;
use crate::output::cannot_write;
use crate::run::Run;

/// A proof can take far longer than the answer, so the answer is shown first.
pub fn write(folder: &Path, force: bool, run: &mut Run, out: &mut impl Write) -> Result<()> {
    out.flush()?;
    if force {
        // The library replaces nothing but its own files, so it gets a folder without any.
        let own = std::fs::create_dir_all(folder).and_then(|()| tempfile::tempdir_in(folder));
        let own = own.map_err(|error| cannot_write(folder, error))?;
        run.call_with_new_limits(|solver| solver.write_proof(own.path()))?;
        force_proof(own.path(), folder).map_err(|error| cannot_write(folder, error))?;
    } else {
        run.call_with_new_limits(|solver| solver.write_proof(folder))?;
    }
    tell(&format!("Wrote the proofs. {} says how to check them.", folder.join("CLAIMS.txt").display()));
    Ok(())
}
