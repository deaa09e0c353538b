//! What the host tells the solver: an incumbent, a cutoff, the wanted solutions and a restriction.

use std::ops::RangeInclusive;

use super::Solver;
use super::cutoff::{GivenCutoff, HostCutoff};
use crate::base::budget::Budget;
use crate::base::error::{Error, Result, check_length};
use crate::base::index::Index;
use crate::base::memory::{self, OutOfMemory};
use crate::model::{Encoding, Problem, Role, Solution, Window};
use crate::range::{CountRange, Wanted};

/// No item can be fixed at this.
const UNFIXED: i64 = i64::MIN;

/// The restriction in the user's numbers, which outlasts every model.
#[derive(Debug)]
pub(super) struct GivenRestriction {
    /// Empty if nothing is fixed.
    fixings: Vec<i64>,
    pub window: CountRange,
}

impl Default for GivenRestriction {
    fn default() -> Self {
        Self { fixings: Vec::new(), window: CountRange::ALL }
    }
}

impl GivenRestriction {
    pub fn try_clone(&self) -> std::result::Result<Self, OutOfMemory> {
        Ok(Self { fixings: memory::copied(&self.fixings)?, ..*self })
    }

    #[inline]
    pub fn fixing(&self, item: usize) -> Option<i64> {
        self.fixings.get(item).copied().filter(|&quantity| quantity != UNFIXED)
    }

    /// Whether it has some fixings, and they are these.
    #[inline(always)]
    fn has_fixings(&self, fixings: impl ExactSizeIterator<Item = Option<i64>>) -> bool {
        let mut are_same = !self.fixings.is_empty() && self.fixings.len() == fixings.len();
        for (&own, fixing) in self.fixings.iter().zip(fixings) {
            are_same &= (own == fixing.unwrap_or(UNFIXED)) & (fixing.is_none() == (own == UNFIXED));
        }
        are_same
    }

    /// The ends of the window that limit anything.
    pub fn ends(&self) -> [Option<i64>; 2] {
        let CountRange { lower, upper } = self.window;
        [(lower > i64::MIN).then_some(lower), (upper < i64::MAX).then_some(upper)]
    }

    /// The window in the counts of a model, unless it is empty there.
    pub fn window_in(&self, encoding: &Encoding) -> Option<Window> {
        window_in(self.window, encoding)
    }

    pub fn contains(&self, solution: &Solution) -> bool {
        let agrees = |item: usize| self.fixing(item).is_none_or(|fixed| fixed == solution.quantity(item));
        (self.window.lower..=self.window.upper).contains(&solution.count())
            && (0..self.fixings.len()).all(agrees)
    }
}

#[inline]
pub(super) fn window_in(window: CountRange, encoding: &Encoding) -> Option<Window> {
    let [lower, upper] =
        [window.lower, window.upper].map(|count| i128::from(count) - i128::from(encoding.count_offset()));
    let upper = if window.upper == i64::MAX { usize::MAX } else { usize::try_from(upper).ok()? };
    (!window.is_empty()).then_some((lower.max(0) as usize, upper))
}

impl Solver {
    /// Offers a solution with a quantity for each item, or with `true` for those taken once. It is checked against the
    /// rows only, and counts while it lies in the restriction. The entries of continuous items are ignored, since those
    /// get the best values that the others allow.
    pub fn set_incumbent<T: Into<i64> + Copy>(&mut self, quantities: &[T]) -> Result<()> {
        check_length("the incumbent", quantities.len(), self.problem.items(), "items")?;
        let (problem, quantity) = (&*self.problem, |item: usize| quantities[item].into());
        let outside =
            |&item: &usize| !problem.is_continuous(item) && !is_within_bounds(problem, item, quantity(item));
        if let Some(item) = (0..problem.items()).find(outside) {
            return Err(out_of_bounds(problem, "x", item, quantity(item)));
        }
        // A model is quicker than the stated rows, but making one is a change, which a refused call must not leave.
        if !self.is_current {
            check_rows(problem, quantity)?;
        }
        let has_continuous = problem.domains().has_continuous();
        if has_continuous || problem.domains().are_plain() {
            self.prepare()?;
            self.head_start = Default::default();
        }
        if self.is_current && self.record(quantity)? {
            return Ok(());
        }
        check_rows(&self.problem, quantity)?;
        // Ranges that serve one request also leave out solutions that are merely too poor.
        if has_continuous && self.is_current && self.derivation.serves.is_none() {
            return Err(Error::Data(
                "no values of the continuous items make the incumbent keep every row".into(),
            ));
        }
        self.keep(Solution::stated(&self.problem, quantity)?);
        Ok(())
    }

