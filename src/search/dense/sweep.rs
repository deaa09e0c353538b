//! Goes through the counts of a problem, the best bounds first, as they are likeliest to raise the cutoff.

use super::count::CountLp;
use super::frontier::Frontier;
use super::pieces::Pieces;
use crate::base::budget::{Budget, Step};
use crate::base::record::record;
use crate::model::SolutionSink;
use crate::search::task::Subsearch;

/// A search of all counts that can be halted and run again, under a cutoff that has not fallen.
pub(super) struct Sweep {
    frontier: Frontier,
    gap_fraction: f64,
    counts_left: usize,
    /// Of the frontier's next count, once that is begun.
    pieces: Option<Pieces>,
}
record!(Sweep { frontier, gap_fraction, counts_left, pieces });

impl Sweep {
    pub fn of_all(frontier: Frontier) -> Self {
        Self::of_some(frontier, 1.0, usize::MAX)
    }

    /// A heuristic's sweep, which keeps to a share of the gap and to so many counts.
    pub fn of_some(frontier: Frontier, gap_fraction: f64, counts: usize) -> Self {
        Self { frontier, gap_fraction, counts_left: counts, pieces: None }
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
                let pieces = match &mut self.pieces {
                    Some(pieces) => pieces,
                    unbegun => {
                        unbegun.insert(Pieces::new(lp, count, self.gap_fraction, sink.cutoff(), budget)?)
                    }
                };
                pieces.run(sink, search, budget)?;
                sink.close_count(count)?;
            }
            self.frontier.advance(lp, budget)?;
            (self.pieces, self.counts_left) = (None, self.counts_left - 1);
            sink.tighten_upper_bound(self.frontier.upper_bound());
        }
        Ok(())
    }
}
