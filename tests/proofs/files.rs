//! What a proof leaves in its folder, also when it fails, and the fingerprint that names its model.

use std::fs;
use std::path::Path;

use mkb::unstable::{Overrides, override_search};
use mkb::{Cutoff, Error, Problem, Solver, Status};

use crate::checker::{assert_accepted, file_names, fresh_folder, is_installed};
use crate::shapes::Numbers;

fn solved(items: usize, rows: usize) -> Solver {
    let mut solver = Solver::new(Numbers::correlated(items, rows, 1).problem()).unwrap();
    assert_eq!(solver.solve(), Ok(Status::Ok));
    solver
}

fn contents(folder: &Path) -> Vec<(Vec<u8>, String)> {
    file_names(folder).into_iter().map(|name| (fs::read(folder.join(&name)).unwrap(), name)).collect()
}

fn assert_fails(solver: &mut Solver, folder: &Path, cause: &str) {
    match solver.write_proof(folder) {
        Err(Error::Io(message)) => assert!(message.contains(cause), "{message}"),
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_stop_at_any_time_is_an_error_and_leaves_the_earlier_proof() {
    let (folder, mut solver) = (fresh_folder("stops"), solved(60, 5));
    solved(8, 2).write_proof(&folder).unwrap();
    let (earlier, range) = (contents(&folder), solver.range());
    solver.interrupter().interrupt();
    assert_fails(&mut solver, &folder, "stopped");
    // The first callback comes after 50 ms, so it needs a proof that takes far longer.
    let mut slow = solved(500, 5);
    slow.set_callback(Some(Box::new(|_| true)));
    assert_fails(&mut slow, &folder, "stopped");
    solver.set_memory_limit(Some(1000));
    assert_fails(&mut solver, &folder, "memory limit");
    solver.set_memory_limit(None);
    let mut work = 100;
    loop {
        assert!(contents(&folder) == earlier && solver.range() == range, "at {work} units");
        solver.set_work_limit(Some(work));
        match solver.write_proof(&folder) {
            Ok(_) => break,
            Err(error) => assert!(error.to_string().contains("stopped"), "{error}"),
        }
        work += work / 2;
    }
    assert!(work > 100_000 && contents(&folder) != earlier);
}

#[test]
fn a_file_that_no_earlier_proof_listed_is_neither_replaced_nor_removed() {
    let mut solver = solved(8, 2);
    for (name, is_in_the_way) in
        [("value.opb", true), ("CLAIMS.txt", true), ("empty.opb", false), ("value.opb.partial", false)]
    {
        let folder = fresh_folder("foreign");
        fs::create_dir_all(&folder).unwrap();
        fs::write(folder.join(name), "kept").unwrap();
        if is_in_the_way {
            assert_fails(&mut solver, &folder, name);
            assert_eq!(file_names(&folder), [name]);
        } else {
            (0..2).for_each(|_| assert_eq!(solver.write_proof(&folder), Ok(Status::Ok)));
        }
        assert_eq!(fs::read(folder.join(name)).unwrap(), b"kept");
    }
}

#[test]
fn a_folder_that_cannot_be_made_is_named() {
    let (folder, mut solver) = (fresh_folder("blocked"), solved(8, 2));
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("file"), "kept").unwrap();
    assert_fails(&mut solver, &folder.join("file"), folder.join("file").to_str().unwrap());
    assert_fails(&mut solver, Path::new(""), "no name");
    assert_eq!(contents(&folder), [(b"kept".to_vec(), "file".into())]);
}

#[test]
fn a_new_proof_replaces_all_of_the_old_one_and_nothing_else() {
    let (folder, mut solver) = (fresh_folder("replaced"), solved(8, 2));
    solver.write_proof(&folder).unwrap();
    fs::write(folder.join("notes.txt"), "kept").unwrap();
    solver.set_cutoff(Cutoff::Above(solver.solution().unwrap().value));
    assert_eq!(solver.write_proof(&folder), Ok(Status::NoSolution));
    assert_eq!(file_names(&folder), ["CLAIMS.txt", "empty.opb", "empty.pbp", "notes.txt"]);
}

#[test]
fn stopped_calls_are_proven_on_either_lp() {
    if !is_installed() {
        return;
    }
    let folder = fresh_folder("stopped");
    for (items, rows, work, sparse_storage) in [
        (5000, 5, 3_000_000, false),
        (250, 30, 2_000_000, false),
        (60, 10, 1_000_000, true),
        (40, 4, 1 << 40, true),
    ] {
        let mut solver = Solver::new(Numbers::correlated(items, rows, 2).problem()).unwrap();
        solver.set_work_limit(Some(work));
        assert_eq!(solver.bounds().unwrap().status == Status::Stopped, work < 1 << 40, "{items} items");
        solver.set_work_limit(Some(1 << 32));
        override_search(&mut solver, Overrides { sparse_storage, ..Overrides::default() });
        assert_eq!(solver.write_proof(&folder), Ok(Status::Ok), "{items} items");
        assert_accepted(&folder, &format!("{items} items"));
    }
}

#[test]
fn the_fingerprint_follows_the_numbers_alone_and_never_changes() {
    let build = |profits: [f64; 3], weights: [f64; 3], limits: [Option<f64>; 2]| {
        let mut problem = Problem::from_f64(&profits, &[[0.0; 0]; 0], &[]).unwrap();
        problem
            .add_row_f64(&weights.into_iter().enumerate().collect::<Vec<_>>(), limits[0], limits[1])
            .unwrap();
        problem
    };
    let (profits, weights, limits) = ([5.0, 3.5, 3.0], [2.0, 0.0, 1.25], [None, Some(2.0)]);
    let in_full = Problem::from_f64(&profits, &[weights], &[2.0]).unwrap();
    assert_eq!(in_full.fingerprint(), "a7ca8c9079b98fe7bf02b835e61550c1");
    assert_eq!(build(profits, weights, limits).fingerprint(), in_full.fingerprint());

    let mut doubled = build(profits, weights, limits);
    doubled.set_quantities(&[1, 2, 1]).unwrap();
    let others = [
        in_full,
        doubled,
        build([5.0, 35.0, 3.0], weights, limits),
        build([3.5, 5.0, 3.0], weights, limits),
        build(profits, [0.0, 2.0, 1.25], limits),
        build(profits, [-2.0, 0.0, 1.25], limits),
        build(profits, weights, [Some(2.0), None]),
        build(profits, weights, [Some(0.0), Some(2.0)]),
        build(profits, weights, [None, Some(2.5)]),
    ];
    let distinct: std::collections::HashSet<_> = others.iter().map(Problem::fingerprint).collect();
    assert_eq!(distinct.len(), others.len());
}
