//! Files of named fields: JSON, and the data of MiniZinc, OPL and AMPL. Three syntaxes make one tree, with one
//! meaning.

mod ampl;
mod assignments;
mod constraints;
mod domains;
mod index_sets;
mod items;
mod json;
mod keys;
mod leftovers;
mod lists;
mod matrix;
mod meaning;
mod tree;

pub(super) use ampl::recognises as recognises_ampl;
pub(super) use assignments::recognises as recognises_assignments;
pub(super) use matrix::Square;

use self::keys::Keys;
use self::tree::{Field, Node, Value};
use super::draft::Draft;
use super::notes::Notes;
use super::request::Request;
use super::text::{Source, quoted};
use super::words::{Role, folded};
use crate::base::error::{Error, Result};
use crate::base::memory;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Syntax {
    Json,
    /// MiniZinc's and OPL's.
    Assignments,
    Ampl,
}

/// Also returns the syntax in words. `by_item` says how a square matrix lies, if `--format` does.
pub(super) fn read<'a>(
    source: Source<'a>,
    syntax: Syntax,
    by_item: Option<bool>,
    request: Request,
    notes: &mut Notes,
) -> Result<(Vec<Draft<'a>>, String)> {
    let (mut nodes, format, title) = match syntax {
        Syntax::Json => (json::parse(source)?, "json", "JSON"),
        Syntax::Assignments => {
            (vec![index_sets::resolved(source, assignments::parse(source)?)?], "dzn", "MiniZinc or OPL data")
        }
        Syntax::Ampl => (vec![index_sets::resolved(source, ampl::parse(source)?)?], "ampl", "AMPL data"),
    };
    if !request.ignored.is_empty() || request.options.profit.is_some() {
        let profits: usize = nodes.iter_mut().map(|node| follow_options(node, request)).sum();
        if let Some(profit) = request.options.profit.filter(|_| profits == 0) {
            return Err(Error::Data(format!(
                "--profit names {}, which is no key of the file",
                quoted(profit)
            )));
        }
    }
    let mut drafts = Vec::new();
    for node in nodes {
        let node = unwrapped(source, node, notes)?;
        let instances = match node.value {
            Value::List(ref nodes) if nodes.first().is_some_and(is_an_item) => {
                vec![Node {
                    place: node.place,
                    value: Value::Object(vec![Field { key: "items".into(), node }]),
                }]
            }
            Value::List(nodes) => nodes,
            _ => vec![node],
        };
        for node in instances {
            memory::push(
                &mut drafts,
                meaning::draft(source, node, Square { by_item, format }, request, notes)?,
            )?;
        }
    }
    Ok((drafts, title.into()))
}

/// Drops the keys that `--ignore` names, and gives our own to those that `--profit` names. Returns how many these are.
fn follow_options(node: &mut Node, request: Request) -> usize {
    let follow = |Field { key, node }: &mut Field| match request.options.is_profit(key) {
        Some(true) => {
            *key = "profits".into();
            1
        }
        _ => follow_options(node, request),
    };
    match &mut node.value {
        Value::List(nodes) => nodes.iter_mut().map(|node| follow_options(node, request)).sum(),
        Value::Object(fields) => {
            fields.retain(|field| !request.ignored.has(&field.key));
            fields.iter_mut().map(follow).sum()
        }
        _ => 0,
    }
}

/// An item has one profit and no capacity. An instance of one item has both.
fn is_an_item(node: &Node) -> bool {
    let Value::Object(fields) = &node.value else { return false };
    let is_of_an_instance = |field: &Field| {
        let key = folded(&field.key);
        Role::Capacity.is(&key)
            || ["b", "budget", "binsizes", "items", "constraints"].contains(&&*key)
            || ["profits", "values", "costs"].contains(&&*key)
                && !matches!(field.node.value, Value::Number(_))
    };
    fields.iter().all(|field| !is_of_an_instance(field))
        && fields.iter().any(|field| {
            matches!(field.node.value, Value::Number(_) | Value::Text(_)) && Role::Profit.is_in(&field.key)
        })
        || fields.iter().all(|field| {
            matches!(field.node.value, Value::Number(_) | Value::Text(_) | Value::Other)
                && !is_of_an_instance(field)
        })
}

/// The inside of `{"instances": [...]}` and its like, if nothing beside it holds lists of numbers.
fn unwrapped<'a>(source: Source<'a>, mut node: Node<'a>, notes: &mut Notes) -> Result<Node<'a>> {
    const WRAPPERS: [&str; 6] = ["instances", "instance", "problems", "problem", "data", "knapsack"];
    if let Value::Object(fields) = &mut node.value
        && let Some(index) = fields.iter().position(|field| WRAPPERS.contains(&&*folded(&field.key)))
        && matches!(fields[index].node.value, Value::List(_) | Value::Object(_))
        && fields.iter().enumerate().all(|(other, field)| other == index || !field.node.holds_numbers())
    {
        let inside = fields.remove(index).node;
        leftovers::check(Keys::of(source, node, "this")?, &Draft::default(), notes)?;
        return Ok(inside);
    }
    Ok(node)
}
