//! Sorts the records of a grid into items, limits, relations, summaries and remarks.

use super::grid::Grid;
use super::labels::{Claim, Summary, is_constant, keyword, labels_capacities, names_only_limits};
use crate::base::error::Result;
use crate::base::memory;
use crate::format::relation::Relation;
use crate::format::request::Request;
use crate::format::sheet::Cell;
use crate::format::spelling::{is_amount, is_error_value};
use crate::format::unused::{describes, is_label_header, names_a_file_fact};
use crate::format::words::{has_phrase, optimisation, words};

/// Each list is in order.
#[derive(Debug, Default)]
pub(super) struct Records {
    pub items: Vec<usize>,
    /// Those of the items that are totals if their numbers say so, such as `North total` or one without a name.
    pub may_be_totals: Vec<usize>,
    /// Such as `Total` or `Used`. Their numbers have to bear that out.
    pub summaries: Vec<usize>,
    /// Each holds limits, in their resources' fields.
    pub limits: Vec<Limits>,
    /// Labelled as capacities, but shifted into the field of the profits.
    pub shifted_capacities: Option<usize>,
    /// Holds `<=`, `>=` or `=` for each resource.
    pub relations: Option<usize>,
    pub constant: Option<usize>,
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

/// A number with a relation before it.
pub(super) fn is_signed_limit(cell: Cell) -> bool {
    matches!(Relation::split_limit(cell.inside()), (Some(_), number) if is_amount(number))
}

impl Records {
    pub fn of(grid: &Grid, profit_field: usize, request: Request) -> Result<Self> {
        let mut records = Self::default();
        for record in (1..grid.records()).filter(|&record| !grid.is_ignored(record, request.ignored)) {
            let Some(first) = grid.filled(record).next() else { continue };
            let profit = grid.cell(record, profit_field);
            let once = |slot: &mut Option<usize>, what: &str| match slot.replace(record) {
                Some(_) => {
                    Err(grid.sheet.source.error(first.0, format_args!("the table has {what} already")))
                }
                None => Ok(()),
            };
            if profit.is_number() {
                match grid.label(record).is_some_and(|label| is_constant(keyword(label.inside())))
                    && grid.filled(record).filter(|cell| cell.is_number()).count() == 1
                {
                    true => once(&mut records.constant, "a constant")?,
                    false => memory::push(&mut records.items, record)?,
                }
            } else if grid.record(record).zip(grid.record(0)).all(|(cell, header)| cell.0 == header.0) {
                // A printed table repeats its header on each page.
            } else if holds_relations(grid, record)? {
                once(&mut records.relations, "relations")?;
            } else if let Some(label) = records.label_of_limits(grid, record, profit) {
                memory::push(&mut records.limits, Limits { record, label })?;
            } else {
                memory::push(
                    if is_remark(grid, record, profit_field) {
                        &mut records.remarks
                    } else {
                        &mut records.items
                    },
                    record,
                )?;
            }
        }
        if !grid.is_export {
            records.find_odd_capacities(grid, profit_field)?;
            records.find_summaries(grid, profit_field)?;
        }
        Ok(records)
    }

    pub fn has_limits(&self) -> bool {
        !self.limits.is_empty() || self.shifted_capacities.is_some()
    }

    /// The cells of `field` in the records of limits, but for their labels.
    pub fn limit_cells<'a>(
        &self,
        grid: &Grid<'a, '_>,
        field: usize,
    ) -> impl Iterator<Item = (Label, Cell<'a>)> + Clone {
        self.limits.iter().filter_map(move |limits| {
            let cell = grid.cell(limits.record, field);
            let is_label = || {
                labels_capacities(cell.inside()) && !cell.0.contains(char::is_numeric)
                    || grid.label(limits.record).is_some_and(|label| std::ptr::eq(label.0, cell.0))
            };
            (!cell.is_blank() && (cell.is_number() || is_signed_limit(cell) || !is_label()))
                .then_some((limits.label, cell))
        })
    }

    fn label_of_limits(&self, grid: &Grid, record: usize, profit: Cell) -> Option<Label> {
        let spelt = |cell: Cell| Relation::spelt(keyword(cell.inside())).or(Relation::of_sign(cell.inside()));
        let is_sense = optimisation(&words(profit.inside())).is_some();
        if !(profit.is_blank() || labels_capacities(profit.inside()) || spelt(profit).is_some() || is_sense) {
            return None;
        }
        let has_signs = grid.filled(record).any(is_signed_limit);
        // A label alone is a heading, unless the table has no resource at all.
        if !has_signs && grid.filled(record).count() == 1 && grid.fields() > 2 {
            return (self.limits.is_empty() && grid.label_words(record) == "capacity")
                .then_some(Label::Capacity);
        }
        let label = grid.label(record).filter(|&cell| !cell.is_blank() && !is_signed_limit(cell));
        let text = label.map_or("", |label| keyword(label.inside()));
        let stated = Relation::of_sign(profit.inside())
            .or_else(|| Relation::of_sign(text))
            .or_else(|| label.and_then(spelt).filter(|&relation| relation != Relation::AtMost))
            .or_else(|| Relation::unusual_in(text).filter(|_| words(text).len() <= 3));
        let names_capacities =
            grid.all_cells(record).any(|cell| labels_capacities(cell.inside()) && !is_signed_limit(cell));
        let is_open = has_phrase(
            &words(text),
            "required|requirement|requirements|demand|target|goal|bound|constraint|constraints",
        );
        match stated {
            Some(relation) => Some(Label::States(relation)),
            None if names_capacities || label.and_then(spelt).is_some() => Some(Label::Capacity),
            None if has_signs || is_open && words(text).len() <= 2 => Some(Label::Open),
            None => (label.is_none() && self.relations == Some(record - 1)).then_some(Label::Open),
        }
    }

