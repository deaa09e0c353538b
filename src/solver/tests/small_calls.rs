//! The short path and the search near a grid of profits, on problems that are too large for brute force.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use crate::base::random::Random;
use crate::unstable::{Overrides, override_search};
use crate::{Cutoff, Problem, Solver, Status};

thread_local!(static ALLOCATIONS: Cell<u64> = const { Cell::new(0) });

struct Counting;

// SAFETY: it passes every call on to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller's contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the caller's contract.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// Items that take a tenth to a half of each capacity, worth about their size.
fn pricing(random: &mut Random, rows: usize, items: usize, most: i64) -> Solver {
    let weights: Vec<Vec<_>> =
        (0..rows).map(|_| (0..items).map(|_| random.between(100, 500)).collect()).collect();
    let mut problem = Problem::new(&vec![0; items], &weights, &vec![1000; rows]).unwrap();
    if most > 1 {
        problem
            .set_quantities(&(0..items).map(|_| random.between(0, most) as u32).collect::<Vec<_>>())
            .unwrap();
    }
    Solver::new(problem).unwrap()
}

fn duals(solver: &Solver, random: &mut Random) -> Vec<f64> {
    let problem = solver.problem();
    (0..problem.items())
        .map(|item| problem.weight(0, item).to_f64() / 1000.0 * (0.5 + random.fraction()))
        .collect()
}

#[test]
fn a_warm_solver_allocates_nothing_for_a_small_problem() {
    let random = &mut Random::new(1);
    for (rows, most) in [(1, 1), (1, 3), (3, 1), (4, 3)] {
        let mut solver = pricing(random, rows, 70, most);
        let calls: Vec<_> = (0..12).map(|_| duals(&solver, random)).collect();
        let [_, _, warm] = [(); 3].map(|()| {
            let before = ALLOCATIONS.get();
            for (capacity, profits) in (995..).zip(&calls) {
                solver.set_profits_f64(profits).unwrap();
                solver.set_row_limits(0, None, Some(capacity)).unwrap();
                assert_eq!(solver.solve(), Ok(Status::Ok));
                assert!(solver.solution().unwrap().value.to_f64() > 0.5);
            }
            ALLOCATIONS.get() - before
        });
        assert_eq!(warm, 0, "{rows} rows, up to {most} of an item");
    }
}

#[test]
fn a_warm_lagrangian_call_allocates_nothing_and_agrees_with_the_search_proper() {
    let random = &mut Random::new(4);
    let weights = Vec::from_iter((0..120).map(|_| random.between(0, 100)));
    let mut solver = Solver::new(Problem::new(&[0; 120], &[&weights], &[500]).unwrap()).unwrap();
    let mut proper = solver.try_clone().unwrap();
    override_search(&mut proper, Overrides { no_shortcuts: true, ..Overrides::default() });
    let fixings =
        [(); 3].map(|()| Vec::from_iter((0..120).map(|_| [0, 0, 0, 1].get(random.below(60)).copied())));
    let calls = [(); 12].map(|()| {
        Vec::from_iter(weights.iter().map(|&weight| weight as f64 + 99.0 * (random.fraction() - 0.8)))
    });
    let values = |solver: &mut Solver| {
        std::array::from_fn::<_, 12, _>(|call| {
            solver.set_profits_f64(&calls[call]).unwrap();
            solver.restrict(&fixings[call / 4], 0..=120).unwrap();
            assert_eq!(solver.solve(), Ok(Status::Ok));
            solver.solution().unwrap().value
        })
    };
    let expected = values(&mut proper);
    let [_, _, warm] = [(); 3].map(|()| {
        let before = ALLOCATIONS.get();
        assert_eq!(values(&mut solver), expected);
        ALLOCATIONS.get() - before
    });
    assert_eq!(warm, 0);
    // The number that stands for no fixing is none, even in a restriction that is repeated.
    let repeated = Vec::from_iter(fixings[2].iter().map(|fixing| fixing.or(Some(i64::MIN))));
    assert!(solver.restrict(&repeated, 0..=120).is_err());
}

#[test]
fn the_short_path_agrees_with_the_search_proper() {
    let random = &mut Random::new(2);
    for (rows, items, most) in
        [(1, 90, 3), (1, 30, 2), (2, 64, 1), (2, 65, 3), (3, 130, 1), (2, 300, 1), (8, 40, 2), (2, 513, 1)]
    {
        let mut short = pricing(random, rows, items, most);
        short.set_profits_f64(&duals(&short, random)).unwrap();
        let mut proper = short.try_clone().unwrap();
        override_search(&mut proper, Overrides { no_shortcuts: true, ..Overrides::default() });
        let [one, other] = [short, proper].map(|mut solver| {
            assert_eq!(solver.best_solutions(5).unwrap().value, 5);
            [0, 1, 2, 3, 4].map(|rank| solver.ranked_solution(rank).unwrap().value)
        });
        assert_eq!(one, other, "{rows} rows and {items} items");
    }
}

/// Every node on the way to the one solution has a bound that only just reaches the cutoff.
#[test]
fn the_short_path_keeps_a_solution_that_meets_its_bound() {
    let random = &mut Random::new(3);
    for rows in [1, 2].repeat(1500) {
        let weights = [(); 3].map(|()| random.between(1 << 30, 1 << 31));
        let (capacity, rate) = (weights.iter().sum::<i64>(), random.between(1 << 27, 1 << 28));
        let problem =
            Problem::new(&weights.map(|weight| weight * rate), &[weights; 2][..rows], &[capacity; 2][..rows]);
        let mut solver = Solver::new(problem.unwrap()).unwrap();
        solver.set_cutoff(Cutoff::AtLeast((capacity * rate).into()));
        solver.set_incumbent(&[false; 3]).unwrap();
        assert_eq!(solver.solve(), Ok(Status::Ok), "{weights:?} at {rate}");
    }
}

#[test]
fn noise_on_the_profits_is_a_tie_if_computed_and_is_told_apart_with_little_work_if_typed() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/reference/pricing/noisy_duals.json");
    let mut solver = Solver::new(crate::read(path, None).unwrap().remove(0).problem).unwrap();
    let whole = |item| (solver.problem().profit(item).to_f64() * 1e15).round() as i64;
    let typed = Vec::from_iter((0..solver.problem().items()).map(whole));
    solver.set_work_limit(Some(100_000_000));
    for optimum in ["1", "1000000000000036"] {
        assert_eq!((solver.solve(), solver.statistic("optimal")), (Ok(Status::Ok), Ok(1)));
        assert_eq!(solver.solution().unwrap().value.to_string(), optimum);
        solver.set_profits(&typed).unwrap();
    }
}
