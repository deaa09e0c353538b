//! Scales a row whose decimals do not fit 63 bits, so that every solution of the scaled row keeps the given one.
//!
//! A weight too large for its item ever to be taken first gets a smaller stand-in that still rules the item out,
//! which often leaves room for every digit of the others. What still does not fit is rounded towards the side
//! that the limit guards. That can only lose solutions which all but fill the row, and if "all but" is more
//! than 10⁻¹² of the limit, the row is refused.

use super::scaling::{Scale, too_large};
use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::model::Decimal;

const MOST_LOSS: f64 = 1e-12;

/// The lower and the upper limit.
pub(super) type RowLimits = [Option<Decimal>; 2];

/// How a row's whole weights differ from the given ones. The sizes are in the caller's units.
#[derive(Debug, Clone, Copy)]
pub(super) struct Rounding {
    upwards: bool,
    /// The most by which any solution's sum has moved.
    error: f64,
    /// The same for the solutions that keep the row, which may hold far fewer items.
    loss: f64,
    /// The stand-ins rule their items out while the lower and the upper limit stay within these sizes.
    valid_within: [f64; 2],
}

/// A row to be scaled. Its terms count from 0.
pub(super) struct GivenRow<Q, W> {
    pub row: usize,
    pub limits: RowLimits,
    pub quantity: Q,
    pub weight: W,
}

/// A term that has a stand-in, with its given weight.
pub(super) type SetAside = (usize, Decimal);

impl Rounding {
    pub const NONE: Self = Self { upwards: true, error: 0.0, loss: 0.0, valid_within: [f64::INFINITY; 2] };

    /// For scaling the rounded weights again, when a quantity may have grown to `most`.
    pub fn carried_over(self, most: u32) -> Self {
        let error = self.error * f64::from(most.max(1));
        Self {
            error,
            loss: self.loss * f64::from(most.max(1)),
            valid_within: Self::NONE.valid_within,
            ..self
        }
    }

    /// The limits in whole units. The one that the rounding does not guard moves inwards by the error.
    pub fn whole_limits(self, scale: Scale, limits: RowLimits) -> (Option<i128>, Option<i128>) {
        assert!(self.stand_ins_hold(limits), "new limits are checked before they are set");
        let margin = if self.error > 0.0 { (self.error * scale.factor() * 1.001).ceil() as i128 } else { 0 };
        let (below, above) = if self.upwards { (margin, 0) } else { (0, margin) };
        (
            limits[0].map(|limit| limit.ceil_at(scale.places).saturating_add(below)),
            limits[1].map(|limit| limit.floor_at(scale.places).saturating_sub(above)),
        )
    }

    fn stand_ins_hold(self, [lower, upper]: RowLimits) -> bool {
        let holds = |outwards: Option<Decimal>, within: f64| {
            within == f64::INFINITY
                || outwards.is_some_and(|limit| limit.is_negative() || limit.magnitude() <= within)
        };
        holds(lower.map(|limit| -limit), self.valid_within[0]) && holds(upper, self.valid_within[1])
    }

    /// Refuses limits under which the scaled row would not stand for the given one.
    pub fn check(self, row: usize, limits: RowLimits) -> Result<()> {
        let cause = if !self.stand_ins_hold(limits) {
            "had weights set aside that could not fit its first limits, and might fit these; build it anew"
        } else if self.error > 0.0 && limits[0].is_some() && limits[0] == limits[1] {
            "is an equation with too many digits for 63 bits; round its weights"
        } else if limits.iter().flatten().any(|limit| self.loss > MOST_LOSS * limit.magnitude()) {
            "has too many digits for 63 bits, and rounding would lose more than 10^-12 of its limit; \
             round its weights, or leave out the largest or the smallest"
        } else {
            return Ok(());
        };
        Err(Error::TooLarge(format!("row {row} {cause}")))
    }
}

