//! The engine for sparse, repetitive and badly scaled problems: presolve, then branch and cut.

mod conflicts;
mod cuts;
mod domain;
mod driver;
mod greedy;
mod judge;
mod model;
mod presolve;
mod simplex;
mod sink;
mod sorting;
mod tree;

#[cfg(test)]
mod tests;

pub(crate) use self::judge::prefers;
pub(crate) use self::presolve::tighten;

use self::driver::Effort;
use self::model::{Model, Rows};
use self::presolve::{Bundles, Piece};
use self::sink::Caller;
use crate::budget::{Budget, Step};
use crate::problem::{Core, Target};

/// Offers `target` solutions within the core's window until none passes its bar.
pub(crate) fn search(core: &Core, target: &Target, budget: &mut Budget) -> Step<()> {
    let model = Model::of(core, (core.min_count, core.max_count), budget)?;
    let mut sink = Caller(core, target);
    greedy::offer_first(&model, &mut sink, budget)?;
    let piece = |model| Piece { model, cuts: Rows::default(), unit: 1 };
    match Bundles::of(&model, &mut sink, budget)? {
        Some((bundled, mut sink)) => driver::solve(piece(bundled), &mut sink, Effort::Proof, budget),
        None => driver::solve(piece(model), &mut sink, Effort::Proof, budget),
    }
}
