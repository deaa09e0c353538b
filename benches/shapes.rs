//! Every shape beside HiGHS, on one thread: the reference file if there is one, and fresh seeds.
//!
//! `cargo bench --bench shapes -- [SHAPE...] [limit=SECONDS] [seeds=N] [scale=FACTOR]`

#[path = "../tests/common/shapes.rs"]
mod shapes;

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use mkb::{Phase, Problem, Solver, Status};
use serde_json::Value;
use shapes::{SHAPES, Shape};

/// The tuning used lower seeds.
const FIRST_SEED: u64 = 101;
const OWN_LIMIT: Duration = Duration::from_secs(20);

/// Seconds on one instance.
struct Times {
    solve: f64,
    range: f64,
    highs: f64,
    highs_finished: bool,
    finished: bool,
}

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|word| word != "--bench").collect();
    let option = |name: &str, default: f64| {
        let given = arguments.iter().find_map(|word| word.strip_prefix(name)?.strip_prefix('='));
        given.map_or(default, |text| text.parse().expect("an option takes a number"))
    };
    let names: Vec<&String> = arguments.iter().filter(|word| !word.contains('=')).collect();
    for name in &names {
        assert!(SHAPES.iter().any(|shape| shape.name == *name), "there is no shape {name}");
    }
    println!(
        "| shape | m × n | runs | solve, ms | exact range, ms | HiGHS, ms | HiGHS stopped | HiGHS ÷ solve | worst | unfinished |"
    );
    println!("|---|---|--:|--:|--:|--:|--:|--:|--:|--:|");
    for shape in
        SHAPES.iter().filter(|shape| names.is_empty() || names.iter().any(|name| *name == shape.name))
    {
        let items = (shape.usual_items as f64 * option("scale", 1.0)) as usize;
        let files = instances(shape, items, option("seeds", 10.0) as u64);
        let answers = highs(&files, option("limit", 10.0));
        let times: Vec<Times> =
            files.iter().zip(&answers).map(|(file, answer)| compare(file, answer)).collect();
        let mean = |of: fn(&Times) -> f64| {
            (times.iter().map(|one| of(one).ln()).sum::<f64>() / times.len() as f64).exp()
        };
        println!(
            "| `{}` | {} × {items} | {} | {:.2} | {:.2} | {:.0} | {} | {:.0} | {:.1} | {} |",
            shape.name,
            shape.generate(items, FIRST_SEED).capacities.len(),
            times.len(),
            1e3 * mean(|one| one.solve),
            1e3 * mean(|one| one.range),
            1e3 * mean(|one| one.highs),
            times.iter().filter(|one| !one.highs_finished).count(),
            mean(|one| one.highs / one.solve),
            times.iter().map(|one| one.highs / one.solve).fold(f64::INFINITY, f64::min),
            times.iter().filter(|one| !one.finished).count(),
        );
    }
}

fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn instances(shape: &Shape, items: usize, seeds: u64) -> Vec<PathBuf> {
    let reference = in_project(&format!("tests/reference/structured/{}.json", shape.name));
    let write = |seed| {
        let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{}-{items}-{seed}.json", shape.name));
        std::fs::write(&file, shape.generate(items, seed).json()).expect("the target folder is writable");
        file
    };
    let reference = (items == shape.usual_items && reference.exists()).then_some(reference);
    reference.into_iter().chain((FIRST_SEED..FIRST_SEED + seeds).map(write)).collect()
}

fn highs(files: &[PathBuf], limit: f64) -> Vec<Value> {
    let mut command = Command::new("python3");
    command.arg(in_project("benches/peers.py")).arg("highs").args(files).arg(format!("--time-limit={limit}"));
    let output = command.stderr(Stdio::inherit()).output().expect("python3 runs");
    assert!(output.status.success(), "HiGHS failed");
    String::from_utf8_lossy(&output.stdout)
        .lines()
        .map(|line| line.parse().expect("an answer is JSON"))
        .collect()
}

/// Times a fresh solver. Panics if the two optima contradict each other.
fn compare(file: &Path, answer: &Value) -> Times {
    let problem: Problem = mkb::read(file, None).expect("the instance is readable").remove(0).problem;
    let problem = std::sync::Arc::new(problem);
    let timed = |work: fn(&mut Solver) -> Status| {
        let start = Instant::now();
        let mut solver = Solver::new(problem.clone()).expect("there is memory");
        solver.set_time_limit(Some(OWN_LIMIT));
        let finished = work(&mut solver) == Status::Ok;
        (start.elapsed().as_secs_f64(), finished, solver.solution().map(|best| best.value.to_f64()))
    };
    let (solve, solved, value) = timed(|solver| solver.solve().expect("there is memory"));
    let (range, exact, _) = timed(|solver| solver.narrow(Phase::Search).expect("there is memory").status);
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
