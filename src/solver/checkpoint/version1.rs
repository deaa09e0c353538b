//! The frozen reader of version 1, which held each engine's own state. It keeps the facts, and makes pieces of the open
//! nodes. Files that a release wrote depend on it, so what it reads must never change.
//!
//! Everything is a whole number, as in `base/record.rs`. A list or an option starts with its length, and a choice with
//! its number. The comments name the fields that are passed over.

use super::contents::Facts;
use super::items::Items;
use crate::base::memory;
use crate::base::record::{Record, Unreadable, read_number};
use crate::model::{Change, Cutoff, Rows, Term};
use crate::presolve::{Place, Postsolve};
use crate::range::OpenSearch;
use crate::search::{Growth, Hints, Limit, NO_LIMITS, NodeLister, OpenWork, PieceList};

type Read<T> = Result<T, Unreadable>;

const DIGEST_WORDS: usize = 4;
const LEFT_OUT: u32 = u32::MAX;
const TAKEN: u32 = u32::MAX - 1;
/// A component's dense engine could hand a core to branch and cut, and no search lay deeper.
const MOST_DEPTH: u32 = 2;

/// The best solution's quantities, and the counts and values of some solutions.
pub(super) type Solutions = (Option<Vec<u32>>, Vec<(usize, i64)>);

pub(super) fn solutions(bytes: &[u8]) -> Read<Solutions> {
    Cursor(bytes).skip(DIGEST_WORDS)?.take()
}

/// `items` has the quantities of the model that wrote the file.
pub(super) fn facts(bytes: &[u8], items: &Items) -> Read<Facts> {
    let file = &mut Cursor(bytes);
    let (_, witnesses): Solutions = file.skip(DIGEST_WORDS)?.take()?;
    let (range, upper_bound) = (file.take()?, file.take()?);
    let memo = &mut file.inner()?;
    // The cutoffs with which two phases had finished.
    memo.skip_list(1)?.skip_list(3)?;
    let (gap_fraction, most_items) = memo.take()?;
    // The choice of engine, and the turns of the short path.
    memo.skip_list(1)?.skip(1)?;
    let count_bounds = memo.take()?;
    let searches = memo.list(|memo| {
        let counts: Option<(usize, usize)> = memo.take()?;
        let (cutoff, mut work) = memo.suspended(items.columns(), 0)?;
        if counts.is_none() {
            work.hints = Hints { gap_fraction, most_items, ..work.hints };
        }
        Ok(items.describe(&OpenSearch { counts, cutoff, work })?)
    })?;
    Ok(Facts { witnesses, range, upper_bound, count_bounds, searches })
}

fn check(is_sound: bool) -> Read<()> {
    if is_sound { Ok(()) } else { Err(Unreadable::Damaged) }
}

/// What the facts need of a problem by its non-zeros.
struct Sparse {
    units: Vec<i64>,
    rows: Rows,
}

struct Cursor<'a>(&'a [u8]);

impl<'a> Cursor<'a> {
    fn take<T: Record>(&mut self) -> Read<T> {
        T::read(&mut self.0)
    }

    fn skip(&mut self, numbers: usize) -> Read<&mut Self> {
        (0..numbers).try_for_each(|_| read_number(&mut self.0).map(drop))?;
        Ok(self)
    }

    /// Passes over a list or an option, whose elements have so many numbers each.
    fn skip_list(&mut self, numbers: usize) -> Read<&mut Self> {
        let length: usize = self.take()?;
        self.skip(length.saturating_mul(numbers))
    }

    fn list<T>(&mut self, mut element: impl FnMut(&mut Self) -> Read<T>) -> Read<Vec<T>> {
        let mut list = Vec::new();
        for _ in 0..self.take::<usize>()? {
            memory::push(&mut list, element(self)?)?;
        }
        Ok(list)
    }

    fn option<T>(&mut self, element: impl FnOnce(&mut Self) -> Read<T>) -> Read<Option<T>> {
        self.take::<bool>()?.then(|| element(self)).transpose()
    }

    /// A part that starts with its length in bytes.
    fn inner(&mut self) -> Read<Self> {
        let length: usize = self.take()?;
        self.0.split_off(..length).map(Self).ok_or(Unreadable::Damaged)
    }

