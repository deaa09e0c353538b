//! Every threshold that chooses an engine. Only speed depends on them.
//!
//! The dense engine is far ahead where a few long rows are all that matters. Branch and cut is ahead where
//! rows are short, or where the LP needs cuts. Between the two they race, so that a wrong guess costs a
//! small factor.

use super::task::Task;
use crate::base::budget::{Budget, MILLISECOND, Step};
use crate::base::memory;
use crate::base::methods::{Method, Situation};
use crate::base::overrides::Engine;
use crate::model::{DenseProblem, Goal, ProblemRef, SparseProblem, count_row_sign};

/// A dense matrix with more places skips the sparse presolve until reduced costs have shrunk it.
const MOST_PRESOLVED_PLACES: usize = 1 << 16;
/// A matrix counts as dense if at least this share of its weights are not zero.
const LEAST_DENSITY: f64 = 0.4;
/// A row is long if it holds one item in this many. The other rows are side rows.
const LONG_ROW_ONE_IN: usize = 5;
/// To speak for the dense engine, a long row must also hold this many items, or half of all.
const SHORTEST_LONG_ROW: usize = 24;
/// The dense engine needs this many weights in long rows for each item.
const LEAST_LONG_WEIGHTS: f64 = 1.3;
/// With more weights in side rows for each item, branch and cut races the dense engine.
const SIDE_WEIGHTS_FOR_RACE: f64 = 0.5;
/// With more than this, it is the favourite.
const SIDE_WEIGHTS_FOR_CUTS: f64 = 2.5;
/// The dense matrix, zeros included, may be this many times the size of the sparse one.
const MOST_FILL: usize = 40;
const MOST_DENSE_ROWS: usize = 2_000;
/// The dense engine takes the counts one by one, so an item may stand for only so many units.
const MOST_UNITS: i64 = 64;
/// Numbers are badly scaled when the largest is this many times the median.
const SPREAD: i64 = 300;
/// Items are alike if their profits, and their weights in sum, differ by at most this share.
const LIKENESS: f64 = 0.06;
/// At this many units for each item, branching on the number of copies beats taking the counts one by one.
const MANY_COPIES: i64 = 3;
/// To tell whether items repeat, about so many are compared with a sample of at most so many others.
const LIKENESS_PROBES: usize = 16;
const LIKENESS_SAMPLE: usize = 1024;

/// Blocks of fewer items gain too little from being searched apart to look for what links them.
pub(super) const LEAST_BLOCK: usize = 30;
/// Each item that links blocks doubles their searches.
pub(super) const MOST_LINKING_ITEMS: usize = 3;
/// A row that links blocks is left out if a good solution leaves this share of it unused.
pub(super) const LOOSE_SHARE: f64 = 0.05;

/// The first turn in a race, at a weight of 1.
pub(super) const FIRST_RACE_TURN: u64 = 2 * MILLISECOND;

/// The dense tree keeps a dictionary at each level.
const MOST_TREE_ITEMS: usize = 2_500;
pub(super) const MOST_TREE_ROWS: usize = 254;
/// The tree cannot round the count as it rounds a row, so the count has to be exact in single precision.
const MOST_TREE_UNITS: i64 = 1 << 23;

/// A node with fewer subsets of flips is searched by the tree sooner than a leaf is set up.
const FEWEST_LEAF_SUBSETS: f64 = 1024.0;
/// The binary logarithm of the most subsets in a leaf of ten rows whose windows are one turn wide. Wider windows pass
/// more pairs and further rows make each dearer, so each doubling of the width and each row takes some off.
const LEAF_BITS: f64 = 34.5;
const LEAF_BITS_PER_WIDTH: f64 = 10.0;
const LEAF_BITS_PER_ROW: f64 = 1.5;
/// The lists of a larger leaf outgrow the caches.
const MOST_LEAF_BITS: f64 = 32.5;
/// A leaf takes about this work times the square root of its subsets.
const LEAF_WORK: f64 = 150.0;
/// Each bit by which a tree is too large for a leaf adds so many to the logarithm of its work.
const BRANCHING_BITS: f64 = 0.25;
/// Where subsets hold a large part of the items, their counts vary widely. A meeting gains by that, and a leaf does not.
const MOST_BITS_PER_ITEM: f64 = 0.5;
/// With more long rows the tree prunes better by itself.
const MOST_LEAF_ROWS: usize = 12;
/// The leaves know nothing of the blocks that side rows make. With more of those, or a priced one, a meeting is ahead.
const MOST_LEAF_SIDE_ROWS: usize = 4;

