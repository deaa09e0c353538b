//! Bytes to text, and places in it.

use std::borrow::Cow;
use std::fmt::Display;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::Encoding;

use super::loading::Container;
use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::model::Decimal;

/// A whole file. Readers pass slices of its text around, and a slice's address gives its place for a message.
#[derive(Debug, Clone, Copy)]
pub(super) struct Source<'a> {
    pub text: &'a str,
    /// Whether it stands for a sheet of a workbook, whose places are cells.
    pub is_sheet: bool,
    /// Whether it is a sheet whose formats we cannot see, so that 0.2 may show as 20%.
    pub hides_percentages: bool,
}

impl<'a> Source<'a> {
    pub fn of(text: &'a str) -> Self {
        Self { text, is_sheet: false, hides_percentages: false }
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
            true => format!("cell {}{line}", column_name(on_line.matches('\t').count())),
            false => format!("line {line}, column {}", on_line.chars().count() + 1),
        }
    }

    pub fn error(self, part: &str, message: impl Display) -> Error {
        self.locate(part, Error::Data(message.to_string()))
    }

    /// Puts the place of `part` before the message of `error`.
    pub fn locate(self, part: &str, error: Error) -> Error {
        // The header that `--columns` gives is no part of the file.
        let is_inside = (self.text.as_ptr()..=self.text[self.text.len()..].as_ptr()).contains(&part.as_ptr());
        if is_inside { prefixed(self.place(part), error) } else { error }
    }

    /// `part` as a plain decimal. Most are short and whole, which is far quicker to find.
    pub fn number(self, part: &str) -> Result<Decimal> {
        let whole = part.parse::<i64>().map(Decimal::from);
        whole.or_else(|_| part.parse().map_err(|error| self.locate(part, error)))
    }

    /// An error at the last character that is not white space.
    pub fn error_at_end(self, message: impl Display) -> Error {
        self.error(&self.text[self.text.trim_end().len()..], message)
    }
}

/// `B` for column 1, counted from 0.
pub(super) fn column_name(column: usize) -> String {
    let columns = std::iter::successors(Some(column), |column| (column / 26).checked_sub(1));
    let letters: Vec<char> = columns.map(|column| char::from(b'A' + (column % 26) as u8)).collect();
    letters.iter().rev().collect()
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

/// The text, in the encoding that its byte-order mark or `chardetng` names. Bare carriage returns become line feeds.
pub(super) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    Container::expect_text(bytes)?;
    // The detector is slow, and what is valid UTF-8 tells it nothing.
    let valid = Encoding::utf8_valid_up_to(bytes);
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    if valid < bytes.len() {
        detector.feed(&bytes[valid.saturating_sub(64)..bytes.len().min(valid + (1 << 16))], true);
        // `encoding_rs` aborts if an allocation fails, so what it may need is asked for first.
        memory::with_capacity::<u8>(bytes.len().saturating_mul(3))?;
    }
    // With no country to go by, it takes a lone pound sign for a Polish letter.
    let mut text = detector.guess(Some(b"uk"), Utf8Detection::Allow).decode(bytes).0;
    let length = text.trim_end_matches(['\u{1a}', '\0']).len();
    match &mut text {
        Cow::Borrowed(text) => *text = text[..length].trim_start_matches('\u{feff}'),
        Cow::Owned(text) => text.truncate(length),
    }
    if let Some(offset) = text.find('\0') {
        return Err(Source::of(&text).error(
            &text[offset..],
            "a NUL byte: this is no text, or is UTF-16 without its byte-order mark; save it as UTF-8",
        ));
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
