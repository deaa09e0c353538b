//! The lines of the caller's log.

use std::cell::{Cell, RefCell};
use std::fmt::{self, Arguments, Display};
use std::io::{Cursor, Write};
use std::time::{Duration, Instant};

use super::progress::Standing;
use crate::base::budget::{FIGURES, Tally};
use crate::base::methods::Method;

/// A longer line is cut.
pub(crate) const LONGEST_LINE: usize = 255;
/// The standing is written this often while it changes, and ten times less often while it does not.
const BETWEEN_STANDINGS: Duration = Duration::from_millis(500);

pub(super) type LogCallback = Box<dyn FnMut(&str) + Send>;

/// The log during one call.
pub(super) struct Logger<'a> {
    callback: RefCell<&'a mut LogCallback>,
    start: Instant,
    /// The work of the calls before this one.
    earlier_work: u64,
    last_standing: Cell<(Duration, Option<Standing>)>,
}

impl<'a> Logger<'a> {
    pub fn new(callback: &'a mut LogCallback, earlier_work: u64) -> Self {
        Self {
            callback: RefCell::new(callback),
            start: Instant::now(),
            earlier_work,
            last_standing: Cell::default(),
        }
    }

    /// Writes a line after the time since the call began.
    pub fn write(&self, line: Arguments) {
        let mut text = Cursor::new([0; LONGEST_LINE]);
        let _ = write!(text, "{:8.3} s  {line}", self.start.elapsed().as_secs_f64());
        let bytes = &text.get_ref()[..text.position() as usize];
        (self.callback.borrow_mut())(bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid()));
    }

    /// Writes the standing of a running call, if a line is due.
    pub fn progress(&self, standing: &Standing) {
        let (written, last) = self.last_standing.get();
        let figures = |standing: &Standing| (standing.value, standing.upper_bound, standing.range);
        let has_changed = last.is_none_or(|last| figures(&last) != figures(standing));
        if self.start.elapsed() >= written + BETWEEN_STANDINGS * if has_changed { 1 } else { 10 } {
            self.standing(standing);
        }
    }

    /// Writes a table of what each method has done since the tally stood at `before`.
    pub fn methods(&self, before: &Tally, after: &Tally) {
        let mut used = Method::all().filter(|&method| after.of(method) != before.of(method)).peekable();
        if used.peek().is_some() {
            let [calls, successes, work] = FIGURES;
            self.write(format_args!("{:<16} {calls:>10} {successes:>10} {work:>16}", "method"));
        }
        for method in used {
            let [calls, successes, work] =
                std::array::from_fn(|figure| after.of(method)[figure] - before.of(method)[figure]);
            self.write(format_args!("{:<16} {calls:>10} {successes:>10} {work:>16}", method.name()));
        }
    }

    pub fn standing(&self, standing: &Standing) {
        self.last_standing.set((self.start.elapsed(), Some(*standing)));
        let (lower, upper) = (standing.range.lower, standing.range.upper);
        match (standing.value, standing.upper_bound) {
            (_, None) => self.write(format_args!("no solution is wanted")),
            (None, Some(bound)) => {
                self.write(format_args!("value none, bound {bound}, range {lower} to {upper}"))
            }
            (Some(value), Some(bound)) => {
                let (low, high) = (value.to_f64(), bound.to_f64());
                let gap = 100.0 * (high - low) / low.abs().max(high.abs()).max(f64::MIN_POSITIVE);
                let figures =
                    format_args!("value {value}, bound {bound}, gap {gap:.4}%, range {lower} to {upper}");
                let pace = self.start.elapsed().as_secs_f64()
                    / (standing.counters.work - self.earlier_work + 1) as f64;
                match standing.work_to_proof.filter(|&work| work > 0) {
                    Some(work) => {
                        self.write(format_args!("{figures}, proof in {}", RoughTime(pace * work as f64)))
                    }
                    None => self.write(figures),
                }
            }
        }
    }
}

/// Seconds, shown as the estimate that they are.
#[derive(Debug, Clone, Copy)]
pub struct RoughTime(pub f64);

impl Display for RoughTime {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let units = [("s", 1.0, 100.0), ("min", 60.0, 100.0), ("h", 3600.0, 48.0), ("days", 86400.0, 365.0)];
        match units.into_iter().find(|&(_, seconds, most)| self.0 < seconds * most) {
            Some((unit, seconds, _)) => write!(formatter, "about {:.0} {unit}", (self.0 / seconds).max(1.0)),
            None => write!(formatter, "years"),
        }
    }
}