/// With up to this many priced rows, any meeting in the middle beats a tree without leaves, unless it is out of all reach.
pub(super) const ROWS_THAT_ALWAYS_MEET: usize = 6;
const MOST_MEETING_WORK: f64 = 1e15;
/// At ten rows, a count with fewer subsets is left to the tree.
const EASY_SUBSETS: f64 = 6e6;
/// On a count with fewer subsets than this the tree is still a close rival.
const HARD_SUBSETS: f64 = 4e7;
/// At ten rows, the work that a meeting may plan for each subset: where the tree is a close rival, and where not.
const WORK_PER_EASY_SUBSET: f64 = 9.5;
const WORK_PER_HARD_SUBSET: f64 = 40.0;
/// Below this much work, trying the tree before meeting in the middle costs more than it can save.
pub(super) const ALWAYS_MITM: f64 = 300_000.0;
/// The tree first gets this share of the planned work. It also takes over from a meeting that has used the planned
/// work divided by this.
pub(super) const TREE_FIRST: f64 = 0.02;

/// A piece gets more memory, or is split, if the tables that fit take so many times the work of larger ones.
pub(super) const MEMORY_GAIN: f64 = 1.15;
pub(super) const SPLITTING_GAIN: f64 = 1.5;
/// The least and the most that a meeting in the middle may hold on each thread. A long one earns more.
const LEAST_MEETING_BYTES: usize = 56 << 20;
const MOST_MEETING_BYTES: usize = 768 << 20;
const BYTES_PER_WORK: f64 = 1.5;
/// With less than this a meeting gains too little on the tree to split a piece for it.
const FEWEST_MEETING_BYTES: usize = 2 << 20;

/// The solutions of equations are listed once the other methods have had this share of the listing's expected work.
pub(super) const EQUATIONS_WAIT: f64 = 0.1;
/// The listing is given up at this multiple of its expected work.
pub(super) const EQUATIONS_OVERRUN: f64 = 8.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Selection {
    Sparse,
    Dense,
    Race { favourite: Situation },
}

/// Whether a row with so many weights is long.
pub(super) fn is_long(weights: usize, items: usize) -> bool {
    LONG_ROW_ONE_IN * weights >= items
}

/// What decides between branching and the modular search at a node.
#[derive(Debug, Clone, Copy)]
pub(super) struct LeafSize {
    /// The subsets of the flips that fit the gap, which grow as this power of it.
    pub subsets: f64,
    pub power: f64,
    /// About the length of a window at the whole gap, in turns.
    pub width: f64,
    pub tight_rows: usize,
}

impl LeafSize {
    /// By how many bits the subsets are too many for the windows, and for the caches.
    fn excess(self) -> [f64; 2] {
        let for_rows = LEAF_BITS - LEAF_BITS_PER_ROW * (self.tight_rows as f64 - 10.0);
        [for_rows - LEAF_BITS_PER_WIDTH * self.width.log2(), MOST_LEAF_BITS]
            .map(|most| self.subsets.log2() - most)
    }

    /// The share of its gap below which a node of the subtree may be a leaf: 1 if this node is one, and 0 if none is.
    pub fn gap_share(self) -> f64 {
        let [for_windows, for_caches] = self.excess();
        let halvings =
            (for_windows / (self.power + LEAF_BITS_PER_WIDTH)).max(for_caches / self.power).max(0.0);
        let has_leaves = self.subsets * (-self.power * halvings).exp2() >= FEWEST_LEAF_SUBSETS;
        // Each branching also takes a flip away, so a leaf comes far sooner than the gap alone would bring it.
        if has_leaves { (-halvings / 8.0).exp2() } else { 0.0 }
    }

    /// Whether the leaves are expected to carry the search of a whole count with so many `items`.
    pub fn is_ahead(self, items: usize) -> bool {
        let is_crowded = self.subsets.log2() > MOST_BITS_PER_ITEM * items as f64;
        let has_leaves = self.gap_share() > 0.0 || self.work() < ALWAYS_MITM;
        has_leaves && !(is_crowded && self.tight_rows <= ROWS_THAT_ALWAYS_MEET)
    }

    /// The expected work of the node's subtree.
    pub fn work(self) -> f64 {
        let [for_windows, for_caches] = self.excess();
        LEAF_WORK * self.subsets.sqrt() * (BRANCHING_BITS * for_windows.max(for_caches).max(0.0)).exp2()
    }

    /// After this much work the estimate has proved wrong, and another method takes over.
    pub fn most_work(self) -> u64 {
        (400_000.0 + 10.0 * self.work()) as u64
    }
}

