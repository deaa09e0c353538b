//! Merges the rows that allow one item into fewer and wider cliques.
//!
//! Each such row that no earlier clique holds grows into a maximal one, which replaces every row inside it.
//! So a conflict graph that came as pairs is held as a cover by cliques: the LP is tighter, and propagation
//! has fewer rows to visit.

use super::conflicts::Clique;
use super::postsolve::{Keeps, Reduced};
use super::reduction::{Applied, Reduction};
use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::model::{Rows, SparseProblem};

/// The search ends after this much work for each weight, and this much more for each row that it removes.
const WORK_PER_WEIGHT: u64 = 120;
const WORK_PER_REMOVAL: u64 = 5_000;
/// Long rows would fill the problem up, so a clique ends at this length, or at this multiple of its first row's.
const LONGEST_CLIQUE: (usize, usize) = (64, 3);
/// A longer row costs too much to grow.
const LONGEST_SEED: usize = 1024;

pub(super) struct WiderCliques;

impl Reduction for WiderCliques {
    const NAME: &'static str = "wider cliques";
    const KEEPS: Keeps = Keeps::EverySolution;

    fn apply(problem: SparseProblem, budget: &mut Budget) -> Applied {
        let problem = match merged_rows(&problem, budget)? {
            Some(rows) => SparseProblem { rows, ..problem }.reindexed(budget)?,
            None => problem,
        };
        Ok(Some(Reduced::unchanged(problem)))
    }
}

/// `None` if nothing changes.
fn merged_rows(problem: &SparseProblem, budget: &mut Budget) -> Step<Option<Rows>> {
    let given = &problem.rows;
    // An equation stays as it is, so that the LP can still hold its two halves as one row.
    let may_merge = |row: usize| {
        given.get(row).len() <= LONGEST_SEED && given.is_clique(row) && !given.is_in_equation(row)
    };
    let open = memory::gathered((0..given.len()).map(may_merge), budget)?;
    if !open.contains(&true) {
        return Ok(None);
    }
    let mut cover = CliqueCover {
        problem,
        clique: Clique::new(problem)?,
        replaced: memory::filled(false, given.len())?,
        members_in: memory::filled((0, 0), given.len())?,
        new_pairs: memory::filled((0, 0), problem.items())?,
        open,
        seed: 0,
        removals: 0,
    };
    let (mut rows, mut grown) = (Rows::default(), false);
    let end = budget.counters.work + 10_000 + WORK_PER_WEIGHT * problem.size();
    for (row, (terms, capacity)) in given.iter().enumerate() {
        budget.spend(10 + terms.len() as u64)?;
        if cover.open[row] && budget.counters.work <= end + WORK_PER_REMOVAL * cover.removals {
            cover.grow(row, budget)?;
            grown |= cover.clique.terms.len() > terms.len();
            rows.push(&cover.clique.terms, 1)?;
        } else if !cover.replaced[row] {
            rows.push(terms, capacity)?;
        }
    }
    Ok((grown || cover.removals > 0).then_some(rows))
}

struct CliqueCover<'a> {
    problem: &'a SparseProblem,
    clique: Clique<'a>,
    /// The rows that may still be merged, and those that a clique has replaced.
    open: Vec<bool>,
    replaced: Vec<bool>,
    /// The row that the present clique grows from. Each count below is tagged with its seed, and
    /// reads as zero under another, so that nothing has to be cleared.
    seed: u32,
    /// How many members each row has, and with how many of them each item makes up an open row.
    members_in: Vec<(u32, u32)>,
    new_pairs: Vec<(u32, u32)>,
    removals: u64,
}

impl CliqueCover<'_> {
    /// Grows a row into a clique, by the items that replace the most rows.
    fn grow(&mut self, row: usize, budget: &mut Budget) -> Step<()> {
        (self.seed, self.open[row]) = (row as u32, false);
        self.clique.clear();
        self.problem.rows.get(row).iter().try_for_each(|term| self.add(term.0, budget))?;
        let longest = LONGEST_CLIQUE.0.max(LONGEST_CLIQUE.1 * self.clique.terms.len());
        while self.clique.terms.len() < longest {
            let merit = |item: &&u32| count_for_seed(self.new_pairs[**item as usize], self.seed);
            let Some(&item) = self.clique.candidates.iter().max_by_key(merit) else { break };
            self.add(item, budget)?;
        }
        self.clique.terms.sort_unstable();
        Ok(())
    }

    fn add(&mut self, item: u32, budget: &mut Budget) -> Step<()> {
        self.clique.add(item, budget)?;
        let (column, seed) = (self.problem.column(item), self.seed);
        for row in column.iter().map(|entry| entry.0 as usize) {
            if !self.open[row] {
                continue;
            }
            let terms = self.problem.rows.get(row);
            self.members_in[row] = (seed, count_for_seed(self.members_in[row], seed) + 1);
            if self.members_in[row].1 as usize == terms.len() {
                (self.open[row], self.replaced[row]) = (false, true);
                self.removals += 1;
            } else if let [(one, _), (other, _)] = *terms {
                let pairs = &mut self.new_pairs[if one == item { other } else { one } as usize];
                *pairs = (seed, count_for_seed(*pairs, seed) + 1);
            }
        }
        budget.spend(4 * column.len() as u64)
    }
}

fn count_for_seed((owner, count): (u32, u32), seed: u32) -> u32 {
    if owner == seed { count } else { 0 }
}
