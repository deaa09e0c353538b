//! CSV and TSV as spreadsheets save them.

mod capacities;
mod fields;
mod grid;
mod guard;
mod records;
mod sheet;

pub(super) use guard::guarded;

use self::fields::Fields;
use self::grid::{Anchor, Grid, SEARCHED_ROWS};
use self::guard::unguarded;
use self::records::Records;
use self::sheet::{Cell, Sheet};
use super::instance::{Draft, Instance, Notes};
use super::numbers::Numbers;
use super::spelling::Mark;
use super::text::{self, Source, owned, quoted};
use crate::error::Result;
use crate::memory;
use crate::problem::{Decimal, Problem};

type Roles<'r> = (&'r Records, &'r Fields);

const SEPARATORS: [(char, &str); 5] =
    [(',', "commas"), (';', "semicolons"), ('\t', "tabs"), ('|', "bars"), (' ', "spaces")];
const MARK_REMEDY: &str = "pass --format csv-decimal-point or --format csv-decimal-comma";
/// The command looks for this to propose a second file.
pub const NO_CAPACITIES: &str = "the table gives no capacities";

/// Only where commas separate cells is `1.234` safe to take for a fraction, and `"1,234"` for a thousand.
fn usual_mark(separator: char) -> Option<Mark> {
    matches!(separator, ',' | ' ').then_some(Mark::Point)
}

/// The separator under which a header shows and the most cells are numbers. Spaces come last.
pub(super) fn separator(source: Source) -> Option<char> {
    // A large file of bare numbers need not be split to see that it has no header. `e` is in numbers too.
    let is_letter = |byte: u8| byte.is_ascii_alphabetic() && byte | 0x20 != b'e';
    if !source.0.bytes().take(1 << 16).any(is_letter) {
        return None;
    }
    // Our own header settles it, whatever the names after it hold.
    if source.0.starts_with("name,profit") {
        return Some(',');
    }
    let numbers = |separator: char| {
        if !source.0.contains(separator) {
            return None;
        }
        let look =
            |rows| Sheet::split(source, separator, rows).ok().filter(|sheet| Anchor::find(sheet).is_some());
        let sheet = look(20).or_else(|| look(SEARCHED_ROWS))?;
        Some((separator != ' ', (0..sheet.len().min(20)).map(|row| sheet.numbers_in(row)).sum::<usize>()))
    };
    let scored = SEPARATORS.iter().rev().filter_map(|&(separator, _)| Some((numbers(separator)?, separator)));
    scored.max_by_key(|&(score, _)| score).map(|(_, separator)| separator)
}

/// Whether the first line is words between separators, as a header is.
pub(super) fn starts_with_header(text: &str) -> bool {
    let line = text.trim_start().lines().next().unwrap_or_default();
    line.split([',', ';', '\t'])
        .filter(|cell| cell.trim_start_matches([' ', '"']).starts_with(char::is_alphabetic))
        .count()
        > 1
}

