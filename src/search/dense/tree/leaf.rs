//! Hands a node to the modular search, in the whole numbers of the tree's columns.

use super::DenseTree;
use super::node::Dictionary;
use crate::base::budget::{Budget, Step};
use crate::base::memory::{self, OutOfMemory};
use crate::base::vector::{Block, LANES};
use crate::model::Cutoff;
use crate::search::dense::modular::{
    COUNT, Column, Corner, FIRST_TIGHT, Modular, Outcome, Owner, PROFIT, ROWS,
};

/// Where a heuristic limits each flip to a share of the gap, all of them together may cost so many times that.
const FLIPS_PER_FRACTION: f32 = 1.4;

#[derive(Debug, Default)]
pub(super) struct Leaves {
    modular: Modular,
    corner: Corner,
    /// The item at each place of the corner.
    items: Vec<u32>,
    taken_profit: i32,
}

struct Leaf<'a> {
    tree: &'a DenseTree<'a>,
    items: &'a [u32],
    taken: &'a [u32],
    taken_profit: i32,
}

impl Owner for Leaf<'_> {
    fn offer(&self, chosen: &[u32], budget: &mut Budget) -> Step<()> {
        let chosen = chosen.iter().map(|&place| self.items[place as usize]);
        self.tree.offer(chosen.chain(self.taken.iter().copied()), budget)
    }

    fn profit_limit(&self) -> Option<i32> {
        let (columns, cutoff) = (&self.tree.columns, self.tree.sink.cutoff());
        let needed = columns.whole(columns.profit_lane(), columns.needed(cutoff));
        (cutoff != Cutoff::CLOSED).then_some(self.taken_profit - needed)
    }

    fn reach(&self) -> f32 {
        (FLIPS_PER_FRACTION * self.tree.gap_fraction).min(1.0)
    }
}

impl Leaves {
    /// `node` is at its LP's optimum, with `taken` fixed at 1.
    pub fn search<const K: usize, const TALL: bool>(
        &mut self,
        tree: &DenseTree,
        node: &Dictionary<K, TALL>,
        taken: &[u32],
        budget: &mut Budget,
    ) -> Step<Outcome> {
        self.modular.bands_done = 0;
        if !self.load(tree, node)? {
            return Ok(Outcome::UNSUITED);
        }
        let profit = tree.columns.profit_lane();
        self.taken_profit = tree.columns.whole(profit, node.basics()[profit / LANES].taken.0[profit % LANES]);
        let leaf = Leaf { tree, items: &self.items, taken, taken_profit: self.taken_profit };
        let Some(limit) = leaf.profit_limit() else { return Ok(Outcome::Searched) };
        self.corner.limits.0[PROFIT] = limit;
        self.modular.search(&self.corner, &leaf, budget)
    }

    /// Goes on with a leaf that was halted after its first band.
    pub fn resume(&mut self, tree: &DenseTree, taken: &[u32], budget: &mut Budget) -> Step<Outcome> {
        let leaf = Leaf { tree, items: &self.items, taken, taken_profit: self.taken_profit };
        self.modular.search(&self.corner, &leaf, budget)
    }

    pub fn bands_done(&self) -> usize {
        self.modular.bands_done
    }

    pub fn basic_item(&self) -> u32 {
        self.items[0]
    }

    /// Fills the corner, but for the profit's limit. Returns false if the basis does not suit one.
    fn load<const K: usize, const TALL: bool>(
        &mut self,
        tree: &DenseTree,
        node: &Dictionary<K, TALL>,
    ) -> Result<bool, OutOfMemory> {
        let columns = &tree.columns;
        let is_item = |id: &u32| (*id as usize) < columns.items;
        let is_row = |id: &u32| (columns.items as u32..columns.count_slack()).contains(id);
        let basic = || node.basics().iter().flat_map(|octet| octet.ids);
        let nonbasic = || node.nonbasic[..node.octets()].iter().flat_map(|octet| octet.ids);
        let tight_rows = nonbasic().filter(is_row).count();
        // Otherwise the count's slack is basic.
        let holds_count = basic().filter(is_item).count() == tight_rows + 1;
        if !holds_count || !(1..=ROWS - FIRST_TIGHT).contains(&tight_rows) {
            return Ok(false);
        }
        // The lane of the tree's columns that each lane of the corner holds, and the factor that makes it whole.
        let (mut lanes, mut factors, mut rows) = ([0; ROWS], [0.0; ROWS], FIRST_TIGHT);
        (lanes[PROFIT], lanes[COUNT]) = (columns.profit_lane(), columns.weight_rows);
        for id in nonbasic().chain(basic()).filter(is_row).take(ROWS - FIRST_TIGHT) {
            (lanes[rows], rows) = (id as usize - columns.items, rows + 1);
        }
        for (row, factor) in factors[..rows].iter_mut().enumerate() {
            let sign = if row == PROFIT { -1.0 } else { 1.0 };
            *factor = sign * columns.to_whole[lanes[row]];
        }
        let whole = |number: &dyn Fn(usize) -> f32| {
            Column(std::array::from_fn(|row| (number(lanes[row]) * factors[row]) as i32))
        };
        let of_blocks = |blocks: &[Block]| whole(&|lane| blocks[lane / LANES].0[lane % LANES]);
        let taken = whole(&|lane| node.basics()[lane / LANES].taken.0[lane % LANES]);
        let corner = &mut self.corner;
        (corner.limits, corner.tight_rows, corner.rows) =
            (of_blocks(&columns.limits).less(&taken), tight_rows, rows);
        self.items.clear();
        memory::reserve(&mut self.items, node.width + ROWS)?;
        self.items.extend(basic().chain(nonbasic()).filter(is_item));
        corner.columns.clear();
        memory::reserve(&mut corner.columns, self.items.len())?;
        let originals = self.items.iter().map(|&item| &columns.blocks[item as usize * columns.height..]);
        corner.columns.extend(originals.map(of_blocks));
        Ok(true)
    }
}
