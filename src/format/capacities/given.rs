//! Capacities from a flag or a second file.

use std::collections::HashSet;

use super::listed::{Listed, Names, assign, is_limit};
use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::format::draft::Draft;
use crate::format::notes::Notes;
use crate::format::relation::{Relation, SIGNS};
use crate::format::sheet::{Cell, Sheet};
use crate::format::spelling::{Mark, is_amount};
use crate::format::text::{self, Source, owned};
use crate::format::words::{Role, folded};

/// `50,4`, `budget=+10%,staff>=4`, a row for each resource, or a row of names above a row of numbers.
#[derive(Debug)]
pub(in crate::format) struct Given {
    text: String,
    /// The prefix of its error messages.
    origin: String,
    is_sheet: bool,
    /// Each cell and each word, folded.
    labels: HashSet<String>,
    /// Those such as `max staff`, which hold a name among other words.
    limit_labels: Vec<String>,
    is_by_name: bool,
    is_relative: bool,
}

/// The entries whose names may hold a comma.
fn in_quotes(text: &str) -> impl Iterator<Item = &str> {
    text.split('"').skip(1).step_by(2)
}

impl Given {
    pub fn decode(bytes: &[u8]) -> Result<Self> {
        let origin = String::from("in the capacities");
        let text = text::decode(bytes).map_err(|error| text::prefixed(&origin, error))?;
        Self::new(text::without_code_fence(&text), origin, false)
    }

    #[cfg(feature = "packed")]
    pub fn of_sheet(name: &str, source: Source) -> Result<Self> {
        Self::new(source.text, format!("with the sheet {}", text::quoted(name)), true)
    }

    /// A table asks about each of its fields, so the text is searched here, once.
    fn new(text: &str, origin: String, is_sheet: bool) -> Result<Self> {
        let (mut labels, mut limit_labels) = (HashSet::new(), Vec::new());
        let cells = text.split(|next| "\n\r\t,;".contains(next) || SIGNS.contains(&next));
        for label in
            cells.chain(in_quotes(text).flat_map(|entry| entry.split(SIGNS))).chain(text.split_whitespace())
        {
            labels.try_reserve(1).map_err(|_| Error::Memory)?;
            labels.insert(folded(label));
            if Role::Capacity.is_in(label) || Relation::unusual_in(label).is_some() {
                memory::push(&mut limit_labels, folded(label))?;
            }
        }
        let is_name = |cell: &str| {
            let cell = cell.trim_matches([' ', '"']);
            cell.contains(|next: char| !next.is_ascii_digit() && next != '.')
                && !is_limit(Cell(cell))
                && !cell.split(' ').all(is_amount)
                && !Role::Capacity.is(cell)
        };
        let is_relative = text.contains('%') && text.contains(['+', '-', '−']);
        let is_by_name = is_relative || text.split(['\n', '\r', '\t', ',', ';']).any(is_name);
        Ok(Self { text: owned(text)?, origin, is_sheet, labels, limit_labels, is_by_name, is_relative })
    }

    /// Whether a label in it may be that of the resource `name`.
    pub fn names(&self, name: &str) -> bool {
        let name = folded(name);
        !name.is_empty()
            && (self.labels.contains(&name) || self.limit_labels.iter().any(|label| label.contains(&name)))
    }

    /// Whether it surely has a limit for `name`, and not just a heading such as `value` above its numbers.
    pub fn limits(&self, name: &str) -> bool {
        self.text
            .split(',')
            .chain(in_quotes(&self.text))
            .filter_map(|entry| entry.split_once(SIGNS))
            .any(|(label, _)| folded(label) == folded(name))
    }

    /// Whether it says which resource each limit is for, or changes them all.
    pub fn is_by_name(&self) -> bool {
        self.is_by_name
    }

    /// Whether it changes limits that the file gives, as `+10%` does.
    pub fn is_relative(&self) -> bool {
        self.is_relative
    }

