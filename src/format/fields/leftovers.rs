//! The keys that nothing has claimed. They have to be descriptive text, or something else that is known to be harmless.

use super::keys::{Keys, maximises};
use super::tree::{Field, Node, Value};
use crate::base::error::Result;
use crate::base::memory;
use crate::format::draft::Draft;
use crate::format::notes::Notes;
use crate::format::options::ignore_flag;
use crate::format::relation::SIGNS;
use crate::format::rules::{Rule, flag, sounds_like_a_rule, states_a_rule};
use crate::format::spelling::{Mark, is_amount};
use crate::format::text::{Source, quoted};
use crate::format::unused::{Column, Content, describes, names_a_file_fact, names_an_answer};
use crate::format::words::{Role, has_phrase, optimisation, words};

/// Each unknown key of the items is judged over all of them, so their number has a limit.
const MOST_COLUMNS: usize = 200;

/// The unknown keys of the items, each with what it says of the items that have it.
#[derive(Default)]
pub(super) struct Columns<'a>(Vec<Unknown<'a>>);

struct Unknown<'a> {
    key: String,
    place: &'a str,
    cells: Vec<(usize, String)>,
}

impl<'a> Columns<'a> {
    pub fn add(&mut self, item: usize, keys: Keys<'a>) -> Result<()> {
        let source = keys.source;
        for Field { key, node } in keys.into_fields() {
            let index = self.0.iter().position(|column| column.key == key).unwrap_or(self.0.len());
            if index == MOST_COLUMNS {
                return Err(source.error(
                    node.place,
                    format_args!("the items have more than {MOST_COLUMNS} unknown keys"),
                ));
            } else if index == self.0.len() {
                self.0.push(Unknown { key, place: node.place, cells: Vec::new() });
            }
            memory::push(&mut self.0[index].cells, (item, as_cell(&node)))?;
        }
        Ok(())
    }

    /// Refuses those that are not harmless.
    pub fn check(&self, source: Source, draft: &Draft, notes: &mut Notes) -> Result<()> {
        let mut unused = Vec::new();
        for Unknown { key, place, cells } in &self.0 {
            let cell =
                |item| cells.binary_search_by_key(&item, |cell| cell.0).map_or("", |index| &*cells[index].1);
            match content(Column { header: key, items: draft.items(), cell: &cell, is_first: false }, draft)?
            {
                content if content.is_harmless() => notes.ignore("key", key),
                content => unused.push((key, place, content)),
            }
        }
        unused.first().map_or(Ok(()), |(key, place, content)| {
            Err(source.error(place, content.refusal("key", key, unused.iter().map(|unused| unused.0))))
        })
    }
}

/// As a table judges its columns.
fn content(column: Column, draft: &Draft) -> Result<Content> {
    let (items, name) = (draft.item_names.len(), |item: usize| &*draft.item_names[item]);
    let content = column.content(&[Column { header: "", items, cell: &name, is_first: true }]);
    if content != Content::Numbers {
        return Ok(content);
    }
    let lists = [&draft.coefficients]
        .into_iter()
        .chain(draft.rows.iter().filter(|row| row.items.is_none()).map(|row| &row.weights));
    let spelt =
        lists.take(8).map(|list| Ok(memory::collected(list.iter().map(|number| number.to_string()))?));
    let spelt: Vec<Vec<String>> = spelt.collect::<Result<_>>()?;
    let cells = Vec::from_iter(spelt.iter().map(|list| move |item: usize| &*list[item]));
    let operands = Vec::from_iter(cells.iter().map(|cell| Column { cell, ..column }));
    Ok(if column.is_ratio_among(&operands, Mark::Point) { Content::Labels } else { content })
}

/// A list or an object stands for its first number or flag, or else for all its texts.
fn as_cell(node: &Node) -> String {
    let mut cells: Vec<String> = match &node.value {
        Value::Number(number) => return number.to_string(),
        Value::Text(text) => return text.clone(),
        Value::Other => return node.place.into(),
        Value::Numbers(numbers) => {
            return numbers.iter().next().map_or(String::new(), |number| number.to_string());
        }
        Value::Shaped(_, flat) => return as_cell(flat),
        Value::List(nodes) => nodes.iter().map(as_cell).collect(),
        Value::Object(fields) => fields.iter().map(|field| as_cell(&field.node)).collect(),
    };
    let datum = cells.iter().position(|cell| is_amount(cell) || cell == "true" || cell == "false");
    datum.map(|index| cells.swap_remove(index)).unwrap_or_else(|| cells.join("; "))
}

