//! The committed header, and the programs that users start from.

use std::process::Command;

use crate::common::scratch;
use crate::toolchain::*;

const HEADER: &str = include_str!("../../include/mkb.h");

/// Each constant, type and function on a line of its own, without comments.
pub fn declarations() -> Vec<String> {
    let code: String =
        HEADER.split("/*").map(|part| part.split_once("*/").map_or(part, |(_, code)| code)).collect();
    let (directives, rest): (Vec<_>, Vec<_>) = code.lines().partition(|line| line.starts_with('#'));
    let rest =
        rest.iter().filter(|line| !line.contains("extern \"C\"")).flat_map(|line| line.split_whitespace());
    let statements = rest.collect::<Vec<_>>().join(" ");
    let constants =
        directives.into_iter().filter(|line| line.starts_with("#define") && *line != "#define MKB_H");
    constants.chain(statements.split_inclusive(';')).map(|line| line.trim().to_owned()).collect()
}

/// The name and the value of each constant.
pub fn constants() -> Vec<(String, String)> {
    let constant = |line: &String| {
        let (name, value) = line.strip_prefix("#define ")?.split_once(' ')?;
        Some((name.to_owned(), value.to_owned()))
    };
    declarations().iter().filter_map(constant).collect()
}

pub fn functions() -> Vec<String> {
    let name = |line: &String| Some(line.split_once('(')?.0.rsplit([' ', '*']).next()?.to_owned());
    declarations().iter().filter_map(name).collect()
}

#[cfg(feature = "header")]
#[test]
fn the_committed_header_is_what_cbindgen_writes() {
    let generated = concat!(env!("OUT_DIR"), "/mkb.h");
    assert!(std::fs::read_to_string(generated).unwrap() == HEADER, "run: cp {generated} include/mkb.h");
}

#[test]
fn the_example_in_the_header_runs() {
    let example = HEADER.lines().skip_while(|line| !line.contains("#include <mkb.h>"));
    let example =
        example.take_while(|line| !line.contains("The promise")).map(|line| format!("{}\n", &line[2..]));
    let source = scratch("header_example.c");
    std::fs::write(&source, example.collect::<String>()).unwrap();
    let Some(program) = compile(&source, Link::Shared, "header_example") else { return };
    assert_eq!(output(&mut Command::new(program)), "2 to 2 items\n");
}

#[test]
fn the_first_program_runs_against_both_libraries() {
    for link in [Link::Shared, Link::Static] {
        let Some(program) = compile(&in_checkout("c_examples/first.c"), link, "first") else { return };
        let printed = output(&mut Command::new(program));
        let items = printed.strip_prefix("every optimum has 3 to 4 items\nthe optimum is 285, with items ");
        assert!(matches!(items, Some("0 1 3\n" | "0 1 4 5\n")), "{printed}");
    }
}
