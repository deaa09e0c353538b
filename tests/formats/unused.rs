//! Whatever is in a file is used, or is known to be harmless, or the file is refused.

use mkb::unstable::{Random, ReadOptions};

use crate::support::{means, read, read_with, refused, spelt};

const PLAIN: &str = "max 10 9 2; 5 6 7 <= 12";

fn table(header: &str, [a, b, c]: [&str; 3]) -> String {
    format!("Project,NPV,Cost,{header}\nAsh,10,5,{a}\nBay,9,6,{b}\nCole,2,7,{c}\nLimit,,12,\n")
}

/// A word that rules and resources go by, or one that nobody has thought of, or two of them.
fn random_name(random: &mut Random) -> String {
    const WORDS: &str = "statutory ub lb pick take CO2 max min limit capacity budget value weight total mandatory units \
        group notes region type year number count items cap level flag risk priority repeat lock hours";
    let word = |random: &mut Random| match random.below(3) {
        0 => String::from_iter(
            (0..2 + random.below(7)).map(|_| char::from(b"bcdfghjklmnpqrstvwz"[random.below(19)])),
        ),
        _ => WORDS.split(' ').nth(random.below(WORDS.split(' ').count())).unwrap().into(),
    };
    if random.below(3) == 0 { format!("{} {}", word(random), word(random)) } else { word(random) }
}

/// As JSON spells them. The first is never one that says nothing, and numbers are neither ids nor one capacity.
fn random_cells(random: &mut Random, items: usize) -> Vec<String> {
    let marks = [
        ["\"yes\"", "\"no\""],
        ["true", "false"],
        ["1", "0"],
        ["\"x\"", "null"],
        ["\"oui\"", "\"non\""],
        ["\"●\"", "null"],
    ];
    let (kind, largest) = (random.below(2 * marks.len()), [3, 50, 1500][random.below(3)]);
    let mut cells = Vec::from_iter((0..items).map(|item| match marks.get(kind) {
        Some(marks) => marks[if item < 2 { item } else { random.below(2) }].to_owned(),
        None => format!("{}{}", random.between(2, largest), if kind == 11 { ".25" } else { "" }),
    }));
    if kind >= marks.len() {
        (cells[items - 1], cells[1]) = (cells[0].clone(), format!("1{}", cells[0]));
    }
    cells
}

/// A name, and a cell for each item.
type Column<'a> = (&'a str, Vec<String>);

/// A file of some kind, with or without one more column or key, and the capacities that it needs.
fn file(
    kind: usize,
    items: &[[i64; 2]],
    extra: Option<(&str, &[String], usize)>,
) -> (String, Option<&'static str>) {
    let mut columns = vec![
        ("name", Vec::from_iter((0..items.len()).map(|item| format!("\"item {item}\"")))),
        ("profit", items.iter().map(|item| item[0].to_string()).collect()),
        ("cost", items.iter().map(|item| item[1].to_string()).collect()),
    ];
    extra.iter().for_each(|&(name, cells, place)| columns.insert(place, (name, cells.to_vec())));
    let each =
        |part: &dyn Fn(&Column) -> String, between| Vec::from_iter(columns.iter().map(part)).join(between);
    let lines =
        |line: &dyn Fn(usize) -> String, between| Vec::from_iter((0..items.len()).map(line)).join(between);
    let limit = |name: &str| {
        if name == "cost" {
            "100"
        } else if name == "name" {
            "Limit"
        } else {
            ""
        }
    };
    let rows = format!(
        "{}\n{}\n",
        each(&|column| column.0.into(), ","),
        lines(&|item| each(&|column| column.1[item].replace("null", ""), ","), "\n")
    );
    let objects = lines(
        &|item| format!("{{{}}}", each(&|column| format!("{:?}: {}", column.0, column.1[item]), ", ")),
        ", ",
    );
    let lists = |extra: &dyn Fn(&[String]) -> String| {
        let value = |(name, cells): &Column| {
            if ["name", "profit", "cost"].contains(name) {
                format!("[{}]", cells.join(", "))
            } else {
                extra(cells)
            }
        };
        format!(
            "{{{}, \"capacities\": [100]}}",
            each(&|column| format!("{:?}: {}", column.0, value(column)), ", ")
        )
    };
    match kind {
        0 => (rows + &each(&|column| limit(column.0).into(), ","), None),
        1 => (rows, Some("100")),
        2 => (rows, Some("cost=100")),
        3 => {
            let line = |column: &Column| {
                format!("{},{},{}", column.0, column.1.join(",").replace("null", ""), limit(column.0))
            };
            (each(&line, "\n"), None)
        }
        4 => (format!("{{\"items\": [{objects}], \"capacity\": 100}}"), None),
        5 => (format!("[{objects}]"), Some("100")),
        6 => (lists(&|cells| format!("[{}]", cells.join(", "))), None),
        7 => (lists(&|cells| cells[0].clone()), None),
        _ => (lists(&|cells| format!("{{\"option\": {}}}", cells[0])), None),
    }
}

