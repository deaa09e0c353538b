//! Files of bare numbers: OR-Library, SAC-94 and their many relatives.

mod candidates;
mod choice;
mod conventions;
mod evidence;
mod layout;
mod lines;
mod tokens;
mod view;

pub(super) use layout::Layout;

use self::tokens::Tokens;
use self::view::View;
use super::draft::Draft;
use super::notes::Notes;
use super::relation::Relation;
use super::request::Request;
use super::text::{Source, owned, quoted};
use super::unused::{check_prose, unused_line};
use super::words::{Role, words};
use crate::base::error::Result;
use crate::base::memory;

/// Reads `source` in the given layout, or in the only one that it allows. Also returns the layout in words.
pub(super) fn read<'a>(
    source: Source<'a>,
    layout: Option<&Layout>,
    request: Request,
    notes: &mut Notes,
) -> Result<(Vec<Draft<'a>>, String)> {
    if is_collection(source.text) {
        return read_collection(source, layout, notes);
    }
    let mut tokens = Tokens::scan(source, source.text)?;
    if tokens.len() == 0 {
        return Err(
            source.error(source.text.trim_start(), "no line of numbers, and no known format, was found")
        );
    }
    let (layout, frames) = match layout {
        Some(layout) => (layout.clone(), layout.fit_or_explain(&tokens)?),
        None => choice::choose(&mut tokens, request)?,
    };
    pass_over_labels(&tokens, notes)?;
    let mut instances = Vec::new();
    for frame in frames {
        memory::push(&mut instances, View::new(&layout, frame).draft(&tokens)?)?;
    }
    Ok((instances, layout.description()))
}

/// A label may have a number, as `Problem 2` does, but not a limit, as `Max items 3` does.
fn pass_over_labels(tokens: &Tokens, notes: &mut Notes) -> Result<()> {
    for &(_, label) in
        tokens.labels.iter().filter(|(_, label)| label.ends_with(|last: char| last.is_ascii_digit()))
    {
        check_prose(tokens.source, label, label, &[])?;
        if words(label)
            .iter()
            .any(|word| Role::Capacity.has(word) || word == "budget" || Relation::spelt(word).is_some())
        {
            return Err(unused_line(
                tokens.source,
                label,
                &format!("{} looks like a limit. Put its number on a line of its own", quoted(label)),
            ));
        }
    }
    if let [(_, first), others @ ..] = &tokens.labels[..] {
        let more = if others.is_empty() { String::new() } else { format!(", and {} more", others.len()) };
        notes.add(|| {
            format!("skipped the text on line {}, {}{more}", tokens.source.line(first), quoted(first))
        });
    }
    Ok(())
}

/// OR-Library's `mknap2`: prose, then blocks that start with `problem NAME` and a line of plus signs.
pub(super) fn is_collection(text: &str) -> bool {
    text.contains("++++") && text.lines().any(|line| block_name(line).is_some())
}

fn block_name(line: &str) -> Option<&str> {
    let (word, name) = line.trim().split_once(char::is_whitespace)?;
    Some(name.trim())
        .filter(|name| word.eq_ignore_ascii_case("problem") && !name.contains(char::is_whitespace))
}

fn read_collection<'a>(
    source: Source<'a>,
    layout: Option<&Layout>,
    notes: &mut Notes,
) -> Result<(Vec<Draft<'a>>, String)> {
    let layout = layout.cloned().or_else(|| Layout::parse("sac94")).expect("a published layout");
    let offset = |part: &str| source.before(part).len();
    let mut headings = source.text.lines().filter_map(|line| Some((line, block_name(line)?))).peekable();
    if let Some((line, _)) =
        headings.peek().filter(|(line, _)| source.before(line).contains(char::is_alphanumeric))
    {
        notes.add(|| format!("skipped the prose before line {}", source.line(line)));
    }
    let mut instances = Vec::new();
    while let Some((line, name)) = headings.next() {
        let end = headings.peek().map_or(source.text.len(), |(next, _)| offset(next));
        let tokens = Tokens::scan(source, &source.text[offset(line) + line.len()..end])?;
        for frame in layout.fit_or_explain(&tokens)? {
            let name = owned(name.strip_suffix(".DAT").unwrap_or(name))?;
            memory::push(&mut instances, Draft { name, ..View::new(&layout, frame).draft(&tokens)? })?;
        }
    }
    Ok((instances, format!("named blocks of {}", layout.description())))
}
