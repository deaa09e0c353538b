//! The items on which all wanted solutions agree.
//!
//! One wanted solution is the reference. An item is fixed at its quantity there unless another wanted solution
//! differs. Where those are few, one search that lists them all settles every item. Where they are many, each
//! item that is left gets a search of its own for a solution that differs. The two ways take turns.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use super::calls::{heuristic, optimise};
use super::fixings::implied_fixings;
use super::query::Query;
use super::request::Wanted;
use super::searches::job_within;
use super::shared::Shared;
use crate::base::budget::{Budget, MILLISECOND, Step, Turn};
use crate::base::memory;
use crate::base::methods::{Method, Situation};
use crate::base::schedule::Schedule;
use crate::model::{Cutoff, Goal, Role, Rows, SharedCutoff, SolutionSink, Tolerance};
use crate::search::{self, Effort, Slot};

const FIRST_ROUND: u64 = 20 * MILLISECOND;
/// With this instead, even the searches of a tiny problem are cut short.
const TESTED_ROUND: u64 = 500;
/// The listing is given up after this many solutions running that differ in no new item.
const MOST_IDLE_SOLUTIONS: usize = 200;

/// Adds to `fixings`, which come in as the restriction's. Halted, it leaves those that are proven.
pub(crate) fn exact_fixings(query: &mut Query, fixings: &mut [Option<i64>], budget: &mut Budget) -> Step<()> {
    let tolerance = if query.request.wanted == Wanted::Optimal { Tolerance::NONE } else { Tolerance::ANY };
    if query.request.wanted == Wanted::Optimal {
        heuristic(query, budget)?;
    }
    let mut columns = fix_by_reduced_costs(query, fixings, budget)?;
    let cutoff = query.wanted_cutoff();
    optimise(query, tolerance, budget)?;
    if query.wanted_cutoff() != cutoff {
        columns = fix_by_reduced_costs(query, fixings, budget)?;
    }
    let Some(reference) = query.shared.best_columns()?.filter(|_| query.open_counts().is_some()) else {
        return Ok(());
    };
    let may_differ = |item| AtomicBool::new(query.shared.encoding.role(item) != Role::Whole);
    let differs = memory::collected((0..fixings.len()).map(may_differ))?;
    let mut comparison = Comparison { query, reference, differs, columns, fixings };
    comparison.run(budget)
}

/// Adds what reduced costs fix, and returns that as the states of the columns.
fn fix_by_reduced_costs(
    query: &mut Query,
    fixings: &mut [Option<i64>],
    budget: &mut Budget,
) -> Step<Vec<Option<bool>>> {
    let mut columns = memory::copied(query.restriction.fixings())?;
    if query.open_counts().is_some() {
        implied_fixings(query, &mut columns, budget)?;
        for (item, fixing) in fixings.iter_mut().enumerate() {
            *fixing = fixing.or(query.shared.encoding.decode(item, &columns));
        }
    }
    Ok(columns)
}

struct Comparison<'a, 'b> {
    query: &'a Query<'b>,
    /// The columns of one wanted solution.
    reference: Vec<bool>,
    /// For each item, whether a wanted solution is known to give it another quantity.
    differs: Vec<AtomicBool>,
    /// Every wanted solution can be spelled within these states.
    columns: Vec<Option<bool>>,
    fixings: &'a mut [Option<i64>],
}

impl Comparison<'_, '_> {
    fn run(&mut self, budget: &mut Budget) -> Step<()> {
        let spelling = self.query.shared.encoding.spelling_rows()?;
        let mut schedule = Schedule::new(match budget.overrides().no_shortcuts {
            true => TESTED_ROUND,
            false => FIRST_ROUND.max(budget.counters.work.saturating_mul(2)),
        });
        let (mut open, mut listing) =
            (memory::gathered(0..self.fixings.len(), budget)?, Some(Slot::default()));
        loop {
            open.retain(|&item| self.is_open(item));
            if open.is_empty() {
                return Ok(());
            }
            listing.take_if(|_| !schedule.is_ready(Method::Listing, budget));
            let claims =
                [Method::Listing, Method::Probing].map(|method| (method, method.weight(Situation::Sparse)));
            let Some((method, work)) = schedule.next(&claims[usize::from(listing.is_none())..], budget)
            else {
                return schedule.give_up();
            };
            let turn = Turn::until_pause(work);
            if let Some(slot) = listing.as_mut().filter(|_| method == Method::Listing) {
                match schedule.take(method, turn, budget, |budget| {
                    self.note_differences(slot, Goal::Every, &spelling, budget)
                })? {
                    Some(true) => open.iter().for_each(|&item| self.fix(item)),
                    Some(false) => listing = None,
                    None => {}
                }
            } else {
                let share = if listing.is_some() { work / open.len() as u64 } else { work };
                schedule.take(method, turn, budget, |budget| {
                    budget.without_pauses(|budget| self.probe(&open, share, budget))
                })?;
                schedule.outgrow(method, work);
            }
        }
    }

