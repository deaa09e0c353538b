//! Files that take moments in linear time, and would take many minutes in quadratic time.

use crate::support::{read, refused, with_capacities};

const MANY: usize = 200_000;

fn each(part: impl Fn(usize) -> String, separator: &str) -> String {
    Vec::from_iter((0..MANY).map(part)).join(separator)
}

#[test]
fn numbers_in_fortran_spelling() {
    let columns = each(|item| format!(" x{item} o -1.5D+1"), "\n");
    let text = format!("NAME\nROWS\n N o\nCOLUMNS\n M 'MARKER' 'INTORG'\n{columns}\nENDATA");
    let problem = read(text).problem;
    assert_eq!((problem.items(), problem.profit(MANY - 1)), (MANY, 15.into()));
}

#[test]
fn a_flag_in_words_for_each_named_item() {
    let (names, ones) = (each(|item| format!("\"i{item}\""), ","), each(|_| "1".into(), ","));
    let flags = each(|item| if item == 7 { "\"yes\"" } else { "\"no\"" }.into(), ",");
    let text = format!(
        r#"{{"names": [{names}], "c": [{ones}], "a": [[{ones}]], "b": [9], "forbidden": [{flags}]}}"#
    );
    let problem = read(text).problem;
    assert_eq!(Vec::from_iter((0..MANY).filter(|&item| problem.item(item).upper == Some(0.into()))), [7]);
}

#[test]
fn an_item_with_a_key_for_each_resource() {
    let weights = each(|row| format!("\"r{0}\": {0}", MANY - 1 - row), ",");
    let limits = each(|row| format!("\"r{row}\": {MANY}"), ",");
    let problem =
        read(format!(r#"{{"items": [{{"p": 1, {weights}}}], "capacities": {{{limits}}}}}"#)).problem;
    assert_eq!((problem.constraints(), problem.weight(7, 0)), (MANY, 7.into()));
}

#[test]
fn a_given_capacity_for_each_resource_by_name() {
    // Each name is folded and looked up among the keywords, so fewer of them take as long.
    let rows = MANY / 4;
    let per_row = |part: fn(usize) -> String, separator| Vec::from_iter((0..rows).map(part)).join(separator);
    let table = format!(
        "name,profit,{}\na,5,{}\n",
        per_row(|row| format!("r{row}"), ","),
        per_row(|_| "1".into(), ",")
    );
    let reading = with_capacities(&table, &per_row(|row| format!("R{row},{row}"), "\n")).unwrap();
    let problem = &reading.instances[0].problem;
    assert_eq!((problem.constraints(), problem.limits(7)), (rows, (None, Some(7.into()))));
}

#[test]
fn a_row_of_totals_after_every_few_items() {
    for label in ["Total", "Subtotal north", ""] {
        let sections = each(|section| format!("a{section},3,2\nb{section},4,1\n{label},7,3"), "\n");
        assert_eq!(read(format!("Item,Value,Cost\n{sections}\nLimit,,9")).problem.items(), 2 * MANY);
    }
    let grand_totals = each(|_| format!("Total,{},{MANY}", 2 * MANY), "\n");
    let items = each(|item| format!("a{item},2,1"), "\n");
    assert_eq!(read(format!("Item,Value,Cost\n{items}\n{grand_totals}\nLimit,,9")).problem.items(), MANY);
}

#[test]
fn comments_that_are_never_closed() {
    refused(format!("param n := 1;\n{}", "/* ".repeat(5 * MANY)), "the file may be cut short");
}
