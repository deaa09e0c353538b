//! What `--start` and `--fix` read. A solution that is accepted must survive being written and read again.
#![no_main]

use mkb::unstable::Items;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let names = ["Old bridge", "Depot", "=Park", "a,b", "Depot"].map(String::from);
    for names in [&names[..], &[]] {
        let items = Items { count: 5, names, continuous: &[false, false, true, false, false] };
        if let Ok(solution) = items.read_solution(bytes) {
            let mut file = Vec::new();
            items.write_solutions(&mut file, std::slice::from_ref(&solution)).unwrap();
            assert_eq!(items.read_solution(&file), Ok(solution));
        }
        if let Ok(list) = str::from_utf8(bytes) {
            let _ = items.read_fixings(list, &mut [None; 5]);
        }
    }
});
