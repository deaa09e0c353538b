//! Keeps totals from becoming items, and items from being skipped as totals. The numbers decide, not the label.

use super::fields::Table;
use super::labels::{Claim, GUARDED, Summary, unguarded};
use super::sums::{MOST_STEPS, Number, holds_unlabelled_sums, is_close, sums_a_selection};
use crate::base::error::Result;
use crate::base::memory;
use crate::format::draft::Draft;
use crate::format::notes::Notes;
use crate::format::relation::Relation;
use crate::format::rules::flag;
use crate::format::sheet::Cell;
use crate::format::text::owned;

const AS_AN_ITEM: &str = "Put an apostrophe before its name if it is an item";

/// The sums of the items before a record, and how many those are.
#[derive(Clone)]
struct SoFar {
    items: usize,
    sums: Vec<f64>,
}

/// A record's numbers, each with its column.
type Stated = Vec<(usize, f64)>;

/// Takes the subtotals out of the items, and checks the records that can only be summaries.
pub(super) fn set_aside(table: &mut Table, draft: &mut Draft, notes: &mut Notes) -> Result<()> {
    let found = check(table, &numbers_of(draft))?;
    if !found.is_empty() {
        let kept = memory::collected((0..draft.items()).filter(|item| found.binary_search(item).is_err()))?;
        let items = &mut table.records.items;
        memory::reserve(&mut table.records.summaries, found.len())?;
        table.records.summaries.extend(found.iter().map(|&item| items[item]));
        *items = memory::collected(kept.iter().map(|&item| items[item]))?;
        draft.item_names = memory::collected(
            kept.iter().filter_map(|&item| draft.item_names.get_mut(item).map(std::mem::take)),
        )?;
        for numbers in draft.rows.iter_mut().map(|row| &mut row.weights).chain([&mut draft.coefficients]) {
            *numbers = numbers.select(kept.iter().copied())?;
        }
    }
    let Table { grid, records, fields, .. } = &*table;
    for &record in &records.summaries {
        let line = || grid.sheet.source.line(grid.cell(record, fields.profit).0);
        notes.add(|| format!("skipped the {} of totals on line {}", grid.nouns().0, line()));
    }
    let Some(item) = holds_unlabelled_sums(draft.items(), 1 + draft.rows.len(), &numbers_of(draft)) else {
        return Ok(());
    };
    match fields.name.map(|field| grid.cell(records.items[item], field).text()) {
        Some(name) if name.starts_with('\'') => draft.item_names[item] = owned(unguarded(&name[1..], false))?,
        _ if grid.is_export => {}
        _ => {
            return Err(
                grid.refusal(records.items[item], &format!("holds the sums of other items. {AS_AN_ITEM}"))
            );
        }
    }
    Ok(())
}

fn numbers_of<'d>(draft: &'d Draft) -> impl Fn(usize, usize) -> f64 + 'd {
    |item, column| {
        column.checked_sub(1).map_or(&draft.coefficients, |row| &draft.rows[row].weights).roughly(item)
    }
}

