//! Which reader a file is for: by the name that the user gives, or by how the text starts.

use super::layouts::{self, Layout};
use super::spelling::Mark;
use super::text::Source;
use super::{fields, model, pisinger, table};
use crate::base::error::{Error, Result};

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Format {
    Json,
    Assignments,
    Ampl,
    Lp,
    Mps,
    Opb,
    Pisinger,
    /// Without a decimal mark, it is detected.
    Table(Option<Mark>),
    /// Without a layout, it is detected.
    Numbers(Option<Layout>),
}

impl Format {
    pub fn named(name: &str) -> Result<Self> {
        let unknown = || {
            Error::Argument(format!(
                "unknown format {name:?}. Known: json, csv, tsv, csv-decimal-point, csv-decimal-comma, lp, mps, opb, dzn, \
                 opl, ampl, orlib, gk, sac94, pisinger, kplib, jooken, numbers, or the order of the numbers, \
                 such as n,m,profits,rows,capacities"
            ))
        };
        Ok(match &*name.to_lowercase() {
            "json" => Format::Json,
            "dzn" | "opl" => Format::Assignments,
            "ampl" => Format::Ampl,
            "lp" => Format::Lp,
            "mps" => Format::Mps,
            "opb" => Format::Opb,
            "pisinger" => Format::Pisinger,
            "csv" | "tsv" => Format::Table(None),
            "csv-decimal-point" => Format::Table(Some(Mark::Point)),
            "csv-decimal-comma" => Format::Table(Some(Mark::Comma)),
            "numbers" => Format::Numbers(None),
            layout => Format::Numbers(Some(Layout::parse(layout).ok_or_else(unknown)?)),
        })
    }

    /// The likeliest format, and a second one to try if the first refuses the text.
    pub fn of(source: Source) -> (Self, Option<Self>) {
        let text = source.text;
        let is_remark = |line: &&str| line.is_empty() || line.starts_with("//");
        let first_line = text.lines().map(str::trim_start).find(|line| !is_remark(line)).unwrap_or_default();
        let opens_json = first_line.starts_with('{')
            || first_line.strip_prefix('[').is_some_and(|rest| !rest.starts_with(char::is_alphabetic));
        let format = if opens_json {
            Format::Json
        } else if model::recognises_mps(text) {
            Format::Mps
        } else if model::recognises_lp(text) {
            Format::Lp
        } else if model::recognises_opb(text) {
            Format::Opb
        } else if fields::recognises_ampl(text) {
            Format::Ampl
        } else if pisinger::recognises(text) {
            Format::Pisinger
        } else if layouts::is_collection(text) {
            Format::Numbers(None)
        } else {
            let (table, numbers) = (Format::Table(None), Format::Numbers(None));
            return match (table::separator(source), fields::recognises_assignments(text)) {
                (Some(_), true) => (Format::Assignments, Some(table)),
                (None, true) => (Format::Assignments, Some(numbers)),
                // Labels between lines of numbers can look like a header.
                (Some(' '), false) => (numbers, Some(table)),
                (None, false) if !table::starts_with_header(text) => (numbers, None),
                (None, false) => (table, Some(numbers)),
                // So can a comment above them.
                (Some(_), false) => {
                    (table, text.trim_start().starts_with(['#', '%', '/']).then_some(numbers))
                }
            };
        };
        (format, None)
    }
}
