//! One constraint, in the numbers of its file.

use crate::base::error::Result;
use crate::base::memory;
use crate::format::numbers::Numbers;
use crate::format::relation::Relation;
use crate::format::spelling::Unit;
use crate::model::Decimal;

#[derive(Debug, Default)]
pub(in crate::format) struct Row<'a> {
    /// Where it stands in the source.
    pub place: &'a str,
    pub name: Option<String>,
    /// The item of each weight. `None` if there is a weight for each item.
    pub items: Option<Vec<u32>>,
    pub weights: Numbers,
    pub lower: Option<Decimal>,
    pub upper: Option<Decimal>,
    /// The relation for a limit that is set later, as by `--capacities`.
    pub relation: Relation,
    /// How a table writes all of its weights, if it writes them alike.
    pub unit: Option<Unit>,
}

impl<'a> Row<'a> {
    pub fn dense(place: &'a str, weights: Numbers) -> Self {
        Self { place, weights, ..Self::default() }
    }

    pub fn sparse(place: &'a str) -> Self {
        Self { place, items: Some(Vec::new()), ..Self::default() }
    }

    /// Adds a term to a sparse row. Call [`Self::merge_terms`] if the items may come out of order.
    pub fn push(&mut self, item: usize, weight: Decimal) -> Result<()> {
        memory::push(self.items.get_or_insert_default(), item as u32)?;
        self.weights.push(weight)
    }

    pub fn terms(&self) -> impl ExactSizeIterator<Item = (usize, Decimal)> {
        let item = |term: usize| self.items.as_ref().map_or(term, |items| items[term] as usize);
        (0..self.weights.len()).map(move |term| (item(term), self.weights.get(term)))
    }

    #[inline]
    pub fn weight(&self, item: usize) -> Decimal {
        let term = match &self.items {
            Some(items) if items.get(item) != Some(&(item as u32)) => items.binary_search(&(item as u32)),
            _ => Ok(item),
        };
        term.map_or(Decimal::default(), |term| self.weights.get(term))
    }

    /// Sorts the terms by item, and adds up those of one item.
    pub fn merge_terms(&mut self) -> Result<()> {
        if self.items.as_ref().is_none_or(|items| items.is_sorted_by(|one, next| one < next)) {
            return Ok(());
        }
        let mut terms = memory::collected(self.terms())?;
        terms.sort_unstable_by_key(|term| term.0);
        (self.items, self.weights) = (Some(Vec::new()), Numbers::default());
        terms.chunk_by(|one, next| one.0 == next.0).try_for_each(|same| {
            self.push(same[0].0, same.iter().fold(Decimal::default(), |sum, term| sum.plus(term.1)))
        })
    }

    pub fn has_limit(&self) -> bool {
        self.lower.is_some() || self.upper.is_some()
    }

    pub fn set_limit(&mut self, relation: Relation, limit: Decimal) {
        if relation != Relation::AtMost {
            self.lower = Some(limit);
        }
        if relation != Relation::AtLeast {
            self.upper = Some(limit);
        }
    }

    /// Moves a constant from among the terms to the limits.
    pub fn absorb(&mut self, constant: Decimal) {
        for limit in [&mut self.lower, &mut self.upper].into_iter().flatten() {
            *limit = limit.plus(-constant);
        }
    }

    /// Multiplies both sides by −1.
    pub fn negate(&mut self) {
        self.weights.negate();
        (self.lower, self.upper) = (self.upper.map(|limit| -limit), self.lower.map(|limit| -limit));
    }
}
