//! Files of bare numbers read right or are refused: never as another problem.

use mkb::unstable::{Family, Random, Reading, generate};
use mkb::{Instance, Problem};

use crate::support::{means, read, refused, sample, spelt, try_read};

const LAYOUTS: [&str; 14] = [
    "count,n,m,optimum,profits,rows,capacities",
    "n,m,optimum,profits,rows,capacities",
    "m,n,profits,capacities,rows,optimum",
    "n,m,profits,rows,capacities",
    "m,n,profits,rows,capacities",
    "n,m,profits,capacities,rows",
    "m,n,profits,capacities,rows",
    "n,m,capacities,profits,rows",
    "n,m,optimum,capacities,items",
    "n,m,items,capacities",
    "n,m,profits,columns,capacities",
    "capacities,items",
    "n,capacities,items",
    "n,numbered-items,capacities",
];

/// The header, then each part, row or item of `problem`.
fn groups(problem: &Problem, layout: &str) -> Vec<Vec<String>> {
    let (n, m) = (problem.items(), problem.constraints());
    let column = |item| (0..m).map(move |row| problem.weight(row, item).to_string());
    let item = |item| [problem.profit(item).to_string()].into_iter().chain(column(item));
    let mut groups = vec![Vec::new()];
    for part in layout.split(',') {
        match (part, groups.len()) {
            ("count", _) => groups.insert(0, vec!["1".into()]),
            ("n", last) => groups[last - 1].push(n.to_string()),
            ("m", last) => groups[last - 1].push(m.to_string()),
            ("optimum", last @ (1 | 2)) => groups[last - 1].push("0".into()),
            ("optimum", _) => groups.push(vec!["0".into()]),
            ("profits", _) => groups.push((0..n).map(|item| problem.profit(item).to_string()).collect()),
            ("capacities", _) => {
                groups.push((0..m).map(|row| problem.limits(row).1.unwrap().to_string()).collect())
            }
            ("rows", _) => groups
                .extend((0..m).map(|row| (0..n).map(|item| problem.weight(row, item).to_string()).collect())),
            ("columns", _) => groups.extend((0..n).map(|index| column(index).collect())),
            ("items", _) => groups.extend((0..n).map(|index| item(index).collect())),
            _ => groups
                .extend((0..n).map(|index| [index.to_string()].into_iter().chain(item(index)).collect())),
        }
    }
    groups
}

fn wrapped(groups: &[Vec<String>], width: usize) -> String {
    groups.iter().flat_map(|group| group.chunks(width)).map(|line| line.join(" ") + "\n").collect()
}

fn random_instance(random: &mut Random, layout: &str) -> Instance {
    let families = [Family::Table2 { alpha: 0.2, beta: 0.6 }, Family::ChuBeasley { tightness: 0.5 }];
    let has_one_row = layout.starts_with("n,") && !layout.contains(",m,");
    let constraints = if has_one_row { 1 } else { [1, 2, 3, 5, 9, 10, 30][random.below(7)] };
    generate(
        families[random.below(2)],
        [8, 10, 11, 15, 30, 50, 100][random.below(7)],
        constraints,
        random.bits(),
    )
    .unwrap()
}

#[test]
fn every_layout_reads_right_or_proposes_the_right_format() {
    let (mut random, mut detected, mut wrong) = (Random::new(1), 0, Vec::new());
    for round in 0..4200 {
        let layout = LAYOUTS[round % LAYOUTS.len()];
        let problem = random_instance(&mut random, layout).problem;
        let width = if layout.contains("rows") { [1000, 1000, 7, 10, 1][random.below(5)] } else { 1000 };
        let text = wrapped(&groups(&problem, layout), width);
        let case = format!("{layout}, n = {}, m = {}, width {width}", problem.items(), problem.constraints());
        assert_eq!(try_read(&text, Some(layout)).unwrap().instances[0].problem, problem, "{case}");
        match try_read(&text, None) {
            Ok(reading) if reading.instances[0].problem == problem => detected += 1,
            Ok(reading) => wrong.push(format!("{case}: read as {}", reading.layout)),
            Err(error) => {
                assert!(layout != LAYOUTS[0] || width < 1000, "{case}: {error}");
                let message = error.to_string();
                let mut proposals =
                    message.split("--format ").skip(1).filter_map(|rest| rest.split_whitespace().next());
                if !proposals
                    .any(|format| try_read(&text, Some(format)).unwrap().instances[0].problem == problem)
                {
                    wrong.push(format!("{case}: {message}"));
                }
            }
        }
    }
    assert!(wrong.is_empty(), "{} cases:\n{}", wrong.len(), wrong.join("\n"));
    // The rest allow two readings: with the profit first or last, square, or wrapped at the length of an item.
    assert!(detected > 1900, "only {detected} were detected");
}

