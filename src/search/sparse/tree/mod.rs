//! Branch and cut on one connected problem.
//!
//! If a solution passes the cutoff, then an open node holds a best one. A node is closed only by
//! propagation or by a [`DualBound`], both in integers.

mod backtracking;
mod branching;
mod diving;
mod groups;
mod heuristics;
mod listing;
mod neighbourhood;
mod node;
mod queue;
mod resume;
mod root;
mod rounding;
mod run;
mod share;
mod solutions;

use std::cmp::Reverse;

use self::backtracking::Backtracking;
use self::branching::{Child, Origin, PseudoCosts};
pub(crate) use self::groups::with_groups;
pub(crate) use self::listing::NodeLister;
use self::queue::{Chain, Node, NodeQueue, ROOT};
use self::root::RootStage;
pub(in crate::search) use self::run::SparseSearch;
use super::greedy::Greedy;
use super::tabu::ConflictTabu;
use crate::base::budget::{Budget, Halt, Step};
use crate::base::memory;
use crate::base::random::Random;
use crate::base::schedule::Schedule;
use crate::model::{Change, Cutoff, Domain, Rows, SolutionSink, SparseProblem, Subproblem, Wholes};
use crate::presolve::{self, Components, Dominance, Keeps, Symmetry};
use crate::relax::sparse_lp::{DualBound, Simplex};
use crate::search::task::{Effort, Exit, Subsearch};

/// The share of the items that the first neighbourhood leaves free.
const FIRST_NEIGHBOURHOOD: f64 = 0.2;

/// How much of a side's expected loss counts against it in the queue.
const LOSS_WEIGHT: f64 = 0.5;

/// What a tree is given for one run.
#[derive(Clone, Copy)]
struct Setting<'a> {
    problem: &'a SparseProblem,
    wholes: Option<&'a Wholes>,
    first_group_row: usize,
    effort: Effort,
    sink: &'a dyn SolutionSink,
    search: Subsearch,
}

type Tree<'a> = TreeOn<&'a SparseProblem, Option<&'a Wholes>, &'a dyn SolutionSink>;
/// A tree between two of its turns, with its LP and all that it has learnt.
type PausedTree = TreeOn<(), (), ()>;

struct TreeOn<P, W, S> {
    problem: P,
    wholes: W,
    first_group_row: usize,
    sink: S,
    search: Subsearch,
    effort: Effort,
    domain: Domain,
    simplex: Simplex,
    dual_bound: DualBound,
    components: Components,
    dominance: Dominance,
    /// It is looked for at the first branching.
    symmetry: Option<Symmetry>,
    queue: NodeQueue,
    /// The changes that hold at every node are the trail's first.
    root_length: usize,
    /// A cutoff, and a change that then holds at the root. The lowest is last.
    lurking: Vec<(Reverse<i64>, Change)>,
    pseudo_costs: PseudoCosts,
    candidates: Vec<[Child; 2]>,
    /// Whether the items are 0-1, and dropping one keeps every row.
    is_packing: bool,
    /// How many items have a profit.
    paying_items: usize,
    greedy: Greedy,
    /// The tabu search, and the cutoff when it last ran.
    tabu: Option<ConflictTabu>,
    tabu_cutoff: Option<Cutoff>,
    backtracking: Option<Backtracking>,
    dives: u32,
    ranked: Vec<(i32, u32)>,
    order: Vec<u32>,
    random: Random,
    neighbourhoods: u32,
    neighbourhood_size: f64,
    nodes: u64,
    /// A thread that has only a part of the tree must not start the whole anew.
    is_shared: bool,
    root_is_refuted: bool,
    root_stage: RootStage,
    /// The work of its earlier turns, and the work counter at the start of this one.
    earlier_work: u64,
    first_work: u64,
    /// What each optional part of the search has been charged.
    charges: Schedule,
}

impl<P, W, S> TreeOn<P, W, S> {
    fn on<Q, V, T>(self, problem: Q, wholes: V, sink: T) -> TreeOn<Q, V, T> {
        macro_rules! moving {
            ($($field:ident)*) => { TreeOn { problem, wholes, sink, $($field: self.$field),* } };
        }
        moving!(first_group_row search effort domain simplex dual_bound components dominance symmetry queue root_length
            lurking pseudo_costs candidates is_packing paying_items greedy tabu tabu_cutoff backtracking dives ranked order random neighbourhoods
            neighbourhood_size nodes is_shared root_is_refuted root_stage earlier_work first_work charges)
    }

    /// About what the tree holds between its turns, and while a search runs inside it.
    fn bytes(&self) -> usize {
        SparseProblem::search_bytes(self.simplex.exact.terms.entries())
    }
}

