//! The whole search against brute force, as it chooses by itself and with each engine forced.

use std::sync::Mutex;
use std::sync::atomic::AtomicBool;

use super::heuristics::swaps::fit_count;
use super::split::{self, Outcome};
use super::*;
use crate::base::budget::{Budget, Limits, Step, Turn};
use crate::base::methods::Method;
use crate::base::overrides::{Engine, Overrides};
use crate::base::random::Random;
use crate::model::{Collector, Cutoff, DenseProblem, Goal, Packing, SolutionSink, Subproblem};
use crate::testing::{BagKind, Listing, any_problem, bags, correlated, optimum, solutions, whole_numbers};

fn setting(index: usize) -> Limits {
    let engine =
        [None, Some(Engine::Sparse), Some(Engine::DenseTree), Some(Engine::DenseMitm), None][index % 5];
    Limits {
        overrides: Overrides { engine, no_shortcuts: index % 5 < 4, ..Overrides::default() },
        ..Limits::default()
    }
}

/// Searches within `work`. Returns whether it finished.
fn run(problem: &DenseProblem, sink: &dyn SolutionSink, limits: Limits, work: u64) -> bool {
    let search = |budget: &mut Budget| job(problem).finish(begin, sink, budget);
    Budget::new(limits, &AtomicBool::new(false), None).within(work, search).unwrap().is_some()
}

fn job(problem: &DenseProblem) -> Job {
    Task::new(Effort::Proof).on(Subproblem::Dense(problem.try_clone().unwrap()))
}

fn best(problem: &DenseProblem, cutoff: Cutoff, goal: Goal, limits: Limits) -> Option<i64> {
    let found = Collector::new(cutoff, goal);
    assert!(run(problem, &found, limits, u64::MAX) && !found.cutoff().admits(found.upper_bound()));
    let (value, chosen) = found.best().take()?;
    assert!(problem.admits(&chosen) && problem.value(&chosen) == value, "{problem:?}");
    Some(value)
}

#[test]
fn finds_the_optimum_within_the_window_and_nothing_above_it() {
    let mut random = Random::new(1);
    for round in 0..6000 {
        let (problem, limits) = (any_problem(&mut random, 13), setting(round));
        let expected = optimum(&problem);
        assert_eq!(best(&problem, Cutoff::NONE, Goal::Best, limits), expected, "{round}: {problem:?}");
        assert_eq!(
            best(&problem, Cutoff::NONE, Goal::Any, limits).is_some(),
            expected.is_some(),
            "{round}: {problem:?}"
        );
        if let Some(value) = expected {
            assert_eq!(
                best(&problem, Cutoff::at_least(value), Goal::Any, limits),
                expected,
                "{round}: {problem:?}"
            );
            assert_eq!(
                best(&problem, Cutoff::above(value), Goal::Best, limits),
                None,
                "{round}: {problem:?}"
            );
        }
    }
}

/// Plain depth-first search, which reaches further than trying every subset.
fn backtrack(problem: &DenseProblem, chosen: &mut Vec<bool>, best: &mut Option<i64>) {
    let extreme = |numbers: &[i64], part: fn(i64, i64) -> i64| {
        numbers
            .iter()
            .enumerate()
            .map(|(item, &number)| {
                chosen.get(item).map_or(part(number, 0), |&taken| number * i64::from(taken))
            })
            .sum::<i64>()
    };
    let counts = extreme(&problem.units, i64::min) as usize..=extreme(&problem.units, i64::max) as usize;
    if Some(extreme(&problem.profits, i64::max)) <= *best
        || *counts.start() > problem.max_count
        || *counts.end() < problem.min_count
        || (0..problem.rows()).any(|row| extreme(problem.row(row), i64::min) > problem.capacities[row])
    {
        return;
    }
    if chosen.len() == problem.items() {
        *best = Some(problem.value(chosen));
        return;
    }
    for taken in [true, false] {
        chosen.push(taken);
        backtrack(problem, chosen, best);
        chosen.pop();
    }
}

#[test]
fn agrees_with_backtracking_on_deeper_trees() {
    let mut random = Random::new(2);
    for _ in 0..300 {
        let (problem, mut expected) = (any_problem(&mut random, 22), None);
        backtrack(&problem, &mut Vec::new(), &mut expected);
        for index in 0..5 {
            assert_eq!(
                best(&problem, Cutoff::NONE, Goal::Best, setting(index)),
                expected,
                "{index}: {problem:?}"
            );
        }
    }
}

#[test]
fn the_engines_agree_on_one_thread_and_on_two() {
    let mut random = Random::new(9);
    for round in 0..300 {
        let problem = any_problem(&mut random, 32);
        let [one, two] = [setting(4), Limits { threads: 2, ..setting(round) }]
            .map(|limits| best(&problem, Cutoff::NONE, Goal::Best, limits));
        assert_eq!(one, two, "{round}: {problem:?}");
    }
}