/// Reads a table, with its capacities or with `given` ones. Also returns the layout in words.
pub(super) fn read(
    source: Source,
    mark: Option<Mark>,
    given: Option<&[u8]>,
    notes: &mut Notes,
) -> Result<(Instance, String)> {
    let first_line = source.0.trim_start().lines().next().unwrap_or_default();
    let commonest = || {
        SEPARATORS[..4]
            .iter()
            .rev()
            .map(|known| known.0)
            .max_by_key(|&known| first_line.matches(known).count())
    };
    let sheet = Sheet::split(source, separator(source).or_else(commonest).unwrap_or(','), usize::MAX)?;
    let anchor = Anchor::find(&sheet).ok_or_else(|| {
        source.error(
            first_line,
            format_args!("no header says \"profit\" or \"value\" in {}", quoted(first_line)),
        )
    })?;
    let grid = Grid::new(&sheet, anchor)?;
    let (above, titles) = capacities::above(&grid)?;
    for title in titles
        .iter()
        .filter_map(|&row| sheet.filled(row).next())
        .filter(|title| !title.inside().starts_with("sep="))
    {
        notes.add(|| {
            format!("skipped the title on line {}, {}", source.line(title.0), quoted(title.inside()))
        });
    }
    let (profit, capacities_given) = (fields::profit_field(&grid)?, given.is_some() || !above.is_empty());
    let records = Records::of(&grid, profit, capacities_given, notes)?;
    let fields = Fields::of(&grid, profit, &records, capacities_given, notes)?;
    let roles = (&records, &fields);
    let size = (records.items.len(), fields.resources.len());
    Problem::check_size(size.0, size.1).map_err(|error| source.locate(grid.header(0).0, error))?;
    let mark = mark.map_or_else(|| decimal_mark(&grid, roles, &above), Ok)?;

    let mut draft = Draft::default();
    for &field in &fields.resources {
        draft.constraint_names.push(owned(unguarded(&grid.header(field).text(), true))?);
    }
    for (field, &record) in fields.name.into_iter().cycle().zip(&records.items) {
        memory::push(&mut draft.item_names, owned(unguarded(&grid.cell(record, field).text(), false))?)?;
    }
    let (mut profits, mut weights) = (Numbers::default(), Numbers::default());
    for (item, &record) in records.items.iter().enumerate() {
        let name =
            || draft.item_names.get(item).map_or_else(|| format!("item {}", item + 1), |name| quoted(name));
        let profit = grid.cell(record, fields.profit);
        if profit.is_empty() && records.capacities.is_none() && item + 1 == size.0 {
            let advice = "write 0 if it is zero, or the word \"capacity\" if these are the capacities";
            return Err(source.error(profit.0, format_args!("the profit of {} is empty; {advice}", name())));
        }
        profits.push(number(source, profit, mark, || format!("the profit of {}", name()))?)?;
        for (&field, resource) in fields.resources.iter().zip(&draft.constraint_names) {
            let what = || format!("the weight of {} in {}", name(), quoted(resource));
            weights.push(amount(source, grid.cell(record, field), mark, what)?)?;
        }
    }
    check_totals(&grid, roles, mark, notes)?;
    let capacities = match given {
        Some(given) => {
            if records.capacities.is_some() || !above.is_empty() {
                notes.add(|| "the given capacities replace the table's own".into());
            }
            let read = |text: &str| capacities::given(Source(text), &draft.constraint_names, None);
            text::decode(given)
                .and_then(|text| read(&text))
                .map_err(|error| text::prefixed("in the capacities", error))?
        }
        None => capacities::own(&grid, roles, above, &draft.constraint_names, mark)?,
    };
    let instance = draft.finish(
        size,
        |item| profits.get(item),
        |row, item| weights.get(item * size.1 + row),
        |row| capacities[row],
    )?;
    let separator = SEPARATORS.iter().find(|known| known.0 == sheet.separator).map_or("", |known| known.1);
    let decimals = if mark == Mark::Comma { ", with decimal commas" } else { "" };
    Ok((
        instance,
        format!("a table with a {} for each item, separated by {separator}{decimals}", grid.nouns().0),
    ))
}

fn decimal_mark(grid: &Grid, (records, fields): Roles, above: &capacities::Listed) -> Result<Mark> {
    let records = records.items.iter().chain(&records.capacities).chain(&records.shifted_capacities);
    let fields = fields.resources.iter().chain(&fields.capacities).chain([&fields.profit]);
    let cells = records.flat_map(|&record| fields.clone().map(move |&field| grid.cell(record, field)));
    let cells = cells.chain(above.iter().map(|listed| listed.1)).map(Cell::inside);
    Mark::of(grid.sheet.source, cells, usual_mark(grid.sheet.separator), MARK_REMEDY)
}

/// A record called `total` is skipped only if it holds the sums: otherwise it may be an item, or the capacities.
fn check_totals(grid: &Grid, (records, fields): Roles, mark: Mark, notes: &mut Notes) -> Result<()> {
    let (source, noun) = (grid.sheet.source, grid.nouns().0);
    let value = |record, field| mark.read(grid.cell(record, field).inside()).map(Decimal::to_f64);
    for &field in fields.resources.iter().chain([&fields.profit]).filter(|_| !records.totals.is_empty()) {
        let sum: f64 = records.items.iter().filter_map(|&record| value(record, field)).sum();
        let with_capacity = sum + records.capacities.and_then(|record| value(record, field)).unwrap_or(0.0);
        let is_sum =
            |total: f64| [sum, with_capacity].iter().any(|sum| (total - sum).abs() <= 1e-4 * sum.abs());
        if let Some(&record) = records.totals.iter().find(|&&record| !value(record, field).is_none_or(is_sum))
        {
            let advice = "remove it, call it \"capacity\" if it holds the capacities, or write 'Total if it is an item";
            return Err(source.error(
                grid.cell(record, field).0,
                format_args!("this total is not the sum of the items; {advice}"),
            ));
        }
    }
    for &record in &records.totals {
        notes.add(|| format!("skipped the {noun} of totals on line {}", source.line(grid.cell(record, 0).0)));
    }
    Ok(())
}

fn number(source: Source, cell: Cell, mark: Mark, what: impl Fn() -> String) -> Result<Decimal> {
    mark.read(cell.inside()).ok_or_else(|| match cell.is_empty() {
        true => source.error(cell.0, format_args!("{} is empty; write 0 if it is zero", what())),
        false => source.error(cell.0, format_args!("{} is not a number: {}", what(), quoted(cell.inside()))),
    })
}

/// A number that may not be negative.
fn amount(source: Source, cell: Cell, mark: Mark, what: impl Fn() -> String) -> Result<Decimal> {
    match number(source, cell, mark, &what)? {
        amount if amount.is_negative() => {
            Err(source.error(cell.0, format_args!("{} is negative: {amount}", what())))
        }
        amount => Ok(amount),
    }
}
