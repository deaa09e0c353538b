//! The MPI program's checkpoint: it survives a kill, and is refused unless it is whole and of this instance.

use std::process::{Command, Stdio};
use std::time::Duration;

use crate::common::count_of;
use crate::numbers::Numbers;
use crate::problems::General;
use crate::programs::{Host, assert_refuses, figure, success};

const PROBLEM: &str = include_str!("../compatibility/cluster/problem.json");
const VERSION_1: &str = include_str!("../compatibility/cluster/version1.checkpoint");
const GENERAL: &str = include_str!("../compatibility/cluster/general.lp");
const VERSION_2: &str = include_str!("../compatibility/cluster/version2.checkpoint");
const RESUME: &str = "problem.json --checkpoint saved";

/// Whether a line of a checkpoint is a piece that holds this solution.
fn holds(line: &str, (value, chosen): &(i64, Vec<bool>)) -> bool {
    let [bound, lower, upper, ":", ref fixings @ ..] = line.split(' ').collect::<Vec<_>>()[..] else {
        return false;
    };
    let [bound, lower, upper] = [bound, lower, upper].map(|number| number.parse::<i64>().unwrap());
    let count = count_of(chosen) as i64;
    let agrees = fixings.iter().zip(chosen).all(|(&fixing, &taken)| fixing != ["1", "0"][taken as usize]);
    bound >= *value && (lower..=upper).contains(&count) && agrees
}

#[test]
fn a_killed_run_resumes_to_the_same_optimum() {
    let Some(host) = Host::new("cluster") else { return };
    let sample = Numbers::correlated(100, 15, 3);
    host.write("problem.json", &sample.json());
    let optimum = sample.solve();
    let often = format!("{RESUME} --checkpoint-seconds 1e-6 --pieces 1 --piece-seconds 0.001");
    let mut run = host.on_ranks(3, &often).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    let mut pieces = 0;
    while pieces < 100 {
        assert!(run.try_wait().unwrap().is_none(), "the run ended before it could be killed");
        std::thread::sleep(Duration::from_micros(200));
        let Some(saved) = host.read("saved") else { continue };
        assert!(saved.lines().last().unwrap().starts_with("checksum "), "a checkpoint was seen half written");
        assert!(figure(&saved, "incumbent") == optimum.0 || saved.lines().any(|line| holds(line, &optimum)));
        pieces = figure(&saved, "pieces");
    }
    Command::new("sh").args(["-c", "kill -KILL $(cat ranks)"]).current_dir(&host.folder).output().unwrap();
    assert!(!run.wait().unwrap().success());

    let resumed = success(&mut host.on_ranks(2, RESUME));
    assert!(figure(&resumed, "with") > 0 && figure(&resumed, "optimum") == optimum.0, "{resumed}");
    let again = success(&mut host.on_ranks(2, RESUME));
    assert_eq!([figure(&again, "tasks"), figure(&again, "optimum")], [0, optimum.0]);
}

#[test]
fn version_1_still_resumes() {
    let Some(host) = Host::new("cluster") else { return };
    host.write("problem.json", PROBLEM);
    host.write("saved", VERSION_1);
    let problem = mkb::read(host.folder.join("problem.json"), None).unwrap().remove(0).problem;
    let mut solver = mkb::Solver::new(problem).unwrap();
    solver.solve().unwrap();
    let optimum: i64 = solver.solution().unwrap().value.to_string().parse().unwrap();
    assert!(figure(VERSION_1, "incumbent") < optimum, "the optimum must come from the pieces");

    let output = success(&mut host.on_ranks(3, RESUME));
    assert_eq!([figure(&output, "with"), figure(&output, "optimum")], [figure(VERSION_1, "pieces"), optimum]);
    assert!(host.read("saved").unwrap().starts_with("mkb-checkpoint 2\n"));
}

