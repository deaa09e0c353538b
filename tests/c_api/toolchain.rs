//! Builds C programs against the libraries that `cargo test` has just built.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::common::{library, scratch, skip};

#[derive(Debug, Clone, Copy)]
pub enum Link {
    Shared,
    Static,
    /// The program opens the library itself.
    None,
}

pub fn in_checkout(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Whether `tool` can be run here. If not, the test is skipped.
pub fn has(tool: &str) -> bool {
    let found = cfg!(target_os = "linux") && Command::new(tool).arg("--version").output().is_ok();
    if !found {
        skip(&format!("this needs Linux and {tool}"));
    }
    found
}

/// Compiles one file as strict C99. `name` must be the calling test's own.
pub fn compile(source: &Path, link: Link, name: &str) -> Option<PathBuf> {
    has("cc").then_some(())?;
    let program = scratch(&format!("{name}-{link:?}"));
    let mut compiler = Command::new("cc");
    compiler.args(["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror", "-O1", "-o"]).arg(&program);
    compiler.arg("-I").arg(in_checkout("include")).arg(source);
    match link {
        Link::Shared => compiler.arg(library("libmkb.so")),
        Link::Static => compiler.arg(library("libmkb.a")),
        Link::None => &mut compiler,
    };
    output(compiler.args(["-pthread", "-lm", "-ldl"]));
    Some(program)
}

/// The standard output of a command that must succeed with nothing on standard error.
#[track_caller]
pub fn output(command: &mut Command) -> String {
    let output = command.output().unwrap();
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && errors.is_empty(), "{command:?}: {}\n{errors}", output.status);
    String::from_utf8(output.stdout).unwrap()
}
