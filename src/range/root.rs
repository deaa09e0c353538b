//! What a handle keeps of its work on the whole restriction, until the model, the restriction or the request changes.

use super::count_bounds::CountBounds;
use crate::base::memory::{self, OutOfMemory};
use crate::base::methods::Situation;
use crate::model::{Cutoff, SharedCutoff, Window};
use crate::presolve::Postsolve;
use crate::relax::knapsack::{Knapsack, SmallKnapsack};
use crate::search::few_items::FewItems;
use crate::search::{OpenWork, Slot};

/// The most searches of windows that are kept between their turns.
const MOST_WINDOWS: usize = 4;

/// For each side, the ratio of the count's multiplier to the aggregated row's that came closest to refuting more.
pub(super) type Ratios = [f64; 2];

#[derive(Default)]
pub(crate) struct Root {
    pub(super) short_path: ShortPath,
    pub(super) has_packed: bool,
    /// The root LP's duals, until the greedy solution has been made with them.
    pub(super) fresh_prices: Option<Vec<f64>>,
    /// Whether the root LP is solved. It stays warm in the handle's `Relaxation`, and the engine starts from its basis.
    pub(super) has_lp: bool,
    /// The search for the optimum, with its presolved problem and its engines, and its work over all calls.
    pub(super) search: Slot,
    pub(super) search_work: u64,
    /// The searches of windows of counts, the newest last.
    windows: Vec<(Window, Slot)>,
    /// For the least count and the greatest.
    pub(super) tie_breaks: [TieBreak; 2],
    pub(super) count_bounds: CountBounds,
    /// The cutoff with which each phase last finished.
    pub(super) glover_done: Option<Cutoff>,
    pub(super) continuous_done: Option<(Cutoff, Ratios)>,
    pub(super) integer_done: Option<Cutoff>,
    pub(super) lp_phase_done: Option<Cutoff>,
    /// The cutoff of the LP phase that the last call, a solve, has left to whoever reads the range.
    pub owed_lp_phase: Option<Cutoff>,
}

#[derive(Default)]
pub(super) struct ShortPath {
    pub is_tried: bool,
    /// The work that the depth-first search has had, while it races the search proper.
    pub raced: Option<u64>,
    pub storage: Storage,
}

/// It outlasts a change of the problem, so that a warm call on a small problem allocates nothing.
#[derive(Default)]
pub(super) struct Storage {
    pub knapsack: Knapsack,
    pub small_knapsack: SmallKnapsack,
    pub few_items: FewItems,
    pub columns: Vec<bool>,
}

/// The search for an end of the range, under an objective of its own.
#[derive(Default)]
pub(super) struct TieBreak {
    pub objective: Option<CountObjective>,
    pub slot: Slot,
    /// Whether it has finished, or its objective would pass 63 bits.
    pub is_over: bool,
}

pub(super) struct CountObjective {
    /// Leads back from the problem that has this objective.
    pub postsolve: Postsolve,
    /// A wanted solution is worth this, plus its count at the upper end, or less its count at the lower.
    pub base: i64,
    pub cutoff: SharedCutoff,
}

/// What a root knows that is dear to find again, in the model's own terms.
#[derive(Debug, Default)]
pub(crate) struct RootFacts {
    /// For some counts in rising order, a value that no wanted solution with that count exceeds.
    pub count_bounds: Vec<(usize, i64)>,
    pub searches: Vec<OpenSearch>,
}

#[derive(Debug)]
pub(crate) struct OpenSearch {
    /// `None` is the whole restriction.
    pub counts: Option<Window>,
    /// It has dropped the solutions that this does not admit.
    pub cutoff: Cutoff,
    pub work: OpenWork,
}

impl Root {
    pub fn forget(&mut self) {
        let storage = std::mem::take(&mut self.short_path.storage);
        *self = Self::default();
        self.short_path.storage = storage;
    }

    /// To be called when the multipliers that aggregate the rows change.
    pub fn forget_continuous_phase(&mut self) {
        (self.continuous_done, self.integer_done) = (None, None);
    }

    pub fn facts(&self) -> Result<RootFacts, OutOfMemory> {
        let mut facts =
            RootFacts { count_bounds: memory::copied(&self.count_bounds.0)?, searches: Vec::new() };
        let windows = self.windows.iter().map(|(counts, slot)| (Some(*counts), slot));
        for (counts, slot) in [(None, &self.search)].into_iter().chain(windows) {
            if let Some((work, cutoff)) = slot.open_work()? {
                memory::push(&mut facts.searches, OpenSearch { counts, cutoff, work })?;
            }
        }
        Ok(facts)
    }

    pub fn knowing(facts: RootFacts) -> Result<Self, OutOfMemory> {
        let mut root = Self { count_bounds: CountBounds(facts.count_bounds), ..Self::default() };
        for OpenSearch { counts, cutoff, work } in facts.searches {
            match counts {
                None => root.search = Slot::resuming(work, cutoff),
                Some(counts) => memory::push(&mut root.windows, (counts, Slot::resuming(work, cutoff)))?,
            }
        }
        Ok(root)
    }

    /// The column of weights that suits the engine. Until the search has chosen one, the root LP shows a dense problem.
    pub(super) fn situation(&self, rows: usize) -> Situation {
        let guess = if self.has_lp && rows > 1 { Situation::Dense } else { Situation::Sparse };
        self.search.outlook.map_or(guess, |outlook| outlook.situation)
    }

    /// About what its searches hold between their turns.
    pub(super) fn bytes(&self) -> usize {
        let others =
            self.windows.iter().map(|window| &window.1).chain(self.tie_breaks.iter().map(|end| &end.slot));
        self.search.bytes() + others.map(Slot::bytes).sum::<usize>()
    }

    pub(super) fn take_search(&mut self, counts: Option<Window>) -> Slot {
        let Some(counts) = counts else { return std::mem::take(&mut self.search) };
        let place = self.windows.iter().position(|window| window.0 == counts);
        place.map(|place| self.windows.remove(place).1).unwrap_or_default()
    }

    pub(super) fn put_back(&mut self, counts: Option<Window>, slot: Slot) -> Result<(), OutOfMemory> {
        match counts {
            None => self.search = slot,
            Some(_) if slot.is_empty() => {}
            Some(counts) => {
                self.windows.drain(..(self.windows.len() + 1).saturating_sub(MOST_WINDOWS));
                memory::push(&mut self.windows, (counts, slot))?;
            }
        }
        Ok(())
    }
}
