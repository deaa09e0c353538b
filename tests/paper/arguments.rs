//! What the paper's calls refuse, and how they treat the caller's units.

use mkb::{Error, Kind, Method, Problem, Side, Solver, Status};

/// Its second row is scaled by 100 inside, and its profits by 10.
fn solver() -> Solver {
    let weights = [[5.0, 4.0, 3.0, 1.0], [0.01, 0.03, 0.04, 0.05]];
    Solver::new(Problem::from_f64(&[6.5, 6.0, 5.5, 5.0], &weights, &[7.0, 0.07]).unwrap()).unwrap()
}

#[test]
fn bad_multipliers_are_refused_and_change_nothing() {
    let mut solver = solver();
    solver.set_multipliers(&[1.0, 0.0]).unwrap();
    let before = solver.psi(Side::AtMost, Kind::Continuous, 4).unwrap();
    assert!(matches!(solver.set_multipliers(&[1.0]), Err(Error::Argument(_))));
    for bad in [-1.0, f64::NAN, f64::INFINITY] {
        assert!(
            matches!(solver.set_multipliers(&[1.0, bad]), Err(Error::Data(text)) if text.contains("row 1"))
        );
    }
    assert_eq!(solver.psi(Side::AtMost, Kind::Continuous, 4).unwrap(), before);
    solver.set_multipliers(&[]).unwrap();
    assert!(solver.psi(Side::AtMost, Kind::Continuous, 4).unwrap().value < before.value);
}

#[test]
fn bad_rows_and_epsilons_are_refused() {
    let mut solver = solver();
    assert!(
        matches!(solver.surrogate_dual2([0, 2], Kind::Integer, None), Err(Error::Argument(text)) if text.contains("row 2"))
    );
    for bad in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert!(matches!(
            solver.surrogate_dual2([0, 1], Kind::Continuous, Some(bad)),
            Err(Error::Argument(_))
        ));
    }
}

#[test]
fn a_duals_multipliers_give_its_bound_at_any_scale() {
    let mut solver = solver();
    let dual = solver.surrogate_dual(Kind::Continuous, Method::Exact).unwrap().value;
    assert!(dual.multipliers.iter().all(|&multiplier| multiplier > 0.0));
    assert!((dual.multipliers.iter().sum::<f64>() - 1.0).abs() < 1e-12);
    for scale in [1e-300, 1.0, 1e300] {
        solver.set_multipliers(&[dual.multipliers[0] * scale, dual.multipliers[1] * scale]).unwrap();
        assert!((solver.psi(Side::AtMost, Kind::Continuous, 4).unwrap().value - dual.bound).abs() < 1e-9);
    }
}

#[test]
fn counts_and_restrictions_without_a_solution_give_minus_infinity() {
    let mut solver = solver();
    let beyond = solver.psi(Side::AtLeast, Kind::Integer, i64::MAX).unwrap();
    assert_eq!((beyond.status, beyond.value), (Status::Ok, f64::NEG_INFINITY));
    for (fixings, counts) in [([Some(1); 4], 0..=4), ([None; 4], 4..=4)] {
        solver.restrict(&fixings, counts).unwrap();
        for kind in [Kind::Continuous, Kind::Integer] {
            let dual = solver.surrogate_dual(kind, Method::Exact).unwrap();
            assert_eq!((dual.status, dual.value.bound), (Status::NoSolution, f64::NEG_INFINITY));
        }
    }
}
