//! The number layouts and Pisinger's CSV.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| mkb_fuzz::check(
    bytes,
    &["numbers", "pisinger", "orlib", "capacities,items"],
    None
));
