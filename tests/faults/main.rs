//! Injected faults. Each must give a status and valid outputs, leak nothing and print nothing.
#![allow(unsafe_code)]

#[macro_use]
#[path = "../common/handle.rs"]
mod handle;
#[path = "../common/shapes.rs"]
mod shapes;

mod allocator;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod panics;
mod stops;
mod subject;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod threads;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod writes;

use std::process::Command;
use std::{env, thread};

/// Runs the calling test in a process of its own, where it owns the allocator and all output shows.
fn isolated(test: impl FnOnce()) {
    if env::var_os("MKB_TEST_CHILD").is_some() {
        assert!(!allocator::is_harness(), "no leak would show on this thread");
        println!("[");
        test();
        return println!("]");
    }
    let mut child = Command::new(env::current_exe().unwrap());
    child.args(["--exact", thread::current().name().unwrap(), "--nocapture"]).env("MKB_TEST_CHILD", "1");
    let output = child.output().unwrap();
    let [printed, errors] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    // On a busy machine the harness itself remarks on a long test.
    let lines: Vec<&str> =
        printed.lines().filter(|line| !line.contains("has been running for over")).collect();
    let is_silent = errors.is_empty() && lines.join("\n").contains("[\n]");
    assert!(output.status.success() && is_silent, "{printed}{errors}");
}

/// Up to `usual` numbers below `end`: the first few, and the others evenly spread. `MKB_FAULTS` asks for more.
fn spread(end: u64, usual: u64) -> impl Iterator<Item = u64> {
    let most = env::var("MKB_FAULTS").map_or(usual, |text| text.parse().expect("a number"));
    let first = end.min(most / 2);
    (0..first).chain((first..end).step_by((end - first).div_ceil(most - first).max(1) as usize))
}
