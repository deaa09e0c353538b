//! Ranges that only several rows together give, from an exact LP over the wide items.
//!
//! The other items are moved into the limits at their most lenient. That changes no ray, so it also tells exactly
//! which items the rows bound at all.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use super::coefficient::{fraction, power_of_ten};
use super::dictionary::{Dictionary, Greatest, Line};
use super::ranges::{Cuts, Ranges, Sum, Weight, weights_of};
use crate::base::budget::{Budget, Step};
use crate::model::Decimal;

/// A larger dictionary would take minutes.
const MOST_ENTRIES: usize = 100_000;
/// The interval of a computed weight is allowed for up to this value of its item.
const FARTHEST: f64 = (1u64 << 32) as f64;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Verdict {
    /// The items that are still open have no bound in the LP.
    Done,
    /// If there is any solution, the value grows without limit as this item moves.
    Unbounded(usize),
    TooLarge,
}

impl Ranges<'_> {
    pub fn tighten_by_lp(&mut self, budget: &mut Budget) -> Step<Verdict> {
        let variables = Vec::from_iter((0..self.items.len()).filter(|&item| self.items[item].is_long()));
        let holds_one = |weights: &[Weight]| weights.iter().any(|weight| self.items[weight.item].is_long());
        let rows = self.inequalities().filter(|row| holds_one(&row.weights));
        if (rows.clone().count() + 2 * variables.len()).saturating_mul(variables.len()) > MOST_ENTRIES {
            return Ok(Verdict::TooLarge);
        }
        let unit = |item: usize, value: f64| [Weight { item, value, radius: 0.0 }];
        let mut slacks =
            Vec::from_iter(rows.filter_map(|row| self.slack(&variables, &row.weights, row.limit)));
        for &item in &variables {
            let [least, most] = self.items[item].ends;
            slacks.extend(
                [(1.0, most), (-1.0, -least)]
                    .into_iter()
                    .filter_map(|(sign, end)| self.slack(&variables, &unit(item, sign), end)),
            );
        }
        let profits = Vec::from_iter(weights_of(self.problem.profit_terms()));
        let mut watched =
            Vec::from_iter(variables.iter().map(|&item| line(&variables, &unit(item, 1.0), 0.0)));
        watched.push(line(&variables, &profits, 0.0));
        let Some(mut dictionary) = Dictionary::feasible(slacks, watched, variables.len(), budget)? else {
            self.is_empty = true;
            return Ok(Verdict::Done);
        };
        if let Greatest::Ray(ray) = dictionary.greatest(variables.len(), false, budget)?
            && let Some(item) = self.earner(&variables, &ray)
        {
            return Ok(Verdict::Unbounded(item));
        }
        for (variable, &item) in variables.iter().enumerate() {
            for is_lower in [false, true] {
                if self.items[item].ends[usize::from(!is_lower)].is_infinite()
                    && let Greatest::Whole(most) = dictionary.greatest(variable, is_lower, budget)?
                {
                    let most = most.to_f64().unwrap_or(f64::INFINITY);
                    self.limit(
                        item,
                        if is_lower { [-most, f64::INFINITY] } else { [f64::NEG_INFINITY, most] },
                    );
                }
            }
        }
        self.tighten(Cuts::Continuous, 0, budget).map(|()| Verdict::Done)
    }

    /// The slack of a row in terms of the variables, unless it limits nothing.
    fn slack(&self, variables: &[usize], weights: &[Weight], limit: f64) -> Option<Line> {
        let least = |weight: &Weight| match self.items[weight.item] {
            item if item.is_long() => -weight.radius * FARTHEST,
            item => weight.least(item.ends),
        };
        let room = Sum::of(weights.iter().map(least)).room(limit, 0.0);
        let negated = Vec::from_iter(weights.iter().map(|weight| Weight { value: -weight.value, ..*weight }));
        room.is_finite().then(|| line(variables, &negated, room.next_up()))
    }

    /// The item that earns most along a ray, unless all that the ray earns may come from computed digits.
    fn earner(&self, variables: &[usize], ray: &[BigInt]) -> Option<usize> {
        let shift = ray.iter().map(BigInt::bits).max()?.saturating_sub(500);
        let gain = |variable: usize| {
            self.problem.profit_terms().roughly(variables[variable])
                * (&ray[variable] >> shift).to_f64().unwrap_or(0.0)
        };
        let (net, gross) =
            (0..variables.len()).map(gain).fold((0.0, 0.0), |sum, gain| (sum.0 + gain, sum.1 + gain.abs()));
        let weights = self.inequalities().flat_map(|row| row.weights.iter().copied());
        let is_exact =
            weights.chain(weights_of(self.problem.profit_terms())).all(|weight| weight.radius == 0.0);
        let best = (0..variables.len()).max_by(|&one, &other| gain(one).total_cmp(&gain(other)))?;
        (ray[variables.len()].is_positive() && (is_exact || net > 1e-9 * gross)).then(|| variables[best])
    }
}

/// The terms of the variables and a constant, as whole numbers. The variables are whole, so the constant is rounded down.
fn line(variables: &[usize], weights: &[Weight], constant: f64) -> Line {
    let terms = weights.iter().filter_map(|weight| {
        Some((variables.binary_search(&weight.item).ok()?, Decimal::shortest(weight.value)))
    });
    let factor = power_of_ten(terms.clone().map(|term| term.1.places()).max().unwrap_or(0) as i32);
    let mut line = vec![BigInt::zero(); variables.len() + 1];
    for (variable, number) in terms.chain([(variables.len(), Decimal::shortest(constant))]) {
        line[variable] = (fraction(number) * &factor).floor().to_integer();
    }
    line
}
