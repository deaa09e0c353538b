//! Sorts the records of a grid into items, limits, relations, totals and remarks.

use super::grid::Grid;
use super::labels::{is_constant, is_summary, is_total, keyword, labels_capacities, speaks_of_usage};
use crate::base::error::Result;
use crate::base::memory;
use crate::format::relation::Relation;
use crate::format::sheet::Cell;
use crate::format::spelling::is_amount;
use crate::format::words::{has_phrase, optimisation, words};

#[derive(Debug, Default)]
pub(super) struct Records {
    pub items: Vec<usize>,
    /// Each holds limits, in their resources' fields.
    pub limits: Vec<Limits>,
    /// Labelled as capacities, but shifted into the field of the profits.
    pub shifted_capacities: Option<usize>,
    /// Holds `<=`, `>=` or `=` for each resource.
    pub relations: Option<usize>,
    pub constant: Option<usize>,
    pub totals: Vec<usize>,
    pub remarks: Vec<usize>,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Limits {
    pub record: usize,
    pub label: Label,
}

/// What the label of a record of limits says of their relation.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Label {
    /// They are upper limits, unless something else says otherwise.
    Capacity,
    States(Relation),
    /// Such as `Required`, which may be a least amount or the amount used.
    Open,
}

pub(super) fn is_blank(cell: Cell) -> bool {
    matches!(cell.inside().trim(), "" | "-" | "–" | "—")
}

/// A number with a relation before it.
pub(super) fn is_signed_limit(cell: Cell) -> bool {
    matches!(Relation::split_limit(cell.inside()), (Some(_), number) if is_amount(number))
}

impl Records {
    /// With `capacities_given`, they come from outside the grid.
    pub fn of(grid: &Grid, profit_field: usize, capacities_given: bool) -> Result<Self> {
        let mut records = Self::default();
        for record in 1..grid.records() {
            let Some(first) = grid.filled(record).next() else { continue };
            let profit = grid.cell(record, profit_field);
            let once = |slot: &mut Option<usize>, what: &str| match slot.replace(record) {
                Some(_) => {
                    Err(grid.sheet.source.error(first.0, format_args!("the table has {what} already")))
                }
                None => Ok(()),
            };
            if profit.is_number() {
                match label(grid, record).is_some_and(|label| is_constant(keyword(label.inside()))) {
                    true => once(&mut records.constant, "a constant")?,
                    false => memory::push(&mut records.items, record)?,
                }
            } else if holds_relations(grid, record)? {
                once(&mut records.relations, "relations")?;
            } else if let Some(label) = records.label_of_limits(grid, record, profit) {
                memory::push(&mut records.limits, Limits { record, label })?;
            } else {
                memory::push(
                    if is_remark(grid, record) { &mut records.remarks } else { &mut records.items },
                    record,
                )?;
            }
        }
        records.find_totals(grid)?;
        if records.limits.is_empty() && !capacities_given {
            records.find_odd_capacities(grid, profit_field);
        }
        Ok(records)
    }

    pub fn has_limits(&self) -> bool {
        !self.limits.is_empty() || self.shifted_capacities.is_some()
    }

