//! The tree, its modular leaves and the meeting in the middle, each on its own at one count.

use std::sync::atomic::AtomicBool;

use super::count::{CountLp, WarmLp};
use super::equations::Equations;
use super::frontier::Frontier;
use super::lazy_rows::LazyTree;
use super::mitm::{self, Meeting, Moves, Plan, Planner};
use super::pieces::Pieces;
use super::root::CountRoot;
use super::tree::{self, Subtree};
use super::trials::Trials;
use crate::base::budget::{Budget, Halt, Limits, Step, Tally};
use crate::base::methods::Method;
use crate::base::overrides::{self, Overrides};
use crate::base::random::Random;
use crate::base::vector::Kernel;
use crate::model::{Collector, Cutoff, DenseProblem, Goal, SolutionSink, chosen_sum};
use crate::search::heuristics::RootLp;
use crate::testing::{Listing, add_side_rows, any_problem, awkward_problem, correlated, solutions};

/// The plan for a count of any size, however easy it is for the tree.
pub(super) fn forced_plan(root: &CountRoot, moves: &Moves, bytes: usize) -> Plan {
    let forced = Overrides { engine: Some(overrides::Engine::DenseMitm), ..Overrides::default() };
    let budget = &mut Budget::overridden(forced);
    Planner::new(root, moves, budget).unwrap().unwrap().plan(Some(bytes), budget).unwrap().unwrap()
}

pub(super) fn warm(problem: &DenseProblem) -> WarmLp {
    WarmLp::new(problem, None, &mut Budget::unlimited()).unwrap()
}

type Engine = fn(&CountRoot, &dyn SolutionSink, &mut Budget) -> Step<()>;

const TREE: Engine = |root, sink, budget| tree::search(root, &mut Subtree::all(root)?, sink, 1.0, budget);
/// It is also halted again and again.
const TREE_ON_TWO_ROWS_AT_FIRST: Engine = |root, sink, budget| {
    let (mut tree, mut work) = (LazyTree::new(root, 2)?, 1000);
    while budget.within(work, |budget| tree.run(root, 1.0, |_| true, sink, budget))?.is_none() {
        work += work / 8;
    }
    Ok(())
};
const MEET: Engine = |root, sink, budget| {
    let Some(moves) = &Moves::new(root, sink.cutoff(), sink.goal(), 1.0, budget)? else {
        return TREE(root, sink, budget);
    };
    let plan = &forced_plan(root, moves, 40 << 20);
    if mitm::search(root, moves, plan, &mut Meeting::default(), sink, budget)? {
        Ok(())
    } else {
        TREE(root, sink, budget)
    }
};

/// The best value above `floor` that an engine reports at one count.
fn best(problem: &DenseProblem, count: usize, floor: i64, engine: Engine, limits: Limits) -> Option<i64> {
    let (found, interrupt) = (Collector::new(Cutoff::above(floor), Goal::Best), AtomicBool::new(false));
    let budget = &mut Budget::new(limits, &interrupt, None);
    let root = CountLp::new(problem, &mut warm(problem)).root(count, 1.0, found.cutoff(), budget).unwrap()?;
    engine(&root.problem, &root.postsolve.sink(&found), budget).unwrap();
    let (value, chosen) = found.best().take()?;
    assert!(problem.admits(&chosen) && problem.count(&chosen) == count, "{problem:?}");
    Some(value)
}

fn every_setting() -> impl Iterator<Item = Limits> {
    Kernel::available()
        .flat_map(|kernel| [1, 3].map(|threads| Limits { kernel, threads, ..Limits::default() }))
}

fn forcing(engine: overrides::Engine, limits: Limits) -> Limits {
    Limits { overrides: Overrides { engine: Some(engine), ..Overrides::default() }, ..limits }
}

fn forcing_leaves(limits: Limits) -> Limits {
    forcing(overrides::Engine::DenseModular, limits)
}

