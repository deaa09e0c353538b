//! `--best`, `--fixings`, the gaps, `--log` and `--proof`.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};

use crate::support::{PROJECTS, answer, finish, output, start, words};

/// Its solutions are worth 13 (Bridge with Depot or Ferry), 10, 6, 3, 3 and 0. The Tunnel never fits.
const SMALL: &str = r#"{"item_names": ["Bridge", "Depot", "Ferry", "Tunnel"],
    "profits": [10, 3, 3, 50], "weights": [[5, 2, 2, 9]], "capacities": [7]}"#;

fn values(answer: &Value) -> Vec<i64> {
    answer["solutions"].as_array().unwrap().iter().map(|one| one["value"].as_i64().unwrap()).collect()
}

#[test]
fn the_best_solutions_come_in_order_and_end_when_there_are_no_more() {
    let three = answer("solve - --best 3", SMALL);
    assert_eq!((values(&three), &three["status"]), (vec![13, 13, 10], &json!("optimal")));
    assert_eq!(three["solutions"][2]["selected"], json!(["Bridge"]));
    assert_eq!(three["solution"], three["solutions"][0]["solution"]);
    assert_eq!(values(&answer("solve - --best 99", SMALL)), [13, 13, 10, 6, 3, 3, 0]);
    assert_eq!(values(&answer("solve - --best 99 --cutoff 13", SMALL)), [13, 13]);
    let text = output("solve - --best 99 --fix Depot=0", SMALL);
    assert!(text.contains("Solution 2 is worth 10.") && text.contains("  drops: Ferry\n"), "{text}");
    assert!(text.ends_with("There is no other solution.\n"), "{text}");
}

#[test]
fn the_fixings_share_the_limit_and_json_names_what_stopped_the_call() {
    let instance = output("generate --family chu-beasley --items 500 --constraints 10", "");
    let line = "bounds - --fixings --work-limit 100000000";
    let stopped = answer(line, &instance);
    assert_eq!([&stopped["status"], &stopped["stopped_by"]], ["stopped", "work"]);
    assert!(stopped["fixings"].as_array().unwrap().iter().any(|fixing| !fixing.is_null()));
    assert_eq!(answer("solve - --time-limit 0.01", &instance)["stopped_by"], "time");
    assert_eq!(answer("solve - --memory-limit 0", &instance)["stopped_by"], "memory");
    assert!(answer("solve -", SMALL)["stopped_by"].is_null());
}

#[test]
fn fixings_name_what_all_wanted_solutions_share() {
    assert_eq!(answer("bounds - --fixings --exact", SMALL)["fixings"], json!([1, null, null, 0]));
    let all = answer("bounds - --fixings --exact --cutoff 6 --above-cutoff", SMALL);
    assert_eq!(all["fixings"], json!([null, null, null, 0]));
    let text = output("bounds - --fixings --exact", SMALL);
    assert!(
        text.ends_with("In every optimum: Bridge\nIn no optimum: Tunnel\nVarying: Depot, Ferry\n"),
        "{text}"
    );
    let [quick, exact] =
        ["", "--exact"].map(|flag| answer(&format!("bounds {PROJECTS} --fixings {flag}"), ""));
    let pairs = quick["fixings"].as_array().unwrap().iter().zip(exact["fixings"].as_array().unwrap());
    let found: Vec<_> = pairs.filter(|(quick, _)| !quick.is_null()).collect();
    assert!(!found.is_empty() && found.iter().all(|(quick, exact)| quick == exact));
}

#[test]
fn a_gap_ends_early_and_says_so() {
    let hard = output("generate --family chu-beasley --items 250 --constraints 30", "");
    for flag in ["--gap 0.02", "--gap 2%", "--absolute-gap 1000"] {
        let near = answer(&format!("solve - {flag}"), &hard);
        let (value, bound) = (near["value"].as_f64().unwrap(), near["upper_bound"].as_f64().unwrap());
        let allowed = if flag.contains("absolute") { 1000.0 } else { 0.02 * value };
        assert!(near["status"] == "within_gap" && value < bound && bound <= value + allowed, "{near}");
    }
    assert!(output("solve - --gap 2%", &hard).contains("It is within the gap"));
    assert_eq!(answer("solve - --gap 0", SMALL)["status"], "optimal");
    for bad in ["--gap -1", "--absolute-gap x", "--best 0", "--best 2 --gap 0.1"] {
        assert_eq!(finish(start(&words(&format!("solve - {bad}")), SMALL)).status, Some(2), "{bad}");
    }
}

#[test]
fn the_log_goes_to_standard_error_and_names_the_engine() {
    let dense = output("generate --family chu-beasley --items 100 --constraints 5", "");
    let ending = finish(start(&words("solve - --log --json"), &dense));
    assert!(ending.err.contains("search: the dense engine"), "{}", ending.err);
    assert_eq!(ending.out.parse::<Value>().unwrap()["value"], answer("solve -", &dense)["value"]);
}

#[test]
fn a_proof_names_the_model_as_the_answer_does() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("command-proof");
    for job in ["solve", "bounds"] {
        let _ = fs::remove_dir_all(&folder);
        let ending = finish(start(&[job, "-", "--json", "--proof", folder.to_str().unwrap()], SMALL));
        assert_eq!(ending.status, Some(0), "{}", ending.err);
        let told: Value = ending.out.parse().unwrap();
        assert_eq!(told["version"], env!("CARGO_PKG_VERSION"));
        let files = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
        let formulas: Vec<_> =
            files.filter(|file| file.extension().is_some_and(|end| end == "opb")).collect();
        let names_it =
            |file| fs::read_to_string(file).unwrap().contains(told["fingerprint"].as_str().unwrap());
        assert!(!formulas.is_empty() && formulas.iter().all(names_it), "{formulas:?}");
    }
    let refused = finish(start(&["solve", "-", "--proof", PROJECTS], SMALL));
    assert!(
        refused.status == Some(1) && refused.err.contains("it is not a folder") && refused.out.is_empty()
    );
}
