//! Each binding offers all of the header, beyond declaring it.

use crate::header;
use crate::toolchain::in_checkout;

/// The code of a file, or of all files in a folder but the generated ones, without its line comments.
pub fn code(path: &str, comment: &str) -> String {
    let path = in_checkout(path);
    let files = match path.read_dir() {
        Ok(folder) => folder.map(|entry| entry.unwrap().path()).filter(|path| path.is_file()).collect(),
        Err(_) => vec![path],
    };
    let texts = files.iter().map(|file| std::fs::read_to_string(file).unwrap());
    let text: String = texts.filter(|text| !text.contains(crate::declarations::NOTICE)).collect();
    text.lines().map(|line| format!("{}\n", line.split(comment).next().unwrap())).collect()
}

/// The functions of a binding that counts from `first`, which needs only one of the two for the last error.
fn functions(first: u8) -> impl Iterator<Item = String> {
    let other = if first == 0 { "mkb_last_error_from_one" } else { "mkb_last_error" };
    header::functions().into_iter().filter(move |name| name != other)
}

#[track_caller]
fn assert_names(code: &str, expected: impl Iterator<Item = String>) {
    let is_in_word = |character: char| character.is_alphanumeric() || "_.:".contains(character);
    let words: Vec<_> = code.split(|character| !is_in_word(character)).collect();
    let missing: Vec<_> = expected.filter(|name| !words.contains(&name.as_str())).collect();
    assert!(missing.is_empty(), "the binding lacks {missing:#?}");
}

#[test]
fn cpp_calls_every_function() {
    assert_names(&code("include/mkb.hpp", "//"), functions(0).map(|name| format!("::{name}")));
}

#[test]
fn fortran_calls_every_function_and_exports_every_constant() {
    let code = code("bindings/fortran/mkb.f90", "!");
    assert_names(&code, functions(1).map(|name| name.replacen("mkb", "c", 1)));
    let exports: String = code.split_inclusive('\n').filter(|line| line.starts_with("  public ::")).collect();
    assert_names(&exports, header::constants().into_iter().map(|(name, _)| name));
}

#[test]
fn julia_calls_every_function() {
    assert_names(&code("bindings/julia/src", "#"), functions(1));
}

#[test]
fn python_calls_every_function() {
    let code = code("bindings/python/src/mkb", "#").replace("_lib.", "lib.");
    assert_names(&code, functions(0).map(|name| format!("lib.{name}")));
}
