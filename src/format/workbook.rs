//! Finds the sheet of a workbook that holds the items, and the one that holds their limits. The rest must be prose.

use std::borrow::Cow;

use super::capacities::Given;
use super::draft::Draft;
use super::notes::Notes;
use super::options::ignore_flag;
use super::packed::Worksheet;
use super::request::Request;
use super::rules::{sounds_like_a_rule, states_a_rule};
use super::sheet::Sheet;
use super::spelling::Mark;
use super::table::{self, Dialect};
use super::text::{prefixed, quoted};
use super::unused::names_a_file_fact;
use super::words::{Role, has_phrase, words};
use crate::base::error::{Error, Result};

/// Also returns the layout in words.
pub(super) fn read<'a>(
    sheets: &'a mut [Worksheet],
    dialect: Dialect,
    request: Request<'_, 'a>,
    notes: &mut Notes,
) -> Result<(Draft<'a>, String)> {
    let is_shown = |sheet: &&Worksheet| {
        !request.ignored.has(&sheet.name)
            && !sheet.is_hidden
            && !sheet.source().is_ok_and(|source| source.text.trim().is_empty())
    };
    let shown = Vec::from_iter(sheets.iter().filter(is_shown));
    let name = request
        .options
        .sheet
        .map_or_else(|| with_items(&shown, request), |wanted| named(sheets, wanted))?
        .name
        .clone();
    let index = sheets.iter().position(|sheet| sheet.name == name).unwrap_or(0);
    if let Ok(text) = &mut sheets[index].text
        && let Cow::Owned(kept) = request.ignored.without_lines(text)?
    {
        *text = kept;
    }
    let mut others = Vec::from_iter(sheets.iter().filter(is_shown).filter(|sheet| sheet.name != name));
    let (source, in_sheet) =
        (sheets[index].source()?, |error| prefixed(format_args!("sheet {}", quoted(&name)), error));
    let limits = match others.iter().position(|sheet| is_named_for_limits(sheet)) {
        Some(index) if !table::has_limits(source, request).map_err(in_sheet)? => {
            let sheet = others.remove(index);
            notes.add(|| format!("the limits are those of the sheet {}", quoted(&sheet.name)));
            Some(Given::of_sheet(&sheet.name, sheet.source()?)?)
        }
        _ => None,
    };
    let (dialect, given) = (Dialect { mark: None, ..dialect }, limits.as_ref().or(request.given));
    let (mut draft, layout) =
        table::read(source, dialect, Request { given, ..request }, notes).map_err(in_sheet)?;
    (draft.decimal_mark, draft.is_mark_stated) = (Mark::Point, true);
    limits.iter().try_for_each(|limits| limits.apply(&mut draft, notes))?;
    if request.options.sheet.is_none() && !others.is_empty() {
        if let Some(sheet) = others.iter().find(|sheet| !is_prose(sheet, &draft.item_names)) {
            let (name, flag) = (quoted(&sheet.name), ignore_flag([&sheet.name]));
            return Err(Error::Data(format!(
                "the sheet {name} seems to hold limits, rules or other data. Move them into the table of the items, \
                 read that table alone with --sheet, or leave the sheet out with {flag}"
            )));
        }
        notes.add(|| format!("ignored the other sheets: {}", listed(others.into_iter())));
    }
    Ok((draft, format!("{layout}, in the sheet {}", quoted(&name))))
}

fn listed<'w>(sheets: impl Iterator<Item = &'w Worksheet>) -> String {
    Vec::from_iter(sheets.take(20).map(|sheet| quoted(&sheet.name))).join(", ")
}

/// `wanted` is a name, or a number from 1.
fn named<'w>(sheets: &'w [Worksheet], wanted: &str) -> Result<&'w Worksheet> {
    let by_name = sheets.iter().find(|sheet| sheet.name.to_lowercase() == wanted.to_lowercase());
    by_name.or_else(|| sheets.get(wanted.parse::<usize>().ok()?.checked_sub(1)?)).ok_or_else(|| {
        Error::Data(format!(
            "there is no sheet {}; the workbook has {}",
            quoted(wanted),
            listed(sheets.iter())
        ))
    })
}

fn with_items<'w>(shown: &[&'w Worksheet], request: Request) -> Result<&'w Worksheet> {
    let has_header =
        |sheet: &&Worksheet| sheet.source().map_or(true, |source| table::has_header(source, request.options));
    let mut found = Vec::from_iter(shown.iter().copied().filter(has_header));
    // `Resource, Value` may head the limits.
    if !found.iter().all(|sheet| is_named_for_limits(sheet)) {
        found.retain(|sheet| !Role::Capacity.is_in(&sheet.name));
    }
    match found[..] {
        [only] => Ok(only),
        [] => shown.first().copied().ok_or_else(|| Error::Data("the workbook is empty".into())),
        _ => Err(Error::Data(format!(
            "the sheets {} could each hold the items; choose one with --sheet",
            listed(found.into_iter())
        ))),
    }
}

fn is_named_for_limits(sheet: &Worksheet) -> bool {
    Role::Capacity.is_in(&sheet.name)
        || has_phrase(&words(&sheet.name), "budget|budgets|resources|constraints")
}

/// Whether a sheet has no number but its date or version, no cell with an item's name, and nothing like a rule.
fn is_prose(worksheet: &Worksheet, item_names: &[String]) -> bool {
    let Ok(sheet) = worksheet.source().and_then(|source| Sheet::split(source, '\t', 1000)) else {
        return false;
    };
    let is_harmless = |row| {
        let cells = Vec::from_iter(sheet.filled(row).map(|cell| cell.inside()));
        (sheet.numbers_in(row) == 0 || names_a_file_fact(cells[0]))
            && !cells.iter().take(4).any(|cell| item_names.iter().any(|name| name == cell))
            && !states_a_rule(&cells.join(" "), || true)
    };
    sheet.len() < 1000 && !sounds_like_a_rule(&worksheet.name) && (0..sheet.len()).all(is_harmless)
}