    /// Replaces the limits that it names.
    pub fn apply(&self, draft: &mut Draft, notes: &mut Notes) -> Result<()> {
        if draft.rows.iter().any(|row| row.has_limit()) && !self.is_relative() {
            notes.add(|| "the given capacities replace the file's own".into());
        }
        self.assign(draft).map_err(|error| text::prefixed(&self.origin, error))
    }

    fn assign(&self, draft: &mut Draft) -> Result<()> {
        let source = Source { is_sheet: self.is_sheet, ..Source::of(&self.text) };
        let separator = ['\t', ';', ',']
            .into_iter()
            .find(|&separator| self.is_sheet || source.text.contains(separator))
            .unwrap_or(' ');
        let is_assignment = |cell: Cell| {
            cell.inside().contains(SIGNS) && !is_limit(cell) && Relation::of_sign(cell.inside()).is_none()
        };
        // One assignment may hold blanks, as in `Cost 2027=+10%`.
        let is_single =
            separator == ' ' && source.text.split(SIGNS).filter(|part| !part.is_empty()).count() == 2;
        let sheet = Sheet::split(source, if is_single { ',' } else { separator }, usize::MAX)?;
        let names = Names::of(&draft.rows)?;
        let listed = if sheet.len() == 1 && sheet.filled(0).any(is_assignment) {
            assigned(&sheet)?
        } else if let Some(header) = row_of_names(&sheet, &names) {
            by_columns(&sheet, header, &names)?
        } else {
            by_rows(&sheet, &names)?
        };
        // Beside a table with decimal commas, `budget=1.200` could be meant either way.
        let (own, stated) = (draft.decimal_mark, draft.is_mark_stated.then_some(draft.decimal_mark));
        let usual = Mark::usual(separator).map_or(stated, |usual| (usual == own).then_some(usual));
        let remedy = "leave the separator out, or add a 0 to the decimals";
        let mark = Mark::of(source, listed.iter().map(Listed::number), usual, remedy)?;
        assign(source, &listed, &mut draft.rows, mark)
    }
}

fn limits_in(sheet: &Sheet, row: usize) -> usize {
    sheet.filled(row).filter(|&cell| is_limit(cell)).count()
}

fn is_resource(cell: Cell, names: &Names) -> bool {
    !cell.is_empty() && !is_limit(cell) && names.knows(cell)
}

/// In `staff=4` the sign is no relation, but in `staff>=4`, `staff=>=4` and `staff==4` it is.
fn assigned<'a>(sheet: &Sheet<'a>) -> Result<Vec<Listed<'a>>> {
    let mut listed = Vec::new();
    for cell in sheet.filled(0) {
        let refusal = || sheet.source.error(cell.0, "expected NAME=NUMBER, NAME<=NUMBER or NAME>=NUMBER");
        let (text, (_, number)) = (cell.inside(), cell.inside().rsplit_once(SIGNS).ok_or_else(refusal)?);
        let with_sign = &text[..text.len() - number.len()];
        let name = with_sign.trim_end_matches(SIGNS);
        let relation = match &with_sign[name.len()..] {
            "=" => None,
            sign => Some(
                Relation::of_sign(sign)
                    .or_else(|| Relation::of_sign(sign.strip_prefix('=')?))
                    .ok_or_else(refusal)?,
            ),
        };
        memory::push(&mut listed, Listed { label: Some(Cell(name.trim())), relation, cell: Cell(number) })?;
    }
    Ok(listed)
}

/// The row that heads the numbers, among any titles and units. The numbers' order counts only without one.
fn row_of_names(sheet: &Sheet, names: &Names) -> Option<usize> {
    let named = |row| sheet.filled(row).filter(|&cell| is_resource(cell, names)).count();
    let has_numbers = |&row: &usize| limits_in(sheet, row) > 0;
    let last = (0..sheet.len()).rfind(has_numbers).filter(|&last| named(last) == 0)?;
    let texts = || (0..last).filter(|row| !has_numbers(row));
    let is_alone = !(0..last).any(|row| has_numbers(&row));
    // Names that match no resource are still names, and are refused as such.
    let is_as_wide =
        |&row: &usize| limits_in(sheet, last) > 1 && sheet.filled(row).count() >= limits_in(sheet, last);
    let most_named = texts().max_by_key(|&row| named(row))?;
    match named(most_named) {
        0 => Some(most_named).filter(|row| is_alone && is_as_wide(row)),
        1 => is_alone.then_some(most_named),
        _ => Some(most_named),
    }
}

