//! The LP phase beside HiGHS on the same two LPs: from nothing, and along the nodes of a tree.
//!
//!     MKB_DATA=... cargo bench --bench lp_phase [-- [cold] [warm] [--no-peer]]

#[path = "../common/support.rs"]
mod support;
#[path = "../../tests/common/tables.rs"]
mod tables;
mod tree;

use std::path::Path;
use std::sync::Arc;

use mkb::{CountRange, Cutoff, Phase, Problem, Solver};
use support::{data_dir, fastest, is_asked_for, json, run_script};

const NODES: usize = 400;
/// Of each class of 30, every this many are solved cold: two for each tightness.
const COLD_STEP: usize = 5;

type Fixings = Vec<Option<i64>>;

/// An instance, with its best known value as the cutoff, and the nodes to visit in turn.
struct Case {
    problem: Arc<Problem>,
    cutoff: i64,
    nodes: Vec<Fixings>,
}

impl Case {
    fn solver(&self) -> Solver {
        let mut solver = Solver::new(self.problem.clone()).unwrap();
        solver.set_cutoff(Cutoff::AtLeast(self.cutoff.into()));
        solver
    }

    /// All that a host pays, making the solver included. Returns the ranges and the pivots.
    fn replay(&self) -> (Vec<CountRange>, i64) {
        let mut solver = self.solver();
        let visit = |fixings: &Fixings| {
            solver.restrict(fixings, 0..=i64::MAX).unwrap();
            solver.set_cutoff(Cutoff::AtLeast(self.cutoff.into()));
            solver.narrow(Phase::Lp).unwrap().value
        };
        (self.nodes.iter().map(visit).collect(), solver.statistic("pivots").unwrap())
    }

    /// Two lines for highs.py: the problem, then the cutoff, each node and the range that we found there.
    fn request(&self, ranges: &[CountRange]) -> String {
        let node = |(fixings, range): (&Fixings, &CountRange)| {
            let letters: String =
                fixings.iter().map(|fixing| fixing.map_or('-', |taken| ['0', '1'][taken as usize])).collect();
            format!(" {letters},{},{}", range.lower, range.upper)
        };
        let nodes: String = self.nodes.iter().zip(ranges).map(node).collect();
        format!("{}{}{nodes}\n", json(&self.problem), self.cutoff)
    }
}

/// The root of each instance of one of Chu and Beasley's classes.
fn class(data: &Path, number: usize) -> Vec<Case> {
    let file = format!("mknapcb{number}.txt");
    let rows = tables::lines(tables::CHU_BEASLEY).into_iter().filter(|row| row["file"] == file);
    let case = |(instance, row): (mkb::Instance, tables::Line)| Case {
        nodes: vec![vec![None; instance.problem.items()]],
        problem: instance.problem.into(),
        cutoff: row["z"].parse().unwrap(),
    };
    mkb::read(data.join("orlib").join(&file), None).unwrap().into_iter().zip(rows).map(case).collect()
}

/// Prints a row for each class: the means for one node.
fn compare(title: &str, classes: impl Iterator<Item = Vec<Case>>) {
    let with_peer = !std::env::args().any(|argument| argument == "--no-peer");
    println!("{title}\n\n| m.n | pivots | mkb, µs | HiGHS, µs | ratio |\n|---|--:|--:|--:|--:|");
    let mut logarithms = Vec::new();
    for cases in classes {
        let (mut ours, mut pivots, mut request) = (0.0, 0, String::new());
        for case in &cases {
            let ((ranges, spent), seconds) = fastest(5, || case.replay());
            (ours, pivots) = (ours + seconds, pivots + spent);
            request += &case.request(&ranges);
        }
        let peer = with_peer.then(|| run_script("lp_phase/highs.py", &[], &request).trim().parse().unwrap());
        let theirs: f64 = peer.unwrap_or(f64::NAN);
        let nodes = cases.iter().map(|case| case.nodes.len()).sum::<usize>() as f64;
        let (rows, items) = (cases[0].problem.constraints(), cases[0].problem.items());
        let [pivots, ours, theirs] = [pivots as f64, 1e6 * ours, 1e6 * theirs].map(|total| total / nodes);
        println!("| {rows}.{items} | {pivots:.1} | {ours:.1} | {theirs:.0} | {:.1} |", theirs / ours);
        logarithms.push([ours.ln(), theirs.ln()]);
    }
    let count = logarithms.len() as f64;
    let [ours, theirs] =
        [0, 1].map(|side| (logarithms.iter().map(|pair| pair[side]).sum::<f64>() / count).exp());
    println!("| geometric mean | | {ours:.1} | {theirs:.0} | {:.1} |\n", theirs / ours);
}

fn main() {
    let Some(data) = data_dir() else { return };
    let classes = || (1..=9).map(|number| class(&data, number).into_iter());
    if is_asked_for("cold") {
        compare("Cold: the root", classes().map(|cases| cases.step_by(COLD_STEP).collect()));
    }
    if is_asked_for("warm") {
        let with_tree = |case: Case| Case { nodes: tree::first_nodes(case.solver(), NODES), ..case };
        compare("Warm: a node of a tree", classes().map(|cases| cases.take(1).map(with_tree).collect()));
    }
}
