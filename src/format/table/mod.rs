//! Tables as spreadsheets save them. Each record and each field is given a part, and what has none is refused.

mod export_frame;
mod fields;
mod grid;
mod header;
mod labels;
mod limits;
mod records;
mod separator;
mod sums;
mod totals;
mod values;

pub(super) use labels::{guarded, unguarded};
#[cfg(feature = "packed")]
pub(super) use separator::has_header;
pub(super) use separator::{commonest, recognises};
pub(super) use sums::holds_unlabelled_sums;

use self::fields::{Fields, Table};
use self::grid::Grid;
use self::records::Records;
use super::draft::Draft;
use super::notes::Notes;
use super::request::Request;
use super::rules::{self, Rule, Statement, flag};
use super::sheet::{Cell, Sheet};
use super::spelling::Mark;
use super::text::{Source, owned, quoted};
use super::unused::{check_prose, names_a_file_fact, unused_line};
use crate::base::error::Result;
use crate::base::memory;
use crate::model::Problem;

/// What `--format` says of a table.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub(super) struct Dialect {
    /// Without one, it is detected.
    pub mark: Option<Mark>,
    /// Whether `mkb export` wrote it, so that no name is a keyword.
    pub is_export: bool,
}

/// Reads a table. If capacities are given, some rows may lack a limit. Also returns the layout in words.
pub(super) fn read<'a>(
    source: Source<'a>,
    dialect: Dialect,
    request: Request<'_, 'a>,
    notes: &mut Notes,
) -> Result<(Draft<'a>, String)> {
    let sheet = separator::split(source, request.options)?;
    let outcome =
        sorted(&sheet, dialect, request).and_then(|mut table| Ok((fill(&mut table, request, notes)?, table)));
    let (mut draft, table) =
        if request.options.format.is_none() { export_frame::check(&sheet, outcome) } else { outcome }?;
    draft.is_mark_stated = dialect.mark.is_some();
    let separated =
        (!source.is_sheet).then(|| format!(", separated by {}", separator::in_words(sheet.separator)));
    let decimals = if table.mark == Mark::Comma { ", with decimal commas" } else { "" };
    let record = table.grid.nouns().0;
    Ok((draft, format!("a table with a {record} for each item{}{decimals}", separated.unwrap_or_default())))
}

/// Whether a table states limits in records of its own.
#[cfg(feature = "packed")]
pub(super) fn has_limits<'a>(source: Source<'a>, request: Request<'_, 'a>) -> Result<bool> {
    let sheet = separator::split(source, request.options)?;
    let grid = Grid::new(&sheet, false, request)?;
    Ok(!limits::above(&grid)?.0.is_empty()
        || Records::of(&grid, fields::profit_field(&grid, request)?, request)?.has_limits())
}

fn sorted<'a, 's>(sheet: &'s Sheet<'a>, dialect: Dialect, request: Request) -> Result<Table<'a, 's>> {
    let grid = Grid::new(sheet, dialect.is_export, request)?;
    let (above, titles) = limits::above(&grid)?;
    let profit = fields::profit_field(&grid, request)?;
    let records = Records::of(&grid, profit, request)?;
    if records.items.is_empty() && !records.has_limits() {
        return Err(sheet.source.error(grid.header(profit).0, "no item stands under this header"));
    }
    let fields = Fields::of(&grid, profit, &records, !above.is_empty(), request)?;
    let (items, rows) = (records.items.len(), fields.resources.len());
    Problem::check_sparse_size(items, rows, items.saturating_mul(rows))
        .map_err(|error| sheet.source.locate(grid.header(0).0, error))?;
    let mut table = Table { grid, records, fields, above, titles, mark: Mark::Point };
    table.mark = dialect.mark.map_or_else(|| values::decimal_mark(&table), Ok)?;
    Ok(table)
}

fn fill<'a>(table: &mut Table<'a, '_>, request: Request, notes: &mut Notes) -> Result<Draft<'a>> {
    pass_over_prose(table, notes)?;
    values::check_cells(table)?;
    let mut draft = Draft {
        item_names: values::names(table, table.fields.name)?,
        decimal_mark: table.mark,
        ..Draft::default()
    };
    values::read_objective(table, &mut draft, request.options.maximises)?;
    values::read_weights(table, &mut draft, notes)?;
    values::check_gaps(table)?;
    totals::set_aside(table, &mut draft, notes)?;
    limits::read(table, &mut draft.rows, request.given.is_some())?;
    let mut statements = Vec::new();
    for &(rule, column) in &table.fields.rules {
        for (item, &record) in table.records.items.iter().enumerate() {
            let cell = table.grid.cell(record, column);
            if !cell.is_empty() {
                let text = owned(unguarded(&cell.text(), false))?;
                memory::push(&mut statements, Statement { item, rule, column, place: cell.0, text })?;
            }
        }
    }
    let ids = values::names(table, table.fields.id.filter(|_| !statements.is_empty()))?;
    rules::apply(table.grid.sheet.source, &statements, (&ids, table.mark), &mut draft, notes)?;
    Ok(draft)
}

/// Accounts for the titles, the comments, the remarks and the harmless fields.
fn pass_over_prose(table: &Table, notes: &mut Notes) -> Result<()> {
    let Table { grid, records, fields, .. } = table;
    let (source, (record_noun, field_noun)) = (grid.sheet.source, grid.nouns());
    let names = grid.texts(fields.name.unwrap_or(0), &records.items);
    let namings = Vec::from_iter(fields.name.map(|field| grid.column(field, &records.items, &names)));
    let check = |cells: Vec<Cell>| {
        let text = Vec::from_iter(cells.iter().map(|cell| cell.inside())).join(" ");
        cells.first().map_or(Ok(()), |first| check_prose(source, first.0, &text, &namings))
    };
    for &row in &table.titles {
        let cells = Vec::from_iter(grid.sheet.filled(row));
        let (first, title) = (cells[0].0, quoted(cells[0].inside()));
        let is_year =
            |cell: &Cell| cell.inside().parse().is_ok_and(|year: u32| (1990..=2100).contains(&year));
        if cells.iter().any(|cell| cell.is_number() && !is_year(cell)) && !names_a_file_fact(first) {
            let cause =
                format!("{title} stands above the table with a number. Write a limit under its resource");
            return Err(unused_line(source, first, &cause));
        } else if cells.len() > 1
            && (Rule::of(cells[0].inside()).is_some()
                || cells[1..].iter().all(|cell| !cell.is_blank() && flag(cell.inside()).is_some()))
            && !names_a_file_fact(first)
        {
            return Err(unused_line(
                source,
                first,
                &format!("{title} stands above the table, and looks like a rule. Move it below the header"),
            ));
        } else if !first.starts_with("sep=") {
            check(cells)?;
            notes.add(|| format!("skipped the title on line {}, {title}", source.line(first)));
        }
    }
    grid.sheet.comments.iter().try_for_each(|&comment| check(vec![comment]))?;
    for &record in &records.remarks {
        check(grid.filled(record).collect())?;
        if let Some(first) = grid.filled(record).next() {
            let text = quoted(first.inside());
            notes.add(|| {
                format!("skipped a {record_noun} without numbers on line {}, {text}", source.line(first.0))
            });
        }
    }
    for &field in &fields.harmless {
        records.limit_cells(grid, field).try_for_each(|(_, cell)| check(vec![cell]))?;
        notes.ignore(field_noun, grid.header(field).inside());
    }
    Ok(())
}
