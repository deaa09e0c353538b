//! Items as 0-1 columns.
//!
//! An item with a range of `width` becomes bundles of 1, 2, 4, ... units and a last one with the rest, which can
//! make up every quantity from its least value to its greatest and no other. The algorithms see each bundle as an item,
//! so everything below the solver is a 0-1 problem. Their counts and values start from the items' least values.

use std::ops::Range;

use super::{Definitions, Problem, Rows, Span, WIDE};
use crate::base::memory::{self, OutOfMemory};

/// The sizes of the bundles that make up `copies`.
pub(crate) fn bundle_sizes(copies: u64) -> impl Iterator<Item = u64> + Clone {
    (0..u64::BITS - copies.leading_zeros()).map(move |bit| (1 << bit).min(copies + 1 - (1 << bit)))
}

/// Whether each bundle is taken to make up `units`, the last first. None may be larger than one more than those before it.
#[inline]
pub(crate) fn spelled<T>(
    bundles: impl DoubleEndedIterator<Item = (T, i64)> + Clone,
    mut units: i64,
) -> impl Iterator<Item = (T, bool)> {
    let mut smaller = bundles.clone().map(|bundle| bundle.1).sum::<i64>();
    bundles.rev().map(move |(column, size)| {
        smaller -= size;
        let taken = units > smaller;
        units -= size * i64::from(taken);
        (column, taken)
    })
}

/// What the columns of an item stand for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Whole,
    /// A whole number that presolve has cut off at a value beyond which it helps no solution, though some go beyond.
    CutOff,
    /// The steps of a continuous item on its grid.
    Continuous,
}

#[derive(Debug, Clone, Copy)]
struct Entry {
    span: Span,
    first_column: u32,
    role: Role,
    is_counted: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Encoding {
    items: usize,
    /// Both are empty if each item is its own column, and is counted.
    entries: Vec<Entry>,
    sizes: Vec<i64>,
    /// The count with each item at its least.
    count_offset: i64,
    /// Whether wanted solutions may have counts below, and above, all that the columns can spell.
    pub open_counts: [bool; 2],
    /// The continuous items, in terms of the quantities.
    pub definitions: Definitions,
}

impl Encoding {
    /// That of a problem whose items are plain.
    pub fn of(problem: &Problem) -> Result<Self, OutOfMemory> {
        match problem.domains().are_binary() && problem.counts_all() {
            true => Ok(Self { items: problem.items(), ..Self::default() }),
            false => Self::within(problem, |item| (problem.domains().span(item), Role::Whole)),
        }
    }

    /// The sum of the counted items' absolute values fits 63 bits.
    pub fn within(problem: &Problem, item: impl Fn(usize) -> (Span, Role)) -> Result<Self, OutOfMemory> {
        let entries = memory::with_capacity(problem.items())?;
        let mut encoding = Self { items: problem.items(), entries, ..Self::default() };
        for (index, (span, role)) in (0..problem.items()).map(item).enumerate() {
            let (first_column, is_counted) = (encoding.sizes.len() as u32, problem.is_counted(index));
            encoding.entries.push(Entry { span, first_column, role, is_counted });
            encoding.count_offset += if is_counted { span.least } else { 0 };
            bundle_sizes(span.width as u64)
                .try_for_each(|size| memory::push(&mut encoding.sizes, size as i64))?;
        }
        Ok(encoding)
    }

    pub fn items(&self) -> usize {
        self.items
    }

    pub fn all_columns(&self) -> usize {
        if self.is_identity() { self.items } else { self.sizes.len() }
    }

    #[inline]
    pub fn is_identity(&self) -> bool {
        self.entries.is_empty()
    }

    #[inline]
    pub fn span(&self, item: usize) -> Span {
        self.entries.get(item).map_or(Span::BINARY, |entry| entry.span)
    }

    #[inline]
    pub fn role(&self, item: usize) -> Role {
        self.entries.get(item).map_or(Role::Whole, |entry| entry.role)
    }

    #[inline]
    pub fn is_counted(&self, item: usize) -> bool {
        self.entries.get(item).is_none_or(|entry| entry.is_counted)
    }

    #[inline]
    pub fn count_offset(&self) -> i64 {
        self.count_offset
    }

