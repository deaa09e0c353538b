//! Moves facts from the ranges and the units of the run that proved them to those of this run.
//!
//! Both sets of ranges hold every wanted solution, so a limit that has no exact form here may be weakened.

use super::contents::{Bounds, Facts, Frame, Limit, List, Number};
use crate::base::digest::digest_of;
use crate::base::memory::{self, OutOfMemory};
use crate::model::{Decimal, Encoding, Problem, Scale, saturated};

/// No decimal has more, unless its file is forged.
const MOST_DIGITS: i128 = 10i128.pow(37);

impl Frame {
    pub fn of(encoding: &Encoding, scale: &Scale) -> Result<Self, OutOfMemory> {
        let spans =
            (0..encoding.items()).map(|item| encoding.span(item)).map(|span| (span.least, span.width));
        let (origin, on_grid) = (scale.value(0), |item: usize| encoding.span(item).width > 0);
        let grids = encoding.definitions.iter().filter(|definition| on_grid(definition.item));
        let numbers = grids.flat_map(|grid| [grid.constant, grid.divisor].map(Decimal::to_f64));
        let inexact = [origin.to_f64(), scale.factor()].into_iter().filter(|_| !scale.is_exact());
        Ok(Self {
            spans: memory::collected(spans)?,
            units: scale.is_exact().then(|| exactly([origin, scale.value(1).plus(-origin)])),
            grids: digest_of(numbers.chain(inexact).map(|number| number.to_bits().into())),
        })
    }

    /// The count with each item at its least.
    pub fn least_count(&self, problem: &Problem) -> i128 {
        let counted = self.spans.iter().enumerate().filter(|entry| problem.is_counted(entry.0));
        counted.map(|(_, span)| i128::from(span.0)).sum()
    }
}

pub(super) fn exactly(numbers: [Decimal; 2]) -> [Number; 2] {
    let number = |(digits, exponent): (i128, i32)| Number {
        high: (digits >> 64) as i64,
        low: digits as u64,
        exponent: exponent.into(),
    };
    numbers.map(Decimal::parts).map(number)
}

fn decimal(Number { high, low, exponent }: Number) -> Decimal {
    Decimal::new(
        (i128::from(high) << 64 | i128::from(low)).clamp(-MOST_DIGITS, MOST_DIGITS),
        exponent.clamp(-999, 999) as i32,
    )
}

#[derive(Clone, Copy)]
pub(super) struct Move<'a> {
    from: &'a Frame,
    to: &'a Frame,
    count_shift: i128,
}

impl<'a> Move<'a> {
    /// `None` if the values or the continuous items of one frame cannot be told in the other.
    pub fn between(from: &'a Frame, to: &'a Frame, problem: &Problem) -> Option<Self> {
        let is_exact = from.units.is_some() && to.units.is_some();
        let is_possible =
            from == to || (is_exact && from.grids == to.grids && from.spans.len() == to.spans.len());
        is_possible.then(|| Self {
            from,
            to,
            count_shift: from.least_count(problem) - to.least_count(problem),
        })
    }

    pub fn back(self) -> Self {
        Self { from: self.to, to: self.from, count_shift: -self.count_shift }
    }

    /// Rounded down, which keeps the meaning of an upper bound and of a value that has to be passed.
    pub fn value(self, units: i64) -> i64 {
        let is_finite = units.unsigned_abs() < i64::MAX as u64;
        let frames = self.from.units.zip(self.to.units).filter(|(from, to)| is_finite && from != to);
        let Some((from, to)) = frames else { return units };
        let [[origin, unit], [own_origin, own_unit]] = [from, to].map(|pair| pair.map(decimal));
        saturated(origin.plus(unit.times(units.into())).plus(-own_origin).floor_at(own_unit.places()))
    }

    fn count(self, count: usize) -> Option<usize> {
        (count as i128 + self.count_shift).min(usize::MAX as i128).try_into().ok()
    }

    fn counts(self, (least, most): (usize, usize)) -> (usize, usize) {
        self.count(most)
            .filter(|_| least <= most)
            .map_or((1, 0), |most| (self.count(least).unwrap_or(0), most))
    }

    fn shift(self, item: u32) -> i64 {
        let least = |frame: &Frame| frame.spans.get(item as usize).map_or(0, |span| span.0);
        least(self.from).saturating_sub(least(self.to))
    }

    pub fn apply(self, facts: &mut Facts) {
        if self.from == self.to {
            return;
        }
        (facts.range, facts.upper_bound) = (self.counts(facts.range), self.value(facts.upper_bound));
        for pairs in [&mut facts.witnesses, &mut facts.count_bounds] {
            pairs.retain_mut(|pair| {
                self.count(pair.0).map(|count| *pair = (count, self.value(pair.1))).is_some()
            });
        }
        for search in &mut facts.searches {
            (search.counts, search.cutoff) =
                (search.counts.map(|counts| self.counts(counts)), self.value(search.cutoff));
            search.bounds.iter_mut().for_each(|bounds| self.bounds(bounds));
            search.ties.retain(|&(one, other)| self.shift(one) == self.shift(other));
            search.lists.iter_mut().for_each(|list| self.list(list));
            search.hints_layout = 0;
        }
    }

    fn bounds(self, bounds: &mut Bounds) {
        let [old, new] = [self.from, self.to].map(|frame| frame.spans.get(bounds.item as usize));
        if let Some(&(_, width)) = new.filter(|_| old != new) {
            let moved = |end: i64| end.saturating_add(self.shift(bounds.item)).clamp(0, width);
            *bounds = Bounds { least: moved(bounds.least), most: moved(bounds.most), steps: None, ..*bounds };
        }
    }

    fn list(self, List { sums, links, pieces }: &mut List) {
        for (limit, _) in links {
            match limit {
                Limit::Item(bounds) => self.bounds(bounds),
                Limit::Sum { sum, least, most } => {
                    let terms = sum.and_then(|sum| sums.get(sum as usize));
                    let share =
                        |&(item, weight): &(u32, i64)| i128::from(weight) * i128::from(self.shift(item));
                    let shift = terms.map_or(self.count_shift, |terms| {
                        terms.iter().map(share).fold(0, i128::saturating_add)
                    });
                    [*least, *most] = [*least, *most].map(|end| saturated(shift.saturating_add(end.into())));
                }
            }
        }
        pieces.iter_mut().for_each(|piece| piece.1 = self.value(piece.1));
    }
}
