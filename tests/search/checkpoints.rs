//! A search that is saved, and taken up by another solver.

use std::fs;
use std::path::Path;
use std::sync::Arc;

use mkb::unstable::{Engine, Overrides, override_search};
use mkb::{Cutoff, Error, Phase, Problem, Solver, Status, Wanted};

use crate::common::scratch;
use crate::{chu_beasley, solver, value};

fn stopped(problem: &Arc<Problem>, work: u64, path: &Path) -> Solver {
    let mut solver = solver(problem);
    solver.set_work_limit(Some(work));
    assert_eq!(solver.solve(), Ok(Status::Stopped));
    solver.save_search(path).unwrap();
    solver
}

#[test]
fn new_solvers_that_each_do_a_part_reach_the_exact_range() {
    let path = scratch("parts.checkpoint");
    for (items, rows, engine) in [(150, 7, None), (100, 10, None), (50, 5, Some(Engine::Sparse))] {
        let problem = chu_beasley(items, rows, 1);
        let fresh = || {
            let mut solver = solver(&problem);
            override_search(&mut solver, Overrides { engine, ..Overrides::default() });
            solver
        };
        let mut whole = fresh();
        whole.save_search(&path).unwrap();
        let range = whole.narrow(Phase::Search).unwrap().value;
        let part = |_| {
            let mut solver = fresh();
            solver.resume_search(&path).unwrap();
            solver.set_work_limit(Some(whole.statistic("work").unwrap() as u64 / 4));
            let status = solver.narrow(Phase::Search).unwrap().status;
            solver.save_search(&path).unwrap();
            (status == Status::Ok).then_some(solver)
        };
        let last = (0..12).find_map(part).unwrap();
        assert_eq!((last.range(), value(&last)), (range, value(&whole)));
        let mut reader = fresh();
        reader.resume_search(&path).unwrap();
        assert_eq!((reader.statistic("range_exact"), reader.statistic("optimal")), (Ok(1), Ok(1)));
    }
}

#[track_caller]
fn assert_refused(solver: &mut Solver, path: &Path, cause: &str) {
    let state = |solver: &Solver| {
        (fs::read(path).unwrap(), solver.range(), solver.upper_bound(), solver.solution().cloned())
    };
    let before = state(solver);
    let refusal = solver.resume_search(path);
    assert!(matches!(&refusal, Err(Error::Data(message)) if message.contains(cause)), "{refusal:?}");
    assert!(state(solver) == before);
}

#[test]
fn a_file_of_another_model_or_request_is_refused_and_left_alone() {
    let (problem, path) = (chu_beasley(60, 10, 2), scratch("other.checkpoint"));
    stopped(&problem, 1_000_000, &path);
    assert_refused(&mut solver(&chu_beasley(60, 10, 3)), &path, "another model");
    let changes: [fn(&mut Solver); 4] = [
        |solver| solver.set_wanted(Wanted::AboveCutoff),
        |solver| solver.set_cutoff(Cutoff::AtLeast(5.into())),
        |solver| solver.restrict(&[], 0..=29).unwrap(),
        |solver| {
            solver.restrict(&Vec::from_iter((0..60).map(|item| (item == 7).then_some(0))), 0..=60).unwrap()
        },
    ];
    for change in changes {
        let mut other = solver(&problem);
        change(&mut other);
        assert_refused(&mut other, &path, "other fixings, another window, another cutoff");
    }
    assert!(matches!(solver(&problem).resume_search(scratch("missing.checkpoint")), Err(Error::Io(_))));
}

#[test]
fn a_damaged_file_is_refused_and_left_alone() {
    let (problem, path) = (chu_beasley(60, 10, 2), scratch("damaged.checkpoint"));
    stopped(&problem, 1_000_000, &path);
    let (sound, solver) = (fs::read(&path).unwrap(), &mut solver(&problem));
    for place in (0..sound.len()).step_by(sound.len() / 150).chain([sound.len() - 1]) {
        let mut flipped = sound.clone();
        flipped[place] ^= 1 << (place % 8);
        for damaged in [&flipped[..], &sound[..place]] {
            fs::write(&path, damaged).unwrap();
            assert_refused(solver, &path, if place < 40 { "cannot resume" } else { "damaged" });
        }
    }
    fs::write(&path, "mkb search checkpoint, version 2\n").unwrap();
    assert_refused(solver, &path, "version 2");
    fs::write(&path, "{}").unwrap();
    assert_refused(solver, &path, "not a checkpoint");
}

#[test]
fn a_save_that_fails_leaves_nothing_behind() {
    let (solver, folder) = (solver(&chu_beasley(10, 2, 1)), scratch("checkpoint_folder"));
    fs::create_dir_all(folder.join("taken")).unwrap();
    for path in [folder.join("taken"), folder.join("no/such")] {
        assert!(matches!(solver.save_search(path), Err(Error::Io(_))));
    }
    assert_eq!(fs::read_dir(folder).unwrap().count(), 1);
}

/// Set MKB_RECORD to write the files of a new version. Those that a release wrote must stay as they are.
#[test]
fn the_recorded_files_open_and_their_searches_go_on() {
    for (name, items, rows, engine) in
        [("meeting", 150, 7, None), ("tree", 60, 20, None), ("sparse", 50, 5, Some(Engine::Sparse))]
    {
        let (problem, path) =
            (chu_beasley(items, rows, 1), format!("tests/compatibility/search/{name}-1.checkpoint"));
        let (mut fresh, mut resumed) = (solver(&problem), solver(&problem));
        for solver in [&mut fresh, &mut resumed] {
            override_search(solver, Overrides { engine, ..Overrides::default() });
        }
        if std::env::var_os("MKB_RECORD").is_some() && !Path::new(&path).exists() {
            let mut writer = fresh.try_clone().unwrap();
            let mut whole = fresh.try_clone().unwrap();
            whole.solve().unwrap();
            writer.set_work_limit(Some(whole.statistic("work").unwrap() as u64 / 4 * 3));
            assert_eq!(writer.solve(), Ok(Status::Stopped));
            writer.save_search(&path).unwrap();
        }
        resumed.resume_search(&path).unwrap();
        let log = Arc::new(std::sync::Mutex::new(String::new()));
        let lines = Arc::clone(&log);
        resumed.set_log(Some(Box::new(move |line| lines.lock().unwrap().push_str(line))));
        assert_eq!((fresh.solve(), resumed.solve()), (Ok(Status::Ok), Ok(Status::Ok)));
        assert!(value(&resumed) == value(&fresh) && log.lock().unwrap().contains("going on where"), "{name}");
    }
}
