//! Other solvers read our LP and MPS and reach our optimum, and we read theirs.

use std::fs;
use std::process::Command;

use crate::common::{scratch, skip};
use crate::support::{AWKWARD, PROJECTS, answer, output};

/// The standard output of a tool, if it is there and succeeds.
fn run(program: &str, arguments: &[&str]) -> Result<String, String> {
    let output = Command::new(program).args(arguments).output().map_err(|error| error.to_string())?;
    let text = String::from_utf8_lossy(&output.stdout).into_owned();
    if output.status.success() { Ok(text) } else { Err(text + &String::from_utf8_lossy(&output.stderr)) }
}

/// The interpreter that `MKB_PYTHON` names, or `python3`, if it has `module`.
fn python_with(module: &str) -> Option<String> {
    let python = std::env::var("MKB_PYTHON").unwrap_or("python3".into());
    let found = run(&python, &["-c", &format!("import {module}")]).is_ok();
    if !found {
        skip(&format!("{python} has no {module}; MKB_PYTHON names another interpreter"));
    }
    found.then_some(python)
}

fn problems() -> [String; 3] {
    let generated = output("generate --family table2 --items 40 --constraints 3", "");
    [AWKWARD.into(), output(&format!("export {PROJECTS} --to json"), ""), generated]
}

fn optimum(problem: &str) -> f64 {
    answer("solve -", problem)["value"].as_f64().unwrap()
}

fn path(name: &str) -> String {
    scratch(name).to_str().unwrap().into()
}

/// Gives `peer` each of our exports. It returns the optimum that it found, and the files that it wrote.
fn exchange(name: &str, peer: impl Fn(&str) -> (f64, Vec<String>)) {
    for problem in problems() {
        let expected = optimum(&problem);
        for (format, sign, flag) in
            [("lp", 1.0, ""), ("lp", 1.0, "--tighten"), ("mps", -1.0, ""), ("mps", -1.0, "--tighten")]
        {
            let (ours, model) = (
                path(&format!("for-{name}.{format}")),
                output(&format!("export - --to {format} {flag}"), &problem),
            );
            assert_eq!(model.contains("mkb_min_items"), !flag.is_empty());
            fs::write(&ours, &model).unwrap();
            let (found, written) = peer(&ours);
            assert!(
                (sign * found - expected).abs() < 1e-6,
                "{name} found {found}, not {expected}, for\n{model}"
            );
            for theirs in written.iter().map(|file| fs::read_to_string(file).unwrap()) {
                // An MPS file with no sense and profits of both signs is refused, as it can be read two ways.
                let is_unclear =
                    theirs.contains("\nCOLUMNS") && !theirs.contains("OBJSENSE") && problem == AWKWARD;
                let sense = if sign > 0.0 { "OBJSENSE MAX\nROWS\n" } else { "OBJSENSE MIN\nROWS\n" };
                let theirs = if is_unclear { theirs.replacen("ROWS\n", sense, 1) } else { theirs };
                assert_eq!(optimum(&theirs), expected, "{theirs}");
            }
        }
    }
}

#[test]
fn highs() {
    let Some(python) = python_with("highspy") else { return };
    exchange("highs", |model| {
        let [lp, mps] = ["highs.lp", "highs.mps"].map(path);
        let printed = run(&python, &["tests/command/peers.py", "highs", model, &lp, &mps]).unwrap();
        (printed.trim().parse().unwrap(), vec![lp, mps])
    });
}

#[test]
fn glpk() {
    if run("glpsol", &["--version"]).is_err() {
        return skip("glpsol is not installed");
    }
    exchange("glpk", |model| {
        let [lp, fixed, free, solution] =
            ["glpk.lp", "glpk-fixed.mps", "glpk-free.mps", "glpk.txt"].map(path);
        let format = if model.ends_with("lp") { "--lp" } else { "--freemps" };
        run("glpsol", &[format, model, "--wlp", &lp, "--wmps", &fixed, "--wfreemps", &free, "-w", &solution])
            .unwrap();
        let solution = fs::read_to_string(solution).unwrap();
        let (_, value) =
            solution.lines().find(|line| line.starts_with("s mip")).unwrap().split_once(" o ").unwrap();
        // The fixed format has room for eight letters, so the rows of --tighten lose their names in it.
        let is_tightened = fs::read_to_string(model).unwrap().contains("mkb_min_items");
        (value.parse().unwrap(), if is_tightened { vec![lp, free] } else { vec![lp, free, fixed] })
    });
}

#[test]
fn pulp() {
    let Some(python) = python_with("pulp") else { return };
    for problem in problems() {
        let [json, lp, mps] = ["for-pulp.json", "pulp.lp", "pulp.mps"].map(path);
        fs::write(&json, &problem).unwrap();
        run(&python, &["tests/command/peers.py", "pulp", &json, &lp, &mps]).unwrap();
        for theirs in [lp, mps].map(|file| fs::read_to_string(file).unwrap()) {
            assert_eq!(optimum(&theirs), optimum(&problem), "{theirs}");
        }
    }
}
