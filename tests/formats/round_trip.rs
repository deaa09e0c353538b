//! Every export reads back to the same problem, without a flag, whatever its names are.

use mkb::unstable::{Random, Tightening, write_csv, write_json, write_lp, write_mps, write_orlib};
use mkb::{CountRange, Instance, Problem};

use crate::support::read;

#[rustfmt::skip]
pub const AWKWARD_NAMES: [&str; 40] = [
    "plain", "two words", "say \"hi\"", "a,b", "a;b;c;d;e", "<b>&amp;", "line\nbreak", "return\rhere", "a\t1\t2\t3\t4",
    "=1+1", "+1", "-x", "@cmd", "'quoted", "'=x", " padded ", "", "12", "1.234", "e5", "inf", "End", "st", "free",
    "capacity", "Total", "profit", "value pack", "name", "id", "max", "#1", "Zoë 勒", "\u{1b}[31m", "x1", "a\\b",
    "mkb_taken", "__dummy", "two_words", "a very long name that goes on well past the width of any field or comment",
];

fn awkward_instance(random: &mut Random) -> Instance {
    let (items, rows) = (random.below(7), random.below(5));
    let (largest, divisor) = [(3, 1.0), (1000, 1.0), (9999, 1000.0), (1 << 50, 1.0)][random.below(4)];
    let mut numbers = |count, least| {
        (0..count).map(|_| random.between(least, largest) as f64 / divisor).collect::<Vec<_>>()
    };
    let (profits, capacities) = (numbers(items, -largest / 3), numbers(rows, 0));
    let weights: Vec<_> = (0..rows).map(|_| numbers(items, 0)).collect();
    let mut instance = Instance::from(Problem::from_f64(&profits, &weights, &capacities).unwrap());
    let mut names = |count| {
        (0..count).map(|_| AWKWARD_NAMES[random.below(AWKWARD_NAMES.len())].to_string()).collect::<Vec<_>>()
    };
    (instance.item_names, instance.constraint_names) = (names(items), names(rows));
    instance.name = names(1).concat() + ".";
    instance
}

fn written(write: impl FnOnce(&mut Vec<u8>) -> std::io::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[test]
fn json_lp_and_mps_keep_everything() {
    let mut random = Random::new(3);
    for _ in 0..1500 {
        let instance = awkward_instance(&mut random);
        let fixings =
            (0..instance.problem.items()).map(|_| [None, Some(true), Some(false)][random.below(3)]).collect();
        let tightening = Tightening { range: CountRange { lower: 0, upper: 2 }, fixings };
        let tightening = Some(&tightening).filter(|_| random.below(2) == 0);
        let (lp, mps) = (
            written(|out| write_lp(out, &instance, tightening)),
            written(|out| write_mps(out, &instance, tightening)),
        );
        for text in [written(|out| write_json(out, &instance)), lp, mps] {
            assert_eq!(read(&text), instance, "{text}");
        }
    }
}

#[test]
fn csv_keeps_the_numbers_and_the_names_of_items_and_constraints() {
    let mut random = Random::new(4);
    for _ in 0..6000 {
        let mut instance = awkward_instance(&mut random);
        instance.name = "test".into();
        // A column with no name in it names nothing.
        if instance.item_names.iter().all(String::is_empty) {
            instance.item_names.fill("a".into());
        }
        let text = written(|out| write_csv(out, &instance));
        assert_eq!(read(&text), instance, "{text}");
        assert!(!["\n=", ",=", "\n+", "\n@", "\n-x"].iter().any(|formula| text.contains(formula)), "{text}");
    }
}

#[test]
fn orlib_keeps_the_numbers() {
    let mut random = Random::new(5);
    for _ in 0..6000 {
        let instances: Vec<_> = (0..=random.below(3)).map(|_| awkward_instance(&mut random)).collect();
        let text = written(|out| write_orlib(out, &instances));
        let again =
            crate::support::try_read(&text, None).unwrap_or_else(|error| panic!("{text}{error}")).instances;
        assert!(again.iter().map(|one| &one.problem).eq(instances.iter().map(|one| &one.problem)), "{text}");
    }
}
