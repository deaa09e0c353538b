//! What the test binaries share.
#![allow(dead_code)] // Each binary uses a part.

use std::io::Write;
use std::path::{Path, PathBuf};

/// Says that a test was skipped. In CI nothing may be.
pub fn skip(reason: &str) {
    assert!(std::env::var_os("CI").is_none(), "no test may be skipped in CI: {reason}");
    let thread = std::thread::current();
    // Not `eprintln!`, which the test runner would hide.
    let _ = writeln!(std::io::stderr(), "skipped {}: {reason}", thread.name().unwrap_or("a test"));
}

/// The folder of public instances that `MKB_DATA` names, or a skip.
pub fn data_dir() -> Option<PathBuf> {
    let folder = std::env::var_os("MKB_DATA").map(PathBuf::from);
    if folder.is_none() {
        skip("MKB_DATA is not set");
    }
    folder
}

/// How many items a solution holds.
pub fn count_of(chosen: &[bool]) -> usize {
    chosen.iter().filter(|&&taken| taken).count()
}

/// A path for a test's own file, relative where it can be, so that it holds no space.
pub fn scratch(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    folder.strip_prefix(env!("CARGO_MANIFEST_DIR")).unwrap_or(folder).join(name)
}

/// Cargo leaves the libraries beside the test's own executable.
pub fn library(file: &str) -> PathBuf {
    std::env::current_exe().unwrap().with_file_name(file)
}
