//! A search by branch and cut from start to end: its root, its turns, its threads and its halts.

use super::listing::{self, NodeLister, Subject};
use super::queue::ROOT;
use super::resume::OpenTree;
use super::root::{LATEST_RESTART, RootStage};
use super::share::{self, worth_sharing};
use super::{PausedTree, Setting, Tree, groups};
use crate::base::budget::{Budget, Halt, Step};
use crate::base::memory::{self, OutOfMemory};
use crate::base::methods::Method;
use crate::model::{Goal, SolutionSink, SparseProblem, Wholes};
use crate::presolve;
use crate::search::piece_list::{Limit, PieceList, Translation};
use crate::search::task::{Effort, Exit, Subsearch};

/// A heuristic's tree is given up after this many nodes, so that one hard component does not hold up the rest.
const NEIGHBOURHOOD_NODES: u64 = 100;

/// A search that can be halted and run again, under a cutoff that has not fallen. After a pause it goes on with its LP.
/// After any other halt that may be in the middle of a change, so only the open nodes stay.
pub(in crate::search) struct SparseSearch {
    /// With the rows of its groups.
    problem: SparseProblem,
    wholes: Option<Wholes>,
    first_group_row: usize,
    earlier: Option<Earlier>,
    paused: Option<PausedTree>,
    open: Option<OpenTree>,
}

/// The pieces that take the place of the root's children, and what each of their sums is.
struct Earlier {
    list: PieceList,
    subjects: Vec<Option<Subject>>,
}

impl SparseSearch {
    /// With a `list` of an earlier search, only its pieces are searched.
    pub fn new(
        problem: SparseProblem,
        list: Option<&PieceList>,
        goal: Goal,
        budget: &mut Budget,
    ) -> Step<Self> {
        let mut list = list.map(|list| list.translated(Translation::SAME)).transpose()?;
        list.as_mut().map_or(Ok(()), |list| list.spell_out_count(&problem.units))?;
        let (problem, wholes) = merged(problem, list.as_ref(), goal, budget)?;
        let first_group_row = problem.rows.len();
        let (mut problem, mut earlier) = (groups::with_groups(problem, budget)?, None);
        if let Some(list) = list.filter(|_| first_group_row > 0) {
            let mut subjects = memory::with_capacity(list.sums.len())?;
            for columns in &list.sums {
                budget.spend(200 + 20 * columns.len() as u64)?;
                let members = wholes
                    .as_ref()
                    .map_or_else(|| memory::copied(columns).map(Some), |wholes| wholes.gather(columns))?;
                subjects.push(match members.as_deref() {
                    Some(&[(item, 1)]) => Some(Subject::Item(item)),
                    Some(members) => {
                        groups::group_of(&mut problem, first_group_row, members)?.map(Subject::Group)
                    }
                    None => None,
                });
            }
            (problem, earlier) = (problem.reindexed(budget)?, Some(Earlier { list, subjects }));
        }
        Ok(Self { problem, wholes, first_group_row, earlier, paused: None, open: None })
    }

    /// The 0-1 problem.
    pub fn problem(&self) -> &SparseProblem {
        self.wholes.as_ref().map_or(&self.problem, |wholes| &wholes.bundled)
    }

    /// The items and the rows.
    pub fn size(&self) -> (usize, usize) {
        (self.problem.items(), self.first_group_row)
    }

    pub fn bytes(&self) -> usize {
        let bundled = self.wholes.as_ref().map_or(0, |wholes| wholes.bundled.columns.entries());
        self.paused.as_ref().map_or(0, PausedTree::bytes) + SparseProblem::search_bytes(bundled) / 3
    }

    pub fn open_pieces(&self) -> Result<Option<PieceList>, OutOfMemory> {
        // A limit on a coordinate in a reduced basis is none on items, so such a tree has no pieces to give.
        let is_in_items = self.wholes.as_ref().is_none_or(|wholes| wholes.items() == self.problem.items());
        let Some(OpenTree { trunk, queue, .. }) = self.open.as_ref().filter(|_| is_in_items) else {
            return self
                .earlier
                .as_ref()
                .map(|earlier| earlier.list.translated(Translation::SAME))
                .transpose();
        };
        let links = memory::collected(queue.links())?;
        let mut lister = NodeLister::new(
            &self.problem.rows,
            self.wholes.as_ref(),
            self.first_group_row,
            &trunk.changes,
            links,
        )?;
        queue.open().try_for_each(|node| lister.add(node.chain, node.decision, node.bound))?;
        Ok(Some(lister.into_list()))
    }

