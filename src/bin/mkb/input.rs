//! Reads the file, says how it was understood, and picks the instances.

use std::ffi::OsStr;
use std::io;
use std::path::Path;

use mkb::Instance;
use mkb::unstable::{NO_CAPACITIES, ReadOptions, Reading, counted, load, load_stream, read_bytes, read_file};

use crate::arguments::Shared;
use crate::display::tell;
use crate::failure::{Failure, Result};

pub fn instances(shared: &Shared) -> Result<Vec<Instance>> {
    let capacities = shared.capacities.as_deref().map(capacities).transpose()?;
    let options = ReadOptions { format: shared.format.as_deref(), capacities: capacities.as_deref() };
    let (origin, reading) = if shared.file == Path::new("-") {
        ("standard input".into(), read_bytes(&load_stream(io::stdin().lock(), 0)?, "stdin", &options)?)
    } else {
        let reading = read_file(&shared.file, &options)
            .map_err(|error| with_proposal(error, &shared.file, options.format))?;
        (shared.file.display().to_string(), reading)
    };
    let Reading { mut instances, layout, notes } = reading;
    let several =
        if instances.len() > 1 { format!(": {} instances", instances.len()) } else { String::new() };
    tell(&format!("Read {origin} as {layout}{several}."));
    notes.iter().for_each(|note| tell(&format!("note: {note}")));
    if let Some(choice) = &shared.instance {
        instances = vec![instances.swap_remove(position(&instances, choice)?)];
    }
    for instance in instances.iter().filter(|instance| instance.problem.rounded_rows() > 0) {
        let rows = counted(instance.problem.rounded_rows(), "row");
        tell(&format!(
            "warning: {}: {rows} had too many digits for 63 bits; results hold for the rounded numbers",
            instance.name
        ));
    }
    Ok(instances)
}

/// The second file's contents, or the list itself.
fn capacities(argument: &OsStr) -> Result<Vec<u8>> {
    let (path, text) = (Path::new(argument), argument.as_encoded_bytes());
    let is_list = text.contains(&b'=') && !path.exists()
        || text.iter().all(|byte| b"0123456789.,;+-eE ".contains(byte));
    if is_list {
        return Ok(text.to_vec());
    }
    load(path).map_err(|error| Failure::Input(format!("--capacities {}: {error}", path.display())))
}

/// If a table lacks capacities, looks for a file beside it that supplies them.
fn with_proposal(error: mkb::Error, file: &Path, format: Option<&str>) -> Failure {
    let supplies = |other: &Path| {
        let is_named_so = other.file_name().is_some_and(|name| {
            let name = name.to_string_lossy().to_lowercase();
            ["capac", "kapaz", "limit", "budget", "resource"].iter().any(|word| name.contains(word))
        });
        let fits =
            |bytes: Vec<u8>| read_file(file, &ReadOptions { format, capacities: Some(&bytes) }).is_ok();
        is_named_so
            && other.metadata().is_ok_and(|data| data.is_file() && data.len() < 1 << 20)
            && load(other).is_ok_and(fits)
    };
    if error.to_string().contains(NO_CAPACITIES)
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

fn position(instances: &[Instance], choice: &str) -> Result<usize> {
    let by_number = choice.parse::<usize>().ok().filter(|number| (1..=instances.len()).contains(number));
    let by_name = |name: &str| {
        let exactly = instances.iter().position(|instance| instance.name == name);
        exactly.or_else(|| instances.iter().position(|instance| instance.name.eq_ignore_ascii_case(name)))
    };
    let without_extension = || by_name(choice.rsplit_once('.')?.0);
    by_number.map(|number| number - 1).or_else(|| by_name(choice)).or_else(without_extension).ok_or_else(|| {
        let (count, first) = (counted(instances.len(), "instance"), &instances[0].name);
        Failure::Input(format!("there is no instance {choice:?}: the file has {count}, counted from 1, and the first is {first:?}"))
    })
}
