//! The integer phase: refutes every count whose binary Ψ is below z.

use super::psi::{Psi, SIDES};
use super::root::Ratios;
use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::model::{Cutoff, Goal};
use crate::relax::knapsack::Aim;
use crate::relax::surrogate::{Bracket, Side};

/// The work that one knapsack may take in the first round, and more for each item.
const FIRST_SHARE: u64 = 1_000_000;
const FIRST_SHARE_PER_ITEM: u64 = 100;

/// A whole x worth z. It rules out multipliers for every count, on both sides.
#[derive(Debug, Clone, Copy)]
struct Witness {
    /// Of the aggregated row.
    excess: i64,
    count: i64,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Refuted,
    Stands,
    /// A knapsack used up its share.
    Open,
}

/// One run of the phase.
struct Rounds<'a, 'b> {
    psi: &'a mut Psi<'b>,
    witnesses: Vec<Witness>,
    share: u64,
}

impl Psi<'_> {
    /// A knapsack that takes long is put off to a later round with a larger share, so that under a limit
    /// the easy counts of both sides are settled first.
    pub fn integer_phase(&mut self, mut ratios: Ratios, budget: &mut Budget) -> Step<()> {
        let share = FIRST_SHARE + FIRST_SHARE_PER_ITEM * self.open.problem.items() as u64;
        let (mut rounds, mut settled) = (Rounds { psi: self, witnesses: Vec::new(), share }, [false; 2]);
        while settled != [true; 2] {
            for ((side, ratio), settled) in SIDES.into_iter().zip(&mut ratios).zip(&mut settled) {
                *settled = *settled || rounds.gallop(side, ratio, budget)?;
            }
            rounds.share = rounds.share.saturating_mul(8);
        }
        Ok(())
    }
}

impl Rounds<'_, '_> {
    /// Ψ is monotone in the count, so steps double from the edge until one count stands, and then halve.
    /// Returns whether the edge is final.
    fn gallop(&mut self, side: Side, ratio: &mut f64, budget: &mut Budget) -> Step<bool> {
        let Some((start, far_edge)) = self.psi.open.signed_ends(side) else { return Ok(true) };
        let (mut edge, mut end, mut settled) = (start, far_edge + 1, true);
        while edge < end {
            let count = edge + (edge - start - 1).clamp(0, (end - edge) / 2);
            match self.decide(side, count, ratio, budget)? {
                Verdict::Refuted => {
                    edge = count + 1;
                    self.psi.open.advance(side, edge);
                }
                verdict => (end, settled) = (count, verdict == Verdict::Stands),
            }
        }
        Ok(settled)
    }

    /// The extended bisection for Ψ at one signed count, cut short on both sides of z: any x worth z that
    /// fits rules out its stretch of multipliers, and a knapsack without one refutes the count.
    fn decide(&mut self, side: Side, count: i64, ratio: &mut f64, budget: &mut Budget) -> Step<Verdict> {
        let psi = &mut *self.psi;
        let count_row = psi.count_row(side, count);
        let excesses = |witness: &Witness| [witness.excess, side.sign() * witness.count - count];
        let mut bracket = Bracket::new([psi.surrogate.size(), count_row.size()]);
        for witness in &self.witnesses {
            bracket.exclude(excesses(witness));
        }
        while !bracket.is_empty() {
            let trial = bracket.near(*ratio);
            psi.load(count_row, trial, budget)?;
            let aim = Aim::new(Goal::Any, Cutoff::at_least(-i128::from(psi.combined.capacity)));
            let found = budget.within(self.share, |budget| {
                let solved = psi.knapsack.solve(aim, budget);
                solved.end.map(|()| solved.value.is_some())
            })?;
            match found {
                None => return Ok(Verdict::Open),
                Some(false) => {
                    *ratio = trial;
                    return Ok(Verdict::Refuted);
                }
                Some(true) => {}
            }
            let chosen = psi.knapsack.chosen();
            let signed_count = count + count_row.excess(chosen, budget)?;
            let witness =
                Witness { excess: psi.surrogate.excess(chosen, budget)?, count: side.sign() * signed_count };
            memory::push(&mut self.witnesses, witness)?;
            if !bracket.exclude(excesses(&witness)) {
                // What is left of the bracket is narrower than the rounding of the rows.
                break;
            }
        }
        Ok(Verdict::Stands)
    }
}
