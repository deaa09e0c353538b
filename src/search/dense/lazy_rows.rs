//! Leaves loose rows out of a tree, and brings one in when a candidate breaks it.

use super::root::CountRoot;
use super::tree::{self, Subtree};
use crate::base::budget::{Budget, Step};
use crate::base::memory::{self, OutOfMemory};
use crate::model::SolutionSink;
use crate::search::piece_list::PieceList;
use crate::search::row_check::RowCheck;

/// The rows that are not loose, the tightest first.
fn tight_rows(root: &CountRoot, most: usize) -> Step<Vec<usize>> {
    let ranked = root.by_looseness(0..root.problem.rows())?;
    Ok(memory::collected(ranked.iter().filter(|row| row.0 < 1.0).take(most).map(|row| row.1))?)
}

/// A tree that can be halted and run again.
#[derive(Debug)]
pub(super) struct LazyTree {
    rows: Vec<usize>,
    open: Vec<Subtree>,
}

impl LazyTree {
    pub fn new(root: &CountRoot, most_rows: usize) -> Step<Self> {
        Ok(Self { rows: tight_rows(root, most_rows)?, open: Subtree::all(root)? })
    }

    fn copy_open(&mut self) -> Result<Vec<Subtree>, OutOfMemory> {
        let mut copies = memory::with_capacity(self.open.len())?;
        for subtree in &mut self.open {
            copies.push(subtree.successor()?);
        }
        Ok(copies)
    }

    /// Adds the open subtrees to a list for a problem of so many `items`.
    pub fn add_to(&self, list: &mut PieceList, items: usize) -> Result<(), OutOfMemory> {
        self.open.iter().try_for_each(|subtree| list.open_but_for(items, &subtree.free, &subtree.taken))
    }

    /// Searches until no candidate breaks another row. Returns false once `suits` refuses the rows that it needs.
    pub fn run(
        &mut self,
        root: &CountRoot,
        gap_fraction: f32,
        suits: impl Fn(&CountRoot) -> bool,
        sink: &dyn SolutionSink,
        budget: &mut Budget,
    ) -> Step<bool> {
        while self.rows.len() < root.problem.rows() {
            budget.spend(2 * root.problem.weights.len() as u64)?;
            let (relaxed, check) = (root.with_rows(&self.rows)?, RowCheck::new((&root.problem).into(), sink));
            if !suits(&relaxed) {
                return Ok(false);
            }
            // A broken row closes the cutoff, and the tree then drops subtrees that it has not searched.
            let mut open = self.copy_open()?;
            let end = tree::search(&relaxed, &mut open, &check, gap_fraction, budget);
            let Some(row) = check.broken_row() else {
                self.open = open;
                return end.map(|()| true);
            };
            memory::push(&mut self.rows, row)?;
            end?;
        }
        Ok(suits(root) && tree::search(root, &mut self.open, sink, gap_fraction, budget).map(|()| true)?)
    }
}