#[test]
fn version_2_still_resumes() {
    /// By enumeration. Only one solution attains it.
    const OPTIMUM: i64 = 405;
    let Some(host) = Host::new("cluster") else { return };
    host.write("general.lp", GENERAL);
    host.write("saved", VERSION_2);
    assert!(VERSION_2.starts_with("mkb-checkpoint 2\n") && figure(VERSION_2, "pieces") > 1);
    assert!(figure(VERSION_2, "incumbent") < OPTIMUM, "the optimum must come from the pieces");

    let output = success(&mut host.on_ranks(3, "general.lp --checkpoint saved"));
    assert_eq!(
        ["with", "incumbent", "optimum"].map(|word| figure(&output, word)),
        [figure(VERSION_2, "pieces"), figure(VERSION_2, "incumbent"), OPTIMUM]
    );
    assert!(output.ends_with("\nitems 0 1x3 3x3 6x2 7x3\n"), "{output}");
}

/// The release that wrote these files had dropped two columns, turned a row, and rounded two rows.
#[test]
fn models_that_were_rewritten_on_reading_still_resume() {
    let Some(host) = Host::new("cluster") else { return };
    for (name, optimum) in [("fixed_columns", 16840), ("negated_rows", 17641), ("computed_rows", 17928)] {
        let recorded =
            |end| std::fs::read_to_string(format!("tests/compatibility/rewritten/{name}{end}")).unwrap();
        let saved = recorded(".cluster");
        host.write("problem.lp", &recorded(".lp"));
        host.write("saved", &saved);
        let pieces = if name == "computed_rows" { 1 } else { figure(&saved, "pieces") };
        for expected in [[pieces, figure(&saved, "incumbent"), optimum], [0, optimum, optimum]] {
            let output = success(&mut host.on_ranks(2, "problem.lp --checkpoint saved"));
            assert_eq!(
                ["with", "incumbent", "optimum"].map(|word| figure(&output, word)),
                expected,
                "{name}"
            );
        }
    }
}

#[test]
fn version_2_resumes_a_general_model_that_has_no_incumbent_yet() {
    let Some(host) = Host::new("cluster") else { return };
    let sample = General::draw(1, 7, &[1, 3, 2]);
    host.write("problem.lp", &sample.lp());
    // A trace that cannot be written ends the run just after its first checkpoint.
    assert_refuses(&mut host.on_ranks(2, "problem.lp --checkpoint saved --trace no/trace"), "cannot write");
    let saved = host.read("saved").unwrap();
    assert!(saved.starts_with("mkb-checkpoint 2\n") && saved.contains("incumbent none :"), "{saved}");
    for pieces in [1, 0] {
        let output = success(&mut host.on_ranks(2, "problem.lp --checkpoint saved"));
        assert_eq!(
            (figure(&output, "with"), Some(figure(&output, "optimum"))),
            (pieces, sample.brute_force())
        );
    }
    host.write("problem.lp", &sample.lp().replace("x1 <= 3", "x1 <= 2"));
    assert_refuses(&mut host.on_ranks(2, "problem.lp --checkpoint saved"), "another instance");
}

#[test]
fn a_checkpoint_that_does_not_fit_is_refused_and_kept() {
    let Some(host) = Host::new("cluster") else { return };
    let refuses = |problem: &str, saved: &str, message: &str| {
        host.write("problem.json", problem);
        host.write("saved", saved);
        assert_refuses(&mut host.on_ranks(2, RESUME), message);
        assert_eq!(host.read("saved").unwrap(), saved);
    };
    for key in ["profits", "weights", "capacities"] {
        let start = PROBLEM.find(key).unwrap();
        let digit = start + PROBLEM[start..].find(|letter: char| letter.is_ascii_digit()).unwrap();
        let other = format!("{}1{}", &PROBLEM[..digit], &PROBLEM[digit..]);
        refuses(&other, VERSION_1, "saved is a checkpoint of another instance");
    }
    refuses(PROBLEM, &VERSION_1.replacen("checkpoint 1", "checkpoint 4", 1), "format version 4");
    refuses(PROBLEM, &VERSION_1[..VERSION_1.len() / 2], "saved is damaged");
    refuses(PROBLEM, &VERSION_1.replacen("--", "-0", 1), "saved is damaged");
    refuses(PROBLEM, PROBLEM, "saved is not a checkpoint");
}
