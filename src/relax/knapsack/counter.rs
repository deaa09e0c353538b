//! How many numbers fit under a limit, and how few reach a goal: a row's bounds on the count.

use super::select::fitting_prefix;
use crate::base::budget::{Budget, STRETCH, Step};
use crate::base::memory;

/// Numbers of any sign, of which only how many can be picked matters.
#[derive(Debug, Default)]
pub(crate) struct Counter {
    /// Those that are not negative.
    numbers: Vec<i64>,
    total: i64,
    negatives: usize,
    negative_total: i64,
}

impl Counter {
    /// Takes one number from each element. Their magnitudes sum to less than 2⁶³.
    pub fn load<T>(
        &mut self,
        source: &[T],
        number: impl Fn(&T) -> i64,
        budget: &mut Budget,
    ) -> Step<&mut Self> {
        self.numbers.clear();
        memory::reserve(&mut self.numbers, source.len())?;
        (self.total, self.negative_total) = (0, 0);
        for chunk in source.chunks(STRETCH) {
            budget.spend(chunk.len() as u64)?;
            let numbers = chunk.iter().map(&number);
            let (total, signs) =
                numbers.clone().fold((0, 0), |(total, signs), number| (total + number, signs | number));
            self.total += total;
            if signs < 0 {
                self.negative_total += numbers.clone().map(|number| number.min(0)).sum::<i64>();
                self.numbers.extend(numbers.filter(|&number| number >= 0));
            } else {
                self.numbers.extend(numbers);
            }
        }
        self.negatives = source.len() - self.numbers.len();
        Ok(self)
    }

    /// The most numbers whose sum is at most `room`, if any count will do.
    pub fn most_that_fit(&mut self, room: i128, budget: &mut Budget) -> Step<Option<usize>> {
        let room = (room - i128::from(self.negative_total)).clamp(-1, i64::MAX.into()) as i64;
        if room < 0 {
            return Ok(None);
        }
        let prefix = fitting_prefix(&mut self.numbers, room, |a, b| a < b, |&number| number, budget)?;
        Ok(Some(self.negatives + prefix.length))
    }

    /// The fewest numbers whose sum is at least `goal`, if any count will do.
    pub fn fewest_that_reach(&mut self, goal: i64, budget: &mut Budget) -> Step<Option<usize>> {
        let left_out = self.most_that_fit(i128::from(self.total) - i128::from(goal), budget)?;
        Ok(left_out.map(|left_out| self.negatives + self.numbers.len() - left_out))
    }
}
