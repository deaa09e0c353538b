//! Items as objects, and the rules that fields state about items.

use std::collections::HashMap;

use super::keys::Keys;
use super::leftovers::Columns;
use super::lists::{self, Kind};
use super::tree::{Field, Node, Value};
use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::format::capacities::Given;
use crate::format::draft::{Draft, Row};
use crate::format::numbers::Numbers;
use crate::format::rules::{ItemNames, Rule, Statement};
use crate::format::text::{Source, counted, owned};
use crate::format::unused::{names_a_file_fact, names_a_ratio};
use crate::format::words::{Role, folded};
use crate::model::Problem;

/// What is known of the items beside their numbers.
#[derive(Default)]
pub(super) struct Rules<'a> {
    pub statements: Vec<Statement<'a>>,
    /// Second names, where items have both.
    pub ids: Vec<String>,
    pub unknown: Columns<'a>,
}

/// Fills the draft's coefficients, names and weights. If it has no rows, because the capacities are `given`
/// instead, the first item shows which there are.
pub(super) fn from_objects<'a>(
    (source, node): (Source<'a>, Node<'a>),
    resources: &mut Vec<String>,
    mut given: Option<&Given>,
    draft: &mut Draft<'a>,
) -> Result<Rules<'a>> {
    let (mut rules, mut positions) = (Rules::default(), HashMap::new());
    for record in lists::elements(source, node, &mut draft.item_names)? {
        let (item, place) = (draft.items(), record.place);
        if let Some(given) = given.filter(|_| resources.is_empty()) {
            *resources = named_resources(&record, given)?;
        }
        let mut keys = Keys::of(source, record, "an item")?;
        if positions.is_empty() {
            positions.try_reserve(resources.len()).map_err(|_| Error::Memory)?;
            positions.extend(resources.iter().cloned().zip(0usize..));
        }
        let by_name = keys.take_listed(&positions)?;
        let names = [keys.named("name label item")?, keys.named("id index")?];
        for (field, list) in names.into_iter().flatten().zip([&mut draft.item_names, &mut rules.ids]) {
            lists::name_record(list, item, lists::name(source, field.node)?)?;
        }
        let profit = keys.with_role(Role::Profit, "p v")?.ok_or_else(|| keys.missing("\"profit\""))?.node;
        draft.coefficients.push(Kind::Profit.number(source, &profit)?)?;
        let own = match by_name.is_empty() {
            true => {
                keys.with_role(Role::Weight, "resources w")?.ok_or_else(|| keys.missing("\"weights\""))?.node
            }
            false => Node { place: by_name[0].place, value: Value::List(by_name) },
        };
        let weights = match given.take().is_some() {
            true => Kind::Weight.numbers(source, own, resources)?,
            false => Kind::Weight.exactly(source, own, resources, (draft.rows.len(), "capacity"))?,
        };
        while draft.rows.len() < weights.len() {
            memory::push(&mut draft.rows, Row::dense(place, Numbers::default()))?;
        }
        Problem::check_sparse_size(item + 1, weights.len(), (item + 1) * weights.len())
            .map_err(|error| source.locate(place, error))?;
        draft.rows.iter_mut().zip(weights.iter()).try_for_each(|(row, weight)| row.weights.push(weight))?;
        while let Some((rule, field)) = keys.take_first(known_rule) {
            rules.add(source, (item, rule), field.node)?;
        }
        rules.unknown.add(item, keys)?;
    }
    Ok(rules)
}

/// The keys of an item's single numbers that the given limits may be for.
fn named_resources(record: &Node, given: &Given) -> Result<Vec<String>> {
    let Value::Object(fields) = &record.value else { return Ok(Vec::new()) };
    let is_resource = |field: &&Field| {
        matches!(field.node.value, Value::Number(_))
            && !Role::Profit.is_in(&field.key)
            && !["p", "v", "name", "label", "item", "id", "index"].contains(&&*folded(&field.key))
            && known_rule(field).is_none()
            && if given.is_by_name() {
                given.names(&field.key)
            } else {
                !names_a_file_fact(&field.key) && !names_a_ratio(&field.key)
            }
    };
    let has_list = fields
        .iter()
        .any(|field| Role::Weight.is_in(&field.key) && !matches!(field.node.value, Value::Number(_)));
    fields.iter().filter(|_| !has_list).filter(is_resource).map(|field| owned(&field.key)).collect()
}

