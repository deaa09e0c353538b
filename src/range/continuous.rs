//! The continuous phase: refutes every count whose continuous Ψ is below z.

use super::psi::{Psi, SIDES};
use super::root::Ratios;
use crate::base::budget::{Budget, Step};
use crate::relax::knapsack::Bound;
use crate::relax::surrogate::Side;

const FIRST_RATIO: f64 = 0.08;
/// The ratio moves by this factor until there is a solution on each side of the aggregated row's capacity.
const STRIDE: f64 = 3.0;
/// Past these, the ratio goes straight to 0 or ∞.
const LEAST_RATIO: f64 = 1e-5;
const MOST_RATIO: f64 = 10.0;
/// The chords converge in a handful of steps. Only rounding could take them this far.
const MOST_KNAPSACKS: usize = 64;

/// A fractional x worth z.
#[derive(Debug, Clone, Copy)]
struct FractionalWitness {
    /// Of the aggregated row.
    violation: f64,
    signed_count: f64,
}

impl Psi<'_> {
    pub fn continuous_phase(&mut self, budget: &mut Budget) -> Step<Ratios> {
        Ok([self.close_in(SIDES[0], budget)?, self.close_in(SIDES[1], budget)?])
    }

    /// Each knapsack refutes all counts up to some point. Two witnesses, one that fits the aggregated row and
    /// one that does not, mix into an x that fits exactly, whose count stands. The next ratio is the slope
    /// between them, until the refuted counts reach the one that stands.
    fn close_in(&mut self, side: Side, budget: &mut Budget) -> Step<f64> {
        let (mut fitting, mut overfull) = (None::<FractionalWitness>, None::<FractionalWitness>);
        let (mut ratio, mut best) = (FIRST_RATIO, (f64::NEG_INFINITY, FIRST_RATIO));
        for _ in 0..MOST_KNAPSACKS {
            let Some((witness, refuted_to)) = self.refute_at(side, ratio, budget)? else { break };
            if refuted_to > best.0 {
                best = (refuted_to, ratio);
            }
            *(if witness.violation > 0.0 { &mut overfull } else { &mut fitting }) = Some(witness);
            let (standing, next) = match (fitting, overfull) {
                (Some(fitting), Some(overfull)) => {
                    let (rise, drop) = (
                        overfull.violation - fitting.violation,
                        fitting.signed_count - overfull.signed_count,
                    );
                    let slope = rise * self.open.restriction.free_units() as f64 / drop.max(0.0);
                    (fitting.signed_count + drop * fitting.violation / rise, slope)
                }
                (Some(fitting), None) if ratio < MOST_RATIO => (fitting.signed_count, ratio * STRIDE),
                (Some(fitting), None) => (fitting.signed_count, f64::INFINITY),
                (None, _) => (f64::INFINITY, if ratio > LEAST_RATIO { ratio / STRIDE } else { 0.0 }),
            };
            if next == ratio || self.open.signed_ends(side).is_none_or(|(edge, _)| edge as f64 >= standing) {
                break;
            }
            ratio = next;
        }
        Ok(best.1)
    }

    /// Refutes what one ratio can. Returns the lightest x worth z, and roughly how far the refutation reached.
    fn refute_at(
        &mut self,
        side: Side,
        ratio: f64,
        budget: &mut Budget,
    ) -> Step<Option<(FractionalWitness, f64)>> {
        let Some((edge, far_edge)) = self.open.signed_ends(side) else { return Ok(None) };
        let count_row = self.count_row(side, edge);
        self.load(count_row, ratio, budget)?;
        let relaxed = self.knapsack.relax(budget)?;
        let surplus = -i128::from(relaxed.value.floor) - i128::from(self.combined.capacity);
        let price = i128::from(self.combined.price_of_count(1));
        if relaxed.value == Bound::INFEASIBLE || surplus > price * i128::from(far_edge - edge) {
            self.open.proven.set_infeasible();
            return Ok(None);
        }
        if surplus > 0 {
            self.open.advance(side, edge + ((surplus + price - 1) / price) as i64);
        }
        let chosen = self.knapsack.chosen();
        let violation = self.surrogate.violation(chosen, relaxed.part, budget)?;
        let signed_count =
            edge as f64 + count_row.violation(chosen, relaxed.part, budget)? * count_row.size();
        Ok(Some((FractionalWitness { violation, signed_count }, edge as f64 + surplus as f64 / price as f64)))
    }
}
