//! A list of stated numbers at eight bytes each.
//!
//! Nearly every number is the shortest decimal of a double, and is kept as that double. The place of any other holds
//! a NaN, whose low bits say where it is.

use super::{Decimal, Number, Precision};
use crate::base::error::Result;
use crate::base::memory::{self, OutOfMemory};

const WIDE_BITS: u64 = (1 << 48) - 1;
/// It points past every wide number, so that a list which was refused half way can be truncated.
const UNSET: f64 = f64::from_bits(f64::NAN.to_bits() | WIDE_BITS);

/// A type in which numbers are given.
pub(crate) trait Given: Copy {
    /// The double that stands for the number, if there is one.
    fn double(self) -> Option<f64>;

    /// The number, unless it is none.
    fn decimal(self) -> Result<Decimal>;
}

impl Given for i32 {
    #[inline]
    fn double(self) -> Option<f64> {
        Some(self.into())
    }

    fn decimal(self) -> Result<Decimal> {
        i64::from(self).decimal()
    }
}

impl Given for i64 {
    #[inline]
    fn double(self) -> Option<f64> {
        (self.unsigned_abs() <= 1 << 53).then_some(self as f64)
    }

    fn decimal(self) -> Result<Decimal> {
        Ok(self.into())
    }
}

impl Given for f64 {
    #[inline]
    fn double(self) -> Option<f64> {
        self.is_finite().then_some(self)
    }

    fn decimal(self) -> Result<Decimal> {
        self.try_into()
    }
}

impl Given for Decimal {
    #[inline]
    fn double(self) -> Option<f64> {
        self.to_double()
    }

    fn decimal(self) -> Result<Decimal> {
        Ok(self)
    }
}

#[derive(Debug, Default)]
pub(crate) struct Values {
    doubles: Vec<f64>,
    wide: Vec<Number>,
}

impl Values {
    pub fn len(&self) -> usize {
        self.doubles.len()
    }

    pub fn reserve(&mut self, more: usize) -> std::result::Result<(), OutOfMemory> {
        memory::reserve(&mut self.doubles, more)
    }

    /// Appends the numbers. A refusal comes with the position of the number at fault.
    #[inline]
    pub fn extend<T: Given>(
        &mut self,
        length: usize,
        number: impl Fn(usize) -> T,
    ) -> std::result::Result<(), (usize, crate::base::error::Error)> {
        self.reserve(length).map_err(|failure| (0, failure.into()))?;
        let start = self.len();
        self.doubles.extend((0..length).map(|place| number(place).double().unwrap_or(UNSET)));
        let are_doubles = self.doubles[start..].iter().fold(true, |all, slot| all & !slot.is_nan());
        for place in
            (0..if are_doubles { 0 } else { length }).filter(|&place| number(place).double().is_none())
        {
            let wide = number(place).decimal().and_then(|exact| Ok(self.widened(Number::Exact(exact))?));
            self.doubles[start + place] = wide.map_err(|error| (place, error))?;
        }
        Ok(())
    }

    /// Appends a number whose meaning does not follow from its digits.
    pub fn push(&mut self, number: Number) -> std::result::Result<(), OutOfMemory> {
        let whole = match number {
            Number::Exact(exact) => exact.to_i64().and_then(Given::double),
            Number::Computed { .. } => None,
        };
        let slot = whole.map_or_else(|| self.widened(number), Ok)?;
        memory::push(&mut self.doubles, slot)
    }

    fn widened(&mut self, number: Number) -> std::result::Result<f64, OutOfMemory> {
        memory::push(&mut self.wide, number)?;
        Ok(f64::from_bits(f64::NAN.to_bits() & !WIDE_BITS | (self.wide.len() as u64 - 1)))
    }

    /// Drops the numbers from `length` on.
    pub fn truncate(&mut self, length: usize) {
        let wide = if self.wide.is_empty() { &[] } else { &self.doubles[length..] };
        let first_wide = wide.iter().find(|slot| slot.is_nan()).map(|slot| slot.to_bits() & WIDE_BITS);
        self.wide.truncate(first_wide.map_or(usize::MAX, |index| index as usize));
        self.doubles.truncate(length);
    }

    /// The numbers at `places`, as those of `items`, or of items 0, 1, 2 and so on if that is empty.
    #[inline]
    pub fn terms<'a>(
        &'a self,
        places: std::ops::Range<usize>,
        items: &'a [u32],
        precision: Precision,
    ) -> Terms<'a> {
        Terms { items, doubles: &self.doubles[places], wide: &self.wide, precision }
    }

    pub fn try_clone(&self) -> std::result::Result<Self, OutOfMemory> {
        Ok(Self { doubles: memory::copied(&self.doubles)?, wide: memory::copied(&self.wide)? })
    }
}

/// The profits, or the weights of one row, each with its item.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Terms<'a> {
    /// Empty if there is a term for each item.
    items: &'a [u32],
    doubles: &'a [f64],
    wide: &'a [Number],
    precision: Precision,
}

impl<'a> Terms<'a> {
    #[inline]
    pub fn len(self) -> usize {
        self.doubles.len()
    }

    #[inline]
    pub fn item(self, term: usize) -> usize {
        self.items.get(term).map_or(term, |&item| item as usize)
    }

    /// The term of `item`, if it has one.
    pub fn find(self, item: usize) -> Option<usize> {
        match self.items.is_empty() {
            true => (item < self.len()).then_some(item),
            false => self.items.binary_search(&(item as u32)).ok(),
        }
    }

    /// Each number's double, or a NaN if it has none.
    #[inline]
    pub fn doubles(self) -> &'a [f64] {
        self.doubles
    }

    /// The same, unless some of them may stand for numbers of single precision.
    #[inline]
    pub fn full_doubles(self) -> Option<&'a [f64]> {
        (self.precision == Precision::Double).then_some(self.doubles)
    }

    #[inline]
    pub fn number(self, term: usize) -> Number {
        let slot = self.doubles[term];
        match slot.is_nan() {
            true => self.wide[(slot.to_bits() & WIDE_BITS) as usize],
            false => Number::of(slot, self.precision),
        }
    }

    /// The nearest double of a term's number, or one that is as near as the number's type allows.
    #[inline(always)]
    pub fn roughly(self, term: usize) -> f64 {
        let slot = self.doubles[term];
        if slot.is_nan() || self.precision == Precision::Single { self.number(term).roughly() } else { slot }
    }

    /// The items whose number is not zero, in order, with that number.
    pub fn numbers(self) -> impl Iterator<Item = (usize, Number)> + Clone + use<'a> {
        let terms = (0..self.len()).filter(move |&term| self.doubles[term] != 0.0);
        terms.map(move |term| (self.item(term), self.number(term)))
    }
}
