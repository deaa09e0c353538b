//! Column generation packs every demand, and its bound is that of the LP over all patterns.

use mkb::unstable::Random;

use crate::programs::{Host, assert_refuses, figure, make, success};

const CAPACITY: i64 = 60;
const COPIES: i64 = 7;

/// The types that come of cutting full bins into three. With the same demand for each, those bins are optimal.
fn planted(seed: u64, bins: usize) -> Vec<[i64; 2]> {
    let random = &mut Random::new(seed);
    let mut draw = || [(); 2].map(|()| random.between(12, 24));
    let cut = |_| {
        let (first, second) = (draw(), draw());
        [first, second, [0, 1].map(|side| CAPACITY - first[side] - second[side])]
    };
    (0..bins).flat_map(cut).collect()
}

/// Checks that each pattern fits and each demand is met, and returns the number of bins.
fn bins_used(output: &str, types: &[[i64; 2]]) -> i64 {
    let (mut bins, mut packed) = (0, vec![0; types.len()]);
    for (times, pattern) in output.lines().filter_map(|line| line.split_once(" times: ")) {
        let (times, mut load) = (times.parse::<i64>().unwrap(), [0; 2]);
        for (kind, copies) in pattern.split(' ').map(|entry| entry.split_once('x').unwrap()) {
            let (kind, copies) = (kind.parse::<usize>().unwrap(), copies.parse::<i64>().unwrap());
            packed[kind] += times * copies;
            load = [0, 1].map(|side| load[side] + copies * types[kind][side]);
        }
        assert!(load.iter().all(|&load| load <= CAPACITY), "{pattern}");
        bins += times;
    }
    assert!(packed.iter().all(|&packed| packed >= COPIES), "{output}");
    bins
}

#[test]
fn the_bound_is_a_planted_optimum_and_several_columns_save_rounds() {
    let Some(host) = Host::new("bin_packing") else { return };
    let mut rounds = [0; 2];
    for seed in 0..3 {
        let types = planted(seed, 5);
        let lines: String =
            types.iter().map(|[first, second]| format!("{first} {second} {COPIES}\n")).collect();
        host.write("bins.vbp", &format!("2\n{CAPACITY} {CAPACITY}\n{}\n{lines}", types.len()));
        for (rounds, columns) in rounds.iter_mut().zip(["1", "8"]) {
            let output = success(host.command("bins.vbp").arg(columns));
            assert_eq!(figure(&output, "bound"), 5 * COPIES, "seed {seed}: {output}");
            assert_eq!(figure(&output, "bins"), bins_used(&output, &types));
            // A basic solution of the LP has at most a pattern for each type to round up.
            assert!(figure(&output, "bins") <= 5 * COPIES + types.len() as i64, "seed {seed}: {output}");
            *rounds += figure(&output, "rounds");
        }
    }
    assert!(rounds[0] > 2 * rounds[1], "{rounds:?}");
}

#[test]
fn the_bound_sees_more_than_the_volume_and_errors_reach_the_user() {
    let Some(host) = Host::new("bin_packing") else { return };
    host.write("bins.vbp", "1\n10\n2\n6 4\n5 3\n");
    assert!(success(&mut host.command("bins.vbp")).contains("bins 6 bound 6 "));
    host.write("bins.vbp", "1\n10\n1\n11 4\n");
    assert_refuses(&mut host.command("bins.vbp"), "out of range");
    host.write("bins.vbp", "1\n10\n2\n6 4\n");
    assert_refuses(&mut host.command("bins.vbp"), "ends early");
}

#[test]
fn a_stopped_pricing_call_gives_no_bound() {
    let Some(host) = Host::new("bin_packing") else { return };
    host.write("bins.vbp", "1\n10\n2\n6 4\n4 4\n");
    assert!(success(&mut host.command("bins.vbp")).contains("bins 4 bound 4 "));

    let source = include_str!("../../c_examples/bin_packing.c");
    let stopped = source.replace("return pricer;", "mkb_interrupt(pricer);\n    return pricer;");
    host.write("bin_packing.c", &stopped);
    host.write("host.h", include_str!("../../c_examples/host.h"));
    make("bin_packing", &host.folder, &host.folder);
    assert_refuses(&mut host.command("bins.vbp"), "pricing was stopped");
}
