//! Published optima and best known values. Work units are deterministic, so the widths can be asserted.

use mkb::{Outcome, Status};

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

#[test]
fn the_default_budget_gives_narrow_ranges_and_good_incumbents() {
    let Some(data) = data_dir() else { return };
    let cases: Vec<_> = with_problems(CHU_BEASLEY, &data).into_iter().step_by(5).collect();
    let (mut given, mut alone, mut shortfall, mut heuristic_shortfall) = (0, 0, 0.0, 0.0);
    for (line, problem) in &cases {
        let best: f64 = line["z"].parse().unwrap();
        given += solver_with_cutoff(problem, line["z"]).bounds().unwrap().value.width();
        let (mut bounding, mut guessing) = (solver(problem), solver(problem));
        alone += bounding.bounds().unwrap().value.width();
        assert!(bounding.upper_bound().unwrap().to_f64() >= best, "{}", line["name"]);
        shortfall += 1.0 - value(&bounding) / best;
        guessing.heuristic().unwrap();
        heuristic_shortfall += 1.0 - value(&guessing) / best;
    }
    let mean = |total: f64| total / cases.len() as f64;
    assert!(mean(given as f64) <= 3.2 && mean(alone as f64) <= 4.2, "{given} and {alone}");
    assert!(
        mean(shortfall) <= 0.0008 && mean(heuristic_shortfall) <= 0.0025,
        "{shortfall}, {heuristic_shortfall}"
    );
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
