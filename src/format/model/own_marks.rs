//! Undoes what our own writers did to suit a format: identifiers, a filler row, and ranges in two halves.

use std::collections::HashMap;

use super::parsed::Model;
use crate::base::error::{Error, Result};
use crate::format::draft::Row;
use crate::format::notes::Notes;
use crate::format::reserved::{FILLER_ROW, LOWER_HALF, NAME_COMMENT, VERSION_COMMENT, check_version};
use crate::format::text::{Source, owned, quoted};

/// The names that comments keep, by identifier. `*` stands for the instance.
pub(super) struct Originals<'a>(HashMap<&'a str, String>);

impl<'a> Originals<'a> {
    /// `comment` starts a comment line in the model's format.
    pub fn of(source: Source<'a>, comment: char) -> Result<Self> {
        let mut names = HashMap::new();
        let comments = source.text.lines().filter_map(|line| Some(line.strip_prefix(comment)?.trim()));
        for text in comments {
            if let Some(version) = text.strip_prefix(VERSION_COMMENT) {
                check_version(source, version.trim_start())?;
            }
            let Some((identifier, json)) =
                text.strip_prefix(NAME_COMMENT).and_then(|entry| entry.trim().split_once(' '))
            else {
                continue;
            };
            let part: String = serde_json::from_str(json)
                .map_err(|_| source.error(json, "expected a name in double quotes"))?;
            names.try_reserve(1).map_err(|_| Error::Memory)?;
            // A long name takes several lines.
            let name: &mut String = names.entry(identifier).or_default();
            name.try_reserve(part.len()).map_err(|_| Error::Memory)?;
            name.push_str(&part);
        }
        Ok(Self(names))
    }

    pub fn get(&self, identifier: &str) -> Option<&str> {
        self.0.get(identifier).map(String::as_str)
    }

    pub fn name(&self, identifier: &str) -> Result<String> {
        owned(self.get(identifier).unwrap_or(identifier))
    }
}

/// Leaves out the rows that are no part of the model, and joins the halves of a range.
pub(super) fn restore_rows(model: &mut Model, notes: &mut Notes) {
    model.rows.retain(|row| {
        if !row.has_limit() {
            notes.add(|| format!("left out the row {}: it limits nothing", quoted(row.place)));
        }
        let is_empty =
            || row.weights.iter().chain(row.lower).chain(row.upper).all(|number| number == 0.into());
        row.has_limit() && !(row.place == FILLER_ROW && is_empty())
    });
    model.rows.dedup_by(|half: &mut Row, row: &mut Row| {
        let joins = half.place.starts_with(LOWER_HALF)
            && (half.upper, row.lower) == (None, None)
            && half.terms().eq(row.terms());
        if joins {
            row.lower = half.lower;
        }
        joins
    });
}
