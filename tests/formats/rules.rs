//! Tables with relations, rules, totals and spare columns: each is obeyed or refused.

use crate::support::{means, refused, remarks};

const ROWS: &str = "max 10 9 2; 5 6 7 <= 12";

/// Three items and a cost, with one more column.
fn table(header: &str, [a, b, c]: [&str; 3], limit: &str) -> String {
    format!("Project,NPV,Cost,{header}\nA,10,5,{a}\nB,9,6,{b}\nC,2,7,{c}\nLimit,,12,{limit}\n")
}

#[test]
fn a_relation_wherever_it_stands() {
    let north = ["0", "1", "1"];
    for text in [
        table("North", north, ">=1"),
        table("North", north, "≥ 1"),
        table("North", north, "at least 1"),
        table("North >=", north, "1"),
        table("North (≥)", north, "1"),
        table("North >= 1", north, ""),
        table("North (at least)", north, "1"),
        table("Min north", north, "1"),
        table("North", ["", "x", "yes"], ">=1"),
        table("North", north, "1") + "Relation,,<=,>=\n",
        table("North", north, "1") + "Type,,max,min\n",
        table("North", north, "") + "Minimum,,,1\n",
        table("North", north, "") + "At least,,,1\n",
        table("North", north, "") + "Required,,,>=1\n",
        ",A,B,C,Used,,RHS\nNPV,10,9,2,19,,\nCost,5,6,7,11,<=,12\nNorth,0,1,1,1,>=,1\nDecision,1,1,0,,,\n"
            .into(),
    ] {
        means(text, &format!("{ROWS}; 0 1 1 >= 1"));
    }
    for limit in ["=1", "'=1", "exactly 1"] {
        means(table("North", north, limit), &format!("{ROWS}; 0 1 1 = 1"));
    }
    means(table("North", north, "2") + "Min,,,1\n", &format!("{ROWS}; 1 <= 0 1 1 <= 2"));
    means(table("Time (min)", north, "1"), &format!("{ROWS}; 0 1 1 <= 1"));
    refused(table("North (min)", north, "1"), "may state a relation");
    refused(table("North >", north, "1"), "may state a relation");
    refused(table("North", north, ">1"), "is strict");
    refused(table("North", north, "2") + "Min,,,>0\n", "is strict");
    refused("item,profit,cost\na,3,2\nb,4,3\nLimit,,<4\n", "is strict");
    refused(table("North >=", north, "<=1"), "two relations");
    refused(table("North", north, "") + "Required,,,1\n", "a least or a greatest amount");
    refused(table("North >=", north, ""), "has no capacity");
}

#[test]
fn rules_in_their_usual_spellings() {
    for header in ["Mandatory", "REQUIRED", "Must do", "Is mandatory?", "Mandatory (1 = yes)", "Pflicht"] {
        for cells in [["", "", "x"], ["no", "No", "YES"], ["FALSE", "FALSE", "TRUE"], ["0", "0", "1"]] {
            means(table(header, cells, ""), &format!("{ROWS}; 0 0 1 >= 1"));
        }
    }
    for header in ["Max units", "max_qty", "Quantity", "Units (max)"] {
        means(table(header, ["", "3", "0"], ""), &format!("{ROWS}; units 1 3 0"));
    }
    means(table("Max units", ["unlimited", "", ""], ""), &format!("{ROWS}; units 0.. 1 1"));
    for header in ["Requires", "Depends on", "Prerequisites"] {
        means(
            table(header, ["-", "a", "A; B"], ""),
            &format!("{ROWS}; -1 1 0 <= 0; -1 0 1 <= 0; 0 -1 1 <= 0"),
        );
    }
    means(table("Excludes", ["B and C", "A", ""], ""), &format!("{ROWS}; 1 1 0 <= 1; 1 0 1 <= 1"));
    means(table("Group", ["river", "road", "River"], ""), &format!("{ROWS}; 1 0 1 <= 1"));
    means(table("Group", ["Cafe\u{301}", "", "ｃａｆé."], ""), &format!("{ROWS}; 1 0 1 <= 1"));
    assert!(remarks(table("Group", ["1", "", "1"], "")).contains("at most one item"));
    means("ID,Name,NPV,Cost,Requires\n7,A,10,5,\n8,B,9,6,7.0\nLimit,,,12,", "max 10 9; 5 6 <= 12; -1 1 <= 0");
}

