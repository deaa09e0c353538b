//! What is proven about every wanted solution. It only narrows.

use crate::model::{Cutoff, Restriction, Window};

/// The item counts `lower..=upper`. When nothing is wanted it is `1..=0`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct CountRange {
    /// No wanted solution has fewer items.
    pub lower: usize,
    /// No wanted solution has more items.
    pub upper: usize,
}

impl CountRange {
    pub(crate) const EMPTY: Self = Self { lower: 1, upper: 0 };

    /// Whether no count is left, so that a host can prune.
    pub fn is_empty(self) -> bool {
        self.lower > self.upper
    }

    /// The number of counts left.
    pub fn width(self) -> usize {
        self.upper.saturating_add(1).saturating_sub(self.lower)
    }
}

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
    range: CountRange,
    upper_bound: i64,
}

impl Proven {
    /// What the restriction says by itself.
    pub fn of(restriction: &Restriction) -> Self {
        let range =
            restriction.counts().map_or(CountRange::EMPTY, |(lower, upper)| CountRange { lower, upper });
        Self { range, upper_bound: restriction.upper_bound() }
    }

    /// What a checkpoint says.
    pub fn stated(range: CountRange, upper_bound: i64) -> Self {
        Self { range, upper_bound }
    }

    /// What is left for the solutions that `cutoff` admits.
    pub fn under(self, cutoff: Cutoff) -> Self {
        if cutoff.admits(self.upper_bound) { self } else { Self { range: CountRange::EMPTY, ..self } }
    }

    pub fn range(&self) -> CountRange {
        self.range
    }

    /// The range's ends, unless it is empty.
    pub fn counts(&self) -> Option<Window> {
        (!self.is_empty()).then_some((self.range.lower, self.range.upper))
    }

    pub fn is_empty(&self) -> bool {
        self.range.is_empty()
    }

    /// No wanted solution is worth more.
    pub fn upper_bound(&self) -> i64 {
        self.upper_bound
    }

    /// Takes in what was proven about the same wanted solutions elsewhere.
    pub fn join(&mut self, other: Self) {
        self.narrow(other.range.lower, other.range.upper);
        self.tighten_upper_bound(other.upper_bound.into());
    }

    /// Takes in that every wanted solution has from `lower` to `upper` items.
    pub(super) fn narrow(&mut self, lower: usize, upper: usize) {
        let range = CountRange { lower: self.range.lower.max(lower), upper: self.range.upper.min(upper) };
        self.range = if range.is_empty() { CountRange::EMPTY } else { range };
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
        self.range = CountRange::EMPTY;
    }

    /// Takes in that no wanted solution is worth more than `bound`.
    pub(super) fn tighten_upper_bound(&mut self, bound: i128) {
        match i64::try_from(bound.min(self.upper_bound.into())) {
            Ok(bound) if bound > i64::MIN => self.upper_bound = bound,
            _ => self.set_infeasible(),
        }
    }
}
