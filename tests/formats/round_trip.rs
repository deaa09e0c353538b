//! Every export reads back to the same problem, without a flag, whatever its names are.

use mkb::unstable::{
    Narrow, Random, Tightening, write_csv, write_json, write_lp, write_mps, write_opb, write_orlib,
};
use mkb::{CountRange, Instance, Problem};

use crate::support::read;

#[rustfmt::skip]
pub const AWKWARD_NAMES: [&str; 62] = [
    "plain", "two words", "say \"hi\"", "a,b", "a;b;c;d;e", "<b>&amp;", "line\nbreak", "return\rhere", "a\t1\t2\t3\t4",
    "=1+1", "+1", "-x", "@cmd", "'quoted", "'=x", " padded ", "", "12", "1.234", "e5", "inf", "End", "st", "free",
    "capacity", "Total", "profit", "value pack", "name", "id", "max", "#1", "Zoë 勒", "\u{1b}[31m", "x1", "a\\b",
    "North >=", "min staff", "time (min)", "Used", "objective constant", "Mandatory", "max units", "9%", "minimise",
    "mkb_one", "mkb_lower_1", "mkb_min", "selected", "minimum", "eel", "Group",
    "Slack", "North total", "#REF!", "Used car", "1:30", "Limit",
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

/// Half of the time with signed rows of any relation, quantities, a sense and a constant.
fn awkward_model(random: &mut Random) -> Instance {
    let mut instance = awkward_instance(random);
    if random.below(2) == 0 {
        return instance;
    }
    let (items, divisor) = (instance.problem.items(), [1.0, 8.0, 1000.0][random.below(3)]);
    let number = |random: &mut Random| random.between(-9, 9) as f64 / divisor;
    if random.below(2) == 0 {
        let largest = [2, 5][random.below(2)];
        instance
            .problem
            .set_quantities(&Vec::from_iter((0..items).map(|_| random.below(largest) as u32)))
            .unwrap();
    }
    for _ in 0..random.below(4) {
        let entries = Vec::from_iter((0..items).map(|item| (item, number(random) * random.below(2) as f64)));
        let (one, other) = (Some(number(random)), Some(number(random)));
        let (lower, upper) = [(one, other), (one, one), (one, None), (None, one)][random.below(4)];
        instance.problem.add_row_f64(&entries, lower, upper).unwrap();
        instance.constraint_names.push(AWKWARD_NAMES[random.below(AWKWARD_NAMES.len())].into());
    }
    let constant = (number(random) * random.below(2) as f64).try_into().unwrap();
    instance.problem.set_objective(random.below(2) == 0, constant);
    instance
}

fn written(write: impl FnOnce(&mut Vec<u8>) -> std::io::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[test]
fn json_lp_mps_and_opb_keep_everything() {
    let mut random = Random::new(3);
    for _ in 0..3000 {
        let instance = awkward_model(&mut random);
        let fixings =
            (0..instance.problem.items()).map(|_| [None, Some(1), Some(0)][random.below(3)]).collect();
        let tightening = Tightening { range: CountRange { lower: 0, upper: 2 }, fixings };
        let tightening = Some(&tightening).filter(|_| random.below(2) == 0);
        let (lp, mps) = (
            written(|out| write_lp(out, &instance, tightening)),
            written(|out| write_mps(out, &instance, tightening)),
        );
        let opb =
            Narrow::Opb.check(&instance).ok().map(|()| written(|out| write_opb(out, &instance, tightening)));
        for text in [written(|out| write_json(out, &instance)), lp, mps].into_iter().chain(opb) {
            let (again, rows) = (read(&text), instance.problem.constraints());
            if tightening.is_none() || text.starts_with('{') {
                assert_eq!(again, instance, "{text}");
            } else {
                assert_eq!(again.constraint_names[..rows], instance.constraint_names, "{text}");
                assert_eq!(
                    again.constraint_names[rows..rows + 2],
                    ["mkb_min_items", "mkb_max_items"],
                    "{text}"
                );
                assert_eq!(again.problem.limits(rows + 1), (None, Some(2.into())), "{text}");
            }
        }
    }
}

#[test]
fn csv_keeps_the_numbers_and_the_names_of_items_and_constraints() {
    let mut random = Random::new(4);
    for _ in 0..6000 {
        let mut instance = awkward_model(&mut random);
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

#[test]
fn a_last_item_that_sums_the_others_stays_an_item_in_csv() {
    let problem = Problem::new(&[1, 2, 3, 6], &[[4, 5, 6, 15]], &[20]).unwrap();
    let mut instance = Instance::from(problem);
    (instance.name, instance.constraint_names) = ("test".into(), vec!["cost".into()]);
    for last in ["Bundle", "'Total", ""] {
        instance.item_names = ["a", "b", "c", last].map(String::from).into();
        assert_eq!(read(written(|out| write_csv(out, &instance))), instance);
    }
}