    /// A plain `Total` may stand anywhere. Between the items, any other such label may well be an item's name.
    fn find_summaries(&mut self, grid: &Grid, profit_field: usize) -> Result<()> {
        let profit = |record| grid.cell(record, profit_field);
        let summary = |record| {
            // What is left of a limit has no profit.
            let is_item = |summary: &Summary| {
                summary.claim == Claim::Slack && profit(record).is_number() && !profit(record).is_zero()
            };
            Summary::of(grid.label_words(record)).filter(|summary| !is_item(summary))
        };
        let is_plain = |&&record: &&usize| summary(record).is_some_and(|summary| summary.says_no_more);
        let first = self.items.iter().find(|record| !is_plain(record)).copied().unwrap_or(usize::MAX);
        let last = self.items.iter().rfind(|record| !is_plain(record)).copied().unwrap_or(0);
        let names = (0..grid.fields()).find(|&field| {
            first != usize::MAX
                && (is_label_header(grid.header_words(field))
                    || grid
                        .label(first)
                        .is_some_and(|label| std::ptr::eq(label.0, grid.cell(first, field).0)))
        });
        let is_unnamed = |record| {
            names.is_some_and(|field| {
                grid.cell(record, field).is_empty() && !grid.cell(first, field).is_empty()
            })
        };
        for record in std::mem::take(&mut self.items) {
            let summary = summary(record);
            let is_sure = match summary {
                Some(summary) if summary.says_no_more => {
                    summary.claim == Claim::Total
                        || !(first..=last).contains(&record)
                        || !profit(record).is_number()
                }
                Some(summary) => summary.claim == Claim::Total && !profit(record).is_number(),
                None => {
                    record == last
                        && is_unnamed(record)
                        && self.may_be_totals.is_empty()
                        && self.items.len() > 1
                        && profit(record).is_number()
                }
            };
            memory::push(if is_sure { &mut self.summaries } else { &mut self.items }, record)?;
            if !is_sure && (summary.is_some() || is_unnamed(record) || grid.mentions_a_total(record)) {
                memory::push(&mut self.may_be_totals, record)?;
            }
        }
        // `Budget used` beside `Budget`.
        let is_usage =
            |limits: &Limits| summary(limits.record).is_some_and(|summary| summary.claim != Claim::Total);
        if !self.limits.iter().all(is_usage) {
            self.summaries
                .extend(self.limits.extract_if(.., |limits| is_usage(limits)).map(|limits| limits.record));
            self.summaries.sort_unstable();
        }
        Ok(())
    }

    /// Finds `capacity,0,50,4` and `capacity,50,4`, where the profit's cell should be empty.
    fn find_odd_capacities(&mut self, grid: &Grid, profit_field: usize) -> Result<()> {
        let last = self.items.len().saturating_sub(1);
        let is_labelled = |&index: &usize| {
            self.items.get(index).is_some_and(|&record| names_only_limits(grid.label_words(record)))
        };
        let Some(index) = [last, 0].into_iter().find(is_labelled) else { return Ok(()) };
        let (record, label) = (self.items[index], grid.label_words(self.items[index]));
        let may_be_capacities = self.limits.is_empty() && labels_capacities(label);
        let end = |index: usize| grid.cell(self.items[index], grid.fields() - 1);
        // `Max` before the limits may hold the largest numbers, but `Cap` there is an item.
        let is_before_limits =
            self.limits.iter().any(|limits| limits.record > record) && Relation::spelt(label).is_none();
        if may_be_capacities && grid.cell(record, profit_field).is_zero() {
            self.limits.push(Limits { record: self.items.remove(index), label: Label::Capacity });
        } else if may_be_capacities && end(index).is_empty() && end(last - index).is_number() {
            self.shifted_capacities = Some(self.items.remove(index));
        } else if index == last && !is_before_limits {
            let advice =
                "Empty its profit if it holds limits, put an apostrophe before its name if it is an item";
            return Err(grid.refusal(record, &format!("is named like a limit, but has a profit. {advice}")));
        }
        Ok(())
    }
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
    let mut after_label = grid.record(record).skip(1).filter(|cell| !cell.is_blank()).peekable();
    let has_sign = grid.filled(record).any(|cell| Relation::of_sign(cell.inside()).is_some());
    let has_number = grid.filled(record).any(|cell| cell.looks_numeric() || is_signed_limit(cell));
    Ok(!has_number && (has_sign || after_label.peek().is_some() && after_label.all(is_spelt)))
}

/// A heading on its own, a labelled or closing remark, or units below the header. Any other text is a damaged item.
fn is_remark(grid: &Grid, record: usize, profit_field: usize) -> bool {
    let label = grid.label_words(record);
    let is_name = |field: usize| {
        let cell = grid.cell(record, field);
        field != profit_field
            && (field == 0 || is_label_header(grid.header_words(field)))
            && !cell.is_blank()
            && !cell.inside().starts_with(['(', '['])
            && !["text", "name", "string"].contains(&&*cell.inside().to_lowercase())
    };
    let are_units = record == 1
        && (!(0..grid.fields()).any(is_name) || grid.cell(2.min(grid.records() - 1), 0).is_number());
    let is_closing = record + 1 == grid.records() && words(label).len() > 2;
    let is_thousands = |cell: Cell| cell.is_zero() && cell.0.contains("000");
    !grid.filled(record).any(|cell| cell.is_number() && !is_thousands(cell) || is_error_value(cell.inside()))
        && (are_units
            || is_closing
            || grid.filled(record).count() == 1
            || describes(label)
            || label.contains(':')
            || names_a_file_fact(label))
}
