//! Prints problems of 20 to 80 items with mkb's answers, one JSON object a line, for `check.py`.

#[path = "../../tests/common/models.rs"]
mod models;
#[path = "../../tests/common/shapes.rs"]
mod shapes;

use mkb::unstable::{Engine, Kernel, Overrides, Random, force_kernel, override_search};
use mkb::{Cutoff, Phase, Solver, Status, Wanted};
use models::Model;
use shapes::{Numbers, SHAPES};

/// Of every so many seeds, one goes to each shape and the others to dense problems.
const CYCLE: usize = 30;
/// A unit of work is about a nanosecond.
const FORCED_WORK: u64 = 30_000_000;
const MOST_WORK: u64 = 10_000_000_000;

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

fn packing_instance(seed: u64) -> (&'static str, Numbers) {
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

/// A solver that has finished `job`. Its kernel and threads follow from `variant`, and so do its storage and its
/// engine if those may be forced. A forced engine that takes long makes way for the usual choice.
fn finished(
    model: &Model,
    (variant, may_force): (usize, bool),
    job: impl Fn(&mut Solver) -> mkb::Result<Status>,
) -> mkb::Result<Solver> {
    let kernels: Vec<_> = Kernel::available().collect();
    for is_forced in [may_force, false] {
        let mut solver = Solver::new(model.problem()?)?;
        force_kernel(&mut solver, kernels[variant % kernels.len()]);
        solver.set_threads(if variant.is_multiple_of(4) { 2 } else { 1 });
        if is_forced {
            let engines = [Engine::Sparse, Engine::DenseTree, Engine::DenseMitm];
            let (engine, sparse_storage) = (engines.get(variant % 7).copied(), variant.is_multiple_of(5));
            override_search(&mut solver, Overrides { engine, sparse_storage, ..Overrides::default() });
        }
        solver.set_work_limit(Some(if is_forced { FORCED_WORK } else { MOST_WORK }));
        if job(&mut solver)? != Status::Stopped {
            return Ok(solver);
        }
    }
    Err(mkb::Error::Data("mkb did not finish".into()))
}

/// The optimum with its solution, the exact range, and for some the range above a lower cutoff.
fn answers(model: &Model, seed: u64, is_general: bool) -> mkb::Result<String> {
    let range = |variant: usize, cutoff: Option<i64>| {
        let solver = finished(model, (variant, is_general), |solver| {
            if let Some(cutoff) = cutoff {
                solver.set_wanted(Wanted::AboveCutoff);
                solver.set_cutoff(Cutoff::AtLeast(cutoff.into()));
            }
            Ok(solver.narrow(Phase::Search)?.status)
        })?;
        assert_eq!(solver.statistic("range_exact")?, 1, "seed {seed}");
        mkb::Result::Ok([solver.range().lower, solver.range().upper])
    };
    let round = seed as usize / if is_general { 1 } else { CYCLE };
    let solved = finished(model, (round, is_general), Solver::solve)?;
    let mut text = format!(r#""range": {:?}"#, range(round + 1, None)?);
    let Some(best) = solved.solution() else { return Ok(text) };
    let value = best.value.to_i64().expect("profits are whole");
    let x: Vec<i64> = (0..best.chosen.len()).map(|item| best.quantity(item)).collect();
    text += &format!(r#", "value": {value}, "x": {x:?}"#);
    if round.is_multiple_of(5) {
        let cutoff = value - value.abs() / 30;
        text += &format!(r#", "cutoff": {cutoff}, "above": {:?}"#, range(round / 5, Some(cutoff))?);
    }
    Ok(text)
}

fn main() {
    let seeds: Vec<u64> = std::env::args().filter_map(|argument| argument.parse().ok()).collect();
    let is_general = std::env::args().any(|argument| argument == "general");
    let [first, end] = seeds[..] else {
        eprintln!("cross_check takes a first seed and an end, and perhaps `general`; see docs/testing.md");
        return;
    };
    for seed in first..end {
        let (shape, model) = if is_general {
            let random = &mut Random::new(seed);
            let items = size(random, 60);
            ("general", Model::random(random, items))
        } else {
            let (shape, numbers) = packing_instance(seed);
            (shape, numbers.into())
        };
        let answers =
            answers(&model, seed, is_general).unwrap_or_else(|error| format!(r#""error": "{error}""#));
        let problem = model.json();
        println!(r#"{{"seed": {seed}, "shape": "{shape}", "problem": {problem}, {answers}}}"#);
    }
}