fn is_long_row(core: &DenseProblem, row: usize) -> bool {
    is_long(core.row(row).iter().filter(|&&weight| weight != 0).count(), core.items())
}

/// Whether the nodes of a core's tree are offered to the modular search.
pub(super) fn has_leaves(core: &DenseProblem, budget: &Budget) -> bool {
    let long_rows = || (0..core.rows()).filter(|&row| is_long_row(core, row)).count();
    // The bundles of a basic item, whole or continuous, all cost nothing, and so multiply the lists.
    let has_bundles = core.units.iter().any(|&units| units != 1) && budget.overrides().engine.is_none();
    budget.is_on(Method::Modular)
        && !has_bundles
        && match budget.overrides().engine {
            Some(Engine::DenseTree) => false,
            Some(Engine::DenseModular) => true,
            _ => core.rows() <= MOST_LEAF_ROWS || long_rows() <= MOST_LEAF_ROWS,
        }
}

/// Whether the leaves are expected to carry the search of a core, whose LP has these `duals`.
pub(super) fn suits_leaves(core: &DenseProblem, duals: &[f64], gap: f64, budget: &Budget) -> bool {
    let is_side_row =
        |&row: &usize| !is_long_row(core, row) || core.row(row).iter().all(|weight| weight.abs() <= 1);
    let mut side_rows = (0..core.rows()).filter(is_side_row).enumerate();
    suits_tree(core, gap)
        && side_rows.all(|(earlier, row)| earlier < MOST_LEAF_SIDE_ROWS && duals[row] == 0.0)
        && has_leaves(core, budget)
}

/// Chooses between the tree and meeting in the middle, for a count with so many priced `rows` and `subsets` to list.
/// The meeting wins if its planned work is below the result. `None` if the tree wins whatever the plan.
///
/// The tree prunes better with each further row, so the meeting needs a harder count and a leaner plan to beat it.
pub(super) fn meeting_work_limit(rows: usize, subsets: f64, budget: &Budget) -> Option<f64> {
    if rows <= ROWS_THAT_ALWAYS_MEET {
        return Some(MOST_MEETING_WORK);
    }
    let beyond_ten = rows as i32 - 10;
    if subsets < EASY_SUBSETS * 6f64.powi(beyond_ten) && budget.overrides().engine.is_none() {
        return None;
    }
    let at_ten_rows = if subsets < HARD_SUBSETS { WORK_PER_EASY_SUBSET } else { WORK_PER_HARD_SUBSET };
    Some(MOST_MEETING_WORK.min(at_ten_rows * 2f64.powi(-beyond_ten) * subsets))
}

/// What a meeting may hold on each thread if it has this much work to do.
pub(super) fn meeting_bytes(work: f64, budget: &Budget) -> usize {
    let earned = (BYTES_PER_WORK * work.min(budget.allowance_left() as f64)) as usize;
    earned
        .clamp(LEAST_MEETING_BYTES, MOST_MEETING_BYTES)
        .min(budget.memory_limit() / budget.threads() / 4 * 3)
}

/// Whether a piece whose tables do not fit in `bytes` is split, rather than left to the tree.
pub(super) fn is_worth_splitting(bytes: usize, items: usize, budget: &Budget) -> bool {
    items > 0 && (bytes >= FEWEST_MEETING_BYTES || budget.overrides().engine.is_some())
}

/// Whether a problem looks like one for the dense engine, by a sample of its numbers.
fn is_dense(problem: &DenseProblem) -> bool {
    // An odd step is less likely to fall in with a period of the data.
    let sample = problem.weights.iter().step_by((problem.weights.len() / 1024) | 1);
    sample.clone().filter(|&&weight| weight != 0).count() as f64 >= LEAST_DENSITY * sample.len() as f64
        && problem.units.iter().step_by(7).all(|&units| units <= MOST_UNITS)
}

/// Whether the dense engine is likely to get a problem with all its items, so that its LP is worth solving beforehand.
pub(crate) fn keeps_its_shape(problem: &DenseProblem) -> bool {
    let mut sample = (0..problem.weights.len()).step_by((problem.weights.len() / 1024) | 1);
    let fits = |place: usize| problem.weights[place] <= problem.capacities[place / problem.items()];
    is_dense(problem) && sample.all(|place| fits(place) || problem.weights[place] <= 0)
}

