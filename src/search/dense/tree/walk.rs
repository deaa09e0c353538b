//! One thread's depth-first walk through a subtree.

use super::columns::lane;
use super::confirm::{Confirmer, Gap};
use super::leaf::Leaves;
use super::node::Dictionary;
use super::pivot::{Leaving, Pivoter, Ratio};
use super::stack::{Branch, Stack};
use super::{DenseTree, Subtree};

use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::base::vector::{Floats, Job, LANES};
use crate::base::work_queue::WorkQueue;
use crate::model::Cutoff;
use crate::search::dense::modular::Outcome;

/// The dictionary is laid out anew when its gap is off by this share of the root's.
const DRIFT: f32 = 0.004;
/// The cutoff comes through a chain of sinks, so what other threads find is looked for only now and then.
const NODES_PER_CUTOFF: u64 = 32;

enum NodeResult {
    Closed,
    /// Branch on the basic item of this row.
    Branch(usize),
    /// The dictionary is no guide any more.
    Doubt,
}

pub(super) struct Walker<'a, const K: usize, const TALL: bool> {
    tree: &'a DenseTree<'a>,
    queue: &'a WorkQueue<Subtree>,
    node: Dictionary<K, TALL>,
    stack: Stack<K>,
    pivoter: Pivoter<K>,
    confirmer: Confirmer<K>,
    leaves: Leaves,
    /// Whether the present node is a halted leaf, which is to go on where it was.
    keeps_leaf: bool,
    /// The items fixed at 1.
    taken: Vec<u32>,
    free: Vec<u32>,
    /// The item last branched on. It is fixed, though it stays in the dictionary until the next pivot.
    branched: Option<u32>,
    cutoff: Cutoff,
    needed: f32,
    /// How far the dictionary must overdraw the gap before a confirmation is likely to succeed.
    safety: f32,
}

/// A walk, as a job for the vector kernels.
pub(super) struct Walk<'w, 'a, 'b, const K: usize, const TALL: bool>(
    pub &'w mut Walker<'a, K, TALL>,
    pub Subtree,
    pub &'w mut Budget<'b>,
);

impl<const K: usize, const TALL: bool> Job for Walk<'_, '_, '_, K, TALL> {
    type Output = Step<()>;

    #[inline(always)]
    fn run<V: Floats>(self) -> Step<()> {
        self.0.walk::<V>(self.1, self.2)
    }
}

impl<'a, const K: usize, const TALL: bool> Walker<'a, K, TALL> {
    pub fn new(tree: &'a DenseTree<'a>, queue: &'a WorkQueue<Subtree>) -> Step<Self> {
        let node = Dictionary::new(&tree.columns)?;
        let mut walker = Self {
            tree,
            queue,
            stack: Stack::default(),
            pivoter: Pivoter::new(&node)?,
            confirmer: Confirmer::new(&tree.columns, &node)?,
            leaves: Leaves::default(),
            keeps_leaf: false,
            node,
            taken: memory::with_capacity(tree.columns.items + 1)?,
            free: memory::with_capacity(tree.columns.items)?,
            branched: None,
            cutoff: Cutoff::NONE,
            needed: 0.0,
            safety: 0.0,
        };
        walker.read_cutoff();
        Ok(walker)
    }

    #[inline(always)]
    fn walk<V: Floats>(&mut self, subtree: Subtree, budget: &mut Budget) -> Step<()> {
        // A walk that a closed cutoff has ended leaves its stack behind.
        while self.stack.pop(&mut self.node).is_some() {}
        self.taken.clear();
        self.taken.extend_from_slice(&subtree.taken);
        self.lay_out(&subtree.free, budget)?;
        if let Some(begun) = subtree.begun {
            [self.leaves] = *begun;
            if self.resume_leaf::<V>(budget)? {
                return Ok(());
            }
        }
        let (mut first, mut fresh, mut after_leaf) = (None, true, false);
        loop {
            if fresh || after_leaf || budget.counters.nodes.is_multiple_of(NODES_PER_CUTOFF) {
                self.read_cutoff();
                if !fresh {
                    budget.pause_if_due()?;
                }
            }
            if self.cutoff == Cutoff::CLOSED {
                return Ok(());
            }
            let mut result = self.evaluate::<V>(first.take(), fresh, budget)?;
            let is_offered = self.tree.has_leaves && self.node.gap <= self.node.leaf_gap;
            let leaf = match result {
                NodeResult::Branch(_) if is_offered => self.search_as_leaf(budget),
                _ => Ok(false),
            };
            if leaf.is_err() && self.leaves.bands_done() > 0 {
                self.keeps_leaf = true;
                return leaf.map(drop);
            }
            after_leaf = leaf == Ok(true);
            if after_leaf {
                result = NodeResult::Closed;
            }
            let branch = match result {
                NodeResult::Branch(row) => {
                    let value = self.node.basics()[row / LANES].values.0[row % LANES] > 0.5;
                    let branch = Branch { row, value, taken: self.taken.len() };
                    self.stack.push(&self.node, Branch { value: !value, ..branch }, budget)?;
                    if self.queue.is_hungry() {
                        self.give_away()?;
                    }
                    branch
                }
                NodeResult::Doubt if !fresh => {
                    self.refresh(budget)?;
                    fresh = true;
                    continue;
                }
                verdict => {
                    if matches!(verdict, NodeResult::Doubt) {
                        self.split_blindly(budget)?;
                    }
                    let Some(branch) = self.stack.pop(&mut self.node) else { return Ok(()) };
                    self.taken.truncate(branch.taken);
                    branch
                }
            };
            let item = self.node.basic_id(branch.row);
            self.fix::<V>(item, branch.value);
            self.branched = Some(item);
            // A leaf that was halted in its first band is left as two children, so that short calls still get somewhere.
            leaf?;
            first = Some(Leaving { row: branch.row, bound: f32::from(u8::from(branch.value)), fixed: true });
            fresh = false;
        }
    }

