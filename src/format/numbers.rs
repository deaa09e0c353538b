//! A list of exact numbers at eight bytes each.

use crate::base::error::Result;
use crate::base::memory;
use crate::model::Decimal;

const PLACE_BITS: u32 = 6;
/// In place of a count of places: the other bits index `wide`.
const WIDE: i64 = (1 << PLACE_BITS) - 1;
const LARGEST_DIGITS: u128 = 1 << (62 - PLACE_BITS);

#[derive(Debug, Default)]
pub(super) struct Numbers {
    /// The digits, then in the low bits how many of them follow the point.
    packed: Vec<i64>,
    wide: Vec<Decimal>,
}

impl Numbers {
    /// A whole number of this many digits can go to [`Self::push_short`].
    pub const SHORT_DIGITS: usize = 16;

    pub fn len(&self) -> usize {
        self.packed.len()
    }

    /// Appends `digits / 10^places`.
    #[inline]
    pub fn push_short(&mut self, digits: i64, places: u32) -> Result<()> {
        Ok(memory::push(&mut self.packed, digits << PLACE_BITS | i64::from(places))?)
    }

    pub fn push(&mut self, number: Decimal) -> Result<()> {
        let (places, digits) = (number.places(), number.floor_at(number.places()));
        if i64::from(places) < WIDE && digits.unsigned_abs() < LARGEST_DIGITS {
            return self.push_short(digits as i64, places);
        }
        self.push_short(self.wide.len() as i64, WIDE as u32)?;
        Ok(memory::push(&mut self.wide, number)?)
    }

    pub fn collect(numbers: impl IntoIterator<Item = Decimal>) -> Result<Self> {
        let mut numbers = numbers.into_iter();
        let mut list = Self { packed: memory::with_capacity(numbers.size_hint().0)?, wide: Vec::new() };
        numbers.try_for_each(|number| list.push(number))?;
        Ok(list)
    }

    /// The numbers at `indices`.
    pub fn select(&self, indices: impl ExactSizeIterator<Item = usize>) -> Result<Self> {
        if !self.wide.is_empty() {
            return Self::collect(indices.map(|index| self.get(index)));
        }
        Ok(Self { packed: memory::collected(indices.map(|index| self.packed[index]))?, wide: Vec::new() })
    }

    pub fn negate(&mut self) {
        for packed in self.packed.iter_mut().filter(|packed| **packed & WIDE != WIDE) {
            *packed = -(*packed >> PLACE_BITS) << PLACE_BITS | *packed & WIDE;
        }
        self.wide.iter_mut().for_each(|number| *number = -*number);
    }

    #[inline]
    pub fn get(&self, index: usize) -> Decimal {
        let digits = self.packed[index] >> PLACE_BITS;
        match self.packed[index] & WIDE {
            0 => digits.into(),
            WIDE => self.wide[digits as usize],
            places => Decimal::new(digits.into(), -(places as i32)),
        }
    }

    /// Close enough to judge a layout by, never to compute with.
    #[inline]
    pub fn roughly(&self, index: usize) -> f64 {
        let digits = self.packed[index] >> PLACE_BITS;
        match self.packed[index] & WIDE {
            0 => digits as f64,
            WIDE => self.wide[digits as usize].to_f64(),
            places => digits as f64 / 10f64.powi(places as i32),
        }
    }

    #[inline]
    pub fn is_negative(&self, index: usize) -> bool {
        self.packed[index] < 0 || self.packed[index] & WIDE == WIDE && self.get(index).is_negative()
    }

    pub fn has_negative(&self) -> bool {
        (0..self.len()).any(|index| self.is_negative(index))
    }

    /// The number, if it can be a count.
    pub fn count(&self, index: usize) -> Option<usize> {
        self.get(index).to_i64().and_then(|whole| usize::try_from(whole).ok())
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = Decimal> {
        (0..self.len()).map(|index| self.get(index))
    }
}
