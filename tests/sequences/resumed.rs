//! Searches in short runs, each of which starts from a file. The heuristics are off, so that the optimum mostly lies in
//! the open work, and is lost if the file leaves any of that out.

use std::{env, fs, process};

use mkb::unstable::{Engine, Family, Overrides, Random, generate, override_search};
use mkb::{Cutoff, Problem, Solver, Status};

use crate::seeds::seeds;

const HEURISTICS: [&str; 14] = [
    "few_items",
    "greedy",
    "rounding",
    "first_tabu",
    "binding_row",
    "cores",
    "population",
    "trials",
    "swaps",
    "node_rounding",
    "diving",
    "backtracking",
    "conflict_tabu",
    "neighbourhoods",
];

/// One in three has copies of items, which presolve would merge, and one in three has quantities.
fn problem(seed: u64, random: &mut Random) -> Problem {
    let (items, rows) = (if seed % 3 == 2 { 14 } else { 22 } + random.below(12), 3 + random.below(4));
    let plain = generate(Family::ChuBeasley { tightness: 0.5 }, items, rows, seed).unwrap().problem;
    let source = |item: usize| if seed % 3 == 1 && item % 4 == 3 { item - 2 } else { item };
    let copied = |number: &dyn Fn(usize) -> mkb::Decimal| {
        Vec::from_iter((0..items).map(|item| number(source(item)).to_i64().unwrap()))
    };
    let weights = Vec::from_iter((0..rows).map(|row| copied(&|item| plain.weight(row, item))));
    let capacities = Vec::from_iter(weights.iter().map(|row| row.iter().sum::<i64>() / 2));
    let mut problem = Problem::new(&copied(&|item| plain.profit(item)), &weights, &capacities).unwrap();
    let most = if seed % 3 == 2 { 5 } else { 1 };
    problem.set_quantities(&Vec::from_iter((0..items).map(|_| random.between(1, most) as u32))).unwrap();
    problem
}

#[test]
fn short_runs_without_heuristics_reach_the_optimum() {
    let (path, mut resumed) = (env::temp_dir().join(format!("mkb-resumed-{}", process::id())), 0);
    for seed in seeds(0..150) {
        let random = &mut Random::new(seed);
        let problem = std::sync::Arc::new(problem(seed, random));
        let mut whole = Solver::new(problem.clone()).unwrap();
        whole.solve().unwrap();
        let optimum = whole.solution().unwrap().value;
        let cutoff = [Cutoff::None, Cutoff::AtLeast(optimum)][random.below(2)];
        let engine =
            Some([Engine::Sparse, Engine::DenseTree, Engine::DenseMitm, Engine::DenseMitm][random.below(4)]);
        let mut work = 50_000;
        for run in 0.. {
            let mut solver = Solver::new(problem.clone()).unwrap();
            override_search(&mut solver, Overrides { engine, ..Overrides::default() });
            HEURISTICS.iter().for_each(|name| solver.set_method(name, false).unwrap());
            solver.set_cutoff(cutoff);
            if run > 0 {
                solver.resume_search(&path).unwrap();
                resumed += 1;
            }
            work += random.below(work / 3);
            solver.set_work_limit(Some(work as u64));
            let status = solver.solve().unwrap();
            assert!(solver.upper_bound() >= Some(optimum), "seed {seed}, run {run}");
            if status != Status::Stopped {
                assert_eq!(solver.solution().unwrap().value, optimum, "seed {seed}, run {run}");
                break;
            }
            solver.save_search(&path).unwrap();
        }
    }
    assert!(resumed > 500, "{resumed}");
    fs::remove_file(path).unwrap();
}