fn known_rule(field: &Field) -> Option<Rule> {
    Rule::of(&field.key)
}

impl<'a> Rules<'a> {
    /// A list says the same as each of its elements.
    fn add(&mut self, source: Source<'a>, (item, rule): (usize, Rule), node: Node<'a>) -> Result<()> {
        let nodes = match (&node.value, rule) {
            (Value::List(_) | Value::Numbers(_), Rule::Requires | Rule::Excludes | Rule::Group) => {
                lists::elements(source, node, &mut Vec::new())?
            }
            _ => vec![node],
        };
        for node in nodes {
            let place = node.place;
            // A number in a mixed list has the place of a neighbour, so the place alone proves nothing.
            let is_flag = matches!((&node.value, place), (Value::Other, "true" | "false"));
            let text = if is_flag { place.into() } else { lists::name(source, node)? };
            memory::push(&mut self.statements, Statement { item, rule, column: 0, place, text })?;
        }
        Ok(())
    }

    /// Claims the rules that stand beside the items: a list with an entry for each item, an object with names
    /// for keys, or for `mandatory` and `forbidden` a list of names.
    pub fn take_lists(&mut self, keys: &mut Keys<'a>, draft: &Draft) -> Result<()> {
        let (source, items) = (keys.source, draft.items());
        let is_list = |field: &Field| {
            let rule = known_rule(field)?;
            let is_about_one_item = !matches!(rule, Rule::Requires | Rule::Excludes | Rule::Group);
            match &field.node.value {
                Value::Object(fields) => {
                    fields.first().is_some_and(|first| draft.item_names.contains(&first.key))
                }
                Value::Numbers(numbers) => is_about_one_item && numbers.len() > 0,
                Value::List(_) => is_about_one_item,
                _ => false,
            }
            .then_some(rule)
        };
        while let Some((rule, Field { node, .. })) = keys.take_first(is_list) {
            let place = node.place;
            let may_list_names = matches!(rule, Rule::Mandatory | Rule::Forbidden);
            let known = lists::name_set(if may_list_names { &draft.item_names } else { &[] })?;
            let is_by_name = matches!(node.value, Value::Object(_))
                || node.has_text(&|name| known.contains(name.as_str()));
            let mut named = Vec::new();
            let nodes = lists::elements(source, node, &mut named)?;
            if !is_by_name && nodes.len() != items {
                let (found, expected) = (counted(nodes.len(), "entry"), counted(items, "item"));
                return Err(source.error(place, format_args!("this list has {found}, for {expected}")));
            }
            let names = ItemNames::new(0, if is_by_name { &draft.item_names } else { &[] }, &[])?;
            let find = |name: &str| names.find(name).map_err(|error| source.locate(place, error));
            for (position, node) in nodes.into_iter().enumerate() {
                match named.get(position) {
                    Some(name) => self.add(source, (find(name)?, rule), node)?,
                    None if is_by_name => {
                        let item = find(&lists::name(source, node)?)?;
                        memory::push(
                            &mut self.statements,
                            Statement { item, rule, column: 0, place, text: "yes".into() },
                        )?;
                    }
                    None => self.add(source, (position, rule), node)?,
                }
            }
        }
        Ok(())
    }

    /// Without names or ids, nothing shows whether a number counts the items from 0 or from 1.
    pub fn check_references(&self, source: Source, draft: &Draft) -> Result<()> {
        let refers = |statement: &&Statement| {
            matches!(statement.rule, Rule::Requires | Rule::Excludes) && !statement.text.is_empty()
        };
        match self.statements.iter().find(refers).filter(|_| draft.item_names.len() < draft.items()) {
            Some(statement) => {
                Err(source.error(statement.place, "this rule names an item, so each item needs a \"name\""))
            }
            None => Ok(()),
        }
    }
}
