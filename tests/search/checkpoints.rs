//! A search that is saved, and taken up by another solver.

use std::fs;
use std::path::Path;
use std::sync::Arc;

use mkb::unstable::{Engine, Overrides, Random, checkpoint_digest, override_search};
use mkb::{Cutoff, Error, Phase, Problem, Solver, Status, Wanted};

use crate::common::scratch;
use crate::stages::{CASES, Case};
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
    fs::write(&path, "").unwrap();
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
    fs::write(&path, "mkb search checkpoint, version 3\n").unwrap();
    assert_refused(solver, &path, "version 3");
    fs::write(&path, "{}").unwrap();
    assert_refused(solver, &path, "not a checkpoint");
}

#[test]
fn a_save_replaces_no_file_of_another_kind() {
    let (path, solver) =
        (scratch("model_in_the_way.csv"), Solver::new(Problem::new(&[1], &[[1]], &[1]).unwrap()).unwrap());
    fs::write(&path, "profit,weight\n").unwrap();
    assert!(matches!(solver.save_search(&path), Err(Error::Io(cause)) if cause.contains("is no checkpoint")));
    assert_eq!(fs::read_to_string(&path).unwrap(), "profit,weight\n");
    fs::write(&path, "").unwrap();
    (0..2).for_each(|_| solver.save_search(&path).unwrap());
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

fn work(solver: &Solver) -> u64 {
    solver.statistic("work").unwrap() as u64
}

/// Goes on from a file to the answer of `whole`. Returns the work, as a share of that of `whole`.
fn finish_from(path: &Path, case: &Case, whole: &Solver) -> f64 {
    let (mut resumed, log) = ((case.solver)(), Arc::new(std::sync::Mutex::new(String::new())));
    let lines = Arc::clone(&log);
    resumed.set_log(Some(Box::new(move |line| lines.lock().unwrap().push_str(line))));
    resumed.resume_search(path).unwrap();
    assert_ne!(case.call(&mut resumed), Status::Stopped);
    let answer = |solver: &Solver| (!case.is_for_range).then(|| solver.upper_bound()).ok_or(solver.range());
    assert_eq!(answer(&resumed), answer(whole), "{path:?}");
    assert!(!log.lock().unwrap().contains("starting anew"), "{path:?}");
    work(&resumed) as f64 / work(whole) as f64
}

/// A file is named for its case, perhaps how far in percent its search had come, and its version. Set MKB_RECORD to
/// write the files of a new version. Those that a release wrote must stay as they are.
#[test]
fn the_recorded_files_open_and_their_searches_go_on() {
    let folder = Path::new("tests/compatibility/search");
    let (names, mut opened) =
        (Vec::from_iter(folder.read_dir().unwrap().map(|file| file.unwrap().file_name())), 0);
    for case in &CASES {
        let mut whole = (case.solver)();
        case.call(&mut whole);
        let newest = folder.join(format!("{}-80%-2.checkpoint", case.name));
        if std::env::var_os("MKB_RECORD").is_some() && !newest.exists() {
            stopped_at(case, work(&whole) / 5 * 4).save_search(newest).unwrap();
        }
        for name in names.iter().filter(|name| name.to_str().unwrap().starts_with(&format!("{}-", case.name)))
        {
            let share = finish_from(&folder.join(name), case, &whole);
            let has_open_nodes =
                ["population", "quantities_dense", "sparse_long", "split_sparse", "restricted"]
                    .contains(&case.name);
            assert!(
                share < 0.6 || !has_open_nodes || !name.to_str().unwrap().contains("80%"),
                "{name:?}: {share}"
            );
            opened += 1;
        }
    }
    assert_eq!(opened, names.len());
}

fn stopped_at(case: &Case, work: u64) -> Solver {
    let mut solver = (case.solver)();
    solver.set_work_limit(Some(work));
    case.call(&mut solver);
    solver
}

/// Each run starts from the file alone, as after a kill. It has a third of the work, beside that of a root.
#[test]
fn short_runs_that_each_go_on_from_a_file_reach_the_answer_at_every_stage() {
    // These keep no open pieces, so they finish only in a run that is long enough.
    let starts_over = ["links", "equal_profits"];
    for case in CASES.iter().filter(|case| !starts_over.contains(&case.name)) {
        let (mut whole, path) = ((case.solver)(), scratch(&format!("{}.checkpoint", case.name)));
        case.call(&mut whole);
        stopped_at(case, 0).save_search(&path).unwrap();
        let runs = (1..=24).find(|_| {
            let mut solver = (case.solver)();
            solver.resume_search(&path).unwrap();
            solver.set_work_limit(Some(work(&whole) / 3 + 2_000_000));
            let status = case.call(&mut solver);
            solver.save_search(&path).unwrap();
            status != Status::Stopped
        });
        assert!(runs.is_some() && finish_from(&path, case, &whole) < 0.05, "{}: {runs:?}", case.name);
    }
}

/// The digest is made right again, so that the damage reaches the readers behind it.
#[test]
fn a_forged_file_is_taken_or_refused_without_a_panic() {
    let (random, path, mut refused) = (&mut Random::new(1), scratch("forged.checkpoint"), 0);
    for file in Path::new("tests/compatibility/search").read_dir().unwrap().map(Result::unwrap) {
        let case = CASES
            .iter()
            .find(|case| file.file_name().to_str().unwrap().starts_with(&format!("{}-", case.name)));
        let (sound, fresh) = (fs::read(file.path()).unwrap(), (case.unwrap().solver)());
        for _ in 0..100 {
            let (mut bytes, mut solver) = (sound[..sound.len() - 16].to_vec(), fresh.try_clone().unwrap());
            let place = 33 + random.below(bytes.len() - 33);
            bytes[place] = random.below(256) as u8;
            fs::write(&path, [&bytes[..], &checkpoint_digest(&bytes)].concat()).unwrap();
            refused += usize::from(solver.resume_search(&path).is_err());
            solver.try_clone().unwrap();
        }
    }
    assert!(refused > 500, "{refused}");
}
