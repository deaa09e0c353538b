//! Each reduction keeps what its type says, under a window too.

use std::collections::BTreeSet;

use super::*;
use crate::base::budget::Step;
use crate::base::overrides::Overrides;
use crate::base::random::Random;
use crate::model::{Change, Collector, Cutoff, DenseProblem, Domain, Goal, SolutionSink};
use crate::testing::{BagKind, any_problem, bags, optimum, solutions, subsets, whole_numbers};

/// Checks a reduction against brute force. Returns how many items and rows it removed.
fn assert_keeps<'a>(
    original: &DenseProblem,
    reduced: Option<(ProblemRef<'a>, &Postsolve)>,
    keeps: Keeps,
) -> usize {
    let (all, budget) = (solutions(original), &mut Budget::unlimited());
    let Some((problem, postsolve)) = reduced else {
        assert_eq!(all, [], "{original:?}");
        return 0;
    };
    assert!(postsolve.keeps() >= keeps);
    let mut kept = BTreeSet::new();
    for chosen in subsets(problem.items()) {
        let found = Collector::new(Cutoff::NONE, Goal::Best);
        if (&postsolve.sink(&found) as &dyn SolutionSink).offer(problem, &chosen, budget).unwrap() {
            let (value, lifted) = found.best().take().unwrap();
            assert!(original.admits(&lifted) && original.value(&lifted) == value, "{original:?}");
            assert_eq!(
                original.count(&lifted),
                problem.count(&chosen, budget).unwrap() + postsolve.count_offset()
            );
            kept.insert((value, lifted));
        }
    }
    let best_of = |solutions: &mut dyn Iterator<Item = &(i64, Vec<bool>)>| {
        let mut best = vec![None; original.total_units() + 1];
        for (value, chosen) in solutions {
            let place = if postsolve.keeps() == Keeps::OneBest { 0 } else { original.count(chosen) };
            best[place] = best[place].max(Some(*value));
        }
        best
    };
    assert_eq!(best_of(&mut kept.iter()), best_of(&mut all.iter()), "{original:?}");
    assert!(postsolve.keeps() < Keeps::EverySolution || kept.len() == all.len(), "{original:?}");
    original.items() - problem.items() + original.sparse().rows.len().saturating_sub(problem.rows())
}

fn removed_by(keeps: Keeps, reduce: impl Fn(SparseProblem, &mut Budget) -> Applied) -> usize {
    let check = |seed| {
        let original = any_problem(&mut Random::new(seed), 10);
        let reduced = reduce(original.sparse(), &mut Budget::unlimited()).unwrap();
        assert_keeps(&original, reduced.as_ref().map(|rest| ((&rest.problem).into(), &rest.postsolve)), keeps)
    };
    (0..1500).map(check).sum()
}

fn removed<R: Reduction>() -> usize {
    removed_by(R::KEEPS, R::apply)
}

#[test]
fn each_reduction_keeps_what_its_type_says() {
    let removals =
        [removed::<Propagation>(), removed::<DualFixing>(), removed::<Bundles>(), removed::<ImpliedRows>()];
    assert!(removals.iter().all(|&removals| removals > 100), "{removals:?}");
    assert!(removed::<WiderCliques>() > 0);
    assert_eq!([removed::<ProfitDivisor>(), removed::<Divisibility>(), removed::<ConstantProfits>()], [0; 3]);
}

#[test]
fn divisibility_refutes_only_equations_without_a_solution() {
    let (random, budget) = (&mut Random::new(5), &mut Budget::unlimited());
    let mut is_refuted = |round: &usize| {
        let (problem, best) = whole_numbers(random, 2 + round % 4, 1);
        let is_refuted = Divisibility::apply(problem.sparse(), budget).unwrap().is_none();
        assert!(!is_refuted || best.is_none(), "{problem:?}");
        is_refuted
    };
    assert!((0..3000).filter(&mut is_refuted).count() > 50);
}

