//! Each stated limit, just under and just over, and headers that promise more than they hold.

use mkb::Error;
use mkb::unstable::load_stream;

use crate::support::{is_refusal, read, refused, try_read_packing, with_capacities};

/// One item under `rows` constraints, in every format.
fn with_constraints(rows: usize) -> [String; 6] {
    let each = |line: &dyn Fn(usize) -> String| (0..rows).map(line).collect::<String>();
    let ones = vec!["1"; rows];
    [
        format!("1\n1 {rows} 0\n5\n{}\n{}", ones.join("\n"), ones.join(" ")),
        format!(
            "{{\"profits\": [5], \"weights\": [[{}]], \"capacities\": [{}]}}",
            ones.join("],["),
            ones.join(",")
        ),
        format!("c = [5]; a = [|{}|]; b = [{}];", ones.join("|"), ones.join(",")),
        format!("name,profit{}\na,5,{1}\ncapacity,,{1}", each(&|row| format!(",r{row}")), ones.join(",")),
        format!("Max\n 5 x\nSt\n{}Bin\n x\nEnd", each(&|row| format!(" r{row}: x <= 1\n"))),
        format!(
            "NAME\nROWS\n N obj\n{}COLUMNS\n x obj -5\nBOUNDS\n BV B x\nENDATA",
            each(&|row| format!(" L r{row}\n"))
        ),
    ]
}

/// Two items whose weights sum to 2^63 - 1 and `extra`, in every format.
fn with_heavy_row(extra: u64) -> [String; 6] {
    let (a, b) = (1u64 << 62, (1u64 << 62) - 1 + extra);
    [
        format!("1\n2 1 0\n5 6\n{a} {b}\n{a}"),
        format!("{{\"profits\": [5, 6], \"weights\": [[{a}, {b}]], \"capacities\": [{a}]}}"),
        format!("c = [5, 6]; a = [|{a}, {b}|]; b = [{a}];"),
        format!("profit,weight\n5,{a}\n6,{b}\ncapacity,{a}"),
        format!("Max\n 5 x + 6 y\nSt\n {a} x + {b} y <= {a}\nBin\n x y\nEnd"),
        format!(
            "NAME\nROWS\n N o\n L r\nCOLUMNS\n x o -5 r {a}\n y o -6 r {b}\nBOUNDS\n BV B x\n BV B y\nENDATA"
        ),
    ]
}

#[track_caller]
fn is_too_large(text: &str, cause: &str) {
    let result = try_read_packing(text).map(|reading| reading.layout);
    assert!(
        matches!(&result, Err(Error::TooLarge(message)) if message.contains(cause)),
        "{text:.60}: {result:?}"
    );
}

#[test]
fn a_thousand_constraints() {
    with_constraints(1000).iter().for_each(|text| assert_eq!(read(text).problem.constraints(), 1000));
    with_constraints(1001).iter().for_each(|text| is_too_large(text, "1001 constraints: the limit is 1000"));
    with_constraints(1001)[1..].iter().for_each(|text| assert_eq!(read(text).problem.constraints(), 1001));
}

#[test]
fn a_million_rows_of_a_model() {
    let model = |rows: usize| "+1 x1 >= 1 ;\n".repeat(rows);
    assert_eq!(read(model(1_000_000)).problem.constraints(), 1_000_000);
    refused(model(1_000_001), "1000001 constraints: the limit is 1000000");
}

#[test]
fn a_row_that_sums_to_just_under_two_to_the_63() {
    for text in with_heavy_row(0) {
        assert_eq!(read(text).problem.activity(0, |_| 1).to_i64(), Some(i64::MAX));
    }
    with_heavy_row(1).iter().for_each(|text| is_too_large(text, "sum to 2^63 or more"));
}

#[test]
fn ten_million_items() {
    let text = |items: usize| format!("1\n{items} 0 0\n{}", "1 ".repeat(items));
    assert_eq!(read(text(10_000_000)).problem.items(), 10_000_000);
    is_too_large(&text(10_000_001), "10000001 items: the limit is 10000000");
}

