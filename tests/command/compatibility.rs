//! What the command has promised, as recorded in `tests/compatibility/command`. Additions pass.

use std::fs;

use serde_json::Value;

use crate::common::scratch;
use crate::support::{answer, finish, output, start, words};

const FOLDER: &str = "tests/compatibility/command";

fn recorded(name: &str) -> String {
    fs::read_to_string(format!("{FOLDER}/{name}")).unwrap()
}

/// The lines of a record, with its placeholders filled in.
fn entries(name: &str) -> Vec<String> {
    let svg = scratch("compatibility.svg");
    let fill = |line: &str| {
        line.replace("SAMPLE", &format!("{FOLDER}/sample")).replace("OUT", svg.to_str().unwrap())
    };
    recorded(name).lines().filter(|line| !line.starts_with('#')).map(fill).collect()
}

/// Whether `now` has all that `then` had. In `then`, `"NUMBER"` stands for any number, and `"TEXT"` for any string.
fn keeps(now: &Value, then: &Value) -> bool {
    match (now, then) {
        (Value::Object(now), Value::Object(then)) => {
            then.iter().all(|(key, then)| now.get(key).is_some_and(|now| keeps(now, then)))
        }
        (Value::Array(now), Value::Array(then)) => {
            now.len() == then.len() && now.iter().zip(then).all(|(now, then)| keeps(now, then))
        }
        _ => now == then || now.is_number() && then == "NUMBER" || now.is_string() && then == "TEXT",
    }
}

fn json(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

#[test]
fn every_recorded_flag_and_value_is_accepted() {
    for line in entries("flags.txt") {
        output(&line, "");
    }
}

#[test]
fn every_recorded_format_is_known() {
    for format in words(&entries("formats.txt").join(" ")) {
        // An unknown format is bad usage, which comes before the bad input.
        assert_eq!(finish(start(&["solve", "-", "--format", format], "")).status, Some(1), "{format}");
    }
}

#[test]
fn every_recorded_key_is_answered() {
    for entry in entries("answers.txt").chunks(2) {
        let now = output(&entry[0], "");
        assert!(keeps(&json(&now), &json(&entry[1])), "mkb {}\n{now}", entry[0]);
    }
}

#[test]
fn every_recorded_file_is_still_read_and_written() {
    let sample = mkb::read(format!("{FOLDER}/sample.json"), None).unwrap().remove(0);
    for (name, flags) in [("csv", "csv"), ("txt", "orlib"), ("lp", "lp"), ("mps", "mps")] {
        let instance = mkb::read(format!("{FOLDER}/sample.{name}"), None).unwrap().remove(0);
        assert!(
            if name == "txt" { instance.problem == sample.problem } else { instance == sample },
            "{name}"
        );
        let written = output(&format!("export {FOLDER}/sample.json --to {flags}"), "");
        let mut lines = written.lines();
        assert!(
            recorded(&format!("sample.{name}")).lines().all(|then| lines.any(|now| now == then)),
            "{written}"
        );
    }
    let written = output(&format!("export {FOLDER}/sample.json --to json"), "");
    assert!(keeps(&json(&written), &json(&recorded("sample.json"))));
    let tightened = mkb::read_model(format!("{FOLDER}/tightened.lp"), None).unwrap().remove(0);
    assert_eq!(tightened.constraint_names, ["budget", "staff", "mkb_min_items", "mkb_max_items"]);
    assert_eq!(
        answer(&format!("solve {FOLDER}/tightened.lp"), "")["solution"],
        answer(&format!("solve {FOLDER}/sample.json"), "")["solution"]
    );
}

#[test]
fn every_recorded_file_of_a_general_model_opens_whole() {
    let read = |name: &str| mkb::read_model(format!("{FOLDER}/general.{name}"), None).unwrap().remove(0);
    let model = read("json");
    assert_eq!(model.problem.fingerprint(), "87793850ac5afa27561ae35a8d605c03");
    assert_eq!((model.problem.objective().minimises, model.problem.objective().constant), (true, 5.into()));
    assert_eq!(model.item_names, ["van", "truck", "trailer"]);
    for name in ["csv", "lp", "mps"] {
        assert_eq!(read(name), model, "{name}");
    }
    let as_export = mkb::read_model(format!("{FOLDER}/general.csv"), Some("mkb-csv")).unwrap();
    assert_eq!(as_export[0], model);
    for format in ["json", "lp", "mps"] {
        let written = output(&format!("export {FOLDER}/general.json --to {format}"), "");
        assert!(
            written.contains("mkb-format-version 1\n") || json(&written)["mkb_format_version"] == 1,
            "{written}"
        );
        assert!(!written.contains("negated_costs"), "{written}");
    }
}

#[test]
fn the_guard_notices_a_removal_or_a_change_but_not_an_addition() {
    let then = json(r#"{"a": 1, "b": [{"c": "NUMBER"}]}"#);
    assert!(keeps(&json(r#"{"a": 1, "b": [{"c": 0.5, "d": 2}], "e": 3}"#), &then));
    for now in [r#"{"b": [{"c": 1}]}"#, r#"{"a": "1", "b": [{"c": 1}]}"#, r#"{"a": 1, "b": [{"c": null}]}"#] {
        assert!(!keeps(&json(now), &then), "{now}");
    }
}