/// The two sides of each branching, down to single points, hold a best solution of each count.
#[test]
fn symmetry_keeps_the_best_value_at_every_count() {
    let (random, budget, mut dropped) = (&mut Random::new(6), &mut Budget::unlimited(), 0);
    for round in 0..600 {
        let mut dense = bags(random, [BagKind::Knapsacks, BagKind::Bins][round % 2], 3, 2 + round % 4 / 2).0;
        let place = random.below(dense.weights.len());
        dense.weights[place] += i64::from(round % 3 == 0);
        let problem = dense.sparse();
        let mut symmetry = Symmetry::of(&problem, problem.rows.len(), budget).unwrap();
        let (mut paths, mut kept) = (vec![Vec::new()], Vec::new());
        while let Some(path) = paths.pop() {
            let mut domain = Domain::new(&problem, budget).unwrap();
            let mut decide = |&decision: &Change| {
                symmetry.decide(&problem, &mut domain, decision, budget).unwrap()
                    && domain.propagate(&problem, budget).unwrap()
            };
            if path.iter().all(&mut decide) {
                match domain.free_items().next() {
                    Some(item) => paths
                        .extend([false, true].map(|taken| [&path[..], &[Change::fix(item, taken)]].concat())),
                    None => kept.push(domain.taken(budget).unwrap()),
                }
            }
        }
        let all = Vec::from_iter(solutions(&dense).into_iter().map(|solution| solution.1));
        let outcomes = |found: &[Vec<bool>]| {
            BTreeSet::from_iter(found.iter().map(|chosen| (dense.count(chosen), dense.value(chosen))))
        };
        assert_eq!(outcomes(&kept), outcomes(&all), "{dense:?}");
        dropped += all.len() - kept.len();
    }
    assert!(dropped > 500, "{dropped}");
}

#[test]
fn pairs_merge_into_the_cliques_that_they_spell() {
    let pairs = (0..9).flat_map(|one| (0..one).map(move |other| [one, other]));
    let pairs: Vec<_> = pairs.filter(|&[one, other]| one <= 4 || other >= 4).collect();
    let weights = pairs.iter().flat_map(|pair| (0..9).map(|item| i64::from(pair.contains(&item)))).collect();
    let problem = DenseProblem::new(vec![1; 9], weights, vec![1; pairs.len()]).unwrap();
    let rows = WiderCliques::apply(problem.sparse(), &mut Budget::unlimited()).unwrap().unwrap().problem.rows;
    let members = rows.iter().map(|(terms, _)| terms.iter().map(|term| term.0).collect::<Vec<_>>());
    assert_eq!(members.collect::<Vec<_>>(), [[0, 1, 2, 3, 4], [4, 5, 6, 7, 8]]);
}

#[test]
fn all_reductions_together_keep_a_best_solution() {
    assert!(
        removed_by(Keeps::OneBest, |problem, budget| presolve(
            Reduced::unchanged(problem),
            Keeps::OneBest,
            budget
        )) > 3000
    );
}

#[test]
fn propagation_on_full_rows_keeps_every_solution() {
    let check = |seed| {
        let original = any_problem(&mut Random::new(seed), 10);
        let reduced =
            propagate_dense(Reduced::unchanged(original.try_clone().unwrap()), &mut Budget::unlimited())
                .unwrap();
        assert_keeps(
            &original,
            reduced.as_ref().map(|rest| ((&rest.problem).into(), &rest.postsolve)),
            Keeps::EverySolution,
        )
    };
    assert!((0..1500).map(check).sum::<usize>() > 500);
}

#[test]
fn presolve_drops_and_divides_rows() {
    let weights = [[2, 4, 6, 8], [3, 6, 9, 12], [1, 1, 1, 1], [1, 2, 2, 4], [9, 1, 1, 0]].concat();
    let problem = DenseProblem::new(vec![1; 4], weights, vec![11, 17, 4, 6, 9]).unwrap();
    let rows = presolve(Reduced::unchanged(problem.sparse()), Keeps::OneBest, &mut Budget::unlimited())
        .unwrap()
        .unwrap()
        .problem
        .rows;
    let expected = [(&[(0, 1), (1, 2), (2, 3), (3, 4)][..], 5), (&[(0, 2), (1, 1), (2, 1)], 2)];
    assert_eq!(rows.iter().collect::<Vec<_>>(), expected);
}

