//! The way back from a reduced problem to the one that it came from.

use crate::base::budget::{Budget, STRETCH, Step};
use crate::base::memory::{self, OutOfMemory};
use crate::model::{Cutoff, Goal, ProblemRef, SolutionSink, saturated};

const LEFT_OUT: u32 = u32::MAX;
const TAKEN: u32 = u32::MAX - 1;

/// What a reduction keeps of the solutions that the cutoff admits, from the least to the most.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Keeps {
    /// Perhaps none: it is a heuristic's guess, so nothing proven about the reduced problem carries over.
    Nothing,
    /// A best solution, so a bound on the value carries over.
    OneBest,
    /// A best solution of each count, so what is proven about a count carries over too.
    BestAtEachCount,
    EverySolution,
}

/// What has become of an original item.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Place {
    /// It follows this item of the reduced problem.
    Item(u32),
    Fixed(bool),
}

/// Maps the solutions, values and counts of a reduced problem to its original's.
#[derive(Debug)]
pub(crate) struct Postsolve {
    /// For each original item, the reduced item that it follows, or its fixed state. `None` if nothing moved.
    places: Option<Vec<u32>>,
    reduced_items: usize,
    /// A reduced value `v` stands for `value_offset + profit_unit · v`.
    value_offset: i64,
    profit_unit: i64,
    count_offset: usize,
    keeps: Keeps,
}

/// A smaller problem, with the way back.
#[derive(Debug)]
pub(crate) struct Reduced<P> {
    pub problem: P,
    pub postsolve: Postsolve,
}

impl<P> Reduced<P> {
    /// A problem whose items are still the original's.
    pub fn unchanged(problem: P) -> Self {
        Self { problem, postsolve: Postsolve::dividing_profits(1) }
    }

    pub fn map<Q>(self, convert: impl FnOnce(P) -> Q) -> Reduced<Q> {
        Reduced { problem: convert(self.problem), postsolve: self.postsolve }
    }
}

impl Postsolve {
    /// The items stay, and the reduced problem's profits are in multiples of `unit`.
    pub fn dividing_profits(unit: i64) -> Self {
        Self {
            places: None,
            reduced_items: 0,
            value_offset: 0,
            profit_unit: unit,
            count_offset: 0,
            keeps: Keeps::EverySolution,
        }
    }

    /// The items stay, and the reduced problem's values lack a `constant`.
    pub fn adding(constant: i64) -> Self {
        Self { value_offset: constant, ..Self::dividing_profits(1) }
    }

    /// The free items stay, in their order.
    pub fn fixing(
        problem: ProblemRef,
        fixings: &[Option<bool>],
        keeps: Keeps,
        budget: &mut Budget,
    ) -> Step<Self> {
        let (mut reduced_items, mut value_offset, mut count_offset) = (0, 0, 0);
        let items = fixings.iter().zip(problem.profits().iter().zip(problem.units()));
        let places = items.map(|(&fixing, (&profit, &units))| {
            let taken = i64::from(fixing == Some(true));
            value_offset += taken * profit;
            count_offset += taken * units;
            reduced_items += u32::from(fixing.is_none());
            if fixing.is_none() { reduced_items - 1 } else { LEFT_OUT - taken as u32 }
        });
        let places = Some(memory::gathered(places, budget)?);
        let (reduced_items, count_offset) = (reduced_items as usize, count_offset as usize);
        Ok(Self { places, reduced_items, value_offset, profit_unit: 1, count_offset, keeps })
    }

    /// Each item follows the reduced item that `places` names for it.
    pub fn merging(places: Vec<u32>, reduced_items: usize, keeps: Keeps) -> Self {
        Self { places: Some(places), reduced_items, keeps, ..Self::dividing_profits(1) }
    }

    /// A map that is given in full. With no `places` the items stay.
    pub fn stated(
        places: &[Place],
        value_offset: i64,
        profit_unit: i64,
        count_offset: usize,
    ) -> Result<Self, OutOfMemory> {
        let coded = memory::collected(places.iter().map(|&place| match place {
            Place::Item(item) => item,
            Place::Fixed(taken) => LEFT_OUT - u32::from(taken),
        }))?;
        let reduced_items =
            coded.iter().filter(|&&place| place < TAKEN).max().map_or(0, |&last| last as usize + 1);
        let places = (!places.is_empty()).then_some(coded);
        Ok(Self { places, reduced_items, value_offset, profit_unit, count_offset, keeps: Keeps::OneBest })
    }

    pub fn try_clone(&self) -> Result<Self, OutOfMemory> {
        Ok(Self { places: self.places.as_deref().map(memory::copied).transpose()?, ..*self })
    }

