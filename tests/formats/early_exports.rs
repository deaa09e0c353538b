//! CSV as the first release exported it keeps its meaning, although some of its names are keywords now.

use crate::support::{means, read, remarks};

const MODEL: &str = "max 5 7 4 9; 3 4 2 6 <= 9; 1 0 1 1 <= 2";

fn exported(item: &str, resource: &str) -> String {
    format!("name,profit,cost,{resource}\n{item},5,3,1\nb,7,4,0\nc,4,2,1\n{item},9,6,1\ncapacity,,9,2\n")
}

#[test]
fn a_name_that_became_a_keyword_stays_a_name() {
    let items = ["Solution", "Used", "Total cost", "razem", "objective constant"].map(|item| (item, "staff"));
    let resources =
        ["min staff", "equal pay", "Labour (min)", "Age >= 65", "cost (minimise)"].map(|name| ("a", name));
    for (item, resource) in items.into_iter().chain(resources) {
        let text = exported(item, resource);
        means(&text, MODEL);
        assert_eq!([&read(&text).item_names[3], &read(&text).constraint_names[1]], [item, resource]);
        assert!(remarks(&text).contains("is only a name"), "{text}");
    }
}

#[test]
fn an_item_that_sums_the_others_stays_an_item() {
    let table = |name: &str| {
        format!("name,profit,cost,staff\na,1,2,3\nb,4,5,6\nc,7,8,9\n{name},12,15,18\ncapacity,,20,20\n")
    };
    means(table("Bundle"), "max 1 4 7 12; 2 5 8 15 <= 20; 3 6 9 18 <= 20");
    for totals in ["Total", "Total cost", ""] {
        means(table(totals), "max 1 4 7; 2 5 8 <= 20; 3 6 9 <= 20");
    }
}

#[test]
fn any_other_table_has_the_keywords() {
    let at_least = "max 5 7 4 9; 3 4 2 6 <= 9; 1 0 1 1 >= 2";
    means(exported("a", "min staff").replace("capacity", "Limit"), at_least);
    means(exported("a", "staff >="), at_least);
    means(exported("Used", "staff").replace("name", "Project"), "max 7 4; 4 2 <= 9; 0 1 <= 2");
    assert_eq!(remarks(exported("'Used", "'min staff")), "");
}
