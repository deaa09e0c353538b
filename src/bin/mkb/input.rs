//! Reads the file, says how it was understood, and picks the instances.

use std::io;
use std::path::Path;

use mkb::Instance;
use mkb::unstable::{ReadOptions, Reading, load, load_capacities, load_stream, read_bytes, read_file};

use crate::arguments::Shared;
use crate::display::tell;
use crate::failure::{Failure, Result};

pub fn instances(shared: &Shared) -> Result<Vec<Instance>> {
    let capacities = shared.capacities.as_deref().map(load_capacities).transpose()?;
    let ignore = Vec::from_iter(shared.ignore.iter().map(String::as_str));
    let options = ReadOptions {
        format: shared.format.as_deref(),
        capacities: capacities.as_deref(),
        instance: shared.instance.as_deref(),
        sheet: shared.sheet.as_deref(),
        profit: shared.profit.as_deref(),
        ignore: &ignore,
        columns: shared.columns.as_deref(),
        maximises: (shared.maximise || shared.minimise).then_some(shared.maximise),
    };
    let (origin, reading) = if shared.file == Path::new("-") {
        ("standard input".into(), read_bytes(&load_stream(io::stdin().lock(), 0)?, "stdin", &options)?)
    } else {
        let reading =
            read_file(&shared.file, &options).map_err(|error| with_proposal(error, &shared.file, options))?;
        (shared.file.display().to_string(), reading)
    };
    let Reading { instances, count, layout, notes } = reading;
    let several = if count > 1 { format!(": {count} instances") } else { String::new() };
    tell(&format!("Read {origin} as {layout}{several}."));
    notes.iter().for_each(|note| tell(&format!("note: {note}")));
    Ok(instances)
}

/// Looks beside a refused file for one with the capacities that it lacks.
fn with_proposal(error: mkb::Error, file: &Path, options: ReadOptions) -> Failure {
    let supplies = |other: &Path| {
        let is_named_so = other.file_name().is_some_and(|name| {
            let name = name.to_string_lossy().to_lowercase();
            ["capac", "kapaz", "limit", "budget", "resource"].iter().any(|word| name.contains(word))
        });
        let fits =
            |bytes: Vec<u8>| read_file(file, &ReadOptions { capacities: Some(&bytes), ..options }).is_ok();
        is_named_so
            && other.metadata().is_ok_and(|data| data.is_file() && data.len() < 1 << 20)
            && load(other).is_ok_and(fits)
    };
    if options.capacities.is_none()
        && let Ok(entries) = file.with_file_name(".").read_dir()
        && let Some(other) = entries
            .flatten()
            .map(|entry| file.with_file_name(entry.file_name()))
            .filter(|other| supplies(other))
            .min()
    {
        return Failure::Input(format!("{error}\nA file beside it fits: --capacities {}", other.display()));
    }
    error.into()
}
