//! Reading speed in each format, with detection, beside the standard library's splitting and parsing alone.
//!
//! `cargo bench --bench reading`

use std::hint::black_box;
use std::time::Instant;

use mkb::unstable::{self, Family, ReadOptions};
use mkb::{Instance, Problem};

const ITEMS: usize = 200_000;
const ROWS: usize = 10;

fn megabytes_per_second(text: &str, work: impl Fn()) -> f64 {
    let seconds = |_| {
        let start = Instant::now();
        work();
        start.elapsed().as_secs_f64()
    };
    text.len() as f64 / 1e6 / (0..3).map(seconds).fold(f64::INFINITY, f64::min)
}

fn written(write: impl FnOnce(&mut Vec<u8>) -> std::io::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn in_hundredths(problem: &Problem) -> Instance {
    let row = |number: &dyn Fn(usize) -> mkb::Decimal, count| {
        (0..count).map(|index| number(index).to_f64() / 100.0).collect::<Vec<_>>()
    };
    let weights: Vec<_> =
        (0..ROWS).map(|index| row(&|item| problem.weight(index, item), problem.items())).collect();
    let (profits, capacities) = (
        row(&|item| problem.profit(item), problem.items()),
        row(&|index| problem.limits(index).1.unwrap(), ROWS),
    );
    Problem::from_f64(&profits, &weights, &capacities).unwrap().into()
}

fn files(items: usize) -> Vec<(&'static str, String)> {
    let instances = [unstable::generate(Family::ChuBeasley { tightness: 0.5 }, items, ROWS, 1).unwrap()];
    let (instance, orlib) = (&instances[0], written(|out| unstable::write_orlib(out, &instances)));
    let body: Vec<&str> = orlib.split_whitespace().skip(4).collect();
    let wrapped: String =
        body.chunks(items).flat_map(|row| row.chunks(7)).map(|line| line.join(" ") + "\n").collect();
    let item = |item| (0..=ROWS).map(|row| body[row * items + item]).collect::<Vec<_>>().join(" ") + "\n";
    let by_item = body[(ROWS + 1) * items..].join(" ") + "\n" + &(0..items).map(item).collect::<String>();
    vec![
        ("7 numbers a line", format!("{items} {ROWS}\n{wrapped}")),
        ("a line per item", format!("# n m, capacities, then profit weights\n{items} {ROWS}\n{by_item}")),
        ("decimals", written(|out| unstable::write_orlib(out, &[in_hundredths(&instance.problem)]))),
        ("OR-Library", orlib.clone()),
        ("JSON", written(|out| unstable::write_json(out, instance))),
        ("CSV", written(|out| unstable::write_csv(out, instance))),
        ("LP", written(|out| unstable::write_lp(out, instance, None))),
        ("MPS", written(|out| unstable::write_mps(out, instance, None))),
    ]
}

fn main() {
    println!("| file | MB | MB/s | ratio |\n|---|--:|--:|--:|");
    for (name, text) in files(ITEMS) {
        let ours = megabytes_per_second(&text, || {
            let reading = unstable::read_bytes(text.as_bytes(), "", &ReadOptions::default()).unwrap();
            assert_eq!(reading.instances[0].problem.items(), ITEMS);
        });
        let plain = megabytes_per_second(&text, || {
            let words = text.split([' ', '\n', ',']);
            black_box(words.filter_map(|word| word.parse().ok()).collect::<Vec<f64>>());
        });
        println!("| {name} | {:.1} | {ours:.0} | {:.2} |", text.len() as f64 / 1e6, ours / plain);
    }
}
