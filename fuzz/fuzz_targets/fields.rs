//! JSON, and MiniZinc, OPL and AMPL data.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| mkb_fuzz::check(bytes, &["json", "dzn", "ampl"], None));
