//! Every line of `tests/reference/files/expected.tsv`: small files that are easily misread.

use serde_json::Value;

use crate::support::{finish, optima_as_offered, start, words};

const FOLDER: &str = "tests/reference/files";

#[test]
fn every_reference_file_gives_its_listed_result() {
    let list = std::fs::read_to_string(format!("{FOLDER}/expected.tsv")).unwrap();
    assert_eq!(
        list.lines().count(),
        std::fs::read_dir(FOLDER).unwrap().filter(|entry| entry.as_ref().unwrap().path().is_file()).count()
    );
    for line in list.lines().skip(1) {
        let [file, flags, expected] = Vec::from_iter(line.split('\t'))[..] else { panic!("{line}") };
        if !cfg!(feature = "packed") && (file.ends_with(".gz") || file.ends_with(".xlsx")) {
            continue;
        }
        let path = format!("{FOLDER}/{file}");
        let ending = finish(start(&[vec!["solve", &path], words(flags)].concat(), ""));
        let told = format!("{line}\n{}{}", ending.out, ending.err);
        let Ok(optimum) = expected.split([',', ' ']).next().unwrap().parse::<i64>() else {
            let cause = ["lp_solve's", "Pabulib's"].into_iter().find(|name| expected.contains(name));
            assert!(
                ending.status == Some(1) && ending.err.contains(cause.unwrap_or("count the items")),
                "{told}"
            );
            continue;
        };
        if ending.status == Some(1) && expected.contains("offers both orders") {
            let optima = optima_as_offered(&path);
            assert!(optima.len() == 2 && optima.contains(&optimum), "{told}");
            continue;
        }
        assert!(ending.out.contains(&format!("the optimum is {optimum},")), "{told}");
        assert!(!expected.contains("with a note") || ending.err.contains("note: "), "{told}");
        if expected.contains("minimised") {
            assert!(mkb::read_model(&path, None).unwrap()[0].problem.objective().minimises, "{told}");
        }
    }
}

#[test]
fn every_file_is_used_in_full_or_refused() {
    check_cases("used_or_refused");
}

#[test]
fn every_model_is_solved_as_it_is_stated() {
    check_cases("as_stated");
}

/// Each case has to prove its `objective`, or to be refused with one of the texts in `or_refused`, which bars separate.
fn check_cases(folder: &str) {
    let folder = format!("{FOLDER}/{folder}");
    let cases: Vec<Value> =
        serde_json::from_slice(&std::fs::read(format!("{folder}/expected.json")).unwrap()).unwrap();
    for case in cases {
        let path = format!("{folder}/{}", case["file"].as_str().unwrap());
        if !cfg!(feature = "packed") && [".gz", ".xlsx", ".xls", ".ods"].iter().any(|end| path.ends_with(end))
        {
            continue;
        }
        let flags = case["flags"].as_array().into_iter().flatten().map(|flag| flag.as_str().unwrap());
        let ending = finish(start(&Vec::from_iter(["solve", &path, "--json"].into_iter().chain(flags)), ""));
        let holds = match serde_json::from_str::<Value>(&ending.out) {
            Ok(answer) => answer["status"] == "optimal" && answer["objective"] == case["objective"],
            Err(_) => {
                let (message, causes) =
                    (ending.err.replace(&path, "").to_lowercase(), case["or_refused"].as_str());
                ending.status == Some(1)
                    && causes.is_some_and(|causes| {
                        causes.to_lowercase().split('|').any(|cause| message.contains(cause))
                    })
            }
        };
        assert!(holds && !ending.err.contains("warning"), "{case}\n{}{}", ending.out, ending.err);
    }
}
