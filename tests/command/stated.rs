//! Models with items of any kind: their counts, their options and their exports.

use serde_json::json;

use crate::support::{answer, finish, output, start, words};

/// The optimum is 12.75, at (-2, 3, 0.25).
const OVERTIME: &str = "Maximize\n - back + 4 run_1 - 5 overtime\nSubject To\n hours: back + 2 run_1 - 2 overtime <= 3.5\n\
                        Bounds\n -2 <= back <= 3\nGenerals\n back run_1\nEnd\n";

#[test]
fn the_count_is_that_of_the_named_items() {
    for (flags, count) in [("", 1), ("--count back", -2), ("--count run_*", 3), ("--count back,run_1", 1)] {
        let answer = answer(&format!("bounds - {flags}"), OVERTIME);
        assert_eq!([&answer["min_items"], &answer["max_items"]], [count; 2], "{flags}");
    }
    for (names, cause) in [("overtime", "\"overtime\" is continuous"), ("walk", "walk")] {
        let ending = finish(start(&words(&format!("bounds - --count {names}")), OVERTIME));
        assert!(ending.status != Some(0) && ending.err.contains(cause), "{}", ending.err);
    }
}

#[test]
fn given_capacities_and_a_tolerance_give_what_a_fresh_model_gives() {
    let fresh = answer("solve -", &OVERTIME.replace("3.5", "4"));
    assert_eq!(fresh["objective"], 14);
    for flags in ["--capacities hours=4", "--option feasibility_tolerance=0.5"] {
        assert_eq!(answer(&format!("solve - {flags}"), OVERTIME)["solution"], fresh["solution"], "{flags}");
    }
}

#[test]
fn an_export_states_the_same_model() {
    for format in ["json", "lp", "mps"] {
        let export = output(&format!("export - --to {format}"), OVERTIME);
        assert_eq!(answer("solve -", &export)["solution"], json!([-2, 3, 0.25]), "{export}");
        let changed = answer("solve - --capacities hours=100", &export);
        assert_eq!(changed["solution"], json!([-2, 51, 0]), "{export}");
    }
    for format in ["csv", "orlib", "opb"] {
        let ending = finish(start(&words(&format!("export - --to {format}")), OVERTIME));
        assert!(ending.status == Some(1) && ending.err.contains("json, lp or mps"), "{}", ending.err);
    }
}

#[test]
fn a_negated_capacity_fits_or_librarys_layout() {
    let model = "Maximize\n 5 a + 4 b\nSubject To\n -3 a - 2 b >= -4\nBinaries\n a b\nEnd\n";
    assert_eq!(output("export - --to orlib", model), "1\n2 1 0\n5 4\n3 2\n4\n");
}

#[test]
fn one_cent_over_ten_billion_does_not_fit() {
    let model =
        "Maximize\n a + b\nSubject To\n 5000000000 a + 5000000000.01 b <= 10000000000\nBinaries\n a b\nEnd\n";
    assert_eq!(answer("solve -", model)["objective"], 1);
}

#[test]
fn items_and_counts_beyond_32_bits_keep_their_optimum_and_range() {
    // The optimum takes all of `b` and `c`, and fills the row with `a`.
    for most in [1_i64 << 31, 1 << 32, 1 << 33, 1 << 45] {
        let model = format!(
            "Maximize\n 2 a + 5 b + 3 c\nSubject To\n 2 a + 2 b <= {}\nBounds\n a <= {}\n b <= {most}\n c <= {most}\n\
             General\n a b c\nEnd\n",
            4 * most + 3,
            3 * most
        );
        let (optimum, count) = (10 * most + 2, 3 * most + 1);
        assert_eq!(answer("solve -", &model)["objective"], optimum, "{model}");
        for job in ["bounds -", "bounds - --exact", "bounds - --phases glover,continuous,integer"] {
            let range = answer(job, &model);
            let [least, greatest] = ["min_items", "max_items"].map(|key| range[key].as_i64().unwrap());
            assert!(
                (least..=greatest).contains(&count) && range["upper_bound"].as_i64() >= Some(optimum),
                "{range}"
            );
        }
    }
}

#[test]
fn the_search_for_few_items_knows_the_whole_range_of_a_wide_item() {
    let (room, most) = (5_111_109_442_753_i64, 1_561_685_978_296_i64);
    let model = format!(
        "Maximize\n 16 a + 15 b\nSubject To\n 3 a + 13 b <= {room}\nBounds\n 675067710366 <= a <= {most}\n\
         -314952120445 <= b <= 663697309025\nGeneral\n a b\nEnd\n"
    );
    // 13 units of `a` weigh as much as 3 of `b`, and earn more.
    let optimum = (most - 13..=most).map(|a| 16 * a + 15 * ((room - 3 * a) / 13)).max().unwrap();
    assert_eq!(answer("solve -", &model)["objective"], optimum);
}

#[test]
fn the_worst_of_four_scenarios_is_proven_with_little_work() {
    let problem = answer("generate --family chu-beasley --items 100 --constraints 5 --tightness 0.25", "");
    let terms =
        |numbers: &serde_json::Value, percent: &dyn Fn(i64) -> i64| {
            let numbers = (0..).zip(numbers.as_array().unwrap());
            String::from_iter(numbers.map(|(item, number)| {
                format!(" + {} x{item}", number.as_i64().unwrap() * percent(item) / 100)
            }))
        };
    let mut model = String::from("Maximize\n worst\nSubject To\n");
    for row in 0..5 {
        model +=
            &format!("{} <= {}\n", terms(&problem["weights"][row], &|_| 100), problem["capacities"][row]);
    }
    for scenario in 1..5 {
        let percent = |item| 80 + (item * item + 7 * item * scenario) % 41;
        model += &format!("{} - worst >= 0\n", terms(&problem["profits"], &percent));
    }
    model += &format!("Binaries\n{}\nEnd\n", String::from_iter((0..100).map(|item| format!(" x{item}"))));
    assert_eq!(answer("solve - --work-limit 2e8", &model)["status"], "optimal");
}