    /// The cells of `field` in the records of limits.
    pub fn limit_cells<'a>(
        &self,
        grid: &Grid<'a, '_>,
        field: usize,
    ) -> impl Iterator<Item = (Label, Cell<'a>)> + Clone {
        let cells = self.limits.iter().map(move |limits| (limits.label, grid.cell(limits.record, field)));
        cells.filter(|(_, cell)| !is_blank(*cell))
    }

    fn label_of_limits(&self, grid: &Grid, record: usize, profit: Cell) -> Option<Label> {
        let spelt = |cell: Cell| Relation::spelt(keyword(cell.inside())).or(Relation::of_sign(cell.inside()));
        let is_sense = optimisation(&words(profit.inside())).is_some();
        if !(is_blank(profit) || labels_capacities(profit) || spelt(profit).is_some() || is_sense) {
            return None;
        }
        let has_signs = grid.filled(record).any(is_signed_limit);
        // Without any resource, the label is all that there is.
        let has_only_label =
            self.limits.is_empty() && grid.filled(record).all(|cell| cell.inside() == "capacity");
        if !has_signs && is_remark(grid, record) && grid.fields() > 2 && !has_only_label {
            return None;
        }
        let label = label(grid, record).filter(|&cell| !is_blank(cell) && !is_signed_limit(cell));
        let text = label.map_or("", |label| keyword(label.inside()));
        let stated = Relation::of_sign(profit.inside())
            .or_else(|| Relation::of_sign(text))
            .or_else(|| label.and_then(spelt).filter(|&relation| relation != Relation::AtMost))
            .or_else(|| Relation::unusual_in(text).filter(|_| words(text).len() <= 3));
        let is_open = has_phrase(
            &words(text),
            "required|requirement|requirements|demand|target|goal|bound|constraint|constraints",
        );
        match stated {
            Some(relation) => Some(Label::States(relation)),
            None if grid.filled(record).any(|cell| labels_capacities(cell) && !is_signed_limit(cell)) => {
                Some(Label::Capacity)
            }
            None if label.and_then(spelt).is_some() => Some(Label::Capacity),
            None if has_signs || is_open && words(text).len() <= 2 => Some(Label::Open),
            None => (label.is_none() && self.relations == Some(record - 1)).then_some(Label::Open),
        }
    }

    /// A plain `Total` may stand anywhere. Between items, any other such label is an item's name.
    fn find_totals(&mut self, grid: &Grid) -> Result<()> {
        let says = |record: usize, is_it: fn(&str) -> bool| {
            label(grid, record).is_some_and(|label| is_it(keyword(label.inside())))
        };
        let start = self.items.iter().take_while(|&&record| says(record, is_summary)).count();
        let end = self.items.len()
            - self.items[start..].iter().rev().take_while(|&&record| says(record, is_summary)).count();
        let mut places = 0..;
        let is_summed = |record: &mut usize| {
            places.next().is_some_and(|place| !(start..end).contains(&place)) || says(*record, is_total)
        };
        self.totals = memory::collected(self.items.extract_if(.., is_summed))?;
        // `Budget used` beside `Budget`.
        if self.limits.iter().any(|limits| !says(limits.record, speaks_of_usage)) {
            for limits in self.limits.extract_if(.., |limits| says(limits.record, speaks_of_usage)) {
                memory::push(&mut self.totals, limits.record)?;
            }
        }
        Ok(())
    }

    /// Finds `capacity,0,50,4` and `capacity,50,4`, where the profit's cell should be empty.
    fn find_odd_capacities(&mut self, grid: &Grid, profit_field: usize) {
        let is_labelled = |&index: &usize| {
            let label = self.items.get(index).and_then(|&record| label(grid, record));
            label.is_some_and(|label| labels_capacities(label) && words(label.inside()).len() == 1)
        };
        let Some(index) = [self.items.len().saturating_sub(1), 0].into_iter().find(is_labelled) else {
            return;
        };
        let record = self.items[index];
        if grid.cell(record, profit_field).inside().trim().bytes().all(|byte| b"0.,".contains(&byte)) {
            self.limits.push(Limits { record: self.items.remove(index), label: Label::Capacity });
        } else if grid.cell(record, grid.fields() - 1).is_empty() {
            self.shifted_capacities = Some(self.items.remove(index));
        }
    }
}

pub(super) fn label<'a>(grid: &Grid<'a, '_>, record: usize) -> Option<Cell<'a>> {
    grid.filled(record).find(|cell| !cell.is_number())
}

/// Whether the record holds relations or the objective's sense, and no numbers. `<` and `>` are refused, also
/// before a number, where the record would otherwise pass for a remark.
fn holds_relations(grid: &Grid, record: usize) -> Result<bool> {
    let is_strict = |cell: &Cell| {
        let rest = cell.inside().trim().strip_prefix(['<', '>']);
        rest.is_some_and(|rest| rest.is_empty() || is_amount(rest.trim()))
    };
    if let Some(cell) = grid.filled(record).find(is_strict) {
        return Err(grid.sheet.source.error(cell.0, "this relation is strict, so write <= or >="));
    }
    let is_spelt = |cell: Cell| {
        Relation::spelt(cell.inside()).is_some()
            || matches!(&words(cell.inside())[..], word @ [_] if optimisation(word).is_some())
    };
    let mut after_label = grid.record(record).skip(1).filter(|&cell| !is_blank(cell)).peekable();
    let has_sign = grid.filled(record).any(|cell| Relation::of_sign(cell.inside()).is_some());
    let has_number = grid.filled(record).any(|cell| cell.looks_numeric() || is_signed_limit(cell));
    Ok(!has_number && (has_sign || after_label.peek().is_some() && after_label.all(is_spelt)))
}

/// The header again, units below it, a closing remark, or a heading on its own.
fn is_remark(grid: &Grid, record: usize) -> bool {
    let repeats_header = grid.record(record).zip(grid.record(0)).all(|(cell, header)| cell.0 == header.0);
    let stands_apart = record == 1 || record + 1 == grid.records() || grid.filled(record).count() == 1;
    repeats_header || stands_apart && !grid.filled(record).any(Cell::looks_numeric)
}
