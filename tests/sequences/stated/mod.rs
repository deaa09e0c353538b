//! Random calls on models with negative, missing and huge bounds, continuous items, a chosen count and computed numbers.

mod checks;
mod model;
mod regressions;

use std::panic::{AssertUnwindSafe, catch_unwind};

use mkb::unstable::{Engine, Overrides, Random, override_search};
use mkb::{Solver, Wanted};

use self::checks::Tally;
use self::model::{Choice, Model};
use crate::seeds::seeds;

/// What the solver has been told.
#[derive(Debug, Clone)]
struct Told {
    model: Model,
    fixings: Vec<Option<i64>>,
    window: [i64; 2],
    /// The least value that is wanted, before the division.
    cutoff: f64,
    wanted: Wanted,
}

impl Told {
    fn allows(&self, x: &[i64]) -> bool {
        self.fixings.iter().zip(x).all(|(fixing, taken)| fixing.is_none_or(|fixed| fixed == *taken))
            && (self.window[0]..=self.window[1]).contains(&self.model.count(x))
    }

    /// The solutions within reach and within the restriction, best first.
    fn inside(&self) -> Vec<Choice> {
        self.model.solutions().into_iter().filter(|choice| self.allows(&choice.x)).collect()
    }

    fn change(&mut self, solver: &mut Solver, random: &mut Random) {
        let (model, items) = (&mut self.model, self.fixings.len());
        match random.below(12) {
            0 => {
                model.draw_profits(random);
                solver.set_profits_f64(&model.stated_profits()).unwrap();
                self.set_cutoff(solver, f64::NEG_INFINITY, false);
            }
            1 => {
                let row = model.rows.len() - 1;
                model.rows[row].limits = Model::random_limits(random);
                let [lower, upper] = model.rows[row].stated_limits();
                solver.set_row_limits_f64(row, lower, upper).unwrap();
            }
            2 => {
                let row = model.random_row(random);
                let [lower, upper] = row.stated_limits();
                solver.add_row_f64(&row.stated_entries(), lower, upper).unwrap();
                model.rows.push(row);
            }
            3 => {
                self.fixings.fill(None);
                solver.restrict(&[], self.window[0]..=self.window[1]).unwrap();
                model.draw_bounds(random, items);
                solver.set_items(&model.stated_items()).unwrap();
            }
            4 => {
                model.counted =
                    Vec::from_iter((0..items).map(|item| item < model.whole && random.below(3) > 0));
                solver.set_counted(&model.counted).unwrap();
            }
            5 | 6 => {
                let fixing = |item: usize| {
                    let [least, most] = model.bounds[item].map(|bound| (bound as i64).clamp(-5, 5));
                    (item < model.whole && random.below(5) == 0).then(|| random.between(least, most))
                };
                self.fixings = Vec::from_iter((0..items).map(fixing));
                self.window = [i64::MIN, i64::MAX]
                    .map(|none| if random.below(5) == 0 { random.between(-3, 5) } else { none });
                solver.restrict(&self.fixings, self.window[0]..=self.window[1]).unwrap();
            }
            7 | 8 => {
                let inside = self.inside();
                let value = inside.get(random.below(inside.len().min(12) + 3)).map(|choice| choice.value);
                // A value is summed from a solution, so it is strict only where no rounding of its terms can matter.
                let strict = self.model.items() == self.model.whole && random.below(3) == 0;
                self.set_cutoff(
                    solver,
                    value.filter(|value| value.abs() < 1e6).unwrap_or(f64::NEG_INFINITY),
                    strict,
                );
            }
            9 => {
                self.wanted = [Wanted::Optimal, Wanted::AboveCutoff][random.below(3) / 2];
                solver.set_wanted(self.wanted);
            }
            10 if items == model.whole => {
                model.tolerance = [0.0, 1e-6, 0.5][random.below(3)];
                solver.set_option("feasibility_tolerance", model.tolerance).unwrap();
            }
            _ => *solver = solver.try_clone().unwrap(),
        }
    }

    fn set_cutoff(&mut self, solver: &mut Solver, value: f64, strict: bool) {
        solver.set_cutoff_f64(value / self.model.divisor, strict).unwrap();
        self.cutoff = value + if strict { 0.5 } else { 0.0 };
    }
}

fn run(seed: u64, tally: &mut Tally) {
    let random = &mut Random::new(seed);
    let model = Model::random(random);
    let mut solver = Solver::new(model.problem()).unwrap();
    let engines = [None, None, None, Some(Engine::Sparse), Some(Engine::DenseTree), Some(Engine::DenseMitm)];
    // The dense engine is not meant for the many bundles of a far item.
    let engine =
        engines[seed as usize % 6].filter(|&engine| engine == Engine::Sparse || !model.has_far_items());
    override_search(
        &mut solver,
        Overrides { engine, sparse_storage: seed.is_multiple_of(7), ..Overrides::default() },
    );
    let (fixings, window) = (vec![None; model.items()], [i64::MIN, i64::MAX]);
    let mut told = Told { model, fixings, window, cutoff: f64::NEG_INFINITY, wanted: Wanted::Optimal };
    for step in 0..10 {
        checks::ask(&told, &mut solver, random, tally, &format!("seed {seed}, step {step}"));
        told.change(&mut solver, random);
    }
}

#[test]
fn random_calls_keep_the_promise_on_the_model_as_stated() {
    let mut tally = Tally::default();
    let fails = |&seed: &u64| catch_unwind(AssertUnwindSafe(|| run(seed, &mut tally))).is_err();
    assert_eq!(Vec::from_iter(seeds(0..1200).filter(fails).take(8)), [0u64; 0]);
    tally.assert_varied();
}