    /// A halted search of a problem with so many `items`.
    fn suspended(&mut self, items: usize, depth: u32) -> Read<(Cutoff, OpenWork)> {
        check(depth <= MOST_DEPTH)?;
        let (cutoff, state) = (Cutoff::above(self.take::<i64>()?), &mut self.inner()?);
        let (postsolve, left) = state.postsolve(Some(items))?;
        let work = match state.take::<u32>()? {
            0 => state.split(left, depth)?,
            _ => state.engines(left, depth)?,
        };
        Ok((cutoff, work.lifted(&postsolve)?))
    }

    /// The way back to a problem with so many `items`, and the number of items that it leads back from.
    fn postsolve(&mut self, items: Option<usize>) -> Read<(Postsolve, usize)> {
        let (coded, reduced_items): (Option<Vec<u32>>, usize) = self.take()?;
        let ((value_offset, profit_unit), count_offset) = (self.take()?, self.take()?);
        // What it keeps.
        self.skip(1)?;
        let left = if coded.is_some() { reduced_items } else { items.unwrap_or(0) };
        let coded = coded.unwrap_or_default();
        let is_place = |&place: &u32| place >= TAKEN || (place as usize) < left;
        check(coded.is_empty() || (items.is_none_or(|items| coded.len() == items) && left <= coded.len()))?;
        check(
            coded.iter().all(is_place) && left <= items.unwrap_or(left) && count_offset <= i64::MAX as usize,
        )?;
        let places = memory::collected(coded.iter().map(|&place| match place {
            LEFT_OUT | TAKEN => Place::Fixed(place == TAKEN),
            item => Place::Item(item),
        }))?;
        Ok((Postsolve::stated(&places, value_offset, profit_unit, count_offset)?, left))
    }

    fn rows(&mut self) -> Read<Rows> {
        let ((ends, terms), capacities): ((Vec<usize>, Vec<Term>), Vec<i64>) = self.take()?;
        let (mut rows, mut start) = (Rows::default(), 0);
        for (end, capacity) in ends.into_iter().zip(capacities) {
            rows.push(terms.get(start..end).ok_or(Unreadable::Damaged)?, capacity)?;
            start = end;
        }
        Ok(rows)
    }

    fn sparse_problem(&mut self, items: usize) -> Read<Sparse> {
        // The profits come first, and the columns, the heaviest weights and the cuts last.
        let (units, rows): (Vec<i64>, _) = (self.skip_list(1)?.take()?, self.rows()?);
        self.skip_list(1)?.skip_list(2)?.skip_list(1)?.rows()?;
        check(
            units.len() == items && rows.iter().flat_map(|row| row.0).all(|term| (term.0 as usize) < items),
        )?;
        Ok(Sparse { units, rows })
    }

    /// Returns its number of items.
    fn dense_problem(&mut self) -> Read<usize> {
        let items = self.take::<Vec<i64>>()?.len();
        // The units, the weights, the capacities and the window.
        self.skip_list(1)?.skip_list(1)?.skip_list(1)?.skip(2).map(|_| items)
    }

    fn split(&mut self, items: usize, depth: u32) -> Read<OpenWork> {
        let (problem, mut work) = (self.sparse_problem(items)?, OpenWork::default());
        let components = components(&problem)?;
        self.list(|part| {
            let own = components.get(part.take::<usize>()?).ok_or(Unreadable::Damaged)?;
            let (best, upper_bound): (Option<(i64, Vec<bool>)>, i64) = part.take()?;
            // How far its cores had come, and after the search its turns.
            let open = part.skip(2)?.option(|part| part.suspended(own.len(), depth + 1))?;
            part.skip(1)?;
            check(best.as_ref().is_none_or(|best| best.1.len() == own.len()))?;
            match (best, open) {
                (Some((value, chosen)), _) if value >= upper_bound => own
                    .iter()
                    .copied()
                    .zip(chosen)
                    .try_for_each(|fixing| memory::push(&mut work.fixings, fixing))?,
                (best, Some((_, open))) => {
                    work.add_component(own, &problem.units, &open, best.as_ref().map(|best| &best.1[..]))?
                }
                _ => {}
            }
            Ok(())
        })?;
        Ok(work)
    }

