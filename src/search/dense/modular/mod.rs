//! The modular search, which finishes a node of the tree by meeting in the middle. It decides in integers alone.
//!
//! A solution is the LP's choice with some non-basic items flipped, and some setting of the basic ones. As in Gomory's
//! corner relaxation, the basic items are whole only if the flips' residues modulo 1 lie in windows, which are short
//! when the flips leave little of the gap. So the subsets of the flips are listed in two halves, the pairs that
//! pass all windows are found, and only those few meet the basic items.

mod basics;
mod bitmaps;
mod candidates;
mod census;
mod corner;
mod directions;
mod filters;
mod join;
mod lists;
#[cfg(test)]
mod margins;

use candidates::Candidates;
pub(super) use census::size_of_count;
use corner::Flips;
pub(super) use corner::{COUNT, Column, Corner, FIRST_TIGHT, PROFIT, ROWS};
use filters::{Filters, MOST_FLIPS};
use join::{Join, Sides};
use lists::{Lists, Pair};

use crate::base::budget::{Budget, Step};
use crate::base::methods::Method;
use crate::base::overrides::Engine;
use crate::base::vector::{Floats, Job, Words};

/// A band has about this many entries times the square root of all subsets, or nearly a full block.
const ENTRIES_PER_ROOT: f64 = 0.7;
const FEWEST_ENTRIES: f64 = 450.0;
/// The most that the queries of a band leave of the gap, divided by the least.
const BAND_RATIO: f32 = 1.2;
/// What a leaf takes at least, and about what it takes for each entry of a band, the queries included.
const FIXED_BYTES: f64 = 250_000.0;
const BYTES_PER_ENTRY: f64 = 400.0;
/// A test that forces the search gets leaves of up to so many subsets, whatever their windows.
const MOST_FORCED_SUBSETS: f64 = 4096.0;

/// Runs a step as a function of its own, which keeps its loops' values in registers.
macro_rules! apart {
    ($words:ty, $step:expr) => {
        <$words>::apart(
            #[inline(always)]
            || $step,
        )
    };
}
use apart;

/// What became of a node.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Outcome {
    /// Every solution in it has been reported.
    Searched,
    /// Branching is expected to be quicker, in its subtree too until the gap is down to this share.
    Declined { gap_share: f32 },
}

impl Outcome {
    /// Of a node that the search cannot take, or has given up.
    pub const UNSUITED: Self = Self::Declined { gap_share: 0.7 };
}

/// Whoever wants the solutions of a corner.
pub(super) trait Owner {
    /// Takes the places in the corner of a choice that fits every lane.
    fn offer(&self, chosen: &[u32], budget: &mut Budget) -> Step<()>;

    /// The limit of the profit's lane, which falls as the cutoff rises. `None` if nothing more is wanted.
    fn profit_limit(&self) -> Option<i32>;

    /// Flips that together cost more than this share of the gap may be skipped. Below 1 the search proves nothing.
    fn reach(&self) -> f32;
}

/// One thread's storage, which serves leaf after leaf.
#[derive(Debug, Default)]
pub(super) struct Modular {
    flips: Flips,
    filters: Filters,
    lists: Lists,
    join: Join,
    candidates: Candidates,
    /// How far the last leaf has come, and the work after which it is given up.
    pub bands_done: usize,
    most_work: u64,
}

