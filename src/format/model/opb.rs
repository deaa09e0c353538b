//! OPB, the format of the pseudo-Boolean competitions, as far as linear constraints go.

use super::parsed::{Model, Variable};
use crate::base::error::Result;
use crate::base::memory;
use crate::format::draft::Row;
use crate::format::numbers::Numbers;
use crate::format::relation::Relation;
use crate::format::reserved::{CONSTANT_COMMENT, NEVER_TAKEN, ROW_COMMENT};
use crate::format::text::{Source, quoted};
use crate::model::{Decimal, Problem};

const HEADER: &str = "#variable=";

/// Without its header, a file shows itself by a first term such as `+3 x1`, and a `;` that ends the line.
pub(in crate::format) fn recognises(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    let starts_with_term = |line: &str| {
        let mut words = tokens(line).skip_while(|word| matches!(*word, "min:" | "max:"));
        line.ends_with(';')
            && words.next().is_some_and(|word| word.parse::<i128>().is_ok())
            && words
                .next()
                .is_some_and(|word| number_of(variable_of(word)).is_some() || variable_of(word) == "x0")
    };
    let is_scips = text.starts_with("* SCIP STATISTICS");
    is_scips
        || declared(text).is_some()
        || lines.find(|line| !line.starts_with('*')).is_some_and(starts_with_term)
}

/// The count of variables in the header.
fn declared(text: &str) -> Option<&str> {
    let comment = text.trim_start().lines().next()?.strip_prefix('*')?;
    comment.trim_start().strip_prefix(HEADER)?.split_whitespace().next()
}

/// `x7` for `x7` and for its negation `~x7`.
fn variable_of(literal: &str) -> &str {
    literal.strip_prefix('~').unwrap_or(literal)
}

/// 7 for `x7`.
fn number_of(name: &str) -> Option<usize> {
    name.strip_prefix('x').filter(|digits| !digits.starts_with(['0', '+']))?.parse().ok()
}

/// Blanks may be missing around `;`, a relation and `min:`.
fn tokens(mut line: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        line = line.trim_start();
        let is_relation = |next| matches!(next, '<' | '>' | '=');
        let length = match line.chars().next()? {
            ';' => Some(1),
            first if is_relation(first) => line.find(|next| !is_relation(next)),
            _ if line.starts_with("min:") || line.starts_with("max:") => Some(4),
            _ => line.find(|next: char| next.is_whitespace() || next == ';' || is_relation(next)),
        };
        let token;
        (token, line) = line.split_at(length.unwrap_or(line.len()));
        Some(token)
    })
}

/// What our writer says of the next statement: its name, and that it was multiplied by ±10^`places`.
#[derive(Default)]
struct Origin<'a> {
    name: Option<&'a str>,
    negated: bool,
    places: i32,
}

impl<'a> Origin<'a> {
    fn parse(comment: &'a str) -> Option<Self> {
        let (name, factor) = comment.trim().split_once(' ')?;
        let places = factor.trim_start_matches('-').strip_prefix("1e")?.parse::<u8>().ok()?.into();
        Some(Self { name: Some(name), negated: factor.starts_with('-'), places })
    }
}