    fn spans_hold(&self, quantity: impl Fn(usize) -> i64) -> bool {
        let (encoding, is_empty) = (&self.encoding, self.derivation.is_empty);
        let holds =
            |item: usize| (encoding.span(item).least..=encoding.span(item).most()).contains(&quantity(item));
        !is_empty && (0..encoding.items()).all(|item| encoding.role(item) == Role::Continuous || holds(item))
    }

    /// Makes these whole numbers a solution of the current model, if they are one.
    pub(super) fn record(&mut self, quantity: impl Fn(usize) -> i64 + Copy) -> Result<bool> {
        if !self.spans_hold(quantity) {
            return Ok(false);
        }
        let (encoding, model, budget) = (&*self.encoding, &*self.model, &mut Budget::unlimited());
        let mut columns = memory::filled(false, encoding.all_columns())?;
        for item in (0..encoding.items()).filter(|&item| encoding.role(item) != Role::Continuous) {
            let spelled = encoding.spell(item, quantity(item) - encoding.span(item).least);
            spelled.for_each(|(column, taken)| columns[column] = taken);
        }
        let mut value_if_kept = || {
            if encoding.has_continuous_columns() {
                model.complete(encoding, &mut columns, budget)?;
            }
            let is_kept = model.problem().broken_row(&columns, budget)?.is_none();
            model.problem().value(&columns, budget).map(|value| is_kept.then_some(value))
        };
        let Some(value) = value_if_kept().map_err(|_| Error::Memory)? else { return Ok(false) };
        let mut solution = self.incumbent.spare();
        solution.set_columns(encoding, &model.scale, &columns, value)?;
        self.incumbent.record(solution, &self.restriction)?;
        Ok(true)
    }

    /// Sets the value that wanted solutions must reach. Lowering it forgets what was derived.
    pub fn set_cutoff(&mut self, cutoff: HostCutoff) {
        self.give_cutoff(GivenCutoff::Exact(cutoff));
    }

    /// Like [`Solver::set_cutoff`], for a value that the host summed in doubles: one that lies within
    /// summation error of a whole number of profit units means that number. `-inf` is no cutoff.
    pub fn set_cutoff_f64(&mut self, value: f64, strict: bool) -> Result<()> {
        if value.is_nan() {
            return Err(Error::Data("the cutoff is NaN".into()));
        }
        self.give_cutoff(GivenCutoff::Summed { value, strict });
        Ok(())
    }

    fn give_cutoff(&mut self, given: GivenCutoff) {
        let (cutoff, earlier) = (given.in_whole_units(&self.encoding, &self.model), self.given_cutoff);
        self.given_cutoff = given;
        // Ranges that rest on the cutoff may not even hold the solutions between the two.
        let has_fallen = || self.derivation.serves.is_some() && given.roughly() < earlier.roughly();
        let may_bound = || self.derivation.awaits_cutoff && given.roughly() > earlier.roughly();
        if cutoff < std::mem::replace(&mut self.request.cutoff, cutoff) || has_fallen() || may_bound() {
            self.forget();
        }
        self.proven = self.proven.under(cutoff);
    }

    /// Chooses the wanted solutions. A change forgets what was derived.
    pub fn set_wanted(&mut self, wanted: Wanted) {
        if std::mem::replace(&mut self.request.wanted, wanted) != wanted {
            self.forget();
        }
    }

    /// Replaces the restriction: a fixing for each item (or none at all), and the counts allowed.
    /// Overfull fixings and an empty window are legal. A continuous item cannot be fixed. A change forgets what was
    /// derived.
    pub fn restrict(&mut self, fixings: &[Option<i64>], counts: RangeInclusive<i64>) -> Result<()> {
        self.restrict_to(fixings.iter().copied(), CountRange { lower: *counts.start(), upper: *counts.end() })
    }

