//! Builds and runs the hosts.

use std::collections::BTreeMap;
use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Mutex;

pub const CHECKOUT: &str = env!("CARGO_MANIFEST_DIR");

/// A test's own folder, with a host in it. It is open to all, for the sake of `tests/hosts/mpirun`.
pub struct Host {
    pub folder: PathBuf,
    name: &'static str,
}

/// Whether what the host needs is installed. If not, the test is skipped.
fn can_build(name: &str) -> bool {
    let probe = match name {
        "cluster" => "command -v make && command -v mpicc && command -v mpirun",
        "glpk_host" | "bin_packing" => "command -v make && echo '#include <glpk.h>' | cc -E -",
        "scip_host" => "command -v make && test -f ${SCIP_DIR:-/usr}/include/scip/scip_exact.h",
        _ => "command -v make && command -v cc",
    };
    let found = Command::new("sh").args(["-c", probe]).output().unwrap().status.success();
    if !found {
        crate::common::skip(&format!("{name} needs `{probe}` to succeed"));
    }
    found
}

/// Runs the examples' Makefile on the sources in `sources`.
pub fn make(name: &str, sources: &Path, out: &Path) {
    let library = crate::common::library("libmkb.a");
    let mut make = Command::new("make");
    make.args(["--silent", "-f", &format!("{CHECKOUT}/c_examples/Makefile"), name]).current_dir(sources);
    make.arg(format!("OUT={}", out.display())).arg("CFLAGS=-O2 -Wall -Wextra -Werror -pedantic");
    success(make.arg(format!("MKB_FLAGS=-I{CHECKOUT}/include {} -s -pthread -ldl", library.display())));
}

impl Host {
    pub fn new(name: &'static str) -> Option<Self> {
        static FOLDERS: Mutex<BTreeMap<&str, usize>> = Mutex::new(BTreeMap::new());
        can_build(name).then_some(())?;
        let built = Path::new(env!("CARGO_TARGET_TMPDIR")).join("hosts");
        let mut folders = FOLDERS.lock().unwrap();
        let count = folders.entry(name).or_insert_with(|| {
            make(name, &Path::new(CHECKOUT).join("c_examples"), &built);
            0
        });
        *count += 1;
        let folder = std::env::temp_dir().join(format!("mkb-{name}-{}-{count}", std::process::id()));
        fs::create_dir(&folder).unwrap();
        fs::set_permissions(&folder, fs::Permissions::from_mode(0o777)).unwrap();
        // Not `fs::copy`: a child that another test forks meanwhile would hold the program open for writing.
        success(Command::new("cp").arg(built.join(name)).arg(&folder));
        Some(Self { folder, name })
    }

    pub fn write(&self, file: &str, text: &str) {
        let _ = fs::remove_file(self.folder.join(file));
        fs::write(self.folder.join(file), text).unwrap();
    }

    pub fn read(&self, file: &str) -> Option<String> {
        fs::read_to_string(self.folder.join(file)).ok()
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(self.folder.join(self.name));
        command.args(arguments.split_whitespace()).current_dir(&self.folder);
        command
    }

    /// Each rank adds its process number to the file `ranks`.
    pub fn on_ranks(&self, ranks: usize, arguments: &str) -> Command {
        let mut command = Command::new(format!("{CHECKOUT}/tests/hosts/mpirun"));
        let rank = format!("echo $$ >> ranks; exec ./{} {arguments}", self.name);
        command.args([&ranks.to_string(), "sh", "-c", &rank]).current_dir(&self.folder).stdin(Stdio::null());
        command
    }
}

impl Drop for Host {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.folder);
    }
}

/// What a command that must succeed prints.
#[track_caller]
pub fn success(command: &mut Command) -> String {
    let result = command.output().unwrap();
    assert!(result.status.success(), "{command:?}: {}", String::from_utf8_lossy(&result.stderr));
    String::from_utf8(result.stdout).unwrap()
}

#[track_caller]
pub fn assert_refuses(command: &mut Command, message: &str) {
    let result = command.output().unwrap();
    let errors = String::from_utf8_lossy(&result.stderr);
    assert!(result.status.code() == Some(1) && errors.contains(message), "{command:?}: {errors}");
    assert!(!String::from_utf8_lossy(&result.stdout).contains("optimum"));
}

/// The number after the first `word` of a host's output.
#[track_caller]
pub fn figure(output: &str, word: &str) -> i64 {
    let number = output.split_whitespace().skip_while(|&found| found != word).nth(1);
    number.and_then(|number| number.parse().ok()).unwrap_or_else(|| panic!("no {word} in {output:?}"))
}

/// What a host has proven, which is `None` for an infeasible model.
#[track_caller]
pub fn optimum(output: &str) -> Option<i64> {
    (!output.contains("optimum none ")).then(|| figure(output, "optimum"))
}