#[test]
fn a_halted_search_leaves_a_true_bound_and_does_not_claim_to_have_finished() {
    let (mut random, mut bounded) = (Random::new(11), 0);
    for round in 0..2000 {
        let (problem, found) = (any_problem(&mut random, 26), Collector::new(Cutoff::NONE, Goal::Best));
        let finished = run(&problem, &found, setting(round), 5_000 << random.below(6));
        let (expected, value) =
            (best(&problem, Cutoff::NONE, Goal::Best, setting(4)), found.best().as_ref().map(|best| best.0));
        assert!(
            expected <= Some(found.upper_bound()) && (!finished || value == expected),
            "{round}: {problem:?}"
        );
        bounded += usize::from(!finished && found.upper_bound() < i64::MAX);
    }
    assert!(bounded > 100, "{bounded}");
}

/// Notes the counts that a search closes, each with the cutoff at that moment.
struct ClosedCounts(Collector, Mutex<Vec<(usize, Cutoff)>>);

impl SolutionSink for ClosedCounts {
    fn cutoff(&self) -> Cutoff {
        self.0.cutoff()
    }

    fn goal(&self) -> Goal {
        Goal::Best
    }

    fn accept(&self, value: i64, chosen: &[bool], budget: &mut Budget) -> Step<()> {
        self.0.accept(value, chosen, budget)
    }

    fn close_count(&self, count: usize) -> Step<()> {
        self.1.lock().unwrap().push((count, self.cutoff()));
        Ok(())
    }
}

#[test]
fn a_closed_count_holds_nothing_above_the_cutoff() {
    let (mut random, mut closed) = (Random::new(12), 0);
    for round in 0..4000 {
        let problem =
            if round < 3000 { any_problem(&mut random, 12) } else { linked_pair(&mut random, false) };
        let mut limits = setting(2);
        limits.overrides.no_shortcuts = round < 3500;
        let sink = ClosedCounts(Collector::new(Cutoff::NONE, Goal::Best), Mutex::default());
        run(&problem, &sink, limits, u64::MAX);
        let all = solutions(&problem);
        for (count, cutoff) in sink.1.into_inner().unwrap() {
            assert!(
                all.iter().all(|(value, chosen)| problem.count(chosen) != count || !cutoff.admits(*value)),
                "{problem:?}"
            );
            closed += 1;
        }
    }
    assert!(closed > 200, "{closed}");
}