pub(super) fn parse(source: Source<'_>) -> Result<Model<'_>> {
    let mut model = Model::new(source);
    declare_variables(&mut model)?;
    let (mut statement, mut origin) = (Vec::new(), Origin::default());
    for line in source.text.lines().map(str::trim) {
        let Some(comment) = line.strip_prefix('*').map(str::trim_start) else {
            for token in tokens(line) {
                memory::push(&mut statement, token)?;
                if token == ";" {
                    add_statement(&mut model, &statement, std::mem::take(&mut origin))?;
                    statement.clear();
                }
            }
            continue;
        };
        if let Some(rest) = comment.strip_prefix(ROW_COMMENT) {
            origin = Origin::parse(rest).ok_or_else(|| source.error(rest, "expected a name and a factor"))?;
        } else if let Some(rest) = comment.strip_prefix(CONSTANT_COMMENT) {
            model.constant = model.constant.plus(source.number(rest.trim())?);
        }
    }
    if !statement.is_empty() {
        return Err(source.error_at_end("the last \";\" is missing, so the file may be cut short"));
    }
    check_stated_rows(&model)?;
    undo_scips_scaling(&mut model)?;
    model.maximises.get_or_insert(false);
    model.variables.iter_mut().for_each(|variable| (variable.integer, variable.binary) = (true, true));
    for row in model.rows.extract_if(.., |row| row.place == NEVER_TAKEN && row.upper == Some(0.into())) {
        row.terms().for_each(|(index, _)| model.variables[index].upper = Some(0.into()));
    }
    Ok(model)
}

/// The header's `x1` to `xN` are the first items, whether they are used or not.
fn declare_variables(model: &mut Model) -> Result<()> {
    let source = model.source;
    let Some(text) = declared(source.text) else { return Ok(()) };
    let count = text.parse().map_err(|_| source.error(text, "expected the number of variables"))?;
    Problem::check_size(count, 0).map_err(|error| source.locate(text, error))?;
    let is_foreign = |word: &str| {
        let name = variable_of(word);
        name.starts_with(char::is_alphabetic)
            && !name.ends_with(':')
            && number_of(name).is_none_or(|number| number > count)
    };
    // A file that names its variables otherwise has as many as it uses.
    if source.text.lines().filter(|line| !line.trim_start().starts_with('*')).flat_map(tokens).any(is_foreign)
    {
        return Ok(());
    }
    if count > source.text.len().max(1000) {
        return Err(source.error(text, "the header promises far more variables than the file holds"));
    }
    model.variables = memory::collected((1..=count).map(|number| Variable {
        name: format!("x{number}").into(),
        integer: true,
        binary: true,
        lower: Some(0.into()),
        upper: None,
    }))?;
    Ok(())
}

/// SCIP makes the objective whole and minimised, and says in comments that the model's own is `scale · (sum + offset)`.
fn undo_scips_scaling(model: &mut Model) -> Result<()> {
    let source = model.source;
    let stated = |label: &str| {
        let mut comments = source.text.trim_start().lines().map_while(|line| line.strip_prefix('*'));
        comments
            .find_map(|comment| comment.trim_start().strip_prefix(label)?.trim_start().strip_prefix(':'))
            .map(|text| source.number(text.trim()))
            .transpose()
    };
    let (Some(scale), offset) = (stated("Obj. scale")?, stated("Obj. offset")?) else { return Ok(()) };
    model.objective.weights =
        Numbers::collect(model.objective.weights.iter().map(|weight| weight.times(scale)))?;
    model.constant = model.constant.plus(offset.unwrap_or_default()).times(scale);
    model.maximises = Some(model.maximises.unwrap_or(false) != scale.is_negative());
    Ok(())
}

/// Nothing else shows that a file was cut at the end of a line.
fn check_stated_rows(model: &Model) -> Result<()> {
    let header = model.source.text.trim_start().lines().next().unwrap_or_default();
    let stated = header.split_once("#constraint=").and_then(|(_, rest)| rest.split_whitespace().next());
    match stated.filter(|stated| stated.parse().is_ok_and(|stated: usize| stated > model.rows.len())) {
        Some(stated) => {
            let message = format!("the file promises {stated} constraints but holds {}", model.rows.len());
            Err(model.source.error(stated, message))
        }
        None => Ok(()),
    }
}

/// `statement` ends with its `;`.
fn add_statement<'a>(model: &mut Model<'a>, statement: &[&'a str], origin: Origin<'a>) -> Result<()> {
    let source = model.source;
    let (label, statement) = match statement {
        [label, rest @ ..] if label.starts_with('@') => (&label[1..], rest),
        _ => (&statement[0][..0], statement),
    };
    let mut row = Row::sparse(origin.name.unwrap_or(label));
    if let [sense @ ("min:" | "max:"), terms @ .., _] = statement {
        if model.maximises.replace((*sense == "max:") != origin.negated).is_some() {
            return Err(source.error(sense, "this is a second objective"));
        }
        let constant = add_terms(model, &mut row, terms, &origin)?;
        (model.objective, model.constant) = (row, model.constant.plus(constant));
        return Ok(());
    }
    let (terms, relation, limit) = match *statement {
        [ref terms @ .., ">=", limit, _] => (terms, Relation::AtLeast, limit),
        [ref terms @ .., "<=", limit, _] => (terms, Relation::AtMost, limit),
        [ref terms @ .., "=", limit, _] => (terms, Relation::Equal, limit),
        _ => return Err(source.error(statement[0], "expected a constraint, as in \"+2 x1 +3 x2 >= 4 ;\"")),
    };
    let constant = add_terms(model, &mut row, terms, &origin)?;
    row.set_limit(
        if origin.negated { relation.reversed() } else { relation },
        number(model, limit, &origin)?,
    );
    row.absorb(constant);
    model.push_row(row)
}

fn number(model: &mut Model, text: &str, origin: &Origin) -> Result<Decimal> {
    Ok(model.number(text)?.shifted(-origin.places).negated_if(origin.negated))
}

/// Returns the constant that negated literals leave: `~x` is 1 − x.
fn add_terms<'a>(
    model: &mut Model<'a>,
    row: &mut Row,
    terms: &[&'a str],
    origin: &Origin,
) -> Result<Decimal> {
    let (source, mut constant) = (model.source, Decimal::default());
    let is_literal = |word: &str| variable_of(word).starts_with(char::is_alphabetic);
    for (index, term) in terms.chunks(2).enumerate() {
        if index > 0 && is_literal(term[0]) {
            return Err(
                source.error(term[0], format_args!("{} makes a term that is not linear", quoted(term[0])))
            );
        }
        let weight = number(model, term[0], origin)?;
        let literal = term.get(1).filter(|literal| is_literal(literal));
        let literal =
            literal.ok_or_else(|| source.error(term[0], "expected a variable after this number"))?;
        let name = variable_of(literal);
        let is_declared = model.variable_index.is_empty() && !model.variables.is_empty();
        let variable = match number_of(name).filter(|&number| is_declared && number <= model.variables.len())
        {
            Some(number) => number - 1,
            None => model.variable(name)?,
        };
        let is_negated = name.len() < literal.len();
        row.push(variable, weight.negated_if(is_negated))?;
        if is_negated {
            constant = constant.plus(weight);
        }
    }
    Ok(constant)
}
