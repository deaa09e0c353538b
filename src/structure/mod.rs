//! The engine for sparse, repetitive and badly scaled problems: presolve, then branch and cut.

mod conflicts;
mod cuts;
mod domain;
mod driver;
mod extremes;
mod greedy;
mod judge;
mod model;
mod presolve;
mod simplex;
mod sink;
mod sorting;
mod swaps;
mod tree;

#[cfg(test)]
mod tests;

pub(crate) use self::extremes::{Among, extreme_count};
pub(crate) use self::judge::{Shape, shape_of};
pub(crate) use self::presolve::tighten;
pub(crate) use self::swaps::fit_count;

use self::driver::Effort;
use self::model::{Model, Rows};
use self::presolve::{Bundles, Piece};
use self::sink::{Caller, Sink};
use crate::budget::{Budget, Step};
use crate::knapsack;
use crate::problem::{Core, Target};

/// Offers `target` solutions within the core's window until none passes its bar.
pub(crate) fn search(core: &Core, target: &Target, budget: &mut Budget) -> Step<()> {
    search_window(core, (core.min_count, core.max_count), target, &mut { i64::MAX }, budget)
}

/// The same within a part of the core's window. Even if it is halted, no solution there that passes the
/// bar is worth more than `bound`.
pub(crate) fn search_window(
    core: &Core,
    window: (usize, usize),
    target: &Target,
    bound: &mut i64,
    budget: &mut Budget,
) -> Step<()> {
    if core.rows() <= 1 && window == (0, core.items()) {
        return knapsack::search(core, target, bound, budget);
    }
    search_model(Model::of(core, window, budget)?, &mut Caller { core, target, bound }, budget)
}

fn search_model(model: Model, sink: &mut dyn Sink, budget: &mut Budget) -> Step<()> {
    greedy::offer_first(&model, sink, budget)?;
    let piece = |model| Piece { model, cuts: Rows::default(), unit: 1 };
    match Bundles::of(&model, sink, budget)? {
        Some((bundled, mut sink)) => driver::solve(piece(bundled), &mut sink, Effort::Proof, budget),
        None => driver::solve(piece(model), sink, Effort::Proof, budget),
    }
}
