//! Fréville and Plateau's tables with our figures beside theirs, and what their phases cost.
//!
//! `cargo bench --bench paper -- [table1] [table2] [time] [scale]`

#[path = "../common/support.rs"]
mod support;
#[path = "../../tests/common/tables.rs"]
mod tables;

use std::sync::Arc;

use mkb::unstable::{Family, generate};
use mkb::{CountRange, Cutoff, Decimal, Kind, Method, Phase, Problem, Solver, Status};
use support::{data_dir, fastest, is_asked_for, json, run_script};
use tables::{CLASSIC, spelled, with_problems};

const PHASES: [Phase; 3] = [Phase::Glover, Phase::Continuous, Phase::Integer];
/// Table II: each n, with the paper's mean width after Glover's bounds and at the end.
const SIZES: [(usize, f64, f64); 3] = [(100, 16.8, 2.7), (250, 40.4, 4.1), (500, 78.6, 5.0)];
const ROWS: [usize; 3] = [2, 5, 10];
const CAPACITY_SHARES: [(f64, f64); 3] = [(0.2, 0.6), (0.2, 0.2), (0.6, 0.2)];

fn table2_problems(items: usize, rows: usize, seeds: u64) -> Vec<Arc<Problem>> {
    let cells = (0..).zip(CAPACITY_SHARES).flat_map(|cell| (0..seeds).map(move |seed| (cell, seed)));
    let problem = |((index, (alpha, beta)), seed): ((u64, _), u64)| {
        let seed = ((items * 100 + rows) as u64 * 10 + index) * 100 + seed;
        Arc::new(generate(Family::Table2 { alpha, beta }, items, rows, seed).unwrap().problem)
    };
    cells.map(problem).collect()
}

/// The value of our heuristic's solution.
fn threshold(problem: &Arc<Problem>) -> Decimal {
    let mut solver = Solver::new(Arc::clone(problem)).unwrap();
    solver.heuristic().unwrap();
    solver.solution().unwrap().value
}

/// The range after each phase, from a new solver that is told nothing but `z`. The LP is solved on the way.
fn three_phases(problem: &Arc<Problem>, z: Decimal) -> [CountRange; 3] {
    let mut solver = Solver::new(Arc::clone(problem)).unwrap();
    solver.set_cutoff(Cutoff::AtLeast(z));
    PHASES.map(|phase| {
        let outcome = solver.narrow(phase).unwrap();
        assert_eq!(outcome.status, Status::Ok);
        outcome.value
    })
}

fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) = values.into_iter().fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / count
}

fn geometric_mean(values: impl IntoIterator<Item = f64>) -> f64 {
    mean(values.into_iter().map(f64::ln)).exp()
}

fn table1() {
    let Some(data) = data_dir() else { return };
    println!(
        "| instance | m×n | z | surrogate dual | Glover | paper | continuous | paper | integer | paper | exact |"
    );
    println!("|---|---|---|---|---|---|---|---|---|---|---|");
    for (line, problem) in
        with_problems(CLASSIC, &data).iter().filter(|(line, _)| !line["paper_glover"].is_empty())
    {
        let z = threshold(problem);
        let dual =
            Solver::new(Arc::clone(problem)).unwrap().surrogate_dual(Kind::Integer, Method::Exact).unwrap();
        let dual = (dual.value.bound * 1e6).round() / 1e6;
        print!("| {} | {}×{} | {z} | {dual} |", line["name"], line["m"], line["n"]);
        for (phase, range) in PHASES.iter().zip(three_phases(problem, z)) {
            print!(" {} | {} |", spelled(range), line[format!("paper_{}", phase.name()).as_str()]);
        }
        println!(" {} |", line["exact"]);
    }
    println!();
}

fn table2() {
    println!(
        "| n | instances | Glover | paper | continuous | integer | paper | knapsacks per extended bisection |"
    );
    println!("|---|---|---|---|---|---|---|---|");
    for (items, paper_glover, paper_final) in SIZES {
        let problems = ROWS.map(|rows| table2_problems(items, rows, 10)).concat();
        let ranges: Vec<_> =
            problems.iter().map(|problem| three_phases(problem, threshold(problem))).collect();
        let [glover, continuous, integer] =
            [0, 1, 2].map(|phase| mean(ranges.iter().map(|ranges| ranges[phase].width() as f64)));
        let knapsacks = mean(problems.iter().filter(|problem| problem.constraints() == 2).map(|problem| {
            let mut solver = Solver::new(Arc::clone(problem)).unwrap();
            solver.surrogate_dual2([0, 1], Kind::Integer, None).unwrap();
            solver.statistic("knapsacks").unwrap() as f64
        }));
        println!(
            "| {items} | {} | {glover:.1} | {paper_glover:.1} | {continuous:.1} | {integer:.1} | {paper_final:.1} | {knapsacks:.1} |",
            problems.len()
        );
    }
    println!();
}

fn time_against_highs() {
    println!("| m×n | three phases, µs | HiGHS's LP, µs | HiGHS ÷ mkb |\n|---|---|---|---|");
    let mut ratios = Vec::new();
    for (items, rows) in SIZES.iter().flat_map(|size| ROWS.map(|rows| (size.0, rows))) {
        let problems = table2_problems(items, rows, 5);
        let ours = geometric_mean(problems.iter().map(|problem| {
            let z = threshold(problem);
            fastest(3, || three_phases(problem, z)).1
        }));
        let answers = run_script(
            "paper/highs_lp.py",
            &[],
            &problems.iter().map(|problem| json(problem)).collect::<String>(),
        );
        let theirs = geometric_mean(answers.lines().zip(&problems).map(|(answer, problem)| {
            let (value, seconds) = answer.split_once(' ').unwrap();
            let lp = Solver::new(Arc::clone(problem)).unwrap().lp_relaxation().unwrap().value.bound;
            assert!((value.parse::<f64>().unwrap() / lp - 1.0).abs() < 1e-6, "HiGHS solved another LP");
            seconds.parse().unwrap()
        }));
        println!("| {rows}×{items} | {:.0} | {:.0} | {:.1} |", ours * 1e6, theirs * 1e6, theirs / ours);
        ratios.push(theirs / ours);
    }
    println!("| geometric mean | | | {:.1} |\n", geometric_mean(ratios));
}

/// Each phase alone, after the heuristic has solved the LP.
fn scale() {
    println!("| m×n | Glover, ms | continuous, ms | integer, ms | widths |\n|---|---|---|---|---|");
    for items in [10_000, 100_000, 1_000_000] {
        let problem = generate(Family::ChuBeasley { tightness: 0.5 }, items, 5, 1).unwrap().problem;
        let mut solver = Solver::new(problem).unwrap();
        solver.heuristic().unwrap();
        let runs = PHASES.map(|phase| fastest(1, || solver.narrow(phase).unwrap().value.width()));
        let times = runs.map(|(_, seconds)| format!("{:.1}", seconds * 1e3)).join(" | ");
        println!("| 5×{items} | {times} | {} |", runs.map(|(width, _)| width.to_string()).join(", "));
    }
}

fn main() {
    let parts: [(&str, fn()); 4] =
        [("table1", table1), ("table2", table2), ("time", time_against_highs), ("scale", scale)];
    parts.iter().filter(|part| is_asked_for(part.0)).for_each(|part| part.1());
}