    /// How many terms a sum over the units of a solution may have. Nobody adds up a wide item unit by unit.
    pub fn summands(&self) -> f64 {
        let units = |entry: &Entry| {
            let width = entry.span.width as f64;
            if entry.role == Role::Continuous || width >= WIDE { 1.0 } else { width.max(1.0) }
        };
        if self.is_identity() { self.items as f64 } else { self.entries.iter().map(units).sum() }
    }

    /// Whether solutions can differ in a continuous item alone.
    pub fn has_continuous_columns(&self) -> bool {
        self.entries.iter().any(|entry| entry.role == Role::Continuous && entry.span.width > 0)
    }

    #[inline]
    pub fn columns(&self, item: usize) -> Range<usize> {
        let Some(entry) = self.entries.get(item) else { return item..item + 1 };
        let end = self.entries.get(item + 1).map_or(self.sizes.len(), |next| next.first_column as usize);
        entry.first_column as usize..end
    }

    /// The item that a column belongs to.
    pub fn item_of(&self, column: usize) -> usize {
        match self.is_identity() {
            true => column,
            false => self.entries.partition_point(|entry| entry.first_column as usize <= column) - 1,
        }
    }

    /// The columns of an item, each with its number of units.
    #[inline]
    pub fn bundles(&self, item: usize) -> impl DoubleEndedIterator<Item = (usize, i64)> + Clone {
        self.columns(item).map(|column| (column, self.sizes.get(column).copied().unwrap_or(1)))
    }

    /// Whether each column of `item` is taken, in the one way that so many units above its least are always spelled.
    #[inline]
    pub fn spell(&self, item: usize, units: i64) -> impl Iterator<Item = (usize, bool)> {
        spelled(self.bundles(item), units)
    }

    /// The units that a choice of the columns adds to the least value of `item`.
    #[inline]
    pub fn taken(&self, item: usize, columns: &[bool]) -> i64 {
        self.bundles(item).map(|(column, size)| size * i64::from(columns[column])).sum()
    }

    /// The user's quantity of `item` in a choice of the columns.
    #[inline]
    pub fn quantity(&self, item: usize, columns: &[bool]) -> i64 {
        self.span(item).least + self.taken(item, columns)
    }

    /// Rows over the columns that hold only if each quantity is spelled as [`Self::spell`] does it: an item's
    /// last bundle is taken only for a quantity that the others cannot make up.
    pub fn spelling_rows(&self) -> Result<Rows, OutOfMemory> {
        let (mut rows, mut terms) = (Rows::default(), Vec::new());
        for item in (0..self.entries.len()).filter(|&item| self.role(item) != Role::Continuous) {
            let mut bundles = self.bundles(item).map(|(column, size)| (column as u32, -size));
            let Some((last, size)) = bundles.next_back() else { continue };
            let missing = 1 + size - bundles.clone().map(|term| term.1).sum::<i64>();
            if missing > 0 {
                terms.clear();
                bundles.chain([(last, missing)]).try_for_each(|term| memory::push(&mut terms, term))?;
                rows.push(&terms, 0)?;
            }
        }
        Ok(rows)
    }

    /// Writes the state of each column, given the user's quantity of each fixed item. Returns false if one of those
    /// lies outside its item's span.
    #[inline]
    pub fn encode(&self, fixings: impl Iterator<Item = Option<i64>>, columns: &mut [Option<bool>]) -> bool {
        let mut are_inside = true;
        if self.is_identity() {
            for (column, fixing) in columns.iter_mut().zip(fixings) {
                are_inside &= fixing.unwrap_or(0) as u64 <= 1;
                *column = fixing.map(|quantity| quantity > 0);
            }
            return are_inside;
        }
        for (item, quantity) in fixings.enumerate().filter_map(|(item, fixing)| Some((item, fixing?))) {
            let Span { least, width } = self.span(item);
            let units = quantity.saturating_sub(least);
            are_inside &= (0..=width).contains(&units);
            self.spell(item, units.clamp(0, width)).for_each(|(column, taken)| columns[column] = Some(taken));
        }
        are_inside
    }

    /// The user's quantity of `item`, if all its columns are fixed and every solution can be spelled in them.
    #[inline]
    pub fn decode(&self, item: usize, columns: &[Option<bool>]) -> Option<i64> {
        let Some(entry) = self.entries.get(item) else { return columns[item].map(i64::from) };
        let units = self.bundles(item).map(|(column, size)| Some(size * i64::from(columns[column]?)));
        (entry.role == Role::Whole).then(|| Some(entry.span.least + units.sum::<Option<i64>>()?))?
    }
}
