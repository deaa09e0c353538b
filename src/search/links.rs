//! Splits a problem that would fall into components but for some loose rows or a few items.

use super::row_check::RowCheck;
use super::select::{LEAST_BLOCK, LOOSE_SHARE, MOST_LINKING_ITEMS};
use super::task::{Effort, Exit, Job, Slot, Subsearch, Task};
use crate::base::budget::{Budget, Step};
use crate::base::methods::Method;
use crate::base::{memory, sorting};
use crate::model::{Cutoff, ProblemRef, SolutionSink, SparseProblem, Subproblem, Term, activity};
use crate::presolve::{self, Keeps, Postsolve, Reduced};

/// What links the blocks of a problem. The rows are left out first, and if that fails the items are branched on.
pub(super) struct Plan {
    loose_rows: Vec<u32>,
    items: Vec<u32>,
}

pub(super) struct Links {
    problem: SparseProblem,
    plan: Plan,
    /// The state of each linking item in the first branch, once the branching has begun.
    first_branch: Option<Vec<bool>>,
    /// The present branch, as the items whose state is the other one.
    flips: u32,
    slot: Slot,
}

impl Links {
    /// `None` if the problem has to be searched as a whole.
    pub fn find(
        problem: &SparseProblem,
        task: &Task,
        sink: &dyn SolutionSink,
        budget: &mut Budget,
    ) -> Step<Option<Plan>> {
        let least_block = if budget.overrides().no_shortcuts { 2 } else { LEAST_BLOCK };
        // Branch and cut finds the components among short rows by itself, at its nodes.
        let has_long_rows = 5 * problem.columns.entries() >= 4 * least_block * problem.rows.len();
        if task.without_links
            || !budget.is_on(Method::Links)
            || problem.items() < 2 * least_block
            || !has_long_rows
        {
            return Ok(None);
        }
        let (mut loose_rows, mut items) =
            (linking_rows(problem, least_block, budget)?, linking_items(problem, least_block, budget)?);
        if !loose_rows.is_empty() && !are_loose(problem, &loose_rows, sink, budget)? {
            loose_rows.clear();
        }
        if items.len() > MOST_LINKING_ITEMS {
            items.clear();
        }
        Ok((loose_rows.len() + items.len() > 0).then_some(Plan { loose_rows, items }))
    }

    pub fn new(problem: SparseProblem, plan: Plan) -> Self {
        Self { problem, plan, first_branch: None, flips: 0, slot: Slot::default() }
    }

    pub fn run(
        &mut self,
        task: &mut Task,
        sink: &dyn SolutionSink,
        search: Subsearch,
        budget: &mut Budget,
    ) -> Step<Exit> {
        if !self.plan.loose_rows.is_empty() {
            let check = RowCheck::new((&self.problem).into(), sink);
            let job = |budget: &mut Budget| {
                let rows = &self.plan.loose_rows;
                budget
                    .log(format_args!("split: {} loose rows that link components are left out", rows.len()));
                Ok(Some(Task::new(task.effort).on(without_rows(&self.problem, rows, budget)?)))
            };
            let end = self.slot.run(job, search, &check, budget);
            if check.broken_row().is_none() {
                return end.map(|()| Exit::Finished);
            }
            (self.plan.loose_rows, self.slot) = Default::default();
            end?;
        }
        if self.plan.items.is_empty() {
            task.without_links = true;
            return Ok(Exit::Restart(Reduced::unchanged(without_rows(&self.problem, &[], budget)?)));
        }
        self.branch(sink, search, budget).map(|()| Exit::Finished)
    }

    /// Searches the rest under each way of fixing the linking items, starting with that of the best solution so far.
    fn branch(&mut self, sink: &dyn SolutionSink, search: Subsearch, budget: &mut Budget) -> Step<()> {
        let (problem, items) = (ProblemRef::from(&self.problem), &self.plan.items);
        let mut fixings = memory::filled(None, problem.items())?;
        let job = |fixings: &[Option<bool>], keeps, effort, budget: &mut Budget| {
            let rest = presolve::without_fixed(problem, fixings, problem.window(), keeps, budget)?;
            Step::Ok(rest.map(|problem| Job { problem, task: Task::new(effort) }))
        };
        let first_branch = match &mut self.first_branch {
            Some(states) => states,
            unbegun => {
                budget.log(format_args!("split: branching on {} items that link components", items.len()));
                // No branch bounds the whole, so a call that is stopped needs the LP's bound first.
                if let Some(whole) = job(&fixings, Keeps::EverySolution, Effort::Start, budget)? {
                    budget.quietly(|budget| whole.finish(search, sink, budget))?;
                }
                let guide = sink.guide(budget)?;
                let state = |&item: &u32| guide.as_ref().is_some_and(|guide| guide[item as usize]);
                unbegun.insert(memory::collected(items.iter().map(state))?)
            }
        };
        // A branch that is closed says nothing of the others, so its bounds must not reach the sink.
        let unbounded = Postsolve::merging(
            memory::collected(0..problem.items() as u32)?,
            problem.items(),
            Keeps::Nothing,
        );
        while self.flips < 1 << items.len() && sink.cutoff() != Cutoff::CLOSED {
            for (bit, (&item, &state)) in items.iter().zip(&*first_branch).enumerate() {
                fixings[item as usize] = Some(state != (self.flips >> bit & 1 == 1));
            }
            let branch = |budget: &mut Budget| job(&fixings, Keeps::OneBest, Effort::Proof, budget);
            budget.quietly(|budget| self.slot.run(branch, search, &unbounded.sink(sink), budget))?;
            self.flips += 1;
        }
        Ok(())
    }
}

