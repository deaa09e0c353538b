//! Checkpoints of either version, seeded by `tests/compatibility/search`. Each gets the right digest, so that the mutations
//! reach the reader behind it. A file that is refused must leave the solver as it was.
#![no_main]
#![allow(dead_code)] // It uses only a part of the tests' modules.

#[path = "../../tests/common/neighbours.rs"]
mod neighbours;
#[path = "../../tests/common/shapes.rs"]
mod shapes;
#[path = "../../tests/search/stages.rs"]
mod stages;

use std::cell::LazyCell;
use std::{env, fs, process};

use mkb::Solver;
use mkb::unstable::checkpoint_digest;

thread_local!(static SOLVERS: LazyCell<Vec<Solver>> = LazyCell::new(|| stages::CASES.iter().map(|case| (case.solver)()).collect()));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let path = env::temp_dir().join(format!("mkb-fuzz-{}.checkpoint", process::id()));
    let sealed = &bytes[..bytes.len().saturating_sub(16)];
    fs::write(&path, [sealed, &checkpoint_digest(sealed)].concat()).unwrap();
    for mut solver in
        SOLVERS.with(|solvers| Vec::from_iter(solvers.iter().map(|one| one.try_clone().unwrap())))
    {
        let standing = |solver: &Solver| (solver.range(), solver.upper_bound(), solver.solution().cloned());
        let before = standing(&solver);
        match solver.resume_search(&path) {
            Ok(()) => assert_eq!(standing(&solver.try_clone().unwrap()), standing(&solver)),
            Err(_) => assert_eq!(standing(&solver), before),
        }
    }
    fs::remove_file(path).unwrap();
});
