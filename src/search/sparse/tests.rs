use crate::base::budget::Budget;
use crate::base::random::Random;
use crate::model::{Collector, Cutoff, DenseProblem, Domain, Goal, Rows, Term, Weights, Wholes, activity};
use crate::relax::sparse_lp::{DualBound, Simplex};
use crate::search::sparse::cuts::{Families, separate};
use crate::search::sparse::tabu::ConflictTabu;
use crate::search::task::Effort;
use crate::testing::{any_problem, optimum, subsets, whole_numbers};

/// The cuts of a node are derived under random fixings, and must hold without them.
#[test]
fn cuts_keep_every_solution_and_proofs_bound_them() {
    let (mut random, budget, mut cuts_seen) = (Random::new(4), &mut Budget::unlimited(), 0);
    for _ in 0..3000 {
        let dense = any_problem(&mut random, 10);
        let problem = dense.sparse();
        let solutions: Vec<_> = subsets(dense.items()).filter(|chosen| dense.admits(chosen)).collect();
        let mut domain = Domain::new(&problem, budget).unwrap();
        let mut simplex = Simplex::new(&problem, &Rows::default(), budget).unwrap();
        let mut proof = DualBound::default();
        for round in 0..6 {
            simplex.follow(&domain, budget).unwrap();
            // A basis that is not optimal must be safe too.
            let ending = simplex.solve(f64::NEG_INFINITY, [2, 100, 100][random.below(3)], budget).unwrap();
            let bound = proof.establish((&problem, &domain), &simplex, ending, budget).unwrap();
            let inside = |chosen: &&Vec<bool>| {
                domain.bounds.iter().zip(*chosen).all(|(bounds, &taken)| bounds.contains(&taken.into()))
            };
            for chosen in solutions.iter().filter(inside) {
                assert!(dense.value(chosen) <= bound, "{dense:?}");
                for item in domain.free_items() {
                    let (better, bound) = proof.against(item, 1);
                    assert!(chosen[item as usize] == better || dense.value(chosen) <= bound, "{dense:?}");
                }
            }
            let families = if domain.trail.is_empty() { Families::All } else { Families::Sparse };
            let cuts = separate(&problem, &domain, &mut simplex, families, budget).unwrap();
            for (terms, capacity) in cuts.iter() {
                assert!(
                    solutions
                        .iter()
                        .all(|chosen| activity(Weights::Sparse(terms), chosen, budget).unwrap() <= capacity),
                    "{dense:?}"
                );
                cuts_seen += 1;
            }
            simplex.drop_slack_cuts(budget).unwrap();
            simplex.add_rows(cuts.iter(), budget).unwrap();
            let next = domain.free_items().nth(random.below(4));
            if let (Some(item), true) = (next, round >= 2) {
                domain.fix(&problem, item, random.below(2) == 0).unwrap();
            }
        }
    }
    assert!(cuts_seen > 5000, "{cuts_seen}");
}

/// Every point of a box, the first item fastest.
fn points(bounds: &[[i64; 2]]) -> impl Iterator<Item = Vec<i64>> {
    std::iter::successors(Some(Vec::from_iter(bounds.iter().map(|own| own[0]))), |point| {
        let next = (0..point.len()).find(|&item| point[item] < bounds[item][1])?;
        let moved =
            |item: usize| if item < next { bounds[item][0] } else { point[item] + i64::from(item == next) };
        Some((0..point.len()).map(moved).collect())
    })
}

