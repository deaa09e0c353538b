//! Published optima and best known values. Work units are deterministic, so the widths can be asserted.

use std::path::Path;
use std::sync::Arc;

use mkb::{Outcome, Problem, Solver, Status};

use crate::common::data_dir;
use crate::tables::{CHU_BEASLEY, CLASSIC, lines, solver_with_cutoff, spelled, with_problems};
use crate::{count, solver, value};

#[test]
fn the_default_budget_makes_every_classic_range_exact() {
    let Some(data) = data_dir() else { return };
    for (line, problem) in with_problems(CLASSIC, &data) {
        let (name, mut bounding, mut solving) = (line["name"], solver(&problem), solver(&problem));
        assert_eq!(spelled(bounding.bounds().unwrap().value), line["exact"], "{name}");
        assert_eq!(bounding.statistic("range_exact"), Ok(1), "{name}");
        assert_eq!(solving.solve(), Ok(Status::Ok), "{name}");
        assert_eq!(solving.solution().unwrap().value.to_string(), line["optimum"], "{name}");
    }
}

#[test]
fn solving_proves_the_published_optima() {
    let Some(data) = data_dir() else { return };
    // Every instance of the quick classes, and some of the slow ones.
    let chosen = ["5.100-", "5.250-", "5.500-2", "10.100-", "30.100-2"];
    let mut solved = 0;
    for (line, problem) in with_problems(CHU_BEASLEY, &data) {
        if chosen.iter().any(|start| line["name"].starts_with(start)) {
            let mut solver = solver(&problem);
            solver.set_threads(1 + solved % 2);
            assert_eq!(solver.solve(), Ok(Status::Ok), "{}", line["name"]);
            assert_eq!(solver.solution().unwrap().value.to_string(), line["z"], "{}", line["name"]);
            assert_eq!(solver.upper_bound(), Some(solver.solution().unwrap().value));
            solved += 1;
        }
    }
    assert_eq!(solved, 110);
}

/// The mean of `measure` over the instances whose names have this start, on two threads.
fn mean<const N: usize>(
    data: &Path,
    start: &str,
    measure: impl Fn(&Arc<Problem>, &str) -> [f64; N] + Sync,
) -> [f64; N] {
    let mut cases = with_problems(CHU_BEASLEY, data);
    cases.retain(|case| case.0["name"].starts_with(start));
    let half = |first: usize| {
        Vec::from_iter(cases.iter().skip(first).step_by(2).map(|(line, problem)| measure(problem, line["z"])))
    };
    let figures = std::thread::scope(|scope| {
        let other = scope.spawn(|| half(1));
        [half(0), other.join().unwrap()].concat()
    });
    std::array::from_fn(|place| {
        figures.iter().map(|figures| figures[place]).sum::<f64>() / cases.len() as f64
    })
}

fn width(solver: &mut Solver) -> f64 {
    solver.bounds().unwrap().value.width() as f64
}

#[test]
fn the_default_budget_gives_narrow_ranges_and_good_incumbents() {
    let Some(data) = data_dir() else { return };
    let [given, alone, shortfall] = mean(&data, "", |problem, z| {
        let (mut bounding, best) = (solver(problem), z.parse::<f64>().unwrap());
        let alone = width(&mut bounding);
        assert!(bounding.upper_bound().unwrap().to_f64() >= best, "{z}");
        [width(&mut solver_with_cutoff(problem, z)), alone, 1.0 - value(&bounding) / best]
    });
    assert!(given <= 2.56 && alone <= 2.97 && shortfall <= 0.0003, "{given}, {alone} and {shortfall}");
}

#[test]
fn a_small_limit_gives_the_lp_phase_and_the_heuristic_a_good_solution() {
    let Some(data) = data_dir() else { return };
    let [given, shortfall] = mean(&data, "30.500", |problem, z| {
        let (mut limited, mut guessing) = (solver_with_cutoff(problem, z), solver(problem));
        limited.set_work_limit(Some(2_000_000));
        guessing.heuristic().unwrap();
        [width(&mut limited), 1.0 - value(&guessing) / z.parse::<f64>().unwrap()]
    });
    assert!(given <= 7.0 && shortfall <= 0.0012, "{given} and {shortfall}");
}

/// Each limit is the mean work, in millions, and a tenth more for the kernels, whose floats take other paths.
#[test]
fn a_proof_takes_no_more_work_than_it_has() {
    let Some(data) = data_dir() else { return };
    for (start, most) in [
        ("5.100", 1.65),
        ("5.250", 9.2),
        ("5.500", 41.0),
        ("10.100", 44.0),
        ("10.250-27", 4350.0),
        ("30.100-2", 280.0),
    ] {
        let [work] = mean(&data, start, |problem, _| {
            let mut solver = solver(problem);
            assert_eq!(solver.solve(), Ok(Status::Ok));
            [solver.statistic("work").unwrap() as f64 / 1e6]
        });
        assert!(work <= most, "{start}: {work}");
    }
}

#[test]
fn glover_and_kochenbergers_instances_get_a_range_around_the_incumbent() {
    let Some(data) = data_dir() else { return };
    let best_known = std::fs::read_to_string(data.join("best_known.tsv")).unwrap();
    let lines: Vec<_> =
        lines(&best_known).into_iter().filter(|line| line["file"].starts_with("gk/")).collect();
    assert_eq!(lines.len(), 11);
    for line in lines {
        let (name, best) = (line["name"], line["value"].parse::<f64>().unwrap());
        let mut solver = solver(&mkb::read(data.join(line["file"]), None).unwrap().remove(0).problem.into());
        let Outcome { status, value: range } = solver.bounds().unwrap();
        assert_eq!(status, Status::Ok);
        assert!((range.lower..=range.upper).contains(&count(&solver)), "{name}");
        assert!(range.width() < solver.phases()[0].range.width(), "{name}: {range:?}");
        assert!(value(&solver) >= 0.9975 * best && solver.upper_bound().unwrap().to_f64() >= best, "{name}");
    }
}