/// Searches with the cutoff far below the best value, just below it, and at it.
fn agrees_with_brute_force(problem: &DenseProblem, random: &mut Random, limits: Limits, seed: u64) {
    let all = solutions(problem);
    let count = match all.iter().max().filter(|_| random.below(2) == 0) {
        Some((_, chosen)) => problem.count(chosen),
        None => problem.min_count + random.below(problem.max_count - problem.min_count + 1),
    };
    let optimum =
        all.iter().filter(|(_, chosen)| problem.count(chosen) == count).map(|solution| solution.0).max();

    let with_leaves = [(TREE, forcing_leaves(limits)), (TREE_ON_TWO_ROWS_AT_FIRST, forcing_leaves(limits))];
    for (engine, limits) in
        [TREE, TREE_ON_TWO_ROWS_AT_FIRST, MEET].map(|engine| (engine, limits)).into_iter().chain(with_leaves)
    {
        assert_eq!(best(problem, count, i64::MIN, engine, limits), optimum, "seed {seed}, {limits:?}");
        let Some(optimum) = optimum else { continue };
        assert_eq!(
            best(problem, count, optimum - 1, engine, limits),
            Some(optimum),
            "seed {seed}, {limits:?}"
        );
        assert_eq!(best(problem, count, optimum, engine, limits), None, "seed {seed}, {limits:?}");
    }
}

#[test]
fn each_engine_finds_the_best_of_a_count_on_awkward_data() {
    for (setting, limits) in every_setting().enumerate() {
        for seed in (0..if limits.threads == 1 { 1500 } else { 100 }).map(|seed| seed * 8 + setting as u64) {
            let random = &mut Random::new(seed);
            agrees_with_brute_force(&awkward_problem(random, 10, 6), random, limits, seed);
        }
    }
}

#[test]
fn each_engine_finds_the_best_of_a_count_for_any_number_of_rows() {
    for limits in every_setting() {
        for (seed, rows) in [1, 2, 5, 6, 7, 10, 14, 15, 30, 31, 70].into_iter().cycle().take(33).enumerate() {
            let random = &mut Random::new(seed as u64);
            let problem = correlated(random, 13, rows, [20, 1000, 1 << 50][seed % 3]);
            agrees_with_brute_force(&problem, random, limits, seed as u64);
        }
    }
}

#[test]
fn each_engine_finds_the_best_of_a_count_beside_side_rows_and_among_copies() {
    for seed in 0..2000 {
        let random = &mut Random::new(seed);
        let mut problem =
            if seed % 2 == 0 { any_problem(random, 12) } else { correlated(random, 12, 3, 1000) };
        add_side_rows(&mut problem, random);
        agrees_with_brute_force(&problem, random, Limits::default(), seed);
    }
}

#[test]
fn the_engines_agree_beyond_brute_force() {
    let (settings, mut compared) = (every_setting().collect::<Vec<_>>(), 0);
    for seed in 0..60 {
        let random = &mut Random::new(seed);
        let (items, rows) = (30 + random.below(30), 1 + random.below(12));
        let mut problem = correlated(random, items, rows, [30, 1000, 1_000_000_000][seed as usize % 3]);
        if seed % 2 == 1 {
            add_side_rows(&mut problem, random);
        }
        let limits = settings[seed as usize % settings.len()];
        let plain = forcing(overrides::Engine::DenseTree, limits);
        let at = |count| Some((count, best(&problem, count, i64::MIN, TREE, plain)?));
        let Some((count, optimum)) = (0..=items / 2 + random.below(3)).rev().find_map(at) else { continue };
        compared += 1;
        for floor in [optimum - 1, optimum - optimum / 200] {
            assert_eq!(best(&problem, count, floor, MEET, limits), Some(optimum), "seed {seed}");
            assert_eq!(best(&problem, count, floor, TREE, limits), Some(optimum), "seed {seed}");
        }
    }
    assert!(compared > 40, "{compared}");
}

/// Lists the solutions of the problem's one count by a tree that is halted after every `work`, and returns the calls of
/// the modular search.
fn list_by_tree(problem: &DenseProblem, sink: &Listing, limits: Limits, work: u64) -> u64 {
    let (never, tally) = (AtomicBool::new(false), Tally::default());
    let budget = &mut Budget::new(limits, &never, None).reporting_to(None, &tally);
    let root = CountLp::new(problem, &mut warm(problem)).root(problem.min_count, 1.0, sink.cutoff(), budget);
    let Some(root) = root.unwrap() else { return 0 };
    let (mut open, sink) = (Subtree::all(&root.problem).unwrap(), root.postsolve.sink(sink));
    while budget
        .within(work, |budget| tree::search(&root.problem, &mut open, &sink, 1.0, budget))
        .unwrap()
        .is_none()
    {}
    tally.of(Method::Modular)[0]
}