#[test]
fn propagation_cuts_and_bounds_keep_every_solution_in_whole_numbers() {
    let (random, budget, mut cuts_seen) = (&mut Random::new(7), &mut Budget::unlimited(), 0);
    for round in 0..2500 {
        let bundled = whole_numbers(random, 3 + round % 5, 1).0.sparse();
        let problem = Wholes::of(bundled, budget).unwrap().0;
        let sum = |terms: &[Term], point: &[i64]| {
            terms.iter().map(|term| term.1 * point[term.0 as usize]).sum::<i64>()
        };
        let keeps =
            |rows: &Rows, point: &[i64]| rows.iter().all(|(terms, capacity)| sum(terms, point) <= capacity);
        let (mut domain, profits) = (
            Domain::new(&problem, budget).unwrap(),
            Vec::from_iter(Weights::Dense(&problem.profits).terms()),
        );
        let solutions = Vec::from_iter(points(&domain.bounds).filter(|point| keeps(&problem.rows, point)));
        if !domain.propagate(&problem, budget).unwrap() {
            assert!(solutions.is_empty(), "{problem:?}");
            continue;
        }
        let (mut simplex, mut proof) =
            (Simplex::new(&problem, &Rows::default(), budget).unwrap(), DualBound::default());
        for _ in 0..5 {
            simplex.follow(&domain, budget).unwrap();
            let ending = simplex.solve(f64::NEG_INFINITY, [2, 100, 100][random.below(3)], budget).unwrap();
            let bound = proof.establish((&problem, &domain), &simplex, ending, budget).unwrap();
            let cuts = separate(&problem, &domain, &mut simplex, Families::All, budget).unwrap();
            for point in &solutions {
                assert!(keeps(&cuts, point) && sum(&profits, point) <= bound, "{problem:?}");
                for (item, (&units, bounds)) in (0..).zip(point.iter().zip(&domain.bounds)) {
                    let steps = (units - bounds[usize::from(proof.against(item, 0).0)]).abs();
                    assert!(
                        (bounds[0]..=bounds[1]).contains(&units)
                            && sum(&profits, point) <= proof.against(item, steps).1,
                        "{problem:?}"
                    );
                }
            }
            cuts_seen += cuts.len();
            simplex.add_rows(cuts.iter(), budget).unwrap();
        }
    }
    assert!(cuts_seen > 2000, "{cuts_seen}");
}

/// Each job goes to exactly one agent, and each agent has room for `percent` of an even share.
fn assignment(random: &mut Random, (agents, jobs): (usize, usize), percent: i64) -> DenseProblem {
    let items = agents * jobs;
    let profits = (0..items).map(|_| -random.between(10, 50)).collect();
    let mut problem = DenseProblem::new(profits, Vec::new(), Vec::new()).unwrap();
    for (job, sign) in (0..jobs).flat_map(|job| [(job, 1), (job, -1)]) {
        problem.weights.extend((0..items).map(|item| sign * i64::from(item % jobs == job)));
        problem.capacities.push(sign);
    }
    for agent in 0..agents {
        problem
            .weights
            .extend((0..items).map(|item| random.between(5, 25) * i64::from(item / jobs == agent)));
        problem.capacities.push(15 * jobs as i64 * percent / (100 * agents as i64));
    }
    problem
}

/// Random pairs in conflict, under one budget.
fn conflicts(random: &mut Random, items: usize) -> DenseProblem {
    let [profits, weights] = [(); 2].map(|()| (0..items).map(|_| random.between(1, 100)).collect());
    let mut problem = DenseProblem::new(profits, weights, vec![15 * items as i64]).unwrap();
    for _ in 0..items {
        let pair = [random.below(items), random.below(items)];
        problem.weights.extend((0..items).map(|item| i64::from(pair.contains(&item))));
        problem.capacities.push(1);
    }
    problem
}

#[test]
fn the_tabu_search_reaches_the_optimum_of_small_problems() {
    let (mut random, budget) = (Random::new(5), &mut Budget::unlimited());
    for round in 0..60 {
        let dense =
            if round % 2 == 0 { conflicts(&mut random, 12) } else { assignment(&mut random, (3, 4), 130) };
        let (problem, found) = (dense.sparse(), Collector::new(Cutoff::NONE, Goal::Best));
        let mut tabu = ConflictTabu::new(&problem, problem.rows.len(), budget).unwrap().unwrap();
        tabu.run(&problem, 1_000_000, &found, budget).unwrap();
        assert_eq!(found.best().as_ref().map(|best| best.0), optimum(&dense), "{dense:?}");
    }
}

#[test]
fn the_root_alone_finds_a_solution_of_equations() {
    let (mut random, budget) = (Random::new(6), &mut Budget::unlimited());
    for _ in 0..20 {
        let (dense, found) = (assignment(&mut random, (5, 60), 80), Collector::new(Cutoff::NONE, Goal::Best));
        let mut search = super::SparseSearch::new(dense.sparse(), None, Goal::Best, budget).unwrap();
        search.run(Effort::Start, &found, crate::search::begin, budget).unwrap();
        assert!(found.best().as_ref().is_some_and(|best| dense.admits(&best.1)));
    }
}
