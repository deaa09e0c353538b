//! Where to split the groups of moves, how fine a grid to lay, and what the search will cost.

use std::ops::Range;

use super::bands::{BandChooser, Outline};
use super::census::Splits;
use super::moves::{Move, Moves};
use super::packing::CHEAPEST_SUBSETS;
use super::prices::{Room, WORK_PER_BAND, WORK_PER_ENTRY, WORK_PER_PROBE, list_work};
use crate::base::budget::{Budget, Step};
use crate::base::memory::{self, OutOfMemory};
use crate::search::dense::root::CountRoot;
use crate::search::select;

/// Keeps the lanes' scale finite.
const SMALLEST_GAP: f64 = 0.01;
const CELLS_PER_ENTRY: f64 = 0.25;
/// Moves of many units spread the lists over many counts, and each pair of counts is visited at every level.
const WORK_PER_PAIR_OF_COUNTS: f64 = 15.0;
/// What it takes to choose bands, and the work of a search that repays it.
const WORK_OF_CHOICE: (u64, f64) = (100_000, 3_000_000.0);

/// The queries whose cost lies within some limits, and the table that they face.
#[derive(Debug)]
pub(super) struct Band {
    pub costs: Range<f64>,
    /// The queries are subsets of the groups from this one on.
    pub first_dear: usize,
    /// How many of the groups go into the table, and how many of those into its short list.
    pub split: usize,
    pub cheapest: usize,
    /// Entries pay for slack up to this cost, and queries for the rest.
    pub reach: f64,
    /// The entries that a subset makes on average.
    pub copies: f64,
    pub grid_lanes: Vec<usize>,
    /// A cell's width in profit units.
    pub cell: f64,
}

#[derive(Debug)]
pub(in crate::search::dense) struct Plan {
    pub(super) bands: Vec<Band>,
    pub(super) gap: f64,
    pub(super) most_subsets: usize,
    /// The expected work.
    pub work: f64,
    /// Whether more memory might give a better plan.
    pub is_cramped: bool,
}

/// The census of one count, from which plans are made for any amount of memory.
pub(in crate::search::dense) struct Planner<'a> {
    root: &'a CountRoot,
    moves: &'a Moves,
    splits: Splits,
    gap: f64,
    rows: usize,
    /// A meeting beats the tree if its work is below this.
    work_limit: f64,
}

impl<'a> Planner<'a> {
    /// `None` if the count is so easy that the tree is quicker, or if only items without units earn anything.
    pub fn new(root: &'a CountRoot, moves: &'a Moves, budget: &mut Budget) -> Step<Option<Self>> {
        // Such items spell a value like the worst of several scenarios. The LP leaves them free, so that they would
        // multiply both lists, where the tree needs only a few branchings on them.
        let mut earning =
            root.problem.profits.iter().zip(&root.problem.units).filter(|item| *item.0 != 0).peekable();
        if earning.peek().is_some() && earning.all(|item| *item.1 == 0) && budget.overrides().engine.is_none()
        {
            return Ok(None);
        }
        let (gap, rows) = (moves.gap(root, moves.cutoff).max(SMALLEST_GAP), moves.priced_rows(root));
        let splits = Splits::new(moves, moves.gap_fraction * gap)?;
        budget.spend(2000 + 100 * moves.groups.len() as u64)?;
        // The entries and queries of the best single split, whatever the memory, measure how hard the count is.
        let sides = splits.cheap.iter().zip(&splits.dear);
        let subsets = sides.map(|(cheap, dear)| cheap.total() + dear.total()).fold(f64::INFINITY, f64::min);
        let work_limit = select::meeting_work_limit(rows, subsets, budget);
        Ok(work_limit.map(|work_limit| Self { root, moves, splits, gap, rows, work_limit }))
    }

    /// Whether a meeting with so much `work` should beat the tree.
    pub fn beats_tree(&self, work: f64) -> bool {
        work < self.work_limit
    }

