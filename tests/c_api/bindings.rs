//! No binding may fall behind the header.

use crate::header;
use crate::toolchain::in_checkout;

/// The code of a file, or of all files in a folder, without its line comments.
pub fn code(path: &str, comment: &str) -> String {
    let path = in_checkout(path);
    let files = match path.read_dir() {
        Ok(folder) => folder.map(|entry| entry.unwrap().path()).filter(|path| path.is_file()).collect(),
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

#[test]
fn python_calls_every_function_and_has_every_constant() {
    let code = code("bindings/python/src/mkb", "#");
    // Words end in a space, so that a function's twin cannot stand in for it.
    let words = code.replace([',', '(', ')', '\n'], " ");
    assert_has(&words, header::functions().iter().map(|name| format!("lib.{name} ")));
    assert_has(&code, constants());
}

#[test]
fn python_declares_the_arguments_of_every_function() {
    let c_type = |argument: &str| match argument.split_whitespace().next() {
        _ if argument.contains('*') => "PTR",
        Some("int32_t" | "mkb_status") => "I32",
        Some("int64_t") => "I64",
        Some("double") => "F64",
        Some("void") => "",
        _ => panic!("an argument of an unknown type: {argument}"),
    };
    let entry = |(declaration, name): (String, String)| {
        let mut depth = 0;
        let arguments = declaration.split_once('(').unwrap().1.trim_end_matches(");").split(|character| {
            depth += i32::from(character == '(') - i32::from(character == ')');
            character == ',' && depth == 0
        });
        format!("\"{name}\": [{}],", arguments.map(c_type).collect::<Vec<_>>().join(", "))
    };
    let prototypes = header::declarations().into_iter().filter(|line| line.contains('('));
    assert_has(
        &code("bindings/python/src/mkb/_library.py", "#"),
        prototypes.zip(header::functions()).map(entry),
    );
}
