//! Numbers that a host has computed in doubles give the answers of the numbers that they stand for.

use mkb::unstable::Random;
use mkb::{Problem, Solver, Status};

use crate::common::data_dir;
use crate::tables::{CLASSIC, spelled, with_problems};

/// Each row is divided by `divisor(its capacity)`, and the profits by `unit`.
fn divided(problem: &Problem, unit: f64, mut divisor: impl FnMut(f64) -> f64) -> Problem {
    let items = || 0..problem.items();
    let profits = Vec::from_iter(items().map(|item| problem.profit(item).to_f64() / unit));
    let (weights, capacities): (Vec<_>, Vec<_>) = (0..problem.constraints())
        .map(|row| {
            let capacity = problem.limits(row).1.unwrap().to_f64();
            let divisor = divisor(capacity);
            let weights = items().map(|item| problem.weight(row, item).to_f64() / divisor);
            (Vec::from_iter(weights), capacity / divisor)
        })
        .unzip();
    Problem::from_f64(&profits, &weights, &capacities).unwrap()
}

#[test]
fn dividing_rows_or_profits_changes_no_classic_optimum_or_range() {
    let Some(data) = data_dir() else { return };
    let random = &mut Random::new(1);
    let mut any_number =
        || (1 + random.below(1 << 30)) as f64 / 7e8 * 10f64.powi(random.below(19) as i32 - 9);
    for (line, problem) in with_problems(CLASSIC, &data) {
        let (name, optimum) = (line["name"], line["optimum"].parse::<f64>().unwrap());
        let (unit, other_unit) = (any_number(), any_number());
        for (unit, problem) in [
            (1.0, divided(&problem, 1.0, |capacity| capacity)),
            (optimum, divided(&problem, optimum, |_| 3.0)),
            (unit, divided(&problem, unit, |_| 1.0)),
            (other_unit, divided(&problem, other_unit, |_| any_number())),
        ] {
            let mut solver = Solver::new(problem).unwrap();
            assert_eq!(spelled(solver.bounds().unwrap().value), line["exact"], "{name} in units of {unit}");
            assert_eq!(solver.solve(), Ok(Status::Ok));
            let found = solver.solution().unwrap().value.to_f64() * unit;
            assert!((found / optimum - 1.0).abs() < 1e-11, "{name} in units of {unit} gives {found}");
        }
    }
}
