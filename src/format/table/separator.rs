//! Whether a text is a table, and what separates its cells.

use super::grid::{Anchor, SEARCHED_ROWS};
use crate::format::sheet::Sheet;
use crate::format::text::Source;

const SEPARATORS: [(char, &str); 5] =
    [(',', "commas"), (';', "semicolons"), ('\t', "tabs"), ('|', "bars"), (' ', "spaces")];

/// The separator under which a header shows and the most cells are numbers. Spaces come last.
pub(in crate::format) fn separator(source: Source) -> Option<char> {
    // A large file of bare numbers need not be split to see that it has no header. `e` is in numbers too.
    let is_letter = |byte: u8| byte.is_ascii_alphabetic() && byte | 0x20 != b'e';
    if !source.text.bytes().take(1 << 16).any(is_letter) {
        return None;
    }
    // Our own header settles it, whatever the names after it hold.
    if !source.is_sheet
        && ["name,profit", "name,objective (minimise)"].iter().any(|own| source.text.starts_with(own))
    {
        return Some(',');
    }
    let numbers = |separator: char| {
        if !source.text.contains(separator) || source.is_sheet && separator != '\t' {
            return None;
        }
        let look =
            |rows| Sheet::split(source, separator, rows).ok().filter(|sheet| Anchor::find(sheet).is_some());
        let sheet = look(20).or_else(|| look(SEARCHED_ROWS))?;
        Some((separator != ' ', (0..sheet.len().min(20)).map(|row| sheet.numbers_in(row)).sum::<usize>()))
    };
    let scored = SEPARATORS.iter().rev().filter_map(|&(separator, _)| Some((numbers(separator)?, separator)));
    scored.max_by_key(|&(score, _)| score).map(|(_, separator)| separator)
}

/// Whether the first line is words between separators, as a header is.
pub(in crate::format) fn starts_with_header(text: &str) -> bool {
    let line = text.trim_start().lines().next().unwrap_or_default();
    line.split([',', ';', '\t'])
        .filter(|cell| cell.trim_start_matches([' ', '"']).starts_with(char::is_alphabetic))
        .count()
        > 1
}

/// For a table without a known header, so that the error can quote its cells.
pub(in crate::format) fn commonest(line: &str) -> char {
    let visible = SEPARATORS.iter().map(|known| known.0).filter(|&known| known != ' ');
    visible.rev().max_by_key(|&known| line.matches(known).count()).unwrap_or(',')
}

pub(super) fn in_words(separator: char) -> &'static str {
    SEPARATORS.iter().find(|known| known.0 == separator).map_or("", |known| known.1)
}
