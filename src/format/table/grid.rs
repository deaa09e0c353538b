//! Finds the table in a sheet, and turns it so that each item is a record and each resource a field.

use std::collections::HashSet;

use super::header::{names_objective, names_only_objective};
use super::labels::{GUARDED, is_constant, keyword, labels_capacities, names_only_limits, says_total};
use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::format::options::{Ignored, ReadOptions, ignore_flag};
use crate::format::request::Request;
use crate::format::rules::Rule;
use crate::format::sheet::{Cell, Sheet};
use crate::format::text::{column_name, quoted};
use crate::format::unused::{Column, is_label_header};
use crate::format::words::{Role, plain};

/// How far down the header is looked for. Items as columns take a row for each constraint.
pub(super) const SEARCHED_ROWS: usize = 1100;
/// So many records and fields show which field names the items.
const SAMPLED: usize = 100;

/// Where the table starts.
#[derive(Debug, Clone, Copy)]
pub(super) enum Anchor {
    /// Items are rows, under this header.
    Header { row: usize },
    /// Items are columns, beside the label of the profits.
    ProfitLabel { row: usize, column: usize },
}

impl Anchor {
    pub fn find(sheet: &Sheet, options: &ReadOptions) -> Option<Self> {
        let is_named = |cell: &Cell| options.is_profit(cell.text().trim_start_matches('\''));
        let is_label = |cell: &Cell| {
            is_named(cell).unwrap_or_else(|| !cell.is_number() && names_objective(keyword(cell.inside())))
        };
        let rows = || 0..sheet.len().min(SEARCHED_ROWS);
        let width = |row: usize| sheet.filled(row).count();
        let profit_columns =
            |row| (0..sheet.row(row).len()).filter(move |&column| is_label(&sheet.cell(row, column)));
        let heads_numbers = |row: usize| {
            let below = || row + 1..sheet.len().min(row + 4);
            width(row) > 1
                && profit_columns(row).any(|column| below().any(|row| sheet.cell(row, column).is_number()))
        };
        let is_exact = |row| {
            sheet
                .filled(row)
                .any(|cell| is_named(&cell).unwrap_or_else(|| names_only_objective(cell.inside())))
        };
        let labelled = |row| {
            let filled = || (0..sheet.row(row).len()).filter(|&column| !sheet.cell(row, column).is_empty());
            let first = filled().next()?;
            let column = if sheet.numbers_in(row) + 1 == width(row) && sheet.cell(row, first).is_number() {
                filled().next_back()?
            } else {
                first
            };
            (is_label(&sheet.cell(row, column)) && sheet.numbers_in(row) > 0 && !heads_numbers(row))
                .then_some((is_exact(row), width(row), row, column))
        };
        // Titles and groups of columns may hold the word too: the header is the widest, and the last.
        let is_data = |&row: &usize| {
            sheet.numbers_in(row) > 1
                && !sheet.filled(row).take(1).any(|cell| labels_capacities(cell.inside()))
        };
        let data_start = rows().find(is_data).unwrap_or(sheet.len().min(SEARCHED_ROWS));
        let is_header = |&row: &usize| {
            sheet.numbers_in(row) == 0 && width(row) > 1 && profit_columns(row).next().is_some()
        };
        let header = (0..data_start).filter(is_header).max_by_key(|&row| (heads_numbers(row), width(row)));
        let label = rows().filter_map(labelled).max_by_key(|&(exact, width, ..)| (width, exact));
        match (header.or_else(|| rows().take(data_start + 1).find(|&row| heads_numbers(row))), label) {
            (Some(row), None | Some((false, ..))) => Some(Anchor::Header { row }),
            (Some(row), Some((_, other, ..)))
                if other + 1 < width(row)
                    || is_exact(row) && heads_numbers(row) && other <= width(row) + 1 =>
            {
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
    /// The column of record 0, or of field 0. If it is the last, the records run from right to left.
    left: usize,
    is_mirrored: bool,
    records: usize,
    /// Where each field stands. Those that `--ignore` names come last, and are not counted.
    places: Vec<usize>,
    fields: usize,
    /// The field whose text labels a record, even if a category stands before it.
    names: Option<usize>,
    pub items_are_columns: bool,
    /// Whether `mkb export` wrote it, so that no name is a keyword.
    pub is_export: bool,
}

impl<'a, 's> Grid<'a, 's> {
    pub fn new(sheet: &'s Sheet<'a>, is_export: bool, request: Request) -> Result<Self> {
        let anchor = match request.options.columns.is_some() || is_export && sheet.len() > 0 {
            true => Anchor::Header { row: 0 },
            false => Anchor::find(sheet, request.options).ok_or_else(|| no_header(sheet, request.options))?,
        };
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
                // A row of flags or of groups below the names is a field, however few cells it has.
                let may_name = |&above: &usize| {
                    sheet.filled(above).filter(|cell| !cell.is_blank()).count() >= items
                        && sheet.numbers_in(above) == 0
                };
                let label = |above: usize| sheet.cell(above, column).inside();
                let headed = (0..row).filter(may_name).find(|&above| is_label_header(label(above)));
                let names =
                    headed.or_else(|| (0..row).filter(may_name).rfind(|&above| label(above).is_empty()));
                (names.unwrap_or(top + texts.saturating_sub(1)), column, true)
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
        let is_mirrored = matches!(anchor, Anchor::ProfitLabel { row, .. } if sheet.row(row)[..left].iter().any(|cell| cell.is_number()));
        let outside = |row| {
            (0..width)
                .filter(|&column| if is_mirrored { column > left } else { column < left })
                .map(move |column| sheet.cell(row, column))
        };
        if let Some(cell) =
            (top..sheet.len()).filter(|_| left > 0).flat_map(outside).find(|cell| !cell.is_empty())
        {
            return Err(sheet.source.error(cell.0, "this cell is on the wrong side of the column of labels"));
        }
        let (height, width) = (sheet.len() - top, if is_mirrored { left + 1 } else { width - left });
        let (records, fields) = if items_are_columns { (width, height) } else { (height, width) };
        let mut grid = Self {
            sheet,
            top,
            left,
            is_mirrored,
            records,
            places: memory::collected(0..fields)?,
            fields,
            names: None,
            items_are_columns,
            is_export,
        };
        if !request.ignored.is_empty() {
            let is_kept = |&field: &usize| !request.ignored.has(&grid.field_name(field));
            let (kept, ignored): (Vec<_>, Vec<_>) = (0..fields).partition(is_kept);
            (grid.fields, grid.places) = (kept.len(), [kept, ignored].concat());
        }
        if grid.fields == 0 {
            return Err(Error::Data("--ignore leaves nothing of the table".into()));
        }
        grid.names = grid.naming_field();
        Ok(grid)
    }

    /// The texts under a header such as `Project`, or else the first that do not repeat themselves as categories do.
    fn naming_field(&self) -> Option<usize> {
        let records = 1..self.records.min(SAMPLED);
        let texts = |field| records.clone().map(move |record| self.cell(record, field)).filter(is_text);
        let holds_text = |&field: &usize| 2 * texts(field).count() >= records.len();
        let is_headed = |&field: &usize| {
            is_label_header(self.header_words(field)) && Role::Name.is_in(self.header_words(field))
        };
        let is_distinct = |&field: &usize| {
            let mut seen = HashSet::new();
            texts(field).all(|cell| seen.insert(cell.inside()) || says_total(cell.inside()))
        };
        let fields = 0..self.all_fields().min(SAMPLED);
        let mut leading = fields.clone().skip_while(|field| !holds_text(field)).take_while(holds_text);
        fields.filter(is_headed).find(holds_text).or_else(|| leading.find(is_distinct))
    }

    pub fn records(&self) -> usize {
        self.records
    }

    pub fn fields(&self) -> usize {
        self.fields
    }

    /// With those that `--ignore` names.
    pub fn all_fields(&self) -> usize {
        self.places.len()
    }

    pub fn cell(&self, record: usize, field: usize) -> Cell<'a> {
        let (row, column) =
            if self.items_are_columns { (self.places[field], record) } else { (record, self.places[field]) };
        self.sheet.cell(self.top + row, self.in_sheet(column))
    }

    fn in_sheet(&self, column: usize) -> usize {
        if self.is_mirrored { self.left - column } else { self.left + column }
    }

    pub fn header(&self, field: usize) -> Cell<'a> {
        self.cell(0, field)
    }

    /// The header, to look for keywords in.
    pub fn header_words(&self, field: usize) -> &'a str {
        let header = keyword(self.header(field).inside());
        if self.is_export && field > 1 && Rule::of(header) != Some(Rule::MostUnits) {
            GUARDED
        } else {
            header
        }
    }

