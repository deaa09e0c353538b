//! A linear model as its file declares it. Names are slices of the source, so they are places too.

use std::borrow::Cow;
use std::collections::HashMap;

use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::format::draft::Row;
use crate::format::relation::Relation;
use crate::format::text::{Source, quoted};
use crate::model::{Decimal, Problem};

/// The limit of a row, or the bound of a variable.
#[derive(Clone, Copy)]
pub(super) enum Limit {
    Finite(Decimal),
    /// With the relation under which it limits nothing.
    Infinite(Relation),
}

impl Limit {
    pub fn infinite(is_negative: bool) -> Self {
        Self::Infinite(if is_negative { Relation::AtLeast } else { Relation::AtMost })
    }
}

/// `None` is no bound.
#[derive(Debug)]
pub(super) struct Variable<'a> {
    /// Only OPB declares variables that its text does not spell.
    pub name: Cow<'a, str>,
    pub integer: bool,
    /// Declared so, which caps whatever bounds it has.
    pub binary: bool,
    pub lower: Option<Decimal>,
    pub upper: Option<Decimal>,
}

/// The terms of its rows index `variables`. A row's place is its name, which may be empty.
#[derive(Debug)]
pub(super) struct Model<'a> {
    pub source: Source<'a>,
    pub name: &'a str,
    /// `None` if the file does not say.
    pub maximises: Option<bool>,
    pub objective: Row<'a>,
    pub constant: Decimal,
    pub rows: Vec<Row<'a>>,
    pub variables: Vec<Variable<'a>>,
    pub variable_index: HashMap<&'a str, u32>,
}

impl<'a> Model<'a> {
    pub fn new(source: Source<'a>) -> Self {
        let (name, maximises, constant, rows, variables, variable_index) = Default::default();
        let objective = Row::sparse(&source.text[..0]);
        Self { source, name, maximises, objective, constant, rows, variables, variable_index }
    }

    /// The variable of this name, which is continuous and not negative when it is new.
    pub fn variable(&mut self, name: &'a str) -> Result<usize> {
        if let Some(&index) = self.variable_index.get(name) {
            return Ok(index as usize);
        }
        if name.contains(|next: char| next.is_control() && next != '\t') {
            return Err(self.source.error(name, format_args!("{} holds a control character", quoted(name))));
        }
        let index = self.variables.len();
        Problem::check_size(index + 1, 0).map_err(|error| self.source.locate(name, error))?;
        self.variable_index.try_reserve(1).map_err(|_| Error::Memory)?;
        self.variable_index.insert(name, index as u32);
        let (name, lower) = (name.into(), Some(0.into()));
        memory::push(
            &mut self.variables,
            Variable { name, integer: false, binary: false, lower, upper: None },
        )?;
        Ok(index)
    }

    /// The same, without a search if it is the one at `likely`. Most files name their variables in order.
    pub fn variable_near(&mut self, name: &'a str, likely: usize) -> Result<usize> {
        match self.variables.get(likely) {
            Some(variable) if variable.name == name => Ok(likely),
            _ => self.variable(name),
        }
    }

    pub fn push_row(&mut self, row: Row<'a>) -> Result<()> {
        // Rows are merged or left out later, so this only stops a file that is far past the limit.
        Problem::check_sparse_size(0, self.rows.len() / 3, 0).map_err(|_| {
            let refusal = Problem::check_sparse_size(0, self.rows.len(), 0).expect_err("a third is too many");
            self.source.locate(row.place, refusal)
        })?;
        Ok(memory::push(&mut self.rows, row)?)
    }

    /// Shortens a printed double at once, since terms and limits are added up later. Fortran writes `1D+2`.
    pub fn number(&mut self, text: &str) -> Result<Decimal> {
        if let Ok(whole) = text.parse::<i32>() {
            return Ok(i64::from(whole).into());
        }
        let in_fortran = |error: Error| {
            text.replacen(['D', 'd'], "e", 1).parse().ok().or_else(|| fraction(text)).ok_or(error)
        };
        // Finding the place takes linear time, so it waits until both spellings have failed.
        let number =
            text.parse::<Decimal>().or_else(in_fortran).map_err(|error| self.source.locate(text, error))?;
        Ok(number.as_read())
    }

    /// `text`, negated if asked.
    pub fn limit(&mut self, text: &str, negated: bool) -> Result<Limit> {
        match is_infinity(text.trim_start_matches(['+', '-'])) {
            true => Ok(Limit::infinite(text.starts_with('-') != negated)),
            false => Ok(Limit::Finite(self.number(text)?.negated_if(negated))),
        }
    }

    /// The same for a variable, where solvers also write infinity as 1e30.
    pub fn bound(&mut self, text: &str, negated: bool) -> Result<Limit> {
        Ok(match self.limit(text, negated)? {
            Limit::Finite(number) if number.magnitude() >= 0.99e30 => Limit::infinite(number.is_negative()),
            limit => limit,
        })
    }

    /// Bounds the variable at `index`, which the text calls `name` here.
    pub fn set_bound(&mut self, index: usize, name: &str, relation: Relation, limit: Limit) -> Result<()> {
        let bound = match limit {
            Limit::Finite(bound) => Some(bound),
            Limit::Infinite(harmless) if harmless == relation => None,
            Limit::Infinite(_) => {
                return Err(self
                    .source
                    .error(name, format_args!("no value of {} reaches this infinity", quoted(name))));
            }
        };
        if relation != Relation::AtMost {
            self.variables[index].lower = bound;
        }
        if relation != Relation::AtLeast {
            self.variables[index].upper = bound;
        }
        Ok(())
    }
}

/// SCIP's `9/10`, as the number that a program would compute.
fn fraction(text: &str) -> Option<Decimal> {
    let (over, under) = text.split_once('/')?;
    Decimal::try_from(f64::from(over.parse::<i32>().ok()?) / f64::from(under.parse::<u32>().ok()?)).ok()
}

pub(super) fn is_infinity(text: &str) -> bool {
    text.eq_ignore_ascii_case("inf") || text.eq_ignore_ascii_case("infinity")
}
