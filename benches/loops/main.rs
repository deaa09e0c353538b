//! What a host pays that calls mkb in a loop, or asks for more than one solution.
//!
//!     MKB_DATA=... MKB_BASELINE=.../libmkb.so cargo bench --bench loops [-- PART ...]

mod baseline;
mod lagrangian;
mod plain;
mod pricing;
#[allow(dead_code)]
#[path = "../common/support.rs"]
mod support;
#[path = "../../tests/common/tables.rs"]
mod tables;

use std::sync::Arc;

use mkb::{Problem, Solver, Status};
use support::{data_dir, fastest, is_asked_for};

/// The least time of `call` on a new solver, in ms.
fn time(problem: &Arc<Problem>, call: impl Fn(&mut Solver) -> Status) -> f64 {
    1e3 * fastest(3, || assert_eq!(call(&mut Solver::new(Arc::clone(problem)).unwrap()), Status::Ok)).1
}

/// Two pricing problems with the raw duals of a column generation.
fn raw_duals() {
    println!("| file | ms with a gap of 10⁻⁹ | with none |\n|---|--:|--:|");
    for name in ["noisy_duals", "three_item_optimum"] {
        let path = format!("{}/tests/reference/pricing/{name}.json", env!("CARGO_MANIFEST_DIR"));
        let problem = Arc::new(mkb::read(path, None).unwrap().remove(0).problem);
        let [loose, exact] = [1e-9, 0.0].map(|gap| {
            time(&problem, |solver| solver.set_gap(0.0, gap).and_then(|()| solver.solve()).unwrap())
        });
        println!("| {name} | {loose:.2} | {exact:.2} |");
    }
    println!();
}

/// Chu and Beasley's 30 problems with 5 rows and 100 items.
fn more_answers() {
    let Some(data) = data_dir() else { return };
    let measure = |instance: mkb::Instance| {
        let problem = Arc::new(instance.problem);
        [
            time(&problem, |solver| solver.solve().unwrap()),
            time(&problem, |solver| solver.best_solutions(100).unwrap().status),
            time(&problem, |solver| solver.exact_fixings(&mut [None; 100]).unwrap().status),
        ]
    };
    let times: Vec<_> =
        mkb::read(data.join("orlib/mknapcb1.txt"), None).unwrap().into_iter().map(measure).collect();
    println!("| 5.100 | mean ms | times a solve: geometric mean | most |\n|---|--:|--:|--:|");
    for (call, name) in ["solve", "100 best", "exact fixings"].into_iter().enumerate() {
        let (ratios, count) = (times.iter().map(|times| times[call] / times[0]), times.len() as f64);
        let mean = times.iter().map(|times| times[call]).sum::<f64>() / count;
        let typical = (ratios.clone().map(f64::ln).sum::<f64>() / count).exp();
        println!("| {name} | {mean:.1} | {typical:.1} | {:.1} |", ratios.fold(0.0, f64::max));
    }
    println!();
}

fn main() {
    let parts: [(&str, fn()); 8] = [
        ("row", pricing::one_row),
        ("lagrangian", lagrangian::compare),
        ("large", || pricing::several_rows((100, 500), 10, false)),
        ("small", || pricing::several_rows((20, 200), 1, false)),
        ("raw", || pricing::several_rows((20, 200), 1, true)),
        ("duals", raw_duals),
        ("files", baseline::knapsack_files),
        ("answers", more_answers),
    ];
    parts.iter().filter(|part| is_asked_for(part.0)).for_each(|part| part.1());
}
