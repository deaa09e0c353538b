//! The values of an independent implementation, whose LPs were solved by HiGHS.

use mkb::{Kind, Method, Phase, Side, Solver, Status};

use crate::common::data_dir;
use crate::tables::{
    CHU_BEASLEY, CLASSIC, PSI_PETERSEN_6, lines, solver_with_cutoff, spelled, with_problems,
};

fn check_phases(table: &str, cutoff_column: &str, instances: usize) {
    let Some(data) = data_dir() else { return };
    let (cases, mut differences) = (with_problems(table, &data), Vec::new());
    assert_eq!(cases.len(), instances);
    for (line, problem) in cases {
        let mut compare = |solver: &mut Solver, phase, column| {
            let outcome = solver.narrow(phase).unwrap();
            if (outcome.status, spelled(outcome.value).as_str()) != (Status::Ok, line[column]) {
                differences.push(format!("{} {column}: {outcome:?}, not {}", line["name"], line[column]));
            }
        };
        let mut solver = solver_with_cutoff(&problem, line[cutoff_column]);
        compare(&mut solver, Phase::Glover, "glover");
        compare(&mut solver, Phase::Continuous, "continuous");
        compare(&mut solver.try_clone().unwrap(), Phase::Lp, "lp_phase");
        compare(&mut solver, Phase::Integer, "integer");
        let lp = solver.lp_relaxation().unwrap().value.bound;
        assert!((lp - line["lp"].parse::<f64>().unwrap()).abs() < 1e-4, "{}: {lp}", line["name"]);
    }
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}

#[test]
fn the_phases_give_the_classic_ranges() {
    check_phases(CLASSIC, "optimum", 55);
}

#[test]
fn the_phases_give_chu_and_beasleys_ranges() {
    check_phases(CHU_BEASLEY, "z", 270);
}

#[test]
fn the_search_gives_the_classic_optima_and_exact_ranges() {
    let Some(data) = data_dir() else { return };
    for (line, problem) in with_problems(CLASSIC, &data) {
        let mut solver = Solver::new(problem).unwrap();
        let outcome = solver.narrow(Phase::Search).unwrap();
        assert_eq!(
            (outcome.status, spelled(outcome.value).as_str()),
            (Status::Ok, line["exact"]),
            "{}",
            line["name"]
        );
        assert_eq!(solver.solve().unwrap(), Status::Ok);
        assert_eq!(solver.solution().unwrap().value.to_string(), line["optimum"], "{}", line["name"]);
    }
}

#[test]
fn the_duals_give_the_classic_values() {
    let Some(data) = data_dir() else { return };
    for (line, problem) in with_problems(CLASSIC, &data) {
        let (name, mut solver) = (line["name"], Solver::new(problem).unwrap());
        let [optimum, expected, lp] =
            ["optimum", "surrogate_dual", "lp"].map(|column| line[column].parse::<f64>().unwrap());
        let mut dual = |kind, method| solver.surrogate_dual(kind, method).unwrap().value.bound;
        let (exact, walked) = (dual(Kind::Integer, Method::Exact), dual(Kind::Integer, Method::Subgradient));
        assert!((exact - expected).abs() < 1e-6, "{name}: {exact}");
        assert!(exact <= walked && walked <= lp + 1e-4, "{name}: {walked}");
        let (exact, walked) =
            (dual(Kind::Continuous, Method::Exact), dual(Kind::Continuous, Method::Subgradient));
        assert!((exact - lp).abs() < 1e-4, "{name}: {exact}");
        assert!(lp - 1e-4 <= walked && walked <= lp * 1.005, "{name}: {walked}, against {lp}");
        if solver.problem().constraints() == 2 {
            let mut dual = |kind| solver.surrogate_dual2([0, 1], kind, None).unwrap().value.bound;
            assert_eq!(dual(Kind::Integer), expected, "{name}");
            assert!((dual(Kind::Continuous) - lp).abs() < 1e-3, "{name}");
        }
        assert_eq!(solver.statistic("optimal").unwrap() == 1, expected == optimum, "{name}");
    }
}

#[test]
fn psi_gives_the_papers_first_example() {
    let Some(data) = data_dir() else { return };
    let instance = mkb::read(data.join("orlib/mknap1.txt"), None).unwrap().swap_remove(5);
    let mut solver = Solver::new(instance.problem).unwrap();
    let columns = [
        ("inf_continuous", Side::AtMost, Kind::Continuous),
        ("inf_integer", Side::AtMost, Kind::Integer),
        ("sup_continuous", Side::AtLeast, Kind::Continuous),
        ("sup_integer", Side::AtLeast, Kind::Integer),
    ];
    for line in lines(PSI_PETERSEN_6) {
        for (column, side, kind) in columns {
            let expected: f64 = line[column].parse().unwrap();
            let psi = solver.psi(side, kind, line["p"].parse().unwrap()).unwrap().value;
            assert!(psi == expected || (psi - expected).abs() < 1e-3, "{column} at {}: {psi}", line["p"]);
        }
    }
}
