//! The items' names and numbers, and the numbers' decimal mark.

use super::fields::Table;
use super::header::{self, Header};
use super::labels::{GUARDED, labels_capacities, unguarded};
use crate::base::error::Result;
use crate::base::memory;
use crate::format::capacities::Listed;
use crate::format::draft::{Draft, Row};
use crate::format::notes::Notes;
use crate::format::numbers::Numbers;
use crate::format::options::ignore_flag;
use crate::format::relation::Relation;
use crate::format::rules::flag;
use crate::format::sheet::Cell;
use crate::format::spelling::{Mark, UNCALCULATED, Unit, is_error_value, is_nil, why_no_number};
use crate::format::text::{owned, quoted};
use crate::format::words::{optimisation, words};
use crate::model::Decimal;

/// Refuses an error value or a merged cell in any field that is used.
pub(super) fn check_cells(table: &Table) -> Result<()> {
    let Table { grid, records, fields, .. } = table;
    let rules = fields.rules.iter().map(|rule| rule.1);
    let used = Vec::from_iter(table.numeric_fields().chain(rules).chain(fields.capacities.iter().copied()));
    let limits = records.limits.iter().map(|limits| (limits.record, &fields.resources));
    for (record, fields) in
        records.items.iter().chain(&records.constant).map(|&record| (record, &used)).chain(limits)
    {
        for &field in fields {
            let cell = grid.cell(record, field);
            let cause = match cell.inside().strip_prefix(UNCALCULATED) {
                Some(formula) => format!("the formula {} has no saved value; open the workbook in a spreadsheet, recalculate it and save it", quoted(formula)),
                None if cell.is_covered() => "this cell is merged with another, so it may share that value or repeat it; give each cell its own".into(),
                None if is_error_value(cell.inside()) => format!("this cell holds the error {}; mend it", cell.inside()),
                None => continue,
            };
            let flag = ignore_flag([grid.field_name(field)]);
            return Err(grid
                .sheet
                .source
                .error(cell.0, format_args!("{cause}, or leave its {} out with {flag}", grid.nouns().1)));
        }
    }
    Ok(())
}

pub(super) fn decimal_mark(table: &Table) -> Result<Mark> {
    let Table { grid, records, fields, above, .. } = table;
    let limits = records.limits.iter().map(|limits| &limits.record).chain(&records.shifted_capacities);
    let fields = table.numeric_fields().chain(fields.capacities.iter().copied());
    let cells = |&record: &usize| fields.clone().map(move |field| grid.cell(record, field).inside());
    let in_headers = fields.clone().filter_map(|field| Header::parse(grid.header_words(field)).limit);
    let limits = limits.flat_map(cells).map(|text| Relation::split_limit(text).1).chain(in_headers);
    let all = records.items.iter().chain(&records.constant).flat_map(cells).chain(limits);
    if grid.sheet.source.is_sheet {
        let typed =
            Mark::of(grid.sheet.source, all.filter(|text| text.contains(',')), Some(Mark::Point), "")?;
        return Ok(if typed == Mark::Comma { Mark::CommaInText } else { Mark::Point });
    }
    let remedy = "pass --format csv-decimal-point or --format csv-decimal-comma";
    Mark::of(
        grid.sheet.source,
        all.chain(above.iter().map(Listed::number)),
        Mark::usual(grid.sheet.separator),
        remedy,
    )
}

/// The text of `field` for each item.
pub(super) fn names(table: &Table, field: Option<usize>) -> Result<Vec<String>> {
    let mut names = Vec::new();
    for (field, &record) in field.into_iter().cycle().zip(&table.records.items) {
        memory::push(&mut names, owned(unguarded(&table.grid.cell(record, field).text(), false))?)?;
    }
    Ok(names)
}

/// Fills the objective: its coefficients, its constant and its sense.
pub(super) fn read_objective(table: &Table, draft: &mut Draft, maximises: Option<bool>) -> Result<()> {
    let Table { grid, records, fields, .. } = table;
    let source = grid.sheet.source;
    for (item, &record) in records.items.iter().enumerate() {
        let (cell, what) =
            (grid.cell(record, fields.profit), || format!("the profit of {}", draft.item_label(item)));
        if cell.is_empty() {
            let advice = "write 0 if it is zero, or the word \"capacity\" or \"minimum\" if these are limits";
            return Err(source.error(cell.0, format_args!("{} is empty; {advice}", what())));
        }
        // A dash alone may also stand under the profits in a record that is no item.
        let is_zero = is_nil(cell.inside()) && !cell.is_blank();
        let profit = if is_zero { Decimal::default() } else { amount(table, cell, what)?.0 };
        draft.coefficients.push(profit)?;
    }
    if let Some(record) = records.constant {
        draft.objective.constant =
            amount(table, grid.cell(record, fields.profit), || "the constant".into())?.0;
    }
    let header = grid.header(fields.profit);
    let says_minimise = |record: usize| {
        let cell = grid.cell(record, fields.profit);
        let is_the_label = grid.label(record).is_some_and(|label| std::ptr::eq(label.0, cell.0));
        let words = words(cell.inside());
        optimisation(&words) == Some(false) || !is_the_label && matches!(&*words.concat(), "min" | "minimum")
    };
    let mut beside = records.limits.iter().map(|limits| limits.record).chain(records.relations);
    draft.objective.minimises = beside.any(says_minimise)
        || maximises.map(|maximises| !maximises).or(header::minimises(header.inside())).ok_or_else(|| {
            let advice = "pass --minimise or --maximise";
            source.error(header.0, format_args!("{} may say to minimise; {advice}", quoted(header.inside())))
        })?;
    Ok(())
}

