//! The data section of AMPL and MathProg: `set`, and `param` as a number, a list or a table.

use super::tree::{Field, Node, Value};
use crate::base::error::Result;
use crate::base::memory;
use crate::format::text::{Source, owned, quoted};

pub(in crate::format) fn recognises(text: &str) -> bool {
    let mut words = tokens(text).skip_while(|word| matches!(*word, "data" | ";"));
    matches!(words.next(), Some("param" | "set")) && words.take(1000).any(|word| word == ":=")
}

/// Commas count as blanks, and `#` starts a comment.
fn tokens(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        loop {
            text = text.trim_start_matches(|next: char| next.is_whitespace() || next == ',');
            match text.strip_prefix("/*").and_then(|inside| inside.split_once("*/")) {
                Some((_, after)) => text = after,
                None if text.starts_with('#') => text = text.trim_start_matches(|next| next != '\n'),
                None => break,
            }
        }
        let length = match text.chars().next()? {
            ':' if text.starts_with(":=") => Some(2),
            ':' | ';' => Some(1),
            // A comment that is never closed takes the rest, so that its end is looked for only once.
            '/' if text.starts_with("/*") => None,
            quote @ ('"' | '\'') => text[1..].find(quote).map(|end| end + 2),
            _ => text.find(|next: char| next.is_whitespace() || ",:;#".contains(next)),
        };
        let token;
        (token, text) = text.split_at(length.unwrap_or(text.len()));
        Some(token)
    })
}

/// A field for each set and parameter. An indexed one is an object with the indices for keys.
pub(super) fn parse(source: Source<'_>) -> Result<Vec<Field<'_>>> {
    let (mut fields, mut statement) = (Vec::new(), Vec::new());
    for token in tokens(source.text) {
        match token {
            ";" => {
                add_statement(source, &statement, &mut fields)?;
                statement.clear();
            }
            _ if token.starts_with(['[', '(', '{']) && token != "(tr)" => {
                return Err(
                    source.error(token, "slices, tuples and declarations are not read; write plain tables")
                );
            }
            _ => memory::push(&mut statement, token)?,
        }
    }
    match statement[..] {
        [] | ["end"] => Ok(fields),
        _ => Err(source.error_at_end("the last \";\" is missing, so the file may be cut short")),
    }
}

fn add_statement<'a>(source: Source<'a>, statement: &[&'a str], fields: &mut Vec<Field<'a>>) -> Result<()> {
    let (head, body) = match statement.iter().position(|&token| token == ":=") {
        Some(sign) => (&statement[..sign], &statement[sign + 1..]),
        None => statement.split_at(statement.len().min(2)),
    };
    let mut add = |name: &'a str, value| {
        Ok(memory::push(fields, Field { key: owned(name)?, node: Node { place: name, value } })?)
    };
    match (head, body) {
        ([] | ["data" | "end"], []) => Ok(()),
        (&["set", name], _) => {
            let members =
                body.iter().map(|&member| Ok(Node { place: member, value: Value::Text(key(member)?) }));
            add(name, Value::List(members.collect::<Result<_>>()?))
        }
        (&["param", name], &[only]) => add(name, scalar(source, only)?.value),
        (&["param", name], _) => add(name, listed(source, body)?),
        (["param", ":", _, ":", names @ ..] | ["param", ":", names @ ..], _) => {
            let rows = rows(source, head[0], body, names.len())?;
            (1..).zip(names).try_for_each(|(column, name)| {
                add(name, keyed(rows.clone().map(|row| (row[0], scalar(source, row[column]))))?)
            })
        }
        (["param", name, ":", columns @ ..] | ["param", name, "(tr)", ":", columns @ ..], _) => {
            let rows = rows(source, head[0], body, columns.len())?;
            let row = |row: &[&'a str]| {
                let cells =
                    columns.iter().zip(&row[1..]).map(|(&column, cell)| (column, scalar(source, cell)));
                (row[0], keyed(cells).map(|value| Node { place: row[0], value }))
            };
            add(name, keyed(rows.map(row))?)
        }
        _ => {
            let (first, hint) = (statement[0], "\"set\" or \"param\", without a default");
            Err(source.error(
                first,
                format_args!("expected {hint}, in the statement that starts with {}", quoted(first)),
            ))
        }
    }
}

/// Each row is an index and `columns` values.
fn rows<'s, 'a>(
    source: Source,
    place: &str,
    body: &'s [&'a str],
    columns: usize,
) -> Result<std::slice::Chunks<'s, &'a str>> {
    if let Some(second) = body.iter().find(|token| token.starts_with(':')) {
        return Err(source.error(second, "a table in several blocks is not read; write it as one"));
    } else if columns == 0 || !body.len().is_multiple_of(columns + 1) {
        return Err(
            source.error(place, format_args!("each row of this table needs an index and {columns} values"))
        );
    }
    Ok(body.chunks(columns + 1))
}

/// Pairs of an index and a value, or, if each line holds three words, two indices and a value.
fn listed<'a>(source: Source<'a>, body: &[&'a str]) -> Result<Value<'a>> {
    let breaks_after =
        |token: &str, next: &str| source.before(next)[source.before(token).len()..].contains('\n');
    let has_triples = body.len() > 3
        && body.len().is_multiple_of(3)
        && body
            .windows(2)
            .zip(1usize..)
            .all(|(pair, count)| breaks_after(pair[0], pair[1]) == count.is_multiple_of(3));
    if !has_triples {
        let place = body.first().copied().unwrap_or(source.text);
        return keyed(rows(source, place, body, 1)?.map(|pair| (pair[0], scalar(source, pair[1]))));
    }
    let triples = memory::collected(body.chunks(3))?;
    keyed(triples.chunk_by(|one, next| one[0] == next[0]).map(|row| {
        let cells = keyed(row.iter().map(|triple| (triple[1], scalar(source, triple[2]))));
        (row[0][0], cells.map(|value| Node { place: row[0][0], value }))
    }))
}

fn keyed<'a>(entries: impl Iterator<Item = (&'a str, Result<Node<'a>>)>) -> Result<Value<'a>> {
    let mut fields = Vec::new();
    for (index, node) in entries {
        memory::push(&mut fields, Field { key: key(index)?, node: node? })?;
    }
    Ok(Value::Object(fields))
}

fn key(token: &str) -> Result<String> {
    owned(token.trim_matches(['"', '\'']))
}

fn scalar<'a>(source: Source, token: &'a str) -> Result<Node<'a>> {
    let is_text = token.starts_with(|first: char| first.is_alphabetic() || matches!(first, '"' | '\''));
    Ok(Node {
        place: token,
        value: if is_text { Value::Text(key(token)?) } else { Value::Number(source.number(token)?) },
    })
}
