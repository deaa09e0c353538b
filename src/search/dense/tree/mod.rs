//! Depth-first branch and bound at one count, on a dense `f32` dictionary that shrinks as items are fixed.
//! A node that is small enough becomes a leaf, which the modular search finishes.

mod columns;
mod confirm;
mod leaf;
#[cfg(test)]
mod margins;
mod node;
mod pivot;

mod stack;
mod walk;

use columns::Columns;
use leaf::Leaves;

use walk::{Walk, Walker};

use super::root::CountRoot;
use crate::base::budget::{Budget, Step};
use crate::base::memory::{self, OutOfMemory};
use crate::base::parallel::WORTH_THREADS;
use crate::base::work_queue::WorkQueue;
use crate::model::{DenseProblem, SolutionSink};
use crate::search::select;

/// What the walkers share.
struct DenseTree<'a> {
    problem: &'a DenseProblem,
    sink: &'a dyn SolutionSink,
    columns: Columns,
    /// In the columns' profit units.
    root_gap: f32,
    /// A reduced cost too small to matter.
    cost_floor: f32,
    /// An item is fixed when its reduced cost is above this share of the gap. Below 1 it proves nothing.
    gap_fraction: f32,
    /// Whether nodes are offered to the modular search.
    has_leaves: bool,
}

/// Items in neither list are fixed at 0.
#[derive(Debug)]
pub(super) struct Subtree {
    pub free: Vec<u32>,
    pub taken: Vec<u32>,
    /// It is a leaf that was halted.
    begun: Option<Box<[Leaves; 1]>>,
}

impl Subtree {
    /// The whole of `root`, as a list of what is open.
    pub fn all(root: &CountRoot) -> Step<Vec<Self>> {
        let free = memory::collected(0..root.problem.items() as u32)?;
        Ok(memory::collected([Self { free, taken: Vec::new(), begun: None }])?)
    }

    /// A copy, which takes over what a halted leaf has done.
    pub fn successor(&mut self) -> Result<Self, OutOfMemory> {
        Ok(Self {
            free: memory::copied(&self.free)?,
            taken: memory::copied(&self.taken)?,
            begun: self.begun.take(),
        })
    }
}

/// Searches the `open` subtrees. Halted, it leaves there what it has not done, unless it has run out of memory.
pub(super) fn search(
    root: &CountRoot,
    open: &mut Vec<Subtree>,
    sink: &dyn SolutionSink,
    gap_fraction: f32,
    budget: &mut Budget,
) -> Step<()> {
    let problem = &root.problem;
    budget.spend(500 + 3 * (problem.items() * (problem.rows() + 2)) as u64)?;
    let columns = Columns::new(problem)?;
    let root_gap = columns.profit_units(root.gap(sink.cutoff())).clamp(1e-6, problem.items() as f32 + 1.0);
    let has_leaves = select::has_leaves(problem, budget);
    let tree = DenseTree {
        problem,
        sink,
        columns,
        root_gap,
        cost_floor: root_gap / 1024.0,
        gap_fraction,
        has_leaves,
    };
    // Most trees are done sooner than a thread starts.
    if budget.threads() > 1
        && budget.within(WORTH_THREADS, |budget| tree.share(open, false, budget))?.is_some()
    {
        return Ok(());
    }
    tree.share(open, true, budget)
}

impl DenseTree<'_> {
    fn share(&self, open: &mut Vec<Subtree>, among_threads: bool, budget: &mut Budget) -> Step<()> {
        let queue = WorkQueue::new(std::mem::take(open));
        let serve = |budget: &mut Budget| match self.columns.height {
            1 => self.serve::<1, false>(&queue, budget),
            2 => self.serve::<2, false>(&queue, budget),
            4 => self.serve::<4, false>(&queue, budget),
            _ => self.serve::<4, true>(&queue, budget),
        };
        let end = if among_threads { budget.in_parallel(serve) } else { serve(budget) };
        *open = queue.into_waiting();
        end
    }

    fn serve<const K: usize, const TALL: bool>(
        &self,
        queue: &WorkQueue<Subtree>,
        budget: &mut Budget,
    ) -> Step<()> {
        let mut walker = Walker::<K, TALL>::new(self, queue)?;
        queue.serve(budget, |subtree, budget| {
            let end = budget.kernel().run(Walk(&mut walker, subtree, budget));
            end.or_else(|halt| walker.give_back().and(Err(halt)))
        })
    }

    /// Offers the choice of those of `ids` that are items.
    fn offer(&self, ids: impl Iterator<Item = u32>, budget: &mut Budget) -> Step<()> {
        let mut chosen = memory::filled(false, self.problem.items())?;
        ids.filter(|&id| (id as usize) < self.problem.items()).for_each(|item| chosen[item as usize] = true);
        budget.spend(100)?;
        self.sink.offer(self.problem, &chosen, budget).map(drop)
    }
}
