//! The one place where the 0-1 columns of a search become the items of a checkpoint, and back.

use super::contents::{Bounds, Frame, Limit, List, Search, Steps};
use crate::base::memory::{self, OutOfMemory};
use crate::base::record::{Recorded, Unreadable};
use crate::model::{Cutoff, Term, bundle_sizes};
use crate::range::OpenSearch;
use crate::search::{self, Chain, NO_LIMITS, OpenWork, PieceList};

/// To be raised whenever `Hints` changes.
const HINTS_LAYOUT: u32 = 1;

/// Each item's bundles are columns in a row, as in an `Encoding`.
pub(super) struct Items {
    quantities: Vec<i64>,
    /// Each item's first column, and the end of the last.
    starts: Vec<u32>,
}

impl Items {
    pub fn new(frame: &Frame) -> Result<Self, OutOfMemory> {
        let quantities = memory::collected(frame.spans.iter().map(|span| span.1))?;
        let ends = quantities.iter().scan(0, |end, &quantity| {
            *end += bundle_sizes(quantity as u64).count() as u32;
            Some(*end)
        });
        Ok(Self { starts: memory::collected([0].into_iter().chain(ends))?, quantities })
    }

    pub fn columns(&self) -> usize {
        self.starts[self.quantities.len()] as usize
    }

    fn item_of(&self, column: u32) -> u32 {
        self.starts.partition_point(|&start| start <= column) as u32 - 1
    }

    /// The columns of an item, each with its number of units.
    fn bundles(&self, item: u32) -> impl Iterator<Item = (u32, i64)> + Clone + use<> {
        let sizes = bundle_sizes(self.quantities[item as usize] as u64);
        (self.starts[item as usize]..).zip(sizes.map(|size| size as i64))
    }

    /// What the states of its columns say of an item.
    fn bounds(&self, item: u32, state: impl Fn(u32) -> Option<bool>) -> Bounds {
        let of = self.quantities[item as usize];
        let (mut least, mut most, mut steps) = (0, of, Steps { of, decided: 0, taken: 0 });
        for (step, (column, size)) in self.bundles(item).enumerate() {
            let Some(taken) = state(column) else { continue };
            (steps.decided, steps.taken) =
                (steps.decided | 1 << step, steps.taken | i64::from(taken) << step);
            (least, most) = if taken { (least + size, most) } else { (least, most - size) };
        }
        Bounds { item, least, most, steps: (of > 1).then_some(steps) }
    }

    /// The states of the columns that say the same as `bounds`, if there are any.
    fn states(&self, bounds: Bounds) -> Result<Option<impl Iterator<Item = (u32, bool)>>, Unreadable> {
        let &of = self.quantities.get(bounds.item as usize).ok_or(Unreadable::Damaged)?;
        let single = Steps {
            of,
            decided: i64::from(bounds.least > 0 || bounds.most == 0),
            taken: bounds.least.min(1),
        };
        let steps = if of <= 1 { Some(single) } else { bounds.steps.filter(|steps| steps.of == of) };
        Ok(steps.map(|Steps { decided, taken, .. }| {
            let columns =
                self.bundles(bounds.item).enumerate().filter(move |(step, _)| decided >> step & 1 == 1);
            columns.map(move |(step, (column, _))| (column, taken >> step & 1 == 1))
        }))
    }

    pub fn describe(&self, OpenSearch { counts, cutoff, work }: &OpenSearch) -> Result<Search, OutOfMemory> {
        let (mut fixed, mut bounds, mut lists) =
            (memory::filled(None, self.columns())?, Vec::new(), Vec::new());
        work.fixings.iter().for_each(|&(column, taken)| fixed[column as usize] = Some(taken));
        for item in 0..self.quantities.len() as u32 {
            if self.bundles(item).any(|(column, _)| fixed[column as usize].is_some()) {
                memory::push(&mut bounds, self.bounds(item, |column| fixed[column as usize]))?;
            }
        }
        // A tie between bundles is none between their items.
        let single =
            |column: u32| Some(self.item_of(column)).filter(|&item| self.quantities[item as usize] == 1);
        let ties = memory::collected(work.ties.iter().filter_map(|tie| single(tie.0).zip(single(tie.1))))?;
        work.lists.iter().try_for_each(|list| memory::push(&mut lists, self.describe_list(list, &fixed)?))?;
        let hints = Recorded::of(&work.hints)?;
        Ok(Search {
            counts: *counts,
            cutoff: cutoff.value(),
            bounds,
            ties,
            lists,
            hints_layout: HINTS_LAYOUT,
            hints,
        })
    }

