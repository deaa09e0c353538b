//! Finds the fields of an object by the names that people give them, and accounts for the rest.

use std::collections::{HashMap, HashSet};

use super::tree::{Field, Node, Value};
use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::format::relation::Relation;
use crate::format::rules::{Rule, flag};
use crate::format::text::{Source, quoted};
use crate::format::unused::names_a_ratio;
use crate::format::words::{Role, folded, has_phrase, names_any_limit, optimisation, words};

/// An object's fields that nothing has claimed yet.
pub(super) struct Keys<'a> {
    pub source: Source<'a>,
    place: &'a str,
    fields: Vec<Field<'a>>,
}

impl<'a> Keys<'a> {
    /// Refuses anything but an object whose keys differ. `what` names it.
    pub fn of(source: Source<'a>, node: Node<'a>, what: &str) -> Result<Self> {
        let Value::Object(fields) = node.value else {
            return Err(source.error(node.place, format_args!("{what} must be an object with named fields")));
        };
        let mut seen = HashSet::new();
        seen.try_reserve(fields.len()).map_err(|_| Error::Memory)?;
        if let Some(field) = fields.iter().find(|field| !seen.insert(&field.key)) {
            return Err(source.error(field.node.place, format_args!("{} is given twice", quoted(&field.key))));
        }
        Ok(Self { source, place: node.place, fields })
    }

    /// Claims the field that `wanted` accepts, and refuses two.
    pub fn take(&mut self, wanted: impl Fn(&Field) -> bool) -> Result<Option<Field<'a>>> {
        let Some(index) = self.fields.iter().position(&wanted) else { return Ok(None) };
        let field = self.fields.remove(index);
        match self.fields[index..].iter().find(|other| wanted(other)) {
            None => Ok(Some(field)),
            Some(other) => {
                let (one, another) = (quoted(&field.key), quoted(&other.key));
                Err(self.source.error(
                    other.node.place,
                    format_args!("{one} and {another} name the same thing; keep one, or leave the other out with --ignore"),
                ))
            }
        }
    }

    /// Claims the fields whose keys have a position, and returns their values in that order.
    pub fn take_listed(&mut self, positions: &HashMap<String, usize>) -> Result<Vec<Node<'a>>> {
        let mut fields =
            memory::collected(self.fields.extract_if(.., |field| positions.contains_key(&field.key)))?;
        fields.sort_unstable_by_key(|field| positions[&field.key]);
        Ok(memory::collected(fields.into_iter().map(|field| field.node))?)
    }

    /// Claims the first field of which `meaning` makes something.
    pub fn take_first<T>(&mut self, meaning: impl Fn(&Field) -> Option<T>) -> Option<(T, Field<'a>)> {
        let (index, found) =
            self.fields.iter().enumerate().find_map(|(index, field)| Some((index, meaning(field)?)))?;
        Some((found, self.fields.remove(index)))
    }

    /// Claims the first of `names` that is there. Case and punctuation count only in names of one letter.
    pub fn named(&mut self, names: &str) -> Result<Option<Field<'a>>> {
        for name in names.split(' ') {
            let is_it =
                |field: &Field| if name.len() == 1 { field.key == name } else { folded(&field.key) == name };
            if let Some(field) = self.take(is_it)? {
                return Ok(Some(field));
            }
        }
        Ok(None)
    }

    /// Claims `true` or `false` under exactly this key. Without it, that is false.
    pub fn flag(&mut self, key: &str) -> Result<bool> {
        match self.take(|field| field.key == key)?.map(|field| field.node.place) {
            None | Some("false" | "null") => Ok(false),
            Some("true") => Ok(true),
            Some(other) => {
                Err(self.source.error(other, format_args!("{} must be true or false", quoted(key))))
            }
        }
    }

    /// Claims the field whose key is our own or another word for `role`, or holds one, or else is one of `names`.
    pub fn with_role(&mut self, role: Role, names: &str) -> Result<Option<Field<'a>>> {
        let holds_word = |field: &Field| {
            let is_about =
                |word: &String| ["optimal", "optimum", "best", "names", "unit", "time"].contains(&&**word);
            role.is_in(&field.key)
                && if role == Role::Capacity {
                    names_any_limit(&field.key)
                } else {
                    !Role::Capacity.is_in(&field.key) && !names_a_ratio(&field.key)
                }
                && !words(&field.key).iter().any(is_about)
                && !is_lower_limit(&field.key)
                && Rule::of(&field.key).is_none()
        };
        let own_key = match role {
            Role::Profit => "profits",
            Role::Weight => "weights",
            _ => "capacities",
        };
        if let Some(field) = self.take(|field| field.key.eq_ignore_ascii_case(own_key))? {
            return Ok(Some(field));
        }
        // Beside a list `values`, a number `value` is that of a known solution.
        let is_named = |field: &Field| role.is(&field.key) && maximises(field).is_none();
        let has_list = self.fields.iter().any(|field| is_named(field) && field.node.holds_numbers());
        let is_outranked = |field: &Field| {
            has_list && role != Role::Capacity && matches!(field.node.value, Value::Number(_))
        };
        if let Some(field) = self.take(|field| is_named(field) && !is_outranked(field))? {
            return Ok(Some(field));
        }
        match self.take(|field| holds_word(field) && maximises(field).is_none())? {
            None => self.named(names),
            found => Ok(found),
        }
    }

    pub fn missing(&self, what: &str) -> Error {
        let keys: Vec<String> = self.fields.iter().take(12).map(|field| quoted(&field.key)).collect();
        let others =
            if keys.is_empty() { String::new() } else { format!("; unknown here: {}", keys.join(", ")) };
        let advice = if what.starts_with("\"profit") { ". Name the objective with --profit" } else { "" };
        self.source.error(self.place, format_args!("{what} is missing{others}{advice}"))
    }

    pub fn fields(&self) -> &[Field<'a>] {
        &self.fields
    }

    pub fn into_fields(self) -> Vec<Field<'a>> {
        self.fields
    }
}

