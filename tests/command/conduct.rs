//! Exit statuses, streams, limits and signals.

use std::io::{BufRead, BufReader};
use std::process::Command;

use serde_json::Value;

use crate::support::{PROJECTS, answer, fails, finish, output, start, words};

fn hard_instance() -> String {
    output("generate --family chu-beasley --items 500 --constraints 30", "")
}

#[test]
fn bad_input_is_1_and_bad_usage_is_2() {
    let two = output("generate --family table2 --items 3 --constraints 1", "").repeat(2);
    for (line, input, status, cause) in [
        ("bounds no-such-file.csv", "", 1, "no-such-file.csv"),
        ("bounds examples", "", 1, "directory"),
        ("bounds -", "", 1, "empty"),
        ("solve -", "profit,weight\n1,z\ncapacity,1", 1, "line 2, column 3"),
        ("solve - --instance 3", &two, 1, "the file has 2 instances"),
        ("solve - --capacities 5,6", &two, 1, "2 capacities for 1 resource"),
        ("profile examples/cargo.json --svg no-such-folder/a.svg", "", 1, "cannot write"),
        ("", "", 2, "Examples:"),
        ("bounds - --format xml", &two, 2, "unknown format"),
        ("bounds - --phases glover,magic", &two, 2, "the phases are"),
        ("bounds - --time-limit -1", &two, 2, "0 or more"),
        ("export - --to csv", &two, 2, "--instance"),
        ("export - --to json --tighten", &two, 2, "--tighten needs"),
        ("export - --to lp --tighten --option feasibility_tolerance=1", &two, 2, "has other optima"),
        ("generate --family table2 --items 3 --constraints 1 --tightness 0.5", "", 2, "belong to"),
        ("generate --family chu-beasley --items 3 --constraints 1 --tightness 2", "", 2, "between 0 and 1"),
        ("generate --family table2 --items 3 --constraints 1 --alpha 0.5", "", 2, "plus up to beta 0.6"),
    ] {
        fails(line, input, status, cause);
    }
}

#[test]
fn the_layout_and_warnings_go_to_standard_error() {
    let ending = finish(start(&["bounds", PROJECTS, "--json"], ""));
    assert_eq!(
        ending.err,
        "Read examples/projects.csv as a table with a row for each item, separated by commas.\n"
    );
    assert_eq!(ending.out.lines().count(), 1);
    let tiny = r#"{"profits": [1, 1], "weights": [[1, 1e-12]], "capacities": [5]}"#;
    assert!(finish(start(&["export", "-", "--to", "lp"], tiny)).err.contains("warning: "));
}

#[test]
fn instances_are_picked_by_number_or_name() {
    let seeds = [1, 2, 3]
        .map(|seed| output(&format!("generate --family table2 --items 9 --constraints 2 --seed {seed}"), ""));
    assert_eq!(output("solve - --json", &seeds.concat()).lines().count(), 3);
    for choice in ["2", "TABLE2-2x9-2"] {
        assert_eq!(output(&format!("export - --to json --instance {choice}"), &seeds.concat()), seeds[1]);
    }
}

#[test]
fn a_limit_gives_a_stopped_answer() {
    let text = hard_instance();
    for line in [
        "solve - --time-limit 0.05",
        "solve - --work-limit 1e6",
        "bounds - --exact --work-limit 0",
        "profile - --work-limit 1000",
    ] {
        assert_eq!(answer(line, &text)["status"], "stopped", "{line}");
    }
}

#[test]
fn ctrl_c_prints_the_best_answer_so_far() {
    let quick = output("generate --family table2 --items 5 --constraints 1", "");
    let mut child = start(&words("solve - --json --time-limit 100"), &(quick + &hard_instance().repeat(2)));
    // The first answer shows that the handler is in place.
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    assert!(lines.next().unwrap().contains("\"optimal\""));
    std::thread::sleep(std::time::Duration::from_millis(500));
    assert!(
        Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success()
    );
    let stopped: Value = serde_json::from_str(&lines.next().unwrap()).unwrap();
    assert!(
        stopped["status"] == "stopped"
            && stopped["value"].as_i64() > Some(0)
            && stopped["seconds"].as_f64() < Some(99.0)
    );
    let ending = finish(child);
    assert_eq!((ending.status, lines.next()), (Some(0), None));
    assert!(ending.err.contains("1 instance not started"));
}

