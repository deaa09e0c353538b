//! Meeting in the middle at one count, for up to a dozen rows. It decides in integers alone.
//!
//! A solution is the LP's choice with some items flipped. The flips' reduced costs and the priced slack
//! of the rows sum to at most the gap. The subsets of the cheap flips go into a table, hashed by a
//! grid over their weights. Each subset of the dear flips then looks for a partner that fills the rows
//! up to the slack that the two can still pay for. A cheap entry walks part of that way up the grid, and
//! the query walks the rest down, so that they meet in a cell. The work is about the square root of the
//! number of pairs.

mod bands;
mod blocks;
mod census;
mod grid;
mod halves;
mod lanes;
#[cfg(test)]
mod margins;
mod moves;
mod packing;
mod plan;
mod prices;
mod probes;
mod queries;
mod subsets;
mod table;

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use halves::{Halves, Slice};
pub(super) use moves::Moves;
pub(super) use plan::{Plan, Planner};
use queries::Queries;
use table::CellTable;

use super::root::CountRoot;
use crate::base::budget::{Budget, Halt, Step};
use crate::base::memory;
use crate::base::vector::{Floats, Job};
use crate::model::SolutionSink;

/// A pause loses the lists of a band, so it waits until the band has taken so many times their work.
const LEAST_STRETCH: u64 = 32;

/// How far the search of one plan has come.
#[derive(Debug, Default)]
pub(super) struct Meeting {
    bands_done: usize,
    /// The counts of the next band's table that are done.
    slices_done: Vec<i32>,
}

impl Meeting {
    /// Grows with every slice that is done.
    pub fn position(&self) -> (usize, usize) {
        (self.bands_done, self.slices_done.len())
    }
}

/// Goes on from `meeting`. Returns whether it searched: the plan's estimates can
/// prove too low.
pub(super) fn search(
    root: &CountRoot,
    moves: &Moves,
    plan: &Plan,
    meeting: &mut Meeting,
    sink: &dyn SolutionSink,
    budget: &mut Budget,
) -> Step<bool> {
    // A band that starts beyond the gap holds nothing, and neither do those after it.
    while let Some(band) =
        plan.bands.get(meeting.bands_done).filter(|band| band.costs.start <= moves.gap(root, sink.cutoff()))
    {
        budget.pause_if_due()?;
        let start = budget.counters.work;
        let Some(halves) = &Halves::new(root, moves, plan, band, sink, budget)? else { return Ok(false) };
        let mut slices = halves.slices()?;
        let earliest_pause = start + LEAST_STRETCH * (budget.counters.work - start);
        slices.retain(|slice| !meeting.slices_done.contains(&slice.count));
        memory::reserve(&mut meeting.slices_done, slices.len())?;
        let (slices, next, done) = (&slices[..], &AtomicUsize::new(0), &Mutex::new(&mut meeting.slices_done));
        budget.in_parallel_if_long(plan.work, |budget| {
            budget.kernel().run(Share { halves, slices, next, done, earliest_pause, budget })
        })?;
        if next.load(Relaxed) < slices.len() {
            return Err(Halt::Pause);
        }
        meeting.slices_done.clear();
        meeting.bands_done += 1;
    }
    Ok(true)
}

/// One thread's share of the slices.
struct Share<'a, 'b, 'c, 'd> {
    halves: &'a Halves<'a>,
    slices: &'a [Slice],
    next: &'a AtomicUsize,
    done: &'a Mutex<&'d mut Vec<i32>>,
    earliest_pause: u64,
    budget: &'b mut Budget<'c>,
}

impl Job for Share<'_, '_, '_, '_> {
    type Output = Step<()>;

    #[inline(always)]
    fn run<V: Floats>(self) -> Step<()> {
        let (mut table, mut queries) = (CellTable::default(), Queries::new(self.halves)?);
        while let Some(&Slice { count, least_outer_cost, .. }) =
            self.slices.get(self.next.fetch_add(1, Relaxed))
        {
            if let Some(top_level) = self.halves.inner[1].levels.top(queries.left_beside(least_outer_cost))
                && table.fill::<V>(self.halves, count, top_level, self.budget)?
            {
                queries.run::<V>(&table, self.halves.layout.count - count, self.budget)?;
            }
            self.done.lock().unwrap_or_else(PoisonError::into_inner).push(count);
            // The other threads finish their slices too, which a halt would not let them.
            if self.budget.is_pause_due() && self.budget.work_of_call() >= self.earliest_pause {
                break;
            }
        }
        Ok(())
    }
}
