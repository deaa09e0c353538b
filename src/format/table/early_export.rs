//! Tables that the first release exported, with names that have since become keywords.
//!
//! That release wrote an item `Solution` or a resource `min staff` without an apostrophe, and its files must keep
//! their meaning. A table that it could have written is therefore taken literally, with a warning for whoever typed
//! the same text and meant the keyword.

use super::header::Header;
use super::labels::{is_constant, is_summary, keyword, unguarded};
use super::totals::ends_with_sums;
use crate::base::error::Result;
use crate::base::memory;
use crate::format::draft::{Draft, Row};
use crate::format::notes::Notes;
use crate::format::numbers::Numbers;
use crate::format::relation::{Relation, SIGNS};
use crate::format::sheet::{Cell, Sheet};
use crate::format::text::{owned, quoted};
use crate::format::words::{optimisation, words};
use crate::model::{Decimal, Problem};

/// A name of only these words got an apostrophe then too.
const GUARDED_TOTALS: [&str; 9] =
    ["total", "sum", "subtotal", "summe", "gesamt", "somme", "suma", "totale", "grand"];

/// `None` for any other table, and for one that means the same to the usual reader.
pub(super) fn read<'a>(sheet: &Sheet<'a>, notes: &mut Notes) -> Result<Option<Draft<'a>>> {
    let Some(doubtful) = has_the_frame(sheet).then(|| first_new_keyword(sheet)).flatten() else {
        return Ok(None);
    };
    let (last, headers, mut draft) = (sheet.len() - 1, &sheet.row(0)[2..], Draft::default());
    Problem::check_sparse_size(last - 1, headers.len(), (last - 1) * headers.len())?;
    for (&header, &capacity) in headers.iter().zip(&sheet.row(last)[2..]) {
        let Some(capacity) = as_written(capacity).filter(|limit| !limit.is_negative()) else {
            return Ok(None);
        };
        let name = Some(owned(unguarded(&header.text(), true))?);
        let mut row = Row { name, ..Row::dense(header.0, Numbers::default()) };
        row.set_limit(Relation::AtMost, capacity);
        memory::push(&mut draft.rows, row)?;
    }
    for cells in (1..last).map(|row| sheet.row(row)) {
        let Some(profit) = as_written(cells[1]) else { return Ok(None) };
        memory::push(&mut draft.item_names, owned(unguarded(&cells[0].text(), false))?)?;
        draft.coefficients.push(profit)?;
        for (row, &cell) in draft.rows.iter_mut().zip(&cells[2..]) {
            let Some(weight) = as_written(cell).filter(|weight| !weight.is_negative()) else {
                return Ok(None);
            };
            row.weights.push(weight)?;
        }
    }
    notes.warn(|| {
        format!(
            "this table is laid out as mkb exports one, so {} is only a name: every row above \"capacity\" is an item, \
             and every capacity an upper limit. If that is wrong, write \"Limit\" in place of \"capacity\"",
            quoted(doubtful.inside())
        )
    });
    Ok(Some(draft))
}

/// The header, the last row, and rows of equal length.
fn has_the_frame(sheet: &Sheet) -> bool {
    let starts = |row: usize, cells: [&str; 2]| cells == [0, 1].map(|column| sheet.cell(row, column).0);
    sheet.source.text.starts_with("name,profit,")
        && !sheet.source.is_sheet
        && sheet.len() > 2
        && starts(0, ["name", "profit"])
        && starts(sheet.len() - 1, ["capacity", ""])
        && (1..sheet.len()).all(|row| sheet.row(row).len() == sheet.row(0).len())
}

/// A number in the one way that the export spells it.
fn as_written(cell: Cell) -> Option<Decimal> {
    cell.0.parse().ok().filter(|number: &Decimal| number.to_string() == cell.0)
}

/// `None` also where the first release would have misread the table that it exported, so that its meaning was wrong:
/// with a header such as `North >=`, or a last row such as `Total cost` that holds the sums.
fn first_new_keyword<'a>(sheet: &Sheet<'a>) -> Option<Cell<'a>> {
    let (headers, items) = (&sheet.row(0)[2..], 1..sheet.len() - 1);
    let names = items.clone().map(|row| sheet.cell(row, 0));
    let text = |cell: Cell<'a>| keyword(cell.inside());
    let states_sign = |&header: &Cell<'a>| {
        let parsed = Header::parse(text(header));
        text(header).contains(SIGNS) && parsed.relation.is_some() && parsed.limit.is_none()
    };
    let was_guarded = |name: Cell<'a>| {
        is_summary(text(name)) && words(text(name)).iter().all(|word| GUARDED_TOTALS.contains(&&**word))
    };
    let column =
        |column| items.clone().map(move |row| sheet.cell(row, column).0.parse::<f64>().unwrap_or(f64::NAN));
    let summing = Some(sheet.cell(items.end - 1, 0))
        .filter(|_| ends_with_sums(items.len(), (1..sheet.row(0).len()).map(column)))
        .filter(|&name| text(name) != "'");
    let is_new_header = |&header: &Cell<'a>| {
        !Header::parse(text(header)).is_plain() || optimisation(&words(text(header))).is_some()
    };
    let is_new_name = |&name: &Cell<'a>| is_summary(text(name)) || is_constant(text(name));
    let first = headers
        .iter()
        .copied()
        .find(is_new_header)
        .or_else(|| names.clone().find(is_new_name))
        .or(summing)?;
    let is_other = headers.iter().any(states_sign)
        || summing.is_some_and(|name| name.is_empty() || is_summary(text(name)))
        || names.into_iter().any(was_guarded);
    (!is_other).then_some(first)
}
