//! MPS, free and fixed, as far as a linear model with integer variables goes. Anything else is refused.

use std::collections::HashMap;

use super::mps_lines::{data_lines, keeps_fixed_columns, opening_comments, split};
use super::parsed::{Limit, Model};
use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::format::draft::Row;
use crate::format::notes::Notes;
use crate::format::relation::Relation;
use crate::format::reserved::NEGATED_COMMENT;
use crate::format::text::{Source, quoted};
use crate::model::Decimal;

const SECTIONS: [&str; 13] = [
    "NAME",
    "OBJSENSE",
    "OBJSENS",
    "OBJNAME",
    "ROWS",
    "LAZYCONS",
    "USERCUTS",
    "COLUMNS",
    "RHS",
    "RANGES",
    "BOUNDS",
    "ENDATA",
    "IMPORTANCES",
];

/// Refuses a model without a sense whose minimum takes nothing, since GLPK writes a maximisation so.
pub(super) fn check_sense(model: &Model) -> Result<()> {
    let zero = Decimal::default();
    let allows_zero = |lower: Option<Decimal>, upper: Option<Decimal>| {
        lower <= Some(zero) && upper.is_none_or(|upper| upper >= zero)
    };
    let starts_at_zero = |(index, cost): (usize, Decimal)| {
        cost == zero || cost > zero && model.variables[index].lower == Some(zero)
    };
    let takes_nothing = model.maximises.is_none()
        && model.objective.terms().any(|term| term.1 != zero)
        && model.objective.terms().all(starts_at_zero)
        && model.variables.iter().all(|variable| allows_zero(variable.lower, variable.upper))
        && model.rows.iter().all(|row| allows_zero(row.lower, row.upper));
    match takes_nothing {
        true => Err(Error::Data(
            "the file states no sense, and its minimum takes nothing; pass --maximise or --minimise".into(),
        )),
        false => Ok(()),
    }
}

pub(super) fn parse<'a>(source: Source<'a>, notes: &mut Notes) -> Result<Model<'a>> {
    let mut parser = Parser::new(source);
    let mut outcome = parser.run(false);
    if outcome.is_err() && data_lines(source.text).all(keeps_fixed_columns) {
        let mut fixed = Parser::new(source);
        let fixed_outcome = fixed.run(true);
        // The reading that gets further knows what is wrong.
        if fixed_outcome.is_ok() || fixed.lines_read > parser.lines_read {
            (parser, outcome) = (fixed, fixed_outcome);
        }
    }
    outcome?;
    if parser.model.variables.iter().any(|variable| variable.binary && variable.upper.is_none()) {
        notes.add(|| "integer variables without bounds are binary, as in CPLEX, GLPK, HiGHS and SCIP".into());
    }
    if parser.has_closing_text {
        notes.add(|| "skipped the text after ENDATA".into());
    }
    Ok(parser.finish())
}

/// What RHS and RANGES give a row. They may come in any order.
#[derive(Clone, Copy, Default)]
struct Sides {
    is_free: bool,
    right_side: Option<Decimal>,
    range: Option<Decimal>,
    has_endless_range: bool,
}

struct Parser<'a> {
    model: Model<'a>,
    /// `None` is the objective.
    row_index: HashMap<&'a str, Option<usize>>,
    sides: Vec<Sides>,
    objective_sides: Sides,
    /// The name of the last column.
    column: Option<&'a str>,
    in_integer_block: bool,
    has_closing_text: bool,
    /// The name of the one set that the current section may hold.
    set: Option<&'a str>,
    lines_read: usize,
}

impl<'a> Parser<'a> {
    fn new(source: Source<'a>) -> Self {
        Self {
            model: Model::new(source),
            row_index: HashMap::new(),
            sides: Vec::new(),
            objective_sides: Sides::default(),
            column: None,
            in_integer_block: false,
            has_closing_text: false,
            set: None,
            lines_read: 0,
        }
    }

