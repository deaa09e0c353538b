//! The syntax of MiniZinc `.dzn` and OPL `.dat` data: `name = value;`. Plain `name: 1 2 3` lines fit it too.

use super::tree::{Field, ListBuilder, Node, Range, Value, check_depth};
use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::format::text::{Source, owned, quoted};

/// Whether the text starts with assignments, and not with a title such as `Budget: 2025`.
pub(in crate::format) fn recognises(text: &str) -> bool {
    let mut parser = Parser { source: Source::of(text), rest: text };
    let mut assignments = 0;
    while parser.key().is_some_and(|key| !key.eq_ignore_ascii_case("sep")) {
        if ["[", "#[", "{", "array"].iter().any(|opening| parser.take(opening)) {
            return true;
        } else if parser.right_side().is_err() {
            return false;
        }
        parser.take(";");
        assignments += 1;
    }
    assignments > 2 && parser.skip_blanks().is_empty()
}

pub(super) fn parse(source: Source<'_>) -> Result<Vec<Field<'_>>> {
    let mut parser = Parser { source, rest: source.text };
    let mut fields = Vec::new();
    while !parser.skip_blanks().is_empty() {
        let key = parser.key().ok_or_else(|| parser.expected("an assignment, as in \"n = 5;\""))?;
        memory::push(&mut fields, Field { key: owned(key)?, node: parser.right_side()? })?;
        parser.take(";");
    }
    Ok(fields)
}

#[derive(Clone, Copy)]
struct Parser<'a> {
    source: Source<'a>,
    rest: &'a str,
}