#[test]
fn a_missing_or_extra_number_is_never_read_as_another_layout() {
    let (mut random, mut wrong) = (Random::new(2), Vec::new());
    for round in 0..4200 {
        let layout = LAYOUTS[round % LAYOUTS.len()];
        let problem = random_instance(&mut random, layout).problem;
        let mut parts = groups(&problem, layout);
        let spoilt = 2 + random.below(parts.len() - 2);
        if random.below(2) == 0 {
            drop(parts[spoilt].pop())
        } else {
            parts[spoilt].push("17".into())
        }
        let width = if layout.contains("rows") { [1000, 7, 10][random.below(3)] } else { 1000 };
        let text = wrapped(&parts, width);
        // Now and then the spoilt file is, letter for letter, a sound one of another layout.
        let is_sound = |reading: &Reading| {
            let other = reading.layout.rsplit([' ', '(']).next().unwrap().trim_end_matches(')');
            wrapped(&groups(&reading.instances[0].problem, other), width) == text
        };
        if let Ok(reading) = try_read(&text, None)
            && reading.instances[0].problem != problem
            && !is_sound(&reading)
        {
            let (n, m) = (problem.items(), problem.constraints());
            wrong.push(format!(
                "{layout}, n = {n}, m = {m}, width {width}, group {spoilt}: read as {}",
                reading.layout
            ));
        }
    }
    assert!(wrong.is_empty(), "{} cases:\n{}", wrong.len(), wrong.join("\n"));
}

#[test]
fn a_square_file_with_a_count_is_not_forced_into_orlib_against_its_capacities() {
    let layout = "count,n,m,optimum,profits,capacities,rows";
    let problem = generate(Family::ChuBeasley { tightness: 0.5 }, 10, 10, 1).unwrap().problem;
    refused(wrapped(&groups(&problem, layout), 10), &format!("--format {layout}"));
}

#[test]
fn an_orlib_file_needs_no_line_breaks() {
    let problem = generate(Family::ChuBeasley { tightness: 0.5 }, 30, 3, 1).unwrap().problem;
    assert_eq!(read(groups(&problem, LAYOUTS[0]).concat().join(" ")).problem, problem);
}

#[test]
fn spacing_comments_and_spellings_do_not_matter() {
    for text in [
        "1\n3 2 0\n1200 75.5 90\n40 25 30\n3 2 1\n60 4",
        "\u{feff}3\t2\r\n\r\n1.2e3  75.50\t+90\r\n40 25 30 // money\r\n# staff\r\n3 2 1\r\n60 4\r\n\u{1a}",
        "3 2\r1200 75.5 90\r40 25 30\r3 2 1\r60 4\r",
        "3,2\n1200,75.5,90\n40,25,30\n3,2,1\n60,4\n",
        "3, 2\n1200, 75.5, 90,\n40, 25, 30,\n3, 2, 1,\n60, 4\n",
        "3;2\n1.200;75,5;90\n40;25;30\n3;2;1\n60;4\n",
        "3 2\n1,200 75.5 90\n40 25 30\n3 2 1\n60 4\n",
        "3 2\nWeights\n40 25 30\n3 2 1\nProfits\n1200 75.5 90\nCapacities\n60 4\n",
    ] {
        assert_eq!(read(text).problem, sample(), "{text}");
    }
}

#[test]
fn labels_can_put_the_weight_before_the_profit() {
    let expected = Problem::new(&[7, 8, 9, 6], &[[2, 3, 4, 5]], &[10]).unwrap();
    assert_eq!(read("4 10\nweight value\n2 7\n3 8\n4 9\n5 6\n").problem, expected);
    assert_eq!(read("4 10\nvalue weight\n7 2\n8 3\n9 4\n6 5\n").problem, expected);
}

#[test]
fn pisingers_csv_also_after_a_spreadsheet_saved_it() {
    let text = "small\nn 2\nc 5\nz 7\ntime 0.00\n1,7,4,1\n2,3,2,0\n-----\n";
    for text in [
        text.into(),
        text.replace(',', "\t"),
        text.replace('\n', ",\r\n"),
        format!("sep=,\nHard instances\n\n{text}"),
    ] {
        assert_eq!(read(text).problem, Problem::new(&[7, 3], &[[4, 2]], &[5]).unwrap());
    }
}

