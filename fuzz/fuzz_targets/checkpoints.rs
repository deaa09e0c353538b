//! Checkpoints of a search, seeded by `tests/compatibility/search`. Each gets the right digest, so that the mutations
//! reach the reader behind it. A file that is refused must leave the solver as it was.
#![no_main]

use std::sync::{Arc, LazyLock};
use std::{env, fs, process};

use mkb::unstable::{Family, checkpoint_digest, generate};
use mkb::{Problem, Solver};

static PROBLEMS: LazyLock<[Arc<Problem>; 3]> = LazyLock::new(|| {
    let family = Family::ChuBeasley { tightness: 0.5 };
    [(150, 7), (60, 20), (50, 5)]
        .map(|(items, rows)| generate(family, items, rows, 1).unwrap().problem.into())
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let path = env::temp_dir().join(format!("mkb-fuzz-{}.checkpoint", process::id()));
    let sealed = &bytes[..bytes.len().saturating_sub(16)];
    fs::write(&path, [sealed, &checkpoint_digest(sealed)].concat()).unwrap();
    for problem in PROBLEMS.iter() {
        let mut solver = Solver::new(Arc::clone(problem)).unwrap();
        let standing = |solver: &Solver| (solver.range(), solver.upper_bound(), solver.solution().cloned());
        let before = standing(&solver);
        match solver.resume_search(&path) {
            Ok(()) => assert_eq!(standing(&solver.try_clone().unwrap()), standing(&solver)),
            Err(_) => assert_eq!(standing(&solver), before),
        }
    }
    fs::remove_file(path).unwrap();
});
