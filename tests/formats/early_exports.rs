//! CSV as the first release exported it keeps its meaning, although some of its names are keywords now.

use crate::support::{means, spelt, try_read};

const MODEL: &str = "max 5 7 4 9; 3 4 2 6 <= 9; 1 0 1 1 <= 2";

fn exported(item: &str, resource: &str) -> String {
    format!("name,profit,cost,{resource}\na,5,3,1\nb,7,4,0\nc,4,2,1\n{item},9,6,1\ncapacity,,9,2\n")
}

/// Asserts that an export has its meaning as it is, or else with the format that its refusal names.
#[track_caller]
fn opens(text: &str, expected: &str) -> mkb::Instance {
    if let Err(refusal) = try_read(text, None) {
        assert!(refusal.to_string().contains("--format mkb-csv"), "{text}{refusal}");
    } else {
        means(text, expected);
    }
    let instance = try_read(text, Some("mkb-csv")).unwrap().instances.remove(0);
    assert_eq!(spelt(&instance), expected, "{text}");
    instance
}

#[test]
fn a_name_that_became_a_keyword_stays_a_name() {
    let items = ["Solution", "Used", "Total cost", "razem", "objective constant", "Max", "#N/A", ""];
    let resources =
        ["min staff", "equal pay", "Labour (min)", "Age >= 65", "cost (minimise)", "max units", "Group"];
    let cases =
        items.map(|item| (item, "staff")).into_iter().chain(resources.map(|resource| ("d", resource)));
    for (item, resource) in cases {
        let instance = opens(&exported(item, resource), MODEL);
        assert_eq!([&instance.item_names[3], &instance.constraint_names[1]], [item, resource]);
    }
}

#[test]
fn an_export_of_a_model_that_minimises_has_the_same_way_out() {
    opens("name,objective (minimise),cover\nAda,4,1\nMax,3,1\nminimum,,1\n", "min 4 3; 1 1 >= 1");
}

#[test]
fn an_item_that_sums_others_stays_an_item() {
    let table =
        |last: &str| format!("name,profit,cost,staff\na,1,2,3\nb,4,5,6\nc,7,8,9\n{last}\ncapacity,,20,20\n");
    opens(&table("Bundle,12,15,18"), "max 1 4 7 12; 2 5 8 15 <= 20; 3 6 9 18 <= 20");
    opens(&table("Solution,5,7,9"), "max 1 4 7 5; 2 5 8 7 <= 20; 3 6 9 9 <= 20");
    for totals in ["Total", "Total cost", ""] {
        means(table(&format!("{totals},12,15,18")), "max 1 4 7; 2 5 8 <= 20; 3 6 9 <= 20");
    }
}

#[test]
fn a_typed_table_has_the_keywords() {
    let at_least = "max 5 7 4 9; 3 4 2 6 <= 9; 1 0 1 1 >= 2";
    means(exported("d", "min staff").replace("capacity", "Limit"), at_least);
    means(exported("d", "staff >="), at_least);
    assert!(try_read(exported("d", "min staff"), None).unwrap_err().to_string().contains("--format csv\n"));
    assert_eq!(spelt(&try_read(exported("d", "min staff"), Some("csv")).unwrap().instances[0]), at_least);
    means(exported("'Used", "'min staff"), MODEL);
}
