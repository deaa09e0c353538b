//! CSV and TSV. What follows a tilde is a second file of capacities.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut parts = bytes.splitn(2, |&byte| byte == b'~');
    mkb_fuzz::check(parts.next().unwrap_or_default(), &["csv"], parts.next());
});
