//! The everyday kinds of `tests/reference/kinds.py`: the optimum within a limit on the work, and proofs for tiny ones.

use std::process::Command;

use mkb::{Solver, Status};

use crate::checker::{assert_accepted, fresh_folder, is_installed};
use crate::common::{scratch, skip};

/// A kind, its optimum at seed 1, the work that it may take, and the sizes of a tiny one. HiGHS or CP-SAT has confirmed
/// each optimum but those of `set_partition`, `subset_sum`, `equality_knapsack` and `exact_order`.
fn kinds() -> impl Iterator<Item = [&'static str; 4]> {
    let lines = include_str!("../reference/kinds.tsv").lines().skip(1);
    lines.map(|line| Vec::from_iter(line.split('\t')).try_into().unwrap())
}

/// The solver of a kind's model, if there is a Python to draw it.
fn drawn(kind: &str, sizes: &str) -> Option<Solver> {
    let script = format!("import json, kinds; print(json.dumps(kinds.as_json(*kinds.{kind}(1, {sizes}))))");
    let python = std::env::var("MKB_PYTHON").unwrap_or("python3".into());
    let Ok(output) = Command::new(python).args(["-Bc", &script]).current_dir("tests/reference").output()
    else {
        skip("the everyday kinds need Python");
        return None;
    };
    assert!(output.status.success(), "{kind}: {}", String::from_utf8_lossy(&output.stderr));
    let file = scratch(&format!("{kind}-{sizes}.json"));
    std::fs::write(&file, output.stdout).unwrap();
    Some(Solver::new(mkb::read_model(file, None).unwrap().remove(0).problem).unwrap())
}

#[test]
fn each_kind_is_solved_within_its_work() {
    for [kind, optimum, work, _] in kinds() {
        let Some(mut solver) = drawn(kind, "") else { return };
        solver.set_work_limit(Some(work.parse().unwrap()));
        assert_ne!(solver.solve(), Ok(Status::Stopped), "{kind}");
        let found = solver.solution().map_or("none".into(), |best| best.value.to_string());
        assert_eq!(found, optimum, "{kind}");
    }
}

#[test]
fn a_tiny_model_of_each_kind_has_a_proof() {
    for [kind, _, _, sizes] in kinds().filter(|kind| kind[3] != "-" && is_installed()) {
        let Some(mut solver) = drawn(kind, sizes) else { return };
        let folder = fresh_folder(kind);
        solver.solve().unwrap();
        solver.write_proof(&folder).unwrap();
        assert_accepted(&folder, kind);
    }
}