#[test]
fn a_closed_pipe_is_no_crash() {
    let mut child = start(&words("generate --family table2 --items 100000 --constraints 5"), "");
    drop(child.stdout.take());
    let ending = finish(child);
    assert_eq!((ending.status, &*ending.err), (Some(0), ""));
}

/// Runs the command with this much address space.
#[cfg(target_os = "linux")]
fn under_a_cap(kibibytes: usize, arguments: &[&str]) -> (Option<i32>, String) {
    let script = format!("ulimit -v {kibibytes}; exec \"$0\" \"$@\"");
    let ending =
        Command::new("sh").args(["-c", &script, env!("CARGO_BIN_EXE_mkb")]).args(arguments).output().unwrap();
    (ending.status.code(), String::from_utf8_lossy(&ending.stderr).into())
}

/// What the program takes before it reads anything, which depends on how it was built.
#[cfg(target_os = "linux")]
fn kibibytes_to_start() -> usize {
    (4_000..100_000)
        .step_by(2_000)
        .find(|&cap| under_a_cap(cap, &["solve", "no-such-file"]).0 == Some(1))
        .unwrap()
}

#[test]
#[cfg(all(target_os = "linux", feature = "packed"))]
fn a_small_archive_of_gigabytes_is_refused_under_a_cap_on_memory() {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
    std::io::Write::write_all(&mut encoder, "1 ".repeat(1 << 19).as_bytes()).unwrap();
    let path = crate::common::scratch("gigabytes.gz");
    std::fs::write(&path, encoder.finish().unwrap().repeat(3000)).unwrap();
    for (room, cause) in [(20_000, "out of memory"), (200_000, "200 times its size")] {
        let (status, message) = under_a_cap(kibibytes_to_start() + room, &["solve", path.to_str().unwrap()]);
        assert!(status == Some(1) && message.contains(cause), "{status:?}: {message}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_file_that_outgrows_a_cap_on_memory_is_an_error_and_no_abort() {
    for format in ["json", "csv", "orlib", "lp", "mps"] {
        let path = crate::common::scratch(&format!("large.{format}"));
        let text =
            output(&format!("generate --family table2 --items 200000 --constraints 3 --to {format}"), "");
        std::fs::write(&path, text).unwrap();
        // Too little for any format, then enough to fail later on or not at all.
        for room in [8_000, 24_000, 56_000] {
            let arguments = ["solve", path.to_str().unwrap(), "--start", "no-such-file"];
            let (status, message) = under_a_cap(kibibytes_to_start() + room, &arguments);
            assert_eq!(status, Some(1), "{format}, {room} KiB: {message}");
            assert!(
                message.contains("out of memory") || room > 8_000 && message.contains("no-such-file"),
                "{message}"
            );
        }
        std::fs::remove_file(path).unwrap();
    }
}

#[test]
fn the_memory_limit_is_in_mebibytes_and_is_named_when_it_stops_the_search() {
    assert!(output("solve --help", "").contains("in MiB"));
    fails("solve - --memory-limit -1", "", 2, "MiB, 0 or more");
    fails("solve - --memory-limit 2G", "", 2, "MiB, 0 or more");
    for limit in ["64", "inf"] {
        assert_eq!(answer(&format!("solve {PROJECTS} --memory-limit {limit}"), "")["value"], 1996);
    }
    let text = hard_instance();
    assert!(
        output("solve - --memory-limit 0 --work-limit 1e10", &text).contains("Stopped by the memory limit")
    );
    assert!(
        output("solve - --memory-limit 64 --work-limit 1e6", &text).contains("Stopped by the work limit")
    );
}
