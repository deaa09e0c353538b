//! A step of which every number is a multiple, as far as its interval tells.
//!
//! Floats look for the step, and nothing rests on finding it. What a grid proves follows from its `noise`.

use super::survey::{Survey, nearest, power};
use super::{Scaler, Span};
use crate::model::Terms;

/// The step is the smallest number divided by at most this. A longer search would only find accidents.
const MOST_DIVISOR: f64 = 1e5;
/// What the doubles of this file may be off by, as a share of their size.
const SLOP: f64 = 1e-15;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Grid {
    /// Every step between these two has a multiple in each interval.
    pub(super) least: f64,
    pub(super) most: f64,
    /// No sum of numbers from the intervals lies further from the same sum of multiples of such a step.
    pub(super) noise: f64,
    pub step: f64,
}

impl Grid {
    /// `numbers` gives each size that is not zero, its radius, and the greatest factor that it has in a sum.
    #[inline(always)]
    pub fn fit(smallest: f64, numbers: impl Iterator<Item = [f64; 3]> + Clone) -> Option<Self> {
        let [_, first_radius, _] = numbers.clone().find(|number| number[0] == smallest)?;
        let [mut least, mut most] = ends(smallest, first_radius);
        let (mut divisor, mut noise) = (1.0, 0.0);
        for [size, radius, reach] in numbers.clone() {
            let [low, high] = ends(size, radius);
            let finer = least_denominator(low / most, high / least, MOST_DIVISOR / divisor)?;
            let multiple = nearest(size / most * finer) as f64;
            (least, most) = ((least / finer).max(low / multiple), (most / finer).min(high / multiple));
            (divisor, noise) = (divisor * finer, noise + Self::noise([[size, radius, reach]].into_iter()));
            // Sums with different multiples have to stay apart.
            if !(least <= most && 4.0 * noise < least) {
                return None;
            }
        }
        let sums = |[sizes, multiples]: [f64; 2], [size, ..]: [f64; 3]| {
            [sizes + size, multiples + nearest(size / most) as f64]
        };
        let [sizes, multiples] = numbers.fold([0.0; 2], sums);
        Some(Self { least, most, noise, step: (sizes / multiples).clamp(least, most) })
    }

    #[inline(always)]
    pub(super) fn noise(numbers: impl Iterator<Item = [f64; 3]>) -> f64 {
        numbers.map(|[size, radius, reach]| 2.0 * (radius + SLOP * size) * reach.max(1.0)).sum()
    }

    #[inline]
    pub fn multiple(&self, number: f64) -> i64 {
        nearest(number / self.step)
    }
}

impl Scaler {
    /// The grid of the surveyed terms. Typed numbers have to be short enough for the slop to join no two of their sums.
    pub(super) fn grid(
        &self,
        terms: Terms,
        span: impl Fn(usize) -> Span + Copy,
        survey: &Survey,
    ) -> Option<Grid> {
        if !survey.has_computed() || survey.typed_total * power(survey.typed_places) >= 0.1 / SLOP {
            return None;
        }
        Grid::fit(survey.least_typed.min(survey.least_computed), self.sizes(terms, span))
    }

    /// The surveyed terms as [`Grid::fit`] takes them.
    pub(super) fn sizes(
        &self,
        terms: Terms,
        span: impl Fn(usize) -> Span + Copy,
    ) -> impl Iterator<Item = [f64; 3]> + Clone {
        let size =
            move |term: usize| [terms.roughly(term).abs(), self.radii[term], span(terms.item(term)).reach()];
        (0..terms.len()).filter(move |&term| terms.doubles()[term] != 0.0).map(size)
    }
}

fn ends(size: f64, radius: f64) -> [f64; 2] {
    let radius = radius + SLOP * size;
    [size - radius, size + radius]
}

/// The least denominator of a fraction from `low` to `high`, by continued fractions. `None` if it is above `most`.
#[inline(always)]
fn least_denominator(mut low: f64, mut high: f64, most: f64) -> Option<f64> {
    let (mut earlier, mut denominator) = (1.0, 0.0);
    while denominator <= most && (0.0..1e15).contains(&low) {
        let whole = low.floor();
        if whole == low || whole + 1.0 <= high {
            let last = if whole == low { whole } else { whole + 1.0 };
            return Some(last * denominator + earlier).filter(|&found| found <= most);
        }
        (earlier, denominator) = (denominator, whole * denominator + earlier);
        (low, high) = (1.0 / (high - whole), 1.0 / (low - whole));
    }
    None
}
