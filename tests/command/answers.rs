//! What the commands answer, against brute force.

use mkb::Problem;
use mkb::unstable::{ReadOptions, read_bytes};
use serde_json::{Value, json};

use crate::common::scratch;
use crate::support::{AWKWARD, PROJECTS, answer, output};

fn generated(seed: u64) -> (String, Problem) {
    let text = output(&format!("generate --family chu-beasley --items 13 --constraints 3 --seed {seed}"), "");
    let problem =
        read_bytes(text.as_bytes(), "", &ReadOptions::default()).unwrap().instances.remove(0).problem;
    (text, problem)
}

/// The value and the count of every solution.
fn solutions(problem: &Problem) -> Vec<(i64, u32)> {
    let sum = |bits: u32, number: &dyn Fn(usize) -> mkb::Decimal| {
        (0..problem.items())
            .filter(|item| bits >> item & 1 == 1)
            .map(|item| number(item).to_i64().unwrap())
            .sum::<i64>()
    };
    let fits = |&bits: &u32| {
        (0..problem.constraints()).all(|row| {
            Some(sum(bits, &|item| problem.weight(row, item))) <= problem.limits(row).1.unwrap().to_i64()
        })
    };
    (0..1 << problem.items())
        .filter(fits)
        .map(|bits| (sum(bits, &|item| problem.profit(item)), bits.count_ones()))
        .collect()
}

fn range_reaching(solutions: &[(i64, u32)], value: i64) -> Value {
    let counts = || solutions.iter().filter(|solution| solution.0 >= value).map(|solution| solution.1);
    json!([counts().min(), counts().max()])
}

fn range(answer: &Value) -> Value {
    json!([answer["min_items"], answer["max_items"]])
}

#[test]
fn solve_and_exact_bounds_agree_with_brute_force() {
    for seed in 0..6 {
        let (text, problem) = generated(seed);
        let solutions = solutions(&problem);
        let optimum = solutions.iter().max().unwrap().0;
        let solved = answer("solve -", &text);
        assert_eq!(
            json!([solved["status"], solved["value"], solved["upper_bound"]]),
            json!(["optimal", optimum, optimum])
        );
        let bounds = answer("bounds - --exact", &text);
        assert_eq!((range(&bounds), &bounds["exact"]), (range_reaching(&solutions, optimum), &json!(true)));
        let cutoff = optimum * 4 / 5;
        let above = answer(&format!("bounds - --exact --above-cutoff --cutoff {cutoff}"), &text);
        assert_eq!(range(&above), range_reaching(&solutions, cutoff));
        for command in ["bounds", "solve", "profile"] {
            assert_eq!(
                answer(&format!("{command} - --cutoff {}", optimum + 1), &text)["status"],
                "no_solution"
            );
        }
    }
}

#[test]
fn a_profile_bounds_the_best_value_at_each_count() {
    let (text, problem) = generated(7);
    let (solutions, profile) = (solutions(&problem), answer("profile - --counts 0-13", &text));
    assert_eq!(profile["counts"].as_array().unwrap().len(), 14);
    for (value, count) in solutions {
        let holds = |at: u32, key: &str| profile["counts"][at as usize][key].as_f64() >= Some(value as f64);
        assert!(holds(count, "lp"));
        assert!((count..=13).all(|at| holds(at, "psi_inf_continuous") && holds(at, "psi_inf_integer")));
        assert!((0..=count).all(|at| holds(at, "psi_sup_continuous") && holds(at, "psi_sup_integer")));
    }
    assert_eq!(profile["counts"][13]["lp"], Value::Null);
}

#[test]
fn phases_run_as_listed_and_the_heuristic_only_without_a_cutoff() {
    let bounds = answer(&format!("bounds {PROJECTS} --phases lp,glover --cutoff 1000"), "");
    assert_eq!(
        json!([bounds["phases"][0]["phase"], bounds["phases"][1]["phase"], bounds["phases"][2]]),
        json!(["lp", "glover", null])
    );
    assert_eq!(bounds["value"], Value::Null);
    assert!(answer(&format!("bounds {PROJECTS} --phases lp"), "")["value"].as_i64() > Some(1000));
}

#[test]
fn a_person_gets_the_answer_first() {
    let text = "name,profit,budget\nBridge,120,40\nDepot,75.5,25\nPark,50,25\ncapacity,,50\n";
    assert!(
        output("bounds -", text)
            .starts_with("stdin (3 items, 1 constraint): every optimum holds exactly 2 items.\n")
    );
    let solved = output("solve -", text);
    assert!(
        solved.starts_with("stdin (3 items, 1 constraint): the optimum is 125.5, with 2 items.\n"),
        "{solved}"
    );
    assert!(
        solved.contains("Depot     75.5\n") && !solved.contains("Bridge") && solved.contains("100.0%"),
        "{solved}"
    );
}

#[test]
fn names_stay_text_in_json_on_the_terminal_and_in_a_picture() {
    let all_fit = AWKWARD.replace("[14, 7.5, 0]", "[99, 99, 0]");
    let names = serde_json::from_str::<Value>(AWKWARD).unwrap()["item_names"].take();
    assert_eq!(
        answer("solve -", &all_fit)["selected"].as_array().unwrap()[..6],
        names.as_array().unwrap()[..6]
    );
    let shown = output("solve -", &all_fit);
    assert!(
        shown.contains(r"line\nbreak") && shown.contains(r"\u{1b}[31mred") && !shown.contains('\u{1b}'),
        "{shown}"
    );
    let path = scratch("awkward.svg");
    output(&format!("profile - --svg {}", path.display()), AWKWARD);
    let picture = std::fs::read_to_string(path).unwrap();
    assert!(
        picture.contains("&lt;a&gt; &amp; \"b\"") && !picture.contains("<a>") && !picture.contains("NaN")
    );
}

#[test]
fn empty_problems_have_answers() {
    for text in [
        r#"{"profits": [], "weights": [], "capacities": []}"#,
        r#"{"profits": [0], "weights": [[0]], "capacities": [0]}"#,
    ] {
        for command in ["bounds -", "solve -", "profile -", "export - --to lp --tighten"] {
            assert!(!output(command, text).contains("NaN"));
        }
        assert_eq!(answer("solve -", text)["value"], 0);
    }
}
