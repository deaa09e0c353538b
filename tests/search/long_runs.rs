//! What a long search gives for its time.

use std::sync::{Arc, Mutex};

use mkb::unstable::{Engine, Overrides, Random, override_search};
use mkb::{Problem, Solver, Status};

use crate::{chu_beasley, solver, value};

fn work(solver: &Solver) -> u64 {
    solver.statistic("work").unwrap() as u64
}

fn bound(solver: &Solver) -> f64 {
    solver.upper_bound().unwrap().to_f64()
}

fn after(problem: &Arc<Problem>, work: u64, call: impl FnOnce(&mut Solver)) -> Solver {
    let mut solver = solver(problem);
    solver.set_work_limit(Some(work));
    call(&mut solver);
    solver
}

#[test]
fn calls_of_a_fifth_of_the_work_finish_within_eight() {
    for (items, rows, engine) in
        [(500, 5, None), (170, 7, None), (110, 10, None), (70, 30, None), (70, 6, Some(Engine::Sparse))]
    {
        let problem = chu_beasley(items, rows, 1);
        let [mut whole, mut in_parts] = [(); 2].map(|()| {
            let mut solver = solver(&problem);
            override_search(&mut solver, Overrides { engine, ..Overrides::default() });
            solver
        });
        assert_eq!(whole.solve(), Ok(Status::Ok));
        in_parts.set_work_limit(Some(work(&whole) / 5));
        let calls = (1..=8).find(|_| in_parts.solve() == Ok(Status::Ok));
        assert!(calls.is_some() && value(&in_parts) == value(&whole), "{rows} by {items}");
    }
}

#[test]
fn the_bound_falls_and_the_solution_improves_where_no_proof_is_near() {
    for (items, rows) in [(500, 10), (250, 30)] {
        let problem = chu_beasley(items, rows, 2);
        let [short, long] = [3_000_000, 300_000_000]
            .map(|work| after(&problem, work, |solver| assert_eq!(solver.solve(), Ok(Status::Stopped))));
        assert!(value(&long) > value(&short));
        assert!(bound(&short) - bound(&long) > 0.2 * (bound(&short) - value(&long)), "{rows} by {items}");
        assert!(long.statistic("work_to_proof").unwrap() as u64 > 10 * work(&long));
    }
}

#[test]
fn a_stopped_solve_is_not_behind_bounds_with_a_tenth_of_its_work() {
    for (items, rows, limit) in [(250, 10, 30_000_000), (500, 10, 200_000_000), (250, 30, 200_000_000)] {
        let problem = chu_beasley(items, rows, 3);
        let solved = after(&problem, limit, |solver| assert_eq!(solver.solve(), Ok(Status::Stopped)));
        let bounded = after(&problem, limit / 10, |solver| assert!(solver.bounds().is_ok()));
        let (own, other) = (solved.range(), bounded.range());
        assert!(bound(&solved) <= bound(&bounded), "{rows} by {items}");
        assert!(
            other.lower <= own.lower && own.upper <= other.upper,
            "{rows} by {items}: {own:?}, {other:?}"
        );
    }
}

#[test]
fn the_estimate_of_a_proof_is_of_the_right_size() {
    for (items, rows) in [(220, 7), (100, 30)] {
        let mut solver = solver(&chu_beasley(items, rows, 4));
        assert_eq!(solver.statistic("work_to_proof"), Ok(-1));
        solver.solve().unwrap();
        let (whole, done) = (work(&solver), solver.statistic("work_to_proof"));
        let stopped =
            after(solver.problem(), whole / 2, |solver| assert_eq!(solver.solve(), Ok(Status::Stopped)));
        let estimate = stopped.statistic("work_to_proof").unwrap() as u64;
        assert!(
            done == Ok(0) && (whole / 30..30 * whole).contains(&estimate),
            "{estimate} for half of {whole}"
        );
    }
}

#[test]
fn the_log_tells_the_estimate() {
    let (mut solver, lines) = (solver(&chu_beasley(250, 30, 2)), Arc::new(Mutex::new(String::new())));
    let log = Arc::clone(&lines);
    solver.set_log(Some(Box::new(move |line| log.lock().unwrap().push_str(line))));
    solver.set_work_limit(Some(150_000_000));
    solver.solve().unwrap();
    assert!(lines.lock().unwrap().contains(", proof in "), "{lines:?}");
}

/// A market split, as packing rows whose sum is the profit, and as equations with no profit.
#[test]
fn five_equations_on_forty_items_take_little_work() {
    let random = &mut Random::new(5);
    let rows = Vec::from_iter((0..5).map(|_| Vec::from_iter((0..40).map(|_| random.between(0, 99)))));
    let planted = Vec::from_iter((0..40).map(|_| random.between(0, 1)));
    let sums =
        Vec::from_iter(rows.iter().map(|row| row.iter().zip(&planted).map(|(a, x)| a * x).sum::<i64>()));
    let profits = Vec::from_iter((0..40).map(|item| rows.iter().map(|row| row[item]).sum::<i64>()));
    let packing = Solver::new(Problem::new(&profits, &rows, &sums).unwrap()).unwrap();
    let mut equations = Solver::new(Problem::new(&[0; 40], &rows[..0], &[]).unwrap()).unwrap();
    rows.iter().zip(&sums).for_each(|(row, &sum)| {
        equations.add_row(&Vec::from_iter(row.iter().copied().enumerate()), Some(sum), Some(sum)).unwrap()
    });
    for mut solver in [packing, equations] {
        solver.set_work_limit(Some(40_000_000));
        assert_eq!(solver.solve(), Ok(Status::Ok));
        let activity = |row| solver.problem().activity(row, |item| solver.solution().unwrap().quantity(item));
        assert!((0..5).all(|row| activity(row) == sums[row].into()));
    }
}
