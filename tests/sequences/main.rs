//! Random sequences of legal and illegal calls through the C API, every answer checked by brute force.
//!
//! `MKB_SEEDS=FIRST..END` chooses other sequences than the usual few.
#![allow(unsafe_code)]

#[macro_use]
#[path = "../common/handle.rs"]
mod handle;

mod answers;
mod calls;
mod case;
mod changes;
mod data;
mod files;
mod illegal;
mod log;
mod model;
mod node_path;
mod ranking;
mod regressions;
mod resumed;
mod rows;
#[path = "../common/seeds.rs"]
mod seeds;
mod session;
mod stated;

use std::env;
use std::io::Write;
use std::ops::Range;
use std::process::Command;

use case::Case;
use mkb::unstable::Kernel;
use seeds::seeds;

const MOST_REPORTS: usize = 3;

#[test]
fn random_calls_keep_the_promise() {
    let report = |seed| Some(format!("seed {seed}: {}", Case::from_seed(seed).shrunk_failure()?));
    let failures: Vec<String> = seeds(0..1500).filter_map(report).take(MOST_REPORTS).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}

/// The kernel is chosen once in a process, so each of the others gets its own.
#[test]
fn so_they_do_on_the_other_kernels() {
    // CI cannot install a processor, so this skip is no failure there.
    let wider: &[&str] = if cfg!(target_arch = "x86_64") { &["avx2", "avx512"] } else { &[] };
    for name in wider.iter().filter(|&&name| Kernel::available().all(|kernel| kernel.name() != name)) {
        writeln!(std::io::stderr(), "skipped the kernel {name}: this processor lacks it").unwrap();
    }
    for kernel in Kernel::available().filter(|&kernel| kernel != Kernel::preferred()) {
        let Range { start, end } = seeds(1500..2000);
        let output = Command::new(env::current_exe().unwrap())
            .args(["--exact", "random_calls_keep_the_promise"])
            .env("MKB_KERNEL", kernel.name())
            .env("MKB_SEEDS", format!("{start}..{end}"))
            .output()
            .unwrap();
        let report = String::from_utf8_lossy(&output.stdout);
        assert!(report.contains("ok. 1 passed"), "on {}: {report}", kernel.name());
    }
}
