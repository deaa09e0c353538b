//! Every shape and every near neighbour of an easy problem beside HiGHS, on one thread and on fresh seeds.
//!
//! `cargo bench --bench shapes -- [shapes] [neighbours] [NAME...] [limit=SECONDS] [seeds=N] [scale=FACTOR] [list]`
//!
//! With `list` it only writes the instances and prints their paths.

mod measure;
#[path = "../../tests/common/neighbours.rs"]
mod near;
mod neighbours;
#[path = "../../tests/common/shapes.rs"]
mod shapes;

use std::path::PathBuf;

use measure::{FIRST_SEED, Times, compare, highs, in_project, written};
use near::NEIGHBOURS;
use shapes::{SHAPES, Shape};

const HEADER: &str = "| shape | m × n | runs | solve, ms | exact range, ms | HiGHS, ms | HiGHS stopped | HiGHS ÷ solve | worst | unfinished |\n|---|---|--:|--:|--:|--:|--:|--:|--:|--:|";

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|word| word != "--bench").collect();
    let option = |name: &str, default: f64| {
        let given = arguments.iter().find_map(|word| word.strip_prefix(name)?.strip_prefix('='));
        given.map_or(default, |text| text.parse().expect("an option takes a number"))
    };
    let names: Vec<&str> =
        arguments.iter().map(String::as_str).filter(|&word| !word.contains('=') && word != "list").collect();
    let known = SHAPES.iter().map(|shape| shape.name).chain(NEIGHBOURS.iter().map(|kind| kind.name));
    for name in &names {
        assert!(
            known.clone().chain(["shapes", "neighbours"]).any(|known| known == *name),
            "there is no shape {name}"
        );
    }
    let is_chosen =
        |table: &str, name: &str| names.is_empty() || names.contains(&table) || names.contains(&name);
    let shapes: Vec<_> = SHAPES.iter().filter(|shape| is_chosen("shapes", shape.name)).collect();
    let kinds: Vec<_> = NEIGHBOURS.iter().filter(|kind| is_chosen("neighbours", kind.name)).collect();
    let (seeds, limit) = (option("seeds", 10.0) as u64, option("limit", 10.0));
    let items = |shape: &Shape| (shape.usual_items as f64 * option("scale", 1.0)) as usize;
    if arguments.iter().any(|word| word == "list") {
        let of_kinds =
            kinds.iter().map(|kind| neighbours::instances(kind, seeds)).flat_map(|(own, twins)| [own, twins]);
        let files = shapes.iter().map(|shape| instances(shape, items(shape), seeds)).chain(of_kinds);
        return files.flatten().for_each(|file| println!("{}", file.display()));
    }
    if !shapes.is_empty() {
        println!("{HEADER}");
        shapes.iter().for_each(|shape| report(shape, items(shape), seeds, limit));
    }
    if !kinds.is_empty() {
        println!("\n{}", neighbours::HEADER);
        kinds.iter().for_each(|kind| neighbours::report(kind, seeds, limit));
    }
}

/// Prints one line of the table, of geometric means.
fn report(shape: &Shape, items: usize, seeds: u64, highs_limit: f64) {
    let files = instances(shape, items, seeds);
    let times: Vec<Times> = files
        .iter()
        .zip(&highs(&files, highs_limit))
        .map(|(file, answer)| compare(file, answer, true, highs_limit))
        .collect();
    let mean = |of: fn(&Times) -> f64| {
        (times.iter().map(|one| of(one).ln()).sum::<f64>() / times.len() as f64).exp()
    };
    println!(
        "| `{}` | {} × {items} | {} | {:.2} | {:.2} | {:.0} | {} | {:.0} | {:.1} | {} |",
        shape.name,
        shape.generate(items, FIRST_SEED).capacities.len(),
        times.len(),
        1e3 * mean(|one| one.solve),
        1e3 * mean(|one| one.range),
        1e3 * mean(|one| one.highs),
        times.iter().filter(|one| !one.highs_finished).count(),
        mean(|one| one.highs / one.solve),
        times.iter().map(|one| one.highs / one.solve).fold(f64::INFINITY, f64::min),
        times.iter().filter(|one| !one.finished).count(),
    );
}

/// The shape's reference file if there is one, and fresh seeds.
fn instances(shape: &Shape, items: usize, seeds: u64) -> Vec<PathBuf> {
    let reference = in_project(&format!("tests/reference/structured/{}.json", shape.name));
    let write = |seed| written(&format!("{}-{items}-{seed}", shape.name), &shape.generate(items, seed));
    let reference = (items == shape.usual_items && reference.exists()).then_some(reference);
    reference.into_iter().chain((FIRST_SEED..FIRST_SEED + seeds).map(write)).collect()
}
