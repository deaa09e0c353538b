//! Open nodes as a list of pieces, and back. A shrunk row of a group is a limit on the sum of its members, and a bound of a
//! whole number is one on the sum of its bundles.

use super::branching::Origin;
use super::queue::{self, Node, NodeQueue, ROOT};
use crate::base::memory::{self, OutOfMemory};
use crate::model::{Change, Rows, Wholes};
use crate::search::piece_list::{Chain, Limit, NO_LIMITS, PieceList};

/// Writes the nodes of one tree into a list.
pub(crate) struct NodeLister<'a> {
    list: PieceList,
    wholes: Option<&'a Wholes>,
    /// The sum of each whole number that has had a bound.
    sums: Vec<Option<u32>>,
    first_group_row: usize,
    /// For each row of a group, its capacity before any change.
    capacities: Vec<i64>,
    /// The tree's links: a change, and the link before it. Each has its chain in the list once a node has needed it.
    links: Vec<(Change, Option<u32>)>,
    chains: Vec<Option<Chain>>,
    trunk: Chain,
}

impl<'a> NodeLister<'a> {
    /// `trunk` holds at every node. No link may lead back to itself.
    pub fn new(
        rows: &Rows,
        wholes: Option<&'a Wholes>,
        first_group_row: usize,
        trunk: &[Change],
        links: Vec<(Change, Option<u32>)>,
    ) -> Result<Self, OutOfMemory> {
        let (capacities, chains) =
            (memory::copied(&rows.capacities[first_group_row..])?, memory::filled(None, links.len())?);
        let sums = memory::filled(None, wholes.map_or(0, Wholes::items))?;
        let mut lister = Self {
            list: PieceList::default(),
            wholes,
            sums,
            first_group_row,
            capacities,
            links,
            chains,
            trunk: NO_LIMITS,
        };
        for row in (first_group_row..rows.len()).step_by(2) {
            lister.list.add_sum(
                wholes
                    .map_or_else(|| memory::copied(rows.get(row)), |wholes| wholes.spread(rows.get(row)))?,
            )?;
        }
        lister.trunk = trunk.iter().try_fold(NO_LIMITS, |chain, &change| lister.change(chain, change))?;
        Ok(lister)
    }

    /// Adds the node that makes `decision` after the changes up to the link `last`.
    pub fn add(
        &mut self,
        mut last: Option<u32>,
        decision: Change,
        upper_bound: i64,
    ) -> Result<(), OutOfMemory> {
        let mut missing = Vec::new();
        while let Some(link) = last.filter(|&link| self.chains[link as usize].is_none()) {
            memory::push(&mut missing, link as usize)?;
            last = self.links[link as usize].1;
        }
        let mut chain = last.and_then(|link| self.chains[link as usize]).unwrap_or(self.trunk);
        for link in missing.into_iter().rev() {
            chain = self.change(chain, self.links[link].0)?;
            self.chains[link] = Some(chain);
        }
        let chain = self.change(chain, decision)?;
        self.list.open(chain, upper_bound)
    }

    pub fn into_list(self) -> PieceList {
        self.list
    }

    fn bound(&mut self, chain: Chain, item: u32, up: bool, to: i64) -> Result<Chain, OutOfMemory> {
        let own = [(item, 1)];
        let sum =
            match (self.wholes.map_or(&own[..], |wholes| wholes.bundles(item)), self.sums.get(item as usize))
            {
                (&[(column, _)], _) => return self.list.limit(chain, Limit::Fix(column, up)),
                (_, Some(&Some(sum))) => sum,
                (bundles, _) => {
                    *self.sums[item as usize].insert(self.list.add_sum(memory::copied(bundles)?)?)
                }
            };
        let (least, most) = if up { (to, i64::MAX) } else { (0, to) };
        self.list.limit(chain, Limit::Sum { sum: Some(sum), least, most })
    }

    fn change(&mut self, chain: Chain, change: Change) -> Result<Chain, OutOfMemory> {
        let (place, by) = match change {
            Change::Bound { item, up, to } => return self.bound(chain, item, up, to),
            Change::Shrink { by: 0, .. } => return Ok(chain),
            Change::Shrink { row, by } => (row as usize - self.first_group_row, i64::from(by)),
        };
        let (own, first) = (Some(place as u32 / 2), place / 2 * 2);
        let earlier = self.list.limits(chain).find_map(|limit| match limit {
            Limit::Sum { sum, least, most } if sum == own => Some((least, most)),
            _ => None,
        });
        let (least, most) = earlier.unwrap_or((0, self.capacities[first]));
        let (least, most) =
            if place == first { (least, most.saturating_sub(by)) } else { (least + by, most) };
        self.list.limit(chain, Limit::Sum { sum: own, least, most })
    }
}

/// What a sum of a list is to the tree.
#[derive(Clone, Copy)]
pub(super) enum Subject {
    Item(u32),
    /// The first row of a group.
    Group(u32),
}

/// The pieces of `list` as nodes. `subjects` has what each of its sums is, if anything. No node is worth more than
/// `root_bound`.
pub(super) fn nodes_of(
    list: &PieceList,
    subjects: &[Option<Subject>],
    wholes: Option<&Wholes>,
    rows: &Rows,
    root_bound: i64,
) -> Result<NodeQueue, OutOfMemory> {
    let (mut queue, mut chains) =
        (NodeQueue::default(), memory::with_capacity::<queue::Chain>(list.links.len() + 1)?);
    chains.push(ROOT);
    for link in &list.links {
        let mut chain = chains[link.before as usize];
        match link.limit {
            Limit::Fix(column, taken) => {
                let item = wholes.map_or(column, |wholes| wholes.item_of(column));
                chain = queue.branch_off(chain, Change::fix(item, taken))?;
            }
            Limit::Sum { sum, least, most } => {
                let first = match sum.and_then(|sum| subjects[sum as usize]) {
                    Some(Subject::Item(item)) => {
                        for (up, to) in [(true, least), (false, most)] {
                            chain = queue.branch_off(chain, Change::Bound { item, up, to })?;
                        }
                        None
                    }
                    Some(Subject::Group(row)) => Some(row),
                    None => None,
                };
                for (row, capacity) in
                    first.into_iter().flat_map(|row| [(row, most), (row + 1, least.saturating_neg())])
                {
                    let shrunk = |change| match change {
                        Change::Shrink { row: other, by } if other == row => i64::from(by),
                        _ => 0,
                    };
                    let present =
                        rows.capacities[row as usize] - queue.changes(chain).map(shrunk).sum::<i64>();
                    let by = present.saturating_sub(capacity).clamp(0, u32::MAX.into()) as u32;
                    if by > 0 {
                        chain = queue.branch_off(chain, Change::Shrink { row, by })?;
                    }
                }
            }
        }
        chains.push(chain);
    }
    for piece in &list.pieces {
        // A decision would bring in dominance, which is right only if the other side of its branching does so too.
        let (decision, bound) = (Change::Shrink { row: 0, by: 0 }, piece.upper_bound.min(root_bound));
        let chain = chains[piece.chain as usize];
        queue.push(Node { chain, decision, bound, estimate: bound as f64, origin: Origin::default() })?;
    }
    Ok(queue)
}
