//! Checks that need no oracle, on 25 to 300 items: the answers must not depend on how a model is stated or searched.
//!
//! `MKB_SEEDS=FIRST..END` chooses other models than the usual few.

#[path = "../common/models.rs"]
mod models;
mod rewritings;
#[path = "../common/seeds.rs"]
mod seeds;
#[path = "../common/shapes.rs"]
mod shapes;

use mkb::unstable::{Engine, Overrides, Random, override_search};
use mkb::{CountRange, Solver};
use models::Model;
use rewritings::{Effect, NO_EFFECT, REWRITINGS};
use seeds::seeds;
use shapes::{Numbers, SHAPES};

/// A call that this stops is still compared, since its bounds must hold.
const WORK: u64 = 20_000_000;

/// What one call has shown, in the terms of the original model.
#[derive(Debug)]
struct Answer {
    best: Option<i64>,
    /// `None` if there is no solution.
    upper_bound: Option<i64>,
    /// `None` if the rewriting changes the counts.
    range: Option<CountRange>,
    is_exact: bool,
}

fn answer(model: &Model, effect: Effect, (engine, threads): (Option<Engine>, usize)) -> Answer {
    let mut solver = Solver::new(model.problem().unwrap()).unwrap();
    override_search(&mut solver, Overrides { engine, ..Overrides::default() });
    solver.set_threads(threads);
    solver.set_work_limit(Some(WORK));
    let range = solver.bounds().unwrap().value;
    let original = |value: mkb::Decimal| (value.to_i64().unwrap() - effect.shift).div_euclid(effect.factor);
    let upper_bound = || solver.upper_bound().map_or(i64::MAX, original);
    Answer {
        best: solver.solution().map(|best| original(best.value)),
        upper_bound: (!range.is_empty()).then(upper_bound),
        range: effect.keeps_counts.then_some(range),
        is_exact: solver.statistic("range_exact") == Ok(1),
    }
}

/// Whether all that `one` has found lies within what `other` has proven. Two exact answers do so only if they are equal.
fn lies_within(one: &Answer, other: &Answer) -> bool {
    let keeps_range = |(own, other): (CountRange, CountRange)| match one.is_exact {
        _ if one.best.is_none() => true,
        true => other.lower <= own.lower && own.upper <= other.upper,
        false => own.lower.max(other.lower) <= own.upper.min(other.upper),
    };
    one.best <= other.upper_bound && one.range.zip(other.range).is_none_or(keeps_range)
}

/// General, structured and dense models take turns. Small sizes are likelier, since more of those finish.
fn model(seed: u64) -> Model {
    let random = &mut Random::new(seed);
    let items = 25 + random.below(276).min(random.below(276)).min(random.below(276));
    match seed % 3 {
        0 => Model::random(random, items),
        1 => SHAPES[seed as usize / 3 % SHAPES.len()].generate(items, seed).into(),
        _ => Numbers::correlated_with(items, 2 + random.below(8), seed, 500, 2).into(),
    }
}

fn answers(seed: u64) -> Vec<(String, Answer)> {
    let (model, random) = (model(seed), &mut Random::new(!seed));
    let engines = [
        None,
        Some(Engine::Sparse),
        Some(Engine::DenseTree),
        Some(Engine::DenseMitm),
        Some(Engine::DenseModular),
    ];
    let mut answers = vec![("as given".into(), answer(&model, NO_EFFECT, (None, 1)))];
    for engine in engines {
        let threads = if engine.is_none() { 2 } else { 1 + random.below(2) };
        answers
            .push((format!("{engine:?} on {threads} threads"), answer(&model, NO_EFFECT, (engine, threads))));
    }
    for (name, rewrite) in REWRITINGS.into_iter().filter(|_| !model.rows.is_empty()) {
        let mut rewritten = model.clone();
        let effect = rewrite(&mut rewritten, random);
        answers.push((name.into(), answer(&rewritten, effect, (None, 1))));
    }
    answers
}

#[test]
fn no_rewriting_engine_or_number_of_threads_changes_an_answer() {
    let (mut exact, mut all) = (0, 0);
    for seed in seeds(0..54) {
        let answers = answers(seed);
        for one in &answers {
            let other = answers.iter().find(|other| !lies_within(&one.1, &other.1));
            assert!(other.is_none(), "seed {seed}: {one:?} contradicts {other:?}");
            (exact, all) = (exact + usize::from(one.1.is_exact), all + 1);
        }
    }
    assert!(all < 100 || 2 * exact > all, "only {exact} of {all} calls finished, so little was compared");
}

#[test]
fn the_comparison_notices_a_lost_optimum_and_a_lost_count() {
    let (model, as_given) = (Model::from(SHAPES[0].generate(30, 1)), (None, 1));
    let right = answer(&model, NO_EFFECT, as_given);
    assert!(right.is_exact && lies_within(&right, &right));
    let too_low = answer(&model, Effect { shift: 1, ..NO_EFFECT }, as_given);
    assert!(!lies_within(&right, &too_low));
    let mut narrower = answer(&model, NO_EFFECT, as_given);
    narrower.range.iter_mut().for_each(|range| range.lower += 1);
    assert!(!lies_within(&right, &narrower));
}
