//! Other solvers read our LP and MPS and reach our optimum, and we read theirs.

use std::fs;
use std::process::Command;

use crate::common::{data_dir, scratch, skip};
use crate::support::{AWKWARD, BUDGET, PROJECTS, answer, output};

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

/// It minimises, and has a constant, a range, an equation, quantities and a fixed item.
const GENERAL: &str = "Minimize\n 3 x - 2.5 eel + 4 z - w + 7\nSubject To\n a: 2 <= x + eel - z <= 4\n b: x + 2 z = 4\n \
                       c: eel - x >= -1\nBounds\n x <= 5\n 1 <= eel <= 6\n z <= 1\n w = 0\nGenerals\n x eel z w\nEnd\n";
const WITHOUT_ROWS: &str = r#"{"profits": [3, -1], "weights": [], "capacities": []}"#;

fn problems() -> [String; 3] {
    let generated = output("generate --family table2 --items 40 --constraints 3", "");
    [AWKWARD.into(), output(&format!("export {PROJECTS} --to json"), ""), generated]
}

fn optimum(problem: &str) -> f64 {
    answer("solve -", problem)["objective"].as_f64().unwrap()
}

fn path(name: &str) -> String {
    scratch(name).to_str().unwrap().into()
}

/// Gives `peer` each of our exports. It returns the optimum that it found, and the files that it wrote.
fn exchange(name: &str, peer: impl Fn(&str) -> (f64, Vec<String>)) {
    let general = [GENERAL.into(), fs::read_to_string(BUDGET).unwrap()];
    for problem in problems().into_iter().chain(general) {
        for (format, flag) in [("lp", ""), ("lp", "--tighten"), ("mps", ""), ("mps", "--tighten")] {
            let minimises = format == "mps" || problem == GENERAL;
            let expected =
                if minimises && problem != GENERAL { -optimum(&problem) } else { optimum(&problem) };
            let (ours, model) = (
                path(&format!("for-{name}.{format}")),
                output(&format!("export - --to {format} {flag}"), &problem),
            );
            assert_eq!(model.contains("mkb_min_items"), !flag.is_empty());
            fs::write(&ours, &model).unwrap();
            let (found, written) = peer(&ours);
            assert!((found - expected).abs() < 1e-6, "{name} found {found}, not {expected}, for\n{model}");
            for theirs in written.iter().map(|file| fs::read_to_string(file).unwrap()) {
                // GLPK writes no sense into MPS.
                let has_no_sense = theirs.contains("\nCOLUMNS") && !theirs.contains("OBJSENSE");
                let flag = if has_no_sense && !minimises { "--maximise" } else { "" };
                assert_eq!(
                    answer(&format!("solve - {flag}"), &theirs)["objective"].as_f64(),
                    Some(expected),
                    "{theirs}"
                );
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
        (value.parse().unwrap(), vec![lp, free, fixed])
    });
}

#[test]
fn glpk_takes_extreme_numbers_no_rows_and_short_names_in_fixed_columns() {
    if run("glpsol", &["--version"]).is_err() {
        return skip("glpsol is not installed");
    }
    let extreme =
        r#"{"profits": [3, 2], "weights": [[1e-300, 2e-300], [1, 1]], "capacities": [1e-300, 1e300]}"#;
    for (problem, flags, format) in [
        (extreme, "lp", "--lp"),
        (extreme, "mps", "--freemps"),
        (&problems()[2], "mps --tighten", "--mps"),
        (&GENERAL.replace("1 <= eel", "eel"), "mps --tighten", "--mps"),
        (WITHOUT_ROWS, "lp", "--lp"),
    ] {
        let file = path("checked-by-glpk");
        fs::write(&file, output(&format!("export - --to {flags}"), problem)).unwrap();
        run("glpsol", &[format, &file, "--check"]).unwrap();
    }
}

#[test]
fn decimal_models_that_highs_wrote_keep_their_optima() {
    const MODELS: usize = 500;
    let Some(python) = python_with("highspy") else { return };
    let stem = path("decimals");
    let optima = run(&python, &["tests/command/peers.py", "decimals", &MODELS.to_string(), &stem]).unwrap();
    assert_eq!(optima.lines().count(), MODELS);
    for (index, optimum) in optima.lines().enumerate() {
        for file in ["lp", "mps"].map(|format| format!("{stem}{index}.{format}")) {
            let mut solver = mkb::Solver::new(mkb::read(&file, None).unwrap().remove(0).problem).unwrap();
            solver.solve().unwrap();
            assert_eq!(solver.solution().unwrap().value, optimum.parse().unwrap(), "{file}");
            fs::remove_file(file).unwrap();
        }
    }
}

#[test]
fn scips_root_cuts_keep_the_optimum() {
    let Some((data, python)) = data_dir().zip(python_with("pyscipopt")) else { return };
    let file = data.join("miplib3/p0548.mps");
    let cuts = run(&python, &["tests/command/peers.py", "cuts", file.to_str().unwrap()]).unwrap();
    let cuts: Vec<serde_json::Value> = serde_json::from_str(&cuts).unwrap();
    let mkb::Instance { mut problem, item_names, .. } = mkb::read_model(&file, None).unwrap().remove(0);
    let number = serde_json::Value::as_f64;
    for cut in &cuts {
        let item = |name| item_names.iter().position(|own| own == name).unwrap();
        let [names, weights] = ["names", "weights"].map(|key| cut[key].as_array().unwrap());
        let terms = Vec::from_iter(names.iter().map(item).zip(weights.iter().filter_map(number)));
        problem.add_row_f64(&terms, number(&cut["limits"][0]), number(&cut["limits"][1])).unwrap();
    }
    let mut solver = mkb::Solver::new(problem).unwrap();
    assert!(cuts.len() > 100 && solver.statistic("rounded_rows").unwrap() > 10);
    assert_eq!(solver.solve(), Ok(mkb::Status::Ok));
    assert_eq!(solver.solution().unwrap().value, (-8691).into());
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
