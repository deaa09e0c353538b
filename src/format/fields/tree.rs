//! Named lists of numbers, as JSON, MiniZinc and OPL all hold them.

use crate::base::error::Result;
use crate::base::memory;
use crate::format::numbers::Numbers;
use crate::format::text::Source;
use crate::model::Decimal;

/// Real data nests four deep. The limit keeps the readers' stacks small.
const DEEPEST: usize = 16;

#[derive(Debug)]
pub(super) struct Node<'a> {
    /// Starts where the node does in the source.
    pub place: &'a str,
    pub value: Value<'a>,
}

#[derive(Debug)]
pub(super) enum Value<'a> {
    Number(Decimal),
    Text(String),
    /// A list of numbers alone.
    Numbers(Numbers),
    List(Vec<Node<'a>>),
    Object(Vec<Field<'a>>),
    /// A matrix as one list, with the ranges of its two indices.
    Shaped(Box<[Range; 2]>, Box<Node<'a>>),
    /// `null`, `true` or `false`.
    Other,
}

/// Such as `1..n` or `ITEMS`.
#[derive(Debug)]
pub(super) struct Range {
    pub text: String,
    /// If the file gives it.
    pub length: Option<usize>,
}

#[derive(Debug)]
pub(super) struct Field<'a> {
    pub key: String,
    pub node: Node<'a>,
}

pub(super) fn check_depth(source: Source, place: &str, depth: usize) -> Result<()> {
    if depth <= DEEPEST {
        return Ok(());
    }
    Err(source.error(place, format_args!("the data is nested more than {DEEPEST} deep")))
}

/// Gathers a list, compactly while it holds numbers alone.
#[derive(Default)]
pub(super) struct ListBuilder<'a> {
    numbers: Numbers,
    nodes: Vec<Node<'a>>,
}

impl<'a> ListBuilder<'a> {
    pub fn push(&mut self, node: Node<'a>) -> Result<()> {
        if let (Value::Number(number), true) = (&node.value, self.nodes.is_empty()) {
            return self.numbers.push(*number);
        }
        for number in std::mem::take(&mut self.numbers).iter() {
            let place = node.place;
            memory::push(&mut self.nodes, Node { place, value: Value::Number(number) })?;
        }
        Ok(memory::push(&mut self.nodes, node)?)
    }

    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty() && self.numbers.len() == 0
    }

    pub fn finish(self, place: &'a str) -> Node<'a> {
        match self.nodes.is_empty() {
            true => Node { place, value: Value::Numbers(self.numbers) },
            false => Node { place, value: Value::List(self.nodes) },
        }
    }
}

impl Node<'_> {
    /// How many elements or fields it has.
    pub fn len(&self) -> usize {
        match &self.value {
            Value::Numbers(numbers) => numbers.len(),
            Value::List(nodes) => nodes.len(),
            Value::Object(fields) => fields.len(),
            _ => 1,
        }
    }

    /// Whether it is, or has anywhere inside, a text that is `wanted`.
    pub fn has_text(&self, wanted: &dyn Fn(&String) -> bool) -> bool {
        match &self.value {
            Value::Text(text) => wanted(text),
            Value::List(nodes) => nodes.iter().any(|node| node.has_text(wanted)),
            Value::Object(fields) => fields.iter().any(|field| field.node.has_text(wanted)),
            _ => false,
        }
    }

    /// Whether it is, or has anywhere inside, a list with a number in it.
    pub fn holds_numbers(&self) -> bool {
        let has_number = |node: &Node| matches!(node.value, Value::Number(_)) || node.holds_numbers();
        match &self.value {
            Value::Numbers(numbers) => numbers.len() > 0,
            Value::List(nodes) => nodes.iter().any(has_number),
            Value::Object(fields) => fields.iter().any(|field| field.node.holds_numbers()),
            Value::Shaped(..) => true,
            _ => false,
        }
    }
}
