//! `--fix`, `--start` and `--output`.

use std::fs;

use serde_json::json;

use crate::common::scratch;
use crate::support::{AWKWARD, answer, fails, output};

const PLAN: &str =
    "name,profit,cost,max units\n\"Roof,east\",31,12,\nBoiler,47,20,\nLamps,18,7,3\nLimit,,40,\n";

fn file(name: &str, contents: &str) -> String {
    let path = scratch(name);
    fs::write(&path, contents).unwrap();
    path.to_str().unwrap().into()
}

#[test]
fn fixed_items_restrict_the_answer() {
    assert_eq!(answer("solve -", PLAN)["solution"], json!([1, 1, 1]));
    assert_eq!(answer("solve - --fix lamps=2", PLAN)["solution"], json!([0, 1, 2]));
    assert_eq!(answer("solve - --fix Roof,east=1,Boiler=0", PLAN)["solution"], json!([1, 0, 3]));
    assert_eq!(answer("bounds - --fix Boiler=0 --exact", PLAN)["min_items"], 4);
    assert!(
        output("solve - --fix Lamps=3 --fix Boiler=1", PLAN).contains("no solution with these items fixed")
    );
    fails("solve - --fix Door=1", PLAN, 1, "there is no item \"Door\"");
    fails("solve - --fix Lamps=4", PLAN, 1, "\"Lamps\" has 3 units, not 4");
    fails("solve - --fix Lamps=1,Lamps=2", PLAN, 1, "fixed twice");
    fails("solve - --fix Lamps", PLAN, 2, "NAME=QUANTITY");
}

#[test]
fn a_start_is_read_as_either_flag_wrote_it() {
    let table = file("start.csv", "");
    let json = file("start.json", &output(&format!("solve - --fix Lamps=2 --json --output {table}"), PLAN));
    let written = fs::read_to_string(&table).unwrap();
    assert_eq!(written, "item (mkb solutions 1),solution 1\n\"Roof,east\",0\nBoiler,1\nLamps,2\n");
    let saved_again =
        file("start-again.csv", "\u{feff}item (mkb solutions 1);solution 1\r\nLamps;2,0\r\nBoiler;1\r\n");
    let reordered = PLAN.replace("Boiler,47,20,\n", "").replace("Limit", "Boiler,47,20,\nLimit");
    for start in [&table, &json, &saved_again] {
        for (command, plan) in [("solve", PLAN), ("bounds", &reordered)] {
            assert_eq!(
                answer(&format!("{command} - --start {start} --work-limit 0"), plan)["value"],
                83,
                "{start}"
            );
        }
        fails(
            &format!("solve - --start {start} --capacities 30"),
            PLAN,
            1,
            "uses 34 of \"cost\", whose limit is 30",
        );
        fails(&format!("solve - --start {start}"), &PLAN.replace("Boiler", "Stove"), 1, "no item \"Boiler\"");
    }
    let later = file("start-later.csv", &written.replace("1)", "2)"));
    fails(&format!("solve - --start {later}"), PLAN, 1, "a later version");
}

#[test]
fn names_stay_text_in_the_output_and_are_found_again() {
    let table = file("awkward.csv", "");
    let solved = answer(&format!("solve - --output {table}"), AWKWARD);
    let written = fs::read_to_string(&table).unwrap();
    assert!(written.contains("\n'=SUM(A1),") && written.contains("\n\"say \"\"hi\"\", ok\","), "{written}");
    assert_eq!(
        answer(&format!("solve - --start {table} --work-limit 0"), AWKWARD)["solution"],
        solved["solution"]
    );
}
