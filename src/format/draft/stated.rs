//! What a file states, before it is checked and scaled.

use super::row::Row;
use crate::base::error::Result;
use crate::base::memory;
use crate::format::numbers::Numbers;
use crate::format::spelling::Mark;
use crate::format::text::quoted;
use crate::model::{Decimal, Item, Objective};

#[derive(Debug, Default)]
pub(in crate::format) struct Draft<'a> {
    pub name: String,
    pub item_names: Vec<String>,
    pub stated_optimum: Option<Decimal>,
    pub objective: Objective,
    /// Of the objective, one for each item: costs if it is minimised.
    pub coefficients: Numbers,
    /// The rows that the file states as such. Given capacities apply to these.
    pub rows: Vec<Row<'a>>,
    /// The rows that stand for rules such as "requires".
    pub rules: Vec<Row<'a>>,
    /// The bounds and the kind of each item. Empty if each is 0 or 1.
    pub domains: Vec<Item>,
    /// The file's, which given capacities must not contradict.
    pub decimal_mark: Mark,
    /// Whether `--format` named the decimal mark.
    pub is_mark_stated: bool,
}

impl<'a> Draft<'a> {
    pub fn items(&self) -> usize {
        self.coefficients.len()
    }

    pub fn domain(&self, item: usize) -> Item {
        self.domains.get(item).copied().unwrap_or(Item::up_to(1))
    }

    pub fn set_domain(&mut self, item: usize, domain: Item) -> Result<()> {
        if domain != self.domain(item) {
            if self.domains.is_empty() {
                self.domains = memory::filled(Item::up_to(1), self.items())?;
            }
            self.domains[item] = domain;
        }
        Ok(())
    }

    /// How many times an item of a table may be taken. `None` is no limit.
    pub fn quantity(&self, item: usize) -> Option<u32> {
        self.domain(item).quantity()?.try_into().ok()
    }

    pub fn set_quantity(&mut self, item: usize, quantity: Option<u32>) -> Result<()> {
        self.set_domain(item, Item::whole(Some(0), quantity.map(i64::from)))
    }

    /// Adds the rule that at least `least` units of `item` are taken.
    pub fn require(&mut self, place: &'a str, item: usize, least: Decimal) -> Result<()> {
        let name = Some(format!("{} is taken", self.item_name(item)));
        let mut row = Row { name, lower: Some(least), ..Row::sparse(place) };
        row.push(item, 1.into())?;
        Ok(memory::push(&mut self.rules, row)?)
    }

    /// Its name, or its number from 1.
    pub fn item_name(&self, item: usize) -> String {
        self.item_names.get(item).cloned().unwrap_or_else(|| (item + 1).to_string())
    }

    /// The item, as a message names it.
    pub fn item_label(&self, item: usize) -> String {
        let name = self.item_names.get(item).filter(|name| !name.is_empty());
        name.map_or_else(|| format!("item {}", item + 1), |name| quoted(name))
    }

    /// The row, as a message names it.
    pub fn row_label(&self, row: usize) -> String {
        self.rows[row].name.as_deref().map_or_else(|| (row + 1).to_string(), quoted)
    }
}
