//! Files as people keep them, under `MKB_DATA`, reach their known optima.

use std::path::Path;

use crate::common::data_dir;
use crate::support::{answer, finish, optima_as_offered, start};

/// A file that is read without a flag has to be right. Only one that is refused may offer other readings too.
#[track_caller]
fn reads_right_or_offers_it(path: &Path, optimum: i64) {
    let optima = optima_as_offered(path.to_str().unwrap());
    assert!(optima.contains(&optimum), "{path:?}: {optima:?}");
    assert!(mkb::read_model(path, None).is_err() || optima == [optimum], "{path:?}: {optima:?}");
}

#[test]
fn every_wild_file_reads_right() {
    let Some(folder) = data_dir().map(|data| data.join("wild")) else { return };
    let read = |name: &str| mkb::read(folder.join(name), None).unwrap().remove(0).problem;
    let published = mkb::read(folder.join("../orlib/mknapcb1.txt"), Some("orlib")).unwrap().remove(0).problem;
    for name in ["constraint_objects.json", "count_one_crlf.txt", "n_m_capacities_first.txt"] {
        assert_eq!(read(name), published, "{name}");
    }
    for (name, optimum) in [("item_major.txt", 24381), ("item_major_no_counts.txt", 25)] {
        reads_right_or_offers_it(&folder.join(name), optimum);
    }
    let open = read("labelled_sections.txt");
    assert_eq!(
        [open.weight(1, 0), open.weight(0, 1), open.limits(6).1.unwrap()]
            .map(|number| number.to_i64().unwrap()),
        [17, 34, 4968]
    );
    for (name, optimum) in [
        ("capacity_column.csv", "142"),
        ("matrix.json", "16537"),
        ("minizinc.dzn", "6339"),
        ("opl.dat", "662"),
        ("gurobi.lp", "42"),
        ("gurobi.mps", "42"),
        ("crlf_no_optimum.txt", "141278"),
        ("single_decimal.txt", "8706.1"),
        ("n_m_capacities_last.txt", "2624"),
    ] {
        let ending = finish(start(&["solve", folder.join(name).to_str().unwrap()], ""));
        assert!(
            ending.out.contains(&format!("the optimum is {optimum},")),
            "{name}: {}{}",
            ending.out,
            ending.err
        );
    }
}

#[test]
fn the_second_file_of_a_pair_is_proposed() {
    let Some(items) = data_dir().map(|data| data.join("wild/projects_items.csv")) else { return };
    let refusal = finish(start(&["solve", items.to_str().unwrap()], "")).err;
    let proposal = refusal.rsplit_once("--capacities ").unwrap().1.trim();
    assert!(
        finish(start(&["solve", items.to_str().unwrap(), "--capacities", proposal], ""))
            .out
            .contains("the optimum is 940,")
    );
}

#[test]
fn every_further_wild_file_reads_right_or_offers_the_right_format() {
    let Some(folder) = data_dir().map(|data| data.join("more_wild")) else { return };
    for (name, optimum) in [
        ("weight_first_1.txt", 8),
        ("weight_first_2.txt", 11),
        ("weights_row_first.txt", 90),
        ("capacity_weight_first.txt", 120),
        ("capacity_weights_profits.txt", 309),
        ("capacities_rows_profits.txt", 3800),
        ("ampl_table.dat", 45),
        ("ratio_column.csv", 58),
        ("keyed_with_answer.txt", 262),
        ("gurobi_with_cuts.lp", 27),
    ] {
        reads_right_or_offers_it(&folder.join(name), optimum);
    }
    // Its proof takes long, so its optimum only has to lie between a solution and a bound.
    let bags = answer(
        "solve - --work-limit 1e7",
        &std::fs::read_to_string(folder.join("scip_multiple.lp")).unwrap(),
    );
    let [items, rows, value, bound] =
        ["items", "constraints", "value", "upper_bound"].map(|key| bags[key].as_i64().unwrap());
    assert!(
        (items, rows) == (125, 30) && (6800..=7046).contains(&value) && (7046..7300).contains(&bound),
        "{bags}"
    );
}
