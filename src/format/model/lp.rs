//! CPLEX LP, as far as a linear model with integer variables goes. Anything else is refused.

use super::lp_tokens::{Kind, Lexer, Section};
use super::parsed::{Limit, Model, is_infinity};
use crate::base::error::{Error, Result};
use crate::format::draft::Row;
use crate::format::notes::Notes;
use crate::format::relation::Relation;
use crate::format::text::{Source, quoted};
use crate::model::Decimal;

pub(in crate::format) fn recognises(text: &str) -> bool {
    let first = Lexer::new(text).next;
    let has_section = || {
        text.lines()
            .any(|line| matches!(Lexer::new(line).next.kind, Kind::Section(Section::Rows | Section::End)))
            || text
                .lines()
                .take(20)
                .any(|line| line.to_lowercase().contains(" subject to ") && !line.contains(','))
    };
    text.trim_start().starts_with('\\')
        || matches!(first.kind, Kind::Section(Section::Maximise | Section::Minimise)) && has_section()
}

pub(super) fn parse<'a>(source: Source<'a>, notes: &mut Notes) -> Result<Model<'a>> {
    let mut parser = Parser { lexer: Lexer::new(source.text), model: Model::new(source) };
    parser.objective()?;
    let is_one_line = !source.text.trim().contains('\n');
    parser.lexer.find_heading(source.text);
    loop {
        let heading = parser.lexer.next;
        let Kind::Section(section) = heading.kind else {
            return Err(parser.expected("a section such as \"Subject To\" or \"End\""));
        };
        parser.lexer.take();
        if section == Section::End {
            return parser.closing_text(notes).map(|()| parser.model);
        }
        while parser.goes_on(section) {
            match section {
                Section::Rows => parser.row()?,
                Section::Bounds => parser.bounds()?,
                Section::Binaries | Section::Integers => parser.integer(section == Section::Binaries)?,
                _ => {
                    let message = format!("mkb does not take a section {}", quoted(heading.text));
                    return Err(source.error(heading.text, message));
                }
            }
        }
        if parser.lexer.next.kind == Kind::EndOfFile && is_one_line {
            return Ok(parser.model);
        } else if parser.lexer.next.kind == Kind::EndOfFile {
            return Err(source.error_at_end("\"End\" is missing, so the file may be cut short"));
        }
    }
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    model: Model<'a>,
}

impl<'a> Parser<'a> {
    fn expected(&self, what: &str) -> Error {
        let (source, found) = (self.model.source, self.lexer.next.text);
        match found {
            "" => source.error_at_end(format_args!("expected {what}, but the file ends")),
            "->" => source.error(found, "this is an indicator constraint, which is not linear"),
            "[" | "*" | "^" => {
                source.error(found, format_args!("{} starts a term that is not linear", quoted(found)))
            }
            _ => source.error(found, format_args!("expected {what}, not {}", quoted(found))),
        }
    }

    /// Whether `section` has another entry. Where it lists variables, one that is called like a section is a variable,
    /// unless it stands at the margin.
    fn goes_on(&mut self, section: Section) -> bool {
        let next = &mut self.lexer.next;
        if matches!(section, Section::Bounds | Section::Binaries | Section::Integers)
            && matches!(next.kind, Kind::Section(_))
            && self.model.variable_index.contains_key(next.text)
            && !self.model.source.before(next.text).ends_with('\n')
        {
            next.kind = Kind::Name;
        }
        !matches!(next.kind, Kind::Section(_) | Kind::EndOfFile)
    }

    fn objective(&mut self) -> Result<()> {
        let Kind::Section(sense @ (Section::Maximise | Section::Minimise)) = self.lexer.next.kind else {
            return Err(self.expected("\"Maximize\" or \"Minimize\""));
        };
        let heading = self.lexer.take().text;
        self.model.maximises = Some(sense == Section::Maximise);
        let mut row = Row::sparse(self.lexer.take_if(Kind::Label).unwrap_or(heading));
        self.model.constant = self.terms(&mut row)?;
        self.model.objective = row;
        Ok(())
    }

    /// Prose may follow "End", but no more of a model.
    fn closing_text(&mut self, notes: &mut Notes) -> Result<()> {
        if self.lexer.next.kind != Kind::EndOfFile {
            notes.add(|| "skipped the text after \"End\"".into());
        }
        while self.lexer.next.kind != Kind::EndOfFile {
            if matches!(self.lexer.next.kind, Kind::Section(_) | Kind::Relation(_)) {
                return Err(self.expected("nothing after \"End\""));
            }
            self.lexer.take();
        }
        Ok(())
    }

    /// Whether the signs here make a minus; `None` if there are none.
    fn sign(&mut self) -> Option<bool> {
        let mut negative = None;
        while matches!(self.lexer.next.kind, Kind::Plus | Kind::Minus) {
            negative = Some(negative.unwrap_or(false) != (self.lexer.take().kind == Kind::Minus));
        }
        negative
    }

    /// Returns the sum of the constants among them.
    fn terms(&mut self, row: &mut Row<'a>) -> Result<Decimal> {
        let mut constant = Decimal::default();
        for term in 0.. {
            let sign = self.sign();
            if sign.is_none() && (term > 0 || !matches!(self.lexer.next.kind, Kind::Number | Kind::Name)) {
                break;
            }
            let written = self.lexer.take_if(Kind::Number);
            let size =
                written.map_or(Ok(1.into()), |text| self.model.number(text))?.negated_if(sign == Some(true));
            // A long sum may be wrapped before a variable that is called like a section.
            let next = &mut self.lexer.next;
            if matches!(next.kind, Kind::Section(_))
                && !next.text.contains(' ')
                && (written.is_none() || self.model.variable_index.contains_key(next.text))
            {
                next.kind = Kind::Name;
            }
            match (self.lexer.take_if(Kind::Name), written) {
                (Some(name), _) => row.push(self.model.variable_near(name, term)?, size)?,
                (None, Some(_)) if self.lexer.next.kind != Kind::Other => constant = constant.plus(size),
                (None, _) => return Err(self.expected("a variable")),
            }
        }
        Ok(constant)
    }

