//! What has been released stays: a recorded line may never go or change. New ones may come, and
//! are added to the files in `tests/compatibility/` when they are released.

use std::process::Command;

use crate::header;
use crate::toolchain::*;

#[track_caller]
fn assert_keeps(record: &str, present: &[String]) {
    let lost: Vec<_> = record.lines().filter(|line| !present.iter().any(|kept| kept == line)).collect();
    assert!(!record.is_empty() && lost.is_empty(), "removed or changed: {lost:#?}");
}

#[test]
fn every_recorded_declaration_and_constant_is_in_the_header() {
    assert_keeps(include_str!("../compatibility/c_declarations.txt"), &header::declarations());
}

#[test]
fn the_library_exports_the_recorded_symbols_and_only_what_the_header_declares() {
    if !has("nm") {
        return;
    }
    let listing = output(Command::new("nm").args(["-D", "--defined-only"]).arg(library("libmkb.so")));
    let mut symbols: Vec<String> =
        listing.lines().filter_map(|line| Some(line.rsplit_once(' ')?.1.into())).collect();
    assert_keeps(include_str!("../compatibility/c_symbols.txt"), &symbols);
    let mut declared = header::functions();
    symbols.sort();
    declared.sort();
    assert_eq!(symbols, declared);
}
