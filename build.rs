//! Sets a flag of the linker, and generates the C header into `OUT_DIR`. A test keeps `include/mkb.h` equal to it.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");

    // The panic hook points into the library, so `dlclose` must leave it mapped.
    if env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "linux") {
        println!("cargo::rustc-link-arg-cdylib=-Wl,-z,nodelete");
    }

    #[cfg(feature = "header")]
    generate_header();
}

#[cfg(feature = "header")]
fn generate_header() {
    println!("cargo::rerun-if-changed=src/ffi");
    println!("cargo::rerun-if-changed=cbindgen.toml");

    let config = cbindgen::Config::from_file("cbindgen.toml").expect("cbindgen.toml is valid");
    let header = std::path::Path::new(&env::var_os("OUT_DIR").expect("cargo sets OUT_DIR")).join("mkb.h");
    match cbindgen::Builder::new().with_config(config).with_src("src/ffi/mod.rs").generate() {
        Ok(bindings) => drop(bindings.write_to_file(header)),
        // The compiler explains a syntax error better, so let it run.
        Err(error) => println!("cargo::warning=no C header was generated: {error}"),
    }
}
