//! The MPI program proves the optimum however the work is cut.

use crate::numbers::Numbers;
use crate::problems::{FRACTIONAL, General};
use crate::programs::{Host, assert_refuses, figure, optimum, success};

#[test]
fn hard_pieces_are_split_and_progress_bounds_the_optimum_that_is_found() {
    let Some(host) = Host::new("cluster") else { return };
    let sample = Numbers::correlated(80, 10, 2);
    host.write("problem.json", &sample.json());
    let (optimum, _) = sample.solve();
    for (ranks, options) in [(2, ""), (3, "--pieces 1 --piece-seconds 0.0005"), (5, "--pieces 20")] {
        let run = host.on_ranks(ranks, &format!("problem.json --trace trace {options}")).output().unwrap();
        let [output, progress] = [run.stdout, run.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert!(run.status.success(), "{options}: {progress}");
        let items = output.lines().last().unwrap().split(' ').skip(1).map(|item| item.parse().unwrap());
        let items: Vec<usize> = items.collect();
        assert_eq!(figure(&output, "optimum"), optimum, "{options}");
        assert_eq!(sample.value(|item| items.contains(&item)), Some(optimum));
        assert_eq!(host.read("trace").unwrap().lines().count() as i64, figure(&output, "tasks"));
        if ranks == 3 {
            assert!(figure(&output, "splits") > 1, "{output}");
            let line = progress.lines().find(|line| line.starts_with("seconds")).unwrap();
            assert!((optimum..optimum + optimum / 20).contains(&figure(line, "bound")), "{line}");
        }
    }
}

#[test]
fn splitting_alone_reaches_the_optimum() {
    let Some(host) = Host::new("cluster") else { return };
    let empty = Numbers { profits: vec![], weights: vec![], capacities: vec![] };
    let samples = (0..4).map(Numbers::awkward).chain((0..3).map(|seed| Numbers::correlated(16, 3, seed)));
    for sample in samples.chain([empty]) {
        host.write("problem.json", &sample.json());
        // No search gets anywhere in that time, so pieces end as single solutions.
        let output = success(&mut host.on_ranks(3, "problem.json --pieces 1 --piece-seconds 1e-9"));
        assert_eq!(figure(&output, "optimum"), sample.brute_force(), "{}", sample.json());
    }
}

#[test]
fn general_models_are_split_to_their_optimum_or_to_nothing() {
    let Some(host) = Host::new("cluster") else { return };
    let mut infeasible = 0;
    for seed in 0..7 {
        let sample = General::draw(seed, 6, if seed < 4 { &[1, 3, 2] } else { &[1, 20, 0, 4] });
        host.write("problem.lp", &sample.lp());
        let output = success(&mut host.on_ranks(3, "problem.lp --pieces 1 --piece-seconds 1e-9"));
        assert_eq!(optimum(&output), sample.brute_force(), "seed {seed}");
        let Some((_, items)) = output.split_once("items") else {
            infeasible += 1;
            continue;
        };
        let mut x = [0; 6];
        for (item, quantity) in
            items.split_whitespace().map(|word| word.split_once('x').unwrap_or((word, "1")))
        {
            x[item.parse::<usize>().unwrap()] = quantity.parse().unwrap();
        }
        assert_eq!(sample.value(&x), optimum(&output), "seed {seed}");
    }
    assert!((1..4).contains(&infeasible), "{infeasible}");
}

#[test]
fn errors_reach_the_user() {
    let Some(host) = Host::new("cluster") else { return };
    host.write("fractional.json", FRACTIONAL);
    host.write("problem.json", &Numbers::awkward(1).json());
    assert_refuses(&mut host.on_ranks(2, "fractional.json"), "cluster: MKB_ERR_DATA: ");
    assert_refuses(&mut host.on_ranks(1, "problem.json"), "start at least 2");
    assert_refuses(&mut host.on_ranks(2, "problem.json --pieces 1.5"), "--pieces needs a whole number");
    assert_refuses(
        &mut host.on_ranks(2, "problem.json --checkpoint missing/file"),
        "cannot write missing/file",
    );
}
