//! Constraints as objects, and the relations of those that are lists.

use super::keys::{Keys, is_lower_limit};
use super::leftovers;
use super::lists::{self, Kind};
use super::tree::{Field, Node, Value};
use crate::base::error::Result;
use crate::base::memory;
use crate::format::draft::{Draft, Row};
use crate::format::notes::Notes;
use crate::format::relation::Relation;
use crate::format::text::{Source, counted};
use crate::format::words::{Role, has_phrase, words};
use crate::model::Decimal;

/// What the objects of the constraints are read with.
pub(super) struct Context<'c> {
    /// `None` if the items hold the weights.
    pub items: Option<usize>,
    pub item_names: &'c mut Vec<String>,
    pub names: &'c mut Vec<String>,
    pub limits_given: bool,
    pub notes: &'c mut Notes,
}

pub(super) fn from_objects<'a>(source: Source<'a>, node: Node<'a>, context: Context) -> Result<Vec<Row<'a>>> {
    let mut rows = Vec::new();
    for record in lists::elements(source, node, context.names)? {
        let mut row = Row { place: record.place, ..Row::default() };
        let mut keys = Keys::of(source, record, "a constraint")?;
        if let Some(field) = keys.named("name id")? {
            lists::name_record(context.names, rows.len(), lists::name(source, field.node)?)?;
        }
        if let Some(items) = context.items {
            let indices = keys.take(|field| field.key == "indices")?;
            let weights = keys.with_role(Role::Weight, "coeffs coefficients coefs a w")?;
            let weights = weights.ok_or_else(|| keys.missing("\"weights\""))?.node;
            row.items = indices.map(|field| read_indices(source, field.node, items)).transpose()?;
            row.weights = match &row.items {
                Some(listed) => {
                    Kind::Weight.exactly(source, weights, &mut Vec::new(), (listed.len(), "listed item"))?
                }
                None => Kind::Weight.exactly(source, weights, context.item_names, (items, "item"))?,
            };
            row.merge_terms()?;
        }
        read_limits(&mut keys, &mut row, context.limits_given)?;
        leftovers::check(keys, &Draft::default(), context.notes)?;
        memory::push(&mut rows, row)?;
    }
    Ok(rows)
}

fn read_indices<'a>(source: Source<'a>, node: Node<'a>, items: usize) -> Result<Vec<u32>> {
    let place = node.place;
    let numbers = Kind::Index.numbers(source, node, &mut Vec::new())?;
    let mut indices = memory::with_capacity(numbers.len())?;
    for term in 0..numbers.len() {
        let refusal = || {
            let (index, items) = (numbers.get(term), counted(items, "item"));
            source
                .error(place, format_args!("{index} is not the index of one of {items}, which count from 0"))
        };
        indices.push(numbers.count(term).filter(|&item| item < items).ok_or_else(refusal)? as u32);
    }
    Ok(indices)
}

/// `"lower"` and `"upper"`, or a capacity with an optional `"sense"`.
fn read_limits<'a>(keys: &mut Keys<'a>, row: &mut Row, limits_given: bool) -> Result<()> {
    let source = keys.source;
    let number = |field: Option<Field>| -> Result<Option<Decimal>> {
        let field = field.filter(|field| field.node.place != "null");
        field.map(|field| Kind::Capacity.number(source, &field.node)).transpose()
    };
    row.upper = number(keys.take(|field| field.key == "upper" || field.key == "ub")?)?;
    row.lower = number(keys.take(|field| is_lower_limit(&field.key))?)?;
    let stated = keys.take(states_relations)?;
    row.relation = stated.as_ref().and_then(|field| relation(&field.node)).unwrap_or_default();
    let capacity =
        if row.upper.is_none() { number(keys.with_role(Role::Capacity, "budget bound b")?)? } else { None };
    match (capacity, stated) {
        (_, Some(field))
            if relation(&field.node).is_none()
                || row.has_limit()
                    && (capacity.is_some() || row.lower.is_some() != (row.relation == Relation::AtLeast)) =>
        {
            return Err(
                source.error(field.node.place, "give \"lower\" and \"upper\", or one limit and its relation")
            );
        }
        (Some(capacity), _) => row.set_limit(row.relation, capacity),
        (None, Some(_)) if row.relation == Relation::Equal => row.lower = row.upper,
        (None, _) => {}
    }
    if row.has_limit() || limits_given { Ok(()) } else { Err(keys.missing("\"capacity\"")) }
}

fn relation(node: &Node) -> Option<Relation> {
    let Value::Text(text) = &node.value else { return None };
    match &*text.to_lowercase() {
        "l" => Some(Relation::AtMost),
        "g" => Some(Relation::AtLeast),
        "e" => Some(Relation::Equal),
        _ => Relation::spelt(text),
    }
}

/// Signs show it under any key. Words and letters do under a key such as `sense`.
pub(super) fn states_relations(Field { key, node }: &Field) -> bool {
    const KEYS: &str = "sense|senses|relation|relations|type|types|op|ops|operator|operators|direction|directions|sign|signs";
    let is_one = |node: &Node| {
        matches!(&node.value, Value::Text(text) if Relation::of_sign(text).is_some())
            || relation(node).is_some() && has_phrase(&words(key), KEYS)
    };
    match &node.value {
        Value::List(nodes) => nodes.iter().all(is_one),
        Value::Object(fields) => !fields.is_empty() && fields.iter().all(|field| is_one(&field.node)),
        _ => is_one(node),
    }
}

/// Applies one relation to every row, or one of a list to each. The rows hold their limits as upper ones.
pub(super) fn set_relations<'a>(
    source: Source<'a>,
    node: Node<'a>,
    rows: &mut [Row],
    names: &mut Vec<String>,
) -> Result<()> {
    let place = node.place;
    let relations = match relation(&node) {
        Some(all) => memory::filled(all, rows.len())?,
        None => memory::collected(lists::elements(source, node, names)?.iter().filter_map(relation))?,
    };
    if relations.len() != rows.len() {
        let (found, expected) = (counted(relations.len(), "relation"), counted(rows.len(), "constraint"));
        return Err(source.error(place, format_args!("this list has {found}, for {expected}")));
    }
    for (row, relation) in rows.iter_mut().zip(relations) {
        if row.lower.is_some() {
            return Err(source.error(place, "the constraints state relations of their own"));
        }
        row.relation = relation;
        if let Some(limit) = row.upper.take() {
            row.set_limit(relation, limit);
        }
    }
    Ok(())
}