impl<Q: Fn(usize) -> u32, W: Fn(usize) -> Result<Decimal>> GivenRow<Q, W> {
    /// Fills `whole`, which has a place for each term. `earlier` is what the given weights have been through.
    pub fn scale(&self, whole: &mut [i64], earlier: Rounding) -> Result<(Scale, Rounding, Vec<SetAside>)> {
        let too_large = || too_large(&format!("the weights of row {}", self.row));
        let mut scale =
            Scale::fit(whole, &self.quantity, &self.weight, Decimal::round_at)?.ok_or_else(too_large)?;
        let (mut rounding, mut set_aside) = (earlier, Vec::new());
        if scale.rounded {
            let [least, most] = self.stand_ins(whole.len())?;
            let clip = |weight: Decimal| {
                if weight.is_negative() {
                    weight.max(least.unwrap_or(weight))
                } else {
                    weight.min(most.unwrap_or(weight))
                }
            };
            if earlier.error == 0.0 {
                rounding.upwards = self.limits[1].is_some();
            }
            let round = if rounding.upwards { Decimal::ceil_at } else { Decimal::floor_at };
            scale = Scale::fit(whole, &self.quantity, |term| (self.weight)(term).map(clip), round)?
                .ok_or_else(too_large)?;
            let (mut error, mut is_packing) = (0.0, self.limits[0].is_none());
            for (term, &units) in whole.iter().enumerate() {
                let weight = (self.weight)(term)?;
                if clip(weight) != weight {
                    let side = usize::from(!weight.is_negative());
                    rounding.valid_within[side] = self.limits[side].map_or(0.0, Decimal::magnitude);
                    memory::push(&mut set_aside, (term, weight))?;
                }
                error += scale.decimal(units).plus(-clip(weight)).magnitude() * self.units(term);
                is_packing &= !weight.is_negative();
            }
            // Of very many small weights, only few fit together.
            let loss =
                if is_packing { error.min(self.most_units(whole, scale)? / scale.factor()) } else { error };
            // An error too small for a double is still one.
            rounding.error += if scale.rounded { error.max(f64::MIN_POSITIVE) } else { 0.0 };
            rounding.loss += loss;
        }
        // The margin for the error is computed in doubles, which end there.
        if rounding.error > 0.0 && scale.places > Scale::MOST_PLACES_IN_DOUBLES {
            let advice = "multiply it by a power of ten";
            return Err(Error::TooLarge(format!(
                "row {} has weights too small to round; {advice}",
                self.row
            )));
        }
        rounding.check(self.row, self.limits)?;
        Ok((Scale { rounded: rounding.error > 0.0, ..scale }, rounding, set_aside))
    }

    fn units(&self, term: usize) -> f64 {
        (self.quantity)(term).max(1).into()
    }

    /// A weight below the first breaks the lower limit whatever else is taken, and one above the second the upper.
    fn stand_ins(&self, terms: usize) -> Result<RowLimits> {
        let mut relief = [0.0; 2];
        for term in 0..terms {
            let weight = (self.weight)(term)?;
            relief[usize::from(weight.is_negative())] += weight.magnitude() * self.units(term);
        }
        // A fifth above what could fit, which covers the error of the doubles and the rounding to two digits.
        let stand_in = |side: usize| {
            let room = (self.limits[side]?.magnitude() + relief[side]).max(1e-300);
            let is_closed = self.limits[side] == Some(0.into()) && relief[side] == 0.0;
            format!("{:.1e}", if is_closed { 1.0 } else { 1.2 * room }).parse::<Decimal>().ok()
        };
        Ok([stand_in(0).map(|size| -size), stand_in(1)])
    }

