//! Which reader a file is for: by the name that the user gives, or by how the text starts.

use super::layouts::Layout;
use super::{fields, pisinger};
use crate::error::{Error, Result};

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Format {
    Json,
    Assignments,
    Pisinger,
    /// Without a layout, it is detected.
    Numbers(Option<Layout>),
}

impl Format {
    pub fn named(name: &str) -> Result<Self> {
        Ok(match &*name.to_lowercase() {
            "json" => Format::Json,
            "dzn" | "opl" => Format::Assignments,
            "pisinger" => Format::Pisinger,
            "numbers" => Format::Numbers(None),
            layout => Format::Numbers(Some(Layout::parse(layout).ok_or_else(|| {
                Error::Argument(format!(
                    "unknown format {name:?}. Known: json, dzn, opl, orlib, gk, sac94, pisinger, kplib, jooken, \
                     numbers, or the order of the numbers, such as n,m,profits,rows,capacities"
                ))
            })?)),
        })
    }

    pub fn of(text: &str) -> Self {
        if text.trim_start().starts_with(['{', '[']) {
            Format::Json
        } else if pisinger::recognises(text) {
            Format::Pisinger
        } else if fields::recognises_assignments(text) {
            Format::Assignments
        } else {
            Format::Numbers(None)
        }
    }
}