fn by_columns<'a>(sheet: &Sheet<'a>, header: usize, names: &Names) -> Result<Vec<Listed<'a>>> {
    let mut listed = Vec::new();
    let (with_limits, others): (Vec<_>, Vec<_>) =
        (header + 1..sheet.len()).partition(|&row| limits_in(sheet, row) > 0);
    for row in with_limits {
        let in_label = sheet
            .filled(row)
            .next()
            .and_then(|label| Relation::stated_in(label.inside()).filter(|_| !is_limit(label)));
        for (column, &cell) in sheet.row(row).iter().enumerate() {
            let name = sheet.cell(header, column);
            if is_limit(cell) || !cell.is_empty() && is_resource(name, names) {
                let apart =
                    others.iter().find_map(|&other| Relation::of_sign(sheet.cell(other, column).inside()));
                let relation = apart.or(in_label).or_else(|| sign_at_end(name));
                memory::push(&mut listed, Listed { label: Some(name), relation, cell })?;
            }
        }
    }
    Ok(listed)
}

/// As in `North >=`.
fn sign_at_end(label: Cell) -> Option<Relation> {
    let text = label.inside().trim_end_matches([' ', ')']);
    Relation::of_sign(&text[text.trim_end_matches(SIGNS).len()..])
}

fn by_rows<'a>(sheet: &Sheet<'a>, names: &Names) -> Result<Vec<Listed<'a>>> {
    let mut listed = Vec::new();
    let first = (0..sheet.len()).find(|&row| limits_in(sheet, row) > 0).unwrap_or(0);
    let in_header = |column: usize| {
        let header = sheet.cell(first.checked_sub(1)?, column).inside();
        Relation::stated_in(header).or_else(|| Relation::spelt(header))
    };
    for row in first..sheet.len() {
        if let Some(cell) = sheet.filled(row).find(|cell| matches!(cell.inside(), "<" | ">")) {
            return Err(sheet.source.error(cell.0, "a strict relation is not supported; write <= or >="));
        }
        let mut cells =
            sheet.row(row).iter().copied().enumerate().filter(|(_, cell)| !cell.is_empty()).peekable();
        let resource = sheet.filled(row).find(|&cell| is_resource(cell, names));
        if let Some(label) = resource.filter(|_| limits_in(sheet, row) > 0) {
            // The other cells are units or remarks. `min` among them may be minutes.
            let is_relation =
                |cell: Cell| Relation::spelt(cell.inside()).filter(|_| !is_resource(cell, names));
            let before_number = sheet.filled(row).take_while(|&cell| !is_limit(cell)).find_map(is_relation);
            let apart = before_number
                .or_else(|| sheet.filled(row).filter(|cell| cell.inside() != "min").find_map(is_relation));
            for (column, cell) in cells
                .filter(|&(_, cell)| (cell.looks_numeric() || is_limit(cell)) && !is_resource(cell, names))
            {
                let relation = apart.or_else(|| sign_at_end(label)).or_else(|| in_header(column));
                memory::push(&mut listed, Listed { label: resource, relation, cell })?;
            }
        } else {
            let label = cells.next_if(|&(_, cell)| !is_limit(cell) && sheet.filled(row).count() > 1);
            let name = label.map(|(_, label)| label).filter(|label| !Role::Capacity.is(label.inside()));
            cells.try_for_each(|(_, cell)| memory::push(&mut listed, Listed::new(name, cell)))?;
        }
    }
    Ok(listed)
}
