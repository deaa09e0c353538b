//! Shares a large tree among threads. Each has an LP of its own, and gives a node away when another has none.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::queue::NodeQueue;
use super::resume::{Descent, OpenTree};
use super::{Setting, Tree};
use crate::base::budget::{Budget, MILLISECOND, Step};
use crate::base::memory;
use crate::base::random::Random;
use crate::base::work_queue::WorkQueue;

/// A tree is shared once it has taken this much work, and has this many open nodes for each thread.
const WORK_BEFORE_SHARING: u64 = 30 * MILLISECOND;
const NODES_PER_THREAD: usize = 2;

pub(super) fn worth_sharing(work: u64, open_nodes: usize, budget: &Budget) -> bool {
    let is_large = work > WORK_BEFORE_SHARING && open_nodes >= NODES_PER_THREAD * budget.threads();
    budget.threads() > 1 && (is_large || budget.overrides().no_shortcuts)
}

/// The bound of each parcel of nodes, from before it enters the queue until it is finished.
/// `i64::MIN` marks a free place.
struct Ledger<'a> {
    bounds: Vec<i64>,
    descent: &'a mut Descent,
}

impl Ledger<'_> {
    fn enter(&mut self, nodes: NodeQueue) -> Step<(usize, NodeQueue)> {
        let place = self.bounds.iter().position(|&bound| bound == i64::MIN).unwrap_or(self.bounds.len());
        if place == self.bounds.len() {
            memory::push(&mut self.bounds, 0)?;
        }
        self.update(place, nodes.upper_bound());
        Ok((place, nodes))
    }

    /// Takes a parcel's bound, and returns that of the whole tree.
    fn update(&mut self, place: usize, bound: i64) -> i64 {
        self.bounds[place] = bound.max(i64::MIN + 1);
        self.bounds.iter().copied().fold(bound, i64::max)
    }
}

/// Finishes the search. Halted, it leaves the nodes of all threads in `open`.
pub(super) fn search(
    setting: Setting,
    OpenTree { trunk, queue, descent }: &mut OpenTree,
    budget: &mut Budget,
) -> Step<()> {
    let (earlier, first_work, threads) = (descent.work, budget.counters.work, AtomicU64::new(0));
    let ledger = Mutex::new(Ledger { bounds: Vec::new(), descent });
    let ledger = || -> MutexGuard<Ledger> { ledger.lock().unwrap_or_else(PoisonError::into_inner) };
    let parcels = WorkQueue::new(memory::collected([ledger().enter(std::mem::take(queue))?])?);
    let work = |budget: &mut Budget| {
        let mut tree = Tree::new(setting, &trunk.cuts, budget)?;
        (tree.is_shared, tree.random) = (true, Random::new(first_work + threads.fetch_add(1, Relaxed)));
        if !tree.take_up(trunk, budget)? {
            return Ok(());
        }

        parcels.serve(budget, |(place, nodes), budget| {
            tree.queue = nodes;
            let mut next_review = tree.nodes;
            let between = |tree: &mut Tree, budget: &mut Budget| {
                if parcels.is_hungry() && tree.queue.len() > 1 {
                    let parcel = ledger().enter(tree.queue.give_away()?)?;
                    parcels.push(parcel)?;
                }
                if tree.nodes >= next_review {
                    budget.spend(2 * tree.queue.len() as u64)?;
                    next_review = tree.nodes + 8 + tree.queue.len() as u64 / 16;
                    let (own, mut ledger) = (tree.queue.upper_bound(), ledger());
                    let bound = ledger.update(place, own);
                    ledger.descent.report(
                        bound,
                        earlier + budget.work_of_call() - first_work,
                        setting.sink,
                        budget,
                    );
                }
                Ok(None)
            };
            // Once the root is refuted, so is every node.
            if !tree.root_is_refuted
                && let Err(halt) = tree.explore(None, between, budget)
            {
                return parcels.push((place, std::mem::take(&mut tree.queue))).and(Err(halt));
            }

            ledger().bounds[place] = i64::MIN;
            Ok(())
        })
    };
    let end = budget.quietly(|budget| budget.in_parallel(work));
    parcels.into_waiting().into_iter().try_for_each(|(_, nodes)| queue.absorb(nodes))?;
    end
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::growth::Growth;

    #[test]
    fn the_bound_of_the_tree_is_that_of_its_best_parcel() {
        let descent = &mut Descent { root_bound: 9, work: 0, growth: Growth::default() };
        let mut ledger = Ledger { bounds: vec![9, 7], descent };
        assert_eq!([ledger.update(1, 5), ledger.update(0, 3)], [9, 5]);
    }
}