    fn finish(mut self) -> Model<'a> {
        for (row, sides) in self.model.rows.iter_mut().zip(self.sides).filter(|(_, sides)| !sides.is_free) {
            let limit = sides.right_side.unwrap_or_default();
            row.set_limit(row.relation, limit);
            match (row.relation, sides.range.map(|range| (range.is_negative(), range.max(-range)))) {
                (Relation::AtMost, Some((_, width))) | (Relation::Equal, Some((true, width))) => {
                    row.lower = Some(limit.plus(-width));
                }
                (_, Some((_, width))) => row.upper = Some(limit.plus(width)),
                (_, None) => {}
            }
            if sides.has_endless_range {
                row.lower.take_if(|lower| *lower < limit);
                row.upper.take_if(|upper| *upper > limit);
            }
        }
        let has_comment =
            |wanted: &dyn Fn(&str) -> bool| opening_comments(self.model.source.text).any(wanted);
        // The objective's right side is its constant for GLPK, and the constant negated for everyone else.
        let is_from_glpk = has_comment(&|line| line.starts_with("* Class:  "));
        self.model.constant = self.objective_sides.right_side.unwrap_or_default().negated_if(!is_from_glpk);
        if self.model.maximises == Some(false) && has_comment(&|line| line == NEGATED_COMMENT) {
            self.model.objective.negate();
            (self.model.maximises, self.model.constant) = (Some(true), -self.model.constant);
        }
        self.model
    }

    fn run(&mut self, fixed: bool) -> Result<()> {
        let source = self.model.source;
        // PuLP states the sense in a comment.
        let mut comments = opening_comments(source.text);
        self.model.maximises = comments.find_map(|line| maximises(line.strip_prefix("*SENSE:")?.trim()));
        let (mut section, mut fields, mut has_ended) = ("", Vec::new(), false);
        for line in data_lines(source.text) {
            self.lines_read += 1;
            let is_indented = line.starts_with([' ', '\t']);
            let is_name = |name: &str| {
                self.row_index.contains_key(name) || self.model.variable_index.contains_key(name)
            };
            split(line, fixed && is_indented, is_name, &mut fields);
            let Some(&first) = fields.first() else { continue };
            let heading =
                SECTIONS.into_iter().filter(|_| !is_indented).find(|name| first.eq_ignore_ascii_case(name));
            let may_be_heading = !is_indented && (fields.len() == 1 || self.row_index.is_empty());
            if section == "ENDATA" && heading == Some("IMPORTANCES")
                || has_ended && heading.is_none() && fields.len() == 2
            {
                // Priorities for branching change no answer.
                (section, has_ended) = ("IMPORTANCES", true);
            } else if section == "ENDATA" || has_ended {
                // Prose may follow, but no second model and no section that was added too late.
                if fields.len() <= 2 && first.len() > 2 && first.bytes().all(|byte| byte.is_ascii_uppercase())
                {
                    return Err(source.error(first, "expected no section after ENDATA"));
                }
                self.has_closing_text = true;
            } else if let Some(heading) = heading.filter(|_| may_be_heading) {
                (section, self.set) = (heading, None);
                if heading == "NAME" {
                    self.model.name = line.trim_start()[first.len()..].trim();
                } else if fields.len() > 1 {
                    self.entry(section, &fields[1..])?;
                }
            } else if !is_indented
                && fields.len() <= 2
                && !matches!(section, "OBJSENSE" | "OBJSENS" | "OBJNAME")
                && (fields.len() == 1 || first.len() > 2)
            {
                return Err(
                    source.error(first, format_args!("mkb does not take a section {}", quoted(first)))
                );
            } else {
                self.entry(section, &fields)?;
            }
        }
        if section != "ENDATA" && !has_ended {
            return Err(source.error_at_end("ENDATA is missing, so the file may be cut short"));
        }
        let objective = self.model.objective.place;
        if !objective.is_empty() && self.row_index.get(objective) != Some(&None) {
            let message = format!("OBJNAME names {}, which is no row of type N", quoted(objective));
            return Err(source.error(objective, message));
        }
        Ok(())
    }

    fn entry(&mut self, section: &str, fields: &[&'a str]) -> Result<()> {
        let source = self.model.source;
        match (section, fields) {
            ("OBJSENSE" | "OBJSENS", &[word]) => {
                self.model.maximises =
                    Some(maximises(word).ok_or_else(|| source.error(word, "expected MAX or MIN"))?);
            }
            ("OBJNAME", &[name]) => self.model.objective.place = name,
            ("ROWS" | "LAZYCONS" | "USERCUTS", &[kind, name]) => self.row(kind, name)?,
            ("IMPORTANCES", _) => {}
            ("COLUMNS", &[_, "'MARKER'", mark @ ("'INTORG'" | "'INTEND'")]) => {
                self.in_integer_block = mark == "'INTORG'"
            }
            ("COLUMNS", &[_, "'MARKER'", mark, ..]) => {
                return Err(source.error(
                    mark,
                    format_args!("mkb does not take the marker {mark}, nor special ordered sets"),
                ));
            }
            ("COLUMNS", _)
                if (2..=5).contains(&fields.len())
                    && (fields.len() % 2 == 1 || self.continues_column(fields[0])) =>
            {
                let (name, pairs) = fields.split_at(fields.len() % 2);
                self.column = name.first().copied().or(self.column);
                pairs.chunks(2).try_for_each(|pair| self.coefficient(pair[0], pair[1]))?;
            }
            ("RHS" | "RANGES", _) if (2..=5).contains(&fields.len()) => {
                let (set, pairs) = fields.split_at(fields.len() % 2);
                self.check_set(set.first())?;
                pairs.chunks(2).try_for_each(|pair| self.side(section == "RANGES", pair[0], pair[1]))?;
            }
            ("BOUNDS", [kind, rest @ ..]) if (1..=3).contains(&rest.len()) => self.bound(kind, rest)?,
            ("" | "NAME", _) => {
                return Err(source.error(fields[0], format_args!("expected ROWS, not {}", quoted(fields[0]))));
            }
            _ => {
                let hint = "a name with spaces must be ASCII, and every line must keep to the fixed columns";
                return Err(source.error(
                    fields[0],
                    format_args!("this line does not have the fields of the section {section} ({hint})"),
                ));
            }
        }
        Ok(())
    }

    fn row(&mut self, kind: &str, name: &'a str) -> Result<()> {
        let source = self.model.source;
        let relation = match kind {
            "L" | "l" => Some(Relation::AtMost),
            "G" | "g" => Some(Relation::AtLeast),
            "E" | "e" => Some(Relation::Equal),
            "N" | "n" => None,
            _ => {
                return Err(source
                    .error(kind, format_args!("expected a row type N, L, G or E, not {}", quoted(kind))));
            }
        };
        let is_objective = relation.is_none() && ["", name].contains(&self.model.objective.place);
        self.row_index.try_reserve(1).map_err(|_| Error::Memory)?;
        if self.row_index.insert(name, (!is_objective).then_some(self.model.rows.len())).is_some() {
            return Err(source.error(name, format_args!("the row {} is declared twice", quoted(name))));
        }
        if is_objective {
            self.model.objective.place = name;
            return Ok(());
        }
        memory::push(&mut self.sides, Sides { is_free: relation.is_none(), ..Sides::default() })?;
        self.model.push_row(Row { relation: relation.unwrap_or_default(), ..Row::sparse(name) })
    }

    fn named_row(&mut self, name: &str) -> Result<(&mut Row<'a>, &mut Sides)> {
        match self.row_index.get(name) {
            Some(&Some(index)) => Ok((&mut self.model.rows[index], &mut self.sides[index])),
            Some(None) => Ok((&mut self.model.objective, &mut self.objective_sides)),
            None => {
                Err(self.model.source.error(name, format_args!("the row {} is not declared", quoted(name))))
            }
        }
    }

    /// In the fixed format, a blank name stands for the column above. `first` is the first field of the line.
    fn continues_column(&self, first: &str) -> bool {
        self.column.is_some()
            && self.model.source.before(first).ends_with("        ")
            && self.row_index.contains_key(first)
    }

    fn coefficient(&mut self, row: &str, value: &str) -> Result<()> {
        let (index, value) = (
            self.model
                .variable_near(self.column.unwrap_or_default(), self.model.variables.len().wrapping_sub(1))?,
            self.model.number(value)?,
        );
        // It stays binary until BOUNDS says otherwise. A later entry outside the markers changes neither.
        let variable = &mut self.model.variables[index];
        variable.integer |= self.in_integer_block;
        variable.binary = variable.integer;
        self.named_row(row)?.0.push(index, value)
    }

    fn side(&mut self, is_range: bool, name: &str, text: &str) -> Result<()> {
        let (source, limit) = (self.model.source, self.model.limit(text, false)?);
        let (row, sides) = self.named_row(name)?;
        let value = match limit {
            Limit::Finite(value) => value,
            Limit::Infinite(harmless) if is_range => {
                sides.has_endless_range = true;
                Decimal::from(1).negated_if(harmless == Relation::AtLeast)
            }
            Limit::Infinite(harmless) if harmless == row.relation || sides.is_free => {
                sides.is_free = true;
                Decimal::default()
            }
            Limit::Infinite(_) => return Err(source.error(text, "no sum reaches this infinity")),
        };
        let (slot, what) =
            if is_range { (&mut sides.range, "ranges") } else { (&mut sides.right_side, "right sides") };
        match slot.replace(value) {
            Some(_) => Err(source.error(name, format_args!("the row {} has two {what}", quoted(name)))),
            None => Ok(()),
        }
    }

    fn check_set(&mut self, name: Option<&&'a str>) -> Result<()> {
        match name {
            Some(&name) if *self.set.get_or_insert(name) != name => Err(self
                .model
                .source
                .error(name, format_args!("{} starts a second set in this section; keep one", quoted(name)))),
            _ => Ok(()),
        }
    }

    fn bound(&mut self, kind: &'a str, rest: &[&'a str]) -> Result<()> {
        let source = self.model.source;
        let code = kind.to_ascii_uppercase();
        let needs_value = !matches!(&*code, "BV" | "FR" | "MI" | "PL");
        let (set, name, value) = match *rest {
            [set, name, value] => (Some(set), name, Some(value)),
            [name, value]
                if needs_value
                    || self.model.variable_index.contains_key(name)
                        && !self.model.variable_index.contains_key(value)
                        && value.parse::<f64>().is_ok() =>
            {
                (None, name, Some(value))
            }
            [set, name] => (Some(set), name, None),
            _ => (None, rest[0], None),
        };
        self.check_set(set.as_ref())?;
        // OR-Tools gives a variable that is in no row its bounds, but no column.
        let index = self.model.variable(name)?;
        let given = value.filter(|_| needs_value).map(|value| self.model.bound(value, false)).transpose()?;
        let limit = || given.ok_or_else(|| source.error(name, "the bound has no value"));
        let variable = &mut self.model.variables[index];
        variable.integer |= matches!(&*code, "BV" | "UI" | "LI");
        variable.binary = false;
        match &*code {
            "BV" => (variable.lower, variable.upper) = (Some(0.into()), Some(1.into())),
            "UP" | "UI" => self.model.set_bound(index, name, Relation::AtMost, limit()?)?,
            "LO" | "LI" => self.model.set_bound(index, name, Relation::AtLeast, limit()?)?,
            "FX" => self.model.set_bound(index, name, Relation::Equal, limit()?)?,
            "FR" => (variable.lower, variable.upper) = (None, None),
            "MI" => variable.lower = None,
            "PL" => variable.upper = None,
            _ => {
                let cause = format!("the variable {} has a bound of type {}", quoted(name), quoted(kind));
                return Err(source.error(kind, format_args!("{cause}, which mkb does not take")));
            }
        }
        Ok(())
    }
}

fn maximises(word: &str) -> Option<bool> {
    match &*word.to_ascii_uppercase() {
        "MAX" | "MAXIMIZE" | "MAXIMISE" => Some(true),
        "MIN" | "MINIMIZE" | "MINIMISE" => Some(false),
        _ => None,
    }
}
