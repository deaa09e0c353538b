//! The moves and the lanes' rounding, on the solutions that use up the whole gap, and the cover of the bands.

use super::bands::Outline;
use super::lanes::{COST, FIRST_ROW, Layout, Vectors, add, subtract};
use super::moves::{MOST_ROWS, Moves};
use super::plan::bands;
use super::{Meeting, search};
use crate::base::budget::Budget;
use crate::base::random::Random;
use crate::model::{Cutoff, Goal};
use crate::search::dense::count::CountLp;
use crate::search::dense::root::CountRoot;
use crate::search::dense::tests::{forced_plan, warm};
use crate::testing::{Listing, add_side_rows, awkward_problem, correlated, solutions};

/// Returns how many solutions that the cutoff admits it has checked.
fn check_lanes(root: &CountRoot, cutoff: Cutoff) -> usize {
    let Some(moves) = &Moves::new(root, cutoff, Goal::Best, 1.0, &mut Budget::unlimited()).unwrap() else {
        return 0;
    };
    let mut plan = forced_plan(root, moves, 1 << 20);
    let band = &mut plan.bands[0];
    band.grid_lanes =
        (0..moves.lane_rows.len()).filter(|&lane| root.duals[moves.lane_rows[lane]] > 0.0).collect();
    let Some(layout) = Layout::new(root, moves, band, plan.gap) else { return 0 };
    // Every way of taking at most one move from each group.
    let mut reachable = vec![(moves.base.clone(), Vectors::default())];
    for group in &moves.groups {
        let before = reachable.clone();
        for flip in layout.list([group].into_iter()).unwrap() {
            for (mut chosen, sum) in before.iter().cloned() {
                moves.apply(flip.index.into(), &mut chosen);
                reachable.push((chosen, [0, 1].map(|half| add(&sum[half], &flip.vectors[half]))));
            }
        }
    }
    let problem = &root.problem;
    let check = |(value, chosen): (i64, Vec<bool>)| {
        // Among copies, one choice stands for all of its value and weights.
        let weights = |chosen: &[bool]| {
            (0..problem.rows())
                .map(|row| crate::model::chosen_sum(problem.row(row), chosen))
                .collect::<Vec<_>>()
        };
        let stands_for_it = |other: &Vec<bool>| {
            problem.admits(other) && problem.value(other) == value && weights(other) == weights(&chosen)
        };
        let is_within = |sum: &Vectors| {
            let slack = [0, 1].map(|half| subtract(&layout.limits(cutoff)[half], &sum[half])).concat();
            let priced_slack: i64 =
                band.grid_lanes.iter().map(|&lane| i64::from(slack[FIRST_ROW + lane])).sum();
            slack.iter().all(|&slack| slack >= 0) && priced_slack <= slack[COST].into()
        };
        assert!(reachable.iter().any(|(other, sum)| stands_for_it(other) && is_within(sum)), "{problem:?}");
    };
    solutions(problem).into_iter().filter(|solution| cutoff.admits(solution.0)).map(check).count()
}

#[test]
fn a_solution_just_above_the_cutoff_stays_within_every_lane() {
    let mut checked = 0;
    for seed in 0..6000 {
        let (random, budget) = (&mut Random::new(seed), &mut Budget::unlimited());
        let mut problem = awkward_problem(random, 8, if seed % 3 == 0 { MOST_ROWS } else { 6 });
        if seed % 2 == 0 {
            add_side_rows(&mut problem, random);
        }
        let all = solutions(&problem);
        let Some((value, chosen)) = all.get(random.below(all.len())) else { continue };
        let cutoff = Cutoff::at_least(*value);
        if let Some(root) = CountLp::new(&problem, &mut warm(&problem))
            .root(problem.count(chosen), 1.0, cutoff, budget)
            .unwrap()
        {
            checked += check_lanes(&root.problem, root.postsolve.reduced_cutoff(cutoff));
        }
    }
    assert!(checked > 3000, "{checked}");
}

/// The planner only chooses among these, so its choice cannot lose a solution.
#[test]
fn any_bands_reaches_and_cells_list_every_solution() {
    let (budget, mut listed) = (&mut Budget::unlimited(), 0);
    for seed in 0..400 {
        let random = &mut Random::new(seed);
        let mut problem = correlated(random, 14, 1 + seed as usize % 13, 1000);
        if seed % 3 == 0 {
            add_side_rows(&mut problem, random);
        }
        let Some((value, chosen)) = solutions(&problem).into_iter().max() else { continue };
        let cutoff = Cutoff::at_least(value - value / random.between(5, 30));
        let root =
            CountLp::new(&problem, &mut warm(&problem)).root(problem.count(&chosen), 1.0, cutoff, budget);
        let root = &root.unwrap().unwrap().problem;
        let sink = Listing::new(root.first_cutoff);
        let moves = &Moves::new(root, sink.0, Goal::Every, 1.0, budget).unwrap().unwrap();
        let mut plan = forced_plan(root, moves, 1 << 24);
        let mut start = 0;
        let outlines = Vec::from_iter((0..1 + random.below(5)).map(|_| {
            let (split, reach) = (random.below(moves.groups.len() + 1), random.below(40));
            let next = start + 1 + random.below(20);
            Outline { start: std::mem::replace(&mut start, next), split, reach, subsets: 1.0, entries: 1.0 }
        }));
        plan.bands = bands(root, moves, &outlines, plan.gap / 64.0, plan.gap).unwrap();
        for band in &mut plan.bands {
            band.grid_lanes =
                (0..moves.lane_rows.len()).filter(|&lane| root.duals[moves.lane_rows[lane]] > 0.0).collect();
            band.cell = plan.gap * (0.1 + random.fraction()) * band.grid_lanes.len().max(1) as f64 / 4.0;
        }
        if search(root, moves, &plan, &mut Meeting::default(), &sink, budget).unwrap() {
            listed += sink.assert_complete(&root.problem);
        }
    }
    assert!(listed > 5000, "{listed}");
}