/// Returns the items that are totals.
fn check(table: &Table, number: Number) -> Result<Vec<usize>> {
    let Table { grid, records, .. } = table;
    let (mut found, marked) = (Vec::new(), marked_sums(table, number));
    let is_marked = |stated: &Stated, sums: &Vec<f64>| {
        stated.iter().all(|&(column, total)| is_close(total, sums[column]))
    };
    let mut so_far = SoFar { items: 0, sums: memory::filled(0.0, table.numeric_fields().count())? };
    let (mut section, mut before_summaries) = (so_far.clone(), Vec::new());
    let none = so_far.clone();
    let has_work = !records.summaries.is_empty() || !records.may_be_totals.is_empty();
    for (item, &record) in records.items.iter().enumerate().filter(|_| has_work) {
        while records.summaries.get(before_summaries.len()).is_some_and(|&summary| summary < record) {
            memory::push(&mut before_summaries, so_far.clone())?;
            section = so_far.clone();
        }
        let is_total = || {
            let (stated, summary) = (stated(table, record), Summary::of(grid.label_words(record)));
            let fewest = if summary.is_some_and(|summary| summary.claim == Claim::Total) { 1 } else { 2 };
            let is_mean = summary.is_some_and(|summary| summary.claim == Claim::Mean);
            let sums = |start: &SoFar| {
                so_far.items >= start.items + fewest
                    && sums_between(table, record, &stated, (start, &so_far), is_mean)
            };
            stated.iter().any(|total| total.1 != 0.0) && (sums(&section) || sums(&none))
        };
        if records.may_be_totals.binary_search(&record).is_ok() && is_total() {
            memory::push(&mut found, item)?;
            section = so_far.clone();
        } else {
            so_far.items += 1;
            so_far.sums.iter_mut().enumerate().for_each(|(column, sum)| *sum += number(item, column));
        }
    }
    before_summaries.resize(records.summaries.len() + 1, so_far.clone());
    let mut steps = MOST_STEPS;
    for (index, &record) in records.summaries.iter().enumerate() {
        let claim = Summary::of(grid.label_words(record)).map_or(Claim::Total, |summary| summary.claim);
        let mut stated = stated(table, record);
        if claim == Claim::Slack {
            stated.retain(|total| total.0 > 0);
            stated.iter_mut().for_each(|(column, slack)| *slack = limit_sum(table, *column) - *slack);
        }
        let (here, above) =
            (&before_summaries[index], index.checked_sub(1).map_or(&none, |above| &before_summaries[above]));
        let spans = [(above, here), (&none, here), (here, &before_summaries[index + 1]), (&none, &so_far)];
        // Some selection often fits by chance, so that is not enough for a record with a name of its own.
        let is_only_label = |label: Cell| grid.name(record).is_none_or(|name| name.0 == label.0);
        let is_a_selection = || {
            marked.iter().any(|sums| is_marked(&stated, sums))
                || grid.label(record).is_some_and(is_only_label)
                    && sums_a_selection(&stated, records.items.len(), number, &mut steps)
        };
        if !spans.into_iter().any(|span| sums_between(table, record, &stated, span, claim == Claim::Mean))
            && (claim == Claim::Mean || !{ is_a_selection }())
        {
            let advice = "call it \"Limit\" and empty its profit if it holds the capacities";
            return Err(grid.refusal(
                record,
                &format!("is not the sum of the items, or of some of them. {AS_AN_ITEM}, {advice}"),
            ));
        }
    }
    // In a sheet that was set up for a solver, a last record of any name may sum the marked items.
    if let Some(&last) = records.items.last().filter(|&&last| grid.label_words(last) != GUARDED)
        && found.last() != Some(&(records.items.len() - 1))
    {
        if marked
            .iter()
            .any(|sums| sums[0] != 0.0 && is_marked(&stated(table, last), sums) && marks_are_full(table))
        {
            memory::push(&mut found, records.items.len() - 1)?;
        } else if let Some(limits) = records.limits.last() {
            let before = records.items.partition_point(|&record| record < limits.record);
            if (1..=before.min(2)).contains(
                &(records.items.len() - found.iter().filter(|&&item| item >= before).count() - before),
            ) {
                return Err(grid.refusal(last, "stands alone after the limits. Move it up if it is an item"));
            }
        }
    }
    Ok(found)
}

fn stated(table: &Table, record: usize) -> Stated {
    let number = |(column, field)| {
        Some((column, table.mark.read_amount(table.grid.cell(record, field).inside())?.0.to_f64()))
    };
    table.numeric_fields().enumerate().filter_map(number).collect()
}

/// Whether the record holds the sums or the means of the items from `start` to `end`.
fn sums_between(
    table: &Table,
    record: usize,
    stated: &Stated,
    (start, end): (&SoFar, &SoFar),
    is_mean: bool,
) -> bool {
    stated.iter().all(|&(column, total)| {
        let sum = end.sums[column] - start.sums[column];
        if is_mean {
            let shown = table.mark.read_amount(table.grid.cell(record, table.numeric_field(column)).inside());
            let rounding = 0.5 * 0.1f64.powi(shown.map_or(0, |shown| shown.0.places()) as i32);
            return (total - sum / (end.items - start.items) as f64).abs() <= rounding + 1e-9 * total.abs();
        }
        // A sum over the whole column takes in the limit too.
        is_close(total, sum) || is_close(total, sum + limit_sum(table, column))
    })
}

fn limit_sum(table: &Table, column: usize) -> f64 {
    let limits = table.records.limit_cells(&table.grid, table.numeric_field(column));
    limits
        .filter_map(|(_, cell)| table.mark.read_amount(Relation::split_limit(cell.inside()).1))
        .map(|limit| limit.0.to_f64())
        .sum()
}

/// The units that an earlier answer takes of the item in `record`.
fn units(table: &Table, field: usize, record: usize) -> f64 {
    let text = table.grid.cell(record, field).inside();
    flag(text).map(f64::from).or_else(|| Some(table.mark.read(text)?.to_f64())).unwrap_or(0.0)
}

/// What each earlier answer sums to in each column. A last item without a mark is left out, so it may hold the sums.
fn marked_sums(table: &Table, number: Number) -> Vec<Vec<f64>> {
    let sums = |&field: &usize| {
        let units = Vec::from_iter(table.records.items.iter().map(|&record| units(table, field, record)));
        let sum = |column| units.iter().enumerate().map(|(item, units)| units * number(item, column)).sum();
        (0..table.numeric_fields().count()).map(sum).collect()
    };
    table.fields.answers.iter().take(4).map(sums).collect()
}

/// Whether an answer marks several items, and has a cell for each but the last.
fn marks_are_full(table: &Table) -> bool {
    let Some((&last, others)) = table.records.items.split_last() else { return false };
    table.fields.answers.iter().any(|&field| {
        table.grid.cell(last, field).is_empty()
            && table.grid.down(field, others).count() == others.len()
            && others.iter().filter(|&&record| units(table, field, record) > 0.0).count() > 1
    })
}
