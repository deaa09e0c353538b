//! Instances too large for brute force. Limits are in work, which does not depend on the machine's load.

use std::path::Path;

use mkb::{Phase, Problem, Solver, Status};

use crate::neighbours::NEIGHBOURS;
use crate::shapes::SHAPES;
use crate::tables::lines;

/// About a millisecond.
const MILLION: u64 = 1_000_000;

/// The optimum and the exact range, each within `work`.
fn settle(problem: Problem, work: u64, threads: usize, case: &str) -> (i64, usize, usize) {
    let mut solver = Solver::new(problem).unwrap();
    solver.set_work_limit(Some(work));
    solver.set_threads(threads);
    assert_eq!(solver.solve().unwrap(), Status::Ok, "{case}");
    let range = solver.narrow(Phase::Search).unwrap();
    assert_eq!((range.status, solver.statistic("range_exact").unwrap()), (Status::Ok, 1), "{case}");
    (
        solver.solution().unwrap().value.to_i64().unwrap(),
        range.value.lower as usize,
        range.value.upper as usize,
    )
}

#[test]
fn the_reference_files_have_the_optima_of_highs() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/reference/structured");
    let table = std::fs::read_to_string(folder.join("optima.tsv")).unwrap();
    for line in lines(&table) {
        let file = line["file"];
        let problem = mkb::read(folder.join(file), None).unwrap().remove(0).problem;
        assert_eq!(settle(problem, 1000 * MILLION, 1, file).0.to_string(), line["optimum"], "{file}");
    }
}

#[test]
fn every_shape_finishes_with_the_same_answer_on_one_thread_and_on_three() {
    for shape in &SHAPES {
        let numbers = shape.generate(shape.usual_items * 2 / 3, 1);
        let [one, three] =
            [1, 3].map(|threads| settle(numbers.problem(), 10_000 * MILLION, threads, shape.name));
        assert_eq!(one, three, "{}", shape.name);
    }
}

#[test]
fn a_step_away_from_an_easy_problem_is_no_cliff() {
    for kind in NEIGHBOURS.iter().filter(|kind| !["seven_rows", "dense_set_packing"].contains(&kind.name)) {
        let mut solver = Solver::new(kind.generate(kind.usual_items, 1).problem()).unwrap();
        solver.set_work_limit(Some(600 * MILLION));
        assert_eq!(solver.solve().unwrap(), Status::Ok, "{}", kind.name);
    }
}

#[test]
fn with_equal_profits_the_exact_range_costs_little_more_than_the_optimum() {
    let shape = SHAPES.iter().find(|shape| shape.name == "equal_profits").unwrap();
    for seed in 1..4 {
        let [mut optimum, mut range] =
            [(); 2].map(|()| Solver::new(shape.generate(70, seed).problem()).unwrap());
        optimum.solve().unwrap();
        range.set_work_limit(Some(2 * optimum.statistic("work").unwrap() as u64 + 5 * MILLION));
        assert_eq!(range.narrow(mkb::Phase::Search).unwrap().status, Status::Ok, "seed {seed}");
    }
}

#[test]
fn sixty_identical_items_are_instant() {
    let problem = Problem::new(&[7; 60], &[[10; 60], [13; 60], [4; 60]], &[305, 400, 150]).unwrap();
    assert_eq!(settle(problem, MILLION, 1, "identical"), (210, 30, 30));
}

#[test]
fn even_weights_under_an_odd_capacity_are_instant() {
    let weights: Vec<i64> = (1..=100).map(|half| 2 * half).collect();
    let problem = Problem::new(&weights, &[&weights], &[2551]).unwrap();
    // The fourteen heaviest reach 2618, and the fifty lightest weigh 2550.
    assert_eq!(settle(problem, 5 * MILLION, 1, "parity"), (2550, 14, 50));
}