    /// `None` if no split fits in `bytes`. With no limit the plan only tells what more memory would be worth.
    pub fn plan(&self, bytes: Option<usize>, budget: &mut Budget) -> Step<Option<Plan>> {
        let &Self { root, moves, ref splits, gap, rows, .. } = self;
        let room = Room::new(bytes, moves.lane_rows.len());
        // Each row adds about a quarter to the cells that a query looks in.
        let work_per_query = WORK_PER_PROBE * 1.25f64.powi(rows as i32);
        let mut best = None::<(f64, Outline)>;
        for split in 0..splits.len() {
            let (entries, queries) = (splits.cheap[split].total(), splits.dear[split].total());
            let work =
                WORK_PER_ENTRY * entries + work_per_query * queries + list_work(splits.dealt[split], entries);
            if room.holds_table(entries) && best.is_none_or(|best| work < best.0) {
                best = Some((work, Outline { split, subsets: entries, entries, ..Outline::default() }));
            }
        }
        let Some((work, single)) = best.filter(|best| best.0.is_finite()) else {
            return Ok(None);
        };
        let is_small = work * 2f64.powi(rows as i32 - 5).max(1.0) < WORK_OF_CHOICE.1;
        let chosen = if is_small && !budget.overrides().no_shortcuts {
            let outlines = memory::copied(&[single])?;
            room.holds_list(splits.dealt[single.split]).then_some((outlines, work + WORK_PER_BAND))
        } else {
            budget.spend(WORK_OF_CHOICE.0)?;
            let (lanes, cell) = lay_grid(root, moves, single, gap)?;
            let (gap, cell) = (gap / splits.step, cell / splits.step);
            BandChooser { moves, splits, room, gap, cell, dimensions: lanes.len() }.bands(single.split)?
        };
        let Some((outlines, work)) = chosen else { return Ok(None) };
        let span = |group: usize| {
            let counts = moves.of_group(group).iter().map(|one| one.count).chain([0]);
            f64::from(counts.clone().max().unwrap_or(0) - counts.min().unwrap_or(0) - 1).max(0.0)
        };
        let work = work + WORK_PER_PAIR_OF_COUNTS * (0..moves.groups.len()).map(span).sum::<f64>().powi(2);
        let bands = bands(root, moves, &outlines, splits.step, gap)?;
        let is_cramped = !room.holds_table(work / WORK_PER_ENTRY);
        Ok(Some(Plan { bands, gap, most_subsets: room.subsets, work, is_cramped }))
    }
}

/// Turns outlines into bands that together cover every solution.
///
/// Add up a solution's moves from the dearest group down, and stop once the next group lies in the table of the band
/// that their cost has reached. The moves so far are a query of that band, and the rest an entry. One move may carry
/// the cost in from an earlier band, so `first_dear` reaches back to every group whose move can do that.
pub(super) fn bands(
    root: &CountRoot,
    moves: &Moves,
    outlines: &[Outline],
    step: f64,
    gap: f64,
) -> Result<Vec<Band>, OutOfMemory> {
    let start = |index: usize| {
        outlines.get(index).map_or(f64::INFINITY, |band| (band.start as f64 - 0.5).max(0.0) * step)
    };
    let mut bands = memory::with_capacity(outlines.len())?;
    for (index, &outline) in outlines.iter().enumerate() {
        let first_from = |earlier: usize| {
            let leads_in =
                |&group: &usize| (start(earlier + 1) + moves.dearest(group)) * (1.0 + 1e-9) >= start(index);
            (outlines[earlier].split..outline.split).find(leads_in)
        };
        let cheapest = moves.groups[..outline.split].iter().scan(1_usize, |subsets, group| {
            *subsets *= group.len() + 1;
            (*subsets <= CHEAPEST_SUBSETS).then_some(())
        });
        let (grid_lanes, cell) = lay_grid(root, moves, outline, gap)?;
        bands.push(Band {
            costs: start(index)..start(index + 1),
            first_dear: (0..index).filter_map(first_from).min().unwrap_or(outline.split),
            split: outline.split,
            cheapest: cheapest.count(),
            reach: outline.reach as f64 * step,
            copies: outline.entries / outline.subsets,
            grid_lanes,
            cell,
        });
    }
    Ok(bands)
}

/// The lanes over which the table spreads, and a cell width that leaves few entries in a cell.
fn lay_grid(
    root: &CountRoot,
    moves: &Moves,
    table: Outline,
    gap: f64,
) -> Result<(Vec<usize>, f64), OutOfMemory> {
    let cheap = &moves.groups[..table.split];
    // The more moves a group has, the fewer subsets hold any one of them.
    let sum = |term: &dyn Fn(&Move) -> f64| {
        let of_group = |group: &Range<usize>| {
            moves.moves[group.clone()].iter().map(term).sum::<f64>() * 2.0 / (group.len() + 1) as f64
        };
        cheap.iter().map(of_group).sum::<f64>()
    };
    // A subset that has to stay within a cost holds fewer than half of the moves, and so spreads less.
    let fill = (table.subsets.log2() / table.split.max(1) as f64).clamp(0.3, 1.0);
    let squared_counts = sum(&|one| f64::from(one.count).powi(2)).max(1.0);
    let spread = |(lane, &row): (usize, &usize)| {
        // At a fixed count only the differences from the mean weight matter.
        let mean = sum(&|one| one.weights[lane] as f64 * f64::from(one.count)) / squared_counts;
        1.8 * fill
            * root.duals[row]
            * sum(&|one| (one.weights[lane] as f64 - mean * f64::from(one.count)).powi(2)).sqrt()
    };
    let spreads = memory::collected(moves.lane_rows.iter().enumerate().map(spread))?;
    let cells = |cell: f64| spreads.iter().map(|spread| (spread / cell).max(1.0)).product::<f64>();
    let mut cell = gap / 4.0;
    while cells(cell) > 1.0 + table.entries * CELLS_PER_ENTRY {
        cell *= 1.1;
    }
    Ok((memory::collected((0..spreads.len()).filter(|&lane| spreads[lane] > cell * 0.7))?, cell))
}
