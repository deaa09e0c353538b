//! One side of a row in whole numbers. Every solution of the stated row keeps it.

use super::survey::{Survey, as_it_is, fill, power, typed_at};
use super::{Grid, Scaler, Span, Unfit};
use crate::model::{Decimal, Terms};

/// Rounding may loosen a row by this share of its numbers, and no more.
const MOST_LOSS: f64 = 1e-9;
/// The intervals of the weights of items of either sign may loosen it by this share.
const MOST_LEEWAY: f64 = 1e-6;
/// It covers the error of a power of ten and of two products.
const FLOAT_ERROR: f64 = 1e-15;

/// An upper limit on a row, or on its negation.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Side {
    pub is_lower: bool,
    pub limit: Decimal,
}

#[derive(Debug, Clone, Copy)]
enum Unit {
    /// The row was multiplied by ten to this power.
    Places(u32),
    Grid(Grid),
}

/// How a side's whole weights relate to the stated ones.
#[derive(Debug, Clone, Copy)]
pub(crate) struct RowScale {
    unit: Unit,
    /// What the capacity gains, since the whole row counts from each item's least value.
    gain: i128,
    pub has_computed: bool,
    /// Whether some weights were cut down to what the limit needs, so that they hold for no other limit.
    pub is_clipped: bool,
}

impl RowScale {
    fn new(unit: Unit, at_least: i128) -> Self {
        Self { unit, gain: -at_least, has_computed: false, is_clipped: false }
    }

    /// The capacity of the whole row. `None` if its weights cannot tell what keeps this limit from what does not.
    #[inline]
    pub fn capacity(&self, limit: Decimal) -> Option<i128> {
        let capacity = match self.unit {
            Unit::Places(places) => limit.floor_at(places),
            Unit::Grid(grid) => {
                let exact = limit.to_f64();
                // A typed limit with so many digits may lie within the slop of a sum that it rules out.
                if !limit.looks_computed() && limit.parts().0.unsigned_abs() >= 10u128.pow(13) {
                    return None;
                }
                let fitting = (exact / if exact < 0.0 { grid.most } else { grid.least }).floor();
                let next_breaks = (fitting + 1.0) * grid.step - grid.noise > exact;
                (next_breaks || fitting.abs() > 1e15).then_some(fitting as i128)?
            }
        };
        Some(capacity.saturating_add(self.gain))
    }

    /// About what the row was multiplied by.
    pub fn factor(&self) -> f64 {
        match self.unit {
            Unit::Places(places) => power(places.min(300)),
            Unit::Grid(grid) => 1.0 / grid.step,
        }
    }

    /// The power of ten by which the row was multiplied, unless it was put on a grid.
    pub fn places(&self) -> Option<u32> {
        if let Unit::Places(places) = self.unit { Some(places) } else { None }
    }
}

/// A weight beyond these decides the row alone, as soon as its item is above 0: the first keeps it, and the second
/// breaks it. So would any other weight beyond them, and a smaller one leaves room for the digits of the rest.
#[derive(Clone, Copy)]
struct Clip([f64; 2]);

impl Clip {
    const NONE: Self = Self([f64::NEG_INFINITY, f64::INFINITY]);

    fn of(terms: Terms, side: Side, span: impl Fn(usize) -> Span) -> Self {
        let (mut most, mut relief) = (0.0, 0.0);
        for term in 0..terms.len() {
            let (weight, span) = (signed(terms.roughly(term), side), span(terms.item(term)));
            let ends = [span.least, span.most()].map(|end| weight * end as f64);
            (most, relief) = (most + ends[0].max(ends[1]).max(0.0), relief - ends[0].min(ends[1]).min(0.0));
        }
        // Twice what is needed covers the error of the doubles, and the intervals.
        let limit = side.limit.to_f64();
        Self([-2.0 * (most + (-limit).max(0.0)), 2.0 * (relief + limit.max(0.0))])
    }

    /// The weight that stands in for one that is beyond the clip.
    #[inline]
    fn stand_in(self, weight: f64, span: Span) -> Option<f64> {
        let clipped = weight.clamp(self.0[0], self.0[1]);
        (clipped != weight && span.least == 0).then_some(clipped.abs().copysign(weight))
    }
}

