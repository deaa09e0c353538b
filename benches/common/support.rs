//! What the Rust benchmarks share: their arguments, the data, timing, and the peers' scripts.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Instant;

use mkb::{Decimal, Problem};

/// Whether the command line names this part, or no part at all.
pub fn is_asked_for(part: &str) -> bool {
    let named: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    named.is_empty() || named.iter().any(|name| name == part)
}

pub fn data_dir() -> Option<PathBuf> {
    let folder = std::env::var_os("MKB_DATA").map(PathBuf::from);
    if folder.is_none() {
        println!("skipped: MKB_DATA is not set\n");
    }
    folder
}

/// The last result of up to `repeats` runs, and the least time. Slow work is not repeated.
pub fn fastest<T>(repeats: usize, mut work: impl FnMut() -> T) -> (T, f64) {
    let (mut runs, mut least) = (0, f64::INFINITY);
    loop {
        let start = Instant::now();
        let result = work();
        (runs, least) = (runs + 1, least.min(start.elapsed().as_secs_f64()));
        if runs == repeats || least > 0.1 {
            return (result, least);
        }
    }
}

/// One line of JSON.
pub fn json(problem: &Problem) -> String {
    let list = |length, entry: &dyn Fn(usize) -> Decimal| {
        (0..length).map(|index| entry(index).to_string()).collect::<Vec<_>>().join(",")
    };
    let (items, rows) = (problem.items(), problem.constraints());
    let weights: Vec<_> =
        (0..rows).map(|row| format!("[{}]", list(items, &|item| problem.weight(row, item)))).collect();
    let (profits, capacities) =
        (list(items, &|item| problem.profit(item)), list(rows, &|row| problem.limits(row).1.unwrap()));
    format!("{{\"profits\":[{profits}],\"weights\":[{}],\"capacities\":[{capacities}]}}\n", weights.join(","))
}

/// What a script under `benches/` prints for `input`. Its output must fit a pipe's buffer.
pub fn run_script(script: &str, arguments: &[&str], input: &str) -> String {
    let mut command = Command::new("python3");
    command.arg(format!("{}/benches/{script}", env!("CARGO_MANIFEST_DIR"))).args(arguments);
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().expect("python3 runs the peers");
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success(), "{script} failed");
    String::from_utf8(output.stdout).unwrap()
}
