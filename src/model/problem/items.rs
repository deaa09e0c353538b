//! The bounds and the kind of each item, and which of them are counted.

use super::Problem;
use crate::base::error::{Error, Result, check_length};
use crate::base::memory::{self, OutOfMemory};
use crate::model::{Decimal, Number, Precision, Span};

/// A range of this width is probably a way to write "no limit", so presolve looks for a narrower one.
pub(crate) const WIDE: f64 = 65_536.0;

/// The values that one variable may take.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Item {
    /// `None` is no bound.
    pub lower: Option<Decimal>,
    /// `None` is no bound.
    pub upper: Option<Decimal>,
    /// Whether it may lie between whole numbers. A solver takes a continuous item that an equation defines, or that
    /// shares no row with another such item once those are substituted.
    pub is_continuous: bool,
}

impl Item {
    /// A whole number between two bounds.
    pub fn whole(lower: Option<i64>, upper: Option<i64>) -> Self {
        Self { lower: lower.map(Decimal::from), upper: upper.map(Decimal::from), is_continuous: false }
    }

    /// A whole number from 0 to `most`.
    pub fn up_to(most: i64) -> Self {
        Self::whole(Some(0), Some(most))
    }

    /// The same whole numbers between whole bounds.
    pub(crate) fn rounded(self) -> Self {
        let down = |bound: Decimal| match bound.places() {
            0 => bound,
            _ => Decimal::new(Number::of_decimal(bound, Precision::Double).greatest().floor_at(0), 0),
        };
        Self { lower: self.lower.map(|lower| -down(-lower)), upper: self.upper.map(down), ..self }
    }

    /// The upper bound, if this is a whole number from 0 to there.
    pub(crate) fn quantity(self) -> Option<i64> {
        self.upper?.to_i64().filter(|&most| most >= 0 && self == Self::up_to(most))
    }

    /// The least and the greatest whole number within the bounds. One that a double cannot hold is moved outwards.
    fn whole_range(self, precision: Precision) -> [f64; 2] {
        let end = |bound: Option<Decimal>| {
            let whole =
                bound.map_or(i128::MAX, |bound| Number::of_decimal(bound, precision).greatest().floor_at(0));
            if whole >= 1 << 53 { f64::INFINITY } else { whole.max(-1 << 53) as f64 }
        };
        [0.0 - end(self.lower.map(|lower| -lower)), end(self.upper)]
    }
}

/// Items of one kind share their entry, since even a large model has few kinds as a rule.
#[derive(Debug, Clone, Copy)]
struct Kind {
    item: Item,
    whole_range: [f64; 2],
}

#[derive(Debug, Default)]
pub(crate) struct Items {
    /// Both are empty if each item is 0 or 1.
    kinds: Vec<Kind>,
    kind_of: Vec<u32>,
    /// Empty if all whole-number items are counted.
    counted: Vec<bool>,
    has_continuous: bool,
    /// Whether some whole-number item has a wide or an empty range.
    has_irregular: bool,
}

impl Items {
    pub fn new(
        items: impl Iterator<Item = Item>,
        precision: Precision,
    ) -> std::result::Result<Self, OutOfMemory> {
        // The kinds of an ordinary model come in runs, or take turns.
        const RECENT: usize = 4;
        let mut new = Self::default();
        for item in items {
            let item = Item {
                lower: item.lower.map(Decimal::as_read),
                upper: item.upper.map(Decimal::as_read),
                ..item
            };
            let known = (0..new.kinds.len()).rev().take(RECENT).find(|&kind| new.kinds[kind].item == item);
            memory::push(&mut new.kind_of, known.unwrap_or(new.kinds.len()) as u32)?;
            if known.is_none() {
                let whole_range @ [least, most] = item.whole_range(precision);
                new.has_continuous |= item.is_continuous;
                new.has_irregular |= !(0.0..WIDE).contains(&(most - least)) || least.abs() >= 1e9;
                memory::push(&mut new.kinds, Kind { item, whole_range })?;
            }
        }
        Ok(if new.kinds.iter().all(|kind| kind.item == Item::up_to(1)) { Self::default() } else { new })
    }

    pub fn are_binary(&self) -> bool {
        self.kinds.is_empty()
    }

    /// Whether the algorithms take all items with their stated bounds, whatever the rows and the request are.
    pub fn are_plain(&self) -> bool {
        !self.has_continuous && !self.has_irregular
    }

