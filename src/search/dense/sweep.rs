//! Goes through the counts of a problem, the best bounds first, as they are likeliest to raise the cutoff.

use super::count::CountLp;
use super::frontier::Frontier;
use super::pieces::Pieces;
use crate::base::budget::{Budget, Step};
use crate::base::memory::{self, OutOfMemory};
use crate::model::{Cutoff, SolutionSink};
use crate::search::piece_list::{Chain, Limit, NO_LIMITS, PieceList, Translation};
use crate::search::task::Subsearch;

/// A search of all counts that can be halted and run again, under a cutoff that has not fallen.
pub(super) struct Sweep {
    frontier: Frontier,
    gap_fraction: f64,
    counts_left: usize,
    /// The pieces of an earlier search, to which each count keeps. Without them a count is one piece.
    earlier: Option<PieceList>,
    /// How many of those the frontier's next count has begun, and what is left of the last.
    begun: usize,
    pieces: Pieces,
}

impl Sweep {
    pub fn of_all(frontier: Frontier) -> Self {
        Self::of_some(frontier, 1.0, usize::MAX)
    }

    /// A heuristic's sweep, which keeps to a share of the gap and to so many counts.
    pub fn of_some(frontier: Frontier, gap_fraction: f64, counts_left: usize) -> Self {
        Self { frontier, gap_fraction, counts_left, earlier: None, begun: 0, pieces: Pieces::default() }
    }

    pub fn keeping_to(self, earlier: Option<PieceList>) -> Self {
        Self { earlier, ..self }
    }

    pub fn is_resumed(&self) -> bool {
        self.earlier.is_some()
    }

    pub fn run(
        &mut self,
        lp: &mut CountLp,
        sink: &dyn SolutionSink,
        search: Subsearch,
        budget: &mut Budget,
    ) -> Step<()> {
        while let Some(count) = self.frontier.next(sink.cutoff()).filter(|_| self.counts_left > 0) {
            if !sink.is_count_closed(count) {
                self.pieces.run(sink, search, budget)?;
                while self.begun < self.earlier.as_ref().map_or(1, |list| list.pieces.len()) {
                    budget.pause_if_due()?;
                    self.pieces = self.next_pieces(lp, count, sink.cutoff(), budget)?;
                    self.begun += 1;
                    self.pieces.run(sink, search, budget)?;
                }
                sink.close_count(count)?;
            }
            self.frontier.advance(lp, budget)?;
            (self.pieces, self.begun, self.counts_left) = (Pieces::default(), 0, self.counts_left - 1);
            sink.tighten_upper_bound(self.frontier.upper_bound());
        }
        Ok(())
    }

    fn next_pieces(
        &self,
        lp: &mut CountLp,
        count: usize,
        cutoff: Cutoff,
        budget: &mut Budget,
    ) -> Step<Pieces> {
        let Some(list) = &self.earlier else {
            return Pieces::new(lp, count, self.gap_fraction, cutoff, budget);
        };
        let (piece, mut fixings) = (list.pieces[self.begun], memory::filled(None, lp.problem.items())?);
        budget.spend(20 + 2 * fixings.len() as u64)?;
        let is_open = cutoff.admits(piece.upper_bound)
            && list.limits(piece.chain).all(|limit| match limit {
                Limit::Fix(item, taken) => *fixings[item as usize].get_or_insert(taken) == taken,
                Limit::Sum { sum, least, most } => sum.is_some() || (least..=most).contains(&(count as i64)),
            });
        if is_open {
            Pieces::within(lp.problem, &fixings, count, cutoff, budget)
        } else {
            Ok(Pieces::default())
        }
    }

    pub fn open_pieces(&self) -> Result<PieceList, OutOfMemory> {
        let mut list = PieceList::default();
        let (present, later) = self.frontier.split_off_next();
        for flank in later.into_iter().flatten() {
            let chain = list.limit(NO_LIMITS, Limit::counts(flank.counts.0, flank.counts.1))?;
            self.add_unbegun(&mut list, chain, 0, flank.upper_bound)?;
        }
        if let Some(flank) = present {
            let chain = list.limit(NO_LIMITS, Limit::counts(flank.counts.0, flank.counts.1))?;
            self.add_unbegun(&mut list, chain, self.begun, flank.upper_bound)?;
            self.pieces.add_to(&mut list, chain, flank.upper_bound)?;
        }
        list.drop_empty_pieces();
        Ok(list)
    }

    /// Adds the pieces of the counts that `chain` names, but for the first `begun`.
    fn add_unbegun(
        &self,
        list: &mut PieceList,
        chain: Chain,
        begun: usize,
        upper_bound: i64,
    ) -> Result<(), OutOfMemory> {
        let Some(earlier) = &self.earlier else {
            return if begun == 0 { list.open(chain, upper_bound) } else { Ok(()) };
        };
        let translation = Translation { bound: &|bound| bound.min(upper_bound), ..Translation::SAME };
        list.graft(chain, earlier, &earlier.pieces[begun..], translation)
    }
}
