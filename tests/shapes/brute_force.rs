//! Small instances of every shape and every near neighbour of an easy problem, under fixings, windows, cutoffs and limits.

use mkb::unstable::Random;
use mkb::{Cutoff, Phase, Solver, Status, Wanted};

use crate::common::count_of;
use crate::neighbours::NEIGHBOURS;
use crate::shapes::{Numbers, SHAPES};

/// A solver with a random request, and the wanted solutions with their values.
fn random_case(numbers: &Numbers, random: &mut Random) -> (Solver, Vec<(i64, Vec<bool>)>) {
    let items = numbers.profits.len();
    let (mut fixings, mut window) = (vec![None; items], 0..=items as i64);
    if random.below(3) == 0 {
        (0..3).for_each(|_| fixings[random.below(items)] = Some(i64::from(random.below(3) == 0)));
    }
    if random.below(3) == 0 {
        let least = random.below(items / 2) as i64;
        window = least..=least + random.between(0, 3);
    }
    let mut wanted: Vec<(i64, Vec<bool>)> = (0..1_u32 << items)
        .filter(|&bits| window.contains(&i64::from(bits.count_ones())))
        .filter_map(|bits| {
            let is_chosen = |item: usize| bits >> item & 1 == 1;
            Some((numbers.value(is_chosen)?, (0..items).map(is_chosen).collect::<Vec<_>>()))
        })
        .filter(|(_, chosen)| {
            fixings.iter().zip(chosen).all(|(&state, &taken)| state != Some(i64::from(!taken)))
        })
        .collect();
    let optimum = wanted.iter().map(|one| one.0).max().unwrap_or(0);
    let cutoff =
        [None, None, Some(optimum), Some(optimum + 1), Some(optimum - optimum / 10), Some(optimum / 2)]
            [random.below(6)];
    let choice = [Wanted::Optimal, Wanted::AboveCutoff][random.below(2)];
    wanted.retain(|one| Some(one.0) >= cutoff && (choice == Wanted::AboveCutoff || one.0 == optimum));

    let mut solver = Solver::new(numbers.problem()).unwrap();
    solver.restrict(&fixings, window).unwrap();
    solver.set_wanted(choice);
    solver.set_cutoff(cutoff.map_or(Cutoff::None, |value| Cutoff::AtLeast(value.into())));
    (solver, wanted)
}

fn for_each_case(
    seeds: std::ops::Range<u64>,
    check: impl Fn(Solver, &[(i64, Vec<bool>)], &mut Random, &str),
) {
    let run = |name: &str, index: u64, generate: &dyn Fn(usize, u64) -> Numbers| {
        for seed in seeds.clone() {
            let mut random = Random::new(1000 * seed + index);
            let mut numbers = generate(10 + random.below(6), seed);
            // Some kinds add items of their own.
            if numbers.profits.len() > 16 {
                numbers = generate(7, seed);
            }
            let (solver, wanted) = random_case(&numbers, &mut random);
            check(solver, &wanted, &mut random, &format!("{name}, seed {seed}"));
        }
    };
    (0..)
        .zip(&SHAPES)
        .for_each(|(index, shape)| run(shape.name, index, &|items, seed| shape.generate(items, seed)));
    (100..)
        .zip(&NEIGHBOURS)
        .for_each(|(index, kind)| run(kind.name, index, &|items, seed| kind.generate(items, seed)));
}

fn counts(wanted: &[(i64, Vec<bool>)]) -> impl Iterator<Item = i64> {
    wanted.iter().map(|one| count_of(&one.1) as i64)
}

#[test]
fn the_range_is_exact() {
    for_each_case(0..40, |mut solver, wanted, _, case| {
        let range = solver.narrow(Phase::Search).unwrap().value;
        let expected = counts(wanted).min().zip(counts(wanted).max()).unwrap_or((1, 0));
        assert_eq!((range.lower, range.upper), expected, "{case}");
        assert_eq!(solver.statistic("range_exact").unwrap(), 1, "{case}");
    });
}

#[test]
fn solving_loses_no_wanted_solution_from_the_range_or_the_implied_fixings() {
    for_each_case(40..70, |mut solver, wanted, _, case| {
        let status = solver.solve().unwrap();
        assert_eq!(status, if wanted.is_empty() { Status::NoSolution } else { Status::Ok }, "{case}");
        let Some(optimum) = wanted.iter().map(|one| one.0).max() else { return };
        assert_eq!(solver.solution().unwrap().value.to_i64(), Some(optimum), "{case}");
        let range = solver.range();
        assert!(counts(wanted).all(|count| (range.lower..=range.upper).contains(&count)), "{case}");
        let mut fixings = vec![None; solver.problem().items()];
        solver.implied_fixings(&mut fixings).unwrap();
        for (_, chosen) in wanted {
            assert!(
                fixings.iter().zip(chosen).all(|(&state, &taken)| state != Some(i64::from(!taken))),
                "{case}"
            );
        }
    });
}

#[test]
fn a_stopped_call_leaves_a_valid_range_and_bound() {
    for_each_case(70..100, |mut solver, wanted, random, case| {
        for _ in 0..6 {
            solver.set_work_limit(Some(1 << (9 + random.below(10))));
            match random.below(3) {
                0 => drop(solver.solve().unwrap()),
                1 => drop(solver.bounds().unwrap()),
                _ => drop(solver.narrow(Phase::Search).unwrap()),
            }
            let (range, bound) = (solver.range(), solver.upper_bound().and_then(|bound| bound.to_i64()));
            assert!(counts(wanted).all(|count| (range.lower..=range.upper).contains(&count)), "{case}");
            assert!(wanted.iter().all(|one| Some(one.0) <= bound), "{case}");
        }
    });
}
