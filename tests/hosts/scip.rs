//! SCIP finds the same optima with and without the plugin, whatever mkb cannot see.

use crate::numbers::Numbers;
use crate::problems::General;
use crate::programs::{Host, assert_refuses, figure, optimum, success};

const HOOKS: [&str; 5] = ["none", "solution", "lp", "range", "all"];
/// SCIP's presolve would finish most small models before the plugin has a turn.
const UNPRESOLVED: &str = "presolving/maxrounds = 0\nheuristics/trivial/freq = -1\n";

/// What each hook prints.
fn run(host: &Host, model: &str, settings: &str) -> [String; 5] {
    host.write("model.lp", model);
    host.write("scip.set", settings);
    HOOKS.map(|hook| success(host.command(hook).args(["model.lp", "scip.set"])))
}

/// A packing problem in LP format, with more rows.
fn lp(sample: &Numbers, more: &str) -> String {
    let each = |text: &dyn Fn(usize) -> String| (0..sample.profits.len()).map(text).collect::<String>();
    let sum = |numbers: &[i64]| each(&|item| format!(" {:+} x{item}\n", numbers[item]));
    let rows = sample.weights.iter().zip(&sample.capacities);
    let rows: String = rows.map(|(row, capacity)| format!("{} <= {capacity}\n", sum(row))).collect();
    let items = each(&|item| format!(" x{item}"));
    format!("Maximize\n{}Subject To\n{rows}{more}Binary\n{items}\nEnd\n", sum(&sample.profits))
}

#[test]
fn every_hook_agrees_with_brute_force() {
    let Some(host) = Host::new("scip_host") else { return };
    let mut turns = 0;
    for seed in 0..24 {
        let sample = General::draw(seed, 6 + seed as usize % 6, &[1, 3, 1]);
        for output in run(&host, &sample.lp(), ["", UNPRESOLVED][seed as usize % 2]) {
            assert_eq!(optimum(&output), sample.brute_force(), "seed {seed}: {output}");
            turns += figure(&output, "turns");
        }
    }
    assert!(turns >= 24, "{turns}");
}

#[test]
fn a_constraint_that_mkb_lacks_keeps_its_optimum() {
    let Some(host) = Host::new("scip_host") else { return };
    let (mut ranges, mut fixings) = (0, 0);
    for seed in 0..8 {
        let sample = Numbers::correlated(16, 3, seed);
        // A set of type 1 forbids a pair of items that mkb's own optimum holds.
        let chosen = sample.solve().1;
        let [one, other, ..] = Vec::from_iter((0..16).filter(|&item| chosen[item]))[..] else { panic!() };
        let model = lp(&sample, "").replace("End", &format!("SOS\n s: S1:: x{one}:1 x{other}:2\nEnd"));
        let allowed = (0..1 << 16).filter(|set| set >> one & set >> other & 1 == 0);
        let best = allowed.filter_map(|set| sample.value(|item| set >> item & 1 == 1)).max();
        for output in run(&host, &model, UNPRESOLVED) {
            assert_eq!(optimum(&output), best, "seed {seed}: {output}");
            (ranges, fixings) = (ranges + figure(&output, "ranges"), fixings + figure(&output, "fixings"));
        }
    }
    assert!(ranges > 0 && fixings > 0, "{ranges} ranges, {fixings} fixings");
}

#[test]
fn the_plugin_steps_aside_for_continuous_variables_that_share_rows() {
    let Some(host) = Host::new("scip_host") else { return };
    let rows = " 300 x0 - y - z <= 0\n 200 x1 + 2 y + z <= 420\n 100 x2 + y + 3 z <= 790\n";
    let [alone, .., hooked] = run(&host, &lp(&Numbers::correlated(16, 3, 1), rows), UNPRESOLVED);
    assert_eq!((optimum(&hooked), figure(&hooked, "turns")), (optimum(&alone), 0));
}

#[test]
fn what_fits_within_the_tolerance_is_kept() {
    let Some(host) = Host::new("scip_host") else { return };
    for (weight, capacity) in [("0.1666667", "1"), ("1666.667", "10000")] {
        let sample = Numbers { profits: vec![1; 8], weights: Vec::new(), capacities: Vec::new() };
        let row: String = (0..8).map(|item| format!(" + {weight} x{item}")).collect();
        let outputs = run(&host, &lp(&sample, &format!("{row} <= {capacity}\n")), UNPRESOLVED);
        assert_eq!(figure(&outputs[4], "turns"), 1);
        assert_eq!(outputs.map(|output| optimum(&output)), [Some(6); 5], "{weight}");
    }
}

#[test]
fn the_range_saves_nodes_and_the_search_all_but_the_root() {
    let Some(host) = Host::new("scip_host") else { return };
    let mut nodes = [0; 5];
    for sample in (0..3).map(|seed| Numbers::correlated(40, 5, seed)) {
        let outputs = run(&host, &lp(&sample, ""), "propagating/mkb/firstturn = 60\n");
        for (output, nodes) in outputs.iter().zip(&mut nodes) {
            assert_eq!(optimum(output), Some(sample.solve().0));
            *nodes += figure(output, "nodes");
        }
    }
    let [_, solution, _, range, all] = nodes;
    assert!(range < solution && all == 3, "{nodes:?}");
}

#[test]
fn stopped_turns_keep_the_optimum() {
    let Some(host) = Host::new("scip_host") else { return };
    let sample = Numbers::correlated(50, 10, 1);
    host.write("model.lp", &lp(&sample, ""));
    host.write("scip.set", &format!("{UNPRESOLVED}propagating/mkb/firstturn = 0\n"));
    let output = success(&mut host.command("all model.lp scip.set"));
    assert_eq!(optimum(&output), Some(sample.solve().0));
}

#[test]
fn an_error_reaches_the_user() {
    let Some(host) = Host::new("scip_host") else { return };
    assert_refuses(&mut host.command("all missing.lp"), "missing.lp");
    assert_refuses(&mut host.command("most missing.lp"), "usage");
}
