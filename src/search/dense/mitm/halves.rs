//! The two sides of one band, which its threads share. Each is the product of two lists of subsets.

use std::cmp::Reverse;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::grid::{Grid, Points};
use super::lanes::{COST, Flip, Layout};
use super::moves::Moves;
use super::plan::{Band, Plan};
use super::subsets::{Levels, Subsets};
use crate::base::budget::{Budget, Step};
use crate::base::memory::{self, OutOfMemory};
use crate::model::{DenseProblem, SolutionSink};
use crate::search::dense::root::CountRoot;

pub(super) const TABLE_LEVELS: usize = 64;
/// The levels of the queries in a single band, and in one of several, which overlaps the next by a level.
const QUERY_LEVELS: (usize, usize) = (128, 512);

pub(super) struct Halves<'a> {
    problem: &'a DenseProblem,
    pub sink: &'a dyn SolutionSink,
    pub band: &'a Band,
    pub layout: Layout<'a>,
    pub grid: Grid,
    /// The cheapest flips and the other cheap ones: the table's side.
    pub inner: [Subsets; 2],
    /// The dear flips, dealt into two lists.
    pub outer: [Subsets; 2],
    pub cheapest_points: Points,
    pub outer_points: [Points; 2],
    /// The band's reach and the least cost of its queries, in the cost lane.
    pub reach: i32,
    least_query_cost: i32,
}

/// One count of the table's side, with the dear flips that complete it.
pub(super) struct Slice {
    pub count: i32,
    /// At most the cost of any of those flips.
    pub least_outer_cost: i32,
    /// Roughly how many entries and queries it has.
    pub size: usize,
}

impl<'a> Halves<'a> {
    /// `None` if the lanes are too coarse for the band, or its lists too long.
    pub fn new(
        root: &'a CountRoot,
        moves: &'a Moves,
        plan: &Plan,
        band: &'a Band,
        sink: &'a dyn SolutionSink,
        budget: &mut Budget,
    ) -> Step<Option<Self>> {
        let Some(layout) = Layout::new(root, moves, band, plan.gap) else { return Ok(None) };
        let gap = layout.limits(sink.cutoff())[0][COST].max(0);
        let most_cost = gap.min((f64::from(gap) * moves.gap_fraction) as i32);
        let (least_query_cost, most_query_cost) = layout.cost_lane(&band.costs);
        let inner_levels = Levels::new((gap - least_query_cost).clamp(0, most_cost), TABLE_LEVELS);
        let outer_levels = if plan.bands.len() == 1 { QUERY_LEVELS.0 } else { QUERY_LEVELS.1 };
        let outer_levels = Levels::new(most_query_cost.min(most_cost), outer_levels);
        let (cheapest, cheap) = moves.groups[..band.split].split_at(band.cheapest);
        let grid = Grid::new(&band.grid_lanes, layout.cell_bits)?;
        let (next, built) = (AtomicUsize::new(0), [OnceLock::new(), OnceLock::new()]);
        budget.in_parallel_if_long(plan.work / 8.0, |budget| {
            while let side @ 0..2 = next.fetch_add(1, Relaxed) {
                let inner = layout.list([cheapest, cheap][side].iter())?;
                let dealt = layout.list(moves.groups[band.first_dear..].iter().skip(side).step_by(2))?;
                let mut list = |flips: &[Flip], levels: Levels| {
                    Subsets::new(flips, levels, layout.has_second_vector(), plan.most_subsets, budget)
                };
                if let (Some(inner), Some(outer)) = (list(&inner, inner_levels)?, list(&dealt, outer_levels)?)
                {
                    let points = grid.points(&outer, budget)?;
                    built[side].get_or_init(|| (inner, outer, points));
                }
            }
            Ok(())
        })?;
        let [Some((a, c, left_points)), Some((b, d, right_points))] = built.map(OnceLock::into_inner) else {
            return Ok(None);
        };
        Ok(Some(Self {
            problem: &root.problem,
            sink,
            band,
            reach: layout.cost_lane(&(band.reach..band.reach)).0,
            layout,
            cheapest_points: grid.points(&a, budget)?,
            grid,
            inner: [a, b],
            outer: [c, d],
            outer_points: [left_points, right_points],
            least_query_cost,
        }))
    }

    /// The least sum of two levels that a query of the band can have. Each may hide nearly a level of cost.
    #[inline(always)]
    pub fn bottom_level(&self) -> usize {
        ((self.least_query_cost >> self.outer[0].levels.bits) as usize).saturating_sub(1)
    }

    /// The largest go first, to balance threads.
    pub fn slices(&self) -> Result<Vec<Slice>, OutOfMemory> {
        let [cheapest, cheap] = &self.inner;
        let counts =
            cheapest.counts.start() + cheap.counts.start()..=cheapest.counts.end() + cheap.counts.end();
        let slice = |count| {
            let least_outer_cost = self.least_outer_cost(count)?.max(self.least_query_cost);
            Some(Slice { count, least_outer_cost, size: self.slice_size(count) })
        };
        let mut slices = memory::collected(counts.filter_map(slice))?;
        slices.sort_unstable_by_key(|slice| (Reverse(slice.size), slice.count));
        Ok(slices)
    }

    /// `None` if no dear flips complete the table's `count`.
    fn least_outer_cost(&self, count: i32) -> Option<i32> {
        let least = |side: usize, count: i32| {
            let (list, bits) = (&self.outer[side], self.outer[side].levels.bits);
            Some(list.sums[0][list.of_count(count).next()?][COST] >> bits << bits)
        };
        let parts = self.outer[0].counts.clone();
        parts.filter_map(|part| Some(least(0, part)? + least(1, self.layout.count - count - part)?)).min()
    }

    fn slice_size(&self, count: i32) -> usize {
        let [left, right] = &self.outer;
        let (levels, step) = (left.levels.count, left.levels.count.div_ceil(6));
        let pairs = |part: i32, level: usize| {
            let partners = self.bottom_level().saturating_sub(level)..levels - level;
            left.span(part, level..levels.min(level + step)).len()
                * right.span(self.layout.count - count - part, partners).len()
        };
        let queries = left
            .counts
            .clone()
            .flat_map(|part| (0..levels).step_by(step).map(move |level| pairs(part, level)));
        self.table_size(count, self.inner[1].levels.count - 1) + 2 * queries.sum::<usize>()
    }

    pub fn table_size(&self, count: i32, top_level: usize) -> usize {
        let [cheapest, cheap] = &self.inner;
        let pairs = |part| cheapest.of_count(part).len() * cheap.span(count - part, 0..top_level + 1).len();
        cheapest.counts.clone().map(pairs).sum()
    }

    /// Where the two sides have moves of one group, the choice is not the one that the lanes saw, and the sink's
    /// own check decides.
    #[cold]
    pub fn offer(&self, inner: [usize; 2], outer: [usize; 2], budget: &mut Budget) -> Step<()> {
        let mut chosen = memory::copied(&self.layout.moves.base)?;
        for side in 0..2 {
            self.inner[side].apply(inner[side], self.layout.moves, &mut chosen);
            self.outer[side].apply(outer[side], self.layout.moves, &mut chosen);
        }
        budget.spend(100)?;
        self.sink.offer(self.problem, &chosen, budget).map(drop)
    }
}
