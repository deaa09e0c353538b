//! CSV and TSV as spreadsheets save them.

use encoding_rs::{SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};
use mkb::Problem;
use mkb::unstable::{ReadOptions, read_bytes};

use crate::support::{is_no_knapsack, read, refused, sample, try_read, with_capacities};

const ITEMS: &str = "name,profit,budget,staff\nBridge,1200,40,3\nDépôt,75.5,25,2\nPark,90,30,1\n";

fn clean() -> String {
    format!("{ITEMS}capacity,,60,4\n")
}

#[track_caller]
fn is_the_sample(text: impl AsRef<[u8]>) {
    let (instance, shown) = (read(&text), String::from_utf8_lossy(text.as_ref()));
    assert_eq!(instance.problem, sample(), "{shown}");
    assert_eq!(instance.item_names, ["Bridge", "Dépôt", "Park"], "{shown}");
    assert_eq!(instance.constraint_names.join(" ").to_lowercase(), "budget staff", "{shown}");
}

#[test]
fn encodings_and_line_ends() {
    let utf16 =
        |text: String, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect::<Vec<u8>>();
    is_the_sample(format!("\u{feff}{}", clean().replace('\n', "\r\n")));
    is_the_sample(clean().replace('\n', "\r"));
    is_the_sample(clean().chars().map(|letter| letter as u8).collect::<Vec<u8>>());
    is_the_sample(utf16(format!("\u{feff}{}", clean().replace(',', "\t")), u16::to_le_bytes));
    is_the_sample(utf16(format!("\u{feff}{}", clean()), u16::to_be_bytes));
    refused(utf16(clean(), u16::to_le_bytes), "UTF-16 without its byte-order mark");
    for (encoding, name) in [(WINDOWS_1251, "Новый мост через реку"), (SHIFT_JIS, "新しい橋の建設")]
    {
        assert_eq!(read(encoding.encode(&clean().replace("Dépôt", name)).0).item_names[1], name);
    }
    for money in ["£1200", "1200 €", "€1200", "¥1200"] {
        assert_eq!(
            read(WINDOWS_1252.encode(&clean().replace("Dépôt", "b").replace("1200", money)).0).problem,
            sample()
        );
    }
}

#[test]
fn separators_and_spellings() {
    is_the_sample(clean().replace(',', ";").replace("75.5", "75,5").replace("1200", "1.200"));
    is_the_sample(format!("sep=;\n{}", clean().replace(',', ";").replace("1200", "1\u{a0}200 €")));
    is_the_sample(clean().replace("1200", "\"$1,200.00\"").replace("40", "4.0E+01"));
    is_the_sample(clean().replace("75.5", "\"75,5\""));
    is_the_sample(clean().replace(',', " , ").replace('\n', ",\n,,,,\n"));
    is_the_sample(clean().replace(",,", ",-,").replace(',', "   "));
    is_the_sample(
        clean().lines().map(|line| format!("\"{}\"\n", line.replace(',', "\",\""))).collect::<String>(),
    );
}

#[test]
fn titles_units_totals_and_remarks() {
    is_the_sample(format!("Project values,,,\nVersion,3\nExported,2025-01-02\n\n{}", clean()));
    is_the_sample(clean().replace("staff\n", "staff\n,k€,k€,people\n"));
    is_the_sample(format!(",Value,Resources,\n{}Source: the council\n", clean()));
    is_the_sample(format!("{ITEMS}Total,1365.5,95,6\nAvailable,,60,4\n"));
    is_the_sample(
        "ID,Project,Notes,STAFF2,Value (k€)\n".replace("STAFF2,Value (k€)", "Value (k€),Budget,STAFF")
            + "7,Bridge,old,1200,40,3\n9,Dépôt,,75.5,25,2\n4,Park,new,90,30,1\n,Limit,,,60,4",
    );
}

#[test]
fn a_column_that_counts_items_is_a_resource_if_it_has_a_capacity() {
    let problem = read("no,name,profit,number\n1,a,5,1\n2,b,6,1\n3,capacity,,1").problem;
    assert_eq!(problem, Problem::new(&[5, 6], &[[1, 1]], &[1]).unwrap());
}