/// A demand row, items of several units or of none, and side rows.
fn vary(problem: &mut DenseProblem, random: &mut Random) {
    if random.below(2) == 0 {
        let demand = Vec::from_iter((0..problem.items()).map(|_| random.between(-1000, 100)));
        problem.capacities.push(demand.iter().sum::<i64>() / 2);
        problem.weights.extend(demand);
    }
    if random.below(2) == 0 {
        problem.units.iter_mut().for_each(|units| *units = [0, 1, 1, 1, 2, 4][random.below(6)]);
        problem.max_count = problem.units.iter().sum::<i64>() as usize;
    }
    if random.below(4) == 0 {
        add_side_rows(problem, random);
    }
}

#[test]
fn leaves_that_are_halted_list_every_solution() {
    let (settings, mut listed, mut leaves) = (every_setting().collect::<Vec<_>>(), 0, 0);
    for seed in 0..400 {
        let random = &mut Random::new(seed as u64);
        let mut problem = correlated(random, 14, 1 + seed % 11, [10, 1000, 1000, 1000, 1 << 40][seed % 5]);
        vary(&mut problem, random);
        let Some((value, chosen)) = solutions(&problem).into_iter().max() else { continue };
        (problem.min_count, problem.max_count) = (problem.count(&chosen), problem.count(&chosen));
        let sink = Listing::new(Cutoff::at_least(value - value / [8, 40, 1000][random.below(3)]));
        let limits =
            Limits { memory: [1 << 30, 40_000][random.below(4) / 3], ..settings[seed % settings.len()] };
        leaves += list_by_tree(
            &problem,
            &sink,
            forcing_leaves(limits),
            [40_000, 60_000, u64::MAX][random.below(3)],
        );
        listed += sink.assert_complete(&problem);
    }
    assert!(listed > 3000 && leaves > 300, "{listed}, {leaves}");
}

#[test]
fn leaves_list_what_the_plain_tree_does_beyond_brute_force() {
    let (settings, mut listed, mut leaves) = (every_setting().collect::<Vec<_>>(), 0, 0);
    for seed in 0..36 {
        let random = &mut Random::new(seed as u64);
        let (rows, limits) = (2 + seed % 11, settings[seed % settings.len()]);
        let mut problem = correlated(random, 110 - 5 * rows, rows, [1000, 1 << 40][seed % 5 / 4]);
        if seed % 3 == 0 {
            vary(&mut problem, random);
        }
        let count = problem.units.iter().sum::<i64>() as usize / 2;
        (problem.min_count, problem.max_count) = (count, count);
        let Some(optimum) = best(&problem, count, i64::MIN, TREE, limits) else { continue };
        let [found, expected] = [(); 2].map(|()| Listing::new(Cutoff::at_least(optimum - optimum / 500)));
        leaves += list_by_tree(&problem, &found, limits, [500_000, u64::MAX][random.below(2)]);
        assert_eq!(
            list_by_tree(&problem, &expected, forcing(overrides::Engine::DenseTree, limits), u64::MAX),
            0
        );
        let [found, expected] = [found, expected].map(|sink| sink.1.into_inner().unwrap());
        assert!(found == expected, "seed {seed}");
        listed += found.len();
    }
    assert!(listed > 500 && leaves > 100, "{listed}, {leaves}");
}

/// The tables get a few kilobytes, so that pieces are split.
#[test]
fn pieces_that_are_split_and_halted_list_every_solution() {
    let (never, mut listed) = (AtomicBool::new(false), 0);
    for seed in 0..150 {
        let random = &mut Random::new(seed);
        let mut problem = correlated(random, 15, 2 + seed as usize % 9, 1000);
        let (value, chosen) = solutions(&problem).into_iter().max().unwrap();
        (problem.min_count, problem.max_count) = (problem.count(&chosen), problem.count(&chosen));
        let overrides = Overrides {
            engine: Some(overrides::Engine::DenseMitm),
            no_shortcuts: seed % 2 == 0,
            ..Overrides::default()
        };
        let budget = &mut Budget::new(
            Limits { overrides, memory: 4000 << (seed % 5), ..Limits::default() },
            &never,
            None,
        );
        let (sink, warm) = (Listing::new(Cutoff::at_least(value - value / 12)), &mut warm(&problem));
        let mut lp = CountLp::new(&problem, warm);
        let (mut pieces, mut work) =
            (Pieces::new(&mut lp, problem.min_count, 1.0, sink.cutoff(), budget).unwrap(), 20_000);
        let end = loop {
            match budget.within(work, |budget| pieces.run(&sink, crate::search::begin, budget)) {
                Ok(None) => work += work / 4,
                end => break end,
            }
        };
        match end {
            Ok(_) => listed += sink.assert_complete(&problem),
            Err(halt) => assert_eq!(halt, Halt::MemoryLimit),
        }
    }
    assert!(listed > 3000, "{listed}");
}

