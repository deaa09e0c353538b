//! Splits a problem that would fall into components but for some loose rows or a few items.

use super::row_check::RowCheck;
use super::select::{LEAST_BLOCK, LOOSE_SHARE, MOST_LINKING_ITEMS};
use super::task::{Effort, Exit, Subsearch, Task};
use crate::base::budget::{Budget, Step};
use crate::base::{memory, sorting};
use crate::model::{Cutoff, ProblemRef, SolutionSink, SparseProblem, Subproblem, Term, activity};
use crate::presolve::{self, Keeps};

/// `None` if the problem has to be searched as a whole.
pub(super) fn split_at_links(
    problem: &SparseProblem,
    task: &mut Task,
    sink: &dyn SolutionSink,
    search: Subsearch,
    budget: &mut Budget,
) -> Step<Option<Exit>> {
    let least_block = if budget.overrides().no_shortcuts { 2 } else { LEAST_BLOCK };
    // Branch and cut finds the components among short rows by itself, at its nodes.
    let has_long_rows = 5 * problem.columns.entries() >= 4 * least_block * problem.rows.len();
    if !task.is_outermost_proof() || problem.items() < 2 * least_block || !has_long_rows {
        return Ok(None);
    }
    let rows = linking_rows(problem, least_block, budget)?;
    if !rows.is_empty() && are_loose(problem, &rows, sink, budget)? {
        budget.log(format_args!("split: {} loose rows that link components are left out", rows.len()));
        let mut kept = problem.rows.try_clone()?;
        kept.retain(|row| rows.binary_search(&(row as u32)).is_err());
        let (profits, units) = (memory::copied(&problem.profits)?, memory::copied(&problem.units)?);
        let relaxed = SparseProblem::with_units(profits, units, kept, budget)?;
        let check = RowCheck::new(problem.into(), sink);
        search(Subproblem::Sparse(relaxed), &mut Task::new(task.effort), &check, budget)?;
        if check.broken_row().is_none() {
            task.went_by_counts.get_or_insert(false);
            return Ok(Some(Exit::Finished));
        }
    }
    let items = linking_items(problem, least_block, budget)?;
    if items.is_empty() || items.len() > MOST_LINKING_ITEMS {
        return Ok(None);
    }
    budget.log(format_args!("split: branching on {} items that link components", items.len()));
    task.went_by_counts.get_or_insert(false);
    branch(problem, &items, sink, search, budget).map(|()| Some(Exit::Finished))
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

/// Searches the rest under each way of fixing `items`, starting with that of the best solution so far.
fn branch(
    problem: &SparseProblem,
    items: &[u32],
    sink: &dyn SolutionSink,
    search: Subsearch,
    budget: &mut Budget,
) -> Step<()> {
    let (problem, mut fixings) = (ProblemRef::from(problem), memory::filled(None, problem.items())?);
    let search_rest =
        |fixings: &[Option<bool>], keeps, effort, budget: &mut Budget| match presolve::without_fixed(
            problem,
            fixings,
            problem.window(),
            keeps,
            budget,
        )? {
            Some(rest) => search(rest.problem, &mut Task::new(effort), &rest.postsolve.sink(sink), budget),
            None => Ok(()),
        };
    // No branch bounds the whole, so a call that is stopped needs the LP's bound first.
    budget.quietly(|budget| search_rest(&fixings, Keeps::EverySolution, Effort::Start, budget))?;
    let guide = sink.guide(budget)?;
    for flips in (0..1u32 << items.len()).take_while(|_| sink.cutoff() != Cutoff::CLOSED) {
        for (bit, item) in items.iter().map(|&item| item as usize).enumerate() {
            fixings[item] = Some(guide.as_ref().is_some_and(|guide| guide[item]) != (flips >> bit & 1 == 1));
        }
        budget.quietly(|budget| search_rest(&fixings, Keeps::Nothing, Effort::Proof, budget))?;
    }
    Ok(())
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
