//! Which reader a file is for: by the name that the user gives, or by how the text starts. It is chosen once.

use super::fields::{self, Syntax};
use super::layouts::{self, Layout};
use super::options::ReadOptions;
use super::spelling::Mark;
use super::table::{self, Dialect};
use super::text::Source;
use super::{model, pisinger};
use crate::base::error::{Error, Result};

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Format {
    /// With whether a square matrix has a list for each item, if that is stated.
    Fields(Syntax, Option<bool>),
    Lp,
    Mps,
    Opb,
    Pisinger,
    Table(Dialect),
    /// Without a layout, it is detected.
    Numbers(Option<Layout>),
}

impl Format {
    pub fn named(name: &str) -> Result<Self> {
        let unknown = || {
            Error::Argument(format!(
                "unknown format {name:?}. Known: json, csv, tsv, csv-decimal-point, csv-decimal-comma, mkb-csv, lp, mps, \
                 opb, dzn, opl, ampl, orlib, gk, sac94, pisinger, kplib, jooken, numbers, or the order of the numbers, \
                 such as n,m,profits,rows,capacities"
            ))
        };
        let (name, table) =
            (name.to_lowercase(), |mark, is_export| Format::Table(Dialect { mark, is_export }));
        let (syntax, by_item) = match name.split_once('-') {
            Some((syntax, lists @ ("rows" | "columns"))) => (syntax, Some(lists == "columns")),
            _ => (&*name, None),
        };
        Ok(match (syntax, &*name) {
            ("json", _) => Format::Fields(Syntax::Json, by_item),
            ("dzn" | "opl", _) => Format::Fields(Syntax::Assignments, by_item),
            ("ampl", _) => Format::Fields(Syntax::Ampl, by_item),
            (_, "lp") => Format::Lp,
            (_, "mps") => Format::Mps,
            (_, "opb") => Format::Opb,
            (_, "pisinger") => Format::Pisinger,
            (_, "csv" | "tsv") => table(None, false),
            (_, "csv-decimal-point") => table(Some(Mark::Point), false),
            (_, "csv-decimal-comma") => table(Some(Mark::Comma), false),
            (_, "mkb-csv") => table(Some(Mark::Point), true),
            (_, "numbers") => Format::Numbers(None),
            (_, layout) => Format::Numbers(Some(Layout::parse(layout).ok_or_else(unknown)?)),
        })
    }

    pub fn of(source: Source, options: &ReadOptions) -> Self {
        let text = source.text;
        let is_remark = |line: &&str| line.is_empty() || line.starts_with("//");
        let first_line = text.lines().map(str::trim_start).find(|line| !is_remark(line)).unwrap_or_default();
        let opens_json = first_line.starts_with('{')
            || first_line.strip_prefix('[').is_some_and(|rest| !rest.starts_with(char::is_alphabetic));
        if opens_json {
            Format::Fields(Syntax::Json, None)
        } else if model::recognises_mps(text) {
            Format::Mps
        } else if model::recognises_lp(text) {
            Format::Lp
        } else if model::recognises_opb(text) {
            Format::Opb
        } else if fields::recognises_ampl(text) {
            Format::Fields(Syntax::Ampl, None)
        } else if pisinger::recognises(text) {
            Format::Pisinger
        } else if layouts::is_collection(text) {
            Format::Numbers(None)
        } else if fields::recognises_assignments(text) {
            Format::Fields(Syntax::Assignments, None)
        } else if options.columns.or(options.profit).is_some() || table::recognises(source, options) {
            Format::Table(Dialect::default())
        } else {
            Format::Numbers(None)
        }
    }
}
