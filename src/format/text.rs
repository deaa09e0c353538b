//! Bytes to text, and places in it.

use std::borrow::Cow;
use std::fmt::Display;

use encoding_rs::{DecoderResult, Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::loading::Container;
use crate::base::error::{Error, Result};
use crate::model::Decimal;

/// A whole file. Readers pass slices of its text around, and a slice's address gives its place for a message.
#[derive(Debug, Clone, Copy)]
pub(super) struct Source<'a> {
    pub text: &'a str,
    /// Whether it stands for a sheet of a workbook, whose places are cells.
    pub is_sheet: bool,
}

impl<'a> Source<'a> {
    pub fn of(text: &'a str) -> Self {
        Self { text, is_sheet: false }
    }

    /// `text` has a line for each row, and tabs between cells.
    #[cfg(feature = "packed")]
    pub fn of_sheet(text: &'a str) -> Self {
        Self { text, is_sheet: true }
    }

    /// The text up to where `part` starts.
    pub fn before(self, part: &str) -> &'a str {
        let offset = part.as_ptr().addr().wrapping_sub(self.text.as_ptr().addr());
        self.text.get(..offset).unwrap_or(self.text)
    }

    /// The line, from 1, on which `part` starts. It takes linear time: call it for messages only.
    pub fn line(self, part: &str) -> usize {
        self.before(part).bytes().filter(|&byte| byte == b'\n').count() + 1
    }

    /// "line 3, column 7", or "cell B3".
    pub fn place(self, part: &str) -> String {
        let (line, on_line) = (self.line(part), self.before(part).rsplit('\n').next().unwrap_or_default());
        match self.is_sheet {
            true => format!("cell {}", cell_name(line - 1, on_line.matches('\t').count())),
            false => format!("line {line}, column {}", on_line.chars().count() + 1),
        }
    }

    pub fn error(self, part: &str, message: impl Display) -> Error {
        self.locate(part, Error::Data(message.to_string()))
    }

    /// Puts the place of `part` before the message of `error`.
    pub fn locate(self, part: &str, error: Error) -> Error {
        prefixed(self.place(part), error)
    }

    /// `part` as a plain decimal.
    pub fn number(self, part: &str) -> Result<Decimal> {
        part.parse().map_err(|error| self.locate(part, error))
    }

    /// An error at the last character that is not white space.
    pub fn error_at_end(self, message: impl Display) -> Error {
        self.error(&self.text[self.text.trim_end().len()..], message)
    }
}

/// `B3` for row 2 and column 1, which count from 0.
pub(super) fn cell_name(row: usize, column: usize) -> String {
    let columns = std::iter::successors(Some(column), |column| (column / 26).checked_sub(1));
    let letters: Vec<char> = columns.map(|column| char::from(b'A' + (column % 26) as u8)).collect();
    format!("{}{}", String::from_iter(letters.iter().rev()), row + 1)
}

pub(super) fn prefixed(prefix: impl Display, error: Error) -> Error {
    reworded(error, |message| format!("{prefix}: {message}"))
}

/// An error about the file, with another message.
pub(super) fn reworded(error: Error, reword: impl FnOnce(String) -> String) -> Error {
    match error {
        Error::Data(message) => Error::Data(reword(message)),
        Error::TooLarge(message) => Error::TooLarge(reword(message)),
        Error::Io(message) => Error::Io(reword(message)),
        other => other,
    }
}

/// The start of `text` in quotes, with control characters escaped.
pub(super) fn quoted(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{:?}", format!("{}...", &text[..end])),
        None => format!("{text:?}"),
    }
}

/// "1 item", "2 items".
pub fn counted(count: usize, noun: &str) -> String {
    match (count, noun.strip_suffix('y')) {
        (1, _) => format!("1 {noun}"),
        (_, Some(stem)) => format!("{count} {stem}ies"),
        _ => format!("{count} {noun}s"),
    }
}

pub(super) fn owned(text: &str) -> Result<String> {
    let mut copy = String::new();
    copy.try_reserve_exact(text.len()).map_err(|_| Error::Memory)?;
    copy.push_str(text);
    Ok(copy)
}

/// Reads UTF-8, UTF-16 or, failing those, Windows-1252. A file of bare carriage returns gets line feeds.
pub(super) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    Container::expect_text(bytes)?;
    let mut text = match bytes {
        [0xff, 0xfe, rest @ ..] => transcoded(rest, UTF_16LE)?,
        [0xfe, 0xff, rest @ ..] => transcoded(rest, UTF_16BE)?,
        [_, 0, ..] => transcoded(bytes, UTF_16LE)?,
        [0, _, ..] => transcoded(bytes, UTF_16BE)?,
        _ => {
            let mut bytes = bytes;
            while let [0xef, 0xbb, 0xbf, rest @ ..] | [rest @ .., 0x1a | 0] = bytes {
                bytes = rest;
            }
            str::from_utf8(bytes).map(Cow::Borrowed).or_else(|_| transcoded(bytes, WINDOWS_1252))?
        }
    };
    if let Some(offset) = text.find('\0') {
        return Err(Source::of(&text).error(&text[offset..], "a NUL byte: this is not a text file"));
    }
    if !text.trim_end().contains('\n') && text.contains('\r') {
        let mut lines = owned(&text)?;
        lines.clear();
        lines.extend(text.chars().map(|character| if character == '\r' { '\n' } else { character }));
        text = lines.into();
    }
    Ok(text)
}

/// The inside of a Markdown code fence, from the end of its first line, so that lines keep their numbers.
pub(super) fn without_code_fence(text: &str) -> &str {
    let inside = || {
        let fenced = text.strip_prefix("```")?.trim_end().strip_suffix("```")?;
        fenced.find('\n').map(|end| &fenced[end..])
    };
    inside().unwrap_or(text)
}

fn transcoded(bytes: &[u8], encoding: &'static Encoding) -> Result<Cow<'static, str>> {
    let (mut decoder, mut text) = (encoding.new_decoder_without_bom_handling(), String::new());
    let most = decoder.max_utf8_buffer_length_without_replacement(bytes.len()).ok_or(Error::Memory)?;
    text.try_reserve_exact(most).map_err(|_| Error::Memory)?;
    match decoder.decode_to_string_without_replacement(bytes, &mut text, true).0 {
        DecoderResult::InputEmpty => Ok(text.into()),
        _ => Err(Error::Data("this file starts as UTF-16 but is cut short or is not text".into())),
    }
}
