//! No output destroys anything, unless `--force` is given.

use std::fs;
use std::path::Path;

use tempfile::TempDir;

use crate::support::{AWKWARD, fails, output};

const PLAN: &str = "Project,NPV,Cost\nA,10,6\nB,7,4\nC,6,4\nLimit,,8\n";

/// A folder that holds `plan.csv`, and the start of the paths in it.
fn folder() -> (TempDir, String) {
    let folder = TempDir::new_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    fs::write(folder.path().join("plan.csv"), PLAN).unwrap();
    let path = folder.path().display().to_string();
    (folder, path)
}

fn text(path: impl AsRef<Path>) -> String {
    fs::read_to_string(path).unwrap()
}

#[test]
fn an_input_or_a_file_of_the_users_is_replaced_only_by_force() {
    for command in ["solve --output", "profile --svg"] {
        let (_folder, at) = folder();
        fails(&format!("{command} {at}/./plan.csv {at}/plan.csv"), "", 2, "would overwrite the input");
        fails(&format!("{command} {at}/plan.csv -"), PLAN, 2, "a file that mkb did not write");
        fails(&format!("{command} {at}/none/out -"), PLAN, 1, "no such folder");
        fails(&format!("{command} {at}/out -"), &AWKWARD.repeat(2), 2, "--instance");
        assert_eq!(text(format!("{at}/plan.csv")), PLAN);
        (0..2).for_each(|_| drop(output(&format!("{command} {at}/out {at}/plan.csv"), "")));
        output(&format!("{command} {at}/plan.csv {at}/plan.csv --force"), "");
        assert_eq!(text(format!("{at}/plan.csv")), text(format!("{at}/out")));
        assert_eq!(fs::read_dir(&at).unwrap().count(), 2);
    }
}

#[test]
fn outputs_keep_clear_of_each_other_and_of_the_other_inputs() {
    let (_folder, at) = folder();
    let solve = |flags: String| format!("solve {at}/plan.csv {flags}");
    fails(&solve(format!("--output {at}/out --checkpoint {at}/out")), "", 2, "the output of --output");
    fails(&solve(format!("--output {at}/value.opb --proof {at}")), "", 2, "the output of --output");
    fails(&solve(format!("--checkpoint {at}/plan.csv")), "", 2, "would overwrite the input");
    output(&solve(format!("--output {at}/out")), "");
    let written = text(format!("{at}/out"));
    fails(&solve(format!("--start {at}/out --output {at}/out")), "", 2, "would overwrite the input");
    output(&solve(format!("--cutoff 999 --output {at}/out")), "");
    assert_eq!(text(format!("{at}/out")), written);
    fs::write(format!("{at}/out"), written.replacen('\n', ",my notes\n", 1)).unwrap();
    fails(&solve(format!("--output {at}/out")), "", 2, "a file that mkb did not write");
}

#[test]
fn a_proof_takes_the_place_of_an_input_only_by_force() {
    let (_folder, at) = folder();
    output(&format!("solve {at}/plan.csv --proof {at}"), "");
    let formula = text(format!("{at}/value_witness.opb"));
    fails(&format!("solve {at}/value_witness.opb --proof {at}"), "", 2, "would overwrite the input");
    fs::write(format!("{at}/CLAIMS.txt"), "mine").unwrap();
    fs::write(format!("{at}/empty.opb"), "mine").unwrap();
    output(&format!("solve {at}/plan.csv --proof {at} --force"), "");
    assert!(text(format!("{at}/CLAIMS.txt")).starts_with("Proofs by mkb"));
    assert_eq!(
        [text(format!("{at}/value_witness.opb")), text(format!("{at}/empty.opb"))],
        [formula, "mine".into()]
    );
    assert!(fs::read_dir(&at).unwrap().all(|entry| entry.unwrap().path().is_file()));
}

#[test]
#[cfg(unix)]
fn a_replaced_file_keeps_its_permissions_and_its_links() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let (_folder, at) = folder();
    let mode = |name: &str| fs::metadata(format!("{at}/{name}")).unwrap().permissions().mode() & 0o777;
    output(&format!("solve {at}/plan.csv --output {at}/out"), "");
    assert_eq!(mode("out"), mode("plan.csv"));
    fs::set_permissions(format!("{at}/out"), fs::Permissions::from_mode(0o640)).unwrap();
    symlink("out", format!("{at}/link")).unwrap();
    output(&format!("solve {at}/plan.csv --best 2 --output {at}/link"), "");
    assert!(mode("out") == 0o640 && text(format!("{at}/out")).contains("solution 2"));
    assert!(
        output(&format!("solve {at}/plan.csv --output /dev/stdout"), "").contains("item (mkb solutions 1)")
    );
}

#[test]
#[cfg(unix)]
fn a_full_disk_leaves_the_earlier_files() {
    let (_folder, at) = folder();
    let contents = || {
        let files = fs::read_dir(&at).unwrap().map(|entry| entry.unwrap().path());
        std::collections::BTreeMap::from_iter(files.map(|path| (path.clone(), text(path))))
    };
    for (command, name) in [("solve --output", "out"), ("profile --svg", "picture"), ("solve --proof", "")] {
        output(&format!("{command} {at}/{name} {at}/plan.csv"), "");
        let line =
            format!("trap '' XFSZ; ulimit -f 0; exec \"$0\" {command} {at}/{name} examples/projects.csv");
        let earlier = contents();
        let ending =
            std::process::Command::new("sh").args(["-c", &line, env!("CARGO_BIN_EXE_mkb")]).output().unwrap();
        assert!(ending.status.code() == Some(1) && contents() == earlier, "{ending:?}");
    }
}
