//! The fields that nothing has claimed. They are passed over only if they cannot change the problem.

use super::keys::{Keys, maximises};
use super::lists;
use super::tree::{Field, Node, Value};
use crate::base::error::Result;
use crate::format::notes::Notes;
use crate::format::relation::Relation;
use crate::format::rules::{Rule, flag};
use crate::format::text::quoted;
use crate::format::words::{Role, folded, has_phrase, optimisation, words};

/// For the fields of an instance, or of a wrapper around one.
pub(super) fn beside_instance(keys: Keys, item_names: &[String], notes: &mut Notes) -> Result<()> {
    let is_solution = |key: &str| {
        folded(key) == "x"
            || has_phrase(&words(key), "solution|selected|selection|chosen|answer|optimal|best")
    };
    let is_limit = |key: &str| {
        (Role::Capacity.is_in(key) || folded(key).starts_with("min")) && !folded(key).contains("time")
    };
    let known = lists::name_set(if keys.fields().is_empty() { &[] } else { item_names })?;
    let is_item = |name: &String| known.contains(name.as_str());
    let is_about_items = |node: &Node| match &node.value {
        Value::Object(fields) => {
            fields.first().is_some_and(|first| first.node.spells_a_number() && is_item(&first.key))
        }
        Value::List(nodes) => nodes.first().is_some_and(|first| match &first.value {
            Value::List(_) | Value::Object(_) => first.has_text(&is_item),
            _ => matches!(first.place, "true" | "false"),
        }),
        _ => false,
    };
    let may_be_data = |Field { key, node }: &Field| {
        (node.holds_numbers() || is_about_items(node)) && !is_solution(key)
            || is_limit(key) && node.spells_a_number()
            || has_phrase(&words(key), "constant|offset") && node.spells_a_number()
    };
    // The instance itself may be in a group of benchmarks.
    let is_rule = |field: &Field| match Rule::of(&field.key) {
        Some(Rule::Group) => matches!(field.node.value, Value::List(_) | Value::Object(_)),
        // A number under a key such as `constraint_count` is a size, and no rule.
        Some(Rule::Unknown) if matches!(field.node.value, Value::Number(_)) => {
            !folded(&field.key).contains("constraint")
        }
        rule => rule.is_some() && !is_solution(&field.key),
    };
    pass_over(keys, may_be_data, is_rule, notes)
}

/// For the fields of one item or constraint.
pub(super) fn in_record(keys: Keys, notes: &mut Notes) -> Result<()> {
    let is_numeric =
        |field: &Field| matches!(field.node.value, Value::Number(_)) || field.node.holds_numbers();
    pass_over(keys, is_numeric, |field| Rule::of(&field.key).is_some(), notes)
}

fn pass_over(
    keys: Keys,
    may_be_data: impl Fn(&Field) -> bool,
    is_rule: impl Fn(&Field) -> bool,
    notes: &mut Notes,
) -> Result<()> {
    let source = keys.source;
    for field in keys.into_fields() {
        let key = quoted(&field.key);
        let is_empty = matches!(field.node.place, "null" | "[]" | "{}" | "\"\"");
        let cause = if maximises(&field) == Some(true) || is_empty {
            None
        } else if maximises(&field).is_some() || states_a_sense(&field) || asks_to_minimise(&field) {
            Some(format!(
                "{key} states a sense or a relation that mkb cannot place; write \"sense\": \"min\" or \"senses\": [\"<=\", \">=\"] beside the profits"
            ))
        } else if frees_the_items(&field) {
            Some(format!(
                "{key} says that the items are not 0-1; give \"quantities\", a whole number for each item"
            ))
        } else if may_be_data(&field) {
            Some(format!(
                "the numbers of {key} have no known meaning; remove it, or rename it to profits, weights or capacities"
            ))
        } else {
            is_rule(&field).then(|| {
                format!("{key} looks like a rule. On an item, {}", Rule::ADVICE.replacen('T', "t", 1))
            })
        };
        match cause {
            Some(cause) => return Err(source.error(field.node.place, cause)),
            None if maximises(&field).is_some() => {}
            None => notes.ignore("field", &field.key),
        }
    }
    Ok(())
}

fn states_a_sense(Field { key, node }: &Field) -> bool {
    let is_unusual = |text: &String| {
        Relation::of_sign(text).is_some_and(|relation| relation != Relation::AtMost)
            || text == "<"
            || text == ">"
    };
    has_phrase(&words(key), "sense|senses|relation|relations") || node.has_text(&is_unusual)
}

/// Such as `"maximize": 0` or `"minimize": "cost"`, which [`maximises`] does not read.
fn asks_to_minimise(Field { key, node }: &Field) -> bool {
    let is_no = || match &node.value {
        Value::Text(text) => Some(flag(text) == Some(false)),
        Value::Number(number) => Some(*number == 0.into()),
        _ => None,
    };
    let says_maximise = words(key).pop().and_then(|last| optimisation(&[last]));
    says_maximise.is_some() && says_maximise == is_no()
}

fn frees_the_items(Field { key, node }: &Field) -> bool {
    let is_wider = |text: &str| has_phrase(&words(text), "unbounded|fractional|continuous");
    match &node.value {
        Value::Other => {
            (folded(key) == "binary" && node.place == "false") || is_wider(key) && node.place == "true"
        }
        Value::Text(text) => {
            has_phrase(&words(key), "type|kind|variant|variables|domain|vtype")
                && (is_wider(text) || folded(text) == "integer")
        }
        _ => false,
    }
}
