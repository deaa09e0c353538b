//! The nodes on the path of a depth-first walk, each with the child that is still to be visited.

use super::columns::Columns;
use super::node::{Basic, Dictionary, Nonbasic, free_items};
use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::base::vector::{Block, LANES};

/// The second child of a node, which waits for the first.
#[derive(Debug, Clone, Copy)]
pub(super) struct Branch {
    /// The row of the basic item to fix, and its value.
    pub row: usize,
    pub value: bool,
    /// How many items the node had fixed at 1.
    pub taken: usize,
}

#[derive(Debug, Clone, Copy)]
struct SavedNode {
    /// `None` once another thread has it.
    branch: Option<Branch>,
    width: usize,
    gap: f32,
    needed: f32,
    leaf_gap: f32,
}

/// Saved nodes, packed end to end, so that each takes only its own width.
#[derive(Debug, Default)]
pub(super) struct Stack<const K: usize> {
    saved: Vec<SavedNode>,
    table: Vec<[Block; K]>,
    nonbasic: Vec<Nonbasic>,
    basic: Vec<[Basic; K]>,
}

impl<const K: usize> Stack<K> {
    #[inline(always)]
    pub fn push<const TALL: bool>(
        &mut self,
        node: &Dictionary<K, TALL>,
        branch: Branch,
        budget: &Budget,
    ) -> Step<()> {
        let entries = node.width * node.groups();
        budget.claim_memory(3 * (self.table.len() + entries) * size_of::<[Block; K]>())?;
        memory::reserve(&mut self.table, entries)?;
        memory::reserve(&mut self.nonbasic, node.octets())?;
        memory::reserve(&mut self.basic, node.groups())?;
        memory::push(
            &mut self.saved,
            SavedNode {
                branch: Some(branch),
                width: node.width,
                gap: node.gap,
                needed: node.needed,
                leaf_gap: node.leaf_gap,
            },
        )?;
        self.table.extend_from_slice(&node.table[..entries]);
        self.nonbasic.extend_from_slice(&node.nonbasic[..node.octets()]);
        self.basic.extend_from_slice(&node.basic[..node.groups()]);
        Ok(())
    }

    /// Restores the deepest node that still has a child to visit.
    #[inline(always)]
    pub fn pop<const TALL: bool>(&mut self, node: &mut Dictionary<K, TALL>) -> Option<Branch> {
        #[inline(always)]
        fn move_tail<T: Copy>(from: &mut Vec<T>, to: &mut [T]) {
            let start = from.len() - to.len();
            to.copy_from_slice(&from[start..]);
            from.truncate(start);
        }
        loop {
            let saved = self.saved.pop()?;
            (node.width, node.gap, node.needed, node.leaf_gap) =
                (saved.width, saved.gap, saved.needed, saved.leaf_gap);
            let (octets, groups) = (node.octets(), node.groups());
            move_tail(&mut self.table, &mut node.table[..saved.width * groups]);
            move_tail(&mut self.nonbasic, &mut node.nonbasic[..octets]);
            move_tail(&mut self.basic, &mut node.basic[..groups]);
            if saved.branch.is_some() {
                return saved.branch;
            }
        }
    }

    /// Gives up the shallowest waiting child: its branch, its item, and its parent's free items.
    pub fn give_away(&mut self, columns: &Columns) -> Option<(Branch, u32, impl Iterator<Item = u32>)> {
        let depth = self.saved.iter().position(|saved| saved.branch.is_some())?;
        let branch = self.saved[depth].branch.take()?;
        let start = self.saved[..depth].iter().map(|saved| saved.width.div_ceil(LANES)).sum::<usize>();
        let nonbasic = &self.nonbasic[start..][..self.saved[depth].width.div_ceil(LANES)];
        let basic = &self.basic.as_flattened()[depth * columns.height..][..columns.height];
        Some((
            branch,
            basic[branch.row / LANES].ids[branch.row % LANES],
            free_items(nonbasic, basic, columns),
        ))
    }
}