    fn engines(&mut self, items: usize, depth: u32) -> Read<OpenWork> {
        if self.take::<u32>()? == 0 {
            return Ok(OpenWork {
                lists: memory::collected(self.branch_and_cut(items)?)?,
                ..OpenWork::default()
            });
        }
        // The selection, which has the dense engine's share if it is a race.
        let is_race = self.take::<u32>()? == 3;
        check(self.skip(is_race.into())?.dense_problem()? == items)?;
        let (hints, proof) = self.dense_engine(items, depth)?;
        let rival = self.option(|rival| rival.branch_and_cut(items))?.flatten();
        Ok(OpenWork {
            lists: memory::collected(proof.into_iter().chain(rival))?,
            hints,
            ..OpenWork::default()
        })
    }

    fn change(&mut self, problem: &Sparse, first_group_row: usize) -> Read<Change> {
        let (choice, (subject, amount)): (u32, (u32, u32)) = self.take()?;
        let (subjects, change) = match choice {
            0 => (0..problem.units.len(), Change::fix(subject, amount != 0)),
            _ => (first_group_row..problem.rows.len(), Change::Shrink { row: subject, by: amount }),
        };
        check(subjects.contains(&(subject as usize))).map(|()| change)
    }

    fn branch_and_cut(&mut self, items: usize) -> Read<Option<PieceList>> {
        let (problem, first_group_row) = (self.sparse_problem(items)?, self.take()?);
        check(first_group_row <= problem.rows.len())?;
        self.option(|tree| {
            // The cuts come before the root's changes, and the pseudo-costs and the number of nodes after them.
            tree.rows()?;
            let trunk = tree.list(|tree| tree.change(&problem, first_group_row))?;
            let links = tree.skip_list(4)?.skip(5)?.list(|link| {
                let (change, before) = (link.change(&problem, first_group_row)?, link.take::<Option<u32>>()?);
                // Its users.
                link.skip(1).map(|_| (change, before))
            })?;
            // The links that are free, and the number of those in use.
            tree.skip_list(1)?.skip(1)?;
            let before = memory::collected(links.iter().map(|link| link.1))?;
            let mut lister = NodeLister::new(&problem.rows, None, first_group_row, &trunk, links)?;
            for _dive_and_heap in 0..2 {
                tree.list(|node| {
                    let last: Option<u32> = node.take()?;
                    let mut chain =
                        std::iter::successors(last, |&link| *before.get(link as usize)?).enumerate();
                    check(chain.all(|(depth, link)| depth.max(link as usize) < before.len()))?;
                    lister.add(last, node.change(&problem, first_group_row)?, node.take()?)?;
                    // Its estimate, and the branching that it came from.
                    node.skip(5).map(drop)
                })?;
            }
            // How the bound had fallen.
            tree.skip(2)?.growth()?;
            Ok(lister.into_list())
        })
    }

    fn growth(&mut self) -> Read<Growth> {
        Ok(Growth { base: self.take()?, middle: self.take()?, last: self.take()? })
    }

    fn dense_engine(&mut self, items: usize, depth: u32) -> Read<(Hints, Option<PieceList>)> {
        let [[cores, population], [trials, proof]]: [[u64; 2]; 2] = self.take()?;
        // A heuristic's core, with its sweep, whether it was crowded and its work.
        self.option(|round| {
            round.core().and_then(|items| round.sweep(items, depth)).and_then(|_| round.skip(2).map(drop))
        })?;
        // The population's core, its members, its generations and the size of its neighbourhoods.
        self.option(|population| {
            population.core()?;
            population.list(|member| member.skip(1)?.skip_list(1).map(drop))?;
            population.skip(2).map(drop)
        })?;
        let (trial_depth, growth) = (self.take()?, self.growth()?);
        // A trial's cutoff, its sweep and its work.
        self.option(|trial| trial.skip(1)?.sweep(items, depth).and_then(|_| trial.skip(1).map(drop)))?;
        // A listing of equations, and the planned work of the proof.
        let is_listing = self.take::<u32>()? == 1;
        self.skip(4 * usize::from(is_listing))?.option(|planned| planned.skip(1)?.skip_list(1).map(drop))?;
        // The counts as they stood at first come before the proof's sweep.
        let list = self.option(|counts| counts.skip_list(3)?.skip_list(3)?.sweep(items, depth))?;
        let prelude = cores.saturating_add(population).saturating_add(trials);
        Ok((Hints { prelude, trial_depth, growth, ..Hints::default() }, list.filter(|_| proof > 0)))
    }