    /// The name of a record, or else its first text. It may stand in a field that is ignored.
    ///
    /// A category such as `Used` or `Planned` says nothing of a record that has a name, but `Total` or `Limit` does.
    pub fn label(&self, record: usize) -> Option<Cell<'a>> {
        let field = self.all_cells(record).position(|cell| is_text(&cell))?;
        let first = self.cell(record, field);
        let is_category = || {
            let text = keyword(first.inside());
            !(is_label_header(self.header_words(field))
                || says_total(text)
                || names_only_limits(text)
                || is_constant(text))
        };
        self.name(record).filter(|_| self.names > Some(field) && is_category()).or(Some(first))
    }

    /// The text of a record in the field that names the items.
    pub fn name(&self, record: usize) -> Option<Cell<'a>> {
        Some(self.cell(record, self.names?)).filter(|name| is_text(name) && !name.is_blank())
    }

    /// Whether one of the texts that follow the record's first speaks of a total, as in `T1,Subtotal`.
    pub fn mentions_a_total(&self, record: usize) -> bool {
        let mut cells = self.all_cells(record);
        cells.find(is_text);
        cells.take_while(is_text).any(|cell| says_total(keyword(cell.inside())))
    }

    /// The label, to look for keywords in.
    pub fn label_words(&self, record: usize) -> &'a str {
        match self.is_export && self.cell(record, 1.min(self.fields - 1)).is_number() {
            true => GUARDED,
            false => self.label(record).map_or("", |label| keyword(label.inside())),
        }
    }

    /// What `--ignore` calls a field: its header, or else its place.
    pub fn field_name(&self, field: usize) -> String {
        match self.header(field) {
            header if header.is_empty() && !self.items_are_columns => {
                format!("column {}", column_name(self.places[field]))
            }
            header if header.is_empty() => format!("line {}", self.sheet.source.line(header.0)),
            header => header.text().trim_start_matches('\'').into(),
        }
    }

    /// Whether `--ignore` has the record's label, its name, or its column.
    pub fn is_ignored(&self, record: usize, ignored: &Ignored) -> bool {
        let names = (0..self.fields)
            .filter(|&field| is_label_header(self.header_words(field)))
            .map(|field| self.cell(record, field));
        // A name that a field has stands for that field alone.
        let is_field = |name: &str| {
            (self.fields..self.all_fields()).any(|field| plain(&self.field_name(field)) == plain(name))
        };
        let is_named = |name: Cell| {
            Some(name.text().trim_start_matches('\''))
                .is_some_and(|name| ignored.has(name) && !is_field(name))
        };
        !ignored.is_empty()
            && (self.label(record).into_iter().chain(names).any(is_named)
                || self.items_are_columns
                    && ignored.has(&format!("column {}", column_name(self.in_sheet(record)))))
    }

    /// Refuses a record. `cause` follows its name, and ends with a remedy.
    pub fn refusal(&self, record: usize, cause: &str) -> Error {
        let (source, first) = (self.sheet.source, self.filled(record).next().unwrap_or(self.cell(record, 0)));
        let what =
            self.label(record).map_or(format!("this {}", self.nouns().0), |label| quoted(label.inside()));
        let place = match self.items_are_columns {
            true => format!("column {}", column_name(self.in_sheet(record))),
            false => format!("line {}", source.line(first.0)),
        };
        source.error(first.0, format_args!("{what} {cause}, or leave it out with {}", ignore_flag([place])))
    }

    /// The text of `field` for each of `items`, as [`Self::column`] takes it.
    pub fn texts(&self, field: usize, items: &[usize]) -> impl Fn(usize) -> &'a str {
        move |item| self.cell(items[item], field).inside()
    }

    pub fn column<'g>(
        &self,
        field: usize,
        items: &[usize],
        cell: &'g dyn Fn(usize) -> &'a str,
    ) -> Column<'g, 'a> {
        Column { header: self.header_words(field), items: items.len(), cell, is_first: field == 0 }
    }

    /// With those that `--ignore` names.
    pub fn all_cells(&self, record: usize) -> impl Iterator<Item = Cell<'a>> + Clone {
        (0..self.all_fields()).map(move |field| self.cell(record, field))
    }

    pub fn record(&self, record: usize) -> impl Iterator<Item = Cell<'a>> + Clone {
        self.all_cells(record).take(self.fields)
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

fn is_text(cell: &Cell) -> bool {
    !cell.is_number() && !cell.is_empty()
}

/// The first of the widest rows is the header, unless it holds numbers.
fn no_header(sheet: &Sheet, options: &ReadOptions) -> Error {
    let Some(row) = (0..sheet.len().min(20)).rev().max_by_key(|&row| sheet.row(row).len()) else {
        return Error::Data("the table is empty".into());
    };
    let cells = Vec::from_iter(sheet.filled(row).take(12).map(|cell| quoted(cell.inside()))).join(", ");
    let cause = match options.profit {
        _ if 2 * sheet.numbers_in(row) >= sheet.row(row).len() && row == 0 => {
            "the table has no header; give one, as in --columns name,profit,weight".into()
        }
        Some(profit) => format!("--profit names {}, which is none of the headers {cells}", quoted(profit)),
        None => {
            format!("no header says \"profit\" or \"value\" among {cells}; name the objective with --profit")
        }
    };
    sheet.source.error(sheet.cell(row, 0).0, cause)
}