    /// Returns whether the modular search has finished the node.
    #[inline(never)]
    fn search_as_leaf(&mut self, budget: &mut Budget) -> Step<bool> {
        let outcome = self.leaves.search(self.tree, &self.node, &self.taken, budget)?;
        if let Outcome::Declined { gap_share } = outcome {
            self.node.leaf_gap = gap_share * self.node.gap;
        }
        Ok(outcome == Outcome::Searched)
    }

    /// Returns whether the leaf is finished. Halted within one band, it is left as two children.
    #[inline(always)]
    fn resume_leaf<V: Floats>(&mut self, budget: &mut Budget) -> Step<bool> {
        let before = self.leaves.bands_done();
        let end = self.leaves.resume(self.tree, &self.taken, budget);
        self.keeps_leaf = end.is_err() && self.leaves.bands_done() > before;
        if end.is_err() && !self.keeps_leaf {
            let item = self.leaves.basic_item();
            self.queue.push(child(self.node.free_items(&self.tree.columns), &self.taken, item, false)?)?;
            self.fix::<V>(item, true);
            self.branched = Some(item);
        }
        Ok(end? == Outcome::Searched)
    }

    /// Solves the node's LP, then closes it or fixes what it can.
    #[inline(always)]
    fn evaluate<V: Floats>(
        &mut self,
        mut first: Option<Leaving>,
        fresh: bool,
        budget: &mut Budget,
    ) -> Step<NodeResult> {
        let (columns, node) = (&self.tree.columns, &mut self.node);
        node.gap -= self.needed - std::mem::replace(&mut node.needed, self.needed);
        let pivot_work = (60 + node.width * node.basics().len() * 5 / 8) as u64;
        budget.counters.nodes += 1;
        budget.spend(2 * pivot_work)?;
        let mut pivots_left = 40 + 10 * columns.weight_rows;
        while let Some(leaving) =
            if first.is_some() { first.take() } else { self.pivoter.infeasible_row::<V, TALL>(node) }
        {
            match self.pivoter.ratio_test::<V, TALL>(node, columns, leaving, self.safety) {
                Ratio::Enter(column) => {
                    self.pivoter.pivot::<V, TALL>(node, columns, leaving, column, self.tree.cost_floor)
                }
                Ratio::PastGap(step) => {
                    let id = &mut node.basics_mut()[leaving.row / LANES].ids[leaving.row % LANES];
                    let leaver = if leaving.fixed { std::mem::replace(id, columns.nothing()) } else { *id };
                    let gap =
                        self.confirmer.gap::<V, TALL>(node, columns, Some((leaver, step, &self.pivoter.row)));
                    if gap.safe < 0.0 {
                        return Ok(NodeResult::Closed);
                    }
                    self.safety = self.safety.max(2.0 * gap.margin).min(self.tree.root_gap);
                    return Ok(NodeResult::Doubt);
                }
            }
            budget.counters.pivots += 1;
            budget.spend(pivot_work + std::mem::take(&mut self.pivoter.flip_work))?;
            pivots_left -= 1;
            if pivots_left == 0 {
                return Ok(NodeResult::Doubt);
            }
        }
        let Gap { safe, margin } = self.confirmer.gap::<V, TALL>(node, columns, None);
        if safe < 0.0 {
            return Ok(NodeResult::Closed);
        }
        let drift = (safe - margin - std::mem::replace(&mut node.gap, safe - margin)).abs();
        self.safety = 2.0 * (margin + drift) + self.tree.cost_floor;
        let trusted = drift <= DRIFT * self.tree.root_gap + margin;
        if !(trusted || fresh) {
            return Ok(NodeResult::Doubt);
        }
        self.fix_by_reduced_costs::<V>(safe * self.tree.gap_fraction);
        match self.pivoter.branching_row::<V, TALL>(&self.node) {
            Some(row) => Ok(NodeResult::Branch(row)),
            None => self.offer_rounding(budget).map(|()| NodeResult::Doubt),
        }
    }

