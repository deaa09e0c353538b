//! Work that need not be repeated while the restriction and the request stand.

use crate::base::memory::{self, OutOfMemory};
use crate::base::record::{Record, record};
use crate::model::{Cutoff, Window};
use crate::search::{HeuristicProgress, Suspended};

/// For each side, the ratio of the count's multiplier to the aggregated row's that came closest to refuting more.
pub(super) type Ratios = [f64; 2];

const MOST_SUSPENDED: usize = 5;

#[derive(Debug, Default)]
pub(crate) struct Memo {
    /// The cutoff with which the LP phase last finished.
    pub(super) lp_phase_done: Option<Cutoff>,
    /// The same for the continuous phase, with what it leaves for the integer phase.
    pub(super) continuous_phase_done: Option<(Cutoff, Ratios)>,
    pub(super) heuristics: HeuristicProgress,
    /// Whether the search goes count by count on this problem. `None` until one has chosen an engine.
    pub(super) by_counts: Option<bool>,
    /// The turns that the short path has had without finishing.
    pub(super) short_turns: u32,
    pub(super) count_bounds: CountBounds,
    /// The searches that were halted, the newest last: of a window of counts, or of the whole restriction.
    suspended: Vec<(Option<Window>, Suspended)>,
}
record!(Memo {
    lp_phase_done,
    continuous_phase_done,
    heuristics,
    by_counts,
    short_turns,
    count_bounds,
    suspended
});

impl Memo {
    pub fn try_clone(&self) -> Result<Self, OutOfMemory> {
        self.try_copy()
    }

    pub(super) fn is_suspended(&self, counts: Option<Window>) -> bool {
        self.suspended.iter().any(|search| search.0 == counts)
    }

    pub(super) fn take_suspended(&mut self, counts: Option<Window>) -> Option<Suspended> {
        let place = self.suspended.iter().position(|search| search.0 == counts)?;
        Some(self.suspended.remove(place).1)
    }

    /// Keeps a halted search. If there are too many, the oldest search of a window is dropped.
    pub(super) fn keep_suspended(
        &mut self,
        counts: Option<Window>,
        suspended: Suspended,
    ) -> Result<(), OutOfMemory> {
        if let Some(oldest) = self
            .suspended
            .iter()
            .position(|search| search.0.is_some())
            .filter(|_| self.suspended.len() >= MOST_SUSPENDED)
        {
            self.suspended.remove(oldest);
        }
        memory::push(&mut self.suspended, (counts, suspended))
    }

    /// To be called when the multipliers that aggregate the rows change.
    pub fn forget_continuous_phase(&mut self) {
        self.continuous_phase_done = None;
    }
}

/// For each count looked at, a value that no wanted solution with that count exceeds.
#[derive(Debug, Default)]
pub(super) struct CountBounds(Vec<(usize, i64)>);
record!(CountBounds { 0 });

impl CountBounds {
    pub fn get(&self, count: usize) -> Option<i64> {
        self.0.binary_search_by_key(&count, |entry| entry.0).ok().map(|index| self.0[index].1)
    }

    pub fn tighten(&mut self, count: usize, bound: i64) -> Result<(), OutOfMemory> {
        match self.0.binary_search_by_key(&count, |entry| entry.0) {
            Ok(index) => self.0[index].1 = self.0[index].1.min(bound),
            Err(index) => {
                memory::reserve(&mut self.0, 1)?;
                self.0.insert(index, (count, bound));
            }
        }
        Ok(())
    }
}
