//! One-row knapsacks: the published files, Jooken's beside CP-SAT, and generated hard classes.
//!
//! `cargo bench --bench knapsack -- [files] [jooken] [classes]`

#[path = "../tests/paper/classes.rs"]
mod classes;
#[path = "common/support.rs"]
mod support;
#[path = "../tests/common/tables.rs"]
mod tables;

use std::sync::Arc;
use std::time::Duration;

use mkb::unstable::Random;
use mkb::{Problem, Solver, Status};
use support::{data_dir, fastest, is_asked_for, json, run_script};

const JOOKEN_SECONDS: f64 = 3.0;
const CLASS_SECONDS: f64 = 0.5;
const CLASS_SEEDS: u64 = 5;

/// Whether the optimum was proven, the solver, and the time.
fn solve(problem: &Arc<Problem>, limit: f64) -> ((bool, Solver), f64) {
    fastest(2, || {
        let mut solver = Solver::new(Arc::clone(problem)).unwrap();
        solver.set_time_limit(Some(Duration::from_secs_f64(limit)));
        (solver.solve().unwrap() == Status::Ok, solver)
    })
}

/// The name, problem and optimum of each of Jooken's files, or of each of the others.
fn published(jooken: bool) -> Vec<(String, Arc<Problem>, i64)> {
    let Some(folder) = data_dir().map(|data| data.join("kp")) else { return Vec::new() };
    let table = std::fs::read_to_string(folder.join("optima.tsv")).unwrap();
    let lines = tables::lines(&table).into_iter().filter(|line| line["file"].starts_with("jooken") == jooken);
    let read = |line: tables::Line| {
        let problem = mkb::read(folder.join(line["file"]), None).unwrap().remove(0).problem;
        (line["file"].to_owned(), Arc::new(problem), line["optimum"].parse().unwrap())
    };
    lines.map(read).collect()
}

fn files() {
    println!("| file | ms |\n|---|---|");
    for (name, problem, optimum) in published(false) {
        let ((proven, solver), seconds) = solve(&problem, 10.0);
        assert!(proven && solver.solution().unwrap().value == optimum.into(), "{name}");
        println!("| {name} | {:.2} |", seconds * 1e3);
    }
    println!();
}

fn jooken() {
    println!("| file | mkb | CP-SAT |\n|---|---|---|");
    for (name, problem, optimum) in published(true) {
        let cell = |proven, seconds: f64, value: i64, bound: i64| match proven {
            true => format!("{seconds:.3} s"),
            false => format!("stopped: {:+}, {:+}", value - optimum, bound - optimum),
        };
        let ((proven, solver), seconds) = solve(&problem, JOOKEN_SECONDS);
        let value = solver.solution().map_or(0, |solution| solution.value.to_i64().unwrap());
        let bound = solver.upper_bound().unwrap().to_i64().unwrap();
        assert!(value <= optimum && optimum <= bound && (!proven || value == bound), "{name}");
        let arguments = ["cpsat", "/dev/stdin", "--time-limit", &JOOKEN_SECONDS.to_string()];
        let peer: serde_json::Value =
            serde_json::from_str(&run_script("peers.py", &arguments, &json(&problem))).unwrap();
        let number = |key: &str| peer[key].as_f64().unwrap_or(0.0);
        let theirs = cell(
            peer["status"] == "optimal",
            number("seconds"),
            number("value") as i64,
            number("bound") as i64,
        );
        println!("| {name} | {} | {theirs} |", cell(proven, seconds, value, bound));
    }
    println!();
}

/// The median time of each class and size, and how many seeds ran out of time.
fn classes() {
    println!(
        "| class, median ms | n = 10³, R = 10³ | n = 10⁴, R = 10³ | n = 10³, R = 10⁴ | n = 10⁴, R = 10⁴ | n = 10³, R = 10⁶ |"
    );
    println!("|---|---|---|---|---|---|");
    for (class, name) in classes::CLASSES.iter().enumerate() {
        print!("| {name} |");
        for (items, range) in
            [(1000, 1000), (10_000, 1000), (1000, 10_000), (10_000, 10_000), (1000, 1_000_000)]
        {
            let run = |seed| {
                let (entries, capacity) = classes::knapsack(&mut Random::new(seed), class, items, range);
                let (profits, weights): (Vec<_>, Vec<_>) = entries.into_iter().unzip();
                let ((proven, _), seconds) =
                    solve(&Arc::new(Problem::new(&profits, &[weights], &[capacity]).unwrap()), CLASS_SECONDS);
                if proven { seconds * 1e3 } else { f64::INFINITY }
            };
            let mut times: Vec<f64> = (0..CLASS_SEEDS).map(run).collect();
            times.sort_by(f64::total_cmp);
            match (times[times.len() / 2], times.iter().filter(|time| time.is_infinite()).count()) {
                (median, 0) => print!(" {median:.1} |"),
                (f64::INFINITY, stopped) => print!(" {stopped} stopped |"),
                (median, stopped) => print!(" {median:.1}, {stopped} stopped |"),
            }
        }
        println!();
    }
}

fn main() {
    let parts: [(&str, fn()); 3] = [("files", files), ("jooken", jooken), ("classes", classes)];
    parts.iter().filter(|part| is_asked_for(part.0)).for_each(|part| part.1());
}
