//! The limits that the table itself gives: in records, in headers, in fields, or above it.

use super::fields::Table;
use super::grid::Grid;
use super::header::Header;
use super::labels::{keyword, labels_capacities};
use super::records::Label;
use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::format::capacities::{Listed, assign, is_limit, read_limit};
use crate::format::draft::Row;
use crate::format::options::ignore_flag;
use crate::format::relation::Relation;
use crate::format::sheet::Cell;
use crate::format::text::quoted;
use crate::format::words::{folded, names_any_limit, words};

/// Rows such as `capacity,50,4` above the header, and the other rows there.
pub(super) fn above<'a>(grid: &Grid<'a, '_>) -> Result<(Vec<Listed<'a>>, Vec<usize>)> {
    let (mut listed, mut titles) = (Vec::new(), Vec::new());

    for row in 0..grid.top {
        let mut cells = grid.sheet.filled(row);
        let label = cells.next().filter(|&label| words(label.inside()).len() <= 2);
        let relation = label.and_then(|label| Relation::unusual_in(keyword(label.inside())));
        let numbers = cells.clone().count();
        if (relation.is_some() || label.is_some_and(|label| labels_capacities(label.inside())))
            && numbers > 0
            && cells.all(is_limit)
        {
            let is_headed = numbers > 1
                && titles.last().is_some_and(|&title| title + 1 == row && repeats_headers(grid, title));
            for (column, &cell) in grid.sheet.row(row).iter().enumerate().filter(|(_, cell)| is_limit(**cell))
            {
                let label =
                    is_headed.then(|| grid.sheet.cell(row - 1, column)).or(label.filter(|_| numbers == 1));
                memory::push(&mut listed, Listed { label, relation, cell })?;
            }
        } else {
            memory::push(&mut titles, row)?;
        }
    }
    if let [only @ Listed { relation: None, .. }] = &mut listed[..] {
        only.label.take_if(|label| names_any_limit(label.inside()));
    }
    Ok((listed, titles))
}

/// Whether a row above the table names some of its fields again, perhaps in another order.
fn repeats_headers(grid: &Grid, row: usize) -> bool {
    let is_header =
        |cell: &Cell| grid.filled(0).any(|header| folded(header.inside()) == folded(cell.inside()));
    grid.sheet.filled(row).take(4).filter(is_header).count() > 1
}

/// Sets the limits of the resources' `rows`. With `more_are_given`, some may stay without one.
pub(super) fn read(table: &Table, rows: &mut [Row], more_are_given: bool) -> Result<()> {
    let Table { grid, records, fields, above, mark, .. } = table;
    let (source, noun) = (grid.sheet.source, grid.nouns().0);
    for (&field, row) in fields.resources.iter().zip(rows.iter_mut()) {
        read_field(table, field, row)?;
    }
    let listed = match records.shifted_capacities {
        _ if !above.is_empty() && records.has_limits() => {
            return Err(source.error(above[0].cell.0, "capacities stand here and in the table"));
        }
        Some(record) => memory::collected(
            grid.record(record).filter(|cell| cell.is_number()).map(|cell| Listed::new(None, cell)),
        )?,
        None if !above.is_empty() => memory::copied(above)?,
        None => in_fields(table)?,
    };
    if !listed.is_empty() {
        return assign(source, &listed, rows, *mark);
    }
    let missing = Vec::from_iter(
        rows.iter().filter(|row| !row.has_limit()).take(40).filter_map(|row| row.name.as_deref()),
    );
    if missing.is_empty() || more_are_given {
        return Ok(());
    }
    let pairs =
        Vec::from_iter(missing.iter().take(4).map(|name| format!("{}=N", name.escape_debug()))).join(",");
    Err(Error::Data(match records.has_limits() {
        true => format!(
            "{} has no capacity. Give it one, or leave it out with {}",
            quoted(missing[0]),
            ignore_flag(&missing)
        ),
        false => format!(
            "the table gives no capacities. Add a {noun} \"capacity\" with an empty profit, or pass --capacities FILE or \
             --capacities \"{pairs}\""
        ),
    }))
}

