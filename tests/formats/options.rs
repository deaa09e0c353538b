//! What the user says beside the file: the profit, what to leave out, the header and the sense.

use mkb::unstable::ReadOptions;

use crate::models::LP;
use crate::support::{is_refusal, means, read_with, refused, spelt};

const MODEL: &str = "max 10 9 2; 5 6 7 <= 12";

#[track_caller]
fn gives(text: &str, options: ReadOptions, expected: &str) {
    assert_eq!(
        read_with(text, options).map(|reading| spelt(&reading.instances[0])).as_deref(),
        Ok(expected),
        "{text}"
    );
}

#[test]
fn the_profit_goes_by_any_name() {
    for text in [
        "Player,Points,Salary\nA,10,5\nB,9,6\nC,2,7\nLimit,,12",
        "Player;A;B;C;Limit\nPoints;10;9;2;\nSalary;5;6;7;12",
        "Player Points Salary\nA 10 5\nB 9 6\nC 2 7\nLimit - 12",
        r#"{"points": [10, 9, 2], "weights": [5, 6, 7], "capacity": 12}"#,
        r#"{"items": [{"points": 10, "w": 5}, {"points": 9, "w": 6}, {"points": 2, "w": 7}], "capacity": 12}"#,
        "points = [10, 9, 2]; w = [5, 6, 7]; b = 12;",
    ] {
        refused(text, "--profit");
        gives(text, ReadOptions { profit: Some("points"), ..ReadOptions::default() }, MODEL);
        is_refusal(
            read_with(text, ReadOptions { profit: Some("goals"), ..ReadOptions::default() }),
            text,
            "\"goals\"",
        );
    }
    is_refusal(
        read_with(LP, ReadOptions { profit: Some("obj"), ..ReadOptions::default() }),
        LP,
        "--profit is for tables",
    );
}

#[test]
fn a_ratio_or_a_price_is_not_taken_for_the_profit_unasked() {
    let text = "Name,Salary,Points,Value\nA,5000,10,2\nB,6000,9,1.5\nC,7000,2,0.29\n";
    let salary = ReadOptions { capacities: Some(b"Salary=12000"), ..ReadOptions::default() };
    is_refusal(
        read_with(text, ReadOptions { ignore: &["Points"], ..salary }),
        text,
        "is the ratio of two others",
    );
    gives(text, ReadOptions { profit: Some("Points"), ..salary }, "max 10 9 2; 5000 6000 7000 <= 12000");
    for capacities in ["12", "Price=12"] {
        let (text, options) = (
            "Name,Price,Points\nA,5,10\nB,6,9\nC,7,2",
            ReadOptions { capacities: Some(capacities.as_bytes()), ..ReadOptions::default() },
        );
        is_refusal(read_with(text, options), text, "--profit");
        gives(text, ReadOptions { profit: Some("Points"), ..options }, MODEL);
    }
}

#[test]
fn columns_keys_and_rows_can_be_left_out() {
    let text =
        "Project,NPV,Cost,\"Risk, high\",Staff\nA,10,5,1,1\nB,9,6,0,2\nD,4,4,0,0\nC,2,7,1,3\nLimit,,12,,4";
    gives(text, ReadOptions { ignore: &["Risk, high", "staff, D"], ..ReadOptions::default() }, MODEL);
    is_refusal(
        read_with(text, ReadOptions { ignore: &["Risk, high", "Stuff"], ..ReadOptions::default() }),
        text,
        "names \"Stuff\"",
    );
    gives(
        LP,
        ReadOptions { ignore: &["staff"], ..ReadOptions::default() },
        "max 1200 75.5 90; 40 25 30 <= 60",
    );
}

#[test]
fn a_list_without_a_header_gets_one() {
    let capacity = ReadOptions { capacities: Some(b"12"), ..ReadOptions::default() };
    for (text, columns) in [
        ("10,5\n9,6\n2,7", "profit,weight"),
        ("5 10\n6 9\n7 2", "weight, value"),
        ("A;10,0;5\nB;9,0;6\nC;2,0;7", "name,profit,weight"),
        ("A\t10\t5\nB\t9\t6\nC\t2\t7", "name,profit,weight"),
    ] {
        is_refusal(read_with(text, capacity), text, "--columns");
        gives(text, ReadOptions { columns: Some(columns), ..capacity }, MODEL);
    }
}

#[test]
fn the_sense_is_the_users() {
    let text = "Crew,Cost,Cover\nA,4,1\nB,3,1\nLimit,,>=1";
    gives(
        text,
        ReadOptions { profit: Some("Cost"), maximises: Some(false), ..ReadOptions::default() },
        "min 4 3; 1 1 >= 1",
    );
    gives(
        &text.replace("Cost", "Min value"),
        ReadOptions { maximises: Some(true), ..ReadOptions::default() },
        "max 4 3; 1 1 >= 1",
    );
    gives(
        LP,
        ReadOptions { maximises: Some(false), ..ReadOptions::default() },
        "min 1200 75.5 90; 40 25 30 <= 60; 3 2 1 <= 4",
    );
}

#[test]
fn a_square_matrix_under_other_keys_than_ours_needs_a_format() {
    let (by_rows, by_items) = ("max 5 4; 1 2 <= 3; 3 4 <= 6", "max 5 4; 1 3 <= 3; 2 4 <= 6");
    let ours = r#"{"profits": [5, 4], "weights": [[1, 2], [3, 4]], "capacities": [3, 6]}"#;
    means(ours, by_rows);
    for (text, syntax) in [
        (&*ours.replace("profits", "values"), "json"),
        ("c = [5, 4]; a = [| 1, 2 | 3, 4 |]; b = [3, 6];", "dzn"),
    ] {
        for (lists, expected) in [("rows", by_rows), ("columns", by_items)] {
            let format = format!("{syntax}-{lists}");
            refused(text, &format!("--format {format}"));
            gives(text, ReadOptions { format: Some(&format), ..ReadOptions::default() }, expected);
        }
    }
}
