//! Passes over titles, remarks and spare fields, unless they seem to state a rule.

use super::parts::Table;
use super::records::is_blank;
use crate::base::error::Result;
use crate::format::notes::Notes;
use crate::format::rules::{Rule, states_a_rule};
use crate::format::sheet::Cell;
use crate::format::text::quoted;

/// Looking for the items in a remark takes time that grows with both, so only so many are searched.
const MOST_SEARCHES: usize = 200;

/// `titles` are rows of the sheet.
pub(super) fn pass_over(
    table: &Table,
    titles: &[usize],
    item_names: &[String],
    notes: &mut Notes,
) -> Result<()> {
    let Table { grid, records, fields, .. } = table;
    let (source, (record_noun, field_noun)) = (grid.sheet.source, grid.nouns());
    let mut searches = 0..MOST_SEARCHES;
    // `own` is the item beside which the remark stands.
    let mut check =
        |cell: Cell, text: &str, own: Option<usize>| {
            let mut others = item_names.iter().enumerate().filter(|&(item, _)| Some(item) != own);
            let names_an_item = || searches.next().is_some() && others.any(|(_, name)| mentions(text, name));
            match text.contains(char::is_alphabetic) && states_a_rule(text, names_an_item) {
                true => Err(source
                    .error(cell.0, format_args!("{} looks like a rule. {}", quoted(text), Rule::ADVICE))),
                false => Ok(()),
            }
        };
    let joined =
        |cells: &mut dyn Iterator<Item = Cell>| cells.map(Cell::inside).collect::<Vec<_>>().join(" ");
    for &row in titles {
        let Some(first) = grid.sheet.filled(row).next().filter(|first| !first.inside().starts_with("sep="))
        else {
            continue;
        };
        check(first, &joined(&mut grid.sheet.filled(row)), None)?;
        notes.add(|| {
            format!("skipped the title on line {}, {}", source.line(first.0), quoted(first.inside()))
        });
    }
    for comment in
        source.text.lines().filter(|line| line.starts_with('#') && !line.contains(grid.sheet.separator))
    {
        check(Cell(comment), comment, None)?;
    }
    for &record in &records.remarks {
        let Some(first) = grid.filled(record).next() else { continue };
        if first.0 != grid.filled(0).next().map_or("", |header| header.0) {
            check(first, &joined(&mut grid.filled(record)), None)?;
        }
        let text = quoted(first.inside());
        notes.add(|| {
            format!("skipped a {record_noun} without numbers on line {}, {text}", source.line(first.0))
        });
    }
    for &field in &fields.ignored {
        if let Some(cell) = link_to_other_items(table, field, item_names) {
            let header = quoted(grid.header(field).inside());
            return Err(source.error(
                cell.0,
                format_args!(
                    "the {field_noun} {header} names other items, so it looks like a rule. {}",
                    Rule::ADVICE
                ),
            ));
        }
        for (item, &record) in records.items.iter().enumerate() {
            let cell = grid.cell(record, field);
            // A description may well say "at least 2 years". It is a rule if it says no more, or names an item.
            if cell.inside().len() <= 16 || mentions_any(cell.inside(), item_names) {
                check(cell, cell.inside(), Some(item))?;
            }
        }
        notes.ignore(field_noun, grid.header(field).inside());
    }
    Ok(())
}

/// The first cell of a field that holds only the names of other items. One that is filled throughout may be a
/// second naming, such as a category with the same letters.
fn link_to_other_items<'a>(table: &Table<'a, '_>, field: usize, item_names: &[String]) -> Option<Cell<'a>> {
    let cells = table.records.items.iter().map(|&record| table.grid.cell(record, field)).zip(item_names);
    let filled = cells.filter(|(cell, _)| !is_blank(*cell));
    let is_link = |(cell, own): (Cell, &String)| {
        !cell.is_number() && cell.inside() != own && item_names.iter().any(|name| name == cell.inside())
    };
    let (first, _) = filled.clone().next()?;
    (filled.clone().take(MOST_SEARCHES).all(is_link) && filled.count() < item_names.len()).then_some(first)
}

/// Past a size that a person would annotate, remarks are not searched for names.
fn mentions_any(text: &str, item_names: &[String]) -> bool {
    item_names.len() <= 10 * MOST_SEARCHES && item_names.iter().any(|name| mentions(text, name))
}

/// Whether `name` stands in `text` as whole words.
fn mentions(text: &str, name: &str) -> bool {
    let is_edge = |next: Option<char>| !next.is_some_and(char::is_alphanumeric);
    name.contains(char::is_alphabetic)
        && text.match_indices(name).any(|(start, _)| {
            is_edge(text[..start].chars().next_back()) && is_edge(text[start + name.len()..].chars().next())
        })
}