/// The heuristics miss a planted subset sum, and the bound of every node on the way to it is just that sum.
#[test]
fn nodes_whose_bound_only_just_passes_the_cutoff_are_searched() {
    for seed in 0..40 {
        let random = &mut Random::new(seed);
        let weights: Vec<i64> = (0..28).map(|_| random.between(1, 100_000)).collect();
        let capacities: Vec<i64> = weights.chunks(14).map(|row| row[..7].iter().sum()).collect();
        let (profits, planted) = (weights[..14].to_vec(), capacities[0]);
        let problem = DenseProblem::new(profits, weights, capacities).unwrap();
        for index in 0..5 {
            assert_eq!(
                best(&problem, Cutoff::at_least(planted), Goal::Best, setting(index)),
                Some(planted),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn swaps_fill_the_greatest_count() {
    let (mut random, mut filled) = (Random::new(12), 0);
    for _ in 0..300 {
        let drawn = any_problem(&mut random, 12);
        let problem = DenseProblem::new(vec![1; drawn.items()], drawn.weights, drawn.capacities).unwrap();
        let Some(packing) = Packing::of(&problem) else { continue };
        let (count, start) = (optimum(&problem).unwrap(), vec![false; problem.items()]);
        let swaps = |budget: &mut Budget| fit_count(packing, count as usize, &start, 1, budget);
        if let Some(chosen) = Budget::unlimited().within(200_000, swaps).unwrap() {
            assert!(problem.admits(&chosen) && problem.value(&chosen) == count, "{problem:?}");
            filled += 1;
        }
    }
    assert!(filled > 150, "{filled}");
}

/// Two problems side by side, and if `is_linked` a row over both that is often loose, or items in the rows of both.
fn linked_pair(random: &mut Random, is_linked: bool) -> DenseProblem {
    let (left, right, shared) =
        (any_problem(random, 6), any_problem(random, 6), if is_linked { random.below(3) } else { 0 });
    let own = left.items() + right.items();
    let profits = [left.profits.clone(), right.profits.clone(), vec![random.between(1, 60); shared]].concat();
    let mut pair = DenseProblem::new(profits, Vec::new(), Vec::new()).unwrap();
    for (part, first) in [(&left, 0), (&right, left.items())] {
        for row in 0..part.rows() {
            let mut weights = vec![0; own];
            weights[first..first + part.items()].copy_from_slice(part.row(row));
            pair.weights.extend(weights.into_iter().chain((0..shared).map(|_| random.between(-2, 9))));
            pair.capacities.push(part.capacities[row]);
        }
    }
    if is_linked && shared == 0 {
        pair.weights.extend((0..own).map(|_| random.between(1, 19)));
        pair.capacities.push(own as i64 * random.between(3, 9));
    }
    // Each part may be at the limit on a sum by itself.
    let numbers = pair.profits.iter_mut().chain(&mut pair.weights).chain(&mut pair.capacities);
    numbers.for_each(|number| *number = (*number).clamp(-1 << 50, 1 << 50));
    pair
}

#[test]
fn blocks_with_links_keep_their_optimum() {
    let mut random = Random::new(12);
    for round in 0..1500 {
        let problem = linked_pair(&mut random, true);
        let expected = optimum(&problem);
        assert_eq!(best(&problem, Cutoff::NONE, Goal::Best, setting(0)), expected, "{round}: {problem:?}");
        let cutoff = expected.map_or(Cutoff::NONE, Cutoff::at_least);
        assert_eq!(best(&problem, cutoff, Goal::Any, setting(0)), expected, "{round}: {problem:?}");
    }
}

/// Searches in short runs that each go on from the last, and calls `check` after each. Returns how many did go on.
///
/// Some runs pause and others are halted. After some, only the open work is kept, and any engine may take that up.
fn run_in_parts(
    problem: &DenseProblem,
    sink: &dyn SolutionSink,
    mut limits: Limits,
    seed: usize,
    check: impl Fn(),
) -> usize {
    let (never, mut slot, mut resumed, mut random) =
        (AtomicBool::new(false), Slot::default(), 0, Random::new(seed as u64));
    for work in std::iter::successors(Some(3_000), |work| Some(work + work / 6)) {
        resumed += usize::from(!slot.is_empty());
        let turn = if random.below(3) == 0 { Turn::until_pause(work) } else { Turn::at_most(work) };
        let search = |budget: &mut Budget| slot.run(|_| Ok(Some(job(problem))), begin, sink, budget);
        let end = Budget::new(limits, &never, None).turn(turn, search);
        check();
        if end.unwrap().is_some() {
            break;
        }
        if let Some((open, cutoff)) = slot.open_work().unwrap().filter(|_| random.below(3) == 0) {
            slot = Slot::resuming(open, cutoff);
            limits.overrides =
                if random.below(4) == 0 { setting(random.below(4)).overrides } else { limits.overrides };
        }
    }
    resumed
}

/// Every other item is there four times.
fn with_copies(problem: DenseProblem) -> DenseProblem {
    let copied = |numbers: &[i64]| {
        Vec::from_iter(numbers.iter().enumerate().flat_map(|(item, &number)| vec![number; 1 + item % 2 * 3]))
    };
    let weights = (0..problem.rows()).flat_map(|row| copied(problem.row(row))).collect();
    DenseProblem::new(
        copied(&problem.profits),
        weights,
        problem.capacities.iter().map(|capacity| 2 * capacity).collect(),
    )
    .unwrap()
}

fn side_by_side([left, right]: [DenseProblem; 2]) -> DenseProblem {
    let upper = (0..left.rows()).flat_map(|row| [left.row(row), &vec![0; right.items()]].concat());
    let lower = (0..right.rows()).flat_map(|row| [&vec![0; left.items()], right.row(row)].concat());
    let (profits, capacities) =
        ([&left.profits[..], &right.profits].concat(), [&left.capacities[..], &right.capacities].concat());
    DenseProblem::new(profits, upper.chain(lower).collect(), capacities).unwrap()
}

#[test]
fn a_search_that_goes_on_after_each_halt_keeps_its_bound_true_and_reaches_the_optimum() {
    let (mut random, mut resumed) = (Random::new(13), 0);
    for round in 0..1500 {
        let problem = match round % 5 {
            0 => any_problem(&mut random, 26),
            1 => correlated(&mut random, 24, 2 + round % 7, 100),
            2 => with_copies(correlated(&mut random, 14, 3 + round % 4, 1000)),
            3 => side_by_side([14, 15].map(|items| correlated(&mut random, items, 4, 1000))),
            _ => linked_pair(&mut random, round % 2 == 0),
        };
        let (expected, found) =
            (best(&problem, Cutoff::NONE, Goal::Best, setting(4)), Collector::new(Cutoff::NONE, Goal::Best));
        let limits = Limits { threads: if round % 7 == 0 { 2 } else { 1 }, ..setting(round % 4) };
        resumed += run_in_parts(&problem, &found, limits, round, || {
            assert!(expected <= Some(found.upper_bound()), "{round}: {problem:?}")
        });
        assert_eq!(found.best().as_ref().map(|best| best.0), expected, "{round}: {problem:?}");
    }
    assert!(resumed > 5000, "{resumed}");
}

/// Branch and cut alone, with some of its heuristics off so that the tree has to find the optimum itself.
fn tree_setting(round: usize) -> Limits {
    let mut limits = Limits { threads: 1 + usize::from(round.is_multiple_of(11)), ..setting(1) };
    let optional = [Method::NodeRounding, Method::Diving, Method::Backtracking, Method::StrongBranching];
    (0..4).for_each(|bit| limits.switched_off.set(optional[bit], round >> bit & 1 == 1));
    limits.switched_off.set(Method::Bags, true);
    limits
}

#[test]
fn whole_numbers_equations_and_symmetry_keep_the_optimum_whole_or_in_parts() {
    let random = &mut Random::new(17);
    for round in 0..6000 {
        let (items, kind) =
            (2 + random.below(4), [BagKind::Knapsacks, BagKind::Bins, BagKind::Machines][random.below(3)]);
        let (problem, expected) = match round % 5 {
            0 => bags(random, kind, items + 1, 3),
            1 => whole_numbers(random, 2 + items % 2, 2 + items / 4),
            _ => whole_numbers(random, items + 1, 1),
        };
        let (limits, cutoff) = (tree_setting(round), expected.map_or(Cutoff::NONE, Cutoff::at_least));
        assert_eq!(best(&problem, Cutoff::NONE, Goal::Best, limits), expected, "{round}: {problem:?}");
        assert_eq!(best(&problem, cutoff, Goal::Any, limits), expected, "{round}: {problem:?}");
        let found = Collector::new(Cutoff::NONE, Goal::Best);
        run_in_parts(&problem, &found, limits, round, || {
            assert!(expected <= Some(found.upper_bound()), "{round}: {problem:?}")
        });
        assert_eq!(found.best().as_ref().map(|best| best.0), expected, "{round}: {problem:?}");
    }
}

/// Any open node that a halt dropped would show here, whether or not it holds the optimum.
#[test]
fn a_search_that_goes_on_after_each_halt_lists_every_solution() {
    let (mut random, mut resumed) = (Random::new(14), 0);
    for round in 0..240 {
        let problem = correlated(&mut random, 14, 2 + round % 9, 1000);
        let sink = Listing::new(Cutoff::at_least(optimum(&problem).unwrap() / 10 * 9));
        let limits = Limits { threads: 1 + round % 3, ..setting(round % 4) };
        resumed += run_in_parts(&problem, &sink, limits, round, || ());
        sink.assert_complete(&problem);
    }
    assert!(resumed > 1000, "{resumed}");
}

#[test]
fn a_suspended_search_is_not_taken_up_under_a_lower_cutoff() {
    let (mut random, never, mut offered) = (Random::new(15), AtomicBool::new(false), 0);
    for round in 0..200 {
        let (problem, budget) =
            (correlated(&mut random, 16, 4, 1000), &mut Budget::new(setting(round % 4), &never, None));
        let (value, mut slot) = (optimum(&problem).unwrap(), Slot::default());
        let mut run = |cutoff, work, slot: &mut Slot| {
            let found = Collector::new(cutoff, Goal::Best);
            budget
                .within(work, |budget| slot.run(|_| Ok(Some(job(&problem))), begin, &found, budget))
                .unwrap();
            found.best().as_ref().map(|best| best.0)
        };
        run(Cutoff::above(value), 20_000 << (round % 5), &mut slot);
        offered += usize::from(slot.is_begun());
        assert_eq!(run(Cutoff::at_least(value), u64::MAX, &mut slot), Some(value));
    }
    assert!(offered > 40, "{offered}");
}

/// The tiny component is fixed at its optimum, whatever its count.
#[test]
fn a_count_of_what_components_leave_says_nothing_of_the_whole() {
    let mut problem = correlated(&mut Random::new(16), 40, 2, 1000);
    problem.weights[..2].fill(0);
    problem.weights[40..42].fill(0);
    problem.weights.extend((0..40).map(|item| i64::from(item < 2)));
    problem.capacities.push(1);
    let (sink, task) =
        (ClosedCounts(Collector::new(Cutoff::NONE, Goal::Best), Mutex::default()), Task::new(Effort::Proof));
    let outcome =
        split::split(&problem.sparse(), &task, true, &sink, begin, &mut Budget::unlimited()).unwrap();
    let Outcome::Fixed(rest) = outcome else { panic!("nothing was split off") };
    rest.postsolve.sink(&sink).close_count(20).unwrap();
    assert!(rest.problem.as_ref().items() == 38 && sink.1.lock().unwrap().is_empty());
}