fn without_rows(problem: &SparseProblem, rows: &[u32], budget: &mut Budget) -> Step<Subproblem> {
    let mut kept = problem.rows.try_clone()?;
    kept.retain(|row| rows.binary_search(&(row as u32)).is_err());
    let (profits, units) = (memory::copied(&problem.profits)?, memory::copied(&problem.units)?);
    SparseProblem::with_units(profits, units, kept, budget).map(Subproblem::Sparse)
}

/// Whether the best solution so far leaves a good part of each of these rows unused.
fn are_loose(
    problem: &SparseProblem,
    rows: &[u32],
    sink: &dyn SolutionSink,
    budget: &mut Budget,
) -> Step<bool> {
    let Some(guide) = sink.guide(budget)? else { return Ok(false) };
    for row in rows.iter().map(|&row| row as usize) {
        let used = activity(ProblemRef::from(problem).weights(row), &guide, budget)? as f64;
        let capacity = problem.rows.capacities[row] as f64;
        if capacity - used <= LOOSE_SHARE * capacity.abs() {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The rows that would join two large blocks. Blocks are grown from the shortest rows.
fn linking_rows(problem: &SparseProblem, least_block: usize, budget: &mut Budget) -> Step<Vec<u32>> {
    let by_length =
        (0..problem.rows.len() as u32).map(|row| (problem.rows.get(row as usize).len() as u64, row));
    let mut order = memory::gathered(by_length, budget)?;
    sorting::sort(&mut order, budget)?;
    let mut blocks = Blocks::new(problem.items(), 1, least_block)?;
    blocks.links(order.iter().map(|&(_, row)| (row, problem.rows.get(row as usize), 0)), budget)
}

/// The items that would join two large blocks. Blocks are grown from the items whose first and last rows are the
/// most common.
fn linking_items(problem: &SparseProblem, least_block: usize, budget: &mut Budget) -> Step<Vec<u32>> {
    let ends = |item: u32| {
        let row = |term: Option<&Term>| u64::from(term.map_or(0, |term| term.0));
        (row(problem.column(item).first()) << 32 | row(problem.column(item).last()), item)
    };
    let mut order = memory::gathered((0..problem.items() as u32).map(ends), budget)?;
    sorting::sort(&mut order, budget)?;
    for alike in order.chunk_by_mut(|one, other| one.0 == other.0) {
        let rarity = (problem.items() - alike.len()) as u64;
        alike.iter_mut().for_each(|entry| entry.0 = rarity);
    }
    sorting::sort(&mut order, budget)?;
    let mut blocks = Blocks::new(problem.rows.len(), 0, least_block)?;
    blocks.links(order.iter().map(|&(_, item)| (item, problem.column(item), 1)), budget)
}

/// Disjoint sets of items or of rows, each with the number of items that it holds.
struct Blocks {
    parents: Vec<u32>,
    items: Vec<usize>,
    least_block: usize,
}

impl Blocks {
    fn new(members: usize, items_in_each: usize, least_block: usize) -> Step<Self> {
        let (parents, items) =
            (memory::collected(0..members as u32)?, memory::filled(items_in_each, members)?);
        Ok(Self { parents, items, least_block })
    }

    fn root(&mut self, mut member: u32) -> usize {
        while self.parents[member as usize] != member {
            self.parents[member as usize] = self.parents[self.parents[member as usize] as usize];
            member = self.parents[member as usize];
        }
        member as usize
    }

    /// Joins the members of each line in turn, and adds the line's own items to their set. Returns the lines,
    /// in order, that are passed over because they would join two large sets. It returns none if one set
    /// still gets nearly all of the items.
    fn links<'a>(
        &mut self,
        lines: impl Iterator<Item = (u32, &'a [Term], usize)>,
        budget: &mut Budget,
    ) -> Step<Vec<u32>> {
        let mut links = Vec::new();
        for (line, members, own_items) in lines.filter(|line| !line.1.is_empty()) {
            budget.spend(5 + 6 * members.len() as u64)?;
            let mut large = None;
            let is_link = members.iter().any(|member| {
                let root = self.root(member.0);
                self.items[root] >= self.least_block && *large.get_or_insert(root) != root
            });
            if is_link {
                memory::push(&mut links, line)?;
                continue;
            }
            let joined = large.unwrap_or_else(|| self.root(members[0].0));
            for member in members {
                let root = self.root(member.0);
                self.parents[root] = joined as u32;
                self.items[joined] += if root == joined { 0 } else { std::mem::take(&mut self.items[root]) };
            }
            self.items[joined] += own_items;
        }
        if self.items.iter().max().is_some_and(|&most| 5 * most > 4 * self.items.iter().sum::<usize>()) {
            links.clear();
        }
        links.sort_unstable();
        Ok(links)
    }
}
