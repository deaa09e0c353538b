//! What is proven about every wanted solution. It only narrows.

use crate::model::{Cutoff, Restriction, Window};

/// The item counts `lower..=upper`. When nothing is wanted it is `1..=0`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct CountRange {
    /// No wanted solution has fewer items. It is `i64::MIN` if no bound is known.
    pub lower: i64,
    /// No wanted solution has more items. It is `i64::MAX` if no bound is known.
    pub upper: i64,
}

impl CountRange {
    pub(crate) const EMPTY: Self = Self { lower: 1, upper: 0 };
    pub(crate) const ALL: Self = Self { lower: i64::MIN, upper: i64::MAX };

    /// Whether no count is left, so that a host can prune.
    pub fn is_empty(self) -> bool {
        self.lower > self.upper
    }

    /// The number of counts left.
    pub fn width(self) -> usize {
        if self.is_empty() { 0 } else { (self.upper.abs_diff(self.lower) as usize).saturating_add(1) }
    }
}

const NO_COUNTS: Window = (1, 0);

/// An end of the range.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum End {
    Lower,
    Upper,
}

impl End {
    pub const BOTH: [Self; 2] = [Self::Lower, Self::Upper];

    pub fn of(self, counts: Window) -> usize {
        if self == Self::Lower { counts.0 } else { counts.1 }
    }

    /// The step that leads away from the middle.
    pub fn outwards(self) -> i128 {
        if self == Self::Lower { -1 } else { 1 }
    }

    pub fn opposite(self) -> Self {
        if self == Self::Lower { Self::Upper } else { Self::Lower }
    }
}

/// The range and the bound on the value, in the whole problem's terms. Only this layer can narrow them.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Proven {
    range: Window,
    upper_bound: i64,
}

impl Proven {
    /// What the restriction says by itself.
    pub fn of(restriction: &Restriction) -> Self {
        Self { range: restriction.counts().unwrap_or(NO_COUNTS), upper_bound: restriction.upper_bound() }
    }

    /// What a checkpoint says.
    pub fn stated(range: (usize, usize), upper_bound: i64) -> Self {
        Self { range, upper_bound }
    }

    /// What is left for the solutions that `cutoff` admits.
    pub fn under(self, cutoff: Cutoff) -> Self {
        if cutoff.admits(self.upper_bound) { self } else { Self { range: NO_COUNTS, ..self } }
    }

    /// In the model's counts, which start from the items' least values.
    pub fn range(&self) -> CountRange {
        CountRange { lower: self.range.0 as i64, upper: self.range.1 as i64 }
    }

    /// The range's ends, unless it is empty.
    pub fn counts(&self) -> Option<Window> {
        (!self.is_empty()).then_some(self.range)
    }

    pub fn is_empty(&self) -> bool {
        self.range.0 > self.range.1
    }

    /// No wanted solution is worth more.
    pub fn upper_bound(&self) -> i64 {
        self.upper_bound
    }

    /// Takes in what was proven about the same wanted solutions elsewhere.
    pub fn join(&mut self, other: Self) {
        self.narrow(other.range.0, other.range.1);
        self.tighten_upper_bound(other.upper_bound.into());
    }

    /// Takes in that every wanted solution has from `lower` to `upper` items.
    pub(super) fn narrow(&mut self, lower: usize, upper: usize) {
        let range = (self.range.0.max(lower), self.range.1.min(upper));
        self.range = if range.0 > range.1 { NO_COUNTS } else { range };
    }

    /// Takes in that no wanted solution lies beyond `count` at this end.
    pub(super) fn move_end(&mut self, end: End, count: i128) {
        let clamped = count.clamp(0, usize::MAX as i128) as usize;
        match end {
            End::Lower => self.narrow(clamped, usize::MAX),
            End::Upper if count < 0 => self.set_infeasible(),
            End::Upper => self.narrow(0, clamped),
        }
    }

    /// Takes in that nothing is wanted.
    pub(super) fn set_infeasible(&mut self) {
        self.range = NO_COUNTS;
    }

    /// Takes in that no wanted solution is worth more than `bound`.
    pub(super) fn tighten_upper_bound(&mut self, bound: i128) {
        match i64::try_from(bound.min(self.upper_bound.into())) {
            Ok(bound) if bound > i64::MIN => self.upper_bound = bound,
            _ => self.set_infeasible(),
        }
    }
}
