//! Depth-first branch and bound at one count, on a dense `f32` dictionary that shrinks as items are fixed.

mod columns;
mod confirm;
#[cfg(test)]
mod margins;
mod node;
mod pivot;
mod queue;
mod walk;

use columns::Columns;
use queue::{Queue, Subtree};
use walk::{Walk, Walker};

use super::Root;
use crate::budget::{Budget, Step};
use crate::memory;
use crate::problem::{Core, Target};
use crate::workers::WORTH_THREADS;

const MOST_ITEMS: usize = 2500;
const MOST_ROWS: usize = 254;

/// What the walkers share.
struct Tree<'a> {
    core: &'a Core,
    target: &'a Target<'a>,
    columns: Columns,
    /// In the columns' profit units.
    root_gap: f32,
    /// A reduced cost too small to matter.
    cost_floor: f32,
    /// An item is fixed when its reduced cost is above this share of the gap. Below 1 it proves nothing.
    reach: f32,
}

/// Whether the core is small enough for a dictionary at each level, and `f32` fine enough to prune it.
pub(super) fn suits(root: &Root, bar: i64) -> bool {
    let core = root.core;
    let largest = core.profits.iter().map(|profit| profit.unsigned_abs()).max().unwrap_or(0) as f64;
    let typical_margin = largest * ((core.rows() + 20) * 20) as f64 * f64::from(f32::EPSILON);
    core.items() <= MOST_ITEMS
        && core.rows() <= MOST_ROWS
        && typical_margin <= (root.gap(bar) / 20.0).max(0.5)
}

pub(super) fn search(root: &Root, target: &Target, reach: f32, budget: &mut Budget) -> Step<()> {
    let core = root.core;
    budget.spend(500 + 3 * (core.items() * (core.rows() + 2)) as u64)?;
    let columns = Columns::new(core)?;
    let root_gap = columns.profit_units(root.gap(target.bar())).clamp(1e-6, core.items() as f32 + 1.0);
    let tree = Tree { core, target, columns, root_gap, cost_floor: root_gap / 1024.0, reach };
    let serve = |queue: &Queue, budget: &mut Budget| match tree.columns.height {
        1 => tree.serve::<1>(queue, budget),
        2 => tree.serve::<2>(queue, budget),
        _ => tree.serve::<4>(queue, budget),
    };
    let whole =
        || Queue::new(Subtree { free: memory::collected(0..core.items() as u32)?, taken: Vec::new() });
    // Most trees are done sooner than a thread starts.
    if budget.threads() > 1 && budget.within(WORTH_THREADS, |budget| serve(&whole()?, budget))?.is_some() {
        return Ok(());
    }
    let queue = whole()?;
    budget.in_parallel(|budget| serve(&queue, budget))
}

impl Tree<'_> {
    fn serve<const K: usize>(&self, queue: &Queue, budget: &mut Budget) -> Step<()> {
        let mut walker = Walker::<K>::new(self, queue)?;
        queue.serve(budget, |subtree, budget| budget.kernel().run(Walk(&mut walker, subtree, budget)))
    }

    /// Offers the choice of those of `ids` that are items.
    fn offer(&self, ids: impl Iterator<Item = u32>, budget: &mut Budget) -> Step<()> {
        let mut chosen = memory::filled(false, self.core.items())?;
        ids.filter(|&id| (id as usize) < self.core.items()).for_each(|item| chosen[item as usize] = true);
        self.target.offer_within(self.core, &chosen, budget)
    }
}