/// Such as `lower`, `min` or `min_capacity`.
pub(super) fn is_lower_limit(key: &str) -> bool {
    matches!(key, "lower" | "lb") || Relation::unusual_in(key) == Some(Relation::AtLeast)
}

/// Which way the objective goes, if the field says so.
pub(super) fn maximises(field: &Field) -> Option<bool> {
    let direction = |words: &[String]| match words {
        [word] if matches!(&**word, "max" | "maximum" | "min" | "minimum") => Some(word.starts_with("max")),
        [_] | [_, _] => optimisation(words),
        _ => None,
    };
    const KEYS: &str =
        "sense|direction|objective|obj|type|goal|mode|optimize|optimise|optimization|opt|problem";
    let is_set = match &field.node.value {
        Value::Text(text) if has_phrase(&words(&field.key), KEYS) => return direction(&words(text)),
        Value::Other if field.node.place != "null" => field.node.place == "true",
        Value::Text(text) if !text.is_empty() && optimisation(&words(&field.key)).is_some() => flag(text)?,
        Value::Number(number) if optimisation(&words(&field.key)).is_some() => flag(&number.to_string())?,
        _ => return None,
    };
    let mut key = words(&field.key);
    key.retain(|word| !["is", "to", "should", "objective", "obj", "problem"].contains(&&**word));
    Some(direction(&key).filter(|_| key.len() == 1)? == is_set)
}

/// Puts `fields` in the order of `names`, which must be their keys.
pub(super) fn in_order<'a>(source: Source<'a>, node: Node<'a>, names: &[String]) -> Result<Vec<Node<'a>>> {
    let place = node.place;
    let mut fields = Keys::of(source, node, "this")?.into_fields();
    fields.sort_unstable_by(|one, other| one.key.cmp(&other.key));
    let mut nodes = memory::with_capacity(names.len())?;
    let mut used = memory::filled(false, fields.len())?;
    for name in names {
        let found = fields.binary_search_by(|field| field.key.cmp(name)).ok().filter(|&index| !used[index]);
        let index =
            found.ok_or_else(|| source.error(place, format_args!("{} is missing here", quoted(name))))?;
        used[index] = true;
        nodes.push(std::mem::replace(&mut fields[index].node, Node { place, value: Value::Other }));
    }
    match fields.iter().zip(used).find(|(_, used)| !used) {
        Some((field, _)) => {
            Err(source.error(field.node.place, format_args!("{} is named nowhere else", quoted(&field.key))))
        }
        None => Ok(nodes),
    }
}
