//! Senses, relations and rules in JSON, and the indexed data of MiniZinc, OPL and AMPL.

use crate::support::{means, refused, remarks};

fn json(more: &str) -> String {
    format!(
        r#"{{"names": ["a", "b", "c"], "profits": [5, 4, 3], "weights": [[2, 3, 1], [1, 0, 1]], "capacities": [4, 1], {more}}}"#
    )
}

#[test]
fn senses_and_relations_are_obeyed() {
    for sense in [
        r#""sense": "min""#,
        r#""maximize": false"#,
        r#""objective": "Minimise""#,
        r#""goal": "minimization""#,
    ] {
        means(json(sense), "min 5 4 3; 2 3 1 <= 4; 1 0 1 <= 1");
    }
    for relations in [r#""senses": ["=", ">="]"#, r#""types": ["E", "G"]"#, r#""anything": ["==", "≥"]"#] {
        means(json(relations), "max 5 4 3; 2 3 1 = 4; 1 0 1 >= 1");
    }
    means(json(r#""sense": ">=", "constant": 2"#), "max 5 4 3 +2; 2 3 1 >= 4; 1 0 1 >= 1");
    means(
        r#"{"costs": [1, 2], "weights": [3, 4], "b": 3, "sense": "min", "relation": ">="}"#,
        "min 1 2; 3 4 >= 3",
    );
    for (row, expected) in [
        (r#""rhs": 1, "sense": ">=""#, "2 3 >= 1"),
        (r#""min": 1, "max": 4"#, "1 <= 2 3 <= 4"),
        (r#""lower_limit": 1"#, "2 3 >= 1"),
        (r#""lower": null, "upper": 4, "indices": [1, 0]"#, "3 2 <= 4"),
    ] {
        means(
            format!(r#"{{"profits": [5, 4], "constraints": [{{"weights": [2, 3], {row}}}]}}"#),
            &format!("max 5 4; {expected}"),
        );
    }
}

#[test]
fn rules_are_obeyed() {
    let rows = "max 5 4 3; 2 3 1 <= 4; 1 0 1 <= 1";
    for mandatory in ["[false, true, false]", "[0, 1, 0]", r#"["b"]"#, r#"{"b": true}"#] {
        means(json(&format!("\"mandatory\": {mandatory}")), &format!("{rows}; 0 1 0 >= 1"));
    }
    means(
        json(r#""max_units": [1, 3, 0], "requires": {"b": ["a"]}"#),
        &format!("{rows}; -3 1 0 <= 0; units 1 3 0"),
    );
    means(
        r#"{"capacity": 4, "items": [{"name": "a", "value": 5, "weight": 2, "group": 7, "excludes": null},
            {"name": "b", "value": 4, "weight": 3, "group": 7, "required": false},
            {"name": "c", "value": 3, "weight": 1, "requires": ["a", "b"], "required": true}]}"#,
        "max 5 4 3; 2 3 1 <= 4; 0 0 1 >= 1; -1 0 1 <= 0; 0 -1 1 <= 0; 1 1 0 <= 1",
    );
}

#[test]
fn what_looks_like_a_rule_is_never_dropped() {
    for (field, cause) in [
        (r#""senses": ["<=", "<"]"#, "states a sense or a relation"),
        (r#""senses": "LG""#, "states a sense or a relation"),
        (r#""sense": -1"#, "states a sense or a relation"),
        (r#""senses": [">="]"#, "1 relation, for 2 constraints"),
        (r#""conflicts": [["a", "b"]]"#, "\"conflicts\""),
        (r#""pairs": [["a", "b"]]"#, "\"pairs\""),
        (r#""done": [true, false, false]"#, "\"done\""),
        (r#""rules": "a needs b""#, "looks like a rule"),
        (r#""min_capacities": [1, 1]"#, "\"min_capacities\""),
        (r#""equality": true"#, "looks like a rule"),
        (r#""cardinality": 2"#, "--ignore cardinality"),
        (r#""type": "unbounded""#, "not 0-1"),
    ] {
        refused(json(field), cause);
    }
    refused(r#"{"capacity": 4, "items": [{"value": 5, "weight": 2, "locked": true}]}"#, "looks like a rule");
    refused(
        r#"{"capacity": 4, "items": [{"value": 5, "weight": 2}, {"value": 5, "weight": 2, "requires": 1}]}"#,
        "needs a \"name\"",
    );
    refused(
        r#"{"capacity": 4, "items": [{"name": "a", "value": 5, "weight": 2}, {"name": "b", "value": 5, "weight": 2, "partner": "a"}]}"#,
        "names other items",
    );
    assert_eq!(
        remarks(json(r#""author": "x", "group": "small", "conflicts": []"#)),
        r#"ignored the keys "author", "group", "conflicts""#
    );
}

#[test]
fn arrays_take_their_shape_from_their_ranges() {
    let (by_rows, by_items) = ("[6,1,2, 5,8,1]", "[6,5, 1,8, 2,1]");
    for weights in [
        format!("N = 2; M = 3; a = array2d(1..N, 1..M, {by_rows})"),
        format!("a = array2d(1..M, 1 .. N, {by_items}); N = 2; M = 3"),
        format!("S = 0..2; a = array2d(S, Q, {by_items})"),
        format!("Q = {{x, y}}; a = array2d(Q, P, {by_rows})"),
        format!("a = array2d(ITEMS, RES, {by_items})"),
    ] {
        means(format!("c = [10,7,4]; b = [7,9]; {weights};"), "max 10 7 4; 6 1 2 <= 7; 5 8 1 <= 9");
    }
    refused(format!("c = [10,7,4]; b = [7,9]; a = array2d(P, Q, {by_rows});"), "it is not clear");
    refused(format!("c = [10,7,4]; b = [7,9]; a = array2d(1..1, 1..6, {by_rows});"), "is not the shape");
}

#[test]
fn keyed_lists_follow_their_sets() {
    for text in [
        "Goods = {\"a\" \"b\" \"c\"}; Value = #[\"c\":4 \"b\":7 \"a\":10]#; Use = [[6 1 2] [5 8 1]]; Capacity = [7 9];",
        "data;\nset I := a b c;\nparam value := c 4, b 7, a 10;\nparam cap := r 7 s 9;\nparam w : a b c :=\n r 6 1 2\n s 5 8 1;\nend;",
        "param c := 1 10 2 7 3 4; param b := 1 7 2 9; # by item\nparam a (tr) : 1 2 := 1 6 5 2 1 8 3 2 1;",
        "param : I : c := a 10 b 7 c 4;\nparam b := r 7 s 9;\nparam a :=\nr a 6\nr b 1\nr c 2\ns a 5\ns b 8\ns c 1;",
    ] {
        means(text, "max 10 7 4; 6 1 2 <= 7; 5 8 1 <= 9");
    }
    refused("param c default 0 := 1 10;", "without a default");
    refused("param : c a := 1 10 6 2 7; param b := 7;", "an index and 2 values");
}

#[test]
fn a_sense_in_another_spelling_is_obeyed_or_refused() {
    let rows = "5 4 3; 2 3 1 <= 4; 1 0 1 <= 1";
    means(json(r#""opt": "min""#), &format!("min {rows}"));
    means(json(r#""maximize": 1"#), &format!("max {rows}"));
    for sense in [r#""maximize": 0"#, r#""maximize": "false""#, r#""is_minimization": 1"#] {
        means(json(sense), &format!("min {rows}"));
    }
    refused(json(r#""minimize": "cost""#), "states a sense");
    refused(json(r#""negated_costs": 1"#), "must be true or false");
}

#[test]
fn numbers_and_flags_may_share_a_list() {
    let rows = "max 5 4 3; 2 3 1 <= 4; 1 0 1 <= 1";
    means(json(r#""mandatory": [0, true, 0]"#), &format!("{rows}; 0 1 0 >= 1"));
    means(json(r#""mandatory": [1, false, 0]"#), &format!("{rows}; 1 0 0 >= 1"));
}
