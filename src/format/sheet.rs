//! Splits text into cells that keep their place. Unlike the usual CSV crates, it refuses an unclosed quote,
//! which would swallow the rows below it.

use std::borrow::Cow;

use super::spelling::{is_amount, is_error_value};
use super::text::Source;
use crate::base::error::Result;
use crate::base::memory;

/// What a workbook's text has for the further cells of a merged one. It counts as empty.
pub(super) const COVERED: &str = "\"\u{2007}\"";

/// As it stands in the file, quotes included, without the blanks around it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Cell<'a>(pub &'a str);

impl<'a> Cell<'a> {
    /// Without the outer quotes.
    pub fn inside(self) -> &'a str {
        self.0.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(self.0)
    }

    pub fn text(self) -> Cow<'a, str> {
        match self.inside() {
            inside if inside.len() < self.0.len() && inside.contains('"') => {
                inside.replace("\"\"", "\"").into()
            }
            inside => inside.into(),
        }
    }

    pub fn is_empty(self) -> bool {
        self.inside().trim().is_empty()
    }

    /// Empty, or a dash.
    pub fn is_blank(self) -> bool {
        matches!(self.inside().trim(), "" | "-" | "–" | "—")
    }

    pub fn is_covered(self) -> bool {
        self.0 == COVERED
    }

    pub fn is_zero(self) -> bool {
        self.is_number() && !self.0.contains(['1', '2', '3', '4', '5', '6', '7', '8', '9'])
    }

    /// A number, or something like `5 kg` that was meant for one.
    pub fn looks_numeric(self) -> bool {
        self.inside().starts_with(|first: char| first.is_ascii_digit()) || self.is_number()
    }

    pub fn is_number(self) -> bool {
        let inside = self.inside();
        !inside.is_empty() && inside.bytes().all(|byte| byte.is_ascii_digit()) || is_amount(inside)
    }
}

/// The rows that hold anything.
pub(super) struct Sheet<'a> {
    pub source: Source<'a>,
    /// A space stands for any run of blanks.
    pub separator: char,
    /// Lines that start with `#` and hold no separator.
    pub comments: Vec<Cell<'a>>,
    cells: Vec<Cell<'a>>,
    row_ends: Vec<usize>,
}

impl<'a> Sheet<'a> {
    /// The first `most_rows` rows.
    pub fn split(source: Source<'a>, separator: char, most_rows: usize) -> Result<Self> {
        Self::split_under(None, source, separator, most_rows)
    }

    /// The same under a `header`, whose names commas separate.
    pub fn split_under(
        header: Option<&'a str>,
        source: Source<'a>,
        separator: char,
        most_rows: usize,
    ) -> Result<Self> {
        let cells =
            Vec::from_iter(header.iter().flat_map(|names| names.split(',')).map(|name| Cell(name.trim())));
        let row_ends = Vec::from_iter(header.map(|_| cells.len()));
        let mut sheet = Self { source, separator, comments: Vec::new(), cells, row_ends };
        let mut rest = source.text;
        while !rest.is_empty() && sheet.row_ends.len() < most_rows {
            let start = sheet.cells.len();
            loop {
                let cell;
                (cell, rest) = sheet.next_cell(rest)?;
                memory::push(&mut sheet.cells, cell)?;
                let mut after = rest.chars();
                let goes_on = after.next().is_some_and(|next| !matches!(next, '\r' | '\n'));
                rest = after.as_str();
                if !goes_on {
                    break;
                }
            }
            let row = &sheet.cells[start..];
            if matches!(row, [only] if only.0.starts_with('#') && !is_error_value(only.0)) {
                memory::push(&mut sheet.comments, row[0])?;
                sheet.cells.truncate(start);
            } else if row.iter().all(|cell| cell.is_empty()) {
                sheet.cells.truncate(start);
            } else {
                memory::push(&mut sheet.row_ends, sheet.cells.len())?;
            }
        }
        Ok(sheet)
    }

    /// The cell, and the text from the separator or line end that follows it.
    fn next_cell(&self, text: &'a str) -> Result<(Cell<'a>, &'a str)> {
        let ends = |byte: u8| {
            byte == self.separator as u8
                || matches!(byte, b'\r' | b'\n')
                || byte == b'\t' && self.separator == ' '
        };
        let text = text.trim_start_matches(|next| next == ' ' || next == '\t' && self.separator != '\t');
        let quoted_length = if text.starts_with('"') { self.quoted_length(text)? } else { 0 };
        let length =
            text.bytes().skip(quoted_length).position(ends).map_or(text.len(), |end| quoted_length + end);
        let cell = text[..length].trim_end();
        if quoted_length > 0 && cell.len() > quoted_length && cell.contains('\n') {
            return Err(self.source.error(text, "this quote is not closed on its line"));
        }
        Ok((Cell(cell), &text[length..]))
    }

    fn quoted_length(&self, text: &str) -> Result<usize> {
        let mut length = 0;
        while text[length..].starts_with('"') {
            let inside = text[length + 1..].find('"');
            length += 2 + inside.ok_or_else(|| self.source.error(text, "this quote is never closed"))?;
        }
        Ok(length)
    }

    pub fn len(&self) -> usize {
        self.row_ends.len()
    }

    pub fn row(&self, row: usize) -> &[Cell<'a>] {
        &self.cells[row.checked_sub(1).map_or(0, |above| self.row_ends[above])..self.row_ends[row]]
    }

    /// Past the end of its row, a cell is empty and stands at that end.
    pub fn cell(&self, row: usize, column: usize) -> Cell<'a> {
        let cells = self.row(row);
        cells.get(column).copied().unwrap_or_else(|| {
            let last = cells[cells.len() - 1].0;
            Cell(&last[last.len()..])
        })
    }

    pub fn filled(&self, row: usize) -> impl Iterator<Item = Cell<'a>> + Clone {
        self.row(row).iter().copied().filter(|cell| !cell.is_empty())
    }

    pub fn numbers_in(&self, row: usize) -> usize {
        self.row(row).iter().filter(|cell| cell.is_number()).count()
    }
}
