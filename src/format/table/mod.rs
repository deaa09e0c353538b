//! CSV and TSV as spreadsheets save them.

mod early_export;
mod fields;
mod grid;
mod header;
mod labels;
mod limits;
mod parts;
mod records;
mod remarks;
mod separator;
mod totals;
mod values;

pub(super) use labels::{guarded, unguarded};
pub use limits::NO_CAPACITIES;
pub(super) use separator::{commonest, separator, starts_with_header};
pub(super) use totals::ends_with_sums;

use self::fields::{Fields, Outside};
use self::grid::{Anchor, Grid};
use self::parts::Table;
use self::records::Records;
use super::capacities::Given;
use super::draft::Draft;
use super::notes::Notes;
use super::rules::{self, Statement};
use super::sheet::Sheet;
use super::spelling::Mark;
use super::text::{Source, owned, quoted};
use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::model::Problem;

/// Reads a table. If capacities are `given`, some rows may lack a limit. Also returns the layout in words.
pub(super) fn read<'a>(
    source: Source<'a>,
    stated_mark: Option<Mark>,
    given: Option<&Given>,
    notes: &mut Notes,
) -> Result<(Draft<'a>, String)> {
    let first_line = source.text.trim_start().lines().next().unwrap_or_default();
    let separator =
        separator(source).unwrap_or_else(|| if source.is_sheet { '\t' } else { commonest(first_line) });
    let sheet = Sheet::split(source, separator, usize::MAX)?;
    if stated_mark != Some(Mark::Comma)
        && let Some(draft) = early_export::read(&sheet, notes)?
    {
        return Ok((draft, layout("row", Some(separator), Mark::Point)));
    }
    let anchor = Anchor::find(&sheet).ok_or_else(|| {
        let wanted = "\"profit\" or \"value\", or \"cost (minimise)\",";
        source.error(first_line, format_args!("no header says {wanted} in {}", quoted(first_line)))
    })?;
    let grid = Grid::new(&sheet, anchor)?;
    let (above, titles) = limits::above(&grid)?;
    let (profit, outside) = (fields::profit_field(&grid)?, Outside { given, above: !above.is_empty() });
    let records = Records::of(&grid, profit, outside.above)?;
    let fields = Fields::of(&grid, profit, &records, outside)?;
    let (items, rows) = (records.items.len(), fields.resources.len());
    if items == 0 && !records.has_limits() {
        return Err(source.error(grid.header(profit).0, "no item stands under this header"));
    }
    Problem::check_sparse_size(items, rows, items.saturating_mul(rows))
        .map_err(|error| source.locate(grid.header(0).0, error))?;
    let mut table = Table { grid, records, fields, mark: Mark::Point };
    table.mark = stated_mark.map_or_else(|| values::decimal_mark(&table, &above), Ok)?;

    let is_last_name_guarded = totals::set_aside(&mut table, notes)?;
    let mut draft = Draft { item_names: values::names(&table, table.fields.name)?, ..Draft::default() };
    if let Some((name, field)) =
        draft.item_names.last_mut().zip(table.fields.name).filter(|_| is_last_name_guarded)
    {
        *name = owned(unguarded(&table.grid.cell(table.records.items[items - 1], field).text()[1..], false))?;
    }
    draft.decimal_mark = table.mark;
    remarks::pass_over(&table, &titles, &draft.item_names, notes)?;
    values::read_objective(&table, &mut draft)?;
    values::read_weights(&table, &mut draft, notes)?;
    // Given capacities may replace faulty ones above the table, but a lower limit there must not be lost.
    let are_replaceable = given.is_some_and(|given| !given.is_relative())
        && !above.is_empty()
        && above.iter().all(|limit| limit.relation.is_none());
    match limits::read(&table, above, &mut draft.rows, given.is_some(), notes) {
        Err(Error::Data(_)) if are_replaceable => {
            // The failed attempt may have set some of the limits.
            draft.rows.clear();
            values::read_weights(&table, &mut draft, notes)?;
            limits::read(&table, Vec::new(), &mut draft.rows, true, notes)?;
        }
        outcome => outcome?,
    }
    read_rules(&table, &mut draft, notes)?;

    Ok((draft, layout(table.grid.nouns().0, (!source.is_sheet).then_some(separator), table.mark)))
}

/// `record` is "row" or "column". A workbook has no separator.
fn layout(record: &str, separator: Option<char>, mark: Mark) -> String {
    let separated = separator.map(|separator| format!(", separated by {}", separator::in_words(separator)));
    let decimals = if mark == Mark::Comma { ", with decimal commas" } else { "" };
    format!("a table with a {record} for each item{}{decimals}", separated.unwrap_or_default())
}

fn read_rules<'a>(table: &Table<'a, '_>, draft: &mut Draft<'a>, notes: &mut Notes) -> Result<()> {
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
    rules::apply(table.grid.sheet.source, &statements, (&ids, table.mark), draft, notes)
}
