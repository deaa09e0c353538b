//! Checks and scales a draft into an instance.

use super::quantities;
use super::stated::Draft;
use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::format::instance::Instance;
use crate::format::text::{Source, reworded};
use crate::model::{Decimal, Problem};

/// A full matrix of up to this many weights is cheap, however few of them are not zero.
const SMALL_MATRIX: usize = 1 << 18;

/// Which models the caller is ready for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::format) enum Accepted {
    /// 0-1 packing problems that fit a full matrix.
    Packing,
    Any,
}

/// Every row has a limit by now.
pub(in crate::format) fn finish(mut draft: Draft, source: Source, accepted: Accepted) -> Result<Instance> {
    memory::reserve(&mut draft.rows, draft.rules.len())?;
    draft.rows.append(&mut draft.rules);
    draft.turn_packing_rows();
    let (items, rows) = (draft.items(), draft.rows.len());
    let weights = draft.rows.iter().map(|row| row.weights.len()).sum::<usize>();
    Problem::check_sparse_size(items, rows, weights)?;
    let too_large = Problem::check_size(items, rows).err();
    let is_full = too_large.is_none()
        && (accepted == Accepted::Packing || items * rows <= SMALL_MATRIX.max(4 * weights))
        && draft.is_packing();
    if accepted == Accepted::Packing
        && let Some(error) = draft.first_general_part(source).or(too_large)
    {
        return Err(reworded(error, |cause| {
            format!("{cause}; read_model (mkb_read_model in C) takes such models")
        }));
    }
    let problem = match is_full.then(|| with_full_rows(&draft, rows)) {
        Some(Ok(problem)) => problem,
        Some(Err(Error::Memory)) => return Err(Error::Memory),
        // Row by row, a refusal can name the row as the file does.
        Some(Err(error)) => return Err(by_rows(&draft).err().unwrap_or(error)),
        None => by_rows(&draft)?,
    };
    let Draft { name, item_names, stated_optimum, objective, rows, .. } = draft;
    let named = if rows.iter().any(|row| row.name.is_some()) { rows.len() } else { 0 };
    let names = rows.into_iter().take(named).zip(1usize..);
    let constraint_names =
        memory::collected(names.map(|(row, number)| row.name.unwrap_or_else(|| number.to_string())))?;
    Ok(Instance { problem, name, item_names, constraint_names, stated_optimum, objective })
}

fn profit(draft: &Draft, item: usize) -> Result<Decimal> {
    Ok(draft.coefficients.get(item).negated_if(draft.objective.minimises))
}

/// The profits and the first `rows` rows, as a full matrix.
fn with_full_rows(draft: &Draft, rows: usize) -> Result<Problem> {
    Problem::build(
        draft.items(),
        rows,
        |item| profit(draft, item),
        |row, item| Ok(draft.rows[row].weight(item)),
        |row| Ok(draft.rows[row].upper.unwrap_or_default()),
    )
}

fn by_rows(draft: &Draft) -> Result<Problem> {
    let mut problem = with_full_rows(draft, 0)?;
    if !draft.quantities.is_empty() {
        problem.set_quantities(&quantities::bounded(draft)?)?;
    }
    for (index, row) in draft.rows.iter().enumerate() {
        let terms = row.terms().map(|(item, weight)| (item, Ok(weight)));
        // `Problem` counts rows from 0.
        let named = |message: String| {
            message.replacen(&format!("row {index}"), &format!("constraint {}", draft.row_label(index)), 1)
        };
        problem.push_row(terms, row.lower, row.upper).map_err(|error| reworded(error, named))?;
    }
    Ok(problem)
}