/// Whether a problem that is stored in full goes to its engine as it is.
pub(super) fn stays_in_full(problem: &DenseProblem, budget: &Budget) -> bool {
    let lacks_memory = SparseProblem::search_bytes(problem.weights.len()) > budget.memory_limit();
    let is_large = problem.weights.len() > MOST_PRESOLVED_PLACES || lacks_memory;
    budget.overrides().engine.is_none() && (is_one_row(problem.into()) || (is_large && is_dense(problem)))
}

fn is_one_row(problem: ProblemRef) -> bool {
    let (least, most) = problem.window();
    problem.rows() <= 1 && least == 0 && most >= problem.units().iter().sum::<i64>() as usize
}

/// Chooses for a presolved problem that is one component. `None` is the knapsack solver, which drops ties.
pub(super) fn select_engine(
    problem: ProblemRef,
    task: &Task,
    goal: Goal,
    budget: &mut Budget,
) -> Step<Option<Selection>> {
    let (forced, is_one_row) = (budget.overrides().engine, is_one_row(problem));
    if is_one_row && forced.is_none() && goal != Goal::Every && !task.without_knapsack {
        return Ok(None);
    }
    let has_large_units = || problem.units().iter().any(|&units| units > MOST_UNITS);
    Ok(Some(match (problem, forced) {
        _ if task.sparse_only || (is_one_row && (problem.rows() == 0 || has_large_units())) => {
            Selection::Sparse
        }
        (ProblemRef::Dense(_), _) => Selection::Dense,
        (ProblemRef::Sparse(problem), _) if !fits_dense_engine(problem) => Selection::Sparse,
        (_, Some(Engine::Sparse)) => Selection::Sparse,
        (ProblemRef::Sparse(problem), None) if !is_one_row => match by_shape(problem, budget)? {
            Selection::Race { favourite: Situation::Dense } if !budget.is_on(Method::Race) => {
                Selection::Dense
            }
            Selection::Race { .. } if !budget.is_on(Method::Race) => Selection::Sparse,
            selection => selection,
        },
        _ => Selection::Dense,
    }))
}

pub(super) fn fits_dense_engine(problem: &SparseProblem) -> bool {
    problem.rows.len() <= MOST_DENSE_ROWS
        && problem.items() * problem.rows.len() <= MOST_FILL * problem.columns.entries()
        && problem.units.iter().all(|&units| units <= MOST_UNITS)
}

fn by_shape(problem: &SparseProblem, budget: &mut Budget) -> Step<Selection> {
    let (mut long_rows, mut long_weights, mut side_weights) = (Vec::new(), 0, 0);
    for (row, (terms, _)) in problem.rows.iter().enumerate() {
        if is_long(terms.len(), problem.items())
            && terms.len() >= SHORTEST_LONG_ROW.min(problem.items() / 2)
            && problem.heaviest[row] > 1
            && count_row_sign(terms, &problem.units).is_none()
        {
            memory::push(&mut long_rows, row)?;
            long_weights += terms.len();
        } else if terms.len() < problem.items() {
            side_weights += terms.len();
        }
    }
    let [long_weights, side_weights] =
        [long_weights, side_weights].map(|count| count as f64 / problem.items() as f64);
    if long_weights < LEAST_LONG_WEIGHTS {
        return Ok(Selection::Sparse);
    }
    budget.spend(3 * problem.size())?;
    let weights = |row: usize| problem.rows.get(row).iter().map(|term| term.1);
    let badly_scaled_rows = long_rows.iter().filter(|&&row| is_badly_scaled(weights(row))).count();
    let needs_cuts =
        2 * badly_scaled_rows > long_rows.len() || is_badly_scaled(problem.profits.iter().copied());
    Ok(if needs_cuts || side_weights > SIDE_WEIGHTS_FOR_CUTS || is_repetitive(problem) {
        Selection::Race { favourite: Situation::Sparse }
    } else if side_weights > SIDE_WEIGHTS_FOR_RACE {
        Selection::Race { favourite: Situation::Dense }
    } else {
        Selection::Dense
    })
}

/// The dense engine prunes by reduced costs, so it gets a rival if its LP leaves many of them at zero.
pub(super) fn after_root_lp(selection: Selection, has_heavy_ties: bool, budget: &Budget) -> Selection {
    match selection {
        Selection::Dense
            if has_heavy_ties && budget.overrides().engine.is_none() && budget.is_on(Method::Race) =>
        {
            Selection::Race { favourite: Situation::Dense }
        }
        other => other,
    }
}

/// Whether a new start repays its cost once reduced costs fix so many items. It may lead to another engine,
/// unless the problem has the textbook shape already.
pub(super) fn worth_restarting(fixed: usize, problem: &DenseProblem, is_textbook: bool) -> bool {
    let share = fixed as f64 / problem.items() as f64;
    if is_textbook { share > 0.7 && problem.items() > 200 } else { share > 0.3 }
}

