//! The public collections under `MKB_DATA` read without a flag, and agree with their published lists.

use std::collections::HashMap;
use std::fs;

use crate::common::data_dir;
use crate::reference::lines;

#[test]
fn orlib_sac94_and_gk_have_their_listed_sizes_and_optima() {
    let Some(data) = data_dir() else { return };
    let mut files = HashMap::new();
    for row in lines(&fs::read_to_string(data.join("best_known.tsv")).unwrap()) {
        let instances = files
            .entry(row["file"].to_owned())
            .or_insert_with(|| mkb::read(data.join(row["file"]), None).unwrap());
        let instance = &instances[row["index"].parse::<usize>().unwrap()];
        let size = [instance.problem.constraints(), instance.problem.items()].map(|size| size.to_string());
        assert_eq!(size, [row["m"], row["n"]], "{row:?}");
        assert!(instance.stated_optimum.is_none_or(|optimum| optimum.to_string() == row["value"]), "{row:?}");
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
    for row in lines(&fs::read_to_string(data.join("kp/optima.tsv")).unwrap()) {
        let instances = mkb::read(data.join("kp").join(row["file"]), None).unwrap();
        let problem = &instances[0].problem;
        assert_eq!((instances.len(), problem.constraints()), (1, 1));
        assert_eq!(
            [problem.items().to_string(), problem.limits(0).1.unwrap().to_string()],
            [row["n"], row["capacity"]],
            "{row:?}"
        );
    }
}