    pub fn run(
        &mut self,
        effort: Effort,
        sink: &dyn SolutionSink,
        search: Subsearch,
        budget: &mut Budget,
    ) -> Step<Exit> {
        let Self { problem, wholes, first_group_row, earlier, paused, open } = self;
        let setting = Setting {
            problem,
            wholes: wholes.as_ref(),
            first_group_row: *first_group_row,
            effort,
            sink,
            search,
        };
        let mut tree = match (paused.take(), &*open) {
            (Some(tree), _) => {
                Tree { first_work: budget.counters.work, ..tree.on(setting.problem, setting.wholes, sink) }
            }
            (None, None) => Tree::new(setting, &problem.cuts, budget)?,
            (None, Some(open)) => {
                let mut tree =
                    Tree { root_stage: RootStage::Done, ..Tree::new(setting, &open.trunk.cuts, budget)? };
                if !tree.take_up(&open.trunk, budget)? {
                    return Ok(Exit::Finished);
                }
                tree
            }
        };
        let end = tree.advance(earlier, open, budget);
        match (end, open) {
            (Ok(None), Some(open)) => {
                drop(tree);
                share::search(setting, open, budget).map(|()| Exit::Finished)
            }
            (Ok(exit), _) => Ok(exit.unwrap_or(Exit::GaveUp)),
            (Err(halt), _) => {
                let is_in_first_lp = tree.root_stage == RootStage::FirstLp;
                if halt == Halt::Pause || (is_in_first_lp && matches!(halt, Halt::Allowance | Halt::Limit)) {
                    tree.earlier_work = tree.work(budget);
                    *paused = Some(tree.on((), (), ()));
                }
                Err(halt)
            }
        }
    }
}

/// Merges the bundles, unless every spelling is wanted, or the pieces of an earlier search tell spellings apart.
fn merged(
    problem: SparseProblem,
    list: Option<&PieceList>,
    goal: Goal,
    budget: &mut Budget,
) -> Step<(SparseProblem, Option<Wholes>)> {
    budget.spend(10 * problem.items() as u64)?;
    if goal == Goal::Every || !budget.is_on(Method::WholeNumbers) || !Wholes::suit(&problem) {
        return Ok((problem, None));
    }
    let (merged, wholes) =
        budget.measured(Method::WholeNumbers, |budget| presolve::in_whole_numbers(problem, budget))?;
    let is_on_bundle =
        |limit| matches!(limit, Limit::Fix(column, _) if wholes.bundles(wholes.item_of(column)).len() > 1);
    Ok(match list.is_some_and(|list| list.links.iter().any(|link| is_on_bundle(link.limit))) {
        true => (wholes.bundled, None),
        false => (merged, Some(wholes)),
    })
}

impl Tree<'_> {
    /// Works on the root, and then on the nodes of `open`. Returns `None` once threads should share those.
    fn advance(
        &mut self,
        earlier: &mut Option<Earlier>,
        open: &mut Option<OpenTree>,
        budget: &mut Budget,
    ) -> Step<Option<Exit>> {
        let is_at_root = open.is_none() && earlier.is_none();
        let open = match open {
            Some(open) => open,
            unopened => match self.open_root(earlier.as_ref(), budget)? {
                Some(exit) => return Ok(Some(exit)),
                None => unopened.insert(self.open_tree()?),
            },
        };
        (*earlier, self.queue) = (None, std::mem::take(&mut open.queue));
        let (mut next_review, mut is_to_be_shared) = (self.nodes + 1, false);
        let (descent, work_before) = (&mut open.descent, self.work(budget));
        let descent_before = descent.work.max(work_before);
        let between = |tree: &mut Tree, budget: &mut Budget| {
            if tree.effort == Effort::Neighbourhood {
                return Ok((tree.nodes >= NEIGHBOURHOOD_NODES).then_some(Exit::GaveUp));
            }
            if tree.nodes >= next_review {
                budget.spend(2 * tree.queue.len() as u64)?;
                next_review = tree.nodes + 1 + tree.queue.len() as u64 / 16;
                let work = descent_before + tree.work(budget) - work_before;
                descent.report(tree.queue.upper_bound(), work, tree.sink, budget);
                is_to_be_shared = worth_sharing(work, tree.queue.len(), budget);
            }
            Ok(is_to_be_shared.then_some(Exit::GaveUp))
        };
        let end = self.explore(is_at_root.then_some(ROOT), between, budget);
        if end.is_err() || is_to_be_shared {
            self.hand_back(open)?;
        }
        end.map(|exit| Some(exit).filter(|_| !is_to_be_shared))
    }

    /// Strengthens the root and gives it children. Returns how the search ends, if it does so already.
    fn open_root(&mut self, earlier: Option<&Earlier>, budget: &mut Budget) -> Step<Option<Exit>> {
        if !self.strengthen_root(budget)? {
            return Ok(Some(Exit::Finished));
        }
        if earlier.is_none() {
            self.lp_heuristics(budget)?;
        }
        if self.effort == Effort::Start {
            return Ok(Some(Exit::GaveUp));
        }
        let Some(Earlier { list, subjects }) = earlier else { return self.branch_at_root(budget) };
        let Some(bound) = self.relax(budget)? else { return Ok(Some(Exit::Finished)) };
        self.remember_root(budget)?;
        budget.spend(20 * list.links.len() as u64)?;
        // A restart would throw the pieces away.
        (self.queue, self.nodes) =
            (listing::nodes_of(list, subjects, self.wholes, &self.problem.rows, bound)?, LATEST_RESTART);
        Ok(None)
    }
}