    /// How many units of a packing row's items fit together, given that each weight was rounded up by under one.
    fn most_units(&self, whole: &[i64], scale: Scale) -> Result<f64> {
        let terms = whole.iter().enumerate().filter(|term| *term.1 > 0);
        let mut terms = memory::collected(terms.map(|(term, &weight)| (weight - 1, self.units(term))))?;
        terms.sort_unstable_by_key(|term| term.0);
        let (mut room, mut count) =
            (self.limits[1].map_or(f64::INFINITY, Decimal::magnitude) * scale.factor(), 0.0);
        for (weight, units) in terms {
            let taken = if weight == 0 { units } else { units.min(room.max(0.0) / weight as f64) };
            (room, count) = (room - taken * weight as f64, count + taken);
        }
        Ok(count.ceil())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::random::Random;
    use crate::model::Problem;

    fn number(text: &str) -> Decimal {
        text.parse().unwrap()
    }

    fn with_row(weights: &[Decimal], [lower, upper]: RowLimits) -> Result<Problem> {
        let mut problem = Problem::new(&vec![1; weights.len()], &[[0; 0]; 0], &[])?;
        problem.push_row(weights.iter().map(|&weight| Ok(weight)).enumerate(), lower, upper)?;
        Ok(problem)
    }

    #[test]
    fn an_item_that_cannot_fit_costs_the_others_no_digit() {
        let mut problem = Problem::from_f64(&[1.0; 4], &[[4e18, 0.4, 0.4, 0.4]], &[1.0]).unwrap();
        for _ in 0..2 {
            assert_eq!((problem.weight(0, 0), problem.rounded_rows()), (number("4e18"), 0));
            let keeps = |units: [u32; 4]| problem.keeps_row(0, |item| units[item]);
            assert!(keeps([0, 1, 1, 0]) && !keeps([0, 1, 1, 1]) && !keeps([1, 0, 0, 0]));
            problem.set_quantities(&[2, 1, 1, 1]).unwrap();
        }
        assert!(problem.check_limits(0, [None, Some(number("0.5"))]).is_ok());
        assert!(problem.check_limits(0, [None, Some(number("1.5"))]).is_err());
        assert!(problem.check_limits(0, [None, None]).is_err());
    }

    #[test]
    fn a_row_that_would_lose_too_much_is_refused() {
        let refusal = |weights: &[&str], limits| {
            with_row(&Vec::from_iter(weights.iter().map(|text| number(text))), limits)
                .unwrap_err()
                .to_string()
        };
        assert!(refusal(&["-4e18", "0.4", "0.4"], [None, Some(1.into())]).contains("10^-12 of its limit"));
        assert!(refusal(&["4e18", "0.4", "0.4"], [Some(1.into()), None]).contains("10^-12 of its limit"));
        assert!(refusal(&["1", "1e-30"], [Some(1.into()); 2]).contains("is an equation"));
        let tiny = ["1e-290", "2e-290"].map(|limit| Some(number(limit)));
        assert!(refusal(&["1e-290", "1e-320"], tiny).contains("too small to round"));
    }

    #[test]
    fn many_small_weights_under_a_small_capacity_are_taken() {
        let mut random = Random::new(1);
        let weights = Vec::from_iter((0..100_000).map(|_| random.fraction()));
        assert_eq!(Problem::from_f64(&weights, &[&weights], &[100.0]).unwrap().rounded_rows(), 2);
    }

    #[test]
    fn a_scaled_row_admits_nothing_that_breaks_the_given_one_and_all_that_is_well_inside() {
        const WEIGHTS: [&str; 8] =
            ["1", "2", "0.5", "1e-22", "3e-25", "0.333333333333333333333333", "1e17", "7e9"];
        let (mut random, mut rounded, slack) = (Random::new(2), 0, number("1e-11"));
        for _ in 0..1000 {
            let weights = Vec::from_iter(
                (0..5).map(|_| number(WEIGHTS[random.below(8)]).negated_if(random.below(5) == 0)),
            );
            let [lower, upper] = [1, 2].map(|size| Some(Decimal::from(size)));
            let limits = [[None, upper], [lower, None], [lower, upper]][random.below(3)];
            let Ok(mut problem) = with_row(&weights, limits) else { continue };
            let most = 1 + random.below(2) as u32;
            if most > 1 && problem.set_quantities(&[most; 5]).is_err() {
                continue;
            }
            rounded += problem.rounded_rows();
            for code in 0..(most + 1).pow(5) {
                let units = |item: usize| code / (most + 1).pow(item as u32) % (most + 1);
                let term = |item: usize| weights[item].times(i64::from(units(item)).into());
                let sum = (0..5).map(term).fold(Decimal::default(), Decimal::plus);
                let is_inside = |by: Decimal| {
                    limits[0] <= Some(sum.plus(-by)) && limits[1].is_none_or(|upper| sum.plus(by) <= upper)
                };
                let is_kept = problem.keeps_row(0, units);
                assert!(
                    if is_kept { is_inside(0.into()) } else { !is_inside(slack) },
                    "{weights:?} {limits:?} {code}"
                );
            }
        }
        assert!(rounded > 200, "{rounded}");
    }
}