    fn relation(&mut self) -> Option<Relation> {
        let Kind::Relation(relation) = self.lexer.next.kind else { return None };
        self.lexer.take();
        Some(relation)
    }

    /// Whether the row goes on like `2 <= x + y`, with a limit before its terms.
    fn starts_with_limit(&self) -> bool {
        let mut ahead = self.lexer;
        let mut take_limit_and_relation = || {
            while matches!(ahead.next.kind, Kind::Plus | Kind::Minus) {
                ahead.take();
            }
            (ahead.next.kind == Kind::Number || is_infinity(ahead.next.text))
                && matches!([ahead.take(), ahead.take()][1].kind, Kind::Relation(_))
        };
        if !take_limit_and_relation() {
            return false;
        }
        // In `0 <= 5` the first number is the empty sum.
        while matches!(ahead.next.kind, Kind::Plus | Kind::Minus) {
            ahead.take();
        }
        ahead.take().kind == Kind::Name || ahead.next.kind == Kind::Name && !self.starts_line(ahead.next.text)
    }

    fn starts_line(&self, token: &str) -> bool {
        self.model.source.before(token).trim_end_matches([' ', '\t']).ends_with('\n')
    }

    fn row(&mut self) -> Result<()> {
        let unnamed = &self.lexer.next.text[..0];
        let mut row = Row::sparse(self.lexer.take_if(Kind::Label).unwrap_or(unnamed));
        let mut before = None;
        if self.starts_with_limit() {
            let limit = self.row_limit()?;
            before = self.relation().map(|relation| (relation.reversed(), limit));
        }
        let constant = self.terms(&mut row)?;
        let after = match self.relation() {
            Some(relation)
                if before.is_none_or(|(first, _)| first != relation && first == relation.reversed()) =>
            {
                Some((relation, self.row_limit()?))
            }
            Some(_) => {
                return Err(self
                    .model
                    .source
                    .error(row.place, "the relations of this row do not make a range"));
            }
            None if before.is_some() => None,
            None => return Err(self.expected("\"+\", \"-\" or \"<=\"")),
        };
        for (relation, limit) in before.into_iter().chain(after) {
            match limit {
                Limit::Finite(limit) => row.set_limit(relation, limit),
                Limit::Infinite(harmless) if harmless == relation => {}
                Limit::Infinite(_) => {
                    return Err(self.model.source.error(row.place, "no sum reaches this infinity"));
                }
            }
        }
        row.absorb(constant);
        // Without a line break, what follows the number would still belong to the right side.
        self.lexer.find_heading(self.model.source.text);
        let next = self.lexer.next;
        if !matches!(next.kind, Kind::Label | Kind::Section(_) | Kind::EndOfFile)
            && !self.starts_line(next.text)
        {
            return Err(self.expected("the end of the row"));
        }
        self.model.push_row(row)
    }

    /// Whether there is a minus, and the number or infinity after it.
    fn signed_number(&mut self) -> Result<(bool, &'a str)> {
        let negative = self.sign() == Some(true);
        if self.lexer.next.kind != Kind::Number && !is_infinity(self.lexer.next.text) {
            return Err(self.expected("a number"));
        }
        Ok((negative, self.lexer.take().text))
    }

    fn row_limit(&mut self) -> Result<Limit> {
        let (negative, text) = self.signed_number()?;
        self.model.limit(text, negative)
    }

    fn bound(&mut self) -> Result<Limit> {
        let (negative, text) = self.signed_number()?;
        self.model.bound(text, negative)
    }

    /// `0 <= x <= 1`, either half of it, `x = 1` or `x free`.
    fn bounds(&mut self) -> Result<()> {
        let mut before = None;
        if self.lexer.next.kind != Kind::Name || is_infinity(self.lexer.next.text) {
            let limit = self.bound()?;
            before = Some((self.relation().ok_or_else(|| self.expected("\"<=\""))?.reversed(), limit));
        }
        let name = self.lexer.take_if(Kind::Name).ok_or_else(|| self.expected("a variable"))?;
        let bounds = match self.relation() {
            Some(relation) => [before, Some((relation, self.bound()?))],
            None if before.is_some() => [before, None],
            None if self.lexer.next.text.eq_ignore_ascii_case("free") => {
                self.lexer.take();
                [Relation::AtLeast, Relation::AtMost].map(|side| Some((side, Limit::Infinite(side))))
            }
            None => return Err(self.expected("\"<=\"")),
        };
        let index = self.model.variable(name)?;
        bounds
            .into_iter()
            .flatten()
            .try_for_each(|(relation, limit)| self.model.set_bound(index, name, relation, limit))
    }

    fn integer(&mut self, binary: bool) -> Result<()> {
        let name = self.lexer.take_if(Kind::Name).ok_or_else(|| self.expected("a variable"))?;
        let index = self.model.variable(name)?;
        self.model.variables[index].integer = true;
        self.model.variables[index].binary |= binary;
        Ok(())
    }
}
