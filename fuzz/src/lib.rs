//! What every fuzz target checks: no reader panics, and whatever is read survives every writer.

use std::slice;

use mkb::unstable::{ReadOptions, read_bytes, write_csv, write_json, write_lp, write_mps, write_orlib};
use mkb::{Decimal, Instance, Problem};

/// Reads `bytes` with detection, and as each of `formats`.
pub fn check(bytes: &[u8], formats: &[&str], capacities: Option<&[u8]>) {
    let mut checked = false;
    for format in formats.iter().copied().map(Some).chain([None]) {
        let Ok(reading) = read_bytes(bytes, "fuzz", &ReadOptions { format, capacities }) else { continue };
        if !checked {
            round_trips(&reading.instances[0]);
            checked = true;
        }
    }
}

fn round_trips(instance: &Instance) {
    let mut files: [Vec<u8>; 5] = Default::default();
    write_json(&mut files[0], instance).unwrap();
    write_csv(&mut files[1], instance).unwrap();
    write_orlib(&mut files[2], slice::from_ref(instance)).unwrap();
    write_lp(&mut files[3], instance, None).unwrap();
    write_mps(&mut files[4], instance, None).unwrap();
    for file in files {
        let text = String::from_utf8_lossy(&file);
        let again = read_bytes(&file, "fuzz", &ReadOptions::default());
        let again = again.unwrap_or_else(|error| panic!("{text}\n{error}"));
        assert_eq!(numbers(&again.instances[0].problem), numbers(&instance.problem), "{text}");
    }
}

fn numbers(problem: &Problem) -> Vec<Vec<Decimal>> {
    let items = || 0..problem.items();
    let row = |row| items().map(|item| problem.weight(row, item)).chain([problem.capacity(row)]).collect();
    (0..problem.constraints()).map(row).chain([items().map(|item| problem.profit(item)).collect()]).collect()
}
