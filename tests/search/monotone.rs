//! More work never gives a worse answer, and no call gives less than the LP phase.

use std::sync::Arc;

use mkb::unstable::Random;
use mkb::{CountRange, Cutoff, Phase, Problem, Solver, Status, Wanted};

use crate::models::Model;
use crate::shapes::SHAPES;
use crate::{chu_beasley, solver};

fn holds(outer: CountRange, inner: CountRange) -> bool {
    inner.is_empty() || (outer.lower <= inner.lower && inner.upper <= outer.upper)
}

/// One of each group may be taken, under two budgets. With thousands of items it is stored by its non-zeros.
fn choices(groups: usize) -> Arc<Problem> {
    let (random, items) = (&mut Random::new(1), 5 * groups);
    let weights = [(); 2].map(|()| Vec::from_iter((0..items).map(|_| random.between(1, 1000))));
    let profits =
        Vec::from_iter((0..items).map(|item| weights[0][item] + weights[1][item] + random.between(0, 500)));
    let mut problem = Problem::new(&profits, &weights, &[300 * groups as i64; 2]).unwrap();
    for group in 0..groups {
        problem
            .add_row(&Vec::from_iter((5 * group..5 * group + 5).map(|item| (item, 1))), None, Some(1))
            .unwrap();
    }
    problem.into()
}

fn problems() -> Vec<Arc<Problem>> {
    let dense = [(40, 1), (60, 5), (250, 10), (500, 30), (3000, 5), (300, 60)]
        .map(|(items, rows)| chu_beasley(items, rows, 8));
    let shapes = SHAPES.iter().map(|shape| shape.generate(shape.usual_items, 2).problem());
    let general = (0..12).map(|seed| Model::random(&mut Random::new(seed), 60).problem().unwrap());
    dense.into_iter().chain([choices(600)]).chain(shapes.chain(general).map(Arc::new)).collect()
}

#[test]
fn a_larger_work_limit_never_gives_a_wider_range_a_worse_solution_or_a_weaker_bound() {
    let random = &mut Random::new(1);
    for (index, problem) in problems().iter().enumerate() {
        let mut guess = solver(problem);
        guess.heuristic().unwrap();
        let good = guess.solution().map_or(Cutoff::None, |good| Cutoff::AtLeast(good.value));
        let requests =
            [(Cutoff::None, Wanted::Optimal), (good, Wanted::Optimal), (good, Wanted::AboveCutoff)];
        for (call, (cutoff, wanted)) in [
            ("bounds", requests[0]),
            ("solve", requests[0]),
            (["bounds", "search", "solve"][index % 3], requests[1 + index % 2]),
        ] {
            let (mut limit, mut earlier) = (2_000, solver(problem));
            while limit < if call == "bounds" { 45_000_000 } else { 20_000_000 } {
                let mut later = solver(problem);
                later.set_cutoff(cutoff);
                later.set_wanted(wanted);
                later.set_work_limit(Some(limit));
                let status = match call {
                    "bounds" => later.bounds().unwrap().status,
                    "search" => later.narrow(Phase::Search).unwrap().status,
                    _ => later.solve().unwrap(),
                };
                let value = |solver: &Solver| solver.solution().map(|best| best.value);
                assert!(
                    holds(earlier.range(), later.range())
                        && value(&later) >= value(&earlier)
                        && later.upper_bound() <= earlier.upper_bound(),
                    "problem {index}, {call} at {limit}: {earlier:?}, then {later:?}"
                );
                if status != Status::Stopped {
                    break;
                }
                (limit, earlier) = (limit + (limit as f64 * 2.5 * random.fraction()) as u64, later);
            }
        }
    }
}

#[test]
fn the_default_call_is_never_wider_than_the_heuristic_and_the_lp_phase() {
    for (index, problem) in
        problems().into_iter().chain([chu_beasley(5000, 30, 1), choices(2000)]).enumerate()
    {
        let (mut default, mut by_lp) = (solver(&problem), solver(&problem));
        by_lp.heuristic().unwrap();
        let [range, lp_range] =
            [default.bounds(), by_lp.narrow(Phase::Lp)].map(|outcome| outcome.unwrap().value);
        assert!(holds(lp_range, range), "problem {index}: {range:?}, {lp_range:?}");
        let nested = default.phases().windows(2).all(|pair| holds(pair[0].range, pair[1].range));
        assert!(
            nested && default.phases().last().is_none_or(|last| last.range == range),
            "problem {index}: {:?}",
            default.phases()
        );
    }
}

#[test]
fn a_solve_ends_with_at_least_the_range_of_the_lp_phase() {
    let mut finished = 0;
    for (index, problem) in problems().into_iter().chain([choices(200)]).enumerate() {
        let (mut solved, mut by_lp) = (solver(&problem), solver(&problem));
        solved.set_work_limit(Some(200_000_000));
        let is_finished = solved.solve() == Ok(Status::Ok);
        if let Some(best) = solved.solution().filter(|_| is_finished || problem.constraints() <= 30) {
            by_lp.set_cutoff(Cutoff::AtLeast(best.value));
            assert!(holds(by_lp.narrow(Phase::Lp).unwrap().value, solved.range()), "problem {index}");
            assert_eq!(solved.try_clone().unwrap().range(), solved.range());
            finished += usize::from(is_finished);
        }
    }
    assert!(finished > 20, "{finished}");
}
