//! What every fuzz target checks: no reader panics, and whatever is read survives every writer.

use std::slice;

use mkb::Instance;
use mkb::unstable::{
    Narrow, ReadOptions, read_bytes, write_csv, write_json, write_lp, write_mps, write_opb, write_orlib,
};

/// Reads `bytes` with detection, and as each of `formats`.
pub fn check(bytes: &[u8], formats: &[&str], capacities: Option<&[u8]>) {
    let mut checked = false;
    for format in formats.iter().copied().map(Some).chain([None]) {
        let options = ReadOptions { format, capacities, ..ReadOptions::default() };
        let Ok(reading) = read_bytes(bytes, "fuzz", &options) else { continue };
        if !checked {
            round_trips(&reading.instances[0]);
            checked = true;
        }
    }
}

type Writer = fn(&mut Vec<u8>, &Instance) -> std::io::Result<()>;

fn round_trips(instance: &Instance) {
    let writers: [(Option<Narrow>, Writer); 6] = [
        (None, |out, instance| write_json(out, instance)),
        (None, |out, instance| write_lp(out, instance, None)),
        (None, |out, instance| write_mps(out, instance, None)),
        (Some(Narrow::Opb), |out, instance| write_opb(out, instance, None)),
        (Some(Narrow::Csv), |out, instance| write_csv(out, instance)),
        (Some(Narrow::Orlib), |out, instance| write_orlib(out, slice::from_ref(instance))),
    ];
    for (narrow, write) in writers {
        if narrow.is_some_and(|format| format.check(instance).is_err()) {
            continue;
        }
        let mut file = Vec::new();
        write(&mut file, instance).unwrap();
        let text = String::from_utf8_lossy(&file);
        let again = read_bytes(&file, "fuzz", &ReadOptions::default());
        let again = &again.unwrap_or_else(|error| panic!("{text}\n{error}")).instances[0];
        // OR-Library's layout has no sense and no lower limits, and OPB and a table spell some bounds as rows.
        let problem = &instance.problem;
        let has_rows_for_bounds = narrow.is_some() && again.problem.constraints() > problem.constraints();
        let has_lower_limit = (0..problem.constraints()).any(|row| problem.limits(row).0.is_some());
        let loses_sense = narrow == Some(Narrow::Orlib) && (problem.objective().minimises || has_lower_limit);
        assert!(again.problem == *problem || has_rows_for_bounds || loses_sense, "{text}");
    }
}
