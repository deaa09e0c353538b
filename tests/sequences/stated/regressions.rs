//! Models with wide or missing bounds that once got a wrong or a needlessly weak answer.

use mkb::{Cutoff, Item, Phase, Problem, Solver, Status, Wanted};

fn solver(profits: &[f64], bounds: &[[Option<i64>; 2]]) -> Solver {
    let mut problem = Problem::from_f64(profits, &[[0.0; 0]; 0], &[]).unwrap();
    let item = |&[lower, upper]: &[Option<i64>; 2]| Item::whole(lower, upper);
    problem.set_items(&Vec::from_iter(bounds.iter().map(item))).unwrap();
    Solver::new(problem).unwrap()
}

#[test]
fn a_stopped_ranking_holds_nothing_of_an_earlier_restriction() {
    let mut solver = solver(&[-1.0, -2.0], &[[Some(0), None]; 2]);
    solver.add_row(&[(0, 1), (1, 1)], Some(1), None).unwrap();
    assert_eq!(solver.best_solutions(2).unwrap().value, 2);
    solver.restrict(&[Some(7), None], i64::MIN..=i64::MAX).unwrap();
    solver.set_work_limit(Some(1));
    assert_eq!(solver.best_solutions(2).unwrap(), mkb::Outcome { status: Status::Stopped, value: 0 });
    assert!(solver.ranked_solution(0).is_none());
}

#[test]
fn a_cutoff_that_comes_late_still_bounds_a_costly_item() {
    let mut solver = solver(&[-2.0], &[[Some(0), None]]);
    solver.set_wanted(Wanted::AboveCutoff);
    assert_eq!(solver.narrow(Phase::Search).unwrap().value.upper, i64::MAX);
    solver.set_cutoff(Cutoff::AtLeast((-10).into()));
    assert_eq!(solver.narrow(Phase::Search).unwrap().value.upper, 5);
}

#[test]
fn the_value_of_a_large_lower_bound_keeps_its_digits() {
    let (profits, least) = ([std::f64::consts::PI, std::f64::consts::E], 3_000_000_000);
    let mut solver = solver(&profits, &[[Some(least), Some(least + 1)], [Some(0), Some(1)]]);
    solver.solve().unwrap();
    let expected = profits[0] * (least + 1) as f64 + profits[1];
    assert!((solver.solution().unwrap().value.to_f64() - expected).abs() < 1e-3);
}

#[test]
fn divided_profits_keep_their_digits_over_a_wide_range() {
    let (profits, far) = ([300.0 / 7.0, -299.0 / 7.0], Some(1_000_000_000));
    let mut solver = solver(&profits, &[[Some(0), far]; 2]);
    solver.add_row(&[(0, 1), (1, -1)], Some(0), Some(0)).unwrap();
    solver.lp_relaxation().unwrap();
    solver.solve().unwrap();
    assert!((solver.solution().unwrap().value.to_f64() - 1e9 / 7.0).abs() < 1e-3);
}

#[test]
fn a_cutoff_that_was_summed_from_fractions_keeps_its_solution() {
    let mut solver = solver(&[0.0, -3.0], &[[Some(0), Some(0)]; 2]);
    solver.set_items(&[Item::up_to(0), Item { is_continuous: true, ..Item::whole(Some(1), None) }]).unwrap();
    solver.set_cutoff_f64((-3f64).next_up(), false).unwrap();
    assert_eq!(solver.solve(), Ok(Status::Ok));
}

#[test]
fn a_ranking_ends_if_only_the_window_bounds_the_items() {
    let mut solver = solver(&[-1.0, -2.0], &[[Some(0), None]; 2]);
    solver.add_row(&[(0, 1), (1, -1)], Some(0), Some(0)).unwrap();
    solver.restrict(&[], 0..=4).unwrap();
    solver.set_work_limit(Some(10_000_000));
    assert_eq!(solver.best_solutions(12).unwrap(), mkb::Outcome { status: Status::Ok, value: 3 });
}

#[test]
fn computed_profits_that_lie_on_no_grid_tie_within_their_intervals() {
    let (one, other) = (std::f64::consts::PI, std::f64::consts::E);
    let mut solver =
        solver(&[one, other, (one + other) * (1.0 + 3e-13), 0.5f64.sqrt()], &[[Some(0), Some(1)]; 4]);
    solver.add_row(&[(0, 1), (1, 1), (2, 2), (3, 2)], None, Some(2)).unwrap();
    let range = solver.narrow(Phase::Search).unwrap().value;
    assert_eq!((range.lower, range.upper), (1, 2));
}
