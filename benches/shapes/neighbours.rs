//! The near neighbours of easy problems, beside their twins and HiGHS.

use std::path::PathBuf;

use crate::measure::{FIRST_SEED, compare, highs, own_time, written};
use crate::near::Neighbour;

/// Prints one line of the table, of medians over the seeds.
pub fn report(kind: &Neighbour, seeds: u64, highs_limit: f64) {
    let (files, twins) = instances(kind, seeds);
    let times: Vec<_> = files
        .iter()
        .zip(&highs(&files, highs_limit))
        .map(|(file, answer)| compare(file, answer, kind.is_about_the_range(), highs_limit))
        .collect();
    let ours = median(times.iter().map(|one| if kind.is_about_the_range() { one.range } else { one.solve }));
    let theirs = median(times.iter().map(|one| one.highs));
    let twin = (!twins.is_empty()).then(|| median(twins.iter().map(|file| own_time(file, highs_limit))));
    let numbers = kind.generate(kind.usual_items, FIRST_SEED);
    println!(
        "| `{}` | {} × {} | {:.1} | {} | {:.0} | {} | {:.1} | {} |",
        kind.name,
        numbers.capacities.len(),
        numbers.profits.len(),
        1e3 * ours,
        twin.map_or(String::new(), |twin| format!("{:.1}", ours / twin)),
        1e3 * theirs,
        times.iter().filter(|one| !one.highs_finished).count(),
        theirs / ours,
        times.iter().filter(|one| !one.finished).count(),
    );
}

pub const HEADER: &str = "| kind | m × n | mkb, ms | ÷ twin | HiGHS, ms | HiGHS stopped | HiGHS ÷ mkb | unfinished |\n|---|---|--:|--:|--:|--:|--:|--:|";

/// The files of a kind, and of its twins.
pub fn instances(kind: &Neighbour, seeds: u64) -> (Vec<PathBuf>, Vec<PathBuf>) {
    let (items, seeds) = (kind.usual_items, FIRST_SEED..FIRST_SEED + seeds);
    let own = seeds
        .clone()
        .map(|seed| written(&format!("{}-{items}-{seed}", kind.name), &kind.generate(items, seed)));
    let twin = |seed| Some(written(&format!("{}.twin-{items}-{seed}", kind.name), &kind.twin(items, seed)?));
    (own.collect(), seeds.filter_map(twin).collect())
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    (values[values.len() / 2] + values[(values.len() - 1) / 2]) / 2.0
}
