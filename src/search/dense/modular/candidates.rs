//! Takes the pairs that have passed the filters back to their columns, and completes them with the basic items.

use super::Owner;
use super::basics::Basics;
use super::bitmaps::ones;
use super::corner::{Column, Corner, Flips, PROFIT};
use super::filters::MOST_FLIPS;
use super::lists::{MOST_CHEAP, Pair};
use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::base::vector::Words;

/// An entry's flips are summed so many at a time, from a table of their subsets.
const GROUP: usize = 4;
/// The rooms of so many pairs are found before any is completed, so that their loads overlap.
const BATCH: usize = 32;

#[derive(Debug, Default)]
pub(super) struct Candidates {
    basics: Basics,
    /// What the favoured items leave of the limits, at the present cutoff.
    room: Column,
    profit_limit: i32,
    /// What each flip takes from the room, after a column of zeros.
    changes: Vec<Column>,
    groups: Vec<[Column; 1 << GROUP]>,
    rooms: Vec<Column>,
    settings: Vec<u32>,
    chosen: Vec<u32>,
}

impl Candidates {
    #[inline(always)]
    pub fn prepare<W: Words>(&mut self, corner: &Corner, flips: &Flips, budget: &mut Budget) -> Step<()> {
        self.basics.list::<W>(corner)?;
        (self.room, self.profit_limit) = (flips.room, corner.limits.0[PROFIT]);
        memory::lengthen(&mut self.changes, MOST_FLIPS + 1, budget)?;
        memory::lengthen(&mut self.groups, MOST_CHEAP / GROUP, budget)?;
        memory::lengthen(&mut self.rooms, BATCH, budget)?;
        self.settings.clear();
        memory::reserve(&mut self.settings, 1 << corner.basics().len())?;
        for (index, flip) in flips.sorted.iter().enumerate() {
            let sign = W::splat(if flip.is_drop { u32::MAX } else { 1 });
            let change = W::load(&corner.columns[flip.item as usize].0).mul(sign);
            self.changes[index + 1].0 = change.line();
            if let Some(sums) = self.groups.get_mut(index / GROUP) {
                let bit = 1 << (index % GROUP);
                for subset in 0..bit {
                    sums[bit + subset].0 = W::load(&sums[subset].0).add(change).line();
                }
            }
        }
        Ok(())
    }

    pub fn limit_profit(&mut self, limit: i32) {
        self.room.0[PROFIT] -= std::mem::replace(&mut self.profit_limit, limit) - limit;
    }

    /// Reports the solutions among `pairs`, whose entries are of so many `cheap` flips. Returns false if no more are
    /// wanted.
    #[inline(always)]
    pub fn complete<W: Words>(
        &mut self,
        pairs: &[Pair],
        cheap: usize,
        flips: &Flips,
        owner: &dyn Owner,
        budget: &mut Budget,
    ) -> Step<bool> {
        self.settings.clear();
        for pairs in pairs.chunks(BATCH) {
            let (changes, groups) = (&self.changes[..=MOST_FLIPS], &self.groups[..cheap.div_ceil(GROUP)]);
            for (room, &pair) in self.rooms.iter_mut().zip(pairs) {
                room.0 = room_left(W::load(&self.room.0), changes, groups, pair).line();
            }
            for (index, &pair) in pairs.iter().enumerate() {
                self.basics.fitting::<W>(&self.rooms[index], |setting| self.settings.push(setting));
                if !self.settings.is_empty() && !self.report(pair, flips, owner, budget)? {
                    return Ok(false);
                }
            }
            budget.spend(self.basics.work() * pairs.len() as u64)?;
        }
        Ok(true)
    }

    #[cold]
    fn report(&mut self, pair: Pair, flips: &Flips, owner: &dyn Owner, budget: &mut Budget) -> Step<bool> {
        if !pair.is_in_order() {
            self.settings.clear();
        }
        while let Some(setting) = self.settings.pop() {
            self.chosen.clear();
            let basics = ones(setting).map(|item| item as u32);
            memory::extend(&mut self.chosen, flips.favoured.iter().copied().chain(basics), budget)?;
            for flip in pair.flips().map(|flip| flips.sorted[flip]) {
                if flip.is_drop {
                    self.chosen.retain(|&item| item != flip.item);
                } else {
                    memory::push(&mut self.chosen, flip.item)?;
                }
            }
            owner.offer(&self.chosen, budget)?;
            let Some(limit) = owner.profit_limit() else { return Ok(false) };
            self.limit_profit(limit);
        }
        Ok(true)
    }
}

#[inline(always)]
fn room_left<W: Words>(room: W, changes: &[Column], groups: &[[Column; 1 << GROUP]], pair: Pair) -> W {
    let mut room = pair.dear.taken_from(
        room,
        #[inline(always)]
        |room, byte| room.sub(W::load(&changes[byte].0)),
    );
    let mut cheap = pair.cheap;
    for sums in groups {
        (room, cheap) = (room.sub(W::load(&sums[cheap as usize % sums.len()].0)), cheap >> GROUP);
    }
    room
}