#[test]
fn faults_are_named_with_their_place() {
    refused("1\n3 2 0\n1200 75.5 90\n40 2x 30\n3 2 1\n60 4", "line 4, column 4: \"2x\" is not a number");
    refused("1\n3 2 0\n1200 75.5 90\nl0 25 30\n3 2 1\n60 4", "line 4, column 1: \"l0\" is not a number");
    refused(
        "1\n3 2 0\n1200 75.5 90\n40 25 30\n3 -2 1\n60 4",
        "line 5, column 3: the weight of item 2 in constraint 2 is negative",
    );
    refused("2\n3 2 0\n1200 75.5 90\n40 25 30\n3 2 1\n60 4", "promises 2 instances but holds 1");
    refused(
        "3 2 0\n1200 75.5 90\n40 25 30\n",
        "3 items and 2 constraints take 14 numbers from here on, but there are 9",
    );
    refused("3 2\n1200 75.5 90\n40 25 30\n3 2 1\n", "line 1");
    refused("3 2 99999\n1200 75.5 90\n40 25 30\n3 2 1\n60 4", "the stated optimum is impossible");
    refused(
        "3 2\n1,200 75 90\n40 25 30\n3 2 1\n60 4",
        "\"1,200\" may have decimals or a thousands separator",
    );
    refused("2 2\n5 6\n4000000000000000000 6000000000000000000\n1 2\n7 8", "--format");
}

#[test]
fn a_row_that_overflows_is_counted_from_one() {
    let text = "1\n2 2 0\n5 6\n1 2\n4000000000000000000 6000000000000000000\n7 8";
    refused(text, "the weights of constraint 2 sum to 2^63 or more");
}

#[test]
fn an_incomplete_order_is_an_unknown_format() {
    for format in [
        "xml",
        "n,m,profits,rows",
        "n,m,items,rows,capacities",
        "profits,n,m,rows,capacities",
        "m,capacities,items",
    ] {
        assert!(matches!(try_read("1", Some(format)), Err(mkb::Error::Argument(_))), "{format}");
    }
}

#[test]
fn labels_in_comments_count() {
    for text in [
        "4 10\n# weight value\n2 7\n3 8\n4 9\n5 6\n",
        "% n capacity, then weight, profit\n4 10\n2 7\n3 8\n4 9\n5 6\n",
        "4 10\n2 7 // weight and value\n3 8\n4 9\n5 6\n",
        "4\n2 3 4 5 # weights\n7 8 9 6 # values\n10 # capacity\n",
    ] {
        means(text, "max 7 8 9 6; 2 3 4 5 <= 10");
    }
}

#[test]
fn two_orders_that_nothing_settles_are_both_offered() {
    for text in
        ["4 10\n2 7\n3 8\n4 9\n5 6\n", "4\n1 2 7\n2 3 8\n3 4 9\n4 5 6\n10\n", "4\n2 3 4 5\n7 8 9 6\n10\n"]
    {
        let message = try_read(text, None).unwrap_err().to_string();
        let offered = message.split("--format ").skip(1).filter_map(|rest| rest.split_whitespace().next());
        let readings =
            Vec::from_iter(offered.map(|format| spelt(&try_read(text, Some(format)).unwrap().instances[0])));
        assert_eq!(readings, ["max 2 3 4 5; 7 8 9 6 <= 10", "max 7 8 9 6; 2 3 4 5 <= 10"], "{message}");
    }
}

#[test]
fn a_stated_solution_or_optimum_settles_the_order() {
    for items in ["2 7\n3 8\n4 9\n5 6", "7 2\n8 3\n9 4\n6 5"] {
        for answer in ["1 1 1 0", "24"] {
            means(format!("4 10\n{items}\n{answer}\n"), "max 7 8 9 6; 2 3 4 5 <= 10");
        }
    }
}

#[test]
fn a_line_of_text_with_a_limit_is_not_skipped() {
    let text = "1\n3 2 0\n1200 75.5 90\n40 25 30\n3 2 1\n60 4\n";
    assert_eq!(read(format!("{text}Problem 7\n")).problem, sample());
    refused(format!("{text}max items 1\n"), "--ignore \"line 7\"");
}
