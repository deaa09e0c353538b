//! Sets the tabu search to work on the items of least reduced cost.

use super::root_lp::RootLp;
use super::rounding;
use super::tabu::{Tabu, WIDTH};
use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::model::{Cutoff, DenseProblem, SolutionSink, magnitude};
use crate::presolve::{self, Keeps, Reduced};

/// Items on each side of the start. It leaves some lanes free, so that the count can fall.
const ITEMS_PER_SIDE: usize = WIDTH - 4;
/// Overflow costs this many times the row's dual, plus as many times an even share of the profit.
const PENALTY: f64 = 3.0;

/// Makes up to `moves` from the LP's rounding.
pub(in crate::search) fn search(
    problem: &DenseProblem,
    lp: &RootLp,
    sink: &dyn SolutionSink,
    moves: u64,
    budget: &mut Budget,
) -> Step<()> {
    let order = lp.order(|item| lp.reduced_costs[item], budget)?;
    let start = rounding::fill(problem, lp, &order, budget)?;
    // The order is exact only near the break, so each side is read outwards from there.
    let middle = order.partition_point(|&item| lp.reduced_costs[item as usize] > 0.0);
    let near = &order[middle.saturating_sub(1000)..order.len().min(middle + 1000)];
    let walk = Walk { duals: &lp.duals, start: &start, aim: Cutoff::NONE, moves, seed: 1 };
    walk.among(problem, &memory::collected(near.iter().rev().copied())?, near, sink, budget)
}

/// One run of the tabu search.
pub(in crate::search) struct Walk<'a> {
    pub duals: &'a [f64],
    pub start: &'a [bool],
    /// It heads for a solution that this admits, and reports the best one on its way.
    pub aim: Cutoff,
    pub moves: u64,
    pub seed: u64,
}

impl Walk<'_> {
    /// Frees the first items of one list that the start takes, and the first of the other that it leaves out.
    pub fn among(
        &self,
        problem: &DenseProblem,
        taken: &[u32],
        left_out: &[u32],
        sink: &dyn SolutionSink,
        budget: &mut Budget,
    ) -> Step<()> {
        let mut fixings = memory::gathered(self.start.iter().map(|&taken| Some(taken)), budget)?;
        let taken = taken.iter().filter(|&&item| self.start[item as usize]).take(ITEMS_PER_SIDE);
        let left_out = left_out.iter().filter(|&&item| !self.start[item as usize]).take(ITEMS_PER_SIDE);
        taken.chain(left_out).for_each(|&item| fixings[item as usize] = None);
        let core =
            presolve::dense_without_fixed(problem, &fixings, problem.window(), Keeps::Nothing, budget)?;
        let Some(Reduced { problem: mut core, postsolve }) = core else { return Ok(()) };
        let Some(scan) = presolve::scan_rows(&core, budget)? else { return Ok(()) };
        core.retain_rows(&scan.binding, budget)?;
        let prices = prices(&core, scan.binding.iter().map(|&row| self.duals[row]))?;
        let mut tabu = Tabu::new(&core, &prices, &postsolve.project(self.start, budget)?, self.seed)?;
        let (moves, aim, sink) =
            (self.moves.min(1 << core.items()), postsolve.reduced_cutoff(self.aim), postsolve.sink(sink));
        budget.kernel().vectorise(
            #[inline(always)]
            || tabu.run(moves, aim, &sink, budget),
        )
    }
}

/// The penalty for a unit of overflow in each row. A row that the LP leaves slack must not be free.
fn prices(core: &DenseProblem, duals: impl Iterator<Item = f64>) -> Step<Vec<f64>> {
    let even_share = magnitude(&core.profits) / core.rows() as f64;
    // A row of few items would otherwise be priced as if each of them carried a large part of the profit.
    let size = |row: &[i64]| {
        magnitude(row) * row.len() as f64 / row.iter().filter(|&&weight| weight != 0).count().max(1) as f64
    };

    let price = |(row, dual): (usize, f64)| PENALTY * (dual + even_share / size(core.row(row)));
    Ok(memory::collected(duals.enumerate().map(price))?)
}