/// The resources' rows, without their limits.
pub(super) fn read_weights<'a>(
    table: &Table<'a, '_>,
    draft: &mut Draft<'a>,
    notes: &mut Notes,
) -> Result<()> {
    let Table { grid, records, fields, .. } = table;
    for &field in &fields.resources {
        let header = grid.header(field);
        let text = header.text();
        let name = if grid.header_words(field) == GUARDED {
            unguarded(&text, true)
        } else {
            Header::parse(&text).name
        };
        memory::push(
            &mut draft.rows,
            Row { name: Some(owned(name)?), ..Row::dense(header.0, Numbers::default()) },
        )?;
    }
    let mut columns = memory::filled(Column::default(), fields.resources.len())?;
    let mut first_empty = None;
    for (item, &record) in records.items.iter().enumerate() {
        for (row, (&field, column)) in fields.resources.iter().zip(&mut columns).enumerate() {
            let cell = grid.cell(record, field);
            let what = || format!("the weight of {} in {}", draft.item_label(item), draft.row_label(row));
            let weight = match amount_or_tick(table, cell) {
                Some((weight, unit)) => column.see(cell, weight, unit),
                None if is_nil(cell.inside()) => {
                    first_empty.get_or_insert(cell);
                    Decimal::default()
                }
                None => amount(table, cell, what)?.0,
            };
            draft.rows[row].weights.push(weight)?;
        }
    }
    for (row, column) in draft.rows.iter_mut().zip(columns) {
        row.unit = column.unit(table)?;
    }
    if let Some(cell) = first_empty {
        let line = grid.sheet.source.line(cell.0);
        notes.add(|| format!("weights that are empty or a dash were read as 0, the first on line {line}"));
    }
    Ok(())
}

fn amount(table: &Table, cell: Cell, what: impl Fn() -> String) -> Result<(Decimal, Unit)> {
    let (source, text) = (table.grid.sheet.source, cell.inside());
    table.mark.read_amount(text).ok_or_else(|| {
        source.error(cell.0, format_args!("{} {}: {}", what(), why_no_number(text), quoted(text)))
    })
}

/// In a column that counts items of a kind, `x` or `yes` is 1.
fn amount_or_tick(table: &Table, cell: Cell) -> Option<(Decimal, Unit)> {
    table.mark.read_amount(cell.inside()).or_else(|| {
        // These say that the weight is not known.
        let is_unknown =
            ["n/a", "null", "none"].iter().any(|word| cell.inside().trim().eq_ignore_ascii_case(word));
        let is_set = flag(cell.inside()).filter(|_| !is_nil(cell.inside()) && !is_unknown)?;
        Some((i64::from(is_set).into(), Unit::Tick))
    })
}

/// The first cell of a resource in each unit, zeros aside.
#[derive(Debug, Clone, Copy, Default)]
struct Column<'a> {
    first: [Option<Cell<'a>>; 5],
    /// The first plain number whose size is above 1.
    first_large: Option<Cell<'a>>,
}

impl<'a> Column<'a> {
    fn see(&mut self, cell: Cell<'a>, weight: Decimal, unit: Unit) -> Decimal {
        if weight != Decimal::default() || unit == Unit::Tick {
            self.first[unit as usize].get_or_insert(cell);
        }
        if self.first_large.is_none() && unit == Unit::Plain && weight.magnitude() > 1.0 {
            self.first_large = Some(cell);
        }
        weight
    }

    /// The unit that all share. Percentages and ticks do not go with large plain numbers.
    fn unit(self, table: &Table) -> Result<Option<Unit>> {
        let [plain, percent, multiple, tick, duration] = self.first;
        if let Some((odd, large)) = percent
            .or(tick)
            .zip(self.first_large.or(multiple))
            .or(duration.zip(plain.or(percent).or(multiple)))
        {
            let (source, other) = (table.grid.sheet.source, quoted(large.inside()));
            let message = format!(
                "{} is not a number like {other} on line {}",
                quoted(odd.inside()),
                source.line(large.0)
            );
            return Err(source.error(odd.0, message));
        }
        Ok(match (plain, percent, multiple) {
            _ if duration.is_some() => Some(Unit::Duration),
            (_, None, None) if table.grid.sheet.source.hides_percentages => Some(Unit::PlainOrPercent),
            (_, None, None) => Some(Unit::Plain),
            (None, Some(_), None) => Some(Unit::Percent),
            (None, None, Some(_)) => Some(Unit::Multiple),
            _ => None,
        })
    }
}

/// Since an empty weight is 0, a line such as `Max projects,3` would pass for an item.
pub(super) fn check_gaps(table: &Table) -> Result<()> {
    let Table { grid, records, fields, .. } = table;
    let used = || fields.resources.iter().chain(fields.rules.iter().map(|rule| &rule.1));
    let is_bare = |&record: &usize| {
        !fields.resources.is_empty() && used().all(|&field| grid.cell(record, field).is_empty())
    };
    // Just before the limits, it is one more item.
    let end = records
        .items
        .iter()
        .copied()
        .rfind(|record| !is_bare(record))
        .max(records.limits.last().map(|limits| limits.record));
    let names_limit = |label| labels_capacities(label) || Relation::unusual_in(label).is_some();
    match records
        .items
        .iter()
        .find(|&record| is_bare(record) && (Some(*record) > end || names_limit(grid.label_words(*record))))
    {
        Some(&record) => Err(grid.refusal(
            record,
            "has empty weights. Write 0 for each if it is an item, or write a limit under its resource",
        )),
        None => Ok(()),
    }
}