    fn describe_list(&self, list: &PieceList, fixed: &[Option<bool>]) -> Result<List, OutOfMemory> {
        let (mut described, mut sums) = (List::default(), memory::with_capacity(list.sums.len())?);
        for terms in &list.sums {
            let sum = self.describe_sum(terms, fixed)?;
            sums.push(sum.as_ref().map(|(_, added)| (Some(described.sums.len() as u32), *added)));
            sum.map_or(Ok(()), |(terms, _)| memory::push(&mut described.sums, terms))?;
        }
        let mut numbers = memory::with_capacity(list.links.len() + 1)?;
        numbers.push(0);
        for link in &list.links {
            let limit = match link.limit {
                search::Limit::Fix(own, taken) => {
                    let state = |column| if column == own { Some(taken) } else { fixed[column as usize] };
                    Some(Limit::Item(self.bounds(self.item_of(own), state)))
                }
                search::Limit::Sum { sum, least, most } => {
                    sum.map_or(Some((None, 0)), |sum| sums[sum as usize]).map(|(sum, added)| Limit::Sum {
                        sum,
                        least: least.saturating_add(added),
                        most: most.saturating_add(added),
                    })
                }
            };
            let (before, is_kept) = (numbers[link.before as usize], limit.is_some());
            limit.map_or(Ok(()), |limit| memory::push(&mut described.links, (limit, before)))?;
            numbers.push(if is_kept { described.links.len() as u32 } else { before });
        }
        described.pieces = memory::collected(
            list.pieces.iter().map(|piece| (numbers[piece.chain as usize], piece.upper_bound)),
        )?;
        Ok(described)
    }

    /// A sum of columns as one of items, and what that has more for their fixed columns. `None` if it is no such sum.
    fn describe_sum(
        &self,
        terms: &[Term],
        fixed: &[Option<bool>],
    ) -> Result<Option<(Vec<Term>, i64)>, OutOfMemory> {
        let (mut described, mut added) = (Vec::new(), 0_i64);
        for own in terms.chunk_by(|one, other| self.item_of(one.0) == self.item_of(other.0)) {
            let item = self.item_of(own[0].0);
            let size = self.bundles(item).find(|bundle| bundle.0 == own[0].0).map_or(1, |bundle| bundle.1);
            let weight = own[0].1 / size;
            for (column, size) in self.bundles(item) {
                let share = weight.saturating_mul(size);
                match (own.iter().find(|term| term.0 == column), fixed[column as usize]) {
                    (Some(term), _) if term.1 == share => {}
                    (None, Some(taken)) => added = added.saturating_add(share * i64::from(taken)),
                    _ => return Ok(None),
                }
            }
            memory::push(&mut described, (item, weight))?;
        }
        Ok(Some((described, added)))
    }

    /// Whatever has no form in these columns is left out. The search is then larger than it need be, but still right.
    pub fn spell(&self, search: &Search) -> Result<OpenSearch, Unreadable> {
        let mut work = OpenWork::default();
        for &bounds in &search.bounds {
            self.states(bounds)?
                .into_iter()
                .flatten()
                .try_for_each(|state| memory::push(&mut work.fixings, state))?;
        }
        let single =
            |item: u32| (self.quantities.get(item as usize) == Some(&1)).then(|| self.starts[item as usize]);
        work.ties = memory::collected(search.ties.iter().filter_map(|tie| single(tie.0).zip(single(tie.1))))?;
        search.lists.iter().try_for_each(|list| {
            Ok::<_, Unreadable>(memory::push(&mut work.lists, self.spell_list(list)?)?)
        })?;
        if search.hints_layout == HINTS_LAYOUT {
            work.hints = search.hints.open()?;
        }
        Ok(OpenSearch { counts: search.counts, cutoff: Cutoff::above(search.cutoff), work })
    }

    fn spell_list(&self, described: &List) -> Result<PieceList, Unreadable> {
        let (mut list, mut chains) = (PieceList::default(), memory::filled::<Chain>(NO_LIMITS, 1)?);
        for terms in &described.sums {
            self.spell_sum(terms, &mut list)?;
        }
        for &(ref limit, before) in &described.links {
            let &before = chains.get(before as usize).ok_or(Unreadable::Damaged)?;
            let chain = match *limit {
                Limit::Sum { sum: Some(sum), .. } if sum as usize >= described.sums.len() => {
                    return Err(Unreadable::Damaged);
                }
                Limit::Sum { sum, least, most } => {
                    list.limit(before, search::Limit::Sum { sum, least, most })?
                }
                Limit::Item(bounds) => match self.states(bounds)? {
                    Some(states) => list.fix(before, states)?,
                    None => {
                        let sum = Some(self.spell_sum(&[(bounds.item, 1)], &mut list)?);
                        list.limit(
                            before,
                            search::Limit::Sum { sum, least: bounds.least, most: bounds.most },
                        )?
                    }
                },
            };
            memory::push(&mut chains, chain)?;
        }
        for &(last, upper_bound) in &described.pieces {
            list.open(*chains.get(last as usize).ok_or(Unreadable::Damaged)?, upper_bound)?;
        }
        Ok(list)
    }

    fn spell_sum(&self, terms: &[Term], list: &mut PieceList) -> Result<u32, Unreadable> {
        let mut columns = Vec::new();
        for &(item, weight) in terms {
            if item as usize >= self.quantities.len() || weight <= 0 {
                return Err(Unreadable::Damaged);
            }
            self.bundles(item).try_for_each(|(column, size)| {
                memory::push(&mut columns, (column, weight.saturating_mul(size)))
            })?;
        }
        Ok(list.add_sum(columns)?)
    }
}
