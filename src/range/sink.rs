//! Runs a search on the restriction or on a window of it, and takes in what the search finds and proves.

use std::sync::atomic::{AtomicI64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::memo::CountBounds;
use super::proven::Proven;
use super::query::Query;
use super::shared::Shared;
use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::model::{Cutoff, Goal, Rows, SharedCutoff, SolutionSink, Subproblem, Tolerance, Window};
use crate::presolve::{self, Keeps, Reduced};
use crate::search::{self, Effort, Task};

const NO_COUNT: usize = usize::MAX;

/// What a search is to find.
#[derive(Debug, Clone, Copy)]
pub(super) struct Sought {
    pub cutoff: Cutoff,
    pub goal: Goal,
    pub tolerance: Tolerance,
    /// `None` is the whole restriction.
    pub counts: Option<Window>,
}

/// What a search has left behind, halted or not.
#[derive(Debug, Clone, Copy)]
pub(super) struct Findings {
    /// The count of the last solution found.
    pub count: Option<usize>,
    /// No wanted solution among those sought is worth more.
    pub upper_bound: i64,
    pub end: Step<()>,
}

/// The items that are still open for the solutions within `counts` that `cutoff` admits. `None` if there are none.
///
/// Only a window that is asked for becomes a row, never the proven range: a row over all items would join
/// the components.
pub(super) fn open_subproblem(
    query: &mut Query,
    counts: Option<Window>,
    cutoff: Cutoff,
    budget: &mut Budget,
) -> Step<Option<Reduced<Subproblem>>> {
    let (model, restriction) = (query.model, query.restriction);
    let (Some(window), Some(open)) = (counts.or(restriction.counts()), counts.or(query.open_counts())) else {
        return Ok(None);
    };
    // The warm LP shrinks a dense problem for far less than a presolve and a new LP cost.
    if query.memo.by_counts != Some(true) || cutoff == Cutoff::NONE {
        return presolve::without_fixed(model, restriction.fixings(), window, Keeps::EverySolution, budget);
    }
    let (mut fixings, bound) = (memory::copied(restriction.fixings())?, query.relax(open, budget)?);
    bound.finished()?;
    if !cutoff.admits(bound.upper_bound()) {
        return Ok(None);
    }
    bound.visit_fixings(cutoff, budget, |item, fixing| fixings[item] = fixing)?;
    presolve::without_fixed(model, &fixings, window, Keeps::EverySolution, budget)
}

pub(super) fn search(
    query: &mut Query,
    sought: Sought,
    effort: Effort,
    budget: &mut Budget,
) -> Step<Findings> {
    query.publish();
    let Some(open) = open_subproblem(query, sought.counts, sought.cutoff, budget)? else {
        return Ok(Findings { count: None, upper_bound: sought.cutoff.value(), end: Ok(()) });
    };
    let (is_whole, mut task) = (sought.counts.is_none(), Task::new(effort));
    if effort != Effort::Start {
        task = task.resuming(query.memo.take_suspended(sought.counts));
    }
    if is_whole {
        task.progress = query.memo.heuristics;
    }
    let sink = IncumbentSink {
        shared: query.shared,
        sought,
        proven: *query.proven,
        cutoff: SharedCutoff::new(sought.cutoff),
        upper_bound: AtomicI64::new(i64::MAX),
        count: AtomicUsize::new(NO_COUNT),
        count_bounds: Mutex::new(&mut query.memo.count_bounds),
    };
    let end = search::search_reduced(open, &mut task, &sink, budget);
    let count = Some(sink.count.load(Relaxed)).filter(|&count| count != NO_COUNT);
    // A bound that was reported before a gap or a target raised the cutoff past it still holds.
    let upper_bound = sink.upper_bound().min(query.shared.published().upper_bound());
    if is_whole {
        (query.memo.heuristics, query.memo.by_counts) =
            (task.progress, query.memo.by_counts.or(task.went_by_counts));
    }
    task.suspended.map_or(Ok(()), |suspended| query.memo.keep_suspended(sought.counts, suspended))?;
    Ok(Findings { count, upper_bound, end })
}

/// Searches the solutions within the restriction's window that keep `fixings` and further `rows`. It uses nothing
/// that is proven about the wanted solutions, and proves nothing about them.
pub(super) fn search_within(
    query: &Query,
    (fixings, rows): (&[Option<bool>], &Rows),
    effort: Effort,
    sink: &dyn SolutionSink,
    budget: &mut Budget,
) -> Step<()> {
    let window = query.restriction.window();
    let Some(rest) = presolve::without_fixed(query.model, fixings, window, Keeps::EverySolution, budget)?
    else {
        sink.close();
        return Ok(());
    };
    let Reduced { problem, postsolve } = presolve::with_more_rows(rest, fixings, rows, budget)?;
    search::search(problem, &mut Task::new(effort), &postsolve.sink(sink), budget)
}

/// The sink at the top of every search. A claim of the search is about what the cutoff admits, so it bounds
/// the value by that cutoff at best. Once the first solution has closed the cutoff, such claims say nothing.
struct IncumbentSink<'a, 'b> {
    shared: &'a Shared<'b>,
    sought: Sought,
    proven: Proven,
    cutoff: SharedCutoff,
    upper_bound: AtomicI64,
    count: AtomicUsize,
    count_bounds: Mutex<&'a mut CountBounds>,
}

impl<'a> IncumbentSink<'a, '_> {
    fn upper_bound(&self) -> i64 {
        self.upper_bound.load(Relaxed).max(self.cutoff.get().value())
    }

    fn count_bounds(&self) -> MutexGuard<'_, &'a mut CountBounds> {
        self.count_bounds.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl SolutionSink for IncumbentSink<'_, '_> {
    fn cutoff(&self) -> Cutoff {
        let cutoff = self.cutoff.get();
        if cutoff.admits(self.proven.upper_bound()) { cutoff } else { Cutoff::CLOSED }
    }

    fn goal(&self) -> Goal {
        self.sought.goal
    }

    fn accept(&self, value: i64, chosen: &[bool], budget: &mut Budget) -> Step<()> {
        let count = self.shared.offer(chosen, budget)?;
        debug_assert!(count.is_some(), "a postsolved solution breaks a row");
        if let Some(count) = count {
            self.count.store(count, Relaxed);
            let Sought { goal, tolerance, .. } = self.sought;
            self.cutoff.raise(goal.cutoff_after(value).max(tolerance.cutoff_after(value)));
        }
        Ok(())
    }

    fn tighten_upper_bound(&self, bound: i64) {
        self.upper_bound.fetch_min(bound, Relaxed);
        if self.sought.counts.is_none() {
            self.shared.published().tighten_upper_bound(self.upper_bound().into());
        }
    }

    fn expect_proof_at(&self, work: u64) {
        if self.sought.counts.is_none() {
            self.shared.expect_proof_at(work);
        }
    }

    fn close_count(&self, count: usize) -> Step<()> {
        // Presolve can turn the window into an ordinary row. An engine then closes counts for that row's sake.
        if self.sought.counts.is_none_or(|(lower, upper)| (lower..=upper).contains(&count)) {
            self.count_bounds().tighten(count, self.cutoff.get().value())?;
        }
        Ok(())
    }

    fn is_count_closed(&self, count: usize) -> bool {
        let is_in_range = self.proven.counts().is_some_and(|(lower, upper)| (lower..=upper).contains(&count));
        !is_in_range || self.count_bounds().get(count).is_some_and(|bound| !self.cutoff().admits(bound))
    }

    fn guide(&self, _: &mut Budget) -> Step<Option<Vec<bool>>> {
        Ok(self.shared.best_columns()?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Encoding, Incumbent, Model, Problem, Restriction};

    #[test]
    fn the_search_of_a_window_closes_no_count_outside_it() {
        let (problem, budget) = (Problem::new(&[1; 4], &[[1; 4]], &[4]).unwrap(), &mut Budget::unlimited());
        let (encoding, mut incumbent) = (Encoding::default(), Incumbent::default());
        let model = Model::of(&problem, &encoding, budget).unwrap();
        let restriction = Restriction::none(model.problem(), budget).unwrap();
        let (proven, mut bounds) = (Proven::of(&restriction), CountBounds::default());
        let sink = IncumbentSink {
            shared: &Shared::new(
                (&problem, &encoding, model.problem()),
                &restriction,
                &mut incumbent,
                proven,
            ),
            sought: Sought {
                cutoff: Cutoff::NONE,
                goal: Goal::Any,
                tolerance: Tolerance::NONE,
                counts: Some((1, 2)),
            },
            proven,
            cutoff: SharedCutoff::new(Cutoff::NONE),
            upper_bound: AtomicI64::new(i64::MAX),
            count: AtomicUsize::new(NO_COUNT),
            count_bounds: Mutex::new(&mut bounds),
        };
        (0..4).for_each(|count| sink.close_count(count).unwrap());
        assert_eq!([0, 1, 2, 3].map(|count| sink.is_count_closed(count)), [false, true, true, false]);
    }
}
