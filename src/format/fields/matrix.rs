//! The weights as a list of rows, a list of items, or one flat list. Their shape tells which.

use super::lists::{self, Kind};
use super::tree::{Node, Range, Value};
use crate::base::error::Result;
use crate::base::memory;
use crate::format::draft::Row;
use crate::format::numbers::Numbers;
use crate::format::text::{Source, counted, quoted};
use crate::format::words::{has_phrase, words};

/// The names of the items and of the constraints, which keys fill or follow.
pub(super) struct Names<'n> {
    pub items: &'n mut Vec<String>,
    pub constraints: &'n mut Vec<String>,
}

/// What is known of a square matrix, whose shape says nothing.
#[derive(Clone, Copy)]
pub(in crate::format) struct Square {
    /// Whether it has a list for each item.
    pub by_item: Option<bool>,
    /// The name of the file's format.
    pub format: &'static str,
}

fn is_list(node: &Node) -> bool {
    matches!(node.value, Value::Numbers(..) | Value::List(_) | Value::Object(_))
}

/// How many constraints the weights hold, where no capacities tell.
pub(super) fn count_rows(node: &Node, items: usize) -> usize {
    let first = match &node.value {
        Value::List(nodes) => nodes.first(),
        Value::Object(fields) => fields.first().map(|field| &field.node),
        Value::Shaped(_, flat) => return flat.len() / items.max(1),
        _ => None,
    };
    match first.filter(|first| is_list(first)) {
        Some(first) if first.len() == items => node.len(),
        Some(first) => first.len(),
        None => 1,
    }
}

/// The rows, without limits.
pub(super) fn read<'a>(
    source: Source<'a>,
    node: Node<'a>,
    (items, constraints): (usize, usize),
    names: Names,
    square: Square,
) -> Result<Vec<Row<'a>>> {
    let place = node.place;
    let flat = |numbers: Numbers, by_item: bool| {
        let mut rows = memory::with_capacity(constraints)?;
        for row in 0..constraints {
            let index = |item| if by_item { item * constraints + row } else { row * items + item };
            rows.push(Row::dense(place, numbers.select((0..items).map(index))?));
        }
        Ok(rows)
    };
    let lies_by_item = || {
        match square {
        _ if items != constraints || items <= 1 => Ok(false),
        Square { by_item: Some(by_item), .. } => Ok(by_item),
        Square { format, .. } => Err(source.error(
            place,
            format_args!(
                "the weights are square, so they can be read in two ways. Choose one:\n  --format {format}-rows  \
                 (a list for each constraint)\n  --format {format}-columns  (a list for each item)"
            ),
        )),
    }
    };
    let (lists, first_key) = match node.value {
        Value::List(ref nodes) if nodes.iter().any(is_list) => (nodes.len(), None),
        Value::Object(ref fields) if fields.iter().any(|field| is_list(&field.node)) => {
            (fields.len(), Some(&fields[0].key))
        }
        Value::Shaped(ranges, list) => {
            let size = (items * constraints, "pair of item and constraint");
            let numbers = Kind::Weight.exactly(source, *list, &mut Vec::new(), size)?;
            let by_item = runs_by_item(source, place, &ranges, (items, constraints))?;
            return flat(numbers, by_item.map_or_else(lies_by_item, Ok)?);
        }
        Value::Object(_) if items == 1 && constraints > 1 => {
            return flat(
                Kind::Weight.exactly(source, node, names.constraints, (constraints, "capacity"))?,
                true,
            );
        }
        _ if constraints > 1 && items > 1 => {
            let cause =
                format!("the weights are one list, but each of the {constraints} capacities needs its own");
            return Err(source.error(place, cause));
        }
        _ => {
            let size = (items * constraints, if constraints == 1 { "item" } else { "capacity" });
            return flat(Kind::Weight.exactly(source, node, names.items, size)?, false);
        }
    };
    let [is_item, is_constraint] =
        [&names.items, &names.constraints].map(|names| first_key.is_some_and(|key| names.contains(key)));
    let is_settled = is_item != is_constraint || first_key.is_some() && !is_item && !names.items.is_empty();
    if lists == constraints && !if is_settled { is_item } else { lies_by_item()? } {
        let mut rows = Vec::new();
        for row in lists::elements(source, node, names.constraints)? {
            let place = row.place;
            memory::push(
                &mut rows,
                Row::dense(place, Kind::Weight.exactly(source, row, names.items, (items, "item"))?),
            )?;
        }
        return Ok(rows);
    }
    if lists != items {
        let (lists, items, capacities) =
            (counted(lists, "list"), counted(items, "profit"), counted(constraints, "capacity"));
        return Err(
            source.error(place, format_args!("the weights have {lists}, for {items} and {capacities}"))
        );
    }
    let mut numbers = Numbers::default();
    for item in lists::elements(source, node, names.items)? {
        let own = Kind::Weight.exactly(source, item, names.constraints, (constraints, "capacity"))?;
        own.iter().try_for_each(|weight| numbers.push(weight))?;
    }
    flat(numbers, true)
}

/// Whether the first range of an `array2d` runs over the items. The ranges' lengths decide, and their names
/// only where the lengths are unknown or equal. `None` for a square array whose names say nothing.
fn runs_by_item(
    source: Source,
    place: &str,
    ranges: &[Range; 2],
    (items, constraints): (usize, usize),
) -> Result<Option<bool>> {
    let fits = |lengths: [usize; 2]| {
        ranges.iter().zip(lengths).all(|(range, length)| range.length.is_none_or(|own| own == length))
    };
    let is_of_items = |range: &Range| {
        let words = words(&range.text);
        let of_items =
            has_phrase(&words, "n|item|items|nitems|object|objects|obj|project|projects|product|products");
        let of_rows = has_phrase(
            &words,
            "m|constraint|constraints|con|cons|resource|resources|res|dim|dims|dimension|dimensions",
        );
        (of_items != of_rows).then_some(of_items)
    };
    let shown = quoted(&format!("{}, {}", ranges[0].text, ranges[1].text));
    let cause =
        match (fits([items, constraints]), fits([constraints, items]), ranges.each_ref().map(is_of_items)) {
            (false, false, _) => format!(
                "{shown} is not the shape of {} and {}",
                counted(items, "item"),
                counted(constraints, "constraint")
            ),
            (by_item, by_row, _) if by_item != by_row || items.min(constraints) <= 1 => {
                return Ok(Some(by_item));
            }
            (.., [first, Some(second)]) if first != Some(second) => return Ok(Some(!second)),
            (.., [Some(first), None]) => return Ok(Some(first)),
            _ if items == constraints => return Ok(None),
            _ => format!("it is not clear which of {shown} runs over the items; write each as 1..NUMBER"),
        };
    Err(source.error(place, cause))
}
