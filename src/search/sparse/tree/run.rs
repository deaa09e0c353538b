//! A search by branch and cut from start to end: its root, its turns, its threads and its halts.

use super::resume::{Descent, OpenTree};
use super::share::{self, worth_sharing};
use super::{Tree, groups};
use crate::base::budget::{Budget, Step};
use crate::base::record::record;
use crate::model::{SolutionSink, SparseProblem};
use crate::search::growth::Growth;
use crate::search::task::{Effort, Exit, Subsearch};

/// A heuristic's tree is given up after this many nodes, so that one hard component does not hold up the rest.
const NEIGHBOURHOOD_NODES: u64 = 100;

/// Runs between two nodes, and may end the search in the tree's place.
type Between<'a> = &'a mut dyn FnMut(&mut Budget) -> Step<Option<Exit>>;

/// A search that can be halted and run again, under a cutoff that has not fallen. Only its root is repeated.
pub(in crate::search) struct SparseSearch {
    /// With the rows of its groups.
    problem: SparseProblem,
    first_group_row: usize,
    open: Option<OpenTree>,
}
record!(SparseSearch { problem, first_group_row, open });

impl SparseSearch {
    pub fn new(problem: SparseProblem, budget: &mut Budget) -> Step<Self> {
        budget.claim_memory(SparseProblem::search_bytes(problem.columns.entries()))?;
        Ok(Self {
            first_group_row: problem.rows.len(),
            problem: groups::with_groups(problem, budget)?,
            open: None,
        })
    }

    /// The items and the rows.
    pub fn size(&self) -> (usize, usize) {
        (self.problem.items(), self.first_group_row)
    }

    pub fn run(
        &mut self,
        effort: Effort,
        sink: &dyn SolutionSink,
        search: Subsearch,
        rival: Between,
        budget: &mut Budget,
    ) -> Step<Exit> {
        let Self { problem, first_group_row, open } = self;
        let cuts = open.as_ref().map_or(&problem.cuts, |open| &open.trunk.cuts);
        let mut tree = Tree::new((problem, *first_group_row, cuts), (effort, sink, search), budget)?;
        let exit = match open {
            Some(open) => (!tree.take_up(&open.trunk, budget)?).then_some(Exit::Finished),
            None => tree.open_root(budget)?,
        };
        if let Some(exit) = exit {
            return Ok(exit);
        }
        let (present, cuts, mut descent) = match open.take() {
            Some(OpenTree { trunk, queue, descent }) => {
                tree.queue = queue;
                (None, trunk.cuts, descent)
            }
            None => (
                Some(None),
                tree.copy_cuts()?,
                Descent { root_bound: tree.queue.upper_bound(), work: 0, growth: Growth::default() },
            ),
        };
        let (earlier, mut next_review, mut is_to_be_shared) = (descent.work, tree.nodes + 1, false);
        let between = |tree: &mut Tree, budget: &mut Budget| {
            if effort == Effort::Neighbourhood {
                return Ok((tree.nodes >= NEIGHBOURHOOD_NODES).then_some(Exit::GaveUp));
            }
            if tree.nodes >= next_review {
                budget.spend(2 * tree.queue.len() as u64)?;
                next_review = tree.nodes + 1 + tree.queue.len() as u64 / 16;
                descent.report(
                    tree.queue.upper_bound(),
                    earlier + budget.counters.work - tree.first_work,
                    sink,
                    budget,
                );
                is_to_be_shared = worth_sharing(descent.work, tree.queue.len(), budget);
                if is_to_be_shared {
                    return Ok(Some(Exit::GaveUp));
                }
            }
            let before = budget.counters.work;
            let exit = budget.holding(tree.bytes(), &mut *rival);
            // The shares of heuristics, cuts and strong branching are of the tree's own work.
            tree.first_work += budget.counters.work - before;
            exit
        };
        let end = tree.explore(present, between, budget);
        if matches!(end, Ok(Exit::Finished | Exit::Restart(_))) {
            return end;
        }
        let open = open.insert(tree.into_open(cuts, descent)?);
        match is_to_be_shared {
            true => share::search((problem, *first_group_row), open, (effort, sink, search), budget)
                .map(|()| Exit::Finished),
            false => end,
        }
    }
}
