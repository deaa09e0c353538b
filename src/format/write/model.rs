//! What the LP, MPS and OPB writers share: identifiers, and the rows with those that tighten the model.

use std::fmt::{self, Display};
use std::io::{Result, Write};

use super::identifiers::Identifiers;
use super::serial::write_json_line;
use crate::format::instance::Instance;
use crate::format::relation::Relation;
use crate::format::reserved::{
    ADDED_ROWS, LOWER_HALF, NAME_COMMENT, SHORT_ADDED_ROWS, VERSION, VERSION_COMMENT,
};
use crate::model::{Decimal, Problem};
use crate::range::CountRange;

/// What holds at every optimum.
#[derive(Debug, Clone)]
pub struct Tightening {
    /// The count of items.
    pub range: CountRange,
    /// One for each item. Those at a bound of their item are written.
    pub fixings: Vec<Option<i64>>,
}

impl Tightening {
    /// The items that are fixed at their lower bound, and those that are fixed at their upper one.
    pub fn at_bounds(&self, problem: &Problem) -> [Vec<usize>; 2] {
        let end = |item: usize| {
            let (fixed, stated) = (Decimal::from(self.fixings[item]?), problem.item(item));
            [stated.lower, stated.upper].iter().position(|&bound| bound == Some(fixed))
        };
        [0, 1].map(|which| (0..problem.items()).filter(|&item| end(item) == Some(which)).collect())
    }
}

enum Terms {
    /// Those of this row of the problem.
    Own(usize),
    /// These items, once each.
    Sum(Vec<usize>),
}

pub(super) struct Row {
    pub name: String,
    pub lower: Option<Decimal>,
    pub upper: Option<Decimal>,
    terms: Terms,
}

impl Row {
    /// One inequality or equation, or two for a range, each with its name. `index` tells the halves of rows apart.
    pub fn sides(&self, index: usize) -> Vec<(String, Relation, Decimal)> {
        let side = |relation, limit| (self.name.clone(), relation, limit);
        match (self.lower, self.upper) {
            (Some(lower), Some(upper)) if lower == upper => vec![side(Relation::Equal, upper)],
            (Some(lower), Some(upper)) => {
                vec![
                    side(Relation::AtMost, upper),
                    (format!("{LOWER_HALF}{}", index + 1), Relation::AtLeast, lower),
                ]
            }
            (Some(lower), None) => vec![side(Relation::AtLeast, lower)],
            (None, Some(upper)) => vec![side(Relation::AtMost, upper)],
            (None, None) => Vec::new(),
        }
    }
}

pub(super) struct Model<'a> {
    instance: &'a Instance,
    pub variables: Vec<String>,
    pub rows: Vec<Row>,
}

impl<'a> Model<'a> {
    /// `item_names` are what the variables are called after.
    pub fn new(instance: &'a Instance, item_names: &[String], tightening: Option<&Tightening>) -> Self {
        let (problem, mut identifiers) = (&instance.problem, Identifiers::new());
        let variables = identifiers.assign(item_names, problem.items(), 'x');
        let names = identifiers.assign(&instance.constraint_names, problem.constraints(), 'c');
        let own_row = |(row, name)| {
            let (lower, upper) = problem.limits(row);
            Row { name, lower, upper, terms: Terms::Own(row) }
        };
        let added = tightening.into_iter().flat_map(|tightening| added_rows(problem, tightening));
        Self { instance, variables, rows: names.into_iter().enumerate().map(own_row).chain(added).collect() }
    }

    /// The weights that are not zero, by rising item.
    pub fn terms<'r>(&'r self, row: &'r Row) -> Box<dyn Iterator<Item = (usize, Decimal)> + 'r> {
        match &row.terms {
            Terms::Own(row) => Box::new(self.instance.problem.entries(*row)),
            Terms::Sum(items) => Box::new(items.iter().map(|&item| (item, 1.into()))),
        }
    }

    /// Gives the added rows short names, if they alone would keep the file from being fixed MPS.
    pub fn fit_fixed_columns(&mut self) {
        let (own, added) = self.rows.split_at_mut(self.instance.problem.constraints());
        let mut names = own.iter().map(|row| &row.name).chain(&self.variables);
        if names.all(|name| name.len() <= 8) {
            for (full, short) in ADDED_ROWS.into_iter().zip(SHORT_ADDED_ROWS) {
                added.iter_mut().filter(|row| row.name == full).for_each(|row| row.name = short.into());
            }
        }
    }

    /// Comments that give the version, and keep the names which are not identifiers, in lines short enough for any reader.
    pub fn write_names(&self, out: &mut impl Write, comment: char) -> Result<()> {
        let Instance { name, item_names, constraint_names, problem, .. } = self.instance;
        writeln!(out, "{comment} {VERSION_COMMENT} {VERSION}")?;
        let items = self.variables.iter().zip(item_names);
        let rows = self.rows.iter().map(|row| &row.name).zip(constraint_names);
        let own = items.chain(rows).map(|(identifier, name)| (identifier.as_str(), name.as_str()));
        let added = &self.rows[problem.constraints()..];
        let shortened = SHORT_ADDED_ROWS
            .into_iter()
            .zip(ADDED_ROWS)
            .filter(|names| added.iter().any(|row| row.name == names.0));
        let all = [("*", name.as_str())].into_iter().chain(own).chain(shortened);
        for (identifier, mut rest) in
            all.filter(|&(identifier, name)| identifier != name || identifier == "*")
        {
            loop {
                let part;
                (part, rest) = rest.split_at(rest.char_indices().nth(28).map_or(rest.len(), |(end, _)| end));
                write!(out, "{comment} {NAME_COMMENT} {identifier} ")?;
                write_json_line(out, &part)?;
                if rest.is_empty() {
                    break;
                }
            }
        }
        Ok(())
    }
}

/// Fixings are rows, as some readers reset the bounds of a binary variable. Presolve makes them bounds.
fn added_rows(problem: &Problem, tightening: &Tightening) -> impl Iterator<Item = Row> + use<> {
    let (CountRange { lower, upper }, [left, taken]) = (tightening.range, tightening.at_bounds(problem));
    let counted = || (0..problem.items()).filter(|&item| problem.is_counted(item)).collect();
    let sum = |items: &[usize]| items.iter().filter_map(|&item| tightening.fixings[item]).sum::<i64>();
    let rows = [
        (lower > i64::MIN).then(|| (Some(lower), None, counted())),
        (upper < i64::MAX).then(|| (None, Some(upper), counted())),
        (!taken.is_empty()).then(|| (Some(sum(&taken)), None, taken)),
        (!left.is_empty()).then(|| (None, Some(sum(&left)), left)),
    ];
    ADDED_ROWS.into_iter().zip(rows).filter_map(|(name, row)| {
        let (lower, upper, items) = row?;
        let (lower, upper) = (lower.map(Decimal::from), upper.map(Decimal::from));
        Some(Row { name: name.into(), lower, upper, terms: Terms::Sum(items) })
    })
}

/// Prints every digit, unless that is more than GLPK reads as one word.
pub(super) struct Number(pub Decimal);

impl Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.parts() {
            (digits, exponent) if exponent.abs() > 200 => {
                let text = digits.to_string();
                let short = text.trim_end_matches('0');
                write!(formatter, "{short}e{}", exponent + (text.len() - short.len()) as i32)
            }
            _ => self.0.fmt(formatter),
        }
    }
}
