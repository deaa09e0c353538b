//! The simplex in both forms: against brute force, against its own dual bound, and at scale.

use super::{BasisInverse, DualBound, Ending, Simplex};
use crate::base::budget::Budget;
use crate::base::random::Random;
use crate::model::{Change, Domain, Rows, SparseProblem, Term};

/// Whether the inverse is factored, and whether rows are lazy.
const FORMS: [(bool, bool); 4] = [(false, false), (true, false), (false, true), (true, true)];

fn simplex_of(problem: &SparseProblem, (factored, lazy): (bool, bool), budget: &mut Budget) -> Simplex {
    let inverse = if factored { BasisInverse::factored() } else { BasisInverse::explicit() };
    Simplex::with_options(problem, &Rows::default(), (inverse, lazy), budget).unwrap()
}

fn problem_of(profits: Vec<i64>, rows: Rows) -> SparseProblem {
    SparseProblem::new(profits, rows, &mut Budget::unlimited()).unwrap()
}

fn load_of(terms: &[Term], chosen: &[bool]) -> i64 {
    terms.iter().filter(|term| chosen[term.0 as usize]).map(|term| term.1).sum()
}

/// Signed rows, some of them two-sided. Most hold for one hidden choice.
fn signed_rows(random: &mut Random, count: usize, hidden: &[bool]) -> Rows {
    let (mut rows, largest, length) = (Rows::default(), [1, 5, 1000][random.below(3)], 2 + random.below(8));
    for _ in 0..count {
        let least = -largest * random.between(0, 1);
        let draw =
            |item| (item, random.between(least, largest) * i64::from(random.below(hidden.len()) < length));
        let mut terms: Vec<Term> = (0..hidden.len() as u32).map(draw).filter(|term| term.1 != 0).collect();
        let load = load_of(&terms, hidden) - i64::from(random.below(10 * count) == 0);
        rows.push(&terms, load).unwrap();
        if random.below(4) == 0 {
            terms.iter_mut().for_each(|term| term.1 = -term.1);
            rows.push(&terms, -load + random.between(-1, 40).min(largest) * random.between(0, 1)).unwrap();
        }
    }
    rows
}

/// A problem, and further rows to add as cuts.
fn signed_problem(random: &mut Random, most_items: usize) -> (SparseProblem, Rows) {
    let hidden: Vec<bool> = (0..1 + random.below(most_items)).map(|_| random.below(2) == 0).collect();
    let profits = hidden.iter().map(|_| random.between(-300, 1000)).collect();
    let count = random.below(2 * hidden.len());
    let problem = problem_of(profits, signed_rows(random, count, &hidden));
    (problem, signed_rows(random, 3, &hidden))
}

/// Solves to the end. A feasible point whose value meets the proven bound shows that both are optimal.
fn solve_and_verify(
    simplex: &mut Simplex,
    problem: &SparseProblem,
    domain: &Domain,
    budget: &mut Budget,
) -> i64 {
    simplex.follow(domain, budget).unwrap();
    let ending = simplex.solve(f64::NEG_INFINITY, usize::MAX, budget).unwrap();
    let bound = DualBound::default().establish((problem, domain), simplex, ending, budget).unwrap();
    if ending != Ending::Optimal {
        assert_eq!(bound, i64::MIN, "{ending:?}");
        return bound;
    }
    let x = simplex.x();
    for (row, (terms, capacity)) in simplex.exact.iter().enumerate() {
        let load: f64 = terms.iter().map(|&(item, weight)| weight as f64 * x[item as usize]).sum();
        assert!(
            load <= *domain.capacities.get(row).unwrap_or(&capacity) as f64 + 1e-7 * simplex.magnitude(row)
        );
    }
    for (&share, &[lower, upper]) in x.iter().zip(&domain.bounds) {
        assert!(share > lower as f64 - 1e-7 && share < upper as f64 + 1e-7);
    }
    let value: f64 = problem.profits.iter().zip(x).map(|(&profit, share)| profit as f64 * share).sum();
    assert!((-0.05..1.01).contains(&(value - bound as f64)), "{value} {bound}");
    bound
}

fn brute_force(problem: &SparseProblem) -> i64 {
    let choice = |bits: u32| (0..problem.items()).map(|item| bits >> item & 1 == 1).collect::<Vec<_>>();
    let feasible = (0..1 << problem.items())
        .map(choice)
        .filter(|chosen| problem.rows.iter().all(|(terms, capacity)| load_of(terms, chosen) <= capacity));
    let profits: Vec<Term> = (0..).zip(problem.profits.iter().copied()).collect();
    feasible.map(|chosen| load_of(&profits, &chosen)).max().unwrap_or(i64::MIN)
}

