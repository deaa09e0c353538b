//! Prints problems of 20 to 80 items with mkb's answers, one JSON object a line, for `check.py`.

#[path = "../../tests/common/shapes.rs"]
mod shapes;

use std::time::Duration;

use mkb::unstable::{Kernel, Random, force_kernel};
use mkb::{Cutoff, Phase, Solver, Status, Wanted};
use shapes::{Numbers, SHAPES};

/// Of every so many seeds, one goes to each shape and the others to dense problems.
const CYCLE: usize = 30;
const TIME_LIMIT: Duration = Duration::from_secs(60);

/// Small sizes are likelier, since the general solvers' time grows fast.
fn size(random: &mut Random, most: usize) -> usize {
    20 + random.below(most - 19).min(random.below(most - 19))
}

fn dense(random: &mut Random) -> Numbers {
    let rows = if random.below(2) == 0 { 1 + random.below(6) } else { 7 + random.below(24) };
    let (correlated, largest) = (random.below(3) == 0, [10, 100, 1000, 1_000_000][random.below(4)]);
    let most_items = match (rows, correlated) {
        (..=6, false) => 80,
        (..=6, true) | (_, false) => 40,
        _ => 25,
    };
    let (items, percent) = (size(random, most_items), random.between(25, 75));
    let mut row = |_| (0..items).map(|_| random.between(1, largest)).collect();
    let weights: Vec<Vec<i64>> = (0..rows).map(&mut row).collect();
    let mean = |item: usize| weights.iter().map(|row| row[item]).sum::<i64>() / rows as i64;
    let profit = |item| if correlated { mean(item) } else { 0 } + random.between(0, largest / 2);
    let profits = (0..items).map(profit).collect();
    let capacities = weights.iter().map(|row| row.iter().sum::<i64>() * percent / 100).collect();
    Numbers { profits, weights, capacities }
}

fn instance(seed: u64) -> (&'static str, Numbers) {
    let random = &mut Random::new(seed);
    let Some(shape) = SHAPES.get(seed as usize % CYCLE) else { return ("dense", dense(random)) };
    let most_items = match shape.name {
        "near_copies" => 20,
        "three_giants" | "copies" | "equal_profits" => 30,
        "tiny_profits" | "parity" | "choices" | "magnitudes" => 40,
        _ => 80,
    };
    (shape.name, shape.generate(size(random, most_items), seed))
}

/// The optimum with its solution, the exact range, and for some the range above a lower cutoff.
fn answers(numbers: &Numbers, seed: u64) -> mkb::Result<String> {
    let kernels: Vec<_> = Kernel::available().collect();
    let solver = |variant: u64| {
        let mut solver = Solver::new(numbers.problem())?;
        force_kernel(&mut solver, kernels[variant as usize % kernels.len()]);
        solver.set_threads(if variant.is_multiple_of(3) { 2 } else { 1 });
        solver.set_time_limit(Some(TIME_LIMIT));
        mkb::Result::Ok(solver)
    };
    let range = |mut solver: Solver| {
        let outcome = solver.narrow(Phase::Search)?;
        assert_eq!((outcome.status, solver.statistic("range_exact")?), (Status::Ok, 1), "seed {seed}");
        mkb::Result::Ok([outcome.value.lower, outcome.value.upper])
    };
    let round = seed / CYCLE as u64;
    let mut solved = solver(round)?;
    assert_eq!(solved.solve()?, Status::Ok, "seed {seed}");
    let best = solved.solution().expect("a solve leaves its solution");
    let (value, x) = (best.value.to_i64().expect("profits are whole"), &best.chosen);
    let mut text = format!(r#""value": {value}, "x": {x:?}, "range": {:?}"#, range(solver(round + 1)?)?);
    if round.is_multiple_of(5) {
        let (cutoff, mut above) = (value - value / 30, solver(round)?);
        above.set_wanted(Wanted::AboveCutoff);
        above.set_cutoff(Cutoff::AtLeast(cutoff.into()));
        text += &format!(r#", "cutoff": {cutoff}, "above": {:?}"#, range(above)?);
    }
    Ok(text)
}

fn main() -> mkb::Result<()> {
    let seeds: Vec<u64> = std::env::args().filter_map(|argument| argument.parse().ok()).collect();
    let [first, end] = seeds[..] else {
        eprintln!("cross_check takes a first seed and an end; see docs/testing.md");
        return Ok(());
    };
    for seed in first..end {
        let (shape, numbers) = instance(seed);
        let (problem, answers) = (numbers.json(), answers(&numbers, seed)?);
        println!(r#"{{"seed": {seed}, "shape": "{shape}", "problem": {problem}, {answers}}}"#);
    }
    Ok(())
}