    /// Returns its number of items.
    fn core(&mut self) -> Read<usize> {
        let items = self.dense_problem()?;
        self.postsolve(None).map(|_| items)
    }

    fn sweep(&mut self, items: usize, depth: u32) -> Read<PieceList> {
        let mut flanks: [Option<((usize, usize), i64)>; 2] = self.take()?;
        let mut list = PieceList::default();
        // Its share of the gap and its counts left, and then the share of the gap once more.
        self.skip(2)?.option(|pieces| {
            // The count in hand is the one next to the middle, on the side with the better bound.
            let side = usize::from(flanks[1].map(|flank| flank.1) > flanks[0].map(|flank| flank.1));
            let ((least, most), upper_bound) = flanks[side].ok_or(Unreadable::Damaged)?;
            flanks[side] = (least < most).then(|| ((least + side, most - (1 - side)), upper_bound));
            let count = if side == 0 { most } else { least };
            let chain = list.limit(NO_LIMITS, Limit::counts(count, count))?;
            pieces
                .skip(1)?
                .list(|piece| Ok(piece.piece(items, depth)?.add_to(&mut list, chain, upper_bound)?))
        })?;
        for ((least, most), upper_bound) in flanks.into_iter().flatten() {
            let chain = list.limit(NO_LIMITS, Limit::counts(least, most))?;
            list.open(chain, upper_bound)?;
        }
        Ok(list)
    }

    fn piece(&mut self, items: usize, depth: u32) -> Read<OpenWork> {
        let own_items = self.dense_problem()?;
        // The reduced costs, the duals, the LP's solution, and the cutoff with its gap.
        let (postsolve, left) =
            self.skip_list(1)?.skip_list(1)?.skip_list(1)?.skip(2)?.postsolve(Some(items))?;
        check(left == own_items)?;
        let work = match self.take::<u32>()? {
            // A tree has its rows before its subtrees, and a tree on trial has its work left after them.
            stage @ (1 | 4) => {
                let mut list = PieceList::default();
                self.skip_list(1)?.list(|subtree| {
                    let (free, taken): (Vec<u32>, Vec<u32>) = subtree.take()?;
                    check(free.iter().chain(&taken).all(|&item| (item as usize) < left))?;
                    Ok(list.open_but_for(left, &free, &taken)?)
                })?;
                self.skip((stage == 1).into())?;
                OpenWork::of_list(list)?
            }
            // A meeting starts over. It has its cutoff, memory, plan, bands and slices that were done, and its stalls.
            3 => self.skip(4)?.skip_list(1)?.skip(1).map(|_| OpenWork::default())?,
            5 => self.option(|core| core.suspended(left, depth + 1))?.map(|open| open.1).unwrap_or_default(),
            _ => OpenWork::default(),
        };
        Ok(work.lifted(&postsolve)?)
    }
}

/// The items of each component in rising order, and the components in the order of their first items. Only a row that
/// can be overfilled joins its items.
fn components(problem: &Sparse) -> Read<Vec<Vec<u32>>> {
    let mut firsts = memory::collected(0..problem.units.len() as u32)?;
    let first_of = |firsts: &mut [u32], mut item: u32| {
        while firsts[item as usize] != item {
            firsts[item as usize] = firsts[firsts[item as usize] as usize];
            item = firsts[item as usize];
        }
        item
    };
    for (terms, capacity) in problem.rows.iter() {
        let binds = terms.iter().map(|term| i128::from(term.1.max(0))).sum::<i128>() > capacity.into();
        for pair in terms.windows(2).filter(|_| binds) {
            let [one, other] = [pair[0].0, pair[1].0].map(|item| first_of(&mut firsts, item));
            firsts[one.max(other) as usize] = one.min(other);
        }
    }
    let mut sorted =
        memory::collected((0..firsts.len() as u32).map(|item| (first_of(&mut firsts, item), item)))?;
    sorted.sort_unstable();
    let mut components = Vec::new();
    for members in sorted.chunk_by(|one, other| one.0 == other.0) {
        memory::push(&mut components, memory::collected(members.iter().map(|member| member.1))?)?;
    }
    Ok(components)
}
