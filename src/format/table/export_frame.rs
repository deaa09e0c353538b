//! Tables that may be typed or be an early export, where the two would differ.
//!
//! The first release knew fewer keywords, and exported a resource `min staff` or an item `Solution` without an
//! apostrophe. Nothing tells such a file from one whose author meant the keyword, so the user has to say.

use super::fields::Table;
use super::labels::{Claim, Summary};
use crate::base::error::{Error, Result};
use crate::format::draft::{Draft, Row};
use crate::format::relation::{Relation, SIGNS};
use crate::format::sheet::Sheet;
use crate::format::text::{quoted, reworded};
use crate::model::Decimal;

const AS_EXPORT: &str = "--format mkb-csv";

/// Passes on what came of reading `sheet` with its keywords.
pub(super) fn check<'a, 's>(
    sheet: &Sheet,
    outcome: Result<(Draft<'a>, Table<'a, 's>)>,
) -> Result<(Draft<'a>, Table<'a, 's>)> {
    let starts = |row: usize, cells: [&str; 2]| cells == [0, 1].map(|column| sheet.cell(row, column).0);
    let has_the_frame = sheet.separator == ','
        && sheet.len() > 2
        && ["profit", "objective (minimise)"].iter().any(|objective| starts(0, ["name", objective]))
        && ["capacity", "minimum"].iter().any(|label| starts(sheet.len() - 1, [label, ""]));
    if !has_the_frame {
        return outcome;
    }
    let (draft, table) = outcome.map_err(|error| match error {
        Error::Data(_)
            if (1..sheet.len() - 1).all(|row| {
                sheet.row(row)[1..].iter().all(|cell| cell.is_empty() || cell.0.parse::<Decimal>().is_ok())
            }) =>
        {
            reworded(error, |cause| format!("{cause}\nIf mkb exported this table, pass {AS_EXPORT}"))
        }
        other => other,
    })?;
    let Table { grid, records, fields, .. } = &table;
    // That release misread its own export of a header with a sign, and of a row of totals.
    let states_relation = |(&field, row): (&usize, &Row)| {
        let header = grid.header(field);
        (row.relation != Relation::AtMost && !header.0.contains(SIGNS)).then_some(header)
    };
    let is_name = |&&record: &&usize| {
        grid.cell(record, 1).is_number()
            && Summary::of(grid.label_words(record))
                .is_some_and(|summary| summary.claim != Claim::Total || !summary.says_no_more)
    };
    let skipped = records.summaries.iter().find(is_name).map(|&record| grid.cell(record, 0));
    match fields.resources.iter().zip(&draft.rows).find_map(states_relation).or(skipped) {
        Some(cell) => Err(sheet.source.error(
            cell.0,
            format_args!(
                "{} is a keyword if this table was typed, and only a name if mkb exported it. Choose one:\n  --format csv\n  {AS_EXPORT}",
                quoted(cell.inside())
            ),
        )),
        None => Ok((draft, table)),
    }
}
