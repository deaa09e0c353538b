//! JSON, MiniZinc and OPL data.

use crate::support::{is_no_knapsack, read, refused, sample, try_read};

const CLEAN: &str = r#"{"profits": [1200, 75.5, 90],
"weights": [[40, 25, 30], [3, 2, 1]],
"capacities": [60, 4]}"#;

#[test]
fn the_usual_shapes_of_json() {
    for text in [
        CLEAN,
        &CLEAN.replacen('{', "{\"value\": 1200, ", 1),
        &format!("```json\n{CLEAN}\n```\n"),
        r#"{"Values": ["1200", 7.55e1, 90], "weights": [[40, 3], [25, 2], [30, 1]], "binSizes": [60, 4], "n": 3}"#,
        r#"{"c": [1200, 75.5, 90], "A": [[40, 25, 30], [3, 2, 1]], "b": [60, 4], "sense": "max", "author": "x"}"#,
        r#"{"coefficients": [1200, 75.5, 90], "constraints": [{"coeffs": [40, 25, 30], "limit": 60}, {"coeffs": [3, 2, 1], "limit": 4}]}"#,
        r#"{"data": {"items": [{"value": 1200, "weights": [40, 3]}, {"value": 75.5, "weights": [25, 2]}, {"value": 90, "weights": [30, 1]}], "capacity": [60, 4]}}"#,
    ] {
        assert_eq!(read(text).problem, sample(), "{text}");
    }
}

#[test]
fn keys_that_are_names_are_matched_by_name() {
    for text in [
        r#"{"profits": {"a": 1200, "b": 75.5, "c": 90}, "capacities": {"money": 60, "staff": 4},
            "weights": {"staff": {"c": 1, "b": 2, "a": 3}, "money": [40, 25, 30]}}"#,
        r#"{"limits": {"money": 60, "staff": 4}, "items": [{"name": "a", "profit": 1200, "staff": 3, "money": 40},
            {"name": "b", "profit": 75.5, "weights": {"staff": 2, "money": 25}}, {"name": "c", "profit": 90, "weights": [30, 1]}]}"#,
    ] {
        let instance = read(text);
        assert_eq!(instance.problem, sample(), "{text}");
        assert_eq!([instance.item_names.concat(), instance.constraint_names.concat()], ["abc", "moneystaff"]);
    }
}

#[test]
fn a_list_or_lines_of_objects_are_several_instances() {
    for text in [
        format!("[{CLEAN}, {CLEAN}]"),
        format!("{CLEAN}\n{CLEAN}"),
        format!("{{\"instances\": [{CLEAN}, {CLEAN}]}}"),
    ] {
        let instances = try_read(text, None).unwrap().instances;
        assert_eq!([&instances[0].name, &instances[1].name], ["test#1", "test#2"]);
        assert_eq!(instances[1].problem, sample());
    }
}

#[test]
fn digits_beyond_a_double_survive() {
    let instance =
        read(r#"{"profits": [9007199254740993], "weights": [[0.1]], "capacities": [12345678901234567.125]}"#);
    assert_eq!(instance.problem.profit(0).to_string(), "9007199254740993");
    assert_eq!(instance.problem.limits(0).1.unwrap().to_string(), "12345678901234567.125");
}

#[test]
fn faults_in_json_are_named_with_their_place() {
    let spoilt = |from, to, cause| refused(CLEAN.replacen(from, to, 1), cause);
    is_no_knapsack(CLEAN.replace("25", "-25"), "not a 0-1 knapsack: the row 1 gives item 2 the negative");
    spoilt("25", "null", "line 2, column 18: expected a weight, not \"null\"");
    spoilt("25", "NaN", "line 2, column 18: invalid JSON");
    spoilt("25, ", "", "line 2, column 13: this list has 2 weights, for 3 items");
    spoilt("4]", "4,]", "no trailing comma");
    spoilt("4]}", "4]", "ends too early");
    spoilt("\"capacities\"", "\"room\"", "\"capacities\" is missing; unknown here: \"room\"");
    spoilt("{", "{\"profits\": [1], ", "\"profits\" is given twice");
    spoilt("{", "{\"values\": [1, 2, 3], ", "\"values\" holds numbers without a known meaning");
    spoilt("{\"profits", "{\"gains\": [1, 2, 3], \"values", "name the same thing");
    is_no_knapsack(CLEAN.replace('{', "{\"copies\": [1, 2, 3], "), "item 2 is an integer from 0 to 2");
    spoilt("{", "{\"max_items\": 2, ", "\"max_items\"");
    spoilt("{", "{\"n\": 4, ", "\"n\" is 4, but the data has 3 items");
    spoilt("{", "{\"item_names\": [\"a\"], ", "1 item name, for 3 items");
}

#[test]
fn what_could_change_the_problem_is_refused_however_it_is_written() {
    let wrapped = |beside: &str| format!("{{{beside}, \"data\": {CLEAN}}}");
    refused(wrapped(r#""sense": "min""#), "\"sense\" states a sense");
    refused(wrapped(r#""max_items": 2"#), "\"max_items\"");
    assert_eq!(read(wrapped(r#""sense": "max", "version": 2"#)).problem, sample());

    let with = |field: &str| CLEAN.replacen('{', &format!(r#"{{"names": ["a", "b", "c"], {field}, "#), 1);
    refused(with(r#""max_items": "2""#), "\"max_items\"");
    refused(with(r#""limits": {"items": 2}"#), "\"limits\"");
    refused(with(r#""risk": {"a": 2, "b": 1, "c": 1}"#), "\"risk\"");
    assert_eq!(read(with(r#""generator": {"seed": 2}, "solution": {"a": 1}"#)).problem, sample());
}

#[test]
fn minizinc_opl_and_plain_assignments() {
    for text in [
        "% data\nN = 3; M = 2; z = 0;\nc = [1200, 75.5, 90];\nb = [60, 4];\na = [| 40, 25, 30,\n | 3, 2, 1 |];",
        "n=3;profit=[1200,75.5,90];capacity=array1d(1..2,[60,4]);weight=array2d(1..n,1..2,[40,3,25,2,30,1]);",
        "/* OPL */ nbItems = 3; // three\nCapacity = [60 4];\nValue = [1200 75.5 90];\nUse = [[40 25 30] [3 2 1]];",
        "profits: 1200 75.5\n 90\nweights:\n40 25 30\n3 2 1\ncapacities: 60, 4\n",
    ] {
        assert_eq!(read(text).problem, sample(), "{text}");
    }
    refused("c = [1, 2];\na = [| 1, 2 |];\nb = [3;", "line 3, column 7: expected \"]\"");
    refused("c = [1, 2];\na = [| 1, 2*3 |];\nb = [3];", "line 2, column 12");
}

#[test]
fn a_stated_optimum_that_is_no_number_is_refused() {
    let with_optimum = |value: &str| CLEAN.replacen('{', &format!("{{\"z\": {value}, "), 1);
    refused(with_optimum("[1, 0, 0]"), "--ignore z");
    assert_eq!(read(with_optimum("null")).stated_optimum, None);
    assert_eq!(read(with_optimum("1200")).stated_optimum, Some(1200.into()));
}