#[test]
fn senses_are_checked_and_not_skipped() {
    let by_columns =
        ",Bridge,Dépôt,Park,,RHS\nObjective,1200,75.5,90,,\nbudget,40,25,30,<=,60\nstaff,3,2,1,≤,4\n";
    is_the_sample(by_columns);
    is_no_knapsack(by_columns.replace('≤', "="), "not a 0-1 knapsack: the row \"staff\" is an equation");
    is_no_knapsack(clean() + "sense,,<=,>=\n", "not a 0-1 knapsack: the row \"staff\" is >=");
}

#[test]
fn items_as_columns() {
    is_the_sample(
        "Plan\n,Bridge,Dépôt,Park,capacity\nprofit,1200,75.5,90,\nbudget,40,25,30,60\nstaff,3,2,1,4\n",
    );
    is_the_sample(
        "resource;limit;Bridge;Dépôt;Park\nbudget;60;40;25;30\nstaff;4;3;2;1\nValue;;1200;75,5;90\n",
    );
    is_the_sample(
        ",North,North,South,,\n,Bridge,Dépôt,Park,limit,Remarks\nprofit,1200,75.5,90,,ok\nbudget,40,25,30,60,ok\nstaff,3,2,1,4,ok\nTotal,1243,102.5,121,64,\n",
    );
    is_the_sample(
        "Details,Values,,,\n,Bridge,Dépôt,Park,limit\n,-,-,-,-\nprofit,1200,75.5,90,\nbudget,40,25,30,60\nstaff,3,2,1,4\n",
    );
    is_the_sample("limit,Park,Dépôt,Bridge,\n,90,75.5,1200,profit\n60,30,25,40,budget\n4,1,2,3,staff\n");
    assert_eq!(read("item,1,2,3,rhs\nprofit,1200,75.5,90\na,40,25,30,60\nb,3,2,1,4").problem, sample());
}

#[test]
fn capacities_elsewhere_in_the_file() {
    is_the_sample(format!("{ITEMS}Capacity,0,60,4\n"));
    is_the_sample(format!("{ITEMS}capacity,60,4\n"));
    is_the_sample(format!("capacities,60,4\n{ITEMS}"));
    is_the_sample(format!(",staff,budget\ncapacities,4,60\n{ITEMS}"));
    is_the_sample(format!("max staff,4\nmax budget,60\n{ITEMS}"));
    is_the_sample(
        "name,profit,budget,staff,capacity\nBridge,1200,40,3,60\nDépôt,75.5,25,2,4\nPark,90,30,1,\n",
    );
    is_the_sample(
        "name,profit,budget,staff,max staff,max budget\nBridge,1200,40,3,4,60\nDépôt,75.5,25,2\nPark,90,30,1\n",
    );
    let one_row = Problem::new(&[7, 8], &[[2, 3]], &[4]).unwrap();
    for text in [
        "weight,value,capacity\n2,7,4\n3,8,4",
        "profits,7,8\nweights,2,3\ncapacity,4",
        "npv,2025\n7,2\n8,3\nbudget,4",
    ] {
        assert_eq!(read(text).problem, one_row, "{text}");
    }
}

#[test]
fn capacities_from_a_flag_or_a_second_file() {
    let with = |capacities| {
        with_capacities(ITEMS, capacities).map(|mut reading| reading.instances.remove(0).problem)
    };
    for capacities in [
        "60,4",
        "60 4",
        "Staff=4, budget=60",
        "resource,capacity\nstaff,4\nbudget,60",
        "staff;budget\n4;60,0",
        "capacity\n60\n4",
        "capacities\n60,4",
        "Limits\n\nstaff,budget\n4,60",
        "sep=,\nExported,2025\nstaff,budget\npeople,k€\n4,60\nSource: the council",
        ",staff,budget,Remarks\ncapacity,4,60,checked",
        "capacity,resource,unit\n4,staff,people\n60,budget,k€",
        "```\nstaff,4\nbudget,60\n```",
    ] {
        assert_eq!(with(capacities), Ok(sample()), "{capacities}");
    }
    let faults = [
        ("60", "1 capacity for 2 resources"),
        ("budget=60", "--ignore staff"),
        ("budget=60,staff=4,land=4", "no resource \"land\""),
        ("Limits\npeople,money\n4,60", "--ignore budget,staff"),
        ("staff,budget\n4,60\n5,70", "given twice"),
        ("staff,budget\nn/a,60", "the capacity of \"staff\" is not a number"),
    ];
    for (capacities, cause) in faults {
        assert!(with(capacities).unwrap_err().to_string().contains(cause), "{capacities}");
    }
    refused(ITEMS, "--capacities \"budget=N,staff=N\"");
}

