//! Whole rows and profits against exact sums of the stated numbers.

use crate::base::budget::Budget;
use crate::base::random::Random;
use crate::model::{Decimal, Encoding, Item, Model, Problem};

const NUMBERS: [&str; 12] = [
    "1",
    "2",
    "0.5",
    "7e9",
    "1e17",
    "1e-22",
    "0.333333333333",
    "0.3333333333333333",
    "0.30000000000000004",
    "0.1666666667",
    "2.718281828459045",
    "1.2345678901234567e-17",
];

fn number(random: &mut Random, kinds: &[usize; 3]) -> Decimal {
    NUMBERS[kinds[random.below(3)]].parse::<Decimal>().unwrap().negated_if(random.below(4) == 0)
}

type Point = ([i64; 4], Vec<bool>);

/// A problem of four small items with awkward profits, and each of its points with its columns.
fn drawn(random: &mut Random, kinds: &[usize; 3]) -> (Problem, Vec<Point>) {
    let profits = [(); 4].map(|()| number(random, kinds));
    let mut problem = Problem::build(4, 0, |item| profits[item], |_, _| 0.into(), |_| 0.into()).unwrap();
    let least = [(); 4].map(|()| random.between(-3, 3) * random.between(0, 1));
    let items = crate::model::Items::new(
        least.into_iter().map(|least| Item::whole(Some(least), Some(least + 2))),
        problem.precision(),
    );
    problem.set_derived_items(items.unwrap());
    let encoding = Encoding::of(&problem).unwrap();
    let point = |code: i64| {
        let (units, mut columns) = ([0, 1, 2, 3].map(|item| code / 3i64.pow(item) % 3), vec![false; 8]);
        (0..4)
            .flat_map(|item| encoding.spell(item, units[item]))
            .for_each(|(column, taken)| columns[column] = taken);
        ([0, 1, 2, 3].map(|item| least[item] + units[item]), columns)
    };
    let points = (0..81).map(point).collect();
    (problem, points)
}

fn model(problem: &Problem) -> Option<Model> {
    Model::of(problem, &Encoding::of(problem).unwrap(), &mut Budget::unlimited()).ok()
}

#[test]
fn a_whole_row_keeps_every_solution_and_little_more() {
    let (random, budget, mut computed) = (&mut Random::new(1), &mut Budget::unlimited(), 0);
    for _ in 0..4000 {
        let kinds = [(); 3].map(|()| random.below(NUMBERS.len()));
        let (mut problem, points) = drawn(random, &[0; 3]);
        let weights = [(); 4].map(|()| number(random, &kinds));
        // A limit that some point meets exactly, or to within the intervals.
        let edge = (0..4)
            .fold(Decimal::default(), |sum, item| sum.plus(weights[item].times(points[40].0[item].into())));
        let limit = Some([edge, Decimal::rounded(edge.to_f64()), number(random, &kinds)][random.below(3)]);
        let limits = [[None, limit], [limit, None], [limit, limit]][random.below(3)];
        let Some(model) =
            problem.push_row(weights.into_iter().enumerate(), limits).ok().and_then(|()| model(&problem))
        else {
            continue;
        };
        computed += model.computed_rows;
        let is_typed = problem.computed_rows() == 0;
        let size: f64 = weights.iter().map(|weight| weight.magnitude()).sum();
        for (x, columns) in &points {
            let (is_kept, is_solution) = (
                model.problem().broken_row(columns, budget).unwrap().is_none(),
                problem.keeps_row(0, |item| x[item]),
            );
            problem.set_tolerance(Decimal::shortest(if is_typed { 0.0 } else { 1e-8 * size }));
            assert!(
                if is_kept { problem.keeps_row(0, |item| x[item]) } else { !is_solution },
                "{weights:?} {limits:?} {x:?}"
            );
            problem.set_tolerance(0.into());
        }
    }
    assert!(computed > 1000, "{computed}");
}

#[test]
fn whole_profits_order_the_values_and_tie_those_whose_intervals_meet() {
    let (random, budget, mut on_grids) = (&mut Random::new(2), &mut Budget::unlimited(), 0);
    for _ in 0..1500 {
        let kinds = [(); 3].map(|()| random.below(NUMBERS.len()));
        let (problem, points) = drawn(random, &kinds);
        let Some(model) = model(&problem) else { continue };
        on_grids += usize::from(model.scale.places().is_none());
        let (terms, (reference, columns)) = (problem.profit_terms(), &points[random.below(81)]);
        let reference_units = model.problem().value(columns, budget).unwrap();
        for (x, columns) in &points {
            let (units, value) =
                (model.problem().value(columns, budget).unwrap(), problem.value(|item| x[item].into()));
            let leeway: f64 = (0..4)
                .map(|item| terms.number(item).radius() * (x[item] - reference[item]).abs() as f64)
                .sum();
            let may_reach =
                value.plus(Decimal::shortest(leeway)) >= problem.value(|item| reference[item].into());
            assert!(
                !may_reach || units >= reference_units - model.scale.tie(),
                "{problem:?} {x:?} {reference:?}"
            );
            let off = model.scale.units(value).plus((-units).into()).magnitude();
            assert!(off <= model.scale.error_at(value), "{problem:?} {x:?}");
            assert!(
                model.scale.bound_above(units as f64 + 1e-15 * units.abs() as f64) >= value.to_f64(),
                "{problem:?} {x:?}"
            );
        }
    }
    assert!(on_grids > 100, "{on_grids}");
}

#[test]
fn a_row_of_thirds_gets_its_small_whole_numbers_back() {
    for divisor in [3.0, 7e-5, 1234.5678e7, std::f64::consts::E] {
        let weights = [6.0, 35.0, 0.0, 1001.0].map(|weight| weight / divisor);
        let model = model(&Problem::from_f64(&weights, &[weights], &[41.0 / divisor]).unwrap()).unwrap();
        let crate::model::ProblemRef::Dense(whole) = model.problem() else { panic!("it is small") };
        assert_eq!(
            [&whole.profits[..], &whole.weights, &whole.capacities],
            [&[6, 35, 0, 1001][..], &[6, 35, 0, 1001], &[41]]
        );
    }
}

#[test]
fn many_small_weights_under_a_small_capacity_are_taken() {
    let mut random = Random::new(1);
    let weights = Vec::from_iter((0..100_000).map(|_| random.fraction()));
    assert_eq!(model(&Problem::from_f64(&weights, &[&weights], &[100.0]).unwrap()).unwrap().computed_rows, 1);
}
