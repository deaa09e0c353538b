//! Whether a text is a table, and what separates its cells.

use super::grid::{Anchor, SEARCHED_ROWS};
use crate::base::error::Result;
use crate::format::options::ReadOptions;
use crate::format::sheet::Sheet;
use crate::format::text::Source;

const SEPARATORS: [(char, &str); 5] =
    [(',', "commas"), (';', "semicolons"), ('\t', "tabs"), ('|', "bars"), (' ', "spaces")];
/// The first rows show the shape of a table.
const SAMPLE: usize = 20;

/// All the cells, under the header that `--columns` gives.
pub(super) fn split<'a>(source: Source<'a>, options: &ReadOptions<'a>) -> Result<Sheet<'a>> {
    let by_header = || Some(headed(source, options).filter(|_| options.columns.is_none())?.0.separator);
    let separator =
        (source.is_sheet.then_some('\t').or_else(by_header).or_else(|| Some(even(source)?.separator)))
            .unwrap_or_else(|| commonest(source.text.trim_start().lines().next().unwrap_or_default()));
    Sheet::split_under(options.columns, source, separator, usize::MAX)
}

/// Whether the text is a table, and not bare numbers with labels between them.
pub(in crate::format) fn recognises(source: Source, options: &ReadOptions) -> bool {
    let has_text = |sheet: &Sheet, row| {
        sheet.filled(row).any(|cell| cell.0.contains(char::is_alphabetic) && !cell.is_number())
    };
    let is_mixed = |sheet: &Sheet, row| sheet.numbers_in(row) > 0 && has_text(sheet, row);
    let Some((sheet, anchor)) = headed(source, options) else {
        return even(source).is_some_and(|sheet| {
            let width = sheet.row(sheet.len() - 1).len();
            let wide = || (0..sheet.len()).filter(|&row| sheet.row(row).len() == width);
            // Words between spaces may be a title.
            2 * wide().filter(|&row| is_mixed(&sheet, row)).count() > wide().count()
                || sheet.separator != ' ' && wide().take(1).any(|row| has_text(&sheet, row))
        });
    };
    let (Anchor::Header { row: top } | Anchor::ProfitLabel { row: top, .. }) = anchor;
    let follows_numbers = (0..top).any(|row| sheet.numbers_in(row) == sheet.filled(row).count());
    let is_comment = sheet.cell(top, 0).0.starts_with(['#', '%', '/']) && sheet.cell(top, 0).0.len() > 1;
    let is_even = (top..sheet.len()).all(|row| sheet.row(row).len() == sheet.row(top).len());
    sheet.separator != ' ' && !is_comment && !follows_numbers
        || 2 * (top..sheet.len()).filter(|&row| is_mixed(&sheet, row)).count() >= sheet.len() - top
        || is_even && !follows_numbers && (options.capacities.is_some() || sheet.row(top).len() > 2)
}

#[cfg(feature = "packed")]
pub(in crate::format) fn has_header(source: Source, options: &ReadOptions) -> bool {
    headed(source, options).is_some()
}

/// The first rows, under the separator with which a header shows and the most cells are numbers. Spaces come last.
fn headed<'a>(source: Source<'a>, options: &ReadOptions) -> Option<(Sheet<'a>, Anchor)> {
    // A large file of bare numbers need not be split to see that it has no header. `e` is in numbers too.
    let is_letter = |byte: u8| byte.is_ascii_alphabetic() && byte | 0x20 != b'e' || !byte.is_ascii();
    if !source.text.bytes().take(1 << 16).any(is_letter) {
        return None;
    }
    // Our own header settles it, whatever the names after it hold.
    let is_own = ["name,profit", "name,objective (minimise)"].iter().any(|own| source.text.starts_with(own));
    let only = if source.is_sheet { Some('\t') } else { is_own.then_some(',') };
    let look = |separator, rows| {
        let sheet = Sheet::split(source, separator, rows).ok()?;
        Anchor::find(&sheet, options).map(|anchor| (sheet, anchor))
    };
    let separators = SEPARATORS.iter().rev().map(|known| known.0);
    let present =
        separators.filter(|&one| only.map_or_else(|| source.text.contains(one), |only| only == one));
    // The first row alone still shows a header if a quote below it is not closed.
    present
        .filter_map(|separator| [SAMPLE, SEARCHED_ROWS, 1].into_iter().find_map(|rows| look(separator, rows)))
        .max_by_key(|(sheet, _)| {
            (
                sheet.separator != ' ',
                (0..sheet.len().min(SAMPLE)).map(|row| sheet.numbers_in(row)).sum::<usize>(),
            )
        })
}

/// The first rows, under the separator with which the last few of them are equally wide.
fn even(source: Source<'_>) -> Option<Sheet<'_>> {
    let is_even = |sheet: &Sheet| {
        let mut widths = (0..sheet.len()).rev().take(3).map(|row| sheet.row(row).len());
        widths.next().is_some_and(|width| width > 1 && widths.all(|other| other == width))
    };
    // Lines of bare numbers can be megabytes long.
    let end = (0..=source.text.len().min(1 << 18)).rfind(|&end| source.text.is_char_boundary(end))?;
    let text = if end < source.text.len() { source.text[..end].rsplit_once('\n')?.0 } else { source.text };
    let split = |separator| Sheet::split(Source { text, ..source }, separator, SAMPLE).ok();
    ['\t', ';', '|', ',', ' '].into_iter().filter_map(split).find(is_even)
}

/// The separator that a line has most of.
pub(in crate::format) fn commonest(line: &str) -> char {
    let visible = SEPARATORS.iter().map(|known| known.0).filter(|&known| known != ' ');
    visible.rev().max_by_key(|&known| line.matches(known).count()).unwrap_or(',')
}

pub(super) fn in_words(separator: char) -> &'static str {
    SEPARATORS.iter().find(|known| known.0 == separator).map_or("", |known| known.1)
}
