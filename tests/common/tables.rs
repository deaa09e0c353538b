//! The tables under `tests/reference/`, for the tests and the benchmarks.
#![allow(dead_code)] // Each binary uses a part.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use mkb::{CountRange, Cutoff, Problem, Solver};

pub const CLASSIC: &str = include_str!("../reference/classic.tsv");
pub const CHU_BEASLEY: &str = include_str!("../reference/chu_beasley.tsv");
pub const PSI_PETERSEN_6: &str = include_str!("../reference/psi_petersen6.tsv");

/// A line of a table, by column name.
pub type Line<'a> = HashMap<&'a str, &'a str>;

pub fn lines(table: &str) -> Vec<Line<'_>> {
    let mut lines = table.lines().map(|line| line.split('\t'));
    let header = lines.next().expect("a header");
    lines.map(|cells| header.clone().zip(cells).collect()).collect()
}

/// Each line of a table with the OR-Library problem that it names.
pub fn with_problems<'a>(table: &'a str, data: &Path) -> Vec<(Line<'a>, Arc<Problem>)> {
    let mut files = HashMap::new();
    let read = |file: &str| -> Vec<Arc<Problem>> {
        let instances = mkb::read(data.join("orlib").join(file), None).unwrap();
        instances.into_iter().map(|instance| Arc::new(instance.problem)).collect()
    };
    let attach = |line: Line<'a>| {
        let problems = files.entry(line["file"]).or_insert_with(|| read(line["file"]));
        let problem = Arc::clone(&problems[line["instance"].parse::<usize>().unwrap() - 1]);
        (line, problem)
    };
    lines(table).into_iter().map(attach).collect()
}

pub fn solver_with_cutoff(problem: &Arc<Problem>, cutoff: &str) -> Solver {
    let mut solver = Solver::new(Arc::clone(problem)).unwrap();
    solver.set_cutoff(Cutoff::AtLeast(cutoff.parse().unwrap()));
    solver
}

/// As the tables spell it.
pub fn spelled(range: CountRange) -> String {
    format!("{}-{}", range.lower, range.upper)
}