#[test]
fn an_unclear_decimal_mark_is_refused_until_it_is_named() {
    let text = "name;profit;weight\na;1.200;3\ncapacity;;4";
    refused(text, "line 2, column 3: \"1.200\" may have decimals or a thousands separator");
    let profit = |format| try_read(text, Some(format)).unwrap().instances[0].problem.profit(0).to_string();
    assert_eq!([profit("csv-decimal-point"), profit("csv-decimal-comma")], ["1.2", "1200"]);
    refused(
        "name;profit;weight\na;1.5;3,5\ncapacity;;4",
        "\"3,5\" has a decimal comma, but \"1.5\" on line 2",
    );
}

#[test]
fn given_capacities_do_not_guess_against_the_tables_decimal_mark() {
    let capacity = |profit: &str, format, capacities: &str| {
        let table = format!("name;profit;weight\na;{profit};3\n");
        let options =
            ReadOptions { format, capacities: Some(capacities.as_bytes()), ..ReadOptions::default() };
        let reading = read_bytes(table.as_bytes(), "", &options).map_err(|error| error.to_string())?;
        Ok::<_, String>(reading.instances[0].problem.limits(0).1.unwrap().to_string())
    };
    assert!(capacity("7,5", None, "weight=1.200").unwrap_err().contains("or a thousands separator"));
    assert_eq!(capacity("7,5", None, "weight=1.2000").unwrap(), "1.2");
    assert_eq!(capacity("7.5", None, "weight=1.200").unwrap(), "1.2");
    assert_eq!(capacity("7", Some("csv-decimal-comma"), "weight;1.200").unwrap(), "1200");
    assert_eq!(capacity("7", Some("csv-decimal-point"), "weight;1.200").unwrap(), "1.2");
}

#[test]
fn one_spoilt_cell_is_named() {
    let spoilt = |from, to, cause| refused(clean().replacen(from, to, 1), cause);
    spoilt(",25,", ",n/a,", "line 3, column 12: the weight of \"Dépôt\" in \"budget\" is not a number");
    is_no_knapsack(
        clean().replace(",25,", ",-25,"),
        "the row \"budget\" gives \"Dépôt\" the negative weight -25",
    );
    spoilt("75.5", "#DIV/0!", "line 3, column 7: this cell holds the error #DIV/0!");
    spoilt("75.5", "", "the profit of \"Dépôt\" is empty");
    spoilt("75.5", "75,5", "line 3, column 15: this row has 5 cells, but the header has 4");
    spoilt("Park", "\"Park", "line 4, column 1: this quote is never closed");
    spoilt("60,4", "60,", "the column \"staff\" holds numbers, but has no capacity");
    spoilt("60,4", "60,four", "the capacity of \"staff\" is not a number");
    spoilt(
        "name,profit,budget,staff\nBridge,1200",
        "Year: 2025\nname,profit,budget,staff\nBridge,x",
        "line 3, column 8",
    );
    spoilt("profit", "merit", "no header says \"profit\"");
    spoilt("capacity,,", "Total,,", "\"Total\" is not the sum");
    spoilt("capacity,,", "limit,,1,1\ncapacity,,", "capacities stand here and at line 5");
    refused(
        "name,price,value,weight\na,1,2,3\ncapacity,,,4",
        "\"price\" and \"value\" could each be the profit",
    );
    refused(b"PK\x03\x04\x14\x00", "save the sheet as CSV");
}
