//! Runs the command.

use std::io::Write;
use std::process::{Child, Command, Stdio};

use serde_json::Value;

pub const PROJECTS: &str = "examples/projects.csv";
pub const BUDGET: &str = "examples/budget.csv";

pub struct Ending {
    pub status: Option<i32>,
    pub out: String,
    pub err: String,
}

/// Starts `mkb` with `input` on its standard input.
pub fn start(arguments: &[&str], input: &str) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_mkb"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    // Bad usage ends the command before it reads.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    child
}

pub fn finish(child: Child) -> Ending {
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Ending { status: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
}

pub fn words(line: &str) -> Vec<&str> {
    line.split_whitespace().collect()
}

/// The standard output of a command line that must succeed.
#[track_caller]
pub fn output(line: &str, input: &str) -> String {
    let ending = finish(start(&words(line), input));
    assert_eq!(ending.status, Some(0), "mkb {line}: {}", ending.err);
    ending.out
}

#[track_caller]
pub fn answer(line: &str, input: &str) -> Value {
    serde_json::from_str(&output(&format!("{line} --json"), input)).unwrap()
}

/// The optimum of a file if it is read, or else the one under each `--format` that its refusal offers.
pub fn optima_as_offered(path: &str) -> Vec<i64> {
    let first = finish(start(&["solve", path, "--json"], ""));
    let offered = first.err.split("--format ").skip(1).filter_map(|rest| rest.split_whitespace().next());
    let others = Vec::from_iter(
        offered.map(|format| finish(start(&["solve", path, "--json", "--format", format], ""))),
    );
    let objective = |ending: &Ending| serde_json::from_str::<Value>(&ending.out).ok()?["objective"].as_i64();
    [&first].into_iter().chain(&others).filter_map(objective).collect()
}

/// Asserts that a command line fails with `status`, and a message that holds `cause`.
#[track_caller]
pub fn fails(line: &str, input: &str, status: i32, cause: &str) {
    let ending = finish(start(&words(line), input));
    assert_eq!((ending.status, &*ending.out), (Some(status), ""), "mkb {line}");
    assert!(ending.err.contains(cause), "mkb {line}: {}", ending.err);
}

/// A small problem whose names would break a careless writer.
pub const AWKWARD: &str = r#"{"name": "<a> & \"b\"\n",
    "item_names": ["=SUM(A1)", "two words", "say \"hi\", ok", "line\nbreak", "\u001b[31mred", "end", "e1", "two_words", "inf", "勒"],
    "constraint_names": ["<b>", "Subject To", "RHS"],
    "profits": [12, 7.5, 9, 11, 6, 8, -2, 0, 10, 5],
    "weights": [[4, 2, 3, 4, 2, 3, 1, 0, 5, 1], [1, 3, 2, 0.5, 1, 2, 0, 0, 1, 3], [0, 0, 0, 0, 0, 0, 0, 0, 0, 0]],
    "capacities": [14, 7.5, 0]}"#;
