use crate::base::budget::Budget;
use crate::base::random::Random;
use crate::model::{Collector, Cutoff, DenseProblem, Domain, Goal, Rows, Weights, activity};
use crate::relax::sparse_lp::{DualBound, Simplex};
use crate::search::sparse::cuts::{Families, separate};
use crate::search::sparse::tabu::ConflictTabu;
use crate::search::task::Effort;
use crate::testing::{any_problem, optimum, subsets};

/// Cuts are derived under random fixings, and must hold without them.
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
                domain.fixed.iter().zip(*chosen).all(|(state, &taken)| *state != Some(!taken))
            };
            for chosen in solutions.iter().filter(inside) {
                assert!(dense.value(chosen) <= bound, "{dense:?}");
                for item in domain.free_items() {
                    let (better, bound) = proof.against(item);
                    assert!(chosen[item as usize] == better || dense.value(chosen) <= bound, "{dense:?}");
                }
            }
            let cuts = separate(&problem, &mut simplex, Families::All, budget).unwrap();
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
        let mut search = super::SparseSearch::new(dense.sparse(), None, budget).unwrap();
        search.run(Effort::Start, &found, crate::search::begin, budget).unwrap();
        assert!(found.best().as_ref().is_some_and(|best| dense.admits(&best.1)));
    }
}
