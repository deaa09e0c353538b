//! A row, an item or the objective as an exact affine function of the items, while continuous ones are substituted.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::coefficient::{Coefficient, beside_tens, common_step, decimal, fraction, power_of_ten, roughly};
use crate::model::{Decimal, Definition, Grid, Item, Number, Precision, RowLimits, Terms};

/// Whole numbers whose products with their items sum to more than this will not fit a model.
const ROOM: f64 = 4e18;

#[derive(Debug, Clone, Default)]
pub(super) struct Expression {
    pub terms: BTreeMap<usize, Coefficient>,
    pub constant: Coefficient,
    /// The lower and the upper limit.
    pub limits: [Option<Coefficient>; 2],
    /// Whether an equation has been substituted into it, so that its digits are no longer the user's.
    pub is_substituted: bool,
}

/// A row in the numbers of a [`Problem`](crate::Problem).
pub(super) struct DerivedRow {
    pub terms: Vec<(usize, Number)>,
    pub limits: RowLimits,
    /// What the expression was multiplied by.
    pub factor: f64,
}

impl Expression {
    pub fn of(terms: Terms) -> Self {
        Self {
            terms: terms.numbers().map(|(item, number)| (item, Coefficient::of(number))).collect(),
            ..Self::default()
        }
    }

    /// A stated row, and what it was multiplied by. Computed numbers that lie on a grid become its multiples.
    pub fn of_row(terms: Terms, limits: RowLimits, precision: Precision) -> (Self, f64) {
        let limits = limits.map(|limit| limit.map(|limit| Number::of_decimal(limit, precision)));
        let grid = grid_of(terms.numbers().map(|term| term.1).chain(limits.into_iter().flatten()));
        let read = |number: Number| grid.map_or_else(|| Coefficient::of(number), |grid| on(grid, number));
        let terms = terms.numbers().map(|(item, weight)| (item, read(weight))).collect();
        let row = Self { terms, limits: limits.map(|limit| limit.map(read)), ..Self::default() };
        (row, grid.map_or(1.0, |grid| 1.0 / grid.step))
    }

    /// An item between its bounds. A computed bound that is a simple fraction becomes that fraction.
    pub fn of_item(index: usize, item: Item, precision: Precision) -> Self {
        let read = |bound: Decimal| {
            let (one, bound) = (Number::Exact(1.into()), Number::of_decimal(bound, precision));
            grid_of([one, bound].into_iter())
                .map_or(Coefficient::of(bound), |grid| &on(grid, bound) / &on(grid, one))
        };
        let (terms, limits) = ([(index, Coefficient::whole(1))].into(), [item.lower, item.upper]);
        Self { terms, limits: limits.map(|bound| bound.map(read)), ..Self::default() }
    }

    pub fn is_equation(&self) -> bool {
        self.limits[0].is_some() && self.limits[0] == self.limits[1]
    }

    pub fn is_exact(&self) -> bool {
        self.constant.is_exact() && self.terms.values().all(Coefficient::is_exact)
    }

    /// What `item` is if the expression meets `limit`.
    pub fn solved_for(&self, item: usize, limit: &Coefficient) -> Self {
        let negated = -&self.terms[&item];
        let others = self.terms.iter().filter(|term| *term.0 != item);
        let terms = others.map(|(&other, weight)| (other, weight / &negated)).collect();
        Self { terms, constant: &(&self.constant - limit) / &negated, ..Self::default() }
    }

    /// Puts `value` in the place of `item`.
    pub fn substitute(&mut self, item: usize, value: &Self) {
        let Some(factor) = self.terms.remove(&item) else { return };
        self.constant = &self.constant + &(&factor * &value.constant);
        for (&other, weight) in &value.terms {
            let sum = &self.terms.remove(&other).unwrap_or_default() + &(&factor * weight);
            if !sum.may_vanish() {
                self.terms.insert(other, sum);
            }
        }
    }

    /// Moves the lower limit down by the first amount, and the upper limit up by the second.
    pub fn widen(&mut self, [below, above]: [&Coefficient; 2]) {
        let [lower, upper] = &self.limits;
        self.limits = [lower.as_ref().map(|lower| lower - below), upper.as_ref().map(|upper| upper + above)];
    }

    /// The sum of the terms' sizes, each times about how large its item gets.
    pub fn size(&self, reach: &[f64]) -> f64 {
        self.terms.iter().map(|(&item, weight)| weight.size() * reach[item]).sum()
    }

