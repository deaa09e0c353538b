//! The open nodes. Each is the end of a chain of changes, and chains share their beginnings.

use std::collections::BinaryHeap;

use super::branching::Origin;
use crate::base::budget::Halt;
use crate::base::memory::{self, OutOfMemory};
use crate::model::{Change, Cutoff};

/// Past this many links no node is set aside, so that memory stays bounded.
const MOST_LINKS: usize = 1 << 20;
/// A dive goes on while it has lost at most this share of the gap.
const DIVE_DEPTH: f64 = 0.5;
/// Each choice of a node looks at the whole dive, so the older half of a longer one is set aside.
const LONGEST_DIVE: usize = 1024;

/// A chain's last link.
pub(super) type Chain = Option<u32>;
pub(super) const ROOT: Chain = None;

struct ChainLink {
    change: Change,
    previous: Chain,
    users: u32,
}

/// One side of a branching that is still to be searched.
#[derive(Clone, Copy)]
pub(super) struct Node {
    /// The parent's changes.
    pub chain: Chain,
    pub decision: Change,
    /// Proven: no solution here is worth more.
    pub bound: i64,
    /// What the LP is expected to give.
    pub estimate: f64,
    pub origin: Origin,
}

impl Ord for Node {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.estimate.total_cmp(&other.estimate)
    }
}

impl PartialOrd for Node {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Node {}

#[derive(Default)]
pub(super) struct NodeQueue {
    links: Vec<ChainLink>,
    unused: Chain,
    used: usize,
    /// The nodes of the present dive.
    recent: Vec<Node>,
    set_aside: BinaryHeap<Node>,
}

impl NodeQueue {
    /// Trades a use of `chain` for one of the longer chain.
    pub fn extend(&mut self, mut chain: Chain, changes: &[Change]) -> Result<Chain, OutOfMemory> {
        for &change in changes {
            let link = ChainLink { change, previous: chain, users: 1 };
            chain = Some(match self.unused {
                Some(index) => {
                    self.unused = std::mem::replace(&mut self.links[index as usize], link).previous;
                    index
                }
                None => {
                    memory::push(&mut self.links, link)?;
                    self.links.len() as u32 - 1
                }
            });
        }
        self.used += changes.len();
        Ok(chain)
    }

    /// Ends one use of `chain`.
    pub fn release(&mut self, mut chain: Chain) {
        while let Some(index) = chain {
            let link = &mut self.links[index as usize];
            link.users -= 1;
            if link.users > 0 {
                break;
            }
            chain = std::mem::replace(&mut link.previous, self.unused);
            self.unused = Some(index);
            self.used -= 1;
        }
    }

    /// Adds a change to `chain`, which keeps its other users. The longer chain has none yet.
    pub fn branch_off(&mut self, chain: Chain, change: Change) -> Result<Chain, OutOfMemory> {
        chain.iter().for_each(|&index| self.links[index as usize].users += 1);
        let longer = self.extend(chain, &[change])?;
        longer.iter().for_each(|&index| self.links[index as usize].users = 0);
        Ok(longer)
    }

    /// Each link's change, and the chain before it.
    pub fn links(&self) -> impl Iterator<Item = (Change, Chain)> {
        self.links.iter().map(|link| (link.change, link.previous))
    }

    /// A chain's changes, last first.
    pub fn changes(&self, chain: Chain) -> impl Iterator<Item = Change> {
        std::iter::successors(chain, |&index| self.links[index as usize].previous)
            .map(|index| self.links[index as usize].change)
    }

    pub fn open(&self) -> impl Iterator<Item = &Node> {
        self.recent.iter().chain(&self.set_aside)
    }

    /// The node becomes a user of its chain.
    pub fn push(&mut self, node: Node) -> Result<(), OutOfMemory> {
        if let Some(index) = node.chain {
            self.links[index as usize].users += 1;
        }
        memory::push(&mut self.recent, node)
    }

    /// Takes back a node that `pop` gave, with its use of its chain.
    pub fn put_back(&mut self, node: Node) -> Result<(), OutOfMemory> {
        memory::push(&mut self.recent, node)
    }

    /// No solution in an open node is worth more.
    pub fn upper_bound(&self) -> i64 {
        self.open().map(|node| node.bound).max().unwrap_or(i64::MIN)
    }

    pub fn len(&self) -> usize {
        self.recent.len() + self.set_aside.len()
    }

    /// Gives up the most promising node that was set aside, or else the oldest of the dive, as a queue of its own.
    pub fn give_away(&mut self) -> Result<Self, OutOfMemory> {
        let mut other = Self::default();
        if let Some(node) =
            self.set_aside.pop().or_else(|| (!self.recent.is_empty()).then(|| self.recent.remove(0)))
        {
            let mut changes = memory::collected(self.changes(node.chain))?;
            changes.reverse();
            let chain = other.extend(ROOT, &changes)?;
            other.put_back(Node { chain, ..node })?;
            self.release(node.chain);
        }
        Ok(other)
    }

    /// Takes over all nodes of another queue.
    pub fn absorb(&mut self, other: Self) -> Result<(), OutOfMemory> {
        let first = self.links.len() as u32;
        let moved = |chain: Chain| chain.map(|index| first + index);
        memory::reserve(&mut self.links, other.links.len())?;
        self.set_aside.try_reserve(other.len()).map_err(|_| OutOfMemory)?;
        self.set_aside.extend(other.open().map(|&node| Node { chain: moved(node.chain), ..node }));
        for (index, link) in (first..).zip(other.links) {
            let previous = if link.users == 0 { self.unused.replace(index) } else { moved(link.previous) };
            self.links.push(ChainLink { previous, ..link });
        }
        self.used += other.used;
        Ok(())
    }

    /// The newest node while it is nearly as promising as any, since its LP is a few pivots away.
    /// Otherwise the most promising.
    pub fn pop(&mut self, cutoff: Cutoff, memory_limit: usize) -> Result<Option<Node>, Halt> {
        let crowded = self.used >= MOST_LINKS.min(memory_limit / 256);
        if self.recent.len() > LONGEST_DIVE {
            self.set_aside.try_reserve(LONGEST_DIVE / 2).map_err(|_| Halt::OutOfMemory)?;
            self.set_aside.extend(self.recent.drain(..LONGEST_DIVE / 2));
        }
        let estimates = self.recent.iter().chain(self.set_aside.peek()).map(|node| node.estimate);
        let best = estimates.fold(f64::NEG_INFINITY, f64::max);
        let good_enough = best - DIVE_DEPTH * (best - cutoff.value() as f64);
        while let Some(node) = self.recent.pop() {
            if crowded || !cutoff.admits(node.bound) || node.estimate >= good_enough.min(best) {
                return Ok(Some(node));
            }
            self.set_aside.try_reserve(1).map_err(|_| Halt::OutOfMemory)?;
            self.set_aside.push(node);
        }
        Ok(self.set_aside.pop())
    }
}
