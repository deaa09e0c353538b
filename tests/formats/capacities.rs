//! Given capacities, for every format and as percentages.

use crate::models::{LP, MPS};
use crate::support::{is_refusal, spelt, with_capacities};

const TABLE: &str = "name,profit,money,staff\na,1200,40,3\nb,75.5,25,2\nc,90,30,1\ncapacity,,60,4\n";

#[track_caller]
fn gives(text: &str, capacities: &str, expected: &str) {
    assert_eq!(spelt(&with_capacities(text, capacities).unwrap().instances[0]), expected, "{capacities}");
}

#[test]
fn limits_are_replaced_or_changed_in_every_format() {
    let json = r#"{"profits": [1200, 75.5, 90], "weights": [[40, 25, 30], [3, 2, 1]], "capacities": {"money": 60, "staff": 4}}"#;
    for text in [TABLE, LP, MPS, json] {
        for (capacities, money, staff) in [
            ("50,3", "40 25 30 <= 50", "<= 3"),
            ("staff=5", "40 25 30 <= 60", "<= 5"),
            ("money=+10%", "40 25 30 <= 66", "<= 4"),
            ("-12.5%", "40 25 30 <= 52.5", "<= 3.5"),
            ("money>=20,staff==3", "20 <= 40 25 30 <= 60", "= 3"),
            ("resource,relation,limit\nmoney,>=,20\nstaff,<=,2", "20 <= 40 25 30 <= 60", "<= 2"),
            ("resource,min,max\nmoney,20,70\nstaff,,2", "20 <= 40 25 30 <= 70", "<= 2"),
        ] {
            gives(text, capacities, &format!("max 1200 75.5 90; {money}; 3 2 1 {staff}"));
        }
    }
    gives("1\n2 2 0\n5 6\n1 2\n3 4\n7 8", "2=+50%", "max 5 6; 1 2 <= 7; 3 4 <= 12");
}

#[test]
fn a_given_limit_keeps_the_relation_and_leaves_rules_alone() {
    let text = "name,profit,Cost 2027,North,Mandatory,Year\na,5,2,1,x,2027\nb,4,3,0,,2028\nLimit,,4,>=1,,\n";
    gives(text, "9,2", "max 5 4; 2 3 <= 9; 1 0 >= 2; 1 0 >= 1");
    gives(text, "Cost 2027=+25%", "max 5 4; 2 3 <= 5; 1 0 >= 1; 1 0 >= 1");
    gives(text, "Year=3000", "max 5 4; 2 3 <= 4; 1 0 >= 1; 2027 2028 <= 3000; 1 0 >= 1");
}

#[test]
fn a_quoted_name_may_hold_a_comma() {
    gives("name,profit,\"cost, net\"\na,5,2\nb,4,1\n", "\"cost, net=2\"", "max 5 4; 2 1 <= 2");
}

#[test]
fn an_unbounded_integer_stays_unbounded_under_a_given_limit() {
    gives("Max\n x\nSt\n r: 2 x <= 4\nGen\n x\nEnd", "r=+100%", "max 1; 2 <= 8; units 0..");
}

#[test]
fn data_may_lack_capacities_that_are_given() {
    let expected = "max 5 4 3; 2 3 1 <= 4; 1 0 1 <= 1";
    gives(r#"{"profits": [5, 4, 3], "weights": [[2, 1], [3, 0], [1, 1]]}"#, "4,1", expected);
    let items = r#"[{"value": 5, "cost": 2, "staff": 1}, {"value": 4, "cost": 3, "staff": 0}, {"value": 3, "cost": 1, "staff": 1}]"#;
    gives(items, "staff=1,cost=4", expected);
    is_refusal(with_capacities(items, "cost=+10%,staff=1"), items, "no limit of its own");
}

#[test]
fn a_percentage_without_a_sign_is_no_change() {
    is_refusal(with_capacities(TABLE, "money=110%"), TABLE, "a change is written with a sign");
}

#[test]
fn limits_above_a_table_stay_unless_they_are_replaced() {
    let above = |limits: &str| format!("{limits}\nname,profit,money,trucks\na,5,30,3\nb,4,20,2\n");
    gives(&above("capacity,50,4"), "money=60", "max 5 4; 30 20 <= 60; 3 2 <= 4");
    gives(&above("capacity,50,4"), "+50%", "max 5 4; 30 20 <= 75; 3 2 <= 6");
    is_refusal(with_capacities(&above("capacity,50,4,9"), "60,5"), "", "3 capacities for 2 resources");
    gives(&above("min trucks,2\nmax trucks,4\nmax money,50"), "60,5", "max 5 4; 30 20 <= 60; 2 <= 3 2 <= 5");
}

#[test]
fn a_name_must_fit_one_resource() {
    let text = "name,profit,cost $,cost €\na,5,30,3\nb,4,20,2\ncapacity,,50,4\n";
    gives(text, "cost €=5", "max 5 4; 30 20 <= 50; 3 2 <= 5");
    is_refusal(with_capacities(text, "cost=60"), text, "several resources are called \"cost\"");
}

#[test]
fn a_label_that_says_max_sets_the_upper_limit() {
    let text = "name,profit,money,north\na,5,2,1\nb,4,3,1\nLimit,,4,>=1\n";
    for capacities in ["max north=2", ",money,north\nmax,4,2", "resource,max amount\nnorth,2"] {
        gives(text, capacities, "max 5 4; 2 3 <= 4; 1 <= 1 1 <= 2");
    }
}

#[test]
fn limits_in_columns_or_in_a_shifted_row_stay_unless_they_are_replaced() {
    for text in [
        "name,profit,money,trucks,max money,max trucks\na,5,30,3,50,4\nb,4,20,2,50,4\n",
        "name,profit,money,trucks,capacity\na,5,30,3,50\nb,4,20,2,4\n",
        "name,profit,money,trucks\na,5,30,3\nb,4,20,2\ncapacity,50,4\n",
    ] {
        gives(text, "money=60", "max 5 4; 30 20 <= 60; 3 2 <= 4");
    }
    let repeated = "name,profit,money,trucks,capacity\na,5,30,3,50\nb,4,20,2,50\n";
    gives(repeated, "money=60", "max 5 4; 30 20 <= 60; 3 2 <= 50");
}