/// Whether a core is small enough for the dense tree, and single precision fine enough to prune it at `gap`.
pub(super) fn suits_tree(core: &DenseProblem, gap: f64) -> bool {
    let largest = core.profits.iter().map(|profit| profit.unsigned_abs()).max().unwrap_or(0) as f64;
    let typical_margin = largest * ((core.rows() + 20) * 20) as f64 * f64::from(f32::EPSILON);
    core.items() <= MOST_TREE_ITEMS
        && core.units.iter().sum::<i64>() < MOST_TREE_UNITS
        && core.rows() <= MOST_TREE_ROWS
        && typical_margin <= (gap / 20.0).max(0.5)
}

fn is_badly_scaled(numbers: impl Iterator<Item = i64> + Clone) -> bool {
    let sizes = numbers.filter(|&number| number != 0).map(i64::abs);
    let small = sizes.clone().max().unwrap_or(0) / SPREAD;
    2 * sizes.clone().filter(|&size| size < small).count() > sizes.count()
}

/// Whether the items are mostly bundles of many copies, or half of those probed are nearly alike to several others.
fn is_repetitive(problem: &SparseProblem) -> bool {
    if problem.units.iter().sum::<i64>() >= MANY_COPIES * problem.items() as i64 {
        return true;
    }
    let sample = (0..problem.items() as u32).step_by(problem.items().div_ceil(LIKENESS_SAMPLE) | 1);
    let likes =
        |probe: u32| sample.clone().filter(|&item| item != probe && are_alike(problem, probe, item)).count();
    let probes = sample.clone().step_by(sample.len().div_ceil(LIKENESS_PROBES) | 1);
    let enough = (sample.len() / 100).max(2);
    2 * probes.clone().filter(|&probe| likes(probe) >= enough).count() >= probes.len()
}

pub(super) fn are_alike(problem: &SparseProblem, one: u32, other: u32) -> bool {
    let profits = [one, other].map(|item| problem.profits[item as usize] as f64);
    if (profits[0] - profits[1]).abs() > LIKENESS * profits[0].abs() {
        return false;
    }
    let (one, other) = (problem.column(one), problem.column(other));
    let (mut difference, mut size) = (0.0, 0.0);
    for (&(row, weight), &(other_row, other_weight)) in one.iter().zip(other) {
        let scale = 1.0 / problem.heaviest[row as usize] as f64;
        difference += (weight as f64 - other_weight as f64).abs() * scale;
        size += (weight as f64).abs() * scale;
        if row != other_row || difference > LIKENESS * one.len() as f64 {
            return false;
        }
    }
    one.len() == other.len() && difference <= LIKENESS * size
}

/// Whether a model is tried as it stands, before any presolve.
pub(crate) fn has_short_path(model: &DenseProblem, budget: &Budget) -> bool {
    let is_forced = budget.overrides().engine.is_some() || budget.overrides().no_shortcuts;
    !is_forced && (1..=super::few_items::MOST_ROWS).contains(&model.rows())
}

/// The knapsack solver reports only when it ends, so under a gap or a target its first run is cut off at this work.
pub(crate) fn knapsack_work_with_gap(items: usize) -> u64 {
    MILLISECOND / 4 + 100 * items as u64
}

/// The first turn of the depth-first search for few items.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct FewItemsWork {
    pub work: u64,
    /// Whether it gets further turns beside the search proper.
    pub is_raced: bool,
}

/// The depth-first search is far ahead if a solution holds few items, but its tree grows by a large factor with each
/// one more. `held` is about their number. `None` if it is not worth a try.
pub(crate) fn few_items_work(
    held: f64,
    items: usize,
    rows: usize,
    is_near_grid: bool,
) -> Option<FewItemsWork> {
    const VERY_FEW: f64 = 4.5;
    const FEW: f64 = 12.0;
    const TINY_PROBLEM: usize = 32;
    let once = |work| Some(FewItemsWork { work, is_raced: false });
    match rows {
        1 if held <= VERY_FEW || items <= TINY_PROBLEM => once(10_000 + 200 * items as u64),
        1 => None,
        _ if held <= VERY_FEW => once(30 * MILLISECOND),
        _ if held <= FEW && !is_near_grid => Some(FewItemsWork { work: 2 * MILLISECOND, is_raced: true }),
        _ if items <= TINY_PROBLEM => once(MILLISECOND / 5),
        _ => None,
    }
}
