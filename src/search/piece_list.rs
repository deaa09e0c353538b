//! The open pieces of a search, as limits on its items. Any engine can write such a list, and any can go on from one.

use crate::base::memory::{self, OutOfMemory};
use crate::model::{Term, Weights, merge_terms};
use crate::presolve::Place;

/// A sequence of limits, named by the number of its last link. Links are counted from 1.
pub(crate) type Chain = u32;
pub(crate) const NO_LIMITS: Chain = 0;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Limit {
    Fix(u32, bool),
    /// On one of the list's sums, or with `None` on the count.
    Sum {
        sum: Option<u32>,
        least: i64,
        most: i64,
    },
}

impl Limit {
    pub fn counts(least: usize, most: usize) -> Self {
        Self::Sum { sum: None, least: least as i64, most: most as i64 }
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Link {
    /// A chain that ends earlier in the list.
    pub before: Chain,
    pub limit: Limit,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct OpenPiece {
    pub chain: Chain,
    pub upper_bound: i64,
}

/// If any solution beats the cutoff, then a best one keeps the limits of some piece, and is within its bound.
///
/// That stays true if a limit is left out, so whoever cannot use one ignores it.
#[derive(Debug, Default)]
pub(crate) struct PieceList {
    /// Each has positive weights, and its items in order.
    pub sums: Vec<Vec<Term>>,
    pub links: Vec<Link>,
    pub pieces: Vec<OpenPiece>,
}

/// What a list says, in the terms of another problem.
#[derive(Clone, Copy)]
pub(crate) struct Translation<'a> {
    /// `None` for an item of which the other problem knows nothing.
    pub item: &'a dyn Fn(u32) -> Option<Place>,
    pub added_count: i64,
    pub bound: &'a dyn Fn(i64) -> i64,
}

impl Translation<'_> {
    pub const SAME: Translation<'static> =
        Translation { item: &|item| Some(Place::Item(item)), added_count: 0, bound: &|bound| bound };

    /// The terms of a sum's free items, and what its fixed ones add up to.
    fn sum(&self, terms: &[Term]) -> Result<Option<(Vec<Term>, i64)>, OutOfMemory> {
        let (mut free, mut fixed) = (memory::with_capacity(terms.len())?, 0_i64);
        for &(item, weight) in terms {
            match (self.item)(item) {
                None => return Ok(None),
                Some(Place::Item(item)) => free.push((item, weight)),
                Some(Place::Fixed(taken)) => fixed = fixed.saturating_add(weight * i64::from(taken)),
            }
        }
        free.sort_unstable();
        merge_terms(&mut free);
        Ok(Some((free, fixed)))
    }
}

impl PieceList {
    pub fn limit(&mut self, before: Chain, limit: Limit) -> Result<Chain, OutOfMemory> {
        memory::push(&mut self.links, Link { before, limit })?;
        Chain::try_from(self.links.len()).map_err(|_| OutOfMemory)
    }

    pub fn fix(
        &mut self,
        before: Chain,
        fixings: impl IntoIterator<Item = (u32, bool)>,
    ) -> Result<Chain, OutOfMemory> {
        fixings
            .into_iter()
            .try_fold(before, |chain, (item, taken)| self.limit(chain, Limit::Fix(item, taken)))
    }

    pub fn add_sum(&mut self, terms: Vec<Term>) -> Result<u32, OutOfMemory> {
        memory::push(&mut self.sums, terms).map(|()| self.sums.len() as u32 - 1)
    }

    pub fn open(&mut self, chain: Chain, upper_bound: i64) -> Result<(), OutOfMemory> {
        memory::push(&mut self.pieces, OpenPiece { chain, upper_bound })
    }

    /// Adds the piece that takes `taken`, and of so many `items` leaves out all others that are not `free`.
    pub fn open_but_for(&mut self, items: usize, free: &[u32], taken: &[u32]) -> Result<(), OutOfMemory> {
        let mut states = memory::filled(Some(false), items)?;
        free.iter().for_each(|&item| states[item as usize] = None);
        taken.iter().for_each(|&item| states[item as usize] = Some(true));
        let chain =
            self.fix(NO_LIMITS, (0..).zip(states).filter_map(|(item, state)| Some((item, state?))))?;
        self.open(chain, i64::MAX)
    }

    /// The limits of a chain, last first.
    pub fn limits(&self, chain: Chain) -> impl Iterator<Item = Limit> {
        let link = |chain: Chain| self.links.get((chain as usize).wrapping_sub(1));
        std::iter::successors(link(chain), move |last| link(last.before)).map(|link| link.limit)
    }