#[test]
fn a_column_or_key_of_flags_or_numbers_is_obeyed_or_refused() {
    let (mut random, mut refusals, mut faults) = (Random::new(26), 0, Vec::new());
    for round in 0..18_000 {
        let items = Vec::from_iter(
            (0..3 + random.below(6)).map(|_| [random.between(101, 999), random.between(11, 60)]),
        );
        let (kind, name, cells) =
            (round % 9, random_name(&mut random), random_cells(&mut random, items.len()));
        let read = |(text, capacities): &(String, Option<&str>), ignore: &[&str]| {
            let options =
                ReadOptions { capacities: capacities.map(str::as_bytes), ignore, ..ReadOptions::default() };
            read_with(text, options)
                .map(|reading| spelt(&reading.instances[0]))
                .map_err(|error| error.to_string())
        };
        let place = random.below(4).max(usize::from(kind == 3));
        let (plain, with_it) =
            (read(&file(kind, &items, None), &[]).unwrap(), file(kind, &items, Some((&name, &cells, place))));
        // Beside the lists, their length, one year, one known value, or one letter under such a key as `notes` describes the instance.
        let is_described =
            cells[0] == "\"x\"" && ["notes", "region", "units"].iter().any(|end| name.ends_with(end));
        let is_a_fact = kind >= 7 && name.contains("year")
            || kind == 7 && (is_described || name.split(' ').all(|word| word == "value"));
        let is_a_fact = is_a_fact || kind == 7 && name == "items" && cells[0] == items.len().to_string();
        match read(&with_it, &[]) {
            Ok(model) if model == plain && !is_a_fact && !is_idle_rule(&name) => {
                faults.push(format!("{name} was ignored in {:?}", with_it.0));
            }
            Ok(_) => {}
            Err(_) => refusals += 1,
        }
        // `--ignore` holds at every depth, so it would take the list of the items or their capacity too.
        if name != "items" && name != "capacity" && read(&with_it, &[&name]) != Ok(plain) {
            faults.push(format!("{name} cannot be left out of {:?}", with_it.0));
        }
    }
    assert!(faults.is_empty() && refusals > 16_000, "{refusals} refusals\n{}", faults.join("\n"));
}

/// Rules that were obeyed, and that these cells leave without an effect: 1 unit of each, groups of one item, or
/// `"max": true`.
fn is_idle_rule(name: &str) -> bool {
    name.contains("group") || ["max units", "units max", "max count", "max number", "max"].contains(&name)
}