impl<'a> Parser<'a> {
    /// Skips white space and comments. A comment that is never closed stays, and is refused as a value.
    fn skip_blanks(&mut self) -> &'a str {
        loop {
            self.rest = self.rest.trim_start();
            if self.rest.starts_with(['%', '#']) && !self.rest.starts_with("#[")
                || self.rest.starts_with("//")
            {
                self.rest = self.rest.trim_start_matches(|next| next != '\n');
            } else if let Some((_, after)) =
                self.rest.strip_prefix("/*").and_then(|inside| inside.split_once("*/"))
            {
                self.rest = after;
            } else {
                return self.rest;
            }
        }
    }

    fn take(&mut self, sign: &str) -> bool {
        self.skip_blanks().strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }

    fn word(&mut self) -> &'a str {
        let is_part = |next: char| next.is_alphanumeric() || matches!(next, '_' | '.' | '+' | '-');
        let length = self.skip_blanks().find(|next| !is_part(next)).unwrap_or(self.rest.len());
        let word;
        (word, self.rest) = self.rest.split_at(length);
        word
    }

    /// Takes `name =` or `name:`, or nothing.
    fn key(&mut self) -> Option<&'a str> {
        let mut ahead = *self;
        let key = ahead.word();
        (key.starts_with(char::is_alphabetic) && (ahead.take("=") || ahead.take(":"))).then(|| {
            *self = ahead;
            key
        })
    }

    fn expected(&mut self, what: &str) -> Error {
        match self.skip_blanks().split_whitespace().next() {
            Some(found) => self.source.error(found, format_args!("expected {what}, not {}", quoted(found))),
            None => self.source.error_at_end(format_args!("expected {what}, but the file ends")),
        }
    }

    /// One value, or numbers without brackets, which make a row of each line.
    fn right_side(&mut self) -> Result<Node<'a>> {
        let first = self.value(0)?;
        let number_follows = |parser: &mut Self| {
            parser.take(",");
            parser
                .skip_blanks()
                .starts_with(|next: char| next.is_ascii_digit() || matches!(next, '-' | '+' | '.'))
        };
        if !matches!(first.value, Value::Number(_)) || !number_follows(self) {
            return Ok(first);
        }
        let (place, mut row_place, mut previous) = (first.place, first.place, first.place);
        let (mut rows, mut row) = (ListBuilder::default(), ListBuilder::default());
        row.push(first)?;
        while number_follows(self) {
            if previous[..previous.len() - self.rest.len()].contains('\n') {
                rows.push(std::mem::take(&mut row).finish(std::mem::replace(&mut row_place, self.rest)))?;
            }
            previous = self.rest;
            row.push(self.value(0)?)?;
        }
        if rows.is_empty() {
            return Ok(row.finish(place));
        }
        rows.push(row.finish(row_place))?;
        Ok(rows.finish(place))
    }

    fn value(&mut self, depth: usize) -> Result<Node<'a>> {
        let place = self.skip_blanks();
        check_depth(self.source, place, depth)?;
        if self.take("[|") {
            return self.rows(place, depth);
        }
        for (open, close) in [("#[", "]#"), ("[", "]"), ("{", "}")] {
            if self.take(open) {
                let is_keyed = { *self }.index().is_some();
                return if is_keyed {
                    self.keyed(place, close, depth)
                } else {
                    self.list(place, close, depth)
                };
            }
        }
        if let Some(inside) = place.strip_prefix('"') {
            let text;
            (text, self.rest) =
                inside.split_once('"').ok_or_else(|| self.source.error(place, "the quote is not closed"))?;
            return Ok(Node { place, value: Value::Text(owned(text)?) });
        }
        let value = match self.word() {
            "true" | "false" => {
                return Ok(Node { place: &place[..place.len() - self.rest.len()], value: Value::Other });
            }
            word if word.ends_with("..") || self.rest.trim_start().starts_with("..") => {
                self.rest = place;
                Value::Text(self.range()?)
            }
            "" => return Err(self.expected("a number or a list")),
            "array1d" | "array2d" if self.take("(") => return self.shaped_array(depth),
            word if word.starts_with(char::is_alphabetic) || word.contains("..") => Value::Text(owned(word)?),
            word => Value::Number(self.source.number(word)?),
        };
        Ok(Node { place, value })
    }

    fn list(&mut self, place: &'a str, close: &str, depth: usize) -> Result<Node<'a>> {
        let mut list = ListBuilder::default();
        while !self.take(close) {
            if self.rest.is_empty() || self.rest.starts_with(';') {
                return Err(self.expected(&format!("\"{close}\"")));
            }
            list.push(self.value(depth + 1)?)?;
            self.take(",");
        }
        Ok(list.finish(place))
    }

    /// Takes `name:` or `"name":` inside a list, or nothing.
    fn index(&mut self) -> Option<&'a str> {
        let mut ahead = *self;
        let index = match ahead.skip_blanks().strip_prefix('"').and_then(|inside| inside.split_once('"')) {
            Some((text, rest)) => {
                ahead.rest = rest;
                text
            }
            None => ahead.word(),
        };
        (!index.is_empty() && ahead.take(":")).then(|| {
            *self = ahead;
            index
        })
    }

    /// MiniZinc's `[A: 1, B: 2]` and OPL's `#["a": 1 "b": 2]#`, after the opening.
    fn keyed(&mut self, place: &'a str, close: &str, depth: usize) -> Result<Node<'a>> {
        let mut fields = Vec::new();
        while !self.take(close) {
            let key =
                self.index().ok_or_else(|| self.expected(&format!("an index and \":\", or \"{close}\"")))?;
            memory::push(&mut fields, Field { key: owned(key)?, node: self.value(depth + 1)? })?;
            self.take(",");
        }
        Ok(Node { place, value: Value::Object(fields) })
    }

    /// A name, or `1..n`, without the blanks that may stand around the dots.
    fn range(&mut self) -> Result<String> {
        let mut range = owned(self.word())?;
        while range.ends_with("..") || !range.contains("..") && self.skip_blanks().starts_with("..") {
            match self.word() {
                "" => return Err(self.expected("the end of the range")),
                more => range += more,
            }
        }
        Ok(range)
    }

    /// MiniZinc's `[| 1, 2 | 3, 4 |]`, after the opening.
    fn rows(&mut self, place: &'a str, depth: usize) -> Result<Node<'a>> {
        let mut rows = ListBuilder::default();
        while !self.take("]") {
            let row = self.list(self.rest, "|", depth + 1)?;
            if row.holds_numbers() {
                rows.push(row)?;
            }
        }
        Ok(rows.finish(place))
    }

    /// MiniZinc's `array2d(1..m, 1..n, [...])`, after the opening.
    fn shaped_array(&mut self, depth: usize) -> Result<Node<'a>> {
        let mut ranges = Vec::new();
        while ranges.len() < 2 && !self.skip_blanks().starts_with('[') {
            ranges.push(Range { text: self.range()?, length: None });
            self.take(",");
        }
        let flat = self.value(depth + 1)?;
        if !self.take(")") {
            return Err(self.expected("\")\""));
        }
        Ok(match <[Range; 2]>::try_from(ranges) {
            Ok(ranges) => Node { place: flat.place, value: Value::Shaped(Box::new(ranges), Box::new(flat)) },
            Err(_) => flat,
        })
    }
}
