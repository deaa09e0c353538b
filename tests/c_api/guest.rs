//! The library inside a C process. Each program in `programs/` checks one habit of a good guest, and all of
//! them must leave standard output and standard error empty.

use std::process::Command;

use crate::common::library;
use crate::toolchain::*;

fn run_under(wrapper: &[&str], name: &str, link: Link, arguments: &[&str]) {
    let source = in_checkout(&format!("tests/c_api/programs/{name}.c"));
    let unique = format!("{name}-{}", std::thread::current().name().unwrap().replace(':', "_"));
    let Some(program) = compile(&source, link, &unique) else { return };
    // A program that hangs fails its test, and not the whole run.
    assert_eq!(output(Command::new("timeout").arg("300").args(wrapper).arg(program).args(arguments)), "");
}

fn run(name: &str) {
    run_under(&[], name, Link::Shared, &[]);
}

#[test]
fn signal_handling_is_untouched_and_a_handler_can_interrupt() {
    run("signals");
}

#[test]
fn any_floating_point_mode_gives_valid_answers_and_is_kept() {
    run("float_mode");
}

#[test]
fn a_stack_of_256_kib_is_enough() {
    run("small_stack");
}

#[test]
fn many_handles_work_on_many_threads() {
    run("many_threads");
}

#[test]
fn the_library_can_be_opened_and_closed_again_and_again() {
    run_under(&[], "reload", Link::None, &[library("libmkb.so").to_str().unwrap()]);
}

#[test]
fn valgrind_finds_no_error_and_no_leak() {
    let valgrind = ["valgrind", "--quiet", "--error-exitcode=9", "--leak-check=full", "--fair-sched=yes"];
    if has("valgrind") {
        run_under(&valgrind, "every_call", Link::Shared, &[]);
        run_under(&valgrind, "reload", Link::None, &[library("libmkb.so").to_str().unwrap()]);
    }
}

#[test]
fn each_stated_limit_is_served_and_one_more_is_refused() {
    run("limits");
}

#[test]
fn running_out_of_memory_is_a_status() {
    run("out_of_memory");
}
