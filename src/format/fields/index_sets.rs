//! Uses the sets and counts of a data file to order its keyed lists and to measure its arrays.

use std::collections::HashMap;

use super::keys::in_order;
use super::tree::{Field, Node, Value};
use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::format::text::{Source, owned};

/// The assignments, as one object.
pub(super) fn resolved<'a>(source: Source<'a>, mut fields: Vec<Field<'a>>) -> Result<Node<'a>> {
    let mut by_key = HashMap::new();
    by_key.try_reserve(fields.len()).map_err(|_| Error::Memory)?;
    by_key.extend(fields.iter().map(|field| (field.key.as_str(), &field.node.value)));
    let lengths = |field: &Field| match &field.node.value {
        Value::Shaped(ranges, _) => ranges.each_ref().map(|range| length(&range.text, &by_key, 2)),
        _ => [None; 2],
    };
    let lengths = memory::collected(fields.iter().map(lengths))?;
    let sets: Vec<Vec<String>> =
        fields.iter().filter_map(|field| members(&field.node)).take(8).collect::<Result<_>>()?;
    for (field, lengths) in fields.iter_mut().zip(lengths) {
        if let Value::Shaped(ranges, _) = &mut field.node.value {
            ranges.iter_mut().zip(lengths).for_each(|(range, length)| range.length = length);
        }
        follow_sets(source, &mut field.node, &sets)?;
    }
    Ok(Node { place: source.text.trim_start(), value: Value::Object(fields) })
}

/// The length of `1..3`, `1..N` or a named set. A name may stand for another, up to `depth` times.
fn length(range: &str, values: &HashMap<&str, &Value>, depth: usize) -> Option<usize> {
    let number = |text: &str| match values.get(text) {
        Some(Value::Number(number)) => number.to_i64(),
        _ => text.parse().ok(),
    };
    match (range.split_once(".."), values.get(range)) {
        (Some((first, last)), _) => {
            usize::try_from(number(last)?.checked_sub(number(first)?)?.checked_add(1)?).ok()
        }
        (None, Some(Value::Text(range))) => length(range, values, depth.checked_sub(1)?),
        (None, Some(Value::List(members))) => Some(members.len()),
        _ => None,
    }
}

fn members(node: &Node) -> Option<Result<Vec<String>>> {
    let Value::List(nodes) = &node.value else { return None };
    nodes
        .iter()
        .map(|node| if let Value::Text(name) = &node.value { Some(owned(name)) } else { None })
        .collect()
}

/// A list without keys follows the order of its set, so one with keys has to as well.
fn follow_sets<'a>(source: Source<'a>, node: &mut Node<'a>, sets: &[Vec<String>]) -> Result<()> {
    let Value::Object(fields) = &mut node.value else { return Ok(()) };
    fields.iter_mut().try_for_each(|field| follow_sets(source, &mut field.node, sets))?;
    let is_its_set = |set: &&Vec<String>| {
        set.len() == fields.len() && fields.iter().take(3).all(|field| set.contains(&field.key))
    };
    if let Some(set) = sets.iter().find(is_its_set) {
        let keyed = Node { place: node.place, value: Value::Object(std::mem::take(fields)) };
        for (key, node) in set.iter().zip(in_order(source, keyed, set)?) {
            memory::push(fields, Field { key: owned(key)?, node })?;
        }
    }
    Ok(())
}
