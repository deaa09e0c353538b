//! Searches that between them pass through every stage and engine, for the checkpoints of each version.

use mkb::unstable::{Engine, Family, Overrides, Random, generate, override_search};
use mkb::{Cutoff, Phase, Problem, Solver, Status, Wanted};

use crate::neighbours::NEIGHBOURS;
use crate::shapes::SHAPES;

pub struct Case {
    pub name: &'static str,
    pub solver: fn() -> Solver,
    /// Whether it asks for the exact range, rather than the optimum.
    pub is_for_range: bool,
}

impl Case {
    pub fn call(&self, solver: &mut Solver) -> Status {
        if self.is_for_range { solver.narrow(Phase::Search).unwrap().status } else { solver.solve().unwrap() }
    }
}

const fn optimum(name: &'static str, solver: fn() -> Solver) -> Case {
    Case { name, solver, is_for_range: false }
}

const fn range(name: &'static str, solver: fn() -> Solver) -> Case {
    Case { name, solver, is_for_range: true }
}

pub const CASES: [Case; 23] = [
    optimum("meeting", || forced(dense(150, 7), Some(Engine::DenseMitm))),
    optimum("leaves", || forced(dense(150, 8), None)),
    optimum("tree", || forced(dense(60, 20), None)),
    optimum("sparse", || forced(dense(50, 5), Some(Engine::Sparse))),
    optimum("sparse_long", || forced(dense(70, 6), Some(Engine::Sparse))),
    optimum("cores", || forced(dense(250, 5), None)),
    optimum("population", || forced(dense(70, 24), None)),
    optimum("trials", || forced(dense(80, 30), None)),
    optimum("split", || forced(blocks(3, 60, 10), None)),
    optimum("split_sparse", || forced(blocks(3, 36, 5), Some(Engine::Sparse))),
    optimum("links", || neighbour("blocks_sharing_an_item", 200)),
    optimum("race", || shape("choices", 150)),
    optimum("copies", || shape("copies", 200)),
    optimum("equal_profits", || shape("equal_profits", 100)),
    optimum("race_for_cuts", || neighbour("one_giant_profit", 60)),
    optimum("handed_over", nearly_equal_profits),
    optimum("equations", market_split),
    optimum("quantities_dense", || forced(with_quantities(dense(60, 8), 3), Some(Engine::DenseTree))),
    optimum("quantities_sparse", || forced(with_quantities(dense(30, 5), 12), Some(Engine::Sparse))),
    optimum("restricted", restricted),
    range("peeling", || forced(dense(100, 10), None)),
    range("halving", || forced(dense(36, 5), Some(Engine::Sparse))),
    range("above_cutoff", above_cutoff),
];

fn dense(items: usize, rows: usize) -> Problem {
    generate(Family::ChuBeasley { tightness: 0.5 }, items, rows, 1).unwrap().problem
}

fn forced(problem: Problem, engine: Option<Engine>) -> Solver {
    let mut solver = Solver::new(problem).unwrap();
    override_search(&mut solver, Overrides { engine, ..Overrides::default() });
    solver
}

fn shape(name: &str, items: usize) -> Solver {
    forced(SHAPES.iter().find(|shape| shape.name == name).unwrap().generate(items, 1).problem(), None)
}

fn neighbour(name: &str, items: usize) -> Solver {
    forced(NEIGHBOURS.iter().find(|kind| kind.name == name).unwrap().generate(items, 1).problem(), None)
}

fn with_quantities(mut problem: Problem, most: i64) -> Problem {
    let random = &mut Random::new(1);
    problem
        .set_quantities(&Vec::from_iter((0..problem.items()).map(|_| random.between(1, most) as u32)))
        .unwrap();
    problem
}

/// Dense problems side by side, with their items in turns.
fn blocks(blocks: usize, items: usize, rows: usize) -> Problem {
    let (random, items) = (&mut Random::new(1), blocks * items);
    let weight = |random: &mut Random, row: usize, item: usize| {
        i64::from(row % blocks == item % blocks) * random.between(1, 1000)
    };
    let weights = Vec::from_iter(
        (0..blocks * rows).map(|row| Vec::from_iter((0..items).map(|item| weight(random, row, item)))),
    );
    let profit =
        |item: usize| weights.iter().map(|row| row[item]).sum::<i64>() / rows as i64 + random.between(0, 500);
    let capacities = Vec::from_iter(weights.iter().map(|row| row.iter().sum::<i64>() / 2));
    Problem::new(&Vec::from_iter((0..items).map(profit)), &weights, &capacities).unwrap()
}

/// Single precision is too coarse for its gaps.
fn nearly_equal_profits() -> Solver {
    let mut solver = forced(dense(44, 5), Some(Engine::DenseTree));
    let profits =
        Vec::from_iter((0..44).map(|item| 10_000_000 + solver.problem().profit(item).to_i64().unwrap()));
    solver.set_profits(&profits).unwrap();
    solver
}

fn market_split() -> Solver {
    let (random, mut problem) = (&mut Random::new(1), Problem::new(&[0; 44], &[[0; 44]; 0], &[]).unwrap());
    for _ in 0..6 {
        let row = Vec::from_iter((0..44).map(|item| (item, random.between(0, 99))));
        let half = row.iter().map(|entry| entry.1).sum::<i64>() / 2;
        problem.add_row(&row, Some(half), Some(half)).unwrap();
    }
    forced(problem, None)
}

fn restricted() -> Solver {
    let mut solver = forced(dense(80, 16), None);
    solver
        .restrict(&Vec::from_iter((0..80).map(|item| (item % 9 == 0).then_some(1 - item % 2))), 30..=40)
        .unwrap();
    solver.set_cutoff(Cutoff::AtLeast(1000.into()));
    solver
}

fn above_cutoff() -> Solver {
    let mut solver = forced(dense(70, 16), None);
    let bound = solver.lp_relaxation().unwrap().value.bound;
    solver.set_wanted(Wanted::AboveCutoff);
    solver.set_cutoff(Cutoff::AtLeast(((bound * 0.984) as i64).into()));
    solver
}
