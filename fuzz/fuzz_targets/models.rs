//! LP, MPS and OPB.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| mkb_fuzz::check(bytes, &["lp", "mps", "opb"], None));
