//! All subsets of some flips whose reduced costs fit the gap, grouped by count and ordered by cost.

use std::ops::{Range, RangeInclusive};

use super::lanes::{COST, Flip, Vector, Vectors, add};
use super::moves::Moves;
use crate::base::budget::{Budget, Step};
use crate::base::memory;

pub(super) const SUBSETS_PER_POLL: usize = 1 << 14;

/// The costs from 0 to a limit, in levels of equal width. Subsets are ordered only by their level.
#[derive(Debug, Clone, Copy)]
pub(super) struct Levels {
    pub most_cost: i32,
    /// A level is two to this power wide.
    pub bits: u32,
    pub count: usize,
}

impl Levels {
    /// `most_levels` is a power of two.
    pub fn new(most_cost: i32, most_levels: usize) -> Self {
        let bits = (i32::BITS - most_cost.leading_zeros()).saturating_sub(most_levels.ilog2());
        Self { most_cost, bits, count: (most_cost >> bits) as usize + 1 }
    }

    /// The highest level that a subset of at most this cost can have.
    #[inline(always)]
    pub fn top(self, cost: i32) -> Option<usize> {
        (cost >= 0).then_some((cost.min(self.most_cost) >> self.bits) as usize)
    }
}

/// A subset is its parent and one more flip.
#[derive(Debug, Clone, Copy, Default)]
struct Link {
    parent: u32,
    /// Counted from 1. The empty subset has 0.
    flip: u16,
    count: i16,
}

pub(super) struct Subsets {
    /// The first vector of each subset, and the second if there is one.
    pub sums: [Vec<Vector>; 2],
    pub levels: Levels,
    links: Vec<Link>,
    moves: Vec<u16>,
    /// Where each level of each count starts.
    starts: Vec<u32>,
    pub counts: RangeInclusive<i32>,
}

impl Subsets {
    /// The groups of `flips` come cheapest first, and a subset has at most one move of each.
    /// `None` if there are more than `most`.
    #[inline(always)]
    pub fn new(
        flips: &[Flip],
        levels: Levels,
        has_second_vector: bool,
        most: usize,
        budget: &mut Budget,
    ) -> Step<Option<Self>> {
        let mut found = memory::filled((Link::default(), 0), 1)?;
        let (mut next, mut fewest, mut most_count) = (0, 0, 0);
        while let Some(&(link, cost)) = found.get(next) {
            memory::reserve(&mut found, flips.len())?;
            let mut index = link.flip.checked_sub(1).map_or(0, |last| flips[usize::from(last)].next_group);
            while let Some(flip) = flips.get(usize::from(index)) {
                if cost + flip.vectors[0][COST] <= levels.most_cost {
                    index += 1;
                    let longer = Link { parent: next as u32, flip: index, count: link.count + flip.count };
                    found.push((longer, cost + flip.vectors[0][COST]));
                } else if flip.is_cheapest {
                    break;
                } else {
                    index = flip.next_group;
                }
            }
            (next, fewest, most_count) = (next + 1, link.count.min(fewest), link.count.max(most_count));
            budget.spend(10)?;
            if found.len() > most {
                return Ok(None);
            }
        }
        let bucket = |link: Link, cost: i32| {
            (link.count - fewest) as usize * levels.count + (cost >> levels.bits) as usize
        };
        let mut starts = memory::filled(0u32, (most_count - fewest + 1) as usize * levels.count + 2)?;
        for subsets in found.chunks(SUBSETS_PER_POLL) {
            budget.spend(subsets.len() as u64)?;
            subsets.iter().for_each(|&(link, cost)| starts[bucket(link, cost) + 2] += 1);
        }
        (2..starts.len()).for_each(|index| starts[index] += starts[index - 1]);
        let (mut sums, mut links) = (<[Vec<Vector>; 2]>::default(), Vec::new());
        let stored = &mut sums[..1 + usize::from(has_second_vector)];
        stored.iter_mut().try_for_each(|sums| memory::lengthen(sums, found.len(), budget))?;
        memory::lengthen(&mut links, found.len(), budget)?;
        for index in 0..found.len() {
            let (link, cost) = found[index];
            let place = &mut starts[bucket(link, cost) + 1];
            // The cost has served, and makes room for the subset's place.
            found[index].1 = *place as i32;
            let parent = found[link.parent as usize].1 as u32;
            if let Some(flip) = link.flip.checked_sub(1) {
                for (sums, vector) in stored.iter_mut().zip(&flips[flip as usize].vectors) {
                    sums[*place as usize] = add(&sums[parent as usize], vector);
                }
                links[*place as usize] = Link { parent, ..link };
            }
            *place += 1;
            budget.spend(12)?;
        }
        let moves = memory::collected(flips.iter().map(|flip| flip.index))?;
        Ok(Some(Self { sums, levels, links, moves, starts, counts: fewest.into()..=most_count.into() }))
    }

    #[inline(always)]
    pub fn vectors(&self, subset: usize) -> Vectors {
        [self.sums[0][subset], self.sums[1].get(subset).copied().unwrap_or_default()]
    }

    /// The subsets of one count.
    #[inline(always)]
    pub fn of_count(&self, count: i32) -> Range<usize> {
        self.span(count, 0..self.levels.count)
    }

    /// The counts of this list that some count of `other` brings up to `total`.
    #[inline(always)]
    pub fn counts_beside(&self, other: &Self, total: i32) -> Range<i32> {
        let (least, most) = (total - other.counts.end(), total - other.counts.start());
        least.max(*self.counts.start())..most.min(*self.counts.end()) + 1
    }

    /// The subsets of one count within some levels.
    #[inline(always)]
    pub fn span(&self, count: i32, levels: Range<usize>) -> Range<usize> {
        if !self.counts.contains(&count) || levels.is_empty() {
            return 0..0;
        }
        let starts = &self.starts[(count - self.counts.start()) as usize * self.levels.count..];
        starts[levels.start] as usize..starts[levels.end] as usize
    }

    /// Applies a subset's flips to `chosen`.
    pub fn apply(&self, subset: usize, moves: &Moves, chosen: &mut [bool]) {
        let mut link = self.links[subset];
        while let Some(flip) = link.flip.checked_sub(1) {
            moves.apply(self.moves[usize::from(flip)].into(), chosen);
            link = self.links[link.parent as usize];
        }
    }
}