#[inline]
fn signed<T: std::ops::Neg<Output = T>>(weight: T, side: Side) -> T {
    if side.is_lower { -weight } else { weight }
}

impl Scaler {
    /// Writes a whole weight for each term, negated for a lower limit. The scale has a capacity for this side's limit.
    #[inline]
    pub fn row(
        &mut self,
        terms: Terms,
        side: Side,
        span: impl Fn(usize) -> Span + Copy,
        whole: &mut [i64],
    ) -> Result<RowScale, Unfit> {
        match fill(terms, span, whole, |term| Some(signed(as_it_is(terms, term)?, side))) {
            Some(at_least) => Ok(RowScale::new(Unit::Places(0), at_least)),
            None => self.row_of_fractions(terms, side, span, whole),
        }
    }

    fn row_of_fractions(
        &mut self,
        terms: Terms,
        side: Side,
        span: impl Fn(usize) -> Span + Copy,
        whole: &mut [i64],
    ) -> Result<RowScale, Unfit> {
        let survey = self.survey(terms, span, |_| false)?;
        if let Some(grid) = self.grid(terms, span, &survey)
            && let Some(at_least) =
                fill(terms, span, whole, |term| Some(signed(grid.multiple(terms.roughly(term)), side)))
            && let scale = RowScale::new(Unit::Grid(grid), at_least)
            && scale.capacity(side.limit).is_some()
        {
            return Ok(RowScale { has_computed: true, ..scale });
        }
        match self.at_places(terms, side, span, (survey, Clip::NONE), whole) {
            Err(_) if survey.typed_places > 0 || survey.has_computed() => {
                let clip = Clip::of(terms, side, span);
                let is_clipped =
                    |term| clip.stand_in(signed(terms.roughly(term), side), span(terms.item(term))).is_some();
                let survey = self.survey(terms, span, is_clipped)?;
                let scale = self.at_places(terms, side, span, (survey, clip), whole)?;
                Ok(RowScale { is_clipped: true, ..scale })
            }
            scale => scale,
        }
    }

    fn at_places(
        &self,
        terms: Terms,
        side: Side,
        span: impl Fn(usize) -> Span + Copy,
        (mut survey, clip): (Survey, Clip),
        whole: &mut [i64],
    ) -> Result<RowScale, Unfit> {
        let stand_in = |term: usize| clip.stand_in(signed(terms.roughly(term), side), span(terms.item(term)));
        let stand_ins =
            (0..terms.len()).filter_map(|term| Some(stand_in(term)?.abs() * span(terms.item(term)).reach()));
        survey.typed_total += stand_ins.sum::<f64>();
        let (places, mut loss, mut leeway) = (survey.places(), 0.0, 0.0);
        let factor = power(places);
        let weight = |term: usize| {
            let (weight, span) = (signed(terms.roughly(term), side), span(terms.item(term)));
            let radius = self.radii[term] + FLOAT_ERROR * weight.abs();
            let scaled = match stand_in(term) {
                Some(stand_in) => (stand_in * factor).trunc() + 1f64.copysign(stand_in),
                None if self.radii[term] == 0.0 => {
                    return signed(typed_at(terms, term, places).max(-i128::MAX), side).try_into().ok();
                }
                None => {
                    loss += if weight.abs() * factor * MOST_LOSS < 1.0 { span.reach() } else { 0.0 };
                    // Under a negative value the lenient end is the other one, so the capacity makes up for it.
                    leeway += if span.least < 0 && span.most() > 0 {
                        (2.0 * radius * factor + 1.0) * -span.least as f64
                    } else {
                        0.0
                    };
                    match span.most() > 0 {
                        true => ((weight - radius) * factor).floor(),
                        false => ((weight + radius) * factor).ceil(),
                    }
                }
            };
            (scaled.abs() < 9e18).then_some(scaled as i64)
        };
        let at_least = fill(terms, span, whole, weight).ok_or(survey.unfit())?;
        let size = survey.size(side.limit.to_f64()) * factor;
        if loss > MOST_LOSS * size {
            return Err(Unfit::TooManyDigits);
        } else if leeway > MOST_LEEWAY * size {
            return Err(Unfit::TooWide);
        }
        let scale = RowScale::new(Unit::Places(places), at_least - (leeway * 1.001).ceil() as i128);
        Ok(RowScale { has_computed: survey.has_computed(), ..scale })
    }
}
