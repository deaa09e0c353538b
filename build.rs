//! Generates the C header into `OUT_DIR`. A test keeps `include/mkb.h` equal to it.

use std::env;
use std::path::Path;

fn main() {
    println!("cargo::rerun-if-changed=src/ffi");
    println!("cargo::rerun-if-changed=cbindgen.toml");

    // The panic hook points into the library, so `dlclose` must leave it mapped.
    if env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "linux") {
        println!("cargo::rustc-link-arg-cdylib=-Wl,-z,nodelete");
    }

    let config = cbindgen::Config::from_file("cbindgen.toml").expect("cbindgen.toml is valid");
    let header = Path::new(&env::var_os("OUT_DIR").expect("cargo sets OUT_DIR")).join("mkb.h");
    match cbindgen::Builder::new().with_config(config).with_src("src/ffi/mod.rs").generate() {
        Ok(bindings) => drop(bindings.write_to_file(header)),
        // The compiler explains a syntax error better, so let it run.
        Err(error) => println!("cargo::warning=no C header was generated: {error}"),
    }
}