struct Search<'a, 'b>(&'a mut Modular, &'a Corner, &'a dyn Owner, &'a mut Budget<'b>);

impl Job for Search<'_, '_> {
    type Output = Step<Outcome>;

    #[inline(always)]
    fn run<V: Floats>(self) -> Step<Outcome> {
        let Self(modular, corner, owner, budget) = self;
        if modular.bands_done == 0
            && let Some(outcome) = modular.begin::<V::Words>(corner, owner, budget)?
        {
            return Ok(outcome);
        }
        let most_work = modular.most_work;
        let meet = |budget: &mut Budget| apart!(V::Words, modular.meet::<V::Words>(corner, owner, budget));
        let end = budget.quietly(|budget| budget.attempt_within(Method::Modular, most_work, meet))?;
        Ok(end.unwrap_or(Outcome::UNSUITED))
    }
}

impl Modular {
    /// Goes on with the same corner unless `bands_done` is 0.
    pub fn search(&mut self, corner: &Corner, owner: &dyn Owner, budget: &mut Budget) -> Step<Outcome> {
        budget.kernel().run(Search(self, corner, owner, budget))
    }

    /// Sets up a leaf, or returns what has become of the node instead.
    #[inline(always)]
    fn begin<W: Words>(
        &mut self,
        corner: &Corner,
        owner: &dyn Owner,
        budget: &mut Budget,
    ) -> Step<Option<Outcome>> {
        budget.spend(1500 + 50 * corner.columns.len() as u64)?;
        let Some(inverse) = corner.inverse() else { return Ok(Some(Outcome::UNSUITED)) };
        if !self.flips.price(corner, &inverse.duals)? {
            return Ok(Some(Outcome::Searched));
        }
        let shares = self.flips.sorted.iter().map(|flip| f32::from(flip.cost) / f32::from(self.flips.gap));
        let width = directions::expected_width(corner, &inverse, &self.flips);
        let size = census::size(shares, width, corner.tight_rows);
        let within_reach = size.subsets * f64::from(owner.reach()).powf(size.power);
        let (mut entries, gap_share) = (ENTRIES_PER_ROOT * within_reach.sqrt(), size.gap_share() as f32);
        if budget.overrides().engine != Some(Engine::DenseModular) || size.subsets > MOST_FORCED_SUBSETS {
            if gap_share < 1.0 {
                return Ok(Some(Outcome::Declined { gap_share }));
            }
            entries = entries.max(FEWEST_ENTRIES);
            let bytes = (FIXED_BYTES + BYTES_PER_ENTRY * entries) * budget.threads() as f64;
            // A leaf that is cut off has found little, so a short try of the tree takes small ones.
            if bytes > budget.memory_limit() as f64 || 2.0 * size.work() > budget.allowance_left() as f64 {
                return Ok(Some(Outcome::UNSUITED));
            }
        }
        if self.flips.sorted.len() > MOST_FLIPS {
            return Ok(Some(Outcome::UNSUITED));
        }
        let Self { flips, filters, lists, candidates, .. } = self;
        let suggested = apart!(W, directions::suggest(corner, &inverse, flips, budget))?;
        apart!(W, filters.lay::<W>(corner, flips, &suggested))?;
        apart!(W, candidates.prepare::<W>(corner, flips, budget))?;
        let unreached = (f32::from(flips.gap) * (1.0 - owner.reach())) as u16;
        lists.begin(flips, filters.start, entries as f32, BAND_RATIO, unreached)?;
        self.most_work = size.most_work();
        budget.spend(6000 + 40 * flips.sorted.len() as u64).map(|()| None)
    }

    #[inline(always)]
    fn meet<W: Words>(&mut self, corner: &Corner, owner: &dyn Owner, budget: &mut Budget) -> Step<Outcome> {
        let Self { flips, filters, lists, join, candidates, bands_done, .. } = self;
        for band in *bands_done..lists.band_count {
            *bands_done = band;
            let Some(limit) = owner.profit_limit() else { break };
            candidates.limit_profit(limit);
            lists.least_left = lists.least_left.max(flips.steps_of_profit(corner.limits.0[PROFIT] - limit));
            if !apart!(W, lists.fill::<W>(band, filters, budget))? {
                return Ok(Outcome::UNSUITED);
            }
            if lists.entries().is_empty() {
                continue;
            }
            let sides = Sides { band: lists.band(band), entries: lists.entries(), filters };
            let mut complete = |pairs: &[Pair], budget: &mut Budget| {
                apart!(W, candidates.complete::<W>(pairs, sides.band.cheap, flips, owner, budget))
            };
            for block in 0..apart!(W, join.sort::<W>(sides, budget))? {
                if !join.block::<W>(block, sides, &mut complete, budget)? {
                    return Ok(Outcome::Searched);
                }
            }
        }
        Ok(Outcome::Searched)
    }
}