    #[inline]
    pub(crate) fn restrict_to(
        &mut self,
        fixings: impl ExactSizeIterator<Item = Option<i64>> + Clone,
        window: CountRange,
    ) -> Result<()> {
        let are_kept = || {
            self.limits.kernel.vectorise(
                #[inline(always)]
                || self.given.has_fixings(fixings.clone()),
            )
        };
        // A host that calls in a loop mostly repeats its restriction.
        if self.is_current && window == self.given.window && are_kept() {
            return Ok(());
        }
        if fixings.len() > 0 {
            check_length("the fixings", fixings.len(), self.problem.items(), "items")?;
            check_fixings(&self.problem, fixings.clone())?;
        }
        self.prepare_if_plain()?;
        // Room is made even for no fixings, so that only the first call allocates.
        let room = self.problem.items() - self.given.fixings.len();
        memory::reserve(&mut self.given.fixings, room)?;
        memory::refill(&mut self.scratch, None, self.encoding.all_columns())?;
        let window = if window.is_empty() { CountRange::EMPTY } else { window };
        let is_same = || {
            let mut new = fixings.clone().chain(std::iter::repeat(None));
            window == self.given.window
                && (0..self.problem.items()).all(|item| new.next() == Some(self.given.fixing(item)))
        };
        if self.derivation.serves.is_some() && !is_same() {
            self.outdate();
        }
        self.given.fixings.clear();
        self.given.fixings.extend(fixings.map(|fixing| fixing.unwrap_or(UNFIXED)));
        self.given.window = window;
        if self.is_current && self.restrict_model()? {
            self.relaxation.unload();
            self.incumbent.restrict(&self.restriction);
            self.restart();
        }
        Ok(())
    }

    /// Puts the restriction into the model's terms, and returns whether that has changed anything.
    pub(super) fn restrict_model(&mut self) -> Result<bool> {
        memory::refill(&mut self.scratch, None, self.encoding.all_columns())?;
        let fixings = self.given.fixings.iter().map(|&quantity| (quantity != UNFIXED).then_some(quantity));
        let are_inside = self.encoding.encode(fixings, &mut self.scratch) && !self.derivation.is_empty;
        let window = self.given.window_in(&self.encoding).filter(|_| are_inside).unwrap_or((1, 0));
        // Windows that differ only beyond the greatest count are the same restriction.
        let (earlier, total) = (self.restriction.window(), self.restriction.total_units());
        let is_same = earlier.0 == window.0 && earlier.1.min(total) == window.1.min(total);
        Ok(self.restriction.replace(self.model.problem(), &self.scratch, window) || !is_same)
    }
}

fn check_rows(problem: &Problem, quantity: impl Fn(usize) -> i64 + Copy) -> Result<()> {
    let Some(row) = (0..problem.constraints()).find(|&row| breaks(problem, row, quantity)) else {
        return Ok(());
    };
    let used = problem.activity(row, quantity);
    Err(Error::Data(match problem.limits(row) {
        (_, Some(upper)) if used > upper => {
            format!("the incumbent uses {used} of row {}, whose capacity is {upper}", Index(row))
        }
        (lower, _) => {
            format!(
                "the incumbent reaches {used} in row {}, whose lower limit is {}",
                Index(row),
                lower.unwrap_or_default()
            )
        }
    }))
}

/// Whether these quantities break a row that holds no continuous item.
pub(super) fn breaks(problem: &Problem, row: usize, quantity: impl Fn(usize) -> i64) -> bool {
    let is_whole = || problem.terms(row).numbers().all(|term| !problem.is_continuous(term.0));
    (!problem.domains().has_continuous() || is_whole()) && !problem.keeps_row(row, quantity)
}

pub(super) fn is_within_bounds(problem: &Problem, item: usize, quantity: i64) -> bool {
    let [least, most] = problem.domains().whole_range(item);
    quantity.unsigned_abs() < 1 << 53 && (least..=most).contains(&(quantity as f64))
}

/// A fixing from 0 up to a lower bound is no mistake, since a host may branch on it. It leaves no solution.
pub(super) fn check_fixings(
    problem: &Problem,
    fixings: impl Iterator<Item = Option<i64>> + Clone,
) -> Result<()> {
    // Without an early exit, the usual pass runs on vector instructions.
    let are_binary = || fixings.clone().fold(true, |all, fixing| all & (fixing.unwrap_or(0) as u64 <= 1));
    if problem.domains().are_binary() && are_binary() {
        return Ok(());
    }
    for (item, quantity) in fixings.enumerate().filter_map(|(item, fixing)| Some((item, fixing?))) {
        let is_short = (0.0..problem.domains().whole_range(item)[0]).contains(&(quantity as f64));
        if problem.is_continuous(item) {
            return Err(Error::Argument(format!(
                "{} is continuous, and cannot be fixed",
                problem.item_label(item)
            )));
        } else if !is_short && !is_within_bounds(problem, item, quantity) {
            return Err(out_of_bounds(problem, "fixings", item, quantity));
        }
    }
    Ok(())
}

fn out_of_bounds(problem: &Problem, source: &str, item: usize, quantity: i64) -> Error {
    let [least, most] = problem.domains().whole_range(item);
    Error::Argument(format!(
        "{source} has {quantity} for item {}, and must have {least} to {most}",
        Index(item)
    ))
}
