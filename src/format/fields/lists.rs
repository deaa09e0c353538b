//! Turns nodes into checked lists of numbers and names.

use std::collections::HashSet;

use super::keys::{Keys, in_order};
use super::tree::{Node, Value};
use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::format::numbers::Numbers;
use crate::format::text::{Source, counted, quoted};
use crate::model::Decimal;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Profit,
    Weight,
    Capacity,
    Index,
    Bound,
}

impl Kind {
    fn noun(self) -> &'static str {
        match self {
            Kind::Profit => "profit",
            Kind::Weight => "weight",
            Kind::Capacity => "capacity",
            Kind::Index => "position",
            Kind::Bound => "bound",
        }
    }

    /// A number, bare or in quotes.
    pub fn number(self, source: Source, node: &Node) -> Result<Decimal> {
        match &node.value {
            Value::Number(number) => Ok(*number),
            Value::Text(text) => text.trim().parse().map_err(|error| source.locate(node.place, error)),
            _ => {
                let found = quoted(node.place.lines().next().unwrap_or_default());
                Err(source.error(node.place, format_args!("expected a {}, not {found}", self.noun())))
            }
        }
    }

    /// A list, one number, or an object. An object's keys follow `names`, or become them if there are none.
    pub fn numbers<'a>(self, source: Source<'a>, node: Node<'a>, names: &mut Vec<String>) -> Result<Numbers> {
        let mut numbers = Numbers::default();
        match node.value {
            Value::Numbers(given) => return Ok(given),
            Value::List(_) | Value::Object(_) => {
                for node in elements(source, node, names)? {
                    match node.value {
                        // A list that was wrapped over several lines.
                        Value::Numbers(..) if self != Kind::Weight && !node.place.starts_with('[') => {
                            self.numbers(source, node, names)?
                                .iter()
                                .try_for_each(|number| numbers.push(number))?;
                        }
                        _ => numbers.push(self.number(source, &node)?)?,
                    }
                }
            }
            _ => numbers.push(self.number(source, &node)?)?,
        }
        Ok(numbers)
    }

    /// As [`Self::numbers`], with one for each of `expected` things.
    pub fn exactly<'a>(
        self,
        source: Source<'a>,
        node: Node<'a>,
        names: &mut Vec<String>,
        (expected, thing): (usize, &str),
    ) -> Result<Numbers> {
        let place = node.place;
        let numbers = self.numbers(source, node, names)?;
        if numbers.len() == expected {
            return Ok(numbers);
        }
        let (found, expected) = (counted(numbers.len(), self.noun()), counted(expected, thing));
        Err(source.error(place, format_args!("this list has {found}, for {expected}")))
    }
}

/// The elements of a list, or the values of an object in the order of `names`, which its keys fill if empty.
pub(super) fn elements<'a>(
    source: Source<'a>,
    node: Node<'a>,
    names: &mut Vec<String>,
) -> Result<Vec<Node<'a>>> {
    match node.value {
        Value::List(nodes) => Ok(nodes),
        Value::Numbers(numbers) => {
            let place = node.place;
            Ok(memory::collected(numbers.iter().map(|number| Node { place, value: Value::Number(number) }))?)
        }
        Value::Object(_) if !names.is_empty() => in_order(source, node, names),
        Value::Object(_) => {
            let mut nodes = Vec::new();
            for field in Keys::of(source, node, "this")?.into_fields() {
                memory::push(names, field.key)?;
                memory::push(&mut nodes, field.node)?;
            }
            Ok(nodes)
        }
        _ => Err(source.error(node.place, "expected a list")),
    }
}

pub(super) fn name(source: Source, node: Node) -> Result<String> {
    match node.value {
        Value::Text(text) => Ok(text),
        Value::Number(number) => Ok(number.to_string()),
        Value::Other if node.place == "null" => Ok(String::new()),
        _ => Err(source.error(node.place, "expected a name")),
    }
}

pub(super) fn names<'a>(source: Source<'a>, node: Node<'a>) -> Result<Vec<String>> {
    let mut names = Vec::new();
    for node in elements(source, node, &mut Vec::new())? {
        memory::push(&mut names, name(source, node)?)?;
    }
    Ok(names)
}

pub(super) fn name_set(names: &[String]) -> Result<HashSet<&str>> {
    let mut set = HashSet::new();
    set.try_reserve(names.len()).map_err(|_| Error::Memory)?;
    set.extend(names.iter().map(String::as_str));
    Ok(set)
}

/// Names the record at `index`, unless the keys of an object or an earlier list have.
pub(super) fn name_record(names: &mut Vec<String>, index: usize, name: String) -> Result<()> {
    if names.len() == index {
        memory::push(names, name)?;
    }
    Ok(())
}