    /// Drops the pieces whose limits on the count contradict each other.
    pub fn drop_empty_pieces(&mut self) {
        let mut pieces = std::mem::take(&mut self.pieces);
        pieces.retain(|piece| {
            let (least, most) = self.limits(piece.chain).fold((0, i64::MAX), |counts, limit| match limit {
                Limit::Sum { sum: None, least, most } => (least.max(counts.0), most.min(counts.1)),
                _ => counts,
            });
            least <= most
        });
        self.pieces = pieces;
    }

    /// Whether it comes from the dense engine, which searches count by count.
    pub fn goes_by_counts(&self) -> bool {
        self.links.iter().any(|link| matches!(link.limit, Limit::Sum { sum: None, .. }))
    }

    /// Whether it leaves out any solution at all.
    pub fn is_of_use(&self) -> bool {
        self.pieces.iter().all(|piece| piece.chain != NO_LIMITS)
    }

    /// Adds `pieces` of another list, each under the further limits of `onto`.
    pub fn graft(
        &mut self,
        onto: Chain,
        other: &Self,
        pieces: &[OpenPiece],
        translation: Translation,
    ) -> Result<(), OutOfMemory> {
        let mut sums = memory::with_capacity(other.sums.len())?;
        for terms in &other.sums {
            let free = translation.sum(terms)?;
            sums.push(free.map(|(terms, fixed)| Ok((Some(self.add_sum(terms)?), -fixed))).transpose()?);
        }
        // Only the links that lead to a piece are copied, so that a list does not grow with each translation.
        let mut is_needed = memory::filled(false, other.links.len() + 1)?;
        pieces.iter().for_each(|piece| is_needed[piece.chain as usize] = true);
        for (place, link) in other.links.iter().enumerate().rev() {
            is_needed[link.before as usize] |= is_needed[place + 1];
        }
        // A chain that contradicts a fixed item becomes `None`.
        let mut chains = memory::with_capacity(other.links.len() + 1)?;
        chains.push(Some(onto));
        for (link, &is_needed) in other.links.iter().zip(&is_needed[1..]) {
            chains.push(match (chains[link.before as usize].filter(|_| is_needed), link.limit) {
                (None, _) => None,
                (Some(chain), Limit::Fix(item, taken)) => match (translation.item)(item) {
                    None => Some(chain),
                    Some(Place::Fixed(state)) => (state == taken).then_some(chain),
                    Some(Place::Item(item)) => Some(self.limit(chain, Limit::Fix(item, taken))?),
                },
                (Some(chain), Limit::Sum { sum, least, most }) => {
                    match sum.map_or(Some((None, translation.added_count)), |sum| sums[sum as usize]) {
                        None => Some(chain),
                        Some((sum, added)) => {
                            let [least, most] = [least, most].map(|end| end.saturating_add(added));
                            Some(self.limit(chain, Limit::Sum { sum, least, most })?)
                        }
                    }
                }
            });
        }
        pieces.iter().try_for_each(|piece| {
            chains[piece.chain as usize]
                .map_or(Ok(()), |chain| self.open(chain, (translation.bound)(piece.upper_bound)))
        })
    }

    pub fn translated(&self, translation: Translation) -> Result<Self, OutOfMemory> {
        let mut list = Self::default();
        list.graft(NO_LIMITS, self, &self.pieces, translation).map(|()| list)
    }

    /// Makes the count an ordinary sum, for a problem in which it is not the count, or an engine that has none.
    pub fn spell_out_count(&mut self, units: &[i64]) -> Result<(), OutOfMemory> {
        if self.goes_by_counts() {
            let count = self.add_sum(memory::collected(Weights::Dense(units).terms())?)?;
            self.rename(None, Some(count));
        }
        Ok(())
    }

    /// The reverse of [`Self::spell_out_count`].
    pub fn recognise_count(&mut self, units: &[i64]) {
        for sum in 0..self.sums.len() {
            if Weights::Dense(units).terms().eq(self.sums[sum].iter().copied()) {
                self.rename(Some(sum as u32), None);
            }
        }
    }

    fn rename(&mut self, old: Option<u32>, new: Option<u32>) {
        for link in &mut self.links {
            if let Limit::Sum { sum, .. } = &mut link.limit
                && *sum == old
            {
                *sum = new;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_piece_that_contradicts_a_fixed_item_is_dropped() {
        let mut list = PieceList::default();
        for (taken, bound) in [(true, 7), (false, 9)] {
            let chain = list.fix(NO_LIMITS, [(0, taken)]).unwrap();
            list.open(chain, bound).unwrap();
        }
        let rest = list
            .translated(Translation { item: &|_| Some(Place::Fixed(true)), ..Translation::SAME })
            .unwrap();
        assert_eq!(Vec::from_iter(rest.pieces.iter().map(|piece| piece.upper_bound)), [7]);
    }
}