#[test]
fn a_header_is_held_to_the_limits_and_to_the_file() {
    refused("1\n100000 1000 0\n1 2 3", "take 100101003 numbers from here on, but there are 6");
    is_too_large(
        "1\n100001 1000 0\n1 2 3",
        "100001000 weights (items times constraints): the limit is 100000000",
    );
    is_too_large("1e30 5 0\n1 2 3", "past the limit");
    refused("999999999999\n1 1 0\n1\n1\n1", "promises 999999999999 instances but holds 1");
    refused("a\nn 10000000\nc 5\nz 7\ntime 0\n1,7,4,1", "promises 10000000 items but holds 1");
    is_too_large("a\nn 10000001\nc 5\nz 7\ntime 0\n1,7,4,1", "the limit is 10000000");
}

#[test]
fn nesting_is_limited_even_on_a_small_stack() {
    let check = || {
        let json = |depth| {
            format!(
                "{{\"c\": [1], \"a\": [[1]], \"b\": [1], \"z\": {}{}}}",
                "[".repeat(depth),
                "]".repeat(depth)
            )
        };
        assert_eq!(read(json(16)).problem.items(), 1);
        refused(json(17), "nested more than 16 deep");
        refused(json(1_000_000), "nested more than 16 deep");
        refused("[".repeat(1_000_000), "nested more than 16 deep");
        refused(format!("n = 1; c = {}", "[".repeat(1_000_000)), "nested more than 16 deep");
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(check).unwrap().join().unwrap();
}

#[test]
fn a_file_past_four_gibibytes_or_of_endless_zeros_is_not_loaded() {
    assert!(matches!(load_stream(&b"1"[..], (1 << 32) + 1), Err(Error::TooLarge(_))));
    assert!(matches!(load_stream(std::io::repeat(0), 0), Err(Error::Data(_))));
}

#[test]
fn an_item_that_cannot_fit_costs_the_others_no_digit_under_any_limit() {
    let problem =
        read(r#"{"profits": [9, 1, 1, 1], "weights": [[4e18, 0.4, 0.4, 0.4]], "capacities": [2]}"#).problem;
    let mut solver = mkb::Solver::new(problem).unwrap();
    assert!(matches!(solver.set_row_limits(0, None, Some(1 << 62)), Err(Error::TooLarge(_))));
    for (limit, optimum) in [(1, 2), (5, 3), (0, 0)] {
        solver.set_row_limits(0, None, Some(limit)).unwrap();
        solver.solve().unwrap();
        assert_eq!(solver.solution().unwrap().value, optimum.into());
    }
}

#[test]
fn a_quantity_just_under_two_to_the_31() {
    let lp = |units: u32| format!("Max\n x\nSt\n x <= 1e10\nBounds\n x <= {units}\nGen\n x\nEnd");
    let table = |units: u32| format!("name,profit,weight,max units\na,1,1,{units}\ncapacity,,1e10,");
    let most = (1 << 31) - 2;
    for text in [lp(most), table(most)] {
        assert_eq!(read(text).problem.item(0), mkb::Item::up_to(most.into()));
    }
    assert_eq!(read(lp(most + 1)).problem.item(0), mkb::Item::up_to(i64::from(most) + 1));
    refused(table(most + 1), "units below 2^31 - 1");
}

#[test]
fn a_number_has_at_most_500_characters() {
    let two = |length: usize| format!("{:0<length$}", "2.");
    let forms: [fn(&str) -> String; 2] = [
        |number| format!("1\n1 1 0\n5\n{number}\n3"),
        |number| format!("profit,weight\n5,{number}\ncapacity,3"),
    ];
    for form in forms {
        assert_eq!(read(form(&two(500))).problem.weight(0, 0), 2.into());
        refused(form(&two(501)), "at most 500 characters");
    }
    let table = "profit,weight\n5,1";
    assert!(with_capacities(table, &two(500)).is_ok());
    is_refusal(with_capacities(table, &two(501)), table, "at most 500 characters");
}
