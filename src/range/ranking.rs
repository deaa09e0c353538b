//! The k best solutions: one search that drops no tie, under the cutoff that a pool of k solutions sets.
//!
//! To keep ties it runs without dual fixing, merged items, dominance, symmetry, components, the method for
//! equal profits and the knapsack solver. Extra rows leave each quantity one spelling in bundles, and the
//! pool drops duplicates.

use std::sync::atomic::{AtomicI64, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::calls::{heuristic, optimise};
use super::pool::SolutionPool;
use super::query::Query;
use super::searches::job_within;
use super::shared::Shared;
use super::short_path;
use crate::base::budget::{Budget, Step};
use crate::base::methods::Method;
use crate::base::{memory, sorting};
use crate::model::{
    Collector, Cutoff, Goal, Role, SharedCutoff, Solution, SolutionSink, Tolerance, chosen_sum,
};
use crate::search::{self, Effort, Slot};

/// The last of the k best is guessed to lie so far below the best, in multiples of the LP's lead over the best.
/// A search that finds too few is repeated with the next guess, and in the end with none.
const GUESSED_GAPS: [f64; 2] = [1.2, 3.0];

/// Halted, it leaves the best solutions found so far in `ranking`.
pub(crate) fn best_solutions(
    query: &mut Query,
    k: usize,
    ranking: &mut Vec<Solution>,
    budget: &mut Budget,
) -> Step<()> {
    if query.shared.encoding.has_continuous_columns() {
        return one_by_one(query, k, ranking, budget);
    }
    // Where the optimum comes cheap, its bound ends the search as soon as k solutions tie with it.
    let started = if k == 1 { optimise(query, Tolerance::NONE, budget) } else { heuristic(query, budget) };
    query.publish();
    let (shared, pool) = (query.shared, Mutex::new(SolutionPool::new(k)));
    let best = shared.best_columns()?;
    if let Some(best) = &best {
        <dyn SolutionSink>::offer(&PoolSink::new(query, &pool, Cutoff::NONE), query.model, best, budget)?;
    }
    let end = started.and_then(|()| fill(query, &pool, best, budget));
    *ranking = pool.into_inner().unwrap_or_else(PoisonError::into_inner).into_ranking(shared)?;
    end
}

/// Solutions differ by their whole numbers, and one search would list each with all the steps of its continuous
/// items. So each solution gets a search of its own, under rows that rule out those before it.
fn one_by_one(query: &mut Query, k: usize, ranking: &mut Vec<Solution>, budget: &mut Budget) -> Step<()> {
    let (shared, encoding) = (query.shared, query.shared.encoding);
    let mut rows = encoding.spelling_rows()?;
    let is_whole = |&column: &usize| encoding.role(encoding.item_of(column)) != Role::Continuous;
    let mut end = optimise(query, Tolerance::NONE, budget);
    let mut found = shared
        .best_columns()?
        .filter(|_| shared.best_value().is_some_and(|best| query.request.cutoff.admits(best)));
    while let Some(columns) = found {
        shared.offer(&columns, budget)?;
        let mut solution = Solution::blank();
        solution.set_columns(
            encoding,
            &shared.scale,
            &columns,
            chosen_sum(query.model.profits(), &columns),
        )?;
        let taken = |column: usize| solution.columns()[column];
        let terms = (0..columns.len())
            .filter(is_whole)
            .map(|column| (column as u32, if taken(column) { 1 } else { -1 }));
        let terms = memory::gathered(terms, budget)?;
        rows.push(&terms, terms.iter().filter(|term| term.1 > 0).count() as i64 - 1)?;
        let next = Collector::new(query.request.cutoff, Goal::Best);
        memory::push(ranking, solution)?;
        if end.is_err() || ranking.len() == k {
            break;
        }
        let job = |budget: &mut Budget| {
            job_within(query, query.restriction.fixings(), &rows, Effort::Proof, budget)
        };
        end = budget.quietly(|budget| Slot::default().run(job, search::begin, &next, budget));
        found = next.best().take().map(|best| best.1).filter(|_| end.is_ok());
    }
    end
}

fn fill(
    query: &mut Query,
    pool: &Mutex<SolutionPool>,
    best: Option<Vec<bool>>,
    budget: &mut Budget,
) -> Step<()> {
    let Some(counts) = query.restriction.counts().filter(|_| !query.proven.is_empty()) else { return Ok(()) };
    let sink = PoolSink::new(query, pool, Cutoff::NONE);
    best.map_or(Ok(()), |best| offer_neighbours(query, best, &sink, budget))?;
    if sink.cutoff() == Cutoff::CLOSED || short_path::list(query, &sink, budget)? {
        <dyn SolutionSink>::close(&sink);
        query.proven.tighten_upper_bound(sink.bound_on_all().into());
        return Ok(());
    }
    // The dense engine lays out its tables for the cutoff that it starts with, so a guess at the final cutoff pays.
    let mut guesses = [Cutoff::NONE; 3];
    let (method, situation) = (Method::GuessedCutoff, query.root.situation(query.model.rows()));
    if let Some(best) =
        query.shared.best_value().filter(|_| method.weight(situation) > 0.0 && budget.is_on(method))
    {
        let lp_gap = (query.relax(counts, budget)?.upper_bound() - i128::from(best)).max(1) as f64;
        for (guess, gaps) in guesses.iter_mut().zip(GUESSED_GAPS) {
            *guess = Cutoff::at_least(i128::from(best) - (gaps * lp_gap) as i128);
        }
    }
    let rows = query.shared.encoding.spelling_rows()?;
    for guess in guesses {
        let sink = PoolSink::new(query, pool, guess);
        let job = |budget: &mut Budget| {
            job_within(query, query.restriction.fixings(), &rows, Effort::Proof, budget)
        };
        let method = if guess == Cutoff::NONE { Method::Listing } else { method };
        let end = budget.measured(method, |budget| Slot::default().run(job, search::begin, &sink, budget));
        query.proven.tighten_upper_bound(sink.bound_on_all().into());
        if end.is_err() || guess <= sink.pool().cutoff().max(query.request.cutoff) {
            return end;
        }
    }
    Ok(())
}

/// Fills the pool with the cheapest single flips of a good solution, so that the search starts with a cutoff.
fn offer_neighbours(
    query: &Query,
    mut columns: Vec<bool>,
    sink: &dyn SolutionSink,
    budget: &mut Budget,
) -> Step<()> {
    let (model, restriction) = (query.model, query.restriction);
    let value = model.value(&columns, budget)?;
    let loss = |&column: &u32| {
        let profit = model.profits()[column as usize];
        (if columns[column as usize] { profit } else { -profit }, column)
    };
    // A flip that improves a good solution hardly ever fits.
    let mut flips = memory::gathered(restriction.free().iter().map(loss).filter(|flip| flip.0 >= 0), budget)?;
    sorting::sort(&mut flips, budget)?;
    let offer_all = |budget: &mut Budget| {
        for (_, column) in flips.into_iter().take_while(|flip| sink.cutoff().admits(value - flip.0)) {
            columns[column as usize] ^= true;
            if restriction.contains(&columns, model.count(&columns, budget)?) {
                sink.offer(model, &columns, budget)?;
            }
            columns[column as usize] ^= true;
        }
        Ok(())
    };
    budget.within(query.default_work(), offer_all).map(drop)
}

struct PoolSink<'a, 'b> {
    shared: &'b Shared<'b>,
    pool: &'a Mutex<SolutionPool>,
    cutoff: SharedCutoff,
    /// No solution that the cutoff admits, and that has not been reported, is worth more.
    upper_bound: AtomicI64,
}

impl<'a, 'b> PoolSink<'a, 'b> {
    /// It admits what passes the host's cutoff, the pool's and `guess`.
    fn new(query: &Query<'b>, pool: &'a Mutex<SolutionPool>, guess: Cutoff) -> Self {
        let cutoff = SharedCutoff::new(query.request.cutoff.max(guess));
        let sink =
            Self { shared: query.shared, pool, cutoff, upper_bound: query.proven.upper_bound().into() };
        sink.cutoff.raise(sink.pool().cutoff());
        sink
    }

    fn pool(&self) -> MutexGuard<'a, SolutionPool> {
        self.pool.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// No solution is worth more.
    fn bound_on_all(&self) -> i64 {
        let bound = self.upper_bound.load(Relaxed).max(self.cutoff.get().value());
        bound.max(self.shared.best_value().unwrap_or(i64::MIN))
    }
}

impl SolutionSink for PoolSink<'_, '_> {
    fn cutoff(&self) -> Cutoff {
        let cutoff = self.cutoff.get();
        if cutoff.admits(self.upper_bound.load(Relaxed)) { cutoff } else { Cutoff::CLOSED }
    }

    fn goal(&self) -> Goal {
        Goal::Every
    }

    fn accept(&self, value: i64, chosen: &[bool], budget: &mut Budget) -> Step<()> {
        if self.shared.offer(chosen, budget)?.is_some() {
            let mut pool = self.pool();
            pool.insert(value, chosen, self.shared, budget)?;
            self.cutoff.raise(pool.cutoff());
        }
        budget.spend(300 + 2 * chosen.len() as u64)
    }

    fn tighten_upper_bound(&self, bound: i64) {
        self.upper_bound.fetch_min(bound, Relaxed);
        let bound = self.bound_on_all();
        self.shared.published().tighten_upper_bound(bound.into());
    }

    fn guide(&self, _: &mut Budget) -> Step<Option<Vec<bool>>> {
        Ok(self.shared.best_columns()?)
    }
}