/// A relation may stand in the limit's cell, in its record's label, in a record of its own or in the header.
/// Wherever two of them speak, they must agree.
fn read_field(table: &Table, field: usize, row: &mut Row) -> Result<()> {
    let Table { grid, records, mark, .. } = table;
    let (source, header_cell) = (grid.sheet.source, grid.header(field));
    let (header, name) = (Header::parse(grid.header_words(field)), quoted(header_cell.inside()));
    let own_cell = records.relations.map(|record| grid.cell(record, field)).filter(|cell| !cell.is_empty());
    let unknown = |cell: Cell| {
        source.error(cell.0, format_args!("expected <=, >= or =, not {}", quoted(cell.inside())))
    };
    let apart =
        own_cell.map(|cell| Relation::spelt(cell.inside()).ok_or_else(|| unknown(cell))).transpose()?;
    let advice = "write the limit with its relation, as <=5 or >=5";
    let unclear =
        || source.error(header_cell.0, format_args!("the header {name} may state a relation; {advice}"));
    // Beside a limit of its own, `Age >= 65` only describes the column.
    let in_header = header.relation.filter(|_| header.limit.is_none());
    row.relation = apart.or(in_header).unwrap_or_default();
    let mut earlier: [Option<Cell>; 2] = [None; 2];
    for (label, cell) in records.limit_cells(grid, field) {
        let in_label = if let Label::States(relation) = label { Some(relation) } else { None };
        let mut stated =
            [Relation::split_limit(cell.inside()).0, in_label, apart, in_header].into_iter().flatten();
        let limit = read_limit(source, cell, row, &name, *mark)?;
        let repeats_header =
            header.limit.and_then(|text| mark.read_amount(text)).is_some_and(|own| own.0 == limit);
        let relation = match stated.next().or(header.relation.filter(|_| repeats_header)) {
            Some(relation) if stated.all(|other| other == relation) => relation,
            Some(_) => return Err(source.error(cell.0, format_args!("the table gives {name} two relations"))),
            None if !header.is_plain() => return Err(unclear()),
            None if label == Label::Open => {
                return Err(
                    source.error(cell.0, format_args!("this may be a least or a greatest amount; {advice}"))
                );
            }
            None => Relation::AtMost,
        };
        for (side, other) in earlier.iter_mut().zip([Relation::AtMost, Relation::AtLeast]) {
            if let Some(first) = (relation != other).then(|| side.replace(cell)).flatten() {
                return Err(source
                    .error(cell.0, format_args!("capacities stand here and at {}", source.place(first.0))));
            }
        }
        row.set_limit(relation, limit);
    }
    match (header.relation.zip(header.limit), row.has_limit()) {
        (Some((relation, text)), false) => {
            let limit = read_limit(source, Cell(text), row, &name, *mark)?;
            row.set_limit(relation, limit);
        }
        (None, false) if header.is_unclear && apart.is_none() => return Err(unclear()),
        _ => {}
    }
    Ok(())
}

/// One field lists them in order. Several fields hold one each. A single one may be repeated for each item.
fn in_fields<'a>(Table { grid, records, fields, .. }: &Table<'a, '_>) -> Result<Vec<Listed<'a>>> {
    let (mut listed, several) = (Vec::new(), fields.capacities.len() > 1);
    for &field in &fields.capacities {
        let (header, cells) = (grid.header(field), grid.down(field, &records.items));
        let first = cells.clone().next().map(Cell::inside);
        let is_repeated = (several || fields.resources.len() == 1)
            && cells.clone().all(|cell| Some(cell.inside()) == first);
        for cell in cells.take(if is_repeated { 1 } else { usize::MAX }) {
            let relation = Relation::unusual_in(header.inside());
            memory::push(&mut listed, Listed { label: several.then_some(header), relation, cell })?;
        }
    }
    Ok(listed)
}
