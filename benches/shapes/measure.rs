//! Writes instances to files, and times mkb and HiGHS on them.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Arc;
use std::time::{Duration, Instant};

use mkb::{Phase, Problem, Solver, Status};
use serde_json::Value;

use crate::shapes::Numbers;

/// The tuning used lower seeds.
pub const FIRST_SEED: u64 = 201;
/// mkb's limit, unless HiGHS has longer. With less time than HiGHS, two stopped runs would count as a win.
const LEAST_SECONDS: f64 = 5.0;

/// Seconds on one instance.
pub struct Times {
    pub solve: f64,
    pub range: f64,
    pub highs: f64,
    pub highs_finished: bool,
    pub finished: bool,
}

pub fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn written(name: &str, numbers: &Numbers) -> PathBuf {
    let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}.json"));
    std::fs::write(&file, numbers.json()).expect("the target folder is writable");
    file
}

pub fn highs(files: &[PathBuf], limit: f64) -> Vec<Value> {
    let mut command = Command::new("python3");
    command.arg(in_project("benches/peers.py")).arg("highs").args(files).arg(format!("--time-limit={limit}"));
    let output = command.stderr(Stdio::inherit()).output().expect("python3 runs");
    assert!(output.status.success(), "HiGHS failed");
    String::from_utf8_lossy(&output.stdout)
        .lines()
        .map(|line| line.parse().expect("an answer is JSON"))
        .collect()
}

fn read(file: &Path) -> Arc<Problem> {
    Arc::new(mkb::read(file, None).expect("the instance is readable").remove(0).problem)
}

/// The seconds of a fresh solver, whether it finished, and its value.
fn timed(problem: &Arc<Problem>, exact_range: bool, highs_limit: f64) -> (f64, bool, Option<f64>) {
    let start = Instant::now();
    let mut solver = Solver::new(problem.clone()).expect("there is memory");
    solver.set_time_limit(Some(Duration::from_secs_f64(highs_limit.max(LEAST_SECONDS))));
    let status =
        if exact_range { solver.narrow(Phase::Search).map(|range| range.status) } else { solver.solve() };
    let finished = status.expect("there is memory") == Status::Ok;
    (start.elapsed().as_secs_f64(), finished, solver.solution().map(|best| best.value.to_f64()))
}

pub fn own_time(file: &Path, highs_limit: f64) -> f64 {
    timed(&read(file), false, highs_limit).0
}

/// Panics if the two optima contradict each other.
pub fn compare(file: &Path, answer: &Value, with_range: bool, highs_limit: f64) -> Times {
    let problem = read(file);
    let (solve, solved, value) = timed(&problem, false, highs_limit);
    let (range, exact, _) =
        if with_range { timed(&problem, true, highs_limit) } else { (f64::NAN, true, None) };
    let highs_finished = answer["status"] == "optimal";
    if solved && answer["feasible"] == true {
        assert!(answer["value"].as_f64() <= value, "HiGHS beats the proven optimum of {}", file.display());
    }
    if solved && highs_finished && answer["value"].as_f64() != value {
        eprintln!("{}: HiGHS's optimum is {}, ours {value:?}", file.display(), answer["value"]);
    }
    let highs = answer["seconds"].as_f64().expect("an answer has a time");
    Times { solve, range, highs, highs_finished, finished: solved && exact }
}