impl<'a> Tree<'a> {
    fn new(setting: Setting<'a>, cuts: &Rows, budget: &mut Budget) -> Step<Self> {
        let Setting { problem, wholes, first_group_row, effort, sink, search } = setting;
        budget.claim_memory(SparseProblem::search_bytes(problem.columns.entries()))?;
        let first_work = budget.counters.work;
        Ok(Self {
            problem,
            wholes,
            first_group_row,
            sink,
            search,
            effort,
            domain: Domain::new(problem, budget)?,
            simplex: Simplex::new(problem, cuts, budget)?,
            dual_bound: DualBound::default(),
            components: Components::new(problem)?,
            dominance: Dominance::new(problem.items())?,
            symmetry: None,
            queue: NodeQueue::default(),
            root_length: 0,
            lurking: Vec::new(),
            pseudo_costs: PseudoCosts::new(problem.items() + (problem.rows.len() - first_group_row) / 2)?,
            candidates: Vec::new(),
            is_packing: problem.is_binary()
                && problem
                    .rows
                    .iter()
                    .take(first_group_row)
                    .all(|(terms, _)| terms.iter().all(|term| term.1 > 0)),
            paying_items: problem.profits.iter().filter(|&&profit| profit != 0).count(),
            greedy: Greedy::default(),
            tabu: None,
            tabu_cutoff: None,
            backtracking: None,
            dives: 0,
            ranked: memory::with_capacity(problem.items())?,
            order: memory::with_capacity(problem.items())?,
            random: Random::new(2),
            neighbourhoods: 0,
            neighbourhood_size: (FIRST_NEIGHBOURHOOD * problem.items() as f64)
                .min(200.0 + 3.0 * first_group_row as f64),
            nodes: 0,
            is_shared: false,
            root_is_refuted: false,
            root_stage: RootStage::FirstLp,
            earlier_work: 0,
            first_work,
            charges: Schedule::new(0),
        })
    }

    /// The tree's own work, over all its turns.
    fn work(&self, budget: &Budget) -> u64 {
        self.earlier_work + budget.counters.work - self.first_work
    }

    /// What the root's fixings leave. Components and dominance are among them, so it keeps one best solution.
    fn restart(&self, budget: &mut Budget) -> Step<Exit> {
        let rest =
            presolve::remainder(self.problem, &self.domain, self.simplex.cuts(), Keeps::OneBest, budget)?;
        let before = (self.problem.items(), self.first_group_row);
        presolve::log_removals("fixing at the root", before, (&rest.problem).into(), budget);
        Ok(Exit::Restart(rest.map(Subproblem::Sparse)))
    }

    /// Branches at the strengthened root. Returns how the search ends, if it does so already.
    fn branch_at_root(&mut self, budget: &mut Budget) -> Step<Option<Exit>> {
        let Some((bound, sides)) = self.examine(Origin::default(), budget)? else {
            return Ok(Some(Exit::Finished));
        };
        let Some(sides) = sides else { return self.restart(budget).map(Some) };
        self.push_children(ROOT, bound, sides).map(|()| None)
    }

    /// Searches the queue's nodes, with a call of `between` before each, until that or the last node ends it.
    /// Halted, it leaves every open node in the queue. `present` is the chain whose changes the domain holds.
    fn explore(
        &mut self,
        mut present: Option<Chain>,
        mut between: impl FnMut(&mut Self, &mut Budget) -> Step<Option<Exit>>,
        budget: &mut Budget,
    ) -> Step<Exit> {
        let mut changes = Vec::new();
        while self.queue.len() > 0 {
            budget.pause_if_due()?;
            if let Some(end) = between(self, budget)? {
                return Ok(end);
            }
            let Some(node) = self.queue.pop(self.sink.cutoff(), budget.memory_limit())? else { break };
            match self.visit(node, &mut present, &mut changes, budget) {
                Ok(None) => {}
                Ok(Some(exit)) => return Ok(exit),
                Err(halt) => return self.queue.put_back(node).map_err(Halt::from).and(Err(halt)),
            }
        }
        Ok(Exit::Finished)
    }

    /// Closes a node or branches there. Returns how the whole search ends, if the way through the root shows that.
    fn visit(
        &mut self,
        node: Node,
        present: &mut Option<Chain>,
        changes: &mut Vec<Change>,
        budget: &mut Budget,
    ) -> Step<Option<Exit>> {
        let (mut chain, is_present) = (node.chain, present.take() == Some(node.chain));
        if self.sink.cutoff().admits(node.bound) {
            self.nodes += 1;
            budget.counters.nodes += 1;
            let mut open = true;
            if !is_present {
                if !self.return_to_root(budget)? {
                    self.root_is_refuted = true;
                    return Ok(Some(Exit::Finished));
                }
                if self.worth_restarting() {
                    return self.restart(budget).map(Some);
                }
                open = self.replay(chain, changes, budget)?;
            }
            let length = self.domain.trail.len();
            if open
                && self.decide(node.decision, budget)?
                && let Some((bound, Some(sides))) = self.examine(node.origin, budget)?
            {
                chain = self.queue.extend(chain, &self.domain.trail[length..])?;
                self.push_children(chain, bound.min(node.bound), sides)?;
                *present = Some(chain);
            }
        }
        self.queue.release(chain);
        Ok(None)
    }

    /// Applies a chain at the root. Returns false if newer fixings there rule it out.
    fn replay(&mut self, chain: Chain, changes: &mut Vec<Change>, budget: &mut Budget) -> Step<bool> {
        self.queue.changes(chain).try_for_each(|change| memory::push(changes, change))?;
        let mut open = true;
        while let Some(change) = changes.pop() {
            open = open && self.domain.apply(self.problem, change)?;
        }
        Ok(open && self.domain.propagate(self.problem, budget)?)
    }

    fn push_children(&mut self, chain: Chain, bound: i64, mut sides: [Child; 2]) -> Step<()> {
        if sides[0].loss < sides[1].loss {
            sides.swap(0, 1);
        }
        for Child { decision, origin, loss } in sides {
            let estimate = self.simplex.objective() - LOSS_WEIGHT * loss;
            self.queue.push(Node { chain, decision, bound, estimate, origin })?;
        }
        Ok(())
    }
}
