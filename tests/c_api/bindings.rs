//! No binding may fall behind the header.

use crate::header;
use crate::toolchain::in_checkout;

/// The code of a file, or of all files in a folder, without its line comments.
pub fn code(path: &str, comment: &str) -> String {
    let path = in_checkout(path);
    let files = match path.read_dir() {
        Ok(folder) => folder.map(|entry| entry.unwrap().path()).collect(),
        Err(_) => vec![path],
    };
    let text: String = files.iter().map(|file| std::fs::read_to_string(file).unwrap()).collect();
    text.lines().map(|line| format!("{}\n", line.split(comment).next().unwrap())).collect()
}

#[track_caller]
fn assert_has(code: &str, expected: impl Iterator<Item = String>) {
    let missing: Vec<_> = expected.filter(|text| !code.contains(text)).collect();
    assert!(missing.is_empty(), "the binding lacks {missing:#?}");
}

fn constants() -> impl Iterator<Item = String> {
    let assignment = |line: String| Some(format!("{}\n", line.strip_prefix("#define ")?.replace(' ', " = ")));
    header::declarations().into_iter().filter_map(assignment)
}

#[test]
fn cpp_calls_every_function() {
    assert_has(&code("include/mkb.hpp", "//"), header::functions().iter().map(|name| format!("::{name}(")));
}

#[test]
fn fortran_binds_every_function_and_constant() {
    let functions = header::functions().into_iter().map(|name| format!("name=\"{name}\")"));
    assert_has(&code("bindings/fortran", "!"), functions.chain(constants()));
}

#[test]
fn julia_calls_every_function_and_has_every_constant() {
    let functions = header::functions().into_iter().map(|name| format!("libmkb.{name}("));
    assert_has(&code("bindings/julia/src", "#"), functions.chain(constants()));
}
