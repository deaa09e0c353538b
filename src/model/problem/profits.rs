//! A fast path for scaling new profits. It gives the same numbers as [`Scale::fit_profits`].

use super::{Problem, Scale};
use crate::base::error::Result;
use crate::base::memory;
use crate::model::Decimal;
use crate::model::decimal::{TENS, fifteen_digits};

/// Profits that have been checked for a problem, and are ready to replace its own.
#[derive(Debug, Default)]
pub(crate) struct ScaledProfits {
    pub(super) whole: Vec<i64>,
    pub(super) scale: Option<Scale>,
    /// Each double's digits, and how many of them lie behind the point.
    decimals: Vec<(i64, u32)>,
}

impl ScaledProfits {
    pub fn fill_whole(&mut self, problem: &Problem, profits: &[i64]) -> Result<()> {
        memory::refill(&mut self.whole, 0, profits.len())?;
        if self.store_if_fits(problem, profits.iter().map(|&profit| profit.into())).is_some() {
            self.scale = Some(Scale { places: 0, rounded: false });
            return Ok(());
        }
        self.fill_slowly(problem, |item| Ok(profits[item].into()))
    }

    pub fn fill_doubles(&mut self, problem: &Problem, profits: &[f64]) -> Result<()> {
        memory::refill(&mut self.whole, 0, profits.len())?;
        memory::refill(&mut self.decimals, (0, 0), profits.len())?;
        let mut decimals = std::mem::take(&mut self.decimals);
        self.scale = read_digits(profits, &mut decimals)
            .and_then(|places| self.scale_to_fit(problem, &decimals, places));
        self.decimals = decimals;
        if self.scale.is_some() { Ok(()) } else { self.fill_slowly(problem, |item| profits[item].try_into()) }
    }

    /// The general way, which also names the cause of a refusal.
    fn fill_slowly(&mut self, problem: &Problem, profit: impl Fn(usize) -> Result<Decimal>) -> Result<()> {
        self.scale = Some(Scale::fit_profits(&mut self.whole, |item| problem.quantity(item), profit)?);
        Ok(())
    }

    fn scale_to_fit(
        &mut self,
        problem: &Problem,
        decimals: &[(i64, u32)],
        (exact, sum): (u32, f64),
    ) -> Option<Scale> {
        // The sum only skips scales that cannot fit.
        let room = (0..=exact).rev().find(|&places| sum * 10f64.powi(places as i32) < 1e19)?;
        let places = (0..=room).rev().find(|&places| {
            self.store_if_fits(problem, decimals.iter().map(|&decimal| rounded_at(decimal, places))).is_some()
        })?;
        Some(Scale { places, rounded: places < exact })
    }

    /// Takes the numbers, if their sizes times the quantities sum to less than 2⁶³.
    #[inline]
    fn store_if_fits(&mut self, problem: &Problem, numbers: impl Iterator<Item = i128>) -> Option<()> {
        let mut total = 0;
        for (item, (slot, number)) in self.whole.iter_mut().zip(numbers).enumerate() {
            *slot = number.try_into().ok()?;
            let quantity = problem.quantities.get(item).map_or(1, |&quantity| quantity.max(1));
            total += u128::from(slot.unsigned_abs()) * u128::from(quantity);
        }
        (total <= i64::MAX as u128).then_some(())
    }
}

/// Writes the digits. Returns the most places that any number needs, and the sum of their sizes.
fn read_digits(profits: &[f64], decimals: &mut [(i64, u32)]) -> Option<(u32, f64)> {
    let (mut most_places, mut sum) = (0, 0.0);
    for (decimal, &profit) in decimals.iter_mut().zip(profits) {
        *decimal = fifteen_digits(profit).or_else(|| through_text(profit))?;
        while decimal.1 > most_places && decimal.0 % 10 == 0 {
            *decimal = (decimal.0 / 10, decimal.1 - 1);
        }
        (most_places, sum) = (most_places.max(decimal.1), sum + profit.abs());
    }
    Some((most_places, sum))
}

#[cold]
fn through_text(profit: f64) -> Option<(i64, u32)> {
    let number = Decimal::try_from(profit).ok()?;
    Some((number.floor_at(number.places()).try_into().ok()?, number.places()))
}

/// The number times `10^places`, rounded to a whole one with halves going up.
#[inline]
fn rounded_at((digits, own_places): (i64, u32), places: u32) -> i128 {
    match (own_places <= places, TENS.get(own_places.abs_diff(places) as usize)) {
        (true, Some(&power)) => i128::from(digits) * i128::from(power),
        (true, None) => i128::from(digits.signum()) * i128::MAX,
        (false, Some(&power)) => (digits + power as i64 / 2).div_euclid(power as i64).into(),
        (false, None) => 0,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::random::Random;
    use crate::testing::any_double;

    #[test]
    fn doubles_get_the_numbers_of_the_general_way() {
        let random = &mut Random::new(3);
        for round in 0..3000 {
            let profits: Vec<_> = (0..=round % 6).map(|_| any_double(random)).collect();
            let mut problem = Problem::new(&vec![0; profits.len()], &[[]; 0], &[]).unwrap();
            if round % 5 == 0 {
                let most: Vec<_> = profits.iter().map(|_| random.below(300) as u32).collect();
                problem.set_quantities(&most).unwrap();
            }
            let mut quick = ScaledProfits::default();
            let mut slow = ScaledProfits { whole: vec![0; profits.len()], ..ScaledProfits::default() };
            let result = quick.fill_doubles(&problem, &profits);
            assert_eq!(result, slow.fill_slowly(&problem, |item| profits[item].try_into()));
            assert!(result.is_err() || (quick.scale, quick.whole) == (slow.scale, slow.whole), "{profits:?}");
        }
    }
}
