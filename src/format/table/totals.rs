//! Keeps a record of totals from becoming an item, with or without a label.

use super::labels::{is_total, keyword};
use super::parts::Table;
use super::records::label;
use crate::base::error::Result;
use crate::base::memory;
use crate::format::notes::Notes;
use crate::format::rules::flag;
use crate::format::text::quoted;

/// Below this many items, the last is too often the sum of the others by chance.
const FEWEST_SUMMED: usize = 3;

/// Whether the last number of each column is the sum of those above it, and that is no accident.
pub(in crate::format) fn ends_with_sums<C: Iterator<Item = f64>>(
    items: usize,
    columns: impl Iterator<Item = C>,
) -> bool {
    let mut terms = 0;
    for column in columns.take_while(|_| items > FEWEST_SUMMED) {
        let (sum, last) = column.fold((0.0, 0.0), |(sum, last), number| {
            terms += usize::from(last != 0.0);
            (sum + last, number)
        });
        if !is_close(last, sum) {
            return false;
        }
    }
    terms >= 2 * FEWEST_SUMMED
}

/// Totals are shown with fewer digits than were summed.
fn is_close(total: f64, sum: f64) -> bool {
    (total - sum).abs() <= 1e-4 * sum.abs()
}

/// Moves an unlabelled last record of sums to the totals, and checks those that are labelled.
/// Returns whether the last item's name has an apostrophe which says that it is an item all the same.
pub(super) fn set_aside(table: &mut Table, notes: &mut Notes) -> Result<bool> {
    let is_guarded = check_last_item(table, notes)?;
    let Table { grid, records, .. } = &*table;
    let (source, noun) = (grid.sheet.source, grid.nouns().0);
    for &record in &records.totals {
        let is_amid_items = records.items.first() < Some(&record) && Some(&record) < records.items.last();
        let is_plain = label(grid, record).is_some_and(|label| is_total(keyword(label.inside())));
        // Beside limits, a closing total that is not the sum is what some plan uses.
        if is_plain && (is_amid_items || !records.has_limits()) {
            check_sums(table, record)?;
        }
        notes.add(|| format!("skipped the {noun} of totals on line {}", source.line(grid.cell(record, 0).0)));
    }
    Ok(is_guarded)
}

/// Decides whether the last item is a record of totals. Returns what [`set_aside`] does.
fn check_last_item(table: &mut Table, notes: &mut Notes) -> Result<bool> {
    let (items, source) = (&table.records.items, table.grid.sheet.source);
    let Some((&last, others)) = items.split_last() else { return Ok(false) };
    let column = |field| {
        let table = &*table;
        items.iter().map(move |&record| table.value(record, field).unwrap_or(0.0))
    };
    let is_summed = |&field: &usize| !table.grid.cell(last, field).is_empty();
    let holds_sums = ends_with_sums(items.len(), table.numeric_fields().filter(is_summed).map(column));
    let name = table.fields.name.map(|field| (field, table.grid.cell(last, field)));
    let is_the_only_unnamed = name.is_some_and(|(field, name)| {
        name.is_empty() && others.len() > 1 && table.grid.down(field, others).count() == others.len()
    });
    let place = table.grid.cell(last, 0).0;
    match name.map(|(_, name)| name.inside()) {
        Some(name) if holds_sums && name.starts_with('\'') => return Ok(true),
        _ if is_the_only_unnamed && (holds_sums || compare_sums(table, last, others).is_ok())
            || is_sum_of_marked_items(table, last, others) =>
        {
            table.records.items.pop();
            memory::push(&mut table.records.totals, last)?;
        }
        _ if is_the_only_unnamed => notes.warn(|| {
            format!(
                "line {} has no name, and was taken for an item; remove it if it holds totals",
                source.line(place)
            )
        }),
        name if holds_sums => {
            let what = name.map_or(format!("this {}", table.grid.nouns().0), quoted);
            let advice = "remove it or call it \"Total\", or move it up if it is an item";
            return Err(
                source.error(place, format_args!("{what} holds the sums of all other items; {advice}"))
            );
        }
        Some(name)
            if table.records.limits.iter().any(|limits| {
                others.last() < Some(&limits.record) && limits.record < last && !others.is_empty()
            }) =>
        {
            notes.warn(|| {
                format!("{} stands alone after the limits, and was taken for an item", quoted(name))
            });
        }
        _ => {}
    }
    Ok(false)
}

/// In a sheet that was set up for a solver, a spare column marks the chosen items, and `record` sums those.
fn is_sum_of_marked_items(table: &Table, record: usize, items: &[usize]) -> bool {
    table.fields.ignored.iter().any(|&field| {
        let is_marked = |item: usize| flag(table.grid.cell(item, field).inside());
        if !items.iter().all(|&item| is_marked(item).is_some()) {
            return false;
        }
        let marked = Vec::from_iter(items.iter().copied().filter(|&item| is_marked(item) == Some(true)));
        let own = table.grid.cell(record, field);
        // An item would have a mark of its own, as all the others have.
        let is_unmarked = own.is_empty() && table.grid.down(field, items).count() == items.len()
            || table.value(record, field) == Some(marked.len() as f64);
        marked.len() > 1 && is_unmarked && compare_sums(table, record, &marked).is_ok()
    })
}

/// Fails with the first field in which `record` does not hold the sum of `items`.
fn compare_sums(table: &Table, record: usize, items: &[usize]) -> std::result::Result<(), usize> {
    let differs = |&field: &usize| {
        let sum: f64 = items.iter().filter_map(|&item| table.value(item, field)).sum();
        // A sum over the whole column takes in the limit too.
        let limits: f64 =
            table.records.limits.iter().filter_map(|limits| table.value(limits.record, field)).sum();
        table
            .value(record, field)
            .is_some_and(|total| !is_close(total, sum) && !is_close(total, sum + limits))
    };
    table.numeric_fields().find(differs).map_or(Ok(()), Err)
}

/// A total that sums neither all items nor those since the last total may be an item, or the capacities.
fn check_sums(table: &Table, record: usize) -> Result<()> {
    let (items, totals) = (&table.records.items, &table.records.totals);
    let previous = totals[..totals.partition_point(|&total| total < record)].last().map_or(0, |&total| total);
    let section =
        items.partition_point(|&item| item < previous)..items.partition_point(|&item| item < record);
    let in_section = compare_sums(table, record, &items[section]);
    in_section.or_else(|_| compare_sums(table, record, items)).map_err(|field| {
        let advice =
            "remove it, call it \"capacity\" if it holds the capacities, or write 'Total if it is an item";
        let place = table.grid.cell(record, field).0;
        table.grid.sheet.source.error(place, format_args!("this total is not the sum of the items; {advice}"))
    })
}