    #[inline(always)]
    fn fix_by_reduced_costs<V: Floats>(&mut self, gap: f32) {
        // From the back, so that a column that fills a hole has been looked at.
        for octet in (0..self.node.octets()).rev() {
            let signed =
                V::load(&self.confirmer.reduced_costs[octet]) * V::load(&self.node.nonbasic[octet].signs);
            let mut dear = V::splat(-gap).greater(signed).bits();
            while dear != 0 {
                let slot = dear.ilog2() as usize % LANES;
                dear ^= 1 << slot;
                let nonbasic = &self.node.nonbasic[octet];
                self.fix::<V>(nonbasic.ids[slot], nonbasic.signs.0[slot] < 0.0);
                self.node.remove_column(octet * LANES + slot, self.tree.columns.nothing());
            }
        }
    }

    #[inline(always)]
    fn fix<V: Floats>(&mut self, item: u32, value: bool) {
        self.node.fix::<V>(&self.tree.columns, item, value);
        // Without a branch on `value`, which cannot be predicted.
        self.taken.push(item);
        self.taken.truncate(self.taken.len() - usize::from(!value));
    }

    #[cold]
    fn read_cutoff(&mut self) {
        self.cutoff = self.tree.sink.cutoff();
        self.needed = self.tree.columns.needed(self.cutoff);
        *lane(&mut self.confirmer.limits, self.tree.columns.profit_lane()) = self.needed;
    }

    fn lay_out(&mut self, free: &[u32], budget: &mut Budget) -> Step<()> {
        self.node.lay_out(&self.tree.columns, free, &self.taken);
        self.branched = None;
        self.pivoter.forget_norms();
        self.safety = self.safety.max(self.tree.cost_floor);
        budget.spend(((free.len() + self.taken.len()) * (10 + 2 * self.tree.columns.height)) as u64)
    }

    #[cold]
    fn refresh(&mut self, budget: &mut Budget) -> Step<()> {
        let mut free = std::mem::take(&mut self.free);
        free.clear();
        free.extend(self.node.free_items(&self.tree.columns));
        let result = self.lay_out(&free, budget);
        self.free = free;
        result
    }

    /// Offers the dictionary's solution, rounded.
    #[cold]
    fn offer_rounding(&mut self, budget: &mut Budget) -> Step<()> {
        let nonbasic = self.node.nonbasic[..self.node.octets()].iter();
        let at_upper =
            nonbasic.flat_map(|octet| octet.ids.into_iter().zip(octet.signs.0.map(|sign| sign < 0.0)));
        let basic = self
            .node
            .basics()
            .iter()
            .flat_map(|octet| octet.ids.into_iter().zip(octet.values.0.map(|x| x > 0.5)));
        let ones = at_upper.chain(basic).filter(|entry| entry.1).map(|entry| entry.0);
        self.tree.offer(ones.chain(self.taken.iter().copied()), budget)
    }

    /// Branches without the dictionary's help. Each child is laid out anew.
    #[cold]
    fn split_blindly(&mut self, budget: &mut Budget) -> Step<()> {
        if self.tree.sink.cutoff() != self.cutoff {
            let free = memory::collected(self.node.free_items(&self.tree.columns))?;
            return self.queue.push(Subtree { free, taken: memory::copied(&self.taken)?, begun: None });
        }
        // Basic items come last.
        let Some(item) = self.node.free_items(&self.tree.columns).last() else {
            return self.tree.offer(self.taken.iter().copied(), budget);
        };
        for value in [false, true] {
            self.queue.push(child(self.node.free_items(&self.tree.columns), &self.taken, item, value)?)?;
        }
        Ok(())
    }

    /// Puts the shallowest waiting child in the queue. Returns false if there is none.
    #[cold]
    fn give_away(&mut self) -> Step<bool> {
        let Some((branch, item, free)) = self.stack.give_away(&self.tree.columns) else { return Ok(false) };
        self.queue.push(child(free, &self.taken[..branch.taken], item, branch.value)?).map(|()| true)
    }

    /// After a halt, puts all that is open in the queue, the present node last.
    pub fn give_back(&mut self) -> Step<()> {
        while self.give_away()? {}
        let free = self.node.free_items(&self.tree.columns).filter(|&item| Some(item) != self.branched);
        let (free, taken) = (memory::collected(free)?, memory::copied(&self.taken)?);
        let begun =
            std::mem::take(&mut self.keeps_leaf).then(|| memory::boxed(std::mem::take(&mut self.leaves)));
        self.queue.push(Subtree { free, taken, begun: begun.transpose()? })
    }
}

fn child(free: impl Iterator<Item = u32>, taken: &[u32], item: u32, value: bool) -> Step<Subtree> {
    let taken = memory::collected(taken.iter().copied().chain(value.then_some(item)))?;
    Ok(Subtree { free: memory::collected(free.filter(|&other| other != item))?, taken, begun: None })
}
