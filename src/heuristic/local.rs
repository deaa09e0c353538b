//! Sets the tabu search to work on the items of least reduced cost.

use super::tabu::{Tabu, WIDTH};
use super::{Guide, greedy};
use crate::budget::{Budget, Step};
use crate::memory;
use crate::problem::{Core, Target, magnitude};

/// Items on each side of the start. It leaves some lanes free, so that the count can fall.
const ITEMS_PER_SIDE: usize = WIDTH - 4;
/// Overflow costs this many times the row's dual, plus as many times an even share of the profit.
const PENALTY: f64 = 3.0;

pub(super) fn search(
    core: &Core,
    guide: &Guide,
    target: &Target,
    moves: u64,
    thread: u64,
    budget: &mut Budget,
) -> Step<()> {
    let order = guide.order(|item| guide.reduced_costs[item], budget)?;
    let start = greedy::fill(core, &order, budget)?;
    let mut fixings = memory::collected(start.iter().map(|&taken| Some(taken)))?;
    let taken = order.iter().rev().filter(|&&item| start[item as usize]).take(ITEMS_PER_SIDE);
    let left_out = order.iter().filter(|&&item| !start[item as usize]).take(ITEMS_PER_SIDE);
    taken.chain(left_out).for_each(|&item| fixings[item as usize] = None);
    let Some(small) = core.reduce(&fixings, (core.min_count, core.max_count), budget)? else { return Ok(()) };
    let start = memory::collected(small.items.iter().map(|&item| start[item as usize]))?;
    // The work so far is a seed that differs from run to run, yet repeats with the calls.
    let seed = budget.counters.work ^ thread << 48;
    let mut tabu = Tabu::new(&small.core, &prices(&small.core, &guide.duals)?, &start, seed)?;
    let moves = moves.min(1 << small.items.len());
    target.through(core, &small, |target| {
        budget.kernel().vectorise(
            #[inline(always)]
            || tabu.run(moves, target, budget),
        )
    })
}

/// The penalty for a unit of overflow in each row. A row that the LP leaves slack must not be free.
fn prices(core: &Core, duals: &[f64]) -> Step<Vec<f64>> {
    let even_share = magnitude(&core.profits) / core.rows() as f64;
    let price = |(row, dual): (usize, &f64)| PENALTY * (dual + even_share / magnitude(core.row(row)));
    Ok(memory::collected(duals.iter().enumerate().map(price))?)
}