/// Checks the keys of an instance, of a constraint, or of a wrapper around instances.
pub(super) fn check(keys: Keys, draft: &Draft, notes: &mut Notes) -> Result<()> {
    let mut unused = Vec::new();
    for field in keys.fields().iter().filter(|field| maximises(field) != Some(true)) {
        match danger(field, draft)? {
            Some(cause) => unused.push((field, cause)),
            None => notes.ignore("key", &field.key),
        }
    }
    unused.first().map_or(Ok(()), |(field, cause)| {
        let (key, flag) = (quoted(&field.key), ignore_flag(unused.iter().map(|unused| &unused.0.key)));
        Err(keys
            .source
            .error(field.node.place, format_args!("the key {key} {cause}, or leave it out with {flag}")))
    })
}

/// What a field may do to the problem, with a remedy. `None` if it is harmless.
fn danger(field @ Field { key, node }: &Field, draft: &Draft) -> Result<Option<String>> {
    let (key_words, text) = (words(key), as_cell(node));
    let is_item = |name: &String| draft.item_names.contains(name);
    let is_result = |word: &String| {
        Role::Profit.has(word)
            || ["best", "optimal", "known", "optimum", "utilization", "utilisation"].contains(&&**word)
    };
    let is_fact = || names_a_file_fact(key) || !key_words.is_empty() && key_words.iter().all(is_result);
    let content = match &node.value {
        _ if matches!(&*text, "" | "null")
            || names_an_answer(key) && !matches!(node.value, Value::Other)
            || key == "generator" =>
        {
            return Ok(None);
        }
        _ if maximises(field).is_some()
            || has_phrase(&key_words, "sense|senses|relation|relations")
            || optimisation(&key_words) == Some(false)
            || text.starts_with(SIGNS) && !text.contains(char::is_alphanumeric) =>
        {
            let advice = "Write \"sense\": \"min\" or \"senses\": [\"<=\", \">=\"] beside the profits";
            return Ok(Some(format!("states a sense or a relation that mkb cannot place. {advice}")));
        }
        Value::Text(_)
            if !describes(key)
                && has_phrase(&words(&text), "unbounded|bounded|fractional|continuous|integer|unlimited")
                && words(&text).len() <= 3 =>
        {
            return Ok(Some(
                "says that the items are not 0-1. Give \"quantities\", a whole number for each item".into(),
            ));
        }
        Value::Object(fields)
            if !fields.iter().take(8).any(|field| is_item(&field.key)) && !sounds_like_a_rule(key) =>
        {
            return fields.iter().find_map(|field| danger(field, draft).transpose()).transpose();
        }
        Value::Number(_) | Value::Text(_) if is_amount(&text) && is_fact() => return Ok(None),
        Value::List(_) | Value::Numbers(_) if node.len() == draft.items() && node.len() > 1 => {
            let cells = match &node.value {
                Value::List(nodes) => memory::collected(nodes.iter().map(as_cell))?,
                Value::Numbers(numbers) => {
                    memory::collected(numbers.iter().map(|number| number.to_string()))?
                }
                _ => Vec::new(),
            };
            let mut sorted = [&cells, &draft.item_names].map(Vec::from_iter);
            sorted.iter_mut().for_each(|names| names.sort_unstable());
            let is_their_set = sorted[0] == sorted[1];
            if is_their_set {
                Content::Labels
            } else {
                content(
                    Column { header: key, items: cells.len(), cell: &|item| &cells[item], is_first: false },
                    draft,
                )?
            }
        }
        Value::List(nodes)
            if nodes.len() == draft.rows.len()
                && nodes
                    .iter()
                    .take(100)
                    .all(|node| draft.rows.iter().any(|row| row.name == Some(as_cell(node)))) =>
        {
            Content::Labels
        }
        _ if is_amount(&text) => Content::Numbers,
        _ if !["-", "none", "n/a"].contains(&&*text)
            && (flag(&text).is_some() && (text.len() > 1 || !describes(key))
                || !text.contains(char::is_alphanumeric)) =>
        {
            Content::Flags
        }
        Value::Object(fields)
            if fields
                .iter()
                .all(|field| !is_item(&as_cell(&field.node)) && flag(&as_cell(&field.node)).is_none())
                && !sounds_like_a_rule(key) =>
        {
            Content::Text
        }
        _ if !describes(key) && text.split([';', ',']).take(100).any(|part| is_item(&part.trim().into())) => {
            Content::Links
        }
        // The instance itself may be in a group of benchmarks.
        Value::Text(_) if Rule::of(key) == Some(Rule::Group) => Content::Text,
        _ if sounds_like_a_rule(key) || !describes(key) && states_a_rule(&text, || false) => {
            Content::RuleInProse
        }
        _ => Content::Text,
    };
    Ok(match content {
        Content::Numbers => {
            Some("holds numbers without a known meaning. Rename it to profits, weights or capacities".into())
        }
        _ => (!content.is_harmless()).then(|| content.cause_and_remedy()),
    })
}