    /// Gives each of the `items` a search of at most `share` for a solution that differs there.
    fn probe(&mut self, items: &[usize], share: u64, budget: &mut Budget) -> Step<()> {
        for &item in items {
            if self.is_open(item)
                && budget.within(share, |budget| self.is_unanimous(item, budget))? == Some(true)
            {
                self.fix(item);
                budget.note_success();
            }
        }
        Ok(())
    }

    fn is_open(&self, item: usize) -> bool {
        self.fixings[item].is_none() && !self.differs[item].load(Relaxed)
    }

    /// Fixes an item at the reference's quantity, unless it is known to differ.
    fn fix(&mut self, item: usize) {
        let encoding = self.query.shared.encoding;
        if self.is_open(item) {
            self.fixings[item] = Some(encoding.quantity(item, &self.reference));
            encoding.columns(item).for_each(|column| self.columns[column] = Some(self.reference[column]));
        }
    }

    /// Whether no wanted solution gives `item` another quantity.
    fn is_unanimous(&mut self, item: usize, budget: &mut Budget) -> Step<bool> {
        let encoding = self.query.shared.encoding;
        if let (1, column) = (encoding.columns(item).len(), encoding.columns(item).start) {
            self.columns[column] = Some(!self.reference[column]);
            let result = self.note_differences(&mut Slot::default(), Goal::Any, &Rows::default(), budget);
            self.columns[column] = None;
            return result;
        }
        for sign in [1, -1] {
            let terms = encoding.bundles(item).map(|(column, size)| (column as u32, sign * size));
            let mut beyond = Rows::default();
            beyond.push(&memory::collected(terms)?, sign * encoding.taken(item, &self.reference) - 1)?;
            if !self.note_differences(&mut Slot::default(), Goal::Any, &beyond, budget)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Notes how the wanted solutions that keep `rows` differ. Returns whether it has seen them all.
    fn note_differences(&self, slot: &mut Slot, goal: Goal, rows: &Rows, budget: &mut Budget) -> Step<bool> {
        let sink = DifferenceSink {
            shared: self.query.shared,
            reference: &self.reference,
            differs: &self.differs,
            goal,
            cutoff: SharedCutoff::new(self.query.wanted_cutoff()),
            idle_solutions: AtomicUsize::new(0),
        };
        let effort =
            if self.query.request.wanted == Wanted::Optimal { Effort::Refutation } else { Effort::Proof };
        let job = |budget: &mut Budget| job_within(self.query, &self.columns, rows, effort, budget);
        budget.quietly(|budget| slot.run(job, search::begin, &sink, budget))?;
        Ok(sink.cutoff.get() != Cutoff::CLOSED)
    }
}

struct DifferenceSink<'a, 'b> {
    shared: &'a Shared<'b>,
    reference: &'a [bool],
    differs: &'a [AtomicBool],
    goal: Goal,
    cutoff: SharedCutoff,
    idle_solutions: AtomicUsize,
}

impl SolutionSink for DifferenceSink<'_, '_> {
    fn cutoff(&self) -> Cutoff {
        self.cutoff.get()
    }

    fn goal(&self) -> Goal {
        self.goal
    }

    fn accept(&self, _: i64, chosen: &[bool], budget: &mut Budget) -> Step<()> {
        if self.shared.offer(chosen, budget)?.is_none() {
            return Ok(());
        }
        let encoding = self.shared.encoding;
        for (item, differs) in self.differs.iter().enumerate() {
            if encoding.taken(item, chosen) != encoding.taken(item, self.reference)
                && !differs.swap(true, Relaxed)
            {
                self.idle_solutions.store(0, Relaxed);
            }
        }
        if self.goal == Goal::Any || self.idle_solutions.fetch_add(1, Relaxed) >= MOST_IDLE_SOLUTIONS {
            self.cutoff.raise(Cutoff::CLOSED);
        }
        budget.spend(4 * chosen.len() as u64)
    }

    fn guide(&self, _: &mut Budget) -> Step<Option<Vec<bool>>> {
        Ok(Some(memory::copied(self.reference)?))
    }
}
