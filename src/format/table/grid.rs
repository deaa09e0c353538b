//! Finds the table in a sheet, and turns it so that each item is a record and each resource a field.

use super::header::{names_objective, names_only_objective};
use super::labels::{keyword, labels_capacities};
use crate::base::error::Result;
use crate::format::sheet::{Cell, Sheet};

/// How far down the header is looked for. Items as columns take a row for each constraint.
pub(super) const SEARCHED_ROWS: usize = 1100;

/// Where the table starts.
#[derive(Debug, Clone, Copy)]
pub(super) enum Anchor {
    /// Items are rows, under this header.
    Header { row: usize },
    /// Items are columns, right of the label of the profits.
    ProfitLabel { row: usize, column: usize },
}

impl Anchor {
    pub fn find(sheet: &Sheet) -> Option<Self> {
        let rows = || 0..sheet.len().min(SEARCHED_ROWS);
        let width = |row: usize| sheet.filled(row).count();
        let profit_columns = |row| {
            let is_label = |cell: &Cell| !cell.is_number() && names_objective(keyword(cell.inside()));
            sheet
                .row(row)
                .iter()
                .enumerate()
                .filter(move |(_, cell)| is_label(cell))
                .map(|(column, _)| column)
        };
        let heads_numbers = |row: usize| {
            let below = || row + 1..sheet.len().min(row + 4);
            width(row) > 1
                && profit_columns(row).any(|column| below().any(|row| sheet.cell(row, column).is_number()))
        };
        let is_exact = |row| sheet.filled(row).any(|cell| names_only_objective(cell.inside()));
        let labelled = |row| {
            let column = sheet.row(row).iter().position(|cell| !cell.is_empty())?;
            (names_objective(sheet.cell(row, column).inside())
                && sheet.numbers_in(row) > 0
                && !heads_numbers(row))
            .then_some((is_exact(row), width(row), row, column))
        };
        // Titles and groups of columns may hold the word too: the header is the widest, and the last.
        let is_data =
            |&row: &usize| sheet.numbers_in(row) > 1 && !sheet.filled(row).take(1).any(labels_capacities);
        let data_start = rows().find(is_data).unwrap_or(sheet.len().min(SEARCHED_ROWS));
        let is_header = |&row: &usize| {
            sheet.numbers_in(row) == 0 && width(row) > 1 && profit_columns(row).next().is_some()
        };
        let header = (0..data_start).filter(is_header).max_by_key(|&row| (heads_numbers(row), width(row)));
        if let Some(row) = header.filter(|&row| is_exact(row)) {
            return Some(Anchor::Header { row });
        }
        let label = rows().filter_map(labelled).max_by_key(|&(exact, width, ..)| (width, exact));
        match (header.or_else(|| rows().take(data_start + 1).find(|&row| heads_numbers(row))), label) {
            (Some(row), None | Some((false, ..))) => Some(Anchor::Header { row }),
            (Some(row), Some((_, narrower, ..))) if narrower + 1 < width(row) || is_exact(row) => {
                Some(Anchor::Header { row })
            }
            (_, label) => label.map(|(.., row, column)| Anchor::ProfitLabel { row, column }),
        }
    }
}

/// A record is an item's row or column, and a field runs across the items. Record 0 holds the headers.
pub(super) struct Grid<'a, 's> {
    pub sheet: &'s Sheet<'a>,
    /// The rows above are titles.
    pub top: usize,
    left: usize,
    width: usize,
    pub items_are_columns: bool,
}

impl<'a, 's> Grid<'a, 's> {
    pub fn new(sheet: &'s Sheet<'a>, anchor: Anchor) -> Result<Self> {
        let (top, left, items_are_columns) = match anchor {
            Anchor::Header { row } => (row, 0, false),
            Anchor::ProfitLabel { row, column } => {
                let items = sheet.numbers_in(row);
                let is_title = |&above: &usize| {
                    sheet.filled(above).count() < items && sheet.numbers_in(above) < 2
                        || sheet.filled(above).count() == 1
                };
                let top = (0..row).rfind(is_title).map_or(0, |title| title + 1);
                // Of several rows of text, the last names the items.
                let texts = (top..row).take_while(|&above| sheet.numbers_in(above) == 0).count();
                (top + texts.saturating_sub(1), column, true)
            }
        };
        let used = |row| sheet.row(row).iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
        let widest = (top..sheet.len()).max_by_key(|&row| used(row)).unwrap_or(top);
        let width = used(widest);
        let cells: usize = (top..sheet.len()).map(|row| sheet.row(row).len()).sum();
        let allowed =
            if items_are_columns || sheet.source.is_sheet { usize::MAX } else { sheet.row(top).len() };
        if width > allowed {
            let cause = format!("this row has {width} cells, but the header has {allowed}");
            let advice = format!("a name or a number that holds {:?} needs quotes", sheet.separator);
            return Err(sheet.source.error(sheet.cell(widest, allowed).0, format_args!("{cause}; {advice}")));
        }
        // Short rows count as padded to the widest, so this also keeps the work linear in the size of the file.
        if width.saturating_mul(sheet.len() - top)
            > 8 * cells + if sheet.source.is_sheet { 1 << 22 } else { 1000 }
        {
            let cause = format!("this row has {width} cells, and most others are far shorter");
            return Err(sheet.source.error(sheet.cell(widest, 0).0, cause));
        }
        let stray =
            (top..sheet.len()).flat_map(|row| sheet.row(row).iter().take(left)).find(|cell| !cell.is_empty());
        match stray {
            Some(cell) => Err(sheet.source.error(cell.0, "this cell is left of the column of labels")),
            None => Ok(Self { sheet, top, left, width: width - left, items_are_columns }),
        }
    }

    pub fn records(&self) -> usize {
        if self.items_are_columns { self.width } else { self.sheet.len() - self.top }
    }

    pub fn fields(&self) -> usize {
        if self.items_are_columns { self.sheet.len() - self.top } else { self.width }
    }

    pub fn cell(&self, record: usize, field: usize) -> Cell<'a> {
        let (row, column) = if self.items_are_columns { (field, record) } else { (record, field) };
        self.sheet.cell(self.top + row, self.left + column)
    }

    pub fn header(&self, field: usize) -> Cell<'a> {
        self.cell(0, field)
    }

    pub fn record(&self, record: usize) -> impl Iterator<Item = Cell<'a>> + Clone {
        (0..self.fields()).map(move |field| self.cell(record, field))
    }

    pub fn filled(&self, record: usize) -> impl Iterator<Item = Cell<'a>> + Clone {
        self.record(record).filter(|cell| !cell.is_empty())
    }

    /// The filled cells of `field` in `records`.
    pub fn down(&self, field: usize, records: &[usize]) -> impl Iterator<Item = Cell<'a>> + Clone {
        records.iter().map(move |&record| self.cell(record, field)).filter(|cell| !cell.is_empty())
    }

    /// What the user calls a record and a field.
    pub fn nouns(&self) -> (&'static str, &'static str) {
        if self.items_are_columns { ("column", "row") } else { ("row", "column") }
    }
}