    /// Appends a later step, so that one map leads back through both.
    pub fn push(&mut self, step: Postsolve, budget: &mut Budget) -> Step<()> {
        if let Some(later) = step.places {
            match &mut self.places {
                None => self.places = Some(later),
                Some(places) => {
                    for places in places.chunks_mut(STRETCH) {
                        budget.spend(places.len() as u64)?;
                        places
                            .iter_mut()
                            .for_each(|place| *place = later.get(*place as usize).copied().unwrap_or(*place));
                    }
                }
            }
            self.reduced_items = step.reduced_items;
        }
        self.value_offset += self.profit_unit * step.value_offset;
        self.profit_unit *= step.profit_unit;
        self.count_offset += step.count_offset;
        self.keeps = self.keeps.min(step.keeps);
        Ok(())
    }

    pub fn keeps(&self) -> Keeps {
        self.keeps
    }

    /// How many items it maps, if it moves any.
    pub fn original_items(&self) -> usize {
        self.places.as_ref().map_or(0, Vec::len)
    }

    /// The value of the items that are fixed at 1.
    pub fn value_offset(&self) -> i64 {
        self.value_offset
    }

    /// The count of the items that are fixed at 1.
    pub fn count_offset(&self) -> usize {
        self.count_offset
    }

    pub fn reduced_cutoff(&self, cutoff: Cutoff) -> Cutoff {
        cutoff.within(self.value_offset, self.profit_unit)
    }

    /// A bound on the reduced problem's value as one on the original's.
    pub fn lifted_bound(&self, bound: i64) -> i64 {
        let lifted = i128::from(self.value_offset) + i128::from(self.profit_unit) * i128::from(bound);
        if bound == i64::MIN { bound } else { saturated(lifted) }
    }

    pub fn fate(&self, item: u32) -> Place {
        match self.places.as_ref().map_or(item, |places| places[item as usize]) {
            place if place < TAKEN => Place::Item(place),
            fixed => Place::Fixed(fixed == TAKEN),
        }
    }

    /// The reduced item that an original one follows, unless it is fixed.
    pub fn place(&self, item: usize) -> Option<u32> {
        Some(self.places.as_ref().map_or(item as u32, |places| places[item])).filter(|&place| place < TAKEN)
    }

    /// A solution of the reduced problem as one of the original.
    pub fn lift(&self, chosen: &[bool], budget: &mut Budget) -> Step<Vec<bool>> {
        let Some(places) = &self.places else { return Ok(memory::copied(chosen)?) };
        memory::gathered(
            places.iter().map(|&place| chosen.get(place as usize).copied().unwrap_or(place == TAKEN)),
            budget,
        )
    }

    /// For each reduced item, the entry of an original item that follows it.
    pub fn project<T: Copy + Default>(&self, entries: &[T], budget: &mut Budget) -> Step<Vec<T>> {
        let Some(places) = &self.places else { return Ok(memory::copied(entries)?) };
        let mut projected = memory::gathered(std::iter::repeat_n(T::default(), self.reduced_items), budget)?;
        for (places, entries) in places.chunks(STRETCH).zip(entries.chunks(STRETCH)) {
            budget.spend(places.len() as u64)?;
            for (&place, &entry) in places.iter().zip(entries) {
                if let Some(slot) = projected.get_mut(place as usize) {
                    *slot = entry;
                }
            }
        }
        Ok(projected)
    }

    /// The original's sink in the terms of the reduced problem.
    pub fn sink<'a>(&'a self, outer: &'a dyn SolutionSink) -> impl SolutionSink + 'a {
        PostsolveSink { postsolve: self, outer }
    }
}

struct PostsolveSink<'a> {
    postsolve: &'a Postsolve,
    outer: &'a dyn SolutionSink,
}

impl SolutionSink for PostsolveSink<'_> {
    fn cutoff(&self) -> Cutoff {
        self.postsolve.reduced_cutoff(self.outer.cutoff())
    }

    fn goal(&self) -> Goal {
        self.outer.goal()
    }

    fn accept(&self, value: i64, chosen: &[bool], budget: &mut Budget) -> Step<()> {
        let Postsolve { value_offset, profit_unit, .. } = *self.postsolve;
        self.outer.accept(value_offset + profit_unit * value, &self.postsolve.lift(chosen, budget)?, budget)
    }

    fn tighten_upper_bound(&self, bound: i64) {
        if self.postsolve.keeps >= Keeps::OneBest {
            self.outer.tighten_upper_bound(self.postsolve.lifted_bound(bound));
        }
    }

    fn expect_proof_at(&self, work: u64) {
        if self.postsolve.keeps >= Keeps::OneBest {
            self.outer.expect_proof_at(work);
        }
    }

    fn close_count(&self, count: usize) -> Step<()> {
        if self.postsolve.keeps >= Keeps::BestAtEachCount {
            self.outer.close_count(count + self.postsolve.count_offset)?;
        }
        Ok(())
    }

    fn is_count_closed(&self, count: usize) -> bool {
        self.outer.is_count_closed(count + self.postsolve.count_offset)
    }

    fn guide(&self, budget: &mut Budget) -> Step<Option<Vec<bool>>> {
        self.outer.guide(budget)?.map(|guide| self.postsolve.project(&guide, budget)).transpose()
    }
}