    /// The row in whole numbers if they will fit. Otherwise it is measured in `steps` of its continuous item, if it
    /// has one, and numbers with too many digits get the interval of their rounding.
    pub fn to_row(&self, steps: Option<usize>, reach: &[f64]) -> DerivedRow {
        let step =
            self.terms.values().fold(BigRational::zero(), |step, weight| common_step(step, &weight.value));
        let step = if step.is_zero() { BigRational::one() } else { step };
        let is_whole = self.terms.values().all(Coefficient::is_exact)
            && (self.size(reach) < ROOM * roughly(&step) || !self.is_substituted);
        let unit = match steps.map(|item| &self.terms[&item]) {
            Some(weight) if !is_whole => {
                if weight.is_positive() {
                    weight.clone()
                } else {
                    -weight
                }
            }
            _ => Coefficient::exact(if is_whole { step } else { BigRational::one() }),
        };
        let weight = |item: usize, weight: &Coefficient| match weight / &unit {
            _ if !is_whole && steps == Some(item) => {
                Number::Exact(if weight.is_positive() { 1 } else { -1 }.into())
            }
            whole if is_whole => Number::Exact(saturated(&whole.value)),
            scaled => scaled.to_number(),
        };
        let limit = |limit: &Coefficient, is_lower: bool| {
            let room = &(limit - &self.constant) / &unit;
            let outwards = if is_lower { -&room } else { room }.greatest();
            let rounded = match is_whole {
                true => saturated(&outwards.floor()),
                false => decimal(&outwards).unwrap_or_else(|| {
                    Decimal::shortest(roughly(&outwards).clamp(-1e300, 1e300).next_up().next_up())
                }),
            };
            rounded.negated_if(is_lower)
        };
        DerivedRow {
            terms: self.terms.iter().map(|(&item, coefficient)| (item, weight(item, coefficient))).collect(),
            limits: [true, false]
                .map(|is_lower| self.limits[usize::from(!is_lower)].as_ref().map(|end| limit(end, is_lower))),
            factor: 1.0 / unit.size(),
        }
    }

    /// The least whole number that makes decimals of all the numbers, if they are exact and will fit then.
    pub fn decimal_multiplier(&self, reach: &[f64]) -> Option<BigInt> {
        let numbers = self.terms.values().chain([&self.constant]);
        let (rest, places) = beside_tens(&numbers.fold(BigInt::one(), |all, one| all.lcm(one.value.denom())));
        let factor = roughly(&(power_of_ten(places as i32) * &rest));
        let is_users = !self.is_substituted && rest.is_one();
        (self.is_exact() && (is_users || self.size(reach) * factor < ROOM)).then_some(rest)
    }

    /// The expression as that of a continuous item with these bounds.
    pub fn to_definition(&self, item: usize, stated: Item, reach: &[f64]) -> Definition {
        let multiplier = self.decimal_multiplier(reach);
        let divisor = BigRational::from(multiplier.clone().unwrap_or(BigInt::one()));
        let number = |number: &Coefficient| nearest_decimal(&(&number.value * &divisor));
        Definition {
            item,
            terms: self.terms.iter().map(|(&other, factor)| (other, number(factor))).collect(),
            constant: number(&self.constant),
            divisor: nearest_decimal(&divisor),
            is_exact: multiplier.is_some(),
            bounds: [stated.lower, stated.upper],
        }
    }
}

/// The fraction itself if it is a short decimal, and otherwise its first 18 digits.
pub(super) fn nearest_decimal(number: &BigRational) -> Decimal {
    decimal(number).unwrap_or_else(|| {
        let places = 18 - roughly(number).abs().clamp(1e-300, 1e300).log10() as i32;
        saturated(&(number * power_of_ten(places)).round()).shifted(-places)
    })
}

/// A whole number. One of over 30 digits becomes one that no sum of a model reaches.
fn saturated(whole: &BigRational) -> Decimal {
    let limit = fraction(Decimal::new(1, 29));
    decimal(&whole.clone().clamp(-&limit, limit)).unwrap_or_default()
}

/// The grid of some numbers, if any of them is computed.
fn grid_of(numbers: impl Iterator<Item = Number> + Clone) -> Option<Grid> {
    let sizes =
        numbers.map(|number| [number.roughly().abs(), number.radius(), 1.0]).filter(|size| size[0] > 0.0);
    let smallest = sizes.clone().map(|size| size[0]).reduce(f64::min)?;
    sizes.clone().any(|size| size[1] > 0.0).then(|| Grid::fit(smallest, sizes))?
}

fn on(grid: Grid, number: Number) -> Coefficient {
    Coefficient::whole(grid.multiple(number.roughly()))
}