#[test]
fn what_is_harmless_needs_no_flag() {
    for (header, cells) in [
        ("ID", ["17", "4", "9"]),
        ("Project ID", ["P-1", "P-2", "12"]),
        ("No.", ["1", "2", "3"]),
        ("Ticket", ["1001", "1002", "1003"]),
        ("Cost centre code", ["4100", "4100", "4200"]),
        ("Year", ["2030", "2025", "TBD"]),
        ("Commissioned", ["2027", "2028", "2027"]),
        ("Start", ["2027-01-05", "05/02/2027", ""]),
        ("Region", ["N", "S", "N"]),
        ("Sponsor", ["Roads", "Parks", "Roads"]),
        ("Notes", ["", "pending", ""]),
        ("Comment", ["no permit yet", "2 lanes", "like Ash, but cheaper"]),
        ("Selected", ["1", "1", "0"]),
        ("Rank", ["1", "2", "3"]),
        ("Bang for the buck", ["2", "1.5", "0.29"]),
        ("ROI", ["100%", "50%", "-71%"]),
    ] {
        means(table(header, cells.map(|cell| format!("\"{cell}\"")).each_ref().map(String::as_str)), PLAIN);
        let item = |(name, value, weight), cell| {
            format!(r#"{{"name": "{name}", "value": {value}, "weight": {weight}, "{header}": "{cell}"}}"#)
        };
        let items =
            [item(("Ash", 10, 5), cells[0]), item(("Bay", 9, 6), cells[1]), item(("Cole", 2, 7), cells[2])];
        means(format!(r#"{{"items": [{}], "capacity": 12, "version": 2}}"#, items.join(", ")), PLAIN);
    }
    means(",NPV,Cost\n0,10,5\n1,9,6\n2,2,7\nLimit,,12", PLAIN);
}

#[test]
fn a_row_is_known_by_its_name_wherever_the_column_of_names_stands() {
    let rows = [
        ["Planned", "Ash", "10", "5"],
        ["Used", "Bay", "9", "6"],
        ["Used", "Subtotal", "19", "11"],
        ["", "Objective constant", "4", ""],
        ["Planned", "Cole", "2", "7"],
        ["Used", "Dee", "10", "5"],
        ["", "Limit", "", "12"],
    ];
    let clean = "Project,NPV,Cost\nAsh,10,5\nBay,9,6\nCole,2,7\nDee,10,5\nObjective constant,4,\nLimit,,12";
    for (names, order) in [
        ("Project", [0, 1, 2, 3]),
        ("Project", [1, 0, 2, 3]),
        ("Project", [0, 2, 3, 1]),
        ("Project", [3, 2, 1, 0]),
        ("Site", [0, 1, 2, 3]),
        ("Site", [2, 3, 0, 1]),
    ] {
        let lines = [["Status", names, "NPV", "Cost"]].into_iter().chain(rows);
        let text = Vec::from_iter(lines.map(|row| order.map(|column| row[column]).join(","))).join("\n");
        means(&text, &spelt(&read(clean)));
    }
    means("Region,Project,NPV,Cost\nN,Ash,10,5\nS,Bay,9,6\nN,Cole,2,7\nTotal,three,21,18\nLimit,,,12", PLAIN);
    for header in ["ID,Project", "Region,Site"] {
        means(
            format!("{header},NPV,Cost\nP,Ash,10,5\nQ,Bay,9,6\nT,Subtotal,19,11\nR,Cole,2,7\nLimit,,,12"),
            PLAIN,
        );
    }
    refused("Brand,Item,NPV,Cost\nTotal,Ash,9,6\nShell,Bay,9,6\nBP,Cole,2,7\nLimit,,,12", "is not the sum");
}

#[test]
fn anything_else_is_refused_with_the_flag_that_settles_it() {
    for (text, name) in [
        (table("Statutory", ["", "", "yes"]), "Statutory"),
        (table("Obowiązkowy", ["", "tak", ""]), "Obowiązkowy"),
        (table("Legal", ["no", "yes (by law)", "ask"]), "Legal"),
        (table("ub", ["2", "1", "1"]), "ub"),
        (table("Crew", ["2", "any", "any"]), "Crew"),
        (table("Steel", ["2 t", "3 t", "1 t"]), "Steel"),
        (table("Spend", ["2000", "2020", "2030"]), "Spend"),
        (table("Twin", ["Bay", "Ash", "Ash; Bay"]), "Twin"),
        (table("ROI", ["9%", "50%", "7%"]), "ROI"),
        (table("", ["4", "1", "1"]), "column D"),
        (table("Notes", ["", "", ""]) + "Note: Bay requires Ash\n", "line 6"),
        (format!("Staff ceiling,4\n{}", table("Notes", ["", "", ""])), "line 1"),
        (table("Notes", ["", "", ""]).replace("Limit", "Total,22,18\nLimit"), "line 5"),
        ("ID,Name,NPV,Cost,Parent ID\n11,a,10,5,\n12,b,9,6,11\n13,c,2,7,11\n,Limit,,12,".into(), "Parent ID"),
    ] {
        let typed =
            if name.contains(' ') { format!("--ignore \"{name}\"") } else { format!("--ignore {name}") };
        refused(&text, &typed);
        let reading = read_with(&text, ReadOptions { ignore: &[name], ..ReadOptions::default() });
        assert_eq!(spelt(&reading.unwrap().instances[0]), PLAIN, "{text}");
    }
    refused(table("ub,Legal", ["2,", "1,x", "1,"]), "--ignore ub,Legal");
    refused("Max projects,2\nProject,NPV,Cost\nA,10,5\nB,9,6", "no resource \"Max projects\"");
    refused(table("Notes", ["", "", ""]) + "Dee,TBD,TBD,\n", "is not a number");
    means("Group,Project,NPV,Cost\ng,A,10,5\ng,B,9,6\nLimit,,,12", "max 10 9; 5 6 <= 12; 1 1 <= 1");
}