#[test]
fn a_negative_capacity_and_a_cutoff_are_divided_downwards() {
    assert_eq!(tighten_row(&mut [(0, -2), (1, -2), (2, -2)], -3), Some(-2));
    assert_eq!(Postsolve::dividing_profits(2).reduced_cutoff(Cutoff::above(-3)), Cutoff::above(-2));
}

#[test]
fn a_sink_checks_the_rows_and_the_cutoff() {
    let problem = DenseProblem::new(vec![2, 4], vec![1, 1], vec![1]).unwrap();
    let (sink, budget): (&dyn SolutionSink, _) =
        (&Collector::new(Cutoff::above(2), Goal::Best), &mut Budget::unlimited());
    let passed = [[true, true], [true, false], [false, true]]
        .map(|chosen| sink.offer(&problem, &chosen, budget).unwrap());
    assert_eq!(passed, [false, false, true]);
}

/// Random problems that have a solution, each with a propagated domain.
fn for_each_domain(
    seed: u64,
    mut check: impl FnMut(&DenseProblem, &SparseProblem, &mut Domain, &mut Random),
) {
    let (mut random, budget) = (Random::new(seed), &mut Budget::unlimited());
    for _ in 0..2000 {
        let dense = any_problem(&mut random, 10);
        let problem = dense.sparse();
        let mut domain = Domain::new(&problem, budget).unwrap();
        if domain.propagate(&problem, budget).unwrap() {
            check(&dense, &problem, &mut domain, &mut random);
        } else {
            assert_eq!(optimum(&dense), None, "{dense:?}");
        }
    }
}

fn within(domain: &Domain, chosen: &[bool]) -> bool {
    domain.bounds.iter().zip(chosen).all(|(bounds, &taken)| bounds.contains(&taken.into()))
}

#[test]
fn dominance_keeps_the_best_value_at_every_number_of_items() {
    let mut precedences = 0;
    for_each_domain(7, |dense, problem, domain, random| {
        let Some(item) = domain.free_items().nth(random.below(4)) else { return };
        let (all, length) = (solutions(dense), domain.trail.len());
        let (mut expected, mut kept) = (vec![None; dense.items() + 1], vec![None; dense.items() + 1]);
        for taken in [false, true] {
            let mut dominance = Dominance::new(dense.items()).unwrap();
            dominance.fix(problem, domain, (item, taken), &mut Budget::unlimited()).unwrap();
            precedences += domain.trail.len() - length - 1;
            for (value, chosen) in &all {
                let count = crate::model::count_of(chosen);
                expected[count] = expected[count].max(Some(value));
                kept[count] = kept[count].max(within(domain, chosen).then_some(value));
            }
            domain.undo(problem, length);
        }
        assert_eq!(kept, expected, "{dense:?}");
    });
    assert!(precedences > 1000);
}

#[test]
fn settling_components_keeps_the_optimum() {
    let mut settled = 0;
    let brute_force = |part: SparseProblem, sink: &dyn SolutionSink, budget: &mut Budget| -> Step<()> {
        subsets(part.items()).try_for_each(|chosen| sink.offer(&part, &chosen, budget).map(drop))
    };
    for_each_domain(8, |dense, problem, domain, random| {
        let budget =
            &mut Budget::overridden(Overrides { no_shortcuts: random.below(2) == 0, ..Overrides::default() });
        let (mut components, length) = (Components::new(problem).unwrap(), domain.trail.len());
        let feasible = components.settle(problem, domain, &brute_force, budget).unwrap();
        settled += domain.trail.len() - length;
        let kept = solutions(dense).into_iter().filter(|(_, chosen)| feasible && within(domain, chosen));
        assert_eq!(kept.map(|(value, _)| value).max(), optimum(dense), "{dense:?}");
    });
    assert!(settled > 1000);
}
