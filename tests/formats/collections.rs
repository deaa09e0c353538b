//! The public collections under `MKB_DATA` read without a flag, and agree with their published lists.

use std::collections::HashMap;
use std::path::Path;

use crate::common::data_dir;

fn table(path: &Path) -> Vec<Vec<String>> {
    let text = std::fs::read_to_string(path).unwrap();
    text.lines().skip(1).map(|line| line.split('\t').map(String::from).collect()).collect()
}

#[test]
fn orlib_sac94_and_gk_have_their_listed_sizes_and_optima() {
    let Some(data) = data_dir() else { return };
    let mut files = HashMap::new();
    for row in table(&data.join("best_known.tsv")) {
        let instances =
            files.entry(row[0].clone()).or_insert_with(|| mkb::read(data.join(&row[0]), None).unwrap());
        let instance = &instances[row[1].parse::<usize>().unwrap()];
        let size = [instance.problem.constraints(), instance.problem.items()].map(|size| size.to_string());
        assert_eq!(size, row[3..5], "{row:?}");
        assert!(instance.stated_optimum.is_none_or(|optimum| optimum.to_string() == row[5]), "{row:?}");
    }
    assert_eq!(files["orlib/mknap2.txt"].len(), 48);
    // Two copies of each instance, in files of different layouts.
    for instance in &files["orlib/mknap2.txt"] {
        assert_eq!(instance.problem, files[&format!("sac94/{}.DAT", instance.name)][0].problem);
    }
    for index in 2..7 {
        assert_eq!(
            files["orlib/mknap1.txt"][index].problem,
            files[&format!("sac94/PET{}.DAT", index + 1)][0].problem
        );
    }
    for (file, instances) in files.iter().filter(|(file, _)| file.starts_with("gk/")) {
        assert_eq!(instances, &mkb::read(data.join(file), Some("gk")).unwrap());
    }
}

#[test]
fn one_row_collections_have_their_listed_sizes_and_capacities() {
    let Some(data) = data_dir() else { return };
    for row in table(&data.join("kp/optima.tsv")) {
        let instances = mkb::read(data.join("kp").join(&row[0]), None).unwrap();
        let problem = &instances[0].problem;
        assert_eq!((instances.len(), problem.constraints()), (1, 1));
        assert_eq!([problem.items().to_string(), problem.capacity(0).to_string()], row[2..4], "{row:?}");
    }
}
