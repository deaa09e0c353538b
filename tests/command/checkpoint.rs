//! `--checkpoint`, under limits and signals.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::Command;
use std::time::Duration;

use crate::common::scratch;
use crate::support::{PROJECTS, answer, fails, finish, output, start, words};

fn fresh(name: &str) -> String {
    let path = scratch(name);
    let _ = fs::remove_file(&path);
    path.to_str().unwrap().into()
}

fn instance(items: usize, rows: usize) -> String {
    output(&format!("generate --family chu-beasley --items {items} --constraints {rows}"), "")
}

#[test]
fn limited_runs_go_on_from_each_other() {
    let instance = instance(100, 10);
    for (job, key) in [("solve -", "value"), ("bounds - --exact", "max_items")] {
        let (whole, file) = (answer(job, &instance), fresh("limited.checkpoint"));
        let runs =
            (0..60).map(|_| answer(&format!("{job} --checkpoint {file} --work-limit 8000000"), &instance));
        let (earlier, last) = runs.enumerate().find(|run| run.1["status"] != "stopped").unwrap();
        assert!(earlier > 0 && last[key] == whole[key] && last["status"] == whole["status"], "{last}");
    }
}

/// The release that wrote these files had put each model into quantities, and had rounded computed numbers.
#[test]
fn files_of_models_that_were_rewritten_on_reading_still_resume() {
    let restricted = "bounds --exact --fix x4=2,x1=1 --cutoff 16000";
    for (name, job, objective) in [
        ("bounds", "solve", 16874.0),
        ("bounds-restricted", restricted, 16731.0),
        ("fixed_columns", "solve", 16842.5),
        ("negated_rows", "solve", 17641.0),
        ("computed_rows", "solve", 17928.0),
        ("computed_profits", "solve", 17370.0 / 7.0),
    ] {
        let (folder, file) = ("tests/compatibility/rewritten", fresh("rewritten.checkpoint"));
        let line = |model: &str| format!("{job} {folder}/{model}.lp --checkpoint {file}");
        let model = name.trim_end_matches("-restricted");
        fs::copy(format!("{folder}/{name}-1.checkpoint"), &file).unwrap();
        let other = if model == "computed_rows" { "bounds" } else { "computed_rows" };
        let other = finish(start(&words(&format!("solve {folder}/{other}.lp --checkpoint {file}")), ""));
        assert!(other.err.contains("another model"), "{name}: {}", other.err);

        let known = answer(&format!("{} --work-limit 0", line(model)), "");
        let [found, bound] = ["objective", "upper_bound"].map(|key| known[key].as_f64().unwrap());
        assert!(
            found > 0.999 * objective && (bound < 1.02 * objective || name.contains("computed")),
            "{known}"
        );
        let end = answer(&line(model), "");
        assert!(
            end["status"] != "stopped" && (end["objective"].as_f64().unwrap() - objective).abs() < 1e-9,
            "{end}"
        );
    }
}

#[test]
fn a_model_with_overtime_and_unbounded_items_goes_on_from_run_to_run() {
    let model = fs::read_to_string("tests/compatibility/rewritten/bounds.lp").unwrap();
    let model = model
        .replace("\nSubject To\n r0:", " - 2.25 over\nSubject To\n r0: - over")
        .replace("1 <= x0", "-2 <= x0");
    let (whole, file) = (answer("solve -", &model), fresh("overtime.checkpoint"));
    let runs = (0..60).map(|_| answer(&format!("solve - --checkpoint {file} --work-limit 8000000"), &model));
    let (earlier, last) = runs.enumerate().find(|run| run.1["status"] != "stopped").unwrap();
    assert!(earlier > 0 && last["objective"] == whole["objective"], "{last}");
}

#[test]
fn runs_that_are_killed_or_terminated_lead_to_the_same_optimum() {
    let (instance, file) = (instance(90, 30), fresh("killed.checkpoint"));

    for (milliseconds, signal) in [(0, "KILL"), (50, "TERM"), (1, "KILL"), (100, "TERM"), (1100, "KILL")] {
        let mut child = start(&words(&format!("solve - --json --log --checkpoint {file}")), &instance);
        // The first line of the search's log shows that the handlers are in place.
        let mut log = BufReader::new(child.stderr.as_mut().unwrap()).lines();
        log.find(|line| line.as_ref().unwrap().contains(" s  "));
        std::thread::sleep(Duration::from_millis(milliseconds));
        Command::new("sh").args(["-c", &format!("kill -{signal} {}", child.id())]).status().unwrap();
        let ending = finish(child);
        assert!(
            signal == "KILL" || (ending.status == Some(0) && ending.out.contains("\"upper_bound\"")),
            "{}",
            ending.out
        );
    }
    let (resumed, whole) =
        (answer(&format!("solve - --checkpoint {file}"), &instance), answer("solve -", &instance));
    assert!(resumed["status"] == "optimal" && resumed["value"] == whole["value"], "{resumed}");
}

#[test]
fn a_file_that_is_something_else_is_refused_and_kept() {
    let file = fresh("foreign.checkpoint");
    output(&format!("solve {PROJECTS} --checkpoint {file}"), "");
    let saved = fs::read(&file).unwrap();
    fails(&format!("solve - --checkpoint {file}"), &instance(10, 2), 1, "another model");
    fails(&format!("solve {PROJECTS} --cutoff 1 --checkpoint {file}"), "", 1, "another cutoff");
    fails(&format!("solve {PROJECTS} --checkpoint examples/budget.csv"), "", 1, "not a checkpoint");
    fails(&format!("solve {PROJECTS} --checkpoint {file}.d/no/such"), "", 1, "cannot write");
    fails(&format!("solve {PROJECTS} --best 2 --checkpoint {file}"), "", 2, "cannot be used with");
    fails(&format!("solve - --checkpoint {file}"), &instance(10, 2).repeat(2), 2, "is for one instance");
    assert_eq!(fs::read(&file).unwrap(), saved);
}