/// Equations that are stated as two rows, or that the cutoff makes of rows whose sum is the profit.
#[test]
fn every_solution_of_some_equations_is_listed() {
    let (budget, mut listed) = (&mut Budget::unlimited(), 0);
    for seed in 0..120 {
        let random = &mut Random::new(seed);
        let (items, rows) = (5 + seed as usize % 14, 1 + random.below(3));
        let mut problem = correlated(random, items, rows, [6, 30, 1 << 20][seed as usize % 3]);
        let planted = Vec::from_iter((0..items).map(|_| random.below(2) == 0));
        problem.capacities = Vec::from_iter((0..rows).map(|row| chosen_sum(problem.row(row), &planted)));
        if seed % 2 == 0 {
            problem.profits = Vec::from_iter(
                (0..items).map(|item| (0..rows).map(|row| problem.row(row)[item]).sum::<i64>()),
            );
        } else {
            problem.weights.extend(problem.row(rows - 1).to_vec().iter().map(|weight| -weight));
            problem.capacities.push(-problem.capacities[rows - 1]);
        }
        let warm = &mut warm(&problem);
        let mut lp = CountLp::new(&problem, warm);
        let lp = RootLp::new(&mut lp.relax(problem.window(), budget).unwrap(), &problem, budget).unwrap();
        let sink = Listing::new(Cutoff::at_least(problem.value(&planted)));
        if let Some(equations) = Equations::under(sink.cutoff(), &problem, &lp, budget).unwrap() {
            let (mut done, mut work) = (0, 1000);
            while budget.within(work, |budget| equations.search(&mut done, &sink, budget)).unwrap().is_none()
            {
                work += work / 2;
            }
            listed += sink.assert_complete(&problem);
        }
    }
    assert!(listed > 1000, "{listed}");
}

#[test]
fn each_trial_leaves_a_true_bound() {
    let (budget, mut lowered) = (&mut Budget::unlimited(), 0);
    for seed in 0..300 {
        let problem =
            correlated(&mut Random::new(seed), 14, 2 + seed as usize % 5, [8, 1000][seed as usize % 2]);
        let optimum = solutions(&problem).into_iter().max().unwrap().0;
        let (found, warm) =
            (Collector::new(Cutoff::above(optimum * 9 / 10), Goal::Best), &mut warm(&problem));
        let mut lp = CountLp::new(&problem, warm);
        let (start, mut trials) =
            (Frontier::new(&mut lp, 7.0, budget).unwrap(), Trials::new(0.0, Default::default()));
        while trials.remain(found.cutoff(), &start) {
            trials.run(&start, &mut lp, &found, crate::search::begin, budget).unwrap();
            assert!(found.upper_bound() >= optimum, "seed {seed}");
            lowered += usize::from((optimum + 1..start.upper_bound()).contains(&found.upper_bound()));
        }
    }
    assert!(lowered > 300, "{lowered}");
}

#[test]
fn equations_that_run_out_of_memory_leave_a_true_bound() {
    for seed in 0..120 {
        let random = &mut Random::new(seed);
        let problem = correlated(random, 20 + seed as usize % 5, 2, 1000);
        let planted = Vec::from_iter((0..problem.items()).map(|_| random.below(2) == 0));
        let rows = [problem.row(0), problem.row(1)];
        let capacities = rows.map(|row| chosen_sum(row, &planted));
        let profits = Vec::from_iter(rows[0].iter().zip(rows[1]).map(|(one, other)| one + other));
        let mut solver =
            crate::Solver::new(crate::Problem::new(&profits, &rows, &capacities).unwrap()).unwrap();
        crate::unstable::override_search(
            &mut solver,
            Overrides { no_shortcuts: true, ..Overrides::default() },
        );
        solver.set_memory_limit(Some(500 << (seed % 6)));
        solver.set_work_limit(Some(1_000_000));
        solver.solve().unwrap();
        assert!(solver.upper_bound() >= Some((capacities[0] + capacities[1]).into()), "seed {seed}");
    }
}
