//! What the user knows beyond the file.

use std::borrow::Cow;
use std::cell::Cell;
use std::collections::HashMap;

use super::text::{owned, quoted};
use super::words::plain;
use crate::base::error::{Error, Result};

/// Each is a flag of the command.
#[derive(Debug, Clone, Copy, Default)]
pub struct ReadOptions<'a> {
    /// `None` detects it.
    pub format: Option<&'a str>,
    /// Limits in place of the file's own: a list such as `50,4` or `budget=+10%,staff=4`, or a second table.
    pub capacities: Option<&'a [u8]>,
    /// The one instance to keep, by name or counted from 1.
    pub instance: Option<&'a str>,
    /// The sheet of a workbook, by name or counted from 1.
    pub sheet: Option<&'a str>,
    /// The column or key that holds the objective.
    pub profit: Option<&'a str>,
    /// The columns, keys, rows and sheets that are no part of the problem. Each entry is a name or a list of names.
    pub ignore: &'a [&'a str],
    /// The header of a table that has none.
    pub columns: Option<&'a str>,
    /// The sense of the objective, whatever the file says.
    pub maximises: Option<bool>,
}

impl ReadOptions<'_> {
    /// Whether `--profit` names `label`, if it is given.
    pub(super) fn is_profit(&self, label: &str) -> Option<bool> {
        self.profit.map(|profit| plain(profit) == plain(label))
    }
}

/// The names of `--ignore`, each with whether the file has it.
pub(super) struct Ignored<'a> {
    lists: &'a [&'a str],
    found: HashMap<String, Cell<bool>>,
}

impl<'a> Ignored<'a> {
    /// A name may hold commas, so a whole list counts as a name too.
    pub fn new(lists: &'a [&'a str]) -> Self {
        let names = lists.iter().flat_map(|list| list.split(',').chain([*list]));
        let names = names.map(plain).filter(|name| !name.is_empty());
        Self { lists, found: names.map(|name| (name, Cell::new(false))).collect() }
    }

    pub fn is_empty(&self) -> bool {
        self.found.is_empty()
    }

    pub fn has(&self, name: &str) -> bool {
        !self.is_empty() && self.found.get(&plain(name)).map(|found| found.set(true)).is_some()
    }

    /// `text` with nothing on the lines that are named like `line 7`.
    pub fn without_lines<'t>(&self, text: &'t str) -> Result<Cow<'t, str>> {
        if !self.found.keys().any(|name| name.starts_with("line ")) {
            return Ok(text.into());
        }
        let mut kept = owned(text)?;
        kept.clear();
        for (line, number) in text.split_inclusive('\n').zip(1usize..) {
            kept += if self.has(&format!("line {number}")) { "\n" } else { line };
        }
        Ok(kept.into())
    }

    /// A name with a typing error would leave in what the user wants out.
    pub fn check_all_found(&self) -> Result<()> {
        let is_missing = |name: &&str| self.found.get(&plain(name)).is_some_and(|found| !found.get());
        let names = self.lists.iter().copied().filter(is_missing).flat_map(|list| list.split(','));
        names.into_iter().find(is_missing).map_or(Ok(()), |name| {
            Err(Error::Data(format!("--ignore names {}, which the file does not have", quoted(name.trim()))))
        })
    }
}

/// The flag that leaves `names` out, as it is typed.
pub(super) fn ignore_flag<S: AsRef<str>>(names: impl IntoIterator<Item = S>) -> String {
    let names = Vec::from_iter(names.into_iter().take(40).map(|name| plain_blanks(name.as_ref())));
    let flag = |list: &String| match list.chars().all(|next| next.is_alphanumeric() || "_,.".contains(next)) {
        true => format!("--ignore {list}"),
        false if list.contains(['"', '$', '`', '\\', '!']) => {
            format!("--ignore '{}'", list.replace('\'', r"'\''"))
        }
        false => format!("--ignore \"{list}\""),
    };
    match names.iter().any(|name| name.contains(',')) {
        true => Vec::from_iter(names.iter().map(flag)).join(" "),
        false => flag(&names.join(",")),
    }
}

fn plain_blanks(name: &str) -> String {
    Vec::from_iter(name.split_whitespace()).join(" ")
}
