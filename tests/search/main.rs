//! The heuristic, the exact search and `bounds`, on problems beyond brute force.

mod checkpoints;
#[path = "../common/mod.rs"]
mod common;
mod computed;
mod limits;
mod long_runs;
#[path = "../common/models.rs"]
mod models;
mod monotone;
#[path = "../common/neighbours.rs"]
mod neighbours;
mod published;
#[path = "../common/shapes.rs"]
mod shapes;
mod stages;
mod switches;
#[path = "../common/tables.rs"]
mod tables;

use std::sync::Arc;

use mkb::unstable::{Family, generate};
use mkb::{Problem, Solver};

fn chu_beasley(items: usize, constraints: usize, seed: u64) -> Arc<Problem> {
    Arc::new(generate(Family::ChuBeasley { tightness: 0.5 }, items, constraints, seed).unwrap().problem)
}

fn solver(problem: &Arc<Problem>) -> Solver {
    Solver::new(Arc::clone(problem)).unwrap()
}

fn value(solver: &Solver) -> f64 {
    solver.solution().unwrap().value.to_f64()
}

fn count(solver: &Solver) -> i64 {
    solver.solution().unwrap().count()
}