    pub fn has_continuous(&self) -> bool {
        self.has_continuous
    }

    /// The least and the greatest value of a whole-number item. They may be infinite.
    #[inline]
    pub fn whole_range(&self, item: usize) -> [f64; 2] {
        self.kind_of.get(item).map_or([0.0, 1.0], |&kind| self.kinds[kind as usize].whole_range)
    }

    /// The same for a plain item.
    #[inline]
    pub fn span(&self, item: usize) -> Span {
        if self.are_binary() { Span::BINARY } else { Span::between(self.whole_range(item)) }
    }

    pub fn try_clone(&self) -> std::result::Result<Self, OutOfMemory> {
        let (kinds, kind_of) = (memory::copied(&self.kinds)?, memory::copied(&self.kind_of)?);
        Ok(Self { kinds, kind_of, counted: memory::copied(&self.counted)?, ..*self })
    }
}

impl Problem {
    /// The bounds and the kind of `item`. Panics if it is out of range.
    pub fn item(&self, item: usize) -> Item {
        assert!(item < self.items(), "there is no item {item}");
        self.items.kind_of.get(item).map_or(Item::up_to(1), |&kind| self.items.kinds[kind as usize].item)
    }

    /// Whether `item` adds to the count. At first all whole-number items do.
    pub fn is_counted(&self, item: usize) -> bool {
        !self.is_continuous(item) && self.items.counted.get(item).copied().unwrap_or(true)
    }

    /// Lets each item be taken from 0 up to `most[item]` times. The count is then the number of units.
    pub fn set_quantities(&mut self, most: &[u32]) -> Result<()> {
        check_length("the quantities", most.len(), self.items(), "items")?;
        self.replace_items(most.iter().map(|&most| Item::up_to(most.into())))
    }

    /// Gives each item its bounds and its kind. Bounds that leave no value make the problem infeasible.
    ///
    /// ```
    /// let mut problem = mkb::Problem::new(&[-3, -2], &[[0; 2]; 0], &[])?;
    /// problem.set_items(&[mkb::Item::whole(Some(0), None); 2])?;
    /// problem.add_row(&[(0, 2), (1, 1)], Some(7), None)?;
    /// let mut solver = mkb::Solver::new(problem)?;
    /// solver.solve()?;
    /// assert_eq!(solver.solution().map(|best| best.value), Some((-11).into()));
    /// # Ok::<(), mkb::Error>(())
    /// ```
    pub fn set_items(&mut self, items: &[Item]) -> Result<()> {
        check_length("the items", items.len(), self.items(), "items")?;
        self.replace_items(items.iter().copied())
    }

    pub(crate) fn replace_items(&mut self, items: impl Iterator<Item = Item>) -> Result<()> {
        let items =
            Items { counted: memory::copied(&self.items.counted)?, ..Items::new(items, self.precision)? };
        let old = std::mem::replace(&mut self.items, items);
        self.check().inspect_err(|_| self.items = old)
    }

    /// Takes items without a check.
    pub(crate) fn set_derived_items(&mut self, items: Items) {
        self.items = items;
    }

    /// Makes the count the sum of the items that are marked, or of all whole-number items if `counted` is empty.
    pub fn set_counted(&mut self, counted: &[bool]) -> Result<()> {
        if !counted.is_empty() {
            check_length("the counted items", counted.len(), self.items(), "items")?;
        }
        if let Some(item) = (0..counted.len()).find(|&item| counted[item] && self.is_continuous(item)) {
            let label = self.item_label(item);
            return Err(Error::Argument(format!(
                "{label} is continuous, and only whole numbers can be counted"
            )));
        }
        self.items.counted = memory::copied(if counted.contains(&false) { counted } else { &[] })?;
        Ok(())
    }

    #[inline]
    pub(crate) fn domains(&self) -> &Items {
        &self.items
    }

    #[inline]
    pub(crate) fn is_continuous(&self, item: usize) -> bool {
        self.items.has_continuous && self.items.kinds[self.items.kind_of[item] as usize].item.is_continuous
    }

    pub(crate) fn may_count_below_zero(&self) -> bool {
        let is_negative = |item: usize| self.is_counted(item) && self.items.whole_range(item)[0] < 0.0;
        !self.items.are_binary() && (0..self.items()).any(is_negative)
    }

    /// Whether every item is a whole number and is counted.
    pub(crate) fn counts_all(&self) -> bool {
        self.items.counted.is_empty() && !self.items.has_continuous
    }
}
