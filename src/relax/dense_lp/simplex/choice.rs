//! Chooses a pivot: the variable to leave, its row, and the variable to enter.

use super::breakpoints::{Breakpoint, KEY_BITS, keyed, pass_many, pass_nearest, smallest};
use super::{DenseSimplex, SMALLEST_PIVOT};
use crate::base::budget::{Budget, Step};
use crate::relax::dense_lp::aligned::{LANES, Lanes, lanes};
use crate::relax::dense_lp::basis::{DenseBasis, PADDING};
use crate::relax::dense_lp::matrix::{combine, combine_two};
use crate::relax::dense_lp::program::Program;

/// A pivot this much smaller than a passed breakpoint's would spoil the inverse.
const STABLE_PIVOT_SHARE: f64 = 1e-5;
/// How much the extra row counts on its own in an edge's length: see `edge_lengths`.
const OWN_SHARE: f64 = 0.1;
/// The most that it counts towards any one weight row there.
const MOST_TILT: f64 = 4.0;
/// Tiles priced between two looks at the budget.
const TILES_PER_POLL: usize = 1 << 10;

impl DenseSimplex {
    /// The position to leave: the one furthest out of its bounds, for the length of its edge.
    #[inline(always)]
    pub(super) fn leaving(&mut self, program: &Program, basis: &DenseBasis, tolerance: f64) -> Option<usize> {
        self.edge_lengths(program, basis);
        for ((score, &value), &upper) in self.norms.iter_mut().zip(&*self.values).zip(&*self.uppers) {
            let excess = if -value > value - upper { -value } else { value - upper };
            *score = if excess > tolerance { excess * excess / *score } else { 0.0 };
        }
        let (mut best, mut best_score) = (usize::MAX, 0.0);
        for (position, &score) in self.norms[..program.rows()].iter().enumerate() {
            best = std::hint::select_unpredictable(score > best_score, position, best);
            best_score = if score > best_score { score } else { best_score };
        }
        (best != usize::MAX).then_some(best)
    }

    /// The squared length of each row of the inverse, into `norms`: the steepest-edge weights.
    ///
    /// Among the columns that matter, the profits are nearly the weights times the duals. So a tight row
    /// of profits is measured mostly as that sum of rows, and little on its own.
    #[inline(always)]
    fn edge_lengths(&mut self, program: &Program, basis: &DenseBasis) {
        let (extra, duals) = (program.rows() - 1, &self.costs.as_flattened()[self.first_slack..]);
        let is_tight = self.signs.as_flattened()[self.first_slack + extra] != 0.0;
        let tilted =
            is_tight && program.target.extra_row == program.matrix.profit_row() && duals[extra] > 0.0;
        let (tilt, shares) = (if tilted { 1.0 / duals[extra] } else { 0.0 }, &mut *self.vector);
        for (share, dual) in shares.iter_mut().zip(duals) {
            *share = if dual * tilt < MOST_TILT { dual * tilt } else { MOST_TILT };
        }
        shares[extra] = OWN_SHARE - 1.0;
        let (inverse, norms) = (basis.blocks(), &mut *self.norms);
        let blocks = norms.len() / PADDING;
        for (block, norms) in norms.as_chunks_mut::<PADDING>().0.iter_mut().enumerate() {
            let of_extra = if is_tight { inverse[extra * blocks + block] } else { [0.0; PADDING] };
            let mut sum = [0.0; PADDING];
            for &row in &basis.tight {
                let (share, entries) = (shares[row], &inverse[row * blocks + block]);
                let entries: [f64; PADDING] = lanes(|lane| entries[lane] + share * of_extra[lane]);
                sum = lanes(|lane| sum[lane] + entries[lane] * entries[lane]);
            }
            *norms = sum;
        }
        basis.loose.iter().for_each(|&(position, _)| norms[position] += 1.0);
    }