#[test]
fn stays_optimal_through_fixings_cuts_and_restores() {
    for (seed, form) in (0..400).flat_map(|seed| FORMS.map(|form| (seed, form))) {
        let (random, budget) = (&mut Random::new(seed), &mut Budget::unlimited());
        let (problem, cuts) = signed_problem(random, [8, 80][seed as usize % 2]);
        let mut domain = Domain::new(&problem, budget).unwrap();
        let mut simplex = simplex_of(&problem, form, budget);
        let bound = solve_and_verify(&mut simplex, &problem, &domain, budget);
        assert!(problem.items() > 8 || bound >= brute_force(&problem), "seed {seed}");
        for _ in 0..8 {
            match random.below(5) {
                3 if problem.rows.len() > 0 => {
                    let row = random.below(problem.rows.len()) as u32;
                    domain.apply(&problem, Change::Shrink { row, by: 1 }).map(drop).unwrap();
                }
                0 => simplex.add_rows(cuts.iter(), budget).unwrap(),
                1 => simplex.drop_slack_cuts(budget).unwrap(),
                2 => simplex.refresh(budget).unwrap(),
                _ => domain.undo(&problem, 0),
            }
            solve_and_verify(&mut simplex, &problem, &domain, budget);
            let (x, length) = (simplex.x().to_vec(), domain.trail.len());
            simplex.save(budget).unwrap();
            let Some(item) = domain.free_items().nth(random.below(problem.items())) else { continue };
            for taken in [false, true] {
                domain.undo(&problem, length);
                domain.fix(&problem, item, taken).unwrap();
                simplex.follow(&domain, budget).unwrap();
                simplex.probe(f64::NEG_INFINITY, 1 + random.below(40), budget).unwrap();
                simplex.restore(budget).unwrap();
                assert_eq!(simplex.x(), x, "seed {seed}");
            }
        }
    }
}

#[test]
fn a_halt_anywhere_leaves_a_true_bound_and_a_usable_simplex() {
    let mut halts = 0;
    for (seed, form) in (0..800).flat_map(|seed| FORMS.map(|form| (seed, form))) {
        let (random, budget) = (&mut Random::new(seed), &mut Budget::unlimited());
        let (problem, _) = signed_problem(random, 30);
        let domain = Domain::new(&problem, budget).unwrap();
        let new = |budget: &mut Budget| simplex_of(&problem, form, budget);
        let optimum = solve_and_verify(&mut new(budget), &problem, &domain, budget);
        let (mut simplex, whole) = (new(budget), budget.counters.work as usize);
        for _ in 0..4 {
            let finished = budget.within(random.below(whole) as u64, |budget| {
                simplex.save(budget)?;
                simplex.follow(&domain, budget)?;
                simplex.solve(f64::NEG_INFINITY, 3, budget)?;
                simplex.restore(budget)?;
                simplex.add_rows(problem.rows.iter().take(2), budget)?;
                simplex.follow(&domain, budget)?;
                simplex.solve(f64::NEG_INFINITY, 1000, budget)?;
                simplex.drop_slack_cuts(budget)
            });
            halts += usize::from(finished.unwrap().is_none());
            let bound =
                DualBound::default().establish((&problem, &domain), &simplex, Ending::OutOfPivots, budget);
            assert!(bound.unwrap() >= optimum.saturating_sub(1), "seed {seed}");
        }
        assert!(
            solve_and_verify(&mut simplex, &problem, &domain, budget).abs_diff(optimum) <= 1,
            "seed {seed}"
        );
    }
    assert!(halts > 3000, "{halts}");
}

#[test]
fn duals_are_in_the_units_of_the_unscaled_rows() {
    for form in FORMS {
        let (mut rows, budget) = (Rows::default(), &mut Budget::unlimited());
        rows.push(&[(0, 1), (1, 1)], 2).unwrap();
        rows.push(&[(0, 40), (1, 50)], 60).unwrap();
        let problem = problem_of(vec![400, 150], rows);
        let mut simplex = simplex_of(&problem, form, budget);
        solve_and_verify(&mut simplex, &problem, &Domain::new(&problem, budget).unwrap(), budget);
        let duals: Vec<_> = simplex.duals().map(|(row, dual)| (row, (1000.0 * dual).round())).collect();
        assert_eq!(duals, [(1, 3000.0)]);
    }
}

/// Three budgets over all items, beside conflict pairs, groups of five or precedences.
fn budgets_beside(kind: &str, items: usize) -> SparseProblem {
    let (mut random, mut rows) = (Random::new(7), Rows::default());
    for item in 1..items as u32 {
        let earlier = random.below(item as usize) as u32;
        match kind {
            "conflicts" => rows.push(&[(earlier, 1), (item, 1)], 1),
            "precedences" if item % 2 == 0 => rows.push(&[(earlier, -1), (item, 1)], 0),
            "groups" if item % 5 == 0 => rows.push(&[5, 4, 3, 2, 1].map(|back| (item - back, 1)), 1),
            _ => Ok(()),
        }
        .unwrap();
    }
    for _ in 0..3 {
        let terms: Vec<Term> = (0..items as u32).map(|item| (item, random.between(1, 1000))).collect();
        rows.push(&terms, 60 * items as i64).unwrap();
    }
    let profits = (0..items).map(|_| random.between(1, 1000)).collect();
    problem_of(profits, rows)
}

#[test]
fn work_follows_the_non_zeros_beside_a_few_budgets() {
    for kind in ["conflicts", "groups", "precedences"] {
        let [small, large] = [5_000, 50_000].map(|items| {
            let (problem, budget) = (budgets_beside(kind, items), &mut Budget::unlimited());
            let mut simplex = Simplex::new(&problem, &Rows::default(), budget).unwrap();
            solve_and_verify(&mut simplex, &problem, &Domain::new(&problem, budget).unwrap(), budget);
            budget.counters.work
        });
        assert!(large < 15 * small, "{kind}: {small} and {large}");
    }
}
