//! Checks and scales a draft into an instance.

use super::row::Row;
use super::stated::Draft;
use crate::base::error::{Error, Result};
use crate::base::index::Index;
use crate::base::memory;
use crate::format::instance::Instance;
use crate::format::text::reworded;
use crate::model::{Decimal, Item, Labels, Problem};

/// A full matrix of up to this many weights is cheap, however few of them are not zero.
const SMALL_MATRIX: usize = 1 << 18;

/// Every row has a limit by now.
pub(in crate::format) fn finish(mut draft: Draft) -> Result<Instance> {
    memory::reserve(&mut draft.rows, draft.rules.len())?;
    draft.rows.append(&mut draft.rules);
    let (items, rows) = (draft.items(), draft.rows.len());
    let weights = draft.rows.iter().map(|row| row.weights.len()).sum::<usize>();
    Problem::check_sparse_size(items, rows, weights)?;
    let is_packing = |row: &Row| {
        row.lower.is_none() && !row.upper.is_some_and(Decimal::is_negative) && !row.weights.has_negative()
    };
    let is_full = Problem::check_size(items, rows).is_ok()
        && items * rows <= SMALL_MATRIX.max(4 * weights)
        && draft.domains.iter().all(|&domain| domain == Item::up_to(1))
        && draft.rows.iter().all(is_packing);
    let checked = |problem: Problem| problem.check().map(|()| problem);
    let mut problem = match is_full.then(|| with_full_rows(&draft, rows).and_then(checked)) {
        Some(Ok(problem)) => problem,
        Some(Err(Error::Memory)) => return Err(Error::Memory),
        // Row by row, a refusal can name the row as the file does.
        Some(Err(error)) => return Err(by_rows(&draft).err().unwrap_or(error)),
        None => by_rows(&draft)?,
    };
    problem.set_objective(draft.objective.minimises, draft.objective.constant);
    // Only such a problem can be refused by a later call, which then names its parts as the file does.
    if !problem.domains().are_plain() {
        let items = memory::collected((0..items).map(|item| variable_label(&draft, item)))?;
        problem.set_labels(Labels {
            items,
            rows: memory::collected((0..rows).map(|row| row_label(&draft, row)))?,
        });
    }
    let Draft { name, item_names, stated_optimum, rows, .. } = draft;
    let named = if rows.iter().any(|row| row.name.is_some()) { rows.len() } else { 0 };
    let names = rows.into_iter().take(named).zip(1usize..);
    let constraint_names =
        memory::collected(names.map(|(row, number)| row.name.unwrap_or_else(|| number.to_string())))?;
    Ok(Instance { problem, name, item_names, constraint_names, stated_optimum })
}

fn variable_label(draft: &Draft, item: usize) -> String {
    let is_named = draft.item_names.get(item).is_some_and(|name| !name.is_empty());
    format!("{}{}", if is_named { "the variable " } else { "" }, draft.item_label(item))
}

fn row_label(draft: &Draft, row: usize) -> String {
    format!("constraint {}", draft.row_label(row))
}

fn profit(draft: &Draft, item: usize) -> Decimal {
    draft.coefficients.get(item).negated_if(draft.objective.minimises)
}

/// The profits and the first `rows` rows, as a full matrix.
fn with_full_rows(draft: &Draft, rows: usize) -> Result<Problem> {
    Problem::build(
        draft.items(),
        rows,
        |item| profit(draft, item),
        |row, item| draft.rows[row].weight(item),
        |row| draft.rows[row].upper.unwrap_or_default(),
    )
}

fn by_rows(draft: &Draft) -> Result<Problem> {
    let mut problem = with_full_rows(draft, 0)?;
    problem.replace_items(draft.domains.iter().copied())?;
    for (index, row) in draft.rows.iter().enumerate() {
        // `Problem` counts rows from 0.
        let named =
            |message: String| message.replacen(&format!("row {}", Index(index)), &row_label(draft, index), 1);
        problem.push_row(row.terms(), [row.lower, row.upper]).map_err(|error| reworded(error, named))?;
    }
    Ok(problem)
}