#[test]
fn rules_between_items_with_several_units() {
    let with = |header, cells: [&str; 3]| {
        let [a, b, c] =
            [("3", cells[0]), ("", cells[1]), ("2", cells[2])].map(|(units, rule)| format!("{units},{rule}"));
        table(&format!("Max units,{header}"), [&a, &b, &c], ",")
    };
    means(with("Requires", ["C", "", ""]), &format!("{ROWS}; 1 0 -3 <= 0; units 3 1 2"));
    means(with("Group", ["g", "g", ""]), &format!("{ROWS}; 1 3 0 <= 3; units 3 1 2"));
    refused(with("Excludes", ["C", "", ""]), "both have several units");
}

#[test]
fn what_looks_like_a_rule_is_never_dropped() {
    let plain = table("Region", ["north", "south", "north"], "");
    means(&plain, ROWS);
    assert_eq!(remarks(&plain), "ignored the column \"Region\"");
    for (text, cause) in [
        (table("Mandatory", ["", "maybe", ""], ""), "line 3, column 7: expected yes or no"),
        (table("Requires", ["", "D", ""], ""), "there is no item \"D\""),
        (table("Requires", ["", "A or C", ""], ""), "there is no item \"A or C\""),
        (table("Max units", ["", "1.5", ""], ""), "a whole number of units"),
        (table("Group", ["0", "0", "1"], ""), "0 may be a group or none"),
        (table("Requires one of", ["", "A", ""], ""), "looks like a rule"),
        (table("Locked", ["", "1", ""], ""), "looks like a rule"),
        (table("Status", ["", "mandatory", ""], ""), "looks like a rule"),
        (table("Notes", ["", "only together with the other: requires A", ""], ""), "looks like a rule"),
        (format!("Choose at most 2 projects\n{plain}"), "looks like a rule"),
        (format!("{plain}Note: B requires A\n"), "looks like a rule"),
        (format!("{plain}Max projects,2\n"), "has empty weights"),
        (format!("{plain}Discount rate,5%\n"), "has empty weights"),
        (format!("{plain}# at most 1 project\n"), "looks like a rule"),
        (table("Partner", ["", "A", ""], ""), "names other items"),
        (table("Staff", ["low", "high", "low"], "max 2 each"), "is not a number"),
        (table("Crew", ["1 h", "2 h", "3 h"], "max 5 h"), "is not a number"),
        (table("Hours", ["1", "2", "3"], ""), "but has no capacity"),
        (table("Mass", ["1 kg", "2 kg", "3 kg"], "5 kg"), "is not a number"),
    ] {
        refused(text, cause);
    }
    means(table("Notes", ["requires a permit", "takes at least 2 years", ""], ""), ROWS);
}

#[test]
fn a_minimised_objective() {
    for header in ["Objective (minimise)", "Price - minimize", "Min objective", "Outlay (minimise)"] {
        means(format!("name,{header},Cover\nA,4,1\nB,3,1\nLimit,,>=1"), "min 4 3; 1 1 >= 1");
    }
    means(
        "name,value,Cover\nA,4,1\nB,3,1\nSense,min,>=\nLimit,,1\nObjective constant,2,",
        "min 4 3 +2; 1 1 >= 1",
    );
    refused("name,Min value,Cost\nA,4,1\nLimit,,1", "may say to minimise");
    refused("Minimise the total\nname,value,Cost\nA,4,1\nLimit,,1", "looks like a rule");
}

#[test]
fn totals_never_become_items() {
    let with = |row: &str| format!("Project,NPV,Cost\nA,10,5\nB,9,6\nC,2,7\n{row}\nAvailable,,12\n");
    for row in [
        "Used,19,11",
        "In use,19,11",
        "Solution,19,11",
        "Total used,19,11",
        "Total,19,11",
        "Budget used,,11",
        "Slack,,1",
        "Average,7,6",
        "North total,21,18",
        ",21,18",
    ] {
        means(with(row), ROWS);
    }
    means("Project,NPV,Cost\nA,10,5\nB,9,6\nSubtotal,19,11\nC,2,7\nSubtotal,2,7\nLimit,,12", ROWS);
    means("Project,NPV,Cost,Selected\nA,10,5,1\nB,9,6,1\nC,2,7,0\nOur choice,19,11,\nAvailable,,12,", ROWS);
    refused(with("D,1,1") + "So far,19,11", "stands alone after the limits");
    refused(with("Everything,21,18"), "holds the sums of other items");
    means(with("Used car,3,1"), "max 10 9 2 3; 5 6 7 1 <= 12");
    for row in ["Total,20,18", "Used,18,11", "Slack,,3", "Average,8,6", ",19,11"] {
        refused(with(row), "is not the sum of the items");
    }
    refused(with("Max,10,7"), "is named like a limit");
}