    /// Computes the pivot row from `terms`, and the ratios. Returns the least ratio of each lane.
    #[inline(always)]
    pub(super) fn price(&mut self, program: &Program, budget: &mut Budget) -> Step<Lanes> {
        let (item_tiles, live) = (self.first_slack / LANES, self.live_tiles());
        let (gains, ratios) = (&mut *self.gains, &mut *self.ratios);
        gains[item_tiles..].iter_mut().for_each(|gains| *gains = [0.0; LANES]);
        for term in &mut self.terms {
            gains.as_flattened_mut()[self.first_slack + term.0] = term.1;
            term.0 = program.matrix_row(term.0);
        }
        for (first, gains) in
            (0..).step_by(TILES_PER_POLL).zip(gains[..self.priced_tiles].chunks_mut(TILES_PER_POLL))
        {
            budget.spend((gains.len() * (4 + 2 * self.terms.len())) as u64)?;
            let (pairs, odd) = gains.as_chunks_mut::<2>();
            let tile = |index: usize| program.matrix.tile(first + index);
            for (pair, gains) in pairs.iter_mut().enumerate() {
                *gains = combine_two([tile(2 * pair), tile(2 * pair + 1)], &self.terms);
            }
            if let [gains] = odd {
                *gains = combine(tile(2 * pairs.len()), &self.terms);
            }
        }
        let mut least = [f64::INFINITY; LANES];
        for tiles in live {
            let (first, gains, ratios) =
                (tiles.start * LANES, &mut gains[tiles.clone()], &mut ratios[tiles.clone()]);
            let (signs, costs) = (self.signs[tiles.clone()].as_flattened(), self.costs[tiles].as_flattened());
            budget.spend(10 * gains.len() as u64)?;
            set_ratios(first, gains.as_flattened_mut(), signs, costs, ratios.as_flattened_mut());
            for ratios in ratios {
                least = lanes(|lane| if ratios[lane] < least[lane] { ratios[lane] } else { least[lane] });
            }
        }
        // Hides how the lanes are folded later, or the compiler would vectorise the loop above only two wide.
        Ok(std::hint::black_box(least))
    }

    /// Fills `breakpoints`: those to flip, then the entering one, whose index it returns.
    /// `far` says that the last step passed many.
    #[inline(always)]
    pub(super) fn ratio_test(
        &mut self,
        least: Lanes,
        far: bool,
        last_step: f64,
        infeasibility: f64,
        budget: &mut Budget,
    ) -> Step<Option<usize>> {
        let (live, first_slack, slack_ranges) = (self.live_tiles(), self.first_slack, &*self.slack_ranges);
        let (gains, found) = (self.gains.as_flattened(), &mut self.breakpoints);
        let relief = |column: usize| {
            gains[column] * column.checked_sub(first_slack).map_or(1.0, |row| slack_ranges[row])
        };
        found.clear();
        let (mut left, mut least) = (infeasibility, least);
        if !far && gains.len() <= 1 << KEY_BITS {
            left = pass_nearest(&mut self.ratios, &live, &mut least, left, relief, found);
        }
        let stop = match left <= 0.0 {
            true => Some(found.len() - 1),
            false => {
                // Steps shrink slowly, so the last one says how far to look.
                let max_step = last_step.max(2.0 * smallest(least));
                pass_many(&self.ratios, &live, max_step, left, relief, found, budget)?
            }
        };
        let Some(mut stop) = stop else { return Ok(None) };
        let gain = |point: &Breakpoint| gains[point.column];
        let steepest = found[..stop].iter().map(gain).fold(0.0, |a, b| if a > b { a } else { b });
        budget.spend(stop as u64)?;
        if gain(&found[stop]) < STABLE_PIVOT_SHARE * steepest {
            found[..stop].sort_unstable_by(|a, b| a.ratio.total_cmp(&b.ratio));
            let stable = |point| gain(point) >= STABLE_PIVOT_SHARE * steepest;
            stop = found[..stop].iter().rposition(stable).unwrap_or(stop);
        }
        found[stop].ratio = self.costs.as_flattened()[found[stop].column] / gain(&found[stop]);
        Ok(Some(stop))
    }
}

/// Turns a stretch of the pivot row, from column `first`, into gains, and writes its keyed ratios.
#[inline(always)]
fn set_ratios(first: usize, gains: &mut [f64], signs: &[f64], costs: &[f64], ratios: &mut [f64]) {
    let entries = gains.iter_mut().zip(ratios).zip(signs.iter().zip(costs));
    for (offset, ((gain, ratio), (sign, cost))) in entries.enumerate() {
        *gain *= sign;
        let keyed = keyed(cost / *gain, (first + offset) as u64);
        *ratio = if *gain > SMALLEST_PIVOT { keyed } else { f64::INFINITY };
    }
}
