//! The grid of a continuous item that shares no row with another.
//!
//! Whatever the whole numbers are, the objective pushes such an item until a row or a bound stops it. There it is that
//! row's limit, less whole multiples of the other weights, over its own weight. So it lies on a grid, and becomes the
//! whole number of steps along that grid.

use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::coefficient::{Coefficient, common_step, decimal, power_of_ten, roughly};
use super::expression::Expression;

/// An exact grid is taken if its step is at least this share of the item's size.
const COARSE: f64 = 1e-7;
/// It is also taken down to this share if it leaves the values decimal, since those share their unit with all others.
const DECIMAL: f64 = 1e-15;
/// Otherwise the item moves in steps of about this share, and is rounded against the push.
const RESOLUTION: f64 = 1e-12;

pub(super) struct ItemGrid {
    pub origin: BigRational,
    pub step: BigRational,
    /// Whether the item is pushed up.
    pub rises: bool,
    /// Whether it comes to rest on a step. Otherwise it ends less than a step short.
    pub is_exact: bool,
    /// About how many steps it can take.
    pub reach: f64,
}

impl ItemGrid {
    /// `rows` are all that hold `item`, its bounds included.
    pub fn of(item: usize, rows: &[&Expression], objective: &Expression, reach: &[f64]) -> Self {
        let profit = objective.terms.get(&item);
        let stops = |rises: bool| -> Vec<Expression> {
            let stop = |row: &&Expression| {
                let limit = row.limits[usize::from(row.terms[&item].is_positive() == rises)].as_ref()?;
                Some(row.solved_for(item, limit))
            };
            rows.iter().filter_map(stop).collect()
        };
        // An item that earns nothing may rest on either side.
        let rises = profit.map_or_else(|| stops(false).is_empty(), Coefficient::is_positive);
        let stops = stops(rises);
        let size = stops.iter().map(|stop| stop.size(reach)).fold(0.0, f64::max);
        let origin = stops.first().map_or(BigRational::zero(), |stop| stop.constant.value.clone());
        let mut step = BigRational::zero();
        for stop in &stops {
            step = common_step(step, &(&stop.constant.value - &origin));
            step = stop.terms.values().fold(step, |step, weight| common_step(step, &weight.value));
        }
        let step = if step.is_zero() { BigRational::one() } else { step };
        let is_decimal =
            |profit: &Coefficient| profit.is_exact() && decimal(&(&profit.value * &step)).is_some();
        let finest = if profit.is_none_or(is_decimal) { DECIMAL } else { COARSE };
        if stops.iter().all(Expression::is_exact) && roughly(&step) >= finest * size {
            // An origin at a bound such as 10⁹ would cost the values that many digits.
            let origin = origin % &step;
            return Self { reach: (size / roughly(&step)).max(1.0), origin, step, rises, is_exact: true };
        }
        let size = if size > 0.0 {
            size
        } else {
            stops.iter().map(|stop| stop.constant.size()).fold(1e-100, f64::max)
        };
        // A step is worth a power of ten, which costs the other profits no digit.
        let worth = profit.map_or(BigRational::one(), |profit| profit.value.abs());
        let least_worth = profit.map_or(0.0, |_| 1e-4 * RESOLUTION * objective.size(reach));
        let exponent = (RESOLUTION * size * roughly(&worth)).max(least_worth).log10().floor();
        let step = power_of_ten(exponent.clamp(-300.0, 300.0) as i32) / worth;
        Self { reach: size / roughly(&step), origin: BigRational::zero(), step, rises, is_exact: false }
    }

    /// The item in terms of its steps, which take its place among the items.
    pub fn expression(&self, item: usize) -> Expression {
        let terms = [(item, Coefficient::exact(self.step.clone()))].into();
        Expression { terms, constant: Coefficient::exact(self.origin.clone()), ..Expression::default() }
    }
}