#[test]
fn an_item_that_is_named_like_a_total_stays_an_item() {
    for name in ["Slack", "Total station", "Used car", "'Total", "Lump sum"] {
        means(format!("Item,Value,Cost\nA,10,5\nB,9,6\n{name},2,7\nLimit,,12"), ROWS);
        means(format!("Item,Value,Cost\n{name},10,5\nB,9,6\nC,2,7\nTotal,21,18\nLimit,,12"), ROWS);
    }
    means("Item,Value,Cost\nA,10,5\nResult,9,6\nC,2,7\nLimit,,12", ROWS);
}

#[test]
fn subtotals_are_skipped_or_refused_whatever_they_are_called() {
    let below = |[one, other]: [&str; 2]| {
        format!("Item,Value,Cost\nA,1,2\nB,3,4\n{one},4,6\nC,5,6\nD,7,8\n{other},12,14\nLimit,,9")
    };
    for names in
        [["North Total", "South Total"], ["Subtotal", "Subtotal"], ["", ""], ["Summe Nord", "Summe Süd"]]
    {
        means(below(names), "max 1 3 5 7; 2 4 6 8 <= 9");
    }
    refused(below(["North", "South"]), "\"South\" holds the sums of other items");
    let above = |name: &str| {
        format!("Item,Value,Cost\n{name},4,6\nA,1,2\nB,3,4\n{name},12,14\nC,5,6\nD,7,8\nLimit,,9")
    };
    means(above("Total"), "max 1 3 5 7; 2 4 6 8 <= 9");
    refused(above("Region"), "holds the sums of other items");
}

#[test]
fn amounts_and_empty_cells() {
    for (cells, limit, expected) in [
        (["9%", "", "12.5 %"], "20%", "0.09 0 0.125 <= 0.2"),
        (["$12k", "$-", "$500"], "$1.5M", "12000 0 500 <= 1500000"),
        (["USD 3", "-", "(2)"], "4 USD", "3 0 -2 <= 4"),
        (["0.09", "0", "0.5"], "<=50%", "0.09 0 0.5 <= 0.5"),
    ] {
        let text = table("Other", cells, limit);
        means(&text, &format!("{ROWS}; {expected}"));
        assert_eq!(remarks(&text).contains("read as 0"), cells[1] != "0");
    }
    means(table("Hours", ["1:30", "0:00:45", ""], "8:00"), &format!("{ROWS}; 5400 45 0 <= 28800"));
    refused(table("Hours", ["1:30", "2:00", ""], "8"), "is no duration");
    refused(table("Hours", ["1", "2", ""], "8:00"), "is a duration");
    refused(table("Other", ["9%", "4%", "8%"], "25"), "lacks the %");
    refused(table("Other", ["9%", "4", "8%"], "25%"), "is not a number like");
    refused(table("Other", ["12", "20", "7"], "$30k"), "write both alike");
    refused(table("Other", ["12k", "20k", "7k"], "30"), "lacks the thousands");
}

#[test]
fn spare_columns_share_one_note() {
    let text = table("Year,NPV per cost,Selected", ["2027,2,1", "2028,1.5,1", "later,0.3,0"], ",,");
    means(&text, ROWS);
    assert_eq!(remarks(&text), "ignored the columns \"Year\", \"NPV per cost\", \"Selected\"");
}

#[test]
fn a_rule_that_is_stated_twice_counts_once_and_must_agree() {
    let quantities = |cells| table("Quantity,Max units", [cells, ",", "3,"], ",");
    means(quantities("2,2"), &format!("{ROWS}; units 2 1 3"));
    refused(quantities("2,7"), "\"A\" has two different quantities");
    let items =
        r#"[{"name": "a", "p": 5, "w": 1, "group": "g"}, {"name": "b", "p": 4, "w": 1, "group": "g"}]"#;
    means(format!(r#"{{"items": {items}, "b": [2], "group": {{"a": "g"}}}}"#), "max 5 4; 1 1 <= 2; 1 1 <= 1");
}
