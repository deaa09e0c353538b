//! JSON syntax. `serde_json` checks it and hands over each value's text, so numbers keep every digit.

use std::fmt;

use serde::de::{Deserializer as _, MapAccess, SeqAccess, Visitor};
use serde_json::Deserializer;
use serde_json::value::RawValue;

use super::tree::{Field, ListBuilder, Node, Value, check_depth};
use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::format::text::Source;

/// The values of the file: one, or one after another as in JSON Lines.
pub(super) fn parse(source: Source<'_>) -> Result<Vec<Node<'_>>> {
    check_nesting(source)?;
    let mut nodes = Vec::new();
    for value in Deserializer::from_str(source.text).into_iter::<&RawValue>() {
        let text = value.map_err(|error| syntax_error(source, &error))?.get();
        memory::push(&mut nodes, node(source, text)?)?;
    }
    Ok(nodes)
}

/// One pass, before `serde_json` keeps a stack as deep as the file is long.
fn check_nesting(source: Source) -> Result<()> {
    let (mut depth, mut in_string, mut escaped) = (0usize, false, false);
    for (offset, byte) in source.text.bytes().enumerate() {
        match byte {
            _ if std::mem::take(&mut escaped) => {}
            b'\\' => escaped = true,
            b'"' => in_string = !in_string,
            b'[' | b'{' if !in_string => {
                check_depth(source, &source.text[offset..], depth)?;
                depth += 1;
            }
            b']' | b'}' if !in_string => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    Ok(())
}

fn syntax_error(source: Source, error: &serde_json::Error) -> Error {
    let message = error.to_string();
    let cause = message.split(" at line ").next().unwrap_or_default();
    let line = source.text.split('\n').nth(error.line().saturating_sub(1)).unwrap_or_default();
    let offset = (0..error.column().max(1)).rfind(|&offset| line.is_char_boundary(offset)).unwrap_or(0);
    let place = &line[offset..];
    let hint = match place.chars().next() {
        _ if error.is_eof() => {
            return source.error_at_end("the JSON ends too early: a bracket or a quote is not closed");
        }
        Some('/' | '#') => "; JSON has no comments",
        Some('\'' | '“' | '”') => "; JSON needs straight double quotes",
        Some('N' | 'I') => "; NaN and Infinity are not allowed",
        Some(']' | '}') if source.before(place).trim_end().ends_with(',') => {
            "; JSON allows no trailing comma"
        }
        _ => "",
    };
    source.error(place, format_args!("invalid JSON: {cause}{hint}"))
}

/// `text` is one valid value, of limited depth.
fn node<'a>(source: Source<'a>, text: &'a str) -> Result<Node<'a>> {
    let value = match text.as_bytes()[0] {
        b'[' | b'{' => {
            let mut failure = None;
            let children = Children { source, place: text, failure: &mut failure };
            let parsed = Deserializer::from_str(text).deserialize_any(children);
            return parsed.map_err(|error| failure.unwrap_or_else(|| source.error(text, error)));
        }
        b'"' => Value::Text(
            serde_json::from_str(text).map_err(|_| source.error(text, "invalid escape in a string"))?,
        ),
        b't' | b'f' | b'n' => Value::Other,
        _ => Value::Number(source.number(text)?),
    };
    Ok(Node { place: text, value })
}

struct Children<'a, 'f> {
    source: Source<'a>,
    place: &'a str,
    /// Our own error, which `serde`'s cannot carry.
    failure: &'f mut Option<Error>,
}

impl Children<'_, '_> {
    fn keep<E: serde::de::Error>(&mut self, result: Result<()>) -> std::result::Result<(), E> {
        *self.failure = result.err();
        self.failure.as_ref().map_or(Ok(()), |_| Err(E::custom("")))
    }
}

impl<'a> Visitor<'a> for Children<'a, '_> {
    type Value = Node<'a>;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a list or an object")
    }

    fn visit_seq<A: SeqAccess<'a>>(mut self, mut elements: A) -> std::result::Result<Node<'a>, A::Error> {
        let mut list = ListBuilder::default();
        while let Some(element) = elements.next_element::<&RawValue>()? {
            self.keep(node(self.source, element.get()).and_then(|node| list.push(node)))?;
        }
        Ok(list.finish(self.place))
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut entries: A) -> std::result::Result<Node<'a>, A::Error> {
        let mut fields = Vec::new();
        while let Some((key, value)) = entries.next_entry::<String, &RawValue>()? {
            let node = node(self.source, value.get());
            self.keep(node.and_then(|node| Ok(memory::push(&mut fields, Field { key, node })?)))?;
        }
        Ok(Node { place: self.place, value: Value::Object(fields) })
    }
}
